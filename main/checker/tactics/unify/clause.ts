/** Clauses: a lemma applied to holes, which bindings and unification then fill. */
import { enumeration, plural } from '../../base/doc';
import { CoqError, userError } from '../../base/errors';
import { ANONYMOUS, type Name } from '../../base/names';
import type { EvarMap } from '../../elaborate/evar-map';
import { newEvar } from '../../elaborate/fresh';
import { renameAsDisplayed } from '../../elaborate/naming';
import { hnf } from '../../elaborate/reduce/simpl';
import { typeOf } from '../../elaborate/retyping';
import { dependsOnRel, equalTerms, hasUndefinedEvars, view } from '../../elaborate/terms';
import { normalBetaIota, whnf } from '../../elaborate/whnf';
import type { Env } from '../../kernel/env';
import { instantiate } from '../../kernel/substitution';
import { argsOf, headOf, mkApp, mkMeta, type MetaTerm, type Term } from '../../kernel/term';
import { stripCasts } from '../../kernel/traversal';
import { defineFlag } from '../../state/options';
import type { Bindings, NamedBinding } from '../arguments';
import { UnresolvedHoles } from './errors';
import { tryBindingTypes } from './first-order';
import { CHAIN_FLAGS, DEFAULT_FLAGS } from './flags';
import {
  assignHole,
  COERCIBLE,
  collectHoles,
  EXACT,
  fillHoles,
  hasHoles,
  holeInfo,
  holesOf,
  instantiateHoles,
  newHole,
  reachesHole,
  replaceHoles,
  sourceOfHole,
  typeOfHole,
  UNCHECKED,
} from './holes';
import { coerceToHoleType, retractCoercible } from './settle';
import { tacticUnify, tryTacticUnify } from './unify';

const bindsDisplayedNames = defineFlag('Apply With Renaming', false);

/** Its holes live in `sigma.metas`: the functions below change `sigma`, and refining with a clause ends them all. */
export class Clause {
  constructor(
    readonly env: Env,
    readonly sigma: EvarMap,
    /** The lemma applied to `holes`. */
    readonly template: Term,
    readonly templateType: Term,
    /** One for each argument, in order, and then those of the clauses chained into it. */
    readonly holes: readonly number[],
  ) {}

  /** With the solved holes filled in, and then beta-iota normal. */
  get value(): Term {
    return instantiateHoles(this.env, this.sigma, this.template);
  }

  get type(): Term {
    return instantiateHoles(this.env, this.sigma, this.templateType);
  }

  holeType(hole: number): Term {
    return typeOfHole(this.env, this.sigma, hole);
  }

  /** The hole itself while it is unsolved. */
  holeValue(hole: number): Term {
    return instantiateHoles(this.env, this.sigma, mkMeta(hole));
  }

  /** The same clause in a descendant of its `sigma`. */
  withSigma(sigma: EvarMap): Clause {
    return new Clause(this.env, sigma, this.template, this.templateType, this.holes);
  }
}

/** One hole for each of the first `maxProducts` syntactic products of `type`. */
export function makeClause(env: Env, sigma: EvarMap, term: Term, type: Term, maxProducts = Infinity): Clause {
  const values: Term[] = [];
  const args: MetaTerm[] = [];
  let rest = type;
  while (args.length < maxProducts) {
    const next = view(sigma, rest);
    if (next.kind === 'Prod') {
      const name = dependsOnRel(sigma, 1, next.body) ? next.binder.name : ANONYMOUS;
      const hole = newHole(sigma, instantiate(next.type, values), name);
      args.push(hole);
      values.push(hole);
    } else if (next.kind === 'LetIn') values.push(instantiate(next.value, values));
    else if (next.kind === 'Rel' && next.index <= values.length && values[values.length - next.index].kind !== 'Meta') {
      rest = instantiate(next, values.splice(0));
      continue;
    } else if (next.kind !== 'Cast') break;
    rest = next.body;
  }
  return new Clause(
    env,
    sigma,
    mkApp(term, args),
    instantiate(rest, values),
    args.map(({ id }) => id),
  );
}

/** Adds a hole for the product that the type reduces to; null if there is none. */
export function pushProduct(clause: Clause): Clause | null {
  const { env, sigma } = clause;
  const product = whnf(env, sigma, clause.type);
  if (product.kind !== 'Prod') return null;
  const longer = makeClause(env, sigma, clause.template, product, 1);
  return new Clause(env, sigma, longer.template, longer.templateType, [...clause.holes, ...longer.holes]);
}

/** Oldest first, with those that unification has made. */
function unsolvedHoles({ sigma, holes }: Clause): number[] {
  const all = new Set(holes);
  const unsolved: number[] = [];
  for (const hole of all) {
    const { value } = holeInfo(sigma, hole);
    if (value) collectHoles(value, all);
    else unsolved.push(hole);
  }
  return unsolved.sort((a, b) => a - b);
}

