/** Turns a term back into an untyped one, choosing names for its binders and recovering nested patterns. */
import { tabulate } from '../base/arrays';
import { attempt, CoqError } from '../base/errors';
import { checkInterrupt } from '../base/interrupt';
import { ANONYMOUS, variableRef, type Ident, type Name } from '../base/names';
import { PSet } from '../base/pmap';
import { openBranch, openMotive } from '../elaborate/case-parts';
import type { EvarMap } from '../elaborate/evar-map';
import { freshIdent, freshIdentFrom, freshIdentInGoal, isSectionVariable, visibleNames } from '../elaborate/naming';
import { expandProjection, sortFamilyOf } from '../elaborate/retyping';
import { normalize } from '../elaborate/terms';
import { assumption, composeLambda, definition, renameDecl, type Decl, type Telescope } from '../kernel/context';
import type { Env } from '../kernel/env';
import type { Instance, Sort } from '../kernel/sorts';
import { lift, subst1 } from '../kernel/substitution';
import {
  mkCase,
  mkProp,
  mkLambda,
  mkApp,
  mkRel,
  type CaseTerm,
  type CoFixTerm,
  type EvarTerm,
  type FixTerm,
  type ProjTerm,
  type Term,
} from '../kernel/term';
import { mapTerm, occursBetween, occursRel, stripCasts } from '../kernel/traversal';
import { termNames } from '../state/nametab';
import {
  globApp,
  globHole,
  globRef,
  globSort,
  globVar,
  type Glob,
  type GlobBinder,
  type GlobClause,
  type GlobFunction,
  type GlobLevel,
  type GlobPattern,
} from '../syntax/glob';
import { patternVariables } from '../syntax/glob-ops';
import { evarName } from './names';
import { printingFlags, printsAsIf, printsAsLet } from './options';

/** A point of the term. The binders of `env` have their displayed names. */
interface Place {
  readonly env: Env;
  /** The names of the enclosing binders of the term itself, and in a goal those of the hypotheses, which are never shadowed. */
  readonly taken: PSet<Ident>;
  /** In a goal, outside the types of binders, names are those that `intros` would choose. */
  readonly inGoal: boolean;
}

/** A branch of a tree of matches, with the patterns that lead to it. */
interface Leaf<P> {
  readonly patterns: P;
  readonly place: Place;
  readonly body: Term;
}

export interface DetypeOptions {
  readonly inGoal?: boolean;
  /** Names for the universe parameters of a declaration. */
  readonly universeNames?: readonly Name[];
}

class Detyper {
  private readonly raw: boolean;
  private readonly mergesMatches: boolean;
  /** The names of the bound variables outside the term, which its binders may shadow when it does not mention them. */
  private readonly outerNames: ReadonlySet<Name>;

  constructor(
    private readonly base: Env,
    private readonly sigma: EvarMap,
    private readonly options: DetypeOptions,
  ) {
    this.raw = printingFlags.all.get(base);
    this.mergesMatches = !this.raw && printingFlags.nestedPatterns.get(base);
    this.outerNames = new Set(base.relContext().map((decl) => decl.binder.name));
  }

  /** The types of the variables that a match binds are not printed, so the globals in them are hidden by no name. */
  private withoutCaseAnnotations(env: Env, term: Term): Term {
    const stripped = (part: Term, count: number): Term => {
      if (count > 0 && (part.kind === 'Lambda' || part.kind === 'LetIn'))
        return mkLambda(part.binder, mkProp, stripped(part.body, count - 1));
      return this.withoutCaseAnnotations(env, part);
    };
    if (term.kind !== 'Case') return mapTerm(term, (child) => this.withoutCaseAnnotations(env, child));
    const { indices, constructors } = env.inductive(term.info.inductive);
    const branches = term.branches.map((branch, i) => stripped(branch, constructors[i].args.length));
    return mkCase(term.info, stripped(term.motive, indices.length + 1), stripped(term.scrutinee, 0), branches);
  }

