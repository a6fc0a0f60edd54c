/**
 * Keyed matching. A subterm is a candidate when it has the pattern's head; its arguments are then compared syntactically
 * in a first pass over the term, and by unification in a second. The first instance fixes the pattern's holes, and the
 * other occurrences are the subterms with that head whose arguments are convertible to its own.
 */
import { mapShared } from '../../base/arrays';
import { hov, plural, space, type Doc } from '../../base/doc';
import { CoqError, attempt, userError, type LazyDoc } from '../../base/errors';
import { checkInterrupt } from '../../base/interrupt';
import { ANONYMOUS, type Constant } from '../../base/names';
import { canonicalKey, canonicalTable, keyOfValue, type CanonicalEntry } from '../../elaborate/canonical';
import { mapLeftToRight } from '../../elaborate/case-parts';
import { convert } from '../../elaborate/conversion';
import type { EvarMap } from '../../elaborate/evar-map';
import { freshGlobal } from '../../elaborate/fresh';
import { expandEvars, undefinedEvarsOf } from '../../elaborate/terms';
import { solvePostponed } from '../../elaborate/unify/heuristics';
import { tryUnify, type UnifyOptions } from '../../elaborate/unify/unify';
import { whnfBetaIota, whnfBetaIotaZeta, whnfLambdas } from '../../elaborate/whnf';
import { decomposeLambda } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { lift } from '../../kernel/substitution';
import {
  HAS_EVAR,
  HAS_LEVEL,
  NO_ARGS,
  argsOf,
  binderOf,
  headOf,
  isGlobalTerm,
  mkApp,
  mkProp,
  mkRel,
  type EvarTerm,
  type Term,
} from '../../kernel/term';
import {
  compareHeads,
  foldTerm,
  sameTerm,
  sameTermIgnoringUniverses,
  stripCasts,
  type TermComparison,
} from '../../kernel/traversal';
import type { Goal } from '../../proof/goal';
import { recordOfField } from '../../syntax/records';
import { showPattern, resolveClassesIn, ssrError } from './terms';
import { traceMatching } from './settings';
import { notice } from '../../base/messages';

/** `projection` is a canonical one, which also matches the values registered for it; `flexible` matches any head. */
type Key = 'global' | 'evar' | 'let' | 'lambda' | 'rigid' | 'flexible' | 'projection';

export interface Candidate<T> {
  readonly pattern: Term;
  /** What the pattern's holes come from. Its class instances must be found for a match to count. */
  readonly source: Term;
  readonly payload: T;
  /** Refuses an instance that would get nowhere. */
  accepts?(instance: Term): boolean;
  /** Whether the subterm is used as it stands, and so may not mention a variable that the goal binds. */
  readonly mustBeClosed?: boolean;
}

interface Keyed<T> extends Candidate<T> {
  readonly key: Key;
  readonly head: Term;
  readonly args: readonly Term[];
}

const isRigid = ({ kind }: Term): boolean =>
  kind === 'Prod' ||
  kind === 'Sort' ||
  kind === 'Lambda' ||
  kind === 'Case' ||
  kind === 'Fix' ||
  kind === 'CoFix' ||
  kind === 'Int' ||
  kind === 'Float';

/** The constant of a projection, primitive or not. */
const projectionOf = (head: Term): Constant | null =>
  head.kind === 'Proj' ? head.projection.constant : head.kind === 'Const' ? head.ref : null;

