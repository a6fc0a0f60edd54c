/**
 * The kinds of argument that tactics share. They are plain data, generic in their leaves (terms `T`, hypothesis names
 * `I`, positions `N`), so that a tactic language can use them before and after evaluation; the defaults are the
 * evaluated forms.
 */
import type { Loc } from '../base/loc';
import type { Ident } from '../base/names';
import type { EvarMap } from '../elaborate/evar-map';
import type { HypothesisPart } from '../elaborate/reduce/find-subterm';
import { ALL_OCCURRENCES, NO_OCCURRENCES, selectsAll, type Occurrences } from '../elaborate/reduce/occurrences';
import type { Env } from '../kernel/env';
import type { Term } from '../kernel/term';
import { hov, join, space, type Doc } from '../base/doc';

/** An argument that is elaborated only when the tactic reaches it, in the environment of that moment. */
export type Delayed<T> = (env: Env, sigma: EvarMap) => T;

/** A product of a lemma or of the goal: by name, or the nth non-dependent one, from 1. */
export type QuantifiedHypothesis = Ident | number;

export interface NamedBinding<T = Term> {
  readonly target: QuantifiedHypothesis;
  readonly term: T;
  readonly loc?: Loc;
}

/** What follows `with`. */
export type Bindings<T = Term> =
  | { readonly kind: 'none' }
  | { readonly kind: 'implicit'; readonly terms: readonly T[] }
  | { readonly kind: 'explicit'; readonly bindings: readonly NamedBinding<T>[] };

export const NO_BINDINGS: Bindings<never> = { kind: 'none' };

export interface TermWithBindings<T = Term> {
  readonly term: T;
  readonly bindings: Bindings<T>;
}

export const withoutBindings = <T>(term: T): TermWithBindings<T> => ({ term, bindings: NO_BINDINGS });

/** Whether to clear a hypothesis once it is used: `>H` is true, `(H)` false, and `null` the tactic's habit. */
export type ClearFlag = boolean | null;

/** An argument of `apply`. */
export interface Lemma {
  readonly clear: ClearFlag;
  readonly lemma: Delayed<TermWithBindings>;
  readonly loc?: Loc;
}

/** `x`, `?x` and `?`. */
export type NamingPattern =
  | { readonly kind: 'name' | 'fresh'; readonly id: Ident; readonly loc?: Loc }
  | { readonly kind: 'anonymous'; readonly loc?: Loc };

/** `[a b | c]` and `(a, b)`. The parser turns `(a & b & c)` into nested pairs. */
export type OrAndPattern<T = Delayed<Term>> =
  | { readonly kind: 'or'; readonly branches: readonly (readonly IntroPattern<T>[])[]; readonly loc?: Loc }
  | { readonly kind: 'and'; readonly patterns: readonly IntroPattern<T>[]; readonly loc?: Loc };

export type ActionPattern<T = Delayed<Term>> =
  | OrAndPattern<T>
  | { readonly kind: 'wildcard'; readonly loc?: Loc }
  /** `[= a b]`. */
  | { readonly kind: 'injection'; readonly patterns: readonly IntroPattern<T>[]; readonly loc?: Loc }
  | { readonly kind: 'rewrite'; readonly leftToRight: boolean; readonly loc?: Loc }
  /** `pattern%term`. */
  | { readonly kind: 'view'; readonly term: T; readonly pattern: IntroPattern<T>; readonly loc?: Loc };

export type IntroPattern<T = Delayed<Term>> =
  | NamingPattern
  | ActionPattern<T>
  /** `*` when `onlyDependent`, else `**`. */
  | { readonly kind: 'forthcoming'; readonly onlyDependent: boolean; readonly loc?: Loc };

export const ANONYMOUS_PATTERN: NamingPattern = { kind: 'anonymous' };
export const namePattern = (id: Ident, loc?: Loc): NamingPattern => ({ kind: 'name', id, loc });

export const isNamingPattern = <T>(pattern: IntroPattern<T>): pattern is NamingPattern =>
  pattern.kind === 'name' || pattern.kind === 'fresh' || pattern.kind === 'anonymous';

