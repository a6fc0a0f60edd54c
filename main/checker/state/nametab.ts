/** The name tables: from partially qualified names to what they denote, and back. */
import { CoqError, anomaly } from '../base/errors';
import { cons, listToArray, type List } from '../base/list';
import type { Loc } from '../base/loc';
import { lookalikeAdvice } from '../base/lookalikes';
import type { GlobalRef, Ident, Interned, KernelName, ModulePath } from '../base/names';
import { PMap } from '../base/pmap';
import { Table, type HasTables } from '../base/table';
import type { Level } from '../kernel/sorts';
import { currentPlace, defineObject, type Place } from './objects';
import type { Session } from './session';
import type { Variable } from '../base/names';
import type { Constant } from '../base/names';

/** `Coq.Init.Nat.add` is `{ path: ['Coq', 'Init', 'Nat'], id: 'add' }`. */
export interface Qualid {
  readonly path: readonly Ident[];
  readonly id: Ident;
  readonly loc?: Loc;
}

export const qualidText = (name: Qualid): string => [...name.path, name.id].join('.');

export function qualidOf(dotted: string, loc?: Loc): Qualid {
  const parts = dotted.split('.');
  return { path: parts.slice(0, -1), id: parts[parts.length - 1], loc };
}

/** `target` answers to the suffixes of `path` of `least` to `most` components. */
interface Entry<T> {
  readonly path: readonly Ident[];
  readonly least: number;
  readonly most: number;
  readonly target: T;
  /** Whether `path` is the target's full qualification, as opposed to one that an import has made usable. */
  readonly declares: boolean;
}

function labelOf(target: Interned): Ident | null {
  return target.kind === 'Constant'
    ? (target as Constant).name.label
    : target.kind === 'KernelName'
      ? (target as KernelName).label
      : null;
}

function endsWith(path: readonly Ident[], suffix: readonly Ident[]): boolean {
  const offset = path.length - suffix.length;
  if (offset < 0) return false;
  for (let i = suffix.length - 1; i >= 0; i--) if (path[offset + i] !== suffix[i]) return false;
  return true;
}

/** Hears how names are resolved and declared, for an editor's navigation. */
export interface NameObserver {
  /** Only for names that have a place. */
  located(name: Qualid, target: Interned): void;
  declared(id: Ident, target: Interned): void;
}

let observer: NameObserver | null = null;

export function withNameObserver<T>(inner: NameObserver | null, action: () => T): T {
  const outer = observer;
  observer = inner;
  try {
    return action();
  } finally {
    observer = outer;
  }
}

const spaces = new Map<string, NameSpace<Interned>>();

export interface NameOptions {
  /** `section`: gone after the section. `module`: gone after the section or module. `qualified`: not shortened by `Import`. */
  readonly local?: 'section' | 'module' | 'qualified';
  /** What the name only renames. Importing it does not take the short name from that. */
  readonly aliasOf?: Interned;
}

export class NameSpace<T extends Interned> {
  private readonly entries: Table<PMap<Ident, List<Entry<T>>>>;
  /** Only for the targets that do not carry their own label. The others are found through `entries`. */
  private readonly fullNames: Table<PMap<T, Qualid>>;

  /** Hears of each name other than a global's that an import shortens. */
  onOpen: ((session: Session, target: Interned, place: Place) => void) | null = null;

  constructor(readonly name: string) {
    this.entries = new Table(`${name} names`, PMap.empty());
    this.fullNames = new Table(`${name} full names`, PMap.empty());
    spaces.set(name, this);
  }

  /** Declares `id` in the current section or module, as a library object. */
  declare(session: Session, id: Ident, target: T, options: NameOptions = {}): void {
    session.add(nameObject, {
      space: this.name,
      id,
      target,
      local: options.local ?? null,
      ...(options.aliasOf && { aliasOf: options.aliasOf }),
    });
    observer?.declared(id, target);
  }

  /** Makes the name known under every qualification of at least `place.depth` components. */
  load(session: Session, place: Place, id: Ident, target: T): void {
    this.push(session, id, { path: place.path, least: place.depth, most: place.path.length, target, declares: true });
    if (labelOf(target) !== id) session.setEntry(this.fullNames, target, { path: place.path, id });
  }

