/** Declares notations and abbreviations, as library objects. */
import { userError } from '../../base/errors';
import type { Located } from '../../base/loc';
import type { Ident } from '../../base/names';
import type { Env } from '../../kernel/env';
import type { Deprecation } from '../../state/command';
import { termNames } from '../../state/nametab';
import { type Place, currentModule, defineObject, inSection } from '../../state/objects';
import type { Session } from '../../state/session';
import { defineWarning } from '../../state/warnings';
import type { Expr } from '../expr';
import { globRef, type Glob } from '../glob';
import { sameGlob } from '../glob-ops';
import type { Locals } from '../intern/context';
import { internNotationBody, type NotationBody, type RecursivePair } from './body';
import { formatLayout } from './layout';
import { Modifiers } from './modifiers';
import { activateSyntax, checkAssociativity, customEntries } from './rules';
import { ensureScope, scopeExists } from './scopes';
import { isVariableSymbol, notationKey, parseNotationString, type NotationSymbol } from './symbols';
import { computeSyntax, isNumeralNotation } from './syntax';
import {
  abbreviationNamed,
  abbreviations,
  activateNotation,
  addPrintingRule,
  notationInScope,
  syntaxes,
} from './tables';
import {
  CONSTR,
  keyText,
  NO_SCOPES,
  slotsOf,
  type Abbreviation,
  type LocalScopes,
  type Notation,
  type NotationSyntax,
  type NotationVariable,
  type Slot,
} from './types';
import type { KernelName } from '../../base/names';

const undeclaredScope = defineWarning('undeclared-scope', 'deprecated');
const overridden = defineWarning('notation-overridden', 'parsing');
const inconsistentScopes = defineWarning('inconsistent-scopes', 'syntax');
const primitiveSyntax = defineWarning('primitive-token-modifier', 'parsing');
const notReversible = defineWarning('non-reversible-notation', 'parsing');
const boundToVariable = defineWarning('notation-bound-to-variable', 'parsing');

export function warnIfUndeclared(session: Session, scope: string): void {
  if (!scopeExists(session, scope))
    undeclaredScope(
      session,
      `Declaring a scope implicitly is deprecated; use in advance an explicit "Declare Scope ${scope}.".`,
    );
}

const syntaxObject = defineObject<{ readonly syntax: NotationSyntax; readonly local: boolean }>({
  name: 'notation-syntax',
  category: 'notations',
  open: (session, { syntax }) => activateSyntax(session, syntax, true),
  isLocal: (data) => data.local,
  substitute: (data) => data,
});

const notationObject = defineObject<{ readonly notation: Notation; readonly local: boolean }>({
  name: 'notation',
  category: 'notations',
  load: (session, { notation }) => void (notation.scope !== null && ensureScope(session, notation.scope)),
  open(session, { notation }) {
    activateSyntax(session, notation.syntax, false);
    activateNotation(session, notation);
  },
  isLocal: (data) => data.local,
});

function enablePrinting(session: Session, abbreviation: Abbreviation, { depth }: Place): void {
  const { body, name, prints } = abbreviation;
  if (!prints) return;
  if (depth > 0 || body.kind !== 'Ref' || termNames.locate(session, { path: [], id: name.label }) !== body.ref)
    addPrintingRule(session, abbreviation);
}

// Importing a module around its own is enough for an abbreviation to be printed, under a qualified name such as `Z.pos`.
termNames.onOpen = (session, name, place) => {
  const abbreviation = abbreviations.get(session).get(name as KernelName);
  if (abbreviation) enablePrinting(session, abbreviation, place);
};

const abbreviationObject = defineObject<{ readonly abbreviation: Abbreviation; readonly local: boolean }>({
  name: 'abbreviation',
  category: 'notations',
  load: (session, { abbreviation }) => session.setEntry(abbreviations, abbreviation.name, abbreviation),
  open: (session, { abbreviation }, place) => enablePrinting(session, abbreviation, place),
  isLocal: (data) => data.local,
});

function checkEntries(session: Session, syntax: NotationSyntax, local: boolean): NotationSyntax {
  for (const name of [syntax.entry, ...slotsOf(syntax).flatMap((slot) => (slot.kind === 'term' ? [slot.entry] : []))]) {
    const entry =
      name === CONSTR ? null : (customEntries.get(session).get(name) ?? userError(`Unknown custom entry: ${name}.`));
    if (entry?.local && !local && !inSection(session))
      userError(`Notation has to be declared local as it depends on the local custom entry ${name}.`);
  }
  return syntax;
}

function newSyntax(session: Session, symbols: readonly NotationSymbol[], modifiers: Modifiers): NotationSyntax {
  const syntax = computeSyntax(symbols, modifiers);
  if (!syntaxes.get(session).has((syntax.unbraced ?? syntax).key))
    checkAssociativity(session, syntax.unbraced ?? syntax);
  return syntax;
}

