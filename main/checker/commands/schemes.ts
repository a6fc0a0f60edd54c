/** The induction principles that come with an inductive type, `Scheme` and `Combined Scheme`. */
import { enumeration, hov, space } from '../base/doc';
import { userError } from '../base/errors';
import type { Located } from '../base/loc';
import { info } from '../base/messages';
import type { Block, GlobalRef, Ident, Inductive } from '../base/names';
import { EvarMap } from '../elaborate/evar-map';
import { freshGlobal, freshInstance, libTerm } from '../elaborate/fresh';
import { sortFamilyOf, typeOf } from '../elaborate/retyping';
import { allowsDependentElimination, caseScheme, isDependentByDefault } from '../elaborate/schemes/case';
import { inductionSchemes, weakenScheme } from '../elaborate/schemes/induction';
import { ELIMINATOR_SUFFIXES } from '../elaborate/schemes/lookup';
import type { Judgment } from '../elaborate/terms';
import { inferType } from '../elaborate/typing';
import { ANY_UNIVERSES } from '../elaborate/universe-declaration';
import { applyType } from '../elaborate/whnf';
import { composeLambda, composeProd, contextArgs, decomposeProd } from '../kernel/context';
import type { SortFamily } from '../kernel/sorts';
import { argsOf, headOf, mkApp, mkInd, type IndTerm } from '../kernel/term';
import { familyAtMost } from '../kernel/universes';
import { defineFlag } from '../state/options';
import type { Session } from '../state/session';
import type { SmartQualid } from '../syntax/expr';
import { locatedIdent, smartQualid } from '../syntax/grammar/basic';
import { defineCommand } from '../syntax/grammar/commands';
import { choice, seq } from '../syntax/grammar/entry';
import { lookahead, many1, oneOf, rule } from '../syntax/grammar/parser';
import { sortFamily } from '../syntax/grammar/universes';
import { resolveGlobal, resolveInductive } from '../syntax/references';
import { declareDefinition } from './declare';

const eliminationSchemes = defineFlag('Elimination Schemes', true);
const nonrecursiveSchemes = defineFlag('Nonrecursive Elimination Schemes', false);
const caseSchemes = defineFlag('Case Analysis Schemes', false);

const extraSchemes: ((session: Session, block: Block) => void)[] = [];

/** For the other principles that flags may ask of every new type, such as its decidable equality. */
export const onNewBlock = (declare: (session: Session, block: Block) => void): void => void extraSchemes.push(declare);

export function declareScheme(
  session: Session,
  name: Located<Ident>,
  polymorphic: boolean,
  sigma: EvarMap,
  scheme: Judgment,
): GlobalRef {
  const heading = {
    name,
    kind: 'Scheme',
    visibility: 'global',
    polymorphic,
    universes: ANY_UNIVERSES,
    implicits: [],
  } as const;
  return declareDefinition(session, heading, sigma.fork(), scheme.term, scheme.type);
}

export const freshType = (session: Session, sigma: EvarMap, inductive: Inductive): IndTerm =>
  mkInd(inductive, freshInstance(session.env, sigma, inductive, { rigidity: 'rigid' }));

function declareEliminators(session: Session, inductive: Inductive): void {
  const { name, eliminatesTo } = session.env.inductive(inductive);
  const polymorphic = session.env.universesOf(inductive) !== null;
  const dependent = isDependentByDefault(session.env, inductive);
  let intoType: GlobalRef | null = null;
  for (const family of ['Type', 'Prop', 'Set', 'SProp'] as const) {
    const { env } = session;
    if (!familyAtMost(family, eliminatesTo) || (family === 'SProp' && !env.flags.allowSProp)) continue;
    const sigma = EvarMap.fromEnv(env);
    let scheme: Judgment;
    if (family === 'Set' && intoType) {
      const term = freshGlobal(env, sigma, intoType);
      scheme = weakenScheme(env, sigma, inductive, { term, type: typeOf(env, sigma, term) }, family);
    } else [scheme] = inductionSchemes(env, sigma, [{ type: freshType(session, sigma, inductive), dependent, family }]);
    const ref = declareScheme(session, { value: name + ELIMINATOR_SUFFIXES[family] }, polymorphic, sigma, scheme);
    if (family === 'Type') intoType = ref;
  }
}

function declareCaseAnalysis(session: Session, inductive: Inductive): void {
  const { env } = session;
  const { name, eliminatesTo } = env.inductive(inductive);
  if (eliminatesTo !== 'Type') return;
  const sigma = EvarMap.fromEnv(env);
  const scheme = caseScheme(
    env,
    sigma,
    freshType(session, sigma, inductive),
    isDependentByDefault(env, inductive),
    'Type',
  );
  declareScheme(session, { value: `${name}_case` }, env.universesOf(inductive) !== null, sigma, scheme);
}

