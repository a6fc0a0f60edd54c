/** From names as written to the globals that they denote. */
import { userError } from '../base/errors';
import { variableRef, type GlobalRef, type Ident, type Inductive } from '../base/names';
import type { HasTables } from '../base/table';
import { qualidText, referenceNotFound, termNames, type Qualid } from '../state/nametab';
import type { SmartQualid } from './expr';
import { isIdentifier } from './lexer';
import { delimitedScope } from './notation/scopes';
import { abbreviationNamed, allNotations, findNotation, headReference } from './notation/tables';
import { keyText, NO_SCOPES, type Notation } from './notation/types';

export interface ResolveOptions {
  /** Accept an abbreviation or notation for any application, and take its head. */
  readonly head?: boolean;
}

/** Sees through abbreviations that only rename a global. */
export function findGlobal(holder: HasTables, name: Qualid, { head }: ResolveOptions = {}): GlobalRef | undefined {
  const target = termNames.locate(holder, name);
  if (target?.kind !== 'KernelName') return target;
  const { variables, body } = abbreviationNamed(holder, target);
  const isAlias = variables.length === 0 && (body.kind !== 'App' || body.args.length === 0);
  return head || isAlias ? (headReference(body) ?? undefined) : undefined;
}

export const isSectionVariable = (holder: HasTables, id: Ident): boolean =>
  termNames.fullName(holder, variableRef(id)) !== undefined;

/** The notations that a string designates: `"_ + _"`, `"x + y"`, or a single token, which `strict` wants to be their only one. */
export function notationsMatching(holder: HasTables, text: string, strict: boolean): Notation[] {
  const words = text.split(' ').filter((word) => word !== '');
  const unquoted = (word: string) => (/^'.+'$/.test(word) && word !== "'_'" ? word.slice(1, -1) : word);
  const keys = [words.join(' '), words.map((word) => (isIdentifier(word) ? '_' : unquoted(word))).join(' ')];
  return allNotations(holder).filter(({ syntax }) => {
    if (words.length !== 1) return keys.includes(keyText(syntax));
    const tokens = syntax.items.flatMap((item) =>
      item.kind === 'token' ? [item.text] : strict ? [] : (item.separator ?? []),
    );
    return tokens.includes(unquoted(words[0])) && (!strict || tokens.length === 1);
  });
}

function resolveNotation(holder: HasTables, name: Exclude<SmartQualid, Qualid>, { head }: ResolveOptions): GlobalRef {
  const scope = name.delimiter === null ? null : delimitedScope(holder, name.delimiter, name.loc);
  let candidates = notationsMatching(holder, name.notation, true).filter((notation) => {
    const { body } = notation;
    if (!notation.parses || (scope !== null && notation.scope !== scope) || !headReference(body)) return false;
    return (
      body.kind === 'Ref' ||
      (body.kind === 'App' && (head || body.args.every((a) => a.kind === 'Var' || a.kind === 'Hole')))
    );
  });
  if (candidates.length > 1) candidates = candidates.filter((n) => findNotation(holder, n.syntax.key, NO_SCOPES) === n);
  if (candidates.length > 1) userError('Ambiguous notation.', name.loc);
  const ref = candidates.length === 1 ? headReference(candidates[0].body) : null;
  return ref ?? userError(`Unable to interpret "${name.notation}" as a reference.`, name.loc);
}

export function resolveGlobal(holder: HasTables, name: SmartQualid, options: ResolveOptions = {}): GlobalRef {
  if ('notation' in name) return resolveNotation(holder, name, options);
  const ref = findGlobal(holder, name, options);
  if (ref) return ref;
  if (!termNames.locate(holder, name)) referenceNotFound(name);
  return userError(`${qualidText(name)} is bound to a notation that does not denote a reference.`, name.loc);
}

const smartQualidText = (name: SmartQualid): string => ('notation' in name ? `"${name.notation}"` : qualidText(name));

export function resolveInductive(holder: HasTables, name: SmartQualid): Inductive {
  const ref = resolveGlobal(holder, name);
  return ref.kind === 'Inductive' ? ref : userError(`${smartQualidText(name)} is not an inductive type.`, name.loc);
}
