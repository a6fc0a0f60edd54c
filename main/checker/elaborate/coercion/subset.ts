/**
 * The coercions of `Program`: out of and into subset types, through functions and pairs, and along equalities between
 * the arguments of a type. What they need proved becomes an obligation.
 */
import type { Loc } from '../../base/loc';
import type { Env } from '../../kernel/env';
import { lift, liftAbove, liftAll, subst1 } from '../../kernel/substitution';
import { argsOf, binderOf, headOf, isGlobalTerm, mkApp, mkLambda, mkRel, type Term } from '../../kernel/term';
import { isLibRef } from '../../state/registered';
import type { EvarMap } from '../evar-map';
import { libTerm, newEvar } from '../fresh';
import { freshIdent, namesInScope } from '../naming';
import { obligationKind } from '../pretype/options';
import { typeOf } from '../retyping';
import { expandEvars, type Judgment } from '../terms';
import { checkApplication, inferType } from '../typing';
import { defineAsLambda } from '../unify/define';
import { tryUnify } from '../unify/unify';
import { applyBeta, whnf, whnfBetaIota } from '../whnf';

/** The two arguments of the registered type that `type`, in head normal form, is an instance of. */
function instanceOf(env: Env, key: string, type: Term): readonly Term[] | null {
  const head = headOf(type);
  return head.kind === 'Ind' && argsOf(type).length === 2 && isLibRef(env, key, head.ref) ? argsOf(type) : null;
}

const asSubset = (env: Env, sigma: EvarMap, type: Term) => instanceOf(env, 'core.sig.type', whnf(env, sigma, type));

/** `{x : {y : A | P} | Q}` gives `A`. */
export function withoutSubsets(env: Env, sigma: EvarMap, type: Term): Term {
  const subset = asSubset(env, sigma, type);
  return subset ? withoutSubsets(env, sigma, subset[0]) : type;
}

/** The term projected out of all its subset types. */
export function projectSubsets(env: Env, sigma: EvarMap, judgment: Judgment): Judgment {
  const subset = asSubset(env, sigma, judgment.type);
  if (!subset) return judgment;
  const { term } = checkApplication(env, sigma, libTerm(env, sigma, 'core.sig.proj1'), [...subset, judgment.term]);
  return projectSubsets(env, sigma, { term, type: subset[0] });
}

class SubsetCoercion {
  constructor(
    private readonly sigma: EvarMap,
    private readonly loc: Loc | undefined,
  ) {}

  private obligation(env: Env, type: Term): Term {
    const source = { origin: { kind: 'placeholder', obligation: obligationKind(env) }, loc: this.loc } as const;
    const evar = newEvar(env, this.sigma, type, { source });
    this.sigma.markObligation(evar.id);
    return evar;
  }

  /** `term` itself when the types unify, and null when nothing fits. */
  coerce(env: Env, term: Term, from: Term, to: Term): Term | null {
    const { sigma } = this;
    const [actual, expected] = [whnf(env, sigma, from), whnf(env, sigma, to)];
    if (!tryUnify(env, sigma, actual, expected, 'leq')) return term;
    if (actual.kind === 'Prod' && expected.kind === 'Prod') {
      const binder = binderOf(freshIdent('x', namesInScope(env)), expected.binder.relevant);
      const inner = env.pushAssumption(binder, expected.type);
      const arg = this.coerce(inner, mkRel(1), lift(1, expected.type), lift(1, actual.type));
      if (!arg) return null;
      const result = subst1(arg, liftAbove(1, 1, actual.body));
      const body = this.coerce(inner, mkApp(lift(1, term), [arg]), result, expected.body);
      return body && mkLambda(binder, expected.type, body);
    }
    const [f, g] = [headOf(actual), headOf(expected)];
    const sameHead = isGlobalTerm(f) && isGlobalTerm(g) && f.ref.canon === g.ref.canon && actual.kind === 'App';
    if (!sameHead || argsOf(actual).length !== argsOf(expected).length)
      return this.throughSubset(env, term, actual, expected);
    if (instanceOf(env, 'core.prod.type', actual))
      return this.pair(env, 'core.prod', term, actual.args, argsOf(expected));
    if (instanceOf(env, 'core.sigT.type', actual))
      return this.pair(env, 'core.sigT', term, actual.args, argsOf(expected));
    const before = sigma.snapshot();
    const transported = instanceOf(env, 'core.sig.type', actual)
      ? null
      : this.alongEqualities(env, term, f, actual.args, argsOf(expected));
    if (!transported) sigma.restore(before);
    return transported ?? this.throughSubset(env, term, actual, expected);
  }

