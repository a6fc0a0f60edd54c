/** Matches terms against patterns, syntactically. */
import { allPairs, tabulate } from '../base/arrays';
import { userError } from '../base/errors';
import { checkInterrupt } from '../base/interrupt';
import { ANONYMOUS, type Ident, type Name } from '../base/names';
import { assumption, definition, type Decl, type Telescope } from '../kernel/context';
import type { Env } from '../kernel/env';
import { instantiate, lift, liftAbove } from '../kernel/substitution';
import {
  argsOf,
  HAS_META,
  headOf,
  isGlobalTerm,
  mkApp,
  mkLambda,
  mkMeta,
  mkProp,
  mkRel,
  type CaseTerm,
  type Term,
} from '../kernel/term';
import { freeRels, mapTerm } from '../kernel/traversal';
import { mapLeftToRight, openBranch, openMotive, splitLastArgument } from './case-parts';
import type { EvarMap } from './evar-map';
import { freshIdent } from './naming';
import { applyPattern, liftPattern, type TermPattern } from './pattern';
import { expandProjection } from './retyping';
import { dependsOnRels, equalIgnoringUniverses, expandEvars, isClosed, view, viewUncast } from './terms';

/** A matched term may mention binders of the pattern: `binders` names them, outermost first, and the last is `Rel 1`. */
export interface BoundTerm {
  readonly binders: readonly Ident[];
  readonly term: Term;
}

export interface PatternMatch {
  readonly terms: ReadonlyMap<Ident, BoundTerm>;
  /** For each named binder of the pattern, the name that it has in the term. */
  readonly binderNames: ReadonlyMap<Ident, Ident>;
}

const NO_TERMS: ReadonlyMap<Ident, BoundTerm> = new Map();
const NO_NAMES: ReadonlyMap<Ident, Ident> = new Map();
const NO_BINDERS: readonly Ident[] = [];
type PatternOf<K extends TermPattern['kind']> = TermPattern & { readonly kind: K };

class Matcher {
  private terms: Map<Ident, BoundTerm> | null = null;
  private binderNames: Map<Ident, Ident> | null = null;
  /** The binders crossed, outermost first, with the names that the pattern gives them. */
  private readonly crossed: { readonly name: Name; readonly decl: Decl }[] = [];

  constructor(
    private env: Env,
    private readonly sigma: EvarMap,
    private readonly underBinders: boolean,
  ) {}

  get result(): PatternMatch {
    return { terms: this.terms ?? NO_TERMS, binderNames: this.binderNames ?? NO_NAMES };
  }

  private assign(name: Ident, binders: readonly Ident[], term: Term): boolean {
    const known = this.terms?.get(name);
    if (known)
      return allPairs(known.binders, binders, Object.is) && equalIgnoringUniverses(this.sigma, known.term, term);
    (this.terms ??= new Map()).set(name, { binders, term });
    return true;
  }

  private capture(name: Ident, original: Term): boolean {
    const depth = this.crossed.length;
    if (depth === 0 || original.loose === 0) return this.assign(name, NO_BINDERS, original);
    const term = expandEvars(this.sigma, original);
    const used = [...freeRels(term)].filter((index) => index <= depth);
    if (used.length === 0) return this.assign(name, NO_BINDERS, lift(-depth, term));
    const binders = used.map((index) => this.crossed[depth - index].name).sort();
    if (!this.underBinders || binders.includes(ANONYMOUS) || new Set(binders).size < binders.length) return false;
    const values = this.crossed.map((binder) =>
      binders.includes(binder.name) ? mkRel(binders.length - binders.indexOf(binder.name)) : mkProp,
    );
    return this.assign(name, binders, this.moveOut(term, depth, values, binders.length));
  }

  /** Replaces the `depth` innermost indices by `values`, which live under `count` other binders. */
  private moveOut(term: Term, depth: number, values: readonly Term[], count: number): Term {
    return instantiate(liftAbove(count, depth, term), values);
  }

  private captureFunction({ name, args }: PatternOf<'SecondOrder'>, original: Term): boolean {
    const indices = args.map((arg) =>
      arg.kind === 'Rel' ? arg.index : userError('Only bound indices allowed in second order pattern matching.'),
    );
    if (new Set(indices).size < indices.length) userError('Non linear second-order pattern.');
    const depth = this.crossed.length;
    /** Moves a term that is under `inside` of the crossed binders to under the first `count` parameters. */
    const move = (source: Term, inside: number, count: number): Term | null => {
      const term = expandEvars(this.sigma, source);
      const rankOf = (position: number) => indices.slice(0, count).indexOf(depth - position);
      if ([...freeRels(term)].some((index) => index <= inside && rankOf(inside - index) < 0)) return null;
      const values = tabulate(inside, (position) => (rankOf(position) < 0 ? mkProp : mkRel(count - rankOf(position))));
      return this.moveOut(term, inside, values, count);
    };
    let result = move(original, depth, indices.length);
    for (let rank = indices.length - 1; rank >= 0 && result; rank--) {
      const decl: Decl | undefined = this.crossed[depth - indices[rank]]?.decl;
      const type = decl && move(decl.type, depth - indices[rank], rank);
      result = type ? mkLambda(decl.binder, type, result) : null;
    }
    return !!result && this.assign(name, NO_BINDERS, result);
  }

