/** Traversals of resolved terms. */
import { mapShared } from '../base/arrays';
import type { Loc } from '../base/loc';
import { ANONYMOUS, Interned, type Ident, type Name } from '../base/names';
import type { Term } from '../kernel/term';
import { substituteSpecially } from '../state/substitute';
import {
  globApp,
  globRef,
  globSort,
  globVar,
  type Glob,
  type GlobBinder,
  type GlobPattern,
  type GlobScrutinee,
} from './glob';

/** The variables of a pattern from left to right, an alias after the pattern that it names. */
export function patternVariables(pattern: GlobPattern): Ident[] {
  const names = pattern.kind === 'PatVar' ? [pattern.name] : [...pattern.args.flatMap(patternVariables), pattern.alias];
  return names.filter((name) => name !== ANONYMOUS);
}

/** The names that the scrutinees bind in the return type. */
export const returnTypeBinders = (scrutinees: readonly GlobScrutinee[]): Name[] =>
  scrutinees.flatMap(({ inClause, alias }) => [...(inClause?.names ?? []), alias]);

const NONE: readonly Name[] = [];

/** Maps the immediate subterms, in the order of the text. `bound` are the names that the node binds in the subterm. */
export function mapGlob(glob: Glob, change: (child: Glob, bound: readonly Name[]) => Glob): Glob {
  const free = (child: Glob) => change(child, NONE);
  const optional = (child: Glob | null, bound: readonly Name[]) => child && change(child, bound);
  switch (glob.kind) {
    case 'App': {
      const [head, args] = [free(glob.head), mapShared(glob.args, free)];
      if (head === glob.head && args === glob.args) return glob;
      return head.kind === 'App' ? globApp(head, args, glob.loc) : { ...glob, head, args };
    }
    case 'Lambda':
    case 'Prod':
      return { ...glob, type: free(glob.type), body: change(glob.body, [glob.name]) };
    case 'LetIn':
      return {
        ...glob,
        type: optional(glob.type, NONE),
        value: free(glob.value),
        body: change(glob.body, [glob.name]),
      };
    case 'Match':
      return {
        ...glob,
        scrutinees: glob.scrutinees.map((scrutinee) => ({ ...scrutinee, term: free(scrutinee.term) })),
        returnType: optional(glob.returnType, returnTypeBinders(glob.scrutinees)),
        clauses: glob.clauses.map((clause) => ({ ...clause, body: change(clause.body, clause.ids) })),
      };
    case 'LetTuple':
      return {
        ...glob,
        returnType: optional(glob.returnType, [glob.alias]),
        term: free(glob.term),
        body: change(glob.body, glob.names),
      };
    case 'If':
      return {
        ...glob,
        term: free(glob.term),
        returnType: optional(glob.returnType, [glob.alias]),
        ifTrue: free(glob.ifTrue),
        ifFalse: free(glob.ifFalse),
      };
    case 'Fix': {
      const names = glob.functions.map(({ name }) => name);
      const functions = glob.functions.map((fn) => {
        const bound = fn.binders.map(({ name }) => name);
        const binders = fn.binders.map((binder, i): GlobBinder => {
          return {
            ...binder,
            type: change(binder.type, bound.slice(0, i)),
            value: optional(binder.value, bound.slice(0, i)),
          };
        });
        return { ...fn, binders, type: change(fn.type, bound), body: change(fn.body, [...names, ...bound]) };
      });
      return { ...glob, functions };
    }
    case 'Cast':
      return { ...glob, body: free(glob.body), type: free(glob.type) };
    case 'Evar':
      return { ...glob, instance: glob.instance.map(({ id, value }) => ({ id, value: free(value) })) };
    case 'Extension':
      return { ...glob, bindings: glob.bindings.map(({ id, value }) => ({ id, value: free(value) })) };
    case 'Array':
      return { ...glob, elements: glob.elements.map(free), fallback: free(glob.fallback), type: free(glob.type) };
    case 'Iteration':
      return { ...glob, step: free(glob.step), end: free(glob.end) };
    default:
      return glob;
  }
}

export function iterGlob(glob: Glob, action: (child: Glob, bound: readonly Name[]) => void): void {
  mapGlob(glob, (child, bound) => (action(child, bound), child));
}

/** The free variables in the order of their first occurrences, with the places of these. */
export function freeGlobOccurrences(glob: Glob): Map<Ident, Loc | undefined> {
  const found = new Map<Ident, Loc | undefined>();
  const bound: Name[] = [];
  const visit = (node: Glob, names: readonly Name[]): void => {
    bound.push(...names);
    if (node.kind !== 'Var') iterGlob(node, visit);
    else if (!bound.includes(node.id) && !found.has(node.id)) found.set(node.id, node.loc);
    bound.length -= names.length;
  };
  visit(glob, NONE);
  return found;
}

