/** Resolves the names, notations and implicit arguments of a surface term. */
import { userError } from '../../base/errors';
import { ANONYMOUS } from '../../base/names';
import type { Env } from '../../kernel/env';
import { qualidText, universeNames } from '../../state/nametab';
import type { BinderExpr, Expr, ExprOf, LevelExpr, SortExpr, SortNameExpr } from '../expr';
import {
  globApp,
  globHole,
  globVar,
  ELLIPSIS,
  type Glob,
  type GlobBinder,
  type GlobFunction,
  type GlobLevel,
  type GlobSort,
  type GlobSortName,
} from '../glob';
import { mapGlob } from '../glob-ops';
import { delimitedScope } from '../notation/scopes';
import { internApplication, internExplicit, internRecord } from './application';
import { abstractBinders, internBinderList, plainBinders } from './binders';
import {
  infoOfBinders,
  internExtension,
  Interning,
  leadingBinders,
  type Context,
  type InternOptions,
  type Locals,
} from './context';
import { internGeneralization } from './generalize';
import { internIf, internLetTuple, internMatch } from './matches';
import { internLiteral } from './notations';
import { checkImplicitBinders } from './implicit-binders';

function dropEmptyApplications(glob: Glob): Glob {
  return glob.kind === 'App' && glob.args.length === 0 ? glob.head : mapGlob(glob, dropEmptyApplications);
}

function finish(whole: Interning, glob: Glob): Glob {
  if (whole.hasImplicitBinder) checkImplicitBinders(whole.env, glob);
  return whole.hasBareExplicit ? dropEmptyApplications(glob) : glob;
}

/** The bound variables and hypotheses of `env` are in scope. */
export function intern(env: Env, expr: Expr, options: InternOptions = {}): Glob {
  const whole = new Interning(env, options);
  return finish(whole, internTerm(whole.root, expr));
}

/** Binders after a backquote may bring more binders with them. Pass `locals` on to what is under the binders. */
export function internBinders(
  env: Env,
  exprs: readonly BinderExpr[],
  options: InternOptions = {},
): { binders: GlobBinder[]; locals: Locals } {
  const whole = new Interning(env, options);
  const { binders, inner } = internBinderList(whole.root, exprs);
  const finished = plainBinders(binders, 'here').map((b) => ({
    ...b,
    type: finish(whole, b.type),
    value: b.value && finish(whole, b.value),
  }));
  return { binders: finished, locals: inner.locals };
}

function internSortName(env: Env, name: SortNameExpr): GlobSortName {
  if (name.kind !== 'name') return name;
  const level = universeNames.locate(env, name.name);
  if (level) return { kind: 'level', level };
  const { path, id, loc } = name.name;
  return path.length === 0
    ? { kind: 'named', id, loc }
    : userError(`Undeclared universe ${qualidText(name.name)}.`, loc);
}

function internSort(env: Env, sort: SortExpr): GlobSort {
  if (sort.kind === 'anonymous') return sort;
  return {
    kind: 'max',
    members: sort.members.map(({ name, offset }) => ({ name: internSortName(env, name), offset })),
  };
}

export function internLevels(env: Env, levels: readonly LevelExpr[] | null): GlobLevel[] | null {
  return levels && levels.map((level) => (level.kind === 'anonymous' ? level : internSortName(env, level)));
}

export const internType = (context: Context, expr: Expr): Glob => internTerm(context.forType, expr);

