/** Runs class search on the existential variables that elaboration or a tactic has left, in independent groups. */
import { brk, hov, join, newline, words } from '../../base/doc';
import { attempt, CoqError } from '../../base/errors';
import type { EvarMap } from '../../elaborate/evar-map';
import { isSectionVariable } from '../../elaborate/naming';
import { classHooks, type ClassSearchOptions } from '../../elaborate/pretype/options';
import { showContext, showEvar, showType } from '../../elaborate/show';
import { expandEvars, undefinedEvarsOf } from '../../elaborate/terms';
import { solvePostponed } from '../../elaborate/unify/heuristics';
import { NamedContext } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { Goal } from '../../proof/goal';
import { unsolvedGoals } from '../../proof/goal-list';
import { defineFlag } from '../../state/options';
import { hasClasses } from '../../syntax/classes';
import { releaseHoles } from '../unify/holes';
import { ClassSearch, evarsOfGoal, isClassType, iterativeDeepening, searchDepth } from './class-search';
import { CLASS_DATABASE, databaseNamed } from './database';
import { type EvarSource } from '../../elaborate/evar-map';

const uniqueSolutions = defineFlag('Typeclasses Unique Solutions', false);
const dependencyOrder = defineFlag('Typeclasses Dependency Order', false);

/** The goals, grouped with the variables that they mention and through these with one another. Oldest first. */
function connectedGroups(sigma: EvarMap, goals: readonly number[]): Set<number>[] {
  const links = goals.map((goal) => evarsOfGoal(sigma, goal).add(goal));
  for (const { left, right } of sigma.problems)
    links.push(undefinedEvarsOf(sigma, right, undefinedEvarsOf(sigma, left)));
  let groups: Set<number>[] = [];
  for (const link of links) {
    const touched = groups.filter((group) => [...link].some((evar) => group.has(evar)));
    const merged = touched[0] ?? link;
    for (const other of [link, ...touched]) if (other !== merged) for (const evar of other) merged.add(evar);
    groups =
      touched.length === 0
        ? [...groups, merged]
        : groups.filter((group) => group === merged || !touched.includes(group));
  }
  return groups;
}

function inDependencyOrder(sigma: EvarMap, goals: readonly number[]): number[] {
  const ordered = new Set<number>();
  const visit = (goal: number): void => {
    if (ordered.has(goal) || !goals.includes(goal)) return;
    for (const needed of evarsOfGoal(sigma, goal)) if (needed !== goal) visit(needed);
    ordered.add(goal);
  };
  goals.forEach(visit);
  return [...ordered];
}

function unsatisfiable(env: Env, live: EvarMap, group: ReadonlySet<number>): CoqError {
  const sigma = live.fork();
  const open = [...group].filter((evar) => sigma.isUndefined(evar)).sort((a, b) => a - b);
  const classes = open.filter((evar) => isClassType(env, sigma, sigma.info(evar).type));
  const [culprit] = classes;
  return new CoqError(() => {
    const local = sigma.envOf(env, culprit);
    const line = (evar: number) =>
      hov(
        2,
        showEvar(env, sigma, evar),
        ' :',
        brk(1, 0),
        '"',
        showType(sigma.envOf(env, evar), sigma, expandEvars(sigma, sigma.info(evar).type)),
        '"',
      );
    return [
      words('Unable to satisfy the following constraints:'),
      newline,
      local.named.length > 0 ? ['In environment:', newline, showContext(local, sigma), newline] : '',
      newline,
      join(open.map(line), newline),
    ];
  }, sigma.info(culprit).source.loc);
}

/** A solution may leave the goals that are stuck or refuted. Without any, nothing changes. */
function solveGroup(env: Env, sigma: EvarMap, goals: readonly number[], unique: boolean): void {
  const start = sigma.snapshot();
  const resolvable = sigma.resolvableEvars();
  const global = env.withNamed(NamedContext.of(env.named.decls.filter(({ id }) => isSectionVariable(env, id))));
  // A hint that runs `apply` must not start a search for the very goals that are being solved.
  sigma.setResolvableEvars([]);
  sigma.pushFutureGoals();
  // The search may run in the middle of a unification, whose holes must outlive those of the hints.
  const { metas } = sigma;
  releaseHoles(sigma);
  const search = new ClassSearch(env, sigma, {
    databases: [databaseNamed(env, CLASS_DATABASE)],
    onlyClasses: true,
    bestEffort: true,
    exhaustive: unique,
    depth: searchDepth.get(env),
    deepening: iterativeDeepening.get(env),
  });
  const solutions = search.solutions(
    (dependencyOrder.get(env) ? inDependencyOrder(sigma, goals) : goals).map((id) => new Goal(global, sigma, id)),
  );
  const found = !solutions.next().done;
  const solution = sigma.snapshot();
  if (!found || (unique && solutions.next().value?.length === 0)) return sigma.restore(start);
  sigma.restore(solution);
  sigma.metas = metas;
  const created = unsolvedGoals(sigma, sigma.popFutureGoals().goals);
  const shelf = created.length > 0 ? sigma.shelf : [];
  sigma.shelve(created.filter((evar) => !shelf.includes(evar)));
  for (const evar of unsolvedGoals(sigma, resolvable)) sigma.setResolvable(evar, true);
}

/** Whoever made such a hole reports it, if it must be filled. */
const mayStayOpen = ({ origin }: EvarSource): boolean =>
  origin.kind === 'placeholder' || (origin.kind === 'implicit' && !origin.forced);

function resolve(env: Env, sigma: EvarMap, { filter, fail, split, unique }: ClassSearchOptions): void {
  if (sigma.problems.length > 0) {
    const start = sigma.snapshot();
    const transparency = databaseNamed(env, CLASS_DATABASE).settings.transparency;
    if (attempt(() => solvePostponed(env, sigma, { transparency })) instanceof CoqError) sigma.restore(start);
  }
  if (!hasClasses(env)) return;
  const candidates = sigma.resolvableEvars();
  const isClass = (evar: number) => sigma.isUndefined(evar) && isClassType(env, sigma, sigma.info(evar).type);
  const isWanted = (evar: number) => isClass(evar) && filter(evar, sigma);
  if (!candidates.some(isWanted)) return;

  for (const group of split ? connectedGroups(sigma, candidates.filter(isClass)) : [new Set(candidates)]) {
    const goals = candidates.filter((evar) => group.has(evar) && isWanted(evar));
    if (goals.length === 0) continue;
    solveGroup(env, sigma, goals, unique ?? uniqueSolutions.get(env));
    const left = unsolvedGoals(sigma, goals);
    const isOptional = split && [...group].every((evar) => isWanted(evar) && mayStayOpen(sigma.info(evar).source));
    if (fail && left.length > 0 && !isOptional) throw unsatisfiable(env, sigma, new Set([...group, ...left]));
  }
}

classHooks.search.fill(resolve);
classHooks.isClassType.fill(isClassType);
