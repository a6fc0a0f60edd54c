/** The kinds of argument that are made of terms. */
import { userError } from '../../../base/errors';
import type { Ident } from '../../../base/names';
import type { EvarMap } from '../../../elaborate/evar-map';
import type { ElaborationFlags, Expectation } from '../../../elaborate/pretype/options';
import type { Env } from '../../../kernel/env';
import { mkVar, type Term } from '../../../kernel/term';
import { identExpr, identOfExpr, type Expr } from '../../../syntax/expr';
import type { Parser } from '../../../syntax/grammar/parser';
import * as grammar from '../../../syntax/grammar/terms';
import {
  NO_BINDINGS,
  withoutBindings,
  type Bindings,
  type ClearFlag,
  type DestructionArgument,
  type DestructionSubject,
  type Lemma,
  type TermWithBindings,
} from '../../../tactics/arguments';
import { isQuantifiedHypothesis } from '../../../tactics/intro';
import {
  anyOf,
  argument,
  delayed,
  flag,
  form,
  group,
  list1,
  mapped,
  optionalAfter,
  placed,
  when,
  type Argument,
  type Evaluation,
} from '../argument';
import { plainName, readTerm } from '../coerce';
import {
  COMPLETE,
  WITH_HOLES,
  elaborateGlob,
  evaluateTerm,
  globOf,
  resolveTerm,
  showTermCode,
  variableOfTerm,
  type TermCode,
} from '../terms';
import type { Value } from '../values';
import { natural, quantifiedHypothesis } from './basic';
import { choice } from '../../../syntax/grammar/entry';
import { opt, rule } from '../../../syntax/grammar/parser';

/** A kind that parses and resolves a term, and leaves the rest to `evaluate`. */
export function termKind<V>(
  parser: Parser<Expr>,
  evaluate: (code: TermCode, at: Evaluation) => V,
  { isType = false, patternMode = false } = {},
): Argument<V> {
  return argument({
    parser,
    resolve: (expr, scope) => resolveTerm(expr, scope, isType, patternMode),
    evaluate,
    show: (code, env) => showTermCode(code, env, parser === grammar.lconstr ? 200 : 8),
    variable: variableOfTerm,
  });
}

/** `parser` is `constr` for a term that needs no parentheses as an argument, or `lconstr` for any. */
export function termWith(
  parser: Parser<Expr>,
  flags: ElaborationFlags,
  expected: 'type' | null = null,
): Argument<Term> {
  return termKind(parser, (code, at) => evaluateTerm(code, at, flags, expected), { isType: expected === 'type' });
}

/** A term without holes. */
export const constr = termWith(grammar.constr, COMPLETE);
export const lconstr = termWith(grammar.lconstr, COMPLETE);
/** A term whose holes become existential variables. */
export const openConstr = termWith(grammar.constr, WITH_HOLES);
export const openLconstr = termWith(grammar.lconstr, WITH_HOLES);

/** A term that the tactic elaborates as it sees fit. */
export type UntypedTerm = (env: Env, sigma: EvarMap, flags: ElaborationFlags, expected?: Expectation) => Term;

function untypedTerm(code: TermCode, at: Evaluation): UntypedTerm {
  const glob = globOf(code, at);
  return (env, sigma, flags, expected) => elaborateGlob(glob, { ...at, env, sigma }, flags, expected);
}

export const uconstr = termKind(grammar.constr, untypedTerm);

export const untypedValue = (code: TermCode, at: Evaluation): Value => ({
  kind: 'untyped',
  glob: globOf(code, at),
  frame: at.frame,
  env: at.env,
});

const namedBinding = placed(
  group(['(', quantifiedHypothesis, ':=', openLconstr, ')'], (target, term) => ({ target, term })),
);

/** What follows `with`. */
export const bindings: Argument<Bindings> = anyOf<Bindings>(
  form([when(grammar.startsNamedArgument), list1(namedBinding)], (_, named) => ({
    kind: 'explicit',
    bindings: named.map(({ value, loc }) => ({ ...value, loc })),
  })),
  form([list1(openConstr)], (terms) => ({ kind: 'implicit', terms })),
);

export const withBindings: Argument<Bindings> = mapped(
  optionalAfter('with', bindings),
  (given) => given ?? NO_BINDINGS,
);

