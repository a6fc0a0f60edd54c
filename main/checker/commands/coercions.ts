/** `Coercion`, `Identity Coercion` and `SubClass`, and the commands that print the graph. */
import { hov, join, newline, space, words, type Doc } from '../base/doc';
import { userError } from '../base/errors';
import { info, notice } from '../base/messages';
import type { GlobalRef, Ident } from '../base/names';
import type { HasTables } from '../base/table';
import { applyPath } from '../elaborate/coercion/coerce';
import {
  canonicalClass,
  classOf,
  coercionGraph,
  findCoercion,
  type Coercion,
  type CoercionClass,
  type CoercionPath,
} from '../elaborate/coercion/graph';
import { convert } from '../elaborate/conversion';
import { EvarMap } from '../elaborate/evar-map';
import { freshGlobal } from '../elaborate/fresh';
import { labelOf } from '../elaborate/naming';
import { typeOf } from '../elaborate/retyping';
import { showGlobal } from '../elaborate/show';
import { ANY_UNIVERSES } from '../elaborate/universe-declaration';
import { sortOfArity, whnfProds } from '../elaborate/whnf';
import {
  assumptionCount,
  composeLambda,
  composeProd,
  contextArgs,
  decomposeLambdaLets,
  decomposeProdLets,
  mkArrow,
} from '../kernel/context';
import type { Env } from '../kernel/env';
import { binderOf, mkApp, mkLambda, mkRel, type Term } from '../kernel/term';
import { sameTerm } from '../kernel/traversal';
import { compareGlobals } from '../state/nametab';
import { defineObject } from '../state/objects';
import type { Session } from '../state/session';
import { defineWarning } from '../state/warnings';
import { ident, smartQualid } from '../syntax/grammar/basic';
import { defineCommand } from '../syntax/grammar/commands';
import { choice } from '../syntax/grammar/entry';
import { lookahead, oneOf, rule } from '../syntax/grammar/parser';
import type { SmartQualid } from '../syntax/expr';
import { addedArguments } from '../syntax/implicits';
import { resolveGlobal } from '../syntax/references';
import { declareConstant, definitionEntry } from './declare';

const warnAmbiguous = defineWarning('ambiguous-paths', 'typechecker');
const warnNonUniform = defineWarning('uniform-inheritance', 'typechecker');

const showClass = (holder: HasTables, cls: CoercionClass): string =>
  typeof cls === 'string' ? cls : showGlobal(holder, cls);

function showPath(holder: HasTables, path: CoercionPath): Doc {
  const names = path.map(({ ref }) => showGlobal(holder, ref));
  const [source, target] = [path[0].source, path[path.length - 1].target].map((cls) => showClass(holder, cls));
  return [
    hov(2, '[', join(names, [';', space]), ']'),
    ` : ${source} >-> ${target}`,
    path.every(({ reversible }) => reversible) ? ' (reversible)' : '',
  ];
}

/** Whether the two paths coerce a term to the same thing. */
function pathsAgree(global: Env, first: CoercionPath, second: CoercionPath): boolean {
  const sigma = EvarMap.fromEnv(global);
  const { ref, paramCount } = first[0];
  const { context } = whnfProds(global, sigma, typeOf(global, sigma, freshGlobal(global, sigma, ref)), paramCount + 1);
  const env = global.pushContext(context);
  const [a, b] = [first, second].map((path) => applyPath(env, sigma, path, { term: mkRel(1), type: env.relType(1) }));
  return a !== null && b !== null && convert(env, sigma, a.term, b.term);
}

type CoercionDeclaration = Coercion & { readonly local: boolean };

function activate(session: Session, coercion: Coercion, warn: boolean): void {
  const { env } = session;
  const onRival = (path: CoercionPath, existing: CoercionPath) => {
    if (warn && !pathsAgree(env, path, existing))
      warnAmbiguous(env, [
        'New coercion path ',
        showPath(env, path),
        ' is ambiguous with existing ',
        showPath(env, existing),
        '.',
      ]);
  };
  session.update(coercionGraph, (graph) => graph.with(coercion, onRival));
}

