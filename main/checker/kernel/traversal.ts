/** Generic walks over terms, occurrence tests, syntactic equality and hashing. */
import { allPairs } from '../base/arrays';
import { hashString, mixHash } from '../base/hash';
import type { Ident } from '../base/names';
import { sameSort, type Instance, type Level, type Sort } from './sorts';
import {
  HAS_LEVEL,
  HAS_VAR,
  mkApp,
  mkArray,
  mkCase,
  mkCast,
  mkCoFix,
  mkEvar,
  mkFix,
  mkLambda,
  mkLetIn,
  mkProd,
  mkProj,
  type CoFixTerm,
  type FixTerm,
  type Term,
} from './term';

function mapAll(terms: readonly Term[], depth: number, change: (child: Term, depth: number) => Term): readonly Term[] {
  for (let i = 0; i < terms.length; i++) {
    const changed = change(terms[i], depth);
    if (changed === terms[i]) continue;
    const copy = terms.slice();
    copy[i] = changed;
    for (i++; i < terms.length; i++) copy[i] = change(terms[i], depth);
    return copy;
  }
  return terms;
}

/** The same (co)fixpoint with other types and bodies; the term itself if they are the ones it has. */
export function withRecursiveParts(term: FixTerm | CoFixTerm, types: readonly Term[], bodies: readonly Term[]): Term {
  const { block } = term;
  if (types === block.types && bodies === block.bodies) return term;
  const changed = { binders: block.binders, types, bodies, decreasing: block.decreasing };
  return term.kind === 'Fix' ? mkFix(term.index, changed) : mkCoFix(term.index, changed);
}

/**
 * Changes the immediate subterms, left to right. Each is given with `depth` plus the number of binders crossed.
 * Returns the term itself when nothing changed.
 */
export function mapWithDepth(term: Term, depth: number, change: (child: Term, depth: number) => Term): Term {
  switch (term.kind) {
    case 'App': {
      const head = change(term.head, depth);
      const args = mapAll(term.args, depth, change);
      return head === term.head && args === term.args ? term : mkApp(head, args);
    }
    case 'Lambda':
    case 'Prod': {
      const type = change(term.type, depth);
      const body = change(term.body, depth + 1);
      if (type === term.type && body === term.body) return term;
      return term.kind === 'Prod' ? mkProd(term.binder, type, body) : mkLambda(term.binder, type, body);
    }
    case 'Case': {
      const motive = change(term.motive, depth);
      const scrutinee = change(term.scrutinee, depth);
      const branches = mapAll(term.branches, depth, change);
      if (motive === term.motive && scrutinee === term.scrutinee && branches === term.branches) return term;
      return mkCase(term.info, motive, scrutinee, branches);
    }
    case 'Evar': {
      const args = mapAll(term.args, depth, change);
      return args === term.args ? term : mkEvar(term.id, args);
    }
    case 'LetIn': {
      const value = change(term.value, depth);
      const type = change(term.type, depth);
      const body = change(term.body, depth + 1);
      return value === term.value && type === term.type && body === term.body
        ? term
        : mkLetIn(term.binder, value, type, body);
    }
    case 'Cast': {
      const body = change(term.body, depth);
      const type = change(term.type, depth);
      return body === term.body && type === term.type ? term : mkCast(body, term.cast, type);
    }
    case 'Fix':
    case 'CoFix': {
      const { types, bodies } = term.block;
      return withRecursiveParts(term, mapAll(types, depth, change), mapAll(bodies, depth + bodies.length, change));
    }
    case 'Proj': {
      const record = change(term.record, depth);
      return record === term.record ? term : mkProj(term.projection, term.unfolded, record);
    }
    case 'Array': {
      const elements = mapAll(term.elements, depth, change);
      const fallback = change(term.fallback, depth);
      const type = change(term.elementType, depth);
      if (elements === term.elements && fallback === term.fallback && type === term.elementType) return term;
      return mkArray(term.instance, elements, fallback, type);
    }
    default:
      return term;
  }
}

/** `mapWithDepth` for a change that ignores binders. */
export const mapTerm = (term: Term, change: (child: Term) => Term): Term => mapWithDepth(term, 0, change);

function someOf(terms: readonly Term[], depth: number, test: (child: Term, depth: number) => boolean): boolean {
  for (let i = 0; i < terms.length; i++) if (test(terms[i], depth)) return true;
  return false;
}

