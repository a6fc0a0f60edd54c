/** Inspection of terms that may contain solved existential variables and universe levels that have values. */
import { allPairs, mapShared } from '../base/arrays';
import { variableRef, type GlobalRef, type Ident } from '../base/names';
import {
  assumption,
  definition,
  mapDecl,
  type Context,
  type Decl,
  type NamedContext,
  type NamedDecl,
  type Telescope,
} from '../kernel/context';
import type { Env } from '../kernel/env';
import { sameSort, sortOfLevel, type Instance, type Sort } from '../kernel/sorts';
import { lift, mapLevels } from '../kernel/substitution';
import {
  argsOf,
  HAS_EVAR,
  HAS_LEVEL,
  HAS_META,
  HAS_VAR,
  headOf,
  isGlobalTerm,
  mkApp,
  mkLambda,
  mkLetIn,
  mkProd,
  mkRel,
  type EvarTerm,
  type GlobalTerm,
  type Term,
} from '../kernel/term';
import * as plain from '../kernel/traversal';
import {
  compareHeads,
  mapTerm,
  mapWithDepth,
  someChild,
  someWithDepth,
  type TermComparison,
} from '../kernel/traversal';
import type { EvarMap, Relation } from './evar-map';
import { UniverseState, type UniverseProblem } from './universe-state';
import { IRRELEVANT_LEVEL } from '../kernel/universes';

export interface Judgment {
  readonly term: Term;
  readonly type: Term;
}

export interface TypeJudgment {
  readonly term: Term;
  readonly sort: Sort;
}

/** The term with solved existential variables replaced at its root and in its head. Call it before reading `kind`. */
export function view(sigma: EvarMap, term: Term): Term {
  while (term.flags & HAS_EVAR) {
    const head = term.kind === 'App' ? term.head : term;
    const value = head.kind === 'Evar' ? sigma.value(head) : null;
    if (!value) break;
    term = term.kind === 'App' ? mkApp(value, term.args) : value;
  }
  return term;
}

/** `view`, through outer casts too. */
export function viewUncast(sigma: EvarMap, term: Term): Term {
  for (term = view(sigma, term); term.kind === 'Cast';) term = view(sigma, term.body);
  return term;
}

export function viewApp(sigma: EvarMap, term: Term): { readonly head: Term; readonly args: readonly Term[] } {
  const viewed = view(sigma, term);
  return { head: headOf(viewed), args: argsOf(viewed) };
}

/** The global or variable that the term is, if it is one. */
export function refOf(sigma: EvarMap, term: Term): GlobalRef | null {
  const viewed = view(sigma, term);
  return isGlobalTerm(viewed) ? viewed.ref : viewed.kind === 'Var' ? variableRef(viewed.id) : null;
}

export const isRef = (sigma: EvarMap, ref: GlobalRef, term: Term): boolean => refOf(sigma, term)?.canon === ref.canon;

/** The undefined existential variable in the head, under applications, casts, matches and projections. */
export function headEvar(sigma: EvarMap, term: Term): EvarTerm | null {
  if (!(term.flags & HAS_EVAR)) return null;
  const viewed = viewUncast(sigma, term);
  if (viewed.kind === 'App') return headEvar(sigma, viewed.head);
  if (viewed.kind === 'Case') return headEvar(sigma, viewed.scrutinee);
  if (viewed.kind === 'Proj') return headEvar(sigma, viewed.record);
  return viewed.kind === 'Evar' ? viewed : null;
}

// Normalisation

/** Replaces every solved existential variable. */
export function expandEvars(sigma: EvarMap, term: Term): Term {
  if (!(term.flags & HAS_EVAR)) return term;
  let done: Map<Term, Term> | undefined;
  const visit = (t: Term): Term => {
    if (!(t.flags & HAS_EVAR)) return t;
    if (t.kind !== 'Evar') return mapTerm(t, visit);
    const value = sigma.value(t);
    if (!value) return mapTerm(t, visit);
    if (!(value.flags & HAS_EVAR)) return value;
    let result = (done ??= new Map()).get(value);
    if (!result) done.set(value, (result = visit(value)));
    return result;
  };
  return visit(term);
}

function normalizeLevels(sigma: EvarMap, term: Term): Term {
  const { universes } = sigma;
  if (!universes.hasAssignments || !(term.flags & HAS_LEVEL)) return term;
  return mapLevels(
    term,
    (level) => universes.normalizeLevel(level),
    (sort) => universes.normalizeSort(sort),
  );
}

