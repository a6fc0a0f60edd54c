/** A proof in progress: its goals, and the stack of focuses that bullets, braces and `Focus` build. It is immutable. */
import { CoqError, userError } from '../base/errors';
import { cons, listToArray, type List } from '../base/list';
import type { Ident } from '../base/names';
import { GOAL_SOURCE, type EvarMap } from '../elaborate/evar-map';
import { solvePostponed } from '../elaborate/unify/heuristics';
import type { NamedContext } from '../kernel/context';
import type { Env } from '../kernel/env';
import type { Term } from '../kernel/term';
import { defineFlag, defineStringOption } from '../state/options';
import { NoSuchGoal, markAsGoals, select, unsolvedGoals, withShelf, type GoalSelector } from './goal-list';
import { withSideEffects } from './side-effects';
import { ProofState, andThen, idtac, run, withSigma, type Tactic } from './tactic';

const bulletBehavior = defineStringOption('Bullet Behavior', 'Strict Subproofs', {
  onSet(_, value) {
    if (value !== 'None' && value !== 'Strict Subproofs') userError(`Unknown bullet behavior: "${value}".`);
  },
});
const solveUnificationConstraints = defineFlag('Solve Unification Constraints', true);

const hasCandidates = (sigma: EvarMap) => sigma.undefinedEvars().some((id) => sigma.info(id).candidates);

/** Settles the postponed unification problems by heuristics, and chooses among the candidate solutions of a variable. */
export const solveConstraints: Tactic = (state) =>
  state.sigma.problems.length === 0 && !hasCandidates(state.sigma)
    ? idtac(state)
    : withSigma((env, sigma) => {
        solvePostponed(withSideEffects(env, sigma), sigma);
        return idtac;
      })(state);

export interface Focus {
  readonly kind: 'bullet' | 'brace' | 'command';
  /** As written: `-`, `++`. Empty for the other kinds. */
  readonly bullet: string;
  /** The goals put aside on either side. */
  readonly before: readonly number[];
  readonly after: readonly number[];
}

/** One of the statements that the proof set out to prove. `term` is an existential variable, to be normalised. */
export interface Statement {
  readonly context: NamedContext;
  readonly term: Term;
  readonly type: Term;
}

type Advice =
  | { readonly kind: 'finished' | 'none' | 'close-brace' }
  | { readonly kind: 'unfinished' | 'next'; readonly bullet: string };

const CANNOT_UNFOCUS = 'This proof is focused, but cannot be unfocused this way';

export class Proof {
  private constructor(
    readonly statements: readonly Statement[],
    /** Never change it: fork it first. */
    readonly sigma: EvarMap,
    /** The focused goals, all unsolved. */
    readonly goals: readonly number[],
    readonly focuses: List<Focus>,
  ) {}

  /** One goal for each statement. `sigma` is not changed. */
  static start(sigma: EvarMap, statements: readonly { readonly context: NamedContext; readonly type: Term }[]): Proof {
    const own = sigma.fork();
    const goals = statements.map(({ context, type }) =>
      own.declare(context, type, { source: GOAL_SOURCE, resolvable: false, futureGoal: false }),
    );
    const started = statements.map(({ context, type }, i) => ({ context, type, term: own.term(goals[i]) }));
    return new Proof(started, own, goals, null);
  }

  private with(goals: readonly number[], focuses = this.focuses, sigma = this.sigma): Proof {
    return new Proof(this.statements, sigma, unsolvedGoals(sigma, goals), focuses);
  }

  /** The same proof after a change to its existential variables or universes. */
  withSigma(sigma: EvarMap): Proof {
    return this.with(this.goals, this.focuses, sigma);
  }

  get shelved(): readonly number[] {
    return unsolvedGoals(this.sigma, this.sigma.shelf);
  }

  get givenUp(): readonly number[] {
    return unsolvedGoals(this.sigma, this.sigma.givenUp);
  }

  /** The goals out of focus, in order. */
  get unfocused(): readonly number[] {
    const all = listToArray(this.focuses).reduce<number[]>((inner, f) => [...f.before, ...inner, ...f.after], []);
    return unsolvedGoals(this.sigma, all);
  }

  /** Whether no goal remains but on the shelf or given up. */
  get isDone(): boolean {
    return this.goals.length === 0 && this.unfocused.length === 0;
  }

  /** Runs a tactic on all the focused goals, and shelves the existential variables that it leaves. */
  run<A>(env: Env, tactic: Tactic<A>): { readonly proof: Proof; readonly value: A } {
    const result = run(withShelf(tactic), new ProofState(env, this.sigma, this.goals));
    if (result instanceof CoqError) throw result;
    const sigma = result.state.sigma.fork();
    const goals = unsolvedGoals(sigma, result.state.goals);
    sigma.filterShelf((goal) => sigma.advance(goal) !== null);
    markAsGoals(sigma, result.value.shelved);
    sigma.shelve(result.value.shelved);
    return { proof: this.with(goals, this.focuses, sigma), value: result.value.value };
  }

