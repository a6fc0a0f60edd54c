/** SSReflect's tacticals: `by`, `do`, `=>`, `first`, `last` and `abstract:`. */
import { reversed, tabulate } from '../../base/arrays';
import { userError } from '../../base/errors';
import { Goal, goalList, type Goals } from '../../proof/goal';
import { changeGoals, unsolvedGoals } from '../../proof/goal-list';
import { ProofState, andThen, idtac, success, type Tactic } from '../../proof/tactic';
import { dispatch, first } from '../../proof/tacticals';
import { locatedIdent, natural } from '../../syntax/grammar/basic';
import type { TokenStream } from '../../syntax/grammar/stream';
import { tactic } from '../ltac/arguments/basic';
import type { NumberOrVariable } from '../ltac/code';
import { defineTactic, type Invocation } from '../ltac/define';
import { tacticOfCode } from '../ltac/interpreter';
import type { Frame } from '../ltac/values';
import { ssrAbstract } from './abstract';
import { SSR, ssrArgument, ssrStep } from './define';
import { inHypotheses } from './discharge';
import { byAlternatives } from './forward';
import { runIntros } from './intros';
import type { Reader } from './reader';
import { multiply } from './rewrite';
import type { Alternatives, SsrTactic } from './syntax';
import { discardingHoles, evaluateIndex } from './terms';
import { hov, join, space, type Doc } from '../../base/doc';
import { showCode } from '../ltac/print';
import { type Env } from '../../kernel/env';

const runAlternative = (tactic: SsrTactic | null, frame: Frame): Tactic<unknown> =>
  tactic ? tacticOfCode(tactic.code, frame) : idtac;

function showAlternatives(given: Alternatives, env: Env): Doc {
  const shown = given.map((choice) => (choice ? showCode(env, choice.code) : ''));
  if (given.length > 1) return hov(2, '[ ', join(shown, [space, '| ']), ' ]');
  return given[0] ? shown[0] : '[ ]';
}

const alternatives = ssrArgument('ssrhintarg', (reader) => reader.alternatives(5), showAlternatives);
defineTactic(['by', alternatives], (given, { env, frame }) => byAlternatives(env, frame, given), SSR);

/** Acts on all the goals that a tactic has left, together. */
function onAllGoals(step: (goals: Goal[]) => Goals): Tactic {
  return (state) => {
    const sigma = state.sigma.fork();
    const goals = unsolvedGoals(sigma, state.goals).map((id) => new Goal(state.env, sigma, id));
    const left = goals.length === 0 ? [] : goalList(step(goals));
    return success(
      undefined,
      new ProofState(
        state.env,
        sigma,
        unsolvedGoals(
          sigma,
          left.map(({ id }) => id),
        ),
      ),
    );
  };
}

const intros = ssrArgument('ssripats', (reader) => reader.intros());
defineTactic(
  [tactic, '=>', intros],
  (before, items, { frame }) =>
    andThen(
      before,
      onAllGoals((goals) => discardingHoles(goals, () => runIntros(goals, frame, items, true))),
    ),
  { ...SSR, level: 1 },
);

const iteration = ssrArgument('ssrdoarg', (reader) => {
  const variable =
    reader.input.isIdent() && (reader.input.is('!', 1) || reader.input.peek(1).text === '?')
      ? reader.maybe(locatedIdent)
      : null;
  const written = reader.multiplier();
  if (!written && (!reader.sees('[') || reader.sees('[>'))) return null;
  const multiplier = written && variable ? { ...written, count: variable } : written;
  return { multiplier, tactics: reader.alternatives(3), clause: reader.inClause() };
});

defineTactic(
  ['do', iteration],
  ({ multiplier, tactics, clause }, call) => {
    const { frame } = call;
    const choices = tactics.map((choice) => runAlternative(choice, frame));
    const count = multiplier?.count == null ? null : evaluateIndex(call.goal, frame, multiplier.count);
    const repeated = multiply(multiplier, count, choices.length === 1 ? choices[0] : first(choices));
    return clause ? ssrStep((goal) => inHypotheses(goal, frame, clause, (inner) => inner.run(repeated))) : repeated;
  },
  { ...SSR, level: 3 },
);

defineTactic(
  ['abstract', ssrArgument('ssrdgens', (reader) => (reader.eatColon() ? reader.discharge() : null))],
  (given, { frame }) => ssrStep((goal) => ssrAbstract(goal, frame, given)),
  { ...SSR, level: 3 },
);

/** What follows `; first` or `; last`. With null `tactics` it rotates the goals, or for no `index` reverses them. */
interface Selector {
  readonly fromEnd: boolean;
  readonly index: NumberOrVariable | null;
  readonly tactics: Alternatives | null;
  readonly others: SsrTactic | null;
}

function readSelector(reader: Reader): Selector | null {
  const { input } = reader;
  const isEnd = (ahead = 0) => input.is('first', ahead) || input.is('last', ahead);
  if (!isEnd() || (input.is('first') && input.peek(1).text.startsWith('['))) return null;
  const fromEnd = input.next().text === 'last';
  const namesIndex =
    input.isIdent() &&
    !['do', 'first', 'last', 'solve'].includes(input.peek().text) &&
    (isEnd(1) || (input.is('[', 1) && !isTacticWord(input)));
  const index = reader.maybe(natural) ?? (namesIndex ? reader.maybe(locatedIdent) : null);
  if (isEnd() && !input.is('[', 1)) {
    if ((input.next().text === 'last') === fromEnd) input.error(`expected "${fromEnd ? 'first' : 'last'}"`);
    return { fromEnd, index, tactics: null, others: null };
  }
  if (index === null) return { fromEnd, index, tactics: [reader.tactic(3)], others: null };
  return { fromEnd, index, tactics: reader.alternatives(3), others: reader.eat('||') ? reader.tactic(2) : null };
}

/** The tactics whose first argument may start with a bracket. */
const isTacticWord = (input: TokenStream): boolean =>
  ['rewrite', 'have', 'suff', 'suffices', 'wlog', 'under', 'exists', 'apply', 'exact'].includes(input.peek().text);

function selectGoals({ fromEnd, index, tactics, others }: Selector, call: Invocation): Tactic<unknown> {
  const position = index === null ? 0 : evaluateIndex(call.goal, call.frame, index);
  if (!tactics)
    return changeGoals((goals) => {
      if (position > goals.length) userError('Not enough subgoals');
      const cut = fromEnd ? goals.length - position : position;
      return position === 0 ? reversed(goals) : [...goals.slice(cut), ...goals.slice(0, cut)];
    });
  const repeated = runAlternative(others, call.frame);
  const padding = tabulate(Math.max(0, position - 1), () => repeated);
  const chosen = tactics.map((choice) => runAlternative(choice, call.frame));
  return dispatch(
    fromEnd ? { first: [], repeated, last: [...chosen, ...padding] } : { first: [...padding, ...chosen], repeated },
  );
}

defineTactic(
  [tactic, ';', ssrArgument('ssrseqarg', readSelector)],
  (before, selector, call) => andThen(before, selectGoals(selector, call)),
  { ...SSR, level: 4 },
);
