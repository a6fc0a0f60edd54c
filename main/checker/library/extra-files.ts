/** Files other than libraries that a check reads. A compiled file is outdated once one of them changes. */
import { userError } from '../base/errors';
import type { Loc } from '../base/loc';
import { PMap } from '../base/pmap';
import { Table } from '../base/table';
import { qualidText } from '../state/nametab';
import type { Session } from '../state/session';
import { ident, qualid, string } from '../syntax/grammar/basic';
import { defineCommand } from '../syntax/grammar/commands';
import { after } from '../syntax/grammar/entry';
import { located, opt } from '../syntax/grammar/parser';
import { fileContext, fileContextTable } from './require';
import { decodeSource } from './source-text';

/** The text of the file, or null if there is none. */
export function readInput(session: Session, path: string): string | null {
  const context = fileContext(session);
  const { host } = context.store;
  const bytes = host.readFile(path);
  if (bytes)
    session.set(fileContextTable, { ...context, inputs: [...context.inputs, { path, digest: host.digest(bytes) }] });
  return bytes && decodeSource(bytes).text;
}

const namedFiles = new Table<PMap<string, string>>('extra dependencies', PMap.empty(), { persistent: true });

export function extraFile(session: Session, name: string, loc?: Loc): string {
  return (
    namedFiles.get(session).get(name) ?? userError(`No file is named ${name}: declare it with Extra Dependency.`, loc)
  );
}

defineCommand(
  ['From', qualid, 'Extra', 'Dependency', located(string), opt(after('as', ident))],
  (root, name, alias) => (session) => {
    const { store, file } = fileContext(session);
    const path =
      store.loadPath.findFile(qualidText(root), name.value, file.path) ??
      userError(`File ${name.value} not found in ${qualidText(root)}.`, name.loc);
    readInput(session, path);
    if (alias) session.update(namedFiles, (files) => files.set(alias, path));
  },
  { name: 'Extra Dependency' },
);
