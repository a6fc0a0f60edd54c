/** The kinds of argument that say where a tactic acts, and how it reduces. */
import { join, space, type Doc } from '../../../base/doc';
import { userError } from '../../../base/errors';
import type { HypothesisPart } from '../../../elaborate/reduce/find-subterm';
import { toEvaluable } from '../../../elaborate/reduce/evaluate';
import { occurrencesEntry, redExprEntry, type RawRedExpr } from '../../../elaborate/reduce/grammar';
import {
  ALL_OCCURRENCES,
  NO_OCCURRENCES,
  mapOccurrences,
  type Occurrences,
} from '../../../elaborate/reduce/occurrences';
import { type Evaluable, mapRedExpr, type RedExpr, type RedSubject } from '../../../elaborate/reduce/red-expr';
import type { TermPattern } from '../../../elaborate/pattern';
import { patternOfTerm } from '../../../elaborate/pattern-build';
import { showRedExpr } from '../../../print/red-expr';
import type { Parser } from '../../../syntax/grammar/parser';
import { IN_CONCLUSION, type HypothesisPlace, type Places } from '../../../tactics/arguments';
import {
  anyOf,
  argument,
  form,
  group,
  list,
  mapped,
  optional,
  optionalAfter,
  withDefault,
  type Argument,
  type Evaluation,
} from '../argument';
import type { NumberOrVariable } from '../code';
import { readVariable, evaluateNumbers, readReference, readTerm, type Reader } from '../coerce';
import { showToken } from '../print';
import { resolveOrVariable } from '../resolve';
import { COMPLETE, evaluateTerm, evaluateTypedPattern, resolveTerm, showTermCode, type TermCode } from '../terms';
import { evaluateReference, hypothesis, resolveReference, showReference, type ReferenceCode } from './basic';
import { isEvaluable } from '../../../elaborate/reduce/evaluable';

function showOccurrences(given: Occurrences<NumberOrVariable>): Doc {
  return 'positions' in given ? [given.kind === 'allBut' ? '-' : '', join(given.positions.map(showToken), space)] : '';
}

/** The numbers after `at`. */
export const occurrences: Argument<Occurrences> = argument({
  parser: occurrencesEntry,
  resolve: (raw, scope) => mapOccurrences(raw, (position) => [resolveOrVariable(position, scope)]),
  evaluate: (given, at) => mapOccurrences(given, (position) => evaluateNumbers(position, at)),
  show: showOccurrences,
});

/** An optional `at 1 2`. */
export const atOccurrences: Argument<Occurrences> = mapped(
  optionalAfter('at', occurrences),
  (given) => given ?? ALL_OCCURRENCES,
);

/** `H`, `(type of H)` or `(value of H)`. */
export const hypothesisPart = anyOf<{ id: string; part: HypothesisPart }>(
  form(['(', 'type', 'of', hypothesis, ')'], (id) => ({ id, part: 'type' })),
  form(['(', 'value', 'of', hypothesis, ')'], (id) => ({ id, part: 'value' })),
  form([hypothesis], (id) => ({ id, part: 'whole' })),
);

const onePlace = group([hypothesisPart, atOccurrences], (part, at): HypothesisPlace => ({ ...part, occurrences: at }));

/** Lets a variable bound to a list of hypotheses stand for them all. */
const place: Argument<HypothesisPlace> = {
  ...onePlace,
  variable(data) {
    const [part] = (data as { args: [{ index: number; args: [unknown] }] }).args;
    return hypothesis.variable!(part.args[0]);
  },
};

const conclusion = withDefault(
  group(['*', atOccurrences], (given) => given),
  NO_OCCURRENCES,
);

/** What follows `in`. */
export const places: Argument<Places> = anyOf<Places>(
  form(['*', '|-', conclusion], (given) => ({ hypotheses: null, conclusion: given })),
  form(['*', atOccurrences], (given) => ({ hypotheses: null, conclusion: given })),
  form([list(place, ','), optionalAfter('|-', conclusion)], (hypotheses, given) => ({
    hypotheses,
    conclusion: given ?? NO_OCCURRENCES,
  })),
);