export const freeGlobVars = (glob: Glob): Set<Ident> => new Set(freeGlobOccurrences(glob).keys());
export const globMentions = (id: Ident, glob: Glob): boolean => freeGlobOccurrences(glob).has(id);

/** Renames free variables. The new names must not be bound inside. */
export function renameGlobVars(renaming: ReadonlyMap<Ident, Ident>, glob: Glob): Glob {
  if (renaming.size === 0) return glob;
  if (glob.kind === 'Var') return { ...glob, id: renaming.get(glob.id) ?? glob.id };
  return mapGlob(glob, (child, bound) =>
    renameGlobVars(new Map([...renaming].filter(([id]) => !bound.includes(id))), child),
  );
}

export function globBinds(id: Ident, glob: Glob): boolean {
  let found = false;
  iterGlob(glob, (child, bound) => (found ||= bound.includes(id) || globBinds(id, child)));
  return found;
}

export const isPlainNode = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** For terms that are stored, and used far from where they were written. */
export function withoutLocations<T>(data: T): T {
  if (Array.isArray(data)) return data.map(withoutLocations) as T;
  if (!isPlainNode(data)) return data;
  const copy: Record<string, unknown> = {};
  for (const key in data) if (key !== 'loc') copy[key] = withoutLocations(data[key]);
  return copy as T;
}

/**
 * Structural equality of resolved terms or their parts, ignoring locations and the origins of holes. Where `special`
 * has an answer for two nodes or names, that answer is taken.
 */
export function sameGlob(a: unknown, b: unknown, special?: (a: unknown, b: unknown) => boolean | undefined): boolean {
  const answer = special?.(a, b);
  if (answer !== undefined) return answer;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, i) => sameGlob(item, b[i], special));
  if (a instanceof Interned && b instanceof Interned && 'canon' in a && 'canon' in b) return a.canon === b.canon;
  if (!isPlainNode(a) || !isPlainNode(b)) return Object.is(a, b);
  if (a.kind !== b.kind) return false;
  return Object.keys(a).every(
    (key) => key === 'loc' || key === 'origin' || key === 'kind' || sameGlob(a[key], b[key], special),
  );
}

/** Reads back a closed term made of globals, applications, sorts, functions and primitive values; otherwise null. */
export function globOfSimpleTerm(term: Term, loc?: Loc, bound: readonly Name[] = NONE): Glob | null {
  const all = (terms: readonly Term[]) => {
    const globs = terms.flatMap((item) => globOfSimpleTerm(item, loc, bound) ?? []);
    return globs.length === terms.length ? globs : null;
  };
  switch (term.kind) {
    case 'Const':
    case 'Ind':
    case 'Construct':
      return globRef(term.ref, loc);
    case 'Var':
      return globVar(term.id, loc);
    case 'Rel':
      return term.index <= bound.length ? globVar(bound[bound.length - term.index], loc) : null;
    case 'Sort':
      return globSort(term.sort.kind, loc);
    case 'Int':
      return { kind: 'Int', value: term.value, loc };
    case 'Float':
      return { kind: 'Float', value: term.value, loc };
    case 'App': {
      const parts = all([term.head, ...term.args]);
      return parts && globApp(parts[0], parts.slice(1), loc);
    }
    case 'Array': {
      const parts = all([term.fallback, term.elementType, ...term.elements]);
      return (
        parts && { kind: 'Array', levels: null, fallback: parts[0], type: parts[1], elements: parts.slice(2), loc }
      );
    }
    case 'Lambda':
    case 'Prod': {
      let name = term.binder.name === ANONYMOUS ? 'x' : term.binder.name;
      while (bound.includes(name)) name += "'";
      const [type, body] = [
        globOfSimpleTerm(term.type, loc, bound),
        globOfSimpleTerm(term.body, loc, [...bound, name]),
      ];
      return type && body && { kind: term.kind, name, binding: 'explicit', type, body, loc };
    }
    default:
      return null;
  }
}

// An `Inline` parameter gives way to its body in the notations and tactics of an applied functor.
substituteSpecially('Ref', (node, substitution) => {
  const { ref, loc } = node as Partial<Glob & { kind: 'Ref' }>;
  const body = ref?.kind === 'Constant' ? substitution.inlined(ref) : null;
  return (body && globOfSimpleTerm(body, loc)) ?? undefined;
});
