/** The built-in grammar of terms, binders and patterns. */
import { userError } from '../../base/errors';
import type { Loc, Located } from '../../base/loc';
import { ANONYMOUS, type Name } from '../../base/names';
import {
  abstractExpr,
  holeExpr,
  identExpr,
  type Argument,
  type BinderExpr,
  type ClauseExpr,
  type Expr,
  type ExprOf,
  type FunctionExpr,
  type Literal,
  type PatternExpr,
  type RecursionOrder,
} from '../expr';
import type { BindingKind } from '../glob';
import { ident, locatedIdent, name, numeral, patternIdent, qualid, string } from './basic';
import { after, between, choice, Entry, seq, type EntryOptions } from './entry';
import { FAIL, lookahead, many, many1, opt, parser, rule, type Parser } from './parser';
import type { TokenStream } from './stream';
import { barBrace, sort, universeInstance } from './universes';

export const TERM_LEVELS: NonNullable<EntryOptions['levels']> = [
  [200, 'right'],
  [100, 'right'],
  [99, 'right'],
  [90, 'right'],
  [10, 'left'],
  [9, 'right'],
  [8, 'right'],
  [1, 'left'],
  [0, 'right'],
];

export const term = new Entry<Expr>('term', { levels: TERM_LEVELS });
export const pattern = new Entry<PatternExpr>('pattern', { levels: TERM_LEVELS });
/** The terms of level 200 that start with a keyword. */
export const binderTerm = new Entry<Expr>('binder_constr');
/** An argument of a command or tactic: a term that needs no parentheses there. */
export const constr = new Entry<Expr>('constr');
/** Any term. */
export const lconstr: Parser<Expr> = term.at(200);
/** `(x : A)`, `{x}`, `'p` and the like: a binder that is not a bare name. */
export const closedBinder = new Entry<BinderExpr[]>('closed_binder');

/** An optional `: type`. */
export const typeAnnotation: Parser<Expr | null> = opt(after(':', lconstr));

function assume(names: readonly Located<Name>[], binding: BindingKind, type: Expr | null): BinderExpr[] {
  return [{ kind: 'Assum', names, binding, type }];
}

export const binder: Parser<BinderExpr[]> = choice(
  rule([name], (bound) => assume([bound], 'explicit', null)),
  rule([closedBinder], (group) => group),
);
/** Any number of binders. */
export const binders: Parser<BinderExpr[]> = many(binder).map((groups) => groups.flat());

/** The binders after `fun` or `forall`, where `x y : A` needs no parentheses. */
export const openBinders: Parser<BinderExpr[]> = new Entry<BinderExpr[]>('open_binders').add(
  rule([many1(name), ':', lconstr], (names, type) => assume(names, 'explicit', type)),
  rule([many1(name), '..', name], (names, last, loc) =>
    assume([...names, { value: '..', loc }, last], 'explicit', null),
  ),
  rule([many1(name), binders], (names, rest) => [...assume(names, 'explicit', null), ...rest]),
  rule([closedBinder, binders], (first, rest) => [...first, ...rest]),
);

const classConstraint = choice(
  rule(
    [lookahead((input) => (input.isIdent() || input.is('_')) && input.is(':', 1)), name, ':', opt('!'), lconstr],
    (_, bound, literal, type) => ({ bound, literal, type }),
  ),
  rule([opt('!'), lconstr], (literal, type, loc) => ({ bound: { value: ANONYMOUS, loc }, literal, type })),
);

function generalizing(open: string, close: string, binding: BindingKind) {
  return rule([open, many1(classConstraint, ','), close], (constraints) =>
    constraints.map(({ bound, literal, type }): BinderExpr => ({
      kind: 'Assum',
      names: [bound],
      binding,
      type,
      generalized: { literal },
    })),
  );
}

closedBinder.add(
  rule(['(', many1(name), ':', lconstr, ')'], (names, type) => assume(names, 'explicit', type)),
  rule(['(', many1(name), ':=', lconstr, ')'], (names, value) =>
    value.kind === 'Cast' && value.cast === 'default'
      ? define(names, value.body, value.type)
      : define(names, value, null),
  ),
  rule(['(', many1(name), ':', lconstr, ':=', lconstr, ')'], (names, type, value) => define(names, value, type)),
  rule(['(', many1(name), ':', lconstr, '|', lconstr, ')'], (names, type, property, loc) => {
    const terms = [identExpr(names[0].value, names[0].loc), type, property];
    const args = terms.map((term) => ({ kind: 'term' as const, term }));
    return assume(names, 'explicit', { kind: 'Notation', key: '{ _ : _ | _ }', args, loc });
  }),
  rule(['{', many1(name), typeAnnotation, '}'], (names, type) => assume(names, 'maximal', type)),
  rule(['[', many1(name), typeAnnotation, ']'], (names, type) => assume(names, 'nonmaximal', type)),
  generalizing('`(', ')', 'explicit'),
  generalizing('`{', '}', 'maximal'),
  generalizing('`[', ']', 'nonmaximal'),
  rule(["'", pattern.at(0)], (pattern) => [{ kind: 'Pattern', pattern }]),
);

