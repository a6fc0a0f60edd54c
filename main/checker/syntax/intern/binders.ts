/** Resolves binders. */
import { userError } from '../../base/errors';
import type { Loc, Located } from '../../base/loc';
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import type { BinderExpr, Expr, PatternExpr } from '../expr';
import {
  globAbstract,
  globHole,
  globVar,
  REST,
  type BindingKind,
  type Glob,
  type GlobBinder,
  type GlobPattern,
} from '../glob';
import { globMentions } from '../glob-ops';
import { implicitTypeOf } from '../variables';
import { infoOfBinders, leadingBinders, type Context } from './context';
import { freshIdent } from './fresh';
import { internGeneralizedBinder } from './generalize';
import { internTerm, internType } from './intern';
import { internPattern } from './patterns';

/** With a `pattern`, the variable is at once matched against its alternatives. */
export interface ResolvedBinder extends GlobBinder {
  readonly pattern?: { readonly ids: readonly Ident[]; readonly alternatives: readonly GlobPattern[] };
}

export interface ResolvedBinders {
  readonly binders: ResolvedBinder[];
  /** The context under them. */
  readonly inner: Context;
}

/** The type of a variable that was given none: that of `Implicit Types`, or a hole. */
function defaultType(context: Context, { value: name, loc }: Located<Name>): Glob {
  const declared =
    name === ANONYMOUS || context.whole.notationVariables?.has(name) ? undefined : implicitTypeOf(context.env, name);
  return declared ?? globHole({ kind: 'binder-type', name }, loc);
}

const isPlainHole = (type: Expr | null) => !type || (type.kind === 'Hole' && !type.name);

function internAssumptions(
  context: Context,
  names: readonly Located<Name>[],
  binding: BindingKind,
  written: Expr | null,
): ResolvedBinders {
  const type = written && !isPlainHole(written) ? internType(context, written) : null;
  if (binding !== 'explicit') context.whole.hasImplicitBinder = true;
  const info = type ? infoOfBinders(leadingBinders('Prod', type)) : undefined;
  const binders = names.map((name, i): ResolvedBinder => {
    if (name.value === REST && !context.whole.notationVariables)
      userError('Special token .. is for use in the Notation command.', name.loc);
    if (type && i < names.length - 1 && globMentions(name.value, type))
      userError(
        `The type of ${name.value} mentions ${name.value}, which it would capture in the types of the next variables.`,
        name.loc,
      );
    return { name: name.value, binding, value: null, type: type ?? defaultType(context, name), loc: name.loc };
  });
  return { binders, inner: names.reduce((inner, { value }) => inner.bind(value, info), context) };
}

/** `namesOnly` reads a lone identifier as a variable even if it is a constructor's. */
export function internPatternBinder(
  context: Context,
  written: PatternExpr,
  binding: BindingKind,
  namesOnly: boolean,
): ResolvedBinders {
  const [pattern, type] = written.kind === 'Cast' ? [written.pattern, written.type] : [written, null];
  const { loc } = pattern;
  const named = (value: Name) => internAssumptions(context, [{ value, loc }], binding, type);
  if (namesOnly && pattern.kind === 'Atom' && pattern.name.path.length === 0) return named(pattern.name.id);
  const { ids, alternatives } = internPattern(context.expecting(null), pattern);
  const [first] = alternatives;
  if (alternatives.length === 1 && first.kind === 'PatVar') return named(first.name);
  const inner = context.bindAll(ids);
  const alias = first.kind === 'PatConstruct' ? first.alias : ANONYMOUS;
  const name = alias !== ANONYMOUS ? alias : freshIdent('pat', (id) => inner.binds(id) || context.env.named.has(id));
  const resolved = type ? internType(context, type) : globHole({ kind: 'binder-type', name: ANONYMOUS }, loc);
  return {
    binders: [{ name, binding, value: null, type: resolved, pattern: { ids, alternatives }, loc }],
    // No term can mention a generated name, so the next pattern may have the same.
    inner: inner.bind(alias),
  };
}

function internBinder(context: Context, binder: BinderExpr): ResolvedBinders {
  if (binder.kind === 'Pattern') return internPatternBinder(context, binder.pattern, 'explicit', false);
  if (binder.kind === 'Assum')
    return binder.generalized && binder.type
      ? internGeneralizedBinder(context, binder.names[0], binder.binding, binder.type, binder.generalized.literal)
      : internAssumptions(context, binder.names, binder.binding, binder.type);
  const { value: name, loc } = binder.name;
  const value = internTerm(context.expecting(null), binder.value);
  const type = binder.type ? internType(context, binder.type) : globHole({ kind: 'binder-type', name }, loc);
  const inner = context.bind(name, infoOfBinders(leadingBinders('Lambda', value)));
  return { binders: [{ name, binding: 'explicit', value, type, loc }], inner };
}

export function internBinderList(context: Context, exprs: readonly BinderExpr[]): ResolvedBinders {
  const binders: ResolvedBinder[] = [];
  for (const expr of exprs) {
    const resolved = internBinder(context, expr);
    binders.push(...resolved.binders);
    context = resolved.inner;
  }
  return { binders, inner: context };
}

export function plainBinders(binders: readonly ResolvedBinder[], place: string): readonly GlobBinder[] {
  for (const { pattern, loc } of binders) if (pattern) userError(`pattern with quote not allowed ${place}`, loc);
  return binders;
}

/** The body, under the match that a pattern binder stands for. */
export function underPattern({ name, pattern, loc }: ResolvedBinder, body: Glob): Glob {
  if (!pattern) return body;
  return {
    kind: 'Match',
    style: 'let-pattern',
    returnType: null,
    scrutinees: [{ term: globVar(name, loc), alias: ANONYMOUS, inClause: null }],
    clauses: pattern.alternatives.map((alternative) => ({ ids: pattern.ids, patterns: [alternative], body, loc })),
    loc,
  };
}

export function abstractBinders(
  kind: 'Lambda' | 'Prod',
  binders: readonly ResolvedBinder[],
  body: Glob,
  loc?: Loc,
): Glob {
  return binders.reduceRight((inner, binder) => globAbstract(kind, [binder], underPattern(binder, inner), loc), body);
}
