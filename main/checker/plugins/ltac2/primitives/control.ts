/** Ltac2's backtracking, its access to goals, and its calls to Ltac. */
import { anomaly, CoqError, userError } from '../../../base/errors';
import { checkInterrupt } from '../../../base/interrupt';
import type { Ident } from '../../../base/names';
import { currentOpenProof, isProofOpen } from '../../../commands/proof-state';
import { checkType } from '../../../elaborate/typing';
import { mkVar, type Term } from '../../../kernel/term';
import { onGoal } from '../../../proof/goal';
import { addGoals, focusRange, shelve, shelveUnifiable } from '../../../proof/goal-list';
import {
  bind,
  bindResult,
  once,
  plus,
  run,
  success,
  withState,
  type ProofState,
  type Tactic,
} from '../../../proof/tactic';
import { dispatch, eachGoal, progressOnAll } from '../../../proof/tacticals';
import { qualidOf } from '../../../state/nametab';
import { FAIL, parser } from '../../../syntax/grammar/parser';
import { abstractSubproof } from '../../../tactics/abstract';
import { checkHolesFilled, evarsSince } from '../../../tactics/delayed';
import { argument } from '../../ltac/argument';
import { plainName } from '../../ltac/coerce';
import { apply as applyLtac, runValue } from '../../ltac/interpreter';
import { timed } from '../../ltac/primitives/control';
import { tacticNames, valueKinds } from '../../ltac/registry';
import * as ltac from '../../ltac/values';
import { failureOf, inFocus, panic } from '../interpreter';
import {
  block,
  Closure,
  aroundLtac,
  insideLtac,
  exceptionOf,
  listOf,
  listValue,
  openGoals,
  optionOf,
  optionValue,
  Panic,
  runDirectly,
  textOf,
  tupleValue,
  type Block,
  type Value,
} from '../values';
import { defineAction, defineEffect, defineFocused, defineFunction, defineGoalAction } from './define';

const forced = (thunk: Closure) => thunk.forced;

defineFunction('throw', (thrown: Block, state: ProofState) => {
  throw new Panic(failureOf(state, thrown));
});
defineEffect('zero', (thrown: Block) => (state) => failureOf(state, thrown));
defineEffect('plus', (first: Closure, second: Closure) => plus(first.forced, (error) => second.on(exceptionOf(error))));
defineEffect('once', (body: Closure) => once(body.forced));

defineEffect('case', (body: Closure) => (state) => {
  const result = run(body.forced, state);
  if (result instanceof CoqError) return success(block(1, exceptionOf(result)), state);
  const { value, next } = result;
  const retry = new Closure(1, ([thrown], later) =>
    next ? run(next, failureOf(later, thrown as Block)) : failureOf(later, thrown as Block),
  );
  return success(block(0, tupleValue(value, retry)), result.state);
});

/** The tacticals that count goals must not see those that unification has solved. */
const onOpenGoals =
  <A>(tactic: Tactic<A>): Tactic<A> =>
  (state) =>
    tactic(state.withGoals(openGoals(state)));

defineAction('dispatch', (tactics: Value) => onOpenGoals(dispatch({ first: listOf(tactics, forced) })));
defineAction('extend', (first: Value, repeated: Closure, last: Value) =>
  onOpenGoals(dispatch({ first: listOf(first, forced), repeated: repeated.forced, last: listOf(last, forced) })),
);
defineAction('enter', (body: Closure) => eachGoal(body.forced));
defineEffect('focus', (from: bigint, to: bigint, body: Closure) => focusRange(Number(from), Number(to), body.forced));
defineAction('shelve', () => shelve);
defineAction('shelve_unifiable', () => shelveUnifiable);
defineAction('new_goal', (evar: number) => addGoals([evar]));
defineEffect('progress', (body: Closure) => progressOnAll(body.forced));
defineEffect('time', (label: Value, body: Closure) => timed(optionOf(label, textOf), body.forced));
defineFunction('check_interrupt', checkInterrupt);

