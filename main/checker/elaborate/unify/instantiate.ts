/** Solves `?e[instance] = term`, by finding the term over the hypotheses of `?e` that the instance sends to `term`. */
import { allPairs } from '../../base/arrays';
import { composeProd, namedDecl, type NamedDecl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import type { Sort } from '../../kernel/sorts';
import { abstractVars, lift, liftAll, subst1 } from '../../kernel/substitution';
import {
  argsOf,
  HAS_EVAR,
  HAS_META,
  HAS_VAR,
  headOf,
  mkEvar,
  mkRel,
  mkSort,
  mkVar,
  type EvarTerm,
  type Term,
} from '../../kernel/term';
import { occursBetween, someChild } from '../../kernel/traversal';
import { instantiateHypotheses, type EvarMap } from '../evar-map';
import { namedView } from '../fresh';
import { freshName } from '../naming';
import { trySortOf, tryTypeOf, typeOf } from '../retyping';
import { equateUpToUniverses, expandEvars, mapWithEnv, someEvar, view } from '../terms';
import { whnf, whnfBetaIota, whnfProdsAndLets } from '../whnf';
import { asVariable, keyOf, originalOf, valueOf, type Variable } from './aliases';
import { declarePart, sourceOfPart, typingEnvOf } from './define';
import {
  DIFFERENT,
  opposite,
  postponeDirected,
  wouldUnify,
  type Direction,
  type Mismatch,
  type Outcome,
  type Unification,
} from './failure';
import { InstanceIndex, projectEvar, type Projection } from './projection';
import { refreshUniverses } from './refresh';
import { applyFilter, restrictEvar, restrictInstance, widenFilter } from './restrict';

export interface SolveOptions {
  /** Where several hypotheses stand for one variable, takes the newest instead of postponing. */
  readonly choose?: boolean;
  /** Does not replace an out-of-scope local definition by its value. */
  readonly keepDefinitions?: boolean;
}

/** Ends an inversion early: with a mismatch, or with what to do instead once its effects are undone. */
class Abandon {
  constructor(readonly result: Mismatch | (() => Outcome)) {}
}

function orAbandon(outcome: Outcome): void {
  if (outcome) throw new Abandon(outcome);
}

/** Checks the type of a solution, given in the variable's own context. */
function checkSolution(unifier: Unification, env: Env, id: number, body: Term): Outcome {
  const { sigma } = unifier;
  const info = sigma.info(id);
  const local = typingEnvOf(env, info);
  const actual = tryTypeOf(local, sigma, body);
  const mismatch = actual ? unifier.forTypeOf(id).unify(local, actual, info.type, 'leq') : DIFFERENT;
  return mismatch && { kind: 'ill-typed', evar: id, env: local, actual, expected: info.type };
}

export function checkAndDefine(unifier: Unification, env: Env, id: number, body: Term): Outcome {
  const { sigma } = unifier;
  const mismatch = checkSolution(unifier, env, id, body);
  if (mismatch) return mismatch;
  // Checking the type may have restricted the variable.
  if (sigma.isDefined(id)) return unifier.unify(typingEnvOf(env, sigma.info(id)), sigma.term(id), body, 'eq');
  sigma.define(id, body);
  return null;
}

/** Whether `id` occurs in the term, or in the type of a variable that does. */
function occursUpToTypes(sigma: EvarMap, id: number, term: Term): boolean {
  if (!(term.flags & HAS_EVAR)) return false;
  const seen = new Set<number>();
  const test = (evar: EvarTerm): boolean =>
    evar.id === id || (!seen.has(evar.id) && !!seen.add(evar.id) && someEvar(sigma, sigma.info(evar.id).type, test));
  return someEvar(sigma, term, test);
}

const candidatesOf = (projections: readonly Projection[]): Term[] | null =>
  projections.every(({ through }) => !through) ? projections.map(({ id }) => mkVar(id)) : null;

class Inversion {
  private readonly sigma: EvarMap;
  private readonly index: InstanceIndex;
  /** Whether some structure of the term has been copied, so that leaving a part for later is still progress. */
  private progress = false;

  constructor(
    private readonly unifier: Unification,
    private readonly env: Env,
    private readonly evar: EvarTerm,
    private readonly term: Term,
    private readonly direction: Direction,
    private readonly options: SolveOptions,
  ) {
    this.sigma = unifier.sigma;
    this.index = new InstanceIndex(env, this.sigma, evar);
  }

  run(): Term {
    const body = this.imitate(this.env, this.term);
    if (this.progress && !this.index.isRenaming)
      this.recheckApplications(typingEnvOf(this.env, this.sigma.info(this.evar.id)), body);
    return body;
  }

  private postponeAll(): Abandon {
    return new Abandon(() => postponeDirected(this.sigma, this.env, this.evar, this.direction, this.term));
  }

  private imitate = (env: Env, subterm: Term): Term => {
    const { sigma, index } = this;
    const depth = env.relCount - this.env.relCount;
    if (index.hasOnlyVariables && subterm.loose <= depth && !(subterm.flags & (HAS_VAR | HAS_EVAR))) return subterm;
    const term = view(sigma, subterm);
    if (term.kind === 'Var') return this.imitateVariable(env, term, depth);
    if (term.kind === 'Rel')
      return term.index <= depth ? term : this.imitateVariable(env, mkRel(term.index - depth), depth);
    if (term.kind === 'LetIn') return this.imitate(env, subst1(term.value, term.body));
    if (term.kind === 'Evar') return this.imitateEvar(env, term, depth);
    this.progress = true;
    const head = headOf(term);
    if (head.kind !== 'Construct' || index.hasOnlyVariables || (depth > 0 && occursBetween(1, depth, term)))
      return mapWithEnv(env, term, this.imitate);
    // The return type of a `match` is inferred from a branch, whose instance has a constructor for the scrutinee.
    const candidates: Term[] = index.constructorProjections(head, liftAll(-depth, argsOf(term))).map(mkVar);
    if (candidates.length === 0) return mapWithEnv(env, term, this.imitate);
    const before = sigma.snapshot();
    try {
      candidates.push(mapWithEnv(env, term, this.imitate));
    } catch (error) {
      if (!(error instanceof Abandon)) throw error;
      sigma.restore(before);
    }
    if (candidates.length === 1) return candidates[0];
    const part = this.materialize(env, typeOf(env, sigma, term));
    restrictEvar(sigma, part.inBody.id, null, candidates);
    return part.inBody;
  };

  /** `variable` is in the environment of the whole problem. */
  private imitateVariable(env: Env, variable: Variable, depth: number): Term {
    const { sigma } = this;
    const projections = this.index.projections(variable);
    if (projections.length === 0) {
      const value = !this.options.keepDefinitions && valueOf(this.env, variable);
      if (value) return this.imitate(env, lift(depth, value));
      throw new Abandon({ kind: 'out-of-scope', evar: this.evar, env: this.env, term: variable });
    }
    if (projections.length === 1 || this.options.choose) {
      for (let { through } = projections[0]; through; through = through.projection.through)
        if (sigma.isUndefined(through.evar.id))
          orAbandon(checkAndDefine(this.unifier, this.env, through.evar.id, mkVar(through.projection.id)));
      return mkVar(projections[0].id);
    }
    if (!this.progress) throw new Abandon(() => this.leaveChoice(this.evar, this.direction, variable, projections));
    const part = this.materialize(this.env, typeOf(this.env, sigma, variable));
    this.leaveChoice(part.inEnv, 'eq', variable, projections);
    return part.inBody;
  }

  /** Several hypotheses of `evar` stand for `variable`: remembers them as candidates, or postpones. */
  private leaveChoice(
    evar: EvarTerm,
    direction: Direction,
    variable: Variable,
    projections: readonly Projection[],
  ): null {
    const { env, sigma } = this;
    const original = keyOf(originalOf(env, sigma, variable));
    const useful = evar.args.map((arg) => {
      const other = asVariable(sigma, arg);
      return !other || keyOf(originalOf(env, sigma, other)) === original;
    });
    const candidates = candidatesOf(projections);
    const restricted = restrictInstance(sigma, evar, widenFilter(sigma, evar.id, useful, true), candidates);
    return candidates ? null : postponeDirected(sigma, env, restricted, direction, variable);
  }

  private imitateEvar(env: Env, other: EvarTerm, depth: number): Term {
    const { sigma, unifier, evar } = this;
    if (other.id === evar.id) throw new Abandon({ kind: 'occurs', evar: evar.id, env: this.env, term: this.term });
    const result = projectEvar(unifier, env, other, { env: this.env, evar, index: this.index, depth });
    if (result.kind === 'projected') return result.term;
    if (result.kind === 'solved') return this.imitate(env, result.term);
    if (!this.progress) throw this.postponeAll();
    const part = this.materialize(env, typeOf(env, sigma, result.term));
    const rest = view(sigma, result.term);
    if (rest.kind !== 'Evar') postponeDirected(sigma, env, part.inEnv, 'eq', rest);
    else {
      const attempt = defineAsOther(unifier, env, rest, part.inEnv, 'eq', {});
      if (attempt === 'stuck') postponeDirected(sigma, env, view(sigma, part.inEnv), 'eq', rest);
      else orAbandon(attempt);
    }
    return part.inBody;
  }

  /**
   * A new variable for a part of the solution, which may also use the binders crossed on the way to `env`.
   * It is given as it goes into the solution, and as it appears in `env`.
   */
  private materialize(env: Env, type: Term): { inBody: EvarTerm; inEnv: EvarTerm } {
    const { sigma, evar } = this;
    if (sigma.isDefined(evar.id)) throw this.postponeAll();
    const info = sigma.info(evar.id);
    const source = sourceOfPart(sigma, evar.id, null);
    const extra: NamedDecl[] = [];
    let [local, args] = [this.env, evar.args];
    const transport = (term: Term, typeInContext: Term): Term => {
      const part = declarePart(sigma, info, extra, typeInContext, source);
      orAbandon(defineEvar(this.unifier, local, mkEvar(part.id, args), view(sigma, term), 'eq', this.options));
      return view(sigma, part);
    };
    const transportType = (term: Term): Term => {
      const sort = trySortOf(local, sigma, term) ?? sigma.newSort('flexible');
      return transport(term, refreshUniverses(local, sigma, mkSort(sort), 'leq', { rigidity: 'flexible' }));
    };
    for (const decl of env.relContext().slice(this.env.relCount)) {
      const has = (id: string) => (info.unfiltered ?? info.context).has(id) || extra.some((other) => other.id === id);
      const declared = transportType(decl.type);
      const value = decl.value && transport(decl.value, declared);
      extra.push(namedDecl(freshName(decl.binder.name, { has }), declared, value, decl.binder.relevant));
      [local, args] = [local.push(decl), [...liftAll(1, args), mkRel(1)]];
    }
    const part = declarePart(sigma, info, extra, transportType(type), source);
    const ids = extra.map(({ id }) => id);
    return { inBody: abstractVars(ids, part) as EvarTerm, inEnv: mkEvar(part.id, args) };
  }

  /** Replacing some occurrences of a term by a hypothesis may break the typing of an application. */
  private recheckApplications(env: Env, body: Term): void {
    const { sigma, evar } = this;
    const checker = this.unifier.forTypeOf(evar.id);
    const visit = (local: Env, subterm: Term): Term => {
      if (!(subterm.flags & HAS_VAR)) return subterm;
      const term = view(sigma, subterm);
      if (term.kind !== 'Evar') mapWithEnv(local, term, visit);
      if (term.kind !== 'App') return subterm;
      let type = tryTypeOf(local, sigma, term.head);
      for (const arg of term.args) {
        const product = type && whnf(local, sigma, type);
        if (product?.kind !== 'Prod') break;
        const actual = tryTypeOf(local, sigma, arg);
        if (!actual || checker.unify(local, actual, product.type, 'leq'))
          throw new Abandon({ kind: 'ill-typed', evar: evar.id, env: local, actual, expected: product.type });
        type = subst1(arg, product.body);
      }
      return subterm;
    };
    visit(env, body);
  }
}

/** The term with its evars expanded, if the instance is the identity and the term needs nothing beyond it. */
function asOwnSolution(env: Env, sigma: EvarMap, evar: EvarTerm, term: Term): Term | null {
  const { context } = sigma.info(evar.id);
  const isSame = (arg: Term, own: Term) => arg.kind === 'Var' && own.kind === 'Var' && arg.id === own.id;
  if (evar.args !== context.identity && !allPairs(evar.args, context.identity, isSame)) return null;
  const body = expandEvars(sigma, term);
  if (body.loose > 0) return null;
  const escapes = (t: Term): boolean =>
    (t.flags & HAS_VAR) !== 0 && (t.kind === 'Var' ? !context.has(t.id) : someChild(t, escapes));
  return context !== env.named && escapes(body) ? null : body;
}

const hasLet = (term: Term): boolean => term.kind === 'LetIn' || someChild(term, hasLet);

/** Most variables are solved in the environment that they were made in, where every term is in their scope. */
function inWholeEnvironment(env: Env, sigma: EvarMap, evar: EvarTerm, term: Term): Term | null {
  if (env.relCount === 0 || evar.args.length !== env.named.length + env.relCount) return null;
  const named = namedView(env, sigma);
  if (evar.args !== named.instance || sigma.info(evar.id).context !== named.context) return null;
  const body = expandEvars(sigma, term);
  return body.flags & HAS_EVAR || hasLet(body) ? null : named.convert(body);
}

function defineByInversion(
  unifier: Unification,
  env: Env,
  evar: EvarTerm,
  term: Term,
  direction: Direction,
  options: SolveOptions,
): Outcome {
  const { sigma } = unifier;
  let body = asOwnSolution(env, sigma, evar, term) ?? inWholeEnvironment(env, sigma, evar, term);
  if (!body) {
    const before = sigma.snapshot();
    try {
      body = new Inversion(unifier, env, evar, term, direction, options).run();
    } catch (error) {
      if (!(error instanceof Abandon)) throw error;
      sigma.restore(before);
      return typeof error.result === 'function' ? error.result() : error.result;
    }
  }
  if (body.flags & HAS_META) return { kind: 'meta-in-solution', evar: evar.id };
  if (occursUpToTypes(sigma, evar.id, body)) return { kind: 'occurs', evar: evar.id, env, term };
  return checkAndDefine(unifier, env, evar.id, refreshUniverses(env, sigma, body, opposite(direction)));
}

function chooseAmongCandidates(
  unifier: Unification,
  env: Env,
  evar: EvarTerm,
  candidates: readonly Term[],
  term: Term,
): Outcome {
  const { sigma } = unifier;
  const { context } = sigma.info(evar.id);
  const inEnv = (candidate: Term) => instantiateHypotheses(context, candidate, evar.args);
  const fitting = candidates.filter((candidate) => wouldUnify(unifier, env, term, inEnv(candidate)));
  if (fitting.length === 0)
    return candidates.length === 0
      ? DIFFERENT
      : { kind: 'no-candidate', evar, env, candidate: inEnv(candidates[0]), term };
  if (fitting.length > 1) {
    restrictEvar(sigma, evar.id, null, fitting);
    return null;
  }
  const mismatch = unifier.unify(env, term, inEnv(fitting[0]), 'eq');
  return mismatch ?? (sigma.isDefined(evar.id) ? null : checkAndDefine(unifier, env, evar.id, fitting[0]));
}

/** `?e[a] = ?e[b]`: the solution cannot use a hypothesis on which the instances disagree. */
export function solveSameEvar(
  unifier: Unification,
  env: Env,
  evar: EvarTerm,
  other: readonly Term[],
  direction: Direction,
  mayDrop = false,
): Outcome {
  const { sigma } = unifier;
  if (evar.args === other || allPairs(evar.args, other, (a, b) => equateUpToUniverses(env, sigma, a, b))) return null;
  const agreeing = evar.args.map((arg, i) => wouldUnify(unifier, env, arg, other[i]));
  const filter = widenFilter(sigma, evar.id, agreeing, true);
  const allowed = unifier.isAllowed(evar.id);
  if (!filter.includes(false) && (mayDrop || !allowed)) return null;
  if (!allowed) return postponeDirected(sigma, env, evar, direction, mkEvar(evar.id, other));
  const restricted = restrictInstance(sigma, evar, filter);
  return postponeDirected(sigma, env, restricted, direction, mkEvar(restricted.id, applyFilter(filter, other)));
}

/** Tries `evar := other`, after pruning `other`. */
function defineAsOther(
  unifier: Unification,
  env: Env,
  evar: EvarTerm,
  other: EvarTerm,
  direction: Direction,
  options: SolveOptions,
): Outcome | 'stuck' {
  const { sigma } = unifier;
  if (!unifier.isAllowed(evar.id)) return 'stuck';
  const info = sigma.info(evar.id);
  const plain = !info.candidates && !sigma.info(other.id).candidates && evar.args === other.args;
  let body = other;
  if (plain && evar.args === info.context.identity) {
    if (direction !== 'eq') return 'stuck';
  } else {
    const target = { env, evar, index: new InstanceIndex(env, sigma, evar), depth: 0 };
    const result = projectEvar(unifier, env, other, target, options.choose, direction !== 'eq');
    if (result.kind === 'stuck') return 'stuck';
    if (result.kind === 'solved') return defineEvar(unifier, env, evar, result.term, direction, {});
    body = result.term;
  }
  if (occursUpToTypes(sigma, evar.id, body)) return 'stuck';
  if (sigma.isObligation(evar.id)) sigma.update(body.id, { source: info.source });
  sigma.defineAsAlias(evar.id, body);
  return checkSolution(unifier, env, evar.id, body);
}

/** Two unknown types may be equated only in a sort that is below both of theirs. */
function shareSort(env: Env, sigma: EvarMap, ids: readonly [number, number]): void {
  const arities = [];
  for (const id of ids) {
    const info = sigma.info(id);
    const { context, body } = whnfProdsAndLets(typingEnvOf(env, info), sigma, info.type);
    if (body.kind !== 'Sort') return;
    arities.push({ id, context, sort: body.sort });
  }
  const [a, b] = arities.map(({ sort }) => sort);
  if (sigma.universes.checkEq(a, b)) return;
  let common: Sort | undefined = [a, b].find((sort) => sigma.universes.checkLeq(sort, sort === a ? b : a));
  if (!common) {
    const before = sigma.snapshot();
    common = sigma.newSort('algebraic');
    if (!sigma.tryConstrainSorts(common, 'leq', a) || !sigma.tryConstrainSorts(common, 'leq', b))
      return sigma.restore(before);
  }
  for (const { id, context, sort } of arities)
    if (sort !== common) sigma.update(id, { type: composeProd(context, mkSort(common)) });
}

/** Two different variables. Unless it must `choose`, an inclusion between them waits until one is known. */
export function solveEvarPair(
  unifier: Unification,
  env: Env,
  left: EvarTerm,
  right: EvarTerm,
  asked: Direction,
  options: SolveOptions,
): Outcome {
  const { sigma } = unifier;
  const direction = options.choose ? 'eq' : asked;
  shareSort(env, sigma, [left.id, right.id]);
  const leftFirst = sigma.isObligation(left.id) || !sigma.isObligation(right.id);
  for (const definesLeft of [leftFirst, !leftFirst]) {
    const [a, b] = [view(sigma, left), view(sigma, right)] as EvarTerm[];
    const outcome = definesLeft
      ? defineAsOther(unifier, env, a, b, direction, options)
      : defineAsOther(unifier, env, b, a, opposite(direction), options);
    if (outcome !== 'stuck') return outcome;
  }
  return postponeDirected(sigma, env, view(sigma, left), direction, view(sigma, right), true);
}

/** `term` must be viewed. */
function defineEvar(
  unifier: Unification,
  env: Env,
  evar: EvarTerm,
  term: Term,
  direction: Direction,
  options: SolveOptions,
): Outcome {
  const { sigma } = unifier;
  if (term.kind === 'Evar')
    return term.id === evar.id
      ? solveSameEvar(unifier, env, evar, term.args, direction, options.choose)
      : solveEvarPair(unifier, env, evar, term, direction, options);
  const { candidates } = sigma.info(evar.id);
  if (candidates) return chooseAmongCandidates(unifier, env, evar, candidates, term);
  const outcome = defineByInversion(unifier, env, evar, term, direction, options);
  if (outcome?.kind !== 'occurs') return outcome;
  const reduced = whnf(env, sigma, term);
  return reduced.kind === 'Evar' && reduced.id === evar.id
    ? solveSameEvar(unifier, env, evar, reduced.args, direction)
    : outcome;
}

/** Takes up again the postponed problems whose head has been solved. */
export function resumePostponed(unifier: Unification): Outcome {
  if (unifier.sigma.problems.length === 0) return null;
  for (const problem of unifier.sigma.takeProblems('unblocked')) {
    const reason = unifier.unify(problem.env, problem.left, problem.right, problem.relation);
    if (reason) return { kind: 'postponed', problem, reason };
  }
  return null;
}

/** `evar` must be undefined. */
export function instantiateEvar(
  unifier: Unification,
  env: Env,
  evar: EvarTerm,
  term: Term,
  direction: Direction,
  options: SolveOptions = {},
): Outcome {
  const reduced = whnfBetaIota(env, unifier.sigma, term);
  return defineEvar(unifier, env, evar, reduced, direction, options) ?? resumePostponed(unifier);
}
