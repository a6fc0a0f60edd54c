/** Recognises inductive types by their shape, so that tactics treat a user's equalities and conjunctions like the library's. */
import { allPairs } from '../base/arrays';
import type { EvarMap } from '../elaborate/evar-map';
import { libTerm } from '../elaborate/fresh';
import { viewApp } from '../elaborate/terms';
import { checkApplication } from '../elaborate/typing';
import { decomposeProd } from '../kernel/context';
import type { InductiveBody } from '../kernel/declarations';
import type { Env } from '../kernel/env';
import { argsOf, mkApp, mkRel, type Term } from '../kernel/term';
import { sameTerm } from '../kernel/traversal';
import type { Goal } from '../proof/goal';
import { isLibRef } from '../state/registered';

function bodyOf(env: Env, sigma: EvarMap, type: Term): InductiveBody | null {
  const { head } = viewApp(sigma, type);
  return head.kind === 'Ind' ? env.inductive(head.ref) : null;
}

/** No constructor. None of these functions reduces. */
export const isEmptyType = (env: Env, sigma: EvarMap, type: Term): boolean =>
  bodyOf(env, sigma, type)?.constructors.length === 0;

/** One constructor, without arguments: `True`, `unit`, and equalities. */
export function isUnitOrEquality(env: Env, sigma: EvarMap, type: Term): boolean {
  const constructors = bodyOf(env, sigma, type)?.constructors;
  return constructors?.length === 1 && constructors[0].argCount === 0;
}

/** One constructor and no index. */
export function isTuple(env: Env, sigma: EvarMap, type: Term): boolean {
  const body = bodyOf(env, sigma, type);
  return body?.constructors.length === 1 && body.indexCount === 0;
}

export interface Equation {
  /** The prefix under which the library registers this equality's lemmas, if it does. */
  readonly registered: string | null;
  readonly left: Term;
  readonly right: Term;
  /** The same statement about two other terms; `flip` swaps the types of a heterogeneous equality. */
  relate(left: Term, right: Term, flip: boolean): Term;
}

const REGISTERED_EQUALITIES = ['core.eq', 'core.identity', 'core.JMeq'];

/** An equality `R x y`, `R A x y` or `R A x B y` whose one constructor states reflexivity. */
export function asEquation(env: Env, sigma: EvarMap, type: Term): Equation | null {
  const { head, args } = viewApp(sigma, type);
  if (head.kind !== 'Ind' || args.length < 2 || args.length > 4) return null;
  const { constructors } = env.inductive(head.ref);
  if (constructors.length !== 1) return null;
  const { context, body } = decomposeProd(constructors[0].type);
  const reflexive = args.length === 2 ? [1, 1] : args.length === 3 ? [2, 1, 1] : [2, 1, 2, 1];
  if (context.length !== reflexive[0] || !allPairs(argsOf(body), reflexive, (arg, i) => sameTerm(arg, mkRel(i))))
    return null;
  const registered = REGISTERED_EQUALITIES.find((key) => isLibRef(env, `${key}.type`, head.ref)) ?? null;
  const right = args[args.length - 1];
  if (args.length < 4)
    return {
      registered,
      left: args[args.length - 2],
      right,
      relate: (a, b) => mkApp(head, [...args.slice(0, -2), a, b]),
    };
  const relate = (a: Term, b: Term, flip: boolean) => mkApp(head, [args[flip ? 2 : 0], a, args[flip ? 0 : 2], b]);
  return { registered, left: args[1], right, relate };
}

/** A registered global at a type, with the universe constraints that this takes, applied to further arguments. */
function atType({ env, sigma }: Goal, key: string, type: Term, args: readonly Term[]): Term {
  return mkApp(checkApplication(env, sigma, libTerm(env, sigma, key), [type]).term, args);
}

export const equationOf = (goal: Goal, type: Term, left: Term, right: Term): Term =>
  atType(goal, 'core.eq.type', type, [left, right]);
export const reflexivityOf = (goal: Goal, type: Term, term: Term): Term => atType(goal, 'core.eq.refl', type, [term]);