const coercionObject = defineObject<CoercionDeclaration>({
  name: 'coercion',
  category: 'coercions',
  declare: (session, coercion) => activate(session, coercion, true),
  open: (session, coercion) => activate(session, coercion, false),
  isLocal: ({ local }) => local,
  discharge(coercion, end) {
    const { ref, source, target, paramCount, local } = coercion;
    if (local || [ref, source, target].some((name) => typeof name !== 'string' && end.isLocal(name))) return null;
    return { ...coercion, paramCount: paramCount + addedArguments(end, ref).length };
  },
});

export interface CoercionOptions {
  readonly local: boolean;
  readonly polymorphic?: boolean;
  readonly source?: CoercionClass;
  readonly target?: CoercionClass;
  readonly reversible?: boolean;
  /** Silences the warning about uniform inheritance. */
  readonly nonuniform?: boolean;
  readonly isIdentity?: boolean;
}

/** Without a `source`, it is the last argument that is coerced; with one, the first of that class. */
export function declareCoercion(session: Session, ref: GlobalRef, options: CoercionOptions): void {
  const { env } = session;
  const sigma = EvarMap.fromEnv(env);
  const name = showGlobal(env, ref);
  const typeOfRef = (global: GlobalRef) => typeOf(env, sigma, freshGlobal(env, sigma, global));
  if (options.source === 'Funclass') userError('Funclass cannot be a source class.');
  if (findCoercion(env, ref)) userError(`${name} is already a coercion.`);
  const { context, body } = decomposeProdLets(typeOfRef(ref));
  const positions = context.flatMap(({ value }, i) => (value ? [] : [i]));
  if (positions.length === 0) userError(`${name} is not a function.`);

  const classAt = (i: number, type: Term) => classOf(env.pushContext(context.slice(0, i)), sigma, type);
  const isSame = (a: CoercionClass | undefined, b: CoercionClass) =>
    a !== undefined && canonicalClass(a) === canonicalClass(b);
  const wanted = options.source;
  const position = wanted ? positions.find((i) => isSame(classAt(i, context[i].type)?.cls, wanted)) : positions.at(-1);
  const source = position === undefined ? null : classAt(position, context[position].type);
  if (position === undefined || !source)
    return userError(
      wanted
        ? `Cannot recognize ${showClass(env, wanted)} as a source class of ${name}.`
        : `Cannot find the source class of ${name}.`,
    );
  if (source.cls === 'Funclass') userError('Funclass cannot be a source class.');
  const target = position === positions.at(-1) ? classAt(context.length, body)?.cls : 'Funclass';
  if (!target) return userError('Cannot find the target class.');
  if (options.target && !isSame(target, options.target))
    userError(`Found target class ${showClass(env, target)} instead of ${showClass(env, options.target)}.`);
  for (const cls of [source.cls, target])
    if (typeof cls !== 'string' && !sortOfArity(env, sigma, typeOfRef(cls)))
      userError(`Type of ${showClass(env, cls)} does not end with a sort.`);

  const params = contextArgs(context.slice(0, position));
  const uniform = params.length === source.args.length && params.every((param, i) => sameTerm(param, source.args[i]));
  if (!uniform && !options.nonuniform)
    warnNonUniform(env, words(`${name} does not respect the uniform inheritance condition.`));
  session.add(coercionObject, {
    ref,
    source: source.cls,
    target,
    paramCount: assumptionCount(context.slice(0, position)),
    isIdentity: options.isIdentity ?? false,
    reversible: options.reversible ?? true,
    local: options.local || ref.kind === 'Variable',
  });
  info(`${name} is now a coercion`);
}

/** Declares the identity function from the definition `source` to its body, as a coercion. */
function declareIdentityCoercion(
  session: Session,
  id: Ident | null,
  source: CoercionClass,
  options: CoercionOptions,
): void {
  const { env } = session;
  const sigma = EvarMap.fromEnv(env);
  const folded = typeof source === 'string' ? null : freshGlobal(env, sigma, source);
  const value =
    folded?.kind === 'Const'
      ? env.constantValue(folded.ref, folded.instance)
      : folded?.kind === 'Var'
        ? env.variable(folded.id).value
        : null;
  if (!folded || !value) return userError(`${showClass(env, source)} must be a transparent constant.`);
  const { context, body } = decomposeLambdaLets(value);
  const applied = mkApp(folded, contextArgs(context));
  const target =
    options.target ?? classOf(env.pushContext(context), sigma, body)?.cls ?? userError('Cannot find the target class.');
  const label = (cls: CoercionClass) => (typeof cls === 'string' ? cls : labelOf(env, cls));
  const entry = definitionEntry(
    session,
    sigma,
    { polymorphic: options.polymorphic ?? false, universes: ANY_UNIVERSES },
    composeLambda(context, mkLambda(binderOf('x'), applied, mkRel(1))),
    composeProd(context, mkArrow(applied, body)),
  );
  const ref = declareConstant(session, id ?? `Id_${label(source)}_${label(target)}`, entry, {
    kind: 'IdentityCoercion',
  });
  declareCoercion(session, ref, { ...options, source, target, isIdentity: true });
}

