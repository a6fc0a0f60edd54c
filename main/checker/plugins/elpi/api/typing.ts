/** Type checking, unification, elaboration and reduction. */
import { dataOf, itemsOf, wrongArgument, type Builtins } from '../../../../elpi/builtins/arguments';
import * as E from '../../../../elpi/runtime/term';
import { elaborate } from '../../../elaborate/pretype/elaborate';
import { OPEN } from '../../../elaborate/pretype/options';
import { evaluateFully } from '../../../elaborate/reduce/evaluate';
import { sortOf } from '../../../elaborate/retyping';
import { normalize as expandEvars } from '../../../elaborate/terms';
import { inferSort, inferType } from '../../../elaborate/typing';
import { solvePostponed } from '../../../elaborate/unify/heuristics';
import { unify } from '../../../elaborate/unify/unify';
import {
  ALL_BUT_ZETA,
  ALL_REDUCTIONS,
  BETA,
  BETA_IOTA,
  BETA_IOTA_ZETA,
  NO_REDUCTION,
  type ReductionFlags,
} from '../../../kernel/machine';
import { normalize, whnf } from '../../../kernel/reduction';
import { mkSort, type Term } from '../../../kernel/term';
import { Transparency } from '../../../kernel/transparency';
import { CONSTANT, isGiven, parts } from '../data';
import { skeletonOf } from '../skeleton';
import { predicate, type Request } from './request';
import { embedSort } from '../embed';
import { printingFlags } from '../../../print/options';

/** Null for a variable that says nothing, since Coq does not know it. */
function expectation(request: Request, type: E.Term): Term | null {
  return !isGiven(type) && request.world.evarAt(type) === undefined ? null : request.term(type);
}

/** Runs `action`, and then what it postponed. */
function solving<T>(request: Request, action: () => T): T {
  const result = action();
  if (request.sigma.problems.length > 0) solvePostponed(request.env, request.sigma);
  return result;
}

const unifying = (relation: 'eq' | 'leq') =>
  predicate(`coq.unify-${relation}`, 3, (request, left, right) => {
    const [a, b] = [request.term(left), request.term(right)];
    return request.diagnosed(0, () => (solving(request, () => unify(request.env, request.sigma, a, b, relation)), []));
  });

/** Coq-Elpi makes a skeleton as Coq prints a term, so it has its levels when those are printed. */
const skeleton = (request: Request, term: E.Term) =>
  skeletonOf(request.context, term, request.flag('coq:keepunivs') || printingFlags.universes.get(request.env));

const FLAGS = E.defineDataType<ReductionFlags>({ name: 'coq.redflags', show: () => '«redflags»' });
const DELTA = { deltaRels: true, delta: Transparency.full };
const NAMED_FLAGS = new Map<string, ReductionFlags>(
  Object.entries({
    all: ALL_REDUCTIONS,
    allnolet: ALL_BUT_ZETA,
    beta: BETA,
    betadeltazeta: { ...BETA, ...DELTA, zeta: true },
    betaiota: BETA_IOTA,
    betaiotazeta: BETA_IOTA_ZETA,
    betazeta: { ...BETA, zeta: true },
    delta: { ...NO_REDUCTION, ...DELTA },
    zeta: { ...NO_REDUCTION, zeta: true },
    nored: NO_REDUCTION,
  }),
);

const flagWord = (term: E.Term) => parts(term)[0].replace('coq.redflags.', '');
const flagsOf = (term: E.Term): ReductionFlags => NAMED_FLAGS.get(flagWord(term)) ?? dataOf(FLAGS, term);

function changeFlag(flags: ReductionFlags, flag: E.Term, on: boolean): ReductionFlags {
  const word = flagWord(flag);
  if (word === 'delta') return { ...flags, deltaRels: on, delta: on ? Transparency.full : Transparency.empty };
  if (word !== 'const') return word in flags ? { ...flags, [word]: on } : wrongArgument('A reduction flag', flag);
  const ref = dataOf(CONSTANT, parts(flag)[1]);
  return { ...flags, delta: flags.delta.with(ref.kind === 'Variable' ? ref.id : ref, on) };
}

const changingFlags = (name: string, on: boolean) =>
  predicate(`coq.redflags.${name}`, 3, (_, flags, changes) => [
    E.mkData(
      FLAGS,
      itemsOf(changes).reduce((all, flag) => changeFlag(all, flag, on), flagsOf(flags)),
    ),
  ]);

const reducing = (name: string, reduce: typeof whnf, fixed?: ReductionFlags) =>
  predicate(`coq.reduction.${name}`, 2, (request, term) => {
    const chosen = request.option('coq:redflags');
    const closed = expandEvars(request.sigma, request.term(term));
    return [request.embed(reduce(request.env, closed, fixed ?? (chosen ? flagsOf(chosen) : ALL_REDUCTIONS)))];
  });

const evaluating = (name: string) =>
  predicate(`coq.reduction.${name}.norm`, 3, (request, written) => {
    const term = request.term(written);
    inferType(request.env, request.sigma, term);
    return [request.embed(evaluateFully(request.env, request.sigma, term))];
  });

export const typingPredicates: Builtins = [
  predicate('coq.typecheck', 3, (request, written, type) => {
    const { env, sigma } = request;
    const [term, expected] = [request.term(written), expectation(request, type)];
    return request.diagnosed(1, () => {
      const inferred = solving(request, () => inferType(env, sigma, term, !expected));
      if (expected) solving(request, () => unify(env, sigma, inferred, expected, 'leq'));
      return [expected ? null : request.embed(inferred)];
    });
  }),
  predicate('coq.typecheck-ty', 3, (request, written, sort) => {
    const { env, sigma } = request;
    const [type, expected] = [request.term(written), isGiven(sort) ? request.reader.sort(sort) : null];
    return request.diagnosed(1, () => {
      const inferred = solving(request, () => inferSort(env, sigma, type));
      if (expected) sigma.constrainSorts(inferred, 'leq', expected);
      return [expected ? null : embedSort(sigma, inferred)];
    });
  }),
  unifying('eq'),
  unifying('leq'),
  predicate('coq.elaborate-skeleton', 4, (request, written, type) => {
    const [glob, expected] = [skeleton(request, written), expectation(request, type)];
    return request.diagnosed(2, () => {
      const result = elaborate(request.env, request.sigma, glob, expected, OPEN);
      return [expected ? null : request.embed(result.type), request.embed(result.term)];
    });
  }),
  predicate('coq.elaborate-ty-skeleton', 4, (request, written, sort) => {
    const { env, sigma } = request;
    const [glob, expected] = [skeleton(request, written), isGiven(sort) ? request.reader.sort(sort) : null];
    return request.diagnosed(2, () => {
      const { term } = elaborate(env, sigma, glob, expected ? mkSort(expected) : 'type', OPEN);
      return [expected ? null : embedSort(sigma, sortOf(env, sigma, term)), request.embed(term)];
    });
  }),
  changingFlags('add', true),
  changingFlags('sub', false),
  reducing('lazy.whd', whnf),
  reducing('lazy.norm', normalize),
  reducing('lazy.bi-norm', normalize, BETA_IOTA),
  reducing('cbv.norm', normalize),
  evaluating('vm'),
  evaluating('native'),
];