/** Whether an immediate subterm passes the test, tried left to right. */
export function someWithDepth(term: Term, depth: number, test: (child: Term, depth: number) => boolean): boolean {
  switch (term.kind) {
    case 'App':
      return test(term.head, depth) || someOf(term.args, depth, test);
    case 'Lambda':
    case 'Prod':
      return test(term.type, depth) || test(term.body, depth + 1);
    case 'Case':
      return test(term.motive, depth) || test(term.scrutinee, depth) || someOf(term.branches, depth, test);
    case 'Evar':
      return someOf(term.args, depth, test);
    case 'LetIn':
      return test(term.value, depth) || test(term.type, depth) || test(term.body, depth + 1);
    case 'Cast':
      return test(term.body, depth) || test(term.type, depth);
    case 'Fix':
    case 'CoFix': {
      const { types, bodies } = term.block;
      return someOf(types, depth, test) || someOf(bodies, depth + bodies.length, test);
    }
    case 'Proj':
      return test(term.record, depth);
    case 'Array':
      return someOf(term.elements, depth, test) || test(term.fallback, depth) || test(term.elementType, depth);
    default:
      return false;
  }
}

export const someChild = (term: Term, test: (child: Term) => boolean): boolean => someWithDepth(term, 0, test);

export function iterWithDepth(term: Term, depth: number, action: (child: Term, depth: number) => void): void {
  someWithDepth(term, depth, (child, childDepth) => {
    action(child, childDepth);
    return false;
  });
}

export const iterTerm = (term: Term, action: (child: Term) => void): void => iterWithDepth(term, 0, action);

export function foldTerm<T>(term: Term, initial: T, step: (result: T, child: Term) => T): T {
  let result = initial;
  iterTerm(term, (child) => (result = step(result, child)));
  return result;
}

/** Whether the term or any of its subterms passes the test. */
export function someSubterm(term: Term, test: (subterm: Term) => boolean): boolean {
  const visit = (subterm: Term): boolean => test(subterm) || someChild(subterm, visit);
  return visit(term);
}

/** Whether one of the `count` indices that start at `first` is free in the term. */
export function occursBetween(first: number, count: number, term: Term): boolean {
  if (term.loose < first) return false;
  if (term.loose < first + count) return true;
  const visit = (subterm: Term, low: number): boolean =>
    subterm.loose >= low && (subterm.loose < low + count || someWithDepth(subterm, low, visit));
  return someWithDepth(term, first, visit);
}

export const occursRel = (index: number, term: Term): boolean => occursBetween(index, 1, term);

export function freeRels(term: Term, into = new Set<number>()): Set<number> {
  const visit = (subterm: Term, depth: number): boolean => {
    if (subterm.loose <= depth) return false;
    if (subterm.kind === 'Rel') into.add(subterm.index - depth);
    return someWithDepth(subterm, depth, visit);
  };
  visit(term, 0);
  return into;
}

/** Syntactic: it does not look at the section variables on which a global depends (see `dependencies.ts`). */
export function occursVar(id: Ident, term: Term): boolean {
  const visit = (subterm: Term): boolean =>
    (subterm.flags & HAS_VAR) !== 0 && (subterm.kind === 'Var' ? subterm.id === id : someChild(subterm, visit));
  return visit(term);
}

export function freeVars(term: Term, into = new Set<Ident>()): Set<Ident> {
  const visit = (subterm: Term): boolean => {
    if (subterm.kind === 'Var') into.add(subterm.id);
    return (subterm.flags & HAS_VAR) !== 0 && someChild(subterm, visit);
  };
  visit(term);
  return into;
}

export function levelsOf(term: Term, into = new Set<Level>()): Set<Level> {
  const visit = (subterm: Term): boolean => {
    if ((subterm.flags & HAS_LEVEL) === 0) return false;
    const { kind } = subterm;
    if (kind === 'Sort') for (const { level } of subterm.sort.universe ?? []) into.add(level);
    else if (kind === 'Const' || kind === 'Ind' || kind === 'Construct' || kind === 'Array')
      for (const level of subterm.instance) into.add(level);
    return someChild(subterm, visit);
  };
  visit(term);
  return into;
}

export function stripCasts(term: Term): Term {
  while (term.kind === 'Cast') term = term.body;
  return term;
}

/** Removes the casts around the term and around the head of an application. */
export function withoutHeadCasts(term: Term): Term {
  if (term.kind === 'Cast') return withoutHeadCasts(term.body);
  return term.kind === 'App' && term.head.kind === 'Cast' ? mkApp(withoutHeadCasts(term.head), term.args) : term;
}

export interface TermComparison {
  terms(a: Term, b: Term): boolean;
  sorts(a: Sort, b: Sort): boolean;
  instances(a: Instance, b: Instance): boolean;
}

