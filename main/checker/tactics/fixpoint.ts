/** `fix` and `cofix`. The guard condition is left to the kernel. */
import { userError } from '../base/errors';
import type { Block, Ident } from '../base/names';
import { isRelevantType } from '../elaborate/retyping';
import { viewUncast } from '../elaborate/terms';
import { whnf, whnfProds } from '../elaborate/whnf';
import { namedDecl } from '../kernel/context';
import { abstractVars } from '../kernel/substitution';
import { binderOf, headOf, mkCoFix, mkFix, type RecursiveBlock, type Term } from '../kernel/term';
import type { Goal } from '../proof/goal';

export interface RecursiveStatement {
  readonly id: Ident;
  readonly type: Term;
  /** Which product it recurses on, from 1. Cofixpoints ignore it. */
  readonly position: number;
}

/** The block of the type that a fixpoint recurses on. */
function decreasingBlock(goal: Goal, { type, position }: RecursiveStatement): Block {
  const { sigma } = goal;
  let [env, rest, left] = [goal.env, viewUncast(sigma, type), position];
  while (rest.kind === 'LetIn' || (rest.kind === 'Prod' && --left > 0)) {
    env = env.push({ binder: rest.binder, type: rest.type, value: rest.kind === 'LetIn' ? rest.value : null });
    rest = viewUncast(sigma, rest.body);
  }
  if (rest.kind !== 'Prod' || position < 1) return userError('Not enough products.');
  const head = headOf(whnf(env, sigma, rest.type));
  if (head.kind === 'Ind' && env.block(head.ref.block).finiteness !== 'coinductive') return head.ref.block.canon;
  return userError('Cannot do a fixpoint on a non inductive type.');
}

/** One goal for each statement, with all of them as hypotheses. */
function proveRecursively(
  goal: Goal,
  statements: readonly RecursiveStatement[],
  build: (block: RecursiveBlock) => Term,
): Goal[] {
  const { env, sigma } = goal;
  const ids = statements.map(({ id }) => id);
  const binders = statements.map(({ id, type }) => binderOf(id, isRelevantType(env, sigma, type)));
  const context = statements.reduce((outer, { id, type }, i) => {
    if (outer.has(id)) userError(`${id} is already declared.`);
    return outer.push(namedDecl(id, type, null, binders[i].relevant));
  }, goal.context);
  const goals = statements.map(({ type }) => goal.subgoal(type, context));
  const bodies = goals.map(({ term }) => abstractVars(ids, term));
  goal.solve(build({ binders, types: statements.map(({ type }) => type), bodies, decreasing: [] }));
  return goals;
}

/** `fix id position with others`. */
export function fix(goal: Goal, id: Ident, position: number, others: readonly RecursiveStatement[] = []): Goal[] {
  const statements = [{ id, type: goal.conclusion, position }, ...others];
  const blocks = new Set(statements.map((statement) => decreasingBlock(goal, statement)));
  if (blocks.size > 1) userError('Fixpoints should be on the same mutual inductive declaration.');
  const decreasing = statements.map((statement) => statement.position - 1);
  return proveRecursively(goal, statements, (block) => mkFix(0, { ...block, decreasing }));
}

export function cofix(
  goal: Goal,
  id: Ident,
  others: readonly { readonly id: Ident; readonly type: Term }[] = [],
): Goal[] {
  const { env, sigma } = goal;
  const statements = [{ id, type: goal.conclusion }, ...others].map((statement) => ({ ...statement, position: 0 }));
  for (const { type } of statements) {
    const head = headOf(whnfProds(env, sigma, type).body);
    if (head.kind !== 'Ind' || env.block(head.ref.block).finiteness !== 'coinductive')
      userError('All methods must construct elements in coinductive types.');
  }
  return proveRecursively(goal, statements, (block) => mkCoFix(0, block));
}
