/** Replaces parts of a goal by convertible ones: the reduction tactics and `change`. */
import { words } from '../base/doc';
import { CoqError, attempt, userError } from '../base/errors';
import { ANONYMOUS, type Ident } from '../base/names';
import { convert } from '../elaborate/conversion';
import type { EvarMap } from '../elaborate/evar-map';
import type { TermPattern } from '../elaborate/pattern';
import type { PatternMatch } from '../elaborate/pattern-match';
import { changeMatching } from '../elaborate/reduce/contextual';
import { castOfRedExpr, reduce, type Reduction } from '../elaborate/reduce/evaluate';
import type { HypothesisPart } from '../elaborate/reduce/find-subterm';
import { selectsAll, type Occurrences } from '../elaborate/reduce/occurrences';
import type { RedExpr, Selected } from '../elaborate/reduce/red-expr';
import { typeOf } from '../elaborate/retyping';
import { quoteTerm } from '../elaborate/show';
import { expandEvars } from '../elaborate/terms';
import { inferSort, inferType } from '../elaborate/typing';
import { refreshUniverses } from '../elaborate/unify/refresh';
import { asSort } from '../elaborate/whnf';
import { NamedContext, renameDecl, type NamedDecl } from '../kernel/context';
import type { Env } from '../kernel/env';
import { replaceVar } from '../kernel/substitution';
import { mkCast, type CastKind, type Term } from '../kernel/term';
import type { Goal } from '../proof/goal';
import { IN_CONCLUSION, type Places } from './arguments';
import { declDependsOn, listPlaces, moveInContext, type Place } from './hypotheses';

export interface ConversionOptions {
  /** Whether to check that the new term is well typed and convertible to the old one. */
  readonly check?: boolean;
  /** Records the step in the proof, so that the kernel compares just these two types, in this way. */
  readonly cast?: CastKind;
}

const notConvertible = (): never => userError('Not convertible.');

export function convertConclusion(goal: Goal, type: Term, { check, cast }: ConversionOptions = {}): Goal {
  const { env, sigma, conclusion } = goal;
  if (type === conclusion && cast !== 'vm') return goal;
  if (check) {
    inferSort(env, sigma, type);
    if (!convert(env, sigma, type, conclusion, 'leq')) notConvertible();
  }
  return goal.become(type, goal.context, cast && ((proof) => mkCast(proof, cast, conclusion)));
}

/** Moves a hypothesis down below the newer ones that it has come to mention. */
function belowDependencies(goal: Goal, context: NamedContext, decl: NamedDecl): NamedContext {
  let last = -1;
  declDependsOn(goal, decl, (id) => ((last = Math.max(last, context.position(id))), false));
  const own = context.position(decl.id);
  if (last < own) return context;
  const moved =
    last > own && attempt(() => moveInContext(goal, context, decl.id, { kind: 'after', id: context.decls[last].id }));
  return moved instanceof NamedContext ? moved : userError(`Cannot create self-referring hypothesis ${decl.id}.`);
}

/** Replaces the hypotheses of these names. With `reorder`, they may mention newer ones. */
export function convertHypotheses(
  goal: Goal,
  decls: readonly NamedDecl[],
  { check = false, reorder = false } = {},
): Goal {
  const { env, sigma } = goal;
  if (decls.length === 0) return goal;
  const all = goal.context.decls.slice();
  for (const decl of decls) {
    const old = goal.hypothesis(decl.id);
    if (check && !convert(env, sigma, decl.type, old.type)) userError(`Incorrect change of the type of ${decl.id}.`);
    if (check && !(decl.value && old.value ? convert(env, sigma, decl.value, old.value) : decl.value === old.value))
      userError(`Incorrect change of the body of ${decl.id}.`);
    all[goal.context.position(decl.id)] = decl;
  }
  let context = goal.context.withDecls(all);
  if (reorder) for (const decl of decls) context = belowDependencies(goal, context, decl);
  return goal.become(goal.conclusion, context);
}

function changeDecl(decl: NamedDecl, part: HypothesisPart, change: (term: Term, isValue: boolean) => Term): NamedDecl {
  if (!decl.value && part === 'value') userError(`${decl.id} has no value.`);
  const value = decl.value && part !== 'type' ? change(decl.value, true) : decl.value;
  const type = part === 'value' ? decl.type : change(decl.type, false);
  return type === decl.type && value === decl.value ? decl : { ...decl, type, value };
}

/** Changes the conclusion and then the hypotheses, each as `changeAt` says. */
function changePlaces(
  start: Goal,
  places: readonly Place[],
  changeAt: (place: Place, term: Term, isValue: boolean) => Term,
  options: ConversionOptions & { readonly reorder?: boolean },
): Goal {
  let goal = start;
  const conclusion = places.find((place) => place.id === null);
  if (conclusion) goal = convertConclusion(goal, changeAt(conclusion, goal.conclusion, false), options);
  const changed = new Map<Ident, NamedDecl>();
  for (const place of places) {
    if (place.id === null) continue;
    const old = changed.get(place.id) ?? goal.hypothesis(place.id);
    const decl = changeDecl(old, place.part, (term, isValue) => changeAt(place, term, isValue));
    if (decl !== old) changed.set(place.id, decl);
  }
  return convertHypotheses(goal, [...changed.values()], options);
}

