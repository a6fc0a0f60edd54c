/** Prints reduction expressions. */
import { hov, join, space, type Doc } from '../base/doc';
import type { Occurrences } from '../elaborate/reduce/occurrences';
import type { RedExpr, RedFlagsExpr, RedSubject, Selected } from '../elaborate/reduce/red-expr';
import { commaList, keyword } from './phrase';

export interface RedExprLeaves<T, R, P, N> {
  term(term: T): Doc;
  ref(ref: R): Doc;
  pattern(pattern: P): Doc;
  position(position: N): Doc;
}

/** ` at 1 2`, or nothing for all occurrences. */
export function showOccurrences<N>(occurrences: Occurrences<N>, position: (position: N) => Doc): Doc {
  if (!('positions' in occurrences)) return [];
  return [
    space,
    keyword('at'),
    occurrences.kind === 'allBut' ? ' - ' : space,
    hov(0, join(occurrences.positions.map(position), space)),
  ];
}

export function showRedExpr<T, R, P, N>(expr: RedExpr<T, R, P, N>, leaves: RedExprLeaves<T, R, P, N>): Doc {
  const selected = <S>({ subject, occurrences }: Selected<S, N>, show: (subject: S) => Doc): Doc =>
    hov(
      1,
      show(subject),
      showOccurrences(occurrences, (position) => leaves.position(position)),
    );
  const target = (given: Selected<RedSubject<R, P>, N> | null): Doc =>
    given
      ? [
          space,
          selected(given, (subject) =>
            subject.kind === 'ref' ? leaves.ref(subject.ref) : leaves.pattern(subject.pattern),
          ),
        ]
      : [];
  const listed = ({ delta, refs }: RedFlagsExpr<R>): Doc =>
    refs.length === 0
      ? []
      : [
          space,
          delta ? '-' : '',
          hov(
            0,
            '[',
            join(
              refs.map((ref) => leaves.ref(ref)),
              space,
            ),
            ']',
          ),
        ];
  const flags = (given: RedFlagsExpr<R>): Doc => {
    const iota = given.match && given.fix && given.cofix;
    if (iota && given.beta && given.zeta && (given.delta || given.refs.length > 0)) return listed(given);
    const names = (['beta', 'match', 'fix', 'cofix', 'zeta'] as const).filter((name) => given[name]);
    const words: string[] = iota
      ? names.flatMap((name) => (name === 'match' ? ['iota'] : name === 'fix' || name === 'cofix' ? [] : [name]))
      : names;
    if (given.delta || given.refs.length > 0) words.push('delta');
    return [words.map((word) => [space, word]), listed(given)];
  };
  switch (expr.kind) {
    case 'red':
    case 'hnf':
      return keyword(expr.kind);
    case 'simpl':
      return [keyword('simpl'), listed(expr.flags), target(expr.target)];
    case 'cbv':
    case 'cbn':
    case 'lazy': {
      const { beta, match, fix, cofix, zeta, delta, refs } = expr.flags;
      if (expr.kind === 'cbv' && beta && match && fix && cofix && zeta && delta && refs.length === 0)
        return keyword('compute');
      return hov(1, keyword(expr.kind), flags(expr.flags));
    }
    case 'vm_compute':
    case 'native_compute':
      return [keyword(expr.kind), target(expr.target)];
    case 'unfold':
      return hov(
        1,
        keyword('unfold'),
        space,
        commaList(expr.targets.map((each) => selected(each, (ref) => leaves.ref(ref)))),
      );
    case 'fold':
      return hov(
        1,
        keyword('fold'),
        expr.terms.map((term) => [space, leaves.term(term)]),
      );
    case 'pattern':
      return hov(
        1,
        keyword('pattern'),
        space,
        commaList(expr.targets.map((each) => selected(each, (term) => leaves.term(term)))),
      );
    case 'named':
      return expr.name;
  }
}
