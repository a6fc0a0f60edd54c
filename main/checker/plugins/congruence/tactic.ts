/** `congruence`: refutes the hypotheses and the negated conclusion by equational reasoning. */
import { type LazyDoc, CoqError } from '../../base/errors';
import { isRef } from '../../elaborate/terms';
import { checkType } from '../../elaborate/typing';
import { whnf, whnfBetaIotaZeta, whnfWith, allUnder } from '../../elaborate/whnf';
import type { Env } from '../../kernel/env';
import { instantiate } from '../../kernel/substitution';
import { argsOf, headOf, mkApp, mkVar, type Term } from '../../kernel/term';
import type { Goal } from '../../proof/goal';
import { TacticFailure } from '../../proof/tacticals';
import { definePlugin } from '../../state/plugins';
import { libRef } from '../../state/registered';
import { introduce, intros } from '../../tactics/intro';
import type { Equality } from '../decide/proof-terms';
import { list1, optional, optionalAfter } from '../ltac/argument';
import { natural } from '../ltac/arguments/basic';
import { constr } from '../ltac/arguments/terms';
import { defineGoalTactic } from '../ltac/define';
import type { Node } from './closure';
import { patternVariables, Problem, type Pattern } from './problem';
import { join, newline } from '../../base/doc';
import { showTerm } from '../../elaborate/show';

const DEFAULT_INSTANCE_LIMIT = 1000;

/** `proof : forall variables, left = right`, or its negation. */
interface Fact {
  readonly proof: Term;
  readonly positive: boolean;
  readonly type: Term;
  readonly left: Term;
  readonly right: Term;
}

interface Rule extends Fact {
  readonly arity: number;
  /** The sides that determine all the variables. */
  readonly triggers: readonly Pattern[];
  readonly instances: Node[][];
}

/** Two nodes whose equality would prove the goal. */
interface Target {
  readonly left: Node;
  readonly right: Node;
  readonly type: Term;
  conclude(equality: Equality): Term;
}

class Search {
  private readonly problem: Problem;
  private readonly targets: Target[] = [];
  private readonly rules: Rule[] = [];
  private readonly truths: { readonly node: Node; readonly proof: Term }[] = [];
  private readonly denials: { readonly node: Node; use(proof: Term): Term }[] = [];

  /** A `simple` search unfolds nothing to find the equations. */
  constructor(
    private readonly goal: Goal,
    private readonly simple: boolean,
  ) {
    this.problem = new Problem(goal.env, goal.sigma);
  }

  private is(key: string, term: Term): boolean {
    return isRef(this.goal.sigma, libRef(this.goal.env, key), term);
  }

  private expose(env: Env, type: Term): Term {
    const { sigma } = this.goal;
    const reduced = whnfBetaIotaZeta(env, sigma, type);
    return this.simple && !this.is('core.not.type', headOf(reduced)) ? reduced : whnf(env, sigma, reduced);
  }

  private sidesOf(exposed: Term): Pick<Fact, 'type' | 'left' | 'right'> | null {
    const [type, left, right] = argsOf(exposed);
    return right && this.is('core.eq.type', headOf(exposed)) ? { type, left, right } : null;
  }

  private absurd(proof: Term): Term {
    return this.problem.terms.fromFalse(proof, this.goal.conclusion);
  }

  private addFact({ proof, positive, type, left, right }: Fact): void {
    const [a, b] = [this.problem.node(left), this.problem.node(right)];
    if (positive) this.problem.closure.assume(a, b, { type, left, right, proof });
    else
      this.targets.push({
        left: a,
        right: b,
        type,
        conclude: (equality) => this.absurd(mkApp(proof, [equality.proof])),
      });
  }

  private addHypothesis(proof: Term, statement: Term): void {
    const { problem } = this;
    let { env } = this.goal;
    let body = this.expose(env, statement);
    while (body.kind === 'Prod' && !this.is('core.False.type', body.body)) {
      env = env.pushAssumption(body.binder, body.type);
      body = this.expose(env, body.body);
    }
    const [positive, arity] = [body.kind !== 'Prod', env.relCount];
    const sides = this.sidesOf(body.kind === 'Prod' ? this.expose(env, body.type) : body);
    if (sides && arity === 0) return this.addFact({ proof, positive, ...sides });
    const patterns = sides ? [sides.left, sides.right].flatMap((side) => problem.pattern(env, side) ?? []) : [];
    const triggers = patterns.filter((pattern) => new Set(patternVariables(pattern)).size === arity);
    if (sides && triggers.length > 0) this.rules.push({ proof, positive, ...sides, arity, triggers, instances: [] });
    if (body.kind === 'Prod' && arity === 0)
      this.denials.push({ node: problem.node(body.type), use: (truth) => this.absurd(mkApp(proof, [truth])) });
    else this.truths.push({ node: problem.node(statement), proof });
  }

