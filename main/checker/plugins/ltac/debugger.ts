/** Tells an attached debugger about the calls, branches, failures and retries of Ltac. */
import { debugging, insideCall, type CodePlace, type DebugStep, type ShownValue } from '../../base/debugging';
import { hov, join, space, type Doc } from '../../base/doc';
import { attempt, CoqError } from '../../base/errors';
import { layout } from '../../base/layout';
import { rootOfPath, type Ident } from '../../base/names';
import { GOAL_SOURCE } from '../../elaborate/evar-map';
import { newEvar } from '../../elaborate/fresh';
import { typeOf } from '../../elaborate/retyping';
import { namedDecl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import { unsolvedGoals } from '../../proof/goal-list';
import { ProofState, wrap, type Tactic } from '../../proof/tactic';
import { findOption } from '../../state/options';
import type { Code } from './code';
import { showValue } from './coerce';
import type { Outcome } from './per-goal';
import { showCode } from './print';
import { notationOf } from './registry';
import { visibleVariables, type Frame, type Value, type Variables } from './values';

interface LtacStep extends DebugStep {
  readonly code: Code;
  readonly frame: Frame;
}

export const isCall = ({ kind }: Code): boolean =>
  kind === 'Call' || kind === 'Defined' || kind === 'TacticNotation' || kind === 'Primitive';

/** A `try` is a step so that the failure which it swallows is known to be harmless. */
function isStep(code: Code): boolean {
  if (code.kind === 'Unary') return code.tactical === 'try' || code.tactical === 'repeat';
  return isCall(code) || code.kind === 'Fail' || (code.kind === 'Idtac' && code.message.length > 0);
}

export function nameOfCall(env: Env, code: Code): string {
  if (code.kind === 'Call') return nameOfCall(env, code.callee);
  if (code.kind === 'Unary') return code.tactical;
  if (code.kind !== 'TacticNotation') return layout(showCode(env, code)).replace(/\s+/g, ' ');
  return notationOf(env, code.name)
    .items.map((item) => (typeof item === 'string' ? item : `(${item.type})`))
    .join(' ');
}

/** Printing is slow, and a loop makes the same few calls. */
const firstWords = new WeakMap<Code, string>();

function firstWordOf(env: Env, code: Code): string {
  if (!firstWords.has(code)) firstWords.set(code, nameOfCall(env, code).split(' ', 1)[0]);
  return firstWords.get(code)!;
}

function placeOf({ loc }: Code, { call }: Frame): CodePlace | null {
  if (!loc || (call && !call.name)) return null;
  return call?.name ? { file: rootOfPath(call.name.module).text, loc, owner: call.name.label } : { file: null, loc };
}

/** That of the first goal, or else the global one. With `raw`, it prints without notations. */
export function envToShow({ env, sigma, goals }: ProofState, raw = false): Env {
  const [goal] = unsolvedGoals(sigma, goals);
  const local = goal === undefined ? env : sigma.envOf(env, goal);
  return raw ? local.withTables(findOption('Printing All')?.with(local, true) ?? local.tables) : local;
}

/** Defines the terms in the first goal, so that a query can mention them. */
export function withDefinitions(state: ProofState, terms: readonly (readonly [Ident, Term])[]): ProofState {
  const [sigma, [goal, ...others]] = [state.sigma.fork(), unsolvedGoals(state.sigma, state.goals)];
  if (goal === undefined) return state;
  let env = envToShow(state);
  for (const [id, term] of terms) {
    const type = env.named.has(id) || term.loose > 0 ? null : attempt(() => typeOf(env, sigma, term));
    if (type && !(type instanceof CoqError)) env = env.pushNamed(namedDecl(id, type, term, true));
  }
  const extended = newEvar(env, sigma, sigma.info(goal).type, { source: GOAL_SOURCE });
  return new ProofState(state.env, sigma, [extended.id, ...others]);
}

/** Oldest first. Names that start with `#` are the interpreter's own. */
function variablesOf(frame: Frame, outer: Variables = null): [Ident, Value][] {
  const older = visibleVariables(outer);
  return [...visibleVariables(frame.variables)]
    .filter(([id, value]) => older.get(id) !== value && id[0] !== '#')
    .reverse();
}

const shownIn = (state: ProofState, value: Value, raw = false): Doc =>
  showValue(value, envToShow(state, raw), state.sigma);

function stepAt(kind: DebugStep['kind'], name: string, code: Code, frame: Frame, state: ProofState): LtacStep {
  return {
    language: 'ltac',
    kind,
    name,
    text: () => showCode(state.env, code),
    place: placeOf(code, frame),
    parent: debugging.current,
    variables: (raw) => variablesOf(frame).map(([id, value]): ShownValue => [id, () => shownIn(state, value, raw)]),
    proofState: state,
    stateForQueries: () =>
      withDefinitions(
        state,
        variablesOf(frame).flatMap(([id, value]) =>
          value.kind === 'term' && value.binders.length === 0 ? [[id, value.term] as const] : [],
        ),
      ),
    code,
    frame,
  };
}

/** Reports one run of the tactic as that call, with its retries and failures. */
export function reportingStep<A>(call: DebugStep, tactic: Tactic<A>): Tactic<A> {
  let isRetry = false;
  return wrap(tactic, (attempt) => {
    const { listener } = debugging;
    const text = () => ['back to ', typeof call.text === 'function' ? call.text() : call.text];
    listener?.step(isRetry ? { ...call, kind: 'backtrack', parent: call, text } : call);
    isRetry = true;
    const result = insideCall(call, attempt);
    if (result instanceof CoqError) listener?.step({ ...call, kind: 'failure', parent: call, text: () => result.doc });
    else listener?.returned(call);
    return result;
  });
}

export function reportingCall<A>(code: Code, frame: Frame, tactic: Tactic<A>): Tactic<A> {
  if (!isStep(code)) return tactic;
  return (state) => reportingStep(stepAt('call', firstWordOf(state.env, code), code, frame, state), tactic)(state);
}

/** Whether this very call is the one that was last reported, as it is when its value is run as a tactic. */
export function isReported(code: Code, frame: Frame): boolean {
  const current = debugging.current as Partial<LtacStep> | null;
  return current?.code === code && current.frame === frame;
}

/** For a call whose value is wanted, as in `let x := reify t in`. */
export function reportingEvaluation(code: Code, frame: Frame, evaluate: Tactic<Outcome>): Tactic<Outcome> {
  return reportingCall(code, frame, (state) => {
    const result = evaluate(state);
    if (result instanceof CoqError) return result;
    const { value, state: after } = result;
    if (!Array.isArray(value) && value.kind !== 'closure' && value.kind !== 'native')
      debugging.listener?.step({
        ...stepAt('note', '', code, frame, after),
        text: () => hov(2, showCode(after.env, code), ' gives', space, shownIn(after, value)),
      });
    return result;
  });
}

/** `outer` are the variables around the `match`, and `frame` has those of its rule too. */
export function reportingBranch<A>(
  index: number,
  body: Code,
  outer: Variables,
  frame: Frame,
  branch: Tactic<A>,
): Tactic<A> {
  return (state) => {
    const step = stepAt('branch', 'match', body, frame, state);
    const text = () => {
      const bound = variablesOf(frame, outer).map(([id, value]) => hov(2, `${id} :=`, space, shownIn(state, value)));
      return hov(2, `rule ${index + 1} matches`, bound.length > 0 ? [' with', space, join(bound, [',', space])] : '');
    };
    debugging.listener?.step({ ...step, text });
    // A branch evaluates a named tactic and runs its value, where nothing else sees a call.
    const isNamed = body.kind === 'Call' || body.kind === 'Defined';
    return (isNamed ? reportingCall(body, frame, branch) : branch)(state);
  };
}

/** The `match` goes on, because its rule did not match at all or because the body failed. */
export function reportRuleLeft(index: number, body: Code, frame: Frame, state: ProofState, hasMatched: boolean): void {
  debugging.listener?.step({
    ...stepAt(hasMatched ? 'backtrack' : 'note', 'match', body, frame, state),
    text: hasMatched ? `back to the match, out of rule ${index + 1}` : `rule ${index + 1} does not match`,
  });
}
