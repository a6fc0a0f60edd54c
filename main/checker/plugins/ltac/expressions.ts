/** The expressions that make values (`constr:(...)`, `eval`, `fresh`...), and the kinds of argument of `Tactic Notation`. */
import { userError } from '../../base/errors';
import type { Located } from '../../base/loc';
import type { Ident } from '../../base/names';
import { freshIdentInGoal, labelOf } from '../../elaborate/naming';
import { fillContext } from '../../elaborate/pattern-match';
import { reduce } from '../../elaborate/reduce/evaluate';
import { typeOf } from '../../elaborate/retyping';
import { normalize, view } from '../../elaborate/terms';
import { inferType } from '../../elaborate/typing';
import { refreshUniverses } from '../../elaborate/unify/refresh';
import { isGlobalTerm } from '../../kernel/term';
import { unsolvedGoals } from '../../proof/goal-list';
import * as names from '../../syntax/grammar/basic';
import { choice } from '../../syntax/grammar/entry';
import { isKeyword } from '../../syntax/grammar/keywords';
import { rule } from '../../syntax/grammar/parser';
import * as terms from '../../syntax/grammar/terms';
import { isIdentifier } from '../../syntax/lexer';
import { mapIntroPattern } from '../../tactics/arguments';
import { argument, group, list, literal, mapped, type Argument, type Evaluation } from './argument';
import * as basic from './arguments/basic';
import { introPattern, simpleIntroPattern } from './arguments/intro-patterns';
import { clause, occurrences, places, reduction } from './arguments/places';
import * as kinds from './arguments/terms';
import { plainName, readVariable, type Reader } from './coerce';
import { declareWordAsTactic, defineValueKind } from './define';
import { showToken } from './print';
import { tacticValueEntry, valueKinds } from './registry';
import { resolveHypothesis, resolveOrVariable } from './resolve';
import { COMPLETE } from './terms';
import {
  UNIT_VALUE,
  identValue,
  intValue,
  nameValue,
  termValue,
  visibleVariables,
  type Value,
  type Variables,
} from './values';

const asTerm = (kind: Argument<Parameters<typeof termValue>[0]>) => mapped(kind, (term) => termValue(term));
const asInt = (kind: Argument<number>) => mapped(kind, intValue);
const asString = (kind: Argument<string>) => mapped(kind, (value): Value => ({ kind: 'string', value }));
const asPattern = (kind: typeof introPattern) => mapped(kind, (pattern): Value => ({ kind: 'intro-pattern', pattern }));
const asReference = (kind: typeof basic.reference) => mapped(kind, (ref): Value => ({ kind: 'reference', ref }));
const untyped = (parser: typeof terms.lconstr) => kinds.termKind(parser, kinds.untypedValue);

function defineQuotedKind(name: string, kind: Argument<Value>, needsGoal = true): void {
  defineValueKind(name, kind, { quotation: kind, needsGoal });
}

defineValueKind('constr', asTerm(kinds.constr), { quotation: asTerm(kinds.lconstr) });
defineValueKind('open_constr', asTerm(kinds.openConstr), { quotation: asTerm(kinds.openLconstr) });
defineValueKind('uconstr', untyped(terms.constr), { quotation: untyped(terms.lconstr) });
defineQuotedKind('lconstr', asTerm(kinds.lconstr));
defineQuotedKind('ident', mapped(basic.ident, identValue));
defineQuotedKind('ipattern', asPattern(simpleIntroPattern));
defineQuotedKind('reference', asReference(basic.reference));
defineQuotedKind('smart_global', asReference(basic.smartReference));
defineQuotedKind('integer', asInt(basic.integer), false);
defineQuotedKind('natural', asInt(basic.natural), false);
defineQuotedKind('string', asString(basic.string), false);
for (const name of ['global', 'ref']) defineValueKind(name, asReference(basic.reference));
defineValueKind('hyp', mapped(basic.hypothesis, identValue));
defineValueKind('var', mapped(basic.hypothesis, identValue));
defineValueKind('simple_intropattern', asPattern(simpleIntroPattern));
defineValueKind('intropattern', asPattern(simpleIntroPattern));
defineValueKind('int', asInt(basic.integer), { needsGoal: false });
defineValueKind('int_or_var', asInt(basic.integerOrVariable), { needsGoal: false });
defineValueKind('nat_or_var', asInt(basic.naturalOrVariable), { needsGoal: false });
defineValueKind('preident', mapped(basic.databaseName, identValue), { needsGoal: false });
defineValueKind(
  'quantified_hypothesis',
  mapped(basic.quantifiedHypothesis, (given) => (typeof given === 'number' ? intValue(given) : identValue(given))),
);
for (const name of ['tactic', 'ltac']) defineValueKind(name, basic.closureAt(5), { needsGoal: false });
for (let level = 0; level <= 5; level++)
  defineValueKind(`tactic${level}`, basic.closureAt(level), { needsGoal: false });

