/** The primitive operations over compiled values. */
import type { Env } from '../env';
import { PRIMITIVE_OPERATIONS, type PrimitiveHost } from '../primitives';
import { mkFloat, mkInt, mkProp, type ConstTerm } from '../term';
import { atom, literalValue } from './data';
import { toBigInt } from './integers';
import { apply, Float, isInteger, PersistentArray, type Code, type Value } from './runtime';
import { withShortcut } from './shortcuts';

/** Null for the primitive types. `current` gives the environment of the evaluation in progress. */
export function primitiveCode(
  current: () => Env,
  name: string,
  constant: ConstTerm,
): { arity: number; code: Code } | null {
  const operation = PRIMITIVE_OPERATIONS.get(name);
  if (!operation || operation.arity === 0) return null;
  const host: PrimitiveHost<Value> = {
    get env() {
      return current();
    },
    literal: (value) =>
      isInteger(value) ? mkInt(toBigInt(value)) : value instanceof Float ? mkFloat(value.value) : mkProp,
    ofTerm: (term) => literalValue(current(), term)!,
    array: (value) => (value instanceof PersistentArray ? [...value.contents, value.fallback, value.type] : null),
    ofArray: (instance, parts) =>
      new PersistentArray(parts.slice(0, -2), parts[parts.length - 2], parts[parts.length - 1], instance),
  };
  const general: Code = (...args) => operation.run(host, args, constant.instance) ?? apply(atom(constant), args);
  return { arity: operation.arity, code: withShortcut(current(), name, operation, general) };
}
