/** Tactics on the list of goals itself: selection, order, the shelf and giving up. */
import { reversed } from '../base/arrays';
import { plural } from '../base/doc';
import { CoqError } from '../base/errors';
import { ANONYMOUS, type Ident } from '../base/names';
import type { EvarMap } from '../elaborate/evar-map';
import { undefinedEvarsOf } from '../elaborate/terms';
import type { NamedContext } from '../kernel/context';
import { ProofState, bindResult, success, type Tactic } from './tactic';

/** The goals that are still open, each once, under the numbers that restrictions have given them. */
export function unsolvedGoals(sigma: EvarMap, goals: readonly number[]): readonly number[] {
  if (goals.length === 1 && sigma.isUndefined(goals[0])) return goals;
  const open = new Set<number>();
  for (const goal of goals) {
    const current = sigma.advance(goal);
    if (current !== null) open.add(current);
  }
  return [...open];
}

/** Class search leaves goals to the user. */
export function markAsGoals(sigma: EvarMap, goals: readonly number[]): void {
  for (const goal of goals) {
    if (!sigma.isUndefined(goal)) continue;
    sigma.setResolvable(goal, false);
    const { source } = sigma.info(goal);
    const { origin, loc } = source;
    if (origin.kind === 'goal' || origin.kind === 'variable-instance') continue;
    // One that stands for an argument keeps that argument's name for printing.
    const name = origin.kind === 'implicit' || origin.kind === 'placeholder' ? origin.name : null;
    sigma.update(goal, {
      source: { origin: name && name !== ANONYMOUS ? { kind: 'variable-instance', name } : { kind: 'goal' }, loc },
    });
  }
}

/** Gives `change` the open goals and a private `sigma`; it returns the new goals. */
export function changeGoals(change: (goals: readonly number[], sigma: EvarMap) => readonly number[]): Tactic {
  return (state) => {
    const sigma = state.sigma.fork();
    return success(undefined, new ProofState(state.env, sigma, change(unsolvedGoals(sigma, state.goals), sigma)));
  };
}

/** Puts more goals after the focused ones. */
export const addGoals = (added: readonly number[]): Tactic =>
  changeGoals((goals, sigma) => {
    markAsGoals(sigma, added);
    return unsolvedGoals(sigma, [...goals, ...added]);
  });

export class NoSuchGoal extends CoqError {
  constructor(
    readonly count = 1,
    suggestion = '',
  ) {
    super(`No such ${plural(count, 'goal')}.${suggestion && ' '}${suggestion}`);
  }
}

/** Positions count from 1, and ranges include both ends. */
export type GoalSelector =
  | { readonly kind: 'all' }
  /** `!`: the only focused goal. */
  | { readonly kind: 'single' }
  | { readonly kind: 'nth'; readonly index: number }
  | { readonly kind: 'ranges'; readonly ranges: readonly (readonly [number, number])[] }
  | { readonly kind: 'named'; readonly name: Ident };

function focusBetween<A>(
  state: ProofState,
  before: readonly number[],
  focused: readonly number[],
  after: readonly number[],
  tactic: Tactic<A>,
) {
  return bindResult(tactic(state.withGoals(focused)), (value, next) =>
    success(value, next.withGoals(unsolvedGoals(next.sigma, [...before, ...next.goals, ...after]))),
  );
}

/** Runs the tactic on the goals `from` to `to`, counting from 1. */
export function focusRange<A>(from: number, to: number, tactic: Tactic<A>): Tactic<A> {
  return (state) => {
    const { goals } = state;
    if (from < 1 || to > goals.length || to < from - 1) return new NoSuchGoal(to + 1 - from);
    return focusBetween(state, goals.slice(0, from - 1), goals.slice(from - 1, to), goals.slice(to), tactic);
  };
}

function focusRanges<A>(ranges: readonly (readonly [number, number])[], tactic: Tactic<A>): Tactic<A> {
  return (state) => {
    const { goals } = state;
    const selected = (index: number) => ranges.some(([from, to]) => from <= index + 1 && index + 1 <= to);
    const valid = ranges.every(([from, to]) => from > to || (from >= 1 && to <= goals.length));
    const start = goals.findIndex((_, index) => selected(index));
    if (!valid || start < 0) return new NoSuchGoal();
    const focused = goals.filter((_, index) => selected(index));
    const after = goals.filter((_, index) => index > start && !selected(index));
    return focusBetween(state, goals.slice(0, start), focused, after, tactic);
  };
}

