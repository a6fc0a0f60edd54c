/** Putting a program's units after the preamble for its kind, to give something that runs. */
import { baseProgram, compileUnit, PRELUDE_FILES, type ElpiHost, type Program, type Source } from '../../../elpi';
import type { Signature } from '../../../elpi/compile/signature';
import type { Unit } from '../../../elpi/compile/unit';
import { anomaly, notBuilt } from '../../base/errors';
import { notice } from '../../base/messages';

import type { Session } from '../../state/session';
import { COQ_BUILTINS, COQ_COLLECTIONS } from './api';
import { definedNames, entryNamed, unitsOf, type ProgramKind } from './programs';
import { coqQuotations } from './quotation';
import { preludeFolder, textOf } from './run';
import type { Phase } from './world';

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
  const file = preludeFolder(session) + name;
  return { file, text: textOf(session, file) ?? anomaly(`the installation lacks ${file}`), offset: 0 };
}

/** The preambles mention no global of Coq's, so one compilation serves every file. */
const preambles = new Map<string, Program>();

function preamble(session: Session, kind: ProgramKind): Program {
  const defined = definedNames.get(session);
  const layer = (key: string, below: () => Program, sources: () => Source[]): Program => {
    const full = JSON.stringify([key, defined]);
    if (!preambles.has(full)) {
      const base = below();
      preambles.set(
        full,
        base.extend(compileUnit(base.signature, sources(), { ...coqQuotations(session.env), lazily: true })),
      );
    }
    return preambles.get(full)!;
  };
  const files = (...names: string[]) => names.map((name) => resource(session, name));
  const core = () =>
    layer(
      'core',
      () => baseProgram(files(...PRELUDE_FILES), HOST, defined, COQ_BUILTINS),
      () => [...files('coq-terms.elpi', 'coq-api.elpi'), COQ_COLLECTIONS],
    );
  const command = () =>
    layer('command', core, () =>
      files(
        'coq-library.elpi',
        'coq-declarations.elpi',
        'coq-attributes.elpi',
        'coq-reduction.elpi',
        'coq-tactics.elpi',
      ),
    );
  return kind === 'tactic'
    ? layer(kind, command, () => files('coq-elaboration.elpi'))
    : kind === 'command'
      ? command()
      : core();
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

/** What new code is compiled against. A clause may be grafted onto one that only a program using it has. */
export const signatureOf = (session: Session, name: string, phase: Phase): Signature =>
  unitsOf(session, name, phase).reduce(
    (signature, unit) => signature.extend(unit),
    preamble(session, entryNamed(session, name).kind).signature,
  );