/** Reducing a term can only remove holes, so it is done only if some are left. */
function collectUnsolved({ env, sigma }: Clause, term: Term, into: Set<number>): Set<number> {
  const filled = fillHoles(sigma, term);
  if (hasHoles(filled)) collectHoles(normalBetaIota(env, sigma, filled), into);
  return into;
}

function holesInTypesOf(clause: Clause, holes: Iterable<number>, into = new Set<number>()): Set<number> {
  for (const hole of holes) collectUnsolved(clause, holeInfo(clause.sigma, hole).type, into);
  return into;
}

const holesInConclusion = (clause: Clause) => collectUnsolved(clause, clause.templateType, new Set());

/** The unsolved holes on which nothing depends: the premises. */
export function independentHoles(clause: Clause): number[] {
  const holes = holesOf(clause.value);
  const needed = holesInTypesOf(clause, holes, holesInConclusion(clause));
  return holes.filter((hole) => !needed.has(hole));
}

/** The unsolved holes that the conclusion or another hole's type mentions. */
function dependentHoles(clause: Clause): number[] {
  const holes = unsolvedHoles(clause);
  if (holes.length === 0) return holes;
  const needed = holesInTypesOf(clause, holes, holesInConclusion(clause));
  return holes.filter((hole) => needed.has(hole));
}

/** Those that the conclusion does not determine; with `throughTypes`, not even by the types of its own holes. */
export function missingHoles(clause: Clause, throughTypes = true): number[] {
  const holes = unsolvedHoles(clause);
  const needed = holesInTypesOf(clause, holes);
  const determined = holesInConclusion(clause);
  if (throughTypes) holesInTypesOf(clause, determined, determined);
  return holes.filter((hole) => needed.has(hole) && !determined.has(hole));
}

function hasUnsolvedHead(sigma: EvarMap, term: Term): boolean {
  return headOf(stripCasts(view(sigma, term))).kind === 'Meta';
}

/** Gives a hole a value, as `with` does. If the types do not fit yet, they are compared again after unification. */
export function bindHole(clause: Clause, hole: number, value: Term): void {
  const { env, sigma } = clause;
  const expected = hnf(env, sigma, clause.holeType(hole));
  if (hasUnsolvedHead(sigma, expected)) return assignHole(sigma, hole, value, COERCIBLE);
  const actual = normalBetaIota(env, sigma, typeOf(env, sigma, value));
  const coerced = coerceToHoleType(env, sigma, value, actual, expected);
  if (!(coerced instanceof CoqError)) return assignHole(sigma, hole, coerced, EXACT);
  if (!hasHoles(expected) && !hasUndefinedEvars(sigma, expected) && !hasUndefinedEvars(sigma, actual)) throw coerced;
  assignHole(sigma, hole, value, UNCHECKED);
}

function holeNamed({ sigma, holes }: Clause, { target, loc }: NamedBinding): number {
  const names = holes.map((hole) => holeInfo(sigma, hole).name);
  const named = holes.filter((_, i) => names[i] === target);
  if (named.length > 0) return named[0];
  const known = names.filter((name) => name !== ANONYMOUS);
  const hint =
    known.length === 0
      ? '(no bound variables at all in the expression).'
      : [`(possible ${plural(known.length, 'name')} ${known.length === 1 ? 'is' : 'are'}: `, enumeration(known), ').'];
  return userError([`No such bound variable ${target} `, hint], loc);
}

function bindByName(clause: Clause, bindings: readonly NamedBinding[]): void {
  const describe = (target: Name | number) =>
    typeof target === 'number' ? `position ${target}` : `variable ${target}`;
  bindings.forEach(({ target }, i) => {
    if (bindings.findIndex((other) => other.target === target) < i)
      userError(`The ${describe(target)} occurs more than once in binding list.`);
  });
  const premises = independentHoles(clause);
  for (const binding of bindings) {
    const { target, term, loc } = binding;
    const hole =
      typeof target === 'number'
        ? (premises[target - 1] ?? userError('No such binder.', loc))
        : holeNamed(clause, binding);
    const { value } = holeInfo(clause.sigma, hole);
    if (!value) bindHole(clause, hole, term);
    else if (!equalTerms(clause.sigma, value, term))
      userError(
        typeof target === 'number'
          ? `Position ${target} already defined.`
          : `Binder name "${target}" already defined with incompatible value.`,
        loc,
      );
  }
}

/** `with a b` gives the `missingHoles` when `forApply`, and else all the `dependentHoles`. */
export function makeBoundClause(
  env: Env,
  sigma: EvarMap,
  term: Term,
  type: Term,
  bindings: Bindings,
  { maxProducts, forApply }: { maxProducts?: number; forApply?: boolean } = {},
): Clause {
  const clause = makeClause(
    env,
    sigma,
    term,
    bindings.kind === 'explicit' && bindsDisplayedNames.get(env) ? renameAsDisplayed(env, sigma, type) : type,
    maxProducts,
  );
  if (bindings.kind === 'explicit') bindByName(clause, bindings.bindings);
  else if (bindings.kind === 'implicit' && bindings.terms.length > 0) {
    const { terms } = bindings;
    const wanted = forApply ? missingHoles(clause) : dependentHoles(clause);
    const holes = wanted.length !== terms.length && forApply ? missingHoles(clause, false) : wanted;
    if (holes.length !== terms.length)
      userError(`Not the right number of missing arguments (expected ${wanted.length}).`);
    holes.forEach((hole, i) => bindHole(clause, hole, terms[i]));
  }
  return clause;
}