/** A named goal may be on the shelf; what the tactic leaves of it is then not focused afterwards. */
function focusNamed<A>(name: Ident, tactic: Tactic<A>): Tactic<A> {
  return (state) => {
    const goal = state.sigma.byName(name);
    if (goal === undefined) return new NoSuchGoal();
    const position = state.goals.findIndex((other) => state.sigma.advance(other) === goal) + 1;
    if (position > 0) return focusRange(position, position, tactic)(state);
    return bindResult(tactic(state.withGoals([goal])), (value, next) => {
      const sigma = next.sigma.fork();
      sigma.shelve(unsolvedGoals(sigma, next.goals).filter((left) => left !== goal));
      return success(value, new ProofState(next.env, sigma, unsolvedGoals(sigma, state.goals)));
    });
  };
}

export function select<A>(selector: GoalSelector, tactic: Tactic<A>): Tactic<A> {
  switch (selector.kind) {
    case 'all':
      return tactic;
    case 'nth':
      return focusRange(selector.index, selector.index, tactic);
    case 'ranges':
      return focusRanges(selector.ranges, tactic);
    case 'named':
      return focusNamed(selector.name, tactic);
    case 'single':
      return (state) => {
        const count = unsolvedGoals(state.sigma, state.goals).length;
        if (count === 1) return tactic(state);
        return new CoqError(`Expected a single focused goal but ${count} goals are focused.`);
      };
  }
}

const modulo = (n: number, length: number): number => ((n % length) + length) % length;

export const cycleGoals = (count: number): Tactic =>
  changeGoals((goals) => goals.map((_, i) => goals[modulo(i + count, goals.length)]));

/** Positions count from 1, or from the end when negative. */
export const swapGoals = (a: number, b: number): Tactic =>
  changeGoals((goals) => {
    const [i, j] = [a, b].map((position) => modulo(position > 0 ? position - 1 : position, goals.length));
    return goals.map((goal, k) => (k === i ? goals[j] : k === j ? goals[i] : goal));
  });

export const reverseGoals: Tactic = changeGoals(reversed);

export const shelve: Tactic = changeGoals((goals, sigma) => {
  sigma.shelve(goals);
  return [];
});

/** The goals that another of them mentions, so that unification will solve them. */
export function unifiableGoals(sigma: EvarMap, goals: readonly number[]): number[] {
  if (goals.length < 2) return [];
  const mentioned = new Set<number>();
  const seen = new Set<NamedContext>();
  for (const goal of goals) {
    const { context, type } = sigma.info(goal);
    undefinedEvarsOf(sigma, type, mentioned);
    if (seen.has(context)) continue;
    seen.add(context);
    for (const decl of context.decls) {
      undefinedEvarsOf(sigma, decl.type, mentioned);
      if (decl.value) undefinedEvarsOf(sigma, decl.value, mentioned);
    }
  }
  return goals.filter((goal) => mentioned.has(goal));
}

export const shelveUnifiable: Tactic = changeGoals((goals, sigma) => {
  const unifiable = unifiableGoals(sigma, goals);
  sigma.shelve(unifiable);
  return goals.filter((goal) => !unifiable.includes(goal));
});

/** Also gives the goals that the tactic shelved or left as existential variables, which are then off the shelf. */
export function withShelf<A>(tactic: Tactic<A>): Tactic<{ readonly shelved: readonly number[]; readonly value: A }> {
  return (state) => {
    const start = state.sigma.fork();
    start.pushShelf();
    start.pushFutureGoals();
    return bindResult(tactic(state.withSigma(start)), (value, next) => {
      const sigma = next.sigma.fork();
      const put = sigma.popShelf();
      const taken = new Set([...unsolvedGoals(sigma, next.goals), ...unsolvedGoals(sigma, put), ...sigma.givenUp]);
      const created = unsolvedGoals(sigma, sigma.popFutureGoals().goals).filter((goal) => !taken.has(goal));
      const shelved = unsolvedGoals(sigma, [...created, ...put]);
      for (const goal of shelved) sigma.setResolvable(goal, false);
      return success({ shelved, value }, next.withSigma(sigma));
    });
  };
}

/** `unshelve tactic`. */
export function unshelving(tactic: Tactic<unknown>): Tactic {
  return (state) =>
    bindResult(withShelf(tactic)(state), ({ shelved }, next) =>
      changeGoals((goals, sigma) => {
        markAsGoals(sigma, shelved);
        return [...shelved, ...goals];
      })(next),
    );
}

export const giveUp: Tactic = changeGoals((goals, sigma) => {
  for (const goal of goals) sigma.giveUp(goal);
  return [];
});
