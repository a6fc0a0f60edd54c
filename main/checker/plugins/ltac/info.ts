/** `Info`: which calls a tactic made on its way to success. */
import { traceResult } from '../../base/debugging';
import { hov, join, space, type Doc } from '../../base/doc';
import { CoqError } from '../../base/errors';
import { layout } from '../../base/layout';
import { cons, listToArray, type List } from '../../base/list';
import { run, success, wrap, type ProofState, type Result, type Tactic } from '../../proof/tactic';
import { defineNumberOption } from '../../state/options';
import type { Code } from './code';
import { showValue } from './coerce';
import { envToShow, isCall } from './debugger';
import { showCode } from './print';
import type { Frame } from './values';

export const infoLevel = defineNumberOption('Info Level', null);

interface MadeCall {
  readonly text: () => string;
  /** Newest first. Null for a primitive, which has no inside. */
  readonly inner: List<MadeCall> | 'none';
}

const NAMES = /"[^"]*"|[\p{L}_][\p{L}\p{N}_'.]*/gu;
const WIDE = 100_000;

/** The call with the values of its variables, so that it can be pasted into a script. */
function textOf(code: Code, frame: Frame, state: ProofState): string {
  const env = envToShow(state);
  return layout(showCode(env, code), WIDE).replace(NAMES, (name) => {
    const value = frame.get(name);
    if (!value || value.kind === 'closure' || value.kind === 'native' || value.kind === 'recursive') return name;
    const shown = layout(showValue(value, env, state.sigma), WIDE);
    return value.kind === 'term' && /\s/.test(shown) && !/^\([^()]*\)$/.test(shown) ? `(${shown})` : shown;
  });
}

export class InfoTrace {
  /** Inside the call that is running, newest first. */
  private made: List<MadeCall> = null;

  /** Any code that fails takes its calls back with it, and so does a call that is backtracked over. */
  around(code: Code, frame: Frame, tactic: Tactic<unknown>): Tactic<unknown> {
    return (state) => {
      const before = this.made;
      if (!isCall(code))
        return wrap(tactic, (attempt) => {
          const result = attempt();
          if (result instanceof CoqError) this.made = before;
          return result;
        })(state);
      const text = () => textOf(code, frame, state);
      const attempt = (inside: List<MadeCall>, go: () => Result<unknown>): Result<unknown> => {
        this.made = inside;
        const [result, inner] = [go(), this.made];
        this.made = before;
        if (result instanceof CoqError) return result;
        this.made = cons({ text, inner: code.kind === 'Primitive' || !inner ? 'none' : inner }, before);
        const { next } = result;
        return success(result.value, result.state, (error) => attempt(inner, () => (next ? run(next, error) : error)));
      };
      return attempt(null, () => run(tactic, state));
    };
  }

  /** `level` says how many times to replace a named tactic with the calls that it made. */
  report(level: number): void {
    const unfold = (calls: List<MadeCall>, left: number): Doc[] =>
      listToArray(calls)
        .reverse()
        .flatMap(({ text, inner }) => (left === 0 || inner === 'none' ? [text()] : unfold(inner, left - 1)));
    const calls = unfold(this.made, level);
    traceResult(calls.length === 0 ? 'idtac' : hov(0, join(calls, [';', space])));
  }
}
