/** Contextual patterns, such as `X in _ + X`: their elaboration, and the selection of the subterms that they denote. */
import { space, words } from '../../base/doc';
import { CoqError, userError } from '../../base/errors';
import { ANONYMOUS, type Ident } from '../../base/names';
import { newEvar, newTypeEvar } from '../../elaborate/fresh';
import { ALL_OCCURRENCES, OccurrenceCounter } from '../../elaborate/reduce/occurrences';
import { expandEvars, mapWithEnv, view } from '../../elaborate/terms';
import { unify } from '../../elaborate/unify/unify';
import type { Env } from '../../kernel/env';
import { HAS_VAR, mkRel, mkVar, type EvarTerm, type Term } from '../../kernel/term';
import { mapTerm, occursVar } from '../../kernel/traversal';
import type { Goal } from '../../proof/goal';
import type { Glob } from '../../syntax/glob';
import { evaluateNumbers } from '../ltac/coerce';
import { variableOfTerm } from '../ltac/terms';
import { UNIT_VALUE, termValue, type Frame } from '../ltac/values';
import { EVERY_POSITION, Matcher, NoMatch, type Miss, type Positions, type Replace } from './matcher';
import type { Selection, SsrPattern, SsrTerm } from './syntax';
import { showPattern, evaluationIn, globOfTerm, openGlob, openTerm, ssrError } from './terms';

export interface Pattern {
  /** The term to select. Null when the pattern only delimits regions, or selects what stands for its variable. */
  readonly subject: Term | null;
  /** The term around it, and the hole that stands for `X` there. */
  readonly context: { readonly term: Term; readonly variable: EvarTerm | null } | null;
  /** `as` when the subject is to be what `X` stands for, and `in` when it is sought inside that. */
  readonly link: 'in' | 'as';
  /** The existential variables from this number on are its holes. */
  readonly first: number;
}

export const termPattern = (subject: Term, first: number): Pattern => ({ subject, context: null, link: 'as', first });

/** The term that the pattern selects; null if it only delimits regions. */
export const redexOf = ({ subject, context, link }: Pattern): Term | null =>
  subject ?? (link === 'as' ? (context?.variable ?? null) : null);

/** The library's `RHS` and `(X in t)%pattern` stand for `_ : fun X => t`. */
function encodedContext(glob: Glob): { readonly binder: Ident; readonly body: Glob } | null {
  if (glob.kind !== 'Cast' || glob.body.kind !== 'Hole' || glob.type.kind !== 'Lambda' || glob.type.name === ANONYMOUS)
    return null;
  return { binder: glob.type.name, body: glob.type.body };
}

export function evaluatePattern(goal: Goal, frame: Frame, { subject, link, binder, context }: SsrPattern): Pattern {
  const { env, sigma } = goal;
  const first = sigma.nextId;
  const around = (id: Ident, body: (inner: Frame) => Glob): Pattern['context'] => {
    const variable = newEvar(env, sigma, newTypeEvar(env, sigma).term);
    const inner = frame.with(id, termValue(variable));
    return { term: openGlob(goal, inner, body(inner)), variable };
  };
  const ofSubject = () => subject && openTerm(goal, frame, subject);
  const written = context ?? (subject as SsrTerm);
  if (binder !== null)
    return {
      context: around(binder, (inner) => globOfTerm(goal, inner, written)),
      subject: ofSubject(),
      link: link ?? 'in',
      first,
    };

  const name = context && subject && variableOfTerm(subject.code);
  const glob = globOfTerm(goal, name ? frame.with(name, UNIT_VALUE) : frame, written);
  const encoded = encodedContext(glob);
  if (encoded)
    return {
      context: around(encoded.binder, () => encoded.body),
      subject: context && ofSubject(),
      link: link ?? 'as',
      first,
    };
  if (!context) return termPattern(openGlob(goal, frame, glob), first);
  if (!subject)
    return { context: { term: openGlob(goal, frame, glob), variable: null }, subject: null, link: 'in', first };
  return {
    context: around(name ?? userError('Only identifiers are allowed here', subject.loc), () => glob),
    subject: null,
    link: 'as',
    first,
  };
}

export function evaluateSelection(goal: Goal, frame: Frame, selection: Selection | null): Positions | null {
  return (
    selection && {
      ...selection,
      positions: selection.positions.flatMap((given) => evaluateNumbers(given, evaluationIn(goal, frame))),
    }
  );
}

