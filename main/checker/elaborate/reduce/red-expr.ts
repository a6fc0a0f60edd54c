/** Reduction expressions (`simpl`, `cbv beta`, `unfold f at 2`...) as plain data, generic in their leaves. */
import type { Constant, Variable } from '../../base/names';
import type { Term } from '../../kernel/term';
import type { TermPattern } from '../pattern';
import { mapOccurrences, type Occurrences } from './occurrences';

/** What reduction can unfold. */
export type Evaluable = Constant | Variable;

export interface RedFlagsExpr<R> {
  readonly beta: boolean;
  readonly match: boolean;
  readonly fix: boolean;
  readonly cofix: boolean;
  readonly zeta: boolean;
  /** If true, everything unfolds but `refs`; if false, only `refs` do. */
  readonly delta: boolean;
  readonly refs: readonly R[];
}

export const ALL_RED_FLAGS: RedFlagsExpr<never> = {
  beta: true,
  match: true,
  fix: true,
  cofix: true,
  zeta: true,
  delta: true,
  refs: [],
};
export const NO_RED_FLAGS: RedFlagsExpr<never> = {
  beta: false,
  match: false,
  fix: false,
  cofix: false,
  zeta: false,
  delta: false,
  refs: [],
};

export type RedSubject<R, P> =
  { readonly kind: 'ref'; readonly ref: R } | { readonly kind: 'pattern'; readonly pattern: P };

export interface Selected<S, N = number> {
  readonly subject: S;
  readonly occurrences: Occurrences<N>;
}

/** The leaves are terms `T`, references `R`, patterns `P` and positions `N`; by default, those that `reduce` takes. */
export type RedExpr<T = Term, R = Evaluable, P = TermPattern, N = number> =
  | { readonly kind: 'red' | 'hnf' }
  | { readonly kind: 'simpl'; readonly flags: RedFlagsExpr<R>; readonly target: Selected<RedSubject<R, P>, N> | null }
  | { readonly kind: 'cbv' | 'cbn' | 'lazy'; readonly flags: RedFlagsExpr<R> }
  | { readonly kind: 'vm_compute' | 'native_compute'; readonly target: Selected<RedSubject<R, P>, N> | null }
  | { readonly kind: 'unfold'; readonly targets: readonly Selected<R, N>[] }
  | { readonly kind: 'fold'; readonly terms: readonly T[] }
  | { readonly kind: 'pattern'; readonly targets: readonly Selected<T, N>[] }
  /** Given by `Declare Reduction`. */
  | { readonly kind: 'named'; readonly name: string };

export interface RedExprMapper<T, R, P, N, T2, R2, P2, N2> {
  term(term: T): T2;
  ref(ref: R): R2;
  pattern(pattern: P): P2;
  position(position: N): readonly N2[];
  /** Replaces `ref` on the subject of `simpl x`, where `x` may turn out to be an Ltac variable bound to a term. */
  subjectRef?(ref: R): RedSubject<R2, P2>;
}

export function mapRedExpr<T, R, P, N, T2, R2, P2, N2>(
  expr: RedExpr<T, R, P, N>,
  mapper: RedExprMapper<T, R, P, N, T2, R2, P2, N2>,
): RedExpr<T2, R2, P2, N2> {
  const flags = (old: RedFlagsExpr<R>): RedFlagsExpr<R2> => ({ ...old, refs: old.refs.map((ref) => mapper.ref(ref)) });
  const selected = <A, B>(old: Selected<A, N>, change: (subject: A) => B): Selected<B, N2> => ({
    subject: change(old.subject),
    occurrences: mapOccurrences(old.occurrences, (position) => mapper.position(position)),
  });
  const subject = (old: RedSubject<R, P>): RedSubject<R2, P2> =>
    old.kind === 'pattern'
      ? { kind: 'pattern', pattern: mapper.pattern(old.pattern) }
      : (mapper.subjectRef?.(old.ref) ?? { kind: 'ref', ref: mapper.ref(old.ref) });
  switch (expr.kind) {
    case 'red':
    case 'hnf':
    case 'named':
      return expr;
    case 'simpl':
      return { kind: 'simpl', flags: flags(expr.flags), target: expr.target && selected(expr.target, subject) };
    case 'cbv':
    case 'cbn':
    case 'lazy':
      return { kind: expr.kind, flags: flags(expr.flags) };
    case 'vm_compute':
    case 'native_compute':
      return { kind: expr.kind, target: expr.target && selected(expr.target, subject) };
    case 'unfold':
      return { kind: 'unfold', targets: expr.targets.map((target) => selected(target, (ref) => mapper.ref(ref))) };
    case 'fold':
      return { kind: 'fold', terms: expr.terms.map((term) => mapper.term(term)) };
    case 'pattern':
      return { kind: 'pattern', targets: expr.targets.map((target) => selected(target, (term) => mapper.term(term))) };
  }
}
