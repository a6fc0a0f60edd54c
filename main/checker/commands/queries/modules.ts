/** `Print Module` and `Print Module Type`. */
import { brk, hov, hv, join, space, type Doc } from '../../base/doc';
import { userError } from '../../base/errors';
import type { ModulePath } from '../../base/names';
import { EvarMap } from '../../elaborate/evar-map';
import type { Field, ModuleBody } from '../../kernel/declarations';
import type { Env } from '../../kernel/env';
import { constantOfField, labelOfField, substituteFields } from '../../kernel/fields';
import { keyword } from '../../print/phrase';
import { printType } from '../../print/terms';
import { parameterNames } from '../../print/universes';
import { moduleNames, moduleTypeNames, qualidText, termNames } from '../../state/nametab';
import { defineFlag } from '../../state/options';
import { Session } from '../../state/session';
import { qualid } from '../../syntax/grammar/basic';
import { blockDoc } from './declarations';
import { defineQuery } from './define';

const shortPrinting = defineFlag('Short Module Printing', false);

/** The environment in which the fields are declared, and known by their names after `path`. */
function withFields(
  session: Session,
  env: Env,
  module: ModulePath,
  fields: readonly Field[],
  path: readonly string[],
): Env {
  const scratch = new Session(session.safe, env.tables);
  const extended = env.withFields(fields);
  const place = { module, path: path.length > 0 ? path : [module.text], depth: path.length };
  for (const field of fields) {
    if (field.kind === 'constant') termNames.load(scratch, place, labelOfField(field), field.ref);
    else if (field.kind === 'block')
      extended.block(field.ref).types.forEach(({ name, constructors }, i) => {
        const inductive = field.ref.inductive(i);
        termNames.load(scratch, place, name, inductive);
        constructors.forEach((constructor, j) =>
          termNames.load(scratch, place, constructor.name, inductive.construct(j)),
        );
      });
  }
  return extended.withTables(scratch.tables);
}

function fieldDoc(env: Env, field: Field): Doc {
  const label = labelOfField(field);
  if (field.kind === 'block')
    return shortPrinting.get(env) ? [keyword('Inductive'), ' ', label] : blockDoc(env, field.ref, null);
  if (field.kind !== 'constant') return [keyword(field.kind === 'module' ? 'Module' : 'Module Type'), ' ', label];
  const { definition, type, universes } = constantOfField(field);
  const word = definition.kind === 'defined' ? 'Definition' : 'Parameter';
  if (shortPrinting.get(env)) return [keyword(word), ' ', label];
  const [sigma, options] = [EvarMap.fromEnv(env), { universeNames: parameterNames(universes) }];
  return hov(2, keyword(word), ' ', label, ' :', space, hov(0, printType(env, sigma, type, options)), '.');
}

function structureDoc(
  session: Session,
  outer: Env,
  module: ModuleBody,
  fields: readonly Field[],
  isType: boolean,
): Doc {
  let env = outer;
  const params = module.params.map((param) => {
    const doc = [
      keyword(isType ? 'Funsig' : 'Functor'),
      ` (${param.path.text}:`,
      structureDoc(session, env, param, param.fields.force(), true),
      ')',
      space,
    ];
    env = withFields(session, env.withModule(param), param.path, param.fields.force(), [param.path.text]);
    return doc;
  });
  env = withFields(session, env, module.path, fields, []);
  const docs = fields.map((field) => [space, fieldDoc(env, field)]);
  return [params, hv(2, keyword(isType ? 'Sig' : 'Struct'), docs, brk(1, -2), keyword('End'))];
}

export function moduleDoc(session: Session, path: ModulePath): Doc {
  const { env } = session;
  const found = env.findModule(path) ?? userError(`Module ${path.text} is still open, and cannot be printed.`);
  const { body } = found;
  const isType = found.kind === 'module-type';
  const name = qualidText(
    (isType ? moduleTypeNames : moduleNames).shortestName(env, path) ?? { path: [], id: path.text },
  );
  const visible = (asType: boolean) => structureDoc(session, env, body, body.fields.force(), asType);
  if (isType) return hv(1, `Module Type ${name} =`, space, visible(true));
  const hidden = body.hidden && substituteFields(body.hidden.pending, body.hidden.fields.force());
  const parts = hidden
    ? [
        [': ', visible(true)],
        [':= ', structureDoc(session, env, body, hidden, false)],
      ]
    : [[':= ', visible(false)]];
  return hv(0, keyword('Module'), space, name, space, join(parts, space));
}

defineQuery(
  ['Print', 'Module', qualid],
  (name) =>
    ({ session }) =>
      moduleDoc(
        session,
        moduleNames.locate(session, name) ?? userError(`Unknown Module ${qualidText(name)}`, name.loc),
      ),
);
defineQuery(
  ['Print', 'Module', 'Type', qualid],
  (name) =>
    ({ session }) =>
      moduleDoc(
        session,
        moduleTypeNames.locate(session, name) ??
          moduleNames.locate(session, name) ??
          userError(`Unknown Module Type or Module ${qualidText(name)}`, name.loc),
      ),
);
