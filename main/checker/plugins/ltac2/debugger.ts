/** Tells an attached debugger about the calls of Ltac2's functions, and the branches of its matches. */
import { debugging, type DebugStep, type ShownValue } from '../../base/debugging';
import { hov, join, space } from '../../base/doc';
import { ANONYMOUS, rootOfPath, type Ident } from '../../base/names';
import type { Term } from '../../kernel/term';
import type { ProofState, Tactic } from '../../proof/tactic';
import { envToShow, reportingStep, withDefinitions } from '../ltac/debugger';
import type { CallSite, Code, Type } from './code';
import type { Locals } from './interpreter';
import { showCode, showValue } from './print';
import { coreName } from './syntax';
import { expand } from './types';
import { Panic, type Value } from './values';

interface Local {
  readonly value: Value;
  readonly type: Type;
}

/** Those that the user named and that are newer than `outer`, oldest first. */
function visibleLocals(locals: Locals, outer: Locals = null): [Ident, Local][] {
  const visible = new Map<Ident, Local>();
  for (let cell = locals; cell && cell !== outer; cell = cell.older) {
    const { id, value, type } = cell;
    if (type && id !== ANONYMOUS && !id.startsWith('#') && !visible.has(id)) visible.set(id, { value, type });
  }
  return [...visible].reverse();
}

const shown = (state: ProofState, { value, type }: Local, raw = false) =>
  showValue(envToShow(state, raw), state.sigma, value, type);

function termsOf(locals: Locals, { env }: ProofState): (readonly [Ident, Term])[] {
  return visibleLocals(locals).flatMap(([id, { value, type }]) => {
    const head = expand(env, type);
    return head.kind === 'named' && head.name === coreName('constr') ? [[id, value as Term] as const] : [];
  });
}

const fileOf = ({ owner }: CallSite): string | null => (owner ? rootOfPath(owner.module).text : null);

/** What the standard modules do among themselves is not reported. */
const isOwn = (site: CallSite | null | undefined): site is CallSite => !!site && !fileOf(site)?.startsWith('Ltac2.');

function stepAt(site: CallSite, locals: Locals, state: ProofState): Omit<DebugStep, 'kind' | 'name' | 'text'> {
  return {
    language: 'ltac2',
    place: { file: fileOf(site), loc: site.range, owner: site.owner?.label },
    parent: debugging.current,
    variables: (raw) => visibleLocals(locals).map(([id, local]): ShownValue => [id, () => shown(state, local, raw)]),
    proofState: state,
    stateForQueries: () => withDefinitions(state, termsOf(locals, state)),
  };
}

/** A panic passes through every call around it, and is reported in the innermost. */
const reportedPanics = new WeakSet<Panic>();

export function reportingCall(code: Code & { kind: 'apply' }, locals: Locals, tactic: Tactic<Value>): Tactic<Value> {
  const { fn, site } = code;
  const name = fn.kind === 'global' ? fn.name.label : fn.kind === 'local' ? fn.id : null;
  if (!name || !isOwn(site)) return tactic;
  return (state) => {
    const text = () => showCode(state.env, code);
    const call: DebugStep = { ...stepAt(site, locals, state), kind: 'call', name, text };
    try {
      return reportingStep(call, tactic)(state);
    } catch (thrown) {
      if (thrown instanceof Panic && !reportedPanics.has(thrown)) {
        reportedPanics.add(thrown);
        debugging.listener?.step({
          ...call,
          kind: 'failure',
          parent: call,
          text: () => thrown.error.doc,
          isFatal: true,
        });
      }
      throw thrown;
    }
  };
}

/** `outer` are the variables around the `match`, and `locals` has those of its pattern too. */
export function reportBranch(
  index: number,
  site: CallSite | null | undefined,
  outer: Locals,
  locals: Locals,
  state: ProofState,
): void {
  if (!isOwn(site)) return;
  const text = () => {
    const bound = visibleLocals(locals, outer).map(([id, local]) => hov(2, `${id} :=`, space, shown(state, local)));
    return hov(2, `case ${index + 1} matches`, bound.length > 0 ? [' with', space, join(bound, [',', space])] : '');
  };
  debugging.listener?.step({ ...stepAt(site, locals, state), kind: 'branch', name: 'match', text });
}
