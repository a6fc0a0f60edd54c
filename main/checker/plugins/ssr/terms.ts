/** Elaborates SSReflect's terms, and turns the holes that they keep into binders or into goals. */
import { reversed, tabulate } from '../../base/arrays';
import { hov, type Doc } from '../../base/doc';
import { CoqError, attempt, userError } from '../../base/errors';
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import { libTerm, newEvar } from '../../elaborate/fresh';
import { initialOfType, type Avoid } from '../../elaborate/naming';
import { classHooks, resolveClasses } from '../../elaborate/pretype/options';
import { isRelevantType, sortFamilyOf } from '../../elaborate/retyping';
import { showArgument } from '../../elaborate/show';
import { expandEvars, mentionsVar, normalizeDecl, undefinedEvarsOf, type Judgment } from '../../elaborate/terms';
import { inferSort } from '../../elaborate/typing';
import { refreshUniverses } from '../../elaborate/unify/refresh';
import { applyBeta, normalBetaIota, whnf, whnfProds } from '../../elaborate/whnf';
import {
  composeProd,
  assumption,
  composeLambda,
  composeNamedProd,
  decomposeProdLets,
  type NamedDecl,
  type Telescope,
} from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { replaceVars, subst1 } from '../../kernel/substitution';
import { HAS_EVAR, binderOf, headOf, mkApp, mkEvar, mkProd, mkRel, mkVar, type Term } from '../../kernel/term';
import { mapTerm, mapWithDepth, occursRel, stripCasts } from '../../kernel/traversal';
import { goalList, type Goal, type Goals } from '../../proof/goal';
import { markAsGoals, unifiableGoals, unsolvedGoals } from '../../proof/goal-list';
import type { Tactic } from '../../proof/tactic';
import { complete } from '../../proof/tacticals';
import { globApp, globHole, globVar, type Glob } from '../../syntax/glob';
import { assumptionsOf, generalizeTo } from '../../tactics/generalize';
import { failOnUnfilled } from '../../tactics/induction/induction';
import type { Evaluation } from '../ltac/argument';
import type { NumberOrVariable } from '../ltac/code';
import { evaluateHypothesis, evaluateNumber } from '../ltac/coerce';
import { tacticOfCode } from '../ltac/interpreter';
import { tacticEntry, tacticNames } from '../ltac/registry';
import { resolve } from '../ltac/resolve';
import { Scope } from '../ltac/scope';
import { WITH_HOLES, elaborateGlob, globOf } from '../ltac/terms';
import { Frame } from '../ltac/values';
import type { Hypothesis, SsrTerm } from './syntax';
import { type EvarMap, type Relation } from '../../elaborate/evar-map';
import { tryUnify } from '../../elaborate/unify/unify';
import { solvePostponed } from '../../elaborate/unify/heuristics';

/** A goal, with the Ltac variables of the tactic that acts on it. */
export const evaluationIn = (goal: Goal, frame: Frame): Evaluation => ({
  frame,
  env: goal.env,
  sigma: goal.sigma,
  goal,
});

export const globOfTerm = (goal: Goal, frame: Frame, term: SsrTerm): Glob =>
  globOf(term.code, evaluationIn(goal, frame));

/** Holes and class instances may remain. */
export const openGlob = (goal: Goal, frame: Frame, glob: Glob): Term =>
  elaborateGlob(glob, evaluationIn(goal, frame), WITH_HOLES);

/** For trying a term with some number of holes, where a class search on the failures might not end. */
export const trialGlob = (goal: Goal, frame: Frame, glob: Glob): Term =>
  elaborateGlob(glob, evaluationIn(goal, frame), { ...WITH_HOLES, classes: 'no' });

/** A number, which a Ltac variable may hold as a term of type `nat`. */
export function evaluateIndex(goal: Goal, frame: Frame, given: NumberOrVariable): number {
  const kind = typeof given === 'number' ? null : frame.get(given.value)?.kind;
  if (typeof given === 'number' || (kind !== 'term' && kind !== 'untyped'))
    return evaluateNumber(given, evaluationIn(goal, frame));
  let [term, count] = [openGlob(goal, frame, globVar(given.value)), 0];
  for (; term.kind === 'App' && term.head.kind === 'Construct' && term.args.length === 1; count++) [term] = term.args;
  return term.kind === 'Construct' ? count : userError('Index not a number', given.loc);
}

export const openTerm = (goal: Goal, frame: Frame, term: SsrTerm): Term =>
  openGlob(goal, frame, globOfTerm(goal, frame, term));

export const holes = (count: number): Glob[] => tabulate(count, () => globHole());

export const hypothesisNames = (goal: Goal, frame: Frame, written: readonly Hypothesis[]): Ident[] =>
  written.map((name) => evaluateHypothesis(name, evaluationIn(goal, frame)));

