/** `ltac:(tactic)` as a term. */
import { CoqError } from '../../base/errors';
import { namedView } from '../../elaborate/fresh';
import { GOAL_SOURCE } from '../../elaborate/evar-map';
import { defineGlobExtension } from '../../elaborate/pretype/context';
import { expandEvars } from '../../elaborate/terms';
import { mkEvar } from '../../kernel/term';
import { defineExtensionPrinter } from '../../print/glob';
import { unsolvedGoals, withShelf } from '../../proof/goal-list';
import { inlineSideEffects, sideEffectsOf } from '../../proof/side-effects';
import { ProofState, run } from '../../proof/tactic';
import type { Expr } from '../../syntax/expr';
import { rule } from '../../syntax/grammar/parser';
import { term } from '../../syntax/grammar/terms';
import { defineTermExtension } from '../../syntax/intern/context';
import type { Code } from './code';
import { placeWithin, tacticOfCode } from './interpreter';
import { showCode } from './print';
import { tacticEntry } from './registry';
import { resolve } from './resolve';
import { Scope } from './scope';
import { termValue, Frame } from './values';
import { COMPLETE, elaborateGlob } from './terms';

term.addAt(
  { level: 0, plugin: 'ltac' },
  rule(['ltac', ':', '(', tacticEntry, ')'], (data, loc): Expr => ({ kind: 'Extension', tag: 'ltac', data, loc })),
);

defineTermExtension<Code>('ltac', (code, { env, bound, notationVars, options }) => {
  const outer = options.extensionState instanceof Scope ? options.extensionState : new Scope(env, false);
  const rels = env.relContext().map(({ binder }) => binder.name);
  return resolve(code, outer.with([...rels, ...bound, ...notationVars]));
});

defineGlobExtension('ltac', (scope, { data, bindings, loc }, expected) => {
  const { env, sigma, variables } = scope;
  const type = expected ?? scope.newTypeEvar({ source: { origin: { kind: 'internal' }, loc } });
  const named = namedView(env, sigma);
  const global = env.withNamed(named.original);
  const outer = variables.interpreter instanceof Frame ? variables.interpreter : Frame.top;
  const goalEnv = env.withNamed(named.context);
  // The arguments of a notation are complete terms, as if bound by `let`.
  const frame = bindings.reduce(
    (inner, { id, value }) =>
      inner.with(id, termValue(elaborateGlob(value, { env: goalEnv, sigma, frame: outer, goal: null }, COMPLETE))),
    outer,
  );
  const goal = sigma.declare(named.context, named.convert(type), {
    source: { ...GOAL_SOURCE, loc },
    resolvable: false,
    futureGoal: false,
  });
  const earlierEffects = sigma.sideEffects;
  const known = sideEffectsOf(sigma).length;
  const result = run(withShelf(tacticOfCode(data as Code, frame)), new ProofState(global, sigma.fork(), [goal]));
  if (result instanceof CoqError) throw placeWithin(result, loc);
  sigma.restore(result.state.sigma.snapshot());
  // What the tactic leaves open becomes holes of the term.
  for (const left of unsolvedGoals(sigma, [...result.state.goals, ...result.value.shelved])) sigma.addFutureGoal(left);
  const effects = sideEffectsOf(sigma).slice(known);
  sigma.sideEffects = earlierEffects;
  return { term: inlineSideEffects(effects, expandEvars(sigma, mkEvar(goal, named.instance))), type };
});

defineExtensionPrinter('ltac', (env, { data }) => ['ltac:(', showCode(env, data as Code), ')']);
