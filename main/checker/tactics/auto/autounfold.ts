/** `autounfold`: unfolds all that `Hint Unfold` has named. */
import { userError } from '../../base/errors';
import { listToArray } from '../../base/list';
import type { Ident } from '../../base/names';
import { isEvaluable, lazyNormalForm, transparentValue, unfoldableOf } from '../../elaborate/reduce/evaluable';
import { refOf } from '../../elaborate/terms';
import { whnfBeta } from '../../elaborate/whnf';
import { BETA_IOTA_ZETA } from '../../kernel/machine';
import { argsOf, headOf, mkApp, type Term } from '../../kernel/term';
import { Transparency } from '../../kernel/transparency';
import { mapTerm } from '../../kernel/traversal';
import { onGoal, type Goal } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import { TacticFailure } from '../../proof/tacticals';
import { IN_CONCLUSION, inHypothesis, type Places } from '../arguments';
import { reduceWith } from '../convert';
import { allDatabaseNames, findDatabase } from './database';

/** Null stands for all the databases, and no name for `core`. */
function targetsIn({ env, context }: Goal, names: readonly string[] | null) {
  return (names === null ? allDatabaseNames(env) : names.length === 0 ? ['core'] : names)
    .flatMap((name) => listToArray((findDatabase(env, name) ?? userError(`Unknown database ${name}`)).settings.unfolds))
    .filter((target) => (target.kind !== 'Variable' || context.has(target.id)) && isEvaluable(env, target));
}

export function autounfold(databases: readonly string[] | null, places: Places): Tactic {
  return onGoal((goal) => {
    const delta = targetsIn(goal, databases).reduce(
      (state, target) => state.with(unfoldableOf(target), true),
      Transparency.empty,
    );
    return reduceWith(
      goal,
      (env, sigma, term) => lazyNormalForm(env, sigma, { ...BETA_IOTA_ZETA, delta }, term),
      places,
    );
  });
}

/** Unfolds the first occurrence alone. */
export function autounfoldOne(databases: readonly string[] | null, hypothesis: Ident | null): Tactic {
  return onGoal((goal) => {
    const { env, sigma } = goal;
    const targets = new Set<unknown>(
      targetsIn(goal, databases && ['core', ...databases]).map((target) => target.canon),
    );
    let done = false;
    const visit = (term: Term): Term => {
      if (done) return term;
      const head = headOf(term);
      const body = targets.has(refOf(sigma, head)?.canon) && transparentValue(env, head);
      if (!body) return mapTerm(term, visit);
      done = true;
      return whnfBeta(env, sigma, mkApp(body, argsOf(term)));
    };
    const result = reduceWith(
      goal,
      (_env, _sigma, term) => visit(term),
      hypothesis === null ? IN_CONCLUSION : inHypothesis(hypothesis, 'type'),
    );
    return done ? result : new TacticFailure(0, 'Nothing to unfold');
  });
}
