/**
 * A piece of JavaScript being written. It is made of fixed text and numbers only: every name, string and number of the
 * user's stays in the table of constants.
 *
 * The generated code names the machine `m`, its store `s`, the depth `d`, the hypotheses `h`, the next frame `n`, the
 * choice points that a cut leaves `b`, the arguments `a0`..., and Elpi's variables `v0`....
 */
import type { Atom } from '../runtime/term';
import { SUPPORT } from './support';

/** What generated code calls, by the numbers under which programs list their entries. */
export const callees: { readonly head: Atom; readonly arity: number }[] = [];
const calleeIds = new Map<Atom, number[]>();

export function calleeId(head: Atom, arity: number): number {
  if (!calleeIds.has(head)) calleeIds.set(head, []);
  return (calleeIds.get(head)![arity] ??= callees.push({ head, arity }) - 1);
}

export class Source {
  private readonly constants = new Map<unknown, string>();
  private readonly functions: string[] = [];
  private count = 0;

  constant(value: unknown): string {
    if (!this.constants.has(value)) this.constants.set(value, `k${this.constants.size}`);
    return this.constants.get(value)!;
  }

  name(prefix: string): string {
    return `${prefix}_${this.count++}`;
  }

  define(name: string, parameters: readonly string[], body: string): void {
    this.functions.push(`function ${name}(${parameters.join()}){${body}}`);
  }

  /** The value of the expression, which may mention what has been defined. */
  evaluate<T>(expression: string): T {
    const text = `'use strict';const{${Object.keys(SUPPORT).join()}}=R,[${[...this.constants.values()].join()}]=K;
      ${this.functions.join('\n')}return ${expression};`;
    return new Function('R', 'K', text)(SUPPORT, [...this.constants.keys()]) as T;
  }
}
