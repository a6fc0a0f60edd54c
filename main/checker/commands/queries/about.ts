/** `Print` and `About` on a name. */
import { hov, join, newline, space, type Doc } from '../../base/doc';
import { userError } from '../../base/errors';
import { listToArray } from '../../base/list';
import type { Constant, GlobalRef, KernelName, Name } from '../../base/names';
import { findCoercion } from '../../elaborate/coercion/graph';
import { EvarMap } from '../../elaborate/evar-map';
import { isSectionVariable } from '../../elaborate/naming';
import { showGlobal } from '../../elaborate/show';
import type { Env } from '../../kernel/env';
import { EXPAND_LEVEL, OPAQUE_LEVEL } from '../../kernel/transparency';
import { printingFlags } from '../../print/options';
import { keyword, LEVEL } from '../../print/phrase';
import { printTerm, printType } from '../../print/terms';
import { parameterNames, parametersComment } from '../../print/universes';
import {
  compareByHash,
  moduleNames,
  moduleTypeNames,
  nameObject,
  qualidText,
  termNames,
  type NameDeclaration,
} from '../../state/nametab';
import { scopeTable, type Scope } from '../../state/objects';
import type { SmartQualid } from '../../syntax/expr';
import { name as binderName, natural, qualid, smartQualid } from '../../syntax/grammar/basic';
import { between } from '../../syntax/grammar/entry';
import { lookahead, many, opt } from '../../syntax/grammar/parser';
import { bidirectionalHint } from '../../syntax/implicits';
import { abbreviationNamed } from '../../syntax/notation/tables';
import { resolveGlobal } from '../../syntax/references';
import {
  hidesImplicits,
  describeArguments,
  describeImplicits,
  describeSimplBehaviour,
  implicitBindings,
  namedType,
} from './arguments';
import { blockDoc, constantDoc, instanceText, paragraphs, variableDoc } from './declarations';
import { defineGoalQuery, defineQuery, type QueryContext } from './define';
import { findLocatable, describeLocation } from './locate';
import { moduleDoc } from './modules';
import { bodyDoc } from './notations';
import { reduceToProducts } from '../../kernel/reduction';
import { declaredType } from '../../syntax/argument-scopes';
import { composeProd } from '../../kernel/context';
import { allLibRefs } from '../../state/registered';

type UniverseNames = readonly Name[] | null;

function typeDoc(env: Env, ref: GlobalRef, given: UniverseNames, form: 'bare' | 'marked' | 'unfolded' = 'marked'): Doc {
  const sigma = EvarMap.fromEnv(env);
  const universes = env.universesOf(ref);
  const universeNames = parameterNames(universes, given);
  const { context, body } =
    form === 'unfolded' ? reduceToProducts(env, declaredType(env, ref)) : { context: [], body: declaredType(env, ref) };
  const type = printType(env, sigma, namedType(env, ref, composeProd(context, body)), {
    universeNames,
    bindings: form === 'bare' ? [] : implicitBindings(env, ref),
  });
  const declaration = ref.kind === 'Variable' ? null : env.declarationOf(ref);
  const comment = printingFlags.universes.get(env)
    ? parametersComment(
        sigma,
        universes,
        universeNames,
        declaration && 'variance' in declaration ? declaration.variance : null,
      )
    : [];
  return hov(0, showGlobal(env, ref), instanceText(universes && universeNames), ' :', space, type, comment);
}

function describePolymorphism(env: Env, ref: GlobalRef): Doc {
  const declaration = ref.kind === 'Variable' ? null : env.declarationOf(ref);
  const template = declaration && 'template' in declaration ? declaration.template : null;
  const { universes } = EvarMap.fromEnv(env);
  const levels = printingFlags.universes.get(env)
    ? (template?.levels ?? []).flatMap((level) => (level ? universes.levelText(level) : []))
    : [];
  const kind = declaration?.universes ? '' : template ? 'template ' : 'not ';
  return `${showGlobal(env, ref)} is ${kind}universe polymorphic${levels.length > 0 ? ` on ${levels.join(' ')}` : ''}`;
}

function describePrimitiveRecord(env: Env, ref: GlobalRef): Doc[] {
  if (ref.kind !== 'Inductive' || !env.inductive(ref).projections) return [];
  const eta = env.block(ref.block).finiteness === 'variant' ? 'with' : 'without';
  return [`${showGlobal(env, ref)} has primitive projections ${eta} eta conversion.`];
}

const describeCoercion = (env: Env, ref: GlobalRef): Doc[] => {
  const coercion = findCoercion(env, ref);
  return coercion ? [`${showGlobal(env, ref)} is a ${coercion.reversible ? 'reversible ' : ''}coercion`] : [];
};

