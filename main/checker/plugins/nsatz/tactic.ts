/** `nsatz_compute`, which finds the certificate that the library's `nsatz` checks. */
import { userError } from '../../base/errors';
import { argsOf, type Term } from '../../kernel/term';
import { onGoal, type Goal } from '../../proof/goal';
import { generalizeTerms } from '../../tactics/generalize';
import { LibraryTerms } from '../library-terms';
import { aTerm, defineNamedTactic } from '../ltac/define';
import {
  add,
  constant,
  constantPart,
  isConstant,
  monomialsOf,
  multiply,
  power,
  scale,
  subtract,
  variable,
  ZERO,
  type Monomial,
  type Polynomial,
} from '../micromega/solver/polynomial';
import { byDegree, lexicographic } from './divisors';
import { findMembership } from './ideal';

const BINARY = [
  ['add', add],
  ['sub', subtract],
  ['mul', multiply],
] as const;

function readPolynomial(library: LibraryTerms, term: Term): Polynomial {
  const is = (name: string, arity: number) => library.is(term, `plugins.ring.${name}`, arity + 1);
  const [, first, second] = argsOf(term);
  const number = (value: bigint | null) => value ?? userError('nsatz cannot read a number in its problem.');
  const binary = BINARY.find(([name]) => is(name, 2));
  if (binary) return binary[1](readPolynomial(library, first), readPolynomial(library, second));
  if (is('const', 1)) return constant(number(library.readInteger(first)));
  if (is('var', 1)) return variable(Number(number(library.readPositive(first))));
  if (is('opp', 1)) return scale(-1n, readPolynomial(library, first));
  if (is('pow', 2)) return power(readPolynomial(library, first), number(library.readBinaryNatural(second)));
  if (library.is(term, 'Coq.setoid_ring.Ring_polynom.PEO', 1)) return ZERO;
  return library.is(term, 'Coq.setoid_ring.Ring_polynom.PEI', 1)
    ? constant(1n)
    : userError('nsatz cannot read its problem.');
}

/** The problem lists a strategy, the number of parameters, a power of the goal's polynomial, and the hypotheses. */
function compute(goal: Goal, problem: Term): Goal {
  const library = new LibraryTerms(goal.env);
  const items = library.readList(problem);
  if (items.length < 3) userError('nsatz cannot read its problem.');
  const [strategy, parameters, target, ...generators] = items.map((item) => readPolynomial(library, item));
  const order = constantPart(strategy) >= 2n ? lexicographic : byDegree;
  const found =
    findMembership(generators, target, Number(constantPart(parameters)), order) ??
    userError('nsatz cannot solve this problem.');
  const integers = library.make('num.Z.type');
  const node = (name: string, ...args: Term[]) => library.make(`plugins.ring.${name}`, integers, ...args);
  const write = (polynomial: Polynomial): Term => {
    if (isConstant(polynomial)) return node('const', library.integer(constantPart(polynomial)));
    // Horner's form, which is smaller than a sum of monomials and quicker to check.
    const x = monomialsOf(polynomial).reduce((least, monomial) => (monomial < least ? monomial : least))[0];
    const [multiples, others] = [new Map<Monomial, bigint>(), new Map<Monomial, bigint>()];
    for (const [monomial, size] of polynomial)
      if (monomial.startsWith(x)) multiples.set(monomial.slice(1), size);
      else others.set(monomial, size);
    const unknown = node('var', library.positive(BigInt(x.charCodeAt(0))));
    const isBare = multiples.size === 1 && constantPart(multiples) === 1n;
    const product = isBare ? unknown : node('mul', write(multiples), unknown);
    return others.size === 0 ? product : node('add', product, write(others));
  };
  const row = library.make('core.list.type', node('pexpr'));
  const answer = library.list(row, [
    library.list(node('pexpr'), [write(found.multiplier), items[2], ...found.cofactors.map(write)]),
    ...found.rows.map((cofactors) => library.list(node('pexpr'), cofactors.map(write))),
  ]);
  return generalizeTerms(goal, [library.make('core.eq.refl', library.make('core.list.type', row), answer)]);
}

defineNamedTactic('nsatz_compute', [aTerm], (problem) => onGoal((goal) => compute(goal, problem)), { plugin: 'nsatz' });
