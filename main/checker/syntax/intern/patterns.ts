/** Resolves the patterns of a `match`: constructors, notations, implicit arguments and alternatives. */
import { plural } from '../../base/doc';
import { userError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import { ANONYMOUS, type Constructor, type GlobalRef, type Ident, type Inductive, type Name } from '../../base/names';
import type { Env } from '../../kernel/env';
import { qualidText, shortestGlobalName, termNames, type Qualid } from '../../state/nametab';
import { defineFlag } from '../../state/options';
import { argumentScopes } from '../argument-scopes';
import type { Literal, PatternExpr } from '../expr';
import { REST, type Glob, type GlobPattern } from '../glob';
import { patternVariables } from '../glob-ops';
import { implicitsOf, selectSignature } from '../implicits';
import { interpretLiteral } from '../notation/literals';
import { delimitedScope } from '../notation/scopes';
import { abbreviationNamed, headReference } from '../notation/tables';
import type { Interpretation } from '../notation/types';
import { sortFields } from './application';
import type { Context } from './context';
import { negated, resolveNotation, warnIfDeprecated } from './notations';

const asymmetricPatterns = defineFlag('Asymmetric Patterns', false);

/** A pattern without notations. */
type Shape = { readonly loc?: Loc } & (
  | { readonly kind: 'variable'; readonly name: Name }
  /**
   * `explicit` are the first arguments, parameters and implicit ones included, or null if nothing was said of them;
   * `written` follow, without the implicit ones.
   */
  | {
      readonly kind: 'applied';
      readonly ref: GlobalRef;
      readonly explicit: readonly Shape[] | null;
      readonly written: readonly Shape[];
    }
  | { readonly kind: 'alias'; readonly shape: Shape; readonly name: Name }
  | { readonly kind: 'or'; readonly alternatives: readonly Shape[] }
);

const WILDCARD: Shape = { kind: 'variable', name: ANONYMOUS };
const invalidNotation = (loc?: Loc): never => userError('Invalid notation for pattern.', loc);

function paramCountOf(env: Env, ref: GlobalRef): number {
  return ref.kind === 'Constructor'
    ? env.block(ref.inductive.block).paramCount
    : ref.kind === 'Inductive'
      ? env.block(ref.block).paramCount
      : 0;
}

/** A place among the arguments of a pattern. */
interface Slot {
  /** Its position among the parameters and arguments; null for a local definition. */
  readonly argument: number | null;
  readonly isParameter: boolean;
  readonly source: 'explicit' | 'written' | 'omitted';
}

const isWritten = ({ source }: Slot): boolean => source === 'written';

/** Where `count` written patterns go. They name all the local definitions after the `explicit` arguments, or none. */
function slotsOf(
  env: Env,
  ref: Constructor | Inductive,
  explicit: readonly Shape[] | null,
  count: number,
): { slots: Slot[]; fits: boolean } {
  const { params } = env.block(ref.kind === 'Constructor' ? ref.inductive.block : ref.block);
  const context = ref.kind === 'Constructor' ? env.constructorBody(ref).args : env.inductive(ref).indices;
  const asymmetric = ref.kind === 'Constructor' && asymmetricPatterns.get(env);
  const signature = asymmetric || explicit?.length === 0 ? [] : selectSignature(implicitsOf(env, ref), count);
  let position = 0;
  const withLets = [...params, ...context].map(({ value }, i): Slot => {
    const [isParameter, isGiven] = [i < params.length, position < (explicit?.length ?? 0)];
    const argument = value ? null : position++;
    if (isGiven) return { argument, isParameter, source: value ? 'omitted' : 'explicit' };
    const isOmitted = (asymmetric && !explicit && isParameter) || (argument !== null && signature[argument]);
    return { argument, isParameter, source: isOmitted ? 'omitted' : 'written' };
  });
  const plain = withLets.filter(({ argument }) => argument !== null);
  const slots = [plain, withLets].find((each) => each.filter(isWritten).length === count);
  return { slots: slots ?? plain, fits: slots !== undefined && (explicit?.length ?? 0) <= position };
}

/** Applies a head to the patterns written after it, each in the scope of its argument. */
function applyShape(context: Context, head: Shape, args: readonly PatternExpr[], loc?: Loc): Shape {
  if (args.length === 0) return head;
  if (head.kind !== 'applied') return invalidNotation(loc);
  const { env } = context;
  const { ref } = head;
  const { slots } =
    ref.kind === 'Constructor' || ref.kind === 'Inductive'
      ? slotsOf(env, ref, head.explicit, head.written.length + args.length)
      : { slots: [] };
  const declared = argumentScopes(env, ref);
  const scopes = slots
    .filter(isWritten)
    .slice(head.written.length)
    .map(({ argument }) => (argument === null ? null : declared[argument]));
  const written = args.map((arg, i) => shapeOf(context.expecting(scopes[i] ?? null), arg));
  return { ...head, written: [...head.written, ...written], loc };
}

function shapeOfBody(
  context: Context,
  { variables, body }: Interpretation,
  args: readonly (PatternExpr | PatternExpr[])[],
  loc?: Loc,
): Shape {
  const visit = (glob: Glob, members: ReadonlyMap<Ident, PatternExpr>, rest: Shape | null): Shape => {
    switch (glob.kind) {
      case 'Hole':
        return WILDCARD;
      case 'Ref':
        return { kind: 'applied', ref: glob.ref, explicit: glob === body ? null : [], written: [], loc };
      case 'Var': {
        if (glob.id === REST && rest) return rest;
        const index = variables.findIndex(({ id }) => id === glob.id);
        const arg = members.get(glob.id) ?? args[index];
        return !arg || Array.isArray(arg)
          ? invalidNotation(loc)
          : shapeOf(context.entering(variables[index].scopes), arg);
      }
      case 'App': {
        if (glob.head.kind !== 'Ref') return invalidNotation(loc);
        const params = paramCountOf(context.env, glob.head.ref);
        const explicit = glob.args.map((arg, i) =>
          i < params && arg.kind !== 'Var' ? WILDCARD : visit(arg, members, rest),
        );
        return { kind: 'applied', ref: glob.head.ref, explicit, written: [], loc };
      }
      case 'Iteration': {
        const list = args[variables.findIndex(({ id }) => id === glob.list)];
        if (!Array.isArray(list)) return invalidNotation(loc);
        const innermostFirst = glob.reversed ? list : [...list].reverse();
        return innermostFirst.reduce(
          (inner, member) => visit(glob.step, new Map(members).set(glob.list, member), inner),
          visit(glob.end, members, rest),
        );
      }
      default:
        return invalidNotation(loc);
    }
  };
  return visit(body, new Map(), null);
}

/** Null when the name is neither that of a `head` nor an abbreviation for one. */
function shapeOfName(
  context: Context,
  name: Qualid,
  args: readonly PatternExpr[],
  explicit: boolean,
  head: GlobalRef['kind'],
  loc?: Loc,
): Shape | null {
  const target = termNames.locate(context.env, name);
  let shape: Shape;
  if (target?.kind === 'KernelName') {
    const abbreviation = abbreviationNamed(context.env, target);
    const count = abbreviation.variables.length;
    if (headReference(abbreviation.body)?.kind !== head || (count > 0 && args.length === 0)) return null;
    if (args.length < count) userError('Abbreviation is not applied enough.', loc);
    warnIfDeprecated(context.env, abbreviation, qualidText(name), loc);
    shape = shapeOfBody(context, abbreviation, args.slice(0, count), loc);
    args = args.slice(count);
    // With asymmetric patterns, an abbreviation of `@c` takes no parameters either.
    if (shape.kind === 'applied' && shape.explicit?.length === 0 && asymmetricPatterns.get(context.env))
      shape = { ...shape, explicit: null };
  } else if (target?.kind === head) shape = { kind: 'applied', ref: target, explicit: null, written: [], loc };
  else return null;
  if (explicit && shape.kind === 'applied') shape = { ...shape, explicit: shape.explicit ?? [] };
  return applyShape(context, shape, args, loc);
}

function shapeOfLiteral(context: Context, literal: Literal, loc?: Loc): Shape {
  const meaning = interpretLiteral(context.env, literal, context, true, loc);
  return shapeOfBody(
    context,
    'variables' in meaning ? meaning : { variables: [], body: meaning, prints: false, deprecation: null },
    [],
    loc,
  );
}

function shapeOf(context: Context, pattern: PatternExpr, head: GlobalRef['kind'] = 'Constructor'): Shape {
  const { env } = context;
  const { loc } = pattern;
  const unknown = (name: Qualid) =>
    head === 'Constructor' ? userError(`Unknown constructor: ${qualidText(name)}.`, loc) : notAnInductive(loc);
  switch (pattern.kind) {
    case 'Wildcard':
      return { kind: 'variable', name: ANONYMOUS, loc };
    case 'Atom': {
      const { name } = pattern;
      const shape =
        name.path.length === 0 && context.usesNotationVariable(name.id)
          ? null
          : shapeOfName(context, name, [], false, head, loc);
      return shape ?? (name.path.length === 0 ? { kind: 'variable', name: name.id, loc } : unknown(name));
    }
    case 'App':
      return shapeOfName(context, pattern.name, pattern.args, pattern.explicit, head, loc) ?? unknown(pattern.name);
    case 'Alias':
      return { kind: 'alias', shape: shapeOf(context, pattern.pattern), name: pattern.name.value, loc };
    case 'Or':
      return {
        kind: 'or',
        alternatives: pattern.alternatives.map((alternative) => shapeOf(context, alternative)),
        loc,
      };
    case 'Literal':
      return shapeOfLiteral(context, pattern.literal, loc);
    case 'Delimited':
      return shapeOf(
        context.entering({ temporary: null, stack: [delimitedScope(env, pattern.delimiter, loc)] }),
        pattern.pattern,
        head,
      );
    case 'Cast':
      return userError('Casts are not supported in this pattern.', loc);
    case 'Record': {
      if (pattern.fields.length === 0) return WILDCARD;
      const { record, arguments: sorted } = sortFields(env, pattern.fields, true, loc);
      const params = Array.from({ length: record.paramCount }, (): PatternExpr => ({ kind: 'Wildcard' }));
      const args = [...params, ...sorted.map(({ value }): PatternExpr => value ?? { kind: 'Wildcard' })];
      return applyShape(
        context,
        { kind: 'applied', ref: record.inductive.construct(0), explicit: [], written: [], loc },
        args,
        loc,
      );
    }
    case 'Notation': {
      const [first] = pattern.args;
      const only = Array.isArray(first) ? undefined : first;
      const literal = pattern.key === '- _' && only?.kind === 'Literal' ? negated(only.literal) : null;
      if (literal) return shapeOfLiteral(context, literal, loc);
      if (pattern.key === '( _ )' && only) return shapeOf(context, only);
      const braced = (arg: PatternExpr | PatternExpr[]) =>
        !Array.isArray(arg) && arg.kind === 'Notation' && arg.key === '{ _ }' ? arg.args[0] : null;
      const [notation, args] = resolveNotation(context, pattern.key, pattern.args, braced, loc);
      return applyShape(context, shapeOfBody(context, notation, args, loc), pattern.extra, loc);
    }
  }
}

const notAnInductive = (loc?: Loc): never =>
  userError('The "in" clause must be an inductive type applied to patterns.', loc);

function wrongArity(env: Env, ref: Constructor | Inductive, expected: number, given: number, loc?: Loc): never {
  const show = (global: GlobalRef) => qualidText(shortestGlobalName(env, global));
  const count = (n: number) => (n === 0 ? 'no arguments' : `${n} ${plural(n, 'argument')}`);
  const subject =
    ref.kind === 'Constructor'
      ? `constructor ${show(ref)} (in type ${show(ref.inductive)})`
      : `inductive type ${show(ref)}`;
  return userError(
    `The ${subject} is expected to be applied to ${count(expected)} while it is actually applied to ${count(given)}.`,
    loc,
  );
}

/** The arguments after the parameters, with wildcards for the implicit ones. */
function completeArguments(
  env: Env,
  ref: Constructor | Inductive,
  { explicit, written, loc }: Shape & { kind: 'applied' },
): Shape[] {
  const { slots, fits } = slotsOf(env, ref, explicit, written.length);
  if (!fits) wrongArity(env, ref, slots.filter(isWritten).length, written.length, loc);
  const sources = { explicit: [...(explicit ?? [])], written: [...written], omitted: [] as Shape[] };
  const all = slots.map(({ source }) => sources[source].shift() ?? WILDCARD);
  const skipped = slots.filter(({ isParameter }) => isParameter).length;
  for (const param of all.slice(0, skipped))
    if (param.kind !== 'variable' || param.name !== ANONYMOUS)
      userError("The parameters do not bind in patterns; they must be replaced by '_'.", param.loc ?? loc);
  return all.slice(skipped);
}

function product<T>(choices: readonly (readonly T[])[]): T[][] {
  return choices.reduce<T[][]>(
    (rows, options) => rows.flatMap((row) => options.map((option) => [...row, option])),
    [[]],
  );
}

/** A second name for what a pattern's variable already names. */
type Renaming = readonly [Ident, Ident];

function expand(env: Env, shape: Shape, alias: Name, renamings: Renaming[]): GlobPattern[] {
  const merged = (name: Name) => {
    if (alias === ANONYMOUS) return name;
    if (name !== ANONYMOUS && !renamings.some(([other]) => other === name)) renamings.push([name, alias]);
    return alias;
  };
  switch (shape.kind) {
    case 'variable':
      return [{ kind: 'PatVar', name: merged(shape.name), loc: shape.loc }];
    case 'alias':
      return expand(env, shape.shape, merged(shape.name), renamings);
    case 'or': {
      const alternatives = shape.alternatives.flatMap((alternative) => expand(env, alternative, alias, renamings));
      checkSameVariables(alternatives.map(patternVariables), shape.loc);
      return alternatives;
    }
    case 'applied': {
      const { ref, loc } = shape;
      if (ref.kind !== 'Constructor') return invalidNotation(loc);
      const choices = completeArguments(env, ref, shape).map((arg) => expand(env, arg, ANONYMOUS, renamings));
      return product(choices).map((args) => ({ kind: 'PatConstruct', ref, args, alias, loc }));
    }
  }
}

function checkSameVariables([first, ...others]: readonly Ident[][], loc?: Loc): void {
  for (const ids of others) {
    const missing = first.find((id) => !ids.includes(id)) ?? ids.find((id) => !first.includes(id));
    if (missing)
      userError(
        `The components of this disjunctive pattern must bind the same variables (${missing} is not bound in all patterns).`,
        loc,
      );
  }
}

/** The alternatives of a clause, with nested disjunctions multiplied out. */
export function internPatternRows(context: Context, alternatives: readonly (readonly PatternExpr[])[], loc?: Loc) {
  const renamings: Renaming[] = [];
  const rows = alternatives.flatMap((row) =>
    product(row.map((p) => expand(context.env, shapeOf(context, p), ANONYMOUS, renamings))),
  );
  const variables = rows.map((row) => row.flatMap(patternVariables));
  for (const ids of variables) {
    const repeated = ids.find((id, i) => ids.indexOf(id) < i);
    if (repeated) userError(`The variable ${repeated} is bound several times in pattern.`, alternatives[0][0].loc);
  }
  checkSameVariables(variables, loc);
  return { ids: variables[0], rows, renamings };
}

export function internPattern(context: Context, pattern: PatternExpr): { ids: Ident[]; alternatives: GlobPattern[] } {
  const { ids, rows } = internPatternRows(context, [[pattern]], pattern.loc);
  return { ids, alternatives: rows.map(([only]) => only) };
}

/** The inductive type after `in`, and the patterns of its indices. */
export function internInClause(context: Context, pattern: PatternExpr): { inductive: Inductive; args: GlobPattern[] } {
  const shape = shapeOf(context, pattern, 'Inductive');
  if (shape.kind !== 'applied' || shape.ref.kind !== 'Inductive') return notAnInductive(pattern.loc);
  const choices = completeArguments(context.env, shape.ref, shape).map((arg) =>
    expand(context.env, arg, ANONYMOUS, []),
  );
  if (choices.some(({ length }) => length > 1))
    userError('Disjunctive patterns are not allowed in an "in" clause.', pattern.loc);
  return { inductive: shape.ref, args: choices.map(([only]) => only) };
}
