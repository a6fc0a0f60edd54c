/** Clauses: a lemma applied to holes. */
import { notBuilt } from '../../base/errors';
import type { EvarMap } from '../../elaborate/evar-map';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import type { Bindings } from '../arguments';
import type { UnifyFlags } from './flags';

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
    return notBuilt('clauses');
  }
  get type(): Term {
    return notBuilt('clauses');
  }
  holeType(_hole: number): Term {
    return notBuilt('clauses');
  }
  /** The hole itself while it is unsolved. */
  holeValue(_hole: number): Term {
    return notBuilt('clauses');
  }
}

/** One hole for each of the first `maxProducts` syntactic products of `type`. */
export const makeClause = (_env: Env, _sigma: EvarMap, _term: Term, _type: Term, _maxProducts = Infinity): Clause =>
  notBuilt('clauses');
/** `with a b` gives the `missingHoles` when `forApply`, and else all the `dependentHoles`. */
export const makeBoundClause = (
  _env: Env,
  _sigma: EvarMap,
  _term: Term,
  _type: Term,
  _bindings: Bindings,
  _options: { maxProducts?: number; forApply?: boolean } = {},
): Clause => notBuilt('clauses');
/** Adds a hole for the product that the type reduces to; null if there is none. */
export const pushProduct = (_clause: Clause): Clause | null => notBuilt('clauses');
/** The unsolved holes on which nothing depends: the premises. */
export const independentHoles = (_clause: Clause): number[] => notBuilt('clauses');
/** The unsolved holes that the conclusion or another hole's type mentions. */
export const dependentHoles = (_clause: Clause): number[] => notBuilt('clauses');
/** Those of them that the conclusion does not determine. */
export const missingHoles = (_clause: Clause): number[] => notBuilt('clauses');
/** Gives a hole a value, as `with` does. */
export const bindHole = (_clause: Clause, _hole: number, _value: Term): void => notBuilt('clauses');
/** Plugs `inner`, which has the same `sigma`, into a hole of `outer`. */
export const chainClause = (_hole: number, _outer: Clause, _inner: Clause, _flags?: UnifyFlags): Clause =>
  notBuilt('clauses');
/** Unifies the clause's type with `conclusion`, or throws. */
export const unifyClause = (_clause: Clause, _conclusion: Term, _flags?: UnifyFlags): void => notBuilt('clauses');
/** Checks the types of the values that `with` gave, which may solve other holes. */
export const checkBindingTypes = (_clause: Clause, _flags?: UnifyFlags): void => notBuilt('clauses');
/** Makes existential variables of these holes. */
export const poseHolesAsEvars = (_clause: Clause, _holes: readonly number[]): void => notBuilt('clauses');
/** Does so for the dependent holes, or without `withEvars` fails with "Unable to find an instance..." if there are any. */
export const poseDependentHoles = (_clause: Clause, _withEvars: boolean): void => notBuilt('clauses');
