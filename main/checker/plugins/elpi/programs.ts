/** Elpi programs and databases as part of Coq's state. */
import type { Unit } from '../../../elpi/compile/unit';
import { eachSubexpression } from '../../../elpi/syntax/tree';
import { userError } from '../../base/errors';
import { cons, type List } from '../../base/list';
import type { Loc } from '../../base/loc';
import { Interned, type GlobalRef } from '../../base/names';
import { Opaque } from '../../base/opaque';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import type { Locality } from '../../state/command';
import { defineObject } from '../../state/objects';
import type { Session } from '../../state/session';
import type { Phase } from './world';

export type ProgramKind = 'command' | 'tactic' | 'program' | 'database';

export interface Declaration {
  readonly name: string;
  readonly kind: ProgramKind;
  readonly rawArguments: boolean;
}

/** Code, or the name of a database whose current contents stand there. */
export type Part = Opaque<Unit> | string;

interface Entry extends Declaration {
  /** Newest first. */
  readonly parts: Readonly<Record<Phase, List<Part>>>;
}

const entries = new Table<PMap<string, Entry>>('Elpi programs', PMap.empty());
export const currentProgram = new Table<string | null>('current Elpi program', null, { persistent: true });
export const definedNames = new Table<readonly string[]>('Elpi debugging variables', []);

export const findEntry = (holder: HasTables, name: string): Entry | undefined => entries.get(holder).get(name);

export function entryNamed(holder: HasTables, name: string, loc?: Loc): Entry {
  return findEntry(holder, name) ?? userError(`No Elpi program or database is named ${name}.`, loc);
}

export const declarationObject = defineObject<Declaration>({
  name: 'elpi program',
  load: (session, declaration) =>
    session.update(entries, (all) =>
      all.set(declaration.name, { ...declaration, parts: { interp: null, synterp: null } }),
    ),
  discharge: (declaration) => declaration,
});

export interface Addition {
  readonly name: string;
  readonly phase: Phase;
  readonly part: Part;
  readonly locality: Locality;
}

/** Importing a module twice adds its clauses once. */
export function addPart(session: Session, { name, phase, part }: Addition): void {
  const entry = findEntry(session, name);
  if (!entry) return;
  for (let cell = entry.parts[phase]; cell; cell = cell.tail) if (cell.head === part) return;
  session.update(entries, (all) =>
    all.set(name, { ...entry, parts: { ...entry.parts, [phase]: cons(part, entry.parts[phase]) } }),
  );
}

function mentions(unit: Unit, test: (ref: GlobalRef) => boolean): boolean {
  let found = false;
  for (const { clause } of unit.clauses)
    eachSubexpression(
      clause,
      (part) =>
        (found ||=
          part.kind === 'data' &&
          part.value instanceof Interned &&
          part.value.kind === 'Variable' &&
          test(part.value as GlobalRef)),
    );
  return found;
}

export const additionObject = defineObject<Addition>({
  name: 'elpi code',
  declare: addPart,
  load: (session, addition) => (addition.locality === 'global' ? addPart(session, addition) : undefined),
  open: (session, addition) => (addition.locality === 'export' ? addPart(session, addition) : undefined),
  isLocal: ({ locality }) => locality === 'local',
  discharge: (addition, end) =>
    addition.locality === 'local' || (typeof addition.part !== 'string' && mentions(addition.part.force(), end.isLocal))
      ? null
      : addition,
});

export function unitsOf(holder: HasTables, name: string, phase: Phase): Unit[] {
  const units: Unit[] = [];
  const visit = (owner: string): void => {
    for (let cell = entryNamed(holder, owner).parts[phase]; cell; cell = cell.tail)
      if (typeof cell.head === 'string') visit(cell.head);
      else units.push(cell.head.force());
  };
  visit(name);
  return units.reverse();
}

export function addUnit(session: Session, name: string, phase: Phase, unit: Unit, locality: Locality): void {
  session.add(additionObject, { name, phase, part: Opaque.of(unit), locality });
}
