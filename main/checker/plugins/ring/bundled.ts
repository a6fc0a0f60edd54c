/** `Add Ring`, `ring` and `ring_simplify` for the bundled library, where the terms are read here and not by Ltac. */
import { hov, space, words } from '../../base/doc';
import { notBuilt, userError } from '../../base/errors';
import type { Ident } from '../../base/names';
import { Table } from '../../base/table';
import { declareConstant, definitionEntry } from '../../commands/declare';
import { isConvertible } from '../../elaborate/conversion';
import { EvarMap } from '../../elaborate/evar-map';
import { typeOf } from '../../elaborate/retyping';
import { quoteTerm } from '../../elaborate/show';
import { abstractTerm, normalize } from '../../elaborate/terms';
import { inferType } from '../../elaborate/typing';
import { ANY_UNIVERSES } from '../../elaborate/universe-declaration';
import { whnf } from '../../elaborate/whnf';
import { composeNamedLambda, namedDecl } from '../../kernel/context';
import { subst1 } from '../../kernel/substitution';
import { argsOf, binderOf, headOf, mkApp, mkCast, mkConst, mkLambda, mkVar, type Term } from '../../kernel/term';
import { sameTermIgnoringUniverses as same } from '../../kernel/traversal';
import type { Goal } from '../../proof/goal';
import { TacticFailure } from '../../proof/tacticals';
import { defineObject } from '../../state/objects';
import { ident } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { constr as constrEntry } from '../../syntax/grammar/terms';
import { addHypothesis } from '../../tactics/cut';
import { exactly } from '../../tactics/intro';
import { LibraryTerms } from '../library-terms';
import { list } from '../ltac/argument';
import { inHypothesis } from '../ltac/arguments/basic';
import { constr } from '../ltac/arguments/terms';
import { defineGoalTactic } from '../ltac/define';
import { COMPLETE, evaluateTerm } from '../ltac/terms';
import { Frame } from '../ltac/values';
import { quotientOf, type Expression } from '../micromega/formula';
import { abs, subtract, type Monomial, type Polynomial } from '../micromega/solver/polynomial';
import { TermTable } from '../term-table';
import { ExpressionCode } from './expression-code';
import { ringOptions } from './options';

const PLUGIN = { plugin: 'polynomial_ring' };

interface Ring {
  readonly structure: Term;
  readonly carrier: Term;
  readonly zero: Term;
  readonly one: Term;
  readonly add: Term;
  readonly mul: Term;
  /** Null in a semiring. */
  readonly negation: { readonly sub: Term; readonly opp: Term } | null;
  readonly coefficient: Term;
}

/** Newest first. */
const rings = new Table<readonly Ring[]>('bundled rings', []);
const ringObject = defineObject<Ring>({
  name: 'bundled ring',
  open: (session, ring) => session.update(rings, (older) => [ring, ...older]),
});

defineCommand(
  ['Add', 'Ring', ident, ':', constrEntry, ringOptions],
  (name, expr, options) => (session) => {
    if (Object.keys(options).length > Number(options.kind?.name === 'Abstract'))
      notBuilt('With the bundled library, an option of Add Ring');
    const { env } = session;
    const [sigma, library] = [EvarMap.fromEnv(env), new LibraryTerms(env)];
    const given = evaluateTerm({ expr }, { frame: Frame.top, env, sigma, goal: null }, COMPLETE);
    const type = normalize(sigma, typeOf(env, sigma, given));
    const params = argsOf(type);
    const kind = ['ring', 'semiring'].find((one) => library.is(type, `bantam.ring.${one}_laws`, params.length));
    if (!kind && !library.is(type, 'bantam.ring.structure', 1)) userError('bad ring structure');
    if (kind && !library.is(params[params.length - 1], 'core.eq.type', 1))
      notBuilt('With the bundled library, a ring whose equality is not Leibniz equality');
    const value = kind ? library.make(`bantam.ring.of_${kind}`, ...params.slice(0, -1), given) : given;
    inferType(env, sigma, value);
    const [carrier, zero, one, add, mul, sub, opp, coefficient] = argsOf(normalize(sigma, whnf(env, sigma, value)));
    const entry = definitionEntry(session, sigma, { polymorphic: false, universes: ANY_UNIVERSES }, value, null);
    const structure = mkConst(declareConstant(session, `${name}_ring_structure`, entry, { kind: 'Definition' }));
    session.add(ringObject, {
      structure,
      carrier,
      zero,
      one,
      add,
      mul,
      negation: same(sub, add) ? null : { sub, opp },
      coefficient,
    });
  },
  PLUGIN,
);

/** Lexicographic by exponents, with 1 last: the order in which Coq writes a normal form. */
const byMonomial = ([a]: [Monomial, bigint], [b]: [Monomial, bigint]) => (`${a}\uffff` < `${b}\uffff` ? -1 : 1);

