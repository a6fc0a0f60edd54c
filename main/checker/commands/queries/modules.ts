/** `Print Module` and `Print Module Type`. */
import { brk, hov, hv, join, space, type Doc } from '../../base/doc';
import { userError } from '../../base/errors';
import type { ModulePath } from '../../base/names';
import { EvarMap } from '../../elaborate/evar-map';
import type { Field, ModuleBody } from '../../kernel/declarations';
import type { Env } from '../../kernel/env';
import { constantOfField, labelOfField, substituteFields } from '../../kernel/fields';
import { keyword } from '../../print/phrase';
import { printTerm, printType } from '../../print/terms';
import { parameterNames, parametersComment } from '../../print/universes';
import { moduleNames, moduleTypeNames, qualidText, termNames } from '../../state/nametab';
import { defineFlag } from '../../state/options';
import { Session } from '../../state/session';
import { qualid } from '../../syntax/grammar/basic';
import { blockDoc } from './declarations';
import { defineQuery } from './define';
import type { Ident } from '../../base/names';
import type { ModuleExpr } from '../../kernel/entries';
import { isGlobalTerm, type Term } from '../../kernel/term';
import { someSubterm } from '../../kernel/traversal';
import { printingFlags } from '../../print/options';
import { freshIdent } from '../../syntax/intern/fresh';
import { importModules, moduleSource } from '../modules/contents';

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

/** Whether the type of a constant mentions a member of a submodule that has no name, as in a module type. */
function mentionsNameless(env: Env, field: Field): boolean {
  const isNameless = (term: Term) => isGlobalTerm(term) && !termNames.fullName(env, term.ref);
  return field.kind === 'constant' && someSubterm(constantOfField(field).type, isNameless);
}

function fieldDoc(env: Env, field: Field, isShort: boolean): Doc {
  const label = labelOfField(field);
  if (field.kind === 'block') {
    const word = { inductive: 'Inductive', coinductive: 'CoInductive', variant: 'Variant' }[
      env.block(field.ref).finiteness
    ];
    return isShort ? [keyword(word), ' ', label] : blockDoc(env, field.ref, null);
  }
  if (field.kind !== 'constant') return [keyword(field.kind === 'module' ? 'Module' : 'Module Type'), ' ', label];
  const { definition, type, universes } = constantOfField(field);
  const word = definition.kind === 'defined' ? 'Definition' : 'Parameter';
  if (isShort) return [keyword(word), ' ', label];
  const [sigma, universeNames] = [EvarMap.fromEnv(env), parameterNames(universes)];
  const comment = printingFlags.universes.get(env) ? parametersComment(sigma, universes, universeNames) : [];
  const shown = hov(0, printType(env, sigma, type, { universeNames }));
  return hov(2, keyword(word), ' ', label, ' :', space, shown, '.', comment);
}

/** Prints the parts of one module, under its parameters. */
class ModulePrinter {
  private readonly paramNames = new Map<ModulePath, Ident>();

  constructor(
    private readonly session: Session,
    private env: Env,
  ) {}

  private pathText(path: ModulePath): string {
    const known = moduleNames.shortestName(this.env, path) ?? moduleTypeNames.shortestName(this.env, path);
    if (known && !this.paramNames.has(path)) return qualidText(known);
    return (
      this.paramNames.get(path) ?? (path.kind === 'Dot' ? `${this.pathText(path.parent)}.${path.label}` : path.text)
    );
  }

  expression(expr: ModuleExpr): Doc {
    switch (expr.kind) {
      case 'path':
        return this.pathText(expr.path);
      case 'apply': {
        const parts = (part: ModuleExpr): Doc[] =>
          part.kind === 'apply' ? [...parts(part.functor), this.pathText(part.argument)] : [this.expression(part)];
        return hov(3, '(', join(parts(expr), space), ')');
      }
      default: {
        const isModule = expr.kind === 'with-module';
        const value = isModule ? this.pathText(expr.module) : printTerm(this.env, EvarMap.fromEnv(this.env), expr.body);
        const refined = [
          keyword('with'),
          space,
          keyword(isModule ? 'Module' : 'Definition'),
          space,
          expr.labels.join('.'),
        ];
        return hov(
          2,
          this.expression(expr.base),
          space,
          refined,
          shortPrinting.get(this.env) ? [] : [space, ':=', space, value],
        );
      }
    }
  }

