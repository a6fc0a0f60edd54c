/** Reading the global environment. */
import { collectionsOver, setOver } from '../../../../elpi/builtins/collections';
import { dataOf, mkOption, mkPair, stringOf, type Builtins } from '../../../../elpi/builtins/arguments';
import { runtimeError } from '../../../../elpi/errors';
import * as E from '../../../../elpi/runtime/term';
import {
  type Constant,
  type Constructor,
  type KernelName,
  variableRef,
  type GlobalRef,
  type Inductive,
  type ModulePath,
} from '../../../base/names';
import { freshInstance } from '../../../elaborate/fresh';

import { typeOf } from '../../../elaborate/retyping';
import { normalize } from '../../../elaborate/terms';
import type { Field } from '../../../kernel/declarations';
import type { Env } from '../../../kernel/env';
import { typeOfConstructor, typeOfInductive } from '../../../kernel/inductive';
import type { Instance } from '../../../kernel/sorts';
import { mkRef, type Term } from '../../../kernel/term';
import { someChild } from '../../../kernel/traversal';
import { moduleNames, moduleTypeNames, qualidOf, termNames } from '../../../state/nametab';
import { scopeTable } from '../../../state/objects';
import { libRef } from '../../../state/registered';
import { declaredType } from '../../../syntax/argument-scopes';
import { recordOf } from '../../../syntax/records';
import { findGlobal } from '../../../syntax/references';
import {
  ABBREVIATION,
  CONSTANT,
  CONSTRUCTOR,
  grefOf,
  INDUCTIVE,
  INSTANCE,
  isGiven,
  mkBool,
  mkGref,
  mkStrings,
  MODULE,
  MODULE_TYPE,
  node,
  parts,
  PROJECTION,
} from '../data';
import { embedInductive } from '../inductives';
import { predicate, type Request } from './request';
import { opaqueBody } from '../../../kernel/fields';
import { instantiateLevels } from '../../../kernel/substitution';
import { findContents } from '../../../commands/modules/contents';

/** The one that `@uinstance!` gives, or else a new one, which `@uinstance!` then receives. */
function instanceFor(request: Request, ref: GlobalRef): Instance {
  const wanted = request.option('coq:uinstance');
  const instance = freshInstance(
    request.env,
    request.sigma,
    ref,
    wanted && isGiven(wanted) ? { instance: dataOf(INSTANCE, wanted) } : {},
  );
  if (wanted) request.call.machine.store.unify(wanted, E.mkData(INSTANCE, instance));
  return instance;
}

function locateAll({ session }: Request, text: string): E.Term[] {
  const name = qualidOf(text);
  const term = findGlobal(session, name) ?? termNames.locate(session, name);
  const [module, moduleType] = [moduleNames.locate(session, name), moduleTypeNames.locate(session, name)];
  return [
    term &&
      (term.kind === 'KernelName'
        ? node('loc-abbreviation', E.mkData(ABBREVIATION, term))
        : node('loc-gref', mkGref(term))),
    module && node('loc-modpath', E.mkData(MODULE, module)),
    moduleType && node('loc-modtypath', E.mkData(MODULE_TYPE, moduleType)),
  ].filter((found) => found !== undefined);
}

function locate({ session }: Request, text: string): GlobalRef {
  if (text.startsWith('lib:')) return libRef(session, text.slice('lib:'.length));
  return findGlobal(session, qualidOf(text)) ?? runtimeError(`Global reference not found: ${text}`);
}

/** With its universe parameters still bound. */
function anyBody(env: Env, ref: GlobalRef): Term | null {
  if (ref.kind === 'Variable') return env.variable(ref.id).value;
  const definition = ref.kind === 'Constant' ? env.constant(ref).definition : null;
  return definition?.kind === 'defined'
    ? definition.body
    : definition?.kind === 'opaque'
      ? opaqueBody(definition)
      : null;
}

