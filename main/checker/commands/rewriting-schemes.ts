/** The principles that `Set Rewriting Schemes` declares for a type with one constructor that has no arguments. */
import { allPairs } from '../base/arrays';
import { userError } from '../base/errors';
import { ANONYMOUS, type Inductive } from '../base/names';
import { EvarMap } from '../elaborate/evar-map';
import { freshGlobal, freshSortIn, libTerm, newType } from '../elaborate/fresh';
import { typeOf } from '../elaborate/retyping';
import { caseScheme, familyOf, SchemeBuilder, type Alternative } from '../elaborate/schemes/case';
import { argumentsOf, functionOver, productOver, type Local } from '../elaborate/schemes/locals';
import type { Judgment } from '../elaborate/terms';
import { checkType } from '../elaborate/typing';
import { mkArrow } from '../kernel/context';
import { Env } from '../kernel/env';
import { familyTerm, type InductiveFamily } from '../kernel/inductive';
import { mkApp, mkConstruct, mkSort, type IndTerm, type Term } from '../kernel/term';
import { sameTerm } from '../kernel/traversal';
import { defineFlag } from '../state/options';
import { findLibRef } from '../state/registered';
import { Session } from '../state/session';
import { declareScheme, freshType, onNewBlock } from './schemes';

const rewritingSchemes = defineFlag('Rewriting Schemes', false);

/** A relation applied to new parameters, and a proof of it at new indices. */
class Relation extends SchemeBuilder {
  readonly params: Local[];
  readonly family: InductiveFamily;
  readonly indices: Local[];
  readonly proof: Local;
  readonly reflexive: Alternative;

  constructor(
    env: Env,
    sigma: EvarMap,
    readonly type: IndTerm,
  ) {
    super(env, sigma);
    this.params = this.parameters(type);
    this.family = familyOf(type, this.params);
    const { indices, term } = this.subject(this.family);
    this.indices = this.renamedApart(
      indices.map((index) => ({
        ...index,
        binder: { ...index.binder, name: index.binder.name === ANONYMOUS ? 'y' : index.binder.name },
      })),
    );
    this.proof = { ...term, binder: { ...term.binder, name: 'H' } };
    this.reflexive = this.alternative(this.family, 0);
  }

  /** The parameters that the constructor does not repeat as its indices. */
  get fixed(): readonly Term[] {
    return this.family.params.slice(0, Math.max(0, this.family.params.length - this.reflexive.indices.length));
  }

  get isSymmetric(): boolean {
    return allPairs(this.family.params.slice(this.fixed.length), this.reflexive.indices, sameTerm);
  }

  between(left: readonly Term[], right: readonly Term[]): Term {
    return mkApp(this.type, [...this.fixed, ...left, ...right]);
  }

  reflexivity(at: readonly Term[]): Term {
    return mkApp(mkConstruct(this.type.ref.construct(0), this.type.instance), [...this.fixed, ...at]);
  }

  /** The statement at the indices and the proof, from its proof for the constructor. */
  byCases(statement: (indices: readonly Term[], proof: Term) => Term, base: Term): Judgment {
    const request = { type: this.type, dependent: true, family: 'Type' } as const;
    return {
      term: this.match(request, this.family, this.proof.variable, statement, [functionOver(this.reflexive.args, base)]),
      type: statement(argumentsOf(this.indices), this.proof.variable),
    };
  }

  closed(bound: readonly Local[], { term, type }: Judgment): Judgment {
    const all = [...this.params, ...bound];
    return { term: functionOver(all, term), type: productOver(all, type) };
  }

  /**
   * Carries a predicate between the given proof and reflexivity. The predicate ranges over the indices, or else over
   * the parameters that they repeat. `order` arranges the binders after the parameters.
   */
  transport(
    { overIndices, dependent, towardsReflexivity }: Record<'overIndices' | 'dependent' | 'towardsReflexivity', boolean>,
    order: (predicate: Local, premise: Local) => Local[],
  ): Judgment {
    const sort = mkSort(freshSortIn(this.sigma, 'Type', 'rigid'));
    const statement = (indices: readonly Term[], proof: Term) => {
      const over = this.named(this.subject(this.family).indices);
      const about = overIndices
        ? mkApp(familyTerm(this.family), argumentsOf(over))
        : this.between(argumentsOf(over), indices);
      const predicate = this.assume(
        'P',
        productOver(dependent ? [...over, this.assume(ANONYMOUS, about, this.proof.binder.relevant)] : over, sort),
      );
      const holds = (args: readonly Term[], evidence: Term) =>
        mkApp(predicate.variable, dependent ? [...args, evidence] : args);
      const general = holds(overIndices ? indices : this.reflexive.indices, proof);
      const trivial = overIndices
        ? holds(this.reflexive.indices, this.reflexive.applied)
        : holds(indices, this.reflexivity(indices));
      return {
        predicate,
        premise: this.assume('HC', towardsReflexivity ? general : trivial),
        result: towardsReflexivity ? trivial : general,
      };
    };
    const base = statement(this.reflexive.indices, this.reflexive.applied);
    const { term } = this.byCases(
      (indices, proof) => {
        const { predicate, premise, result } = statement(indices, proof);
        return productOver([predicate, premise], result);
      },
      functionOver([base.predicate, base.premise], base.premise.variable),
    );
    const { predicate, premise, result } = statement(argumentsOf(this.indices), this.proof.variable);
    return this.closed(order(predicate, premise), {
      term: mkApp(term, [predicate.variable, premise.variable]),
      type: result,
    });
  }

