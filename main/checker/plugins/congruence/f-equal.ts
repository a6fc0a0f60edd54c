/** `f_equal`: reduces an equation between two applications to equations between their arguments. */
import { IllTyped } from '../../elaborate/errors';
import { libTerm } from '../../elaborate/fresh';
import { isRef, view } from '../../elaborate/terms';
import { checkApplication, inferType } from '../../elaborate/typing';
import { CoqError } from '../../base/errors';
import { argsOf, headOf, type Term } from '../../kernel/term';
import { goalList, onGoal, type Goal } from '../../proof/goal';
import { libRef } from '../../state/registered';
import { apply } from '../../tactics/apply';
import { cutGoal } from '../../tactics/cut';
import { defineNamedTactic } from '../ltac/define';
import { congruence } from './tactic';

function equation({ env, sigma }: Goal, left: Term, right: Term): Term {
  return checkApplication(env, sigma, libTerm(env, sigma, 'core.eq.type'), [
    inferType(env, sigma, left, true),
    left,
    right,
  ]).term;
}

/** The goal itself stays first, with the equations as premises, if they are not enough for `congruence`. */
function compareArguments(start: Goal, lefts: readonly Term[], rights: readonly Term[]): Goal[] {
  const { env, sigma } = start;
  const equations: Goal[] = [];
  let main = start;
  for (let i = lefts.length - 1; i >= 0; i--) {
    const [rest, side] = cutGoal(main, equation(main, lefts[i], rights[i]));
    equations.unshift(...goalList(side.orUnchanged(() => apply(side, libTerm(env, sigma, 'core.eq.refl')))));
    main = rest;
  }
  return [...goalList(main.orUnchanged(() => congruence(main))), ...equations];
}

export function fEqual(goal: Goal): Goal[] {
  const { env, sigma } = goal;
  const conclusion = view(sigma, goal.conclusion);
  if (argsOf(conclusion).length !== 3 || !isRef(sigma, libRef(env, 'core.eq.type'), headOf(conclusion))) return [goal];
  const [lefts, rights] = argsOf(conclusion)
    .slice(1)
    .map((side) => argsOf(view(sigma, side)));
  if (lefts.length === 0 || lefts.length !== rights.length) return [goal];
  const result = goal.attempt(() => compareArguments(goal, lefts, rights));
  // Arguments of different types cannot be compared, which is no failure.
  if (result instanceof IllTyped) return [goal];
  if (result instanceof CoqError) throw result;
  return result;
}

defineNamedTactic('f_equal', [], () => onGoal(fEqual), { plugin: 'cc' });
