/** Instances of type classes, which are hints in a database of their own, and the commands that tune class search. */
import { hov, join, newline, space, words } from '../../base/doc';
import { userError } from '../../base/errors';
import { cons, listToArray, type List } from '../../base/list';
import { notice } from '../../base/messages';
import type { GlobalRef } from '../../base/names';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import { EvarMap } from '../../elaborate/evar-map';
import type { Evaluable } from '../../elaborate/reduce/red-expr';
import { showGlobal, showType } from '../../elaborate/show';
import type { Env } from '../../kernel/env';
import { typeOfGlobal } from '../../kernel/inductive';
import { NO_INSTANCE } from '../../kernel/sorts';
import type { Locality } from '../../state/command';
import { compareByHash } from '../../state/nametab';
import { defineObject, inSection } from '../../state/objects';
import type { Session } from '../../state/session';
import { substituteData } from '../../state/substitute';
import { defineWarning } from '../../state/warnings';
import { allClasses, classOfType, findClass } from '../../syntax/classes';
import { natural, qualid, smartQualid } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { between } from '../../syntax/grammar/entry';
import { many1, oneOf, opt } from '../../syntax/grammar/parser';
import { resolveGlobal } from '../../syntax/references';
import { debugClasses, iterativeDeepening, searchDepth } from './class-search';
import { CLASS_DATABASE } from './database';
import { resolveEvaluable } from './hint-commands';
import { changeDatabase, defaultLocality, recordChange, substituteHint, type LocalityAdvice } from './hint-objects';
import { resolveHints, type Hint, type HintInfo } from './hints';
import { noteArrival } from './loose-hints';

interface Instance {
  readonly ref: GlobalRef;
  readonly typeClass: GlobalRef;
  readonly info: HintInfo;
  readonly locality: Locality;
  readonly hints: readonly Hint[];
}

/** By class, latest first. It is only for queries: search reads the hints. */
const instances = new Table<PMap<GlobalRef, List<Instance>>>('instances', PMap.empty());

const hintsOf = (env: Env, ref: GlobalRef, info: HintInfo): Hint[] =>
  resolveHints(env, EvarMap.fromEnv(env), { ref }, info, false);

function activate(session: Session, instance: Instance): void {
  const key = instance.typeClass.canon;
  session.update(instances, (all) => all.set(key, cons(instance, all.get(key) ?? null)));
  changeDatabase(session, CLASS_DATABASE, { kind: 'add', hints: instance.hints });
}

const instanceObject = defineObject<Instance>({
  name: 'instance',
  category: 'hints',
  declare: activate,
  load(session, data, { path }) {
    if (data.locality !== 'global') return;
    activate(session, data);
    noteArrival(session, data.hints, path.at(-1)!);
  },
  open: (session, data) =>
    data.locality === 'export' ? activate(session, data) : noteArrival(session, data.hints, null),
  isLocal: ({ locality }) => locality === 'local',
  discharge(data, end) {
    if (data.locality === 'local' || end.isLocal(data.ref) || end.isLocal(data.typeClass)) return null;
    const info = { ...data.info, pattern: end.abstracted(data.typeClass).length > 0 ? null : data.info.pattern };
    return { ...data, info, hints: hintsOf(end.outside, data.ref, info) };
  },
  substitute: (data, substitution) => ({
    ...substituteData({ ...data, hints: [] }, substitution),
    hints: data.hints.map((hint) => substituteHint(hint, substitution)),
  }),
});

const warnNotAClass = defineWarning('not-a-class', 'typeclasses');
const ADVICE: LocalityAdvice = {
  warn: defineWarning('deprecated-instance-without-locality', 'deprecated'),
  subject: 'instance',
  example: '"#[export] Instance Foo : Bar := baz."',
};

export interface InstanceOptions extends Partial<HintInfo> {
  /** By default local in a section, and otherwise global with a warning. */
  readonly locality: Locality | undefined;
  readonly warnIfNotClass?: boolean;
}

/** Does nothing unless the type of `ref` ends in a class. */
export function declareInstance(session: Session, ref: GlobalRef, options: InstanceOptions): void {
  const { env } = session;
  const type = typeOfGlobal(env, ref, NO_INSTANCE);
  const typeClass = classOfType(env, type);
  if (!typeClass) {
    if (options.warnIfNotClass)
      warnNotAClass(session, [
        words(`Ignored instance declaration for “${showGlobal(env, ref)}”: “`),
        showType(env, EvarMap.fromEnv(env), type),
        words('” is not a class'),
      ]);
    return;
  }
  const info = { priority: options.priority ?? null, pattern: options.pattern ?? null };
  const locality = options.locality ?? defaultLocality(session, ADVICE);
  session.add(instanceObject, { ref, typeClass: typeClass.ref, info, locality, hints: hintsOf(env, ref, info) });
}

export function setClassTransparency(
  session: Session,
  refs: readonly GlobalRef[],
  transparent: boolean,
  locality: Locality | undefined,
): void {
  const targets = refs.filter((ref): ref is Evaluable => ref.kind === 'Constant' || ref.kind === 'Variable');
  recordChange(session, [CLASS_DATABASE], locality ?? (inSection(session) ? 'local' : 'global'), {
    kind: 'transparency',
    targets,
    transparent,
  });
}

/** Oldest first. */
export function instancesOf(
  holder: HasTables,
  typeClass: GlobalRef,
): { readonly ref: GlobalRef; readonly info: HintInfo }[] {
  return [
    ...new Map(
      listToArray(instances.get(holder).get(typeClass.canon) ?? null)
        .reverse()
        .map((instance) => [instance.ref, instance]),
    ).values(),
  ];
}

for (const word of ['Transparent', 'Opaque'])
  defineCommand(
    ['Typeclasses', word, many1(qualid)],
    (names) => (session, attributes) =>
      setClassTransparency(
        session,
        names.map((name) => resolveEvaluable(session, name)),
        word === 'Transparent',
        attributes.locality(),
      ),
  );

defineCommand(
  ['Typeclasses', 'eauto', ':=', opt('debug'), opt(between('(', oneOf('bfs', 'dfs'), ')')), opt(natural)],
  (debug, strategy, depth) => (session) => {
    debugClasses.set(session, debug);
    if (strategy) iterativeDeepening.set(session, strategy === 'bfs');
    searchDepth.set(session, depth);
  },
);

const showTyped = (env: Env, ref: GlobalRef) =>
  hov(0, `${showGlobal(env, ref)} :`, space, showType(env, EvarMap.fromEnv(env), typeOfGlobal(env, ref, NO_INSTANCE)));
const lastFirst = (a: { ref: GlobalRef }, b: { ref: GlobalRef }) => compareByHash(b.ref, a.ref);

defineCommand(
  ['Print', 'Instances', smartQualid],
  (name) =>
    ({ env }) => {
      const ref = resolveGlobal(env, name);
      if (!findClass(env, ref)) userError(`${showGlobal(env, ref)} is not a declared type class.`);
      notice(
        join(
          [...instancesOf(env, ref)]
            .sort(lastFirst)
            .map((instance) => [
              showTyped(env, instance.ref),
              instance.info.priority === null ? '' : ` | ${instance.info.priority}`,
            ]),
          newline,
        ),
      );
    },
  { role: 'query' },
);

for (const word of ['TypeClasses', 'Typeclasses'])
  defineCommand(
    ['Print', word],
    () =>
      ({ env }) =>
        notice(
          join(
            [...allClasses(env)].sort(lastFirst).map(({ ref }) => showTyped(env, ref)),
            newline,
          ),
        ),
    { role: 'query' },
  );
