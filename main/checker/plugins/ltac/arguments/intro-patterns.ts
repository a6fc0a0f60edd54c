/** Introduction patterns as arguments. */
import { hov } from '../../../base/doc';
import { userError } from '../../../base/errors';
import type { Loc } from '../../../base/loc';
import type { Expr } from '../../../syntax/expr';
import { ident, patternIdent } from '../../../syntax/grammar/basic';
import { after, choice, Entry, seq } from '../../../syntax/grammar/entry';
import { many, many1, rule, type Parser } from '../../../syntax/grammar/parser';
import { term } from '../../../syntax/grammar/terms';
import {
  showIntroPattern,
  isNamingPattern,
  mapIntroPattern,
  type IntroPattern,
  type NamingPattern,
  type OrAndPattern,
} from '../../../tactics/arguments';
import { argument, mapped, optional, optionalAfter, type Argument, type Evaluation } from '../argument';
import { evaluateIdent, readIntroPattern, readVariable } from '../coerce';
import { WITH_HOLES, evaluateTerm, resolveTerm, showTermCode, type TermCode } from '../terms';

type Raw = IntroPattern<Expr>;

const anyEntry = new Entry<Raw>('intropattern');
const simpleEntry = new Entry<Raw>('simple_intropattern');

const naming = choice<NamingPattern>(
  rule([patternIdent], (id, loc) => ({ kind: 'fresh', id, loc })),
  rule(['?'], (loc) => ({ kind: 'anonymous', loc })),
  rule([ident], (id, loc) => ({ kind: 'name', id, loc })),
);

function nestedPairs(patterns: readonly Raw[], loc: Loc): Raw {
  const [first, ...rest] = patterns;
  return { kind: 'and', patterns: rest.length > 1 ? [first, nestedPairs(rest, loc)] : patterns, loc };
}

const orAnd = choice<Raw>(
  rule(['[', many1(many(anyEntry), '|'), ']'], (branches, loc) => ({ kind: 'or', branches, loc })),
  rule(['()'], (loc) => ({ kind: 'and', patterns: [], loc })),
  rule(['(', simpleEntry, ')'], (only, loc) => ({ kind: 'and', patterns: [only], loc })),
  rule(['(', simpleEntry, ',', many1(simpleEntry, ','), ')'], (first, rest, loc) => ({
    kind: 'and',
    patterns: [first, ...rest],
    loc,
  })),
  rule(['(', simpleEntry, '&', many1(simpleEntry, '&'), ')'], (first, rest, loc) => nestedPairs([first, ...rest], loc)),
);

const closed = choice<Raw>(
  rule(['->'], (loc) => ({ kind: 'rewrite', leftToRight: true, loc })),
  rule(['<-'], (loc) => ({ kind: 'rewrite', leftToRight: false, loc })),
  rule(['[', '=', many(anyEntry), ']'], (patterns, loc) => ({ kind: 'injection', patterns, loc })),
  rule(['[=', many(anyEntry), ']'], (patterns, loc) => ({ kind: 'injection', patterns, loc })),
  rule(['_'], (loc) => ({ kind: 'wildcard', loc })),
  rule([orAnd], (pattern) => pattern),
  rule([naming], (pattern) => pattern),
);

simpleEntry.addAt(
  { plugin: 'ltac' },
  rule([closed, many(after('%', term.at(0)))], (pattern, views, loc) =>
    views.reduceRight<Raw>((inner, view) => ({ kind: 'view', term: view, pattern: inner, loc }), pattern),
  ),
);
anyEntry.addAt(
  { plugin: 'ltac' },
  rule(['*'], (loc) => ({ kind: 'forthcoming', onlyDependent: true, loc })),
  rule(['**'], (loc) => ({ kind: 'forthcoming', onlyDependent: false, loc })),
  rule([simpleEntry], (pattern) => pattern),
);

function evaluateNaming(pattern: NamingPattern, at: Evaluation): IntroPattern {
  if (pattern.kind === 'anonymous') return pattern;
  if (pattern.kind === 'fresh') return { ...pattern, id: evaluateIdent(pattern.id, at, pattern.loc) };
  return readVariable(at, pattern.id, 'an introduction pattern', readIntroPattern, pattern.loc) ?? pattern;
}

/** In `[l]` and `[= l]`, a lone variable may hold a list of patterns. */
function spliceLists(pattern: IntroPattern<TermCode>, at: Evaluation): IntroPattern {
  const row = (patterns: readonly IntroPattern<TermCode>[]): IntroPattern[] =>
    patterns.flatMap((inner) => {
      const value = inner.kind === 'name' ? at.frame.get(inner.id) : undefined;
      if (inner.kind !== 'name' || value?.kind !== 'list') return [spliceLists(inner, at)];
      return value.items.map((item) => evaluateNaming(inner, { ...at, frame: at.frame.with(inner.id, item) }));
    });
  if (pattern.kind === 'or') return { ...pattern, branches: pattern.branches.map(row) };
  if (pattern.kind === 'and' || pattern.kind === 'injection') return { ...pattern, patterns: row(pattern.patterns) };
  return mapIntroPattern(
    pattern,
    (name) => evaluateNaming(name, at),
    (view) => (env, sigma) => evaluateTerm(view, { frame: at.frame, env, sigma, goal: null }, WITH_HOLES),
  );
}

function patternKind(parser: Parser<Raw>): Argument<IntroPattern> {
  return argument({
    parser,
    resolve: (raw, scope) =>
      mapIntroPattern(
        raw,
        (name): IntroPattern<TermCode> => {
          if (name.kind !== 'anonymous') scope.introduce(name.id);
          return name;
        },
        (view) => resolveTerm(view, scope),
      ),
    evaluate: spliceLists,
    show: (pattern, env) =>
      hov(
        0,
        showIntroPattern(pattern, (view) => showTermCode(view, env, 0)),
      ),
    variable: (pattern) => (pattern.kind === 'name' ? pattern.id : null),
  });
}

/** Any pattern, `*` and `**` included. */
export const introPattern = patternKind(anyEntry);
export const simpleIntroPattern = patternKind(simpleEntry);

/** A name, or a variable that holds any pattern. */
export const nameAsPattern = patternKind(ident.map((id, loc): Raw => ({ kind: 'name', id, loc })));

const namingPattern: Argument<NamingPattern> = mapped(patternKind(naming), (pattern) =>
  isNamingPattern(pattern) ? pattern : userError('Cannot coerce to a naming introduction pattern.', pattern.loc),
);

const orAndOrVariable = choice<Raw>(
  rule([orAnd], (pattern) => pattern),
  rule([ident], (id, loc) => ({ kind: 'name', id, loc })),
);

const orAndPattern: Argument<OrAndPattern> = mapped(patternKind(orAndOrVariable), (pattern) =>
  pattern.kind === 'or' || pattern.kind === 'and'
    ? pattern
    : userError('Disjunctive/conjunctive introduction pattern expected.', pattern.loc),
);

export const asPattern = optionalAfter('as', simpleIntroPattern);
export const asOrAndPattern = optionalAfter('as', orAndPattern);

/** An optional `eqn:E`. */
export const equationName: Argument<NamingPattern | null> = optional({
  ...namingPattern,
  parser: seq(['eqn', ':', namingPattern.parser], (pattern) => pattern),
  show: (pattern, env) => ['eqn:', namingPattern.show(pattern, env)],
});
