/** `firstorder` and `gintuition`. */
import { CoqError } from '../../base/errors';
import type { GlobalRef } from '../../base/names';
import { coercionGraph } from '../../elaborate/coercion/graph';
import { freshGlobal } from '../../elaborate/fresh';
import { ALL_REDUCTIONS } from '../../kernel/machine';
import { Transparency } from '../../kernel/transparency';
import type { Goal } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import { defineNumberOption } from '../../state/options';
import { definePlugin } from '../../state/plugins';
import { auto } from '../../tactics/auto/auto';
import { databaseNamed } from '../../tactics/auto/database';
import { nameOfHint } from '../../tactics/auto/hints';
import { list1, optional, optionalAfter, when, group } from '../ltac/argument';
import { databaseName, reference, tactic } from '../ltac/arguments/basic';
import { defineGoalTactic } from '../ltac/define';
import { FormulaReader } from './formula';
import { Search, withFormula, type Sequent } from './search';
import { defaultSolver } from './solver';

const DEFAULT_DEPTH = 3;
const depthOption = defineNumberOption('Firstorder Depth', DEFAULT_DEPTH);

function search(
  goal: Goal,
  solver: Tactic<unknown>,
  quantifiers: boolean,
  lemmas: readonly GlobalRef[],
  databases: readonly string[],
): Goal[] {
  const { env, sigma } = goal;
  // Coercions stay folded, so that the user still recognises the atoms.
  const delta = coercionGraph
    .get(env)
    .coercions.reduce((all, { ref }) => (ref.kind === 'Constant' ? all.with(ref, false) : all), Transparency.full);
  const reader = new FormulaReader(sigma, { ...ALL_REDUCTIONS, delta });
  const formulaOf = (ref: GlobalRef, hint: boolean) =>
    reader.formula(env, ref, goal.typeOf(freshGlobal(env, sigma, ref)), hint);
  const given = lemmas.flatMap((ref): GlobalRef[] =>
    ref.kind === 'Inductive' ? env.inductive(ref).constructors.map((_, i) => ref.construct(i)) : [ref],
  );
  const formulas = [
    ...given.reverse().map((ref) => formulaOf(ref, false)),
    ...databases.flatMap((name) => hintLemmas(goal, name)).map((ref) => formulaOf(ref, true)),
  ];
  const empty: Sequent = {
    pending: null,
    hypotheses: [],
    conclusion: null,
    history: null,
    depth: depthOption.get(env) ?? DEFAULT_DEPTH,
  };
  const prover = new Search(reader, solver, quantifiers);
  const left = prover.resume(goal, formulas.reduce(withFormula, empty), goal.hypotheses.length, true);
  if (!left) throw prover.failure ?? new CoqError('No applicable tactic.');
  return left;
}

function hintLemmas({ env }: Goal, name: string): GlobalRef[] {
  const database = databaseNamed(env, name);
  const hints = [null, ...database.heads].flatMap((head) => database.filedUnder(head));
  return [...new Set(hints.flatMap((hint) => (hint.action.kind === 'unfold' ? [] : (nameOfHint(hint) ?? []))))];
}

const givenSolver = optional(group([when((input) => !input.is('using')), tactic], (_, solver) => solver));
const plugin = 'firstorder';

definePlugin({ name: plugin });
defineGoalTactic(
  [
    'firstorder',
    givenSolver,
    optionalAfter('using', list1(reference, ',')),
    optionalAfter('with', list1(databaseName)),
  ],
  (goal, solver, lemmas, databases) =>
    search(goal, solver ?? defaultSolver(goal.env), true, lemmas ?? [], databases ?? []),
  { plugin },
);
defineGoalTactic(
  ['gintuition', optional(tactic)],
  (goal, solver) => search(goal, solver ?? auto({ databases: null }), false, [], []),
  { plugin },
);
