/** Builds the boolean equality of an inductive type, the proofs that it decides equality, and the decision procedure. */
import { userError } from '../../base/errors';
import type { Inductive } from '../../base/names';
import type { EvarMap } from '../../elaborate/evar-map';
import { freshGlobal, freshInstance } from '../../elaborate/fresh';
import { argumentsOf, closeTerm, functionOver, Locals, productOver, type Local } from '../../elaborate/schemes/locals';
import { showGlobal } from '../../elaborate/show';
import { refOf, type Judgment } from '../../elaborate/terms';
import { whnfProds, whnf } from '../../elaborate/whnf';
import { instantiateContextLevels, mkArrow } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import {
  asInductiveType,
  caseInfo,
  constructorSignature,
  familyTerm,
  isRecursiveBlock,
  type InductiveFamily,
} from '../../kernel/inductive';
import {
  argsOf,
  headOf,
  type ProdTerm,
  mkApp,
  mkCase,
  mkConstruct,
  mkFix,
  mkLambda,
  mkProd,
  mkRel,
  type Term,
} from '../../kernel/term';
import { occursVar, sameTerm } from '../../kernel/traversal';
import { ProofTerms, type Equality } from './proof-terms';
import { subst1 } from '../../kernel/substitution';
import { findLibRef, isLibRef } from '../../state/registered';
import { findGlobal } from '../../syntax/references';
import { labelOf } from '../../elaborate/naming';
import { typeOf } from '../../elaborate/retyping';

/** `beq : T -> T -> bool`, then `beq x y = true -> x = y`, and the converse. */
export type SchemeKind = 'beq' | 'bl' | 'lb';

/** The scheme of another type, which takes that type's parameters first. */
export type SchemeSupplier = (kind: SchemeKind, inductive: Inductive) => Term;

/** A variable that is a type, or a family of types, with the variables that stand for its schemes. A family has only `beq`. */
interface TypeVariable extends Partial<Record<SchemeKind, Local>> {
  readonly type: Term;
}

export class EqualityBuilder {
  private readonly locals: Locals;
  private readonly params: Local[];
  private readonly typeParams: TypeVariable[];
  /** The parameters, and the variables bound on the way into a type. */
  private readonly typeVariables: TypeVariable[] = [];
  private readonly families: InductiveFamily[];
  private readonly bool: Term;
  private recursion: { readonly kind: SchemeKind; readonly functions: readonly Local[] } | null = null;

  constructor(
    env: Env,
    sigma: EvarMap,
    private readonly inductive: Inductive,
    private readonly supplier: SchemeSupplier,
  ) {
    const block = env.block(inductive.block);
    const shown = showGlobal(env, inductive);
    if (block.finiteness === 'coinductive') userError('Scheme Equality is only for inductive types.');
    if (block.types.some(({ indexCount }) => indexCount > 0))
      userError('Inductive types with annotations not supported.');
    if (block.types.some(({ eliminatesTo }) => eliminatesTo === 'Prop' || eliminatesTo === 'SProp'))
      userError(`Cannot extract computational content from proposition "${shown}".`);
    const instance = freshInstance(env, sigma, inductive);
    this.locals = new Locals(env, sigma);
    this.params = this.locals.named(this.locals.open(instantiateContextLevels(block.params, instance)));
    this.families = block.types.map((_, i) => ({
      inductive: inductive.block.inductive(i),
      instance,
      params: argumentsOf(this.params),
    }));
    this.bool = this.terms.lib('core.bool.type');
    this.typeParams = this.params.flatMap((param) => this.assumeSchemes(param) ?? []);
  }

  private isArity(type: Term): boolean {
    return whnfProds(this.locals.env, this.locals.sigma, type).body.kind === 'Sort';
  }

