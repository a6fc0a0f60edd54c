/** Proves a goal with a clause, whose remaining holes become the new goals. */
import { CoqError, userError } from '../../base/errors';
import { anyEvar, resolveClasses } from '../../elaborate/pretype/options';
import { typeOf } from '../../elaborate/retyping';
import { whnf, normalBetaIota } from '../../elaborate/whnf';
import { subst1 } from '../../kernel/substitution';
import { argsOf, headOf, type Term } from '../../kernel/term';
import type { Goal } from '../../proof/goal';
import { tryPoseDependentHoles, tryUnifyClause, type Clause } from './clause';
import type { UnifyFlags } from './flags';
import { someHole, assignHole, EXACT, fillHoles, hasHoles, holeInfo, releaseHoles, replaceHoles } from './holes';
import { nonLinearProof } from './errors';

export interface ResolveOptions {
  /** Whether the arguments that stay undetermined become existential variables, and not an error. */
  readonly withEvars?: boolean;
  /** Whether class search runs on the existential variables. */
  readonly withClasses?: boolean;
  readonly flags?: UnifyFlags;
}

/** Statements that take the place of the types of some holes. */
type Premises = ReadonlyMap<number, Term>;

/** The premises of `(lemma : T) ?a ?b` are those of the lemma's own type and not of `T`, as std++'s `f_equiv` expects. */
function premisesUnderCast({ env, sigma, template }: Clause): Premises | undefined {
  const head = headOf(template);
  if (head.kind !== 'Cast' || hasHoles(head)) return undefined;
  const premises = new Map<number, Term>();
  let type = typeOf(env, sigma, head.body);
  for (const arg of argsOf(template)) {
    const product = whnf(env, sigma, type);
    if (product.kind !== 'Prod') break;
    if (arg.kind === 'Meta') premises.set(arg.id, product.type);
    type = subst1(arg, product.body);
  }
  return premises;
}

/** Makes a goal of each unsolved hole of the term, from left to right, and forgets all holes. */
export function holesToGoals(
  goal: Goal,
  term: Term,
  premises?: Premises,
): { readonly term: Term; readonly goals: Goal[] } {
  const { env, sigma } = goal;
  const goals: Goal[] = [];
  const prove = (id: number): Term => {
    const { type, value } = holeInfo(sigma, id);
    if (value) return replaceHoles(value, prove);
    const statement = normalBetaIota(env, sigma, fillHoles(sigma, premises?.get(id) ?? type));
    if (hasHoles(statement)) userError('Cannot refine with a term whose goals depend on one another.');
    const subgoal = goal.subgoal(statement);
    goals.push(subgoal);
    assignHole(sigma, id, subgoal.term, EXACT);
    return subgoal.term;
  };
  const filled = replaceHoles(term, prove);
  releaseHoles(sigma);
  return { term: filled, goals };
}

/** Solves the goal with the term, which is not checked. */
export function refineWithHoles(goal: Goal, proof: Term, premises?: Premises): Goal[] {
  const { term, goals } = holesToGoals(goal, proof, premises);
  goal.solve(term, goals.length === 1 && term === goals[0].term ? goals[0] : undefined);
  return goals;
}

function finish(goal: Goal, clause: Clause, withEvars: boolean, withClasses: boolean): Goal[] | CoqError {
  const { env, sigma } = clause;
  const failure = tryPoseDependentHoles(clause, withEvars);
  if (failure) return failure;
  if (withClasses) {
    resolveClasses(env, sigma, { filter: anyEvar, fail: !withEvars });
    // What is left is now in the user's hands.
    if (sigma.resolvableEvars().length > 0) sigma.setResolvableEvars([]);
  }
  const { value } = clause;
  return repeatsHole(value)
    ? nonLinearProof(env, sigma, value)
    : refineWithHoles(goal, value, premisesUnderCast(clause));
}

/** Such a hole is an argument that no occurrence has fixed. `repeat case lemma` ends by this. */
function repeatsHole(term: Term): boolean {
  const seen = new Set<number>();
  return someHole(term, (id) => seen.has(id) || !seen.add(id));
}

function orThrow(result: Goal[] | CoqError): Goal[] {
  if (result instanceof CoqError) throw result;
  return result;
}

/** Returns the usual failures instead of throwing them. After one, `sigma` is for the caller to restore. */
export function tryResolveClause(goal: Goal, clause: Clause, options: ResolveOptions = {}): Goal[] | CoqError {
  return (
    tryUnifyClause(clause, goal.conclusion, options.flags) ??
    finish(goal, clause, options.withEvars ?? false, options.withClasses ?? true)
  );
}

export const resolveClause = (goal: Goal, clause: Clause, options?: ResolveOptions): Goal[] =>
  orThrow(tryResolveClause(goal, clause, options));