export function reserveNotation(session: Session, text: Located<string>, modifiers: Modifiers, local: boolean): void {
  const symbols = parseNotationString(text.value, text.loc, modifiers.only === 'printing');
  if (isNumeralNotation(symbols, modifiers))
    userError('Notations for numbers are primitive and need not be reserved.', text.loc);
  session.add(syntaxObject, { syntax: checkEntries(session, newSyntax(session, symbols, modifiers), local), local });
}

function syntaxFor(session: Session, symbols: readonly NotationSymbol[], modifiers: Modifiers): NotationSyntax {
  const known = syntaxes.get(session).get(notationKey(modifiers.entry, symbols));
  if (!known || modifiers.affectSyntax) {
    const syntax = newSyntax(session, symbols, modifiers);
    return known?.hasFormat && !syntax.hasFormat && known.level === syntax.level
      ? { ...syntax, layout: known.layout, hasFormat: true }
      : syntax;
  }
  const parses = known.parses || (modifiers.only !== 'printing' && !isNumeralNotation(symbols, modifiers));
  const syntax = parses === known.parses ? known : { ...known, parses };
  return modifiers.format ? { ...syntax, layout: formatLayout(symbols, modifiers.format), hasFormat: true } : syntax;
}

function variableOf(
  session: Session,
  { uses }: NotationBody,
  id: Ident,
  slot: Slot,
  isList: boolean,
  modifiers: Modifiers,
): NotationVariable {
  const [use, scope] = [uses.get(id), modifiers.scopes.get(id)];
  const scopes = scope ? { temporary: scope, stack: [] } : (use?.scopes ?? NO_SCOPES);
  if (use?.conflict && !scope) {
    const describe = ({ temporary, stack }: LocalScopes) => {
      const all = [...(temporary === null ? [] : [temporary]), ...stack];
      return all.length === 0
        ? 'the empty scope stack'
        : all.length === 1
          ? `scope ${all[0]}`
          : `scope stack [${all.join(', ')}]`;
    };
    inconsistentScopes(
      session,
      `Argument ${id} was previously inferred to be in ${describe(scopes)} but is here used in ${describe(use.conflict)}. ${describe(scopes).replace(/^./, (c) => c.toUpperCase())} will be used at parsing time unless you override it by annotating the argument with an explicit scope of choice.`,
    );
  }
  return { id, isList, binds: use?.binds ?? false, slot, scopes };
}

/** Whether terms can be printed with it; if not, and the user did not say so, a warning tells why. */
function isPrintable(
  session: Session,
  { body, uses, hasExtension }: NotationBody,
  isCoercion: boolean,
  modifiers: Modifiers,
): boolean {
  if (modifiers.only) return modifiers.only === 'printing';
  const unused = [...uses].filter(([, use]) => !use.scopes && !use.binds).map(([id]) => id);
  if (hasExtension)
    notReversible(session, 'This notation contains Ltac expressions: it will not be used for printing.');
  else if (unused.length > 0) {
    const subject =
      unused.length === 1
        ? `Variable ${unused[0]} does`
        : `Variables ${unused.slice(0, -1).join(', ')} and ${unused.at(-1)} do`;
    notReversible(
      session,
      `${subject} not occur in the right-hand side. The notation will not be used for printing as it is not reversible.`,
    );
  } else if (body.kind === 'Var' && uses.has(body.id) && !isCoercion)
    boundToVariable(session, 'This notation will not be used for printing as it is bound to a single variable.');
  else return true;
  return false;
}

export interface NotationDeclaration {
  readonly text: Located<string>;
  readonly body: Expr;
  readonly modifiers: Modifiers;
  readonly scope: string | null;
  /** How queries show it, if not as `text`. */
  readonly shown?: string;
}

export interface DeclarationOptions {
  readonly local: boolean;
  readonly deprecation: Deprecation | null;
  /** For a `where` clause, while its definition is being read: where the names being defined are bound. */
  readonly pending?: { readonly env: Env; readonly locals: Locals };
}