export const declareSubclass = (session: Session, ref: GlobalRef, options: CoercionOptions): void =>
  declareIdentityCoercion(session, null, ref, options);

const className = choice<SmartQualid | 'Funclass' | 'Sortclass'>(
  rule([oneOf('Funclass', 'Sortclass')], (special) => special),
  rule([smartQualid], (name) => name),
);
const resolveClass = (holder: HasTables, name: SmartQualid | 'Funclass' | 'Sortclass'): CoercionClass =>
  typeof name === 'string' ? name : resolveGlobal(holder, name, { head: true });

defineCommand(
  ['Coercion', smartQualid, ':', className, '>->', className],
  (name, source, target) => (session, attributes) =>
    declareCoercion(session, resolveGlobal(session, name), {
      local: attributes.isLocal() ?? false,
      polymorphic: attributes.polymorphic(session),
      source: resolveClass(session, source),
      target: resolveClass(session, target),
      reversible: attributes.flag('reversible') ?? false,
      nonuniform: attributes.flag('nonuniform'),
    }),
);

export const endOfSentence = lookahead((input) => input.is('.'));

defineCommand(['Coercion', smartQualid, endOfSentence], (name) => (session, attributes) => {
  const ref = resolveGlobal(session, name);
  const known = findCoercion(session, ref) ?? userError(`${showGlobal(session, ref)} is not a coercion.`);
  const local = attributes.isLocal() ?? false;
  session.add(coercionObject, { ...known, reversible: attributes.flag('reversible') ?? false, local });
});

defineCommand(
  ['Identity', 'Coercion', ident, ':', className, '>->', className],
  (id, source, target) => (session, attributes) =>
    declareIdentityCoercion(session, id, resolveClass(session, source), {
      local: attributes.isLocal() ?? false,
      polymorphic: attributes.polymorphic(session),
      target: resolveClass(session, target),
    }),
);

const QUERY = { role: 'query' } as const;

function sortedClasses(session: Session): CoercionClass[] {
  const named = coercionGraph.get(session).classes.filter((cls) => typeof cls !== 'string');
  return ['Sortclass', 'Funclass', ...named.sort(compareGlobals)];
}

defineCommand(
  ['Print', 'Coercions'],
  () => (session) =>
    notice(
      join(
        coercionGraph
          .get(session)
          .coercions.map(({ ref }) => ref)
          .sort(compareGlobals)
          .map((ref) => showGlobal(session, ref)),
        space,
      ),
    ),
  QUERY,
);

defineCommand(
  ['Print', 'Classes'],
  () => (session) => {
    notice(
      join(
        sortedClasses(session).map((cls) => showClass(session, cls)),
        space,
      ),
    );
  },
  QUERY,
);

defineCommand(
  ['Print', 'Graph'],
  () => (session) => {
    const graph = coercionGraph.get(session);
    const classes = sortedClasses(session);
    const paths = classes.flatMap((source) => classes.map((target) => graph.path(source, target)));
    notice(
      join(
        paths.flatMap((path) => (path ? [showPath(session, path)] : [])),
        newline,
      ),
    );
  },
  QUERY,
);

defineCommand(
  ['Print', 'Coercion', 'Paths', className, className],
  (from, to) => (session) => {
    const [source, target] = [from, to].map((name) => resolveClass(session, name));
    const path = coercionGraph.get(session).path(source, target);
    notice(
      showPath(
        session,
        path ?? userError(`No path between ${showClass(session, source)} and ${showClass(session, target)}.`),
      ),
    );
  },
  QUERY,
);