  private assumeSchemes({ binder: { name }, type: arity, value, variable: type }: Local): TypeVariable | null {
    if (value || !this.isArity(arity)) return null;
    const beq = this.locals.assume(`eq_${name}`, this.comparisonType(type, arity));
    const lemma = (kind: SchemeKind) => this.locals.assume(`${name}_${kind}`, this.statement(kind, type, beq.variable));
    const isType = whnf(this.locals.env, this.locals.sigma, arity).kind === 'Sort';
    const schemes = isType ? { type, beq, bl: lemma('bl'), lb: lemma('lb') } : { type, beq };
    this.typeVariables.push(schemes);
    return schemes;
  }

  /** A variable for the product's argument, and one for its comparison if it is a type. */
  private bindArgument({ binder, type }: ProdTerm): Local[] {
    const [local] = this.locals.named([this.locals.bind({ binder, type, value: null })]);
    const beq = this.assumeSchemes(local)?.beq;
    return beq ? [local, beq] : [local];
  }

  /** For `F : Type -> Type`, it is `forall T, (T -> T -> bool) -> F T -> F T -> bool`. */
  private comparisonType(family: Term, arity: Term): Term {
    const product = whnf(this.locals.env, this.locals.sigma, arity);
    if (product.kind !== 'Prod') return this.statement('beq', family, family);
    const bound = this.bindArgument(product);
    const { variable } = bound[0];
    return productOver(bound, this.comparisonType(mkApp(family, [variable]), subst1(variable, product.body)));
  }

  /** What compares the members of an abstract type `T`: a bound variable, or else whatever is named `eq_T`. */
  private givenComparison(head: Term): Term | null {
    const { env, sigma } = this.locals;
    const bound = this.typeVariables.find(({ type }) => sameTerm(type, head))?.beq;
    if (bound) return bound.variable;
    const ref = refOf(sigma, head);
    if (!ref || ref.kind === 'Inductive') return null;
    const named = isLibRef(env, 'num.int63.type', ref)
      ? findLibRef(env, 'num.int63.eqb')
      : findGlobal(env, { path: [], id: `eq_${labelOf(env, ref)}` });
    return named ? freshGlobal(env, sigma, named) : null;
  }

  /** The comparison for a family, an instance of an abstract family, or a type chosen by `match`. Null for any other. */
  private generalComparison(type: Term): Term | null {
    const { env, sigma } = this.locals;
    const arity = whnf(env, sigma, typeOf(env, sigma, type));
    if (arity.kind === 'Prod') {
      const bound = this.bindArgument(arity);
      return functionOver(bound, this.scheme('beq', mkApp(type, [bound[0].variable])));
    }
    if (type.kind === 'Case')
      return this.cases(
        type.scrutinee,
        typeOf(env, sigma, type.scrutinee),
        (value) => this.comparisonType(mkCase(type.info, type.motive, value, type.branches), arity),
        (index, _, args) => this.scheme('beq', mkApp(type.branches[index], argumentsOf(args))),
      );
    const given = this.givenComparison(headOf(type));
    const withComparison = (arg: Term) =>
      this.isArity(typeOf(env, sigma, arg)) ? [arg, this.scheme('beq', arg)] : [arg];
    return given && mkApp(given, argsOf(type).flatMap(withComparison));
  }

  private get terms(): ProofTerms {
    return new ProofTerms(this.locals.env, this.locals.sigma);
  }

  private truth = (value: boolean): Term => this.terms.lib(`core.bool.${value}`);
  private holds = (test: Term): Term => this.terms.equation(this.bool, test, this.truth(true));

  private conclusion(kind: SchemeKind, type: Term, beq: Term, x: Term, y: Term): Term {
    if (kind === 'beq') return this.bool;
    const [tested, equal] = [this.holds(mkApp(beq, [x, y])), this.terms.equation(type, x, y)];
    return kind === 'bl' ? mkArrow(tested, equal) : mkArrow(equal, tested);
  }

  private statement(kind: SchemeKind, type: Term, beq: Term): Term {
    const [x, y] = [...(kind === 'beq' ? 'XY' : 'xy')].map((name) => this.locals.assume(name, type));
    return productOver([x, y], this.conclusion(kind, type, beq, x.variable, y.variable));
  }

