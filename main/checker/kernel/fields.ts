/** The fields of modules: making them, reading their bodies, and carrying them through module substitutions. */
import { mapShared, tabulate } from '../base/arrays';
import type { Block, Constant, Ident } from '../base/names';
import { Opaque } from '../base/opaque';
import { mapContext } from './context';
import type {
  BlockBody,
  BlockField,
  ConstantBody,
  ConstantDefinition,
  ConstantField,
  Field,
  ModuleBody,
  ModuleField,
} from './declarations';
import {
  composeSubstitutions,
  NO_SUBSTITUTION,
  substituteName,
  substitutePath,
  substituteTerm,
  type ModuleSubstitution,
} from './module-substitution';
import { boundLevel } from './sorts';
import { mkConst, type Term } from './term';

export function constantField(ref: Constant, body: ConstantBody): ConstantField {
  const { definition, universes } = body;
  const summary = {
    transparent: definition.kind === 'defined',
    inline: definition.kind === 'undefined' ? definition.inline : null,
    levelCount: universes?.names.length ?? 0,
  };
  return { kind: 'constant', ref, source: Opaque.of(body), pending: NO_SUBSTITUTION, alias: null, summary };
}

export function blockField(ref: Block, body: BlockBody): BlockField {
  const labels = body.types.flatMap((type) => [type.name, ...type.constructors.map(({ name }) => name)]);
  return { kind: 'block', ref, source: Opaque.of(body), pending: NO_SUBSTITUTION, labels };
}

export function labelOfField(field: Field): Ident {
  if (field.kind === 'constant' || field.kind === 'block') return field.ref.name.label;
  const { path } = field.body;
  return path.kind === 'Library' ? path.text : path.label;
}

export const isModuleField = (field: Field): field is ModuleField =>
  field.kind === 'module' || field.kind === 'module-type';

/** Modules and module types have a name space of their own. */
export interface FieldIndex {
  readonly members: ReadonlyMap<Ident, ConstantField | BlockField>;
  readonly modules: ReadonlyMap<Ident, ModuleField>;
}

const indexes = new WeakMap<readonly Field[], FieldIndex>();

export function indexOfFields(fields: readonly Field[]): FieldIndex {
  const known = indexes.get(fields);
  if (known) return known;
  const index = { members: new Map<Ident, ConstantField | BlockField>(), modules: new Map<Ident, ModuleField>() };
  for (const field of fields) {
    if (isModuleField(field)) index.modules.set(labelOfField(field), field);
    else index.members.set(labelOfField(field), field);
  }
  indexes.set(fields, index);
  return index;
}

export const opaqueBody = (definition: ConstantDefinition & { kind: 'opaque' }): Term =>
  substituteTerm(definition.pending, definition.proof.force());

function substituteDefinition(substitution: ModuleSubstitution, definition: ConstantDefinition): ConstantDefinition {
  if (definition.kind === 'defined') return { kind: 'defined', body: substituteTerm(substitution, definition.body) };
  if (definition.kind === 'opaque')
    return { ...definition, pending: composeSubstitutions(definition.pending, substitution) };
  return definition;
}

const constantBodies = new WeakMap<ConstantField, ConstantBody>();

export function constantOfField(field: ConstantField): ConstantBody {
  const { source, pending, alias } = field;
  if (pending.length === 0 && !alias) return source.force();
  let body = constantBodies.get(field);
  if (!body) {
    const original = source.force();
    const definition: ConstantDefinition = alias
      ? { kind: 'defined', body: alias }
      : substituteDefinition(pending, original.definition);
    constantBodies.set(field, (body = { ...original, type: substituteTerm(pending, original.type), definition }));
  }
  return body;
}

/** Changes every term of a block, each where it stands. */
export function mapBlockTerms(block: BlockBody, change: (term: Term) => Term): BlockBody {
  const types = block.types.map((body) => ({
    ...body,
    type: change(body.type),
    indices: mapContext(body.indices, change),
    constructors: body.constructors.map((constructor) => ({
      ...constructor,
      type: change(constructor.type),
      args: mapContext(constructor.args, change),
      indices: mapShared(constructor.indices, change),
    })),
    projections: body.projections?.map((projection) => ({ ...projection, type: change(projection.type) })) ?? null,
  }));
  return { ...block, params: mapContext(block.params, change), types };
}

const blockBodies = new WeakMap<BlockField, BlockBody>();

export function blockOfField(field: BlockField): BlockBody {
  const { source, pending } = field;
  if (pending.length === 0) return source.force();
  let body = blockBodies.get(field);
  if (!body) {
    const recursion = source.force().recursion.map(({ inductive, constructors }) => ({
      inductive: inductive && substituteName(pending, inductive),
      constructors,
    }));
    body = { ...mapBlockTerms(source.force(), (term) => substituteTerm(pending, term)), recursion };
    blockBodies.set(field, body);
  }
  return body;
}

export function substituteFields(substitution: ModuleSubstitution, fields: readonly Field[]): readonly Field[] {
  if (substitution.length === 0) return fields;
  const composed = new Map<ModuleSubstitution, ModuleSubstitution>();
  const after = (pending: ModuleSubstitution): ModuleSubstitution => {
    if (!composed.has(pending)) composed.set(pending, composeSubstitutions(pending, substitution));
    return composed.get(pending)!;
  };
  return fields.map((field): Field => {
    if (isModuleField(field)) return { kind: field.kind, body: substituteModule(substitution, field.body) };
    const pending = after(field.pending);
    if (field.kind === 'block') return { ...field, ref: substituteName(substitution, field.ref), pending };
    const alias = field.alias && substituteTerm(substitution, field.alias);
    return {
      kind: 'constant',
      ref: substituteName(substitution, field.ref),
      source: field.source,
      pending,
      alias,
      summary: field.summary,
    };
  });
}

export function substituteModule(substitution: ModuleSubstitution, module: ModuleBody): ModuleBody {
  if (substitution.length === 0) return module;
  const { path, params, fields, hidden } = module;
  return {
    path: substitutePath(substitution, path),
    params: params.map((param) => substituteModule(substitution, param)),
    fields: fields.map((original) => substituteFields(substitution, original)),
    hidden: hidden && { fields: hidden.fields, pending: composeSubstitutions(hidden.pending, substitution) },
  };
}

/** Defines each constant of a copied module that has no transparent body as its original. */
export function strengthen(copy: ModuleBody, original: ModuleBody): ModuleBody {
  const strengthenField = (field: Field, source: Field): Field => {
    if (field.kind === 'module' && source.kind === 'module' && field.body.params.length === 0)
      return { kind: 'module', body: strengthen(field.body, source.body) };
    if (field.kind !== 'constant' || source.kind !== 'constant' || field.summary.transparent || field.alias)
      return field;
    return { ...field, alias: mkConst(source.ref, tabulate(field.summary.levelCount, boundLevel)) };
  };
  return {
    ...copy,
    hidden: null,
    fields: copy.fields.map((fields) => fields.map((field, i) => strengthenField(field, original.fields.force()[i]))),
  };
}