function describeOpacity(env: Env, ref: GlobalRef): Doc[] {
  const definition =
    ref.kind === 'Constant'
      ? env.constant(ref).definition.kind
      : ref.kind === 'Variable' && env.variable(ref.id).value
        ? 'defined'
        : null;
  if (definition !== 'defined' && definition !== 'opaque') return [];
  const level = env.strategy.level(ref.kind === 'Variable' ? ref.id : (ref as Constant));
  const weight =
    level === 0 ? '' : ` (with ${level === EXPAND_LEVEL ? 'minimal expansion weight' : `expansion weight ${level}`})`;
  const status =
    definition === 'opaque'
      ? 'opaque'
      : level === OPAQUE_LEVEL
        ? 'basically transparent but considered opaque for reduction'
        : `transparent${weight}`;
  return [`${showGlobal(env, ref)} is ${status}`];
}

/** What both `Print` and `About` say after the declaration. */
function remarks(env: Env, ref: GlobalRef): Doc[] {
  const isUnsafe = ref.kind !== 'Variable' && !env.declarationOf(ref).flags.checkUniverses;
  return [
    ...(isUnsafe ? [`${showGlobal(env, ref)} relies on an unsafe universe hierarchy`] : []),
    ...describePrimitiveRecord(env, ref),
    ...(hidesImplicits(env, ref)
      ? ['Expanded type for implicit arguments', [typeDoc(env, ref, null, 'unfolded'), newline]]
      : []),
    ...describeArguments(env, ref),
    ...describeCoercion(env, ref),
  ];
}

function aboutGlobal(env: Env, ref: GlobalRef, given: UniverseNames): Doc {
  const hint = bidirectionalHint(env, ref);
  return paragraphs(
    [typeDoc(env, ref, given)],
    [
      describePolymorphism(env, ref),
      ...remarks(env, ref),
      ...describeSimplBehaviour(env, ref),
      ...describeOpacity(env, ref),
      ...(hint === undefined ? [] : [`Using typing information from context after typing the ${hint} first arguments`]),
      ['Expands to: ', describeLocation(env, ref)],
    ],
  );
}

function printGlobal(env: Env, ref: GlobalRef, given: UniverseNames): Doc {
  if (ref.kind === 'Constant' || ref.kind === 'Variable')
    return paragraphs(
      [ref.kind === 'Constant' ? constantDoc(env, ref, given) : variableDoc(env, ref.id)],
      remarks(env, ref),
    );
  const { block } = ref.kind === 'Inductive' ? ref : ref.inductive;
  const members = env
    .block(block)
    .types.flatMap(({ constructors }, i): GlobalRef[] => [
      block.inductive(i),
      ...constructors.map((_, j) => block.inductive(i).construct(j)),
    ]);
  return paragraphs(
    [blockDoc(env, block, given)],
    [
      ...describePrimitiveRecord(env, block.inductive(0)),
      ...members.flatMap((member) => describeArguments(env, member)),
    ],
  );
}

function abbreviationDoc(env: Env, name: KernelName): Doc {
  const abbreviation = abbreviationNamed(env, name);
  const written = termNames.shortestName(env, name);
  const heading = hov(
    4,
    keyword('Notation'),
    ' ',
    written ? qualidText(written) : name.text,
    abbreviation.variables.map(({ id }) => [space, id]),
    space,
    ':=',
  );
  return hov(2, heading, space, bodyDoc(env, abbreviation, LEVEL.simple));
}

function locateName(env: Env, name: SmartQualid, given: UniverseNames): GlobalRef | KernelName | undefined {
  const target = 'notation' in name ? resolveGlobal(env, name, { head: true }) : termNames.locate(env, name);
  const expected = target && target.kind !== 'KernelName' ? (env.universesOf(target)?.names.length ?? 0) : undefined;
  if (given && expected !== undefined && given.length !== expected)
    userError(`Universe instance length is ${given.length} but should be ${expected}.`, name.loc);
  return target;
}

const notDefined = (name: SmartQualid): string =>
  `${'notation' in name ? name.notation : qualidText(name)} not a defined object.`;
const moduleNamed = (env: Env, name: SmartQualid) =>
  'notation' in name ? undefined : (moduleNames.locate(env, name) ?? moduleTypeNames.locate(env, name));

function printName({ session }: QueryContext, name: SmartQualid, given: UniverseNames): Doc {
  const { env } = session;
  const target = locateName(env, name, given);
  if (target) return target.kind === 'KernelName' ? abbreviationDoc(env, target) : printGlobal(env, target, given);
  const module = moduleNamed(env, name);
  if (module) return moduleDoc(session, module);
  return ('id' in name ? findLocatable(env, name)?.print() : undefined) ?? userError(notDefined(name), name.loc);
}

