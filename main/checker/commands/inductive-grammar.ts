/** The syntax that inductive types, records and classes share. */
import { spanning, type Located } from '../base/loc';
import type { Ident, Name } from '../base/names';
import type { Attribute } from '../state/command';
import { abstractExpr, holeExpr, type BinderExpr, type Expr, type IdentDecl } from '../syntax/expr';
import { quotedAttributes } from '../syntax/grammar/attributes';
import { locatedIdent, name, natural } from '../syntax/grammar/basic';
import { after, choice, seq } from '../syntax/grammar/entry';
import { FAIL, many1, opt, parser, rule, type Parser } from '../syntax/grammar/parser';
import { binders, lconstr, typeAnnotation } from '../syntax/grammar/terms';
import { identDecl } from '../syntax/grammar/universes';
import { whereClauses, type WhereClause } from '../syntax/notation/commands';
import { typeOrCoercion } from './assumptions';

export interface ConstructorExpr {
  readonly name: Located<Ident>;
  readonly coercion: boolean;
  readonly binders: readonly BinderExpr[];
  readonly conclusion: Expr | null;
}

export interface FieldExpr {
  readonly name: Located<Name>;
  /** `:>`, which in a class makes an instance. */
  readonly coercion: boolean;
  readonly type: Expr | null;
  readonly value: Expr | null;
  readonly priority: number | null;
  readonly where: readonly WhereClause[];
  readonly attributes: readonly Attribute[];
}

export interface FieldsExpr {
  readonly kind: 'fields';
  readonly constructorName: Located<Ident> | null;
  readonly fields: readonly FieldExpr[];
  /** `as r`: what the projections call the record. */
  readonly alias: Located<Ident> | null;
}

export type ContentsExpr =
  FieldsExpr | { readonly kind: 'constructors'; readonly constructors: readonly ConstructorExpr[] };

export interface TypeExpr {
  /** `>`: a record's constructor is a coercion. */
  readonly coercion: boolean;
  readonly decl: IdentDecl;
  readonly params: readonly BinderExpr[];
  /** The parameters after a bar. Those before it are then left out of recursive occurrences. */
  readonly varying: readonly BinderExpr[] | null;
  readonly arity: Expr | null;
  readonly contents: ContentsExpr;
  readonly where: readonly WhereClause[];
}

const typed = opt(seq([typeOrCoercion, lconstr], (coercion, type) => ({ coercion, type })));

const constructorExpr = seq([locatedIdent, binders, typed], (name, binders, given): ConstructorExpr => ({
  name,
  coercion: given?.coercion ?? false,
  binders,
  conclusion: given && given.type,
}));

const field = seq(
  [quotedAttributes, name, binders, typed, opt(after(':=', lconstr)), opt(after('|', natural)), whereClauses],
  (attributes, name, binders, given, body, priority, where, loc): FieldExpr => {
    let type = given?.type ?? (body ? null : holeExpr(name.loc));
    if (!type && body?.kind === 'Cast' && body.cast === 'default') [body, type] = [body.body, body.type];
    return {
      name,
      coercion: given?.coercion ?? false,
      type: type && abstractExpr('Prod', binders, type, loc),
      value: body && abstractExpr('Lambda', binders, body, loc),
      priority,
      where,
      attributes,
    };
  },
);

const fields = parser<FieldExpr[]>('record_fields', (input) => {
  const all: FieldExpr[] = [];
  while (!input.is('}')) {
    all.push(field.expect(input));
    if (!input.accept(';')) break;
  }
  return all;
});

const alias = opt(after('as', locatedIdent));
const constructors = many1(constructorExpr, '|');
const braces = seq(['{', fields, '}', alias], (fields, alias) => ({ fields, alias }));

/** A name and a brace start a record, so a first constructor with implicit binders needs its bar. */
const contents = parser<ContentsExpr>('constructor_list_or_record_decl', (input) => {
  const constructorName = input.isIdent() && input.is('{', 1) ? locatedIdent.expect(input) : null;
  if (input.is('{')) return { kind: 'fields', constructorName, ...braces.expect(input) };
  const listed = input.accept('|') ? constructors.expect(input) : constructors.parse(input);
  return { kind: 'constructors', constructors: listed === FAIL ? [] : listed };
});

const definedAs = choice<ContentsExpr>(
  rule([':=', contents], (given) => given),
  rule([], () => ({ kind: 'fields', constructorName: null, fields: [], alias: null })),
);

export const constructorType = ({ name, binders, conclusion }: ConstructorExpr): Expr =>
  abstractExpr('Prod', binders, conclusion ?? holeExpr(name.loc), spanning(name.loc, conclusion?.loc));

export const typeDefinitions: Parser<TypeExpr[]> = many1(
  seq(
    [opt('>'), identDecl, binders, opt(after('|', binders)), typeAnnotation, definedAs, whereClauses],
    (coercion, decl, params, varying, arity, contents, where): TypeExpr => ({
      coercion,
      decl,
      params,
      varying,
      arity,
      contents,
      where,
    }),
  ),
  'with',
);
