/** Sorts, universe levels and their constraints. */
import { dataOf, itemsOf, stringOf, type Builtins } from '../../../../elpi/builtins/arguments';
import { collectionsOver, setOver, type Keys } from '../../../../elpi/builtins/collections';
import { runtimeError } from '../../../../elpi/errors';
import * as E from '../../../../elpi/runtime/term';
import { notice } from '../../../base/messages';

import { instanceProblems, normalize } from '../../../elaborate/terms';

import { userError } from '../../../base/errors';
import { sortOfLevel, successorSort, type Level, type Sort } from '../../../kernel/sorts';
import { mkRef } from '../../../kernel/term';
import { productSort } from '../../../kernel/universes';
import { qualidOf, universeNames } from '../../../state/nametab';
import { grefOf, INSTANCE, isGiven, LEVEL, naming, UNIVERSE } from '../data';
import { predicate, type Request } from './request';
import { levelsOf } from '../../../kernel/traversal';
import { embedSort, levelFor } from '../embed';
import { mkConstraint, mkLevel } from '../universe-declarations';
import { decomposeProdLets } from '../../../kernel/context';
import { declaredType } from '../../../syntax/argument-scopes';

const levelKey = ({ library, index }: Level) => `${library}.${index}`;
const LEVELS: Keys<Level> = { read: (term) => dataOf(LEVEL, term), embed: mkLevel, identify: levelKey };
const UNIVERSES: Keys<Sort> = {
  read: (term) => dataOf(UNIVERSE, term),
  embed: (sort) => E.mkData(UNIVERSE, sort),
  identify: ({ universe }) => universe!.map(({ level, offset }) => `${levelKey(level)}+${offset}`).join(),
};

/** A result that the caller has fixed need only be high enough. */
function bounded({ sigma, reader }: Request, least: Sort, result: E.Term) {
  return isGiven(result) ? sigma.tryConstrainSorts(least, 'leq', reader.sort(result)) : [embedSort(sigma, least)];
}

const unifyInstances = (relation: 'eq' | 'leq') =>
  predicate(`coq.univ-instance.unify-${relation}`, 4, (request, gref, left, right) =>
    request.diagnosed(0, () => {
      const { env, sigma } = request;
      const [ref, a, b] = [grefOf(gref), dataOf(INSTANCE, left), dataOf(INSTANCE, right)];
      const global = mkRef(ref, a);
      if (a.length !== b.length || !('instance' in global))
        return userError('These are not two instances of the global.');
      // Variance is for a global that has all its arguments.
      const argCount = decomposeProdLets(declaredType(env, ref)).context.filter(({ value }) => !value).length;
      sigma.universes = sigma.universes.constrainOrThrow(instanceProblems(env, relation, global, argCount, b));
      return [];
    }),
  );

export const universePredicates: Builtins = [
  ...collectionsOver('coq.univ', UNIVERSES),
  ...collectionsOver('coq.univ.variable', LEVELS),
  predicate('coq.sort.leq', 2, ({ sigma, reader }, a, b) =>
    sigma.tryConstrainSorts(reader.sort(a), 'leq', reader.sort(b)),
  ),
  predicate('coq.sort.eq', 2, ({ sigma, reader }, a, b) =>
    sigma.tryConstrainSorts(reader.sort(a), 'eq', reader.sort(b)),
  ),
  predicate('coq.sort.sup', 2, (request, sort, result) =>
    bounded(request, successorSort(request.reader.sort(sort)), result),
  ),
  predicate('coq.sort.pts-triple', 3, (request, first, second, result) => {
    const [domain, codomain] = [request.reader.sort(first), request.reader.sort(second)];
    return bounded(request, productSort(domain, codomain, request.env.flags.impredicativeSet), result);
  }),
  predicate('coq.univ.print', 0, ({ sigma }) => {
    const constraints = sigma.universes
      .constraints()
      .map(({ left, relation, right }) => `${naming.level(left)} ${relation} ${naming.level(right)}`);
    notice(`Universes: {${sigma.universes.levels().map(naming.level).join(' ')}} |= ${constraints.join(', ')}`);
  }),
  predicate('coq.univ.new', 1, ({ sigma }) => [E.mkData(UNIVERSE, sigma.newSort('rigid'))]),
  predicate('coq.univ', 2, (request, name, universe) => {
    const { session, sigma } = request;
    if (!isGiven(name)) return [E.mkString(naming.level(levelFor(request.sigma, dataOf(UNIVERSE, universe)))), null];
    const level = sigma.universes.levelNamed(stringOf(name)) ?? universeNames.locate(session, qualidOf(stringOf(name)));
    return level !== undefined && [E.mkData(UNIVERSE, sortOfLevel(level))];
  }),
  predicate('coq.univ.global?', 1, ({ env }, universe) =>
    dataOf(UNIVERSE, universe).universe!.every(({ level }) => env.universes.has(level)),
  ),
  predicate('coq.univ.constraints', 1, ({ sigma }) => [E.mkList(sigma.universes.constraints().map(mkConstraint))]),
  predicate('coq.univ.variable', 2, (request, universe, variable) => {
    if (!isGiven(universe) && !isGiven(variable)) runtimeError('coq.univ.variable needs one of its arguments.');
    return isGiven(universe)
      ? [mkLevel(levelFor(request.sigma, dataOf(UNIVERSE, universe)))]
      : [E.mkData(UNIVERSE, sortOfLevel(dataOf(LEVEL, variable))), null];
  }),
  predicate('coq.univ.variable.constraints', 2, ({ sigma }, variable) => [
    E.mkList(
      sigma.universes
        .constraints()
        .filter(({ left, right }) => [left, right].includes(dataOf(LEVEL, variable)))
        .map(mkConstraint),
    ),
  ]),
  predicate('coq.univ.variable.of-term', 2, (request, term) => [
    setOver('coq.univ.variable', LEVELS)(levelsOf(normalize(request.sigma, request.term(term)))),
  ]),
  predicate('coq.univ-instance', 2, ({ sigma }, instance, levels) => {
    if (isGiven(instance)) return [E.mkList(dataOf(INSTANCE, instance).map(mkLevel))];
    const given = itemsOf(levels).map((level) => (isGiven(level) ? dataOf(LEVEL, level) : sigma.newLevel('flexible')));
    return [E.mkData(INSTANCE, given), E.mkList(given.map(mkLevel))];
  }),
  unifyInstances('eq'),
  unifyInstances('leq'),
];
