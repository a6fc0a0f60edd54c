/** Refutes a propositional combination of arithmetic facts, by case analysis guided by solutions of the facts so far. */
import { checkInterrupt } from '../../../base/interrupt';
import { isRefutation, supportOf, tighten, type Fact, type Refutation } from './facts';
import { refuteOverIntegers, relax, standsAtIntegers } from './linear';
import { completedSquares, areLinear, binomialSquares, withMildConsequences, withProducts } from './nonlinear';
import { scale } from './polynomial';
import type { Simplex } from './simplex';

/** A formula in negation normal form. `source` is the caller's. */
export type Claim<S> =
  | { readonly kind: 'fact'; readonly fact: Fact; readonly source: S }
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Claim<S>[]; readonly source: S };
type Disjunction<S> = Extract<Claim<S>, { readonly parts: unknown }>;

export type Tableau<S> =
  | { readonly kind: 'closed'; readonly refutation: Refutation; readonly uses: ReadonlySet<Claim<S>> }
  /** One case for each part. `uses` holds the facts and disjunctions that come from above. */
  | {
      readonly kind: 'split';
      readonly on: Disjunction<S>;
      readonly cases: readonly Tableau<S>[];
      readonly uses: ReadonlySet<Claim<S>>;
    };

export interface Theory {
  readonly integers: boolean;
  /** How hard to work on products: as `lia`, as `nia`, or as `psatz`. `wsos_Z` refutes one fact at a time, by squares alone. */
  readonly effort: 'linear' | 'products' | 'squares' | 'one-sum-of-squares';
}

/** Branchings allowed where monomials stand for unknowns, since a linear solution then proves nothing. */
const NONLINEAR_BRANCHINGS = 20;

function refuteThoroughly(facts: readonly Fact[], theory: Theory): Refutation | null {
  const attempt = (all: readonly Fact[], nodes?: number) => {
    const relaxed = relax(all);
    return isRefutation(relaxed) ? relaxed : theory.integers ? refuteOverIntegers(all, nodes) : null;
  };
  const found = theory.integers ? refuteOverIntegers(facts) : null;
  if (found || areLinear(facts)) return found;
  const mild = theory.integers ? attempt(withMildConsequences(facts), NONLINEAR_BRANCHINGS) : null;
  if (mild || theory.effort === 'linear') return mild;
  const multiplied = attempt(withProducts(facts, theory.integers), NONLINEAR_BRANCHINGS);
  if (multiplied || theory.effort === 'products') return multiplied;
  const squares = [...binomialSquares(facts), ...facts.flatMap(squaresAgainst)];
  return attempt(withProducts([...facts, ...squares], theory.integers), NONLINEAR_BRANCHINGS);
}

const squaresAgainst = ({ polynomial, sign }: Fact): Fact[] =>
  (sign === '=' ? [-1n, 1n] : [-1n]).flatMap((side) => completedSquares(scale(side, polynomial)));

function holds<S>(claim: Claim<S>, point: Simplex): boolean {
  if (claim.kind === 'and') return claim.parts.every((part) => holds(part, point));
  if (claim.kind !== 'fact') return claim.parts.some((part) => holds(part, point));
  const { polynomial, sign } = claim.fact;
  if (!point.satisfies({ polynomial, strict: sign === '>' })) return false;
  return sign !== '=' || point.satisfies({ polynomial: scale(-1n, polynomial), strict: false });
}

export function conjuncts<S>(claim: Claim<S>): Claim<S>[] {
  return claim.kind === 'and' ? claim.parts.flatMap(conjuncts) : [claim];
}

function factsOf<S>(claim: Claim<S>): Fact[] {
  return claim.kind === 'fact' ? [claim.fact] : claim.parts.flatMap(factsOf);
}

export function refuteClaim<S>(root: Claim<S>, theory: Theory): Tableau<S> | null {
  const everything = factsOf(root);
  const linear = areLinear(everything);

  function closed(refutation: Refutation, context: readonly Claim<S>[]): Tableau<S> {
    const support = supportOf(refutation);
    const uses = new Set(context.filter((claim) => claim.kind === 'fact' && support.has(claim.fact)));
    return { kind: 'closed', refutation, uses };
  }

  function split(on: Disjunction<S>, context: readonly Claim<S>[]): Tableau<S> | null {
    const rest = context.filter((claim) => claim !== on);
    const uses = new Set<Claim<S>>([on]);
    const cases: Tableau<S>[] = [];
    for (const part of on.parts) {
      const added = conjuncts(part);
      const tableau = search([...rest, ...added]);
      if (!tableau || !added.some((claim) => tableau.uses.has(claim))) return tableau;
      for (const claim of tableau.uses) if (!added.includes(claim)) uses.add(claim);
      cases.push(tableau);
    }
    return { kind: 'split', on, cases, uses };
  }

  function search(context: readonly Claim<S>[]): Tableau<S> | null {
    checkInterrupt();
    const pending = context.filter((claim): claim is Disjunction<S> => claim.kind === 'or');
    const forced = pending.find((claim) => claim.parts.length === 0) ?? pending.find(({ parts }) => parts.length === 1);
    if (forced) return split(forced, context);
    const facts: Fact[] = [];
    for (const claim of context) {
      if (claim.kind !== 'fact') continue;
      const fact = theory.integers ? tighten(claim.fact) : claim.fact;
      if (isRefutation(fact)) return closed(fact, context);
      facts.push(fact);
    }
    if (theory.effort === 'one-sum-of-squares') {
      const found = facts.map((fact) => relax([fact, ...squaresAgainst(fact)])).find(isRefutation);
      return found ? closed(found, context) : pending.length > 0 ? split(pending[0], context) : null;
    }
    const point = relax(facts);
    if (isRefutation(point)) return closed(point, context);
    const violated = pending.find((claim) => !holds(claim, point));
    if (violated) return split(violated, context);
    const polynomials = everything.map((fact) => fact.polynomial);
    if (linear && (!theory.integers || standsAtIntegers(point, polynomials))) return null;
    // Products are costly, and a full choice of cases has the most equations to reduce them with.
    const refutation = refuteThoroughly(facts, pending.length > 0 ? { ...theory, effort: 'linear' } : theory);
    if (refutation) return closed(refutation, context);
    return pending.length > 0 ? split(pending[0], context) : null;
  }

  return search(conjuncts(root));
}
