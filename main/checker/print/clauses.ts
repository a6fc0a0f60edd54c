/** Groups the clauses of a `match` that have the same right-hand side, and reads patterns as terms and back. */
import { tabulate } from '../base/arrays';
import { type Constructor, ANONYMOUS, type Ident, type Name } from '../base/names';
import type { Env } from '../kernel/env';
import { globApp, globHole, globRef, globVar, type Glob, type GlobClause, type GlobPattern } from '../syntax/glob';
import { globMentions, sameGlob } from '../syntax/glob-ops';
import { printingFlags } from './options';

/** `p, q | r, s => body`. */
export interface GroupedClause {
  readonly ids: readonly Ident[];
  readonly alternatives: readonly (readonly GlobPattern[])[];
  readonly body: Glob;
}

const WILDCARD: GlobPattern = { kind: 'PatVar', name: ANONYMOUS };

/** Each group stands where its last member did. */
function group(clauses: readonly GlobClause[], merges: boolean): GroupedClause[] {
  const groups: (GroupedClause & { alternatives: (readonly GlobPattern[])[] })[] = [];
  for (const { ids, patterns, body } of clauses.slice().reverse()) {
    const same =
      merges &&
      groups.find(
        (other) =>
          other.ids.length === ids.length && ids.every((id) => other.ids.includes(id)) && sameGlob(other.body, body),
      );
    if (same) same.alternatives.unshift(patterns);
    else groups.push({ ids, alternatives: [patterns], body });
  }
  return groups.reverse();
}

/** The largest group without variables becomes a final `_`. */
export function groupClauses(env: Env, clauses: readonly GlobClause[]): GroupedClause[] {
  const raw = printingFlags.all.get(env);
  const groups = group(clauses, !raw && printingFlags.factorizedClauses.get(env));
  let largest: GroupedClause | undefined;
  for (const candidate of groups)
    if (candidate.ids.length === 0 && candidate.alternatives.length >= (largest?.alternatives.length ?? 2))
      largest = candidate;
  if (!largest || raw || !printingFlags.defaultClause.get(env)) return groups;
  const [first] = largest.alternatives;
  const anything = first.map(() => WILDCARD);
  // A lone `_` would be read back as no match at all.
  if (groups.length === 1) return [{ ...largest, alternatives: [first, anything] }];
  return [...groups.filter((other) => other !== largest), { ...largest, alternatives: [anything] }];
}

const withAlias = (name: Name, pattern: GlobPattern): GlobPattern =>
  pattern.kind === 'PatVar' ? { ...pattern, name } : { ...pattern, alias: name };

/** Recognises the body of `fun 'pattern => body`, whose binder is `name`. */
export function asPatternBinder(env: Env, name: Name, glob: Glob): { alternatives: GlobPattern[]; body: Glob } | null {
  if (glob.kind !== 'Match' || glob.style !== 'let-pattern' || glob.returnType || glob.scrutinees.length !== 1)
    return null;
  const [{ term }] = glob.scrutinees;
  const groups = term.kind === 'Var' && term.id === name ? groupClauses(env, glob.clauses) : [];
  if (groups.length !== 1) return null;
  const [{ alternatives, body }] = groups;
  return {
    alternatives: alternatives.map(([pattern]) => (globMentions(name, body) ? withAlias(name, pattern) : pattern)),
    body,
  };
}

export const ALIAS_TAG = 'pattern alias';
export interface AliasData {
  readonly pattern: Glob;
  readonly name: Ident;
}

/** A constructor with local definitions. A notation for it applies only if the pattern leaves them unnamed. */
export const LETS_TAG = 'pattern with definitions';
export interface LetsData {
  readonly ref: Constructor;
  readonly args: readonly Glob[];
  readonly withoutLets: Glob | null;
}

const holes = (count: number): Glob[] => tabulate(count, () => globHole());
const isWildcard = (pattern: GlobPattern) => pattern.kind === 'PatVar' && pattern.name === ANONYMOUS;
const special = (tag: string, data: AliasData | LetsData): Glob => ({ kind: 'Extension', tag, data, bindings: [] });

/** The arguments without those for local definitions; null if one of these is more than `_`. */
function properArguments(
  env: Env,
  { ref, args }: GlobPattern & { kind: 'PatConstruct' },
): readonly GlobPattern[] | null {
  const declared = env.constructorBody(ref).args;
  if (args.length !== declared.length) return args;
  return args.every((arg, i) => !declared[i].value || isWildcard(arg))
    ? args.filter((_, i) => !declared[i].value)
    : null;
}

/** A pattern as a term, with holes for the parameters. */
export function globOfPattern(env: Env, pattern: GlobPattern): Glob {
  if (pattern.kind === 'PatVar') return pattern.name === ANONYMOUS ? globHole() : globVar(pattern.name);
  const args = (properArguments(env, pattern) ?? pattern.args).map((arg) => globOfPattern(env, arg));
  return globApp(globRef(pattern.ref), [...holes(env.block(pattern.ref.inductive.block).paramCount), ...args]);
}

/** The same with its aliases and local definitions, so that it can be printed with the notations for terms. */
export function printablePattern(env: Env, pattern: GlobPattern): Glob {
  if (pattern.kind === 'PatVar') return globOfPattern(env, pattern);
  const { ref, alias } = pattern;
  const { params, paramCount } = env.block(ref.inductive.block);
  const all = (args: readonly GlobPattern[]) => args.map((arg) => printablePattern(env, arg));
  const proper = properArguments(env, pattern);
  const withoutLets = proper && globApp(globRef(ref), [...holes(paramCount), ...all(proper)]);
  const glob =
    withoutLets && proper.length === pattern.args.length && params.length === paramCount
      ? withoutLets
      : special(LETS_TAG, { ref, args: [...holes(params.length), ...all(pattern.args)], withoutLets });
  return alias === ANONYMOUS ? glob : special(ALIAS_TAG, { pattern: glob, name: alias });
}

/** The pattern that a term can be read as, if any. */
export function patternOfGlob(env: Env, glob: Glob): GlobPattern | null {
  if (glob.kind === 'Var') return { kind: 'PatVar', name: glob.id };
  if (glob.kind === 'Hole') return WILDCARD;
  const [head, given] = glob.kind === 'App' ? [glob.head, glob.args] : [glob, []];
  if (head.kind !== 'Ref') return null;
  if (head.ref.kind === 'Variable' && given.length === 0) return { kind: 'PatVar', name: head.ref.id };
  if (head.ref.kind !== 'Constructor') return null;
  const args = given
    .slice(env.block(head.ref.inductive.block).paramCount)
    .flatMap((arg) => patternOfGlob(env, arg) ?? []);
  return args.length === env.constructorBody(head.ref).argCount
    ? { kind: 'PatConstruct', ref: head.ref, args, alias: ANONYMOUS }
    : null;
}