/** Replaces every solved existential variable and every level that has a value. */
export const normalize = (sigma: EvarMap, term: Term): Term => normalizeLevels(sigma, expandEvars(sigma, term));

export const normalizeDecl = <D extends Decl | NamedDecl>(sigma: EvarMap, decl: D): D =>
  mapDecl(decl, (term) => normalize(sigma, term));
export const normalizeContext = (sigma: EvarMap, context: Context): Context =>
  mapShared(context, (decl) => normalizeDecl(sigma, decl));
export const normalizeNamed = (sigma: EvarMap, context: NamedContext): NamedContext =>
  context.map((term) => normalize(sigma, term));
export const normalizeJudgment = (sigma: EvarMap, { term, type }: Judgment): Judgment => ({
  term: normalize(sigma, term),
  type: normalize(sigma, type),
});

// Binders

function decompose(sigma: EvarMap, term: Term, kind: 'Prod' | 'Lambda', lets: boolean, limit: number): Telescope {
  const context: Decl[] = [];
  for (term = view(sigma, term); context.length < limit; term = view(sigma, term.body)) {
    if (term.kind === kind) context.push(assumption(term.binder, term.type));
    else if (term.kind === 'LetIn' && lets) context.push(definition(term.binder, term.value, term.type));
    else if (term.kind !== 'Cast') break;
  }
  return { context, body: term };
}

/** These four are like the kernel's `decomposeProd` and its kin, and do not reduce either. */
export const viewProds = (sigma: EvarMap, term: Term, limit = Infinity) => decompose(sigma, term, 'Prod', false, limit);
export const viewLambdas = (sigma: EvarMap, term: Term, limit = Infinity) =>
  decompose(sigma, term, 'Lambda', false, limit);
export const viewProdsAndLets = (sigma: EvarMap, term: Term, limit = Infinity) =>
  decompose(sigma, term, 'Prod', true, limit);
export const viewLambdasAndLets = (sigma: EvarMap, term: Term, limit = Infinity) =>
  decompose(sigma, term, 'Lambda', true, limit);

/** Changes the immediate subterms of a viewed term, giving each with its own environment. */
export function mapWithEnv(env: Env, term: Term, change: (env: Env, child: Term) => Term): Term {
  switch (term.kind) {
    case 'Prod':
    case 'Lambda': {
      const type = change(env, term.type);
      const body = change(env.pushAssumption(term.binder, term.type), term.body);
      if (type === term.type && body === term.body) return term;
      return (term.kind === 'Prod' ? mkProd : mkLambda)(term.binder, type, body);
    }
    case 'LetIn': {
      const [value, type] = [change(env, term.value), change(env, term.type)];
      const body = change(env.pushDefinition(term.binder, term.value, term.type), term.body);
      return value === term.value && type === term.type && body === term.body
        ? term
        : mkLetIn(term.binder, value, type, body);
    }
    case 'Fix':
    case 'CoFix': {
      const inner = env.pushRecursive(term.block);
      return mapWithDepth(term, 0, (child, depth) => change(depth === 0 ? env : inner, child));
    }
    default:
      return mapTerm(term, (child) => change(env, child));
  }
}

// Equality

type UniverseComparison = Pick<TermComparison, 'sorts' | 'instances'>;

function equalBy(sigma: EvarMap, left: Term, right: Term, { sorts, instances }: UniverseComparison): boolean {
  const terms = (a: Term, b: Term): boolean => a === b || compareHeads(viewUncast(sigma, a), viewUncast(sigma, b), by);
  const by: TermComparison = { terms, sorts, instances };
  return terms(left, right);
}

/** Equality up to binder names and casts. */
export function equalTerms(sigma: EvarMap, a: Term, b: Term): boolean {
  if (a === b) return true;
  if (!((a.flags | b.flags) & (HAS_EVAR | HAS_LEVEL))) return plain.sameTerm(a, b);
  const { universes } = sigma;
  return equalBy(sigma, a, b, {
    sorts: (s, t) => sameSort(universes.normalizeSort(s), universes.normalizeSort(t)),
    instances: (u, v) => plain.sameInstance(universes.normalizeInstance(u), universes.normalizeInstance(v)),
  });
}

export function equalIgnoringUniverses(sigma: EvarMap, a: Term, b: Term): boolean {
  if (!((a.flags | b.flags) & HAS_EVAR)) return plain.sameTermIgnoringUniverses(a, b);
  return equalBy(sigma, a, b, { sorts: () => true, instances: () => true });
}

