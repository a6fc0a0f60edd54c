/** Terms and binders after a backquote, whose unbound variables are bound in front of them. */
import { userError } from '../../base/errors';
import type { Located } from '../../base/loc';
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import { termNames } from '../../state/nametab';
import { classOfType, classParameters, findClass } from '../classes';
import { identExpr, type Expr, type ExprOf } from '../expr';
import { freeIdentifiers } from '../expr-ops';
import { globAbstract, type BindingKind, type Glob, type GlobBinder } from '../glob';
import { freeGlobOccurrences } from '../glob-ops';
import { typeScope } from '../notation/scopes';
import { findGlobal } from '../references';
import { implicitTypeOf, isGeneralizable } from '../variables';
import type { ResolvedBinders } from './binders';
import { infoOfBinders, leadingBinders, type Context } from './context';
import { freshIdent } from './fresh';
import { internTerm, internType } from './intern';

const isVariable = (context: Context, id: Ident): boolean =>
  context.binds(id) || context.env.named.get(id) !== undefined || (context.whole.options.ltacVars?.has(id) ?? false);

function freshVariable(context: Context, base: Ident, taken: ReadonlySet<Ident>): Ident {
  return freshIdent(
    base,
    (id) => taken.has(id) || isVariable(context, id) || termNames.locate(context.env, { path: [], id }) !== undefined,
  );
}

function bindersOfUnbound(
  context: Context,
  glob: Glob,
  binding: BindingKind,
  invented: ReadonlySet<Ident>,
): GlobBinder[] {
  const unbound = [...freeGlobOccurrences(glob)].filter(
    ([id]) => !isVariable(context, id) && !context.whole.notationVariables?.has(id),
  );
  return unbound.map(([name, loc]) => {
    if (!invented.has(name) && !isGeneralizable(context.env, name))
      userError(`Unbound and ungeneralizable variable ${name}.`, loc);
    return {
      name,
      binding,
      value: null,
      type: { kind: 'Hole', origin: { kind: 'binder-type', name }, name: null, loc },
      loc,
    };
  });
}

export function internGeneralization(context: Context, { binding, body, loc }: ExprOf<'Generalize'>): Glob {
  const glob = internTerm(context.generalizing, body);
  const scope = typeScope(context.env);
  const isType = scope !== null && (context.temporary === scope || context.stack.includes(scope));
  return globAbstract(isType ? 'Prod' : 'Lambda', bindersOfUnbound(context, glob, binding, new Set()), glob, loc);
}

/**
 * Completes the application of a class: the written arguments go to the parameters that are not instances of classes,
 * and every other parameter gets a new variable, which is added to `invented`.
 */
function completeClass(context: Context, type: Expr, taken: Set<Ident>, invented: Set<Ident>): Expr {
  const { env } = context;
  const [head, args] = type.kind === 'App' ? [type.head, type.args] : [type, []];
  if (head.kind !== 'Ref' || (head.name.path.length === 0 && context.binds(head.name.id))) return type;
  const ref = findGlobal(env, head.name);
  const typeClass = ref && findClass(env, ref);
  if (!typeClass) return type;
  const params = classParameters(env, typeClass).filter(({ value }) => !value);
  for (const { name } of args)
    if (name && !params.some(({ binder }) => binder.name === name.value))
      userError(`Wrong argument name: ${name.value}.`, name.loc);
  for (const id of freeIdentifiers(type)) taken.add(id);
  const written = args.filter(({ name }) => !name);
  const completed = params.map(({ binder, type: paramType }) => {
    const given =
      args.find(({ name }) => name?.value === binder.name) ??
      (classOfType(env, paramType) ? undefined : written.shift());
    if (given) return given.value;
    const id = freshVariable(context, binder.name === ANONYMOUS ? 'anon' : binder.name, taken);
    taken.add(id);
    invented.add(id);
    return identExpr(id, type.loc);
  });
  if (written.length > 0) userError('Typeclass does not expect more arguments', written[0].value.loc);
  return { kind: 'ExplicitApp', name: head.name, levels: head.levels, args: completed, loc: type.loc };
}

export function internGeneralizedBinder(
  context: Context,
  { value: given, loc }: Located<Name>,
  binding: BindingKind,
  written: Expr,
  literal: boolean,
): ResolvedBinders {
  const [taken, invented] = [new Set([given]), new Set<Ident>()];
  const completed = literal ? written : completeClass(context, written, taken, invented);
  const type = internType(context.generalizing, completed);
  const added = bindersOfUnbound(context, type, 'maximal', invented).map((binder) => ({
    ...binder,
    type: implicitTypeOf(context.env, binder.name) ?? binder.type,
  }));
  const inner = context.bindAll(added.map(({ name }) => name));
  const head = completed.kind === 'App' && completed.head.kind === 'Ref' ? completed.head.name : null;
  const name = given !== ANONYMOUS ? given : freshVariable(inner, head?.path.length === 0 ? head.id : 'H', taken);
  return {
    binders: [...added, { name, binding, value: null, type, loc }],
    inner: inner.bind(name, infoOfBinders(leadingBinders('Prod', type))),
  };
}