/** The hypothesis that a term is, unless it is a section variable, which is never cleared unasked. */
export const clearableName = (goal: Goal, term: Term): Ident[] =>
  term.kind === 'Var' && !goal.isSectionVariable(term.id) ? [term.id] : [];

/** A name of the form `_x_`, which scripts may not mention. */
export function hiddenName(stem: string, avoid: Avoid): Ident {
  const base = stem.replace(/^_+|_+$/g, '');
  let id = `_${base}_`;
  for (let i = 1; avoid.has(id); i++) id = `_${base}${i}_`;
  return id;
}

export const ssrRef = (goal: Goal, name: string, ...args: Term[]): Term =>
  libTerm(goal.env, goal.sigma, `plugins.ssreflect.${name}`, ...args);

/** The number of products that the type of a term reduces to. */
export const arityOf = (goal: Goal, term: Term): number =>
  whnfProds(goal.env, goal.sigma, goal.typeOf(term)).context.length;

/** Runs a trial and undoes it. Null if it failed. */
export function probe<T>(goal: Goal, trial: () => T): T | null {
  const saved = goal.sigma.snapshot();
  const result = attempt(trial);
  goal.sigma.restore(saved);
  return result instanceof CoqError ? null : result;
}

/** The first count from 0 for which `use` succeeds. The limit is asked for only once 0 has failed. */
export function firstCount<T>(goal: Goal, limit: () => number, use: (count: number) => T): T | null {
  for (let count = 0, last = 0; count <= last; count++) {
    const result = goal.attempt(() => use(count));
    if (!(result instanceof CoqError)) return result;
    if (count === 0) last = limit();
  }
  return null;
}

/** How many arguments it is worth trying to give the term. One that takes six may end in a variable, and take more. */
export function argumentLimit(goal: Goal, frame: Frame, glob: Glob): number {
  return probe(goal, () => 6 + arityOf(goal, trialGlob(goal, frame, globApp(glob, holes(6))))) ?? 5;
}

/** The existential variables that the goal mentions. */
function evarsOfGoal({ sigma, conclusion, hypotheses }: Goal): Set<number> {
  const found = undefinedEvarsOf(sigma, conclusion);
  for (const { type, value } of hypotheses)
    undefinedEvarsOf(sigma, type, value ? undefinedEvarsOf(sigma, value, found) : found);
  return found;
}

/** The holes of a term that were made from `first` on and are no part of the goal; each after those that its type needs. */
export function ownHoles(goal: Goal, term: Term, first: number): number[] {
  const { sigma } = goal;
  const ordered: number[] = [];
  if (!(term.flags & HAS_EVAR)) return ordered;
  const seen = evarsOfGoal(goal);
  const visit = (part: Term): void =>
    undefinedEvarsOf(sigma, part).forEach((id) => {
      if (id < first || seen.has(id)) return;
      seen.add(id);
      for (const decl of bindersOf(goal, id)) visit(decl.type);
      visit(sigma.info(id).type);
      ordered.push(id);
    });
  visit(term);
  return ordered;
}

/** The variables that were bound around a hole, as opposed to the goal's hypotheses. */
function bindersOf(goal: Goal, id: number): readonly NamedDecl[] {
  const { context, unfiltered } = goal.sigma.info(id);
  if (context === goal.context) return [];
  const whole = unfiltered ?? context;
  return context.decls.filter((decl) => whole.position(decl.id) >= goal.context.length);
}

/**
 * Moves a hole into the goal's own context, as a function of the variables bound around it.
 * With `minimal`, only of those that its type needs.
 */
function hoist(goal: Goal, id: number, minimal: boolean): number {
  const { sigma } = goal;
  const { context, type, source } = sigma.info(id);
  if (context === goal.context) return id;
  const outer = context.decls.filter((decl) => !bindersOf(goal, id).includes(decl));
  // A binder may have taken the name of a hypothesis, which then has another name in the hole's context.
  const whole = sigma.info(id).unfiltered ?? context;
  const original = new Map(
    outer.map((decl) => [
      decl.id,
      goal.context.has(decl.id) && whole.length <= goal.context.length
        ? mkVar(decl.id)
        : goal.context.identity[whole.position(decl.id)],
    ]),
  );
  const binders: NamedDecl[] = [];
  let closed = expandEvars(sigma, type);
  for (const decl of reversed(bindersOf(goal, id))) {
    if ((minimal || decl.value) && !mentionsVar(sigma, decl.id, closed)) continue;
    closed = composeNamedProd([normalizeDecl(sigma, decl)], closed);
    binders.unshift(decl);
  }
  const hoisted = sigma.declare(goal.context, replaceVars(original, closed), {
    source,
    resolvable: sigma.isResolvable(id),
  });
  const instance = goal.context.identity.map((variable, i) =>
    whole.length > goal.context.length ? whole.identity[i] : variable,
  );
  sigma.define(id, mkApp(mkEvar(hoisted, instance), assumptionsOf(binders)));
  return hoisted;
}

