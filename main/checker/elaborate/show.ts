/** Printing of terms for the messages of layers below the printer, which fills these hooks. */
import { quoted, type Doc } from '../base/doc';
import { Hook } from '../base/hook';
import type { GlobalRef } from '../base/names';
import type { HasTables } from '../base/table';
import type { Env } from '../kernel/env';
import { TypingError, type TypingProblem } from '../kernel/errors';
import type { Term } from '../kernel/term';
import { qualidText, shortestGlobalName } from '../state/nametab';
import type { EvarMap } from './evar-map';

type TermPrinter = (env: Env, sigma: EvarMap, term: Term) => Doc;

export const showHooks = {
  /** At level 200, without parentheses around it. */
  term: new Hook<TermPrinter>('Printing terms'),
  /** The same, in the scope of types. */
  type: new Hook<TermPrinter>('Printing terms'),
  /** At level 8: in parentheses unless it is atomic. */
  argument: new Hook<TermPrinter>('Printing terms'),
  /** Two terms that differ, each in quotes, with just enough implicit arguments, notations off or universes to show it. */
  distinct: new Hook<(env: Env, sigma: EvarMap, a: Term, b: Term) => [Doc, Doc]>(
    'Printing terms',
    (env, sigma, a, b) => [quoteTerm(env, sigma, a), quoteTerm(env, sigma, b)],
  ),
  /** The named and then the de Bruijn declarations, one a line. */
  context: new Hook<(env: Env, sigma: EvarMap) => Doc>('Printing terms'),
  /** With its question mark, and without an instance. */
  evar: new Hook<(env: Env, sigma: EvarMap, id: number) => Doc>('Printing terms'),
  /** The text of a kernel error whose terms may have existential variables. */
  typingProblem: new Hook<(env: Env, sigma: EvarMap, problem: TypingProblem) => Doc>(
    'Printing terms',
    (env, _sigma, problem) => new TypingError(env, problem).doc,
  ),
};

export const showTerm: TermPrinter = (env, sigma, term) => showHooks.term.call(env, sigma, term);
export const showType: TermPrinter = (env, sigma, term) => showHooks.type.call(env, sigma, term);
export const showArgument: TermPrinter = (env, sigma, term) => showHooks.argument.call(env, sigma, term);
export const quoteTerm: TermPrinter = (env, sigma, term) => quoted(showTerm(env, sigma, term));
export const showDistinct = (env: Env, sigma: EvarMap, a: Term, b: Term) => showHooks.distinct.call(env, sigma, a, b);
export const showContext = (env: Env, sigma: EvarMap): Doc => showHooks.context.call(env, sigma);
export const showEvar = (env: Env, sigma: EvarMap, id: number): Doc => showHooks.evar.call(env, sigma, id);

export const showGlobal = (holder: HasTables, ref: GlobalRef): string => qualidText(shortestGlobalName(holder, ref));
