/** The built-in grammar of Ltac2's expressions, patterns and types. */
import { userError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import { ANONYMOUS } from '../../base/names';
import { bigNatural, ident, locatedIdent, qualid, string } from '../../syntax/grammar/basic';
import { after, choice, Entry, seq } from '../../syntax/grammar/entry';
import { FAIL, lookahead, many, many1, opt, parser, rule, type Parser, type Rule } from '../../syntax/grammar/parser';
import { constr, lconstr } from '../../syntax/grammar/terms';
import {
  apply,
  call,
  construct,
  coreName,
  isConstructorName,
  lambda,
  list,
  named,
  quote,
  tuple,
  variable,
  type Binding,
  type PatternSyntax,
  type Syntax,
  type TypeSyntax,
} from './syntax';

export const plugin = 'ltac2';

/** Adds built-in rules that count once the plugin is loaded. */
export const addRules = <T>(entry: Entry<T>, level: number, ...rules: Rule<T>[]): Entry<T> =>
  entry.addAt({ plugin, level }, ...rules);

export const typeEntry = new Entry<TypeSyntax>('ltac2_type', {
  levels: [
    [5, 'right'],
    [2, 'left'],
    [1, 'left'],
    [0, 'left'],
  ],
});
export const typeVariable = after("'", ident);

addRules(
  typeEntry,
  5,
  rule([typeEntry, '->', typeEntry], (from, to, loc) => ({ kind: 'arrow', from, to, loc })),
);
addRules(
  typeEntry,
  2,
  rule([typeEntry, '*', many1(typeEntry.at(1), '*')], (first, rest, loc) => ({
    kind: 'tuple',
    items: [first, ...rest],
    loc,
  })),
);
addRules(
  typeEntry,
  1,
  rule([typeEntry, qualid], (arg, name, loc) => ({ kind: 'named', name, args: [arg], loc })),
);
addRules(
  typeEntry,
  0,
  rule(['(', many1(typeEntry.at(5), ','), ')', opt(qualid)], (args, name, loc) =>
    name
      ? { kind: 'named', name, args, loc }
      : args.length === 1
        ? args[0]
        : userError('Syntax error: a type constructor is expected after these arguments.', loc),
  ),
  rule([typeVariable], (name, loc) => ({ kind: 'variable', name, loc })),
  rule(['_'], (loc) => ({ kind: 'variable', name: ANONYMOUS, loc })),
  rule([qualid], (name, loc) => ({ kind: 'named', name, args: [], loc })),
);

const patternEntry = new Entry<PatternSyntax>('tac2pat', {
  levels: [
    [2, 'right'],
    [1, 'left'],
    [0, 'left'],
  ],
});
const corePattern = (name: string, args: PatternSyntax[], loc?: Loc): PatternSyntax => ({
  kind: 'constructor',
  name: coreName(name),
  args,
  loc,
});
const startsConstructor = lookahead(
  (input) => input.isIdent() && (isConstructorName(input.peek().text) || input.peek(1).kind === 'field'),
);

addRules(
  patternEntry,
  2,
  rule([patternEntry, '::', patternEntry], (head, tail, loc) => corePattern('::', [head, tail], loc)),
);
addRules(
  patternEntry,
  1,
  rule([startsConstructor, qualid, many(patternEntry.at(0))], (_, name, args, loc) => ({
    kind: 'constructor',
    name,
    args,
    loc,
  })),
);
addRules(
  patternEntry,
  0,
  rule(['_'], (loc) => named(ANONYMOUS, loc)),
  rule(['()'], (loc) => ({ kind: 'tuple', items: [], loc })),
  rule(['[', ']'], (loc) => corePattern('[]', [], loc)),
  rule(['(', many(patternEntry, ','), opt(after(':', typeEntry)), ')'], (items, type, loc) => {
    const pattern: PatternSyntax = items.length === 1 ? items[0] : { kind: 'tuple', items, loc };
    return type ? { kind: 'cast', pattern, type, loc } : pattern;
  }),
  rule([qualid], (name, loc) =>
    name.path.length > 0 || isConstructorName(name.id)
      ? { kind: 'constructor', name, args: [], loc }
      : named(name.id, loc),
  ),
);

export const expression = new Entry<Syntax>('ltac2_expr', {
  levels: [
    [6, 'right'],
    [5, 'left'],
    [4, 'left'],
    [3, 'left'],
    [2, 'right'],
    [1, 'left'],
    [0, 'left'],
  ],
});
export const anyExpression = expression.at(6);

const resultType = opt(after(':', typeEntry));
const cast = (value: Syntax, type: TypeSyntax | null): Syntax =>
  type ? { kind: 'cast', value, type, loc: value.loc } : value;

/** `f x y : type := body`, or `pattern := body`. */
export const binding: Parser<Binding> = seq(
  [many1(patternEntry.at(0)), resultType, ':=', anyExpression],
  ([pattern, ...params], type, body, loc) => {
    if (params.length > 0 && pattern.kind !== 'variable') userError('Invalid pattern', pattern.loc);
    return { pattern, value: lambda(params, cast(body, type), loc) };
  },
);

/** Cases separated by bars, the first of which is optional. */
export const branchesOf = <T>(branch: Parser<T>): Parser<T[]> =>
  seq([opt('|'), many(branch, '|')], (_, branches) => branches);
const branch = seq([patternEntry, '=>', anyExpression], (pattern, value): Binding => ({ pattern, value }));

addRules(
  expression,
  6,
  rule([expression, ';', expression], (first, second, loc) => ({ kind: 'sequence', first, second, loc })),
);
addRules(
  expression,
  5,
  rule(['fun', many1(patternEntry.at(0)), resultType, '=>', anyExpression], (params, type, body, loc) =>
    lambda(params, cast(body, type), loc),
  ),
  rule(['let', opt('rec'), many1(binding, 'with'), 'in', anyExpression], (recursive, bindings, body, loc) => ({
    kind: 'let',
    recursive,
    bindings,
    body,
    loc,
  })),
  rule(['match', expression.at(5), 'with', branchesOf(branch), 'end'], (subject, branches, loc) => ({
    kind: 'match',
    subject,
    branches,
    loc,
  })),
  rule(
    ['if', expression.at(5), 'then', expression.at(5), 'else', expression.at(5)],
    (subject, ifTrue, ifFalse, loc) => {
      const branches = [ifTrue, ifFalse].map((value, i) => ({
        pattern: corePattern(String(i === 0), [], subject.loc),
        value,
      }));
      return { kind: 'match', subject, branches, loc };
    },
  ),
);
addRules(
  expression,
  3,
  rule([expression, ',', many1(expression.at(2), ',')], (first, rest, loc) => ({ ...tuple(first, ...rest), loc })),
);
addRules(
  expression,
  2,
  rule([expression, '::', expression], (head, tail, loc) => ({ ...construct('::', head, tail), loc })),
);
addRules(
  expression,
  1,
  rule([expression, many1(expression.at(0))], apply),
  rule([expression, '.(', qualid, ')', opt(after(':=', expression.at(5)))], (record, name, assigned, loc) => ({
    kind: 'field',
    record,
    name,
    assigned,
    loc,
  })),
);

/** A mark that touches an identifier, as in `$x`. */
export const marked = (mark: string) =>
  parser(
    mark,
    (input) =>
      input.is(mark) && input.isIdent(1) && input.touchesNext() && input.accept(mark)
        ? locatedIdent.parse(input)
        : FAIL,
    [mark],
  );

const signedInteger = parser('integer', (input) => {
  const negative = input.is('-') && input.peek(1).kind === 'number' && input.touchesNext() && input.accept('-');
  const value = bigNatural.parse(input);
  return value === FAIL || !negative ? value : -value;
});

export const identLiteral: Parser<Syntax> = ident.map((id, loc) => quote('ident', id, loc));

/** A global, `&hypothesis` or `$variable`. */
export const reference = choice<Syntax>(
  rule(['&', identLiteral], (id) => construct('Std.VarRef', id)),
  rule(['$', locatedIdent], variable),
  rule([qualid], (name, loc) => quote('reference', name, loc)),
);

const fieldList = parser('fields', (input) => {
  const fields = [];
  for (let name = qualid.parse(input); name !== FAIL; name = input.accept(';') ? qualid.parse(input) : FAIL) {
    input.expect(':=');
    fields.push({ name, value: expression.at(1).expect(input) });
  }
  return fields;
});

addRules(
  expression,
  0,
  rule(['()'], (loc) => ({ ...tuple(), loc })),
  rule(['(', ')'], (loc) => ({ ...tuple(), loc })),
  rule(['(', anyExpression, resultType, ')'], cast),
  rule(['[', many(expression.at(5), ';'), ']'], (items, loc) => ({ ...list(items), loc })),
  rule(['{', fieldList, '}'], (fields, loc) => ({ kind: 'record', fields, loc })),
  rule([signedInteger], (value, loc) =>
    BigInt.asIntN(63, value) === value ? { kind: 'literal', value, loc } : userError('This number is too large.', loc),
  ),
  rule([string], (value, loc) => ({ kind: 'literal', value, loc })),
  rule(['@', identLiteral], (id) => id),
  rule(['&', identLiteral], (id, loc) => ({ ...call('Control.hyp', id), loc })),
  rule(["'", constr], (term, loc) => quote('open_constr', term, loc)),
  ...['constr', 'open_constr', 'preterm', 'pattern', 'pat'].map((tag) =>
    rule([tag, ':', '(', lconstr, ')'], (term, loc) => quote(tag === 'pat' ? 'pattern' : tag, term, loc)),
  ),
  rule(['ident', ':', '(', identLiteral, ')'], (id) => id),
  rule(['reference', ':', '(', reference, ')'], (ref) => ref),
  rule([qualid], (name, loc) => ({ kind: isConstructorName(name.id) ? 'constructor' : 'name', name, loc })),
);
