/** The tactic that `firstorder` runs on the goals that logic alone does not settle. */
import { notice } from '../../base/messages';
import { Table } from '../../base/table';
import type { Env } from '../../kernel/env';
import type { Tactic } from '../../proof/tactic';
import { defineObject, inSection } from '../../state/objects';
import { defineCommand } from '../../syntax/grammar/commands';
import type { Code } from '../ltac/code';
import { tacticOfCode } from '../ltac/interpreter';
import { showCode } from '../ltac/print';
import { tacticEntry } from '../ltac/registry';
import { resolve } from '../ltac/resolve';
import { Scope } from '../ltac/scope';
import { Frame } from '../ltac/values';

const codeOfText = (env: Env, text: string): Code => resolve(tacticEntry.parseText(env, text), new Scope(env, true));

/** For a built-in tactic that is written as users write it, such as `auto with *`. */
export const tacticOfText = (env: Env, text: string): Tactic<unknown> => tacticOfCode(codeOfText(env, text), Frame.top);

const chosenSolver = new Table<Code | null>('firstorder solver', null);
const solverCode = (env: Env): Code => chosenSolver.get(env) ?? codeOfText(env, 'auto with core');
export const defaultSolver = (env: Env): Tactic<unknown> => tacticOfCode(solverCode(env), Frame.top);

const solverObject = defineObject<{ readonly code: Code; readonly local: boolean }>({
  name: 'firstorder-solver',
  load: (session, { code }) => session.set(chosenSolver, code),
  open: (session, { code }) => session.set(chosenSolver, code),
  isLocal: (data) => data.local,
});

defineCommand(
  ['Set', 'Firstorder', 'Solver', tacticEntry],
  (tactic) => (session, attributes) =>
    session.add(solverObject, {
      code: resolve(tactic, new Scope(session.env, true)),
      local: attributes.isLocal() ?? inSection(session),
    }),
  { plugin: 'firstorder' },
);

defineCommand(
  ['Print', 'Firstorder', 'Solver'],
  () =>
    ({ env }) =>
      notice(['Firstorder solver tactic is ', showCode(env, solverCode(env))]),
  { plugin: 'firstorder', role: 'query' },
);
