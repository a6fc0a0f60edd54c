/** The library objects inside modules: loading them, importing them, and carrying them to a new module. */
import { anomaly } from '../../base/errors';
import type { Ident, ModulePath } from '../../base/names';
import { Opaque } from '../../base/opaque';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import { inlinedBody, substituteName, substituteTerm, type ModuleSubstitution } from '../../kernel/module-substitution';
import { moduleNames, moduleTypeNames, nameObject } from '../../state/nametab';
import { defineObject, objectKind, type LibraryObject, type Place } from '../../state/objects';
import type { Session } from '../../state/session';
import { substituteData, type Substitution } from '../../state/substitute';
import { type ModuleExpr } from '../../kernel/entries';

export type Objects = readonly LibraryObject[];

/** What the kernel forgets of a module's declaration, and extraction repeats. Null stands for anything more complex. */
export interface WrittenModule {
  /** A module, followed by the arguments that it is applied to. */
  readonly body: readonly ModulePath[] | null;
  readonly signature: ModulePath | null;
  readonly parameters: readonly (ModulePath | null)[];
  /** The same in full, for `Print Module`. */
  readonly source?: {
    readonly params: readonly ModuleExpr[];
    readonly signature: ModuleExpr | null;
    readonly body: ModuleExpr | null;
    readonly assumed: boolean;
  };
}

/** The objects of a functor or module type take no effect where it stands, so they are decoded only when it is used. */
export type ModuleContents = { readonly id: Ident; readonly module: ModulePath; readonly written?: WrittenModule } & (
  | { readonly kind: 'module'; readonly objects: Objects }
  | { readonly kind: 'functor' | 'module-type'; readonly objects: Opaque<Objects> }
);

interface LoadedModule {
  readonly contents: ModuleContents;
  /** What qualifies the names inside it. */
  readonly path: readonly Ident[];
}

const loadedModules = new Table<PMap<ModulePath, LoadedModule>>('modules', PMap.empty());

function loaded(holder: HasTables, module: ModulePath): LoadedModule {
  return loadedModules.get(holder).get(module) ?? anomaly(`the module ${module.text} is not loaded`);
}

const forced = (contents: ModuleContents): Objects =>
  contents.kind === 'module' ? contents.objects : contents.objects.force();
export const objectsOf = (holder: HasTables, module: ModulePath): Objects => forced(loaded(holder, module).contents);
/** Also for the modules inside a functor or a module type, which are never loaded. */
export function findContents(holder: HasTables, module: ModulePath): ModuleContents | undefined {
  const known = loadedModules.get(holder).get(module)?.contents;
  const parent = !known && module.kind === 'Dot' && findContents(holder, module.parent);
  if (!parent) return known;
  const inner = forced(parent).flatMap(({ kind, data }) =>
    kind === moduleObject.name ? [data as ModuleContents] : [],
  );
  return inner.find((contents) => contents.module === module);
}

export const moduleSource = (holder: HasTables, module: ModulePath): WrittenModule['source'] =>
  loadedModules.get(holder).get(module)?.contents.written?.source;
export const isFunctor = (holder: HasTables, module: ModulePath): boolean =>
  loaded(holder, module).contents.kind === 'functor';

const namesFor = ({ kind }: ModuleContents) => (kind === 'module-type' ? moduleTypeNames : moduleNames);

export function loadModule(session: Session, contents: ModuleContents, place: Place): void {
  const { id, module } = contents;
  const path = [...place.path, id];
  namesFor(contents).load(session, place, id, module);
  session.update(loadedModules, (modules) => modules.set(module, { contents, path }));
  if (contents.kind !== 'module') return;
  const inside = { module, path, depth: place.depth + 1 };
  session.replaying(() => {
    for (const object of contents.objects) objectKind(object).load?.(session, object.data, inside);
  });
}

/** Importing a module shortens the names in its submodules too, but puts nothing else of theirs into effect. */
function openNames(session: Session, contents: ModuleContents, place: Place): void {
  namesFor(contents).open(session, place, contents.id, contents.module);
  if (contents.kind !== 'module') return;
  const inside = { module: contents.module, path: loaded(session, contents.module).path, depth: place.depth + 1 };
  for (const object of contents.objects)
    if (object.kind === nameObject.name || object.kind === moduleObject.name)
      objectKind(object).open?.(session, object.data, inside);
}

export function withObjects(contents: ModuleContents, change: (objects: Objects) => Objects): ModuleContents {
  if (contents.kind === 'module') return { ...contents, objects: change(contents.objects) };
  return { ...contents, objects: contents.objects.map(change) };
}

export const moduleObject = defineObject<ModuleContents>({
  name: 'module',
  declare: loadModule,
  load: loadModule,
  open: openNames,
  substitute(contents, substitution) {
    const { written: own } = contents;
    // A copy shares the types of its original, which applying the functor again would not.
    const written = own && substituteData({ ...own, body: own.body?.length === 1 ? own.body : null }, substitution);
    return withObjects({ ...contents, module: substitution.name(contents.module), written }, (objects) =>
      substituteAll(objects, substitution),
    );
  },
});

function substituteAll(objects: Objects, substitution: Substitution): Objects {
  const result: LibraryObject[] = [];
  for (const object of objects) {
    const kind = objectKind(object);
    const data = kind.substitute
      ? kind.substitute(object.data, substitution)
      : substituteData(object.data, substitution);
    if (data !== null) result.push(data === object.data ? object : { kind: object.kind, data });
  }
  return result;
}

export function substituteObjects(objects: Objects, substitution: ModuleSubstitution): Objects {
  return substituteAll(objects, {
    name: (name) => substituteName(substitution, name),
    term: (term) => substituteTerm(substitution, term),
    inlined: (constant) => inlinedBody(substitution, constant),
  });
}

export function contentsOf(
  id: Ident,
  module: ModulePath,
  kind: ModuleContents['kind'],
  objects: Objects,
): ModuleContents {
  return kind === 'module' ? { id, module, kind, objects } : { id, module, kind, objects: Opaque.of(objects) };
}

/** `Import(hints) M` keeps the listed categories, and `Import -(hints) M` all but those. */
export interface CategoryFilter {
  readonly categories: readonly string[];
  readonly negated: boolean;
}

export interface Import {
  readonly module: ModulePath;
  /** An object must pass them all. */
  readonly filters: readonly CategoryFilter[];
}

export const exportObject = defineObject<readonly Import[]>({
  name: 'export',
  open: (session, imports) => importModules(session, imports),
});

/** Opens each module, and those that it exports. One that is reached many times is opened once, at its last turn. */
export function importModules(session: Session, imports: readonly Import[]): void {
  const seen = new Set<ModulePath>();
  const backwards: { readonly object: LibraryObject; readonly place: Place }[] = [];
  const visit = ({ module, filters }: Import): void => {
    if (seen.has(module)) return;
    if (filters.length === 0) seen.add(module);
    const { contents, path } = loaded(session, module);
    const place = { module, path, depth: 0 };
    const objects = forced(contents);
    for (let i = objects.length - 1; i >= 0; i--) {
      const object = objects[i];
      const { category, open } = objectKind(object);
      if (object.kind === exportObject.name)
        for (const inner of (object.data as Import[]).slice().reverse())
          visit({ ...inner, filters: [...filters, ...inner.filters] });
      else if (open && filters.every(({ categories, negated }) => categories.includes(category ?? '') !== negated))
        backwards.push({ object, place });
    }
  };
  imports.slice().reverse().forEach(visit);
  session.replaying(() => {
    for (const { object, place } of backwards.reverse()) objectKind(object).open!(session, object.data, place);
  });
}
