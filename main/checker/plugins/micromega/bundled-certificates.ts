/** Proofs by the checker of the bundled library, which follows the case analysis of the search. */
import { anomaly } from '../../base/errors';
import { mkCast, type Term } from '../../kernel/term';
import { onGoal } from '../../proof/goal';
import { defineNamedTactic } from '../ltac/define';
import { ExpressionCode } from '../ring/expression-code';
import { INTEGERS, type Domain } from './domains';
import type { Formula, Relation } from './formula';
import { cutsOf, flattenSum, type Fact, type Refutation } from './solver/facts';
import { constantPart, content, divide, type Polynomial } from './solver/polynomial';
import { conjuncts, type Claim, type Tableau } from './solver/tableau';
import { solveArithmetic, type Solved } from './tactics';

const RELATIONS: Partial<Record<Relation, string>> = {
  '=': 'Equal',
  '<=': 'AtMost',
  '<': 'Below',
  '>=': 'AtLeast',
  '>': 'Above',
};
const CONNECTIVES = { and: 'And', or: 'Or', implies: 'Implies', iff: 'Iff', equal: null };

/** What the checker holds, in its order. */
type Known = readonly (Fact | Claim<Formula>)[];

const assuming = (claim: Claim<Formula>, known: Known): Known => [
  ...conjuncts(claim).map((part) => (part.kind === 'fact' ? part.fact : part)),
  ...known,
];

function certify({ library, names, formula: root, claim, tableau: search }: Solved): Term {
  const integers = library.make('num.Z.type');
  const code = new ExpressionCode(library, integers, (index) => names.numberOf(index));
  const node = (name: string | null | undefined, ...args: Term[]) =>
    library.make(`bantam.lia.${name ?? anomaly('no such connective')}`, ...args);
  const position = (item: Known[number], known: Known) => library.natural(known.indexOf(item));

  function formula(part: Formula): Term {
    switch (part.kind) {
      case 'true':
      case 'false':
        return node(part.kind === 'true' ? 'Truth' : 'Falsity');
      case 'opaque':
        return node('Other', names.statement(part));
      case 'comparison':
        return node('Compare', node(RELATIONS[part.relation]), code.expression(part.left), code.expression(part.right));
      case 'not':
        return node('Not', formula(part.body));
      default:
        return node(CONNECTIVES[part.kind], formula(part.left), formula(part.right));
    }
  }

  function multiple(factor: Polynomial, fact: Fact, known: Known): Term {
    if (fact.sign === '=') return node('Multiple', code.polynomial(factor), derivation(fact, known));
    const size = constantPart(factor);
    return size === 1n
      ? derivation(fact, known)
      : node('Product', node('Positive', library.positive(size)), derivation(fact, known));
  }

  function division(premise: Fact, known: Known): Term {
    const divisor = content(premise.polynomial);
    return node(
      'Divide',
      derivation(premise, known),
      library.positive(divisor),
      code.polynomial(divide(premise.polynomial, divisor)),
    );
  }

  function derivation(fact: Fact, known: Known): Term {
    const { why } = fact;
    if (known.includes(fact)) return node('Known', position(fact, known));
    if (why.kind === 'square') return node('Square', code.polynomial(why.root));
    if (why.kind === 'product') return node('Product', derivation(why.left, known), derivation(why.right, known));
    if (why.kind !== 'sum') return anomaly('a certificate uses a fact that is not known');
    return [...flattenSum(fact)]
      .map(([part, factor]) => multiple(factor, part, known))
      .reduce((sum, next) => node('Sum', sum, next));
  }

  function refutation(found: Refutation, given: Known): Term {
    if (found.kind === 'branch') {
      const cases = found.cases.map((one) => refutation(one.refutation, [one.assumption, ...given]));
      return node('Branch', code.polynomial(found.cases[0].assumption.polynomial), ...cases);
    }
    let known = given;
    const steps = cutsOf(found.fact).map(({ cut, premise }) => {
      const step = division(premise, known);
      known = [cut, ...known];
      return step;
    });
    const last = node('Absurd', found.kind === 'absurd' ? derivation(found.fact, known) : division(found.fact, known));
    return steps.reduceRight((rest, step) => node('Derive', step, rest), last);
  }

  function tableau(step: Tableau<Formula>, known: Known): Term {
    if (step.kind === 'closed') return refutation(step.refutation, known);
    const { on, cases } = step;
    if (cases.length === 0) return node('Absurd', node('Known', position(on, known)));
    return node('Cases', position(on, known), ...cases.map((inner, i) => tableau(inner, assuming(on.parts[i], known))));
  }

  const [bool, truth] = [library.make('core.bool.type'), library.make('core.bool.true')];
  const args = [formula(root), tableau(search, assuming(claim, []))];
  const verdict = library.make('core.eq.type', bool, node('proves', ...args), truth);
  return node(
    'soundness',
    library.list(integers, names.unknowns),
    ...args,
    mkCast(library.make('core.eq.refl', bool, truth), 'vm', verdict),
  );
}

/** The checker has no booleans, and no power with exponent 0. */
const DOMAIN: Domain = {
  ...INTEGERS,
  tests: null,
  constant(term, library, env) {
    const isEmptyProduct =
      library.is(term, INTEGERS.operations.pow, 2) &&
      term.kind === 'App' &&
      INTEGERS.exponent(term.args[1], library, env) === 0n;
    return INTEGERS.constant(isEmptyProduct ? library.integer(1n) : term, library, env);
  },
};

for (const [name, effort] of [
  ['certify_linear_arithmetic', 'linear'],
  ['certify_nonlinear_arithmetic', 'products'],
] as const)
  defineNamedTactic(
    name,
    [],
    () => onGoal((goal) => solveArithmetic(goal, DOMAIN, effort, { simplifies: false, certify })),
    { plugin: 'micromega' },
  );