class RingProblem {
  private readonly library: LibraryTerms;
  private readonly atoms = new TermTable<number>();
  private readonly ring: Ring;
  /** Which numerals the ring has, if its operations are the usual ones. */
  private readonly numerals: 'nat' | 'N' | 'Z' | undefined;

  constructor(
    private readonly goal: Goal,
    sample: Term,
  ) {
    const { env, sigma } = goal;
    const type = goal.typeOf(sample);
    this.library = new LibraryTerms(env);
    this.ring =
      rings.get(env).find(({ carrier }) => isConvertible(env, sigma, carrier, type)) ??
      userError(() =>
        hov(0, words('Cannot find a declared ring structure over'), space, quoteTerm(env, sigma, type), '.'),
      );
    // For the universe constraints.
    for (const key of ['core.list.nil', 'core.eq.rect', 'bantam.ring.soundness'])
      inferType(env, sigma, this.library.make(key, this.ring.carrier));
    this.numerals = (['nat', 'N', 'Z'] as const).find((name) => this.library.is(this.ring.add, `num.${name}.add`));
  }

  private get isBoolean(): boolean {
    return this.library.is(this.ring.coefficient, 'core.bool.type');
  }

  private constant(value: bigint, term: Term): Expression {
    const { library } = this;
    const code = this.isBoolean
      ? library.make(`core.bool.${value !== 0n}`)
      : this.ring.negation
        ? library.integer(value)
        : library.binaryNatural(value);
    return { kind: 'constant', term, value: { numerator: value, denominator: 1n }, code };
  }

  private readNumeral(term: Term): bigint | null {
    const { library, numerals, ring } = this;
    if (!numerals) return same(term, ring.zero) ? 0n : same(term, ring.one) ? 1n : null;
    return numerals === 'Z'
      ? library.readInteger(term)
      : numerals === 'N'
        ? library.readBinaryNatural(term)
        : library.readNatural(term);
  }

  read(term: Term): Expression {
    const { library, ring, numerals } = this;
    const value = this.readNumeral(term);
    if (value !== null) return this.constant(value, term);
    const args = argsOf(term);
    const applies = (operation: Term | undefined, arity: number) =>
      operation && args.length >= arity && same(mkApp(headOf(term), args.slice(0, -arity)), operation);
    const [left, right] = args.slice(-2);
    for (const [kind, operation] of [
      ['add', ring.add],
      ['mul', ring.mul],
      ['sub', ring.negation?.sub],
    ] as const)
      if (applies(operation, 2)) return { kind, term, left: this.read(left), right: this.read(right) };
    if (applies(ring.negation?.opp, 1)) return { kind: 'opp', term, body: this.read(args[args.length - 1]) };
    const one = this.constant(1n, ring.one);
    if (numerals === 'nat' && library.is(term, 'num.nat.S', 1))
      return { kind: 'add', term, left: one, right: this.read(left) };
    if (numerals === 'Z' && library.is(term, 'num.Z.succ', 1))
      return { kind: 'add', term, left: this.read(left), right: one };
    const exponent = numerals === 'Z' && library.is(term, 'num.Z.pow', 2) ? library.readInteger(right) : null;
    if (exponent !== null)
      return exponent > 0n
        ? { kind: 'pow', term, body: this.read(left), exponent }
        : this.constant(exponent === 0n ? 1n : 0n, term);
    return { kind: 'variable', term, index: this.atoms.ensure(term, () => this.atoms.entries.length + 1) };
  }

  private reduced(polynomial: Polynomial): Polynomial {
    return this.isBoolean
      ? new Map([...polynomial].filter(([, factor]) => factor % 2n !== 0n).map(([monomial]) => [monomial, 1n]))
      : polynomial;
  }

  areEqual(a: Expression, b: Expression): boolean {
    return this.reduced(subtract(quotientOf(a).numerator, quotientOf(b).numerator)).size === 0;
  }

  private writeNumeral(value: bigint): Term {
    const { library, numerals, ring } = this;
    if (numerals)
      return numerals === 'Z'
        ? library.integer(value)
        : numerals === 'N'
          ? library.binaryNatural(value)
          : library.natural(Number(value));
    if (value < 0n) return mkApp(ring.negation!.opp, [this.writeNumeral(-value)]);
    if (value <= 1n) return value === 0n ? ring.zero : ring.one;
    if (value % 2n === 1n || value === 2n) return mkApp(ring.add, [ring.one, this.writeNumeral(value - 1n)]);
    return mkApp(ring.mul, [this.writeNumeral(2n), this.writeNumeral(value / 2n)]);
  }

