/** The notations and abbreviations in force, indexed for reading and for printing. */
import { anomaly } from '../../base/errors';
import { cons, listToArray, type List } from '../../base/list';
import type { GlobalRef, KernelName } from '../../base/names';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import type { Session } from '../../state/session';
import type { NotationKey } from '../expr';
import type { Glob } from '../glob';
import { availability, pushOnScopeStack, searchScopes, type Availability } from './scopes';
import {
  CONSTR,
  type Abbreviation,
  type EntryName,
  type LocalScopes,
  type Notation,
  type NotationSyntax,
} from './types';

export const syntaxes = new Table<PMap<NotationKey, NotationSyntax>>('notation syntaxes', PMap.empty());
export const abbreviations = new Table<PMap<KernelName, Abbreviation>>('abbreviations', PMap.empty());
/** Newest first. A scope has at most one that parses. */
const meanings = new Table<PMap<NotationKey, readonly Notation[]>>('notations', PMap.empty());

export type PrintingRule = Notation | Abbreviation;
const NO_HEAD = '';
const printingRules = new Table<PMap<GlobalRef | typeof NO_HEAD, List<PrintingRule>>>('printing rules', PMap.empty());
/** In the order in which the printer prefers them. */
const coercions = new Table<readonly Notation[]>('entry coercions', []);

export function abbreviationNamed(holder: HasTables, name: KernelName): Abbreviation {
  return abbreviations.get(holder).get(name) ?? anomaly(`unknown abbreviation ${name.text}`);
}

const notationsWithKey = (holder: HasTables, key: NotationKey): readonly Notation[] =>
  meanings.get(holder).get(key) ?? [];
export const allNotations = (holder: HasTables): Notation[] => meanings.get(holder).values().flat();

export function notationInScope(holder: HasTables, key: NotationKey, scope: string | null): Notation | undefined {
  return notationsWithKey(holder, key).find((notation) => notation.scope === scope && notation.parses);
}

export function findNotation(holder: HasTables, key: NotationKey, local: LocalScopes): Notation | undefined {
  const candidates = notationsWithKey(holder, key);
  if (candidates.length === 0) return undefined;
  return searchScopes(holder, local, key, (scope) => candidates.find((n) => n.scope === scope && n.parses));
}

export function notationAvailability(holder: HasTables, notation: Notation, local: LocalScopes): Availability | null {
  const { key } = notation.syntax;
  const candidates = notationsWithKey(holder, key);
  return availability(holder, local, key, notation.scope, (scope) =>
    candidates.some((n) => n.scope === scope && n.parses),
  );
}

/** The global at the head of a term or of a notation's body. */
export function headReference(glob: Glob): GlobalRef | null {
  if (glob.kind === 'Iteration') return headReference(glob.step);
  const head = glob.kind === 'App' ? glob.head : glob;
  return head.kind === 'Ref' ? head.ref : null;
}

export function addPrintingRule(session: Session, rule: PrintingRule): void {
  const head = headReference(rule.body)?.canon ?? NO_HEAD;
  const rules = printingRules.get(session).get(head) ?? null;
  if (rules?.head !== rule) session.setEntry(printingRules, head, cons(rule, rules));
}

/** The rules whose body has this head, or for `null` no global at its head, newest first. */
export function printingRulesFor(holder: HasTables, head: GlobalRef | null): PrintingRule[] {
  const rules = new Set(listToArray(printingRules.get(holder).get(head?.canon ?? NO_HEAD) ?? null));
  return [...rules].filter(
    (rule) => rule.kind === 'abbreviation' || notationsWithKey(holder, rule.syntax.key).includes(rule),
  );
}

/** A coercion goes before those that it makes needless: it stands in more places, and holds more. */
function withCoercion(all: readonly Notation[], added: Notation): Notation[] {
  const { slot } = added.variables[0];
  const others = all.filter((other) => other !== added);
  const index = others.findIndex(({ syntax, variables: [{ slot: held }] }) => {
    if (
      slot.kind !== 'term' ||
      held.kind !== 'term' ||
      slot.entry !== held.entry ||
      syntax.entry !== added.syntax.entry
    )
      return false;
    return added.syntax.level <= syntax.level && (slot.level ?? Infinity) >= (held.level ?? Infinity);
  });
  others.splice(index < 0 ? others.length : index, 0, added);
  return others;
}

export function activateNotation(session: Session, notation: Notation): void {
  const { key } = notation.syntax;
  const replaced = (other: Notation) =>
    other === notation || (other.scope === notation.scope && other.parses && notation.parses);
  const others = notationsWithKey(session, key).filter((other) => !replaced(other));
  session.setEntry(meanings, key, [notation, ...others]);
  if (notation.scope === null) pushOnScopeStack(session, { scope: null, lonely: key });
  if (!notation.prints) return;
  if (notation.body.kind === 'Var' && notation.variables.length === 1)
    session.update(coercions, (all) => withCoercion(all, notation));
  else addPrintingRule(session, notation);
}

/** A place in a grammar. `level` is null where any will do. */
export interface EntryLevel {
  readonly entry: EntryName;
  readonly level: number | null;
}

function fits(inner: EntryLevel, outer: EntryLevel): boolean {
  if (inner.entry !== outer.entry) return false;
  return inner.entry === CONSTR || outer.level === null || (inner.level ?? 0) <= outer.level;
}

/**
 * The notations such as `<{ e }>` or `( x )`, outermost first, through which a phrase of `inner` can stand where
 * `outer` is expected; null if there is no way.
 */
export function entryCoercionPath(holder: HasTables, outer: EntryLevel, inner: EntryLevel): Notation[] | null {
  const unused = new Set(coercions.get(holder));
  const queue = [{ place: outer, path: [] as Notation[] }];
  for (const { place, path } of queue) {
    if (fits(inner, place)) return path;
    for (const notation of unused) {
      const { slot } = notation.variables[0];
      if (slot.kind !== 'term' || !fits(notation.syntax, place)) continue;
      unused.delete(notation);
      queue.push({ place: slot, path: [...path, notation] });
    }
  }
  return null;
}

/** Whether a custom entry has a notation that reads a bare identifier, or a global, at this place. */
export function entryAccepts(holder: HasTables, place: EntryLevel, atom: 'ident' | 'global'): boolean {
  const accepts = ({ syntax, variables: [{ slot }] }: Notation) =>
    fits(syntax, place) && (slot.kind === atom || (slot.kind === 'name' && atom === 'ident'));
  return place.entry === CONSTR || coercions.get(holder).some(accepts);
}