/**
 * What it takes for two instances of a global, applied to that many arguments, to be related.
 * `flexible` is for a constant that could be unfolded instead: two rigid levels must then be equal already.
 */
export function instanceProblems(
  env: Env,
  relation: Relation,
  global: GlobalTerm,
  argCount: number,
  other: Instance,
  flexible = false,
): UniverseProblem[] {
  const isArray = global.kind === 'Const' && argCount === 1 && env.isArrayType(global.ref);
  let variance = isArray ? IRRELEVANT_LEVEL : null;
  if (global.kind !== 'Const') {
    const inductive = global.kind === 'Ind' ? global.ref : global.ref.inductive;
    const block = env.block(inductive.block);
    const own = global.kind === 'Ind' ? env.inductive(inductive).indexCount : env.constructorBody(global.ref).argCount;
    if (argCount === block.paramCount + own) variance = block.variance;
  }
  return global.instance.map((left, i): UniverseProblem => {
    const right = other[i];
    if (flexible && !isArray) return { kind: 'unify', left, right };
    if (variance && (global.kind === 'Construct' || variance[i] === 'irrelevant')) return { kind: 'weak', left, right };
    const kind = variance?.[i] === 'covariant' ? relation : 'eq';
    return { kind, left: sortOfLevel(left), right: sortOfLevel(right) };
  });
}

/** The universe problems under which the terms are syntactically related, or null if they differ otherwise. */
export function universeProblems(env: Env, sigma: EvarMap, left: Term, right: Term, relation: Relation = 'eq') {
  const problems: UniverseProblem[] = [];
  const compare = (x: Term, y: Term, kind: Relation): boolean => {
    if (x === y) return true;
    const [a, b] = [viewUncast(sigma, x), viewUncast(sigma, y)];
    if (a.kind === 'Sort' && b.kind === 'Sort') return problems.push({ kind, left: a.sort, right: b.sort }) > 0;
    if (a.kind === 'Prod' && b.kind === 'Prod') return equal(a.type, b.type) && compare(a.body, b.body, kind);
    const [f, g] = [headOf(a), headOf(b)];
    if (!isGlobalTerm(f) || !isGlobalTerm(g)) return compareHeads(a, b, by);
    if (f.ref.canon !== g.ref.canon || !allPairs(argsOf(a), argsOf(b), equal)) return false;
    if (f.instance.length === 0) return true;
    const flexible = f.kind === 'Const' && env.constant(f.ref).definition.kind === 'defined';
    problems.push(...instanceProblems(env, kind, f, argsOf(a).length, g.instance, flexible));
    return true;
  };
  const equal = (a: Term, b: Term) => compare(a, b, 'eq');
  const by: TermComparison = {
    terms: equal,
    sorts: sameSort,
    instances: (u, v) => allPairs(u, v, (l, r) => problems.push({ kind: 'weak', left: l, right: r }) > 0),
  };
  return compare(left, right, relation) ? problems : null;
}

/** Adds the problems to `sigma`; gives false, and changes nothing, if they have no solution. */
function solveUniverseProblems(sigma: EvarMap, problems: readonly UniverseProblem[]): boolean {
  const result = sigma.universes.constrain(problems);
  if (result instanceof UniverseState) sigma.universes = result;
  return result instanceof UniverseState;
}

/** Syntactic equality, adding to `sigma` the universe constraints that it takes. */
export function equateUpToUniverses(env: Env, sigma: EvarMap, a: Term, b: Term, relation: Relation = 'eq'): boolean {
  if (!((a.flags | b.flags) & (HAS_EVAR | HAS_LEVEL))) return plain.sameTerm(a, b);
  const problems = universeProblems(env, sigma, a, b, relation);
  return problems !== null && solveUniverseProblems(sigma, problems);
}

// Occurrences

/** Whether an undefined existential variable of the term, or of the instance of one, passes the test. */
export function someEvar(sigma: EvarMap, term: Term, test: (evar: EvarTerm) => boolean): boolean {
  const visit = (t: Term): boolean => {
    if (!(t.flags & HAS_EVAR)) return false;
    if (t.kind !== 'Evar') return someChild(t, visit);
    const value = sigma.value(t);
    return value ? visit(value) : test(t) || t.args.some(visit);
  };
  return visit(term);
}

const always = () => true;
export const hasUndefinedEvars = (sigma: EvarMap, term: Term): boolean =>
  (term.flags & HAS_EVAR) !== 0 && someEvar(sigma, term, always);
