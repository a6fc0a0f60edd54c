/**
 * How strong the tactic unifier is. Each tactic has its own setting, and scripts depend on it both ways: `rewrite`
 * must not unfold constants to find a match, and `auto` must fail where `apply` succeeds.
 */
import type { EvarMap } from '../../elaborate/evar-map';
import { Transparency } from '../../kernel/transparency';

export interface CoreFlags {
  /** What conversion may unfold in subproblems that have no holes left; null if they must be syntactically equal. */
  readonly closedConversion: Transparency | null;
  /** Whether a subproblem counts as closed when its holes were solved earlier in the same problem. */
  readonly eagerHoles: boolean;
  /** The same for existential variables. */
  readonly eagerEvars: boolean;
  /** What may be unfolded in terms that have holes. */
  readonly delta: Transparency;
  /** What may be unfolded when comparing the type of a hole with that of its value. */
  readonly typeDelta: Transparency;
  /** Whether to check the type of an applied hole before choosing it a value. */
  readonly checkAppliedHoleTypes: boolean;
  /** Whether `?f x y = t` is solved by abstraction, for existential variables too. */
  readonly patterns: boolean;
  /** Whether it is solved at least for a hole applied to variables bound inside the problem. */
  readonly boundPatterns: boolean;
  /** The existential variables that count as constants. */
  readonly isFrozen: (evar: number) => boolean;
  /** Whether the two sides, as opposed to their strict subterms, must match without any reduction. */
  readonly rigidAtTop: boolean;
  readonly betaIota: boolean;
  readonly eta: boolean;
}

export interface UnifyFlags {
  readonly core: CoreFlags;
  /** For comparing two values found for one hole, and the types of values. */
  readonly merge: CoreFlags;
  /** For the search of a subterm in second-order unification. */
  readonly subterm: CoreFlags;
  /** Whether `?P t` may be solved by a predicate that ignores its argument. */
  readonly allowConstantMotive: boolean;
  /** Whether class search runs after each unification, and fails it if it fails. */
  readonly resolveClasses: boolean;
}

const FULL_CORE: CoreFlags = {
  closedConversion: Transparency.full,
  eagerHoles: true,
  eagerEvars: false,
  delta: Transparency.full,
  typeDelta: Transparency.full,
  checkAppliedHoleTypes: true,
  patterns: true,
  boundPatterns: true,
  isFrozen: () => false,
  rigidAtTop: false,
  betaIota: true,
  eta: true,
};

/** The flags of `apply`, but for the given ones. */
export const coreFlags = (changes: Partial<CoreFlags>): CoreFlags => ({ ...FULL_CORE, ...changes });

/** The same core flags for every stage. */
export const uniformFlags = (core: CoreFlags, changes: Partial<UnifyFlags> = {}): UnifyFlags => ({
  core,
  merge: core,
  subterm: core,
  allowConstantMotive: false,
  resolveClasses: false,
  ...changes,
});

export const changeCoreFlags = (flags: UnifyFlags, changes: Partial<CoreFlags>): UnifyFlags => ({
  ...flags,
  core: { ...flags.core, ...changes },
  merge: { ...flags.merge, ...changes },
  subterm: { ...flags.subterm, ...changes },
});

const NO_OPEN_DELTA = { delta: Transparency.empty, checkAppliedHoleTypes: false, patterns: false, betaIota: false };

/** Terms with holes are compared as they stand. */
export const withoutOpenDelta = (flags: UnifyFlags): UnifyFlags => changeCoreFlags(flags, NO_OPEN_DELTA);
/** All terms are compared as they stand. */
export const withoutDelta = (flags: UnifyFlags): UnifyFlags =>
  changeCoreFlags(flags, { ...NO_OPEN_DELTA, closedConversion: null });

/** `apply`. */
export const DEFAULT_FLAGS = uniformFlags(FULL_CORE, { subterm: coreFlags({ delta: Transparency.variablesOnly }) });

/** For plugging one clause into a hole of another. */
export const CHAIN_FLAGS: UnifyFlags = { ...DEFAULT_FLAGS, allowConstantMotive: true };

/** `simple apply`, which converts only closed terms and types. */
export const noDeltaFlags = (transparency = Transparency.full): UnifyFlags =>
  uniformFlags(coreFlags({ ...NO_OPEN_DELTA, closedConversion: transparency, typeDelta: transparency }));

/** Picks the existential variables that exist now. */
export function existingEvars(sigma: EvarMap): (evar: number) => boolean {
  const before = sigma.fork();
  return (evar) => before.isUndefined(evar);
}

export const ELIM_FLAGS = uniformFlags(coreFlags({ betaIota: false }), {
  subterm: coreFlags({ betaIota: false, delta: Transparency.empty }),
  allowConstantMotive: true,
});

/**
 * For `set`, `remember` and `destruct`, which look for the instances of a term with `_`s. The existential variables of
 * `before` are frozen. `convertArguments` is for `destruct`, which compares the arguments of a match by conversion.
 */
export function matchingFlags(before: EvarMap, convertArguments = false): UnifyFlags {
  const shared = { eagerHoles: false, boundPatterns: false, isFrozen: existingEvars(before) };
  const core = coreFlags({
    ...shared,
    closedConversion: convertArguments ? Transparency.full : Transparency.empty,
    rigidAtTop: convertArguments,
    delta: Transparency.empty,
    patterns: false,
    betaIota: false,
    eta: false,
  });
  return uniformFlags(core, { merge: coreFlags(shared) });
}

const typeFlags = new WeakMap<CoreFlags, CoreFlags>();

/** The flags under which the types of two terms are compared. */
export function flagsForTypes(flags: CoreFlags): CoreFlags {
  let result = typeFlags.get(flags);
  if (!result) {
    const delta = flags.typeDelta;
    result = { ...flags, delta, closedConversion: delta, patterns: true, betaIota: true, eta: true };
    typeFlags.set(flags, result);
  }
  return result;
}
