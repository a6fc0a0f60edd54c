/**
 * The second stage of the tactic unifier: it solves the equations that the matcher listed. Existential variables come
 * first, then holes from the newest equation to the oldest, then the types of the values; each step may add equations.
 * The order decides which of two convertible values a hole keeps, and so what the user sees in the new goals.
 */
import { attempt, CoqError } from '../../base/errors';
import { checkInterrupt } from '../../base/interrupt';
import { coerceTo } from '../../elaborate/coercion/coerce';
import type { EvarMap, Relation } from '../../elaborate/evar-map';
import { newEvar } from '../../elaborate/fresh';
import { hnf } from '../../elaborate/reduce/simpl';
import { tryTypeOf, typeOf } from '../../elaborate/retyping';
import { occursEvar, view } from '../../elaborate/terms';
import { solvePostponed } from '../../elaborate/unify/heuristics';
import { solveEvar } from '../../elaborate/unify/solve';
import { normalBetaIota, whnf } from '../../elaborate/whnf';
import type { Env } from '../../kernel/env';
import { lift, subst1 } from '../../kernel/substitution';
import { mkApp, mkMeta, mkRel, type EvarTerm, type Term } from '../../kernel/term';
import { cannotUnify, occursCheck } from './errors';
import { flagsForTypes, type CoreFlags } from './flags';
import {
  sourceOfHole,
  assignHole,
  BOUND_BITS,
  COERCIBLE,
  EXACT,
  fillHoles,
  hasHoles,
  holeInfo,
  holesToEvars,
  instantiateHoles,
  LOWER_BOUND,
  reachesHole,
  replaceHoles,
  typeOfHole,
  UNCHECKED,
  UPPER_BOUND,
} from './holes';
import { Matcher, type EvarEquation, type HoleEquation } from './matcher';

/** Inserts a coercion if `value` needs one to have the type `expected`, whose holes become existential variables. */
export function coerceToHoleType(env: Env, sigma: EvarMap, value: Term, type: Term, expected: Term): Term | CoqError {
  const start = sigma.snapshot();
  const target = holesToEvars(env, sigma, expected);
  const posed = sigma.snapshot();
  const from = (source: Term) => {
    const { term } = coerceTo(env, sigma, { term: value, type: source }, target, { rigidOnly: true, classes: true });
    solvePostponed(env, sigma);
    return term;
  };
  let result = attempt(() => from(type));
  if (result instanceof CoqError) {
    sigma.restore(posed);
    result = attempt(() => from(hnf(env, sigma, type)));
  }
  if (result instanceof CoqError) sigma.restore(start);
  return result;
}

/** Unassigns the holes whose values may still need a coercion, and gives those values back as equations. */
export function retractCoercible(sigma: EvarMap, into: HoleEquation[]): void {
  sigma.metas.forEach(({ value, status }, hole) => {
    if (!value || !(status & COERCIBLE)) return;
    into.push({ hole, value, status });
    assignHole(sigma, hole, null, EXACT);
  });
}

/** All three lists are stacks: their last element is the next to be solved. */
class Agenda {
  private readonly types: HoleEquation[] = [];

  constructor(
    private readonly env: Env,
    private readonly sigma: EvarMap,
    private readonly flags: CoreFlags,
    private readonly holes: HoleEquation[],
    private readonly evars: EvarEquation[],
  ) {}

  run(): CoqError | null {
    for (;;) {
      checkInterrupt();
      const evar = this.evars.pop();
      const hole = evar ? undefined : this.holes.pop();
      if (!evar && !hole && this.types.length === 0) return null;
      const failure = evar ? this.settleEvar(evar) : hole ? this.settleHole(hole) : this.settleOneType();
      if (failure) return failure;
    }
  }

  /** For the values that were given without their types being looked at. */
  addUncheckedValues(): void {
    this.sigma.metas.forEach(({ value, status }, hole) => {
      if (value && status & UNCHECKED) this.types.push({ hole, value, status });
    });
  }

  private add(env: Env, relation: Relation, left: Term, right: Term, flags = this.flags): CoqError | null {
    if (left === right) return null;
    const start = this.sigma.snapshot();
    const matcher = new Matcher(this.sigma);
    if (matcher.match(env, flags, relation, left, right)) {
      for (const equation of matcher.holes) this.holes.push(equation);
      for (const equation of matcher.evars) this.evars.push(equation);
      return null;
    }
    const error = matcher.error();
    this.sigma.restore(start);
    return error;
  }

  private settleEvar(equation: EvarEquation): CoqError | null {
    const { sigma, flags } = this;
    const { env, evar } = equation;
    if (sigma.isDefined(evar.id)) return this.add(env, 'eq', equation.value, evar);
    const value = replaceHoles(equation.value, (id) => {
      for (let i = this.holes.length - 1; i >= 0; i--)
        if (this.holes[i].hole === id) return lift(env.relCount - this.env.relCount, this.holes[i].value);
      return null;
    });
    const shape = view(sigma, equation.value);
    if (shape.kind === 'App' && hasHoles(value)) {
      if (occursEvar(sigma, evar.id, value)) return occursCheck(env, sigma, evar, value);
      if (this.isImitable(evar, shape.head)) {
        this.evars.push(equation);
        return this.imitate(evar, shape.head, shape.args);
      }
    }
    const solution = holesToEvars(this.env, sigma, value);
    return (
      solveEvar(env, sigma, evar, solution, 'eq', { allowed: (id) => !flags.isFrozen(id) }) &&
      cannotUnify(env, sigma, evar, solution)
    );
  }

