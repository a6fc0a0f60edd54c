/** The tactic that `firstorder` runs on the goals that logic alone does not settle. */
import type { Doc } from '../../base/doc';
import { notice } from '../../base/messages';
import { Table } from '../../base/table';
import type { Env } from '../../kernel/env';
import type { Tactic } from '../../proof/tactic';
import { defineObject, inSection } from '../../state/objects';
import { defineCommand } from '../../syntax/grammar/commands';
import { auto } from '../../tactics/auto/auto';
import type { Code } from '../ltac/code';
import { tacticOfCode } from '../ltac/interpreter';
import { showCode } from '../ltac/print';
import { tacticEntry } from '../ltac/registry';
import { resolve } from '../ltac/resolve';
import { Scope } from '../ltac/scope';
import { Frame } from '../ltac/values';

const chosenSolver = new Table<Code | null>('firstorder solver', null);

export function defaultSolver(env: Env): Tactic<unknown> {
  const code = chosenSolver.get(env);
  return code ? tacticOfCode(code, Frame.top) : auto();
}

function showSolver(env: Env): Doc {
  const code = chosenSolver.get(env);
  return code ? showCode(env, code) : 'auto with core';
}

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
      notice(['Firstorder solver tactic is ', showSolver(env)]),
  { plugin: 'firstorder', role: 'query' },
);
