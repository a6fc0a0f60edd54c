/**
 * Proof search in the contraction-free sequent calculus for intuitionistic logic (Dyckhoff's LJT), with a bounded number
 * of instantiations of quantifiers. Invertible rules are applied for good, and leave what remains to the solver.
 */
import { CoqError } from '../../base/errors';
import { checkInterrupt } from '../../base/interrupt';
import { cons, listToArray, type List } from '../../base/list';
import { variableRef, type GlobalRef } from '../../base/names';
import { freshGlobal, newTypeEvar } from '../../elaborate/fresh';
import { expandEvars, hasUndefinedEvars } from '../../elaborate/terms';
import { inferType } from '../../elaborate/typing';
import { assumption, composeLambda, contextArgs, mkArrow } from '../../kernel/context';
import { ANONYMOUS_BINDER, binderOf, mkApp, mkConstruct, mkLambda, mkRel, mkVar, type Term } from '../../kernel/term';
import { freeVars, sameTermIgnoringUniverses } from '../../kernel/traversal';
import type { Goal } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import { TacticFailure, uncatchable } from '../../proof/tacticals';
import { withoutBindings } from '../../tactics/arguments';
import { clear } from '../../tactics/clear';
import { nthConstructor, split } from '../../tactics/constructor';
import { cutGoal } from '../../tactics/cut';
import { elim } from '../../tactics/eliminate';
import { exact, tryAssumption } from '../../tactics/exact';
import { introduce } from '../../tactics/intro';
import type { Formula, FormulaReader, Shape } from './formula';
import { heapItems, insert, withoutTop, type Heap } from './heap';
import { candidateInstances, isCoveredBy, type Instance } from './instances';

export interface Sequent {
  /** The formulas that a rule may take apart. It may hold former conclusions. */
  readonly pending: Heap<Formula>;
  /** Every usable hypothesis, newest first. */
  readonly hypotheses: readonly Formula[];
  readonly conclusion: Formula | null;
  readonly history: List<Instance>;
  /** How many more instantiations are allowed. */
  readonly depth: number;
}

/** The goals that are left, or null for a failure. */
type Outcome = Goal[] | null;
/** What a rule that does not apply returns, so that the next formula is tried. */
const SKIP = Symbol('skip');
type RuleOutcome = Outcome | typeof SKIP;

export function withFormula(sequent: Sequent, formula: Formula): Sequent {
  const pending = formula.shape.kind === 'atom' ? sequent.pending : insert(sequent.pending, formula);
  return formula.source
    ? { ...sequent, pending, hypotheses: [formula, ...sequent.hypotheses] }
    : { ...sequent, pending, conclusion: formula };
}

/** Takes the most urgent formula out of the queue, and a hypothesis out of those that can be used. */
function takeFormula(sequent: Sequent): [Formula, Sequent] | null {
  for (let heap = sequent.pending; heap; heap = withoutTop(heap)) {
    const { top } = heap;
    if (top.source || top === sequent.conclusion)
      return [top, { ...sequent, pending: withoutTop(heap), hypotheses: sequent.hypotheses.filter((h) => h !== top) }];
  }
  return null;
}

const isQuantified = ({ source, shape }: Formula) => shape.kind === (source ? 'forall' : 'exists');
const deeper = (sequent: Sequent): Sequent => ({ ...sequent, depth: sequent.depth - 1 });
const closed = (outcome: Outcome): Outcome => (outcome?.length === 0 ? outcome : null);

function introduceMany(goal: Goal, count: number): Goal {
  for (let i = 0; i < count; i++) goal = introduce(goal).goal;
  return goal;
}

/** The goal with what the proofs state as its premises. */
function withPremises(goal: Goal, proofs: readonly Term[]): Goal {
  const statement = proofs.reduceRight(
    (rest, proof) => mkArrow(inferType(goal.env, goal.sigma, proof), rest),
    goal.conclusion,
  );
  return proofs.length === 0 ? goal : goal.become(statement, undefined, (rest) => mkApp(rest, proofs));
}