  private lambda(name: string, type: Term, body: (variable: Term) => Term): Term {
    const local = this.locals.assume(name, type);
    return functionOver([local], body(local.variable));
  }

  private ownIndex(type: Term): number {
    return this.families.findIndex((family) => sameTerm(familyTerm(family), type));
  }

  /** The scheme for the type of a constructor's argument. */
  private scheme(kind: SchemeKind, written: Term): Term {
    const { env, sigma } = this.locals;
    const type = whnf(env, sigma, written);
    const param = this.typeVariables.find((candidate) => sameTerm(candidate.type, type))?.[kind];
    if (param) return param.variable;
    const own = this.recursion?.kind === kind ? this.recursion.functions[this.ownIndex(type)] : undefined;
    if (own) return kind === 'lb' ? this.fromReflexivity(type, own.variable) : own.variable;
    if (type.kind === 'Prod') userError('Unable to decide equality of functional arguments.');
    const general = kind === 'beq' && this.generalComparison(type);
    if (general) return general;
    const family =
      asInductiveType(env, type) ?? userError('Cannot decide the equality of an argument whose type is not inductive.');
    if (this.recursion?.kind === kind && family.inductive.block.canon === this.inductive.block.canon)
      userError('Inductive types with non-uniform parameters are not supported.');

    const types = family.params.filter((param) => this.isArity(typeOf(env, sigma, param)));
    const schemes = (kind === 'beq' ? [kind] : (['beq', kind] as const)).flatMap((each) =>
      types.map((param) => this.scheme(each, param)),
    );
    return mkApp(this.supplier(kind, family.inductive), [...family.params, ...schemes]);
  }

  private fromReflexivity(type: Term, reflexive: Term): Term {
    const beq = this.scheme('beq', type);
    return this.lambda('x', type, (left) =>
      this.lambda('y', type, (right) =>
        this.lambda('H', this.terms.equation(type, left, right), (proof) =>
          this.terms.transport(
            { type, left, right, proof },
            (other) => this.holds(mkApp(beq, [left, other])),
            mkApp(reflexive, [left]),
          ),
        ),
      ),
    );
  }

  /** `branch` gets the constructor's index, its head with the parameters, and its arguments. */
  private cases(
    scrutinee: Term,
    type: Term,
    result: (value: Term) => Term,
    branch: (index: number, head: Term, args: Local[]) => Term,
  ): Term {
    const family = this.terms.inductiveType(type);
    const motive = this.lambda('x', type, result);
    const branches = this.locals.env.inductive(family.inductive).constructors.map((_, index) => {
      const locals = this.locals.open(constructorSignature(this.locals.env, family, index).args);
      const args = locals.filter(({ value }) => !value);
      if (args.some(({ variable }) => args.some((other) => occursVar(variable.id, other.type))))
        userError('Constructors with dependent arguments are not supported.');
      return functionOver(
        locals,
        branch(index, mkApp(mkConstruct(family.inductive.construct(index), family.instance), family.params), args),
      );
    });
    return mkCase(caseInfo(this.locals.env, family.inductive), motive, scrutinee, branches);
  }

  /** From `proof : premise(test)`, the conclusion, by cases on the test. */
  private onTest(
    test: Term,
    premise: (value: Term) => Term,
    conclusion: (value: Term) => Term,
    proof: Term,
    branch: (value: boolean, proof: Term) => Term,
  ): Term {
    const byCase = (index: number, value: Term) =>
      this.lambda('H', premise(value), (known) => branch(index === 0, known));
    return mkApp(
      this.cases(test, this.bool, (value) => mkArrow(premise(value), conclusion(value)), byCase),
      [proof],
    );
  }

  private and = (a: Term, b: Term): Term => this.terms.lib('core.bool.andb', a, b);

  private conjunction(tests: readonly Term[]): Term {
    return tests.length === 0 ? this.truth(true) : tests.reduceRight((rest, test) => this.and(test, rest));
  }

