/** Moves terms and hypotheses into the conclusion: `generalize` and `revert`. */
import { ANONYMOUS, type Ident, type Name } from '../base/names';
import { initialOfType } from '../elaborate/naming';
import { abstractOccurrences } from '../elaborate/reduce/find-subterm';
import { ALL_OCCURRENCES, selectsAll, type Occurrences } from '../elaborate/reduce/occurrences';
import { isRelevantType } from '../elaborate/retyping';
import { expandEvars, occursTerm, replaceTerm } from '../elaborate/terms';
import { inferSort } from '../elaborate/typing';
import { normalBetaIota } from '../elaborate/whnf';
import {
  composeNamedProd,
  composeProd,
  decomposeProd,
  decomposeProdLets,
  mkProdOrLet,
  type NamedDecl,
} from '../kernel/context';
import { binderOf, mkApp, mkProp, mkRel, mkVar, type Term } from '../kernel/term';
import { occursRel } from '../kernel/traversal';
import type { Goal } from '../proof/goal';
import { clear } from './clear';
import { alreadyUsed, declDependsOn } from './hypotheses';

export const assumptionsOf = (decls: readonly NamedDecl[]): Term[] =>
  decls.filter((decl) => !decl.value).map((decl) => mkVar(decl.id));

/** Replaces the conclusion by a product of which it is the instance at `args`. The product is put in beta-iota normal form. */
export function generalizeTo(goal: Goal, product: Term, args: readonly Term[]): Goal {
  return goal.become(normalBetaIota(goal.env, goal.sigma, product), goal.context, (proof) => mkApp(proof, args));
}

/** Quantifies over the hypotheses, oldest first, and keeps them in the context. */
export function quantifyOver(goal: Goal, decls: readonly NamedDecl[]): Goal {
  if (decls.length === 0) return goal;
  return goal.become(composeNamedProd(decls, goal.conclusion), goal.context, (proof) =>
    mkApp(proof, assumptionsOf(decls)),
  );
}

export const revert = (goal: Goal, ids: readonly Ident[]): Goal =>
  clear(
    quantifyOver(
      goal,
      ids.map((id) => goal.hypothesis(id)),
    ),
    ids,
  );

/** `term at occurrences as name`. */
export interface Generalization {
  readonly term: Term;
  readonly occurrences?: Occurrences;
  readonly name?: Name;
}

/** Binds the term around `type`, whose first `inner` products come from the terms that follow it in the same tactic. */
function abstractOne(goal: Goal, item: Generalization, value: Term | null, type: Term, inner: number): Term {
  const { env, sigma } = goal;
  const { occurrences = ALL_OCCURRENCES } = item;
  const term = expandEvars(sigma, item.term);
  const termType = goal.typeOf(term);
  let body: Term;
  if (selectsAll(occurrences) || inner === 0) body = abstractOccurrences(env, sigma, occurrences, term, type);
  else {
    // Positions count in the original conclusion; in the types of the later terms every occurrence goes.
    const split = decomposeProdLets(type, inner);
    const heading = decomposeProdLets(replaceTerm(sigma, term, mkRel(1), composeProd(split.context, mkProp)), inner);
    body = abstractOccurrences(env, sigma, occurrences, term, composeProd(heading.context, split.body));
  }
  let name = item.name ?? ANONYMOUS;
  if (name !== ANONYMOUS) {
    if (goal.context.has(name)) alreadyUsed(name);
  } else if (term.kind === 'Var') name = term.id;
  else if (occursRel(1, body)) name = initialOfType(env, sigma, termType);
  return mkProdOrLet({ binder: binderOf(name, isRelevantType(env, sigma, termType)), type: termType, value }, body);
}

export function generalize(goal: Goal, items: readonly Generalization[]): Goal {
  const product = items.reduceRight(
    (type, item, i) => abstractOne(goal, item, null, type, items.length - 1 - i),
    goal.conclusion,
  );
  if (
    decomposeProd(product, items.length).context.some((decl) => decl.type.loose > 0) ||
    needsCheck(product, items.length)
  )
    inferSort(goal.env, goal.sigma, product);
  return generalizeTo(
    goal,
    product,
    items.map((item) => item.term),
  );
}

/** Only an abstraction that replaced something can make the conclusion ill typed. */
const needsCheck = (product: Term, count: number): boolean => decomposeProd(product, count).body.loose > 0;

export const generalizeTerms = (goal: Goal, terms: readonly Term[]): Goal =>
  generalize(
    goal,
    terms.map((term) => ({ term })),
  );

/** `generalize dependent`. With `keepBody`, a local definition becomes a `let`. */
export function generalizeDependent(goal: Goal, subject: Term, keepBody = false): Goal {
  const { env, sigma } = goal;
  const term = expandEvars(sigma, subject);
  const dependents: NamedDecl[] = [];
  const ids = new Set<Ident>();
  const mentionsTerm = (part: Term | null) => part !== null && occursTerm(sigma, term, part);
  for (const decl of goal.hypotheses) {
    if (
      !mentionsTerm(decl.type) &&
      !mentionsTerm(decl.value) &&
      !(ids.size > 0 && declDependsOn(goal, decl, (id) => ids.has(id)))
    )
      continue;
    dependents.push(decl);
    ids.add(decl.id);
  }
  const value = keepBody && term.kind === 'Var' ? goal.hypothesis(term.id).value : null;
  const product = abstractOne(goal, { term }, value, composeNamedProd(dependents, goal.conclusion), 0);
  inferSort(env, sigma, product);
  if (term.kind === 'Var') ids.add(term.id);
  const generalized = generalizeTo(goal, product, [...(value ? [] : [term]), ...assumptionsOf(dependents)]);
  return clear(
    generalized,
    [...ids].filter((id) => !goal.isSectionVariable(id)),
  );
}
