/** `Search`, `SearchPattern` and `SearchRewrite`. */
import { enumeration, hov, space, words, type Doc } from '../../base/doc';
import { CoqError, attempt, userError } from '../../base/errors';
import { notice } from '../../base/messages';
import { variableRef, type GlobalRef } from '../../base/names';
import { PSet } from '../../base/pmap';
import { Table } from '../../base/table';
import { applyPattern, WILDCARD, type TermPattern } from '../../elaborate/pattern';
import { patternOfGlob } from '../../elaborate/pattern-build';
import { matchPattern, matchSubterms } from '../../elaborate/pattern-match';
import { showGlobal } from '../../elaborate/show';
import { normalize, expandEvars } from '../../elaborate/terms';
import { decomposeProdLets } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { argsOf, headOf, isGlobalTerm, mkApp, type Term } from '../../kernel/term';
import { someSubterm } from '../../kernel/traversal';
import { printType } from '../../print/terms';
import { moduleNames, qualidText, termNames, type Qualid } from '../../state/nametab';
import { defineObject } from '../../state/objects';
import { tableDoc, defineFlag, defineOptionTable } from '../../state/options';
import { libRef } from '../../state/registered';
import { declaredType } from '../../syntax/argument-scopes';
import type { Expr } from '../../syntax/expr';
import { ident, qualid, scopeDelimiter, string } from '../../syntax/grammar/basic';
import { after, between, choice, Entry } from '../../syntax/grammar/entry';
import { oneOf, FAIL, lookahead, many1, opt, parser, rule } from '../../syntax/grammar/parser';
import { constr } from '../../syntax/grammar/terms';
import { implicitsOf } from '../../syntax/implicits';
import { intern } from '../../syntax/intern/intern';
import { resolveGlobal } from '../../syntax/references';
import { declarationKind } from '../declare';
import { hidesImplicits, implicitBindings, namedType } from './arguments';
import { answerWith, defineGoalQuery, type QueryContext } from './define';
import { orderResults } from './search-order';
import { globRef, globApp, globHole, type Glob } from '../../syntax/glob';
import { mapGlob } from '../../syntax/glob-ops';

import { elaborate } from '../../elaborate/pretype/elaborate';
import { OPEN } from '../../elaborate/pretype/options';
import { headReference } from '../../syntax/notation/tables';
import { findCoercion } from '../../elaborate/coercion/graph';
import { canonicalTable } from '../../elaborate/canonical';
import { allClasses } from '../../syntax/classes';
import { instancesOf } from '../../tactics/auto/instances';

const namesOnly = defineFlag('Search Output Name Only', false);
const blacklist = new Table<PSet<string>>('search blacklist', PSet.empty());

const blacklistObject = defineObject<{ readonly text: string; readonly present: boolean }>({
  name: 'search-blacklist',
  load: (session, { text, present }) =>
    session.update(blacklist, (all) => (present ? all.add(text) : all.delete(text))),
});

const textOf = (item: Qualid | string): string =>
  typeof item === 'string' ? item : userError('The table Search Blacklist holds strings.', item.loc);

defineOptionTable({
  name: 'Search Blacklist',
  change: (session, item, present) => session.add(blacklistObject, { text: textOf(item), present }),
  test: (session, item) =>
    `Search blacklist does ${blacklist.get(session).has(textOf(item)) ? '' : 'not '}include ${textOf(item)}`,
  print: (session) => tableDoc('Current search blacklist :', blacklist.get(session).values().sort().reverse()),
});

interface Candidate {
  readonly ref: GlobalRef;
  readonly name: Qualid;
  readonly type: Term;
}

type Filter = (candidate: Candidate) => boolean;
/** A criterion, which is resolved in the goal where the search runs. */
type Criterion = (context: QueryContext) => Filter;

const PLACES = ['head', 'hyp', 'concl', 'headhyp', 'headconcl'] as const;
type Place = (typeof PLACES)[number] | null;

function matchesHead({ sigma }: QueryContext, env: Env, pattern: TermPattern, term: Term): boolean {
  const args = argsOf(term);
  for (let count = args.length; count >= 0; count--)
    if (matchPattern(env, sigma, pattern, mkApp(headOf(term), args.slice(0, count)))) return true;
  return false;
}

function patternFilter(context: QueryContext, place: Place, pattern: TermPattern): Filter {
  const { env, sigma } = context;
  const head = pattern.kind === 'App' ? pattern.head : pattern;
  const needed = head.kind === 'Ref' && head.ref.kind !== 'Variable' ? head.ref.canon : null;
  const mentionsNeeded = (term: Term) =>
    isGlobalTerm(term) ? term.ref.canon === needed : term.kind === 'Proj' && term.projection.constant.canon === needed;
  const test = (local: Env, term: Term) =>
    place?.startsWith('head')
      ? matchesHead(context, local, pattern, term)
      : !matchSubterms(local, sigma, pattern, term, false).next().done;
  return ({ type }) => {
    if (needed && !someSubterm(type, mentionsNeeded)) return false;
    if (place === null) return test(env, type);
    const { context: hypotheses, body } = decomposeProdLets(type);
    const inHypothesis = () =>
      hypotheses.some((decl, i) => !decl.value && test(env.pushContext(hypotheses.slice(0, i)), decl.type));
    return (
      (!place.endsWith('hyp') && test(env.pushContext(hypotheses), body)) ||
      (!place.endsWith('concl') && inHypothesis())
    );
  };
}