export class Search {
  /** The solver's last failure. */
  failure: CoqError | null = null;

  /** Without `quantifiers`, it is a propositional search. */
  constructor(
    private readonly reader: FormulaReader,
    private readonly solver: Tactic<unknown>,
    private readonly quantifiers: boolean,
  ) {}

  /** Undoes the action if it fails. */
  private attempt<T>(goal: Goal, action: () => T | null): T | null {
    const saved = goal.sigma.snapshot();
    const result = goal.attempt(action);
    if (result instanceof CoqError && uncatchable(result)) throw result;
    if (result !== null && !(result instanceof CoqError)) return result;
    goal.sigma.restore(saved);
    return null;
  }

  private each(goals: readonly Goal[], step: (goal: Goal, index: number) => Outcome): Outcome {
    const left: Goal[] = [];
    for (const [index, { current }] of goals.entries()) {
      const outcome = current ? step(current, index) : [];
      if (!outcome) return null;
      left.push(...outcome);
    }
    return left;
  }

  /** Goes on with the last `count` hypotheses added to the sequent, but for those that are objects of others. */
  resume(goal: Goal, sequent: Sequent, count: number, newConclusion: boolean): Outcome {
    const { env, hypotheses, conclusion } = goal;
    const mentioned = freeVars(conclusion);
    const added: Formula[] = [];
    for (const { id, type, value } of hypotheses.slice(hypotheses.length - count).reverse()) {
      if (!mentioned.has(id)) added.push(this.reader.formula(env, variableRef(id), type));
      freeVars(type, mentioned);
      if (value) freeVars(value, mentioned);
    }
    sequent = added.reduceRight(withFormula, sequent);
    return this.prove(goal, newConclusion ? withFormula(sequent, this.reader.formula(env, null, conclusion)) : sequent);
  }

  private lookup(goal: Goal, sequent: Sequent, normal: Term): Term | null {
    const found = sequent.hypotheses.find((formula) => sameTermIgnoringUniverses(formula.normal, normal))?.source;
    return found ? freshGlobal(goal.env, goal.sigma, found) : null;
  }

  private prove(goal: Goal, start: Sequent): Outcome {
    checkInterrupt();
    const known = start.conclusion && this.lookup(goal, start, start.conclusion.normal);
    const solved = known && this.attempt(goal, () => exact(goal, known));
    if (solved) return solved;
    const skipped: Formula[] = [];
    const restored = (sequent: Sequent) => skipped.reduce(withFormula, sequent);
    for (let [sequent, taken] = [start, takeFormula(start)]; taken; taken = takeFormula(sequent)) {
      const [formula, rest] = taken;
      const whole = sequent;
      sequent = rest;
      if (!isQuantified(formula)) {
        const outcome = formula.source
          ? this.leftRule(goal, formula.source, formula.shape, restored(rest))
          : this.rightRule(goal, formula.shape, restored(rest));
        if (outcome !== SKIP) return outcome;
        skipped.push(formula);
        continue;
      }
      const quantified = [formula];
      for (let next = takeFormula(sequent); next && isQuantified(next[0]); next = takeFormula(sequent)) {
        quantified.push(next[0]);
        sequent = next[1];
      }
      const outcome = this.quantifiers && whole.depth > 0 ? this.instantiate(goal, quantified, restored(whole)) : null;
      if (outcome) return outcome;
      skipped.push(...quantified.reverse());
    }
    const result = goal.tryRun(this.solver);
    if (!(result instanceof CoqError)) return result;
    if (uncatchable(result)) throw result;
    this.failure = result;
    return null;
  }

  /** An invertible rule: once `step` has applied, there is no way back. */
  private commit(goal: Goal, step: () => readonly Goal[], then: (goal: Goal, index: number) => Outcome): RuleOutcome {
    const goals = this.attempt(goal, step);
    return goals ? this.each(goals, then) : SKIP;
  }

