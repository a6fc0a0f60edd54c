/** The combinators of `rewrite_strat`, from which `rewrite` and `setoid_rewrite` are built too. */
import { checkInterrupt } from '../../base/interrupt';
import type { Reduction } from '../../elaborate/reduce/evaluate';
import { equalTerms } from '../../elaborate/terms';
import { mkApp } from '../../kernel/term';
import { inSubterms } from './congruence';
import { isStep, type Strategy } from './rewriter';

export const fail: Strategy = () => 'failed';
export const identity: Strategy = () => 'unchanged';

export const reflexivity: Strategy = (rewriter, { env, term, wanted }) => {
  const carrier = rewriter.typeOf(env, term);
  const relation = wanted?.() ?? rewriter.unknownRelation(env, carrier);
  const proof = rewriter.constraint(env, rewriter.make(env, 'ProperProxy', carrier, relation, term));
  return { carrier, from: term, to: term, proof: { relation, term: proof } };
};

export const progress =
  (strategy: Strategy): Strategy =>
  (rewriter, site) => {
    const result = strategy(rewriter, site);
    return result === 'unchanged' ? 'failed' : result;
  };

export const choice =
  (first: Strategy, second: Strategy): Strategy =>
  (rewriter, site) => {
    const result = first(rewriter, site);
    return result === 'failed' ? second(rewriter, site) : result;
  };

export const sequence =
  (first: Strategy, second: Strategy): Strategy =>
  (rewriter, site) => {
    const { env } = site;
    const before = rewriter.sigma.snapshot();
    const one = first(rewriter, site);
    if (!isStep(one)) return one === 'failed' ? one : second(rewriter, site);
    const { proof } = one;
    const two = second(rewriter, { env, term: one.to, wanted: proof ? () => proof.relation : site.wanted });
    if (two === 'failed') rewriter.sigma.restore(before);
    if (!isStep(two)) return two === 'failed' ? two : one;
    if (!proof || !two.proof) return { ...two, from: one.from, proof: proof ?? two.proof };
    const transitive = rewriter.constraint(env, rewriter.make(env, 'Transitive', one.carrier, proof.relation));
    const term = mkApp(transitive, [one.from, two.from, two.to, proof.term, two.proof.term]);
    return { ...two, from: one.from, proof: { relation: two.proof.relation, term } };
  };

export function fixpoint(body: (self: Strategy) => Strategy): Strategy {
  const self: Strategy = (rewriter, site) => {
    checkInterrupt();
    return unrolled(rewriter, site);
  };
  const unrolled = body(self);
  return self;
}

export const optional = (strategy: Strategy): Strategy => choice(strategy, identity);
export const any = (strategy: Strategy): Strategy => fixpoint((self) => optional(sequence(strategy, self)));
export const repeat = (strategy: Strategy): Strategy => sequence(strategy, any(strategy));

export const allSubterms = (strategy: Strategy) => inSubterms(strategy, { everyArgument: true, underLambdas: true });
export const oneSubterm = (strategy: Strategy) => inSubterms(strategy, { everyArgument: false, underLambdas: true });

export const bottomUp = (strategy: Strategy): Strategy =>
  fixpoint((self) => sequence(choice(progress(allSubterms(self)), strategy), optional(self)));
export const topDown = (strategy: Strategy): Strategy =>
  fixpoint((self) => sequence(choice(strategy, progress(allSubterms(self))), optional(self)));
export const innermost = (strategy: Strategy): Strategy => fixpoint((self) => choice(oneSubterm(self), strategy));
export const outermost = (strategy: Strategy): Strategy => fixpoint((self) => choice(strategy, oneSubterm(self)));

export const byConversion =
  (reduction: Reduction): Strategy =>
  (rewriter, { env, term }) => {
    const to = reduction(env, rewriter.sigma, term);
    return equalTerms(rewriter.sigma, term, to)
      ? 'unchanged'
      : { carrier: rewriter.typeOf(env, term), from: term, to, proof: null };
  };
