/** Infers how a cumulative inductive type varies with each of its universe parameters. */
import type { Block } from '../base/names';
import type { Context } from './context';
import type { BlockBody } from './declarations';
import type { Env } from './env';
import { whnf } from './reduction';
import type { Level } from './sorts';
import { argsOf, headOf, type Term } from './term';
import { levelsOf } from './traversal';
import type { Variance } from './universes';

const ORDER: readonly Variance[] = ['irrelevant', 'covariant', 'invariant'];

export const varianceAtMost = (a: Variance, b: Variance): boolean => ORDER.indexOf(a) <= ORDER.indexOf(b);

/** Parameters and the conclusion's sort do not count: two instances are only compared at equal parameters. */
export function inferVariance(outer: Env, name: Block, block: BlockBody): Variance[] {
  const variance = (block.universes?.names ?? []).map((): Variance => 'irrelevant');
  const note = (level: Level, use: Variance): void => {
    if (level.origin === 'bound' && !varianceAtMost(use, variance[level.index])) variance[level.index] = use;
  };

  const visit = (env: Env, original: Term, position: Variance): void => {
    const term = whnf(env, original);
    const head = headOf(term);
    const args = argsOf(term);
    if (head.kind === 'Sort') for (const level of levelsOf(head)) note(level, position);
    else if (head.kind === 'Prod' || head.kind === 'Lambda') {
      visit(env, head.type, 'invariant');
      visit(env.pushAssumption(head.binder, head.type), head.body, head.kind === 'Prod' ? position : 'invariant');
    } else if (head.kind === 'Ind' || head.kind === 'Construct') {
      const inductive = head.kind === 'Ind' ? head.ref : head.ref.inductive;
      if (inductive.block !== name) {
        const { variance: known, paramCount, types } = env.block(inductive.block);
        const body = types[inductive.index];
        const saturated =
          args.length ===
          paramCount + (head.kind === 'Ind' ? body.indexCount : body.constructors[head.ref.index].argCount);
        head.instance.forEach((level, i) => {
          const use = !known || !saturated ? 'invariant' : head.kind === 'Ind' ? known[i] : 'irrelevant';
          note(level, use === 'covariant' ? position : use);
        });
      }
    } else if (head.kind === 'Proj') visit(env, head.record, 'invariant');
    else for (const level of levelsOf(head)) note(level, 'invariant');
    for (const arg of args) visit(env, arg, 'invariant');
  };

  const visitContext = (env: Env, context: Context): Env =>
    context.reduce((inner, decl) => {
      if (!decl.value) visit(inner, decl.type, 'covariant');
      return inner.push(decl);
    }, env);

  const env = outer.pushContext(block.params);
  for (const { indices, constructors } of block.types) {
    visitContext(env, indices);
    for (const constructor of constructors) {
      const inner = visitContext(env, constructor.args);
      for (const index of constructor.indices) visit(inner, index, 'invariant');
    }
  }
  return variance;
}