  private rightRule(goal: Goal, shape: Shape, sequent: Sequent): RuleOutcome {
    const next = (count: number) => (subgoal: Goal) => this.resume(subgoal, sequent, count, true);
    switch (shape.kind) {
      case 'and':
        return this.commit(goal, () => split(goal), next(0));
      case 'arrow':
      case 'forall': {
        const step = () => next(shape.kind === 'arrow' ? 1 : 0)(introduce(goal).goal);
        if (goal.conclusion.kind === 'Prod') return step();
        // A definition such as a negation is unfolded only to be proved, so the user never sees it half done.
        const proved = this.attempt(goal, () => closed(step()));
        if (proved || shape.kind === 'arrow' || !this.quantifiers) return proved ?? SKIP;
        this.failure = new TacticFailure(0, 'reversible in 1st order mode');
        return null;
      }
      case 'or':
        for (let i = 1; i <= shape.constructors.length; i++)
          if (this.attempt(goal, () => this.each(nthConstructor(goal, i), (subgoal) => closed(next(0)(subgoal)))))
            return [];
        return SKIP;
      default:
        return SKIP;
    }
  }

  private forget(goal: Goal, source: GlobalRef): Goal {
    return source.kind === 'Variable' ? clear(goal, [source.id]) : goal;
  }

  /** Replaces a hypothesis by these consequences of it. */
  private replace(goal: Goal, source: GlobalRef, proofs: readonly Term[]): Goal {
    return introduceMany(this.forget(withPremises(goal, proofs), source), proofs.length);
  }

  private leftRule(goal: Goal, source: GlobalRef, shape: Shape, sequent: Sequent): RuleOutcome {
    const proof = freshGlobal(goal.env, goal.sigma, source);
    if (shape.kind === 'arrow') return this.implicationRule(goal, source, proof, shape, sequent);
    if (shape.kind === 'atom' || shape.kind === 'forall' || (shape.kind === 'exists' && !this.quantifiers)) return SKIP;
    const counts = shape.constructors.map(({ length }) => length);
    const branches = () =>
      elim(goal, withoutBindings(proof)).map((branch, i) => introduceMany(this.forget(branch, source), counts[i]));
    return this.commit(goal, branches, (branch, i) =>
      this.resume(branch, sequent, counts[i] - Number(shape.kind === 'exists'), false),
    );
  }

  private implicationRule(
    goal: Goal,
    source: GlobalRef,
    proof: Term,
    { premise, conclusion }: Shape & { kind: 'arrow' },
    sequent: Sequent,
  ): RuleOutcome {
    const { env } = goal;
    const replaceBy = (proofs: readonly Term[]) =>
      this.commit(
        goal,
        () => [this.replace(goal, source, proofs)],
        (next) => this.resume(next, sequent, proofs.length, false),
      );
    const known = this.lookup(goal, sequent, this.reader.normal(env, premise));
    const direct = known ? replaceBy([mkApp(proof, [known])]) : SKIP;
    if (direct !== SKIP) return direct;
    const shape = this.reader.shape(env, premise);
    switch (shape.kind) {
      case 'atom':
        return SKIP;
      case 'arrow': {
        // From `(A -> B) -> C`: the premise is proved with the help of `B -> C`.
        const weakened = mkLambda(
          ANONYMOUS_BINDER,
          shape.conclusion,
          mkApp(proof, [mkLambda(ANONYMOUS_BINDER, shape.premise, mkRel(2))]),
        );
        return (
          this.attempt(goal, () => {
            const [main, side] = this.usePremise(goal, proof, mkArrow(shape.premise, shape.conclusion), conclusion);
            const proved = closed(
              this.resume(introduce(this.replace(side, source, [weakened])).goal, sequent, 2, true),
            );
            return (
              proved &&
              this.each([main], (rest) => this.resume(this.forget(introduce(rest).goal, source), sequent, 1, false))
            );
          }) ?? SKIP
        );
      }
      case 'forall':
        if (!this.quantifiers || sequent.depth === 0) return SKIP;
        return (
          this.attempt(goal, () => {
            const [main, side] = this.usePremise(goal, proof, premise, conclusion);
            const used = closed(this.resume(introduce(this.forget(main, source)).goal, deeper(sequent), 1, false));
            return used && this.each([side], (rest) => closed(this.resume(rest, deeper(sequent), 0, true)));
          }) ?? SKIP
        );
      default: {
        if (shape.kind === 'exists' && !this.quantifiers) return SKIP;
        const { inductive, instance, params } = shape.family;
        const curried = shape.constructors.map((args, i) =>
          composeLambda(
            args,
            mkApp(proof, [mkApp(mkConstruct(inductive.construct(i), instance), [...params, ...contextArgs(args)])]),
          ),
        );
        return replaceBy(curried);
      }
    }
  }

