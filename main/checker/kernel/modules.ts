/** The meaning of module expressions: aliases, functor applications, `with` clauses and `Include`. */
import { userError } from '../base/errors';
import type { Ident, KernelName, ModulePath } from '../base/names';
import { Opaque } from '../base/opaque';
import type { ConstantField, Field, ModuleBody, ModuleField } from './declarations';
import type { ModuleEntry, ModuleExpr } from './entries';
import type { Env } from './env';
import { constantField, constantOfField, isModuleField, labelOfField, strengthen, substituteModule } from './fields';
import {
  composeSubstitutions,
  NO_SUBSTITUTION,
  renameModule,
  substitutionOf,
  type ModuleSubstitution,
  type Renaming,
} from './module-substitution';
import { bindSignature, type ModuleChecker } from './subtyping';
import { inferJudgment } from './typing';
import { withBoundUniverses } from './universe-checks';

export interface EvaluatedModule {
  readonly kind: ModuleField['kind'];
  readonly body: ModuleBody;
  /** The module or module type at the head of the expression. */
  readonly source: ModulePath;
  /** Takes the names inside `source` to those inside `body`. */
  readonly substitution: ModuleSubstitution;
}

function lookUp(env: Env, path: ModulePath): ModuleField {
  return env.findModule(path) ?? userError(`Unknown module ${path.text}.`);
}

function lookUpModule(env: Env, path: ModulePath): ModuleBody {
  const { kind, body } = lookUp(env, path);
  return kind === 'module' ? body : userError(`${path.text} is a module type, not a module.`);
}

function substituted(module: EvaluatedModule, substitution: ModuleSubstitution, body = module.body): EvaluatedModule {
  return {
    ...module,
    body: substituteModule(substitution, body),
    substitution: composeSubstitutions(module.substitution, substitution),
  };
}

/** Gives the objects of a module second names. Functors and module types have no objects, and are simply copied. */
function aliasing(module: ModuleBody, to: ModulePath): ModuleSubstitution {
  const step = new Map<ModulePath, Renaming>([
    [module.path, { to, keepsCanonical: true, aliases: null, inlined: null }],
  ]);
  const visit = ({ fields }: ModuleBody, target: ModulePath): void => {
    for (const field of fields.force().filter(isModuleField)) {
      const inner = target.dot(labelOfField(field));
      if (field.kind === 'module' && field.body.params.length === 0) visit(field.body, inner);
      else step.set(field.body.path, { to: inner, keepsCanonical: false, aliases: null, inlined: null });
    }
  };
  visit(module, to);
  return substitutionOf(step);
}

/** The canonical names of all that a module holds. */
function canonicalNames(
  { params, fields }: ModuleBody,
  into = new Map<KernelName, KernelName>(),
): Map<KernelName, KernelName> {
  for (const field of params.length === 0 ? fields.force() : []) {
    if (!isModuleField(field)) into.set(field.ref.name, field.ref.canonical);
    else if (field.kind === 'module') canonicalNames(field.body, into);
  }
  return into;
}

export class ModuleEvaluator {
  constructor(
    private readonly env: Env,
    private readonly checker: ModuleChecker,
  ) {}

  /** The module or signature that the entry denotes, with its fields under `target`. With `self`, a functor is applied to it. */
  evaluate({ expr, inline }: ModuleEntry, target: ModulePath, self?: ModuleBody): EvaluatedModule {
    let module = this.expression(expr, inline);
    if (expr.kind === 'path' && module.kind === 'module' && module.body.params.length === 0) {
      const alias = substituted(module, aliasing(module.body, target));
      return { ...alias, body: strengthen(alias.body, module.body) };
    }
    while (self && module.body.params.length > 0) module = this.apply(module, self, inline);
    return substituted(module, renameModule(module.source, target));
  }

  /** The fields stay under the path of the head. */
  private expression(expr: ModuleExpr, inline: number | null): EvaluatedModule {
    if (expr.kind === 'path')
      return { ...lookUp(this.env, expr.path), source: expr.path, substitution: NO_SUBSTITUTION };
    if (expr.kind === 'apply')
      return this.apply(this.expression(expr.functor, inline), lookUpModule(this.env, expr.argument), inline);
    const base = this.expression(expr.base, inline);
    if (base.kind === 'module') userError('The syntax "with" is not allowed for modules.');
    const { body, substitution } = this.refine(this.env, base.body, expr.labels, expr);
    return substituted(base, substitution, body);
  }

  private apply(functor: EvaluatedModule, argument: ModuleBody, inline: number | null): EvaluatedModule {
    const [param, ...params] = functor.body.params;
    if (!param) userError('Application of a non-functor.');
    this.checker.checkSubtype(this.env, argument, param);
    return substituted(functor, bindSignature(param, argument, inline), { ...functor.body, params });
  }

  /** Replaces one field of a signature. The substitution is what the whole signature must then undergo. */
  private refine(
    outer: Env,
    signature: ModuleBody,
    [label, ...deeper]: readonly Ident[],
    clause: ModuleExpr & { kind: 'with-module' | 'with-definition' },
  ): { body: ModuleBody; substitution: ModuleSubstitution } {
    if (signature.params.length > 0) userError('Illegal use of a functor.');
    const fields = signature.fields.force();
    const wantsModule = deeper.length > 0 || clause.kind === 'with-module';
    const position = fields.findIndex((field) => isModuleField(field) === wantsModule && labelOfField(field) === label);
    const old = fields[position] ?? userError(`No such label ${label}.`);
    const env = outer.withFields(fields.slice(0, position));
    let field: Field;
    let substitution = NO_SUBSTITUTION;
    if (!wantsModule && clause.kind === 'with-definition')
      field = this.define(
        env,
        old.kind === 'constant' ? old : userError(`The label ${label} is not a constant.`),
        clause,
      );
    else if (old.kind !== 'module') return userError(`The label ${label} is not a module.`);
    else if (deeper.length > 0 || clause.kind !== 'with-module') {
      const inner = this.refine(env, old.body, deeper, clause);
      field = { kind: 'module', body: inner.body };
      substitution = inner.substitution;
    } else {
      const { path } = old.body;
      const module = lookUpModule(this.env, clause.module);
      this.checker.checkSubtype(env, module, old.body);
      const body =
        module.params.length > 0
          ? substituteModule(renameModule(module.path, path), module)
          : strengthen(substituteModule(aliasing(module, path), module), module);
      field = { kind: 'module', body };
      substitution = substitutionOf(
        new Map([[path, { to: path, keepsCanonical: false, aliases: canonicalNames(body), inlined: null }]]),
      );
    }
    return {
      body: { ...signature, fields: Opaque.of(fields.map((other, i) => (i === position ? field : other))) },
      substitution,
    };
  }

  private define(
    env: Env,
    old: ConstantField,
    { body, universes }: ModuleExpr & { kind: 'with-definition' },
  ): ConstantField {
    const declared = constantOfField(old);
    const { label } = old.ref.name;
    this.checker.checkUniverses(env, label, universes, declared.universes);
    const { term, type } = inferJudgment(withBoundUniverses(env, declared.universes), body);
    const { definition } = declared;
    const fits =
      this.checker.convert(env, declared.universes, type, declared.type, true) &&
      definition.kind !== 'primitive' &&
      (definition.kind !== 'defined' || this.checker.convert(env, declared.universes, term, definition.body, false));
    if (!fits) userError(`Incorrect constraint for label "${label}".`);
    const field = constantField(old.ref, { ...declared, definition: { kind: 'defined', body: term } });
    return { ...field, summary: { ...field.summary, inline: old.summary.inline } };
  }
}
