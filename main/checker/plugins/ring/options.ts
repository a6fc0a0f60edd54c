/** The options of `Add Ring` and `Add Field`. */
import { userError } from '../../base/errors';
import type { Qualid } from '../../state/nametab';
import type { Expr } from '../../syntax/expr';
import { qualid } from '../../syntax/grammar/basic';
import { between, choice } from '../../syntax/grammar/entry';
import { many1, opt, rule, type Parser } from '../../syntax/grammar/parser';
import { constr } from '../../syntax/grammar/terms';
import type { Code } from '../ltac/code';
import { tacticEntry } from '../ltac/registry';

/** A tactic that recognises constants, or the globals that constants are made of. */
export type Recognizer = { readonly code: Code } | { readonly globals: readonly Qualid[] };

export interface RingOptions {
  readonly kind?: { readonly name: 'Abstract' } | { readonly name: 'Computational' | 'Morphism'; readonly proof: Expr };
  readonly constants?: Recognizer;
  readonly preprocess?: Code;
  readonly postprocess?: Code;
  readonly setoid?: readonly [equivalence: Expr, compatibility: Expr];
  readonly sign?: Expr;
  readonly power?: { readonly theory: Expr; readonly exponents: Recognizer };
  readonly div?: Expr;
  readonly completeness?: Expr;
}

const bracketedTactic = between('[', tacticEntry, ']');
const globals = between('[', many1(qualid), ']');

const option = choice<RingOptions>(
  rule(['abstract'], () => ({ kind: { name: 'Abstract' } })),
  rule(['decidable', constr], (proof) => ({ kind: { name: 'Computational', proof } })),
  rule(['morphism', constr], (proof) => ({ kind: { name: 'Morphism', proof } })),
  rule(['constants', bracketedTactic], (code) => ({ constants: { code } })),
  rule(['closed', globals], (names) => ({ constants: { globals: names } })),
  rule(['preprocess', bracketedTactic], (preprocess) => ({ preprocess })),
  rule(['postprocess', bracketedTactic], (postprocess) => ({ postprocess })),
  rule(['setoid', constr, constr], (equivalence, compatibility) => ({ setoid: [equivalence, compatibility] })),
  rule(['sign', constr], (sign) => ({ sign })),
  rule(['power', constr, globals], (theory, names) => ({ power: { theory, exponents: { globals: names } } })),
  rule(['power_tac', constr, bracketedTactic], (theory, code) => ({ power: { theory, exponents: { code } } })),
  rule(['div', constr], (div) => ({ div })),
  rule(['completeness', constr], (completeness) => ({ completeness })),
);

export const ringOptions: Parser<RingOptions> = opt(between('(', many1(option, ','), ')')).map((given, loc) =>
  (given ?? []).reduce((all, one) => {
    const [name] = Object.keys(one);
    return name in all ? userError(`${name} cannot be set twice`, loc) : { ...all, ...one };
  }, {}),
);