/** Compares the roots of two terms, ignoring casts, binder names and aliases, and their parts as `by` says. */
export function compareHeads(left: Term, right: Term, by: TermComparison): boolean {
  const a = withoutHeadCasts(left);
  const other = withoutHeadCasts(right);
  if (a.kind !== other.kind) return false;
  switch (a.kind) {
    case 'App': {
      const b = other as typeof a;
      return a.args.length === b.args.length && by.terms(a.head, b.head) && allPairs(a.args, b.args, by.terms);
    }
    case 'Const':
    case 'Ind':
    case 'Construct': {
      const b = other as typeof a;
      return a.ref.canon === b.ref.canon && (a.instance === b.instance || by.instances(a.instance, b.instance));
    }
    case 'Rel':
      return a.index === (other as typeof a).index;
    case 'Var':
    case 'Meta':
      return a.id === (other as typeof a).id;
    case 'Sort':
      return by.sorts(a.sort, (other as typeof a).sort);
    case 'Prod':
    case 'Lambda': {
      const b = other as typeof a;
      return by.terms(a.type, b.type) && by.terms(a.body, b.body);
    }
    case 'LetIn': {
      const b = other as typeof a;
      return by.terms(a.value, b.value) && by.terms(a.type, b.type) && by.terms(a.body, b.body);
    }
    case 'Evar': {
      const b = other as typeof a;
      return a.id === b.id && allPairs(a.args, b.args, by.terms);
    }
    case 'Case': {
      const b = other as typeof a;
      return (
        a.info.inductive.canon === b.info.inductive.canon &&
        by.terms(a.scrutinee, b.scrutinee) &&
        by.terms(a.motive, b.motive) &&
        allPairs(a.branches, b.branches, by.terms)
      );
    }
    case 'Fix':
    case 'CoFix': {
      const b = other as typeof a;
      return (
        a.index === b.index &&
        allPairs(a.block.decreasing, b.block.decreasing, Object.is) &&
        allPairs(a.block.types, b.block.types, by.terms) &&
        allPairs(a.block.bodies, b.block.bodies, by.terms)
      );
    }
    case 'Proj': {
      const b = other as typeof a;
      return a.projection.canon === b.projection.canon && a.unfolded === b.unfolded && by.terms(a.record, b.record);
    }
    case 'Int':
    case 'Float':
      return Object.is(a.value, (other as typeof a).value);
    case 'Array': {
      const b = other as typeof a;
      return (
        by.instances(a.instance, b.instance) &&
        allPairs(a.elements, b.elements, by.terms) &&
        by.terms(a.fallback, b.fallback) &&
        by.terms(a.elementType, b.elementType)
      );
    }
    case 'Cast':
      return false;
  }
}

export const sameInstance = (a: Instance, b: Instance): boolean => allPairs(a, b, Object.is);

/** Equality up to binder names, casts and module aliases. */
export const sameTerm = (a: Term, b: Term): boolean => a === b || compareHeads(a, b, EXACTLY);
const EXACTLY: TermComparison = { terms: sameTerm, sorts: sameSort, instances: sameInstance };

export const sameTermIgnoringUniverses = (a: Term, b: Term): boolean => a === b || compareHeads(a, b, LOOSELY);
const LOOSELY: TermComparison = {
  terms: sameTermIgnoringUniverses,
  sorts: (a, b) => a.kind === b.kind,
  instances: () => true,
};

const hashAll = (seed: number, terms: readonly Term[]): number =>
  terms.reduce((hash, term) => mixHash(hash, hashTerm(term)), seed);

function computeHash(term: Term): number {
  switch (term.kind) {
    case 'App': {
      const plain = withoutHeadCasts(term);
      return plain === term ? hashAll(hashTerm(term.head), term.args) : hashTerm(plain);
    }
    case 'Const':
    case 'Ind':
    case 'Construct':
      return term.ref.canon.hash;
    case 'Rel':
      return mixHash(1, term.index);
    case 'Var':
      return hashString(term.id);
    case 'Meta':
    case 'Evar':
      return mixHash(2, term.id);
    case 'Cast':
      return hashTerm(term.body);
    case 'Int':
    case 'Float':
      return hashString(String(term.value));
    default:
      return foldTerm(term, term.kind.length, (hash, child) => mixHash(hash, hashTerm(child)));
  }
}

/** Agrees with both `sameTerm` and `sameTermIgnoringUniverses`. */
export const hashTerm = (term: Term): number => (term.cachedHash ||= computeHash(term) || 1);
