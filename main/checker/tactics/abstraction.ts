/** Finds the instances of a term in a goal and replaces them by a variable, for `set`, `remember` and `destruct`. */
import { space, words } from '../base/doc';
import { userError } from '../base/errors';
import type { Ident } from '../base/names';
import { convert } from '../elaborate/conversion';
import type { EvarMap } from '../elaborate/evar-map';
import { replaceOccurrences, sameAsTest, type SubtermTest } from '../elaborate/reduce/find-subterm';
import { ALL_OCCURRENCES, OccurrenceCounter } from '../elaborate/reduce/occurrences';
import { typeOf } from '../elaborate/retyping';
import { quoteTerm } from '../elaborate/show';
import { expandEvars } from '../elaborate/terms';
import { namedDecl, type NamedContext, type NamedDecl } from '../kernel/context';
import {
  NO_ARGS,
  argsOf,
  headOf,
  isGlobalTerm,
  mkApp,
  mkVar,
  type GlobalTerm,
  type Term,
  type VarTerm,
} from '../kernel/term';
import { sameTerm } from '../kernel/traversal';
import type { Goal } from '../proof/goal';
import { AT_BOTTOM, selectsOccurrences, type NamingPattern, type Places, type Position } from './arguments';
import { alreadyUsed, insertInContext, type Place } from './hypotheses';
import { freshHypothesisName } from './intro';
import { equationOf, reflexivityOf } from './shapes';
import { tryFirstOrder } from './unify/first-order';
import { matchingFlags } from './unify/flags';

/** Recognises the instances of a term, which must all be one and the same. */
export interface InstanceFinder {
  /** `likeFirst` passes over a subterm that conflicts with the first instance, where otherwise that is an error. */
  test(subterm: Term, selected: boolean, likeFirst: boolean): boolean;
  /** The term as it was found, or null if it was not. */
  instance(): Term | null;
}

/** Looks for the term itself, up to universes. */
export function exactFinder({ env, sigma }: Goal, term: Term): InstanceFinder {
  const isSame = sameAsTest(env, sigma, term);
  let found = false;
  return {
    test(subterm, selected) {
      const matches = isSame(subterm, selected);
      found ||= matches && selected;
      return matches;
    },
    instance: () => (found ? term : null),
  };
}

export interface PatternSearch {
  /** The existential variables of this earlier state are not holes of the pattern. */
  readonly before: EvarMap;
  /** Whether an instance may have more arguments than the pattern. */
  readonly prefix?: boolean;
  readonly acceptsType?: (type: Term, sigma: EvarMap) => boolean;
}

/** Whether two heads plainly differ, so that unification need not be tried. */
function headsClash(pattern: Term, subterm: Term, upToConversion: boolean): boolean {
  const [a, b] = [headOf(pattern), headOf(subterm)];
  const flexible = (head: Term) =>
    head.kind === 'Evar' || head.kind === 'Cast' || head.kind === 'Proj' || head.kind === 'LetIn';
  if (flexible(a) || b.kind === 'Cast' || b.kind === 'Proj') return false;
  // `destruct f`, for a function, also finds the applications of what is convertible to `f`.
  const mayUnfold = (head: Term) => head.kind === 'Const' || head.kind === 'Var';
  if (upToConversion && pattern.kind === 'App' && subterm.kind === 'App' && (mayUnfold(a) || mayUnfold(b)))
    return false;
  if (a.kind !== b.kind) return true;
  if (a.kind === 'Var') return a.id !== (b as VarTerm).id;
  return isGlobalTerm(a) && a.ref.canon !== (b as GlobalTerm).ref.canon;
}

/** Looks for the instances of a term with holes, which the first instance fills. */
export function patternFinder(
  { env, sigma }: Goal,
  term: Term,
  { before, prefix = false, acceptsType }: PatternSearch,
): InstanceFinder {
  const pattern = expandEvars(sigma, term);
  const flags = matchingFlags(before, prefix);
  const start = sigma.snapshot();
  const arity = argsOf(pattern).length;
  let first: { readonly subterm: Term; readonly extra: readonly Term[] } | null = null;

  function conflict(earlier: Term, subterm: Term): never {
    const frozen = sigma.fork();
    const shown = (instance: Term) => quoteTerm(env, frozen, instance);
    return userError(() => [
      'Found incompatible occurrences of the pattern:',
      space,
      ['Matched term ', shown(subterm), words(' is not compatible with matched term '), shown(earlier), '.'],
    ]);
  }

  return {
    test(subterm, selected, likeFirst) {
      if (headsClash(pattern, subterm, prefix)) return false;
      if (first && sameTerm(first.subterm, subterm)) return true;
      const args = argsOf(subterm);
      if (prefix && args.length < arity) return false;
      const extra = prefix ? args.slice(arity) : NO_ARGS;
      const trial = sigma.fork(start);
      if (
        tryFirstOrder(env, trial, 'eq', pattern, prefix ? mkApp(headOf(subterm), args.slice(0, arity)) : subterm, flags)
      )
        return false;
      if (acceptsType && !acceptsType(typeOf(env, trial, subterm), trial)) return false;
      if (!selected) return true;
      if (first) return convert(env, sigma, first.subterm, subterm) || (!likeFirst && conflict(first.subterm, subterm));
      first = { subterm, extra };
      sigma.restore(trial.snapshot());
      return true;
    },
    instance: () => first && expandEvars(sigma, mkApp(pattern, first.extra)),
  };
}

