/** The grammar of `setoid_rewrite`, `rewrite_strat` and the other tactics on relations. */
import { userError } from '../../base/errors';
import type { Ident } from '../../base/names';
import { OPEN } from '../../elaborate/pretype/options';
import { reduce } from '../../elaborate/reduce/evaluate';
import { ALL_OCCURRENCES } from '../../elaborate/reduce/occurrences';
import { tryRed } from '../../elaborate/reduce/simpl';
import { expandEvars } from '../../elaborate/terms';
import type { Term } from '../../kernel/term';
import { forGoals, type Goal } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import { complete } from '../../proof/tacticals';
import { parser } from '../../syntax/grammar/parser';
import type { TokenStream } from '../../syntax/grammar/stream';
import { withoutBindings, type Delayed, type TermWithBindings } from '../../tactics/arguments';
import { rewriteRules } from '../../tactics/auto/autorewrite';
import { instanceOfLemma, runHintTactic } from '../../tactics/auto/hints';
import { setoidHooks } from '../../tactics/hooks';
import { symmetryInHypothesis } from '../../tactics/relations';
import { type UnifyFlags, ELIM_FLAGS } from '../../tactics/unify/flags';
import { tryTacticUnify } from '../../tactics/unify/unify';
import { anyOf, argument, delayed, form, group, list, list1, when, type Argument } from '../ltac/argument';
import { hypothesis, inHypothesis, orientation, word } from '../ltac/arguments/basic';
import { atOccurrences, occurrences, reduction } from '../ltac/arguments/places';
import { constr, termWithBindings, uconstr, type UntypedTerm } from '../ltac/arguments/terms';
import { defineGoalTactic } from '../ltac/define';
import { ruleStrategy, type Rule } from './lemma';
import {
  unfoldingFlags,
  freshRules,
  rewriteByStrategy,
  setoidRewriteAll,
  solveLemmaClasses,
  SYNTACTIC_FLAGS,
} from './rewrite';
import type { Strategy } from './rewriter';
import * as strategies from './strategies';

const lemmaArgument = delayed(termWithBindings);

defineGoalTactic(
  ['setoid_rewrite', orientation, lemmaArgument, atOccurrences, inHypothesis],
  (goal, leftToRight, lemma, at, id) => setoidRewriteAll(goal, lemma, leftToRight, at, id),
);
defineGoalTactic(
  ['setoid_rewrite', orientation, lemmaArgument, 'in', hypothesis, 'at', occurrences],
  (goal, leftToRight, lemma, id, at) => setoidRewriteAll(goal, lemma, leftToRight, at, id),
);

defineGoalTactic(['substitute', orientation, lemmaArgument], (start, leftToRight, lemma) => {
  const { term } = lemma(start.env, start.sigma.fork());
  const others = start.context.decls.filter(({ id }) => term.kind !== 'Var' || term.id !== id).reverse();
  return others.reduce<Goal[]>(
    (goals, { id }) =>
      forGoals(goals, (goal) =>
        goal.orUnchanged(() => setoidRewriteAll(goal, lemma, leftToRight, ALL_OCCURRENCES, id)),
      ),
    [start],
  );
});

defineGoalTactic(['setoid_reflexivity'], (goal) => setoidHooks.reflexivity.call(goal));
defineGoalTactic(['setoid_symmetry', inHypothesis], (goal, id) =>
  id === null ? setoidHooks.symmetry.call(goal) : symmetryInHypothesis(goal, id),
);
defineGoalTactic(['setoid_transitivity', constr], (goal, middle) => setoidHooks.transitivity.call(goal, middle));
defineGoalTactic(['setoid_etransitivity'], (goal) => setoidHooks.transitivity.call(goal, null));

/** A strategy may have to run tactics on side conditions, for which it needs the goal. */
type GoalStrategy = (goal: Goal) => Strategy;

function byLemma(
  goal: Goal,
  lemma: Delayed<TermWithBindings>,
  leftToRight: boolean,
  flags: UnifyFlags,
  by: Tactic<unknown> | null = null,
): Strategy {
  const { sigma } = goal;
  const rule = freshRules(sigma, lemma);
  const solveClasses = solveLemmaClasses(sigma);
  const prove = (env: Goal['env'], { premises }: Rule) => {
    solveClasses(env);
    for (const { id } of premises) if (by && sigma.isUndefined(id)) goal.other(id).run(complete(by));
  };
  return ruleStrategy({ rule, leftToRight, flags, complete: prove });
}

/** A lemma on its own is matched as by `setoid_rewrite`; those of `terms` and `hints` are matched as they stand. */
const byTerm =
  (term: UntypedTerm, leftToRight: boolean, flags?: UnifyFlags): GoalStrategy =>
  (goal) =>
    byLemma(
      goal,
      (env, sigma) => withoutBindings(term(env, sigma, OPEN)),
      leftToRight,
      flags ?? unfoldingFlags(goal.env),
    );

const firstOf = (options: readonly Strategy[]): Strategy => options.reduce(strategies.choice, strategies.fail);

