/** Canonical structures: the records that unification supplies when it meets `projection ?record = value`. */
import { variableRef, type Constant, type GlobalRef, type Variable } from '../base/names';
import { PMap } from '../base/pmap';
import { Table, type HasTables } from '../base/table';
import type { Env } from '../kernel/env';
import { instantiate } from '../kernel/substitution';
import { argsOf, headOf, isGlobalTerm, mkApp, type Term } from '../kernel/term';
import { recordOf, recordOfField } from '../syntax/records';
import type { EvarMap } from './evar-map';
import { freshGlobal, newEvar } from './fresh';
import { findInductive } from './inductive-types';
import { tryTypeOf, typeOf } from './retyping';
import { headEvar, view } from './terms';
import { contractEta } from './unify/aliases';
import { DIFFERENT, type Outcome, type Unification } from './unify/failure';
import { sameShape, unifyAll, unifyStacks } from './unify/spines';
import { joinArgs, spineOf, whnfLambdas, zip, type Spine } from './whnf';

/** The head of a field's value: a global, a product, a sort, or anything. */
export type ValueKey = GlobalRef | '->' | 'SProp' | 'Prop' | 'Set' | 'Type' | '_';

export interface CanonicalEntry {
  readonly projection: Constant;
  readonly key: ValueKey;
  readonly instance: Constant | Variable;
  /** Among the arguments of the record's constructor, parameters included. */
  readonly position: number;
}

export const canonicalTable = new Table<PMap<Constant, PMap<ValueKey, CanonicalEntry>>>(
  'canonical structures',
  PMap.empty(),
);

export const canonicalKey = (key: ValueKey): ValueKey => (typeof key === 'string' ? key : key.canon);

const isCanonicalProjection = (holder: HasTables, ref: GlobalRef): boolean =>
  ref.kind === 'Constant' && canonicalTable.get(holder).has(ref.canon);

/** The key of a value, and the parts that must unify with those of another value of that key. Null if it has none. */
export function keyOfValue(sigma: EvarMap, value: Term): { key: ValueKey; args: readonly Term[] } | null {
  const term = contractEta(sigma, value);
  const [head, args] = [headOf(term), argsOf(term)];
  if (isGlobalTerm(head)) return { key: head.ref.canon, args };
  switch (head.kind) {
    case 'Var':
      return { key: variableRef(head.id), args };
    case 'Proj':
      return { key: head.projection.constant.canon, args: [head.record, ...args] };
    case 'Prod':
      return { key: '->', args: [head] };
    case 'Sort':
      return { key: sigma.universes.normalizeSort(head.sort).kind, args };
    case 'Rel':
      return { key: '_', args };
    case 'Lambda': {
      const inner = keyOfValue(sigma, head.body);
      return inner && { key: inner.key, args: [head, ...args] };
    }
    default:
      return null;
  }
}

/** An instance, reduced to a function of its own parameters that ends in the record's constructor. */
export function openInstance(env: Env, sigma: EvarMap, instance: Term) {
  const { context, body } = whnfLambdas(env, sigma, instance);
  const head = headOf(body);
  const record = head.kind === 'Construct' ? recordOf(env, head.ref.inductive) : undefined;
  return { context, head, args: argsOf(body), record };
}

/** A problem `projection params record stack = value`, with the instance that is registered for it. */
export interface CanonicalSolution {
  readonly entry: CanonicalEntry;
  readonly params: readonly Term[];
  readonly record: Term;
  /** What is around the projection; its head means nothing. */
  readonly around: Spine;
  readonly value: Spine;
  /** The parts of the value as `keyOfValue` sees them, then the rest of its arguments. */
  readonly valueArgs: readonly Term[];
}