  /** The goal with the implication's conclusion as a premise, and the implication's premise. */
  private usePremise(goal: Goal, proof: Term, premise: Term, conclusion: Term): [Goal, Goal] {
    const [main, side] = [goal.subgoal(mkArrow(conclusion, goal.conclusion)), goal.subgoal(premise)];
    const solution = mkApp(main.term, [mkApp(proof, [side.term])]);
    inferType(goal.env, goal.sigma, solution);
    goal.solve(solution);
    return [main, side];
  }

  private instantiate(goal: Goal, quantified: readonly Formula[], sequent: Sequent): Outcome {
    const { conclusion } = sequent;
    const atomic = {
      negative: sequent.hypotheses.filter(({ shape }) => shape.kind === 'atom').map(({ normal }) => normal),
      positive: conclusion?.shape.kind === 'atom' ? [conclusion.normal] : [],
      trivial: false,
    };
    const history = listToArray(sequent.history);
    for (const instance of candidateInstances(quantified, [
      ...heapItems(sequent.pending).map((formula) => formula.atoms()),
      atomic,
    ])) {
      if (instance.formula.source && history.some((earlier) => isCoveredBy(instance, earlier))) continue;
      const outcome = this.attempt(goal, () =>
        this.useInstance(goal, instance, deeper({ ...sequent, history: cons(instance, sequent.history) })),
      );
      if (outcome) return outcome;
    }
    return null;
  }

  private useInstance(goal: Goal, { formula: { source, shape }, term, open }: Instance, sequent: Sequent): Outcome {
    const use = (goal: Goal, value: Term): Outcome => {
      if (!source)
        return open > 0
          ? null
          : this.each(split(goal, { kind: 'implicit', terms: [value] }), (next) =>
              closed(this.resume(next, sequent, 0, true)),
            );
      const proof = this.closeOver(goal, open, mkApp(freshGlobal(goal.env, goal.sigma, source), [value]));
      return proof && closed(this.resume(introduce(withPremises(goal, [proof])).goal, sequent, 1, false));
    };
    if (term) return use(goal, term);
    const domain =
      shape.kind === 'forall' ? shape.domain : shape.kind === 'exists' ? shape.constructors[0][0].type : null;
    if (!domain) return null;
    const [main, inhabitant] = cutGoal(goal, domain);
    const { goal: inner, id } = introduce(main);
    if (!use(inner, mkVar(id))) return null;
    const found = tryAssumption(inhabitant);
    return found instanceof CoqError ? [inhabitant] : found;
  }

  /** Abstracts the open variables of an instance, whose types are inferred. Null if they cannot be. */
  private closeOver({ env, sigma }: Goal, open: number, body: Term): Term | null {
    const context = Array.from({ length: open }, (_, i) => assumption(binderOf(`x${i}`), newTypeEvar(env, sigma).term));
    const term = composeLambda(context, body);
    inferType(env, sigma, term);
    return context.some(({ type }) => hasUndefinedEvars(sigma, type)) ? null : expandEvars(sigma, term);
  }
}