  private writeTerm(monomial: Monomial, factor: bigint): Term {
    const { library, ring } = this;
    if (factor === -1n && monomial) return mkApp(ring.negation!.opp, [this.writeTerm(monomial, 1n)]);
    const factors = [...new Set(monomial.split(''))].flatMap((x) => {
      const [[atom], degree] = [this.atoms.entries[x.charCodeAt(0) - 1], monomial.split(x).length - 1];
      return degree > 1 && this.numerals === 'Z'
        ? [library.make('num.Z.pow', atom, library.integer(BigInt(degree)))]
        : Array<Term>(degree).fill(atom);
    });
    if (factor !== 1n || !monomial) factors.unshift(this.writeNumeral(factor));
    return factors.reduce((product, next) => mkApp(ring.mul, [product, next]));
  }

  normalForm(expression: Expression): Term {
    const { add, negation } = this.ring;
    const [first = ['', 0n], ...others] = [...this.reduced(quotientOf(expression).numerator)].sort(byMonomial);
    return others.reduce(
      (sum, [monomial, factor]) =>
        mkApp(factor > 0n ? add : negation!.sub, [sum, this.writeTerm(monomial, abs(factor))]),
      this.writeTerm(...first),
    );
  }

  equation(a: Term, b: Term): Term {
    return this.library.make('core.eq.type', this.ring.carrier, a, b);
  }

  /** It is stated over variables, so that checking it does not unfold the atoms. */
  proof(a: Expression, b: Expression): Term {
    const { library, ring } = this;
    const variables = this.atoms.entries.map(([, index]) => namedDecl(`__x${index}`, ring.carrier));
    const general = (expression: Expression): Term => {
      const { term } = expression;
      if (expression.kind === 'constant') return this.writeNumeral(expression.value.numerator);
      if (expression.kind === 'variable') return mkVar(variables[expression.index - 1].id);
      const parts = 'body' in expression ? [expression.body] : [expression.left, expression.right];
      return mkApp(
        headOf(term),
        argsOf(term).map((arg) => {
          const part = parts.find((one) => one.term === arg);
          return part ? general(part) : arg;
        }),
      );
    };
    const code = new ExpressionCode(library, ring.coefficient, (index) => index);
    const values = library.list(
      ring.carrier,
      variables.map(({ id }) => mkVar(id)),
    );
    const agreement = library.make('core.eq.refl', library.make('core.bool.type'), library.make('core.bool.true'));
    const proof = library.make(
      'bantam.ring.soundness',
      ring.carrier,
      ring.structure,
      values,
      code.expression(a),
      code.expression(b),
      agreement,
    );
    const stated = mkCast(proof, 'default', this.equation(general(a), general(b)));
    return mkApp(
      composeNamedLambda(variables, stated),
      this.atoms.entries.map(([atom]) => atom),
    );
  }
}

function sidesOf(statement: Term): readonly Term[] {
  return argsOf(statement).length >= 2 ? argsOf(statement).slice(-2) : userError('ring: cannot find relation');
}

defineGoalTactic(
  ['ring'],
  (goal) => {
    const sides = sidesOf(goal.conclusion);
    const problem = new RingProblem(goal, sides[0]);
    if (!new LibraryTerms(goal.env).is(goal.conclusion, 'core.eq.type', 3))
      throw new TacticFailure(0, 'Goal is not an equation (of expected equality) eq');
    const [a, b] = sides.map((side) => problem.read(side));
    if (!problem.areEqual(a, b)) throw new TacticFailure(0, 'not a valid ring equation');
    goal.solve(problem.proof(a, b));
    return [];
  },
  PLUGIN,
);

function simplify(start: Goal, given: readonly Term[], id: Ident | null): Goal {
  const { env, sigma } = start;
  const statementOf = (goal: Goal) => (id ? goal.hypothesis(id).type : goal.conclusion);
  const terms = given.length > 0 ? given : sidesOf(statementOf(start));
  const problem = new RingProblem(start, terms[0]);
  const library = new LibraryTerms(env);
  return terms
    .map((term) => problem.read(term))
    .reduce((goal, old) => {
      const now = problem.normalForm(old);
      const [type, body] = [goal.typeOf(old.term), abstractTerm(sigma, old.term, statementOf(goal))];
      if (body.loose === 0 || same(now, old.term)) return goal;
      const motive = mkLambda(binderOf('x'), type, body);
      const transport = (from: Expression, to: Expression, proof: Term) => {
        const whole = library.make('core.eq.rect', type, from.term, motive, proof, to.term, problem.proof(from, to));
        inferType(goal.env, sigma, motive);
        return whole;
      };
      if (!id) return goal.become(subst1(now, body), goal.context, (proof) => transport(problem.read(now), old, proof));
      const proof = transport(old, problem.read(now), mkVar(id));
      return addHypothesis(goal, exactly(id), subst1(now, body), true, () => proof).main;
    }, start);
}

defineGoalTactic(['ring_simplify', list(constr), inHypothesis], (goal, terms, id) => simplify(goal, terms, id), PLUGIN);