/** A matcher for one term, which is its payload. */
export function matcherOf(
  goal: Goal,
  term: Term,
  isHole: (id: number) => boolean,
  selection: Positions | null,
): Matcher<Term> {
  const { env } = goal;
  const frozen = goal.sigma.fork();
  const describe = (miss: Miss) => () => [
    'partial term ',
    showPattern(env, frozen, term),
    space,
    words(miss === 'no-class' ? 'matches but type classes inference fails' : 'does not match any subterm of the goal'),
  ];
  return new Matcher(
    goal,
    [{ pattern: term, source: term, payload: term }],
    isHole,
    selection ?? EVERY_POSITION,
    describe,
  );
}

/** Changes what stands for the variable in each instance of the context. */
function replaceAtVariable(
  goal: Goal,
  { term, variable }: NonNullable<Pattern['context']>,
  first: number,
  selection: Positions | null,
  whole: Term,
  replace: Replace,
  value: Term | null = null,
): Term {
  const { sigma } = goal;
  // The shape is taken before matching fills the variable in.
  const marker = mkVar('%selected');
  const own = variable && view(sigma, variable);
  const mark = (part: Term): Term => {
    const viewed = view(sigma, part);
    return viewed.kind === 'Evar' && own?.kind === 'Evar' && viewed.id === own.id ? marker : mapTerm(viewed, mark);
  };
  const shape = variable ? mark(term) : marker;
  if (!occursVar(marker.id, shape))
    ssrError(goal, (show) => ['The variable of the pattern does not occur in ', show(term)]);
  if (variable && value) unify(goal.env, sigma, variable, value);
  const counter = new OccurrenceCounter(
    !selection ? ALL_OCCURRENCES : { kind: selection.except ? 'allBut' : 'only', positions: selection.positions },
  );
  const matcher = matcherOf(goal, term, (id) => id >= first, null);
  const result = matcher.replaceIn(goal.env, whole, 0, (env, _, depth) => {
    const selected = expandEvars(sigma, value ?? variable ?? term);
    if (variable && selected.kind === 'Evar' && selected.id >= first)
      ssrError(goal, (show) => ['Matching the pattern ', show(term), ' did not instantiate its variable']);
    // The marker has no type, so binders are followed without consulting one.
    const fill = (local: Env, part: Term): Term => {
      if (part !== marker) return part.flags & HAS_VAR && part.kind !== 'Evar' ? mapWithEnv(local, part, fill) : part;
      return counter.next() ? replace(local, selected, depth + local.relCount - env.relCount) : selected;
    };
    return fill(env, expandEvars(sigma, shape));
  });
  counter.checkAllMet();
  return result;
}

/**
 * Replaces what the pattern selects in `whole`. `replace` gets the pattern's own instance, which is convertible to the
 * occurrence; for a pattern that delimits regions it gets each region, and `selection` is for it to apply.
 */
export function replaceSelected(
  goal: Goal,
  pattern: Pattern | null,
  selection: Positions | null,
  whole: Term,
  replace: Replace,
): Term {
  const { env, sigma } = goal;
  if (!pattern) return replace(env, whole, 0);
  const { subject, context, link, first } = pattern;

  if (context && (!subject || link === 'as')) {
    const counted = link === 'as' ? selection : null;
    return replaceAtVariable(goal, context, first, counted, whole, replace, subject);
  }
  const matcher = matcherOf(goal, subject as Term, (id) => id >= first, selection);
  const inRegion: Replace = (local, region, depth) =>
    matcher.replaceIn(local, region, depth, (inner, _, total) =>
      replace(inner, expandEvars(sigma, subject as Term), total),
    );
  const result = context ? replaceAtVariable(goal, context, first, null, whole, inRegion) : inRegion(env, whole, 0);
  matcher.finish();
  return result;
}

export interface Abstraction {
  readonly term: Term;
  /** With `Rel index` for the selected occurrences. */
  readonly body: Term;
  readonly matched: boolean;
}

/** Abstracts what the pattern selects. If nothing matches, the term is the pattern itself and the body is unchanged. */
export function abstractSelected(
  goal: Goal,
  pattern: Pattern,
  selection: Positions | null,
  whole: Term,
  index = 1,
): Abstraction {
  const redex = redexOf(pattern) ?? userError('The pattern selects no term.');
  // `{-}` abstracts nothing, but the first instance still fills the holes.
  const none = selection !== null && !selection.except && selection.positions.length === 0;
  const body = goal.attempt(() =>
    replaceSelected(goal, pattern, none ? null : selection, whole, (_, __, depth) => mkRel(depth + index)),
  );
  if (body instanceof CoqError && !(body instanceof NoMatch && !pattern.context)) throw body;
  const matched = !(body instanceof CoqError);
  return { term: expandEvars(goal.sigma, redex), body: none || body instanceof CoqError ? whole : body, matched };
}