function constantParts(request: Request, constant: E.Term, seesOpaque: boolean): [body: E.Term, type: E.Term] {
  const { env, sigma } = request;
  const ref = dataOf(CONSTANT, constant);
  const instance = instanceFor(request, ref);
  const body = seesOpaque || !isOpaque(env, ref) ? anyBody(env, ref) : null;
  return [
    mkOption(body && request.embed(instantiateLevels(body, instance))),
    request.embed(typeOf(env, sigma, mkRef(ref, instance))),
  ];
}

const isOpaque = (env: Env, ref: GlobalRef): boolean =>
  ref.kind === 'Constant' ? env.constant(ref).definition.kind !== 'defined' : anyBody(env, ref) === null;

function globalsIn(term: Term, found: Set<GlobalRef>): Set<GlobalRef> {
  if (term.kind === 'Var') found.add(variableRef(term.id));
  if (term.kind === 'Const' || term.kind === 'Ind' || term.kind === 'Construct') found.add(term.ref);
  someChild(term, (child) => !globalsIn(child, found));
  return found;
}

const constructorsOf = (env: Env, inductive: Inductive) =>
  env.inductive(inductive).constructors.map((_, i) => inductive.construct(i));

function dependencies({ session: { env } }: Request, start: GlobalRef, within: E.Term, transitive: boolean): E.Term {
  const prefix = isGiven(within) ? `${dataOf(MODULE, within).text}.` : '';
  const found = new Set<GlobalRef>();
  const visit = (ref: GlobalRef): void => {
    const family = ref.kind === 'Constructor' ? ref.inductive : ref;
    const owners = family.kind === 'Inductive' ? [family, ...constructorsOf(env, family)] : [ref];
    const mentioned = [...owners.map((owner) => declaredType(env, owner)), anyBody(env, ref)].reduce(
      (all, term) => (term ? globalsIn(term, all) : all),
      new Set<GlobalRef>(),
    );
    for (const other of mentioned) {
      if (other === start || found.has(other) || !pathOf(other).startsWith(prefix)) continue;
      found.add(other);
      if (transitive) visit(other);
    }
  };
  visit(start);
  return mkGlobalSet(found);
}

const kernelNameOf = (ref: Constant | Inductive | Constructor): KernelName =>
  (ref.kind === 'Constant' ? ref : (ref.kind === 'Inductive' ? ref : ref.inductive).block).canonical;

const pathOf = (ref: GlobalRef): string => (ref.kind === 'Variable' ? ref.id : kernelNameOf(ref).text);

/** Sets list their members in the order of these keys, which is Coq's. */
function keyOfGlobal(ref: GlobalRef): string {
  if (ref.kind === 'Variable') return `0 ${ref.id}`;
  const indices =
    ref.kind === 'Constant' ? [] : ref.kind === 'Inductive' ? [ref.index] : [ref.index, ref.inductive.index];
  const { label, text } = kernelNameOf(ref);
  return [indices.length + 1, ...indices.map((index) => String(index).padStart(6, '0')), label, text].join(' ');
}

const GLOBALS = { read: grefOf, embed: mkGref, identify: keyOfGlobal };
const mkGlobalSet = setOver('coq.gref', GLOBALS);

function moduleItems(env: Env, fields: readonly Field[]): E.Term[] {
  return fields.flatMap((field) => {
    if (field.kind === 'constant') return [node('gref', mkGref(field.ref))];
    if (field.kind === 'block')
      return env.block(field.ref).types.map((_, i) => node('gref', mkGref(field.ref.inductive(i))));
    const { path, params } = field.body;
    const name = E.mkData(field.kind === 'module' ? MODULE : MODULE_TYPE, path);
    if (params.length > 0)
      return [
        node(
          `${field.kind}-functor`,
          name,
          E.mkList(
            params.map((param, i) =>
              E.mkData(MODULE_TYPE, findContents(env, path)?.written?.parameters[i] ?? param.path),
            ),
          ),
        ),
      ];
    return [
      field.kind === 'module'
        ? node('submodule', name, E.mkList(moduleItems(env, field.body.fields.force())))
        : node('module-type', name),
    ];
  });
}

