/** Parsers for names, numbers and strings. */
import { userError } from '../../base/errors';
import type { Loc, Located } from '../../base/loc';
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import type { Qualid } from '../../state/nametab';
import type { SmartQualid } from '../expr';
import { after, choice } from './entry';
import { reserveKeywords } from './keywords';
import { FAIL, located, opt, parser, rule, tokenOf, type Parser } from './parser';

reserveKeywords(
  `_ Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set Theorem Type Variable as at cofix else end
   fix for forall fun if in let match return then where with
   ! #[ % & ' ( () ) * + , - -> . .( .. ... / : ::= := :> ; < <+ <- <: <<: <= = => > >-> >= ? @ @{ [ ] \`( \`{ { {| | }`.split(
    /\s+/,
  ),
);

export const ident: Parser<Ident> = tokenOf('ident', '[identifier]');
export const locatedIdent: Parser<Located<Ident>> = located(ident);

/** An identifier or `_`. */
export const name: Parser<Located<Name>> = located(
  parser('name', (input) => (input.isIdent() || input.is(ANONYMOUS) ? input.next().text : FAIL)),
);

export const qualid: Parser<Qualid> = parser('reference', (input) => {
  if (!input.isIdent()) return FAIL;
  const start = input.position;
  const path: Ident[] = [];
  let id = input.next().text;
  while (input.peek().kind === 'field') {
    path.push(id);
    id = input.next().text;
  }
  return { path, id, loc: input.locFrom(start) };
});

/** `?x`, written without a space; yields `x`. */
export const patternIdent: Parser<Ident> = parser('pattern_ident', (input) => {
  if (input.peek().kind !== 'qmark' || !input.isIdent(1)) return FAIL;
  input.next();
  return input.next().text;
});

export const string: Parser<string> = tokenOf('string');
/** Any unsigned numeral, as written. */
export const numeral: Parser<string> = tokenOf('number');

export const bigNatural: Parser<bigint> = parser('natural', (input) => {
  const { kind, text } = input.peek();
  if (kind !== 'number' || !/^(?:[\d_]+|0[xX][\da-fA-F_]+)$/.test(text)) return FAIL;
  input.next();
  return BigInt(text.replaceAll('_', ''));
});

function smallNumber(value: bigint, loc: Loc): number {
  return value < 2n ** 62n ? Number(value) : userError('This number is too large.', loc);
}

export const natural: Parser<number> = bigNatural.map(smallNumber);

export const integer: Parser<number> = parser('integer', (input) => {
  if (!input.is('-') || input.peek(1).kind !== 'number' || !input.touchesNext()) return natural.parse(input);
  input.next();
  return -natural.expect(input);
});

/** `%key`. */
export const scopeDelimiter: Parser<string> = after('%', ident);

export const smartQualid: Parser<SmartQualid> = choice<SmartQualid>(
  rule([qualid], (reference) => reference),
  rule([string, opt(scopeDelimiter)], (notation, delimiter, loc) => ({ notation, delimiter, loc })),
);
