/** The kinds of argument for names, numbers, references and tactics. */
import type { Located } from '../../../base/loc';
import { variableRef, type GlobalRef, type Ident } from '../../../base/names';
import { showGlobal } from '../../../elaborate/show';
import type { Tactic } from '../../../proof/tactic';
import { qualidText, referenceNotFound, type Qualid } from '../../../state/nametab';
import type { SmartQualid } from '../../../syntax/expr';
import * as basic from '../../../syntax/grammar/basic';
import { choice } from '../../../syntax/grammar/entry';
import { rule, type Parser } from '../../../syntax/grammar/parser';
import { type ResolveOptions, findGlobal, resolveGlobal } from '../../../syntax/references';
import type { QuantifiedHypothesis } from '../../../tactics/arguments';
import { anyOf, argument, form, literal, optionalAfter, type Argument, type Evaluation } from '../argument';
import type { Code, NumberOrVariable } from '../code';
import {
  evaluateHypothesis,
  evaluateIdent,
  evaluateNumber,
  plainName,
  readIdent,
  readInt,
  readReference,
  readVariable,
} from '../coerce';
import { tacticOfCode } from '../interpreter';
import { showCode, showString, showToken } from '../print';
import { tacticEntry } from '../registry';
import { resolve, resolveHypothesis, resolveOrVariable } from '../resolve';
import type { Scope } from '../scope';
import { closureOf, type Value } from '../values';

export const natural = literal(basic.natural, String);
export const integer = literal(basic.integer, String);
export const string = literal(basic.string, showString);
/** A word that is taken as it is written. */
export const word = literal(basic.ident, String);

const idOf = ({ value }: Located<Ident>) => value;

/** A name that the tactic gives to something. */
export const ident: Argument<Ident> = argument({
  parser: basic.locatedIdent,
  resolve(name, scope) {
    scope.introduce(name.value);
    return name;
  },
  evaluate: ({ value, loc }, at) => evaluateIdent(value, at, loc),
  show: idOf,
  variable: idOf,
});

/** The name of a hypothesis of the goal. */
export const hypothesis: Argument<Ident> = argument({
  parser: basic.locatedIdent,
  resolve: resolveHypothesis,
  evaluate: evaluateHypothesis,
  show: idOf,
  variable: idOf,
});

export const inHypothesis = optionalAfter('in', hypothesis);

export const databaseName: Argument<string> = argument({
  parser: basic.ident,
  resolve: (id) => id,
  evaluate: (id, at) => readVariable(at, id, 'a hint base name', plainName) ?? id,
  show: String,
  variable: (id) => id,
});

export const orVariable = (number: Parser<number>): Parser<NumberOrVariable> =>
  choice<NumberOrVariable>(
    rule([number], (n) => n),
    rule([basic.locatedIdent], (id) => id),
  );

function numberOrVariable(number: Parser<number>): Argument<number> {
  return argument<NumberOrVariable, NumberOrVariable, number>({
    parser: orVariable(number),
    resolve: resolveOrVariable,
    evaluate: evaluateNumber,
    show: showToken,
    variable: (given) => (typeof given === 'number' ? null : given.value),
  });
}

export const naturalOrVariable = numberOrVariable(basic.natural);
export const integerOrVariable = numberOrVariable(basic.integer);

function evaluateQuantified(given: NumberOrVariable, at: Evaluation): QuantifiedHypothesis {
  if (typeof given === 'number') return given;
  const read = (value: Value) => readInt(value) ?? readIdent(value, at);
  return readVariable(at, given.value, 'a quantified hypothesis', read, given.loc) ?? given.value;
}

export const quantifiedHypothesis: Argument<QuantifiedHypothesis> = argument({
  parser: orVariable(basic.natural),
  resolve: (given) => given,
  evaluate: evaluateQuantified,
  show: showToken,
});

/** A global, or a name whose meaning is only known in the goal. */
export type ReferenceCode = { readonly ref: GlobalRef; readonly shadow: Ident | null } | { readonly name: Qualid };

export function resolveReference(given: SmartQualid, scope: Scope, options: ResolveOptions = {}): ReferenceCode {
  if ('notation' in given) return { ref: resolveGlobal(scope.env, given, options), shadow: null };
  const short = given.path.length === 0 ? given.id : null;
  if (short && (scope.has(short) || (!scope.strict && scope.env.named.has(short)))) return { name: given };
  if (short && !scope.strict && !findGlobal(scope.env, given, options)) return { name: given };
  return { ref: resolveGlobal(scope.env, given, options), shadow: scope.strict ? null : short };
}

export function evaluateReference(code: ReferenceCode, at: Evaluation, what = 'a reference'): GlobalRef {
  if ('ref' in code) return code.shadow && at.env.named.has(code.shadow) ? variableRef(code.shadow) : code.ref;
  const { id, loc } = code.name;
  const bound = readVariable(at, id, what, readReference, loc);
  return bound ?? (at.env.named.has(id) ? variableRef(id) : referenceNotFound(code.name));
}

export const showReference = (code: ReferenceCode, env: Scope['env']): string =>
  'ref' in code ? showGlobal(env, code.ref) : qualidText(code.name);

function referenceKind(parser: Parser<SmartQualid>): Argument<GlobalRef> {
  return argument({
    parser,
    resolve: resolveReference,
    evaluate: evaluateReference,
    show: showReference,
    variable: (code) => ('name' in code ? code.name.id : null),
  });
}

export const reference = referenceKind(basic.qualid);
/** A reference, or a notation that stands for one. */
export const smartReference = referenceKind(basic.smartQualid);

function codeKind<V>(parser: Parser<Code>, level: number, evaluate: (code: Code, at: Evaluation) => V): Argument<V> {
  return argument({
    parser,
    resolve: (code, scope) => resolve(code, scope.nested()),
    evaluate,
    show: (code, env) => showCode(env, code, level),
  });
}

const parserAt = (level: number) => (level === 5 ? tacticEntry : tacticEntry.at(level));
const delay = (code: Code, { frame }: Evaluation) => tacticOfCode(code, frame);

/** A tactic up to that level of the grammar. */
export const tacticAt = (level: number): Argument<Tactic<unknown>> => codeKind(parserAt(level), level, delay);
/** Any tactic. At the end of a tactical's rule, one of the tactical's own level. */
export const tactic = tacticAt(5);
/** In a tactical's rule: a tactic of the next level. */
export const tighterTactic = codeKind(tacticEntry.next, -1, delay);
/** Ltac code that is not evaluated yet, as a value. It may turn out to be a function. */
export const closureAt = (level: number): Argument<Value> =>
  codeKind(parserAt(level), level, (code, { frame }) => closureOf(code, frame));

export const byTactic = optionalAfter('by', tacticAt(3));

/** Whether to rewrite from left to right: `->`, `<-`, or nothing. */
export const orientation: Argument<boolean> = anyOf(
  form(['->'], () => true),
  form(['<-'], () => false),
  form([], () => true),
);