const readPattern = (env: Env, expr: Expr): TermPattern => patternOfGlob(env, intern(env, expr, { patternMode: true }));

/** The pattern with the coercions that typing it inserts, if it can be typed. */
function readTypedPattern({ env, sigma }: QueryContext, expr: Expr, isType: boolean): TermPattern {
  const glob = intern(env, expr, { patternMode: true, expecting: isType ? 'type' : undefined });
  const withHoles = (part: Glob): Glob => (part.kind === 'PatternVar' ? globHole() : mapGlob(part, withHoles));
  const trial = sigma.fork();
  const typed = attempt(() =>
    normalize(trial, elaborate(env, trial, withHoles(glob), isType ? 'type' : null, OPEN).term),
  );
  if (typed instanceof CoqError) return patternOfGlob(env, glob);
  /** Follows the term as written, but for the coercions that the typed one has around its parts. */
  const coerced = (part: Glob, term: Term): Glob => {
    const [head, args] = [headOf(term), argsOf(term)];
    const coercion =
      isGlobalTerm(head) && headReference(part)?.canon !== head.ref.canon ? findCoercion(env, head.ref) : undefined;
    if (coercion && args.length === coercion.paramCount + 1 && part.kind !== 'Hole' && part.kind !== 'PatternVar')
      return globApp(
        globRef(coercion.ref),
        args.map((arg, i) => (i < coercion.paramCount ? globHole() : coerced(part, arg))),
      );
    if (part.kind === 'App' && part.args.length === args.length)
      return { ...part, args: part.args.map((arg, i) => coerced(arg, args[i])) };
    if ((part.kind === 'Prod' || part.kind === 'Lambda') && term.kind === part.kind)
      return { ...part, type: coerced(part.type, term.type), body: coerced(part.body, term.body) };
    return part;
  };
  return patternOfGlob(env, coerced(glob, typed));
}

const place = opt(
  parser<Place>('search_where', (input) => {
    const word = PLACES.find((each) => input.is(each));
    if (!word || !input.is(':', 1)) return FAIL;
    input.next();
    input.next();
    return word;
  }),
);
const startsRestriction = lookahead((input) => !input.is('inside') && !input.is('outside') && !input.is('in'));
const kindName = oneOf(
  ...'Theorem Lemma Fact Remark Corollary Proposition Property Axiom Axioms Parameter Parameters Conjecture Conjectures Variable Variables Hypothesis Hypotheses Context Definition Example Fixpoint CoFixpoint Let Primitive Field Method Coercion SubClass Canonical Instance Scheme'.split(
    ' ',
  ),
);
const isKind = lookahead((input) => input.is('is') && input.is(':', 1));

/** Words that declare the same kind of assumption. */
const kindOfWord = (word: string | undefined) =>
  word
    ?.replace(/^(Axioms|Hypothes[ie]s)$/, 'Axiom')
    .replace(/^(Parameters|Variables?)$/, 'Parameter')
    .replace(/^Conjectures$/, 'Conjecture');

/** Some kinds say what a global now is, and the others with which word it was declared. */
function kindFilter(env: Env, kind: string): Filter {
  const among = (refs: readonly GlobalRef[]): Filter => {
    const members = new Set(refs.map(({ canon }) => canon));
    return ({ ref }) => members.has(ref.canon);
  };
  switch (kind) {
    case 'Coercion':
      return ({ ref }) => findCoercion(env, ref) !== undefined;
    case 'SubClass':
      return ({ ref }) => findCoercion(env, ref)?.isIdentity ?? false;
    case 'Canonical':
      return among(
        canonicalTable
          .get(env)
          .values()
          .flatMap((entries) => entries.values().map(({ instance }) => instance)),
      );
    case 'Instance':
      return among(allClasses(env).flatMap(({ ref }) => instancesOf(env, ref).map((instance) => instance.ref)));
    default:
      return ({ ref }) => ref.kind === 'Constant' && kindOfWord(declarationKind(env, ref)) === kindOfWord(kind);
  }
}