const byHints =
  (database: string): GoalStrategy =>
  (goal) =>
    firstOf(
      rewriteRules(goal.env, database).map((rule) => {
        const lemma: Delayed<TermWithBindings> = (env, sigma) =>
          withoutBindings(instanceOfLemma(env, sigma, rule).term);
        return byLemma(
          goal,
          lemma,
          rule.leftToRight,
          SYNTACTIC_FLAGS,
          rule.body ? runHintTactic.call(rule.body, null) : null,
        );
      }),
    );

const byFolding =
  (folded: UntypedTerm): Strategy =>
  (rewriter, { env, term }) => {
    const { sigma } = rewriter;
    const before = sigma.snapshot();
    const to: Term = folded(env, sigma, OPEN);
    const unfolded = tryRed(env, sigma, to) ?? userError('fold: the term is not unfoldable!');
    if (!tryTacticUnify(env, sigma, 'eq', unfolded, term, ELIM_FLAGS))
      return { carrier: rewriter.typeOf(env, term), from: term, to: expandEvars(sigma, to), proof: null };
    sigma.restore(before);
    return 'failed';
  };

/** Stands for a kind that is defined further down, since the grammar of strategies is recursive. */
function forward(kind: () => Argument<GoalStrategy>): Argument<GoalStrategy> {
  return argument({
    parser: parser('strategy', (input) => kind().parser.parse(input)),
    resolve: (raw, scope) => kind().resolve(raw, scope),
    evaluate: (data, at) => kind().evaluate(data, at),
    show: (data, env) => kind().show(data, env),
  });
}

const COMBINATORS = {
  subterms: strategies.allSubterms,
  subterm: strategies.oneSubterm,
  innermost: strategies.innermost,
  outermost: strategies.outermost,
  bottomup: strategies.bottomUp,
  topdown: strategies.topDown,
  progress: strategies.progress,
  try: strategies.optional,
  any: strategies.any,
  repeat: strategies.repeat,
};
const CONSTANTS = { id: strategies.identity, fail: strategies.fail, refl: strategies.reflexivity };

const whole = forward(() => strategyArgument);
const operand = forward(() => simpleStrategy);

const simpleStrategy: Argument<GoalStrategy> = anyOf<GoalStrategy>(
  ...Object.entries(COMBINATORS).map(([name, combine]) =>
    form(
      [name, operand],
      (inner): GoalStrategy =>
        (goal) =>
          combine(inner(goal)),
    ),
  ),
  ...Object.entries(CONSTANTS).map(([name, strategy]) => form([name], (): GoalStrategy => () => strategy)),
  form(['choice', list1(operand)], (options) => (goal) => firstOf(options.map((option) => option(goal)))),
  ...['hints', 'old_hints'].map((name) => form([name, word], byHints)),
  form(
    ['terms', list(uconstr)],
    (terms) => (goal) => firstOf(terms.map((term) => byTerm(term, true, SYNTACTIC_FLAGS)(goal))),
  ),
  form(
    ['eval', delayed(reduction)],
    (expr) => () => strategies.byConversion((env, sigma, term) => reduce(env, sigma, expr(env, sigma), term)),
  ),
  form(['fold', uconstr], (term) => () => byFolding(term)),
  form(['<-', uconstr], (term) => byTerm(term, false)),
  form([when(startsGroup), '(', whole, ')'], (_, inner) => inner),
  form([uconstr], (term) => byTerm(term, true)),
);

/** A parenthesis opens a strategy rather than a term if a strategy's word or a `;` comes before it closes. */
function startsGroup(input: TokenStream): boolean {
  const words = [
    ...Object.keys(COMBINATORS),
    ...Object.keys(CONSTANTS),
    'choice',
    'hints',
    'old_hints',
    'terms',
    'eval',
    'fold',
    '<-',
  ];
  if (!input.is('(')) return false;
  let offset = 1;
  while (input.is('(', offset)) offset++;
  if (words.some((first) => input.is(first, offset))) return true;
  for (let depth = offset - 1; depth >= 0 && !input.is('.', offset) && input.peek(offset).text !== ''; offset++) {
    if (depth === 0 && input.is(';', offset)) return true;
    depth +=
      input.is('(', offset) || input.is('[', offset) ? 1 : input.is(')', offset) || input.is(']', offset) ? -1 : 0;
  }
  return false;
}

const strategyArgument: Argument<GoalStrategy> = group(
  [list1(operand, ';')],
  (steps) => (goal: Goal) =>
    steps.map((step) => step(goal)).reduceRight((rest, step) => strategies.sequence(step, rest)),
);

const rewriteWith = (goal: Goal, strategy: Strategy, id: Ident | null) =>
  rewriteByStrategy(goal, strategy, { hypothesis: id, mustProgress: false });

defineGoalTactic(['rewrite_strat', strategyArgument, inHypothesis], (goal, strategy, id) =>
  rewriteWith(goal, strategy(goal), id),
);
defineGoalTactic(['rewrite_db', word, inHypothesis], (goal, database, id) =>
  rewriteWith(goal, strategies.topDown(byHints(database)(goal)), id),
);
