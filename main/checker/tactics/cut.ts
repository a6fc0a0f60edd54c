/** Splits a goal in two by way of an intermediate statement. */
import { userError } from '../base/errors';
import { ANONYMOUS, type Ident } from '../base/names';
import { freshIdent } from '../elaborate/naming';
import { resolveClasses } from '../elaborate/pretype/options';
import { hnf } from '../elaborate/reduce/simpl';
import { isRelevantType } from '../elaborate/retyping';
import { expandEvars } from '../elaborate/terms';
import { inferType } from '../elaborate/typing';
import { asSort, normalBetaIota } from '../elaborate/whnf';
import { assumption, namedDecl, type NamedContext } from '../kernel/context';
import { abstractVar, lift } from '../kernel/substitution';
import { ANONYMOUS_BINDER, binderOf, mkApp, mkLetIn, mkProd, mkRel, type Term } from '../kernel/term';
import { occursRel } from '../kernel/traversal';
import type { Goal } from '../proof/goal';
import { AT_BOTTOM, type Position } from './arguments';
import { CANNOT_REPLACE, Eraser } from './clear';
import { alreadyUsed, belowOlderNeighbour, insertInContext } from './hypotheses';
import { chooseName, exactly, type Naming } from './intro';
import { poseDependentHoles, type Clause } from './unify/clause';
import { refineWithHoles } from './unify/resolve';

export interface Cut {
  /** The statement, in the old context. */
  readonly side: Goal;
  /** The old conclusion, with the statement as a hypothesis. */
  readonly main: Goal;
  readonly id: Ident;
}

/** The goal with one more hypothesis, of which `prove` gives the proof. With `replace`, it takes the place of its namesake. */
export function addHypothesis(goal: Goal, naming: Naming, statement: Term, replace: boolean, prove: () => Term) {
  const { env, sigma } = goal;
  const id = chooseName(env, sigma, naming, assumption(ANONYMOUS_BINDER, statement));
  let [type, conclusion, context, position]: [Term, Term, NamedContext, Position] = [
    statement,
    goal.conclusion,
    goal.context,
    AT_BOTTOM,
  ];
  if (replace) {
    position = belowOlderNeighbour(context, id);
    const eraser = new Eraser(goal, new Set([id]), CANNOT_REPLACE);
    context = eraser.context(context);
    type = eraser.term(type, { kind: 'conclusion' });
    conclusion = eraser.term(conclusion, { kind: 'conclusion' });
  } else if (context.has(id)) alreadyUsed(id, naming.kind === 'exact' ? naming.loc : undefined);
  const decl = namedDecl(id, type, null, isRelevantType(env, sigma, type));
  const proof = prove();
  const main = goal.become(conclusion, insertInContext(goal, context, decl, position), (rest) =>
    mkLetIn(binderOf(id, decl.relevant), proof, type, abstractVar(id, rest)),
  );
  return { main, id };
}

export function assertHypothesis(goal: Goal, naming: Naming, statement: Term, replace = false): Cut {
  const side = goal.subgoal(normalBetaIota(goal.env, goal.sigma, statement));
  return { side, ...addHypothesis(goal, naming, statement, replace, () => side.term) };
}

/** `cut`: the goal with the statement as a premise, and then the statement. */
export function cutGoal(goal: Goal, statement: Term): [Goal, Goal] {
  const { env, sigma } = goal;
  const sort = asSort(env, sigma, inferType(env, sigma, statement)) ?? userError('Not a proposition or a type.');
  const relevant = sort.kind !== 'SProp';
  const main = goal.subgoal(mkProd(binderOf(ANONYMOUS, relevant), statement, goal.conclusion));
  const side = goal.subgoal(statement);
  const binder = binderOf(freshIdent('H', goal.context), relevant);
  goal.solve(mkLetIn(binder, side.term, statement, mkApp(main.term, [mkRel(1)])), main);
  return [main, side];
}

/** `lapply`: for a proof of `A -> B`, the goal with the premise `B`, and then `A`. */
export function lapply(goal: Goal, term: Term): Goal[] {
  const { env, sigma } = goal;
  const type = expandEvars(sigma, hnf(env, sigma, inferType(env, sigma, term)));
  if (type.kind !== 'Prod' || occursRel(1, type.body)) return userError('Needs a non-dependent product.');
  const result = lift(-1, type.body);
  const main = goal.subgoal(mkProd(binderOf(ANONYMOUS, isRelevantType(env, sigma, result)), result, goal.conclusion));
  const side = goal.subgoal(type.type);
  goal.solve(mkApp(main.term, [mkApp(term, [side.term])]), main);
  return [main, side];
}

/** Makes what a clause proves a hypothesis. The main goal comes first, and then the clause's premises. */
export function refineInHypothesis(
  goal: Goal,
  clause: Clause,
  id: Ident,
  replace: boolean,
  withEvars: boolean,
): Goal[] {
  const { env, sigma } = goal;
  poseDependentHoles(clause, withEvars);
  resolveClasses(env, sigma, { fail: !withEvars });
  const { type, value } = clause;
  const { main, side } = assertHypothesis(goal, exactly(id), type, replace);
  return [main, ...refineWithHoles(side, value)];
}
