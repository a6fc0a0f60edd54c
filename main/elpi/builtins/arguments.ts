/** Reading the arguments of built-in predicates. */
import { runtimeError } from '../errors';
import type { Builtin } from '../runtime/builtin';
import { showTerm } from '../runtime/print';
import { deref, listItems } from '../runtime/reduce';
import { INT, Kind, mkApp, mkGlobal, STRING, type DataType, type Term } from '../runtime/term';

export type Builtins = readonly (readonly [string, Builtin])[];

export function wrongArgument(expected: string, term: Term | undefined): never {
  return runtimeError(term ? `${expected} is expected, not ${showTerm(term)}.` : `${expected} is missing.`);
}

export function dataOf<T>(type: DataType<T>, whole: Term): T {
  const term = deref(whole);
  return term.kind === Kind.Data && term.head === type
    ? (term.value as T)
    : wrongArgument(`A value of type ${type.name}`, term);
}

export const intOf = (term: Term): number => dataOf(INT, term);
export const stringOf = (term: Term): string => dataOf(STRING, term);
export const itemsOf = (term: Term): Term[] => listItems(term) ?? wrongArgument('A list', term);

export const mkPair = (first: Term, second: Term): Term => mkApp(mkGlobal('pr'), [first, second]);
export const mkOption = (value: Term | null): Term => (value ? mkApp(mkGlobal('some'), [value]) : mkGlobal('none'));

/** A predicate with exactly `arity` arguments. */
export function exactly(arity: number, builtin: Builtin): Builtin {
  return (args, call) =>
    args.length === arity
      ? builtin(args, call)
      : runtimeError(`${call.name} takes ${arity} arguments, not ${args.length}.`);
}

/** A predicate whose last argument is a function of the `arity` before it. It fails where that gives null. */
export function computing(arity: number, compute: (...args: Parameters<Builtin>) => Term | null): Builtin {
  return exactly(arity + 1, (args, call) => {
    const result = compute(args, call);
    return result !== null && call.machine.store.unify(args[arity], result);
  });
}

/** A predicate that acts and succeeds. */
export function acting(arity: number, act: (...args: Parameters<Builtin>) => unknown): Builtin {
  return exactly(arity, (args, call) => {
    act(args, call);
    return true;
  });
}
