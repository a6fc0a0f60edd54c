/** The grammar of sorts, universe instances and universe declarations. */
import type { SortFamily } from '../../kernel/sorts';
import type { IdentDecl, LevelExpr, SortExpr, SortNameExpr, UniverseConstraintExpr, UniverseDeclExpr } from '../expr';
import { locatedIdent, natural, qualid } from './basic';
import { after, between, choice, seq } from './entry';
import { FAIL, lookahead, many, many1, oneOf, opt, parser, rule, type Parser } from './parser';

export const sortFamily: Parser<SortFamily> = oneOf('SProp', 'Prop', 'Set', 'Type');

const universeName: Parser<SortNameExpr> = choice<SortNameExpr>(
  rule([oneOf('Set', 'Prop')], (kind) => ({ kind })),
  rule([qualid], (name) => ({ kind: 'name', name })),
);

const shifted = seq([universeName, opt(after('+', natural))], (name, offset) => ({ name, offset: offset ?? 0 }));

export const sort: Parser<SortExpr> = choice<SortExpr>(
  rule([oneOf('SProp', 'Prop', 'Set')], (kind) => ({ kind: 'max', members: [{ name: { kind }, offset: 0 }] })),
  rule(['Type'], () => ({ kind: 'anonymous', rigid: true })),
  rule(['Type', '@{', '_', '}'], () => ({ kind: 'anonymous', rigid: false })),
  rule(['Type', '@{', 'max', '(', many1(shifted, ','), ')', '}'], (members) => ({ kind: 'max', members })),
  rule(['Type', '@{', shifted, '}'], (member) => ({ kind: 'max', members: [member] })),
);

const level = choice<LevelExpr>(
  rule([oneOf('Type', '_')], (word) => ({ kind: 'anonymous', rigid: word === 'Type' })),
  rule([universeName], (name) => name),
);

/** An optional `@{u v}`. */
export const universeInstance: Parser<LevelExpr[] | null> = opt(between('@{', many(level), '}'));

export const universeConstraint: Parser<UniverseConstraintExpr> = seq(
  [universeName, oneOf('<', '<=', '='), universeName],
  (left, relation, right) => ({ left, relation, right }),
);

/** `|}` is two tokens that touch, unless a notation has made it a keyword. */
export const barBrace: Parser<null> = parser("'|}'", (input) => {
  if (input.accept('|}')) return null;
  if (!input.is('|') || !input.is('}', 1) || !input.touchesNext()) return FAIL;
  input.position += 2;
  return null;
});

const declaredLevel = choice(
  rule([locatedIdent], (name) => ({ name, variance: null as UniverseDeclExpr['variances'][number] })),
  rule([lookahead((input) => input.isIdent(1)), oneOf('*', '+', '='), locatedIdent], (_, variance, name) => ({
    name,
    variance,
  })),
);

const constraints = choice<Pick<UniverseDeclExpr, 'constraints' | 'extensibleConstraints'>>(
  rule(['|', many(universeConstraint, ','), opt('+'), '}'], (constraints, extensibleConstraints) => ({
    constraints,
    extensibleConstraints,
  })),
  rule(['}'], () => ({ constraints: [], extensibleConstraints: true })),
  rule([barBrace], () => ({ constraints: [], extensibleConstraints: false })),
);

export const universeDecl: Parser<UniverseDeclExpr> = seq(
  ['@{', many(declaredLevel), opt('+'), constraints],
  (levels, extensibleNames, rest) => ({
    names: levels.map(({ name }) => name),
    variances: levels.map(({ variance }) => variance),
    extensibleNames,
    ...rest,
  }),
);

export const identDecl: Parser<IdentDecl> = seq([locatedIdent, opt(universeDecl)], (name, universes) => ({
  name,
  universes,
}));
