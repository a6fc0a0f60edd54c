/**
 * Renames modules throughout plain data, as a functor application or an `Include` requires.
 *
 * Plain data is what can also be saved: primitives and bigints, arrays, object literals, `Map`s, `Set`s, `Opaque`
 * cells, terms and interned names and levels, without cycles.
 */
import { mapShared } from '../base/arrays';
import { Interned, type Constant } from '../base/names';
import { Opaque } from '../base/opaque';
import { isTerm, type Term } from '../kernel/term';

export interface Substitution {
  /** Any interned name. */
  name<N extends Interned>(name: N): N;
  /** Also replaces `Inline` parameters by their bodies. */
  term(term: Term): Term;
  /** The body that replaces this constant, when it is an `Inline` parameter of the functor being applied. */
  inlined(constant: Constant): Term | null;
}

type SpecialCase = (node: object, substitution: Substitution) => object | undefined;
const specialCases = new Map<unknown, SpecialCase[]>();

/** Intercepts the object literals with this `kind` field; `undefined` leaves the node to the generic traversal. */
export function substituteSpecially(kind: string, special: SpecialCase): void {
  specialCases.set(kind, [...(specialCases.get(kind) ?? []), special]);
}

export function substituteData<T>(data: T, substitution: Substitution): T {
  const visit = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return mapShared(value, visit);
    if (isTerm(value)) return substitution.term(value);
    if (value instanceof Interned) return substitution.name(value);
    if (value instanceof Map) return new Map([...value].map(([key, item]) => [visit(key), visit(item)]));
    if (value instanceof Set) return new Set([...value].map(visit));
    if (value instanceof Opaque) return value.map(visit);
    const fields = value as Record<string, unknown>;
    const specials = specialCases.get(fields.kind);
    if (specials)
      for (const special of specials) {
        const replacement = special(value, substitution);
        if (replacement) return replacement;
      }
    let copy: Record<string, unknown> | null = null;
    for (const key in fields) {
      const field = visit(fields[key]);
      if (field !== fields[key]) (copy ??= { ...fields })[key] = field;
    }
    return copy ?? value;
  };
  return visit(data) as T;
}
