/** Formulas and refutations as the data that the checkers of Coq's `micromega` library take. */
import { anomaly } from '../../base/errors';
import type { Term } from '../../kernel/term';
import type { LibraryTerms } from '../library-terms';
import { clausesOf, type Clause } from './clauses';
import { REALS, type Domain } from './domains';
import { subTableaux, type Expression, type Formula, type Normalizer, type Relation } from './formula';
import type { Generalization } from './reader';
import { cutsOf, flattenSum, supportOf, type Fact, type Refutation } from './solver/facts';
import {
  addConstant,
  constantPart,
  isConstant,
  monomialsOf,
  scale,
  type Monomial,
  type Polynomial,
} from './solver/polynomial';
import { type Tableau } from './solver/tableau';

const RELATIONS: Readonly<Record<Relation, string>> = {
  '=': 'OpEq',
  '<>': 'OpNEq',
  '<=': 'OpLe',
  '>=': 'OpGe',
  '<': 'OpLt',
  '>': 'OpGt',
};

export interface Typed {
  readonly value: Term;
  readonly type: Term;
}

export class CoqCertificates {
  /** The type of the coefficients in certificates, and that of the constants in formulas. */
  private readonly coefficient: Term;
  private readonly constant: Term;

  constructor(
    private readonly library: LibraryTerms,
    private readonly domain: Domain,
    private readonly normalizer: Normalizer,
    private readonly names: Generalization,
  ) {
    this.coefficient = library.make(domain.integers ? 'num.Z.type' : 'rat.Q.type');
    this.constant = domain === REALS ? library.make('micromega.Rcst.type') : this.coefficient;
  }

  private make(name: string, ...args: Term[]): Term {
    return this.library.make(`micromega.${name}`, ...args);
  }

  private expression(expression: Expression): Term {
    const node = (name: string, ...args: Term[]) => this.make(`PExpr.PE${name}`, this.constant, ...args);
    switch (expression.kind) {
      case 'constant':
        return node('c', expression.code);
      case 'variable':
        return node('X', this.library.positive(BigInt(this.names.numberOf(expression.index))));
      case 'opp':
        return node('opp', this.expression(expression.body));
      case 'pow':
        return node('pow', this.expression(expression.body), this.library.binaryNatural(expression.exponent));
      default:
        return node(expression.kind, this.expression(expression.left), this.expression(expression.right));
    }
  }

  formula(root: Formula): Typed {
    const [atom, unit] = [this.make('Formula.type', this.constant), this.library.make('core.unit.type')];
    const parameters = [atom, this.make('eKind'), unit, unit];
    const visit = (formula: Formula): Term => {
      const kind = this.make(formula.isBoolean ? 'kind.isBool' : 'kind.isProp');
      const node = (name: string, ...args: Term[]) => this.make(`GFormula.${name}`, ...parameters, ...args);
      switch (formula.kind) {
        case 'true':
        case 'false':
          return node(formula.kind === 'true' ? 'TT' : 'FF', kind);
        case 'opaque':
          return node('X', kind, this.names.statement(formula));
        case 'comparison': {
          const [left, right] = [this.expression(formula.left), this.expression(formula.right)];
          const relation = this.make(`Op2.${RELATIONS[formula.relation]}`);
          return node(
            'A',
            kind,
            this.make('Formula.Build_Formula', this.constant, left, relation, right),
            this.library.make('core.unit.tt'),
          );
        }
        case 'not':
          return node('NOT', kind, visit(formula.body));
        case 'equal':
          return node('EQ', visit(formula.left), visit(formula.right));
        case 'implies':
          return node(
            'IMPL',
            kind,
            visit(formula.left),
            this.library.make('core.option.None', unit),
            visit(formula.right),
          );
        default:
          return node(formula.kind.toUpperCase(), kind, visit(formula.left), visit(formula.right));
      }
    };
    return { value: visit(root), type: this.make('BFormula.type', atom, this.make('kind.isProp')) };
  }

  /** A tree in which the binary digits of a number, lowest first, are the path to its unknown. */
  unknowns(): Typed {
    const type = this.library.make(this.domain.type);
    const tree = (items: readonly Term[]): Term => {
      if (items.length <= 1) return this.make(items.length === 0 ? 'VarMap.Empty' : 'VarMap.Elt', type, ...items);
      const [even, odd] = [1, 0].map((parity) => tree(items.filter((_, i) => i > 0 && i % 2 === parity)));
      return this.make('VarMap.Branch', type, even, items[0], odd);
    };
    return { value: tree(this.names.unknowns), type: this.make('VarMap.type', type) };
  }

  private number(value: bigint): Term {
    const integer = this.library.integer(value);
    return this.domain.integers ? integer : this.library.make('rat.Q.Qmake', integer, this.library.positive(1n));
  }

