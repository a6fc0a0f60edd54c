/** `Notation`, `Infix`, `Reserved Notation`, `Declare Custom Entry`, and the `where` clauses of definitions. */
import { userError } from '../../base/errors';
import type { Located } from '../../base/loc';
import type { Env } from '../../kernel/env';
import type { Attributes } from '../../state/command';
import { defineObject } from '../../state/objects';
import type { Session } from '../../state/session';
import { appExpr, identExpr } from '../expr';
import { freeIdentifiers } from '../expr-ops';
import { ident, locatedIdent, string } from '../grammar/basic';
import { defineCommand } from '../grammar/commands';
import { after, seq } from '../grammar/entry';
import { located, many, many1, opt, type Parser } from '../grammar/parser';
import { constr } from '../grammar/terms';
import type { Locals } from '../intern/context';
import { freshIdent } from '../intern/fresh';
import { isIdentifier } from '../lexer';
import {
  declareAbbreviation,
  declareNotation,
  reserveNotation,
  type DeclarationOptions,
  type NotationDeclaration,
} from './declare';
import { syntaxModifiers } from './modifiers';
import { customEntries } from './rules';
import { pushOnScopeStack } from './scopes';
import { CONSTR } from './types';
import { moduleLocality } from '../../state/command';
import { syntaxes } from './tables';
import { parseNotationString, notationKey } from './symbols';

/** `"x + y" := body (modifiers) : scope`. */
export type WhereClause = () => NotationDeclaration;

const declaration: Parser<WhereClause> = seq(
  [located(string), ':=', constr, syntaxModifiers, opt(after(':', ident))],
  (text, body, modifiers, scope) => () => ({ text, body, modifiers: modifiers(), scope }),
);

const optionsOf = (session: Session, attributes: Attributes): DeclarationOptions => ({
  local: moduleLocality(session, attributes),
  deprecation: attributes.deprecation(),
});

function infixText({ value, loc }: Located<string>, left: string, right: string): Located<string> {
  const operator = isIdentifier(value) || /^'[^ ]{2,}$/.test(value) ? `'${value}'` : value;
  return { value: `${left} ${operator} ${right}`, loc };
}

defineCommand(
  ['Notation', declaration],
  (read) => (session, attributes) => declareNotation(session, read(), optionsOf(session, attributes)),
);

defineCommand(['Infix', declaration], (read) => (session, attributes) => {
  const written = read();
  const taken = freeIdentifiers(written.body);
  const [left, right] = ['x', 'y'].map((id) => freshIdent(id, (other) => taken.has(other)));
  const body = appExpr(written.body, [identExpr(left), identExpr(right)], written.body.loc);
  declareNotation(
    session,
    { ...written, text: infixText(written.text, left, right), body, shown: `${left} ${written.text.value} ${right}` },
    optionsOf(session, attributes),
  );
});

defineCommand(
  ['Notation', locatedIdent, many(ident), ':=', constr, syntaxModifiers],
  (name, params, body, modifiers) => (session, attributes) =>
    declareAbbreviation(session, name, params, body, modifiers(), optionsOf(session, attributes)),
);

defineCommand(
  ['Reserved', 'Notation', located(string), syntaxModifiers],
  (text, modifiers) => (session, attributes) =>
    reserveNotation(session, text, modifiers(), moduleLocality(session, attributes)),
);

defineCommand(
  ['Reserved', 'Infix', located(string), syntaxModifiers],
  (text, modifiers) => (session, attributes) =>
    reserveNotation(session, infixText(text, 'x', 'y'), modifiers(), moduleLocality(session, attributes)),
);

// Such a format is for a printer that an OCaml plugin would bring, so there is only the notation to check.
defineCommand(['Format', 'Notation', located(string), string, string], ({ value, loc }) => (session) => {
  if (!syntaxes.get(session).has(notationKey(CONSTR, parseNotationString(value, loc))))
    userError(`Unknown notation "${value}".`, loc);
});

const customEntryObject = defineObject<{ readonly name: string; readonly local: boolean }>({
  name: 'custom-entry',
  load: (session, { name, local }) => session.update(customEntries, (all) => all.set(name, { local })),
  isLocal: (data) => data.local,
});

defineCommand(['Declare', 'Custom', 'Entry', ident], (name) => (session, attributes) => {
  if (name === CONSTR || customEntries.get(session).has(name)) userError(`Custom entry ${name} already exists.`);
  session.add(customEntryObject, { name, local: moduleLocality(session, attributes) });
});

/** Any number of clauses after `where`, or none. */
export const whereClauses: Parser<WhereClause[]> = opt(after('where', many1(declaration, 'and'))).map(
  (clauses) => clauses ?? [],
);

/**
 * Makes the notations usable in the definition that they follow. `session` must be a fork, and the bodies must be
 * resolved with its tables. `env` and `locals` bind the names being defined.
 */
export function openWhereClauses(session: Session, clauses: readonly WhereClause[], env: Env, locals: Locals): void {
  for (const read of clauses) {
    const clause = read();
    declareNotation(session, clause, { local: true, deprecation: null, pending: { env, locals } });
    if (clause.scope !== null) pushOnScopeStack(session, { scope: clause.scope });
  }
}

/** Declares the notations for good, once the definition is. */
export function declareWhereClauses(session: Session, clauses: readonly WhereClause[], local = false): void {
  for (const read of clauses) declareNotation(session, read(), { local, deprecation: null });
}
