/** The commands that extract. Modules are flattened: each global gets a name of its own. */
import { enumeration, join, newline, vbox, words, type Doc } from '../../base/doc';
import { notBuilt, userError } from '../../base/errors';
import { layout } from '../../base/layout';
import { notice } from '../../base/messages';
import { rootOfPath, type Ident, type ModulePath } from '../../base/names';
import { currentProof } from '../../commands/proof-state';
import { EvarMap } from '../../elaborate/evar-map';
import { freshIdentFrom } from '../../elaborate/naming';
import { showGlobal } from '../../elaborate/show';
import { expandEvars } from '../../elaborate/terms';
import { composeNamedLambda } from '../../kernel/context';
import type { Field } from '../../kernel/declarations';
import { blockOfField } from '../../kernel/fields';
import { writeUserFile } from '../../library/user-files';
import { moduleNames, qualidText, type Qualid } from '../../state/nametab';
import type { Session } from '../../state/session';
import { defineWarning } from '../../state/warnings';
import { qualid, string } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { many1 } from '../../syntax/grammar/parser';
import { findGlobal, resolveGlobal } from '../../syntax/references';
import { HaskellPrinter } from './haskell';
import { newHole } from './ml';
import { OCamlPrinter } from './ocaml';
import type { Printer } from './printer';
import { Extraction, refsOf, type Declaration, type Extractable } from './program';
import { SchemePrinter } from './scheme';
import { checkOutsideSections, EXTRACTION_QUERY, fileComment, settings } from './settings';
import { TermExtractor } from './terms';
import { TypeExtractor } from './types';

const warnAxioms = defineWarning('extraction-axiom-to-realize', 'extraction');
const warnOpaque = defineWarning('extraction-opaque-accessed', 'extraction');

const PRINTERS = { OCaml: OCamlPrinter, Haskell: HaskellPrinter, Scheme: SchemePrinter };

class Job {
  readonly types: TypeExtractor;
  readonly extraction: Extraction;
  readonly printer: Printer;

  constructor(
    private readonly session: Session,
    sigma = EvarMap.fromEnv(session.env),
  ) {
    this.types = new TypeExtractor(session.env, sigma);
    this.extraction = new Extraction(this.types);
    this.printer = new PRINTERS[settings.get(session).language](this.types);
  }

  private membersOf(fields: readonly Field[]): Extractable[] {
    return fields.flatMap((field): Extractable[] => {
      if (field.kind === 'constant')
        return ['program', 'type'].includes(this.types.natureOfConstant(field.ref)) ? [field.ref] : [];
      if (field.kind === 'block')
        return blockOfField(field).types.some(({ sort }) => sort.universe) ? [field.ref.inductive(0)] : [];
      return field.kind === 'module' && field.body.params.length === 0 ? this.membersOf(field.body.fields.force()) : [];
    });
  }

  moduleMembers(path: ModulePath, name: Qualid): Extractable[] {
    const body = this.session.env.findModule(path)?.body;
    if (!body || body.params.length > 0)
      return userError(
        words(
          `${qualidText(name)} is a functor or is still open. Extract a module that applies it, once that is closed.`,
        ),
        name.loc,
      );
    return this.membersOf(body.fields.force());
  }

  /** A name stands for a global, or for all the members of a module. */
  roots(names: readonly Qualid[]): Extractable[] {
    checkOutsideSections(this.session);
    return names.flatMap((name) => {
      const module = findGlobal(this.session, name) ? undefined : moduleNames.locate(this.session, name);
      if (module) return this.moduleMembers(module, name);
      const ref = resolveGlobal(this.session, name);
      return ref.kind === 'Variable'
        ? userError(`${ref.id} cannot be extracted.`, name.loc)
        : [ref.kind === 'Constructor' ? ref.inductive : ref];
    });
  }

  closure(roots: readonly Extractable[]): Declaration[] {
    const declarations = this.extraction.closure(roots);
    this.printer.reserve(declarations);
    const constants = declarations
      .flatMap(refsOf)
      .flatMap((ref) => (ref.kind === 'Constant' && !this.types.replacement(ref) ? [ref] : []));
    const listed = (refs: typeof constants) => enumeration(refs.map((ref) => showGlobal(this.session, ref)));
    const axioms = constants.filter((ref) => !this.types.bodyOf(ref));
    const opaque = constants.filter(
      (ref) => !axioms.includes(ref) && this.types.constant(ref).definition.kind === 'opaque',
    );
    if (axioms.length > 0)
      warnAxioms(this.session, [
        words('The following axioms must be realized in the extracted code: '),
        listed(axioms),
        '.',
      ]);
    if (opaque.length > 0)
      warnOpaque(this.session, [
        words(
          'The extraction is currently set to bypass opacity, the following opaque constant bodies have been accessed: ',
        ),
        listed(opaque),
        '.',
      ]);
    return declarations;
  }