  /** What a tactic sentence does. */
  solve(env: Env, selector: GoalSelector, tactic: Tactic<unknown>): Proof {
    const selected = select(selector, tactic);
    try {
      const whole = solveUnificationConstraints.get(env) ? andThen(selected, solveConstraints) : selected;
      let { proof } = this.run(env, whole);
      while (proof.focuses?.head.kind === 'command' && proof.goals.length === 0) proof = proof.pop();
      return proof;
    } catch (error) {
      if (!(error instanceof NoSuchGoal)) throw error;
      throw new NoSuchGoal(error.count, this.suggestion(env)).at(error.loc);
    }
  }

  /** `Unshelve`. */
  unshelve(): Proof {
    const sigma = this.sigma.fork();
    const { shelved } = this;
    sigma.filterShelf(() => false);
    markAsGoals(sigma, shelved);
    return this.with([...this.goals, ...shelved], this.focuses, sigma);
  }

  private push(kind: Focus['kind'], position: number, bullet = ''): Proof {
    if (position < 1 || position > this.goals.length) userError(`[Focus] No such goal (${position}).`);
    const focus = { kind, bullet, before: this.goals.slice(0, position - 1), after: this.goals.slice(position) };
    return this.with([this.goals[position - 1]], cons(focus, this.focuses));
  }

  private pop(): Proof {
    if (!this.focuses) return userError('The proof is not focused');
    const { head, tail } = this.focuses;
    return this.with([...head.before, ...this.goals, ...head.after], tail);
  }

  /** Leaves the innermost focus of this kind. Finished bullets inside it close by themselves. */
  private leave(kind: Focus['kind'] | 'all'): Proof {
    const top = this.focuses?.head;
    if (!top) return kind === 'all' ? this : this.pop();
    if (top.kind !== 'command' && this.goals.length > 0) userError(CANNOT_UNFOCUS);
    if (top.kind === kind) return this.pop();
    return top.kind === 'bullet' ? this.pop().leave(kind) : userError(CANNOT_UNFOCUS);
  }

  /** `{`, `2: {` or `[name]: {`. */
  openBrace(target: number | Ident = 1): Proof {
    if (typeof target === 'number') return this.push('brace', target);
    const goal = this.sigma.byName(target) ?? userError(`[Focus] No such goal: ${target}.`);
    if (this.goals.includes(goal)) return this.push('brace', this.goals.indexOf(goal) + 1);
    const sigma = this.sigma.fork();
    sigma.filterShelf((other) => sigma.advance(other) !== goal);
    return this.with([...this.goals, goal], this.focuses, sigma).push('brace', this.goals.length + 1);
  }

  closeBrace(): Proof {
    return this.leave('brace');
  }

  /** `Focus n`. */
  focus(position: number): Proof {
    return this.push('command', position);
  }

  /** `Unfocus`. */
  unfocus(): Proof {
    return this.leave('command');
  }

  /** For `Unfocused`. */
  get isFullyUnfocused(): boolean {
    return this.focuses === null;
  }

  bullet(env: Env, bullet: string): Proof {
    if (bulletBehavior.get(env) === 'None') return this;
    let inUse = false;
    for (let rest = this.focuses; rest?.head.kind === 'bullet'; rest = rest.tail) inUse ||= rest.head.bullet === bullet;
    if (!inUse && this.goals.length > 0) return this.push('bullet', 1, bullet);
    const advice = this.advice();
    if (advice.kind !== 'next' || advice.bullet !== bullet)
      userError(`[Focus] Wrong bullet ${bullet}: ${wrongBulletText(advice)}`);
    let proof = this.pop();
    while (proof.goals.length === 0) proof = proof.pop();
    return proof.push('bullet', 1, bullet);
  }

  private advice(): Advice {
    if (this.isDone) return { kind: 'finished' };
    const top = this.focuses?.head;
    if (this.goals.length > 0)
      return top?.kind === 'bullet' ? { kind: 'unfinished', bullet: top.bullet } : { kind: 'none' };
    if (top?.kind !== 'bullet') return { kind: 'close-brace' };
    const outer = this.pop();
    return outer.goals.length > 0 ? { kind: 'next', bullet: top.bullet } : outer.advice();
  }

  /** What to do next about bullets and braces, or the empty string. */
  suggestion(env: Env): string {
    if (bulletBehavior.get(env) === 'None') return '';
    const advice = this.advice();
    if (advice.kind === 'next') return `Focus next goal with bullet ${advice.bullet}.`;
    if (advice.kind === 'unfinished') return `The current bullet ${advice.bullet} is unfinished.`;
    return advice.kind === 'close-brace' ? 'Try unfocusing with "}".' : '';
  }

  /** Fails as `Qed` does unless everything is proved. The statements' terms can then be normalised in `sigma`. */
  checkComplete(name: Ident): void {
    const refuse = (reason: string) => userError(` (in proof ${name}): Attempt to save ${reason}`);
    if (!this.isDone) refuse('an incomplete proof');
    if (this.givenUp.length > 0)
      refuse('a proof with given up goals. If this is really what you want to do, use Admitted in place of Qed.');
    if (this.shelved.length > 0) refuse('an incomplete proof');
    this.leave('all');
  }
}

function wrongBulletText(advice: Advice): string {
  if (advice.kind === 'next') return `Expecting ${advice.bullet}.`;
  if (advice.kind === 'unfinished') return `Current bullet ${advice.bullet} is not finished.`;
  return advice.kind === 'close-brace' ? 'Try unfocusing with "}".' : 'No more goals.';
}
