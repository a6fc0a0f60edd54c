/** What sections, modules and files have in common: opening one, and collecting its objects at its end. */
import { userError } from '../../base/errors';
import { listToArray } from '../../base/list';
import type { Ident } from '../../base/names';
import { Table, type HasTables, type Tables } from '../../base/table';
import { checkScopeCanEnd, objectKind, scopeTable, type Scope } from '../../state/objects';
import type { Session } from '../../state/session';
import { isProofOpen, openProofNames } from '../proof-state';
import type { Objects } from './contents';

interface OpenScope {
  readonly id: Ident;
  readonly outside: Tables;
  end(session: Session): void;
}

const innermost = new Table<OpenScope | null>('open scope', null);

export function refuseInProof(holder: HasTables): void {
  if (isProofOpen(holder)) userError('Command not supported (Open proofs remain).');
}

/** Call it once the kernel has entered the scope. `end` runs at the matching `End`. */
export function enterScope(session: Session, kind: Scope['kind'], id: Ident, end: OpenScope['end']): void {
  refuseInProof(session);
  const parent = scopeTable.get(session);
  session.set(innermost, { id, outside: session.tables, end });
  session.set(scopeTable, { kind, module: session.safe.modulePath, path: [...parent.path, id], objects: null, parent });
}

/** The objects of the innermost scope, oldest first. */
export const objectsInScope = (holder: HasTables): Objects => listToArray(scopeTable.get(holder).objects).reverse();

/** Those that belong to the module or file after its end. */
export function lastingObjects(objects: Objects): Objects {
  return objects.filter((object) => {
    const kind = objectKind(object);
    return !kind.escapes && !kind.isLocal?.(object.data);
  });
}

/** Puts the tables back as they were before the scope, and gives its objects. */
export function leaveScope(session: Session): Objects {
  const objects = objectsInScope(session);
  session.tables = session.tables.rolledBackTo(innermost.get(session)!.outside);
  return objects;
}

export function endScope(session: Session, id: Ident): void {
  refuseInProof(session);
  const scope = innermost.get(session) ?? userError('There is nothing to end.');
  if (scope.id !== id) userError(`Last block to end has name ${scope.id}.`);
  checkScopeCanEnd(session);
  scope.end(session);
}

export function checkFileCanEnd(session: Session): void {
  if (isProofOpen(session)) userError(`There are pending proofs: ${openProofNames(session).join(', ')}.`);
  const open: string[] = [];
  for (let scope = scopeTable.get(session); scope.parent; scope = scope.parent)
    open.push(`${scope.kind.replace('-', ' ')} ${scope.path[scope.path.length - 1]}`);
  if (open.length > 0) userError(`The ${open.join(' and ')} need${open.length > 1 ? '' : 's'} to be closed.`);
  checkScopeCanEnd(session);
}
