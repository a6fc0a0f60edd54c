/** Tells an attached debugger about the calls, branches, failures and retries of Ltac. */
import { debugging, insideCall, type CodePlace, type DebugStep } from '../../base/debugging';
import { hov, join, space, type Doc } from '../../base/doc';
import { CoqError } from '../../base/errors';
import { rootOfPath } from '../../base/names';
import { wrap, type ProofState, type Tactic } from '../../proof/tactic';
import { findOption } from '../../state/options';
import type { Code } from './code';
import { showValue } from './coerce';
import { inGoal, outsideGoals } from './per-goal';
import { showCode } from './print';
import { visibleVariables, type Frame, type Variables } from './values';

function placeOf({ loc }: Code, { call }: Frame): CodePlace | null {
  if (!loc || (call && !call.name)) return null;
  return call?.name ? { file: rootOfPath(call.name.module).text, loc, owner: call.name.label } : { file: null, loc };
}

function showVariables(frame: Frame, state: ProofState, raw: boolean, outer: Variables = null): [string, Doc][] {
  const isOpen = state.goals.length > 0 && state.sigma.isUndefined(state.goals[0]);
  const { env, sigma } = (isOpen ? inGoal : outsideGoals)(state, frame);
  const shown = raw ? env.withTables(findOption('Printing All')?.with(env, true) ?? env.tables) : env;
  const older = visibleVariables(outer);
  return [...visibleVariables(frame.variables)]
    .filter(([id, value]) => older.get(id) !== value)
    .map(([id, value]): [string, Doc] => [id, showValue(value, shown, sigma)])
    .reverse();
}

function stepAt(kind: DebugStep['kind'], name: string, code: Code, frame: Frame, state: ProofState): DebugStep {
  return {
    language: 'ltac',
    kind,
    name,
    text: () => showCode(state.env, code),
    place: placeOf(code, frame),
    parent: debugging.current,
    variables: (raw) => showVariables(frame, state, raw),
    proofState: state,
  };
}

/** Reports one run of the tactic as that call, with its retries and failures. */
export function reportingStep<A>(call: DebugStep, tactic: Tactic<A>): Tactic<A> {
  let isRetry = false;
  return wrap(tactic, (attempt) => {
    debugging.listener?.(isRetry ? { ...call, kind: 'backtrack', parent: call } : call);
    isRetry = true;
    const result = insideCall(call, attempt);
    if (result instanceof CoqError)
      debugging.listener?.({ ...call, kind: 'failure', parent: call, text: () => result.doc });
    return result;
  });
}

export function reportingCall(name: string, code: Code, frame: Frame, tactic: Tactic<unknown>): Tactic<unknown> {
  return (state) => reportingStep(stepAt('call', name, code, frame, state), tactic)(state);
}

/** `outer` are the variables around the `match`, and `frame` has those of its rule too. */
export function reportBranch(index: number, body: Code, outer: Variables, frame: Frame, state: ProofState): void {
  const text = () => {
    const bound = showVariables(frame, state, false, outer).map(([id, value]) => hov(2, `${id} :=`, space, value));
    return hov(2, `rule ${index + 1} matches`, bound.length > 0 ? [' with', space, join(bound, [',', space])] : '');
  };
  debugging.listener?.({ ...stepAt('branch', 'match', body, frame, state), text });
}
