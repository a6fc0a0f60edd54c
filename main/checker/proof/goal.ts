/**
 * The direct style for tactics that act on one goal and have one success: a plain function from a `Goal` to the goals
 * that it leaves, which changes `goal.sigma` and throws its failure. `onGoal` makes a `Tactic` of it.
 */
import { mapShared } from '../base/arrays';
import { brk, hov, space } from '../base/doc';
import { CoqError, attempt, userError } from '../base/errors';
import { checkInterrupt } from '../base/interrupt';
import type { Ident } from '../base/names';
import { GOAL_SOURCE, type EvarInfo, type EvarMap } from '../elaborate/evar-map';
import { isSectionVariable } from '../elaborate/naming';
import { typeOf } from '../elaborate/retyping';
import { quoteTerm, showEvar } from '../elaborate/show';
import { expandEvars, occursEvar } from '../elaborate/terms';
import { unify } from '../elaborate/unify/unify';
import { mapDecl, type NamedContext, type NamedDecl } from '../kernel/context';
import type { Env } from '../kernel/env';
import { HAS_EVAR, mkEvar, type EvarTerm, type Term } from '../kernel/term';
import { markAsGoals, unsolvedGoals } from './goal-list';
import { withSideEffects } from './side-effects';
import { ProofState, run, success, type Tactic } from './tactic';
import { eachGoal, uncatchable } from './tacticals';

/** What a step leaves. Unification may already have solved some of them. */
export type Goals = Goal | readonly Goal[];
export type Step = (goal: Goal) => Goals;

export class Goal {
  private readonly info: EvarInfo;
  private cachedEnv: Env | null = null;
  private cachedFor: unknown = null;

  constructor(
    private readonly globalEnv: Env,
    /** Shared with the goals that come from this one. */
    readonly sigma: EvarMap,
    readonly id: number,
  ) {
    this.info = sigma.info(id);
  }

  get context(): NamedContext {
    return this.info.context;
  }

  get env(): Env {
    const effects = this.sigma.sideEffects;
    if (!this.cachedEnv || this.cachedFor !== effects) {
      this.cachedEnv = withSideEffects(this.globalEnv, this.sigma).withNamed(this.info.context);
      this.cachedFor = effects;
    }
    return this.cachedEnv;
  }

  /** With solved existential variables replaced, as are `hypotheses` and `hypothesis`. */
  get conclusion(): Term {
    return expandEvars(this.sigma, this.info.type);
  }

  /** Oldest first. */
  get hypotheses(): readonly NamedDecl[] {
    return mapShared(this.context.decls, (decl) => this.normalized(decl));
  }

  hypothesis(id: Ident): NamedDecl {
    return this.normalized(this.context.get(id) ?? noSuchHypothesis(id));
  }

  private normalized(decl: NamedDecl): NamedDecl {
    const flags = decl.value ? decl.type.flags | decl.value.flags : decl.type.flags;
    return flags & HAS_EVAR ? mapDecl(decl, (term) => expandEvars(this.sigma, term)) : decl;
  }

  get lastHypothesis(): NamedDecl {
    return this.normalized(this.context.decls.at(-1) ?? userError('No such assumption.'));
  }

  get sectionContext(): NamedContext {
    return this.globalEnv.named;
  }

  /** Whether the name stands for a variable of an open section, and not for a hypothesis of this proof. */
  isSectionVariable(id: Ident): boolean {
    return isSectionVariable(this.globalEnv, id);
  }

  /** The goal as an existential variable, for use in the solution of another. */
  get term(): EvarTerm {
    return mkEvar(this.id, this.context.identity);
  }

  typeOf(term: Term): Term {
    return expandEvars(this.sigma, typeOf(this.env, this.sigma, term));
  }

  /** Another existential variable of the same `sigma`, as a goal. */
  other(id: number): Goal {
    return new Goal(this.globalEnv, this.sigma, id);
  }

  /** This goal as it is now, or null if it has been solved. */
  get current(): Goal | null {
    const id = this.sigma.advance(this.id);
    return id === null ? null : id === this.id && this.sigma.info(id) === this.info ? this : this.other(id);
  }

  subgoal(type: Term, context = this.context): Goal {
    return this.other(this.sigma.add({ context, unfiltered: null, type, source: GOAL_SOURCE, candidates: null }));
  }

  /** Checks nothing. `heir` inherits the goal's name. */
  solve(proof: Term, heir?: Goal): void {
    const { sigma, id } = this;
    if (!sigma.isUndefined(id)) return this.solveAgain(proof);
    const name = heir && sigma.nameOf(id);
    sigma.define(id, proof);
    if (name && sigma.isUndefined(heir.id)) sigma.rename(heir.id, name);
  }

  /** Building the proof has restricted or solved the goal itself, which happens when a hypothesis mentions it. */
  private solveAgain(proof: Term): void {
    unify(this.env, this.sigma, this.term, proof);
  }