function keyed<T>({ env, sigma }: Goal, candidate: Candidate<T>, isHole: (id: number) => boolean): Keyed<T> {
  const reduced = expandEvars(sigma, whnfBetaIota(env, sigma, candidate.pattern));
  const [head, args] = [headOf(reduced), argsOf(reduced)];
  const as = (key: Key, first = head, rest = args): Keyed<T> => ({ ...candidate, key, head: first, args: rest });
  switch (head.kind) {
    case 'Const': {
      const count = (recordOfField(env, head.ref)?.paramCount ?? Infinity) + 1;
      return count > args.length
        ? as('global')
        : as('projection', mkApp(head, args.slice(0, count)), args.slice(count));
    }
    case 'Proj':
      return as('projection');
    case 'Var':
    case 'Ind':
    case 'Construct':
      return as('global');
    case 'Evar':
      if (!isHole(head.id)) return as('evar');
      return args.length > 0 ? as('flexible') : userError('indeterminate pattern');
    case 'LetIn':
      // `let x := t in x` is how the library writes a pattern without a key.
      return head.body.kind === 'Rel' && head.body.index === 1 ? as('flexible', head.value) : as('let');
    default:
      return as(head.kind === 'Lambda' ? 'lambda' : 'rigid');
  }
}

function splay(term: Term): [Term, readonly Term[]] {
  const bare = stripCasts(term);
  if (bare.kind !== 'App') return [bare, NO_ARGS];
  if (bare.head.kind !== 'Cast') return [bare.head, bare.args];
  return splay(mkApp(stripCasts(bare.head), bare.args));
}

/** How many arguments follow the head of a value that is registered for the projection; -1 if none is. */
function canonicalArity(env: Env, sigma: EvarMap, projection: Constant, head: Term): number {
  const key =
    head.kind === 'Prod' || head.kind === 'Sort' || head.kind === 'Var' || isGlobalTerm(head)
      ? keyOfValue(sigma, head)?.key
      : undefined;
  const entry = key && canonicalTable.get(env).get(projection.canon)?.get(canonicalKey(key));
  if (!entry) return -1;
  let arity = canonicalArities.get(entry);
  if (arity === undefined) {
    const scratch = sigma.fork();
    const constructed = whnfLambdas(env, scratch, freshGlobal(env, scratch, entry.instance)).body;
    const value = argsOf(constructed)[entry.position];
    canonicalArities.set(entry, (arity = value ? argsOf(decomposeLambda(stripCasts(value)).body).length : 0));
  }
  return arity;
}

const canonicalArities = new WeakMap<CanonicalEntry, number>();

/** How many arguments an instance with this head has at least, or -1 if the head is wrong. */
function instanceArity<T>(
  env: Env,
  sigma: EvarMap,
  { key, head, args }: Keyed<T>,
  other: Term,
  syntactic: boolean,
): number {
  switch (key) {
    case 'global':
      return other.kind === head.kind && sameTermIgnoringUniverses(head, other) ? args.length : -1;
    case 'evar':
      return other.kind === 'Evar' && other.id === (head as EvarTerm).id ? args.length : -1;
    case 'let':
    case 'lambda':
      return other.kind === head.kind ? args.length : -1;
    case 'rigid':
      return isRigid(other) ? args.length : -1;
    case 'flexible':
      return args.length + (syntactic ? argsOf(head).length : 0);
    case 'projection': {
      const projection = projectionOf(headOf(head)) as Constant;
      if (projectionOf(other)?.canon === projection.canon)
        return other.kind === 'Proj' ? args.length : head.kind === 'Proj' ? -1 : args.length + argsOf(head).length;
      const extra = syntactic ? -1 : canonicalArity(env, sigma, projection, other);
      return extra < 0 ? -1 : args.length + extra;
    }
  }
}

