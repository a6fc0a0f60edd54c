/** Spilling: `p {q a}` means `sigma R\ q a R, p R`. The call goes just before the nearest predicate around it. */
import { tabulate } from '../../checker/base/arrays';
import { compileError } from '../errors';
import { apply, argsOfGlobal, global, mapChildren, type Expr } from '../syntax/tree';
import type { Signature } from './signature';
import { bindWildcards } from './wildcards';

interface Spill {
  readonly results: readonly string[];
  readonly goal: Expr;
}

const wildcards = (expr: Expr): Expr =>
  expr.kind === 'discard' ? { ...expr, perCall: true } : mapChildren(expr, wildcards);

class Spiller {
  private count = 0;

  constructor(private readonly signature: Signature) {}

  /** A clause, whose head may not spill. */
  clause(expr: Expr): Expr {
    if (expr.kind === 'lambda') return { ...expr, body: this.clause(expr.body) };
    if (['pi', ',', '::'].some((name) => argsOfGlobal(expr, name)))
      return mapChildren(expr, (part) => this.clause(part));
    const rule = argsOfGlobal(expr, ':-');
    const spills: Spill[] = [];
    const head = this.inside(rule ? rule[0] : expr, spills);
    if (spills.length > 0) compileError('Spilling in the head of a clause is not supported.', spills[0].goal.place);
    return rule ? apply(global(':-', expr.place), [head, this.body(rule[1])], expr.place) : head;
  }

  body(expr: Expr): Expr {
    return bindWildcards(this.signature, this.goal(expr));
  }

  private goal(expr: Expr): Expr {
    if (expr.kind === 'lambda') return { ...expr, body: this.goal(expr.body) };
    if (['pi', 'sigma', ',', ';', '::'].some((name) => argsOfGlobal(expr, name)))
      return mapChildren(expr, (part) => this.goal(part));
    const spills: Spill[] = [];
    const implication = argsOfGlobal(expr, '=>');
    const { place } = expr;
    const call = implication
      ? apply(
          global('=>', place),
          [wildcards(this.hypothesis(implication[0], spills)), this.goal(implication[1])],
          place,
        )
      : this.inside(expr, spills);
    if (spills.length === 0) return call;
    return spills
      .flatMap(({ results }) => results)
      .reduceRight<Expr>(
        (body, name) => apply(global('sigma', place), [{ kind: 'lambda', name, body, place }]),
        apply(global(',', place), [...spills.map(({ goal }) => goal), call]),
      );
  }

  /** What a fact on the left of `=>` spills is computed before the implication. */
  private hypothesis(expr: Expr, spills: Spill[]): Expr {
    if (argsOfGlobal(expr, ':-') || argsOfGlobal(expr, 'pi')) return this.clause(expr);
    if (argsOfGlobal(expr, ',') || argsOfGlobal(expr, '::'))
      return mapChildren(expr, (part) => this.hypothesis(part, spills));
    return expr.kind === 'spill' ? this.argument(expr, spills)[0] : this.inside(expr, spills);
  }

  private isProposition(expr: Expr): boolean {
    if (expr.kind !== 'apply' || expr.head.kind !== 'global') return false;
    const arity = this.signature.predicateArity(expr.head.name);
    return arity === 'variadic' || arity === expr.args.length;
  }

  private inside(expr: Expr, spills: Spill[]): Expr {
    if (expr.kind === 'spill') compileError('A spilled call cannot stand for a goal or a clause.', expr.place);
    if (expr.kind !== 'apply') return expr;
    const [head, ...args] = [expr.head, ...expr.args].flatMap((part) => this.argument(part, spills));
    return apply(head, args, expr.place);
  }

  /** In a function that is to be run as a goal, `_` is a new variable at each call. */
  private withWildcards(expr: Expr, isApplied: boolean): Expr {
    if (expr.kind === 'lambda') return { ...expr, body: this.withWildcards(expr.body, true) };
    if (expr.kind !== 'apply' || expr.head.kind !== 'global') return expr;
    const { name } = expr.head;
    if (isApplied && [',', ';', 'pi', 'sigma', 'not', 'if'].includes(name))
      return mapChildren(expr, (part) => this.withWildcards(part, true));
    if (!expr.args.some(({ kind }) => kind === 'discard')) return expr;
    const arity = this.signature.predicateArity(name);
    const isRepeated = isApplied
      ? arity !== null || !this.signature.types.has(name)
      : typeof arity === 'number' && arity > expr.args.length;
    return isRepeated ? mapChildren(expr, (part) => (part.kind === 'discard' ? wildcards(part) : part)) : expr;
  }

  /** A call with several outputs stands for several arguments. */
  private argument(expr: Expr, spills: Spill[]): Expr[] {
    const { place } = expr;
    if (expr.kind === 'spill') {
      const results: string[] = [];
      spills.push({ goal: this.goal(this.withResults(expr.goal, results)), results });
      return results.map((name) => ({ kind: 'bound', name, place }));
    }
    if (argsOfGlobal(expr, ':-')) return [this.clause(expr)];
    expr = this.withWildcards(expr, false);
    if (this.isProposition(expr)) return [this.goal(expr)];
    if (expr.kind !== 'lambda') return [this.inside(expr, spills)];
    const inner: Spill[] = [];
    const [body, ...others] = this.argument(expr.body, inner);
    if (others.length > 0) compileError('This call gives several results where one is expected.', place);
    // Under a lambda, each result becomes a function of the bound variable.
    const names = inner.flatMap(({ results }) => results);
    const raise = (part: Expr): Expr =>
      part.kind === 'bound' && names.includes(part.name)
        ? apply(part, [{ kind: 'bound', name: expr.name, place }])
        : mapChildren(part, raise);
    for (const { results, goal } of inner)
      spills.push({ results, goal: apply(global('pi', place), [{ ...expr, body: raise(goal) }]) });
    return [{ ...expr, body: inner.length > 0 ? raise(body) : body }];
  }

  /** How many arguments the expression stands for. */
  private width(expr: Expr): number {
    if (expr.kind !== 'spill') return 1;
    const results: string[] = [];
    this.withResults(expr.goal, results);
    return results.length;
  }

  /** Completes the last call of the goal with fresh names, and adds those to `results`. */
  private withResults(goal: Expr, results: string[]): Expr {
    if (goal.kind === 'apply' && (argsOfGlobal(goal, ',') || argsOfGlobal(goal, '=>')))
      return { ...goal, args: [...goal.args.slice(0, -1), this.withResults(goal.args[goal.args.length - 1], results)] };
    const head = goal.kind === 'apply' ? goal.head : goal;
    const arity = head.kind === 'global' ? this.signature.predicateArity(head.name) : null;
    const given = goal.kind === 'apply' ? goal.args.reduce((count, arg) => count + this.width(arg), 0) : 0;
    const missing = typeof arity === 'number' ? arity - given : 1;
    if (missing <= 0) compileError('A spilled call must lack its last arguments.', goal.place);
    results.push(...tabulate(missing, () => `Spilled s${this.count++}`));
    return apply(
      goal,
      results.map((name) => ({ kind: 'bound', name, place: goal.place })),
      goal.place,
    );
  }
}

export const spillClause = (signature: Signature, clause: Expr): Expr => new Spiller(signature).clause(clause);
export const spillGoal = (signature: Signature, goal: Expr): Expr => new Spiller(signature).body(goal);