function about({ session, env: inGoal, sigma }: QueryContext, name: SmartQualid, given: UniverseNames): Doc {
  const { env } = session;
  const hypothesis =
    'id' in name && name.path.length === 0 && !isSectionVariable(env, name.id) ? inGoal.named.get(name.id) : undefined;
  if (hypothesis)
    return paragraphs(
      [[hypothesis.id, ':', printTerm(inGoal, sigma, hypothesis.type, { level: LEVEL.simple })]],
      [`${hypothesis.value ? 'Constant (let in)' : 'Hypothesis'} of the goal context.`],
    );
  const target = locateName(env, name, given);
  if (target?.kind === 'KernelName')
    return [abbreviationDoc(env, target), newline, 'Expands to: ', describeLocation(env, target)];
  if (target) return aboutGlobal(env, target, given);
  const module = moduleNamed(env, name);
  if (module) return describeLocation(env, module);
  return ('id' in name ? findLocatable(env, name)?.location : undefined) ?? notDefined(name);
}

const universeNames = opt(between('@{', many(binderName.map(({ value }) => value)), '}'));
/** The other forms of `Print` start with a word that this one would take for a name. */
const isLastWord = lookahead(
  (input) => !input.isIdent() || input.peek(1).kind === 'field' || input.is('.', 1) || input.is('@{', 1),
);

defineQuery(
  ['Print', isLastWord, smartQualid, universeNames],
  (_, name, given) => (context) => printName(context, name, given),
);
defineQuery(
  ['Print', 'Term', smartQualid, universeNames],
  (name, given) => (context) => printName(context, name, given),
);
defineGoalQuery(['About', smartQualid, universeNames], (name, given) => (context) => about(context, name, given));

defineQuery(['Print', 'Implicit', smartQualid], (name) => ({ session: { env } }) => {
  const ref = resolveGlobal(env, name);
  const sentences = describeImplicits(env, ref);
  return paragraphs([typeDoc(env, ref, null, hidesImplicits(env, ref) ? 'unfolded' : 'marked')], sentences);
});

/** The globals of the current file that are in scope, oldest first, from the section of that name on if one is given. */
function recentGlobals(env: Env, section?: string): GlobalRef[] {
  const refs: GlobalRef[] = [];
  for (let scope: Scope | null = scopeTable.get(env); scope; scope = scope.parent) {
    for (const { kind, data } of listToArray(scope.objects)) {
      const { space: names, target } = data as NameDeclaration;
      if (
        kind === nameObject.name &&
        names === termNames.name &&
        target.kind !== 'KernelName' &&
        target.kind !== 'Constructor'
      )
        refs.push(target as GlobalRef);
    }
    if (scope.kind === 'section' && scope.path[scope.path.length - 1] === section) return refs.reverse();
  }
  return section === undefined ? refs.reverse() : userError(`Section ${section} is not open.`);
}

function summaryDoc(env: Env, ref: GlobalRef): Doc {
  if (ref.kind === 'Variable') return variableDoc(env, ref.id);
  const isAxiom = ref.kind === 'Constant' && env.constant(ref).definition.kind === 'undefined';
  return isAxiom ? constantDoc(env, ref, null) : typeDoc(env, ref, null, 'bare');
}

const listing = (env: Env, refs: readonly GlobalRef[]): Doc =>
  join(
    refs.map((ref) => (ref.kind === 'Inductive' ? blockDoc(env, ref.block, null) : summaryDoc(env, ref))),
    newline,
  );

defineQuery(
  ['Inspect', natural],
  (count) =>
    ({ session: { env } }) =>
      listing(env, count > 0 ? recentGlobals(env).slice(-count) : []),
);
defineQuery(
  ['Print', 'All'],
  () =>
    ({ session: { env } }) =>
      listing(env, recentGlobals(env)),
);
defineQuery(
  ['Print', 'Section', qualid],
  ({ id }) =>
    ({ session: { env } }) =>
      listing(env, recentGlobals(env, id)),
);

defineQuery(['Print', 'Namespace', qualid], (name) => ({ session: { env } }) => {
  const prefix = `${qualidText(name)}.`;
  const sigma = EvarMap.fromEnv(env);
  const members = termNames
    .all(env)
    .flatMap(([ref]) => (ref.kind === 'Constant' && ref.name.text.startsWith(prefix) ? [ref] : []));
  const lines = members
    .sort(compareByHash)
    .map((ref) => [
      newline,
      ref.name.text.slice(prefix.length),
      ': ',
      printType(env, sigma, declaredType(env, ref), { level: LEVEL.simple }),
    ]);
  return [`${qualidText(name)}:`, lines];
});

defineQuery(['Print', 'Registered'], () => ({ env }) => {
  const entries = allLibRefs(env).sort(([a], [b]) => (a < b ? -1 : 1));
  return join(
    entries.map(([key, ref]) => `${showGlobal(env, ref)} registered as ${key}`),
    newline,
  );
});
