/** Gives an existential variable a shape, with new variables for its parts. */
import { anomaly } from '../../base/errors';
import { namedDecl, type NamedDecl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { successorSort, type Sort } from '../../kernel/sorts';
import { abstractVar, subst1 } from '../../kernel/substitution';
import {
  binderOf,
  mkEvar,
  mkLambda,
  mkProd,
  mkSort,
  mkVar,
  type EvarTerm,
  type LambdaTerm,
  type ProdTerm,
  type Term,
} from '../../kernel/term';
import { productSort } from '../../kernel/universes';
import { notAProduct } from '../errors';
import type { EvarInfo, EvarMap, EvarSource } from '../evar-map';
import { freshIdent, freshName } from '../naming';
import { whnf } from '../whnf';

/** The environment in which the type and the solution of an existential variable are sure to be well typed. */
export const typingEnvOf = (env: Env, info: EvarInfo): Env => env.withNamed(info.unfiltered ?? info.context);

export function sourceOfPart(sigma: EvarMap, id: number, part: 'body' | 'domain' | 'codomain' | null): EvarSource {
  const { origin, loc } = sigma.info(id).source;
  return { origin: { kind: 'part', part, evar: origin.kind === 'part' && !origin.part ? origin.evar : id }, loc };
}

/** A new variable that may use what `parent` may, and the `extra` hypotheses. */
export function declarePart(
  sigma: EvarMap,
  parent: EvarInfo,
  extra: readonly NamedDecl[],
  type: Term,
  source: EvarSource,
): EvarTerm {
  const context = extra.reduce((named, decl) => named.push(decl), parent.context);
  const id = sigma.declare(context, type, { source });
  if (parent.unfiltered)
    sigma.update(id, { unfiltered: extra.reduce((named, decl) => named.push(decl), parent.unfiltered) });
  return sigma.term(id);
}

/** The sort of an unknown type, which may itself have to be invented. */
function sortOfUnknownType(env: Env, sigma: EvarMap, info: EvarInfo): Sort {
  const local = typingEnvOf(env, info);
  const type = whnf(local, sigma, info.type);
  if (type.kind === 'Evar') return defineAsSort(local, sigma, type);
  return type.kind === 'Sort' ? sigma.universes.normalizeSort(type.sort) : notAProduct(local, sigma, type);
}

/** `?T := forall x : ?A, ?B`. Gives the product at the instance of `evar`. */
export function defineAsProduct(env: Env, sigma: EvarMap, evar: EvarTerm): ProdTerm {
  const info = sigma.info(evar.id);
  const sort = sortOfUnknownType(env, sigma, info);
  const domainSort = sigma.newSort('algebraic');
  const domain = declarePart(sigma, info, [], mkSort(domainSort), sourceOfPart(sigma, evar.id, 'domain'));
  const { impredicativeSet } = env.flags;
  const impredicative = !sort.universe || (impredicativeSet && sort.kind === 'Set');
  const codomainSort = impredicative ? sort : sigma.newSort('algebraic');
  if (!impredicative) sigma.constrainSorts(productSort(domainSort, codomainSort, impredicativeSet), 'leq', sort);
  const id = freshIdent('x', info.unfiltered ?? info.context);
  const source = sourceOfPart(sigma, evar.id, 'codomain');
  const codomain = declarePart(sigma, info, [namedDecl(id, domain)], mkSort(codomainSort), source);
  sigma.define(evar.id, mkProd(binderOf(id), domain, abstractVar(id, codomain)));
  return sigma.value(evar) as ProdTerm;
}

/** `?f := fun x => ?body`. Gives the function at the instance of `evar`. */
export function defineAsLambda(env: Env, sigma: EvarMap, evar: EvarTerm): LambdaTerm {
  const info = sigma.info(evar.id);
  const local = typingEnvOf(env, info);
  const reduced = whnf(local, sigma, info.type);
  const type = reduced.kind === 'Evar' ? defineAsProduct(local, sigma, reduced) : reduced;
  if (type.kind !== 'Prod') return notAProduct(local, sigma, type);
  const { name, relevant } = type.binder;
  const id = freshName(name, local.named, 'x');
  const hypothesis = namedDecl(id, type.type, null, relevant);
  const body = declarePart(
    sigma,
    info,
    [hypothesis],
    subst1(mkVar(id), type.body),
    sourceOfPart(sigma, evar.id, 'body'),
  );
  sigma.define(evar.id, mkLambda(binderOf(id, relevant), type.type, abstractVar(id, body)));
  return sigma.value(evar) as LambdaTerm;
}

/** `?s := Type`, at a new level. */
export function defineAsSort(env: Env, sigma: EvarMap, evar: EvarTerm): Sort {
  const upper = sortOfUnknownType(env, sigma, sigma.info(evar.id));
  const sort = sigma.newSort('rigid');
  sigma.define(evar.id, mkSort(sort));
  sigma.constrainSorts(successorSort(sort), 'leq', upper);
  return sort;
}

/** Turns `?f[instance] args` into `?g[instance, args]`. */
export function absorbArguments(env: Env, sigma: EvarMap, evar: EvarTerm, args: readonly Term[]): EvarTerm {
  return args.reduce<EvarTerm>((current, arg) => {
    const { body } = defineAsLambda(env, sigma, current);
    return body.kind === 'Evar' ? mkEvar(body.id, [...current.args, arg]) : anomaly('a new body is not an evar');
  }, evar);
}
