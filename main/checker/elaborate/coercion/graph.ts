/** The declared coercions, and the chosen path between each two classes. */
import { variableRef, type GlobalRef } from '../../base/names';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import type { Env } from '../../kernel/env';
import { argsOf, headOf, isGlobalTerm, type Term } from '../../kernel/term';
import type { EvarMap } from '../evar-map';
import { hnf } from '../reduce/simpl';
import { whnfBetaIotaZeta } from '../whnf';

/** The head of a type. A primitive projection counts as its constant. */
export type CoercionClass = GlobalRef | 'Sortclass' | 'Funclass';

export interface Coercion {
  readonly ref: GlobalRef;
  readonly source: CoercionClass;
  readonly target: CoercionClass;
  /** The number of arguments before the coerced one. */
  readonly paramCount: number;
  /** An identity coercion changes the type and leaves no trace in the term. */
  readonly isIdentity: boolean;
  /** Whether unification may run it backwards. */
  readonly reversible: boolean;
}

/** In the order of application. */
export type CoercionPath = readonly Coercion[];

export const canonicalClass = (cls: CoercionClass): CoercionClass => (typeof cls === 'string' ? cls : cls.canon);

type Paths = PMap<CoercionClass, PMap<CoercionClass, CoercionPath>>;

export class CoercionGraph {
  static readonly empty = new CoercionGraph(PMap.empty(), [], [], PMap.empty());

  private constructor(
    private readonly byRef: PMap<GlobalRef, Coercion>,
    /** Oldest first, like `classes`. */
    private readonly refs: readonly GlobalRef[],
    readonly classes: readonly CoercionClass[],
    private readonly paths: Paths,
  ) {}

  get coercions(): Coercion[] {
    return this.refs.map((ref) => this.byRef.get(ref)!);
  }

  coercion(ref: GlobalRef): Coercion | undefined {
    return this.byRef.get(ref.canon);
  }

  path(source: CoercionClass, target: CoercionClass): CoercionPath | undefined {
    return this.paths.get(canonicalClass(source))?.get(canonicalClass(target));
  }

  pathsFrom(source: CoercionClass): [CoercionClass, CoercionPath][] {
    return this.paths.get(canonicalClass(source))?.entries() ?? [];
  }

  /** An older path between two classes stays; `onRival` is told of each new one that loses to it. */
  with(coercion: Coercion, onRival: (path: CoercionPath, existing: CoercionPath) => void): CoercionGraph {
    const key = coercion.ref.canon;
    const known = this.byRef.get(key);
    const [source, target] = [coercion.source, coercion.target].map(canonicalClass);
    const classes = [...new Set([...this.classes, source, target])];
    const [byRef, refs] = [this.byRef.set(key, coercion), known ? this.refs : [...this.refs, key]];
    let { paths } = this;
    const add = (from: CoercionClass, to: CoercionClass, path: CoercionPath): boolean => {
      const existing = paths.get(from)?.get(to);
      if (existing && !known) onRival(path, existing);
      if (!existing) paths = paths.update(from, (outgoing) => (outgoing ?? PMap.empty()).set(to, path));
      return !existing;
    };
    if (add(source, target, [coercion])) {
      const onward = this.pathsFrom(target).filter(([to]) => to !== target);
      for (const from of this.classes) {
        const before = from === source ? undefined : this.path(from, source);
        if (!before) continue;
        add(from, target, [...before, coercion]);
        for (const [to, after] of onward) add(from, to, [...before, coercion, ...after]);
      }
      for (const [to, after] of onward) add(source, to, [coercion, ...after]);
    }
    return new CoercionGraph(byRef, refs, classes, paths);
  }
}

export const coercionGraph = new Table('coercions', CoercionGraph.empty);

/** For the printer, which hides coercions. */
export const findCoercion = (holder: HasTables, ref: GlobalRef): Coercion | undefined =>
  coercionGraph.get(holder).coercion(ref);

/** The class that a type is written in, with its arguments. */
export function classOf(env: Env, sigma: EvarMap, type: Term): { cls: CoercionClass; args: readonly Term[] } | null {
  const reduced = whnfBetaIotaZeta(env, sigma, type);
  const [head, args] = [headOf(reduced), argsOf(reduced)];
  if (isGlobalTerm(head)) return head.kind === 'Construct' ? null : { cls: head.ref, args };
  if (head.kind === 'Var') return { cls: variableRef(head.id), args };
  if (head.kind === 'Proj') return { cls: head.projection.constant, args: [head.record, ...args] };
  return head.kind === 'Prod' ? { cls: 'Funclass', args } : head.kind === 'Sort' ? { cls: 'Sortclass', args } : null;
}

/** Tries the class that the type is written in, and then that of its head normal form. */
export function onClassOf<T>(
  env: Env,
  sigma: EvarMap,
  type: Term,
  find: (cls: CoercionClass) => T | undefined,
): T | undefined {
  const written = classOf(env, sigma, type);
  const found = written ? find(written.cls) : undefined;
  if (found !== undefined || written?.cls === 'Funclass' || written?.cls === 'Sortclass') return found;
  const reduced = classOf(env, sigma, hnf(env, sigma, type));
  return reduced && reduced.cls !== written?.cls ? find(reduced.cls) : undefined;
}
