/**
 * What `dependent induction` and `dependent destruction` are made of: `generalize_eqs` trades the indices of a hypothesis
 * for variables and equations.
 */
import { reversed } from '../base/arrays';
import { CoqError, anomaly, userError } from '../base/errors';
import { ANONYMOUS, type Ident } from '../base/names';
import { isConvertible } from '../elaborate/conversion';
import { libTerm } from '../elaborate/fresh';
import { freshIdent, freshIdentInGoal } from '../elaborate/naming';
import { typeOf } from '../elaborate/retyping';
import { equateUpToUniverses, mentionsVar, type Judgment } from '../elaborate/terms';
import { checkType } from '../elaborate/typing';
import { refreshUniverses } from '../elaborate/unify/refresh';
import { whnf } from '../elaborate/whnf';
import { composeNamedProd, mkArrow, mkProdOrLet, namedDecl, type NamedDecl } from '../kernel/context';
import type { BlockBody } from '../kernel/declarations';
import type { Env } from '../kernel/env';
import { abstractVar, subst1 } from '../kernel/substitution';
import {
  argsOf,
  binderOf,
  headOf,
  mkApp,
  mkVar,
  type ConstructTerm,
  type IndTerm,
  type Term,
  type VarTerm,
} from '../kernel/term';
import { freeVars, iterTerm } from '../kernel/traversal';
import type { Goal } from '../proof/goal';
import { findLibRef } from '../state/registered';
import { clear } from './clear';
import { generalizeDependent, revert } from './generalize';
import { declDependsOn, rename } from './hypotheses';
import { AUTO_NAMING, introduceAll } from './intro';
import { equationOf, reflexivityOf } from './shapes';

/** The variables of a term. Without `inParameters`, it skips the parameters of inductive types and constructors. */
function variablesOf(env: Env, term: Term, inParameters: boolean, into = new Set<Ident>()): Set<Ident> {
  const head = headOf(term);
  const visit = (child: Term) => void variablesOf(env, child, inParameters, into);
  if (term.kind === 'Var') into.add(term.id);
  else if (inParameters || (head.kind !== 'Ind' && head.kind !== 'Construct')) iterTerm(term, visit);
  else argsOf(term).slice(blockOf(env, head).paramCount).forEach(visit);
  return into;
}

const blockOf = (env: Env, { ref }: IndTerm | ConstructTerm): BlockBody =>
  env.block(ref.kind === 'Inductive' ? ref.block : ref.inductive.block);

const isAssumption = (goal: Goal, term: Term): term is VarTerm =>
  term.kind === 'Var' && !goal.hypothesis(term.id).value;

/** How many leading arguments may stay as they are; null when the indices are distinct variables already. */
function settledArguments(goal: Goal, application: Term): number | null {
  const { env } = goal;
  const [head, args] = [headOf(application), argsOf(application)];
  const paramCount = head.kind === 'Ind' || head.kind === 'Construct' ? blockOf(env, head).uniformParamCount : 0;
  const seen = variablesOf(env, mkApp(head, args.slice(0, paramCount)), true);
  for (const index of args.slice(paramCount))
    for (const id of variablesOf(env, index, true)) {
      if (seen.has(id)) return 0;
      seen.add(id);
    }
  const first = args.findIndex((arg, i) => i >= paramCount && !isAssumption(goal, arg));
  return first < 0 ? null : first;
}

/** `variable = term`, heterogeneous unless their types agree, and its proof once the variable is the term. */
function equate(goal: Goal, variable: NamedDecl, term: Term, homogeneous: boolean): Judgment {
  const { env, sigma } = goal;
  const type = goal.typeOf(term);
  if (homogeneous) {
    // A type may stand where a larger sort is expected, and the equation is then stated in that sort.
    const isKnown = [...freeVars(variable.type)].every((id) => goal.context.has(id));
    const domain = isKnown ? variable.type : type;
    return { type: equationOf(goal, domain, mkVar(variable.id), term), term: reflexivityOf(goal, domain, term) };
  }

  return {
    type: libTerm(env, sigma, 'core.JMeq.type', variable.type, mkVar(variable.id), type, term),
    term: libTerm(env, sigma, 'core.JMeq.refl', type, term),
  };
}

/** The hypotheses to quantify over so that the induction hypothesis is general in `variables`, oldest first. */
function hypothesesToRevert(goal: Goal, variables: ReadonlySet<Ident>, fixed: ReadonlySet<Ident>): Ident[] {
  if (variables.size === 0) return [];
  const chosen = new Set(variables);
  return reversed(goal.hypotheses)
    .filter((decl) => {
      if (fixed.has(decl.id)) return false;
      if (declDependsOn(goal, decl, (id) => !chosen.has(id))) chosen.add(decl.id);
      return chosen.has(decl.id);
    })
    .map(({ id }) => id)
    .reverse();
}

