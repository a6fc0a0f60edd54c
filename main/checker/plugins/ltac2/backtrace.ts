/** `Set Ltac2 Backtrace`: an error lists the calls that it came out of, innermost first. */
import { hov, join, newline, type Doc } from '../../base/doc';
import { CoqError } from '../../base/errors';
import type { Env } from '../../kernel/env';
import { wrap, type Tactic } from '../../proof/tactic';
import { defineFlag } from '../../state/options';
import { values, type Code } from './code';
import { showCode } from './print';
import { containingPanics, Panic } from './values';

const flag = defineFlag('Ltac2 Backtrace', false);

export const backtrace = { isOn: false };

const calls = new WeakMap<CoqError, (() => Doc)[]>();

function describe(env: Env, fn: Code): Doc {
  if (fn.kind !== 'global') return ['Call {', hov(0, showCode(env, fn)), '}'];
  const definition = values.get(env, fn.name);
  const external = definition.kind === 'value' && definition.code.kind === 'external' ? definition.code.name : null;
  return [external ? [`Prim <coq-core.plugins.ltac2:${external}>`, newline] : '', `Call ${values.show(env, fn.name)}`];
}

export function notingFailures<A>(env: Env, fn: Code, call: Tactic<A>): Tactic<A> {
  const note = (error: CoqError) => {
    if (!calls.has(error)) calls.set(error, []);
    calls.get(error)!.push(() => describe(env, fn));
  };
  return wrap(call, (attempt) => {
    try {
      const result = attempt();
      if (result instanceof CoqError) note(result);
      return result;
    } catch (thrown) {
      if (thrown instanceof Panic) note(thrown.error);
      throw thrown;
    }
  });
}

/** For the code of a whole sentence. */
export function asSentence<A>(env: Env, tactic: Tactic<A>): Tactic<A> {
  if (!flag.get(env)) return containingPanics(tactic);
  return wrap(containingPanics(tactic), (attempt) => {
    backtrace.isOn = true;
    try {
      const result = attempt();
      const frames = result instanceof CoqError ? calls.get(result) : undefined;
      if (!frames) return result;
      const { doc, loc } = result as CoqError;
      return new CoqError(() => join(['Backtrace:', ...frames.map((frame) => frame()), '', doc], newline), loc);
    } finally {
      backtrace.isOn = false;
    }
  });
}
