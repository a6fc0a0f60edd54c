/** Unification, generalisation and printing of Ltac2's types. */
import { tabulate } from '../../base/arrays';
import type { HasTables } from '../../base/table';
import { types, type Scheme, type Type } from './code';
import { coreName } from './syntax';

export const UNIT: Type = { kind: 'tuple', args: [] };
export const coreType = (name: string, ...args: Type[]): Type => ({ kind: 'named', name: coreName(name), args });
export const unknownType = (depth: number): Type => ({ kind: 'unknown', value: null, depth });
export const functionType = (params: readonly Type[], result: Type): Type =>
  params.reduceRight((to, from) => ({ kind: 'arrow', args: [from, to] }), result);

function solved(type: Type): Type {
  return type.kind === 'unknown' && type.value ? solved(type.value) : type;
}

function mapLeaves(written: Type, change: (leaf: Type & { kind: 'parameter' | 'unknown' }) => Type): Type {
  const type = solved(written);
  if (type.kind === 'parameter' || type.kind === 'unknown') return change(type);
  return { ...type, args: type.args.map((arg) => mapLeaves(arg, change)) } as Type;
}

export const withArguments = (type: Type, args: readonly Type[]): Type =>
  mapLeaves(type, (leaf) => (leaf.kind === 'parameter' ? args[leaf.index] : leaf));

export function instantiate({ parameters, type }: Scheme, depth: number): Type {
  return parameters === 0
    ? type
    : withArguments(
        type,
        tabulate(parameters, () => unknownType(depth)),
      );
}

/** Quantifies over the unknowns that were born deeper than `depth`. */
export function generalize(type: Type, depth: number): Scheme {
  const free: Type[] = [];
  const body = mapLeaves(type, (leaf) => {
    if (leaf.kind !== 'unknown' || leaf.depth <= depth) return leaf;
    return { kind: 'parameter', index: free.includes(leaf) ? free.indexOf(leaf) : free.push(leaf) - 1 };
  });
  return { parameters: free.length, type: body };
}

/** Keeps the unknowns of the type from being generalised inside `depth`. */
export function lowerTo(type: Type, depth: number): void {
  mapLeaves(type, (leaf) => {
    if (leaf.kind === 'unknown') leaf.depth = Math.min(leaf.depth, depth);
    return leaf;
  });
}

/** With its head neither a solved unknown nor an alias. */
export function expand(holder: HasTables, written: Type): Type {
  const type = solved(written);
  const definition = type.kind === 'named' ? types.get(holder, type.name) : null;
  return type.kind === 'named' && definition?.kind === 'alias'
    ? expand(holder, withArguments(definition.type, type.args))
    : type;
}

function occurs(unknown: Type, written: Type): boolean {
  const type = solved(written);
  return type === unknown || ('args' in type && type.args.some((arg) => occurs(unknown, arg)));
}

/** A parameter is rigid. */
export function unify(holder: HasTables, left: Type, right: Type): boolean {
  const [a, b] = [expand(holder, left), expand(holder, right)];
  if (a === b) return true;
  if (a.kind === 'unknown') {
    if (occurs(a, b)) return false;
    lowerTo(b, a.depth);
    a.value = b.kind === 'unknown' ? b : right;
    return true;
  }
  if (b.kind === 'unknown') return unify(holder, b, left);
  if (a.kind === 'parameter' || b.kind === 'parameter')
    return a.kind === 'parameter' && b.kind === 'parameter' && a.index === b.index;
  if (
    a.kind !== b.kind ||
    a.args.length !== b.args.length ||
    (a.kind === 'named' && b.kind === 'named' && a.name !== b.name)
  )
    return false;
  return a.args.every((arg, i) => unify(holder, arg, b.args[i]));
}

/** A printer that names variables consistently from one type to the next. */
export function typePrinter(holder: HasTables): (type: Type) => string {
  const seen: unknown[] = [];
  const show = (written: Type, level: number): string => {
    const type = solved(written);
    const within = (own: number, text: string) => (own > level ? `(${text})` : text);
    switch (type.kind) {
      case 'parameter':
      case 'unknown': {
        const key = type.kind === 'parameter' ? type.index : type;
        const index = seen.includes(key) ? seen.indexOf(key) : seen.push(key) - 1;
        return `'${String.fromCharCode(97 + (index % 26))}${index >= 26 ? Math.floor(index / 26) : ''}`;
      }
      case 'arrow': {
        // As in Coq, the variables of the result get their names first.
        const result = show(type.args[1], 2);
        return within(2, `${show(type.args[0], 1)} -> ${result}`);
      }
      case 'tuple':
        return type.args.length === 0 ? 'unit' : within(1, type.args.map((arg) => show(arg, 0)).join(' * '));
      case 'named': {
        const args =
          type.args.length === 1
            ? `${show(type.args[0], 0)} `
            : `(${type.args.map((arg) => show(arg, 1)).join(', ')}) `;
        return (type.args.length > 0 ? args : '') + types.show(holder, type.name);
      }
    }
  };
  return (type) => show(type, 2);
}
