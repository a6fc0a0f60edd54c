/** Free identifiers of surface terms, and conversions between terms and patterns. */
import { userError } from '../base/errors';
import type { Ident, Name } from '../base/names';
import {
  holeExpr,
  identExpr,
  refExpr,
  type BinderExpr,
  type Expr,
  type NotationArgument,
  type PatternExpr,
} from './expr';
import { isPlainNode } from './glob-ops';

/**
 * The unqualified identifiers that the phrases mention, but for those that a `fun`, `forall` or `let` of theirs binds.
 * Other binders are not known before notations are expanded, so this may find too many.
 */
export function freeIdentifiers(phrases: unknown): Set<Ident> {
  const found = new Set<Ident>();
  const visit = (node: unknown, bound: readonly Name[]): void => {
    if (Array.isArray(node)) return node.forEach((item) => visit(item, bound));
    if (!isPlainNode(node)) return;
    if (Array.isArray(node.path) && typeof node.id === 'string') {
      if (node.path.length === 0 && !bound.includes(node.id)) found.add(node.id);
      return;
    }
    const expr = node as Expr;
    if ((expr.kind === 'Lambda' || expr.kind === 'Prod') && expr.binders) {
      for (const binder of expr.binders) {
        visit(binder, bound);
        bound = [...bound, ...binderNames(binder)];
      }
      visit(expr.body, bound);
    } else if (expr.kind === 'LetIn') {
      visit([expr.value, expr.type], bound);
      visit(expr.body, [...bound, expr.name.value]);
    } else for (const key in node) if (key !== 'loc') visit(node[key], bound);
  };
  visit(phrases, []);
  return found;
}

/** The names that a binder declares, those inside patterns apart. */
export function binderNames(binder: BinderExpr): Name[] {
  return binder.kind === 'Assum'
    ? binder.names.map(({ value }) => value)
    : binder.kind === 'Def'
      ? [binder.name.value]
      : [];
}

/** For a notation's variable that is parsed as a term and used as a binder. */
export function patternOfExpr(expr: Expr): PatternExpr {
  const { loc } = expr;
  switch (expr.kind) {
    case 'Ref':
      return { kind: 'Atom', name: expr.name, loc };
    case 'Hole':
      return { kind: 'Wildcard', loc };
    case 'Literal':
      return expr;
    case 'ExplicitApp':
      return { kind: 'App', name: expr.name, explicit: true, args: expr.args.map(patternOfExpr), loc };
    case 'App':
      if (expr.head.kind !== 'Ref' || expr.args.some(({ name }) => name)) break;
      return {
        kind: 'App',
        name: expr.head.name,
        explicit: false,
        args: expr.args.map(({ value }) => patternOfExpr(value)),
        loc,
      };
    case 'Notation':
      return { kind: 'Notation', key: expr.key, args: expr.args.map(patternArgument), extra: [], loc };
    case 'Record':
      return {
        kind: 'Record',
        fields: expr.fields.map(({ name, value }) => ({ name, value: patternOfExpr(value) })),
        loc,
      };
    case 'Delimited':
      return { kind: 'Delimited', delimiter: expr.delimiter, pattern: patternOfExpr(expr.body), loc };
    case 'Cast':
      return { kind: 'Cast', pattern: patternOfExpr(expr.body), type: expr.type, loc };
    case 'LetIn':
      if (expr.body.kind !== 'Ref' || expr.body.name.id !== expr.name.value) break;
      return { kind: 'Alias', pattern: patternOfExpr(expr.value), name: expr.name, loc };
  }
  return userError('This expression should be coercible to a pattern.', loc);
}

function patternArgument(argument: NotationArgument): PatternExpr | PatternExpr[] {
  if (argument.kind === 'binders') userError('This expression should be coercible to a pattern.');
  return argument.kind === 'term'
    ? patternOfExpr(argument.term)
    : argument.kind === 'terms'
      ? argument.terms.map(patternOfExpr)
      : argument.pattern;
}

/** For a notation's variable that is parsed as a binder and also used as a term. */
export function exprOfPattern(pattern: PatternExpr): Expr {
  const { loc } = pattern;
  const applied = (head: Expr, args: readonly PatternExpr[]): Expr =>
    args.length === 0
      ? head
      : { kind: 'App', head, args: args.map((arg) => ({ value: exprOfPattern(arg), name: null })), loc };
  switch (pattern.kind) {
    case 'Wildcard':
      return holeExpr(loc);
    case 'Atom':
      return refExpr(pattern.name);
    case 'Literal':
      return pattern;
    case 'Alias':
      return identExpr(pattern.name.value, loc);
    case 'Cast':
      return exprOfPattern(pattern.pattern);
    case 'App':
      if (!pattern.explicit) return applied(refExpr(pattern.name), pattern.args);
      return { kind: 'ExplicitApp', name: pattern.name, levels: null, args: pattern.args.map(exprOfPattern), loc };
    case 'Notation': {
      const args = pattern.args.map((arg): NotationArgument =>
        Array.isArray(arg)
          ? { kind: 'terms', terms: arg.map(exprOfPattern) }
          : { kind: 'term', term: exprOfPattern(arg) },
      );
      return applied({ kind: 'Notation', key: pattern.key, args, loc }, pattern.extra);
    }
    case 'Record':
      return {
        kind: 'Record',
        fields: pattern.fields.map(({ name, value }) => ({ name, value: exprOfPattern(value) })),
        loc,
      };
    case 'Delimited':
      return { kind: 'Delimited', delimiter: pattern.delimiter, body: exprOfPattern(pattern.pattern), loc };
    case 'Or':
      return userError('Cannot use a disjunctive pattern as a term.', loc);
  }
}
