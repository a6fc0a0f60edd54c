/** A checker for one set of options: it starts files, checks them, and compiles what they require. */
import { newline, type Doc } from '../base/doc';
import { FatalError, userError } from '../base/errors';
import { Interrupted } from '../base/interrupt';
import { layout } from '../base/layout';
import { listToArray } from '../base/list';
import type { Loc } from '../base/loc';
import { withMessageSink } from '../base/messages';
import { libraryPath } from '../base/names';
import { PMap } from '../base/pmap';
import { Tables } from '../base/table';
import { universeChecking } from '../commands/environment/typing-flags';
import { checkFileCanEnd, lastingObjects, objectsInScope } from '../commands/modules/scopes';
import { forgetStates } from '../commands/navigation';
import { DEFAULT_TYPING_FLAGS } from '../kernel/declarations';
import { SafeEnvironment } from '../kernel/safe-environment';
import type { Flags, Host, Options } from '../library/host';
import { isIdentifier, type SourceFile } from '../library/load-path';
import { fileContext, fileContextTable, requireLibraries, type LibraryContent } from '../library/require';
import { decodeSource, describePlace } from '../library/source-text';
import { LibraryStore, type Compilation, type Library, type Unit } from '../library/store';
import { qualidOf, withNameObserver } from '../state/nametab';
import { scopeTable } from '../state/objects';
import type { State } from '../state/session';
import { checkText, type Observer } from './file';
import { describeFailure, inSession, runSentence, type Failure } from './run';
import { parseSentence } from './sentence';
import { withoutDebugger } from '../base/debugging';

export interface CheckerOptions extends Options {
  /** With `keepGoing`, hears of each error in a file that is compiled because another requires it. */
  readonly onRequiredFailure?: (path: string, text: string, failure: Failure) => void;
}

export class Checker {
  readonly store: LibraryStore<LibraryContent>;

  constructor(
    host: Host,
    private readonly options: CheckerOptions,
  ) {
    this.store = new LibraryStore(host, options, (unit) =>
      withoutDebugger(() => withNameObserver(null, () => this.compileRequired(unit))),
    );
  }

  /** The file at this path under its logical name, or under `name` if that is given. */
  fileAt(path: string, name = this.store.loadPath.nameOf(path)): SourceFile {
    return { path, name };
  }

  /**
   * The state before the first sentence of a document that is being edited, with what it requires as it now is on disk.
   * One that is unsaved, or whose name is no identifier, is called `Top`.
   */
  openDocument(path: string | null): State {
    this.store.refresh();
    const file = this.fileAt(path ?? `${this.options.workingDirectory}/Top.v`);
    return this.start(file.name.split('.').every(isIdentifier) ? file : { ...file, name: 'Top' });
  }

  /** The state before a file's first sentence. */
  start(file: SourceFile, flags: Flags = this.store.loadPath.flagsOf(file.path)): State {
    const invalid = file.name.split('.').find((part) => !isIdentifier(part));
    if (invalid !== undefined)
      userError(`The name of the file is not a valid module name: "${invalid}" is not an identifier.`);
    const { impredicativeSet, indicesMatter } = flags;
    const safe = SafeEnvironment.start(file.name, { ...DEFAULT_TYPING_FLAGS, impredicativeSet, indicesMatter });
    let state = inSession({ safe, tables: Tables.empty, supply: { library: file.name, next: 1 } }, (session) => {
      session.set(scopeTable, { ...scopeTable.initial, module: libraryPath(file.name), path: file.name.split('.') });
      session.set(fileContextTable, {
        store: this.store,
        file,
        libraries: PMap.empty<string, Library<LibraryContent>>(),
        requirements: null,
        inputs: [],
      });
      const prelude = { name: qualidOf('Coq.Init.Prelude'), selection: null };
      if (!flags.noInit) requireLibraries(session, null, { exports: false, filter: null }, [prelude]);
      if (flags.typeInType) universeChecking.set(session, false);
    });
    for (const text of flags.preamble) state = runSentence(state, parseSentence(state, text, 0)!);
    return inSession(state, forgetStates);
  }

  /** What a file leaves for those that require it. It throws if a proof, section or module is still open. */
  finish(state: State, complete: boolean): Compilation<LibraryContent> {
    inSession(state, checkFileCanEnd);
    const content = { kernel: state.safe.export(), objects: lastingObjects(objectsInScope(state)) };
    const { requirements, inputs } = fileContext(state);
    return { content, requirements: listToArray(requirements).reverse(), inputs, complete };
  }

  /** Null when an error stopped it. */
  private compile(unit: Unit, text: string, observer: Observer): Compilation<LibraryContent> | null {
    const guarded = <T>(loc: Loc, action: () => T): T | null => {
      try {
        return withMessageSink((message) => observer.message({ ...message, loc }, Tables.empty), action);
      } catch (thrown) {
        observer.failure(describeFailure(thrown, loc));
        return null;
      }
    };
    const initial = guarded({ start: 0, end: 0 }, () => this.start(unit, unit.flags));
    if (!initial) return null;
    const { state, failed } = checkText(initial, text, observer, this.options.keepGoing);
    if (failed && !this.options.keepGoing) return null;
    const end = text.trimEnd().length;
    return guarded({ start: end, end }, () => this.finish(state, !failed));
  }

  private compileRequired(unit: Unit): Compilation<LibraryContent> {
    const { text } = decodeSource(unit.bytes);
    let report: Doc = '';
    const compilation = this.compile(unit, text, {
      message() {},
      failure: (failure) => {
        if (failure.kind === 'interrupted') throw new Interrupted();
        if (this.options.keepGoing) this.options.onRequiredFailure?.(unit.path, text, failure);
        const place = describePlace(text, failure.loc.start, failure.loc.end);
        report = [
          `The library ${unit.name} does not check, in "${unit.path}", ${place}:`,
          newline,
          layout(failure.doc),
        ];
      },
    });
    if (!compilation) throw new FatalError(report);
    return compilation;
  }

  /**
   * Checks the file in full, whatever the cache holds, and says whether it and all that it requires are free of errors.
   * The observer gets the text, to which the places of messages refer.
   */
  check(file: SourceFile, observe: (text: string) => Observer, save = true): boolean {
    const unit = this.store.unitOf(file);
    const { text } = decodeSource(unit.bytes);
    const observer = observe(text);
    const compilation = this.store.checking(file, () => this.compile(unit, text, observer));
    if (!compilation) return false;
    if (save) this.store.save(unit, compilation);
    const incomplete = compilation.requirements.find(({ library }) => !library.complete)?.library;
    if (incomplete && compilation.complete)
      observer.failure({
        kind: 'error',
        doc: `This file rests on ${incomplete.name}, which has or requires errors.`,
        loc: { start: 0, end: 0 },
      });
    return compilation.complete && !incomplete;
  }
}