  /** The text of a file. */
  unit(
    declarations: readonly Declaration[],
    module: Ident | null,
    imports: readonly Ident[],
    isInterface = false,
  ): Doc {
    const { printer } = this;
    const ocaml = isInterface ? (printer as OCamlPrinter) : null;
    const shown = declarations.flatMap((declaration) => {
      const doc = ocaml ? ocaml.declaration(declaration, true) : printer.declaration(declaration);
      return doc ? [doc] : [];
    });
    const comment = fileComment.get(this.session);
    const preamble = ocaml ? ocaml.preamble(module, imports, true) : printer.preamble(module, imports);
    return vbox(
      0,
      comment ? printer.comment(comment) : [],
      newline,
      preamble,
      join(shown, [newline, newline]),
      newline,
    );
  }

  write(stem: string, declarations: readonly Declaration[], imports: readonly Ident[]): void {
    const module = moduleNameOf(stem.slice(stem.lastIndexOf('/') + 1));
    writeUserFile(this.session, stem + this.printer.extension, layout(this.unit(declarations, module, imports)));
    if (this.printer instanceof OCamlPrinter)
      writeUserFile(this.session, `${stem}.mli`, layout(this.unit(declarations, module, imports, true)));
  }

  /** One file for each library, or just for `only`. */
  writeLibraries(roots: readonly Extractable[], only: ModulePath | null): void {
    const libraryOf = (ref: Extractable): ModulePath =>
      rootOfPath((ref.kind === 'Constant' ? ref : ref.block).name.module);
    const groups = new Map<ModulePath, Declaration[]>();
    for (const declaration of this.closure(roots)) {
      const library = libraryOf(refsOf(declaration)[0]);
      groups.set(library, [...(groups.get(library) ?? []), declaration]);
    }
    const taken = new Set(settings.get(this.session).blacklist);
    const files = new Map<ModulePath, Ident>(
      [...groups.keys()].map((library) => {
        const name = freshIdentFrom(moduleNameOf(library.text.slice(library.text.lastIndexOf('.') + 1)), taken);
        taken.add(name);
        return [library, name];
      }),
    );
    for (const [library, declarations] of groups) {
      if (only && library !== only) continue;
      const needed = new Set(
        declarations.flatMap((declaration) =>
          [...this.extraction.needsOf(declaration)]
            .filter((ref) => !this.types.replacement(ref)?.inline)
            .map(libraryOf),
        ),
      );
      const imports = [...files].flatMap(([other, name]) => (other !== library && needed.has(other) ? [name] : []));
      this.write(files.get(library)!, declarations, imports);
    }
  }
}

function moduleNameOf(stem: string): Ident {
  const name = stem.replace(/\W/g, '_');
  return /^[a-z]/i.test(name) ? name[0].toUpperCase() + name.slice(1) : `Coq_${name}`;
}

defineCommand(
  ['Extraction', qualid],
  (name) => (session) => {
    const job = new Job(session);
    const roots = job.roots([name]);
    const own = new Set(roots.map((ref) => job.extraction.declarationOf(ref)));
    job.closure(roots);
    const shown = [...own].map((declaration) => job.printer.declaration(declaration) ?? []);
    notice(vbox(0, join(shown, [newline, newline]), job.printer instanceof OCamlPrinter ? [] : [newline, newline]));
  },
  EXTRACTION_QUERY,
);

defineCommand(
  ['Recursive', 'Extraction', many1(qualid)],
  (names) => (session) => {
    const job = new Job(session);
    notice(job.unit(job.closure(job.roots(names)), settings.get(session).language === 'Haskell' ? 'Main' : null, []));
  },
  EXTRACTION_QUERY,
);

defineCommand(
  ['Extraction', string, many1(qualid)],
  (file, names) => (session) => {
    const job = new Job(session);
    const { extension } = job.printer;
    job.write(file.endsWith(extension) ? file.slice(0, -extension.length) : file, job.closure(job.roots(names)), []);
  },
  EXTRACTION_QUERY,
);

defineCommand(
  ['Separate', 'Extraction', many1(qualid)],
  (names) => (session) => {
    const job = new Job(session);
    job.writeLibraries(job.roots(names), null);
  },
  EXTRACTION_QUERY,
);

const extractLibrary = (recursive: boolean) => (name: Qualid) => (session: Session) => {
  checkOutsideSections(session);
  const path = moduleNames.locate(session, name);
  if (path?.kind !== 'Library') return userError(`${qualidText(name)} is not a loaded library.`, name.loc);
  const job = new Job(session);
  job.writeLibraries(job.moduleMembers(path, name), recursive ? null : path);
};

defineCommand(['Extraction', 'Library', qualid], extractLibrary(false), EXTRACTION_QUERY);
defineCommand(['Recursive', 'Extraction', 'Library', qualid], extractLibrary(true), EXTRACTION_QUERY);
defineCommand(
  ['Extraction', 'TestCompile', many1(qualid)],
  (_, loc) => () => notBuilt('Extraction TestCompile', loc),
  EXTRACTION_QUERY,
);

defineCommand(
  ['Show', 'Extraction'],
  () => (session) => {
    const { sigma, statements } = currentProof(session);
    const job = new Job(session, sigma.fork());
    for (const { context, term } of statements) {
      const closed = composeNamedLambda(context.decls, expandEvars(sigma, term));
      notice(
        job.printer.expression(
          job.extraction.tidied(new TermExtractor(job.types).closed(session.env, closed, newHole())),
        ),
      );
    }
  },
  EXTRACTION_QUERY,
);