/** `naming` may return any pattern, since a name may be a variable that stands for one. */
export function mapIntroPattern<A, B>(
  pattern: IntroPattern<A>,
  naming: (pattern: NamingPattern) => IntroPattern<B>,
  term: (term: A) => B,
): IntroPattern<B> {
  const inner = (old: IntroPattern<A>) => mapIntroPattern(old, naming, term);
  switch (pattern.kind) {
    case 'name':
    case 'fresh':
    case 'anonymous':
      return naming(pattern);
    case 'or':
      return { ...pattern, branches: pattern.branches.map((branch) => branch.map(inner)) };
    case 'and':
    case 'injection':
      return { ...pattern, patterns: pattern.patterns.map(inner) };
    case 'view':
      return { ...pattern, term: term(pattern.term), pattern: inner(pattern.pattern) };
    default:
      return pattern;
  }
}

export function showIntroPattern<T>(pattern: IntroPattern<T>, showView: (term: T) => Doc): Doc {
  const row = (patterns: readonly IntroPattern<T>[], separator: Doc = space) =>
    join(
      patterns.map((inner) => showIntroPattern(inner, showView)),
      separator,
    );
  switch (pattern.kind) {
    case 'name':
      return pattern.id;
    case 'fresh':
      return `?${pattern.id}`;
    case 'anonymous':
      return '?';
    case 'wildcard':
      return '_';
    case 'forthcoming':
      return pattern.onlyDependent ? '*' : '**';
    case 'rewrite':
      return pattern.leftToRight ? '->' : '<-';
    case 'injection':
      return ['[=', hov(0, row(pattern.patterns)), ']'];
    case 'and':
      return ['(', hov(0, row(pattern.patterns, [',', space])), ')'];
    case 'or': {
      const branches = pattern.branches.map((branch) => row(branch));
      return ['[', hov(0, join(branches, ['|', space])), ']'];
    }
    case 'view':
      return [showIntroPattern(pattern.pattern, showView), '%', showView(pattern.term)];
  }
}

/**
 * As in `move`: `top` is the oldest end of the context, and `after` and `before` follow the direction of the move.
 * A new hypothesis comes from the bottom, so for it `after H` is just above `H`.
 */
export type Position<I = Ident> =
  { readonly kind: 'top' | 'bottom' } | { readonly kind: 'after' | 'before'; readonly id: I };

export const AT_TOP: Position<never> = { kind: 'top' };
export const AT_BOTTOM: Position<never> = { kind: 'bottom' };

export interface HypothesisPlace<I = Ident, N = number> {
  readonly id: I;
  readonly part: HypothesisPart;
  readonly occurrences: Occurrences<N>;
}

/** What follows `in`. */
export interface Places<I = Ident, N = number> {
  /** `null` is `*`: all of them. */
  readonly hypotheses: readonly HypothesisPlace<I, N>[] | null;
  readonly conclusion: Occurrences<N>;
}

export const IN_CONCLUSION: Places<never, never> = { hypotheses: [], conclusion: ALL_OCCURRENCES };
export const EVERYWHERE: Places<never, never> = { hypotheses: null, conclusion: ALL_OCCURRENCES };

export const inHypothesis = (id: Ident, part: HypothesisPart = 'whole'): Places => ({
  hypotheses: [{ id, part, occurrences: ALL_OCCURRENCES }],
  conclusion: NO_OCCURRENCES,
});

/** Whether some place has an `at`. */
export function selectsOccurrences(places: Places): boolean {
  const specific = (occurrences: Occurrences) => !selectsAll(occurrences) && occurrences.kind !== 'none';
  return specific(places.conclusion) || !!places.hypotheses?.some((place) => specific(place.occurrences));
}

/** What `destruct`, `induction`, `injection` and their like act on. */
export type DestructionSubject<T = Delayed<TermWithBindings>> =
  | { readonly kind: 'term'; readonly term: T }
  /** A hypothesis, or a quantified variable that is first introduced. */
  | { readonly kind: 'name'; readonly id: Ident; readonly loc?: Loc }
  | { readonly kind: 'index'; readonly index: number };

export interface DestructionArgument<T = Delayed<TermWithBindings>> {
  readonly clear: ClearFlag;
  readonly subject: DestructionSubject<T>;
}

/** `x as pattern eqn:E in places`. */
export interface InductionClause {
  readonly argument: DestructionArgument;
  readonly pattern: OrAndPattern | null;
  readonly equation: NamingPattern | null;
  readonly places: Places | null;
}
