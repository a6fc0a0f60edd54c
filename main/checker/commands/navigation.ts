/** `Reset`, which goes back to the state before a declaration. */
import { words } from '../base/doc';
import { userError } from '../base/errors';
import { cons, listToArray, type List } from '../base/list';
import type { Ident } from '../base/names';
import { Table, Tables, type HasTables } from '../base/table';
import { SafeEnvironment } from '../kernel/safe-environment';
import { moduleNames, moduleTypeNames, termNames } from '../state/nametab';
import { scopeTable } from '../state/objects';
import { Session } from '../state/session';
import { defineWarning } from '../state/warnings';
import { locatedIdent, natural } from '../syntax/grammar/basic';
import { defineCommand } from '../syntax/grammar/commands';
import { opt } from '../syntax/grammar/parser';
import { isProofOpen, openProofNames } from './proof-state';

interface Checkpoint {
  readonly safe: SafeEnvironment;
  readonly tables: Tables;
}

/** The states between the sentences that are outside proofs, newest first. */
const checkpoints = new Table<List<Checkpoint>>('checkpoints', null, { persistent: true });

/** Call it before each sentence. */
export function rememberState(session: Session): void {
  if (!isProofOpen(session))
    session.set(checkpoints, cons({ safe: session.safe, tables: session.tables }, checkpoints.get(session)));
}

/** Nothing before this state can be gone back to: the prelude is not the user's to undo. */
export const forgetStates = (session: Session): void => session.set(checkpoints, null);

/** Whether the step between two states declares the name, or opens a section, a module or a proof of that name. */
function declares(before: HasTables, after: HasTables, id: Ident): boolean {
  const [outer, inner] = [scopeTable.get(before).path, scopeTable.get(after).path];
  if (inner.length !== outer.length) return inner.length > outer.length && inner.at(-1) === id;
  const isNew = (names: Pick<typeof termNames, 'isDeclaredHere'>) =>
    names.isDeclaredHere(after, id) && !names.isDeclaredHere(before, id);
  return openProofNames(after).includes(id) || [termNames, moduleNames, moduleTypeNames].some(isNew);
}

const warnNothingToReset = defineWarning('reset-unknown-name', 'vernacular');

defineCommand(['Reset', locatedIdent], ({ value: id, loc }) => (session) => {
  const earlier = listToArray(checkpoints.get(session));
  const target =
    id === 'Initial' ? earlier.at(-1) : earlier.find((state, i) => declares(state, earlier[i - 1] ?? session, id));
  if (target) [session.safe, session.tables] = [target.safe, target.tables];
  else warnNothingToReset(session, words(`Nothing named ${id} was declared in this file, so nothing is reset.`), loc);
});

const onlyInteractive = () => () => userError('Navigation commands forbidden in files.');
defineCommand(['Back', opt(natural)], onlyInteractive);
defineCommand(['BackTo', natural], onlyInteractive);
