/** The commands that declare, open, delimit and bind scopes. */
import { userError } from '../../base/errors';
import { info } from '../../base/messages';
import { mkRef } from '../../kernel/term';
import { defineObject, inSection } from '../../state/objects';
import type { Session } from '../../state/session';
import type { SmartQualid } from '../expr';
import { ident, smartQualid } from '../grammar/basic';
import { defineCommand } from '../grammar/commands';
import { many1 } from '../grammar/parser';
import { resolveGlobal } from '../references';
import { warnIfUndeclared } from './declare';
import {
  bindScope,
  checkScope,
  closeScope,
  delimiterOf,
  ensureScope,
  findDelimitedScope,
  pushOnScopeStack,
  scopeClassOf,
  scopeExists,
  setDelimiter,
  type ScopeClass,
} from './scopes';
import { moduleLocality } from '../../state/command';

interface ScopeDeclaration {
  readonly scope: string;
  /** Null removes the delimiter. */
  readonly delimiter?: string | null;
  readonly classes?: readonly ScopeClass[];
  readonly local: boolean;
}

const scopeObject = defineObject<ScopeDeclaration>({
  name: 'scope',
  category: 'notations',
  load: (session, { scope }) => ensureScope(session, scope),
  open(session, { scope, delimiter, classes }) {
    if (delimiter !== undefined) setDelimiter(session, scope, delimiter);
    for (const target of classes ?? []) bindScope(session, target, scope);
  },
  isLocal: (data) => data.local,
  substitute(data, substitution) {
    const classes = data.classes?.flatMap((target) =>
      typeof target === 'string' ? target : (scopeClassOf(substitution.term(mkRef(target))) ?? []),
    );
    return classes ? { ...data, classes } : data;
  },
});

const openingObject = defineObject<{ readonly scope: string; readonly opens: boolean; readonly local: boolean }>({
  name: 'open-scope',
  category: 'notations',
  open: (session, { scope, opens }) => (opens ? pushOnScopeStack(session, { scope }) : closeScope(session, scope)),
  isLocal: (data) => data.local,
  discharge: (data) => (data.local ? null : data),
});

defineCommand(
  ['Declare', 'Scope', ident],
  (scope) => (session, attributes) => session.add(scopeObject, { scope, local: moduleLocality(session, attributes) }),
);

for (const verb of ['Open', 'Close'])
  defineCommand([verb, 'Scope', ident], (name) => (session, attributes) => {
    const scope = scopeExists(session, name) ? name : (findDelimitedScope(session, name) ?? checkScope(session, name));
    session.add(openingObject, { scope, opens: verb === 'Open', local: attributes.isLocal() ?? inSection(session) });
  });

defineCommand(['Delimit', 'Scope', ident, 'with', ident], (scope, delimiter) => (session, attributes) => {
  warnIfUndeclared(session, scope);
  const [oldKey, oldScope] = [delimiterOf(session, scope), findDelimitedScope(session, delimiter)];
  if (oldKey !== null && oldKey !== delimiter) info(`Overwriting previous delimiting key ${oldKey} in scope ${scope}`);
  if (oldScope !== undefined && oldScope !== scope) info(`Hiding binding of key ${delimiter} to ${oldScope}`);
  session.add(scopeObject, { scope, delimiter, local: moduleLocality(session, attributes) });
});

defineCommand(['Undelimit', 'Scope', ident], (scope) => (session, attributes) => {
  if (delimiterOf(session, checkScope(session, scope)) === null) userError(`No bound key for scope ${scope}.`);
  session.add(scopeObject, { scope, delimiter: null, local: moduleLocality(session, attributes) });
});

function scopeClassNamed(session: Session, name: SmartQualid): ScopeClass {
  if ('id' in name && name.path.length === 0 && (name.id === 'Sortclass' || name.id === 'Funclass')) return name.id;
  return resolveGlobal(session, name, { head: true });
}

defineCommand(['Bind', 'Scope', ident, 'with', many1(smartQualid)], (scope, names) => (session, attributes) => {
  warnIfUndeclared(session, scope);
  session.add(scopeObject, {
    scope,
    classes: names.map((name) => scopeClassNamed(session, name)),
    local: moduleLocality(session, attributes),
  });
});
