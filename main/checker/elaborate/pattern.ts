/** Term patterns, as in `match goal`, `Hint Extern` and `Search`. They are plain data. */
import { variableRef, type GlobalRef, type Ident, type Inductive, type Name, type Projection } from '../base/names';
import type { SortFamily } from '../kernel/sorts';

export interface PatternBranch {
  /** The constructor's position, from 0. */
  readonly index: number;
  readonly names: readonly Name[];
  readonly body: TermPattern;
}

export type TermPattern =
  /** A global, or a section variable. */
  | { readonly kind: 'Ref'; readonly ref: GlobalRef }
  /** A hypothesis, or an Ltac variable that `instantiatePattern` has yet to replace. */
  | { readonly kind: 'Var'; readonly id: Ident }
  | { readonly kind: 'Rel'; readonly index: number }
  /** `?x`, or `_` when `name` is null. */
  | { readonly kind: 'Meta'; readonly name: Ident | null }
  /** `@?f x y`. */
  | { readonly kind: 'SecondOrder'; readonly name: Ident; readonly args: readonly TermPattern[] }
  | { readonly kind: 'Evar'; readonly id: number; readonly args: readonly TermPattern[] }
  | { readonly kind: 'Sort'; readonly family: SortFamily }
  | { readonly kind: 'App'; readonly head: TermPattern; readonly args: readonly TermPattern[] }
  | { readonly kind: 'Proj'; readonly projection: Projection; readonly record: TermPattern }
  | { readonly kind: 'Lambda' | 'Prod'; readonly name: Name; readonly type: TermPattern; readonly body: TermPattern }
  | {
      readonly kind: 'LetIn';
      readonly name: Name;
      readonly value: TermPattern;
      readonly type: TermPattern | null;
      readonly body: TermPattern;
    }
  | {
      readonly kind: 'If';
      readonly condition: TermPattern;
      readonly whenTrue: TermPattern;
      readonly whenFalse: TermPattern;
    }
  | {
      readonly kind: 'Case';
      readonly inductive: Inductive | null;
      /** Whether the term may have more branches than `branches`. */
      readonly extensible: boolean;
      readonly motive: { readonly names: readonly Name[]; readonly body: TermPattern } | null;
      readonly scrutinee: TermPattern;
      readonly branches: readonly PatternBranch[];
    }
  | {
      readonly kind: 'Fix' | 'CoFix';
      readonly index: number;
      readonly decreasing: readonly number[];
      readonly names: readonly Name[];
      readonly types: readonly TermPattern[];
      readonly bodies: readonly TermPattern[];
    }
  | { readonly kind: 'Int'; readonly value: bigint }
  | { readonly kind: 'Float'; readonly value: number }
  | {
      readonly kind: 'Array';
      readonly elements: readonly TermPattern[];
      readonly fallback: TermPattern;
      readonly elementType: TermPattern;
    };

export const WILDCARD: TermPattern = { kind: 'Meta', name: null };

export function applyPattern(head: TermPattern, args: readonly TermPattern[]): TermPattern {
  if (args.length === 0) return head;
  return head.kind === 'App'
    ? { kind: 'App', head: head.head, args: [...head.args, ...args] }
    : { kind: 'App', head, args };
}

/** Maps over the immediate sub-patterns; `change` also gets the names of the binders that it goes under. */
export function mapPattern(
  pattern: TermPattern,
  change: (part: TermPattern, under: readonly Name[]) => TermPattern,
): TermPattern {
  const here = (part: TermPattern) => change(part, []);
  switch (pattern.kind) {
    case 'SecondOrder':
    case 'Evar':
      return { ...pattern, args: pattern.args.map(here) };
    case 'App':
      return applyPattern(here(pattern.head), pattern.args.map(here));
    case 'Proj':
      return { ...pattern, record: here(pattern.record) };
    case 'Lambda':
    case 'Prod':
      return { ...pattern, type: here(pattern.type), body: change(pattern.body, [pattern.name]) };
    case 'LetIn':
      return {
        ...pattern,
        value: here(pattern.value),
        type: pattern.type && here(pattern.type),
        body: change(pattern.body, [pattern.name]),
      };
    case 'If':
      return {
        kind: 'If',
        condition: here(pattern.condition),
        whenTrue: here(pattern.whenTrue),
        whenFalse: here(pattern.whenFalse),
      };
    case 'Case':
      return {
        ...pattern,
        motive: pattern.motive && { ...pattern.motive, body: change(pattern.motive.body, pattern.motive.names) },
        scrutinee: here(pattern.scrutinee),
        branches: pattern.branches.map((branch) => ({ ...branch, body: change(branch.body, branch.names) })),
      };
    case 'Fix':
    case 'CoFix':
      return {
        ...pattern,
        types: pattern.types.map(here),
        bodies: pattern.bodies.map((body) => change(body, pattern.names)),
      };
    case 'Array':
      return {
        kind: 'Array',
        elements: pattern.elements.map(here),
        fallback: here(pattern.fallback),
        elementType: here(pattern.elementType),
      };
    default:
      return pattern;
  }
}

/** The names `x` of the `?x` and `@?x` in a pattern, each once. */
export function patternVariables(pattern: TermPattern): Ident[] {
  const names = new Set<Ident>();
  const visit = (part: TermPattern): TermPattern => {
    if ((part.kind === 'Meta' || part.kind === 'SecondOrder') && part.name !== null) names.add(part.name);
    return mapPattern(part, visit);
  };
  visit(pattern);
  return [...names];
}

export function liftPattern(by: number, pattern: TermPattern, depth = 0): TermPattern {
  if (by === 0) return pattern;
  if (pattern.kind === 'Rel') return pattern.index > depth ? { kind: 'Rel', index: pattern.index + by } : pattern;
  return mapPattern(pattern, (part, under) => liftPattern(by, part, depth + under.length));
}

/** The reference at the head of the pattern's conclusion, by which hints are filed. */
export function patternHead(pattern: TermPattern): GlobalRef | null {
  switch (pattern.kind) {
    case 'Prod':
    case 'LetIn':
      return patternHead(pattern.body);
    case 'App':
      return patternHead(pattern.head);
    case 'If':
      return patternHead(pattern.condition);
    case 'Case':
      return patternHead(pattern.scrutinee);
    case 'Ref':
      return pattern.ref;
    case 'Var':
      return variableRef(pattern.id);
    case 'Proj':
      return pattern.projection.constant;
    default:
      return null;
  }
}
