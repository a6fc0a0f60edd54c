/** Prints globals and their arguments: implicit arguments, records and projections. */
import { brk, cut, hov, hv, join, space, type Doc } from '../base/doc';
import type { GlobalRef } from '../base/names';
import { shortestGlobalName } from '../state/nametab';
import { findOption } from '../state/options';
import { argumentScopes } from '../syntax/argument-scopes';
import type { Glob, GlobRef } from '../syntax/glob';
import { implicitName, implicitsOf, type ImplicitArgument, type ImplicitSignature } from '../syntax/implicits';
import { recordOf, recordOfField } from '../syntax/records';
import { inScope, subterm, type Position, type Printer } from './context';

import { printingFlags, printsAsConstructor, printsAsRecord } from './options';
import {
  applied,
  atLevel,
  atom,
  explicitApplication,
  instanceDoc,
  LEVEL,
  reference,
  variable,
  type Phrase,
} from './phrase';
import { ANONYMOUS } from '../base/names';

/** The arguments of an application, from the one at `offset` on. */
export interface Arguments {
  readonly args: readonly Glob[];
  readonly offset: number;
  scopes: readonly (string | null)[];
  readonly implicits: ImplicitSignature;
}

export function argumentsOf({ env }: Printer, head: Glob, args: readonly Glob[]): Arguments {
  if (head.kind !== 'Ref') return { args, offset: 0, scopes: [], implicits: [] };
  return { args, offset: 0, scopes: argumentScopes(env, head.ref), implicits: implicitsOf(env, head.ref)[0] ?? [] };
}

const argumentPhrase = (printer: Printer, position: Position, { args, scopes }: Arguments, i: number): Phrase =>
  printer.phrase(inScope(position, scopes[i] ?? null, true), args[i]);

export const allArguments = (printer: Printer, position: Position, given: Arguments): Doc[] =>
  given.args
    .slice(given.offset)
    .map((_, i) => atLevel(LEVEL.argument, argumentPhrase(printer, position, given, given.offset + i)));

function isInferable({ occurrences }: ImplicitArgument, typed: boolean, argCount: number): boolean {
  return !occurrences || (occurrences.rigid !== null && (typed || argCount >= occurrences.rigid));
}

/** The arguments that have to be written, some by name; null if the application can only be written with `@`. */
export function visibleArguments(printer: Printer, position: Position, given: Arguments): Doc[] | null {
  const { args, offset, implicits } = given;
  if (implicits[args.length]?.maximal) return null;
  const defensive = printingFlags.defensive.get(printer.env);
  const docs: Doc[] = [];
  for (let i = args.length - 1; i >= offset; i--) {
    const implicit = implicits[i];
    if (!implicit) docs.push(atLevel(LEVEL.argument, argumentPhrase(printer, position, given, i)));
    else if (position.inPattern) {
      if (args[i].kind !== 'Hole') return null;
    } else if (
      printer.raw ||
      (docs.length === 0 && !implicit.maximal) ||
      (defensive && args[i].kind !== 'Hole' && !isInferable(implicit, position.typed, args.length))
    )
      docs.push([
        `(${(implicit.name === ANONYMOUS && implicit.independentRank) || implicitName(implicit, i + 1)}:=`,
        argumentPhrase(printer, position, given, i).doc,
        ')',
      ]);
  }
  return docs.reverse();
}

export function globalName({ env }: Printer, position: Position, ref: GlobalRef): Doc {
  const isHidden = (id: string) => !position.inPattern && (position.bound.has(id) || env.named.has(id));
  return ref.kind === 'Variable' ? variable(ref.id) : reference(shortestGlobalName(env, ref, isHidden));
}