  private chooseName({ env, taken, inGoal }: Place, wanted: Ident, body: Term, inPattern: boolean): Ident {
    if (inGoal) return freshIdentInGoal(env, wanted, taken);
    let visible: Set<Ident> | undefined;
    const has = (id: Ident): boolean => {
      if (taken.has(id)) return true;
      const global = termNames.locate(env, { path: [], id });
      if (inPattern && global?.kind === 'Constructor') return true;
      if (!global && !env.named.has(id) && !this.outerNames.has(id)) return false;
      return (visible ??= visibleNames(
        env,
        this.sigma,
        env.relContext().map((decl) => decl.binder.name),
        this.withoutCaseAnnotations(env, body),
      )).has(id);
    };
    return freshIdentFrom(wanted, { has });
  }

  /** Enters a binder. One that `body` does not use is shown as `_`, unless `keep` is set. */
  private enter(place: Place, decl: Decl, body: Term, keep: boolean, inPattern = false): [Name, Place] {
    const used = keep || occursRel(1, body);
    if (!used && decl.binder.name === ANONYMOUS) return [ANONYMOUS, { ...place, env: place.env.push(decl) }];
    const id = this.chooseName(
      place,
      decl.binder.name !== ANONYMOUS ? decl.binder.name : inPattern ? 'x' : 'H',
      body,
      inPattern,
    );
    const name = used ? id : ANONYMOUS;
    return [name, { ...place, env: place.env.push(renameDecl(decl, name)), taken: place.taken.add(id) }];
  }

  private enterAll(
    place: Place,
    { context, body }: Telescope,
    keep: (decl: Decl) => boolean,
    inPattern: boolean,
  ): [Name[], Place] {
    const names = context.map((decl, i) => {
      const [name, inner] = this.enter(place, decl, composeLambda(context.slice(i + 1), body), keep(decl), inPattern);
      place = inner;
      return name;
    });
    return [names, place];
  }

  private levelName(level: Instance[number]): Ident {
    const bound = level.origin === 'bound' ? this.options.universeNames?.[level.index] : undefined;
    return bound && bound !== ANONYMOUS ? bound : this.sigma.universes.levelText(level);
  }

  private levels(instance: Instance): GlobLevel[] | null {
    if (instance.length === 0 || !printingFlags.universes.get(this.base)) return null;
    return instance.map((level) => ({ kind: 'named', id: this.levelName(level) }));
  }

  private sort(sort: Sort): Glob {
    if (sort.kind !== 'Type' || !printingFlags.universes.get(this.base)) return globSort(sort.kind);
    // The parameters of a declaration come after the global levels.
    const isBound = ({ level }: (typeof sort.universe)[number]) => Number(level.origin === 'bound');
    const members = [...sort.universe]
      .sort((a, b) => isBound(a) - isBound(b))
      .map(({ level, offset }) => ({
        name: { kind: 'named', id: this.levelName(level) } as const,
        offset,
      }));
    return { kind: 'Sort', sort: { kind: 'max', members } };
  }