/** Whether the term is the pattern with some terms in place of its holes, up to every reduction but unfolding. */
function looksLike(env: Env, sigma: EvarMap, pattern: Term, term: Term, isHole: (id: number) => boolean): boolean {
  const values = new Map<number, Term>();
  const comparison: TermComparison = { sorts: () => true, instances: () => true, terms: compare };
  const etaBody = (fn: Term) => (fn.kind === 'Lambda' ? fn.body : mkApp(lift(1, fn), [mkRel(1)]));

  function fillsHole(hole: EvarTerm, args: readonly Term[], other: Term): boolean {
    if (args.length > 0 && args.every((arg) => arg.kind === 'Rel')) return true;
    const [otherHead, otherArgs] = splay(other);
    const split = otherArgs.length - args.length;
    if (split < 0) return false;
    const [value, known] = [mkApp(otherHead, otherArgs.slice(0, split)), values.get(hole.id)];
    if (!known) values.set(hole.id, value);
    else if (value.loose === 0 && known.loose === 0 && !compare(known, value)) return false;
    return args.every((arg, i) => compare(arg, otherArgs[split + i]));
  }

  function compare(left: Term, right: Term): boolean {
    const [part, other] = [stripCasts(left), stripCasts(right)];
    if (part === other) return true;
    const [head, args] = splay(part);
    if (head.kind === 'Evar' && isHole(head.id)) return fillsHole(head, args, other);
    if (compareHeads(part, other, comparison)) return true;
    if ((part.kind === 'Lambda') !== (other.kind === 'Lambda')) return compare(etaBody(part), etaBody(other));
    const reduced = whnfBetaIotaZeta(env, sigma, part);
    if (reduced !== part && !sameTerm(reduced, part)) return compare(reduced, other);
    const otherReduced = whnfBetaIotaZeta(env, sigma, other);
    return otherReduced !== other && !sameTerm(otherReduced, other) && compare(part, otherReduced);
  }
  return compare(pattern, term);
}

/** Why a search found nothing. */
export type Miss = 'no-instance' | 'no-progress' | 'no-class';

export interface Instance<T> {
  readonly payload: T;
  /** The subterm that matched first. */
  readonly term: Term;
}

/** Finds the first instance of one of the candidates, and leaves its holes filled in `goal.sigma`. */
function search<T>(
  goal: Goal,
  env: Env,
  candidates: readonly Keyed<T>[],
  whole: Term,
  isHole: (id: number) => boolean,
  syntacticFirst = true,
): Instance<T> | Miss {
  const { sigma } = goal;
  const frozen = undefinedEvarsOf(sigma, whole);
  const options: UnifyOptions = frozen.size > 0 ? { allowed: (id) => !frozen.has(id) } : {};
  const unifies = (a: Term, b: Term, local = env) => !tryUnify(local, sigma, a, b, 'eq', options);
  let miss: Miss = 'no-instance';

  function unifyParts({ key, head, args }: Keyed<T>, other: Term, otherArgs: readonly Term[]): boolean {
    const split = otherArgs.length - args.length;
    let heads = key === 'global';
    if (head.kind === 'LetIn' && other.kind === 'LetIn' && key === 'let')
      heads =
        unifies(head.value, other.value) &&
        unifies(head.body, other.body, env.pushAssumption(other.binder, other.type));
    else if (key !== 'global' || head.flags & HAS_LEVEL) heads = unifies(head, mkApp(other, otherArgs.slice(0, split)));
    return heads && args.every((arg, i) => unifies(arg, otherArgs[split + i]));
  }

  /** An argument may mention a variable that the goal binds if it computes to the pattern's: `addn 1` finds `addn (0 <= i)`. */
  function withoutBound({ args: wanted }: Keyed<T>, args: readonly Term[]): readonly Term[] {
    return mapShared(args, (arg, i) => {
      const given = arg.loose > 0 && wanted[i - args.length + wanted.length];
      if (!given || given.flags & HAS_EVAR) return arg;
      let inner = env;
      for (let count = 0; count < arg.loose; count++) inner = inner.pushAssumption(binderOf(ANONYMOUS), mkProp);
      return convert(inner, sigma, given, arg) ? given : arg;
    });
  }

  function tryInstance(
    candidate: Keyed<T>,
    head: Term,
    found: readonly Term[],
    syntactic: boolean,
  ): Instance<T> | null {
    const args = syntactic || candidate.mustBeClosed ? found : withoutBound(candidate, found);
    const term = mkApp(head, args);
    if (term.loose > 0 || (syntactic && !looksLike(env, sigma, mkApp(candidate.head, candidate.args), term, isHole)))
      return null;
    const saved = sigma.snapshot();
    if (attempt(() => unifyParts(candidate, head, args) && (solvePostponed(env, sigma, options), true)) === true) {
      if (candidate.accepts && !candidate.accepts(term)) miss = 'no-progress';
      else if (!(attempt(() => resolveClassesIn(goal, candidate.source, true)) instanceof CoqError))
        return { payload: candidate.payload, term };
      else if (miss === 'no-instance') miss = 'no-class';
    }
    sigma.restore(saved);
    return null;
  }

  function visit(term: Term, syntactic: boolean): Instance<T> | null {
    checkInterrupt();
    const [head, args] = splay(term);
    // Most subterms have the wrong head, and are passed over without allocating.
    const arityOf = (candidate: Keyed<T>) => instanceArity(env, sigma, candidate, head, syntactic);
    const arities = candidates.some((candidate) => arityOf(candidate) >= 0) ? candidates.map(arityOf) : null;
    // Longer applications come first; a flexible head tries every length.
    for (let count = args.length; arities && count >= 0; count--)
      for (let i = 0; i < candidates.length; i++) {
        if (arities[i] !== count && !(candidates[i].key === 'flexible' && arities[i] < count)) continue;
        const found = tryInstance(candidates[i], head, args.slice(0, count), syntactic);
        if (found) return found;
      }
    for (const child of head.kind === 'Var' || isGlobalTerm(head) ? args : [...childrenLeftToRight(head), ...args]) {
      const found = visit(child, syntactic);
      if (found) return found;
    }
    return null;
  }
  return (syntacticFirst ? visit(whole, true) : null) ?? visit(whole, false) ?? miss;
}

