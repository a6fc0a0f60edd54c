/** Renamings of module paths, as functor application, `Include` and module aliases perform them. */
import {
  type Interned,
  type Block,
  type Constant,
  type GlobalRef,
  type KernelName,
  type ModulePath,
  type Projection,
} from '../base/names';
import { Opaque } from '../base/opaque';
import { instantiateLevels } from './substitution';
import { mkCase, mkProj, mkRef, type Term } from './term';
import { mapTerm } from './traversal';

/** What becomes of the names under one path. */
export interface Renaming {
  readonly to: ModulePath;
  /** True for an alias: the new names denote the old objects, so canonical names stay. */
  readonly keepsCanonical: boolean;
  /** The canonical names of those new names that are aliases. */
  readonly aliases: ReadonlyMap<KernelName, KernelName> | null;
  /** The bodies that replace `Inline` parameters, by their old names. */
  readonly inlined: ReadonlyMap<KernelName, Term> | null;
}

/** Simultaneous renamings; the longest path that contains a name decides. */
type Step = ReadonlyMap<ModulePath, Renaming>;

/**
 * Steps applied one after another. It can be saved as plain data, but it must be composed, and never itself traversed
 * by another substitution.
 */
export type ModuleSubstitution = readonly Opaque<Step>[];

export const NO_SUBSTITUTION: ModuleSubstitution = [];

export const substitutionOf = (step: Step): ModuleSubstitution => [Opaque.of(step)];

/** Makes new, independent objects under `to` of all that is under `from`. */
export const renameModule = (from: ModulePath, to: ModulePath): ModuleSubstitution =>
  from === to
    ? NO_SUBSTITUTION
    : substitutionOf(new Map([[from, { to, keepsCanonical: false, aliases: null, inlined: null }]]));

/** `first`, and then `second`. */
export function composeSubstitutions(first: ModuleSubstitution, second: ModuleSubstitution): ModuleSubstitution {
  if (first.length === 0) return second;
  return second.length === 0 ? first : first.concat(second);
}

function renamingOf(step: Step, path: ModulePath): Renaming | undefined {
  return step.get(path) ?? (path.kind === 'Dot' ? renamingOf(step, path.parent) : undefined);
}

function movePath(step: Step, path: ModulePath): ModulePath {
  const renaming = step.get(path);
  if (renaming) return renaming.to;
  if (path.kind !== 'Dot') return path;
  const parent = movePath(step, path.parent);
  return parent === path.parent ? path : parent.dot(path.label);
}

export const substitutePath = (substitution: ModuleSubstitution, path: ModulePath): ModulePath =>
  substitution.reduce((moved, step) => movePath(step.force(), moved), path);

const moveName = (step: Step, name: KernelName): KernelName => movePath(step, name.module).member(name.label);

function moveGlobal<R extends Constant | Block>(step: Step, ref: R): R {
  const byName = renamingOf(step, ref.name.module);
  const byCanonical = ref.canonical === ref.name ? byName : renamingOf(step, ref.canonical.module);
  if (!byName && !byCanonical) return ref;
  const name = byName ? moveName(step, ref.name) : ref.name;
  let canonical = byName?.aliases?.get(name);
  if (!canonical && byCanonical && !byCanonical.keepsCanonical) {
    const moved = moveName(step, ref.canonical);
    canonical = byCanonical.aliases?.get(moved) ?? moved;
  }
  canonical ??= ref.canonical;
  return (ref.kind === 'Constant' ? name.constant(canonical) : name.block(canonical)) as R;
}

function inlinedByStep(step: Step, constant: Constant): Term | undefined {
  const under = (name: KernelName) => renamingOf(step, name.module)?.inlined?.get(name);
  return under(constant.name) ?? (constant.canonical === constant.name ? undefined : under(constant.canonical));
}

/** Where a constant or block ends up, and the body that replaces it if one does. */
interface Image {
  readonly ref: Constant | Block;
  readonly inlined: Term | null;
}

const images = new WeakMap<ModuleSubstitution, Map<Constant | Block, Image>>();

function imageOf(substitution: ModuleSubstitution, original: Constant | Block): Image {
  let known = images.get(substitution);
  if (!known) images.set(substitution, (known = new Map()));
  let image = known.get(original);
  if (image) return image;
  let ref = original;
  let inlined: Term | null = null;
  for (let i = 0; i < substitution.length; i++) {
    const step = substitution[i].force();
    const body: Term | undefined = !inlined && ref.kind === 'Constant' ? inlinedByStep(step, ref) : undefined;
    if (body) inlined = substituteTerm(substitution.slice(i + 1), body);
    ref = moveGlobal(step, ref);
  }
  known.set(original, (image = { ref, inlined }));
  return image;
}

/** The body that replaces the constant, when it is an `Inline` parameter. It may mention bound levels. */
export const inlinedBody = (substitution: ModuleSubstitution, constant: Constant): Term | null =>
  imageOf(substitution, constant).inlined;

type AnyName = ModulePath | KernelName | GlobalRef | Block | Projection;

function substituteAny(substitution: ModuleSubstitution, name: AnyName): AnyName {
  switch (name.kind) {
    case 'Constant':
    case 'Block':
      return imageOf(substitution, name).ref;
    case 'Inductive':
      return substituteName(substitution, name.block).inductive(name.index);
    case 'Constructor':
      return substituteName(substitution, name.inductive).construct(name.index);
    case 'Projection':
      return substituteName(substitution, name.inductive).projection(name.paramCount, name.index, name.label);
    case 'KernelName':
      return substitutePath(substitution, name.module).member(name.label);
    case 'Library':
    case 'Bound':
    case 'Dot':
      return substitutePath(substitution, name);
    default:
      return name;
  }
}

/** Any interned name; variables and levels are left alone. */
export const substituteName = <N extends Interned>(substitution: ModuleSubstitution, name: N): N =>
  substituteAny(substitution, name as Interned as AnyName) as Interned as N;

export function substituteTerm(substitution: ModuleSubstitution, term: Term): Term {
  if (substitution.length === 0) return term;
  const visit = (subterm: Term): Term => {
    switch (subterm.kind) {
      case 'Const': {
        const { ref, inlined } = imageOf(substitution, subterm.ref);
        if (inlined) return instantiateLevels(inlined, subterm.instance);
        return ref === subterm.ref ? subterm : mkRef(ref as Constant, subterm.instance);
      }
      case 'Ind':
      case 'Construct': {
        const ref = substituteName(substitution, subterm.ref);
        return ref === subterm.ref ? subterm : mkRef(ref, subterm.instance);
      }
      case 'Case': {
        const inductive = substituteName(substitution, subterm.info.inductive);
        if (inductive === subterm.info.inductive) return mapTerm(subterm, visit);
        return mkCase(
          { ...subterm.info, inductive },
          visit(subterm.motive),
          visit(subterm.scrutinee),
          subterm.branches.map(visit),
        );
      }
      case 'Proj':
        return mkProj(substituteName(substitution, subterm.projection), subterm.unfolded, visit(subterm.record));
      default:
        return mapTerm(subterm, visit);
    }
  };
  return visit(term);
}