/** Applies a reduction function, which must give convertible terms. */
export function reduceWith(goal: Goal, reduction: Reduction, places: Places = IN_CONCLUSION): Goal {
  return changePlaces(goal, listPlaces(goal, places), (_, term) => reduction(goal.env, goal.sigma, term), {});
}

/** Passes the `at` of a clause to the one subject of the reduction. */
function atOccurrences(expr: RedExpr, occurrences: Occurrences, placeCount: number): RedExpr {
  if (selectsAll(occurrences)) return expr;
  const select = <S>(targets: readonly Selected<S>[]): Selected<S>[] => {
    if (targets.length > 1 || targets.some((target) => !selectsAll(target.occurrences)))
      userError(
        placeCount > 1
          ? '"at" clause not supported in presence of multiple "in" clauses.'
          : '"at" clause not supported in presence of an occurrence clause.',
      );
    return targets.map(({ subject }) => ({ subject, occurrences }));
  };
  if (expr.kind === 'unfold') return { ...expr, targets: select(expr.targets) };
  if (expr.kind === 'pattern') return { ...expr, targets: select(expr.targets) };
  if ('target' in expr && expr.target) return { ...expr, target: select([expr.target])[0] };
  return userError('"at" clause not supported for this reduction tactic.');
}

/** `simpl in H`, `unfold f in *` and the like. */
export function reduceIn(goal: Goal, expr: RedExpr, places: Places = IN_CONCLUSION): Goal {
  const { env, sigma } = goal;
  const listed = listPlaces(goal, places);
  const check = expr.kind === 'fold' || expr.kind === 'pattern';
  const changeAt = (place: Place, term: Term) =>
    reduce(env, sigma, atOccurrences(expr, place.occurrences, listed.length), term);
  return changePlaces(goal, listed, changeAt, { check, reorder: check, cast: castOfRedExpr(expr) });
}

/** The new term of `change`, elaborated where the old one stands. `match` is null without a pattern. */
export type Replacement = (env: Env, sigma: EvarMap, match: PatternMatch | null) => Term;

/** Tells whether the two differ in their sorts, in which case the term around them must be checked again. */
function checkSameType(env: Env, sigma: EvarMap, old: Term, now: Term): boolean {
  const oldType = refreshUniverses(env, sigma, typeOf(env, sigma, old), 'leq', { onlyAlgebraic: true });
  const newType = typeOf(env, sigma, now);
  if (convert(env, sigma, newType, oldType, 'leq')) return false;
  if (asSort(env, sigma, newType) && asSort(env, sigma, oldType)) return true;
  const frozen = sigma.fork();
  return userError(() => [
    words('The first term has type '),
    quoteTerm(env, frozen, oldType),
    words(' while the second term has incompatible type '),
    quoteTerm(env, frozen, newType),
    '.',
  ]);
}

/** `change t` and `change pattern with t`; without `check`, `change_no_check`. */
export function change(
  goal: Goal,
  pattern: TermPattern | null,
  replacement: Replacement,
  places: Places = IN_CONCLUSION,
  check = true,
): Goal {
  const { env, sigma } = goal;
  const changeAt = ({ id, occurrences }: Place, term: Term, isValue: boolean): Term => {
    let recheck = false;
    const replace = (local: Env, old: Term, match: PatternMatch | null): Term => {
      // The new term may mention the binders around the old one through the pattern's variables, but not by name.
      const nameless = env.pushContext(local.relContext().map((decl) => renameDecl(decl, ANONYMOUS)));
      const now = replacement(nameless, sigma, match);
      if (!check) return now;
      if (match || isValue) recheck = checkSameType(local, sigma, old, now) || recheck;
      else if (!asSort(local, sigma, typeOf(local, sigma, now))) userError('Not a type.');
      return convert(local, sigma, now, old, !match && id === null ? 'leq' : 'eq') ? now : notConvertible();
    };
    if (!pattern && !selectsAll(occurrences)) userError('No "at" clause is expected without a "with" clause.');
    const result = pattern
      ? changeMatching(env, sigma, pattern, occurrences, false, replace, term)
      : replace(env, term, null);
    if (recheck && attempt(() => inferType(env, sigma, result)) instanceof CoqError)
      userError('Replacement would lead to an ill-typed term.');
    return result;
  };
  return changePlaces(goal, listPlaces(goal, places), changeAt, { reorder: check });
}

/** Replaces a local definition by its body in the rest of the goal. An assumption is left alone. */
export function unfoldBody(goal: Goal, id: Ident): Goal {
  const { value } = goal.hypothesis(id);
  if (!value) return goal;
  const expand = (term: Term) => replaceVar(id, value, expandEvars(goal.sigma, term));
  return goal.become(expand(goal.conclusion), goal.context.map(expand));
}