/** `in ...` or `at ...`. */
export const optionalClause: Argument<Places | null> = optional(
  anyOf<Places>(
    form(['in', places], (given) => given),
    form(['at', occurrences], (given) => ({ hypotheses: [], conclusion: given })),
  ),
);

/** The same, and by default the conclusion. */
export const clause: Argument<Places> = mapped(optionalClause, (given) => given ?? IN_CONCLUSION);

type RedCode = RedExpr<TermCode, ReferenceCode, TermCode, NumberOrVariable>;

/** An Ltac variable must hold something that unfolds: scripts tell definitions from assumptions by `cbv delta [x]`. */
function evaluateEvaluable(code: ReferenceCode, at: Evaluation): Evaluable {
  const what = 'an evaluable reference';
  const read: Reader<Evaluable> = (value) => {
    const ref = readReference(value, at);
    if (ref?.kind !== 'Constant' && ref?.kind !== 'Variable') return undefined;
    return value.kind === 'reference' || isEvaluable(at.env, ref) ? ref : undefined;
  };
  const held = 'name' in code && readVariable(at, code.name.id, what, read, code.name.loc);
  return held || toEvaluable(at.env, evaluateReference(code, at, what));
}

/** In `simpl x`, `x` may be bound to any term, or be something that does not unfold. */
function subjectOf(code: ReferenceCode, at: Evaluation): RedSubject<ReturnType<typeof toEvaluable>, TermPattern> {
  const value = 'name' in code ? at.frame.get(code.name.id) : undefined;
  const term = value && !readReference(value, at) ? readTerm(value, at) : undefined;
  if (term) return { kind: 'pattern', pattern: patternOfTerm(at.env, at.sigma, term) };
  const ref = evaluateReference(code, at, 'an evaluable reference');
  if (ref.kind === 'Inductive' || ref.kind === 'Constructor') return { kind: 'pattern', pattern: { kind: 'Ref', ref } };
  return { kind: 'ref', ref: toEvaluable(at.env, ref) };
}

/** `simpl @f` is about the applications of `f`, like `simpl f`, and not about the bare term. */
function withBareReference(raw: RawRedExpr): RawRedExpr {
  if (!('target' in raw) || raw.target?.subject.kind !== 'pattern') return raw;
  const { pattern } = raw.target.subject;
  if (pattern.kind !== 'ExplicitApp' || pattern.args.length > 0) return raw;
  return { ...raw, target: { ...raw.target, subject: { kind: 'ref', ref: pattern.name } } };
}

export function reductionKind(parser: Parser<RawRedExpr>): Argument<RedExpr> {
  return argument({
    parser,
    resolve: (raw, scope): RedCode =>
      mapRedExpr(withBareReference(raw), {
        term: (expr) => resolveTerm(expr, scope),
        ref(name) {
          const code = resolveReference(name, scope, { head: true });
          if (
            'ref' in code &&
            scope.strict &&
            code.ref.kind !== 'Constant' &&
            code.ref.kind !== 'Variable' &&
            raw.kind === 'unfold'
          )
            userError(`Cannot coerce ${showReference(code, scope.env)} to an evaluable reference.`, name.loc);
          return code;
        },
        pattern: (expr) => resolveTerm(expr, scope, false, true),
        position: (position) => [resolveOrVariable(position, scope)],
      }),
    evaluate: (code, at) =>
      mapRedExpr(code, {
        term: (term) => evaluateTerm(term, at, COMPLETE),
        ref: (ref) => evaluateEvaluable(ref, at),
        subjectRef: (ref) => subjectOf(ref, at),
        pattern: (pattern) => evaluateTypedPattern(pattern, at),
        position: (position) => evaluateNumbers(position, at),
      }),
    show: (code, env) =>
      showRedExpr(code, {
        term: (term) => showTermCode(term, env, 8),
        ref: (ref) => showReference(ref, env),
        pattern: (pattern) => showTermCode(pattern, env, 8),
        position: showToken,
      }),
  });
}

/** As after `Eval`. */
export const reduction = reductionKind(redExprEntry);
