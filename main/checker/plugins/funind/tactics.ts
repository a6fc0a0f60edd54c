/** `functional induction` and `functional inversion`. */
import { words } from '../../base/doc';
import { userError } from '../../base/errors';
import type { Constant, Ident } from '../../base/names';
import { freshGlobal } from '../../elaborate/fresh';
import { ALL_RED_FLAGS } from '../../elaborate/reduce/red-expr';
import { sortFamilyOf } from '../../elaborate/retyping';
import { ELIMINATOR_SUFFIXES } from '../../elaborate/schemes/lookup';
import { showGlobal } from '../../elaborate/show';
import { isRef, normalize } from '../../elaborate/terms';
import { normalBeta } from '../../elaborate/whnf';
import { argsOf, headOf, mkApp, mkConst, mkVar, type Term } from '../../kernel/term';
import { forGoals, type Goal, type Goals } from '../../proof/goal';
import { libRef } from '../../state/registered';
import { appExpr } from '../../syntax/expr';
import { many1 } from '../../syntax/grammar/parser';
import * as grammar from '../../syntax/grammar/terms';
import { findGlobal } from '../../syntax/references';
import {
  EVERYWHERE,
  withoutBindings,
  type InductionClause,
  type OrAndPattern,
  type TermWithBindings,
} from '../../tactics/arguments';
import { clear } from '../../tactics/clear';
import { reduceIn } from '../../tactics/convert';
import { inversion } from '../../tactics/equality/inversion';
import { subst } from '../../tactics/equality/subst';
import { generalizeTerms } from '../../tactics/generalize';
import { inductionOrDestruct } from '../../tactics/induction/induction';
import { analysePrinciple } from '../../tactics/induction/principle';
import { intro, reachHypothesis } from '../../tactics/intro';
import { symmetryInHypothesis } from '../../tactics/relations';
import { optional, optionalAfter } from '../ltac/argument';
import { quantifiedHypothesis } from '../ltac/arguments/basic';
import { asOrAndPattern } from '../ltac/arguments/intro-patterns';
import { constr, termWith, termWithBindings } from '../ltac/arguments/terms';
import { defineGoalTactic } from '../ltac/define';
import { COMPLETE } from '../ltac/terms';
import { findGraphMember, functionOfGraph } from './graph';

function principleFor(goal: Goal, call: Term): TermWithBindings {
  const { env, sigma } = goal;
  const head = headOf(call);
  if (head.kind !== 'Const') return userError('functional induction must be used with a function');
  const { module, label } = head.ref.name;
  const id = label + ELIMINATOR_SUFFIXES[sortFamilyOf(env, sigma, goal.conclusion)];
  const member = env.findMember(module.member(id));
  const ref = member?.kind === 'constant' ? member.ref : findGlobal(env, { path: [], id });
  if (!ref) return userError(`Cannot find induction principle for ${showGlobal(env, head.ref)}`);
  return withoutBindings(freshGlobal(env, sigma, ref));
}

function functionalInduction(
  goal: Goal,
  call: Term,
  given: TermWithBindings | null,
  pattern: OrAndPattern | null,
): Goal[] {
  const using = given ?? principleFor(goal, call);
  const { functional } = analysePrinciple(goal.sigma, { term: using.term, type: goal.typeOf(using.term) });
  const subjects = [...argsOf(call), ...(functional ? [call] : [])];
  if (subjects.length === 0) userError('Cannot recognize a valid functional scheme');
  const clauses = subjects.map((term, i): InductionClause => ({
    argument: { clear: null, subject: { kind: 'term', term: () => withoutBindings(term) } },
    pattern: i === subjects.length - 1 ? pattern : null,
    equation: null,
    places: null,
  }));
  const argumentIds = subjects.flatMap((term) => (term.kind === 'Var' ? [term.id] : []));
  const isNew = (id: string) => !goal.context.has(id) || argumentIds.includes(id);
  return forGoals(inductionOrDestruct(goal, clauses, { recursive: true, using }), (branch) => {
    // Newest first: of two equal variables, scripts expect the older to remain.
    const substituted = branch.context.decls
      .filter(({ id }) => isNew(id))
      .reduceRight<Goals>(
        (goals, { id }) => forGoals(goals, (inner) => inner.orUnchanged((g) => g.run(subst([id])))),
        branch,
      );
    return forGoals(substituted, (inner) =>
      reduceIn(inner, { kind: 'cbv', flags: { ...ALL_RED_FLAGS, delta: false } }, EVERYWHERE),
    );
  });
}

/** `f x y`, with or without parentheses. */
const application = termWith(
  many1(grammar.constr).map(([head, ...args], loc) => appExpr(head, args, loc)),
  COMPLETE,
);

defineGoalTactic(
  ['functional', 'induction', application, optionalAfter('using', termWithBindings), asOrAndPattern],
  (goal, call, using, pattern) => functionalInduction(goal, normalize(goal.sigma, call), using, pattern),
  { plugin: 'funind' },
);

/** Replaces a hypothesis by the lemma applied to the arguments and to it. */
function restated(goal: Goal, id: Ident, lemma: Constant, args: readonly Term[]): Goal {
  return intro(clear(generalizeTerms(goal, [mkApp(mkConst(lemma), [...args, mkVar(id)])]), [id]), id);
}

/** Inverts `f args = result` as a fact about the graph of `f`, and turns what that gives back into equations. */
function functionalInversion(goal: Goal, id: Ident, wanted: Term | null): Goal[] {
  const { env, sigma } = goal;
  const { type } = goal.hypothesis(id);
  if (!isRef(sigma, libRef(env, 'core.eq.type'), headOf(type))) userError(`${id} must be an equality`);
  const sides = argsOf(type).slice(1);
  const functionOf = (term: Term) => {
    const head = headOf(term);
    return head.kind === 'Const' &&
      (!wanted || isRef(sigma, head.ref, wanted)) &&
      findGraphMember(env, head.ref, '_complete')
      ? head.ref
      : null;
  };
  const side = sides.findIndex(functionOf);
  if (side < 0)
    userError(words(`Cannot find inversion information for hypothesis ${id}: it must contain at least one Function.`));
  const fn = functionOf(sides[side])!;
  const oriented = (inner: Goal, hypothesis: Ident) => (side === 0 ? symmetryInHypothesis(inner, hypothesis) : inner);
  const related = restated(oriented(goal, id), id, findGraphMember(env, fn, '_correct')!, [
    ...argsOf(sides[side]),
    sides[1 - side],
  ]);
  const graph = headOf(normalBeta(env, sigma, related.hypothesis(id).type));
  const asEquation = (inner: Goal, hypothesis: Ident): Goal => {
    const fact = inner.hypothesis(hypothesis).type;
    const head = headOf(fact);
    if (head.kind !== 'Ind' || graph.kind !== 'Ind' || head.ref.block.canon !== graph.ref.block.canon) return inner;
    const complete = findGraphMember(env, functionOfGraph(env, fn, head.ref), '_complete')!;
    return oriented(restated(inner, hypothesis, complete, argsOf(fact)), hypothesis);
  };
  return forGoals(related.run(inversion({ kind: 'full', hypothesis: id, pattern: null })), (branch) => {
    const added = branch.context.decls.map((decl) => decl.id).filter((other) => !goal.context.has(other));
    return [id, ...added.reverse()].reduce(asEquation, branch);
  });
}

defineGoalTactic(
  ['functional', 'inversion', quantifiedHypothesis, optional(constr)],
  (start, target, wanted) => {
    const { goal, id } = reachHypothesis(start, target);
    return functionalInversion(goal, id, wanted);
  },
  { plugin: 'funind' },
);