  private tests(lefts: readonly Local[], rights: readonly Local[]): Term[] {
    return lefts.map(({ type, variable }, i) => mkApp(this.scheme('beq', type), [variable, rights[i].variable]));
  }

  private fromFalseIsTrue(proof: Term, goal: Term): Term {
    return this.terms.fromFalse(
      this.terms.discriminate({ type: this.bool, left: this.truth(false), right: this.truth(true), proof }),
      goal,
    );
  }

  /** A proof of each test, from one of their conjunction. */
  private splitTests([first, ...others]: readonly Term[], proof: Term): Term[] {
    if (others.length === 0) return [proof];
    const rest = this.conjunction(others);
    const premise = (value: Term) => this.holds(this.and(value, rest));
    const ofFirst = this.onTest(first, premise, this.holds, proof, (value, known) =>
      value ? this.terms.reflexivity(this.bool, this.truth(true)).proof : known,
    );
    const ofRest = this.onTest(
      first,
      premise,
      () => this.holds(rest),
      proof,
      (value, known) => (value ? known : this.fromFalseIsTrue(known, this.holds(rest))),
    );
    return [ofFirst, ...this.splitTests(others, ofRest)];
  }

  private joinTests([first, ...others]: readonly Term[], proofs: readonly Term[]): Term {
    if (others.length === 0) return proofs[0] ?? this.terms.reflexivity(this.bool, this.truth(true)).proof;
    const conclusion = (value: Term) => this.holds(this.and(value, this.conjunction(others)));
    return this.onTest(first, this.holds, conclusion, proofs[0], (value, known) =>
      value ? this.joinTests(others, proofs.slice(1)) : known,
    );
  }

  private comparison(type: Term): Term {
    return this.lambda('X', type, (x) =>
      this.lambda('Y', type, (y) =>
        this.cases(
          x,
          type,
          () => this.bool,
          (i, _, lefts) =>
            this.cases(
              y,
              type,
              () => this.bool,
              (j, _, rights) => (i === j ? this.conjunction(this.tests(lefts, rights)) : this.truth(false)),
            ),
        ),
      ),
    );
  }

  private soundness(type: Term): Term {
    const beq = this.scheme('beq', type);
    const pair = (x: Term, y: Term, same: boolean, head: Term, lefts: Local[], rights: Local[]) =>
      this.lambda('H', this.holds(mkApp(beq, [x, y])), (proof) => {
        if (!same) return this.fromFalseIsTrue(proof, this.terms.equation(type, x, y));
        const proofs = this.splitTests(this.tests(lefts, rights), proof);
        const equalities = lefts.map(({ type, variable: left }, i): Equality => {
          const right = rights[i].variable;
          return { type, left, right, proof: mkApp(this.scheme('bl', type), [left, right, proofs[i]]) };
        });
        return this.terms.congruence(type, head, equalities);
      });
    return this.lambda('x', type, (x) =>
      this.lambda('y', type, (y) =>
        this.cases(
          x,
          type,
          (value) => this.conclusion('bl', type, beq, value, y),
          (i, head, lefts) => {
            const left = mkApp(head, argumentsOf(lefts));
            return this.cases(
              y,
              type,
              (value) => this.conclusion('bl', type, beq, left, value),
              (j, other, rights) => pair(left, mkApp(other, argumentsOf(rights)), i === j, head, lefts, rights),
            );
          },
        ),
      ),
    );
  }

  private reflexiveness(type: Term): Term {
    const proofOf = ({ type, variable }: Local) => {
      const own = this.recursion?.functions[this.ownIndex(whnf(this.locals.env, this.locals.sigma, type))];
      return own
        ? mkApp(own.variable, [variable])
        : mkApp(this.scheme('lb', type), [variable, variable, this.terms.reflexivity(type, variable).proof]);
    };
    return this.lambda('x', type, (x) =>
      this.cases(
        x,
        type,
        (value) => this.holdsOfItself(type, value),
        (_, _head, args) => this.joinTests(this.tests(args, args), args.map(proofOf)),
      ),
    );
  }

