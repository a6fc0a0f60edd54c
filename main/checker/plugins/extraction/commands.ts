/** The commands that extract, and the files that they write. */
import { enumeration, newline, space, vbox, words, type Doc } from '../../base/doc';
import { userError } from '../../base/errors';
import { layout } from '../../base/layout';
import { notice } from '../../base/messages';
import type { Ident, ModulePath } from '../../base/names';
import { currentProof } from '../../commands/proof-state';
import { EvarMap } from '../../elaborate/evar-map';
import { freshIdentFrom } from '../../elaborate/naming';
import { showGlobal } from '../../elaborate/show';
import { expandEvars } from '../../elaborate/terms';
import { composeNamedLambda } from '../../kernel/context';
import { writeUserFile } from '../../library/user-files';
import { moduleNames, moduleTypeNames, qualidText, type Qualid } from '../../state/nametab';
import type { Session } from '../../state/session';
import { defineWarning, type Warning } from '../../state/warnings';
import { qualid, string } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { many1 } from '../../syntax/grammar/parser';
import { findGlobal, resolveGlobal } from '../../syntax/references';
import { HaskellPrinter } from './haskell';
import { JsonPrinter } from './json';
import { newHole } from './ml';
import { Namer } from './names';
import { OCamlModulePrinter } from './ocaml-modules';
import type { Printer } from './printer';
import { Extraction, refsOf, type Declaration, type Extractable } from './program';
import { SchemePrinter } from './scheme';
import { accessOpaque, checkOutsideSections, EXTRACTION_QUERY, fileComment, settings, type Language } from './settings';
import { ancestorsOf, declarationsIn, kernelNameOf, Structure, type Unit } from './structure';
import { TermExtractor } from './terms';
import { TypeExtractor } from './types';

const warnAxioms = defineWarning('extraction-axiom-to-realize', 'extraction');
const warnOpaque = defineWarning('extraction-opaque-accessed', 'extraction');
const warnOpaqueAsAxiom = defineWarning('extraction-opaque-as-axiom', 'extraction');
const warnNotCompiled = defineWarning('extraction-not-compiled', 'extraction');

const PRINTERS = { OCaml: OCamlModulePrinter, Haskell: HaskellPrinter, Scheme: SchemePrinter, JSON: JsonPrinter };

function moduleNameOf(stem: string): Ident {
  const name = stem.replace(/\W/g, '_');
  return /^[a-z]/i.test(name) ? name[0].toUpperCase() + name.slice(1) : `Coq_${name}`;
}

const baseNameOf = ({ text }: ModulePath): Ident => text.slice(text.lastIndexOf('.') + 1);

class Job {
  readonly types: TypeExtractor;
  readonly extraction: Extraction;
  private readonly structure: Structure;
  private readonly language: Language;

  constructor(
    private readonly session: Session,
    sigma = EvarMap.fromEnv(session.env),
  ) {
    this.types = new TypeExtractor(session.env, sigma);
    this.extraction = new Extraction(this.types);
    this.structure = new Structure(session, this.extraction);
    this.language = settings.get(session).language;
  }

  printer(files: Namer['files'] = null): Printer {
    return new PRINTERS[this.language](this.types, files);
  }

  /** A name stands for a module if it can, and otherwise for a global. */
  resolve(name: Qualid): Extractable | ModulePath {
    checkOutsideSections(this.session);
    const module = moduleNames.locate(this.session, name) ?? moduleTypeNames.locate(this.session, name);
    if (module && !(module.kind === 'Library' && findGlobal(this.session, name))) return module;
    const ref = resolveGlobal(this.session, name);
    return ref.kind === 'Variable'
      ? userError(`${ref.id} cannot be extracted.`, name.loc)
      : ref.kind === 'Constructor'
        ? ref.inductive
        : ref;
  }

  /** The roots with all that they need. */
  units(roots: readonly (Extractable | ModulePath)[]): Unit[] {
    for (const root of roots)
      if (root.kind === 'Constant' || root.kind === 'Inductive') this.structure.need(root);
      else this.structure.needNamed(root);
    const units = this.structure.units();
    this.warnOfGaps(declarationsIn(units.flatMap(({ elements }) => elements)));
    return units;
  }

  private warnOfGaps(declarations: readonly Declaration[]): void {
    const { session, types } = this;
    const constants = declarations
      .flatMap(refsOf)
      .flatMap((ref) => (ref.kind === 'Constant' && !types.replacement(ref) ? [ref] : []));
    const report = (warn: Warning, kinds: readonly string[], text: string) => {
      const names = constants
        .filter((ref) => kinds.includes(types.constant(ref).definition.kind))
        .map((ref) => showGlobal(session, ref));
      if (names.length > 0) warn(session, [words(text), space, enumeration(names), '.']);
    };
    report(warnAxioms, ['undefined', 'primitive'], 'The following axioms must be realized in the extracted code:');
    if (accessOpaque.get(session))
      report(
        warnOpaque,
        ['opaque'],
        'The extraction is currently set to bypass opacity, the following opaque constant bodies have been accessed:',
      );
    else report(warnOpaqueAsAxiom, ['opaque'], 'The following opaque constants have been extracted as axioms:');
  }