interface Abstracted {
  /** The new variables, with the arguments that they replace. */
  readonly variables: readonly { readonly decl: NamedDecl; readonly value: Term }[];
  readonly equations: readonly Judgment[];
  readonly application: Term;
  /** The variables that stay as arguments, and those inside the replaced ones. */
  readonly kept: Set<Ident>;
  readonly inner: Set<Ident>;
}

function abstractArguments(goal: Goal, original: Term, settled: number): Abstracted {
  const { sigma } = goal;
  let { env } = goal;
  let application = mkApp(headOf(original), argsOf(original).slice(0, settled));
  let arity = goal.typeOf(application);
  const variables: { decl: NamedDecl; value: Term }[] = [];
  const equations: Judgment[] = [];
  const [kept, inner] = [new Set<Ident>(), new Set<Ident>()];
  for (const value of argsOf(original).slice(settled)) {
    const product = whnf(env, sigma, arity);
    if (product.kind !== 'Prod') return anomaly('an application has more arguments than its type has products');
    const type = refreshUniverses(env, sigma, product.type, 'geq');
    const homogeneous = equateUpToUniverses(env, sigma, goal.typeOf(value), type, 'leq');
    let arg: Term = value;
    if (homogeneous && isAssumption(goal, value) && !kept.has(value.id)) {
      kept.add(value.id);
      inner.delete(value.id);
    } else {
      const { name, relevant } = product.binder;
      const decl = namedDecl(
        freshIdentInGoal(env, name === ANONYMOUS ? 'gen_x' : name, env.named),
        type,
        null,
        relevant,
      );
      env = env.pushNamed(decl);
      variables.push({ decl, value });
      equations.push(equate(goal, decl, value, homogeneous));
      variablesOf(env, value, false, inner);
      arg = mkVar(decl.id);
    }
    [application, arity] = [mkApp(application, [arg]), subst1(arg, product.body)];
  }
  return { variables, equations, application, kept, inner };
}

export interface GeneralizeEqsOptions {
  /** `generalize_eqs_vars`: also quantifies over the variables of the indices. */
  readonly vars?: boolean;
  /** `dependent generalize_eqs`: relates the hypothesis to its new copy even if the conclusion ignores it. */
  readonly dependent?: boolean;
}

export function generalizeEqs(goal: Goal, id: Ident, options: GeneralizeEqsOptions = {}): Goal {
  const { sigma, conclusion } = goal;
  if (!findLibRef(goal.env, 'core.JMeq.type')) userError('Library Coq.Logic.JMeq has to be required first.');
  const hypothesis = goal.hypothesis(id);
  const original = hypothesis.value ?? hypothesis.type;
  const settled = original.kind === 'App' ? settledArguments(goal, original) : null;
  if (settled === null) return goal;
  const { variables, equations, application, kept, inner } = abstractArguments(goal, original, settled);
  const decls = variables.map(({ decl }) => decl);
  const env = decls.reduce((outer, decl) => outer.pushNamed(decl), goal.env);
  const spare = freshIdent(id, env.named);
  const copy = hypothesis.value
    ? namedDecl(spare, typeOf(env, sigma, application), application, hypothesis.relevant)
    : namedDecl(spare, application, null, hypothesis.relevant);
  const dependent = options.dependent || mentionsVar(sigma, id, conclusion);
  const premises = dependent
    ? [...equations, equate(goal, copy, mkVar(id), isConvertible(env, sigma, copy.type, hypothesis.type))]
    : equations;

  const body = premises.reduceRight((rest, { type }) => mkArrow(type, rest), conclusion);
  const overCopy = mkProdOrLet(
    { binder: binderOf(id, copy.relevant), type: copy.type, value: copy.value },
    abstractVar(spare, body),
  );
  const args = [
    ...variables.map(({ value }) => value),
    ...(copy.value ? [] : [mkVar(id)]),
    ...premises.map(({ term }) => term),
  ];
  let next = goal.become(composeNamedProd(decls, overCopy), goal.context, (proof) => mkApp(proof, args));
  checkType(goal.env, sigma, mkApp(next.term, args), conclusion);

  next = dependent ? rename(next, [[id, spare]]) : clear(next, [id]);
  next = introduceAll(
    next,
    [copy, ...decls].map(() => AUTO_NAMING),
  ).goal;
  if (dependent) next = generalizeDependent(next, mkVar(spare), true);
  const reverted = options.vars ? hypothesesToRevert(goal, inner, kept.add(id)) : [];
  const together = next.attempt(() => revert(next, reverted));
  if (!(together instanceof CoqError)) return together;
  return reverted.reduce(
    (current, other) => current.orUnchanged(() => generalizeDependent(current, mkVar(other), true)),
    next,
  );
}

/**
 * Coq 8.16 refuses every use of `specialize_eqs`, even on `n = n -> A`. Scripts depend on that: after `dependent induction`
 * they pass `eq_refl` for the equations that stay in the induction hypotheses.
 */
export function specializeEqs(goal: Goal, id: Ident): never {
  goal.hypothesis(id);
  return userError('Specialization not allowed on dependent hypotheses');
}
