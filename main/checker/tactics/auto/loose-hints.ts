/** `Loose Hint Behavior`: what a search does with the global hints of modules that were required but not imported. */
import { words } from '../../base/doc';
import { userError } from '../../base/errors';
import { cons, type List } from '../../base/list';
import { Table } from '../../base/table';
import type { EvarMap } from '../../elaborate/evar-map';
import type { Env } from '../../kernel/env';
import { defineStringOption } from '../../state/options';
import type { Session } from '../../state/session';
import { defineWarning } from '../../state/warnings';
import { showHint, type Hint } from './hints';

const behaviour = defineStringOption('Loose Hint Behavior', 'Lax', {
  onSet(_, value) {
    if (value !== 'Lax' && value !== 'Warn' && value !== 'Strict')
      userError('Only the following values are accepted: Lax, Warn, Strict.');
  },
});

const warnNotImported = defineWarning('non-imported-hint', 'automation');

interface Arrival {
  readonly hints: readonly Hint[];
  /** The module that was loaded, or null if the hints were imported. */
  readonly from: string | null;
}

/** Latest first. It is only a log, so that it costs nothing unless the option is set. */
const arrivals = new Table<List<Arrival>>('arrivals of hints', null);

export const noteArrival = (session: Session, hints: readonly Hint[], from: string | null): void =>
  session.update(arrivals, (older) => cons({ hints, from }, older));

const origins = new WeakMap<object, ReadonlyMap<Hint, string | null>>();

/** The module of a hint that has not been imported. */
function looseOrigin(env: Env, hint: Hint): string | null {
  const log = arrivals.get(env);
  if (!log) return null;
  if (!origins.has(log)) {
    const latest = new Map<Hint, string | null>();
    for (let rest: List<Arrival> = log; rest; rest = rest.tail)
      for (const one of rest.head.hints) if (!latest.has(one)) latest.set(one, rest.head.from);
    origins.set(log, latest);
  }
  return origins.get(log)!.get(hint) ?? null;
}

export const withoutForbidden = (env: Env, hints: Hint[]): Hint[] =>
  behaviour.get(env) === 'Strict' ? hints.filter((hint) => !looseOrigin(env, hint)) : hints;

export const warnsOfLooseHints = (env: Env): boolean => behaviour.get(env) === 'Warn';

/** For the hints that a successful search has used. */
export function reportLooseHints(env: Env, sigma: EvarMap, used: readonly Hint[]): void {
  if (!warnsOfLooseHints(env)) return;
  for (const hint of new Set(used)) {
    const origin = looseOrigin(env, hint);
    if (origin)
      warnNotImported(env, [words('Hint used but not imported: '), showHint(env, sigma, hint), ` from ${origin}`]);
  }
}