function stringCriterion(where: Place, text: string, delimiter: string | null): Criterion {
  if (where === null && delimiter === null && /^[\p{L}\p{N}_'.]*$/u.test(text) && !/^'.+'$/.test(text))
    return () =>
      ({ name }) =>
        name.id.includes(text);
  return (context) =>
    patternFilter(context, where, {
      kind: 'Ref',
      ref: resolveGlobal(context.env, { notation: text, delimiter }, { head: true }),
    });
}

const criterion = new Entry<Criterion>('search_query');
const allOf =
  (criteria: readonly Criterion[]): Criterion =>
  (context) => {
    const filters = criteria.map((each) => each(context));
    return (candidate) => filters.every((filter) => filter(candidate));
  };
const negated =
  (inner: Criterion): Criterion =>
  (context) => {
    const filter = inner(context);
    return (candidate) => !filter(candidate);
  };

const subject = choice<(where: Place) => Criterion>(
  rule([string, opt(scopeDelimiter)], (text, delimiter) => (where: Place) => stringCriterion(where, text, delimiter)),
  rule(
    [constr],
    (expr) =>
      (where: Place): Criterion =>
      (context) =>
        patternFilter(context, where, readTypedPattern(context, expr, where?.startsWith('head') ?? false)),
  ),
);

const positive = choice<Criterion>(
  rule([between('[', many1(many1(criterion), '|'), ']')], (groups) =>
    negated(allOf(groups.map((group) => negated(allOf(group))))),
  ),
  rule(
    [isKind, ident, ':', kindName],
    (_, _is, kind): Criterion =>
      ({ env }) =>
        kindFilter(env, kind),
  ),
  rule([startsRestriction, place, subject], (_, where, make) => make(where)),
);
criterion.add(
  rule(['-', positive], negated),
  rule([positive], (inner) => inner),
);

const restriction = opt(
  choice<Criterion>(
    rule([after('inside', many1(qualid))], (modules) => insideModules(modules)),
    rule([after('in', many1(qualid))], (modules) => insideModules(modules)),
    rule([after('outside', many1(qualid))], (modules) => negated(insideModules(modules))),
  ),
);

function insideModules(modules: readonly Qualid[]): Criterion {
  return ({ env }) => {
    const prefixes = modules.map((name) => {
      const module =
        moduleNames.locate(env, name) ?? userError(`Module/section ${qualidText(name)} not found.`, name.loc);
      return `${qualidText(moduleNames.fullName(env, module) ?? name)}.`;
    });
    return ({ name }) => prefixes.some((prefix) => qualidText(name).startsWith(prefix));
  };
}

function search(context: QueryContext, criteria: readonly (Criterion | null)[]): null {
  const { env, sigma } = context;
  const accepts = allOf(criteria.filter((each) => each !== null))(context);
  const hidden = blacklist.get(env).values();
  const candidates: Candidate[] = env.named.decls.map(({ id, type }) => ({
    ref: variableRef(id),
    name: { path: [], id },
    type: expandEvars(sigma, type),
  }));
  for (const [ref, name] of termNames.all(env))
    if (ref.kind !== 'KernelName' && ref.kind !== 'Variable' && !hidden.some((text) => qualidText(name).includes(text)))
      candidates.push({ ref, name, type: declaredType(env, ref) });
  const found = orderResults(env, candidates.filter(accepts));

  const subtle: Doc[] = [];
  for (const { ref } of found) {
    const name = showGlobal(env, ref);
    const bindings = implicitBindings(env, ref);
    if (implicitsOf(env, ref).length > 1 || hidesImplicits(env, ref)) subtle.unshift(name);
    answerWith(
      env,
      namesOnly.get(env) ? name : hov(2, name, ':', space, printType(env, sigma, namedType(env, ref), { bindings })),
    );
  }
  if (subtle.length > 0 && !namesOnly.get(env))
    notice([
      '(',
      hov(0, words('use "About" for full details on the implicit arguments of '), enumeration(subtle), ')'),
    ]);
  return null;
}

/** Whether the type, or what is left of it after some of its hypotheses, matches. */
function concluding(patternsOf: (env: Env) => readonly TermPattern[]): Criterion {
  return ({ env, sigma }) => {
    const patterns = patternsOf(env);
    const test = (local: Env, type: Term): boolean =>
      patterns.some((pattern) => matchPattern(local, sigma, pattern, type)) ||
      ((type.kind === 'Prod' || type.kind === 'LetIn') &&
        test(local.pushAssumption(type.binder, type.type), type.body));
    return ({ type }) => test(env, type);
  };
}

function equationsOn(env: Env, side: TermPattern): TermPattern[] {
  const equality: TermPattern = { kind: 'Ref', ref: libRef(env, 'core.eq.type') };
  return [applyPattern(equality, [WILDCARD, side, WILDCARD]), applyPattern(equality, [WILDCARD, WILDCARD, side])];
}

defineGoalQuery(
  ['Search', many1(criterion), restriction],
  (criteria, modules) => (context) => search(context, [modules, ...criteria]),
);
defineGoalQuery(
  ['SearchPattern', constr, restriction],
  (expr, modules) => (context) => search(context, [modules, concluding((env) => [readPattern(env, expr)])]),
);
defineGoalQuery(
  ['SearchRewrite', constr, restriction],
  (expr, modules) => (context) =>
    search(context, [modules, concluding((env) => equationsOn(env, readPattern(env, expr)))]),
);
