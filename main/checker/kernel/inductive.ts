/** The types that derive from an inductive declaration: of the type itself, its constructors, projections and matches. */
import type { Constructor, GlobalRef, Inductive, Projection } from '../base/names';
import {
  assumption,
  composeProd,
  contextArgs,
  contextValues,
  decomposeProdLets,
  instantiateContext,
  instantiateContextLevels,
  type Context,
} from './context';
import type { BlockBody } from './declarations';
import type { Env } from './env';
import type { Holes } from './machine';
import { ALL_REDUCTIONS } from './machine';
import { whnf } from './reduction';
import { PROP, sortOfLevel, successorSort, type Instance, type Level, type Sort } from './sorts';
import { betaApply, instantiate, instantiateLevels, lift, liftAll } from './substitution';
import { argsOf, binderOf, headOf, mkApp, mkConstruct, mkInd, mkSort, type CaseInfo, type Term } from './term';
import { maxSort } from './universes';

/** An inductive type applied to its parameters. */
export interface InductiveFamily {
  readonly inductive: Inductive;
  readonly instance: Instance;
  readonly params: readonly Term[];
}

export interface InductiveType extends InductiveFamily {
  readonly indices: readonly Term[];
}

/** Reads a term whose head is already an inductive type. */
export function asInductiveType(env: Env, type: Term): InductiveType | null {
  const head = headOf(type);
  if (head.kind !== 'Ind') return null;
  const args = argsOf(type);
  const { paramCount } = env.block(head.ref.block);
  if (args.length < paramCount) return null;
  return {
    inductive: head.ref,
    instance: head.instance,
    params: args.slice(0, paramCount),
    indices: args.slice(paramCount),
  };
}

export const findInductiveType = (env: Env, type: Term, holes: Holes | null = null): InductiveType | null =>
  asInductiveType(env, whnf(env, type, ALL_REDUCTIONS, holes));

export const liftFamily = (amount: number, { inductive, instance, params }: InductiveFamily): InductiveFamily => ({
  inductive,
  instance,
  params: liftAll(amount, params),
});

export const typeOfInductive = (env: Env, inductive: Inductive, instance: Instance): Term =>
  instantiateLevels(env.inductive(inductive).type, instance);
export const typeOfConstructor = (env: Env, constructor: Constructor, instance: Instance): Term =>
  instantiateLevels(env.constructorBody(constructor).type, instance);

/** With an empty instance, the type of a polymorphic global keeps its bound levels. */
export function typeOfGlobal(env: Env, ref: GlobalRef, instance: Instance): Term {
  switch (ref.kind) {
    case 'Variable':
      return env.variable(ref.id).type;
    case 'Constant':
      return env.constantType(ref, instance);
    case 'Inductive':
      return typeOfInductive(env, ref, instance);
    case 'Constructor':
      return typeOfConstructor(env, ref, instance);
  }
}

export const isTemplate = (env: Env, inductive: Inductive): boolean => env.block(inductive.block).template !== null;

/**
 * The sort of a template polymorphic type. `sortOfParam` gives the sort in which the type of the argument at a
 * position ends, or null if there is no such argument.
 */
export function templateSort(env: Env, inductive: Inductive, sortOfParam: (position: number) => Sort | null): Sort {
  const { template, types } = env.block(inductive.block);
  const { sort } = types[inductive.index];
  if (!template || !sort.universe) return sort;
  const actual = new Map<Level, Sort>();
  template.levels.forEach((level, position) => {
    if (level) actual.set(level, maxSort(actual.get(level) ?? PROP, sortOfParam(position) ?? sortOfLevel(level)));
  });
  return sort.universe.reduce((result, { level, offset }) => {
    let member = actual.get(level) ?? sortOfLevel(level);
    for (let i = 0; i < offset; i++) member = successorSort(member);
    return maxSort(result, member);
  }, PROP);
}

/** The type of the inductive type itself, ending in its `templateSort`. */
export function typeOfTemplate(env: Env, inductive: Inductive, sortOfParam: (position: number) => Sort | null): Term {
  const { params, types } = env.block(inductive.block);
  return composeProd(
    params,
    composeProd(types[inductive.index].indices, mkSort(templateSort(env, inductive, sortOfParam))),
  );
}

/** A value for each declaration of the block's `params`, lets included. */
function paramValues(block: BlockBody, { instance, params }: InductiveFamily): readonly Term[] {
  return block.params.length === params.length
    ? params
    : contextValues(instantiateContextLevels(block.params, instance), params);
}

export const familyTerm = ({ inductive, instance, params }: InductiveFamily): Term =>
  mkApp(mkInd(inductive, instance), params);