export interface Abstracted extends Telescope {
  readonly closed: Term;
}

/** The term under a binder for each of these holes, which are in the goal's own context. */
function bindHoles(sigma: EvarMap, ids: readonly number[], term: Term): Term {
  const visit = (t: Term, depth: number): Term => {
    if (!(t.flags & HAS_EVAR)) return t;
    const position = t.kind === 'Evar' ? ids.indexOf(t.id) : -1;
    return position >= 0 ? mkRel(depth + ids.length - position) : mapWithDepth(t, depth, visit);
  };
  return visit(expandEvars(sigma, term), 0);
}

/** Binds the term's own holes around it. They are gone afterwards. */
export function abstractHoles(goal: Goal, term: Term, first: number, minimal = true): Abstracted {
  const { env, sigma } = goal;
  const ids = ownHoles(goal, term, first).map((id) => hoist(goal, id, minimal));
  const context = ids.map((id, i) => {
    const { type } = sigma.info(id);
    const binder = binderOf(initialOfType(env, sigma, type), isRelevantType(env, sigma, type));
    return assumption(binder, bindHoles(sigma, ids.slice(0, i), type));
  });
  const body = bindHoles(sigma, ids, term);
  for (const id of ids) sigma.remove(id);
  return { context, body, closed: composeLambda(context, body) };
}

/** Looks for the class instances that the term lacks. */
export function resolveClassesIn({ env, sigma }: Goal, term: Term, fail = false): void {
  const wanted = [...undefinedEvarsOf(sigma, term)].filter(
    (id) => sigma.isResolvable(id) && classHooks.isClassType.call(env, sigma, sigma.info(id).type),
  );
  if (wanted.length > 0) resolveClasses(env, sigma, { filter: (id) => wanted.includes(id), fail });
}

/** Applies the term to new holes for its first `count` products. */
export function saturate(
  goal: Goal,
  { term, type }: Judgment,
  count: number,
): Judgment & { readonly args: readonly Term[] } {
  const { env, sigma } = goal;
  const args: Term[] = [];
  let rest = type;
  while (args.length < count) {
    const product = whnf(env, sigma, rest);
    if (product.kind !== 'Prod') return userError('Not enough products.');
    const { name } = product.binder;
    // Not a placeholder, for which class search may fail without an error: `rewrite` must then try the next instance.
    const origin =
      name === ANONYMOUS ? ({ kind: 'internal' } as const) : ({ kind: 'variable-instance', name } as const);
    args.push(newEvar(env, sigma, product.type, { source: { origin } }));
    rest = subst1(args[args.length - 1], product.body);
  }
  return { term: applyBeta(sigma, term, args), type: rest, args };
}

/** The tactic that this name has where the script stands, or else in SSReflect's own library. */
function namedTactic(env: Env, id: Ident): Tactic<unknown> | null {
  const name = tacticNames.locate(env, { path: [], id }) ?? tacticNames.locate(env, { path: ['ssreflect'], id });
  return name ? tacticOfCode({ kind: 'Defined', name }, Frame.stored) : null;
}

export const requireTactic = (env: Env, id: Ident): Tactic<unknown> =>
  namedTactic(env, id) ?? userError(`The tactic ${id} was not found`);

/** Proves the trivial ones among the proofs that other holes mention, and gives the rest. */
function proveMentionedProofs(goal: Goal, ids: readonly number[]): number[] {
  return unifiableGoals(goal.sigma, ids).filter((id) => {
    const hole = goal.other(id).current;
    if (!hole || sortFamilyOf(hole.env, hole.sigma, hole.conclusion) !== 'Prop') return false;
    const trivial =
      namedTactic(goal.env, 'ssrautoprop') ??
      tacticOfCode(resolve(tacticEntry.parseText(goal.env, 'trivial'), new Scope(goal.env, true)), Frame.stored);
    return hole.tryRun(complete(trivial)) instanceof CoqError;
  });
}

