/**
 * A quick test of whether a hint may apply to a goal, on the heads near the root of each. It is more than a shortcut: a
 * hint that it turns down is never tried, even if unification would have reduced the goal to fit it.
 */
import { variableRef, type GlobalRef } from '../../base/names';
import type { TermPattern } from '../../elaborate/pattern';
import type { Env } from '../../kernel/env';
import { argsOf, headOf, isGlobalTerm, type Term } from '../../kernel/term';
import type { Transparency } from '../../kernel/transparency';
import { stripCasts } from '../../kernel/traversal';

type Label = GlobalRef | 'Prod' | 'Lambda' | 'Sort';

/** Null matches anything. */
export type Outline = { readonly label: Label; readonly parts: readonly Outline[]; readonly hasHoles: boolean } | null;

const MAX_DEPTH = 8;

/** For the conclusion of a lemma, whose variables are the indices above `bound`. */
export function outlineOfTerm(subject: Term, bound = 0, depth = MAX_DEPTH): Outline {
  if (depth === 0) return null;
  const term = stripCasts(subject);
  const head = headOf(term);
  const hasHoles = term.loose > bound;
  if (term.kind === 'Prod' || term.kind === 'Lambda')
    return {
      label: term.kind,
      parts: [outlineOfTerm(term.type, bound, depth - 1), outlineOfTerm(term.body, bound + 1, depth - 1)],
      hasHoles,
    };
  if (term.kind === 'Sort') return { label: 'Sort', parts: [], hasHoles };
  const label = isGlobalTerm(head) ? head.ref.canon : head.kind === 'Var' ? variableRef(head.id) : null;
  return label && { label, parts: argsOf(term).map((arg) => outlineOfTerm(arg, bound, depth - 1)), hasHoles };
}

const patternHasHoles = (pattern: TermPattern): boolean =>
  pattern.kind === 'App'
    ? patternHasHoles(pattern.head) || pattern.args.some(patternHasHoles)
    : pattern.kind !== 'Ref' && pattern.kind !== 'Var';

export function outlineOfPattern(pattern: TermPattern, depth = MAX_DEPTH): Outline {
  if (depth === 0) return null;
  const outlines = (parts: readonly TermPattern[]) => parts.map((part) => outlineOfPattern(part, depth - 1));
  const hasHoles = patternHasHoles(pattern);
  if (pattern.kind === 'Prod' || pattern.kind === 'Lambda')
    return { label: pattern.kind, parts: outlines([pattern.type, pattern.body]), hasHoles };
  if (pattern.kind === 'Sort') return { label: 'Sort', parts: [], hasHoles };
  const head = pattern.kind === 'App' ? pattern.head : pattern;
  const label = head.kind === 'Ref' ? head.ref.canon : head.kind === 'Var' ? variableRef(head.id) : null;
  return label && { label, parts: pattern.kind === 'App' ? outlines(pattern.args) : [], hasHoles };
}

function mayUnfold(env: Env, transparency: Transparency | null, ref: GlobalRef): boolean {
  if (ref.kind === 'Constant')
    return (!transparency || transparency.constant(ref)) && env.findConstant(ref)?.definition.kind === 'defined';
  return ref.kind === 'Variable' && (!transparency || transparency.variable(ref.id)) && !!env.named.get(ref.id)?.value;
}

/**
 * `goal` has no solved existential variable. A discriminated database gives its `transparency`; for the others, any
 * definition may unfold, and only the parts of the outline that have holes count.
 */
export function fitsOutline(env: Env, transparency: Transparency | null, outline: Outline, goal: Term): boolean {
  if (!outline) return true;
  const { label, parts } = outline;
  if (!transparency && (!outline.hasHoles || typeof label === 'string')) return true;
  const term = stripCasts(goal);
  const head = headOf(term);
  if (typeof label !== 'string' && mayUnfold(env, transparency, label)) return true;
  const fit = (subterms: readonly Term[]) =>
    subterms.length === parts.length && parts.every((part, i) => fitsOutline(env, transparency, part, subterms[i]));
  switch (head.kind) {
    case 'Ind':
    case 'Construct':
    case 'Const':
    case 'Var': {
      const ref = head.kind === 'Var' ? variableRef(head.id) : head.ref.canon;
      return ref === label ? fit(argsOf(term)) : mayUnfold(env, transparency, ref);
    }
    case 'Prod':
    case 'Lambda':
      return term !== head ? transparency !== null : label === head.kind && fit([head.type, head.body]);
    case 'Sort':
      return label === 'Sort';
    case 'Proj':
      return label === head.projection.constant.canon || mayUnfold(env, transparency, head.projection.constant);
    case 'Case':
      return transparency !== null;
    default:
      return head.kind === 'Evar';
  }
}