function define(names: readonly Located<Name>[], value: Expr, type: Expr | null): BinderExpr[] {
  if (names.length > 1) userError('Syntax error: a local definition has only one name.', names[1].loc);
  return [{ kind: 'Def', name: names[0], value, type }];
}

const recursionOrder = choice<RecursionOrder>(
  rule(['{', 'struct', locatedIdent, '}'], (argument, loc) => ({ kind: 'struct', argument, loc })),
  rule(['{', 'wf', constr, locatedIdent, '}'], (relation, argument, loc) => ({ kind: 'wf', relation, argument, loc })),
  rule(['{', 'measure', constr, opt(locatedIdent), opt(constr), '}'], (measure, argument, relation, loc) => ({
    kind: 'measure',
    measure,
    argument,
    relation,
    loc,
  })),
);

/** The binders of a recursive function, and its annotation. */
export const fixBinders: Parser<Pick<FunctionExpr, 'binders' | 'order'>> = parser('binders', (input) => {
  const binders: BinderExpr[] = [];
  for (;;) {
    const order = recursionOrder.parse(input);
    if (order !== FAIL) return { binders, order };
    const group = binder.parse(input);
    if (group === FAIL) return { binders, order: null };
    binders.push(...group);
  }
});

const recursiveFunction = seq(
  [locatedIdent, fixBinders, typeAnnotation, ':=', lconstr],
  (name, head, type, body): FunctionExpr => ({ name, ...head, type, body }),
);
const otherFunctions = opt(
  seq(['with', many1(recursiveFunction, 'with'), 'for', locatedIdent], (rest, name) => ({ rest, name })),
);

const returnClause = opt(after('return', term.at(100)));
const aliasClause = opt(after('as', name));
const dependentReturn = opt(
  seq([aliasClause, 'return', term.at(100)], (alias, returnType) => ({ alias, returnType })),
).map((given) => given ?? { alias: null, returnType: null });
const tupleNames = choice(
  rule(['(', many(name, ','), ')'], (names) => names),
  rule(['()'], () => []),
);

function fixRules(keyword: 'fix' | 'cofix') {
  const cofix = keyword === 'cofix';
  return [
    rule([keyword, recursiveFunction, otherFunctions], (first, others, loc): Expr => {
      return { kind: 'Fix', cofix, name: others?.name ?? first.name, functions: [first, ...(others?.rest ?? [])], loc };
    }),
    rule(['let', keyword, recursiveFunction, 'in', lconstr], (only, body, loc): Expr => {
      const value: Expr = { kind: 'Fix', cofix, name: only.name, functions: [only], loc };
      return { kind: 'LetIn', name: only.name, value, type: null, body, loc };
    }),
  ];
}

binderTerm.add(
  rule(['forall', openBinders, ',', lconstr], (binders, body, loc) => ({ kind: 'Prod', binders, body, loc })),
  rule(['fun', openBinders, '=>', lconstr], (binders, body, loc) => ({ kind: 'Lambda', binders, body, loc })),
  rule(
    ['let', name, binders, typeAnnotation, ':=', lconstr, 'in', lconstr],
    (name, binders, type, value, body, loc) => {
      if (!type && value.kind === 'Cast' && value.cast === 'default') [value, type] = [value.body, value.type];
      value = abstractExpr('Lambda', binders, value, value.loc);
      return { kind: 'LetIn', name, value, type: type && abstractExpr('Prod', binders, type, type.loc), body, loc };
    },
  ),
  rule(['let', tupleNames, dependentReturn, ':=', lconstr, 'in', lconstr], (names, result, term, body, loc) => ({
    kind: 'LetTuple',
    names,
    ...result,
    term,
    body,
    loc,
  })),
  rule(
    ['let', "'", pattern.at(200), opt(after('in', pattern.at(200))), ':=', lconstr, returnClause, 'in', lconstr],
    (bound, inClause, term, returnType, body, loc) => ({
      kind: 'Match',
      style: 'let-pattern',
      returnType,
      scrutinees: [{ term, alias: returnType && bound.kind === 'Alias' ? bound.name : null, inClause }],
      clauses: [{ alternatives: [[bound]], body, loc }],
      loc,
    }),
  ),
  rule(['if', lconstr, dependentReturn, 'then', lconstr, 'else', lconstr], (term, result, ifTrue, ifFalse, loc) => ({
    kind: 'If',
    term,
    ...result,
    ifTrue,
    ifFalse,
    loc,
  })),
  ...fixRules('fix'),
  ...fixRules('cofix'),
);

