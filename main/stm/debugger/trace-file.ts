/**
 * Saved traces, as JSON. Version 1 has the steps alone. Version 2 adds Ltac2 and searches, how many steps were dropped
 * before the first, and which failure `why` explains.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import type { DebugStep } from '../../checker/base/debugging';
import { History, plainText } from './history';

const VERSION = 2;
const LANGUAGES: readonly unknown[] = ['ltac', 'ltac2', 'elpi'];
const KINDS: readonly unknown[] = ['call', 'branch', 'failure', 'backtrack', 'search', 'note'];

interface SavedStep extends Pick<DebugStep, 'language' | 'kind' | 'name'> {
  readonly text: string;
  /** As `file:line`. */
  readonly where: string | null;
  readonly depth: number;
  readonly isCulprit?: boolean;
}

const places = new WeakMap<DebugStep, string | null>();

/** For a step that was loaded. */
export const savedPlaceOf = (step: DebugStep): string | null => places.get(step) ?? null;

/** It never writes over a file. */
export function saveTrace(file: string, history: History, placeOf: (step: DebugStep) => string | null): void {
  const steps = history.all.map((recorded): SavedStep => {
    const { step, depth } = recorded;
    const { language, kind, name } = step;
    const saved = { language, kind, name, text: plainText(step.text), where: placeOf(step), depth };
    return recorded === history.culprit ? { ...saved, isCulprit: true } : saved;
  });
  writeFileSync(file, JSON.stringify({ version: VERSION, dropped: history.dropped, steps }), { flag: 'wx' });
}

const isNatural = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

function isSavedStep(value: unknown): value is SavedStep {
  const { language, kind, name, text, where, depth } = Object(value) as Record<string, unknown>;
  const areTexts = [name, text, where === null ? '' : where].every((field) => typeof field === 'string');
  return LANGUAGES.includes(language) && KINDS.includes(kind) && areTexts && isNatural(depth);
}

function parsed(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text)) as Record<string, unknown>;
  } catch {
    throw new Error('That is not a saved trace: it is not JSON.');
  }
}

export function loadTrace(file: string): History {
  const { version, dropped = 0, steps } = parsed(readFileSync(file, 'utf-8'));
  if (isNatural(version) && version > VERSION) throw new Error('That trace was saved by a later version of Bantam.');
  if (!isNatural(version) || !isNatural(dropped) || !Array.isArray(steps) || !steps.every(isSavedStep))
    throw new Error('That is not a saved trace.');
  const history = new History(dropped);
  const callers = new Map<number, DebugStep>();
  let culpritStep: DebugStep | undefined;
  for (const { language, kind, name, text, where, depth, isCulprit } of steps) {
    const step = { language, kind, name, text, place: null, parent: callers.get(depth - 1) ?? null };
    if (kind === 'call') callers.set(depth, step);
    if (isCulprit) culpritStep = step;
    places.set(step, where);
    history.add(step, depth);
  }
  if (version > 1) history.blame(culpritStep);
  return history;
}