  /** Makes it known with exactly `place.depth` components. */
  open(session: Session, place: Place, id: Ident, target: T): void {
    this.push(session, id, { path: place.path, least: place.depth, most: place.depth, target, declares: false });
    if (target.kind === 'KernelName') this.onOpen?.(session, target, place);
  }

  private push(session: Session, id: Ident, entry: Entry<T>): void {
    const older = this.entries.get(session).get(id) ?? null;
    const newest = older?.head;
    if (
      !entry.declares &&
      newest?.target === entry.target &&
      newest.path === entry.path &&
      newest.least <= entry.least &&
      entry.most <= newest.most
    )
      return;
    session.setEntry(this.entries, id, cons(entry, older));
  }

  /** The newest visible target, except that nothing hides an absolute name. */
  locate(holder: HasTables, name: Qualid): T | undefined {
    const target = this.search(holder, name);
    if (observer && target && name.loc) observer.located(name, target);
    return target;
  }

  private search(holder: HasTables, name: Qualid): T | undefined {
    const length = name.path.length;
    let found: T | undefined;
    for (let rest = this.entries.get(holder).get(name.id); rest; rest = rest.tail) {
      const entry = rest.head;
      if (length < entry.least || length > entry.most || !endsWith(entry.path, name.path)) continue;
      if (length === 0 || length === entry.path.length) return entry.target;
      found ??= entry.target;
    }
    return found;
  }

  /** Everything whose full name ends this way: what answers to the name itself, then by each further qualifier. */
  locateAll(holder: HasTables, name: Qualid): T[] {
    const visit = (entries: readonly Entry<T>[], length: number): T[] => {
      const qualifier = ({ path }: Entry<T>): Ident | undefined => path[path.length - length - 1];
      const qualifiers = [...new Set(entries.flatMap((entry) => qualifier(entry) ?? []))].sort();
      return [
        ...entries.filter(({ least, most }) => least <= length && length <= most).map(({ target }) => target),
        ...qualifiers.flatMap((next) =>
          visit(
            entries.filter((entry) => qualifier(entry) === next),
            length + 1,
          ),
        ),
      ];
    };
    const visible = this.locate(holder, name);
    const entries = listToArray(this.entries.get(holder).get(name.id) ?? null);
    const found = visit(
      entries.filter((entry) => endsWith(entry.path, name.path)),
      name.path.length,
    );
    return [...new Set(visible ? [visible, ...found] : found)];
  }

  /** Whether the current section or module already declares `id`. */
  isDeclaredHere(holder: HasTables, id: Ident): boolean {
    const { path } = currentPlace(holder);
    for (let rest = this.entries.get(holder).get(id); rest; rest = rest.tail)
      if (rest.head.path.length === path.length && endsWith(rest.head.path, path)) return true;
    return false;
  }

  fullName(holder: HasTables, target: T): Qualid | undefined {
    const id = labelOf(target);
    if (id !== null)
      for (let rest = this.entries.get(holder).get(id); rest; rest = rest.tail)
        if (rest.head.target === target && rest.head.declares) return { path: rest.head.path, id };
    return this.fullNames.get(holder).get(target);
  }

  /** The shortest name that denotes the target. `isHidden` tells which unqualified names local variables hide. */
  shortestName(holder: HasTables, target: T, isHidden?: (id: Ident) => boolean): Qualid | undefined {
    const full = this.fullName(holder, target);
    if (!full) return undefined;
    for (let length = isHidden?.(full.id) ? 1 : 0; length < full.path.length; length++) {
      const name = { path: full.path.slice(full.path.length - length), id: full.id };
      if (this.locate(holder, name) === target) return name;
    }
    return full;
  }

  /** Every target with its full name, in no particular order. */
  all(holder: HasTables): [T, Qualid][] {
    const names = new Map<T, Qualid>();
    this.entries.get(holder).forEach((entries, id) => {
      for (const { target, path, declares } of listToArray(entries))
        if (declares && !names.has(target)) names.set(target, { path, id });
    });
    return [...names];
  }
}

export interface NameDeclaration {
  readonly space: string;
  readonly id: Ident;
  readonly target: Interned;
  readonly local: NameOptions['local'] | null;
  readonly aliasOf?: Interned;
}

const spaceOf = (data: NameDeclaration) => spaces.get(data.space) ?? anomaly(`unknown name space ${data.space}`);