export function internTerm(context: Context, expr: Expr): Glob {
  const { loc } = expr;
  const { patternMode } = context.whole.options;
  switch (expr.kind) {
    case 'Ref':
    case 'Notation':
    case 'Proj':
      return internApplication(context, expr, [], loc);
    case 'App':
      return internApplication(context, expr.head, expr.args, loc);
    case 'ExplicitApp':
      return internExplicit(context, expr);
    case 'Lambda':
    case 'Prod': {
      const { binders, inner } = internBinderList(context.expecting(null), expr.binders);
      return abstractBinders(
        expr.kind,
        binders,
        internTerm(expr.kind === 'Prod' ? inner.forType : inner, expr.body),
        loc,
      );
    }
    case 'LetIn': {
      const value = internTerm(context.expecting(null), expr.value);
      const type = expr.type && internType(context, expr.type);
      const inner = context.bind(expr.name.value, infoOfBinders(leadingBinders('Lambda', value)));
      return { kind: 'LetIn', name: expr.name.value, value, type, body: internTerm(inner, expr.body), loc };
    }
    case 'Fix':
      return internFix(context, expr);
    case 'Record':
      return internRecord(context, expr);
    case 'Match':
      return internMatch(context, expr);
    case 'LetTuple':
      return internLetTuple(context, expr);
    case 'If':
      return internIf(context, expr);
    case 'Hole':
      return { kind: 'Hole', origin: { kind: expr.name ? 'named' : 'placeholder' }, name: expr.name, loc };
    case 'Evar': {
      if (patternMode && expr.instance.length === 0)
        return { kind: 'PatternVar', id: expr.name, secondOrder: false, loc };
      const instance = expr.instance.map(({ id, value }) => ({ id, value: internTerm(context, value) }));
      return { kind: 'Evar', name: expr.name, instance, loc };
    }
    case 'SecondOrder': {
      if (!patternMode) userError('Metavariables are not allowed here.', loc);
      const args = expr.args.map((arg) => internTerm(context, arg));
      return globApp({ kind: 'PatternVar', id: expr.id, secondOrder: true, loc }, args, loc);
    }
    case 'Sort':
      return { kind: 'Sort', sort: internSort(context.env, expr.sort), loc };
    case 'Cast': {
      const type = internType(context, expr.type);
      return { kind: 'Cast', body: internTerm(context, expr.body), cast: expr.cast, type, loc };
    }
    case 'Ellipsis':
      if (!context.whole.notationVariables) userError('Special token .. is for use in the Notation command.', loc);
      return { kind: 'App', head: globVar(ELLIPSIS), args: [internTerm(context, expr.body)], loc };
    case 'Generalize':
      return internGeneralization(context, expr);
    case 'Literal':
      return internLiteral(context, expr.literal, loc);
    case 'Delimited':
      return internTerm(
        context.entering({ temporary: null, stack: [delimitedScope(context.env, expr.delimiter, loc)] }),
        expr.body,
      );
    case 'Array':
      return {
        kind: 'Array',
        levels: internLevels(context.env, expr.levels),
        elements: expr.elements.map((element) => internTerm(context, element)),
        fallback: internTerm(context, expr.fallback),
        type: expr.type ? internType(context, expr.type) : globHole({ kind: 'internal' }, loc),
        loc,
      };
    case 'Extension':
      return {
        kind: 'Extension',
        tag: expr.tag,
        data: internExtension(context, expr.tag, expr.data),
        bindings: [],
        loc,
      };
  }
}

function internFix(context: Context, { cofix, name, functions, loc }: ExprOf<'Fix'>): Glob {
  const index = functions.findIndex((fn) => fn.name.value === name.value);
  if (index < 0)
    userError(
      `The name ${name.value} is not bound in the corresponding ${cofix ? 'co' : ''}fixpoint definition.`,
      name.loc,
    );
  const heads = functions.map((fn) => {
    const { binders: written, inner } = internBinderList(context, fn.binders);
    const binders = plainBinders(written, cofix ? 'after cofix' : 'after fix');
    const type = fn.type ? internType(inner, fn.type) : globHole({ kind: 'binder-type', name: ANONYMOUS }, fn.name.loc);
    const parameters = binders.filter(({ value }) => !value);
    let decreasing: number | null = null;
    if (fn.order) {
      if (cofix || fn.order.kind !== 'struct')
        userError('Well-founded induction requires Program Fixpoint or Function.', fn.order.loc);
      const { value: argument, loc } = fn.order.argument;
      decreasing = parameters.findIndex((binder) => binder.name === argument);
      if (decreasing < 0) userError(`No parameter named ${argument}.`, loc);
    }
    return { binders, type, decreasing, inner, info: infoOfBinders([...parameters, ...leadingBinders('Prod', type)]) };
  });
  const resolved = functions.map((fn, i): GlobFunction => {
    const { binders, type, decreasing, inner } = heads[i];
    const visible = (id: string) => binders.every((binder) => binder.name !== id);
    const withFunctions = functions.reduce(
      (c, { name }, j) => (visible(name.value) ? c.bind(name.value, heads[j].info) : c),
      inner,
    );
    return { name: fn.name.value, binders, decreasing, type, body: internTerm(withFunctions.expecting(null), fn.body) };
  });
  return { kind: 'Fix', cofix, index, functions: resolved, loc };
}