export function findCanonicalSolution(
  env: Env,
  sigma: EvarMap,
  projection: Spine,
  other: Spine,
): CanonicalSolution | null {
  const { head, args, frames } = projection;
  const constant = head.kind === 'Const' ? head.ref : head.kind === 'Proj' ? head.projection.constant : null;
  const entries = constant && canonicalTable.get(env).get(constant.canon);
  if (!entries) return null;
  const contracted = contractEta(sigma, other.head);
  const value = spineOf(headOf(contracted), joinArgs(argsOf(contracted), other.args), other.frames);
  const keyed = keyOfValue(sigma, mkApp(value.head, value.args));
  const specific = keyed && keyed.key !== '_' ? entries.get(keyed.key) : undefined;
  const entry = specific ?? entries.get('_');
  if (!entry) return null;
  const valueArgs = keyed && (specific || keyed.key === '_') ? keyed.args : [];
  if (head.kind === 'Proj') {
    const type = tryTypeOf(env, sigma, head.record);
    const params = type && findInductive(env, sigma, type)?.params;
    return params ? { entry, params, record: head.record, around: projection, value, valueArgs } : null;
  }
  const paramCount = recordOfField(env, entry.projection)?.paramCount ?? Infinity;
  if (args.length <= paramCount) return null;
  const around = spineOf(head, args.slice(paramCount + 1), frames);
  return { entry, params: args.slice(0, paramCount), record: args[paramCount], around, value, valueArgs };
}

/** The pairs to unify, in order, once the instance has been applied to new variables; null if the shapes differ. */
export function canonicalEquations(
  env: Env,
  sigma: EvarMap,
  solution: CanonicalSolution,
  newHole: (type: Term) => Term,
) {
  const { entry, params, record, around, value, valueArgs } = solution;
  const instance = freshGlobal(env, sigma, entry.instance);
  const { context, args } = openInstance(env, sigma, instance);
  const field = args[entry.position];
  const pattern = field && keyOfValue(sigma, field);
  if (!pattern || pattern.args.length > valueArgs.length) return null;
  const isDefault = entry.key === '_';
  const rest = isDefault
    ? spineOf(value.head)
    : spineOf(value.head, valueArgs.slice(pattern.args.length), value.frames);
  if (!sameShape(around, rest)) return null;

  // A field that is just a parameter of the instance stands for any value.
  const fieldHead = headOf(contractEta(sigma, field));
  const wildcard = isDefault && fieldHead.kind === 'Rel' ? context.length - fieldHead.index : -1;
  const holes: Term[] = [];
  let inclusion: [Term, Term] | null = null;
  for (const [i, decl] of context.entries()) {
    const type = instantiate(decl.type, holes);
    if (i === wildcard) inclusion = [typeOf(env, sigma, zip(value)), type];
    holes.push(i === wildcard ? zip(value) : newHole(type));
  }
  const fill = (term: Term) => instantiate(term, holes);
  const left = [...params, ...valueArgs.slice(0, pattern.args.length), record];
  const right = [...args.slice(0, params.length).map(fill), ...pattern.args.map(fill), mkApp(instance, holes)];
  const heads: [Term, Term] | null = isDefault ? null : [value.head, view(sigma, fill(fieldHead))];
  return { left, right, around, rest, inclusion, heads };
}

export function unifyCanonical(unifier: Unification, env: Env, solution: CanonicalSolution): Outcome {
  const { sigma } = unifier;
  const equations = canonicalEquations(env, sigma, solution, (type) => newEvar(env, sigma, type));
  if (!equations) return DIFFERENT;
  const { left, right, around, rest, inclusion, heads } = equations;
  return (
    unifyAll(unifier, env, left, right) ??
    unifyStacks(unifier, env, around, rest) ??
    (inclusion && unifier.unify(env, ...inclusion, 'leq')) ??
    (heads && unifier.unify(env, ...heads, 'eq'))
  );
}

/** Whether the type, in head normal form, is a canonical projection that waits for its record. */
export function isOpenProjection(env: Env, sigma: EvarMap, type: Term): boolean {
  const stuck = headEvar(sigma, type);
  const record = stuck && findInductive(env, sigma, sigma.typeOf(stuck));
  const fields = record ? recordOf(env, record.inductive)?.fields : undefined;
  return fields?.some(({ constant }) => constant && isCanonicalProjection(env, constant)) ?? false;
}