  private holdsOfItself(type: Term, value: Term): Term {
    return this.holds(mkApp(this.scheme('beq', type), [value, value]));
  }

  private quantified(kinds: readonly SchemeKind[], body: Term, type: Term): Judgment {
    const outer = [
      ...this.params,
      ...[...new Set(['beq', ...kinds] as const)].flatMap((kind) =>
        this.typeParams.flatMap((param) => param[kind] ?? []),
      ),
    ];
    return { term: functionOver(outer, body), type: productOver(outer, type) };
  }

  build(kind: SchemeKind): Judgment {
    const { env } = this.locals;
    const types = this.families.map(familyTerm);
    const statementOf = (type: Term) => this.statement(kind, type, kind === 'beq' ? type : this.scheme('beq', type));
    const functions = types.map((type, i) => {
      const x = this.locals.assume('x', type);
      const name = `${env.inductive(this.families[i].inductive).name}_${kind === 'beq' ? 'eqrec' : kind}`;
      return this.locals.assume(
        name,
        kind === 'lb' ? productOver([x], this.holdsOfItself(type, x.variable)) : statementOf(type),
      );
    });
    const { index } = this.inductive;
    const plain = statementOf(types[index]);
    // Coq proves the lemmas about a plain inductive type by induction, whose motive stays in their statements.
    const byInduction =
      kind !== 'beq' && this.params.length === 0 && env.block(this.inductive.block).finiteness === 'inductive';
    const statement =
      byInduction && plain.kind === 'Prod'
        ? mkProd(plain.binder, plain.type, mkApp(mkLambda(plain.binder, plain.type, plain.body), [mkRel(1)]))
        : plain;
    const bodyOf = (type: Term) =>
      kind === 'beq' ? this.comparison(type) : kind === 'bl' ? this.soundness(type) : this.reflexiveness(type);
    this.recursion = { kind, functions };
    const body = !isRecursiveBlock(env.block(this.inductive.block))
      ? bodyOf(types[index])
      : mkFix(index, {
          binders: functions.map(({ binder }) => binder),
          types: functions.map(({ type }) => type),
          bodies: types.map((type) => closeTerm(functions, bodyOf(type))),
          decreasing: types.map(() => 0),
        });
    return this.quantified([kind], kind === 'lb' ? this.fromReflexivity(types[index], body) : body, statement);
  }

  decision(): Judgment {
    const type = familyTerm(this.families[this.inductive.index]);
    const [x, y] = ['x', 'y'].map((name) => this.locals.assume(name, type));
    const sides = argumentsOf([x, y]);
    const equal = this.terms.equation(type, x.variable, y.variable);
    const params = [equal, this.terms.lib('core.not.type', equal)];
    const decided = this.terms.lib('core.sumbool.type', ...params);
    const answer = (index: number, proof: Term) =>
      mkApp(mkConstruct(this.terms.inductiveType(decided).inductive.construct(index)), [...params, proof]);
    const test = mkApp(this.scheme('beq', type), sides);
    const refutation = (isFalse: Term) =>
      this.lambda('E', equal, (proof) => {
        const absurd = this.terms.transport(
          { type: this.bool, left: test, right: this.truth(false), proof: isFalse },
          this.holds,
          mkApp(this.scheme('lb', type), [...sides, proof]),
        );
        return this.fromFalseIsTrue(absurd, this.terms.lib('core.False.type'));
      });
    const body = this.onTest(
      test,
      (value) => this.terms.equation(this.bool, test, value),
      () => decided,
      this.terms.reflexivity(this.bool, test).proof,
      (value, known) =>
        value ? answer(0, mkApp(this.scheme('bl', type), [...sides, known])) : answer(1, refutation(known)),
    );
    return this.quantified(['bl', 'lb'], functionOver([x, y], body), productOver([x, y], decided));
  }
}
