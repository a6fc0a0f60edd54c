/** `Proof using` and `Collection`: sets of section variables on which a proof is declared to depend. */
import { newline, words } from '../base/doc';
import { userError } from '../base/errors';
import type { Located } from '../base/loc';
import { notice } from '../base/messages';
import type { Ident } from '../base/names';
import { PMap } from '../base/pmap';
import { Table } from '../base/table';
import { expandEvars } from '../elaborate/terms';
import type { NamedDecl } from '../kernel/context';
import { closeVariables, sectionVariablesOf } from '../kernel/dependencies';
import type { Env } from '../kernel/env';
import type { Term } from '../kernel/term';
import { occursVar } from '../kernel/traversal';
import type { Attributes } from '../state/command';
import { inSection } from '../state/objects';
import { defineFlag, defineStringOption } from '../state/options';
import type { Session } from '../state/session';
import { defineWarning } from '../state/warnings';
import { locatedIdent } from '../syntax/grammar/basic';
import { defineCommand } from '../syntax/grammar/commands';
import { choice, Entry } from '../syntax/grammar/entry';
import { FAIL, many, opt, parser, rule, type Parser } from '../syntax/grammar/parser';
import { changeOpenProof, currentOpenProof } from './proof-state';

export type UsingExpr =
  | { readonly kind: 'type' }
  | { readonly kind: 'name'; readonly name: Located<Ident> }
  | { readonly kind: 'union'; readonly members: readonly UsingExpr[] }
  | { readonly kind: 'difference'; readonly left: UsingExpr; readonly right: UsingExpr }
  /** `closure` adds the variables whose types mention members. */
  | { readonly kind: 'complement' | 'closure'; readonly of: UsingExpr };

const starred = (of: UsingExpr, star: boolean): UsingExpr => (star ? { kind: 'closure', of } : of);

const starredName = choice<UsingExpr>(
  rule([locatedIdent, opt('*')], (name, star) => starred({ kind: 'name', name }, star)),
  rule(['Type', opt('*')], (star) => starred({ kind: 'type' }, star)),
);

const operand = new Entry<UsingExpr>('ssexpr');

const usingEntry = new Entry<UsingExpr>('section_subset_expr').add(
  rule(
    [
      parser<UsingExpr>('ssexpr', (input) => {
        let left = operand.parse(input);
        if (left === FAIL) return { kind: 'union', members: [] };
        for (;;) {
          if (input.accept('-')) left = { kind: 'difference', left, right: operand.expect(input) };
          else if (input.accept('+')) left = { kind: 'union', members: [left, operand.expect(input)] };
          else break;
        }
        return { kind: 'union', members: [left, ...many(starredName).expect(input)] };
      }),
    ],
    (expr) => expr,
  ),
);

operand.add(
  rule([starredName], (expr) => expr),
  rule(['()'], () => ({ kind: 'union', members: [] })),
  rule(['-', usingEntry], (of) => ({ kind: 'complement', of })),
  rule(['(', usingEntry, ')', opt('*')], starred),
);

export const usingExpr: Parser<UsingExpr> = usingEntry;

const collections = new Table<PMap<Ident, UsingExpr>>('collections', PMap.empty());

const warnClash = defineWarning('variable-collection-clash', 'deprecated');

const defaultUsing = defineStringOption('Default Proof Using', null, {
  onSet: (session, text) => void (text === null || usingEntry.parseText(session, text)),
});

const neededBy = (env: Env, { type, value }: NamedDecl) => sectionVariablesOf(env, value ? [type, value] : [type]);

export function evaluateUsing(env: Env, expr: UsingExpr, types: readonly Term[]): Ident[] {
  const all = env.named.decls.map(({ id }) => id);
  const ofTypes = sectionVariablesOf(env, types);
  const without = (ids: readonly Ident[], removed: readonly Ident[]) => ids.filter((id) => !removed.includes(id));
  const evaluate = (part: UsingExpr): readonly Ident[] => {
    switch (part.kind) {
      case 'type':
        return ofTypes;
      case 'name': {
        const { value: id, loc } = part.name;
        const collection = collections.get(env).get(id);
        if ((collection || id === 'All') && env.named.has(id))
          warnClash(
            env,
            words(`${id} is both name of a Collection and Variable, Collection ${id} takes precedence over Variable.`),
            loc,
          );
        if (collection) return evaluate(collection);
        if (id === 'All') return all;
        return env.named.has(id) ? [id] : userError(`Unknown variable: ${id}.`, loc);
      }
      case 'union':
        return part.members.flatMap(evaluate);
      case 'difference':
        return without(evaluate(part.left), evaluate(part.right));
      case 'complement':
        return without(all, evaluate(part.of));
      case 'closure': {
        const members = new Set(evaluate(part.of));
        for (const decl of env.named.decls) if (neededBy(env, decl).some((id) => members.has(id))) members.add(decl.id);
        return [...members];
      }
    }
  };
  return closeVariables(env, [...ofTypes, ...evaluate(expr)]);
}