export const termWithBindings: Argument<TermWithBindings> = group([openConstr, withBindings], (term, given) => ({
  term,
  bindings: given,
}));

/** For `specialize`, which unifies the term with nothing: class search must fill its holes beforehand. */
export const completeTermWithBindings: Argument<TermWithBindings> = group([constr, withBindings], (term, given) => ({
  term,
  bindings: given,
}));

const clearFlag: Argument<ClearFlag> = mapped(flag('>'), (present) => present || null);

export const lemma: Argument<Lemma> = group(
  [clearFlag, placed(delayed(termWithBindings))],
  (clear, { value, loc }) => ({
    clear,
    lemma: value,
    loc,
  }),
);

type RawSubject =
  | { readonly index: number }
  | { readonly term: Expr; readonly bindings: unknown | null; readonly parenthesized: boolean };
type SubjectCode =
  | { readonly index: number }
  | { readonly id: Ident; readonly keep: boolean; readonly fallback: TermCode }
  | { readonly term: TermCode; readonly bindings: unknown | null };

const rawSubject = choice<RawSubject>(
  rule([natural.parser], (index) => ({ index: index as number })),
  rule([grammar.constr, opt(choice(rule(['with', bindings.parser], (given) => given)))], (term, given, loc) => ({
    term,
    bindings: given,
    parenthesized: term.loc !== undefined && term.loc.start > loc.start,
  })),
);

/** A name is a quantified variable if the goal has one, and otherwise a term. */
function subjectNamed(id: Ident, fallback: TermCode, at: Evaluation): DestructionSubject {
  const { frame, goal } = at;
  const value = frame.get(id);
  const loc = 'expr' in fallback ? fallback.expr.loc : fallback.glob.loc;
  const name = value ? plainName(value) : id;
  if (name !== undefined && goal && isQuantifiedHypothesis(goal, name)) return { kind: 'name', id: name, loc };
  if (value?.kind === 'int') return { kind: 'index', index: value.value };
  const term = (env: Env, sigma: EvarMap): Term => {
    if (!value) return evaluateTerm(fallback, { frame, env, sigma, goal: null }, WITH_HOLES);
    if (name === undefined)
      return (
        readTerm(value, at) ?? userError(`Cannot coerce ${id} neither to a quantified hypothesis nor to a term.`, loc)
      );
    if (env.named.has(name)) return mkVar(name);
    return userError(`${id} binds to ${name} which is neither a declared nor a quantified hypothesis.`, loc);
  };
  return { kind: 'term', term: (env, sigma) => withoutBindings(term(env, sigma)) };
}

const subject = argument<RawSubject, SubjectCode, DestructionArgument>({
  parser: rawSubject,
  resolve(raw, scope) {
    if ('index' in raw) return raw;
    const term = resolveTerm(raw.term, scope);
    const id = raw.bindings === null && identOfExpr(raw.term) ? variableOfTerm(term) : null;
    if (id)
      return { id, keep: raw.parenthesized, fallback: scope.strict ? { expr: identExpr(id, raw.term.loc) } : term };
    return { term, bindings: raw.bindings === null ? null : bindings.resolve(raw.bindings, scope) };
  },
  evaluate(code, at) {
    if ('index' in code) return { clear: null, subject: { kind: 'index', index: code.index } };
    if ('id' in code) return { clear: code.keep ? false : null, subject: subjectNamed(code.id, code.fallback, at) };
    const term = (env: Env, sigma: EvarMap): TermWithBindings => {
      const here = { frame: at.frame, env, sigma, goal: null };
      const given = code.bindings === null ? NO_BINDINGS : bindings.evaluate(code.bindings, here);
      return { term: evaluateTerm(code.term, here, WITH_HOLES), bindings: given };
    };
    return { clear: null, subject: { kind: 'term', term } };
  },
  show(code, env) {
    if ('index' in code) return String(code.index);
    if ('id' in code) return code.keep ? `(${code.id})` : code.id;
    return [
      showTermCode(code.term, env, 8),
      code.bindings === null ? '' : [' with ', bindings.show(code.bindings, env)],
    ];
  },
});

/** What `destruct`, `injection` and their like act on. */
export const destructionArgument: Argument<DestructionArgument> = anyOf(
  form(['>', subject], (given): DestructionArgument => ({ ...given, clear: true })),
  form([subject], (given) => given),
);
