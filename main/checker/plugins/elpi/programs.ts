/** Elpi programs and databases as part of Coq's state, and their assembly into something that runs. */
import { baseProgram, compileUnit, PRELUDE_FILES, type ElpiHost, type Program, type Source } from '../../../elpi';
import type { Unit } from '../../../elpi/compile/unit';
import { eachSubexpression } from '../../../elpi/syntax/tree';
import { anomaly, notBuilt, userError } from '../../base/errors';
import { cons, listToArray, type List } from '../../base/list';
import type { Loc } from '../../base/loc';
import { notice } from '../../base/messages';
import { Interned, type GlobalRef } from '../../base/names';
import { Opaque } from '../../base/opaque';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import { fileContext } from '../../library/require';
import { decodeSource } from '../../library/source-text';
import type { Locality } from '../../state/command';
import { defineObject } from '../../state/objects';
import type { Session } from '../../state/session';
import { coqBuiltins, coqSignatures } from './api';
import { coqQuotations } from './quotation';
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
function addPart(session: Session, { name, phase, part }: Addition): void {
  const entry = findEntry(session, name);
  if (!entry || listToArray(entry.parts[phase]).includes(part)) return;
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

const refused = (what: string) => () => notBuilt(`${what} from Elpi inside Coq`);

const HOST: ElpiHost = {
  write: (_, text) => notice(text.replace(/\n$/, '')),
  readLine: refused('Reading standard input'),
  readFile: refused('Reading a file'),
  writeFile: refused('Writing a file'),
  environment: refused('Reading the environment'),
  system: refused('Running a program'),
};

function resource(session: Session, name: string): Source {
  const { host } = fileContext(session).store;
  const file = `${host.bundledLibrary}/../elpi/${name}`;
  return { file, text: decodeSource(host.readFile(file) ?? anomaly(`the installation lacks ${file}`)).text, offset: 0 };
}

/** The preambles mention no global of Coq's, so one compilation serves every file. */
const preambles = new Map<string, Program>();

function preamble(session: Session, kind: ProgramKind): Program {
  const defined = definedNames.get(session);
  const layer = (key: string, below: () => Program, sources: () => Source[]): Program => {
    const full = JSON.stringify([key, defined]);
    if (!preambles.has(full)) {
      const base = below();
      preambles.set(full, base.extend(compileUnit(base.signature, sources(), coqQuotations(session.env))));
    }
    return preambles.get(full)!;
  };
  const files = (...names: string[]) => names.map((name) => resource(session, name));
  const core = () =>
    layer(
      'core',
      () => baseProgram(files(...PRELUDE_FILES), HOST, defined, coqBuiltins()),
      () => [...files('coq-terms.elpi'), coqSignatures()],
    );
  const command = () =>
    layer('command', core, () =>
      files('coq-library.elpi', 'coq-declarations.elpi', 'coq-attributes.elpi', 'coq-reduction.elpi'),
    );
  return kind === 'tactic'
    ? layer(kind, command, () => files('coq-tactics.elpi'))
    : kind === 'command'
      ? command()
      : core();
}

export function unitsOf(holder: HasTables, name: string, phase: Phase): Unit[] {
  const parts = listToArray(entryNamed(holder, name).parts[phase]).reverse();
  return parts.flatMap((part) => (typeof part === 'string' ? unitsOf(holder, part, phase) : [part.force()]));
}

const extensions = new WeakMap<Program, WeakMap<Unit, Program>>();

/** What a run sees now. Only the units after the first that changed are added again. */
export function assemble(session: Session, name: string, phase: Phase): Program {
  return unitsOf(session, name, phase).reduce(
    (program, unit) => {
      if (!extensions.has(program)) extensions.set(program, new WeakMap());
      const known = extensions.get(program)!;
      if (!known.has(unit)) known.set(unit, program.extend(unit));
      return known.get(unit)!;
    },
    preamble(session, entryNamed(session, name).kind),
  );
}

export function addUnit(session: Session, name: string, phase: Phase, unit: Unit, locality: Locality): void {
  session.add(additionObject, { name, phase, part: Opaque.of(unit), locality });
}
