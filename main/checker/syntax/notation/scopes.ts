/** Notation scopes: which exist, which are open, their delimiting keys, and the types that they are bound to. */
import { userError } from '../../base/errors';
import { cons, listToArray, type List } from '../../base/list';
import type { Loc } from '../../base/loc';
import type { GlobalRef } from '../../base/names';
import { variableRef } from '../../base/names';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import { betaApply, subst1 } from '../../kernel/substitution';
import { mkApp, type Term } from '../../kernel/term';
import type { Session } from '../../state/session';
import type { NotationKey } from '../expr';
import type { LocalScopes } from './types';

/** Each scope's current delimiting key. */
const scopes = new Table<PMap<string, string | null>>('scopes', PMap.empty());
const delimiters = new Table<PMap<string, string>>('scope delimiters', PMap.empty());

export const scopeExists = (holder: HasTables, scope: string): boolean => scopes.get(holder).has(scope);
export const allScopes = (holder: HasTables): string[] => scopes.get(holder).keys().sort();
export const delimiterOf = (holder: HasTables, scope: string): string | null => scopes.get(holder).get(scope) ?? null;
export const findDelimitedScope = (holder: HasTables, key: string) => delimiters.get(holder).get(key);

export function checkScope(holder: HasTables, scope: string, loc?: Loc): string {
  return scopeExists(holder, scope) ? scope : userError(`Scope ${scope} is not declared.`, loc);
}

export function delimitedScope(holder: HasTables, key: string, loc?: Loc): string {
  return findDelimitedScope(holder, key) ?? userError(`Unknown scope delimiting key ${key}.`, loc);
}

export function ensureScope(session: Session, scope: string): void {
  if (!scopeExists(session, scope)) session.update(scopes, (all) => all.set(scope, null));
}

export function setDelimiter(session: Session, scope: string, key: string | null): void {
  const old = delimiterOf(session, scope);
  session.update(scopes, (all) => all.set(scope, key));
  session.update(delimiters, (all) => (key !== null ? all.set(key, scope) : old !== null ? all.delete(old) : all));
}

/** An open scope, or a notation that was declared in no scope. */
export type StackItem =
  { readonly scope: string; readonly lonely?: never } | { readonly scope: null; readonly lonely: NotationKey };

const stack = new Table<List<StackItem>>('open scopes', null);

/** Innermost first. */
export const scopeStack = (holder: HasTables): StackItem[] => listToArray(stack.get(holder));

export function pushOnScopeStack(session: Session, item: StackItem): void {
  session.update(stack, (items) => cons(item, items));
}

export function closeScope(session: Session, scope: string): void {
  const kept = scopeStack(session).filter((item) => item.scope !== scope);
  session.set(
    stack,
    kept.reduceRight<List<StackItem>>((rest, item) => cons(item, rest), null),
  );
}

/** The first answer from the scopes in force, innermost first. `null` is asked where `key` is a lonely notation. */
export function searchScopes<T>(
  holder: HasTables,
  local: LocalScopes,
  key: NotationKey,
  ask: (scope: string | null) => T | undefined,
): T | undefined {
  let found = local.temporary === null ? undefined : ask(local.temporary);
  for (let i = 0; found === undefined && i < local.stack.length; i++) found = ask(local.stack[i]);
  for (let rest = stack.get(holder); found === undefined && rest; rest = rest.tail)
    if (rest.head.scope !== null || rest.head.lonely === key) found = ask(rest.head.scope);
  return found;
}

/** How a notation can be written where `local` holds: as it is, or followed by `%delimiter`. */
export interface Availability {
  readonly delimiter: string | null;
}

/** `claims` tells whether a scope gives the key a meaning, which hides those of the scopes further out. */
export function availability(
  holder: HasTables,
  local: LocalScopes,
  key: NotationKey,
  scope: string | null,
  claims: (scope: string | null) => boolean,
): Availability | null {
  if (searchScopes(holder, local, key, (other) => (other === scope ? true : claims(other) ? false : undefined)))
    return { delimiter: null };
  const delimiter = scope === null ? null : delimiterOf(holder, scope);
  return delimiter === null ? null : { delimiter };
}

/** What `Bind Scope` attaches a scope to. */
export type ScopeClass = GlobalRef | 'Sortclass' | 'Funclass';

export const canonicalClass = (target: ScopeClass): ScopeClass => (typeof target === 'string' ? target : target.canon);

const bindings = new Table<PMap<ScopeClass, string>>('bound scopes', PMap.empty());

export function bindScope(session: Session, target: ScopeClass, scope: string): void {
  session.update(bindings, (all) => all.set(canonicalClass(target), scope));
}

export function scopeOfClass(holder: HasTables, target: ScopeClass | null): string | null {
  return target === null ? null : (bindings.get(holder).get(canonicalClass(target)) ?? null);
}

export function classesBoundTo(holder: HasTables, scope: string): ScopeClass[] {
  return bindings
    .get(holder)
    .entries()
    .flatMap(([target, bound]) => (bound === scope ? [target] : []));
}

/** Reduces the head by beta and zeta, but unfolds nothing. */
export function simplifyHead(type: Term): Term {
  if (type.kind === 'Cast') return simplifyHead(type.body);
  if (type.kind === 'LetIn') return simplifyHead(subst1(type.value, type.body));
  if (type.kind !== 'App') return type;
  const head = simplifyHead(type.head);
  if (head.kind === 'Lambda') return simplifyHead(betaApply(head, type.args));
  return head === type.head ? type : mkApp(head, type.args);
}

export function scopeClassOf(type: Term): ScopeClass | null {
  const simplified = simplifyHead(type);
  const head = simplified.kind === 'App' ? simplified.head : simplified;
  switch (head.kind) {
    case 'Sort':
      return 'Sortclass';
    case 'Prod':
      return 'Funclass';
    case 'Const':
    case 'Ind':
      return head.ref;
    case 'Proj':
      return head.projection.constant;
    case 'Var':
      return variableRef(head.id);
    default:
      return null;
  }
}

/** The scope in which a term of this type is read and printed. */
export const scopeOfType = (holder: HasTables, type: Term): string | null => scopeOfClass(holder, scopeClassOf(type));
export const typeScope = (holder: HasTables): string | null => scopeOfClass(holder, 'Sortclass');