  read(extra: readonly Term[]): void {
    const { goal, problem } = this;
    for (const term of extra) problem.node(term);
    const sides = this.sidesOf(this.expose(goal.env, goal.conclusion));
    if (sides)
      this.targets.push({
        left: problem.node(sides.left),
        right: problem.node(sides.right),
        type: sides.type,
        conclude: ({ proof }) => proof,
      });
    else this.denials.push({ node: problem.node(goal.conclusion), use: (proof) => proof });
    for (const { id, type } of goal.hypotheses) this.addHypothesis(mkVar(id), type);
  }

  /** The candidate proofs of the goal in the present closure. */
  private *conclusions(): Iterable<Term> {
    const { problem } = this;
    const { clash } = problem.closure;
    for (const { left, right, type, conclude } of this.targets)
      if (left.root === right.root) yield conclude(problem.prove(left, right, type));
    if (clash) yield this.absurd(problem.terms.discriminate(problem.prove(...clash)));
    for (const denial of this.denials)
      for (const { node, proof } of this.truths)
        if (node.root === denial.node.root)
          yield denial.use(
            node === denial.node
              ? proof
              : problem.terms.transport(problem.prove(node, denial.node), (statement) => statement, proof),
          );
  }

  /** Adds at most `limit` new instances of the rules, and tells how many. */
  private instantiate(limit: number): number {
    const found: Fact[] = [];
    for (const rule of this.rules) {
      const keyOf = (nodes: readonly Node[]) => nodes.map(({ root }) => root.id).join();
      const known = new Set(rule.instances.map(keyOf));
      for (const assignment of rule.triggers.flatMap((trigger) => this.problem.matches(trigger, rule.type))) {
        const nodes = [...assignment].sort(([a], [b]) => b - a).map(([, node]) => node);
        if (found.length === limit || known.has(keyOf(nodes))) continue;
        known.add(keyOf(nodes));
        rule.instances.push(nodes);
        const args = nodes.map(({ term }) => term);
        const [type, left, right] = [rule.type, rule.left, rule.right].map((term) => instantiate(term, args));
        found.push({ proof: mkApp(rule.proof, args), positive: rule.positive, type, left, right });
      }
    }
    for (const fact of found) this.addFact(fact);
    return found.length;
  }

  /** After a failure: the terms for `with`, if it only lacks arguments for some constructors. */
  advice(): LazyDoc | null {
    const { closure, env, sigma } = this.problem;
    const completed = closure.clash ? [] : this.problem.completeConstructors();
    if (completed.length === 0) return null;
    closure.saturate();
    if (!closure.clash && !this.targets.some(({ left, right }) => left.root === right.root)) return null;
    const frozen = sigma.fork();
    const shown = () =>
      join(
        completed.map((term) => ['(', showTerm(env, frozen, term), ')']),
        ' ',
      );
    return () => [
      ['Goal is solvable by congruence but some arguments are missing.', newline],
      ['  Try "congruence with ', shown(), '",', newline],
      '  replacing metavariables by arbitrary terms',
    ];
  }

  solve(limit: number): boolean {
    const { goal, problem } = this;
    for (;;) {
      problem.closure.saturate();
      for (const proof of this.conclusions()) {
        // It also finds the universe constraints. It fails when equal types were matched against a variable.
        if (goal.attempt(() => checkType(goal.env, goal.sigma, proof, goal.conclusion)) instanceof CoqError) continue;
        goal.solve(proof);
        return true;
      }
      const added = problem.closure.clash ? 0 : this.instantiate(limit);
      if (added === 0) return false;
      limit -= added;
    }
  }
}

function introduceEverything(start: Goal, simple: boolean): Goal {
  const goal = intros(start);
  const { env, sigma, conclusion } = goal;
  const unfolds = !simple || isRef(sigma, libRef(env, 'core.not.type'), headOf(conclusion));
  const hidesProduct = unfolds && whnfWith(env, sigma, allUnder(env.strategy.transparency), conclusion).kind === 'Prod';
  return hidesProduct ? introduceEverything(introduce(goal).goal, simple) : goal;
}

export function congruence(
  start: Goal,
  limit: number | null = null,
  extra: readonly Term[] = [],
  simple = false,
): Goal[] {
  const search = new Search(introduceEverything(start, simple), simple);
  search.read(extra);
  if (!search.solve(limit ?? DEFAULT_INSTANCE_LIMIT))
    throw new TacticFailure(0, search.advice() ?? 'congruence failed');
  return [];
}

definePlugin({ name: 'cc' });

const [depth, terms] = [optional(natural), optionalAfter('with', list1(constr))];
defineGoalTactic(['congruence', depth, terms], (goal, limit, extra) => congruence(goal, limit, extra ?? []), {
  plugin: 'cc',
});
defineGoalTactic(
  ['simple', 'congruence', depth, terms],
  (goal, limit, extra) => congruence(goal, limit, extra ?? [], true),
  { plugin: 'cc' },
);
