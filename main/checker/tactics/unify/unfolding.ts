/** Which heads the tactic unifier may unfold, and in what order. */
import type { EvarMap } from '../../elaborate/evar-map';
import { equalTerms, view } from '../../elaborate/terms';
import { spineOf, whnfForIota, zip } from '../../elaborate/whnf';
import type { Env } from '../../kernel/env';
import { projectionsOf } from '../../kernel/inductive';
import {
  headOf,
  isGlobalTerm,
  mkProj,
  type ConstTerm,
  type ProjTerm,
  type Term,
  type VarTerm,
} from '../../kernel/term';
import type { Transparency, Unfoldable } from '../../kernel/transparency';

type Head = ConstTerm | VarTerm | ProjTerm;

const allows = (transparency: Transparency, name: Unfoldable): boolean =>
  typeof name === 'string' ? transparency.variable(name) : transparency.constant(name);

/** Whether `wide` unfolds all that `narrow` does. */
export function includes(wide: Transparency, narrow: Transparency): boolean {
  if (wide === narrow || narrow.isEmpty) return true;
  if (
    (narrow.constantsByDefault && !wide.constantsByDefault) ||
    (narrow.variablesByDefault && !wide.variablesByDefault)
  )
    return false;
  const agrees = (name: Unfoldable) => allows(wide, name) || !allows(narrow, name);
  return wide.exceptions.values().every(agrees) && narrow.exceptions.values().every(agrees);
}

const nameOf = (head: Head): Unfoldable =>
  head.kind === 'Var' ? head.id : head.kind === 'Const' ? head.ref : head.projection.constant;

const isTransparent = (env: Env, delta: Transparency, name: Unfoldable): boolean =>
  allows(delta, name) && allows(env.strategy.transparency, name);

/** The constant of a primitive projection is only another way to write it, and so always unfolds. */
function isProjectionConstant(env: Env, { ref, instance }: ConstTerm): boolean {
  if (env.constant(ref).definition.kind !== 'defined') return false;
  let body = env.constantValue(ref, instance);
  while (body?.kind === 'Lambda' || body?.kind === 'LetIn') body = body.body;
  return body?.kind === 'Proj' && body.projection.constant.canon === ref.canon;
}

/** The head of a viewed term, unless it is opaque. It may still have no body. */
export function unfoldableHead(env: Env, delta: Transparency, term: Term): Head | null {
  const head = headOf(term);
  switch (head.kind) {
    case 'Const':
      return env.strategy.transparency.constant(head.ref) &&
        (delta.constant(head.ref) || isProjectionConstant(env, head))
        ? head
        : null;
    case 'Var':
      return isTransparent(env, delta, head.id) ? head : null;
    case 'Proj':
      return head.unfolded || isTransparent(env, delta, nameOf(head)) ? head : null;
    default:
      return null;
  }
}

export function unfoldsLeftFirst(env: Env, left: Head, right: Head): boolean {
  if (left.kind === 'Proj' && right.kind === 'Const' && left.projection.constant.canon === right.ref.canon)
    return !left.unfolded;
  if (right.kind === 'Proj' && left.kind === 'Const' && right.projection.constant.canon === left.ref.canon)
    return right.unfolded;
  return env.strategy.unfoldsLeftFirst(nameOf(left), nameOf(right), false);
}

export function unfoldHead(env: Env, sigma: EvarMap, delta: Transparency, head: Head): Term | null {
  if (head.kind === 'Const') return env.constantValue(head.ref, head.instance);
  if (head.kind === 'Var') return env.named.get(head.id)?.value ?? null;
  const reduced = zip(whnfForIota(env, sigma, delta, spineOf(mkProj(head.projection, true, head.record))));
  return equalTerms(sigma, head, reduced) ? null : reduced;
}

function isInert(env: Env, head: Term): boolean {
  switch (head.kind) {
    case 'Ind':
    case 'Sort':
    case 'Prod':
      return true;
    case 'Construct':
      return env.block(head.ref.inductive.block).record !== 'primitive' && env.inductive(head.ref.inductive).relevant;
    case 'Var': {
      const decl = env.variable(head.id);
      return decl.value === null && decl.relevant;
    }
    default:
      return false;
  }
}

/** A cheap and sure sign that two viewed terms are not convertible. */
export function haveDistinctInertHeads(env: Env, left: Term, right: Term): boolean {
  const a = headOf(left);
  const b = headOf(right);
  if (!isInert(env, a) || !isInert(env, b)) return false;
  if (isGlobalTerm(a) && isGlobalTerm(b)) return a.ref.canon !== b.ref.canon;
  return a.kind === 'Var' && b.kind === 'Var' ? a.id !== b.id : a.kind !== b.kind;
}

function isNeutral(env: Env, sigma: EvarMap, delta: Transparency, term: Term): boolean {
  const head = headOf(view(sigma, term));
  switch (head.kind) {
    case 'Const':
    case 'Var':
      return !isTransparent(env, delta, nameOf(head)) || !unfoldHead(env, sigma, delta, head);
    case 'Case':
      return isNeutral(env, sigma, delta, head.scrutinee);
    case 'Proj':
      return isNeutral(env, sigma, delta, head.record);
    default:
      return head.kind === 'Rel' || head.kind === 'Evar' || head.kind === 'Meta';
  }
}

/** When `built` is a primitive record with all its fields and `other` is stuck: the fields, and those of `other`. */
export function recordEtaPairs(env: Env, sigma: EvarMap, delta: Transparency, built: Term, other: Term) {
  if (built.kind !== 'App' || built.head.kind !== 'Construct') return null;
  const { inductive } = built.head.ref;
  const { record, finiteness, paramCount } = env.block(inductive.block);
  const projections = record === 'primitive' && finiteness === 'variant' ? projectionsOf(env, inductive) : null;
  if (projections?.length !== built.args.length - paramCount || !isNeutral(env, sigma, delta, other)) return null;
  return {
    fields: built.args.slice(paramCount),
    projected: projections.map((projection) => mkProj(projection, false, other)),
  };
}
