/** The representation of constructors and literals in compiled code. */
import type { Constructor } from '../../base/names';
import type { Env } from '../env';

import { argsOf, headOf, type Term } from '../term';
import { ofBigInt } from './integers';
import { packingOf } from './packing';
import { apply, Float, Neutral, type Data, type Value } from './runtime';

const MAX_PADDED_WIDTH = 4;

/** The constructors of a type get equally many fields, so that the engine sees one shape wherever the type is matched. */
export function fieldCount(env: Env, constructor: Constructor): number {
  const { constructors } = env.inductive(constructor.inductive);
  const widest = constructors.reduce((width, { argCount }) => Math.max(width, argCount), 0);
  return widest <= MAX_PADDED_WIDTH ? widest : constructors[constructor.index].argCount;
}

/** The source of an object with these fields. */
export function dataLiteral(tag: string, fields: readonly string[], width: number): string {
  return `{t:${tag}${Array.from({ length: width }, (_, i) => `,a${i}:${fields[i] ?? 'null'}`).join('')}}`;
}

type Maker = (tag: number, fields: readonly Value[]) => Data;
const makers: Maker[] = [];

/** Built by a literal too, so as to have the same shape as what generated code builds. */
export function makerOf(env: Env, constructor: Constructor): (fields: readonly Value[]) => Value {
  const packing = packingOf(env, constructor.inductive);
  if (packing) {
    const tag = packing.tagOf(constructor.index);
    return (fields) => packing.pack(tag, fields[0]);
  }
  const width = fieldCount(env, constructor);
  const make = (makers[width] ??= new Function(
    't',
    'f',
    `return ${dataLiteral(
      't',
      Array.from({ length: width }, (_, i) => `f[${i}]??null`),
      width,
    )}`,
  ) as Maker);
  const { index } = constructor;
  return (fields) => make(index, fields);
}

export const makeData = (env: Env, constructor: Constructor, fields: readonly Value[]): Value =>
  makerOf(env, constructor)(fields);

export const atom = (term: Term & { kind: 'Var' | 'Const' | 'Ind' | 'Sort' }): Neutral =>
  new Neutral({ kind: 'atom', term });

/** The value of a term made of constructors, inductive types, sorts and numbers alone; null for any other. */
export function literalValue(env: Env, term: Term): Value | null {
  if (term.kind === 'Int') return ofBigInt(term.value);
  if (term.kind === 'Float') return new Float(term.value);
  if (term.kind === 'Sort') return atom(term);
  const head = headOf(term);
  if (term.loose > 0 || (head.kind !== 'Ind' && head.kind !== 'Construct')) return null;
  const skipped = head.kind === 'Ind' ? 0 : env.block(head.ref.inductive.block).paramCount;
  if (head.kind === 'Construct' && argsOf(term).length !== skipped + env.constructorBody(head.ref).argCount)
    return null;
  const values: Value[] = [];
  for (const arg of argsOf(term).slice(skipped)) {
    const value = literalValue(env, arg);
    if (value === null) return null;
    values.push(value);
  }
  return head.kind === 'Ind' ? apply(atom(head), values) : makeData(env, head.ref, values);
}
