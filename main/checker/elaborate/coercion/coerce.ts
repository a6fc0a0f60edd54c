/** Makes a term fit an expected type, a function type or a sort, by unification or else by inserting coercions. */
import type { Loc } from '../../base/loc';
import { ANONYMOUS } from '../../base/names';
import type { Env } from '../../kernel/env';
import { lift, subst1 } from '../../kernel/substitution';
import { binderOf, headOf, mkLambda, mkRel, type Term } from '../../kernel/term';
import type { Transparency } from '../../kernel/transparency';
import { defineFlag } from '../../state/options';
import { isOpenProjection } from '../canonical';
import { illTyped, wrongType } from '../errors';
import type { EvarMap } from '../evar-map';
import { freshGlobal, newEvar, newTypeEvar } from '../fresh';
import { applyOrProject } from '../pretype/application';
import { resolveClasses } from '../pretype/options';
import { typeOf } from '../retyping';
import { view, type Judgment, type TypeJudgment } from '../terms';
import { defineAsProduct, defineAsSort } from '../unify/define';
import { tryUnify } from '../unify/unify';
import { applyBeta, asSort, whnf, whnfBetaIotaZeta } from '../whnf';
import { coercionGraph, onClassOf, type CoercionClass, type CoercionPath } from './graph';
import { coerceSubsets, projectSubsets } from './subset';

export interface CoerceOptions {
  readonly loc?: Loc;
  readonly program?: boolean;
  /** Whether class search may run when unification fails. */
  readonly classes?: boolean;
  /** Refuses to coerce from or to an unknown type. */
  readonly rigidOnly?: boolean;
  readonly transparency?: Transparency;
}

const classesForConversion = defineFlag('Typeclass Resolution For Conversion', true);

/** Null if the term's type does not unify with a coercion's source; `sigma` must then be restored. */
export function applyPath(env: Env, sigma: EvarMap, path: CoercionPath, start: Judgment): Judgment | null {
  let judgment = start;
  for (const { ref, paramCount, isIdentity } of path) {
    const fn = freshGlobal(env, sigma, ref);
    const args: Term[] = [];
    let type = typeOf(env, sigma, fn);
    while (args.length <= paramCount) {
      const product = whnf(env, sigma, type);
      if (product.kind !== 'Prod') return null;
      // The parameters are read off the class, which a `let` in front would have unfolded.
      const source = args.length === paramCount && whnfBetaIotaZeta(env, sigma, judgment.type);
      if (source && tryUnify(env, sigma, source, product.type, 'leq')) return null;
      args.push(args.length === paramCount ? judgment.term : newEvar(env, sigma, product.type));
      type = subst1(args[args.length - 1], product.body);
    }
    const solved = args.map((arg) => view(sigma, arg));
    judgment = { term: isIdentity ? judgment.term : applyOrProject(env, fn, solved), type };
  }
  return judgment;
}

function undoingFailure<T>(sigma: EvarMap, step: () => T | null): T | null {
  const before = sigma.snapshot();
  const result = step();
  if (!result) sigma.restore(before);
  return result;
}

function coerceToClass(env: Env, sigma: EvarMap, judgment: Judgment, target: CoercionClass): Judgment | null {
  const graph = coercionGraph.get(env);
  const path = graph.classes.length > 0 && onClassOf(env, sigma, judgment.type, (source) => graph.path(source, target));
  return path ? undoingFailure(sigma, () => applyPath(env, sigma, path, judgment)) : null;
}

/** Whether the type's head will stay what it is, however existential variables are solved. */
function hasRigidHead(env: Env, sigma: EvarMap, type: Term): boolean {
  const { kind } = headOf(whnf(env, sigma, type));
  return kind !== 'Evar' && kind !== 'Meta' && kind !== 'Case' && kind !== 'Fix';
}

/** Finds a term of the expected type that coerces to the same thing as the given one. */
function coerceBackwards(env: Env, sigma: EvarMap, judgment: Judgment, expected: Term): Term | null {
  const graph = coercionGraph.get(env);
  const isReversible = (path: CoercionPath) => path.every(({ ref }) => graph.coercion(ref)?.reversible);
  const meeting = onClassOf(env, sigma, expected, (target) => {
    const backwards = graph.pathsFrom(target).filter(([, path]) => isReversible(path));
    if (backwards.length === 0) return undefined;
    return onClassOf(env, sigma, judgment.type, (source): CoercionPath[] | undefined => {
      const direct = graph.path(target, source);
      if (direct && isReversible(direct)) return [[], direct];
      const common = backwards.filter(([middle]) => graph.path(source, middle));
      const lowest = common.find(([middle]) =>
        common.every(([other]) => other === middle || graph.path(middle, other)),
      );
      return lowest && [graph.path(source, lowest[0])!, lowest[1]];
    });
  });
  if (!meeting) return null;
  const term = newEvar(env, sigma, expected);
  const given = applyPath(env, sigma, meeting[0], judgment);
  const sought = given && applyPath(env, sigma, meeting[1], { term, type: expected });
  if (!sought || tryUnify(env, sigma, given.type, sought.type, 'leq')) return null;
  return tryUnify(env, sigma, sought.term, given.term) ? null : term;
}