/** A proof may also use, unannounced, the section's definitions that rest on the declared variables alone. */
export function withUsedDefinitions(env: Env, declared: readonly Ident[], body: Term): Ident[] {
  const definitions = env.named.decls.filter(({ id, value }) => value && !declared.includes(id));
  if (definitions.length === 0) return [...declared];
  const used = new Set(sectionVariablesOf(env, [body]));
  const allowed = new Set(declared);
  for (const decl of definitions)
    if (used.has(decl.id) && neededBy(env, decl).every((id) => allowed.has(id))) allowed.add(decl.id);
  return closeVariables(env, allowed);
}

const suggestUsing = defineFlag('Suggest Proof Using', false);

/** Under `Suggest Proof Using`, tells what a proof that declared nothing might have declared. */
export function suggestProofUsing(env: Env, name: Ident, type: Term, body: Term): void {
  if (env.named.length === 0 || !suggestUsing.get(env)) return;
  const stated = new Set(env.named.decls.flatMap(({ id }) => (occursVar(id, type) ? [id] : [])));
  const isImplied = (id: Ident) =>
    stated.has(id) || (!!env.variable(id).value && neededBy(env, env.variable(id)).every((other) => stated.has(other)));
  const extra = sectionVariablesOf(env, [type, body]).filter((id) => !isImplied(id));
  const least = extra.filter((id) => !extra.some((other) => other !== id && closeVariables(env, [other]).includes(id)));
  const amountsTo = (expr: UsingExpr) => evaluateUsing(env, expr, [type]).join() === closeVariables(env, least).join();
  const choices = [
    least.sort().join(' '),
    ...(amountsTo({ kind: 'closure', of: { kind: 'type' } }) ? ['Type*'] : []),
    ...(amountsTo({ kind: 'name', name: { value: 'All' } }) ? ['All'] : []),
    ...(least.length === 0 ? ['Type'] : []),
  ];
  const lines = choices.map((choice) => [newline, `Proof using ${choice}. `]);
  notice([`The proof of ${name} should start with one of the following commands:`, lines]);
}

/** `#[using="..."]`. */
export function usingAttribute(session: Session, attributes: Attributes): UsingExpr | null {
  const text = attributes.text('using');
  return text === undefined ? null : usingEntry.parseText(session, text);
}

/** What `Proof` does. Without an expression, `Default Proof Using` applies. */
export function setProofUsing(session: Session, written: UsingExpr | null): void {
  const { proof, using } = currentOpenProof(session);
  const text = using ? null : defaultUsing.get(session);
  const expr = written ?? (text === null ? null : usingEntry.parseText(session, text));
  if (!expr) return;
  if (using) userError('Used section variables can be declared only once');
  const types = proof.statements.map(({ type }) => expandEvars(proof.sigma, type));
  changeOpenProof(session, { using: evaluateUsing(session.env, expr, types) });
}

const warnRedefinition = defineWarning('collection-redefinition', 'deprecated');

defineCommand(['Collection', locatedIdent, ':=', usingExpr], ({ value: id, loc }, expr) => (session) => {
  if (!inSection(session)) userError('Collections can only be defined inside sections.');
  if (id === 'All')
    userError('"All" is a predefined collection containing all variables. It can\'t be redefined.', loc);
  if (collections.get(session).has(id))
    warnRedefinition(session, words(`New Collection definition of ${id} shadows the previous one.`), loc);
  const known = collections.get(session);
  // Earlier collections are spelt out now, so that a redefinition may mention the name that it redefines.
  const expand = (part: UsingExpr): UsingExpr => {
    if (part.kind === 'type') return part;
    if (part.kind === 'name') {
      const { value, loc } = part.name;
      if (known.has(value) || value === 'All' || session.env.named.has(value)) return known.get(value) ?? part;
      return userError(`Unknown variable: ${value}.`, loc);
    }
    if (part.kind === 'union') return { kind: 'union', members: part.members.map(expand) };
    if (part.kind === 'difference') return { kind: 'difference', left: expand(part.left), right: expand(part.right) };
    return { kind: part.kind, of: expand(part.of) };
  };
  session.set(collections, known.set(id, expand(expr)));
});
