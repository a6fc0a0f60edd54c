/** Turns the entry of a block of inductive types into a checked declaration: types, sorts, eliminations, projections. */
import { userError } from '../base/errors';
import { ANONYMOUS, type Block, type Inductive } from '../base/names';
import { assumption, assumptionCount, composeProd, mapContext, type Context } from './context';
import type { BlockBody, ConstructorBody, InductiveBody, ProjectionBody, TemplateUniverses } from './declarations';
import { sectionVariablesOf } from './dependencies';
import type { BlockEntry, InductiveEntry } from './entries';
import type { Env } from './env';
import { InductiveError, typingError } from './errors';
import { mapBlockTerms } from './fields';
import { checkPositivity } from './positivity';
import { reduceToArity, reduceToProductsAndLets } from './reduction';
import { levelOfUniverse, mapSortLevels, PROP, SET, SET_LEVEL, sortOfUniverse, type Level, type Sort } from './sorts';
import { instantiate, liftAbove } from './substitution';
import { argsOf, binderOf, mkInd, mkProj, mkRel, mkSort, type Term } from './term';
import { levelsOf } from './traversal';
import { checkContext, inferTypeSort } from './typing';
import { abstractionOf, declareUniverses } from './universe-checks';
import { maxSort } from './universes';
import { inferVariance, varianceAtMost } from './variance';

interface Arity {
  readonly term: Term;
  readonly indices: Context;
  readonly sort: Sort;
}

function checkArity(env: Env, original: Term): Arity {
  const term = inferTypeSort(env, original).type;
  const arity = reduceToArity(env, term);
  if (!arity) throw new InductiveError(env, { kind: 'not-an-arity', type: term });
  return { term, indices: arity.context, sort: arity.sort };
}

function sortsOfContext(env: Env, context: Context): Sort[] {
  return context.flatMap((decl) => {
    const sorts = decl.value ? [] : [inferTypeSort(env, decl.type).sort];
    env = env.push(decl);
    return sorts;
  });
}

/**
 * The levels that may vary with the arguments. Each must be new, without a lower bound, and occur only as the sort of
 * parameters and in the conclusion: then the definition is well typed for any smaller sort, even `Prop`.
 */
function templateUniverses(
  outer: Env,
  entry: BlockEntry,
  [arity]: readonly Arity[],
  isNew: (level: Level) => boolean,
): TemplateUniverses | null {
  const { universes, params, types } = entry;
  if (!entry.template || universes.kind !== 'monomorphic' || types.length > 1 || arity.sort.kind !== 'Type')
    return null;
  const excluded = new Set(
    universes.constraints.flatMap(({ left, relation, right }) => (relation === '=' ? [left, right] : [right])),
  );
  const exclude = (context: Context) => levelsOf(composeProd(context, mkSort(PROP)), excluded);
  exclude(arity.indices);
  for (const { type } of types[0].constructors) levelsOf(type, excluded);
  const candidates = params.flatMap((decl, i) => {
    const own = decl.value ? null : reduceToArity(outer.pushContext(params.slice(0, i)), decl.type);
    const level = own?.sort.universe ? levelOfUniverse(own.sort.universe) : null;
    exclude(level ? own!.context : [decl]);
    return decl.value ? [] : [level];
  });
  const concluded = levelsOf(mkSort(arity.sort));
  const levels = candidates.map((level) =>
    level && isNew(level) && concluded.has(level) && !excluded.has(level) ? level : null,
  );
  return levels.some((level) => level) ? { levels, constraints: universes.constraints } : null;
}

