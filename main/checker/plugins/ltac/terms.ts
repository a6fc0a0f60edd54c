/** Terms and term patterns inside Ltac code: when they are resolved, and how they see Ltac's variables. */
import type { Doc } from '../../base/doc';
import { attempt, CoqError } from '../../base/errors';
import type { Ident } from '../../base/names';
import { PSet } from '../../base/pmap';
import { newEvar } from '../../elaborate/fresh';
import type { TermPattern } from '../../elaborate/pattern';
import { instantiatePattern, patternOfGlob, patternOfTerm } from '../../elaborate/pattern-build';
import { elaborate } from '../../elaborate/pretype/elaborate';
import {
  CLOSED,
  OPEN,
  type ElaborationFlags,
  type Expectation,
  type LtacVariables,
} from '../../elaborate/pretype/options';
import type { EvarMap } from '../../elaborate/evar-map';
import { normalize } from '../../elaborate/terms';
import type { Env } from '../../kernel/env';
import { HAS_EVAR, mkProp, type Term } from '../../kernel/term';
import { mapTerm } from '../../kernel/traversal';
import { showGlob } from '../../print/terms';
import { identOfExpr, type Expr } from '../../syntax/expr';
import type { Glob } from '../../syntax/glob';
import { intern } from '../../syntax/intern/intern';
import type { Evaluation } from './argument';
import { plainName, readIdent, readTerm } from './coerce';
import { Scope } from './scope';
import { visibleVariables, type Frame } from './values';

/** Resolved in a definition; still as written in a sentence. */
export type TermCode = { readonly glob: Glob } | { readonly expr: Expr };

/** Every hole must be filled. */
export const COMPLETE = CLOSED;
/** Holes may remain, after class search. */
export const WITH_CLASSES = OPEN;
/** Holes may remain, and so may class instances: the tactic looks for them later. */
export const WITH_HOLES: ElaborationFlags = { ...OPEN, classes: 'conversion' };
export const PENDING: ElaborationFlags = { ...OPEN, classes: 'conversion', heuristics: false, expandEvars: false };

function internIn(scope: Scope, expr: Expr, isType: boolean, patternMode = false): Glob {
  const expecting = isType ? 'type' : undefined;
  return intern(scope.env, expr, { expecting, ltacVars: scope, patternMode, extensionState: scope });
}

export function resolveTerm(expr: Expr, scope: Scope, isType = false, patternMode = false): TermCode {
  return scope.strict ? { glob: internIn(scope, expr, isType, patternMode) } : { expr };
}

export function resolvePattern(expr: Expr, scope: Scope, isType: boolean): TermPattern {
  return patternOfGlob(scope.env, internIn(scope, expr, isType, true));
}

export function globOf(code: TermCode, { env, frame }: Evaluation, isType = false, patternMode = false): Glob {
  if ('glob' in code) return code.glob;
  const variables = frame.variables ? PSet.from(visibleVariables(frame.variables).keys()) : undefined;
  return internIn(new Scope(env, false, variables), code.expr, isType, patternMode);
}

export function variableOfTerm(code: TermCode): Ident | null {
  return 'glob' in code ? (code.glob.kind === 'Var' ? code.glob.id : null) : identOfExpr(code.expr);
}

class FrameVariables implements LtacVariables {
  constructor(
    readonly interpreter: Frame,
    readonly env: Env,
    readonly sigma: EvarMap,
  ) {}

  term(id: Ident) {
    const value = this.interpreter.get(id);
    if (!value || value.kind === 'term') return value;
    const term = readTerm(value, this);
    return term && { binders: [], term };
  }

  untyped(id: Ident) {
    const value = this.interpreter.get(id);
    if (value?.kind !== 'untyped') return undefined;
    return { glob: value.glob, variables: new FrameVariables(value.frame, value.env, this.sigma) };
  }

  ident(id: Ident) {
    const value = this.interpreter.get(id);
    return value && readIdent(value, this);
  }

  has(id: Ident) {
    return this.interpreter.get(id) !== undefined;
  }
}

export const ltacVariables = ({ frame, env, sigma }: Evaluation): LtacVariables =>
  new FrameVariables(frame, env, sigma);

export function elaborateGlob(glob: Glob, at: Evaluation, flags: ElaborationFlags, expected: Expectation = null): Term {
  const value = glob.kind === 'Var' && !expected && at.sigma.problems.length === 0 ? at.frame.get(glob.id) : undefined;
  if (value?.kind === 'term' && value.binders.length === 0) return normalize(at.sigma, value.term);
  return elaborate(at.env, at.sigma, glob, expected, flags, ltacVariables(at)).term;
}

export function evaluateTerm(
  code: TermCode,
  at: Evaluation,
  flags: ElaborationFlags,
  expected: Expectation = null,
): Term {
  return elaborateGlob(globOf(code, at, expected === 'type'), at, flags, expected);
}

/**
 * A pattern that is type-checked first, so that it has the coercions of the goal. Its holes and implicit arguments match
 * anything even if typing has filled them: `change (norm x) with ...` finds `norm` at any structure.
 */
export function evaluateTypedPattern(code: TermCode, at: Evaluation): TermPattern {
  const here = { ...at, sigma: at.sigma.fork() };
  const { env, sigma } = here;
  const firstHole = sigma.nextId;
  const reopened = (term: Term): Term => {
    if (!(term.flags & HAS_EVAR)) return term;
    if (term.kind !== 'Evar' || term.id < firstHole || sigma.isUndefined(term.id)) return mapTerm(term, reopened);
    return newEvar(env, sigma, mkProp, { source: sigma.info(term.id).source });
  };
  return patternOfTerm(env, sigma, reopened(elaborateGlob(globOf(code, here, false, true), here, PENDING)));
}

/** Puts the values of Ltac's variables into a pattern. */
export function closePattern(pattern: TermPattern, at: Evaluation): TermPattern {
  return instantiatePattern(at.env, at.sigma, pattern, (id) => {
    const value = at.frame.get(id);
    return value && (value.kind === 'term' || plainName(value) !== undefined) ? readTerm(value, at) : undefined;
  });
}

export function showTermCode(code: TermCode, env: Env, level: number): Doc {
  if ('glob' in code) return showGlob(env, code.glob, level);
  const glob = attempt(() =>
    intern(env, code.expr, { ltacVars: { has: (id) => !env.named.has(id) && id === identOfExpr(code.expr) } }),
  );
  return glob instanceof CoqError ? '_' : showGlob(env, glob, level);
}