  term(place: Place, term: Term): Glob {
    checkInterrupt();
    const { env } = place;
    const here = (part: Term) => this.term(place, part);
    const annotation = (part: Term) => this.term({ ...place, inGoal: false }, part);
    switch (term.kind) {
      case 'Rel': {
        if (term.index > env.relCount) return globVar(`_UNBOUND_REL_${term.index}`);
        const { name } = env.rel(term.index).binder;
        return globVar(name === ANONYMOUS ? `_ANONYMOUS_REL_${term.index}` : name);
      }
      case 'Var':
        return isSectionVariable(env, term.id) ? globRef(variableRef(term.id)) : globVar(term.id);
      case 'Meta':
        return term.id < 0
          ? { kind: 'Evar', name: 'CONTEXT-HOLE', instance: [] }
          : { kind: 'Evar', name: `M${term.id}`, instance: [] };
      case 'Evar':
        return this.evar(place, term);
      case 'Sort':
        return this.sort(term.sort);
      case 'Cast':
        return { kind: 'Cast', body: here(term.body), cast: term.cast, type: here(term.type) };
      case 'Prod':
      case 'Lambda': {
        const [name, inner] = this.enter(place, assumption(term.binder, term.type), term.body, false);
        return {
          kind: term.kind,
          name,
          binding: 'explicit',
          type: annotation(term.type),
          body: this.term(inner, term.body),
        };
      }
      case 'LetIn': {
        const [name, inner] = this.enter(place, definition(term.binder, term.value, term.type), term.body, true);
        const showsType = this.raw || this.isProposition(env, term.type);
        return {
          kind: 'LetIn',
          name,
          value: annotation(term.value),
          type: showsType ? annotation(term.type) : null,
          body: this.term(inner, term.body),
        };
      }
      case 'App':
        return globApp(here(term.head), term.args.map(here));
      case 'Const':
      case 'Ind':
      case 'Construct':
        return { kind: 'Ref', ref: term.ref, levels: this.levels(term.instance) };
      case 'Proj':
        return this.projection(place, term);
      case 'Case':
        return this.match(place, term);
      case 'Fix':
      case 'CoFix':
        return this.recursion(place, term);
      case 'Int':
        return { kind: 'Int', value: term.value };
      case 'Float':
        return { kind: 'Float', value: term.value };
      case 'Array':
        return {
          kind: 'Array',
          levels: this.levels(term.instance),
          elements: term.elements.map(here),
          fallback: here(term.fallback),
          type: here(term.elementType),
        };
    }
  }

  /** Error messages print ill-typed terms too. */
  private isProposition(env: Env, type: Term): boolean {
    return type.loose <= env.relCount && attempt(() => sortFamilyOf(env, this.sigma, type)) === 'Prop';
  }

  /** Shows only the hypotheses that do not stand for themselves, and those with which they could be confused. */
  private evar(place: Place, evar: EvarTerm): Glob {
    const { env } = place;
    if (!this.sigma.has(evar.id)) return { kind: 'Evar', name: `X${evar.id}`, instance: [] };
    const nameOf = (arg: Term) =>
      arg.kind === 'Var'
        ? arg.id
        : arg.kind === 'Rel' && arg.index <= env.relCount
          ? env.rel(arg.index).binder.name
          : null;
    const all = this.sigma.info(evar.id).context.decls.map((decl, i) => ({ decl, arg: evar.args[i] }));
    const changed = all.filter(({ decl, arg }) => !decl.value && nameOf(arg) !== decl.id);
    const shown = printingFlags.evarInstances.get(env)
      ? all
      : all.filter((entry) =>
          changed.some(
            (other) => other === entry || (nameOf(other.arg) !== null && nameOf(other.arg) === nameOf(entry.arg)),
          ),
        );
    return {
      kind: 'Evar',
      name: evarName(env, this.sigma, evar.id),
      instance: shown.map(({ decl, arg }) => ({ id: decl.id, value: this.term(place, arg) })),
    };
  }

  private projection(place: Place, term: ProjTerm): Glob {
    const { env } = place;
    const { constant, paramCount, inductive, index, label } = term.projection;
    const record = this.term(place, term.record);
    if (term.unfolded && printingFlags.projectionsAsMatches.get(env)) {
      const construct = inductive.construct(0);
      const args = tabulate<GlobPattern>(env.constructorBody(construct).argCount, (i) => ({
        kind: 'PatVar',
        name: i === index ? label : ANONYMOUS,
      }));
      const clause: GlobClause = {
        ids: [label],
        patterns: [{ kind: 'PatConstruct', ref: construct, args, alias: ANONYMOUS }],
        body: globVar(label),
      };
      return {
        kind: 'Match',
        style: 'let-pattern',
        returnType: null,
        scrutinees: [{ term: record, alias: ANONYMOUS, inClause: null }],
        clauses: [clause],
      };
    }
    const expanded = printingFlags.projectionParameters.get(env)
      ? attempt(() => expandProjection(env, this.sigma, term))
      : null;
    if (expanded && !(expanded instanceof CoqError)) return this.term(place, normalize(this.sigma, expanded));
    return globApp(globRef(constant), [...tabulate(paramCount, () => globHole({ kind: 'internal' })), record]);
  }

