/** Resolves `match`, `if` and destructuring `let`. */
import { plural } from '../../base/doc';
import { userError } from '../../base/errors';
import type { Located } from '../../base/loc';
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import type { Env } from '../../kernel/env';
import type { ClauseExpr, Expr, ExprOf, ScrutineeExpr } from '../expr';
import { freeIdentifiers } from '../expr-ops';
import { globHole, globVar, type Glob, type GlobClause, type GlobPattern, type GlobScrutinee } from '../glob';
import { globBinds, patternVariables, renameGlobVars, returnTypeBinders } from '../glob-ops';
import type { Context } from './context';
import { freshIdent } from './fresh';
import { internTerm, internType } from './intern';
import { internInClause, internPatternRows } from './patterns';

/** A variable that is matched on stands for itself in the return type. */
function aliasOf(context: Context, term: Glob, written: Located<Name> | null): Name {
  if (written) return written.value;
  if (term.kind === 'Var') return context.whole.notationVariables?.has(term.id) ? ANONYMOUS : term.id;
  return term.kind === 'Ref' && term.ref.kind === 'Variable' ? term.ref.id : ANONYMOUS;
}

function internReturn(context: Context, alias: Name, returnType: Expr | null): Glob | null {
  return returnType && internType(context.bind(alias), returnType);
}

export function internIf(context: Context, expr: ExprOf<'If'>): Glob {
  const term = internTerm(context.expecting(null), expr.term);
  const alias = aliasOf(context, term, expr.alias);
  const returnType = internReturn(context, alias, expr.returnType);
  return {
    kind: 'If',
    term,
    alias,
    returnType,
    ifTrue: internTerm(context, expr.ifTrue),
    ifFalse: internTerm(context, expr.ifFalse),
    loc: expr.loc,
  };
}

export function internLetTuple(context: Context, expr: ExprOf<'LetTuple'>): Glob {
  const term = internTerm(context.expecting(null), expr.term);
  const alias = aliasOf(context, term, expr.alias);
  const returnType = internReturn(context, alias, expr.returnType);
  const names = expr.names.map(({ value }) => value);
  return {
    kind: 'LetTuple',
    names,
    alias,
    returnType,
    term,
    body: internTerm(context.bindAll(names), expr.body),
    loc: expr.loc,
  };
}

function internClause(context: Context, width: number, { alternatives, body, loc }: ClauseExpr): GlobClause[] {
  for (const row of alternatives)
    if (row.length !== width)
      userError(`Expecting ${width} ${plural(width, 'pattern')} but found ${row.length}.`, row[0].loc);
  const { ids, rows, renamings } = internPatternRows(context.expecting(null), alternatives, loc);
  const resolved = renamings.reduceRight<Glob>(
    (inner, [name, original]) =>
      globBinds(original, inner)
        ? { kind: 'LetIn', name, value: globVar(original), type: null, body: inner, loc }
        : renameGlobVars(new Map([[name, original]]), inner),
    internTerm(context.bindAll([...ids, ...renamings.map(([name]) => name)]), body),
  );
  return rows.map((patterns) => ({ ids, patterns, body: resolved, loc }));
}

/** A variable of the return type, and the pattern that the `in` clause has in its place. */
type IndexPattern = readonly [Ident, GlobPattern];

function internScrutinee(
  context: Context,
  expr: ScrutineeExpr,
  taken: Set<Ident>,
  patterns: IndexPattern[],
): GlobScrutinee {
  const term = internTerm(context, expr.term);
  const alias = aliasOf(context, term, expr.alias);
  if (!expr.inClause) return { term, alias, inClause: null };
  const { inductive, args } = internInClause(context.forType, expr.inClause);
  const { indices } = context.env.inductive(inductive);
  const withLets = args.length === indices.length;
  for (const id of args.flatMap(patternVariables)) taken.add(id);
  const keep = (name: Name) => {
    if (name !== ANONYMOUS) patterns.push([name, { kind: 'PatVar', name }]);
    return name;
  };
  let next = 0;
  const names = indices.map((decl) => {
    if (decl.value && !withLets) return ANONYMOUS;
    const pattern = args[next++];
    if (pattern.kind === 'PatVar') return keep(pattern.name);
    const name = freshIdent(decl.binder.name === ANONYMOUS ? 'iV' : decl.binder.name, (id) => taken.has(id));
    taken.add(name);
    patterns.push([name, pattern]);
    return name;
  });
  keep(alias);
  return { term, alias, inClause: { inductive, names, loc: expr.inClause.loc } };
}

function isIrrefutable(env: Env, pattern: GlobPattern): boolean {
  if (pattern.kind === 'PatVar') return true;
  return (
    env.inductive(pattern.ref.inductive).constructors.length === 1 &&
    pattern.args.every((arg) => isIrrefutable(env, arg))
  );
}

/** `in vector _ (S n) return P` is a return type that matches on the index. */
function matchOnIndices(env: Env, indices: readonly IndexPattern[], returnType: Glob | null): Glob {
  const patterns = indices.map(([, pattern]) => pattern);
  const clauses: GlobClause[] = [
    { ids: patterns.flatMap(patternVariables), patterns, body: returnType ?? globHole({ kind: 'case-type' }) },
  ];
  if (!patterns.every((pattern) => isIrrefutable(env, pattern)))
    clauses.push({
      ids: [],
      patterns: patterns.map(() => ({ kind: 'PatVar', name: ANONYMOUS })),
      body: globHole({ kind: 'impossible-case' }),
    });
  const scrutinees = indices.map(([id]) => ({ term: globVar(id), alias: id, inClause: null }));
  return { kind: 'Match', style: 'regular', returnType: null, scrutinees, clauses };
}

export function internMatch(context: Context, expr: ExprOf<'Match'>): Glob {
  const hasInClause = expr.scrutinees.some(({ inClause }) => inClause);
  const taken = hasInClause
    ? freeIdentifiers([expr.returnType, expr.scrutinees.map(({ term }) => term)])
    : new Set<Ident>();
  for (const { alias } of expr.scrutinees) if (alias) taken.add(alias.value);
  const indices: IndexPattern[] = [];
  const scrutinees = expr.scrutinees.map((scrutinee) => internScrutinee(context, scrutinee, taken, indices));
  const bound = [...returnTypeBinders(scrutinees), ...indices.flatMap(([, pattern]) => patternVariables(pattern))];
  const inReturn = context.bindAll(bound);
  let returnType = expr.returnType && internType(inReturn, expr.returnType);
  const firstPattern = indices.findIndex(([, pattern]) => pattern.kind !== 'PatVar');
  if (firstPattern >= 0) returnType = matchOnIndices(context.env, indices.slice(firstPattern), returnType);
  const clauses = expr.clauses.flatMap((clause) => internClause(context, scrutinees.length, clause));
  return { kind: 'Match', style: expr.style, returnType, scrutinees, clauses, loc: expr.loc };
}
