/** Beta reduction, and looking through assigned variables. */

import { runtimeError } from '../errors';
import {
  abstracted,
  bodyOf,
  CONS,
  isOpening,
  Kind,
  widened,
  type Flex,
  mkApp,
  mkFlex,
  mkLambda,
  mkName,
  NIL,
  type Lambda,
  type Term,
} from './term';

export interface Binding {
  readonly level: number;
  readonly term: Term;
  readonly rest: Binding | null;
}

export function boundTo(bindings: Binding | null, level: number): Term | undefined {
  for (let binding = bindings; binding; binding = binding.rest) if (binding.level === level) return binding.term;
  return undefined;
}

/** `lowest` is the least level that is replaced; a binder below `floor` would capture a replacement, and is renamed. */
function substitute(term: Term, bindings: Binding, lowest: number, floor: number): Term {
  if (term.scope <= lowest) return term;
  switch (term.kind) {
    case Kind.Name:
      return boundTo(bindings, term.level) ?? term;
    case Kind.App:
    case Kind.Flex: {
      let { args } = term;
      for (let i = 0; i < args.length; i++) {
        if (args[i].scope <= lowest) continue;
        const arg = substitute(args[i], bindings, lowest, floor);
        if (arg === args[i]) continue;
        if (args === term.args) args = args.slice();
        (args as Term[])[i] = arg;
      }
      const head = (term.head.kind === Kind.Name && boundTo(bindings, term.head.level)) || term.head;
      return args === term.args && head === term.head ? term : applyTo(head, args);
    }
    case Kind.Lambda: {
      const level = Math.max(term.level, floor);
      const body = substitute(
        bodyOf(term),
        { level: term.level, term: mkName(level), rest: bindings },
        lowest,
        level + 1,
      );
      return level === term.level && body === bodyOf(term) ? term : mkLambda(level, body);
    }
    default:
      return term;
  }
}

function beta(lambda: Lambda, args: readonly Term[]): Term {
  let body: Term = lambda;
  let bindings: Binding | null = null;
  let lowest = Infinity;
  let floor = lambda.scope;
  let used = 0;
  for (; used < args.length && body.kind === Kind.Lambda; used++) {
    const arg = args[used];
    const { level }: Lambda = body;
    if (arg.scope > floor) floor = arg.scope;
    if (bindings || arg.kind !== Kind.Name || arg.level !== level) {
      bindings = { level, term: arg, rest: bindings };
      if (level < lowest) lowest = level;
    }
    body = bodyOf(body);
  }
  const result = bindings ? substitute(body, bindings, lowest, floor) : body;
  return used < args.length ? applyTo(result, args.slice(used)) : result;
}

export function applyTo(head: Term, args: readonly Term[]): Term {
  if (args.length === 0) return head;
  switch (head.kind) {
    case Kind.Lambda:
      return beta(head, args);
    case Kind.Variable:
      return head.head ? applyTo(head.head, args) : mkFlex(head, args);
    case Kind.App:
      return mkApp(head.head, [...head.args, ...args]);
    case Kind.Flex:
      if (head.head.head !== null) return applyTo(contracted(head), args);
      return isOpening(head) && args.length === 1 && args[0] === mkName(head.scope)
        ? widened(head)
        : mkFlex(head.head, [...head.args, ...args]);
    case Kind.Data:
      return runtimeError(`${head.head.show(head.value)} is not a function.`);
    default:
      return mkApp(head, args);
  }
}

/** The body of the lambda, with the name of this level for its variable. */
export const openLambda = (lambda: Lambda, level: number): Term =>
  level === lambda.level ? bodyOf(lambda) : beta(lambda, [mkName(level)]);

/** For a variable that has been assigned. */
function contracted(flex: Flex): Term {
  const value = flex.head.head!;
  const count = flex.args.length;
  if (
    isOpening(flex) &&
    value.kind === Kind.Lambda &&
    value.level === flex.head.scope &&
    value.value !== null &&
    value.value >= count
  )
    return abstracted(value.level + count, value.value - count, value.args[0]);
  return applyTo(value, flex.args);
}

/** The term with no assigned variable at its head. */
export function deref(term: Term): Term {
  for (;;) {
    if (term.kind === Kind.Variable && term.head !== null) term = term.head;
    else if (term.kind === Kind.Flex && term.head.head !== null) term = contracted(term);
    else return term;
  }
}

export function derefAll(terms: readonly Term[]): readonly Term[] {
  let result = terms;
  for (let i = 0; i < terms.length; i++) {
    const term = deref(terms[i]);
    if (term === terms[i]) continue;
    if (result === terms) result = terms.slice();
    (result as Term[])[i] = term;
  }
  return result;
}

/** The items of a list, and what ends it. */
export function splitList(list: Term): { readonly items: Term[]; readonly tail: Term } {
  const items: Term[] = [];
  let tail = deref(list);
  for (; tail.kind === Kind.App && tail.head === CONS && tail.args.length === 2; tail = deref(tail.args[1]))
    items.push(tail.args[0]);
  return { items, tail };
}

/** Null unless it is a list that ends in `[]`. */
export function listItems(list: Term): Term[] | null {
  const { items, tail } = splitList(list);
  return tail === NIL ? items : null;
}

/** Whether the test holds of some subterm, heads included. `bound` is the least level that a lambda around it binds. */
export function someSubterm(whole: Term, test: (term: Term, bound: number) => boolean, bound = Infinity): boolean {
  const term = deref(whole);
  if (test(term, bound)) return true;
  if (term.kind === Kind.Lambda) return someSubterm(bodyOf(term), test, Math.min(bound, term.level));
  if (term.kind !== Kind.App && term.kind !== Kind.Flex) return false;
  return test(term.head, bound) || term.args.some((arg) => someSubterm(arg, test, bound));
}

/** `f` for `x\ f x`, and otherwise the term itself. It must be dereferenced. */
export function etaContract(term: Term): Term {
  if (term.kind !== Kind.Lambda) return term;
  const body = etaContract(deref(bodyOf(term)));
  if (body.kind !== Kind.App && body.kind !== Kind.Flex) return term;
  const name = mkName(term.level);
  if (etaContract(deref(body.args[body.args.length - 1])) !== name) return term;
  const shorter = applyTo(body.head, body.args.slice(0, -1));
  return shorter.scope > term.level && occursName(term.level, shorter) ? term : shorter;
}

export function occursName(level: number, term: Term): boolean {
  return someSubterm(
    term,
    (part, bound) =>
      bound > level &&
      (part.kind === Kind.Name ? part.level === level : part.kind === Kind.Variable && part.scope > level),
  );
}

/**
 * Rebuilds a term that lives at `depth`, without assigned variables, and with its lambdas renumbered from `target`.
 * `replace` sees each dereferenced subterm first, with the function that copies in that place.
 */
export function rebuild(
  whole: Term,
  target: number,
  replace: (term: Term, copy: (part: Term) => Term) => Term | undefined,
  bindings: Binding | null = null,
): Term {
  const term = deref(whole);
  const copy = (part: Term) => rebuild(part, target, replace, bindings);
  const replacement = (term.kind === Kind.Name && boundTo(bindings, term.level)) || replace(term, copy);
  if (replacement) return replacement;
  if (term.kind === Kind.Lambda)
    return mkLambda(
      target,
      rebuild(bodyOf(term), target + 1, replace, { level: term.level, term: mkName(target), rest: bindings }),
    );
  return term.kind === Kind.App || term.kind === Kind.Flex ? applyTo(copy(term.head), term.args.map(copy)) : term;
}
