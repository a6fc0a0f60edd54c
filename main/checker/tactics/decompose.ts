/** `decompose`: takes a proof apart for as long as its pieces have types of a given kind. */
import { tabulate } from '../base/arrays';
import { userError } from '../base/errors';
import type { Ident } from '../base/names';
import { AVOID_NOTHING } from '../elaborate/naming';
import { reduceToQuantifiedInductive } from '../elaborate/reduce/to-inductive';
import { viewApp } from '../elaborate/terms';
import type { ConstructorBody } from '../kernel/declarations';
import { isRecursiveBlock, recursiveArguments } from '../kernel/inductive';
import { mkVar, type Term } from '../kernel/term';
import { forGoals, type Goal } from '../proof/goal';
import { withoutBindings } from './arguments';
import { clear } from './clear';
import { addHypothesis } from './cut';
import { caseAnalysis, elim, hasInductionPrinciple } from './eliminate';
import { AUTO_NAMING, introduceAll } from './intro';

type Recogniser = (goal: Goal, type: Term) => boolean;

function takeApart(goal: Goal, id: Ident, recognises: Recogniser): Goal[] {
  const { env, sigma } = goal;
  const { ref } = reduceToQuantifiedInductive(env, sigma, goal.hypothesis(id).type).inductive;
  const subject = withoutBindings(mkVar(id));
  const recursive = env.block(ref.block).record === 'none' && hasInductionPrinciple(env, ref);
  return forGoals(recursive ? elim(goal, subject) : caseAnalysis(goal, subject), (left, index) => {
    const hypotheses = recursive
      ? recursiveArguments(env, ref.construct(index)).filter((type) => type === ref.index)
      : [];
    const count = env.inductive(ref).constructors[index].args.length + hypotheses.length;
    const { goal: introduced, ids } = introduceAll(
      left,
      tabulate(count, () => AUTO_NAMING),
    );
    const further = (current: Goal, piece: Ident) =>
      current.context.has(piece) && recognises(current, current.hypothesis(piece).type)
        ? takeApart(current, piece, recognises)
        : current;
    return ids.reduce<Goal[]>(
      (goals, piece) => forGoals(goals, (current) => further(current, piece)),
      [clear(introduced, [id])],
    );
  });
}

function decomposeWhile(goal: Goal, term: Term, recognises: Recogniser): Goal[] {
  const type = goal.typeOf(term);
  if (!recognises(goal, type)) return [goal];
  const { main, id } = addHypothesis(
    goal,
    { kind: 'from', id: '_whole', avoid: AVOID_NOTHING },
    type,
    false,
    () => term,
  );
  return takeApart(main, id, recognises);
}

/** `decompose [types] term`. */
export function decompose(goal: Goal, types: readonly Term[], term: Term): Goal[] {
  const wanted = types.map((type) => {
    const { head } = viewApp(goal.sigma, type);
    return head.kind === 'Ind' ? head.ref.canon : userError('Not an inductive type.');
  });
  return decomposeWhile(goal, term, ({ sigma }, type) => {
    const { head } = viewApp(sigma, type);
    return head.kind === 'Ind' && wanted.includes(head.ref.canon);
  });
}

/** Recognises the types without indices or recursion whose constructors pass the test. */
function flatTypes(test: (constructors: readonly ConstructorBody[]) => boolean): Recogniser {
  return ({ env, sigma }, type) => {
    const { head } = viewApp(sigma, type);
    if (head.kind !== 'Ind' || isRecursiveBlock(env.block(head.ref.block))) return false;
    const { indexCount, constructors } = env.inductive(head.ref);
    return indexCount === 0 && test(constructors);
  };
}

export const decomposeSum = (goal: Goal, term: Term): Goal[] =>
  decomposeWhile(
    goal,
    term,
    flatTypes((constructors) => constructors.every(({ argCount }) => argCount === 1)),
  );

export const decomposeRecord = (goal: Goal, term: Term): Goal[] =>
  decomposeWhile(
    goal,
    term,
    flatTypes((constructors) => constructors.length === 1),
  );
