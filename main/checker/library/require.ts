/** `Require`: brings compiled libraries, and all that they require, into the state. */
import { userError } from '../base/errors';
import { cons, type List } from '../base/list';
import type { Loc } from '../base/loc';
import { notice } from '../base/messages';
import { PMap, PSet } from '../base/pmap';
import { Table, type HasTables } from '../base/table';
import { contentsOf, loadModule, type Objects } from '../commands/modules/contents';
import { importAll, importedName, importMode, type ImportMode, type Selection } from '../commands/modules/import';
import type { CompiledLibrary } from '../kernel/safe-environment';
import { qualidOf, qualidText, type Qualid } from '../state/nametab';
import { defineObject, inSection, scopeTable } from '../state/objects';
import type { Session } from '../state/session';
import { defineWarning } from '../state/warnings';
import { qualid } from '../syntax/grammar/basic';
import { defineCommand } from '../syntax/grammar/commands';
import { many1, opt } from '../syntax/grammar/parser';
import type { Request, SourceFile } from './load-path';
import type { Input, Library, LibraryStore, Requirement } from './store';
import { addedBindings } from '../state/directories';

export interface LibraryContent {
  readonly kernel: CompiledLibrary;
  readonly objects: Objects;
}

export interface FileContext {
  readonly store: LibraryStore<LibraryContent>;
  readonly file: SourceFile;
  /** All that it requires, directly or not. */
  readonly libraries: PMap<string, Library<LibraryContent>>;
  /** Its own requests, newest first. */
  readonly requirements: List<Requirement<LibraryContent>>;
  readonly inputs: readonly Input[];
}

export const fileContextTable = new Table<FileContext | null>('file', null, { persistent: true });
export const fileContext = (holder: HasTables): FileContext => fileContextTable.get(holder)!;

/** The libraries whose objects are in effect. The end of a module or section undoes that, and loads them again. */
const inEffect = new Table<PSet<string>>('loaded libraries', PSet.empty());

function load(session: Session, library: Library<LibraryContent>): void {
  const context = fileContext(session);
  const known = context.libraries.get(library.name);
  if (known && known.digest !== library.digest)
    userError(`Two different libraries are named ${library.name}: ${known.path} and ${library.path}.`);
  if (inEffect.get(session).has(library.name)) return;
  session.set(fileContextTable, { ...context, libraries: context.libraries.set(library.name, library) });
  for (const dependency of library.dependencies) load(session, dependency);
  const { kernel, objects } = library.content();
  const { path, id } = qualidOf(library.name);
  const module = kernel.module.path;
  session.safe = session.safe.import(kernel);
  session.update(inEffect, (names) => names.add(library.name));
  loadModule(session, contentsOf(id, module, 'module', objects), { module, path, depth: 0 });
}

const requireObject = defineObject<string>({
  name: 'require',
  escapes: true,
  declare: (session, name) => load(session, fileContext(session).libraries.get(name)!),
});

function notFound({ store }: FileContext, request: Request, loc: Loc | undefined): never {
  const { root, name } = request;
  const plain = root
    ? `Cannot find a physical path bound to logical path ${name} with prefix ${root}.`
    : `Cannot find a physical path bound to logical path ${name}.`;
  const isStandard = /^(Coq|Stdlib|Corelib)(\.|$)/.test(root ?? name);
  if (store.options.coqlib !== null || (root && !isStandard)) return userError(plain, loc);
  const remedy = "To use Coq's full standard library, pass -coqlib with the folder that holds its theories.";
  return userError(
    `${plain} ${isStandard ? 'This module is not in the bundled library.' : 'If it is a standard module, it is not in the bundled library.'} ${remedy}`,
    loc,
  );
}

function requestFor(holder: HasTables, root: Qualid | null, name: Qualid): Request {
  const added = [...addedBindings.get(holder), ...(fileContext(holder).file.added ?? [])];
  return { root: root && qualidText(root), name: qualidText(name), ...(added.length > 0 && { added }) };
}

export function locateLibrary(holder: HasTables, request: Request, loc?: Loc): SourceFile {
  const context = fileContext(holder);
  const files = context.store.loadPath.resolve(request, context.file.path);
  if (files.length > 1)
    userError(
      `Required library ${request.name} matches several files in path (found ${files.map(({ path }) => path).join(' and ')}).`,
      loc,
    );
  return files[0] ?? notFound(context, request, loc);
}

const requireInSection = defineWarning('require-in-section', 'fragile');
const requireInModule = defineWarning('require-in-module', 'fragile', 'off');

export function requireLibraries(
  session: Session,
  root: Qualid | null,
  mode: ImportMode | null,
  names: readonly { readonly name: Qualid; readonly selection: Selection }[],
): void {
  if (inSection(session))
    requireInSection(
      session,
      'Use of “Require” inside a section is fragile. It is not recommended to use this functionality in finished proof scripts.',
    );
  else if (scopeTable.get(session).parent) requireInModule(session, 'Use of “Require” inside a module is fragile.');
  const modules = names.map(({ name, selection }) => {
    if (selection && !mode) userError('Import filters are not allowed without Import or Export.', name.loc);
    const request = requestFor(session, root, name);
    const library = fileContext(session).store.get(locateLibrary(session, request, name.loc));
    session.replaying(() => load(session, library));
    session.record(requireObject, library.name);
    session.update(
      fileContextTable,
      (context) => context && { ...context, requirements: cons({ request, library }, context.requirements) },
    );
    return { module: library.content().kernel.module.path, selection };
  });
  if (mode) importAll(session, mode, modules);
}

defineCommand(
  ['Require', opt(importMode), many1(importedName)],
  (mode, names) => (session) => requireLibraries(session, null, mode, names),
);

defineCommand(
  ['From', qualid, 'Require', opt(importMode), many1(importedName)],
  (root, mode, names) => (session) => requireLibraries(session, root, mode, names),
  { name: 'Require' },
);

defineCommand(
  ['Locate', 'Library', qualid],
  (name) => (session) => {
    const file = locateLibrary(session, requestFor(session, null, name), name.loc);
    const isLoaded = fileContext(session).libraries.has(file.name);
    notice(`${file.name} ${isLoaded ? 'has been loaded from file' : 'is bound to file'} ${file.path}`);
  },
  { role: 'query' },
);