export interface Abstraction {
  /** The hypotheses, changed, but still without the variable. */
  readonly decls: readonly NamedDecl[];
  readonly conclusion: Term;
  /** Where the variable belongs: just above the oldest hypothesis that mentions it, or at the bottom. */
  readonly index: number;
}

/** The places of `part` of a hypothesis, joined when the clause names it twice. */
function placeOf(places: Places, id: Ident): Omit<Place, 'id'> | null {
  if (!places.hypotheses) return { part: 'whole', occurrences: ALL_OCCURRENCES };
  const named = places.hypotheses.filter((place) => place.id === id);
  if (named.length < 2) return named[0] ?? null;
  return named.every((place) => place.part === named[0].part) ? named[0] : { ...named[0], part: 'whole' };
}

/** Replaces the selected instances by the variable `id`. With `required`, each hypothesis named must have one. */
export function abstractInGoal(
  goal: Goal,
  id: Ident,
  term: Term,
  finder: InstanceFinder,
  places: Places,
  required = false,
): Abstraction {
  const { env, sigma } = goal;
  const likeFirst = !selectsOccurrences(places);
  const variable = mkVar(id);
  const test: SubtermTest = (subterm, selected) => finder.test(subterm, selected, likeFirst);
  const replace = (counter: OccurrenceCounter, inside: Term, hypothesis?: Ident) =>
    replaceOccurrences(env, sigma, counter, test, () => variable, inside, hypothesis);
  for (const place of places.hypotheses ?? []) goal.hypothesis(place.id);

  let index = -1;
  const decls = goal.hypotheses.map((decl, i) => {
    const place = placeOf(places, decl.id);
    if (!place || place.occurrences.kind === 'none') return decl;
    if (place.part === 'value' && !decl.value) userError(`${decl.id} has no value.`);
    const counter = new OccurrenceCounter(place.occurrences);
    const value = decl.value && place.part !== 'type' ? replace(counter, decl.value, decl.id) : decl.value;
    const type = place.part === 'value' ? decl.type : replace(counter, decl.type, decl.id);
    counter.checkAllMet();
    if (counter.count === 0 && required && places.hypotheses) noOccurrenceIn(goal, term, decl.id);
    if (index < 0 && (counter.count > 0 || place.part !== 'whole')) index = i;
    return counter.count === 0 ? decl : { ...decl, type, value };
  });
  let { conclusion } = goal;
  if (places.conclusion.kind !== 'none') {
    const counter = new OccurrenceCounter(places.conclusion);
    conclusion = replace(counter, conclusion);
    counter.checkAllMet();
  }
  return { decls, conclusion, index: index < 0 ? decls.length : index };
}

function noOccurrenceIn({ env, sigma }: Goal, term: Term, id: Ident): never {
  const frozen = sigma.fork();
  return userError(() => ['Found no subterm matching ', quoteTerm(env, frozen, term), ` in ${id}.`]);
}

/** The context with the new hypotheses in their place, or as high as what they depend on allows. */
export function contextWith(goal: Goal, { decls, index }: Abstraction, added: readonly NamedDecl[]): NamedContext {
  const position: Position = index < decls.length ? { kind: 'after', id: decls[index].id } : AT_BOTTOM;
  return added.reduce((context, decl) => insertInContext(goal, context, decl, position), goal.context.withDecls(decls));
}

/** The equation `left = right` named as the pattern says, with the reflexivity proof for it. */
export function equationDecl(
  goal: Goal,
  pattern: NamingPattern,
  id: Ident,
  type: Term,
  left: Term,
  right: Term,
): NamedDecl {
  if (pattern.kind === 'name' && (goal.context.has(pattern.id) || pattern.id === id))
    alreadyUsed(pattern.id, pattern.loc);
  const name =
    pattern.kind === 'name'
      ? pattern.id
      : freshHypothesisName(goal, pattern.kind === 'fresh' ? pattern.id : `Heq${id}`, new Set([id]));
  return namedDecl(name, equationOf(goal, type, left, right), reflexivityOf(goal, type, mkVar(id)));
}

export const withoutBody = (decl: NamedDecl): NamedDecl => ({ ...decl, value: null });