  private under(names: readonly Name[], { context, body }: Telescope, pattern: TermPattern): boolean {
    const outer = this.env;
    context.forEach((decl, i) => {
      const name = names[i] ?? ANONYMOUS;
      this.crossed.push({ name, decl });
      if (name === ANONYMOUS || decl.binder.name === ANONYMOUS || this.binderNames?.has(name)) return;
      const chosen = (this.binderNames ??= new Map());
      chosen.set(name, freshIdent(decl.binder.name, new Set(chosen.values())));
    });
    this.env = outer.pushContext(context);
    const matched = this.match(pattern, body);
    this.crossed.length -= context.length;
    this.env = outer;
    return matched;
  }

  private matchAll(patterns: readonly TermPattern[], terms: readonly Term[]): boolean {
    return allPairs(patterns, terms, (pattern, term) => this.match(pattern, term));
  }

  private matchApplication(pattern: PatternOf<'App'>, term: Term): boolean {
    // Inlining a functor's parameter may leave an application in the head.
    if (pattern.head.kind === 'App') return this.match(applyPattern(pattern.head, pattern.args), term);
    const [head, args] = [headOf(term), argsOf(term)];
    const surplus = args.length - pattern.args.length;
    if (pattern.head.kind === 'Meta' && surplus >= 0)
      return (
        this.match(pattern.head, mkApp(head, args.slice(0, surplus))) &&
        this.matchAll(pattern.args, args.slice(surplus))
      );
    if (head.kind === 'Proj' && pattern.head.kind !== 'Proj') {
      const other = pattern.head.kind === 'Ref' && pattern.head.ref.canon !== head.projection.constant.canon;
      const isHidden = other || (head.unfolded && args.length > 0);
      return !isHidden && this.match(pattern, expandProjection(this.env, this.sigma, head, args));
    }
    return surplus === 0 && this.match(pattern.head, head) && this.matchAll(pattern.args, args);
  }

  private matchIf(pattern: PatternOf<'If'>, term: CaseTerm): boolean {
    if (term.branches.length !== 2 || !this.match(pattern.condition, term.scrutinee)) return false;
    return [pattern.whenTrue, pattern.whenFalse].every((expected, index) => {
      const branch = openBranch(this.env, this.sigma, term, index);
      const count = branch.context.length;
      return !dependsOnRels(this.sigma, 1, count, branch.body) && this.under([], branch, liftPattern(count, expected));
    });
  }

  private matchCase(pattern: PatternOf<'Case'>, term: CaseTerm): boolean {
    if (pattern.inductive && pattern.inductive.canon !== term.info.inductive.canon) return false;
    if (!pattern.extensible && pattern.branches.length !== term.branches.length) return false;
    /** The pattern may name fewer binders than there are. */
    const inside = (names: readonly Name[], opened: Telescope, body: TermPattern) => {
      const missing = opened.context.length - names.length;
      return (
        missing >= 0 &&
        this.under([...tabulate(missing, () => ANONYMOUS), ...names], opened, liftPattern(missing, body, names.length))
      );
    };
    const { env, sigma } = this;
    return (
      this.match(pattern.scrutinee, term.scrutinee) &&
      (!pattern.motive || inside(pattern.motive.names, openMotive(env, sigma, term), pattern.motive.body)) &&
      pattern.branches.every(
        ({ index, names, body }) =>
          index < term.branches.length && inside(names, openBranch(env, sigma, term, index), body),
      )
    );
  }

