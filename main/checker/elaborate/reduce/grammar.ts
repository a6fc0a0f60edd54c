/** The syntax of reduction expressions and of occurrence numbers. */
import { userError } from '../../base/errors';
import type { Located } from '../../base/loc';
import type { Ident } from '../../base/names';
import type { Expr, SmartQualid } from '../../syntax/expr';
import { ident, locatedIdent, natural, smartQualid } from '../../syntax/grammar/basic';
import { after, between, choice, Entry, seq } from '../../syntax/grammar/entry';
import { many1, oneOf, opt, rule, type Parser, type Rule } from '../../syntax/grammar/parser';
import { constr } from '../../syntax/grammar/terms';
import { ALL_OCCURRENCES, type Occurrences } from './occurrences';
import {
  ALL_RED_FLAGS,
  NO_RED_FLAGS,
  type RedExpr,
  type RedFlagsExpr,
  type RedSubject,
  type Selected,
} from './red-expr';

/** A number, or an Ltac variable. */
export type RawPosition = number | Located<Ident>;
export type RawRedExpr = RedExpr<Expr, SmartQualid, Expr, RawPosition>;
type RawFlags = RedFlagsExpr<SmartQualid>;
type Delta = Pick<RawFlags, 'delta' | 'refs'>;

const positions = many1(
  choice<RawPosition>(
    rule([natural], (n) => n),
    rule([locatedIdent], (id) => id),
  ),
);

/** What follows `at`. */
export const occurrencesEntry: Parser<Occurrences<RawPosition>> = choice<Occurrences<RawPosition>>(
  rule([positions], (listed) => ({ kind: 'only', positions: listed })),
  rule(['-', positions], (listed) => ({ kind: 'allBut', positions: listed })),
);

/** An optional `at 1 2`. */
export const atOccurrences: Parser<Occurrences<RawPosition>> = opt(after('at', occurrencesEntry)).map(
  (given) => given ?? ALL_OCCURRENCES,
);

const selected = <S>(subject: Parser<S>): Parser<Selected<S, RawPosition>> =>
  seq([subject, atOccurrences], (value, occurrences) => ({ subject: value, occurrences }));

const references = between('[', many1(smartQualid), ']');

const delta: Parser<Delta> = opt(
  choice<Delta>(
    rule(['-', references], (refs) => ({ delta: true, refs })),
    rule([references], (refs) => ({ delta: false, refs })),
  ),
).map((given) => given ?? { delta: true, refs: [] });

const flag = choice<Partial<RawFlags>>(
  rule([oneOf('beta', 'match', 'fix', 'cofix', 'zeta')], (name) => ({ [name]: true })),
  rule(['iota'], () => ({ match: true, fix: true, cofix: true })),
  rule(['delta', delta], (given) => given),
);

function addFlag(flags: RawFlags, added: Partial<RawFlags>): RawFlags {
  if (added.refs && flags.delta !== added.delta && (flags.delta || flags.refs.length > 0))
    userError('Cannot set both constants to unfold and constants not to unfold');
  return { ...flags, ...added, refs: [...flags.refs, ...(added.refs ?? [])] };
}

const allWithDelta: Parser<RawFlags> = delta.map((given) => ({ ...ALL_RED_FLAGS, ...given }));

const strategy = choice<RawFlags>(
  rule([many1(flag)], (flags) => flags.reduce<RawFlags>(addFlag, NO_RED_FLAGS)),
  rule([allWithDelta], (flags) => flags),
);

const target = opt(
  selected(
    choice<RedSubject<SmartQualid, Expr>>(
      rule([smartQualid], (ref) => ({ kind: 'ref', ref })),
      rule([constr], (pattern) => ({ kind: 'pattern', pattern })),
    ),
  ),
);

/** The forms that start with a fixed word, which are also tactics. */
export const builtInRedExprRules: readonly Rule<RawRedExpr>[] = [
  rule(['red'], (): RawRedExpr => ({ kind: 'red' })),
  rule(['hnf'], (): RawRedExpr => ({ kind: 'hnf' })),
  rule(['simpl', allWithDelta, target], (flags, given): RawRedExpr => ({ kind: 'simpl', flags, target: given })),
  ...(['cbv', 'cbn', 'lazy'] as const).map((kind) => rule([kind, strategy], (flags): RawRedExpr => ({ kind, flags }))),
  rule(['compute', allWithDelta], (flags): RawRedExpr => ({ kind: 'cbv', flags })),
  ...(['vm_compute', 'native_compute'] as const).map((kind) =>
    rule([kind, target], (given): RawRedExpr => ({ kind, target: given })),
  ),
  rule(['unfold', many1(selected(smartQualid), ',')], (targets): RawRedExpr => ({ kind: 'unfold', targets })),
  rule(['fold', many1(constr)], (terms): RawRedExpr => ({ kind: 'fold', terms })),
  rule(['pattern', many1(selected(constr), ',')], (targets): RawRedExpr => ({ kind: 'pattern', targets })),
];

/** As after `Eval`. */
export const redExprEntry = new Entry<RawRedExpr>('red_expr').add(
  ...builtInRedExprRules,
  rule([ident], (name): RawRedExpr => ({ kind: 'named', name })),
);