/** A template type may become as small as its arguments, so what else it holds must be in its sort explicitly. */
function withFixedPart(env: Env, sort: Sort, template: TemplateUniverses, held: readonly Sort[]): Sort {
  const members = held.flatMap(({ universe }) => universe ?? []);
  const fixed = (sort.universe ?? []).filter(({ level, offset }) => offset > 0 || !template.levels.includes(level));
  const missing = members.filter((member) =>
    template.levels.includes(member.level)
      ? !sort.universe!.some(({ level, offset }) => level === member.level && offset >= member.offset)
      : !env.universes.checkLeqUniverse(
          [member],
          fixed.map((bound) => (template.levels.includes(bound.level) ? { ...bound, level: SET_LEVEL } : bound)),
        ),
  );
  return missing.reduce<Sort>((result, member) => maxSort(result, sortOfUniverse([member])), sort);
}

/** What a type holds: the sorts of its constructors' arguments, and one that stands for the choice of a constructor. */
function heldSorts(env: Env, constructors: readonly Context[], needsNoChoice: boolean): Sort[] {
  const choice = constructors.length > 1 ? [SET] : constructors.length === 1 && !needsNoChoice ? [PROP] : [];
  return [...choice, ...constructors.flatMap((args) => sortsOfContext(env, args))].filter(
    ({ kind }) => kind !== 'SProp',
  );
}

/** Whether the type is too small for what it holds, which only an impredicative sort allows, at the price of eliminations. */
function isSquashed(env: Env, sort: Sort, held: readonly Sort[]): boolean {
  const sorts = env.flags.checkUniverses ? held.filter((inner) => !env.universes.checkLeq(inner, sort)) : [];
  const impredicative = !sort.universe || (sort.kind === 'Set' && env.flags.impredicativeSet);
  if (sorts.length > 0 && !impredicative) throw new InductiveError(env, { kind: 'missing-constraints', sorts, sort });
  return sorts.length > 0;
}

/** Eta must hold of it: it is a tuple of named fields, which are not all irrelevant unless it is so itself. */
function canBePrimitive(env: Env, arity: Arity, constructors: readonly Context[]): boolean {
  if (constructors.length !== 1 || arity.indices.length > 0) return false;
  const fields = constructors[0].filter((decl) => !decl.value);
  const held = heldSorts(env, constructors, true);
  return (
    fields.length > 0 &&
    fields.every(({ binder }) => binder.name !== ANONYMOUS) &&
    (arity.sort.kind === 'SProp' || held.length > 0) &&
    !isSquashed(env, arity.sort, held)
  );
}

function projectionsOf(inductive: Inductive, paramCount: number, args: Context): ProjectionBody[] {
  const projections: ProjectionBody[] = [];
  const values: Term[] = [];
  for (const { binder, type, value } of args) {
    const underRecord = (term: Term) => instantiate(liftAbove(1, values.length, term), values);
    if (value) values.push(underRecord(value));
    else {
      const index = projections.push({ label: binder.name, relevant: binder.relevant, type: underRecord(type) }) - 1;
      values.push(mkProj(inductive.projection(paramCount, index, binder.name), false, mkRel(1)));
    }
  }
  return projections;
}

function checkNames(types: readonly InductiveEntry[]): void {
  if (types.length === 0) userError('A block of inductive types cannot be empty.');
  const seen = new Set<string>();
  for (const { name } of types.flatMap((type) => [type, ...type.constructors])) {
    if (seen.has(name)) userError(`The name ${name} is used more than once.`);
    seen.add(name);
  }
}

function withVariance(env: Env, name: Block, block: BlockBody, entry: BlockEntry): BlockBody {
  const { variance: declared, universes } = entry;
  if (!declared || universes.kind !== 'polymorphic') return block;
  const variance = inferVariance(env, name, block).map((actual, i) => {
    const expected = declared[i] ?? actual;
    if (!varianceAtMost(actual, expected))
      typingError(env, { kind: 'bad-variance', level: universes.levels[i], expected, actual });
    return expected;
  });
  return { ...block, variance };
}