const fieldsOf = (env: Env, path: ModulePath): readonly Field[] =>
  (
    env.findModule(path) ?? runtimeError(`The module ${path.text} is not finished, or out of scope.`)
  ).body.fields.force();

const labelsOf = (field: Field): readonly string[] =>
  field.kind === 'constant' || field.kind === 'block'
    ? [field.ref.name.label]
    : field.body.fields.force().flatMap(labelsOf);

function projections({ env }: Request, inductive: Inductive) {
  return (recordOf(env, inductive) ?? runtimeError('This inductive type is not a record.')).fields;
}

export const environmentPredicates: Builtins = [
  ...collectionsOver('coq.gref', GLOBALS),
  predicate('coq.locate-all', 2, (request, name) => [E.mkList(locateAll(request, stringOf(name)))]),
  predicate('coq.locate', 2, (request, name) => [mkGref(locate(request, stringOf(name)))]),
  predicate('coq.locate-module', 2, ({ session }, name) => [
    E.mkData(
      MODULE,
      moduleNames.locate(session, qualidOf(stringOf(name))) ?? runtimeError(`Module not found: ${stringOf(name)}`),
    ),
  ]),
  predicate('coq.locate-module-type', 2, ({ session }, name) => [
    E.mkData(
      MODULE_TYPE,
      moduleTypeNames.locate(session, qualidOf(stringOf(name))) ??
        runtimeError(`Module type not found: ${stringOf(name)}`),
    ),
  ]),
  predicate('coq.env.typeof', 2, (request, gref) => {
    const ref = grefOf(gref);
    return [request.embed(typeOf(request.env, request.sigma, mkRef(ref, instanceFor(request, ref))))];
  }),
  predicate('coq.env.global', 2, (request, gref, term) => {
    if (isGiven(gref) && isGiven(parts(gref)[1]))
      return [request.embed(mkRef(grefOf(gref), instanceFor(request, grefOf(gref))))];
    const [tag, ref] = parts(term);
    return (tag === 'global' || tag === 'pglobal') && [ref, null];
  }),
  predicate('coq.env.indt', 7, (request, name) => {
    const [{ env }, inductive] = [request, dataOf(INDUCTIVE, name)];
    const { finiteness, paramCount, uniformParamCount } = env.block(inductive.block);
    const [instance, constructors] = [instanceFor(request, inductive), constructorsOf(env, inductive)];
    return [
      mkBool(finiteness !== 'coinductive'),
      E.mkInt(paramCount),
      E.mkInt(uniformParamCount),
      request.embed(typeOfInductive(env, inductive, instance)),
      E.mkList(constructors.map((constructor) => E.mkData(CONSTRUCTOR, constructor))),
      E.mkList(constructors.map((constructor) => request.embed(typeOfConstructor(env, constructor, instance)))),
    ];
  }),
  predicate('coq.env.indt-decl', 2, (request, name) => [
    embedInductive(
      request.world,
      request.context,
      dataOf(INDUCTIVE, name),
      instanceFor(request, dataOf(INDUCTIVE, name)),
    ),
  ]),
  predicate('coq.env.indc->indt', 3, (_, name) => [
    E.mkData(INDUCTIVE, dataOf(CONSTRUCTOR, name).inductive),
    E.mkInt(dataOf(CONSTRUCTOR, name).index + 1),
  ]),
  predicate('coq.env.indc', 5, (request, name) => {
    const constructor = dataOf(CONSTRUCTOR, name);
    const { paramCount, uniformParamCount } = request.env.block(constructor.inductive.block);
    return [
      E.mkInt(paramCount),
      E.mkInt(uniformParamCount),
      E.mkInt(constructor.index),
      request.embed(typeOfConstructor(request.env, constructor, instanceFor(request, constructor))),
    ];
  }),
  predicate(
    'coq.env.informative?',
    1,
    ({ env }, name) => env.inductive(dataOf(INDUCTIVE, name)).eliminatesTo === 'Type',
  ),
  predicate(
    'coq.env.record?',
    2,
    ({ env }, name) =>
      !!recordOf(env, dataOf(INDUCTIVE, name)) && [mkBool(env.inductive(dataOf(INDUCTIVE, name)).projections !== null)],
  ),
  predicate('coq.env.recursive?', 1, ({ env }, name) => {
    const inductive = dataOf(INDUCTIVE, name);
    const isOwn = (ref: GlobalRef) => ref.kind === 'Inductive' && ref.block.canon === inductive.block.canon;
    return env
      .inductive(inductive)
      .constructors.some(({ args }) => args.some(({ type }) => [...globalsIn(type, new Set())].some(isOwn)));
  }),
  predicate('coq.env.opaque?', 1, ({ env }, name) => isOpaque(env, dataOf(CONSTANT, name))),
  predicate('coq.env.primitive?', 1, ({ env }, name) => {
    const ref = dataOf(CONSTANT, name);
    return ref.kind === 'Constant' && env.constant(ref).definition.kind === 'primitive';
  }),
  predicate(
    'coq.env.univpoly?',
    2,
    ({ env, sigma }, gref) =>
      !!env.universesOf(grefOf(gref)) && [E.mkInt(freshInstance(env, sigma.fork(), grefOf(gref)).length)],
  ),
  predicate('coq.env.const', 3, (request, name) => constantParts(request, name, false)),
  predicate('coq.env.const-body', 2, (request, name) => [constantParts(request, name, true)[0]]),
  predicate('coq.env.module', 2, ({ env }, path) => [E.mkList(moduleItems(env, fieldsOf(env, dataOf(MODULE, path))))]),
  predicate('coq.env.module-type', 2, ({ env }, path) => [
    mkStrings(fieldsOf(env, dataOf(MODULE_TYPE, path)).flatMap(labelsOf)),
  ]),
  predicate('coq.env.section', 1, ({ session }) => [
    E.mkList(session.env.named.decls.map(({ id }) => E.mkData(CONSTANT, variableRef(id)))),
  ]),
  predicate('coq.env.current-path', 1, ({ session }) => [mkStrings(scopeTable.get(session).module.text.split('.'))]),
  predicate('coq.env.dependencies', 3, (request, ref, within) => [dependencies(request, grefOf(ref), within, false)]),
  predicate('coq.env.transitive-dependencies', 3, (request, ref, within) => [
    dependencies(request, grefOf(ref), within, true),
  ]),
  predicate('coq.env.term-dependencies', 2, (request, term) => {
    const found = globalsIn(normalize(request.sigma, request.term(term)), new Set());
    return [
      mkGlobalSet([...found].filter((ref) => ref.kind !== 'Variable' || request.world.isSectionVariable(ref.id))),
    ];
  }),
  predicate('coq.env.fresh-global-id', 2, ({ session }, wanted) => {
    let id = stringOf(wanted);
    for (let suffix = 1; termNames.isDeclaredHere(session, id); suffix++) id = `${stringOf(wanted)}${suffix}`;
    return [E.mkString(id)];
  }),
  predicate('coq.env.projections', 2, (request, name) => [
    E.mkList(
      projections(request, dataOf(INDUCTIVE, name)).map(({ constant }) =>
        mkOption(constant && E.mkData(CONSTANT, constant)),
      ),
    ),
  ]),
  predicate('coq.env.primitive-projections', 2, (request, name) => {
    const inductive = dataOf(INDUCTIVE, name);
    const labels = (request.env.inductive(inductive).projections ?? []).map(({ label }) => label);
    const { paramCount } = request.env.block(inductive.block);
    return [
      E.mkList(
        projections(request, inductive).map(({ name: label }) => {
          const index = labels.indexOf(label);
          return mkOption(
            index < 0
              ? null
              : mkPair(
                  E.mkData(PROJECTION, inductive.projection(paramCount, index, label)),
                  E.mkInt(paramCount + index),
                ),
          );
        }),
      ),
    ];
  }),
];