  private polynomial(given: Polynomial): Term {
    const rename = (monomial: Monomial) =>
      String.fromCharCode(
        ...monomial
          .split('')
          .map((x) => this.names.numberOf(x.charCodeAt(0)))
          .sort((a, b) => a - b),
      );
    const node = (name: string, ...args: Term[]) => this.make(`Pol.${name}`, this.coefficient, ...args);
    const positive = (n: number) => this.library.positive(BigInt(n));
    /** In Horner form, where `first` is the number of the first variable that may occur. */
    const horner = (p: Polynomial, first: number): Term => {
      if (isConstant(p)) return node('Pc', this.number(constantPart(p)));
      const least = Math.min(...monomialsOf(p).map((monomial) => monomial.charCodeAt(0)));
      if (least > first) return node('Pinj', positive(least - first), horner(p, least));
      const degreeOf = (monomial: Monomial) => monomial.lastIndexOf(String.fromCharCode(first)) + 1;
      const multiples = [...p].filter(([monomial]) => degreeOf(monomial) > 0);
      const degree = Math.min(...multiples.map(([monomial]) => degreeOf(monomial)));
      const quotient = new Map(multiples.map(([monomial, factor]) => [monomial.slice(degree), factor]));
      const rest = new Map([...p].filter(([monomial]) => degreeOf(monomial) === 0));
      return node('PX', horner(quotient, first), positive(degree), horner(rest, first + 1));
    };
    return horner(new Map([...given].map(([monomial, factor]) => [rename(monomial), factor])), 1);
  }

  /** `known` are the facts that the checker holds, in its order. */
  private witness(fact: Fact, known: Clause): Term {
    const node = (name: string, ...args: Term[]) => this.make(`Psatz.Psatz${name}`, this.coefficient, ...args);
    const times = (factor: bigint, witness: Term) =>
      factor === 1n ? witness : node('MulE', node('C', this.number(factor)), witness);
    const { why } = fact;
    const position = known.indexOf(fact);
    if (position >= 0)
      return times(this.normalizer.denominators.get(fact) ?? 1n, node('In', this.library.natural(position)));
    if (why.kind === 'square') return node('Square', this.polynomial(why.root));
    if (why.kind === 'product') return node('MulE', this.witness(why.left, known), this.witness(why.right, known));
    if (why.kind !== 'sum') return anomaly('a certificate uses a fact that is not known');
    const latestFirst = [...flattenSum(fact)].sort(([a], [b]) => known.indexOf(b) - known.indexOf(a));
    const terms = latestFirst.map(([part, factor]) =>
      part.sign === '='
        ? node('MulC', this.polynomial(factor), this.witness(part, known))
        : times(constantPart(factor), this.witness(part, known)),
    );
    return terms.length === 0 ? node('Z') : terms.reduceRight((sum, next) => node('Add', next, sum));
  }

  private integerProof(refutation: Refutation, given: Clause): Term {
    const node = (name: string, ...args: Term[]) => this.make(`ZArithProof.${name}Proof`, ...args);
    if (refutation.kind === 'branch') {
      // The checker splits on `2p + 1 >= 0` or `2p + 1 <= 0`, and rounds each.
      const odd = addConstant(scale(2n, refutation.cases[0].assumption.polynomial), 1n);
      const cases = refutation.cases.map((one) => this.integerProof(one.refutation, [one.assumption, ...given]));
      return node('Split', this.polynomial(odd), ...cases);
    }
    let known = given;
    const cuts = cutsOf(refutation.fact).map(({ cut, premise }) => {
      const witness = this.witness(premise, known);
      known = [cut, ...known];
      return witness;
    });
    const last = node(refutation.kind === 'absurd' ? 'Rat' : 'Cut', this.witness(refutation.fact, known), node('Done'));
    return cuts.reduceRight((rest, witness) => node('Cut', witness, rest), last);
  }

  /** Each clause contains all that one of the refutations rests on. */
  witnesses(formula: Formula, tableau: Tableau<Formula>): Typed {
    const refutations = subTableaux(tableau).flatMap((node) => (node.kind === 'closed' ? [node.refutation] : []));
    const supports = refutations.map((refutation) => ({ refutation, support: [...supportOf(refutation)] }));
    const proofs = clausesOf(formula, this.normalizer).map((clause) => {
      const { refutation } =
        supports.find(({ support }) => support.every((fact) => clause.includes(fact))) ??
        anomaly('a clause has no refutation');
      return this.domain.integers || refutation.kind === 'branch'
        ? this.integerProof(refutation, clause)
        : this.witness(refutation.fact, clause);
    });
    const type = this.make(this.domain.integers ? 'ZArithProof.type' : 'QWitness.type');
    return { value: this.library.list(type, proofs), type: this.library.make('core.list.type', type) };
  }
}