  /** Brings the parameters into scope, and gives each with its signature: as `written`, or else spelt out. */
  enter(params: readonly ModuleBody[], written: readonly (ModuleExpr | undefined)[]): Doc[] {
    return params.map((param, i) => {
      const expr = written[i];
      const signature = expr ? this.expression(expr) : new ModulePrinter(this.session, this.env).whole(param);
      const has = (id: Ident) =>
        moduleNames.locate(this.env, { path: [], id }) !== undefined || [...this.paramNames.values()].includes(id);
      const name = freshIdent(param.path.text, has);
      this.paramNames.set(param.path, name);
      this.env = withFields(this.session, this.env.withModule(param), param.path, param.fields.force(), [name]);
      return [`(${name}:`, signature, ')'];
    });
  }

  structure(module: ModulePath, fields: readonly Field[], word: 'Sig' | 'Struct'): Doc {
    const env = withFields(this.session, this.env, module, fields, []);
    const isShort = shortPrinting.get(env) || fields.some((field) => mentionsNameless(env, field));
    return hv(
      2,
      keyword(word),
      fields.map((field) => [space, fieldDoc(env, field, isShort)]),
      brk(1, -2),
      keyword('End'),
    );
  }

  private whole({ path, params, fields }: ModuleBody): Doc {
    return abstracted('Funsig', this.enter(params, []), this.structure(path, fields.force(), 'Sig'));
  }
}

const abstracted = (word: string, params: readonly Doc[], body: Doc): Doc => [
  params.map((param) => [keyword(word), ' ', param, space]),
  body,
];

/** The signatures of all the parameters, with those that an alias or an application leaves over. */
function writtenParams(env: Env, expr: ModuleExpr | null): readonly ModuleExpr[] {
  if (expr?.kind === 'apply') return writtenParams(env, expr.functor).slice(1);
  const source = expr?.kind === 'path' ? moduleSource(env, expr.path) : undefined;
  return source ? [...source.params, ...writtenParams(env, source.signature ?? source.body)] : [];
}

export function moduleDoc(session: Session, path: ModulePath): Doc {
  const { env } = session;
  const { kind, body } = env.findModule(path) ?? userError(`Module ${path.text} is still open, and cannot be printed.`);
  const isType = kind === 'module-type';
  const name = qualidText(
    (isType ? moduleTypeNames : moduleNames).shortestName(env, path) ?? { path: [], id: path.text },
  );
  const source = moduleSource(env, path);
  const printer = new ModulePrinter(session, env);
  // A structure is printed with its own notations and coercions.
  const inside = new Session(session.safe, env.tables);
  const isStructure = !isType && body.params.length === 0 && moduleNames.fullName(env, path) !== undefined;
  if (isStructure) importModules(inside, [{ module: path, filters: [] }]);
  const members = isStructure ? new ModulePrinter(session, inside.env) : printer;
  const params = printer.enter(body.params, writtenParams(env, { kind: 'path', path }));
  const own = params.slice(0, source?.params.length ?? params.length);
  const visible = (word: 'Sig' | 'Struct') => members.structure(path, body.fields.force(), word);
  if (isType) return hv(1, `Module Type ${name} =`, space, abstracted('Funsig', params, visible('Sig')));

  const parts: Doc[] = [];
  const hidden = body.hidden && substituteFields(body.hidden.pending, body.hidden.fields.force());
  if (source?.signature) parts.push([': ', abstracted('Funsig', own, printer.expression(source.signature))]);
  else if (source?.body || hidden) parts.push([': ', abstracted('Funsig', params, visible('Sig'))]);
  if (!source?.assumed) {
    const contents = source?.body
      ? printer.expression(source.body)
      : hidden
        ? printer.structure(path, hidden, 'Struct')
        : visible('Struct');
    parts.push([':= ', abstracted('Functor', own, contents)]);
  }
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
