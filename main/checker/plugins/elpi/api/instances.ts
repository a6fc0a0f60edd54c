/** Canonical structures, classes, coercions and hints. */
import { dataOf, intOf, itemsOf, mkPair, stringOf, type Builtins } from '../../../../elpi/builtins/arguments';
import * as E from '../../../../elpi/runtime/term';
import type { GlobalRef } from '../../../base/names';
import { declareCanonical } from '../../../commands/canonical';
import { declareCoercion } from '../../../commands/coercions';
import { canonicalTable, type CanonicalEntry, type ValueKey } from '../../../elaborate/canonical';
import { coercionGraph, type CoercionClass } from '../../../elaborate/coercion/graph';
import { patternOfGlob } from '../../../elaborate/pattern-build';
import { PROP, SET, SPROP, TYPE1 } from '../../../kernel/sorts';
import type { Locality } from '../../../state/command';
import { inSection } from '../../../state/objects';
import { allClasses, declareClass, findClass } from '../../../syntax/classes';
import { recordOf } from '../../../syntax/records';
import { databaseNamed } from '../../../tactics/auto/database';
import { recordChange, type DatabaseChange } from '../../../tactics/auto/hint-objects';
import { resolveHints } from '../../../tactics/auto/hints';
import { declareInstance, instancesOf } from '../../../tactics/auto/instances';
import {
  boolOf,
  CONSTANT,
  grefOf,
  isGiven,
  mkBool,
  mkGref,
  mkSortData,
  naming,
  node,
  oneOf,
  parts,
  wordFor,
  wordOf,
} from '../data';
import { skeletonOf } from '../skeleton';
import { effect, predicate, type Request } from './request';
import { userError } from '../../../base/errors';

function mkPattern(key: ValueKey): E.Term {
  if (typeof key !== 'string') return node('cs-gref', mkGref(key));
  if (key === '_' || key === '->') return node(key === '_' ? 'cs-default' : 'cs-prod');
  return node('cs-sort', mkSortData({ SProp: SPROP, Prop: PROP, Set: SET, Type: TYPE1 }[key]));
}

function canonicalInstances(request: Request, keep: (entry: CanonicalEntry) => boolean): E.Term[] {
  const entries = canonicalTable
    .get(request.session)
    .values()
    .flatMap((byKey) => byKey.values());
  return [
    E.mkList(
      entries
        .filter(keep)
        .map(({ projection, key, instance }) =>
          node('cs-instance', mkGref(projection), mkPattern(key), mkGref(instance)),
        ),
    ),
  ];
}

function hasPattern({ key }: CanonicalEntry, pattern: E.Term): boolean {
  const [tag, value] = parts(pattern);
  if (tag === 'cs-gref') return typeof key !== 'string' && key.canon === grefOf(value).canon;
  if (tag === 'cs-sort')
    return { prop: ['Prop'], sprop: ['SProp'], typ: ['Set', 'Type'] }[oneOf(value, 'prop', 'sprop', 'typ')].includes(
      key as string,
    );
  return key === (tag === 'cs-prod' ? '->' : '_');
}

function classInstances({ env, sigma }: Request, typeClass: GlobalRef): E.Term[] {
  return instancesOf(env, typeClass)
    .map(({ ref, info }) => ({ ref, cost: resolveHints(env, sigma.fork(), { ref }, info)[0]?.cost ?? 0 }))
    .sort((a, b) => a.cost - b.cost)
    .map(({ ref, cost }) => node('tc-instance', mkGref(ref), E.mkInt(cost)));
}

const mkClass = (target: CoercionClass): E.Term =>
  typeof target === 'string' ? node(target.toLowerCase()) : node('grefclass', mkGref(target));

function classOf(term: E.Term): CoercionClass {
  const tag = oneOf(term, 'funclass', 'sortclass', 'grefclass');
  return tag === 'grefclass' ? grefOf(parts(term)[1]) : tag === 'funclass' ? 'Funclass' : 'Sortclass';
}

const hintLocality = (request: Request): Locality =>
  request.locality ?? (inSection(request.session) ? 'local' : 'export');
const changeHints = (request: Request, database: E.Term, change: DatabaseChange) =>
  recordChange(request.session, [stringOf(database)], hintLocality(request), change);

const MODES = { 'mode-ground': '+', 'mode-input': '!', 'mode-output': '-' } as const;