const OPAQUE_KINDS: [string, Argument<unknown>][] = [
  ['bindings', kinds.bindings],
  ['constr_with_bindings', kinds.termWithBindings],
  ['destruction_arg', kinds.destructionArgument],
  ['clause', clause],
  ['in_clause', places],
  ['occurrences', occurrences],
  ['orient', basic.orientation],
  ['red_expr', reduction],
  ['by_arg_tac', basic.byTactic],
];
for (const [type, kind] of OPAQUE_KINDS)
  defineValueKind(
    type,
    mapped(kind, (payload) => ({ kind: 'opaque', type, payload })),
  );

function defineLeaf(type: string, kind: Argument<Value>, needsGoal: boolean): void {
  valueKinds.add(type, { argument: kind, needsGoal, quoted: false });
}

defineLeaf('term', asTerm(kinds.constr), true);
defineLeaf('number', asInt(basic.integer), false);
defineLeaf('name', mapped(basic.word, nameValue), false);
defineLeaf(
  'unit',
  mapped(
    literal(names.ident, () => '()'),
    () => UNIT_VALUE,
  ),
  false,
);

function defineExpression(type: string, kind: Argument<Value>, needsGoal = true): void {
  defineLeaf(type, kind, needsGoal);
  tacticValueEntry.add(rule([kind.parser], (data, loc) => ({ kind: 'Data', type, data, loc })));
}

defineExpression(
  'eval',
  group(['eval', reduction, 'in', kinds.constr], (expr, term, { env, sigma }) =>
    termValue(reduce(env, sigma, expr, term)),
  ),
);

defineExpression(
  'type of',
  group(['type', 'of', kinds.constr], (term, { env, sigma }) => {
    const type = refreshUniverses(env, sigma, typeOf(env, sigma, term), 'leq', { onlyAlgebraic: true });
    return termValue(normalize(sigma, type));
  }),
);

const contextVariable = argument({
  parser: names.locatedIdent,
  resolve: resolveHypothesis,
  evaluate: ({ value: id, loc }, at) =>
    readVariable(at, id, 'a term context', (value) => (value.kind === 'context' ? value.context() : undefined), loc) ??
    userError(`Unbound context identifier ${id}.`, loc),
  show: ({ value }) => value,
});

defineExpression(
  'context',
  group(['context', contextVariable, '[', kinds.lconstr, ']'], (context, filler, { env, sigma }) => {
    const term = fillContext(context, filler);
    inferType(env, sigma, term);
    return termValue(normalize(sigma, term));
  }),
);

defineExpression(
  'type_term',
  group(['type_term', kinds.uconstr], (term, { env, sigma }) => termValue(term(env, sigma, COMPLETE))),
);

defineExpression(
  'numgoals',
  group(['numgoals'], ({ sigma, focused = [] }) => intValue(unsolvedGoals(sigma, focused).length)),
  false,
);

/** `fresh x` takes the name of whatever `x` is bound to. */
const readStem: Reader<Ident> = (value, { env, sigma }) => {
  if (value.kind !== 'term') return plainName(value);
  const term = view(sigma, value.term);
  if (term.kind === 'Var') return term.id;
  if (term.kind === 'Evar') return sigma.nameOf(term.id);
  return term.kind === 'Sort' ? term.sort.kind : isGlobalTerm(term) ? labelOf(env, term.ref) : undefined;
};

const freshPart = argument<string | Located<Ident>, string | Located<Ident>, { text: string; variable: Ident | null }>({
  parser: choice<string | Located<Ident>>(
    rule([names.string], (text) => text),
    rule([names.qualid], ({ id, loc }) => ({ value: id, loc })),
  ),
  resolve: (part, scope) => resolveOrVariable(part, scope),
  evaluate: (part, at) =>
    typeof part === 'string'
      ? { text: part, variable: null }
      : { text: readVariable(at, part.value, 'an identifier', readStem, part.loc) ?? part.value, variable: part.value },
  show: showToken,
});

function namesHeldBy(variables: Variables, except: readonly (Ident | null)[], into: Set<Ident>): Set<Ident> {
  for (const [id, value] of visibleVariables(variables)) {
    if (value.kind !== 'intro-pattern' || except.includes(id)) continue;
    mapIntroPattern(
      value.pattern,
      (pattern) => (pattern.kind === 'name' && into.add(pattern.id), pattern),
      (term) => term,
    );
  }
  return into;
}

function freshName(parts: readonly { text: string; variable: Ident | null }[], { env, frame }: Evaluation): Value {
  const joined = parts.length === 0 ? 'H' : parts.map(({ text }) => text).join('');
  const stem = isKeyword(env, joined) ? `${joined}0` : joined;
  if (!isIdentifier(stem)) userError(`Invalid identifier "${stem}".`);
  const mentioned = parts.map(({ variable }) => variable);
  const held = namesHeldBy(frame.variables, mentioned, namesHeldBy(frame.callerVariables, [], new Set()));
  return nameValue(freshIdentInGoal(env, stem, { has: (id) => held.has(id) || env.named.has(id) }));
}

defineExpression('fresh', group(['fresh', list(freshPart)], freshName));

for (const word of ['idtac', 'fail', 'fresh']) declareWordAsTactic(word);