/** Plugs `inner`, which has the same `sigma`, into a hole of `outer`. */
export function chainClause(hole: number, outer: Clause, inner: Clause, flags = CHAIN_FLAGS): Clause {
  const { env, sigma } = outer;
  tacticUnify(env, sigma, 'leq', inner.type, outer.holeType(hole), flags);
  const value = inner.value;
  const known = holeInfo(sigma, hole).value;
  if (reachesHole(sigma, hole, value)) userError('clenv_assign: circularity in unification');
  if (!known) assignHole(sigma, hole, value, EXACT);
  else if (!equalTerms(sigma, known, value))
    userError(`An incompatible instantiation has already been found for ${holeInfo(sigma, hole).name}`);
  return new Clause(env, sigma, outer.template, outer.templateType, [...outer.holes, ...inner.holes]);
}

/** Checks the types of the values that `with` gave, which may solve other holes. */
export function checkBindingTypes({ env, sigma }: Clause, flags = DEFAULT_FLAGS): void {
  const failure = tryBindingTypes(env, sigma, flags);
  if (failure) throw failure;
}

/** The clause's type, in which a value that may yet be coerced stays a hole. */
function typeBeforeCoercions({ env, sigma, templateType }: Clause): Term {
  if (!hasHoles(templateType)) return templateType;
  const valueOf = (id: number): Term | null => {
    const { value, status } = holeInfo(sigma, id);
    return value && !(status & COERCIBLE) ? replaceHoles(value, valueOf) : null;
  };
  const filled = replaceHoles(templateType, valueOf);
  const start = sigma.snapshot();
  retractCoercible(sigma, []);
  const type = normalBetaIota(env, sigma, filled);
  sigma.restore(start);
  return type;
}

/** Null when the clause's type unifies with `conclusion`. */
export function tryUnifyClause(clause: Clause, conclusion: Term, flags = DEFAULT_FLAGS): CoqError | null {
  const { env, sigma } = clause;
  if (!hasUnsolvedHead(sigma, fillHoles(sigma, headOf(clause.templateType))))
    return tryTacticUnify(env, sigma, 'leq', typeBeforeCoercions(clause), conclusion, flags);
  const { type } = clause;
  return tryBindingTypes(env, sigma, flags) ?? tryTacticUnify(env, sigma, 'leq', type, conclusion, flags);
}

/** In `ex_intro (fun n => ...) ?x`, the witness is named `n`: after the binder of the predicate that is applied to it. */
function nameForEvar({ sigma, holes }: Clause, hole: number): Name {
  const { name } = holeInfo(sigma, hole);
  if (name === ANONYMOUS) return name;
  for (const other of holes) {
    const { type } = holeInfo(sigma, other);
    const head = headOf(type);
    let predicate = head.kind === 'Meta' ? holeInfo(sigma, head.id).value : null;
    for (const arg of argsOf(type)) {
      if (predicate?.kind !== 'Lambda') break;
      if (arg.kind === 'Meta' && arg.id === hole && predicate.binder.name !== ANONYMOUS) return predicate.binder.name;
      predicate = predicate.body;
    }
  }
  return name;
}

/** Makes existential variables of these holes, each after those that its type mentions. */
export function poseHolesAsEvars(clause: Clause, holes: readonly number[]): void {
  const { env, sigma } = clause;
  const queue = holes.slice();
  for (let postponed = 0, hole = queue.shift(); hole !== undefined; hole = queue.shift()) {
    const type = clause.holeType(hole);
    if (hasHoles(type)) {
      if (++postponed > queue.push(hole)) userError('Cannot infer the type of an argument, as it depends on itself.');
    } else {
      postponed = 0;
      assignHole(sigma, hole, newEvar(env, sigma, type, { source: sourceOfHole(nameForEvar(clause, hole)) }), EXACT);
    }
  }
}

/** Does so for the dependent holes. Without `withEvars`, gives the error that they cause instead. */
export function tryPoseDependentHoles(clause: Clause, withEvars: boolean): CoqError | null {
  const holes = dependentHoles(clause);
  if (holes.length > 0 && !withEvars)
    return new UnresolvedHoles(holes.map((hole) => holeInfo(clause.sigma, hole).name));
  poseHolesAsEvars(clause, holes);
  return null;
}

export function poseDependentHoles(clause: Clause, withEvars: boolean): void {
  const failure = tryPoseDependentHoles(clause, withEvars);
  if (failure) throw failure;
}