/** The family's indices, with their lets. */
export function indexContext(env: Env, family: InductiveFamily): Context {
  const block = env.block(family.inductive.block);
  const { indices } = block.types[family.inductive.index];
  return indices.length === 0
    ? indices
    : instantiateContext(instantiateContextLevels(indices, family.instance), paramValues(block, family));
}

/** What the motive of a match binds: the indices, then the (anonymous) scrutinee. */
export function motiveContext(env: Env, family: InductiveFamily): Context {
  const indices = indexContext(env, family);
  const self = mkApp(lift(indices.length, familyTerm(family)), contextArgs(indices));
  return [...indices, assumption(binderOf('_', env.inductive(family.inductive).relevant), self)];
}

export interface ConstructorSignature {
  /** Its arguments and lets, which a branch binds. */
  readonly args: Context;
  /** Under `args`. */
  readonly indices: readonly Term[];
  /** The constructor applied to the parameters and arguments, under `args`. */
  readonly applied: Term;
}

export function constructorSignature(env: Env, family: InductiveFamily, index: number): ConstructorSignature {
  const { inductive, instance, params } = family;
  const block = env.block(inductive.block);
  const body = block.types[inductive.index].constructors[index];
  const values = paramValues(block, family);
  const args = instantiateContext(instantiateContextLevels(body.args, instance), values);
  return {
    args,
    indices: body.indices.map((term) => instantiate(instantiateLevels(term, instance), values, args.length)),
    applied: mkApp(mkConstruct(inductive.construct(index), instance), [
      ...liftAll(args.length, params),
      ...contextArgs(args),
    ]),
  };
}

/** Applies a motive or a branch, contracting the lambdas and the lets among them. */
export function applyPattern(fn: Term, args: readonly Term[]): Term {
  const values: Term[] = [];
  let used = 0;
  for (; used < args.length; fn = fn.body) {
    if (fn.kind === 'Lambda') values.push(args[used++]);
    else if (fn.kind === 'LetIn') values.push(instantiate(fn.value, values));
    else break;
  }
  return betaApply(instantiate(fn, values), args.slice(used));
}

/** The type of a branch's body, under the signature's `args`. */
export const branchConclusion = ({ args, indices, applied }: ConstructorSignature, motive: Term): Term =>
  applyPattern(lift(args.length, motive), [...indices, applied]);

export function branchType(env: Env, family: InductiveFamily, index: number, motive: Term): Term {
  const signature = constructorSignature(env, family, index);
  return composeProd(signature.args, branchConclusion(signature, motive));
}

export const caseType = (motive: Term, indices: readonly Term[], scrutinee: Term): Term =>
  applyPattern(motive, [...indices, scrutinee]);

export const caseInfo = (
  env: Env,
  inductive: Inductive,
  style: CaseInfo['style'] = 'regular',
  relevant = true,
): CaseInfo => ({
  inductive,
  paramCount: env.block(inductive.block).paramCount,
  relevant,
  style,
});

/** The primitive projections of a record, or null if it has none. */
export function projectionsOf(env: Env, inductive: Inductive): Projection[] | null {
  const { paramCount, types } = env.block(inductive.block);
  return types[inductive.index].projections?.map(({ label }, i) => inductive.projection(paramCount, i, label)) ?? null;
}

/** The type of `record.(projection)`, where the record's type is `family`. */
export function typeOfProjection(env: Env, projection: Projection, family: InductiveFamily, record: Term): Term {
  const values = paramValues(env.block(projection.inductive.block), family);
  return instantiate(instantiateLevels(env.projection(projection).type, family.instance), [...values, record]);
}

/** For each argument of a constructor (lets apart), the type of its own block that the argument ends in, or -1. */
export function recursiveArguments(env: Env, constructor: Constructor): readonly number[] {
  const { recursion, types } = env.block(constructor.inductive.block);
  return recursion[constructor.inductive.index].constructors[constructor.index].map((node) =>
    node < types.length ? node : -1,
  );
}

/** Whether a constructor of the block takes an argument that mentions the block, be it nested. */
export const isRecursiveBlock = (block: BlockBody): boolean =>
  block.recursion.some(({ constructors }) => constructors.some((args) => args.some((node) => node >= 0)));

/** The type of a constructor after its parameters, syntactically. */
export function constructorTypeAfterParams(env: Env, family: InductiveFamily, index: number): Term {
  const block = env.block(family.inductive.block);
  const type = typeOfConstructor(env, family.inductive.construct(index), family.instance);
  return instantiate(decomposeProdLets(type, block.params.length).body, paramValues(block, family));
}