/** Replaces a hole by one that is stated for any proofs in place of the `proofs` that it mentions. All can then be goals. */
function quantifyOverProofs(goal: Goal, id: number, proofs: readonly number[]): number {
  const { sigma } = goal;
  if (!sigma.isUndefined(id)) return id;
  const { context, type, source } = sigma.info(id);
  const mentioned = undefinedEvarsOf(sigma, type);
  const needed = proofs.filter((proof) => mentioned.has(proof));
  if (needed.length === 0) return id;
  const binders = needed.map((proof, i) =>
    assumption(binderOf('Hyp0'), bindHoles(sigma, needed.slice(0, i), sigma.info(proof).type)),
  );
  const general = sigma.declare(context, composeProd(binders, bindHoles(sigma, needed, type)), { source });
  sigma.define(
    id,
    mkApp(
      sigma.term(general),
      needed.map((proof) => sigma.term(proof)),
    ),
  );
  return general;
}

/** Solves the goal with a term of its type, whose own holes become goals in the order in which they occur. */
export function refineWith(goal: Goal, proof: Term, first: number, withEvars = true): Goal[] {
  const { env, sigma } = goal;
  let hoisted = ownHoles(goal, proof, first).map((id) => hoist(goal, id, false));
  const proofs = proveMentionedProofs(goal, hoisted);
  if (proofs.length > 0) hoisted = reversed(reversed(hoisted).map((id) => quantifyOverProofs(goal, id, proofs)));
  const ids = unsolvedGoals(sigma, hoisted);
  const dependent = unifiableGoals(sigma, ids);
  if (dependent.length > 0 && !withEvars) failOnUnfilled(ids.map((id) => goal.other(id)));
  for (const id of ids) sigma.update(id, { type: normalBetaIota(env, sigma, sigma.info(id).type) });
  markAsGoals(sigma, ids);
  goal.solve(proof);
  return ids.filter((id) => !dependent.includes(id)).map((id) => goal.other(id));
}

/** Whether the terms unify, with nothing left postponed. A failure changes nothing. */
export function unifyNow({ env, sigma }: Goal, a: Term, b: Term, relation: Relation = 'eq'): boolean {
  const saved = sigma.snapshot();
  if (tryUnify(env, sigma, a, b, relation)) return false;
  if (sigma.problems.length === 0 || !(attempt(() => solvePostponed(env, sigma)) instanceof CoqError)) return true;
  sigma.restore(saved);
  return false;
}

/** Runs a step, and forgets the holes that it made but did not use, such as those of a pattern. */
export function discardingHoles(start: Goals, step: () => Goals): readonly Goal[] {
  const [{ sigma }] = goalList(start);
  sigma.pushFutureGoals();
  const goals = goalList(step());
  const left = unsolvedGoals(sigma, sigma.popFutureGoals().goals).filter(
    (id) => !goals.some((other) => other.id === id),
  );
  if (left.length === 0) return goals;
  const used = new Set<number>();
  for (const goal of goalList(start))
    for (const id of [...undefinedEvarsOf(sigma, goal.term), ...evarsOfGoal(goal)]) used.add(id);
  for (const id of used)
    if (sigma.isUndefined(id)) for (const needed of evarsOfGoal(goalList(start)[0].other(id))) used.add(needed);
  for (const id of left)
    if (used.has(id)) sigma.addFutureGoal(id);
    else sigma.remove(id);
  return goals;
}

/** Replaces the conclusion by a product, after checking that it is well typed. */
export function generalizeChecked(goal: Goal, product: Term, args: readonly Term[]): Goal {
  if (decomposeProdLets(product, Math.max(1, args.length)).body.loose > 0) inferSort(goal.env, goal.sigma, product);
  return generalizeTo(goal, product, args);
}

/** The name under which a term is discharged. */
export function nameOfTerm(term: Term): Name {
  const head = headOf(stripCasts(term));
  return head.kind === 'Var' ? head.id : head.kind === 'Const' ? head.ref.name.label : ANONYMOUS;
}

/** `forall name : type of term, body`. */
export function productOver(goal: Goal, term: Term, body: Term, name = nameOfTerm(term)): Term {
  const { env, sigma } = goal;
  const type = refreshUniverses(env, sigma, goal.typeOf(term), 'geq', { onlyAlgebraic: true });
  const shown = name === ANONYMOUS && occursRel(1, body) ? initialOfType(env, sigma, type) : name;
  return mkProd(binderOf(shown, isRelevantType(env, sigma, type)), type, body);
}

/** Prints with `_` for the holes. */
export function showPattern(env: Env, sigma: EvarMap, term: Term): Doc {
  const blank = (part: Term): Term => (part.kind === 'Evar' ? mkVar(ANONYMOUS) : mapTerm(part, blank));
  return showArgument(env, sigma, blank(expandEvars(sigma, term)));
}

/** An error that prints terms, which `describe` gets a printer for. */
export function ssrError({ env, sigma }: Goal, describe: (show: (term: Term) => Doc) => Doc): never {
  const frozen = sigma.fork();
  return userError(() =>
    hov(
      0,
      describe((term) => showPattern(env, frozen, term)),
    ),
  );
}
