/** The commands that change nothing that a script can see: comments, and the care of memory. */
import { defineQuery } from '../queries/define';
import { choice } from '../../syntax/grammar/entry';
import { many, rule } from '../../syntax/grammar/parser';
import { constr } from '../../syntax/grammar/terms';
import { defineCommand } from '../../syntax/grammar/commands';
import { info } from '../../base/messages';
import { defineWarning } from '../../state/warnings';
import { currentProof } from '../proof-state';
import { notBuilt } from '../../base/errors';
import { newline } from '../../base/doc';
import { string } from '../../syntax/grammar/basic';

const comment = choice<null>(
  rule([string], () => null),
  rule([constr], () => null),
);
defineCommand(['Comments', many(comment)], () => () => info('Comments ok'), { role: 'query' });

const nothingToDo = defineWarning('command-without-effect', 'vernacular');
const COLLECTED = 'has no effect in Bantam, whose memory is collected as it goes.';

defineCommand(['Optimize', 'Heap'], () => (session) => nothingToDo(session, `Optimize Heap ${COLLECTED}`));
defineCommand(
  ['Optimize', 'Proof'],
  () => (session) => {
    currentProof(session);
    nothingToDo(session, `Optimize Proof ${COLLECTED}`);
  },
  { role: 'proof-step' },
);
defineQuery(['Print', 'Debug', 'GC'], (loc) => () => notBuilt("Print Debug GC, which describes OCaml's heap,", loc));

defineCommand(
  ['Add', 'ML', 'Path', string],
  () => (session) => nothingToDo(session, 'Add ML Path has no effect in Bantam, whose plugins are built in.'),
);
defineQuery(['Print', 'ML', 'Path'], () => () => [
  'ML Load Path:',
  newline,
  '  (none: the plugins of Bantam are built in)',
]);
defineQuery(['Drop'], (loc) => () => notBuilt("Drop, which opens OCaml's own loop,", loc));
