/** The commands on the working directory and the load path, and the queries on what is loaded. */
import { defineQuery } from '../commands/queries/define';
import type { HasTables } from '../base/table';
import { addedBindings, resolvePath, changedDirectory } from '../state/directories';
import { type LibraryContent, fileContext } from './require';
import { isIdentifier } from './load-path';
import { defineCommand } from '../syntax/grammar/commands';
import { located, opt } from '../syntax/grammar/parser';
import { info, notice } from '../base/messages';
import { notBuilt, userError } from '../base/errors';
import { defineWarning } from '../state/warnings';
import { string, qualid } from '../syntax/grammar/basic';
import { vbox, newline, join, words } from '../base/doc';
import { qualidText } from '../state/nametab';
import type { Library } from './store';
import { listToArray } from '../base/list';

function workingDirectory(holder: HasTables): string {
  return changedDirectory.get(holder) ?? fileContext(holder).store.options.workingDirectory;
}

const absolute = (holder: HasTables, path: string): string => resolvePath(workingDirectory(holder), path);

function exists(holder: HasTables, directory: string): boolean {
  const cut = directory.lastIndexOf('/');
  const siblings = fileContext(holder).store.host.listDirectory(directory.slice(0, cut) || '/').directories;
  return directory === '/' || siblings.includes(directory.slice(cut + 1));
}

/** The file of this name in the working directory, beside the document, or in a folder of the load path. */
export function findOnLoadPath(holder: HasTables, name: string): string | null {
  const { store, file } = fileContext(holder);
  const isThere = (path: string) => {
    const cut = path.lastIndexOf('/');
    return store.host.listDirectory(path.slice(0, cut) || '/').files.includes(path.slice(cut + 1));
  };
  const search = (directory: string): string | null => {
    if (isThere(resolvePath(directory, name))) return resolvePath(directory, name);
    return store.host
      .listDirectory(directory)
      .directories.filter(isIdentifier)
      .reduce<string | null>((found, inner) => found ?? search(`${directory}/${inner}`), null);
  };
  const nearby = [absolute(holder, name), resolvePath(`${file.path}/..`, name)].find(isThere);
  if (nearby || /^\.{0,2}\//.test(name)) return nearby ?? null;
  const roots = [...addedBindings.get(holder), ...store.loadPath.bindingsFor(file.path)];
  return roots
    .filter(({ prefix }) => prefix !== '')
    .reduce<string | null>((found, { directory }) => found ?? search(directory), null);
}

defineQuery(
  ['Pwd'],
  () =>
    ({ env }) =>
      workingDirectory(env),
);

defineCommand(['Cd', opt(located(string))], (path) => (session) => {
  if (!path) return notice(workingDirectory(session));
  const directory = absolute(session, path.value);
  if (!exists(session, directory)) userError(`Cd failed: ${path.value}: No such file or directory`, path.loc);
  session.set(changedDirectory, directory);
  info(directory);
});

const deprecatedAddition = defineWarning('add-loadpath-deprecated', 'deprecated');
const cannotOpen = defineWarning('cannot-open-path', 'filesystem');

defineCommand(['Add', opt('Rec'), 'LoadPath', string, 'as', qualid], (implicit, path, name) => (session) => {
  deprecatedAddition(
    session,
    words(
      'Commands "Add LoadPath" and "Add Rec LoadPath" are deprecated. Use command-line "-Q" or "-R" or put them in your _CoqProject file instead.',
    ),
  );
  const directory = absolute(session, path);
  if (!exists(session, directory)) return cannotOpen(session, `Cannot open ${path}`);
  session.update(addedBindings, (older) => [
    { directory, prefix: qualidText(name), implicit },
    ...older.filter((other) => other.directory !== directory),
  ]);
});

defineCommand(['Remove', 'LoadPath', located(string)], (path) => (session) => {
  const directory = absolute(session, path.value);
  const { store, file } = fileContext(session);
  if (store.loadPath.bindingsFor(file.path).some((binding) => binding.directory === directory))
    notBuilt('Removing a load path that the project or the command line gives', path.loc);
  session.update(addedBindings, (all) => all.filter((other) => other.directory !== directory));
});

defineQuery(['Print', 'LoadPath', opt(qualid)], (wanted) => ({ env }) => {
  const { store, file } = fileContext(env);
  const rows = [...addedBindings.get(env), ...store.loadPath.bindingsFor(file.path)]
    .filter(({ prefix }) => !wanted || `${prefix}.`.startsWith(`${qualidText(wanted)}.`))
    .map(({ prefix, directory }) => `${prefix || '<>'} ${directory}`);
  return join(['Logical Path / Physical path:', ...rows], newline);
});

defineQuery(
  ['Locate', 'File', located(string)],
  ({ value, loc }) =>
    ({ env }) =>
      findOnLoadPath(env, value) ?? userError(`Can't find file ${value} on loadpath.`, loc),
);

defineQuery(['Print', 'Libraries'], () => ({ env }) => {
  const ordered = new Set<Library<LibraryContent>>();
  const visit = (library: Library<LibraryContent>): void => {
    if (ordered.has(library)) return;
    library.dependencies.forEach(visit);
    ordered.add(library);
  };
  for (const { library } of listToArray(fileContext(env).requirements).reverse()) visit(library);
  return vbox(2, join(['Loaded library files:', ...[...ordered].map(({ name }) => name)], newline));
});
