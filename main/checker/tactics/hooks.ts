/** What the basic tactics need from tactics that are themselves built on them. */
import { userError } from '../base/errors';
import { Hook } from '../base/hook';
import type { Ident } from '../base/names';
import { showTerm } from '../elaborate/show';
import { argsOf, headOf, mkApp, type Term } from '../kernel/term';
import type { Goal, Goals } from '../proof/goal';
import { TacticFailure } from '../proof/tacticals';

export const equalityHooks = {
  /** `rewrite H` in the conclusion, or with `everywhere` as `rewrite H in *`. The main goal comes first. */
  rewrite: new Hook<
    (goal: Goal, equation: Ident, options: { leftToRight: boolean; withEvars: boolean; everywhere: boolean }) => Goals
  >('Rewriting'),
  /** Eliminates `variable` by `equation : variable = value` (or the reverse), and clears both. */
  substitute: new Hook<(goal: Goal, variable: Ident, equation: Ident, value: Term, leftToRight: boolean) => Goals>(
    'Substitution',
  ),
  /**
   * For `[= ...]`: discriminates the equation and gives null, or puts the `count` equations that injection finds in front
   * of the conclusion. It does not clear the hypothesis.
   */
  decompose: new Hook<(goal: Goal, equation: Ident) => { readonly goal: Goal; readonly count: number } | null>(
    'Injection',
  ),
};

function undeclaredRelation(goal: Goal, statement: Term, property: string): never {
  const args = argsOf(statement);
  if (args.length < 2) return userError('Cannot find a relation to rewrite.');
  const relation = mkApp(headOf(statement), args.slice(0, -2));
  const { env } = goal;
  const sigma = goal.sigma.fork();
  throw new TacticFailure(0, () => [
    ' The relation ',
    showTerm(env, sigma, relation),
    ` is not a declared ${property} relation. Maybe you need to require the Coq.Classes.RelationClasses library`,
  ]);
}

/** For relations other than equalities. When one fails, its caller still tries to unfold the relation to an equality. */
export const setoidHooks = {
  reflexivity: new Hook<(goal: Goal) => Goals>('Setoids', (goal) =>
    undeclaredRelation(goal, goal.conclusion, 'reflexive'),
  ),
  symmetry: new Hook<(goal: Goal) => Goals>('Setoids', (goal) =>
    undeclaredRelation(goal, goal.conclusion, 'symmetric'),
  ),
  /** `middle` is null for `etransitivity`. */
  transitivity: new Hook<(goal: Goal, middle: Term | null) => Goals>('Setoids', (goal) =>
    undeclaredRelation(goal, goal.conclusion, 'transitive'),
  ),
};