function childrenLeftToRight(head: Term): readonly Term[] {
  if (head.kind === 'LetIn') return [head.value, head.type, head.body];
  if (head.kind === 'Case') return [head.scrutinee, head.motive, ...head.branches];
  return foldTerm<Term[]>(head, [], (children, child) => (children.push(child), children));
}

/** The selected positions, from 1; with `except`, the others. */
export interface Positions {
  readonly except: boolean;
  readonly positions: readonly number[];
}

export const EVERY_POSITION: Positions = { except: true, positions: [] };

export class NoMatch extends CoqError {
  constructor(
    readonly miss: Miss,
    text: LazyDoc,
  ) {
    super(text);
  }
}

/** Gives what replaces an occurrence that is under `depth` binders. */
export type Replace = (env: Env, occurrence: Term, depth: number) => Term;

/** Matches in one region after another; the first region must hold an instance. */
export class Matcher<T> {
  found: Instance<T> | null = null;
  private count = 0;
  private readonly candidates: readonly Keyed<T>[];

  /** `isHole` tells the pattern's own existential variables; `describe` names the pattern in errors. */
  constructor(
    private readonly goal: Goal,
    candidates: readonly Candidate<T>[],
    private readonly isHole: (id: number) => boolean,
    private readonly selection: Positions,
    private readonly describe: (miss: Miss) => LazyDoc,
  ) {
    this.candidates = candidates.map((candidate) => keyed(goal, candidate, isHole));
  }