export function declareDefaultSchemes(session: Session, block: Block): void {
  const { finiteness, isPrivate, types, flags } = session.env.block(block);
  if (isPrivate) return;
  const inductives = types.map((_, i) => block.inductive(i));
  const isWanted = finiteness === 'inductive' || (finiteness === 'variant' && nonrecursiveSchemes.get(session));
  if (
    eliminationSchemes.get(session) &&
    isWanted &&
    flags.checkPositivity &&
    allowsDependentElimination(session.env, inductives[0])
  )
    for (const inductive of inductives) declareEliminators(session, inductive);
  if (caseSchemes.get(session)) for (const inductive of inductives) declareCaseAnalysis(session, inductive);
  for (const declare of extraSchemes) declare(session, block);
}

interface SchemeExpr {
  readonly name: Located<Ident> | null;
  readonly style: 'Induction' | 'Minimality' | 'Elimination' | 'Case';
  readonly type: SmartQualid;
  readonly family: SortFamily;
}

const isDependent = ({ style }: SchemeExpr) => style === 'Induction' || style === 'Elimination';
const CASE_SUFFIXES: typeof ELIMINATOR_SUFFIXES = { SProp: '_cases', Prop: '_case', Set: '_case', Type: '_caset' };
const INDUCTION_SUFFIXES = { ...ELIMINATOR_SUFFIXES, SProp: '_inds' };

function defaultName(session: Session, expr: SchemeExpr, inductive: Inductive): Ident {
  const { name, sort } = session.env.inductive(inductive);
  const suffixes = expr.style === 'Induction' || expr.style === 'Minimality' ? INDUCTION_SUFFIXES : CASE_SUFFIXES;
  const isUsual = isDependent(expr) === (sort.kind !== 'Prop');
  return name + suffixes[expr.family] + (isUsual ? '' : isDependent(expr) ? '_dep' : '_nodep');
}

const principle = seq(
  [oneOf('Induction', 'Minimality', 'Elimination', 'Case'), 'for', smartQualid, 'Sort', sortFamily],
  (style, type, family) => ({ style, type, family }),
);
const schemeExpr = choice<SchemeExpr>(
  rule([lookahead((input) => input.is(':=', 1)), locatedIdent, ':=', principle], (_, name, rest) => ({
    name,
    ...rest,
  })),
  rule([lookahead((input) => !input.is(':=', 1)), principle], (_, rest) => ({ name: null, ...rest })),
);

defineCommand(['Scheme', many1(schemeExpr, 'with')], (exprs) => (session) => {
  const { env } = session;
  const sigma = EvarMap.fromEnv(env);
  const inductives = exprs.map(({ type }) => resolveInductive(env, type));
  const { instance } = freshType(session, sigma, inductives[0]);
  const requests = exprs.map((expr, i) => ({
    type: mkInd(inductives[i], instance),
    dependent: isDependent(expr),
    family: expr.family,
  }));
  const names = exprs.map((expr, i) => expr.name ?? { value: defaultName(session, expr, inductives[i]) });
  const polymorphic = env.universesOf(inductives[0]) !== null;
  inductionSchemes(env, sigma, requests).forEach((scheme, i) =>
    declareScheme(session, names[i], polymorphic, sigma, scheme),
  );
  const ids = names.map(({ value }) => value);
  info(hov(0, enumeration(ids), space, ids.length === 1 ? 'is' : 'are', ' recursively defined'));
});

defineCommand(['Combined', 'Scheme', locatedIdent, 'from', many1(smartQualid, ',')], (name, parts) => (session) => {
  const { env } = session;
  const sigma = EvarMap.fromEnv(env);
  const refs = parts.map((part) => resolveGlobal(env, part));
  const schemes = refs.map((ref) => freshGlobal(env, sigma, ref));
  // The principles share all their premises but the last ones: the indices and the term that they are about.
  const premises = decomposeProd(typeOf(env, sigma, schemes[0])).context;
  const subject = premises.at(-1)?.type;
  const head = subject && headOf(subject);
  if (head?.kind !== 'Ind') return userError('Combined Scheme expects induction principles.', parts[0].loc);
  const indexCount = argsOf(subject!).length - env.block(head.ref.block).uniformParamCount;
  const shared = premises.slice(0, premises.length - indexCount - 1);
  const [inner, args] = [env.pushContext(shared), contextArgs(shared)];
  const conclusions = schemes.map((scheme) => ({
    term: mkApp(scheme, args),
    type: applyType(inner, sigma, typeOf(env, sigma, scheme), args),
  }));
  const pair = conclusions.every(({ type }) => sortFamilyOf(inner, sigma, type) === 'Prop')
    ? ['core.and.type', 'core.and.conj']
    : ['core.prod.type', 'core.prod.intro'];
  const all = conclusions.reduceRight((rest, first) => ({
    type: libTerm(env, sigma, pair[0], first.type, rest.type),
    term: libTerm(env, sigma, pair[1], first.type, rest.type, first.term, rest.term),
  }));
  const scheme = { term: composeLambda(shared, all.term), type: composeProd(shared, all.type) };
  inferType(env, sigma, scheme.term);
  declareScheme(session, name, env.universesOf(refs[0]) !== null, sigma, scheme);
});