/** Whether `(x :=` or `(1 :=` comes next. */
export function startsNamedArgument(input: TokenStream): boolean {
  return input.is('(') && (input.isIdent(1) || input.peek(1).kind === 'number') && input.is(':=', 2);
}

const operand = term.at(9);
const argument = parser<Argument>('arg', (input) => {
  if (!startsNamedArgument(input)) {
    const value = operand.parse(input);
    return value === FAIL ? FAIL : { value, name: null };
  }
  const { text, start, end } = input.peek(1);
  input.position += 3;
  const value = lconstr.expect(input);
  input.expect(')');
  return { value, name: { value: text, loc: { start, end } } };
});

const scrutinee = seq([term.at(100), aliasClause, opt(after('in', pattern.at(200)))], (term, alias, inClause) => ({
  term,
  alias,
  inClause,
}));
const clause = seq([many1(many1(pattern.at(100), ','), '|'), '=>', lconstr], (alternatives, body, loc): ClauseExpr => ({
  alternatives,
  body,
  loc,
}));

/** Items separated by `;`, which may also follow the last. */
function fieldList<T>(field: Parser<T>): Parser<T[]> {
  return parser('record_declaration', (input) => {
    const fields: T[] = [];
    for (let next = field.parse(input); next !== FAIL; next = input.accept(';') ? field.parse(input) : FAIL)
      fields.push(next);
    return fields;
  });
}

/** `f x := t; g := u`, as between the braces of a record or an instance. */
export const recordFields: Parser<ExprOf<'Record'>['fields']> = fieldList(
  seq([qualid, binders, ':=', lconstr], (name, binders, value, loc) => ({
    name,
    value: abstractExpr('Lambda', binders, value, loc),
  })),
);

const literal = choice<Literal>(
  rule([numeral], (text) => ({ kind: 'Number', negative: false, text })),
  rule([string], (text) => ({ kind: 'String', text })),
);
const isPositiveNumber = (e: Expr | PatternExpr) =>
  e.kind === 'Literal' && e.literal.kind === 'Number' && !e.literal.negative;

const evarInstance = opt(
  between(
    '@{',
    many1(
      seq([ident, ':=', lconstr], (id, value) => ({ id, value })),
      ';',
    ),
    '}',
  ),
);

/** `[| a; b | default : type |]`, whose brackets are two tokens each. */
const array = parser<Expr>('array', (input) => {
  if (!input.is('[') || !input.is('|', 1) || !input.touchesNext()) return FAIL;
  input.position += 2;
  return arrayContents.expect(input);
});
const arrayContents = seq(
  [many(lconstr, ';'), '|', lconstr, '|', ']', universeInstance],
  (elements, last, levels, loc): Expr => {
    const [fallback, type] = last.kind === 'Cast' ? [last.body, last.type] : [last, null];
    return { kind: 'Array', levels, elements, fallback, type, loc };
  },
);

const cast = (token: string, cast: ExprOf<'Cast'>['cast']) =>
  rule([term, token, lconstr], (body, type, loc): Expr => ({ kind: 'Cast', body, cast, type, loc }));
const wrapped = (key: string, term: Expr, loc: Loc): Expr => ({
  kind: 'Notation',
  key,
  args: [{ kind: 'term', term }],
  loc,
});