function coerceByGraph(
  env: Env,
  sigma: EvarMap,
  judgment: Judgment,
  expected: Term,
  options: CoerceOptions,
): Term | null {
  const graph = coercionGraph.get(env);
  if (graph.classes.length === 0) return null;
  if (options.rigidOnly && !(hasRigidHead(env, sigma, judgment.type) && hasRigidHead(env, sigma, expected)))
    return null;
  const path = onClassOf(env, sigma, judgment.type, (source) =>
    graph.pathsFrom(source).length === 0
      ? undefined
      : onClassOf(env, sigma, expected, (target) => graph.path(source, target)),
  );
  const forwards = () => {
    const coerced = path && applyPath(env, sigma, path, judgment);
    return coerced && !tryUnify(env, sigma, coerced.type, expected, 'leq', options) ? coerced.term : null;
  };
  return (
    undoingFailure(sigma, forwards) ?? undoingFailure(sigma, () => coerceBackwards(env, sigma, judgment, expected))
  );
}

/** A function is eta-expanded, so that its argument and its result can be coerced. */
function coerceFunction(
  env: Env,
  sigma: EvarMap,
  judgment: Judgment,
  expected: Term,
  options: CoerceOptions,
): Term | null {
  const actual = whnf(env, sigma, judgment.type);
  const wanted = actual.kind === 'Prod' ? whnf(env, sigma, expected) : null;
  if (actual.kind !== 'Prod' || wanted?.kind !== 'Prod') return null;
  const { name, relevant } = actual.binder;
  const binder = binderOf(name === ANONYMOUS ? 'x' : name, relevant);
  const inner = env.pushAssumption(binder, wanted.type);
  const arg = tryCoerce(inner, sigma, { term: mkRel(1), type: lift(1, wanted.type) }, lift(1, actual.type), options);
  if (!arg) return null;
  const applied = applyBeta(sigma, lift(1, judgment.term), [arg]);
  const body = tryCoerce(inner, sigma, { term: applied, type: typeOf(inner, sigma, applied) }, wanted.body, options);
  return body && mkLambda(binder, wanted.type, body);
}

const insertCoercions = (env: Env, sigma: EvarMap, judgment: Judgment, expected: Term, options: CoerceOptions) =>
  coerceByGraph(env, sigma, judgment, expected, options) ??
  undoingFailure(sigma, () => coerceFunction(env, sigma, judgment, expected, options));

/** The term at the expected type, or null with nothing changed. It uses neither class search nor `Program`. */
function tryCoerce(
  env: Env,
  sigma: EvarMap,
  judgment: Judgment,
  expected: Term,
  options: CoerceOptions = {},
): Term | null {
  if (!tryUnify(env, sigma, judgment.type, expected, 'leq', options)) return judgment.term;
  return insertCoercions(env, sigma, judgment, expected, options);
}

/** Whether class search has learnt anything, which may unblock a unification. */
function searchForProgress(env: Env, sigma: EvarMap, options: CoerceOptions): boolean {
  if (!options.classes || !classesForConversion.get(env)) return false;
  const before = sigma.definedCount;
  resolveClasses(env, sigma, { fail: false });
  return sigma.definedCount > before;
}

/** Throws "The term ... has type ... while it is expected to have type ...". */
export function coerceTo(
  env: Env,
  sigma: EvarMap,
  judgment: Judgment,
  expected: Term,
  options: CoerceOptions = {},
): Judgment {
  const failure = tryUnify(env, sigma, judgment.type, expected, 'leq', options);
  if (!failure) return { term: judgment.term, type: expected };
  const term =
    insertCoercions(env, sigma, judgment, expected, options) ??
    (options.program
      ? undoingFailure(sigma, () => coerceSubsets(env, sigma, judgment, expected, options.loc))
      : null) ??
    undoingFailure(sigma, () =>
      searchForProgress(env, sigma, options) ? tryCoerce(env, sigma, judgment, expected, options) : null,
    );
  if (!term) throw wrongType(env, failure.sigma, judgment, expected, failure, options.loc);
  return { term, type: expected };
}

/** A type `projection ?record` is a product if some canonical structure says so. */
function byCanonicalProduct(env: Env, sigma: EvarMap, { term, type }: Judgment): Judgment | null {
  if (!isOpenProjection(env, sigma, whnf(env, sigma, type))) return null;
  const product = defineAsProduct(env, sigma, newTypeEvar(env, sigma, {}, 'algebraic').term);
  return tryUnify(env, sigma, type, product, 'leq') ? null : { term, type: product };
}

/** The term with a type that is plainly a product, or null. */
export function coerceToFunction(
  env: Env,
  sigma: EvarMap,
  judgment: Judgment,
  options: CoerceOptions = {},
): Judgment | null {
  const asProduct = (candidate: Judgment | null): Judgment | null => {
    const type = candidate && whnf(env, sigma, candidate.type);
    if (!candidate || (type?.kind !== 'Prod' && type?.kind !== 'Evar')) return null;
    return { term: candidate.term, type: type.kind === 'Evar' ? defineAsProduct(env, sigma, type) : type };
  };
  const find = () =>
    asProduct(judgment) ??
    asProduct(coerceToClass(env, sigma, judgment, 'Funclass')) ??
    (options.program ? asProduct(projectSubsets(env, sigma, judgment)) : null) ??
    undoingFailure(sigma, () => byCanonicalProduct(env, sigma, judgment));
  return find() ?? (searchForProgress(env, sigma, options) ? find() : null);
}

export function coerceToSort(env: Env, sigma: EvarMap, judgment: Judgment, loc?: Loc): TypeJudgment {
  const type = whnf(env, sigma, judgment.type);
  if (type.kind === 'Sort') return { term: judgment.term, sort: sigma.universes.normalizeSort(type.sort) };
  if (type.kind === 'Evar') return { term: judgment.term, sort: defineAsSort(env, sigma, type) };
  const coerced = coerceToClass(env, sigma, judgment, 'Sortclass');
  const sort = coerced && asSort(env, sigma, coerced.type);
  return sort ? { term: coerced.term, sort } : illTyped(env, sigma, { kind: 'not-a-type', judgment }, loc);
}
