/** Reads the instance of an existential variable backwards: which of its hypotheses stand for a given term. */
import { allPairs } from '../../base/arrays';
import type { Ident } from '../../base/names';
import type { Env } from '../../kernel/env';
import { lift } from '../../kernel/substitution';
import { HAS_VAR, mkEvar, mkRel, mkVar, type ConstructTerm, type EvarTerm, type Term } from '../../kernel/term';
import { mapWithDepth } from '../../kernel/traversal';
import { isConvertible } from '../conversion';
import { instantiateHypotheses, type EvarMap } from '../evar-map';
import { occursEvar, view, viewApp } from '../terms';
import {
  asVariable,
  evarPattern,
  keyOf,
  occursThroughDefinitions,
  originalOf,
  reachableVariables,
  valueOf,
  type Variable,
  type VariableKey,
} from './aliases';
import { wouldUnify, type Unification } from './failure';
import { filterCandidates, restrictInstance, widenFilter, type Filter } from './restrict';

/** The hypothesis `id` stands for the variable, or will once the existential variable that is its argument is solved. */
export interface Projection {
  readonly id: Ident;
  readonly through: { readonly evar: EvarTerm; readonly projection: Projection } | null;
}

interface Slot {
  readonly id: Ident;
  /** The oldest hypothesis that this one renames: those of one family count as a single solution. */
  readonly family: Ident;
  readonly key: VariableKey;
}

export class InstanceIndex {
  /** By the original of the variable that is the argument; newest first. */
  private readonly slots = new Map<VariableKey, Slot[]>();
  private readonly others: { readonly id: Ident; readonly arg: Term }[] = [];
  /** Whether the arguments are distinct variables, so that inverting a term keeps it well typed. */
  readonly isRenaming: boolean;

  constructor(
    private readonly env: Env,
    private readonly sigma: EvarMap,
    evar: EvarTerm,
  ) {
    const { context } = sigma.info(evar.id);
    let linear = true;
    for (let i = evar.args.length - 1; i >= 0; i--) {
      const { id, value } = context.decls[i];
      const variable = asVariable(sigma, evar.args[i]);
      if (!variable) {
        this.others.push({ id, arg: evar.args[i] });
        linear &&= value !== null;
        continue;
      }
      const family = value ? (originalOf(env.withNamed(context), sigma, mkVar(id)) as { id: Ident }).id : id;
      const original = keyOf(originalOf(env, sigma, variable));
      const slot = { id, family, key: keyOf(variable) };
      const known = this.slots.get(original);
      if (known) known.push(slot);
      else this.slots.set(original, [slot]);
      linear &&= !known || known[0].family === family;
    }
    this.isRenaming = linear;
  }

  /** Direct solutions first, and among those the newest hypothesis first. */
  projections(variable: Variable): Projection[] {
    const { env, sigma } = this;
    const chosen = new Map<Ident, Slot>();
    const key = keyOf(variable);
    for (const slot of this.slots.get(keyOf(originalOf(env, sigma, variable))) ?? [])
      if (slot.key === key || chosen.get(slot.family)?.key !== key) chosen.set(slot.family, slot);
    const found: Projection[] = [];
    for (const { id } of chosen.values()) found.push({ id, through: null });
    for (const { id, arg } of this.others) {
      const evar = view(sigma, arg);
      if (evar.kind !== 'Evar') continue;
      const inner = new InstanceIndex(env, sigma, evar).projections(variable);
      if (inner.length === 1) found.push({ id, through: { evar, projection: inner[0] } });
    }
    return found;
  }

  get hasOnlyVariables(): boolean {
    return this.others.length === 0;
  }

  /** The hypotheses whose argument is this constructor with these arguments. */
  constructorProjections(constructor: ConstructTerm, args: readonly Term[]): Ident[] {
    const { env, sigma } = this;
    const matches = (arg: Term) => {
      const { head, args: actual } = viewApp(sigma, arg);
      if (head.kind !== 'Construct' || head.ref.canon !== constructor.ref.canon) return false;
      return allPairs(args, actual, (a, b) => isConvertible(env, sigma, a, b));
    };
    return this.others.filter(({ arg }) => matches(arg)).map(({ id }) => id);
  }