  replaceIn(env: Env, region: Term, outerDepth: number, replace: Replace): Term {
    const { sigma } = this.goal;
    const whole = expandEvars(sigma, region);
    if (!this.found) {
      for (const { key, pattern } of this.candidates)
        traceMatching(env, () => [`seeking, by a ${key} head:`, space, showPattern(env, sigma, pattern)]);
      const result = search(this.goal, env, this.candidates, whole, this.isHole);
      traceMatching(env, () =>
        typeof result === 'string' ? 'no match' : ['matched:', space, showPattern(env, sigma, result.term)],
      );
      if (typeof result === 'string') throw new NoMatch(result, this.describe(result));
      this.found = result;
    }
    const [head, args] = splay(this.found.term);
    const { except, positions } = this.selection;
    const last = except ? Infinity : Math.max(0, ...positions);
    const convertible = (local: Env, a: Term, b: Term) => sameTerm(a, b) || convert(local, sigma, a, b);
    const sameHead = (local: Env, other: Term): boolean => {
      if (head.kind === 'Var' || isGlobalTerm(head))
        return other.kind === head.kind && sameTermIgnoringUniverses(head, other);
      if (head.kind === 'LetIn' && other.kind === 'LetIn')
        return (
          convertible(local, head.value, other.value) &&
          convertible(local.pushAssumption(other.binder, other.type), head.body, other.body)
        );
      return (
        (other.kind === head.kind || (isRigid(head) && head.kind !== 'Lambda' && other.kind !== 'Rel')) &&
        convertible(local, head, other)
      );
    };
    // A variable that a `let` of the term binds is no occurrence of its value.
    const visitChild = (local: Env, child: Term): Term => {
      const decl = local.relCount > env.relCount && local.rel(1);
      return visit(decl && decl.value ? local.popRels(1).pushAssumption(decl.binder, decl.type) : local, child);
    };
    const visit = (local: Env, term: Term): Term => {
      if (this.count >= last) return term;
      const [otherHead, otherArgs] = splay(term);
      const matches =
        otherArgs.length >= args.length &&
        sameHead(local, otherHead) &&
        args.every((arg, i) => convertible(local, arg, otherArgs[i]));
      let start = matches ? mkApp(otherHead, otherArgs.slice(0, args.length)) : otherHead;
      if (!matches) start = mapLeftToRight(local, sigma, otherHead, visitChild);
      else if (positions.includes(++this.count) !== except)
        start = replace(local, start, outerDepth + local.relCount - env.relCount);
      const rest = mapShared(matches ? otherArgs.slice(args.length) : otherArgs, (arg) => visit(local, arg));
      // Casts go, since their types are not searched.
      return !matches && start === headOf(term) && rest === argsOf(term) ? term : mkApp(start, rest);
    };
    return visit(env, whole);
  }

  /** Fails if the selection names more occurrences than there were. */
  finish(describe = (show: (term: Term) => Doc, instance: Term): Doc => show(instance)): void {
    const wanted = Math.max(0, ...this.selection.positions);
    const { found, count } = this;
    if (found && count < wanted)
      ssrError(this.goal, (show) => [
        `Only ${count} < ${wanted} ${plural(count, 'occurrence')} of`,
        space,
        describe(show, found.term),
      ]);
  }
}

/** Prints each occurrence in the conclusion of each instance of the candidates, with what their source has become. */
export function listInstances<T>(goal: Goal, candidates: readonly Candidate<T>[], first: number): void {
  const { env, sigma, conclusion } = goal;
  const isHole = (id: number) => id >= first;
  const seen: Term[] = [];
  const listing =
    ({ source, payload }: Candidate<T>) =>
    (term: Term) => {
      if (seen.some((other) => sameTerm(other, term))) return false;
      seen.push(term);
      const matcher = new Matcher<T>(goal, [], isHole, EVERY_POSITION, () => '');
      matcher.found = { payload, term };
      matcher.replaceIn(env, conclusion, 0, (local, occurrence) => {
        const [instance, matched] = [showPattern(env, sigma, source), showPattern(local, sigma, occurrence)];
        notice(hov(1, 'instance:', space, instance, space, 'matches:', space, matched));
        return occurrence;
      });
      return false;
    };
  const listed = candidates.map((candidate) => keyed(goal, { ...candidate, accepts: listing(candidate) }, isHole));
  notice('BEGIN INSTANCES');
  search(goal, env, listed, conclusion, isHole, false);
  notice('END INSTANCES');
}