  /** The implementation of one file, then its interface if the language has any. */
  texts(printer: Printer, units: readonly Unit[], module: Ident | null): Doc[] {
    const print = (isInterface: boolean) => {
      printer.helpers.clear();
      const declarations = units.flatMap(({ path, elements }) => {
        printer.names.enter(path, isInterface);
        return printer.elements(elements, isInterface);
      });
      printer.names.leaveAll();
      return printer.file(module, declarations, fileComment.get(this.session), isInterface);
    };
    const parts = this.language === 'OCaml' ? [false, true] : [false];
    // Names settle during a first printing.
    parts.forEach(print);
    return parts.map(print);
  }

  write(stem: string, printer: Printer, texts: readonly Doc[]): void {
    texts.forEach((text, i) =>
      writeUserFile(this.session, stem + (i === 0 ? printer.extension : '.mli'), layout(text)),
    );
  }

  /** One file for each library, or just for `only`. */
  writeLibraries(units: readonly Unit[], only: ModulePath | null): void {
    const taken = new Set(settings.get(this.session).blacklist);
    const files = new Map(
      units.map(({ path }) => {
        const name = freshIdentFrom(moduleNameOf(baseNameOf(path)), taken);
        taken.add(name);
        return [path, name];
      }),
    );
    const printer = this.printer(files);
    const printed = units.map((unit) => {
      printer.names = printer.names.next();
      return this.texts(printer, [unit], files.get(unit.path)!);
    });
    units.forEach(({ path }, i) => {
      if (!only || path === only) this.write(files.get(path)!, printer, printed[i]);
    });
  }

  /** A declaration alone, as its own module has it. */
  single(ref: Extractable): Doc {
    const printer = this.printer();
    this.texts(printer, this.units([ref]), null);
    const print = () => {
      for (const path of ancestorsOf(kernelNameOf(ref).module).slice(-1)) printer.names.enter(path);
      const doc = printer.declaration(this.extraction.declarationOf(ref));
      printer.names.leaveAll();
      return doc ?? [];
    };
    print();
    return vbox(
      0,
      this.types.replacement(ref) ? ['(** User defined extraction *)', newline] : [],
      print(),
      this.language === 'OCaml' ? [] : [newline, newline],
    );
  }
}

/** The job, and all that the names need. */
function start(session: Session, names: readonly Qualid[]): { job: Job; units: Unit[] } {
  const job = new Job(session);
  return { job, units: job.units(names.map((name) => job.resolve(name))) };
}

function showRecursively(session: Session, names: readonly Qualid[]): void {
  const { job, units } = start(session, names);
  notice([newline, job.texts(job.printer(), units, null)[0]]);
}

defineCommand(
  ['Extraction', qualid],
  (name) => (session) => {
    const job = new Job(session);
    const root = job.resolve(name);
    if (root.kind === 'Constant' || root.kind === 'Inductive') notice(job.single(root));
    else showRecursively(session, [name]);
  },
  EXTRACTION_QUERY,
);

defineCommand(
  ['Recursive', 'Extraction', many1(qualid)],
  (names) => (session) => showRecursively(session, names),
  EXTRACTION_QUERY,
);

defineCommand(
  ['Extraction', string, many1(qualid)],
  (file, names) => (session) => {
    const { job, units } = start(session, names);
    const printer = job.printer();
    const stem = file.endsWith(printer.extension) ? file.slice(0, -printer.extension.length) : file;
    job.write(stem, printer, job.texts(printer, units, moduleNameOf(stem.slice(stem.lastIndexOf('/') + 1))));
  },
  EXTRACTION_QUERY,
);

defineCommand(
  ['Separate', 'Extraction', many1(qualid)],
  (names) => (session) => {
    const { job, units } = start(session, names);
    job.writeLibraries(units, null);
  },
  EXTRACTION_QUERY,
);

const extractLibrary = (recursive: boolean) => (name: Qualid) => (session: Session) => {
  checkOutsideSections(session);
  const path = moduleNames.locate(session, name);
  if (path?.kind !== 'Library') return userError(`${qualidText(name)} is not a loaded library.`, name.loc);
  const job = new Job(session);
  job.writeLibraries(job.units([path]), recursive ? null : path);
};

defineCommand(['Extraction', 'Library', qualid], extractLibrary(false), EXTRACTION_QUERY);
defineCommand(['Recursive', 'Extraction', 'Library', qualid], extractLibrary(true), EXTRACTION_QUERY);

defineCommand(
  ['Extraction', 'TestCompile', many1(qualid)],
  (names, loc) => (session) => {
    if (settings.get(session).language !== 'OCaml') userError('This command only works with OCaml extraction');
    const { job, units } = start(session, names);
    job.texts(job.printer(), units, null);
    warnNotCompiled(
      session,
      words(
        'The program was extracted but not compiled: Bantam runs no compiler. Write it to a file with Extraction "file" and give that to OCaml.',
      ),
      loc,
    );
  },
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
        job
          .printer()
          .expression(job.extraction.tidied(new TermExtractor(job.types).closed(session.env, closed, newHole()))),
      );
    }
  },
  EXTRACTION_QUERY,
);