defineEffect(
  'goal',
  () => (state) => inFocus((_env, _sigma, goal) => goal?.conclusion ?? panic(state, 'Not_focussed'))(state),
);
defineFocused('hyp', (env, _, id: Ident) =>
  env.named.has(id) ? mkVar(id) : userError(`Hypothesis "${id}" not found`),
);
defineFocused('hyps', (env) =>
  listValue(env.named.decls.map(({ id, value, type }) => tupleValue(id, optionValue(value), type))),
);

defineAction('refine', (proof: Closure) =>
  withState(({ env }) =>
    onGoal((goal) =>
      goal.refine(() => {
        const term = runDirectly<Term>(proof.forced, env, goal.sigma, [goal.id]);
        checkType(goal.env, goal.sigma, term, goal.conclusion);
        return term;
      }),
    ),
  ),
);

defineEffect('with_holes', (make: Closure, use: Closure) => (start) => {
  const first = start.sigma.nextId;
  return bindResult(make.forced(start), (value, made) => {
    const holes = evarsSince(made.sigma, first);
    return bindResult(use.apply([value], made), (result, end) => {
      checkHolesFilled(end.env, end.sigma, holes, start.sigma);
      return success(result, end);
    });
  });
});

defineGoalAction('abstract', (goal, name: Value, body: Closure) =>
  abstractSubproof(
    goal,
    body.forced,
    optionOf<Ident>(name) ?? `${isProofOpen(goal.env) ? currentOpenProof(goal.env).name : 'anonymous'}_subproof`,
  ),
);

// Ltac's values

defineFunction('ltac1_of_constr', (term: Term) => ltac.termValue(term));
defineFunction('ltac1_of_ident', (id: Ident) => ltac.identValue(id));
defineFunction('ltac1_of_list', (items: Value) => ltac.listValue(listOf(items)));
defineFunction('ltac1_to_constr', (value: ltac.Value) =>
  optionValue(value.kind === 'term' && value.binders.length === 0 ? value.term : null),
);
defineFunction('ltac1_to_ident', (value: ltac.Value) =>
  optionValue(value.kind === 'term' ? (value.term.kind === 'Var' ? value.term.id : null) : plainName(value)),
);
defineFunction('ltac1_to_list', (value: ltac.Value) =>
  optionValue(value.kind === 'list' ? listValue(value.items) : null),
);

defineFunction('ltac1_ref', (path: Value, state: ProofState) => {
  const name = tacticNames.locate(state.env, qualidOf(listOf<Ident>(path).join('.'))) ?? panic(state, 'Not_found');
  return ltac.closureOf({ kind: 'Defined', name }, ltac.Frame.top);
});

defineAction('ltac1_run', (value: ltac.Value) => aroundLtac((state) => runValue(value, ltac.Frame.top, state)));

defineAction('ltac1_apply', (callee: ltac.Value, args: Value, receiver: Closure) => {
  const given = listOf<ltac.Value>(args);
  const result: Tactic<ltac.Value | ltac.Value[]> = (state) =>
    given.length === 0 ? success(callee, state) : applyLtac(callee, given, ltac.Frame.top, state);
  return bind(aroundLtac(result), (outcome) =>
    Array.isArray(outcome) ? dispatch({ first: outcome.map((value) => receiver.on(value)) }) : receiver.on(outcome),
  );
});

/** The body of an Ltac function that is written in Ltac2. It has only its first success. */
const CALLBACK = 'ltac2 callback';
valueKinds.add(CALLBACK, {
  needsGoal: true,
  quoted: false,
  argument: argument<never, Closure, ltac.Value>({
    parser: parser<never>(CALLBACK, () => FAIL),
    resolve: () => anomaly('an Ltac2 callback is never written'),
    evaluate: (fn, { frame, env, sigma }) => runDirectly(insideLtac(fn.on(frame.get(CALLBACK))), env, sigma),
    show: () => '<Ltac2 function>',
  }),
});

defineFunction('ltac1_lambda', (fn: Closure) =>
  ltac.closureOf({ kind: 'Data', type: CALLBACK, data: fn }, ltac.Frame.top, [CALLBACK]),
);