export function declareNotation(
  session: Session,
  { text, body, modifiers, scope, shown }: NotationDeclaration,
  options: DeclarationOptions,
): void {
  const { local, deprecation, pending } = options;
  const symbols = parseNotationString(text.value, text.loc, modifiers.only === 'printing');
  if (modifiers.affectSyntax && isNumeralNotation(symbols, modifiers))
    primitiveSyntax(session, 'Notations for numbers are primitive; skipping this modifier.');
  if (modifiers.scopes.size > 0) userError("General notations don't support 'in scope'.", text.loc);
  const syntax = checkEntries(session, syntaxFor(session, symbols, modifiers), local);
  const written = symbols.filter(isVariableSymbol);
  const pairs = written.flatMap((symbol): RecursivePair[] =>
    symbol.kind === 'list' ? [[symbol.id, symbol.last]] : [],
  );
  const env = pending?.env.withTables(session.tables) ?? session.env;
  const resolved = internNotationBody(
    env,
    body,
    written.map(({ id }) => id),
    pairs,
    pending?.locals,
  );
  const slots = slotsOf(syntax);
  const variables = written.map(({ id, kind }, i) =>
    variableOf(session, resolved, id, slots[i], kind === 'list', modifiers),
  );
  const isCoercion = syntax.entry !== CONSTR || slots.some((slot) => slot.kind === 'term' && slot.entry !== CONSTR);
  const prints = !pending && isPrintable(session, resolved, isCoercion, modifiers);
  const parses = modifiers.only !== 'printing';
  const notation: Notation = {
    kind: 'notation',
    syntax,
    scope,
    text: shown ?? text.value.trim().replace(/\s+/g, ' '),
    variables,
    body: resolved.body,
    parses,
    prints,
    deprecation,
  };
  if (!pending) warnAboutScope(session, notation);
  session.add(notationObject, { notation, local });
}

function warnAboutScope(session: Session, { syntax, scope, parses, body }: Notation): void {
  if (scope !== null) warnIfUndeclared(session, scope);
  const old = parses ? notationInScope(session, syntax.key, scope) : undefined;
  if (old && !sameGlob(old.body, body))
    overridden(session, `Notation "${keyText(syntax)}" was already used${scope ? ` in scope ${scope}` : ''}.`);
}

/** An abbreviation of a bare name must not get that name's maximal implicit arguments yet. */
function aliasBody(env: Env, expr: Expr): Glob | null {
  const target = expr.kind === 'Ref' && !expr.levels ? termNames.locate(env, expr.name) : undefined;
  if (target?.kind !== 'KernelName') return target ? globRef(target) : null;
  const { variables, body } = abbreviationNamed(env, target);
  return variables.length === 0 && body.kind === 'Ref' ? body : null;
}

const ANY_TERM: Slot = { kind: 'term', entry: CONSTR, level: 9, as: null };
const ANY_PATTERN: Slot = { ...ANY_TERM, as: 'pattern' };

export function declareAbbreviation(
  session: Session,
  name: Located<Ident>,
  params: readonly Ident[],
  expr: Expr,
  modifiers: Modifiers,
  options: DeclarationOptions,
): void {
  if (modifiers.level !== null || modifiers.associativity || modifiers.format || modifiers.only === 'printing')
    userError('Abbreviations only support the modifier "only parsing".');
  const alias = params.length === 0 ? aliasBody(session.env, expr) : null;
  // `@a` adds nothing to an abbreviation of an application, which stays the one that is printed.
  const named =
    expr.kind === 'ExplicitApp' && expr.args.length === 0 ? termNames.locate(session, expr.name) : undefined;
  if (named?.kind === 'KernelName' && abbreviationNamed(session, named).body.kind === 'App') modifiers.only = 'parsing';
  const resolved = alias
    ? { body: alias, uses: new Map(), hasExtension: false }
    : internNotationBody(session.env, expr, params, []);
  addAbbreviation(session, name, params, resolved, modifiers, options);
}

/** For a body that is already resolved, in which the parameters are variables. */
export function declareResolvedAbbreviation(
  session: Session,
  id: Ident,
  params: readonly Ident[],
  body: Glob,
  onlyParsing: boolean,
  options: DeclarationOptions,
): void {
  const modifiers = new Modifiers();
  if (onlyParsing) modifiers.only = 'parsing';
  addAbbreviation(session, { value: id }, params, { body, uses: new Map(), hasExtension: false }, modifiers, options);
}

function addAbbreviation(
  session: Session,
  name: Located<Ident>,
  params: readonly Ident[],
  resolved: NotationBody,
  modifiers: Modifiers,
  { local, deprecation }: DeclarationOptions,
): void {
  if (termNames.isDeclaredHere(session, name.value)) userError(`${name.value} already exists.`, name.loc);
  const abbreviation: Abbreviation = {
    kind: 'abbreviation',
    name: currentModule(session).member(name.value),
    variables: params.map((id) =>
      variableOf(session, resolved, id, resolved.uses.get(id)?.binds ? ANY_PATTERN : ANY_TERM, false, modifiers),
    ),
    body: resolved.body,
    prints: isPrintable(session, resolved, false, modifiers),
    deprecation,
  };
  session.add(abbreviationObject, { abbreviation, local });
  termNames.declare(session, name.value, abbreviation.name, {
    local: inSection(session) ? 'section' : local ? 'module' : undefined,
    // Or else goals would show `Datatypes.list` after `Import List`, which has `Notation list := list`.
    aliasOf: params.length === 0 && resolved.body.kind === 'Ref' ? resolved.body.ref : undefined,
  });
}
