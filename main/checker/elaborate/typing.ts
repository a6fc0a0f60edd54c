/** Type checking of terms with existential variables, which it may solve. It adds the universe constraints it needs. */
import type { Loc } from '../base/loc';
import type { Inductive } from '../base/names';
import type { Env } from '../kernel/env';
import {
  branchType,
  caseType,
  isTemplate,
  motiveContext,
  typeOfProjection,
  type InductiveFamily,
} from '../kernel/inductive';
import { successorSort, type Sort } from '../kernel/sorts';
import { instantiateRange, lift, subst1 } from '../kernel/substitution';
import { isGlobalTerm, mkApp, mkProd, mkSort, type CaseTerm, type Term } from '../kernel/term';
import { familyAtMost, productSort } from '../kernel/universes';
import { illTyped, wrongType } from './errors';
import type { EvarMap } from './evar-map';
import { freshInstance, freshSortIn } from './fresh';
import { findInductive } from './inductive-types';
import { checkGuard } from './pretype/guard';
import { typeOf, typeOfTemplateApplication } from './retyping';
import { view, type Judgment } from './terms';
import { defineAsProduct, defineAsSort } from './unify/define';
import { refreshUniverses } from './unify/refresh';
import { tryUnify } from './unify/unify';
import { whnf, whnfBeta, whnfProds } from './whnf';

function requireType(env: Env, sigma: EvarMap, judgment: Judgment, expected: Term): void {
  const failure = tryUnify(env, sigma, judgment.type, expected, 'leq');
  if (failure) throw wrongType(env, failure.sigma, judgment, expected, failure);
}

function applyJudgments(env: Env, sigma: EvarMap, fn: Judgment, args: readonly Judgment[]): Term {
  const terms = args.map(({ term }) => term);
  let { type } = fn;
  let start = 0;
  args.forEach((arg, position) => {
    if (type.kind !== 'Prod') {
      type = whnf(env, sigma, instantiateRange(type, terms, start, position));
      start = position;
      if (type.kind === 'Evar') type = defineAsProduct(env, sigma, type);
      if (type.kind !== 'Prod') illTyped(env, sigma, { kind: 'not-a-function', fn, args });
    }
    const expected = instantiateRange(type.type, terms, start, position);
    if (tryUnify(env, sigma, arg.type, expected, 'leq'))
      illTyped(env, sigma, { kind: 'bad-argument', fn, args, position, expected });
    type = type.body;
  });
  const head = view(sigma, fn.term);
  if (head.kind === 'Ind' && isTemplate(env, head.ref)) return typeOfTemplateApplication(env, sigma, head, terms);
  return instantiateRange(type, terms, start, terms.length);
}

/** Checks only the application itself, trusting the function and the arguments. */
export function checkApplication(env: Env, sigma: EvarMap, fn: Term, args: readonly Term[]): Judgment {
  const judge = (term: Term): Judgment => ({ term, type: typeOf(env, sigma, term) });
  return { term: mkApp(fn, args), type: applyJudgments(env, sigma, judge(fn), args.map(judge)) };
}

/** Throws unless a match on this type may have this motive, whose type is given. Gives the sort of the result. */
export function checkElimination(
  env: Env,
  sigma: EvarMap,
  inductive: Inductive,
  scrutinee: Term,
  motive: Judgment,
  loc?: Loc,
): Sort {
  const { eliminatesTo, sort: source } = env.inductive(inductive);
  const { context, body } = whnfProds(env, sigma, motive.type);
  if (body.kind === 'Evar') {
    const sort = freshSortIn(sigma, eliminatesTo);
    if (!tryUnify(env.pushContext(context), sigma, body, mkSort(sort))) return sort;
  }
  const sort = body.kind === 'Sort' ? sigma.universes.normalizeSort(body.sort) : null;
  if (sort && familyAtMost(sort.kind, eliminatesTo)) return sort;
  const sorts = sort && { allowed: eliminatesTo, target: sort.kind, source: source.kind };
  return illTyped(env, sigma, { kind: 'bad-elimination', inductive, scrutinee, motive, sorts }, loc);
}

function hasMotiveArity(env: Env, sigma: EvarMap, family: InductiveFamily, motiveType: Term): boolean {
  let [local, type] = [env, motiveType];
  for (const decl of motiveContext(env, family)) {
    const product = decl.value ? null : whnf(local, sigma, type);
    if (product && (product.kind !== 'Prod' || tryUnify(local, sigma, decl.type, product.type, 'leq'))) return false;
    [local, type] = [local.push(decl), product ? product.body : lift(1, type)];
  }
  return true;
}