/** The entry's monomorphic universes must already be in `outer`; `isNew` tells those that it brought. */
export function checkBlock(outer: Env, name: Block, original: BlockEntry, isNew: (level: Level) => boolean): BlockBody {
  checkNames(original.types);
  const base = original.universes.kind === 'polymorphic' ? declareUniverses(outer, original.universes, false) : outer;
  const params = checkContext(base, original.params);
  const paramCount = assumptionCount(params);
  const arities = original.types.map(({ arity }) => checkArity(base.pushContext(params), arity));
  const selves = arities.map(({ term }, i) => assumption(binderOf(original.types[i].name), composeProd(params, term)));
  const env = base.pushContext(selves).pushContext(params);
  const types = original.types.map(({ name, constructors }, i) => ({
    name,
    arity: arities[i].term,
    constructors: constructors.map(({ name, type }) => ({ name, type: inferTypeSort(env, type).type })),
  }));
  const entry = { ...original, params, types };
  const { recursion, uniformParamCount } = checkPositivity(env, entry, name);
  const telescopes = types.map(({ constructors }) =>
    constructors.map(({ type }) => reduceToProductsAndLets(env, type)),
  );
  const argContexts = telescopes.map((constructors) => constructors.map(({ context }) => context));
  const isPrimitive =
    entry.record === 'primitive' && arities.every((arity, i) => canBePrimitive(env, arity, argContexts[i]));
  const template = templateUniverses(base, entry, arities, isNew);

  const instance = entry.universes.kind === 'polymorphic' ? entry.universes.levels : [];
  const references = types.map((_, i) => mkInd(name.inductive(i), instance));
  const close = (term: Term, depth: number) => instantiate(term, references, params.length + depth);
  const abstraction = abstractionOf(entry.universes);

  const bodies = types.map(({ name: typeName, constructors: entries }, i): InductiveBody => {
    const arity = arities[i];
    const isUnit = argContexts[i].length === 1 && argContexts[i][0].length === 0;
    const hasUniqueProofs = env.flags.allowUip && arity.sort.kind === 'SProp' && isUnit;
    const held = heldSorts(env, argContexts[i], isPrimitive || hasUniqueProofs);
    if (env.flags.indicesMatter)
      held.push(...sortsOfContext(env, arity.indices).filter(({ kind }) => kind !== 'SProp'));
    const sort = template ? withFixedPart(env, arity.sort, template, held) : arity.sort;
    const squashed = isSquashed(env, arity.sort, held);
    const constructors = entries.map(({ name, type }, k): ConstructorBody => {
      const { context, body } = telescopes[i][k];
      return {
        name,
        type: composeProd(params, close(type, 0)),
        args: mapContext(context, close),
        argCount: assumptionCount(context),
        indices: argsOf(body)
          .slice(paramCount)
          .map((index) => close(index, context.length)),
      };
    });
    return {
      name: typeName,
      type: composeProd(params, sort === arity.sort ? arity.term : composeProd(arity.indices, mkSort(sort))),
      indices: arity.indices,
      indexCount: assumptionCount(arity.indices),
      sort: mapSortLevels(sort, abstraction.level),
      relevant: sort.kind !== 'SProp',
      eliminatesTo: squashed ? sort.kind : 'Type',
      hasUniqueProofs,
      constructors,
      projections: isPrimitive ? projectionsOf(name.inductive(i), paramCount, constructors[0].args) : null,
    };
  });

  const mentioned = [
    ...selves.map(({ type }) => type),
    ...types.flatMap(({ constructors }) => constructors.map(({ type }) => type)),
  ];
  const block: BlockBody = {
    finiteness: entry.finiteness,
    record: isPrimitive ? 'primitive' : entry.record === 'none' ? 'none' : 'plain',
    params,
    paramCount,
    uniformParamCount,
    types: bodies,
    recursion,
    universes: abstraction.universes,
    variance: null,
    template,
    isPrivate: entry.isPrivate ?? false,
    sectionVariables: sectionVariablesOf(base, mentioned),
    flags: env.flags,
  };
  return withVariance(base, name, mapBlockTerms(block, abstraction.term), entry);
}
