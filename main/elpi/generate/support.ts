/** What generated code calls. */
import { Choice, Frame } from '../runtime/control';
import { applyTo, deref } from '../runtime/reduce';
import {
  INT,
  isOpening,
  Kind,
  mkApp,
  mkApp1,
  mkApp2,
  mkDiscarded,
  mkFlex,
  mkInt,
  mkLambda,
  mkName,
  mkOpeningLike,
  mkVariable,
  namesBetween,
  type Term,
} from '../runtime/term';
import { isFlexible, variableOf, type Store } from '../runtime/unify';

/** Cheaper than `deref`. A term that is built from values rather than from variables is known to be ground. */
function resolved(term: Term): Term {
  while (term.kind === Kind.Variable && term.head !== null) term = term.head;
  return term;
}

/** A new variable for a term that will be assigned to `target`, made so that it needs no pruning. */
function fresh(target: Term, depth: number): Term {
  if (target.kind === Kind.Variable) return mkVariable(target.scope < depth ? target.scope : depth);
  return isOpening(target) && target.scope <= depth ? mkOpeningLike(target) : mkVariable(depth);
}

/** Whether `target` can hold the part as it is, which is told without going through it. */
function fits(whole: Term, target: Term): boolean {
  const part = resolved(whole);
  if (part.ground) return part.scope <= target.scope;
  return (
    part.kind === Kind.Variable &&
    isFlexible(target) &&
    part !== variableOf(target) &&
    part.scope <= variableOf(target).scope
  );
}

/** Unifies `target` with a term whose variables are `fresh` ones, and whose other parts may all be known to fit. */
function settle(store: Store, target: Term, term: Term, partsFit: boolean): boolean {
  if (partsFit && target.kind === Kind.Variable) store.assign(target, term);
  else if (partsFit && isOpening(target)) store.assignOpening(target, term);
  else return store.unify(target, term, false);
  return true;
}

function startsWithGlobal(whole: Term): boolean {
  const term = deref(whole);
  return term.kind === Kind.Global || (term.kind === Kind.App && term.head.kind === Kind.Global);
}

/** Integer arithmetic gives NaN for whatever it cannot do exactly, which is then left to the built-in. */
function integer(whole: Term): number {
  const term = resolved(whole);
  return term.kind === Kind.Data && term.head === INT ? (term.value as number) : NaN;
}
const exact = (value: number): number => (Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value + 0 : NaN);

export const SUPPORT = {
  Choice,
  Frame,
  applyTo,
  deref,
  exact,
  fits,
  fresh,
  integer,
  mkApp,
  mkApp1,
  mkApp2,
  mkDiscarded,
  mkFlex,
  mkInt,
  mkLambda,
  mkName,
  mkVariable,
  namesBetween,
  resolved,
  settle,
  startsWithGlobal,
};