  match(pattern: TermPattern, original: Term): boolean {
    const term = viewUncast(this.sigma, original);
    switch (pattern.kind) {
      case 'Meta':
        return pattern.name === null || this.capture(pattern.name, term);
      case 'SecondOrder':
        return this.captureFunction(pattern, term);
      case 'Ref':
        return pattern.ref.kind === 'Variable'
          ? term.kind === 'Var' && term.id === pattern.ref.id
          : isGlobalTerm(term) && term.ref.canon === pattern.ref.canon;
      case 'Var':
        return term.kind === 'Var' && term.id === pattern.id;
      case 'Rel':
        return term.kind === 'Rel' && term.index === pattern.index;
      case 'Evar':
        return term.kind === 'Evar' && term.id === pattern.id && this.matchAll(pattern.args, term.args);
      case 'Sort':
        return term.kind === 'Sort' && this.sigma.universes.normalizeSort(term.sort).kind === pattern.family;
      case 'App':
        return this.matchApplication(pattern, term);
      case 'Proj':
        return (
          term.kind === 'Proj' &&
          term.projection.canon === pattern.projection.canon &&
          this.match(pattern.record, term.record)
        );
      case 'Lambda':
      case 'Prod':
        return (
          term.kind === pattern.kind &&
          this.match(pattern.type, term.type) &&
          this.under([pattern.name], { context: [assumption(term.binder, term.type)], body: term.body }, pattern.body)
        );
      case 'LetIn':
        return (
          term.kind === 'LetIn' &&
          this.match(pattern.value, term.value) &&
          (!pattern.type || this.match(pattern.type, term.type)) &&
          this.under(
            [pattern.name],
            { context: [definition(term.binder, term.value, term.type)], body: term.body },
            pattern.body,
          )
        );
      case 'If':
        return term.kind === 'Case' && this.matchIf(pattern, term);
      case 'Case':
        return term.kind === 'Case' && this.matchCase(pattern, term);
      case 'Fix':
      case 'CoFix': {
        if (term.kind !== pattern.kind || term.index !== pattern.index) return false;
        const { binders, types, bodies, decreasing } = term.block;
        const context = types.map((type, i) => assumption(binders[i], lift(i, type)));
        return (
          allPairs(pattern.decreasing, decreasing, Object.is) &&
          this.matchAll(pattern.types, types) &&
          bodies.every((body, i) => this.under(pattern.names, { context, body }, pattern.bodies[i]))
        );
      }
      case 'Int':
      case 'Float':
        return term.kind === pattern.kind && Object.is(term.value, pattern.value);
      case 'Array':
        return (
          term.kind === 'Array' &&
          this.matchAll(
            [...pattern.elements, pattern.fallback, pattern.elementType],
            [...term.elements, term.fallback, term.elementType],
          )
        );
    }
  }
}

/** With `underBinders`, as in Ltac, `?x` may capture variables bound by the pattern's named binders. */
export function matchPattern(
  env: Env,
  sigma: EvarMap,
  pattern: TermPattern,
  term: Term,
  underBinders = false,
): PatternMatch | null {
  const matcher = new Matcher(env, sigma, underBinders);
  return matcher.match(pattern, term) ? matcher.result : null;
}

export interface SubtermMatch extends PatternMatch {
  /** The whole term with a hole in place of the subterm, for `fillContext`. */
  context(): Term;
}

/** The id of the meta that marks the hole of a context. */
export const CONTEXT_HOLE = -1;

/** A subterm, with the way back to the root: it is the `rank`th of its parent's `searchedChildren`. */
interface Position {
  readonly env: Env;
  readonly term: Term;
  readonly parent: Position | null;
  readonly rank: number;
}

function searchedChildren(sigma: EvarMap, parent: Position): Position[] {
  const { env, term } = parent;
  if (term.kind === 'App')
    return splitLastArgument(term.head, term.args).map((part, rank) => ({ env, term: part, parent, rank }));
  const children: Position[] = [];
  if (term.kind !== 'Evar')
    mapLeftToRight(env, sigma, term, (local, child) => {
      children.push({ env: local, term: child, parent, rank: children.length });
      return child;
    });
  // The type of a cast or of a let is not searched.
  return term.kind === 'Cast' || term.kind === 'LetIn' ? children.filter((child) => child.rank !== 1) : children;
}

function plugHole(sigma: EvarMap, position: Position): Term {
  let result: Term = mkMeta(CONTEXT_HOLE);
  for (let { parent, rank } = position; parent; { parent, rank } = parent) {
    const [inner, wanted] = [result, rank];
    let seen = 0;
    result = mapLeftToRight(parent.env, sigma, parent.term, (_, child) => (seen++ === wanted ? inner : child));
  }
  return result;
}

/** The matches of `context [pattern]`, in Ltac's order. With `closed`, no `?x` may capture a bound variable. */
export function* matchSubterms(
  env: Env,
  sigma: EvarMap,
  pattern: TermPattern,
  term: Term,
  closed = true,
): Generator<SubtermMatch, undefined> {
  const pending: Position[] = [{ env, term, parent: null, rank: 0 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    checkInterrupt();
    const viewed = view(sigma, next.term);
    const position = viewed === next.term ? next : { ...next, term: viewed };
    const match = matchPattern(position.env, sigma, pattern, viewed);
    if (match && (!closed || [...match.terms.values()].every((bound) => isClosed(sigma, bound.term))))
      yield { ...match, context: () => plugHole(sigma, position) };
    const searched =
      viewed.kind === 'Proj' ? { ...position, term: expandProjection(position.env, sigma, viewed) } : position;
    const children = searchedChildren(sigma, searched);
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i]);
  }
}

export function fillContext(context: Term, filler: Term): Term {
  if (!(context.flags & HAS_META)) return context;
  return context.kind === 'Meta' && context.id === CONTEXT_HOLE
    ? filler
    : mapTerm(context, (child) => fillContext(child, filler));
}