export const instancePredicates: Builtins = [
  effect('coq.CS.declare-instance', 1, (request, ref) =>
    declareCanonical(request.session, grefOf(ref), request.locality === 'local'),
  ),
  predicate('coq.CS.db', 1, (request) => canonicalInstances(request, () => true)),
  predicate('coq.CS.db-for', 3, (request, projection, pattern) =>
    canonicalInstances(
      request,
      (entry) =>
        (!isGiven(projection) || entry.projection.canon === grefOf(projection).canon) &&
        (!isGiven(pattern) || hasPattern(entry, pattern)),
    ),
  ),
  effect('coq.TC.declare-class', 1, ({ session }, gref) => {
    const ref = grefOf(gref);
    const fields = ref.kind === 'Inductive' ? recordOf(session, ref)?.fields : null;
    declareClass(
      session,
      ref,
      (fields ?? []).map(({ name, constant }) => ({ name, projection: constant })),
    );
  }),
  effect('coq.TC.declare-instance', 2, (request, ref, priority) =>
    declareInstance(request.session, grefOf(ref), {
      priority: isGiven(priority) ? intOf(priority) : null,
      locality: request.locality ?? 'local',
      warnIfNotClass: true,
    }),
  ),
  predicate('coq.TC.db', 1, (request) => [
    E.mkList(allClasses(request.session).flatMap(({ ref }) => classInstances(request, ref))),
  ]),
  predicate('coq.TC.db-for', 2, (request, ref) => {
    if (!findClass(request.session, grefOf(ref)))
      userError(`${naming.global(grefOf(ref))} is not a declared type class.`);
    return [E.mkList(classInstances(request, grefOf(ref)))];
  }),
  predicate('coq.TC.class?', 1, ({ session }, ref) => findClass(session, grefOf(ref)) !== undefined),
  effect('coq.coercion.declare', 1, (request, coercion) => {
    oneOf(coercion, 'coercion');
    const [, ref, , source, target] = parts(coercion);
    const classes = isGiven(source) && isGiven(target) ? { source: grefOf(source), target: classOf(target) } : {};
    declareCoercion(request.session, grefOf(ref), {
      ...classes,
      local: request.locality !== 'global',
      reversible: request.flag('coq:reversible'),
      nonuniform: request.flag('coq:nonuniform'),
    });
  }),
  predicate('coq.coercion.db', 1, ({ session }) => [
    E.mkList(
      coercionGraph
        .get(session)
        .coercions.flatMap(({ ref, paramCount, source, target }) =>
          typeof source === 'string'
            ? []
            : [node('coercion', mkGref(ref), E.mkInt(paramCount), mkGref(source), mkClass(target))],
        ),
    ),
  ]),
  predicate('coq.coercion.db-for', 3, ({ session }, source, target) => [
    E.mkList(
      (coercionGraph.get(session).path(classOf(source), classOf(target)) ?? []).map(({ ref, paramCount }) =>
        mkPair(mkGref(ref), E.mkInt(paramCount)),
      ),
    ),
  ]),
  effect('coq.hints.add-mode', 3, (request, ref, database, modes) =>
    changeHints(request, database, {
      kind: 'mode',
      head: grefOf(ref),
      mode: itemsOf(modes).map((mode) => wordOf(MODES, mode)),
    }),
  ),
  predicate('coq.hints.modes', 3, ({ session }, ref, database) => [
    E.mkList(
      databaseNamed(session, stringOf(database))
        .modesOf(grefOf(ref))
        .map((mode) => E.mkList(mode.map((mark) => node(wordFor(MODES, mark))))),
    ),
  ]),
  effect('coq.hints.set-opaque', 3, (request, constant, database, opaque) =>
    changeHints(request, database, {
      kind: 'transparency',
      targets: [dataOf(CONSTANT, constant)],
      transparent: !boolOf(opaque),
    }),
  ),
  predicate('coq.hints.opaque', 3, ({ session }, constant, database) => {
    const [{ transparency }, ref] = [databaseNamed(session, stringOf(database)).settings, dataOf(CONSTANT, constant)];
    return [mkBool(!(ref.kind === 'Variable' ? transparency.variable(ref.id) : transparency.constant(ref)))];
  }),
  effect('coq.hints.add-resolve', 4, (request, ref, database, priority, pattern) => {
    const { env } = request.session;
    const info = {
      priority: isGiven(priority) ? intOf(priority) : null,
      pattern: isGiven(pattern) ? patternOfGlob(env, skeletonOf(request.context, pattern)) : null,
    };
    changeHints(request, database, {
      kind: 'add',
      hints: resolveHints(env, request.sigma.fork(), { ref: grefOf(ref) }, info),
    });
  }),
];
