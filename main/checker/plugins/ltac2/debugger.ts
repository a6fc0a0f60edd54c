/** Tells an attached debugger about the calls of Ltac2's named functions. */
import { debugging, type DebugStep } from '../../base/debugging';
import type { Doc } from '../../base/doc';
import { ANONYMOUS, rootOfPath, type Ident } from '../../base/names';
import type { ProofState, Tactic } from '../../proof/tactic';
import { findOption } from '../../state/options';
import { reportingStep } from '../ltac/debugger';
import type { Code } from './code';
import type { Locals } from './interpreter';
import { showCode, showValue } from './print';
import { openGoals, type Value } from './values';

function showLocals(locals: Locals, state: ProofState, raw: boolean): [string, Doc][] {
  const [goal] = openGoals(state);
  const env = goal === undefined ? state.env : state.sigma.envOf(state.env, goal);
  const shown = raw ? env.withTables(findOption('Printing All')?.with(env, true) ?? env.tables) : env;
  const visible = new Map<Ident, Doc>();
  for (let cell = locals; cell; cell = cell.older)
    if (cell.type && cell.id !== ANONYMOUS && !cell.id.startsWith('#') && !visible.has(cell.id))
      visible.set(cell.id, showValue(shown, state.sigma, cell.value, cell.type));
  return [...visible].reverse();
}

/** The calls that the standard modules make among themselves are not reported. */
export function reportingCall(code: Code & { kind: 'apply' }, locals: Locals, tactic: Tactic<Value>): Tactic<Value> {
  const { fn, site } = code;
  const name = fn.kind === 'global' ? fn.name.label : fn.kind === 'local' ? fn.id : null;
  const file = site?.owner ? rootOfPath(site.owner.module).text : null;
  if (!name || !site || file?.startsWith('Ltac2.')) return tactic;
  return (state) => {
    const call: DebugStep = {
      language: 'ltac',
      kind: 'call',
      name,
      text: () => showCode(state.env, code),
      place: { file, loc: site.range, owner: site.owner?.label },
      parent: debugging.current,
      variables: (raw) => showLocals(locals, state, raw),
      proofState: state,
    };
    return reportingStep(call, tactic)(state);
  };
}
