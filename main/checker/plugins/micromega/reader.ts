/** Reads propositions as arithmetic formulas, and writes such formulas back over variables of their own. */
import type { Ident } from '../../base/names';
import { isConvertible } from '../../elaborate/conversion';
import type { EvarMap } from '../../elaborate/evar-map';
import { sortFamilyOf } from '../../elaborate/retyping';
import { mkArrow, namedDecl, type NamedDecl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { lift } from '../../kernel/substitution';
import { argsOf, headOf, mkApp, mkProp, mkVar, type Term } from '../../kernel/term';
import { occursRel, stripCasts } from '../../kernel/traversal';
import type { LibraryTerms } from '../library-terms';
import { TermTable } from '../term-table';
import type { Domain } from './domains';
import type { Expression, Formula, Relation } from './formula';

const CONNECTIVES = [
  ['and', 'core.and.type', 'core.bool.andb'],
  ['or', 'core.or.type', 'core.bool.orb'],
  ['iff', 'core.iff.type', 'core.bool.eqb'],
  ['implies', null, 'core.bool.implb'],
] as const;

export class FormulaReader {
  private readonly unknowns = new TermTable<number>();

  constructor(
    private readonly env: Env,
    private readonly sigma: EvarMap,
    private readonly library: LibraryTerms,
    private readonly domain: Domain,
  ) {}

  private expression(given: Term): Expression {
    const { library, domain, env } = this;
    const term = stripCasts(given);
    const args = argsOf(term);
    const constant = domain.constant(term, library, env);
    if (constant) return { kind: 'constant', term, ...constant };
    for (const kind of ['add', 'sub', 'mul'] as const)
      if (library.is(term, domain.operations[kind], 2))
        return { kind, term, left: this.expression(args[0]), right: this.expression(args[1]) };
    if (library.is(term, domain.operations.opp, 1)) return { kind: 'opp', term, body: this.expression(args[0]) };
    const exponent = library.is(term, domain.operations.pow, 2) ? domain.exponent(args[1], library, env) : null;
    if (exponent !== null) return { kind: 'pow', term, body: this.expression(args[0]), exponent };
    return { kind: 'variable', term, index: this.unknowns.ensure(term, () => this.unknowns.entries.length + 1) };
  }

  private isType(type: Term, key: string): boolean {
    if (this.library.is(type, key)) return true;
    return (
      headOf(type).kind !== 'Ind' &&
      !!this.library.find(key) &&
      isConvertible(this.env, this.sigma, type, this.library.make(key))
    );
  }

  private comparison(term: Term, relation: Relation, isBoolean: boolean): Formula {
    const [left, right] = argsOf(term)
      .slice(-2)
      .map((side) => this.expression(side));
    return { kind: 'comparison', term, isBoolean, relation, left, right };
  }

  private isProposition(term: Term): boolean {
    return sortFamilyOf(this.env, this.sigma, term) === 'Prop';
  }

  /** Anything that is not a proposition is opaque. */
  formula(given: Term, isBoolean = false): Formula {
    const { library, domain } = this;
    const term = stripCasts(given);
    const args = argsOf(term);
    const common = { term, isBoolean };
    if (term.kind === 'Prod' && !occursRel(1, term.body)) {
      const body = lift(-1, term.body);
      const [left, right] = [this.formula(term.type), this.formula(body)];
      const isSide = (side: Formula) => side.kind !== 'opaque' || this.isProposition(side.term);
      const isUseful = left.kind !== 'opaque' || right.kind !== 'opaque';
      return isUseful && isSide(left) && isSide(right)
        ? { ...common, kind: 'implies', left, right }
        : { ...common, kind: 'opaque' };
    }
    for (const [key, relation] of isBoolean ? (domain.tests ?? []) : domain.relations)
      if (library.is(term, key, 2)) return this.comparison(term, relation, isBoolean);
    if (library.is(term, 'core.eq.type', 3)) {
      const at = (key: string) => mkApp(headOf(term), [library.make(key), args[1], args[2]]);
      if (domain.usesLeibniz && this.isType(args[0], domain.type)) return this.comparison(at(domain.type), '=', false);
      if (domain.tests && this.isType(args[0], 'core.bool.type')) {
        const [left, right] = [this.formula(args[1], true), this.formula(args[2], true)];
        return { kind: 'equal', term: at('core.bool.type'), isBoolean, left, right };
      }
    }
    for (const [kind, logical, boolean] of CONNECTIVES) {
      const key = isBoolean ? boolean : logical;
      if (key && library.is(term, key, 2))
        return { ...common, kind, left: this.formula(args[0], isBoolean), right: this.formula(args[1], isBoolean) };
    }
    if (library.is(term, isBoolean ? 'core.bool.negb' : 'core.not.type', 1))
      return { ...common, kind: 'not', body: this.formula(args[0], isBoolean) };
    if (library.is(term, isBoolean ? 'core.bool.true' : 'core.True.type')) return { ...common, kind: 'true' };
    return {
      ...common,
      kind: library.is(term, isBoolean ? 'core.bool.false' : 'core.False.type') ? 'false' : 'opaque',
    };
  }
}

/**
 * Names the unknowns and the opaque parts of formulas. The proof is made for these variables and then applied to what
 * they stand for, so that checking it never unfolds the user's terms.
 */
export class Generalization {
  readonly variables: NamedDecl[] = [];
  readonly values: Term[] = [];
  /** The unknowns in the order of their new numbers, which count from 1. */
  readonly unknowns: Term[] = [];
  private readonly numbers = new Map<number, number>();
  private readonly opaque = new Map<Formula, Term>();

  constructor(
    private readonly library: LibraryTerms,
    private readonly domain: Domain,
  ) {}

  private declare(stem: Ident, type: Term, value: Term): Term {
    const id = `${stem}${this.variables.length + 1}`;
    this.variables.push(namedDecl(id, type));
    this.values.push(value);
    return mkVar(id);
  }

  /** A certificate may mention unknowns that no formula does; their values do not matter. */
  numberOf(index: number): number {
    if (!this.numbers.has(index)) this.numbers.set(index, this.numbers.size + 1);
    return this.numbers.get(index)!;
  }

  private expression(expression: Expression): Term {
    const { term } = expression;
    switch (expression.kind) {
      case 'constant':
        return this.domain.integers ? expression.code : term;
      case 'variable':
        return (this.unknowns[this.numberOf(expression.index) - 1] ??= this.declare(
          '__x',
          this.library.make(this.domain.type),
          term,
        ));
      case 'opp':
      case 'pow':
        return mkApp(headOf(term), [this.expression(expression.body), ...argsOf(term).slice(1)]);
      default:
        return mkApp(headOf(term), [this.expression(expression.left), this.expression(expression.right)]);
    }
  }

  statement(formula: Formula): Term {
    const { term } = formula;
    const withLast = (...last: Term[]) => mkApp(headOf(term), [...argsOf(term).slice(0, -last.length), ...last]);
    switch (formula.kind) {
      case 'true':
      case 'false':
        return term;
      case 'opaque':
        if (!this.opaque.has(formula))
          this.opaque.set(
            formula,
            this.declare('__p', formula.isBoolean ? this.library.make('core.bool.type') : mkProp, term),
          );
        return this.opaque.get(formula)!;
      case 'comparison':
        return withLast(this.expression(formula.left), this.expression(formula.right));
      case 'not':
        return withLast(this.statement(formula.body));
      default: {
        const [left, right] = [this.statement(formula.left), this.statement(formula.right)];
        return formula.kind === 'implies' && !formula.isBoolean ? mkArrow(left, right) : withLast(left, right);
      }
    }
  }
}