  equality(left: Term, right: Term, type = typeOf(this.env, this.sigma, left)): Term {
    return libTerm(this.env, this.sigma, 'core.eq.type', type, left, right);
  }

  trivially(term: Term): Term {
    return libTerm(this.env, this.sigma, 'core.eq.refl', typeOf(this.env, this.sigma, term), term);
  }
}

function congruence(r: Relation): Judgment {
  const [left] = r.reflexive.indices;
  if (r.indices.length !== 1) userError('Expect an inductive type with one predicate parameter.');
  const target = r.assume('B', newType(r.sigma, 'rigid'));
  const fn = r.assume('f', mkArrow(r.indices[0].type, target.variable));
  const image = (term: Term) => mkApp(fn.variable, [term]);
  return r.closed(
    [target, fn, ...r.indices, r.proof],
    r.byCases(([right]) => r.equality(image(left), image(right)), r.trivially(image(left))),
  );
}

const symmetry = (r: Relation): Judgment =>
  r.closed(
    [...r.indices, r.proof],
    r.byCases((indices) => r.between(indices, r.reflexive.indices), r.reflexive.applied),
  );

function involution(r: Relation, symmetric: Term): Judgment {
  const flipped = (left: readonly Term[], right: readonly Term[], proof: Term) =>
    mkApp(symmetric, [...r.fixed, ...left, ...right, proof]);
  const own = r.reflexive.indices;
  const statement = (indices: readonly Term[], proof: Term) =>
    r.equality(flipped(indices, own, flipped(own, indices, proof)), proof, r.between(own, indices));
  return r.closed([...r.indices, r.proof], r.byCases(statement, r.trivially(r.reflexive.applied)));
}

function declareRewritingSchemes(session: Session, inductive: Inductive): void {
  const { name, constructors, eliminatesTo } = session.env.inductive(inductive);
  if (constructors.length !== 1 || constructors[0].argCount > 0 || eliminatesTo !== 'Type') return;
  const start = () => {
    const sigma = EvarMap.fromEnv(session.env);
    return new Relation(session.env, sigma, freshType(session, sigma, inductive));
  };
  const declare = (suffix: string, build: (r: Relation) => Judgment) => {
    const relation = start();
    const { sigma } = relation;
    const scheme = build(relation);
    checkType(session.env, sigma, scheme.term, scheme.type);
    return declareScheme(session, { value: name + suffix }, session.env.universesOf(inductive) !== null, sigma, scheme);
  };
  const forward = (overIndices: boolean) => (r: Relation) =>
    r.transport({ overIndices, dependent: true, towardsReflexivity: true }, (...given) => [
      ...r.indices,
      r.proof,
      ...given,
    ]);
  const backward = (dependent: boolean) => (r: Relation) =>
    r.transport({ overIndices: false, dependent, towardsReflexivity: false }, (...given) => [
      ...r.indices,
      ...given,
      r.proof,
    ]);

  const { indices, isSymmetric } = start();
  const hasEquality = findLibRef(session, 'core.eq.type') !== undefined;
  if (hasEquality && indices.length > 0) declare('_congr', congruence);
  declare('_rew', (r) => caseScheme(session.env, r.sigma, r.type, false, 'Type'));
  declare('_rew_dep', (r) => caseScheme(session.env, r.sigma, r.type, true, 'Type'));
  declare('_rew_fwd_dep', forward(true));
  if (!isSymmetric) return;
  const symmetric = declare('_sym_internal', symmetry);
  declare('_rew_r', backward(false));
  if (hasEquality) declare('_sym_involutive', (r) => involution(r, freshGlobal(session.env, r.sigma, symmetric)));
  declare('_rew_r_dep', backward(true));
  declare('_rew_fwd_r_dep', forward(false));
}

onNewBlock((session, block) => {
  if (rewritingSchemes.get(session))
    session.env.block(block).types.forEach((_, i) => declareRewritingSchemes(session, block.inductive(i)));
});
