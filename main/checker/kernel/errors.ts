/** The kernel's errors. Those that mention terms are data, which the printer words. */
import { CoqError } from '../base/errors';
import type { Constructor, GlobalRef, Ident, Inductive, Projection } from '../base/names';
import type { Env } from './env';
import type { Level, Sort, SortFamily } from './sorts';
import type { RecursiveBlock, Term } from './term';
import type { UniverseGraph } from './universe-graph';
import type { Constraint, Relation, Variance } from './universes';

export interface Judgment {
  readonly term: Term;
  readonly type: Term;
}

/** Its terms live in the `bodyEnv` of the problem that holds it. */
export type GuardViolation =
  | { readonly kind: 'not-enough-abstractions' }
  | { readonly kind: 'recursion-not-on-inductive'; readonly type: Term }
  /** `equal` and `smaller` are the indices of the variables known to be the decreasing argument, or subterms of it. */
  | {
      readonly kind: 'illegal-argument';
      readonly callee: number;
      readonly argument: Term;
      readonly equal: readonly number[];
      readonly smaller: readonly number[];
    }
  | { readonly kind: 'not-enough-arguments'; readonly callee: number }
  | { readonly kind: 'irrelevant-inductive' }
  | { readonly kind: 'nested-recursive-occurrences' }
  | {
      readonly kind:
        | 'codomain-not-coinductive'
        | 'unguarded-call'
        | 'call-in-abstraction-type'
        | 'call-in-non-recursive-argument'
        | 'call-in-definition-type'
        | 'call-in-branch'
        | 'call-in-scrutinee'
        | 'call-in-motive'
        | 'not-guarded-form'
        | 'motive-not-coinductive';
      readonly term: Term;
    };

export type TypingProblem =
  | { readonly kind: 'unbound-rel'; readonly index: number }
  | { readonly kind: 'unbound-variable'; readonly id: Ident }
  | { readonly kind: 'unknown-global'; readonly ref: GlobalRef }
  /** An existential variable or a meta. */
  | { readonly kind: 'incomplete-term'; readonly term: Term }
  | { readonly kind: 'not-a-type'; readonly judgment: Judgment }
  | { readonly kind: 'actual-type'; readonly judgment: Judgment; readonly expected: Term }
  /** `position` counts from 0. */
  | {
      readonly kind: 'bad-argument';
      readonly fn: Judgment;
      readonly args: readonly Judgment[];
      readonly position: number;
      readonly expected: Term;
    }
  | { readonly kind: 'not-a-function'; readonly fn: Judgment; readonly args: readonly Judgment[] }
  | { readonly kind: 'case-not-inductive'; readonly judgment: Judgment }
  | { readonly kind: 'case-on-private'; readonly inductive: Inductive }
  | { readonly kind: 'wrong-case-info'; readonly inductive: Inductive; readonly claimed: Inductive }
  | { readonly kind: 'branch-count'; readonly judgment: Judgment; readonly expected: number }
  | {
      readonly kind: 'ill-formed-branch';
      readonly scrutinee: Term;
      readonly construct: Constructor;
      readonly actual: Term;
      readonly expected: Term;
    }
  /** `sorts` is null when the motive has the wrong arity. */
  | {
      readonly kind: 'bad-elimination';
      readonly inductive: Inductive;
      readonly scrutinee: Term;
      readonly motive: Judgment;
      readonly sorts: { readonly allowed: SortFamily; readonly target: SortFamily; readonly source: SortFamily } | null;
    }
  | { readonly kind: 'bad-projection'; readonly projection: Projection; readonly judgment: Judgment }
  | {
      readonly kind: 'ill-typed-recursive-body';
      readonly block: RecursiveBlock;
      readonly index: number;
      readonly actual: Term;
    }
  | {
      readonly kind: 'ill-formed-recursive-body';
      readonly block: RecursiveBlock;
      readonly index: number;
      readonly bodyEnv: Env;
      readonly violation: GuardViolation;
    }
  | { readonly kind: 'unsatisfied-constraints'; readonly constraints: readonly Constraint[] }
  | { readonly kind: 'undeclared-universe'; readonly level: Level }
  | { readonly kind: 'instance-length'; readonly expected: number; readonly actual: number }
  | { readonly kind: 'disallowed-sprop' }
  | { readonly kind: 'bad-variance'; readonly level: Level; readonly expected: Variance; readonly actual: Variance };

export class TypingError extends CoqError {
  constructor(
    readonly env: Env,
    readonly problem: TypingProblem,
  ) {
    super(`Ill-typed term (${problem.kind}).`);
  }
}

export function typingError(env: Env, problem: TypingProblem): never {
  throw new TypingError(env, problem);
}

/** In these, `type` is a constructor's type and `inductive` the variable that stands for the type being defined. */
export type InductiveProblem =
  | { readonly kind: 'not-positive' | 'not-enough-arguments'; readonly type: Term; readonly inductive: Term }
  | {
      readonly kind: 'not-a-constructor';
      readonly name: Ident;
      readonly type: Term;
      readonly inductive: Term;
      readonly paramCount: number;
      readonly indexCount: number;
    }
  /** `position` counts from 1. */
  | {
      readonly kind: 'changed-parameter';
      readonly type: Term;
      readonly inductive: Term;
      readonly position: number;
      readonly expected: Term;
    }
  | { readonly kind: 'not-an-arity'; readonly type: Term }
  | { readonly kind: 'missing-constraints'; readonly sorts: readonly Sort[]; readonly sort: Sort };

export class InductiveError extends CoqError {
  constructor(
    readonly env: Env,
    readonly problem: InductiveProblem,
  ) {
    super(`Ill-formed inductive definition (${problem.kind}).`);
  }
}

/** `graph` is the one that refused the constraint; its `explain` tells why. */
export class UniverseInconsistency extends CoqError {
  constructor(
    readonly graph: UniverseGraph,
    readonly left: Sort,
    readonly relation: Relation,
    readonly right: Sort,
  ) {
    super('Universe inconsistency.');
  }
}

/** A field whose type does not fit a signature. The kernel words the other mismatches itself. */
export class FieldTypeMismatch extends CoqError {
  constructor(
    readonly env: Env,
    readonly label: Ident,
    readonly actual: Term,
    readonly expected: Term,
  ) {
    super(`Signature components for field ${label} do not match: the types differ.`);
  }
}