  /** A branch whose local definitions were reduced away keeps the names that it gave to the other arguments. */
  private branch(env: Env, match: CaseTerm, index: number): Telescope {
    const { context, body } = openBranch(env, this.sigma, match, index);
    let written = match.branches[index];
    const named = context.map((decl) => {
      if (written.kind !== (decl.value ? 'LetIn' : 'Lambda') || !('binder' in written)) return decl;
      const { name } = written.binder;
      written = written.body;
      return renameDecl(decl, name);
    });
    return { context: named, body };
  }

  private isDependent({ context, body }: Telescope): boolean {
    return occursBetween(1, context.length, body);
  }

  private match(place: Place, match: CaseTerm): Glob {
    const { sigma, raw } = this;
    const { env } = place;
    const { inductive } = match.info;
    const term = this.term(place, match.scrutinee);
    const motive = openMotive(env, sigma, match);
    let [names, returnType]: [Name[], Glob | null] = [[], null];
    if (
      raw ||
      !printingFlags.inferableReturnTypes.get(env) ||
      match.branches.length === 0 ||
      this.isDependent(motive)
    ) {
      const [chosen, inner] = this.enterAll(place, motive, (decl) => !!decl.value, false);
      [names, returnType] = [chosen, this.term(inner, motive.body)];
    }
    const alias = names.pop() ?? ANONYMOUS;
    const inClause = names.some((name) => name !== ANONYMOUS) ? { inductive, names } : null;
    let style = match.info.style;
    if (raw) style = 'regular';
    else if (style !== 'let-pattern')
      style = printsAsLet(env, inductive) ? 'let' : printsAsIf(env, inductive) ? 'if' : style;
    const branches = match.branches.map((_, i) => this.branch(env, match, i));
    if (style === 'let' && !inClause) {
      const [components, inner] = this.enterAll(place, branches[0], (decl) => !!decl.value, false);
      return { kind: 'LetTuple', names: components, alias, returnType, term, body: this.term(inner, branches[0].body) };
    }
    if (style === 'if' && !inClause && !branches.some((branch) => this.isDependent(branch))) {
      const [ifTrue, ifFalse] = branches.map((branch) =>
        this.term(this.enterAll(place, branch, () => false, false)[1], branch.body),
      );
      return { kind: 'If', term, alias, returnType, ifTrue, ifFalse };
    }
    const clauses = this.leavesOf(place, match, ANONYMOUS).map((leaf): GlobClause => ({
      ids: patternVariables(leaf.patterns),
      patterns: [leaf.patterns],
      body: this.term(leaf.place, leaf.body),
    }));
    return { kind: 'Match', style, returnType, scrutinees: [{ term, alias, inClause }], clauses };
  }

  private indexOfName({ env }: Place, name: Name): number {
    let index = 1;
    while (index <= env.relCount && env.rel(index).binder.name !== name) index++;
    return index;
  }

  private nameIfUsed(name: Name, { place, body }: Omit<Leaf<never>, 'patterns'>): Name {
    const unused =
      name !== ANONYMOUS &&
      this.mergesMatches &&
      printingFlags.wildcards.get(place.env) &&
      !occursRel(this.indexOfName(place, name), body);
    return unused ? ANONYMOUS : name;
  }

  /** The clauses of a match on a variable called `alias`, with the matches on its pattern variables merged into them. */
  private leavesOf(outer: Place, match: CaseTerm, alias: Name): Leaf<GlobPattern>[] {
    return match.branches.flatMap((_, index) => {
      const branch = this.branch(outer.env, match, index);
      const keepsNames = this.mergesMatches || !printingFlags.wildcards.get(outer.env);
      const [names, place] = this.enterAll(outer, branch, (decl) => keepsNames && !decl.value, true);
      return this.refine(names, place, branch.body).map((leaf): Leaf<GlobPattern> => {
        const ref = match.info.inductive.construct(index);
        return {
          ...leaf,
          patterns: { kind: 'PatConstruct', ref, args: leaf.patterns, alias: this.nameIfUsed(alias, leaf) },
        };
      });
    });
  }