  /** Replaces the goal by one that implies it: `justify` makes a proof of this goal from a proof of the new one. */
  become(type: Term, context = this.context, justify?: (proof: EvarTerm) => Term): Goal {
    const next = this.subgoal(type, context);
    this.solve(justify ? justify(next.term) : next.term, next);
    return next;
  }

  /** Solves the goal with the term, which is not checked. The existential variables made meanwhile become goals. */
  refine(build: () => Term): Goal[] {
    const { sigma } = this;
    sigma.pushFutureGoals();
    const proof = build();
    const { goals, principal } = sigma.popFutureGoals();
    if (occursEvar(sigma, this.id, proof)) occursInOwnProof(this, proof);
    const heir = principal === null ? null : sigma.advance(principal);
    this.solve(proof, heir === null ? undefined : this.other(heir));
    const shelved = goals.length > 0 ? unsolvedGoals(sigma, sigma.shelf) : [];
    const open = unsolvedGoals(sigma, goals).filter((id) => !shelved.includes(id));
    markAsGoals(sigma, open);
    return open.map((id) => this.other(id));
  }

  /** The first success of a tactic on this goal. */
  run(tactic: Tactic<unknown>): Goal[] {
    const result = this.tryRun(tactic);
    if (result instanceof CoqError) throw result;
    return result;
  }

  /** The same, but a failure is returned, and changes nothing. */
  tryRun(tactic: Tactic<unknown>): Goal[] | CoqError {
    const result = run(tactic, new ProofState(this.globalEnv, this.sigma.fork(), [this.id]));
    if (result instanceof CoqError) return result;
    this.sigma.restore(result.state.sigma.snapshot());
    return unsolvedGoals(this.sigma, result.state.goals).map((id) => this.other(id));
  }

  /** The action's result, or its failure, after which `sigma` is as it was. */
  attempt<T>(action: () => T): T | CoqError {
    const saved = this.sigma.snapshot();
    const result = attempt(action);
    if (result instanceof CoqError) this.sigma.restore(saved);
    return result;
  }

  /** `try`: the goal itself if the step fails. */
  orUnchanged<G extends Goals>(step: (goal: Goal) => G): G | Goal {
    const result = this.attempt(() => step(this));
    if (!(result instanceof CoqError)) return result;
    const escaping = uncatchable(result);
    if (escaping) throw escaping;
    return this;
  }
}

export const noSuchHypothesis = (id: Ident): never => userError(`No such hypothesis: ${id}`);

function occursInOwnProof({ env, sigma: live, id }: Goal, proof: Term): never {
  const sigma = live.fork();
  return userError(() =>
    hov(
      0,
      'Cannot define ',
      showEvar(env, sigma, id),
      ' with term',
      brk(1, 1),
      quoteTerm(env, sigma, proof),
      space,
      'that would depend on itself.',
    ),
  );
}

export const goalList = (goals: Goals): readonly Goal[] => (goals instanceof Goal ? [goals] : goals);

/** The step on each goal that is still open when its turn comes. */
export function forGoals(goals: Goals, step: (goal: Goal, index: number) => Goals): Goal[] {
  const left: Goal[] = [];
  goalList(goals).forEach((goal, index) => {
    const { current } = goal;
    if (current) left.push(...goalList(step(current, index)));
  });
  return left;
}

export const forFirstGoal = (goals: Goals, step: Step): Goal[] =>
  forGoals(goals, (goal, index) => (index === 0 ? step(goal) : goal));

export const forLastGoal = (goals: Goals, step: Step): Goal[] =>
  forGoals(goals, (goal, index) => (index === goalList(goals).length - 1 ? step(goal) : goal));

/** The goal of a state that has exactly one, with a private `sigma`. */
function focusedGoal(state: ProofState): Goal {
  checkInterrupt();
  return new Goal(state.env, state.sigma.fork(), state.goals[0]);
}

/** Runs the step on each focused goal. It may also return its failure, which is faster than throwing it. */
export function onGoal(step: (goal: Goal) => Goals | CoqError): Tactic {
  return eachGoal((state) => {
    const goal = focusedGoal(state);
    const left = step(goal);
    if (left instanceof CoqError) return left;
    const ids = left instanceof Goal ? [left.id] : left.map(({ id }) => id);
    return success(undefined, new ProofState(state.env, goal.sigma, unsolvedGoals(goal.sigma, ids)));
  });
}

/** For a single focused goal: runs the tactic that `choose` picks, after any changes that it made to `goal.sigma`. */
function enterOne<A>(choose: (goal: Goal) => Tactic<A>): Tactic<A> {
  return (state) => {
    const goal = focusedGoal(state);
    return choose(goal)(state.withSigma(goal.sigma));
  };
}

/** `enterOne` for each focused goal. */
export const enter = (choose: (goal: Goal) => Tactic<unknown>): Tactic => eachGoal(enterOne(choose));