function recordPhrase(printer: Printer, position: Position, ref: GlobalRef, given: Arguments): Phrase | null {
  const { env } = printer;
  const record = ref.kind === 'Constructor' && !printer.raw ? recordOf(env, ref.inductive) : undefined;
  if (!record || printsAsConstructor(env, record.inductive)) return null;
  if (!printingFlags.records.get(env) && !printsAsRecord(env, record.inductive)) return null;
  const { params } = env.block(record.inductive.block);
  const showsLets = position.inPattern && given.args.length === params.length + record.fields.length;
  const first = showsLets ? params.length : record.paramCount;
  const fields = record.fields.filter((field) => showsLets || !field.isDefinition);
  if (given.args.length !== first + fields.length || given.args.length === 0) return null;
  const docs: Doc[] = [];
  for (const [i, { constant }] of fields.entries()) {
    if (position.inPattern && given.args[first + i].kind === 'Hole') continue;
    if (!constant) return null;
    const value = argumentPhrase(printer, position, given, first + i);
    docs.push(hov(2, reference(shortestGlobalName(env, constant)), ' :=', space, value.doc));
  }
  if (docs.length === 0) return position.inPattern ? atom('{| |}') : null;
  return atom(hv(0, '{|', brk(1, 2), join(docs, [';', brk(1, 2)]), space, '|}'));
}

/** `record.(field args) more`. */
function projectionPhrase(
  printer: Printer,
  position: Position,
  name: Doc,
  given: Arguments,
  recordAt: number,
  explicit: boolean,
): Phrase | null {
  const before = { ...given, args: given.args.slice(0, recordAt), implicits: given.implicits.slice(0, recordAt) };
  const after = { ...given, offset: recordAt + 1 };
  const [params, rest] = [before, after].map((part) =>
    (explicit ? allArguments : visibleArguments)(printer, position, part),
  );
  if (!params || !rest) return null;
  const record = printer.phrase(subterm(position, true), given.args[recordAt]);
  const doc = hov(
    0,
    atLevel(LEVEL.suffix, record),
    cut,
    '.(',
    applied(atom(explicit ? ['@', name] : name), params).doc,
    ')',
  );
  return applied({ doc, level: LEVEL.suffix }, rest);
}

export function appliedReference(printer: Printer, position: Position, head: GlobRef, args: readonly Glob[]): Phrase {
  const { env } = printer;
  const { ref } = head;
  const given = argumentsOf(printer, head, args);
  // The arguments of a constructor in a pattern are printed in the scopes of the whole.
  if (position.inPattern && ref.kind === 'Constructor') given.scopes = args.map(() => position.scopes.temporary);
  const record = recordPhrase(printer, position, ref, given);
  if (record) return record;
  const name = [globalName(printer, position, ref), instanceDoc(head.levels, printer.levelName)];
  if (position.inPattern && ref.kind === 'Constructor' && findOption('Asymmetric Patterns')?.get(env)) {
    // The parameters are left out only where the pattern would read the same with the flag off.
    const { paramCount } = env.block(ref.inductive.block);
    const isAlike =
      given.implicits.length >= paramCount && given.implicits.every((implicit, i) => !!implicit === i < paramCount);
    return isAlike
      ? applied(atom(name), allArguments(printer, position, { ...given, offset: paramCount }))
      : explicitApplication(name, allArguments(printer, position, given));
  }
  const explicit =
    args.length > 0 &&
    !position.inPattern &&
    (printer.raw || printingFlags.implicit.get(env)) &&
    given.implicits.some(Boolean);
  const recordAt =
    ref.kind === 'Constant' && !printer.raw && printingFlags.projections.get(env)
      ? recordOfField(env, ref)?.paramCount
      : undefined;
  if (recordAt !== undefined && recordAt < args.length) {
    const projection =
      projectionPhrase(printer, position, name, given, recordAt, explicit) ??
      projectionPhrase(printer, position, name, given, recordAt, true);
    if (projection) return projection;
  }
  const visible = explicit ? null : visibleArguments(printer, position, given);
  return visible ? applied(atom(name), visible) : explicitApplication(name, allArguments(printer, position, given));
}
