/** Named tactics as library objects. */
import { userError } from '../../base/errors';
import type { Ident, KernelName } from '../../base/names';
import type { Deprecation } from '../../state/command';
import { currentModule, currentPlace, defineObject } from '../../state/objects';
import type { Session } from '../../state/session';
import type { Code } from './code';
import { definitionOf, definitions, tacticNames, type Definition } from './registry';

/** Even a local tactic is kept, nameless, since exported ones may call it. */
const definitionObject = defineObject<{ readonly name: KernelName; readonly definition: Definition }>({
  name: 'ltac',
  load: (session, { name, definition }) => session.update(definitions, (all) => all.set(name, definition)),
});

const redefinitionObject = defineObject<{ readonly name: KernelName; readonly body: Code; readonly local: boolean }>({
  name: 'ltac redefinition',
  declare: (session, data, place) => redefine(session, data.name, data.body, place.module.text),
  load: (session, data, place) => redefine(session, data.name, data.body, place.module.text),
  open: (session, data, place) => redefine(session, data.name, data.body, place.module.text),
  isLocal: (data) => data.local,
});

function redefine(session: Session, name: KernelName, body: Code, module: string): void {
  const old = definitionOf(session, name);
  const redefinitions = old.redefinitions.at(-1) === module ? old.redefinitions : [...old.redefinitions, module];
  session.update(definitions, (all) => all.set(name, { ...old, body, redefinitions }));
}

/** A tactic of a section must not take the place of one of the same name outside it, which other code may call. */
export function nameForTactic(session: Session, id: Ident): KernelName {
  const module = currentModule(session);
  let name = module.member(id);
  while (definitions.get(session).has(name)) name = module.member(`${name.label}#${currentPlace(session).path.length}`);
  return name;
}

export function checkTacticIsNew(session: Session, id: Ident): void {
  if (tacticNames.isDeclaredHere(session, id)) userError(`There is already an Ltac named ${id}.`);
}

export function addDefinition(session: Session, name: KernelName, body: Code, deprecation: Deprecation | null): void {
  session.add(definitionObject, { name, definition: { body, deprecation, redefinitions: [] } });
}

export function addRedefinition(session: Session, name: KernelName, body: Code, local: boolean): void {
  session.add(redefinitionObject, { name, body, local });
}

/** Gives a name to a built-in tactic, unless this module has already done so. */
export function declareTactic(session: Session, id: Ident, body: Code): void {
  if (tacticNames.isDeclaredHere(session, id)) return;
  const name = nameForTactic(session, id);
  tacticNames.declare(session, id, name);
  addDefinition(session, name, body, null);
}