  private throughSubset(env: Env, term: Term, actual: Term, expected: Term): Term | null {
    const { sigma } = this;
    const source = instanceOf(env, 'core.sig.type', actual);
    if (source) return this.coerce(env, libTerm(env, sigma, 'core.sig.proj1', ...source, term), source[0], expected);
    const target = instanceOf(env, 'core.sig.type', expected);
    const witness = target && this.coerce(env, term, actual, target[0]);
    if (!witness) return null;
    return libTerm(env, sigma, 'core.sig.intro', ...target, witness, this.obligation(env, mkApp(target[1], [witness])));
  }

  private pair(
    env: Env,
    key: 'core.prod' | 'core.sigT',
    term: Term,
    from: readonly Term[],
    to: readonly Term[],
  ): Term | null {
    const { sigma } = this;
    const [first, second] = ['proj1', 'proj2'].map((field) => libTerm(env, sigma, `${key}.${field}`, ...from, term));
    const newFirst = this.coerce(env, first, from[0], to[0]);
    if (!newFirst) return null;
    const secondType = (family: Term, value: Term) => {
      if (key === 'core.prod') return family;
      const reduced = whnf(env, sigma, family);
      return applyBeta(sigma, reduced.kind === 'Evar' ? defineAsLambda(env, sigma, reduced) : family, [value]);
    };
    const newSecond = this.coerce(env, second, secondType(from[1], first), secondType(to[1], newFirst));
    return newSecond && libTerm(env, sigma, `${key}.intro`, ...to, newFirst, newSecond);
  }

  /** From `head from` to `head to`, rewriting each argument that does not unify. */
  private alongEqualities(env: Env, start: Term, head: Term, from: readonly Term[], to: readonly Term[]): Term | null {
    const { sigma } = this;
    let [term, type] = [start, typeOf(env, sigma, head)];
    for (let i = 0; i < from.length; i++) {
      const product = whnf(env, sigma, type);
      if (product.kind !== 'Prod') return null;
      if (tryUnify(env, sigma, from[i], to[i])) {
        const domain = product.type;
        if (
          whnf(env, sigma, domain).kind === 'Sort' ||
          tryUnify(env, sigma, typeOf(env, sigma, from[i]), domain, 'leq')
        )
          return null;
        const body = mkApp(lift(1, head), [...liftAll(1, to.slice(0, i)), mkRel(1), ...liftAll(1, from.slice(i + 1))]);
        const proof = this.obligation(env, libTerm(env, sigma, 'core.eq.type', domain, from[i], to[i]));
        term = libTerm(
          env,
          sigma,
          'core.eq.rect',
          domain,
          from[i],
          mkLambda(product.binder, domain, body),
          term,
          to[i],
          proof,
        );
      }
      type = subst1(to[i], product.body);
    }
    return term;
  }
}

/** Null when nothing fits; `sigma` must then be restored. */
export function coerceSubsets(env: Env, sigma: EvarMap, judgment: Judgment, expected: Term, loc?: Loc): Term | null {
  const term = new SubsetCoercion(sigma, loc).coerce(env, judgment.term, judgment.type, expected);
  if (!term) return null;
  // Typing the result adds the universe constraints of the constants that were inserted.
  inferType(env, sigma, term);
  return whnfBetaIota(env, sigma, expandEvars(sigma, term));
}
