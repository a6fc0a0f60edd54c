/** `Import` and `Export`. */
import { words } from '../../base/doc';
import { userError } from '../../base/errors';
import type { GlobalRef, KernelName, ModulePath } from '../../base/names';
import { moduleNames, nameObject, qualidText, termNames, type Qualid } from '../../state/nametab';
import { defineObject } from '../../state/objects';
import type { Session } from '../../state/session';
import { defineWarning } from '../../state/warnings';
import { qualid } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { between, seq } from '../../syntax/grammar/entry';
import { FAIL, many1, oneOf, opt, parser, type Parser } from '../../syntax/grammar/parser';
import { exportObject, importModules, isFunctor, objectsOf, type CategoryFilter } from './contents';

export interface ImportMode {
  readonly exports: boolean;
  readonly filter: CategoryFilter | null;
}

const CATEGORIES = ['notations', 'hints', 'coercions', 'canonicals', 'options', 'ltac.notations', 'ltac2.notations'];

const category = qualid.map((name) => {
  const text = qualidText(name);
  return CATEGORIES.includes(text) ? text : userError(`Unknown import category ${text}.`, name.loc);
});

const categoryFilter = parser<CategoryFilter>(
  'import_categories',
  (input) => {
    if (!input.is('(') && !(input.is('-') && input.is('(', 1))) return FAIL;
    const negated = input.accept('-');
    return { negated, categories: between('(', many1(category, ','), ')').expect(input) };
  },
  ['-'],
);

export const importMode: Parser<ImportMode> = seq([oneOf('Import', 'Export'), opt(categoryFilter)], (word, filter) => ({
  exports: word === 'Export',
  filter,
}));

/** `M(x, t(..))`: only these names, and with `(..)` a type's constructors and schemes. */
export type Selection = readonly { readonly name: Qualid; readonly withMembers: boolean }[] | null;

const selected = seq([qualid, opt(seq(['(', '..', ')'], () => true))], (name, all) => ({
  name,
  withMembers: all !== null,
}));
export const importedName = seq([qualid, opt(between('(', many1(selected, ','), ')'))], (name, selection) => ({
  name,
  selection,
}));

interface SelectedName {
  readonly target: GlobalRef | KernelName;
  readonly depth: number;
}

const warnNotImportable = defineWarning('not-importable', 'modules');

const isLocalConstant = (session: Session, target: GlobalRef | KernelName): boolean =>
  target.kind === 'Constant' &&
  objectsOf(session, target.name.module).some(({ kind, data }) => {
    const declared = data as { readonly target?: unknown; readonly local?: string };
    return kind === nameObject.name && declared.target === target && declared.local === 'qualified';
  });

const selectionObject = defineObject<{ readonly names: readonly SelectedName[]; readonly exports: boolean }>({
  name: 'import names',
  open(session, { names }, place) {
    for (const { target, depth } of names) {
      const full = termNames.fullName(session, target);
      if (!full) continue;
      if (isLocalConstant(session, target))
        warnNotImportable(session, words(`Cannot import local constant ${qualidText(full)}, it will be ignored.`));
      else termNames.open(session, { ...place, path: full.path, depth }, full.id, target);
    }
  },
  isLocal: ({ exports }) => !exports,
});

function selectedNames(session: Session, module: ModulePath, selection: NonNullable<Selection>): SelectedName[] {
  const owner = moduleNames.fullName(session, module)!;
  return selection.flatMap(({ name, withMembers }) => {
    const path = [...owner.path, owner.id, ...name.path];
    const target =
      termNames.locate(session, { path, id: name.id }) ??
      userError(`Cannot find name ${qualidText(name)} in module ${qualidText(owner)}.`, name.loc);
    if (!withMembers) return [{ target, depth: name.path.length }];
    if (target.kind !== 'Inductive') return userError('Only inductive types can be used with Import (...).', name.loc);
    const { constructors } = session.env.inductive(target);
    const ids = [
      name.id,
      ...constructors.map((c) => c.name),
      ...['rect', 'ind', 'rec', 'sind'].map((s) => `${name.id}_${s}`),
    ];
    return ids
      .flatMap((id) => termNames.locate(session, { path, id }) ?? [])
      .map((member) => ({ target: member, depth: name.path.length }));
  });
}

export function importAll(
  session: Session,
  { exports, filter }: ImportMode,
  modules: readonly { readonly module: ModulePath; readonly selection?: Selection }[],
): void {
  for (const { module } of modules) if (isFunctor(session, module)) userError(`Cannot import functor ${module.text}.`);
  const filters = filter ? [filter] : [];
  const batches = modules.some(({ selection }) => selection) ? modules.map((one) => [one]) : [modules];
  for (const batch of batches) {
    const { module, selection } = batch[0];
    const imports = batch.map((one) => ({ module: one.module, filters }));
    if (selection && filter) userError('Cannot combine importing by categories and importing by names.');
    if (selection) session.add(selectionObject, { names: selectedNames(session, module, selection), exports });
    else if (exports) session.add(exportObject, imports);
    else importModules(session, imports);
  }
}

defineCommand(
  [importMode, many1(importedName)],
  (mode, names) => (session) => {
    // A module may be one that an earlier import of the same sentence makes visible.
    for (const { name, selection } of names) {
      const module = moduleNames.locate(session, name) ?? userError(`Cannot find module ${qualidText(name)}`, name.loc);
      importAll(session, mode, [{ module, selection }]);
    }
  },
  { name: 'Import' },
);