  /** The term, which is under `depth` more binders, in the hypotheses; null unless there is just one way to put it. */
  invertPlainly(term: Term, depth: number): Term | null {
    let failed = false;
    const visit = (subterm: Term, bound: number): Term => {
      if (failed || (subterm.loose <= bound && !(subterm.flags & HAS_VAR))) return subterm;
      const t = view(this.sigma, subterm);
      if (t.kind !== 'Var' && (t.kind !== 'Rel' || t.index <= bound)) return mapWithDepth(t, bound, visit);
      const variable = t.kind === 'Rel' ? mkRel(t.index - bound) : t;
      const found = this.projections(variable);
      if (found.length === 1 && !found[0].through) return mkVar(found[0].id);
      const value = found.length === 0 && valueOf(this.env, variable);
      if (value) return visit(lift(bound, value), bound);
      failed = true;
      return t;
    };
    const inverted = visit(term, depth);
    return failed ? null : inverted;
  }
}

/** The existential variable being solved, as seen from under `depth` binders of the term that it must equal. */
export interface Target {
  readonly env: Env;
  readonly evar: EvarTerm;
  readonly index: InstanceIndex;
  readonly depth: number;
}

export type Projected =
  /** `term` is the other variable, in the target's hypotheses. */
  | { readonly kind: 'projected'; readonly term: EvarTerm }
  /** Pruning left a single candidate, which `term` is. */
  | { readonly kind: 'solved'; readonly term: Term }
  /** `term` is the other variable, perhaps pruned. */
  | { readonly kind: 'stuck'; readonly term: EvarTerm };

/** Which arguments of `other` a solution of the target could make use of. In doubt, an argument is kept. */
function usableArguments(env: Env, sigma: EvarMap, other: EvarTerm, target: Target, force: boolean): Filter {
  const { depth, evar } = target;
  const available = reachableVariables(target.env, sigma, evar);
  const isAvailable = (variable: Variable, bound: number) =>
    variable.kind === 'Var'
      ? available.has(variable.id)
      : variable.index <= bound || available.has(variable.index - bound);
  const isUsable = (term: Term, bound: number, top: boolean): boolean => {
    const { head, args } = viewApp(sigma, term);
    const all = (terms: readonly Term[]) => terms.every((arg) => isUsable(arg, bound, false));
    if (head.kind === 'Var' || head.kind === 'Rel') return isAvailable(head, bound);
    if (head.kind === 'Construct') return all(args.slice(0, env.block(head.ref.inductive.block).paramCount));
    if (head.kind === 'Prod') return all([head.type]) && isUsable(head.body, bound + 1, false);
    if (head.kind === 'Evar') return top || head.id !== evar.id;
    return head.kind !== 'Ind' || all(args);
  };
  return other.args.map((arg) => {
    const variable = asVariable(sigma, arg);
    if (variable) return isAvailable(variable, depth);
    return !(force && occursEvar(sigma, evar.id, arg)) && isUsable(arg, depth, true);
  });
}

/**
 * Prunes from `other` the hypotheses that the target cannot see, and restates it in the target's hypotheses.
 * `env` is that of `other`. With `cumulative`, equating the two would be a guess, so it only prunes.
 */
export function projectEvar(
  unifier: Unification,
  env: Env,
  other: EvarTerm,
  target: Target,
  force = false,
  cumulative = false,
): Projected {
  const { sigma } = unifier;
  const own = sigma.info(target.evar.id);
  const { context } = sigma.info(other.id);
  const filter = widenFilter(sigma, other.id, usableArguments(env, sigma, other, target, force), false);
  let candidates = filterCandidates(sigma, other.id, filter);
  if (own.candidates) {
    if (!candidates) return { kind: 'stuck', term: restrictInstance(sigma, other, filter) };
    const rivals = own.candidates.map((c) =>
      lift(target.depth, instantiateHypotheses(own.context, c, target.evar.args)),
    );
    candidates = candidates.filter((candidate) =>
      rivals.some((rival) => wouldUnify(unifier, env, instantiateHypotheses(context, candidate, other.args), rival)),
    );
  }
  if (candidates?.length === 0) return { kind: 'stuck', term: other };
  if (candidates?.length === 1) {
    sigma.define(other.id, candidates[0]);
    return { kind: 'solved', term: view(sigma, other) };
  }
  const pruned = restrictInstance(sigma, other, filter, candidates);
  const isPattern = !cumulative && evarPattern(target.env, sigma, target.evar, [], sigma.term(pruned.id)) !== null;
  const inverted =
    isPattern &&
    !occursThroughDefinitions(env, sigma, target.evar.id, pruned) &&
    target.index.invertPlainly(pruned, target.depth);
  if (!inverted || inverted.kind !== 'Evar') return { kind: 'stuck', term: pruned };
  const { identity } = own.context;
  const isIdentity = allPairs(inverted.args, identity, (a, b) => a.kind === 'Var' && b.kind === 'Var' && a.id === b.id);
  return { kind: 'projected', term: isIdentity ? mkEvar(inverted.id, identity) : inverted };
}
