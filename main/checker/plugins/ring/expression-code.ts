/** Polynomial expressions as the data of the bundled library's normaliser, which serves both `ring` and `lia`. */
import type { Term } from '../../kernel/term';
import type { LibraryTerms } from '../library-terms';
import type { Expression } from '../micromega/formula';
import type { Polynomial } from '../micromega/solver/polynomial';

export class ExpressionCode {
  constructor(
    private readonly library: LibraryTerms,
    private readonly coefficient: Term,
    /** The position of an unknown among the values, from 1. */
    private readonly positionOf: (index: number) => number,
  ) {}

  private node(name: string, ...args: Term[]): Term {
    return this.library.make(`bantam.ring.${name}`, this.coefficient, ...args);
  }

  private unknown(index: number): Term {
    return this.node('variable', this.library.natural(this.positionOf(index) - 1));
  }

  expression(expression: Expression): Term {
    switch (expression.kind) {
      case 'constant':
        return this.node('constant', expression.code);
      case 'variable':
        return this.unknown(expression.index);
      case 'opp':
        return this.node('opp', this.expression(expression.body));
      case 'pow':
        return this.node('pow', this.expression(expression.body), this.library.positive(expression.exponent));
      default:
        return this.node(expression.kind, this.expression(expression.left), this.expression(expression.right));
    }
  }

  /** With integer coefficients. */
  polynomial(polynomial: Polynomial): Term {
    const number = (value: bigint) => this.node('constant', this.library.integer(value));
    const terms = [...polynomial].map(([monomial, factor]) =>
      monomial
        .split('')
        .reduce((product, x) => this.node('mul', product, this.unknown(x.charCodeAt(0))), number(factor)),
    );
    return terms.length === 0 ? number(0n) : terms.reduce((sum, next) => this.node('add', sum, next));
  }
}