term.addAt(
  { level: 200 },
  rule([binderTerm], (value) => value),
);
term.addAt({ level: 100 }, cast(':', 'default'), cast('<:', 'vm'), cast('<<:', 'native'));
term.addAt(
  { level: 10 },
  rule([term, many1(argument)], (head, args, loc) => ({ kind: 'App', head, args, loc })),
  rule(['@', qualid, universeInstance, many(operand)], (name, levels, args, loc) => ({
    kind: 'ExplicitApp',
    name,
    levels,
    args,
    loc,
  })),
  rule(['@', patternIdent, many1(ident.map(identExpr))], (id, args, loc) => ({ kind: 'SecondOrder', id, args, loc })),
);
term.addAt(
  { level: 9 },
  rule(['..', term.at(0), '..'], (body, loc) => ({ kind: 'Ellipsis', body, loc })),
);
term.addAt(
  { level: 1 },
  rule(
    [term, '.(', opt('@'), qualid, universeInstance, many(argument), ')'],
    (record, explicit, name, levels, args, loc) => ({ kind: 'Proj', explicit, name, levels, args, record, loc }),
  ),
  rule([term, '%', ident], (body, delimiter, loc) => ({ kind: 'Delimited', delimiter, body, loc })),
);
term.addAt(
  { level: 0 },
  rule([qualid, universeInstance], (name, levels, loc) => ({ kind: 'Ref', name, levels, loc })),
  rule([literal], (literal, loc) => ({ kind: 'Literal', literal, loc })),
  rule([sort], (sort, loc) => ({ kind: 'Sort', sort, loc })),
  rule([patternIdent, evarInstance], (name, instance, loc) => ({ kind: 'Evar', name, instance: instance ?? [], loc })),
  rule([array], (value) => value),
  rule(['_'], holeExpr),
  rule(['?', '[', ident, ']'], (id, loc) => ({ kind: 'Hole', name: { id, fresh: false }, loc })),
  rule(['?', '[', patternIdent, ']'], (id, loc) => ({ kind: 'Hole', name: { id, fresh: true }, loc })),
  // The parentheses are kept around a numeral so that `- (1)` is not the negative numeral.
  rule(['(', lconstr, ')'], (inner, loc) => (isPositiveNumber(inner) ? wrapped('( _ )', inner, loc) : inner)),
  rule(['{|', recordFields, barBrace], (fields, _, loc) => ({ kind: 'Record', fields, loc })),
  rule(['{', binderTerm, '}'], (inner, loc) => wrapped('{ _ }', inner, loc)),
  rule(['`{', lconstr, '}'], (body, loc) => ({ kind: 'Generalize', binding: 'maximal', body, loc })),
  rule(['`(', lconstr, ')'], (body, loc) => ({ kind: 'Generalize', binding: 'explicit', body, loc })),
  rule(
    ['match', many1(scrutinee, ','), returnClause, 'with', opt('|'), many(clause, '|'), 'end'],
    (scrutinees, returnType, _, clauses, loc) => ({
      kind: 'Match',
      style: 'regular',
      returnType,
      scrutinees,
      clauses,
      loc,
    }),
  ),
);

constr.add(
  rule([term.at(8)], (value) => value),
  rule(['@', qualid, universeInstance], (name, levels, loc) => ({ kind: 'ExplicitApp', name, levels, args: [], loc })),
);

function applyPattern(head: PatternExpr, args: readonly PatternExpr[], loc: Loc): PatternExpr {
  if (head.kind === 'Atom') return { kind: 'App', name: head.name, explicit: false, args, loc };
  if (head.kind === 'App') return { ...head, args: [...head.args, ...args], loc };
  if (head.kind === 'Notation') return { ...head, extra: [...head.extra, ...args], loc };
  return userError('Such pattern cannot have arguments.', head.loc);
}

const fieldPatterns = fieldList(seq([qualid, ':=', pattern.at(200)], (name, value) => ({ name, value })));

pattern.addAt(
  { level: 100 },
  rule([pattern, ':', lconstr], (pattern, type, loc) => ({ kind: 'Cast', pattern, type, loc })),
);
pattern.addAt(
  { level: 10 },
  rule([pattern, 'as', name], (pattern, name, loc) => ({ kind: 'Alias', pattern, name, loc })),
  rule([pattern, many1(pattern.at(9))], applyPattern),
  rule(['@', qualid, many(pattern.at(9))], (name, args, loc) => ({ kind: 'App', name, explicit: true, args, loc })),
);
pattern.addAt(
  { level: 1 },
  rule([pattern, '%', ident], (pattern, delimiter, loc) => ({ kind: 'Delimited', delimiter, pattern, loc })),
);
pattern.addAt(
  { level: 0 },
  rule([qualid], (name, loc) => ({ kind: 'Atom', name, loc })),
  rule([literal], (literal, loc) => ({ kind: 'Literal', literal, loc })),
  rule(['_'], (loc) => ({ kind: 'Wildcard', loc })),
  rule(['{|', fieldPatterns, barBrace], (fields, _, loc) => ({ kind: 'Record', fields, loc })),
  rule(['(', pattern.at(200), ')'], (inner, loc) =>
    isPositiveNumber(inner) ? { kind: 'Notation', key: '( _ )', args: [inner], extra: [], loc } : inner,
  ),
  rule(['(', pattern.at(200), '|', many1(pattern.at(200), '|'), ')'], (first, rest, loc) => ({
    kind: 'Or',
    alternatives: [first, ...rest],
    loc,
  })),
);