/** Unlike other objects, a name is also opened when a module around its own is imported. */
export const nameObject = defineObject<NameDeclaration>({
  name: 'name',
  declare: (session, data, place) => spaceOf(data).load(session, place, data.id, data.target),
  load: (session, data, place) => spaceOf(data).load(session, place, data.id, data.target),
  open(session, data, place) {
    if (place.depth === 0 && data.aliasOf && spaceOf(data).locate(session, { path: [], id: data.id }) === data.aliasOf)
      return;
    if (data.local !== 'qualified') spaceOf(data).open(session, place, data.id, data.target);
  },
  isLocal: (data) => data.local === 'module' || data.local === 'section',
  discharge: (data) => (data.local === 'module' || data.local === 'section' ? null : data),
});

/** Globals, and abbreviations, which are named by a `KernelName`. */
export const termNames = new NameSpace<GlobalRef | KernelName>('term');
export const moduleNames = new NameSpace<ModulePath>('module');
export const moduleTypeNames = new NameSpace<ModulePath>('module type');
export const universeNames = new NameSpace<Level>('universe');

export class ReferenceNotFound extends CoqError {}

export function referenceNotFound(name: Qualid): never {
  throw new ReferenceNotFound(
    `The reference ${qualidText(name)}${lookalikeAdvice(qualidText(name))} was not found in the current environment.`,
    name.loc,
  );
}

/** The shortest name of a global; one that is out of scope, as inside a functor, gets a description. */
export function shortestGlobalName(holder: HasTables, ref: GlobalRef, isHidden?: (id: Ident) => boolean): Qualid {
  if (ref.kind === 'Variable') return { path: [], id: ref.id };
  const known = termNames.shortestName(holder, ref, isHidden) ?? termNames.shortestName(holder, ref.canon, isHidden);
  if (known) return known;
  if (ref.kind === 'Constant') return qualidOf(ref.name.text);
  if (ref.kind === 'Inductive') return qualidOf(ref.block.name.text + (ref.index > 0 ? `#${ref.index}` : ''));
  return qualidOf(`${qualidText(shortestGlobalName(holder, ref.inductive))}#${ref.index + 1}`);
}

const compareTexts = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Files before submodules, each by its last name first. */
export function compareModules(a: ModulePath, b: ModulePath): number {
  const key = (module: ModulePath) => `${module.kind === 'Dot' ? 1 : 0} ${module.text.split('.').reverse().join(' ')}`;
  return compareTexts(key(a), key(b));
}

/** The order in which queries list globals, as Coq's do: by kind, then by label, then by module. */
export function compareGlobals(a: GlobalRef, b: GlobalRef): number {
  if (a.kind !== b.kind) return KIND_RANKS[a.kind] - KIND_RANKS[b.kind];
  if (a.kind === 'Variable' || b.kind === 'Variable') return compareTexts((a as Variable).id, (b as Variable).id);
  if (a.kind === 'Constructor' && b.kind === 'Constructor')
    return a.index - b.index || compareGlobals(a.inductive, b.inductive);
  if (a.kind === 'Inductive' && b.kind === 'Inductive' && a.index !== b.index) return a.index - b.index;
  const [first, second] = [kernelNameOf(a), kernelNameOf(b)];
  return compareTexts(first.label, second.label) || compareModules(first.module, second.module);
}

const labelHash = (ref: GlobalRef): number =>
  [...(ref.kind === 'Variable' ? ref.id : kernelNameOf(ref).label)].reduce(
    (hash, letter) => 19 * hash + letter.codePointAt(0)!,
    0,
  );

/** The order in which Coq lists its hashed tables, for the globals of one module: roughly, short names first. */
export const compareByHash = (a: GlobalRef, b: GlobalRef): number =>
  KIND_RANKS[a.kind] - KIND_RANKS[b.kind] || labelHash(a) - labelHash(b) || compareGlobals(a, b);

const KIND_RANKS = { Variable: 0, Constant: 1, Inductive: 2, Constructor: 3 };

export const kernelNameOf = (ref: Exclude<GlobalRef, Variable>): KernelName =>
  (ref.kind === 'Constant' ? ref : (ref.kind === 'Inductive' ? ref : ref.inductive).block).name;
