/** Resolves references and applications, inserting holes for implicit arguments. */
import { plural } from '../../base/doc';
import { userError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import { variableRef, type GlobalRef } from '../../base/names';
import type { Env } from '../../kernel/env';
import { qualidText, referenceNotFound, shortestGlobalName, termNames, type Qualid } from '../../state/nametab';
import { defineFlag } from '../../state/options';
import { argumentScopes, type ArgumentScopes } from '../argument-scopes';
import type { Argument, Expr, ExprOf, LevelExpr } from '../expr';
import { globApp, globHole, globRef, globVar, type Glob } from '../glob';
import {
  implicitName,
  implicitsOf,
  selectSignature,
  type ImplicitArgument,
  type ImplicitSignature,
} from '../implicits';
import { abbreviationNamed } from '../notation/tables';
import { recordOfField, type RecordField, type RecordInfo } from '../records';
import { findGlobal, isSectionVariable } from '../references';
import { PLAIN, type Context, type LocalInfo } from './context';
import { internLevels, internTerm } from './intern';
import { expandAbbreviation, internNotation } from './notations';

const parsingExplicit = defineFlag('Parsing Explicit', false);

/** A local variable, hypothesis or section variable. */
function findVariable(context: Context, { id, loc }: Qualid): Glob | null {
  const { env, whole } = context;
  if (context.usesNotationVariable(id) || context.binds(id) || whole.options.ltacVars?.has(id)) return globVar(id, loc);
  if (!env.named.get(id)) return null;
  return isSectionVariable(env, id) ? globRef(variableRef(id), loc) : globVar(id, loc);
}

/** What a name stands for, and the arguments that are left when an abbreviation has taken its own. */
function resolveHead(
  context: Context,
  name: Qualid,
  levels: readonly LevelExpr[] | null,
  args: readonly Argument[],
): [Glob, readonly Argument[]] {
  const { env } = context;
  let head = name.path.length === 0 ? findVariable(context, name) : null;
  if (!head) {
    const target = termNames.locate(env, name);
    if (!target)
      head = context.allowsUnbound && name.path.length === 0 ? globVar(name.id, name.loc) : referenceNotFound(name);
    else if (target.kind === 'KernelName') {
      const abbreviation = abbreviationNamed(env, target);
      const own = args.slice(0, abbreviation.variables.length);
      if (own.length < abbreviation.variables.length) userError('Abbreviation is not applied enough.', name.loc);
      head = expandAbbreviation(context, name, abbreviation, positional(own));
      args = args.slice(own.length);
    } else if (target.kind === 'Variable' && !env.named.get(target.id)) referenceNotFound(name);
    else head = globRef(target, name.loc);
  }
  return [levels ? withLevels(env, head, name, levels) : head, args];
}

function withLevels(env: Env, head: Glob, name: Qualid, levels: readonly LevelExpr[]): Glob {
  if (head.kind === 'App') return { ...head, head: withLevels(env, head.head, name, levels) };
  if (head.kind === 'Ref' && !head.levels) return { ...head, levels: internLevels(env, levels) };
  const [level] = internLevels(env, levels) ?? [];
  if (head.kind === 'Sort' && head.sort.kind === 'anonymous' && levels.length === 1)
    return {
      ...head,
      sort: level.kind === 'anonymous' ? level : { kind: 'max', members: [{ name: level, offset: 0 }] },
    };
  if (head.kind === 'Var') userError(`Variable ${head.id} cannot have a universe instance`, name.loc);
  return userError(
    `Notation ${qualidText(name)} cannot have a universe instance, its expanded head does not start with a reference`,
    name.loc,
  );
}

function positional(args: readonly Argument[]): Expr[] {
  return args.map(({ value, name }) => (name ? userError('Unexpected explicit argument.', name.loc) : value));
}

/** How the next arguments of a head are read, when it already has `given` of them. */
interface Expectation extends LocalInfo {
  readonly ref: GlobalRef | null;
  readonly given: number;
}

function expectationOf(context: Context, glob: Glob): Expectation {
  const [head, given] = glob.kind === 'App' ? [glob.head, glob.args.length] : [glob, 0];
  const ref = head.kind === 'Ref' ? head.ref : head.kind === 'Var' ? variableRef(head.id) : null;
  let info = PLAIN;
  if (head.kind === 'Ref')
    info = { implicits: implicitsOf(context.env, head.ref), scopes: argumentScopes(context.env, head.ref) };
  else if (head.kind === 'Var' && !context.whole.notationVariables?.has(head.id))
    info = context.locals.get(head.id) ?? PLAIN;
  if (glob.kind !== 'App') return { ref, given, implicits: info.implicits, scopes: info.scopes };
  return {
    ref,
    given,
    implicits: given === 0 ? [] : info.implicits.map((s) => s.slice(given)),
    scopes: info.scopes.slice(given),
  };
}

function internArguments(context: Context, scopes: ArgumentScopes, args: readonly Expr[]): Glob[] {
  return args.map((arg, i) => internTerm(context.expecting(scopes[i] ?? null), arg));
}

/** The arguments given as `(x := t)` or `(1 := t)`, by their index in the signature. */
function namedArguments(signature: ImplicitSignature, given: number, args: readonly Argument[]): Map<number, Argument> {
  const named = new Map<number, Argument>();
  const nameAt = (argument: ImplicitArgument | null, i: number) =>
    argument ? [implicitName(argument, given + i + 1)] : [];
  for (const arg of args) {
    if (!arg.name) continue;
    const { value, loc } = arg.name;
    const index = signature.findIndex(
      (a, i) => a && (nameAt(a, i)[0] === value || String(a.independentRank) === value),
    );
    if (index < 0 && /^\d/.test(value)) userError(`Wrong argument position ${value}.`, loc);
    if (index < 0) {
      const names = signature.flatMap(nameAt);
      userError(`Wrong argument name ${value}${names.length > 0 ? ` (possible names: ${names.join(' ')})` : ''}.`, loc);
    }
    if (named.has(index)) userError(`Argument name ${value} occurs more than once.`, loc);
    named.set(index, arg);
  }
  return named;
}

function applySignature(
  context: Context,
  head: Glob,
  expected: Expectation,
  signature: ImplicitSignature,
  args: readonly Argument[],
  loc?: Loc,
): Glob {
  const { ref, given, scopes } = expected;
  const named = args.some(({ name }) => name) ? namedArguments(signature, given, args) : null;
  const plain = named ? args.filter(({ name }) => !name) : args;
  const result: Glob[] = [];
  const add = ({ value }: Argument) => result.push(internTerm(context.expecting(scopes[result.length] ?? null), value));
  let next = 0;
  for (let i = 0; i < signature.length; i++) {
    const implicit = signature[i];
    const written = implicit ? named?.get(i) : plain[next];
    if (written) {
      add(written);
      if (implicit) named?.delete(i);
      else next++;
    } else if (implicit && ref && (implicit.maximal || next < plain.length || named?.size)) {
      const position = given + i + 1;
      result.push(
        globHole({ kind: 'implicit', ref, position, name: implicitName(implicit, position), force: true }, head.loc),
      );
    } else break;
  }
  for (const { name } of named?.values() ?? [])
    userError(`Not enough non implicit arguments to accept the argument bound to ${name?.value}.`, name?.loc);
  while (next < plain.length) add(plain[next++]);
  return globApp(head, result, loc);
}

function applyHead(context: Context, head: Glob, args: readonly Argument[], loc?: Loc): Glob {
  const expected = expectationOf(context, head);
  const explicit = expected.implicits.length === 0 || parsingExplicit.get(context.env);
  const signature = explicit ? [] : selectSignature(expected.implicits, args.filter(({ name }) => !name).length);
  return applySignature(context, head, expected, signature, args, loc);
}

/** `record.(field params) args`: the record is given even where it is an implicit argument. */
function internProjection(context: Context, expr: ExprOf<'Proj'>, extra: readonly Argument[], loc?: Loc): Glob {
  const [head, params] = resolveHead(context, expr.name, expr.levels, expr.args);
  const args = [...params, { value: expr.record, name: null }, ...extra];
  const expected = expectationOf(context, head);
  const record = expected.ref?.kind === 'Constant' ? recordOfField(context.env, expected.ref) : undefined;
  const position = record ? record.paramCount - expected.given : -1;
  if (position < 0)
    return expr.explicit ? applySignature(context, head, expected, [], args, loc) : applyHead(context, head, args, loc);
  const written = params.filter(({ name }) => !name).length;
  const wanted = (signature: ImplicitSignature) => position - signature.slice(0, position).filter(Boolean).length;
  const signatures = expr.explicit || expected.implicits.length === 0 ? [[]] : expected.implicits;
  const fitting = signatures
    .filter((signature) => wanted(signature) === written)
    .map((s) => s.map((a, i) => (i === position ? null : a)));
  if (fitting.length === 0) {
    const counts = [...new Set(signatures.map(wanted))];
    userError(
      `Projection ${qualidText(expr.name)} expected ${counts.join(' or ')} explicit ${plural(Math.max(...counts), 'parameter')}.`,
      expr.loc,
    );
  }
  return applySignature(
    context,
    head,
    expected,
    selectSignature(fitting, args.filter(({ name }) => !name).length),
    args,
    loc,
  );
}

/** Parentheses around an applied head stop the insertion of its implicit arguments. */
export function internApplication(context: Context, head: Expr, args: readonly Argument[], loc?: Loc): Glob {
  switch (head.kind) {
    case 'Ref':
      return applyHead(context, ...resolveHead(context, head.name, head.levels, args), loc);
    case 'Proj':
      return internProjection(context, head, args, loc);
    case 'Notation':
      return applyHead(context, internNotation(context, head), args, loc);
    default: {
      const fn = internTerm(context, head);
      return globApp(fn, internArguments(context, expectationOf(context, fn).scopes, positional(args)), loc);
    }
  }
}

export function internExplicit(context: Context, { name, levels, args, loc }: ExprOf<'ExplicitApp'>): Glob {
  const [head, rest] = resolveHead(
    context,
    name,
    levels,
    args.map((value) => ({ value, name: null })),
  );
  if (rest.length > 0 || head.kind === 'App')
    return globApp(head, internArguments(context, expectationOf(context, head).scopes, positional(rest)), loc);
  context.whole.hasBareExplicit = true;
  return { kind: 'App', head, args: [], loc };
}

/** The record that the fields belong to, and for each argument of its constructor the value given, if any. */
export function sortFields<T>(
  env: Env,
  fields: readonly { readonly name: Qualid; readonly value: T }[],
  inPattern: boolean,
  loc?: Loc,
) {
  const values = new Map<RecordField, T>();
  let record: RecordInfo | undefined;
  for (const { name, value } of fields) {
    const ref = findGlobal(env, name);
    const owner = ref?.kind === 'Constant' ? recordOfField(env, ref) : undefined;
    if (!ref || !owner) userError(`${qualidText(name)}: Not a projection.`, name.loc);
    record ??= owner;
    if (owner.inductive.canon !== record.inductive.canon) {
      const [a, b] = [record, owner].map(({ inductive }) => qualidText(shortestGlobalName(env, inductive)));
      userError(`This record contains fields of both ${a} and ${b}.`, loc);
    }
    const field = record.fields.find(({ constant }) => constant?.canon === ref.canon);
    if (!field || (field.isDefinition && !inPattern))
      userError(`No value allowed for the defined field ${qualidText(name)}.`, name.loc);
    if (values.has(field)) userError(`This record defines several times the field ${qualidText(name)}.`, loc);
    values.set(field, value);
  }
  if (!record) userError('No constructor inference.', loc);
  const withLets = [...values.keys()].some(({ isDefinition }) => isDefinition);
  return {
    record,
    arguments: record.fields
      .filter((f) => withLets || !f.isDefinition)
      .map((field) => ({ field, value: values.get(field) })),
  };
}

export function internRecord(context: Context, { fields, loc }: ExprOf<'Record'>): Glob {
  const { record, arguments: sorted } = sortFields(context.env, fields, false, loc);
  const constructor = record.inductive.construct(0);
  const scopes = argumentScopes(context.env, constructor);
  const params = Array.from({ length: record.paramCount }, () => globHole({ kind: 'placeholder' }, loc));
  const values = sorted.map(({ field, value }, i) => {
    if (value) return internTerm(context.expecting(scopes[record.paramCount + i] ?? null), value);
    return globHole(
      field.constant ? { kind: 'field', field: field.constant, record: record.inductive } : { kind: 'placeholder' },
      loc,
    );
  });
  return globApp(globRef(constructor, loc), [...params, ...values], loc);
}
