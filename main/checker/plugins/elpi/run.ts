/** Running Elpi from Coq: its errors as Coq's, its limits, and its trace. */

import { ElpiError, type Place } from '../../../elpi';
import { Hypotheses } from '../../../elpi/runtime/hypotheses';

import * as E from '../../../elpi/runtime/term';

import { join, newline, type Doc } from '../../base/doc';
import { CoqError, userError } from '../../base/errors';
import type { Loc } from '../../base/loc';

import { Table, type HasTables } from '../../base/table';
import { showGlobal } from '../../elaborate/show';
import { fileContext } from '../../library/require';
import { decodeSource, describePlace } from '../../library/source-text';
import { naming } from './data';
import type { World } from './world';
import { debuggingTracer } from './debugger';

export const lines = (text: string): Doc => join(text.split('\n'), newline);

/** The file name of code that is written in the document being checked. */
export const thisFile = (holder: HasTables): string => fileContext(holder).file.path;

export const preludeFolder = (holder: HasTables): string => `${fileContext(holder).store.host.bundledLibrary}/../elpi/`;

export function textOf(holder: HasTables, file: string): string | null {
  const bytes = fileContext(holder).store.host.readFile(file);
  return bytes && decodeSource(bytes).text;
}

/** A place in this file is underlined; one in another is said in words. */
export function placed(
  holder: HasTables,
  message: string,
  place: Place | undefined,
): { readonly doc: Doc; readonly loc?: Loc } {
  // A line of the prelude, such as the one where `if` calls its branch, would tell the user nothing.
  if (!place?.file || place.file.startsWith(preludeFolder(holder))) return { doc: lines(message) };
  if (place.file === thisFile(holder)) return { doc: lines(message), loc: { start: place.start, end: place.end } };
  const text = textOf(holder, place.file);
  const where = text === null ? '' : `, ${describePlace(text, place.start, place.end)}`;
  return { doc: [`In "${place.file}"${where}:`, newline, lines(message)] };
}

function coqError(holder: HasTables, { message, place }: ElpiError): CoqError {
  const { doc, loc } = placed(holder, message, place);
  return new CoqError(doc, loc);
}

export function withCoqErrors<T>(holder: HasTables, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof ElpiError ? coqError(holder, error) : error;
  }
}

export interface TraceSettings {
  readonly from: number;
  readonly to: number;
  /** Regular expressions for the predicates to show; all when empty. */
  readonly filters: readonly string[];
}

export const traceSettings = new Table<TraceSettings | null>('Elpi trace', null);
export const stepBound = new Table<number | null>('Elpi step bound', null);

/** Runs `action`, which uses the world's machine, with the settings in force and Coq's names for data. */
export function running<T>(world: World, action: () => T): T {
  const { session, sigma, machine } = world;
  const outer = { ...naming };
  Object.assign(naming, {
    global: (ref) => showGlobal(session, ref),
    sort: (sort) => sigma.universes.sortText(sort).replace(/^Type@\{(.*)\}$/, '$1'),
    level: (level) => sigma.universes.levelText(level),
  } satisfies typeof naming);
  machine.store.tracer = debuggingTracer(world, traceSettings.get(session));
  machine.stepLimit = stepBound.get(session) ?? Infinity;
  try {
    return withCoqErrors(session, action);
  } finally {
    Object.assign(naming, outer);
  }
}

export const noSolution = (kind: 'command' | 'tactic', name: string): never =>
  userError(
    `The elpi ${kind} ${name} failed without giving a specific error message. Please report this inconvenience to the authors of the program.`,
  );

/** Whether the goal has a solution, whose assignments then stay. */
export function prove({ machine }: World, goal: E.Term, attributes: E.Term): boolean {
  return machine.nested(goal, 0, Hypotheses.none.assume(attributes, 0), () => true);
}
