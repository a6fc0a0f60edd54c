/** `Hint Cut`: regular expressions over the names of hints, for the branches that class search is not to take. */
import { join, type Doc } from '../../base/doc';
import type { GlobalRef } from '../../base/names';

export type Cut<R = GlobalRef> =
  /** `nothing` matches no sequence, `empty` the empty one, and `any` a single hint. */
  | { readonly kind: 'nothing' | 'empty' | 'any' }
  | { readonly kind: 'hints'; readonly names: readonly R[] }
  | { readonly kind: 'star'; readonly body: Cut<R> }
  | { readonly kind: 'sequence' | 'either'; readonly first: Cut<R>; readonly second: Cut<R> };

export const NO_CUT: Cut<never> = { kind: 'nothing' };
const EMPTY: Cut<never> = { kind: 'empty' };

export function mapCut<A, B>(cut: Cut<A>, change: (name: A) => B): Cut<B> {
  switch (cut.kind) {
    case 'hints':
      return { kind: 'hints', names: cut.names.map((name) => change(name)) };
    case 'star':
      return { kind: 'star', body: mapCut(cut.body, change) };
    case 'sequence':
    case 'either':
      return { kind: cut.kind, first: mapCut(cut.first, change), second: mapCut(cut.second, change) };
    default:
      return cut;
  }
}

export const eitherCut = (first: Cut, second: Cut): Cut =>
  first.kind === 'nothing' || first === second
    ? second
    : second.kind === 'nothing'
      ? first
      : { kind: 'either', first, second };

const sequence = (first: Cut, second: Cut): Cut =>
  first.kind === 'nothing' ? first : first.kind === 'empty' ? second : { kind: 'sequence', first, second };

/** Whether the hints used so far are cut. */
export function isCut(cut: Cut): boolean {
  if (cut.kind === 'sequence') return isCut(cut.first) && isCut(cut.second);
  if (cut.kind === 'either') return isCut(cut.first) || isCut(cut.second);
  return cut.kind === 'empty' || cut.kind === 'star';
}

/** What is left to match after a hint of this name. */
export function cutAfter(cut: Cut, name: GlobalRef | null): Cut {
  switch (cut.kind) {
    case 'any':
      return EMPTY;
    case 'hints':
      if (cut.names[0].canon !== name?.canon) return NO_CUT;
      return cut.names.length === 1 ? EMPTY : { kind: 'hints', names: cut.names.slice(1) };
    case 'star':
      return sequence(cutAfter(cut.body, name), cut);
    case 'either':
      return eitherCut(cutAfter(cut.first, name), cutAfter(cut.second, name));
    case 'sequence':
      return eitherCut(
        sequence(cutAfter(cut.first, name), cut.second),
        isCut(cut.first) ? cutAfter(cut.second, name) : NO_CUT,
      );
    default:
      return NO_CUT;
  }
}

export function showCut(cut: Cut, showName: (name: GlobalRef) => Doc): Doc {
  switch (cut.kind) {
    case 'hints':
      return join(cut.names.map(showName), ' ');
    case 'star':
      return cut.body.kind === 'any' ? '_*' : ['(', showCut(cut.body, showName), ')*'];
    case 'sequence':
      return [showCut(cut.first, showName), ' ', showCut(cut.second, showName)];
    case 'either':
      return ['(', showCut(cut.first, showName), ' | ', showCut(cut.second, showName), ')'];
    default:
      return cut.kind === 'any' ? '_' : cut.kind === 'empty' ? 'eps' : 'emp';
  }
}
