/** The tacticals that take arguments, and the tactics that act on the list of goals. */
import { CoqError } from '../../../base/errors';
import { notice } from '../../../base/messages';
import { currentOpenProof, isProofOpen } from '../../../commands/proof-state';
import { solvePostponed } from '../../../elaborate/unify/heuristics';
import { onGoal } from '../../../proof/goal';
import {
  cycleGoals,
  giveUp,
  reverseGoals,
  shelve,
  shelveUnifiable,
  swapGoals,
  unshelving,
} from '../../../proof/goal-list';
import { fail, idtac, run, success, withSigma, wrap, type Tactic } from '../../../proof/tactic';
import { eachGoal, first, repeatTimes, solve, timeout } from '../../../proof/tacticals';
import { oneOf } from '../../../syntax/grammar/parser';
import { abstractSubproof } from '../../../tactics/abstract';
import { group, literal, optional, optionalAfter } from '../argument';
import {
  ident,
  integerOrVariable,
  naturalOrVariable,
  string,
  tactic,
  tacticAt,
  tighterTactic,
} from '../arguments/basic';
import {
  aList,
  defineConstantTactic,
  defineNamedTactic,
  defineTactic,
  defineTactical,
  type Invocation,
} from '../define';
import { callValue } from '../interpreter';

const TACTICAL = { level: 3 };

defineTactical(['do', naturalOrVariable, tactic], (count, body) => repeatTimes(count, body), TACTICAL);
defineTactical(['timeout', naturalOrVariable, tactic], (seconds, body) => timeout(seconds, body), TACTICAL);

export function abstracting(opaque: boolean) {
  return (body: Tactic<unknown>, given: string | null, { env }: Pick<Invocation, 'env'>) => {
    const name = given ?? `${isProofOpen(env) ? currentOpenProof(env).name : 'anonymous'}_subproof`;
    return onGoal((goal) =>
      abstractSubproof(goal, body, opaque || given ? name : name.replace(/subproof$/, 'subterm'), opaque),
    );
  };
}

const usingName = optionalAfter('using', ident);
defineTactic(['abstract', tighterTactic, usingName], abstracting(true), TACTICAL);
defineTactic(['transparent_abstract', tacticAt(3), usingName], abstracting(false));

for (const [name, tactical] of [
  ['first', first],
  ['solve', solve],
] as const)
  defineNamedTactic(name, [aList], (values, { frame }) => tactical(values.map((value) => callValue(value, [], frame))));

defineTactical(['assert_succeeds', tacticAt(3)], (body) =>
  eachGoal((state) => {
    const result = run(body, state);
    return result instanceof CoqError ? result : success(undefined, state);
  }),
);

function elapsedSince(start: number): string {
  const seconds = String(Math.round(performance.now() - start) / 1000).replace(/^\d+$/, '$&.');
  return `ran for ${seconds} secs (${seconds}u,0.s)`;
}

const labelled = (prefix: string, label: string | null) => (label === null ? prefix : `${prefix} ${label}`);

export function timed<A>(label: string | null, body: Tactic<A>): Tactic<A> {
  let attempts = 0;
  return wrap(body, (attempt) => {
    const start = performance.now();
    const result = attempt();
    const outcome = result instanceof CoqError ? 'failure' : 'success';
    const after = attempts === 0 ? '' : ` after ${attempts} backtracking`;
    attempts++;
    notice(`${labelled('Tactic call', label)} ${elapsedSince(start)} (${outcome}${after})`);
    return result;
  });
}

defineTactical(['time', optional(string), tactic], (label, body) => timed(label, body), TACTICAL);

/** Timers are outside the prover's state, so that they survive backtracking. */
const timers = new Map<string | null, number>();

defineTactical(['restart_timer', optional(string)], (label) => {
  timers.set(label, performance.now());
  return idtac;
});

defineTactical(
  ['finish_timing', optional(group(['(', string, ')'], (prefix) => prefix)), optional(string)],
  (prefix, label) => {
    notice(`${labelled(prefix ?? 'Timer', label)} ${elapsedSince(timers.get(label) ?? performance.now())}`);
    return idtac;
  },
);

const COMPARISONS = {
  '=': (a: number, b: number) => a === b,
  '<': (a: number, b: number) => a < b,
  '<=': (a: number, b: number) => a <= b,
  '>': (a: number, b: number) => a > b,
  '>=': (a: number, b: number) => a >= b,
};

defineTactical(
  ['guard', integerOrVariable, literal(oneOf('=', '<', '<=', '>', '>='), String), integerOrVariable],
  (a, comparison, b) =>
    COMPARISONS[comparison](a, b) ? idtac : fail(`Condition not satisfied: ${a}${comparison}${b}`),
);

defineTactical(['cycle', integerOrVariable], (count) => cycleGoals(count));
defineTactical(['swap', integerOrVariable, integerOrVariable], (a, b) => swapGoals(a, b));
defineTactical(['unshelve', tacticAt(1)], (body) => unshelving(body));
defineConstantTactic('revgoals', reverseGoals);
defineConstantTactic('shelve', shelve);
defineConstantTactic('shelve_unifiable', shelveUnifiable);
defineConstantTactic('give_up', giveUp);
defineConstantTactic('admit', giveUp);
// The engine's collector needs no prompting.
defineConstantTactic('optimize_heap', idtac);
defineConstantTactic(
  'solve_constraints',
  withSigma((env, sigma) => {
    solvePostponed(env, sigma);
    return idtac;
  }),
);