export const occursEvar = (sigma: EvarMap, id: number, term: Term): boolean =>
  (term.flags & HAS_EVAR) !== 0 && someEvar(sigma, term, (evar) => evar.id === id);

/** In order of first occurrence. */
export function undefinedEvarsOf(sigma: EvarMap, term: Term, into = new Set<number>()): Set<number> {
  someEvar(sigma, term, (evar) => !into.add(evar.id));
  return into;
}

export const hasMetas = (sigma: EvarMap, term: Term): boolean => (expandEvars(sigma, term).flags & HAS_META) !== 0;

/** Unlike the kernel's, these do not count the arguments that a solved existential variable ignores. */
export const dependsOnRel = (sigma: EvarMap, index: number, term: Term): boolean =>
  dependsOnRels(sigma, index, 1, term);
export const dependsOnRels = (sigma: EvarMap, first: number, count: number, term: Term): boolean =>
  plain.occursBetween(first, count, term) &&
  (!(term.flags & HAS_EVAR) || plain.occursBetween(first, count, expandEvars(sigma, term)));
export const relsOf = (sigma: EvarMap, term: Term, into?: Set<number>): Set<number> =>
  plain.freeRels(term.loose === 0 ? term : expandEvars(sigma, term), into);
export const varsOf = (sigma: EvarMap, term: Term, into?: Set<Ident>): Set<Ident> =>
  plain.freeVars(expandEvars(sigma, term), into);
export const isClosed = (sigma: EvarMap, term: Term): boolean =>
  term.loose === 0 || expandEvars(sigma, term).loose === 0;

/** Whether a variable of the term, or a section variable on which one of its globals depends, passes the test. */
export function someVariable(env: Env, sigma: EvarMap, term: Term, test: (id: Ident) => boolean): boolean {
  const visit = (subterm: Term): boolean => {
    const t = view(sigma, subterm);
    if (t.kind === 'Var') return test(t.id);
    return isGlobalTerm(t) ? env.declarationOf(t.ref).sectionVariables.some(test) : someChild(t, visit);
  };
  return visit(term);
}

/** Counts the section variables of globals too. */
export const dependsOnVar = (env: Env, sigma: EvarMap, id: Ident, term: Term): boolean =>
  someVariable(env, sigma, term, (other) => other === id);

/** Does not count the section variables of globals, and is much cheaper for it. */
export const mentionsVar = (sigma: EvarMap, id: Ident, term: Term): boolean =>
  (term.flags & HAS_VAR) !== 0 && plain.occursVar(id, term) && plain.occursVar(id, expandEvars(sigma, term));

/** If `term` is `subterm` applied to some more arguments, or to none, those arguments. */
function surplusArguments(sigma: EvarMap, subterm: Term, term: Term): readonly Term[] | null {
  const [count, args] = [argsOf(subterm).length, argsOf(term)];
  if (args.length < count) return null;
  const prefix = args.length === count ? term : mkApp(headOf(term), args.slice(0, count));
  return equalIgnoringUniverses(sigma, subterm, prefix) ? args.slice(count) : null;
}

/** Whether `subterm` occurs in `term`, universes apart. It may occur as the start of a longer application. */
export function occursTerm(sigma: EvarMap, subterm: Term, term: Term, insideEvars = true): boolean {
  const sought = view(sigma, subterm);
  const visit = (child: Term, depth: number): boolean => {
    const t = view(sigma, child);
    if (surplusArguments(sigma, lift(depth, sought), t)) return true;
    return (insideEvars || t.kind !== 'Evar') && someWithDepth(t, depth, visit);
  };
  return visit(term, 0);
}

/** Replaces the occurrences of `subterm`, also as the start of a longer application. */
export function replaceTerm(sigma: EvarMap, subterm: Term, replacement: Term, term: Term): Term {
  const sought = view(sigma, subterm);
  const visit = (child: Term, depth: number): Term => {
    const t = view(sigma, child);
    const rest = surplusArguments(sigma, lift(depth, sought), t);
    if (!rest) return mapWithDepth(t, depth, visit);
    return mkApp(
      lift(depth, replacement),
      rest.map((arg) => visit(arg, depth)),
    );
  };
  return visit(term, 0);
}

/** The term under one more binder, which stands for `subterm`. */
export const abstractTerm = (sigma: EvarMap, subterm: Term, term: Term): Term =>
  replaceTerm(sigma, lift(1, subterm), mkRel(1), lift(1, term));
