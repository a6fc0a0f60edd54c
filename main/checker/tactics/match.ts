/** Case analysis on a variable, by building the `match` at once: the common case, which needs no unification. */
import { CoqError } from '../base/errors';
import { ANONYMOUS, type Ident, type Inductive } from '../base/names';
import { lowercaseInitial, nameContext } from '../elaborate/naming';
import { sortFamilyOf } from '../elaborate/retyping';
import { equalTerms, expandEvars, someVariable } from '../elaborate/terms';
import { inferType } from '../elaborate/typing';
import { normalBetaIota } from '../elaborate/whnf';
import { composeLambda, composeProd, contextArgs, decomposeProdLets, renameDecl } from '../kernel/context';
import {
  asInductiveType,
  branchConclusion,
  caseInfo,
  constructorSignature,
  motiveContext,
  type InductiveFamily,
} from '../kernel/inductive';
import { abstractVars, instantiateWithVars } from '../kernel/substitution';
import { headOf, mkApp, mkCase, mkVar, type Term } from '../kernel/term';
import { familyAtMost } from '../kernel/universes';
import type { Goal } from '../proof/goal';
import { declDependsOn } from './hypotheses';

/** Whether abstracting the variables surely leaves the conclusion well typed. */
function isSafeToAbstract(goal: Goal, ids: readonly Ident[]): boolean {
  const { context } = goal;
  if (ids.some((id) => context.get(id)?.value || goal.isSectionVariable(id))) return false;
  const first = Math.min(...ids.map((id) => context.position(id)));
  const isAbstracted = (id: Ident) => ids.includes(id);
  const dependents = new Set<Ident>();
  for (let i = first + 1; i < context.length; i++) {
    const decl = context.decls[i];
    if (!isAbstracted(decl.id) && declDependsOn(goal, decl, (id) => isAbstracted(id) || dependents.has(id)))
      dependents.add(decl.id);
  }
  return dependents.size === 0 || !someVariable(goal.env, goal.sigma, goal.conclusion, (id) => dependents.has(id));
}

/** The names of the indices, if they are distinct variables that have nothing to do with the parameters. */
function indexVariables(
  goal: Goal,
  { params, indices }: InductiveFamily & { readonly indices: readonly Term[] },
): Ident[] | null {
  const ids = indices.flatMap((index) => (index.kind === 'Var' ? [index.id] : []));
  if (new Set(ids).size < indices.length) return null;
  return ids.length > 0 && params.some((param) => someVariable(goal.env, goal.sigma, param, (id) => ids.includes(id)))
    ? null
    : ids;
}

/**
 * One goal for each constructor, or null when the general method is needed. `type` is the variable's type, reduced.
 * In a `dependent` analysis, anonymous arguments are named after their types: `n`, `l`.
 */
export function matchOnVariable(goal: Goal, id: Ident, type: Term, dependent: boolean): Goal[] | null {
  const { env, sigma, conclusion } = goal;
  const family = asInductiveType(env, expandEvars(sigma, type));
  // After `pattern`, the conclusion itself says what the motive is.
  if (!family || headOf(conclusion).kind === 'Lambda' || sigma.resolvableEvars().length > 0) return null;
  const body = env.inductive(family.inductive);
  const indices = indexVariables(goal, family);
  if (!indices || body.projections || body.indices.length > indices.length) return null;
  const sort = sortFamilyOf(env, sigma, conclusion);
  if (!familyAtMost(sort, body.eliminatesTo) || env.block(family.inductive.block).isPrivate) return null;

  const abstracted = dependent ? [...indices, id] : indices;
  // As in the case scheme, the binders are named after their types before the parameters are known.
  const declared = nameContext(env.pushContext(env.block(family.inductive.block).params), sigma, body.indices);
  const names = [...declared.map(({ binder }) => binder.name), dependent ? lowercaseInitial(body.name) : ANONYMOUS];
  const binders = motiveContext(env, family).map((decl, i) => renameDecl(decl, names[i]));
  const motive = composeLambda(binders, abstractVars(abstracted, conclusion, dependent ? 0 : 1));
  const mentioned =
    abstracted.length > 0 && someVariable(env, sigma, conclusion, (other) => abstracted.includes(other));
  const typesAgree = indices.every((index, i) =>
    equalTerms(sigma, goal.hypothesis(index).type, instantiateWithVars(binders[i].type, indices.slice(0, i))),
  );
  if (
    mentioned &&
    !(typesAgree && isSafeToAbstract(goal, abstracted)) &&
    goal.attempt(() => inferType(env, sigma, motive)) instanceof CoqError
  )
    return null;

  const goals: Goal[] = [];
  const branches = body.constructors.map((_, index) => {
    const signature = constructorSignature(env, family, index);
    const args = dependent ? nameContext(env, sigma, signature.args) : signature.args;
    const branch = goal.subgoal(normalBetaIota(env, sigma, composeProd(args, branchConclusion(signature, motive))));
    goals.push(branch);
    return composeLambda(args, mkApp(branch.term, contextArgs(args)));
  });
  goal.solve(mkCase(caseInfo(env, family.inductive, 'regular', sort !== 'SProp'), motive, mkVar(id), branches));
  return goals;
}

/** Gives the cases that a dependent scheme left, which come first, the names that `matchOnVariable` would. */
export function nameCaseArguments(goals: readonly Goal[], inductive: Inductive): Goal[] {
  return goals.map((goal, index) => {
    const { env, sigma, id } = goal;
    const declared = env.inductive(inductive).constructors[index]?.args;
    if (!declared || !sigma.isUndefined(id)) return goal;
    const { context, body } = decomposeProdLets(goal.conclusion, declared.length);
    const args = nameContext(
      env,
      sigma,
      context.map((decl, i) => renameDecl(decl, declared[i].binder.name)),
    );
    sigma.update(id, { type: composeProd(args, body) });
    return goal.other(id);
  });
}