  private refine(names: readonly Name[], place: Place, body: Term): Leaf<GlobPattern[]>[] {
    if (names.length === 0) return [{ patterns: [], place, body }];
    const [name, ...others] = names;
    const merges =
      body.kind === 'Case' &&
      name !== ANONYMOUS &&
      body.scrutinee.kind === 'Rel' &&
      body.scrutinee.index === this.indexOfName(place, name) &&
      body.branches.length > 0 &&
      this.mergesMatches &&
      !this.isDependent(openMotive(place.env, this.sigma, body));
    const firsts: Leaf<GlobPattern>[] = merges
      ? this.leavesOf(place, body, name)
      : [{ patterns: { kind: 'PatVar', name: this.nameIfUsed(name, { place, body }) }, place, body }];
    return firsts.flatMap((first) =>
      this.refine(others, first.place, first.body).map((leaf) => ({
        ...leaf,
        patterns: [first.patterns, ...leaf.patterns],
      })),
    );
  }

  private bindFresh(place: Place, decl: Decl, wanted: Name): [Ident, Place] {
    const id = freshIdent(wanted === ANONYMOUS ? 'H' : wanted, place.taken);
    return [id, { ...place, env: place.env.push(renameDecl(decl, id)), taken: place.taken.add(id) }];
  }

  /** Takes out the binders that a recursive function has in common with its type; at least `needed`. */
  private recursiveFunction(
    start: Place,
    name: Ident,
    decreasing: number | null,
    definedAs: Term,
    declaredType: Term,
  ): GlobFunction {
    const binders: GlobBinder[] = [];
    let [place, body, type] = [start, definedAs, declaredType];
    for (let needed = (decreasing ?? -1) + 1; ;) {
      [body, type] = [stripCasts(body), stripCasts(type)];
      let decl: Decl;
      if (body.kind === 'LetIn' && needed > 0) {
        decl = definition(body.binder, body.value, body.type);
        [body, type] = [body.body, lift(1, type)];
      } else if (type.kind === 'LetIn' && needed > 0) {
        type = subst1(type.value, type.body);
        continue;
      } else if (type.kind === 'Prod' && (body.kind === 'Lambda' || needed > 0)) {
        const binder = body.kind === 'Lambda' && body.binder.name !== ANONYMOUS ? body.binder : type.binder;
        decl = assumption(binder, body.kind === 'Lambda' ? body.type : type.type);
        [body, type] = [body.kind === 'Lambda' ? body.body : mkApp(lift(1, body), [mkRel(1)]), type.body];
        needed--;
      } else break;
      const [id, inner] = this.bindFresh(place, decl, decl.binder.name);
      binders.push({
        name: id,
        binding: 'explicit',
        value: decl.value && this.term(place, decl.value),
        type: this.term(place, decl.type),
      });
      place = inner;
    }
    return { name, binders, decreasing, type: this.term(place, type), body: this.term(place, body) };
  }

  private recursion(outer: Place, { kind, index, block }: FixTerm | CoFixTerm): Glob {
    let place = outer;
    const names = block.binders.map((binder, i) => {
      const [id, inner] = this.bindFresh(place, assumption(binder, lift(i, block.types[i])), binder.name);
      place = inner;
      return id;
    });
    const functions = names.map((name, i) =>
      this.recursiveFunction(
        place,
        name,
        block.decreasing[i] ?? null,
        block.bodies[i],
        lift(names.length, block.types[i]),
      ),
    );
    return { kind: 'Fix', cofix: kind === 'CoFix', index, functions };
  }
}

export function detype(env: Env, sigma: EvarMap, term: Term, options: DetypeOptions = {}): Glob {
  const { inGoal = false } = options;
  const taken = PSet.from(inGoal ? env.named.decls.map(({ id }) => id) : []);
  return new Detyper(env, sigma, options).term({ env, taken, inGoal }, normalize(sigma, term));
}
