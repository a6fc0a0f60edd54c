/** The commands that show, solve and admit the obligations of `Program`, with Ltac as their tactic language. */
import { notice } from '../../base/messages';
import { Table } from '../../base/table';
import {
  admitObligations,
  describeObligations,
  describePreterm,
  openObligation,
  solveAllObligations,
  solveObligations,
} from '../../commands/program/obligations';
import { obligationTactic } from '../../commands/program/tactic';
import { idtac } from '../../proof/tactic';
import { defineObject, inSection } from '../../state/objects';
import { ident, natural } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { after } from '../../syntax/grammar/entry';
import { opt } from '../../syntax/grammar/parser';
import { lconstr } from '../../syntax/grammar/terms';
import type { Code } from '../ltac/code';
import { tacticOfCode } from '../ltac/interpreter';
import { showCode } from '../ltac/print';
import { tacticEntry } from '../ltac/registry';
import { resolve } from '../ltac/resolve';
import { Scope } from '../ltac/scope';
import { interactiveTactic } from '../ltac/sentence';
import { Frame } from '../ltac/values';

const defaultTactic = new Table<Code | null>('obligation tactic', null);

const defaultTacticObject = defineObject<{ readonly code: Code; readonly local: boolean }>({
  name: 'obligation tactic',
  load: (session, { code }) => session.set(defaultTactic, code),
  open: (session, { code }) => session.set(defaultTactic, code),
  isLocal: ({ local }) => local,
});

obligationTactic.fill((holder) => {
  const code = defaultTactic.get(holder);
  return code ? tacticOfCode(code, Frame.stored) : idtac;
});

const LTAC = { plugin: 'ltac' } as const;
const OPENS = { ...LTAC, role: 'opens-proof' } as const;
const QUERY = { ...LTAC, role: 'query' } as const;

const ofProgram = opt(after('of', ident));
const withTactic = opt(after('with', tacticEntry)).map((code) => code && interactiveTactic(code));

defineCommand(
  ['Obligation', 'Tactic', ':=', tacticEntry],
  (written) => (session, attributes) => {
    const local = attributes.isLocal() ?? inSection(session);
    session.add(defaultTacticObject, { code: resolve(written, new Scope(session.env, true)), local });
  },
  LTAC,
);
defineCommand(
  ['Show', 'Obligation', 'Tactic'],
  () => (session) => {
    const code = defaultTactic.get(session);
    notice(['Program obligation tactic is ', code ? showCode(session.env, code) : 'idtac']);
  },
  QUERY,
);

defineCommand(
  ['Next', 'Obligation', ofProgram, withTactic],
  (of, end) => (session) => openObligation(session, of, null, end),
  OPENS,
);
defineCommand(
  ['Obligation', natural, ofProgram, opt(after(':', lconstr)), withTactic],
  (position, of, stated, end) => (session) => openObligation(session, of, position, end, stated),
  OPENS,
);
defineCommand(
  ['Solve', 'Obligation', natural, ofProgram, withTactic],
  (position, of, tactic) => (session) => solveObligations(session, of, position, tactic),
  LTAC,
);
defineCommand(
  ['Solve', 'Obligations', ofProgram, withTactic],
  (of, tactic) => (session) => solveObligations(session, of, null, tactic),
  LTAC,
);
defineCommand(
  ['Solve', 'All', 'Obligations', withTactic],
  (tactic) => (session) => solveAllObligations(session, tactic),
  LTAC,
);
defineCommand(['Admit', 'Obligations', ofProgram], (of) => (session) => admitObligations(session, of), LTAC);
defineCommand(['Obligations', ofProgram], (of) => (session) => describeObligations(session, of).forEach(notice), QUERY);
defineCommand(['Preterm', ofProgram], (of) => (session) => notice(describePreterm(session, of)), QUERY);
