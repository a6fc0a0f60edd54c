/** `Print HintDb` and `Print Hint`. */
import { hov, join, newline, space, vbox, type Doc } from '../../base/doc';
import { notice } from '../../base/messages';
import type { GlobalRef } from '../../base/names';
import { EvarMap } from '../../elaborate/evar-map';
import { showGlobal, showTerm } from '../../elaborate/show';
import type { Env } from '../../kernel/env';
import type { Transparency } from '../../kernel/transparency';
import { showPattern } from '../../print/terms';
import { ident, smartQualid } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { resolveGlobal } from '../../syntax/references';
import { makeClause } from '../unify/clause';
import { showCut } from './cuts';
import { queryFor, allDatabaseNames, databaseNamed, type HintDatabase } from './database';
import { instanceOfLemma, showHint, type Hint } from './hints';
import { type Term } from '../../kernel/term';

function showGoalsOf(env: Env, sigma: EvarMap, { pattern, action }: Hint): Doc | null {
  if (pattern) return showPattern(env, pattern);
  if (!('lemma' in action)) return null;
  const { term, type } = instanceOfLemma(env, sigma, action);
  return showTerm(env, sigma, makeClause(env, sigma, term, type).type);
}

function showHints(env: Env, hints: readonly Hint[]): Doc {
  const sigma = EvarMap.fromEnv(env);
  const show = (hint: Hint): Doc => {
    const goals = showGoalsOf(env, sigma, hint);
    return hov(2, showHint(env, sigma, hint), `(level ${hint.cost}`, goals ? [', pattern ', goals] : '', ', id 0)');
  };
  return vbox(0, join(hints.map(show), space));
}

function showUnfoldable(
  env: Env,
  { exceptions, constantsByDefault, variablesByDefault }: Transparency,
  variables: boolean,
): Doc {
  const names = exceptions
    .values()
    .filter((name) => (typeof name === 'string') === variables)
    .map((name) => (typeof name === 'string' ? name : showGlobal(env, name)));
  const listed = hov(0, join(names.sort(), space));
  if (variables ? variablesByDefault : constantsByDefault) return names.length === 0 ? 'all' : ['all except: ', listed];
  return names.length === 0 ? 'none' : listed;
}

function showDatabase(env: Env, database: HintDatabase): Doc {
  const { discriminated, transparency, cut } = database.settings;
  const section = (head: GlobalRef): Doc => {
    const modes = database.modesOf(head).map((mode) => mode.join(' '));
    return [
      `For ${showGlobal(env, head)}${modes.length > 0 ? ` (modes ${modes.join(', ')})` : ''} ->   `,
      showHints(env, database.filedUnder(head)),
    ];
  };
  const rank = (head: GlobalRef) => ['Variable', 'Constant', 'Inductive', 'Constructor'].indexOf(head.kind);
  const heads = database.heads.sort((a, b) => rank(a) - rank(b) || (showGlobal(env, a) < showGlobal(env, b) ? -1 : 1));
  return join(
    [
      discriminated ? 'Discriminated database' : 'Non-discriminated database',
      ['Unfoldable variable definitions: ', showUnfoldable(env, transparency, true)],
      ['Unfoldable constant definitions: ', showUnfoldable(env, transparency, false)],
      ['Cut: ', showCut(cut, (name) => showGlobal(env, name))],
      ['For any goal ->   ', showHints(env, database.generalByAge)],
      ...heads.map(section),
    ],
    newline,
  );
}

function showInEachDatabase(env: Env, hintsIn: (database: HintDatabase) => readonly Hint[]): Doc {
  const inDatabase = (name: string): Doc => {
    const hints = hintsIn(databaseNamed(env, name));
    return [`In the database ${name}:`, hints.length === 0 ? ' nothing' : [newline, '  ', showHints(env, hints)]];
  };
  return join(allDatabaseNames(env).map(inDatabase), newline);
}

function showHintsFor(env: Env, head: GlobalRef | null): Doc {
  return showInEachDatabase(env, (database) => database.applicableTo(head));
}

export const showHintsForGoal = (env: Env, conclusion: Term): Doc =>
  showInEachDatabase(env, (database) => database.lookupForAuto(queryFor(env, conclusion)));

const QUERY = { role: 'query' } as const;

defineCommand(
  ['Print', 'HintDb', ident],
  (name) =>
    ({ env }) =>
      notice(showDatabase(env, databaseNamed(env, name))),
  QUERY,
);

defineCommand(
  ['Print', 'Hint', '*'],
  () =>
    ({ env }) =>
      notice(
        join(
          allDatabaseNames(env).map((name) => [
            `In the database ${name}:`,
            newline,
            showDatabase(env, databaseNamed(env, name)),
          ]),
          newline,
        ),
      ),
  QUERY,
);

defineCommand(
  ['Print', 'Hint', smartQualid],
  (name) =>
    ({ env }) => {
      const head = resolveGlobal(env, name);
      notice([`For ${showGlobal(env, head)} -> `, newline, showHintsFor(env, head)]);
    },
  QUERY,
);
