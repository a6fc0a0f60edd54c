/** Carries rewriting into the immediate subterms of a term, by asking that what surrounds them be `Proper`. */
import { userError } from '../../base/errors';
import { ANONYMOUS } from '../../base/names';
import { libTerm } from '../../elaborate/fresh';
import { freshIdent, freshIdentInGoal, namesInScope } from '../../elaborate/naming';
import { typeOf } from '../../elaborate/retyping';
import { dependsOnRel, expandEvars, view } from '../../elaborate/terms';
import { inferType } from '../../elaborate/typing';
import { applyBeta, applyType, asSort, normalBetaIota, whnf } from '../../elaborate/whnf';
import { namedDecl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { instantiate, lift, liftAll, replaceVar } from '../../kernel/substitution';
import {
  mkSet,
  argsOf,
  binderOf,
  mkApp,
  mkCase,
  mkLambda,
  mkProd,
  mkRel,
  type AppTerm,
  type CaseTerm,
  type LambdaTerm,
  type ProdTerm,
  type Term,
} from '../../kernel/term';
import { isStep, type Result, type Rewriter, type Site, type Step, type Strategy } from './rewriter';
import { convert } from '../../elaborate/conversion';

/** The body of a product, if it does not depend on the bound variable. */
function independentBody(rewriter: Rewriter, { body }: ProdTerm): Term | null {
  return dependsOnRel(rewriter.sigma, 1, body) ? null : lift(-1, expandEvars(rewriter.sigma, body));
}

export interface Signature {
  readonly type: Term;
  readonly relation: Term;
  /** For each argument, under the dependent ones before it; null for a dependent one, which cannot change. */
  readonly args: readonly ({ readonly carrier: Term; readonly relation: Term } | null)[];
  readonly result: Term;
}

/**
 * `R1 ==> ... ==> Rn ==> R` for a function of this type. `given` has, for each argument, null if it stays as it is, and
 * otherwise its relation if that is known.
 */
export function signatureOf(
  rewriter: Rewriter,
  env: Env,
  type: Term,
  given: readonly ({ relation: Term | undefined } | null)[],
  wanted: Term | null,
  depth = 0,
): Signature {
  const { sigma } = rewriter;
  if (given.length === 0) {
    const carrier = normalBetaIota(env, sigma, type);
    const relation = wanted ? lift(depth, wanted) : rewriter.unknownRelation(env, carrier);
    return { type: carrier, relation, args: [], result: relation };
  }
  const reduced = whnf(env, sigma, type);
  if (reduced.kind !== 'Prod') return userError('Cannot rewrite in the arguments of a term that is not a function.');
  const { binder } = reduced;
  const inner = env.pushAssumption(binder, reduced.type);
  const domain = normalBetaIota(env, sigma, reduced.type);
  const product = mkProd(binder, domain, normalBetaIota(inner, sigma, reduced.body));
  const codomain = independentBody(rewriter, product);
  if (codomain) {
    const rest = signatureOf(rewriter, env, codomain, given.slice(1), wanted, depth);
    const own = given[0]?.relation ? lift(depth, given[0].relation) : rewriter.unknownRelation(env, domain);
    const relation = rewriter.make(env, 'respectful', domain, rest.type, own, rest.relation);
    return { type: product, relation, args: [{ carrier: domain, relation: own }, ...rest.args], result: rest.result };
  }
  if (given[0]) userError('build_signature: no constraint can apply on a dependent argument');
  const rest = signatureOf(rewriter, inner, product.body, given.slice(1), wanted, depth + 1);
  const [family, relations] = [rest.type, rest.relation].map((body) => mkLambda(binder, domain, body));
  const relation = rewriter.make(env, 'forall_relation', domain, family, relations);
  return { type: mkProd(binder, domain, rest.type), relation, args: [null, ...rest.args], result: rest.result };
}

/** The hypothesis `do_subrelation` lets the search for this constraint weaken the signature once. */
function properConstraint(rewriter: Rewriter, env: Env, statement: Term): Term {
  const id = freshIdent('do_subrelation', env.named);
  const token = rewriter.make(env, 'do_subrelation');
  const extended = env.pushNamed(namedDecl(id, rewriter.make(env, 'apply_subrelation'), token));
  return replaceVar(id, token, rewriter.constraint(extended, statement));
}

function throughFunction(rewriter: Rewriter, site: Site, term: AppTerm, steps: readonly (Step | null)[]): Step {
  const { env } = site;
  const to = mkApp(
    term.head,
    term.args.map((arg, i) => steps[i]?.to ?? arg),
  );
  const carrier = rewriter.typeOf(env, term);
  if (!steps.some((step) => step?.proof)) return { carrier, from: term, to, proof: null };

  const first = steps.findIndex((step) => step !== null);
  const fn = mkApp(term.head, term.args.slice(0, first));
  const given = steps.slice(first).map((step) => step && { relation: step.proof?.relation });
  const signature = signatureOf(rewriter, env, typeOf(env, rewriter.sigma, fn), given, site.wanted?.() ?? null);
  const proper = properConstraint(rewriter, env, rewriter.make(env, 'Proper', signature.type, signature.relation, fn));
  const dependent: Term[] = [];
  const args = signature.args.flatMap((slot, i) => {
    const [arg, step] = [term.args[first + i], steps[first + i]];
    if (!slot) return dependent.push(arg) ? [arg] : [];
    if (step) return [arg, step.to, rewriter.proofOf(env, step).term];
    const [type, relation] = [slot.carrier, slot.relation].map((part) => instantiate(part, dependent));
    return [arg, arg, rewriter.constraint(env, rewriter.make(env, 'ProperProxy', type, relation, arg))];
  });
  return {
    carrier,
    from: term,
    to,
    proof: { relation: instantiate(signature.result, dependent), term: mkApp(proper, args) },
  };
}

/** The relation that holds between functions that give related results on `count` equal arguments. */
function pointwise(rewriter: Rewriter, env: Env, type: Term, count: number): Term {
  if (count === 0) return rewriter.unknownRelation(env, type);
  const product = whnf(env, rewriter.sigma, type);
  if (product.kind !== 'Prod') return rewriter.unknownRelation(env, type);
  const codomain = independentBody(rewriter, product);
  if (codomain)
    return rewriter.make(
      env,
      'pointwise_relation',
      product.type,
      codomain,
      pointwise(rewriter, env, codomain, count - 1),
    );
  const inner = pointwise(rewriter, env.pushAssumption(product.binder, product.type), product.body, count - 1);
  const [family, relations] = [product.body, inner].map((body) => mkLambda(product.binder, product.type, body));
  return rewriter.make(env, 'forall_relation', product.type, family, relations);
}

/** The relation between the results of two pointwise related functions on these arguments. */
function relationAt(rewriter: Rewriter, env: Env, relation: Term, args: readonly Term[]): Term | null {
  return args.reduce<Term | null>((outer, arg) => {
    const applied = outer && view(rewriter.sigma, outer);
    if (!applied || argsOf(applied).length !== 3) return null;
    if (rewriter.is(env, 'pointwise_relation', applied)) return argsOf(applied)[2];
    return rewriter.is(env, 'forall_relation', applied) ? applyBeta(rewriter.sigma, argsOf(applied)[2], [arg]) : null;
  }, relation);
}

export interface Descent {
  /** Whether to rewrite in every argument, or only in the first where it succeeds. */
  readonly everyArgument: boolean;
  readonly underLambdas: boolean;
}

class Congruence {
  constructor(
    private readonly rewriter: Rewriter,
    private readonly strategy: Strategy,
    private readonly descent: Descent,
  ) {}

  visit(site: Site): Result {
    const term = view(this.rewriter.sigma, site.term);
    switch (term.kind) {
      case 'App':
        return this.application(site, term);
      case 'Prod':
        return this.product(site, term);
      case 'Lambda':
        return this.descent.underLambdas ? this.lambda(site, term) : 'failed';
      case 'Case':
        return this.match(site, term);
      default:
        return 'failed';
    }
  }

  private application(site: Site, term: AppTerm): Result {
    const { rewriter, strategy } = this;
    const { env } = site;
    const { head, args } = term;
    const wanted = () => pointwise(rewriter, env, rewriter.typeOf(env, head), args.length);
    const inHead = strategy(rewriter, { env, term: head, wanted });
    if (isStep(inHead)) {
      const carrier = applyType(env, rewriter.sigma, inHead.carrier, args);
      const applied = { carrier, from: mkApp(inHead.from, args), to: mkApp(inHead.to, args), proof: null };
      if (!inHead.proof) return applied;
      const relation =
        relationAt(rewriter, env, inHead.proof.relation, args) ??
        userError('Cannot rewrite a function by a relation that is not pointwise.');
      return rewriter.fit(site, { ...applied, proof: { relation, term: mkApp(inHead.proof.term, args) } });
    }
    let outcome: 'failed' | 'unchanged' | 'changed' = inHead;
    const steps = args.map((arg) => {
      if (outcome !== 'failed' && !this.descent.everyArgument) return null;
      const result = strategy(rewriter, { env, term: arg, wanted: null });
      if (result !== 'failed' && outcome !== 'changed') outcome = isStep(result) ? 'changed' : result;
      return isStep(result) ? result : null;
    });
    return steps.some((step) => step) ? throughFunction(rewriter, site, term, steps) : (outcome as Result);
  }

  /** A product is read as an application of `impl`, `arrow`, `all` or `forall_def`, and put back afterwards. */
  private product(site: Site, term: ProdTerm): Result {
    const { rewriter } = this;
    const { env } = site;
    const { sigma } = rewriter;
    const before = sigma.snapshot();
    const isProposition = (type: Term) => asSort(env, sigma, typeOf(env, sigma, type))?.kind === 'Prop';
    const codomain = independentBody(rewriter, term);
    const [fromProp, toProp] = [codomain !== null && isProposition(term.type), isProposition(term)];
    const asArrow = codomain !== null && (fromProp || !toProp);
    const folded = asArrow
      ? rewriter.make(env, fromProp && toProp ? 'impl' : 'arrow', term.type, codomain)
      : rewriter.make(env, toProp ? 'all' : 'forall_def', term.type, mkLambda(term.binder, term.type, term.body));
    // The library's morphisms into `Set` go through an arrow only if that stays in `Set`.
    if (asSort(env, sigma, typeOf(env, sigma, term))?.kind === 'Set')
      convert(env, sigma, typeOf(env, sigma, folded), mkSet, 'leq');
    const result = this.visit({ ...site, term: folded });
    if (!isStep(result)) {
      sigma.restore(before);
      return result;
    }
    const [domain, rest] = argsOf(result.to);
    if (!rest) return result;
    if (asArrow) return { ...result, to: mkProd(term.binder, domain, lift(1, rest)) };
    const family = view(sigma, rest);
    if (family.kind === 'Lambda') return { ...result, to: mkProd(family.binder, family.type, family.body) };
    return { ...result, to: mkProd(term.binder, domain, mkApp(lift(1, family), [mkRel(1)])) };
  }

  private lambda({ env, wanted }: Site, term: LambdaTerm): Result {
    const { rewriter } = this;
    const { binder, type } = term;
    const name = binder.name === ANONYMOUS ? ANONYMOUS : freshIdentInGoal(env, binder.name, namesInScope(env));
    const renamed = binderOf(name, binder.relevant);
    const inner = env.pushAssumption(renamed, type);
    const wantedInside =
      wanted &&
      (() =>
        relationAt(rewriter, env, lift(1, wanted()), [mkRel(1)]) ??
        rewriter.unknownRelation(inner, rewriter.typeOf(inner, term.body)));
    const step = this.strategy(rewriter, { env: inner, term: term.body, wanted: wantedInside });
    if (!isStep(step)) return step;
    const [from, to] = [step.from, step.to].map((body) => mkLambda(binder, type, body));
    const carrier = mkProd(binder, type, step.carrier);
    if (!step.proof) return { carrier, from, to, proof: null };
    const [family, relations] = [step.carrier, step.proof.relation].map((body) => mkProd(renamed, type, body));
    const [codomain, constant] = [family, relations].map((product) => independentBody(rewriter, product));
    const relation =
      codomain && constant
        ? rewriter.make(env, 'pointwise_relation', type, codomain, constant)
        : rewriter.make(
            env,
            'forall_relation',
            type,
            mkLambda(renamed, type, family.body),
            mkLambda(renamed, type, relations.body),
          );
    return { carrier, from, to, proof: { relation, term: mkLambda(renamed, type, step.proof.term) } };
  }

  /** Only equalities go through a match: in its scrutinee, or else in a branch if no branch binds anything. */
  private match(site: Site, term: CaseTerm): Result {
    const { rewriter } = this;
    const { env } = site;
    const { sigma } = rewriter;
    const equality = (of: Term) => () => libTerm(env, sigma, 'core.eq.type', rewriter.typeOf(env, of));
    const byEquality = (step: Step, context: Term): Step => {
      const carrier = rewriter.typeOf(env, term);
      const [from, to] = [step.from, step.to].map((part) => instantiate(context, [part]));
      if (!step.proof) return { carrier, from, to, proof: null };
      const fn = mkLambda(binderOf(ANONYMOUS), step.carrier, context);
      const proof = libTerm(
        env,
        sigma,
        'core.eq.congr',
        step.carrier,
        carrier,
        fn,
        step.from,
        step.to,
        step.proof.term,
      );
      inferType(env, sigma, proof);
      return rewriter.fit(site, { carrier, from, to, proof: { relation: equality(term)(), term: proof } });
    };
    const [motive, scrutinee, ...branches] = liftAll(1, [term.motive, term.scrutinee, ...term.branches]);
    const inScrutinee = this.strategy(rewriter, { env, term: term.scrutinee, wanted: equality(term.scrutinee) });
    if (isStep(inScrutinee)) return byEquality(inScrutinee, mkCase(term.info, motive, mkRel(1), branches));
    if (env.inductive(term.info.inductive).constructors.some(({ args }) => args.length > 0)) return inScrutinee;
    for (const [i, branch] of term.branches.entries()) {
      const step = this.strategy(rewriter, { env, term: branch, wanted: equality(branch) });
      if (isStep(step))
        return byEquality(
          step,
          mkCase(
            term.info,
            motive,
            scrutinee,
            branches.map((old, k) => (k === i ? mkRel(1) : old)),
          ),
        );
    }
    return inScrutinee;
  }
}

/** Applies the strategy to the immediate subterms. */
export const inSubterms =
  (strategy: Strategy, descent: Descent): Strategy =>
  (rewriter, site) =>
    new Congruence(rewriter, strategy, descent).visit(site);