function inferCase(env: Env, sigma: EvarMap, term: CaseTerm): Term {
  const { scrutinee, branches } = term;
  const judgment = judge(env, sigma, scrutinee);
  const family =
    findInductive(env, sigma, judgment.type) ?? illTyped(env, sigma, { kind: 'case-not-inductive', judgment });
  const { inductive } = family;
  if (inductive.canon !== term.info.inductive.canon)
    illTyped(env, sigma, { kind: 'wrong-case-info', inductive, claimed: term.info.inductive });
  const motive = judge(env, sigma, term.motive);
  if (!hasMotiveArity(env, sigma, family, motive.type))
    illTyped(env, sigma, { kind: 'bad-elimination', inductive, scrutinee, motive, sorts: null });
  checkElimination(env, sigma, inductive, scrutinee, motive);
  const count = env.inductive(inductive).constructors.length;
  if (branches.length !== count) illTyped(env, sigma, { kind: 'branch-count', judgment, expected: count });
  branches.forEach((branch, i) => {
    const [actual, expected] = [infer(env, sigma, branch), branchType(env, family, i, term.motive)];
    if (tryUnify(env, sigma, actual, expected, 'leq'))
      illTyped(env, sigma, {
        kind: 'ill-formed-branch',
        scrutinee,
        construct: inductive.construct(i),
        actual,
        expected,
      });
  });
  return whnfBeta(env, sigma, caseType(term.motive, family.indices, scrutinee));
}

const judge = (env: Env, sigma: EvarMap, term: Term): Judgment => ({ term, type: infer(env, sigma, term) });

function infer(env: Env, sigma: EvarMap, subject: Term): Term {
  const term = view(sigma, subject);
  switch (term.kind) {
    case 'App':
      return applyJudgments(
        env,
        sigma,
        judge(env, sigma, term.head),
        term.args.map((arg) => judge(env, sigma, arg)),
      );
    case 'Var':
      return env.named.get(term.id)?.type ?? illTyped(env, sigma, { kind: 'unbound-variable', id: term.id });
    case 'Sort':
      if (term.sort.kind === 'SProp' && !env.flags.allowSProp) illTyped(env, sigma, { kind: 'disallowed-sprop' });
      return mkSort(successorSort(sigma.universes.normalizeSort(term.sort)));
    case 'Prod': {
      const domain = inferSort(env, sigma, term.type);
      const codomain = inferSort(env.pushAssumption(term.binder, term.type), sigma, term.body);
      return mkSort(productSort(domain, codomain, env.flags.impredicativeSet));
    }
    case 'Lambda':
      inferSort(env, sigma, term.type);
      return mkProd(term.binder, term.type, infer(env.pushAssumption(term.binder, term.type), sigma, term.body));
    case 'LetIn':
      inferSort(env, sigma, term.type);
      checkType(env, sigma, term.value, term.type);
      return subst1(term.value, infer(env.pushDefinition(term.binder, term.value, term.type), sigma, term.body));
    case 'Cast':
      inferSort(env, sigma, term.type);
      checkType(env, sigma, term.body, term.type);
      return term.type;
    case 'Case':
      return inferCase(env, sigma, term);
    case 'Fix':
    case 'CoFix': {
      const { block } = term;
      for (const type of block.types) inferSort(env, sigma, type);
      const inner = env.pushRecursive(block);
      block.bodies.forEach((body, index) => {
        const actual = infer(inner, sigma, body);
        if (tryUnify(inner, sigma, actual, lift(block.types.length, block.types[index]), 'leq'))
          illTyped(env, sigma, { kind: 'ill-typed-recursive-body', block, index, actual });
      });
      checkGuard(env, sigma, block);
      return block.types[term.index];
    }
    case 'Proj': {
      const { projection, record } = term;
      const judgment = judge(env, sigma, record);
      const family = findInductive(env, sigma, judgment.type);
      if (family?.inductive.canon !== projection.inductive.canon)
        return illTyped(env, sigma, { kind: 'bad-projection', projection, judgment });
      return typeOfProjection(env, projection, family, record);
    }
    case 'Array':
      inferSort(env, sigma, term.elementType);
      for (const element of [...term.elements, term.fallback]) checkType(env, sigma, element, term.elementType);
      return typeOf(env, sigma, term);
    default:
      if (isGlobalTerm(term) && term.instance.length > 0)
        freshInstance(env, sigma, term.ref, { instance: term.instance });
      return typeOf(env, sigma, term);
  }
}

/** Throws a type error. With `refresh`, the type has no algebraic universe, so that it can go into a term. */
export function inferType(env: Env, sigma: EvarMap, term: Term, refresh = false): Term {
  const type = infer(env, sigma, term);
  return refresh ? refreshUniverses(env, sigma, type, 'leq', { onlyAlgebraic: true }) : type;
}

export function inferSort(env: Env, sigma: EvarMap, type: Term): Sort {
  const judgment = judge(env, sigma, type);
  const sort = whnf(env, sigma, judgment.type);
  if (sort.kind === 'Evar') return defineAsSort(env, sigma, sort);
  return sort.kind === 'Sort'
    ? sigma.universes.normalizeSort(sort.sort)
    : illTyped(env, sigma, { kind: 'not-a-type', judgment });
}

export function checkType(env: Env, sigma: EvarMap, term: Term, type: Term): void {
  requireType(env, sigma, judge(env, sigma, term), type);
}