  private isImitable(evar: EvarTerm, head: Term): boolean {
    const { delta } = this.flags;
    if (head.kind === 'Var') return !delta.variable(head.id) && this.sigma.info(evar.id).context.has(head.id);
    return head.kind === 'Const' ? !delta.constant(head.ref) : head.kind === 'Construct' || head.kind === 'Ind';
  }

  /** Solves the variable by `head` applied to new ones, so that the holes on the other side need not become any. */
  private imitate(evar: EvarTerm, head: Term, models: readonly Term[]): CoqError | null {
    const { sigma } = this;
    const { source, type: expected } = sigma.info(evar.id);
    const env = sigma.envOf(this.env, evar.id);
    const args: Term[] = [];
    let type = typeOf(env, sigma, head);
    for (const model of models) {
      const product = whnf(env, sigma, type);
      if (product.kind !== 'Prod') return new CoqError('A term is applied to more arguments than its type allows.');
      const arg = newEvar(env, sigma, product.type, {
        source:
          model.kind === 'Meta'
            ? sourceOfHole(holeInfo(sigma, model.id).name)
            : { origin: { kind: 'part', part: null, evar: evar.id }, loc: source.loc },
      });
      args.push(arg);
      type = subst1(arg, product.body);
    }
    const value = mkApp(head, args);
    const types = new Agenda(this.env, sigma, this.flags, [], []);
    const failure = types.add(env, 'leq', typeOf(env, sigma, value), expected) ?? types.run();
    if (!failure && sigma.isUndefined(evar.id)) sigma.define(evar.id, value);
    return failure;
  }

  private settleHole(equation: HoleEquation): CoqError | null {
    const { env, sigma } = this;
    const { hole, status } = equation;
    let { value } = equation;
    if (status & COERCIBLE) {
      const coerced = coerceToHoleType(env, sigma, value, typeOf(env, sigma, value), typeOfHole(env, sigma, hole));
      if (coerced instanceof CoqError) return coerced;
      value = coerced;
    } else if (status & UNCHECKED) this.types.push(equation);

    const known = holeInfo(sigma, hole);
    if (known.value) return this.reconcile(hole, known.value, known.status & BOUND_BITS, value, status & BOUND_BITS);
    if (!reachesHole(sigma, hole, value)) assignHole(sigma, hole, value, status & BOUND_BITS);
    else {
      const reduced = whnf(env, sigma, value);
      if (reduced.kind !== 'Meta' || reduced.id !== hole) return cannotUnify(env, sigma, mkMeta(hole), value);
    }
    return null;
  }

  /** Compares two values for one hole, and keeps the one that satisfies both bounds: the older if either does. */
  private reconcile(hole: number, old: Term, oldBound: number, value: Term, bound: number): CoqError | null {
    const { env, sigma } = this;
    if (oldBound === EXACT && bound === EXACT) return this.reconcileExact(hole, old, value);
    const order = (oldIsSmaller: boolean) =>
      oldIsSmaller ? this.add(env, 'leq', old, value) : this.add(env, 'leq', value, old);
    if (oldBound !== bound) {
      const failure = order(oldBound === LOWER_BOUND || bound === UPPER_BOUND);
      if (!failure && bound === EXACT) assignHole(sigma, hole, value, EXACT);
      return failure;
    }
    if (!order(bound === UPPER_BOUND)) return null;
    const failure = order(bound !== UPPER_BOUND);
    if (!failure) assignHole(sigma, hole, value, bound);
    return failure;
  }

  /** Of a function and its eta-expansion, the expansion is kept, for the name of its variable. */
  private reconcileExact(hole: number, old: Term, value: Term): CoqError | null {
    const { sigma } = this;
    let [env, left, right] = [this.env, view(sigma, old), view(sigma, value)];
    let keepsOld = true;
    const under = (term: Term) => view(sigma, term.kind === 'Lambda' ? term.body : mkApp(lift(1, term), [mkRel(1)]));
    for (;;) {
      const fn = left.kind === 'Lambda' ? left : right;
      if (fn.kind !== 'Lambda') break;
      if (left.kind !== right.kind) keepsOld = fn === left;
      env = env.pushAssumption(fn.binder, fn.type);
      [left, right] = [under(left), under(right)];
    }
    const flags = env === this.env || this.flags.eta ? this.flags : { ...this.flags, eta: true };
    const failure = this.add(this.env, 'eq', old, value, flags);
    if (!failure && !keepsOld) assignHole(sigma, hole, value, EXACT);
    return failure;
  }

  /** A comparison of types that fails may succeed once another has solved more holes. */
  private settleOneType(): CoqError | null {
    const { env, sigma } = this;
    const flags = flagsForTypes(this.flags);
    const failed: HoleEquation[] = [];
    let failure: CoqError | null = null;
    for (let equation = this.types.pop(); equation; equation = this.types.pop()) {
      const value = instantiateHoles(env, sigma, equation.value);
      const expected = typeOfHole(env, sigma, equation.hole);
      const actual = tryTypeOf(env, sigma, value);
      failure = actual
        ? this.add(
            env,
            'leq',
            actual === expected ? actual : normalBetaIota(env, sigma, fillHoles(sigma, actual)),
            expected,
            flags,
          )
        : cannotUnify(env, sigma, mkMeta(equation.hole), value);
      if (!failure) break;
      failed.push(equation);
    }
    this.types.push(...failed);
    return failure;
  }
}

/** Solves the equations, oldest first in each list. After a failure, `sigma` is for the caller to restore. */
export function settle(
  env: Env,
  sigma: EvarMap,
  flags: CoreFlags,
  holes: HoleEquation[],
  evars: EvarEquation[],
): CoqError | null {
  const agenda = new Agenda(env, sigma, flags, holes, evars.reverse());
  const failure = agenda.run();
  if (failure) return failure;
  agenda.addUncheckedValues();
  return agenda.run();
}
