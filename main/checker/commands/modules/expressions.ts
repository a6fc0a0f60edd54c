/** Module expressions: their syntax, their translation for the kernel, and the objects that they bring. */
import { userError } from '../../base/errors';
import type { Ident, ModulePath } from '../../base/names';
import { EvarMap } from '../../elaborate/evar-map';
import { CLOSED } from '../../elaborate/pretype/options';
import { finalizeUniverses, universesEntry } from '../../elaborate/universe-declaration';
import type { ModuleBody } from '../../kernel/declarations';
import { DEFAULT_INLINE_LEVEL, type ModuleEntry, type ModuleExpr } from '../../kernel/entries';
import { constantOfField, indexOfFields } from '../../kernel/fields';
import type { EvaluatedModule } from '../../kernel/modules';
import { mapLevels } from '../../kernel/substitution';
import { levelAbstraction, mapConstraints } from '../../kernel/universes';
import { moduleNames, moduleTypeNames, qualidText, type Qualid } from '../../state/nametab';
import { defineNumberOption } from '../../state/options';
import type { Session } from '../../state/session';
import type { Expr, UniverseDeclExpr } from '../../syntax/expr';
import { natural, qualid } from '../../syntax/grammar/basic';
import { choice } from '../../syntax/grammar/entry';
import { FAIL, opt, parser, rule, type Parser } from '../../syntax/grammar/parser';
import type { TokenStream } from '../../syntax/grammar/stream';
import { lconstr } from '../../syntax/grammar/terms';
import { universeDecl } from '../../syntax/grammar/universes';
import { Reader } from '../reader';
import { moduleObject, objectsOf, substituteObjects, withObjects, type ModuleContents, type Objects } from './contents';

export const inlineLevel = defineNumberOption('Inline Level', DEFAULT_INLINE_LEVEL);

export type Syntax =
  | { readonly kind: 'name'; readonly name: Qualid }
  | { readonly kind: 'apply'; readonly functor: Syntax; readonly argument: Syntax }
  | { readonly kind: 'with-module'; readonly base: Syntax; readonly field: Qualid; readonly module: Qualid }
  | {
      readonly kind: 'with-definition';
      readonly base: Syntax;
      readonly field: Qualid;
      readonly universes: UniverseDeclExpr | null;
      readonly body: Expr;
    };

export interface ModuleSyntax {
  readonly syntax: Syntax;
  readonly inline: number | null | 'default';
}

function parseAtom(input: TokenStream): Syntax | null {
  if (input.accept('(')) {
    const inner = parseExpression(input) ?? input.error('[module_expr] expected');
    input.expect(')');
    return inner;
  }
  const name = qualid.parse(input);
  return name === FAIL ? null : { kind: 'name', name };
}

function parseWith(input: TokenStream, base: Syntax): Syntax {
  const isModule = input.accept('Module');
  if (!isModule) input.expect('Definition');
  const field = qualid.expect(input);
  const universes = isModule ? null : opt(universeDecl).expect(input);
  input.expect(':=');
  if (isModule) return { kind: 'with-module', base, field, module: qualid.expect(input) };
  return { kind: 'with-definition', base, field, universes, body: lconstr.expect(input) };
}

function parseExpression(input: TokenStream): Syntax | null {
  let result = parseAtom(input);
  while (result) {
    const argument = parseAtom(input);
    if (argument) result = { kind: 'apply', functor: result, argument };
    else if (input.accept('with')) result = parseWith(input, result);
    else break;
  }
  return result;
}

const inlining = choice<number | null>(
  rule(['[', 'inline', 'at', 'level', natural, ']'], (level) => level),
  rule(['[', 'no', 'inline', ']'], () => null),
);

export const moduleExpr: Parser<ModuleSyntax> = parser(
  'module_expr',
  (input) => {
    const noInlining = input.accept('!');
    const syntax = parseExpression(input);
    if (!syntax) return noInlining ? input.error('[module_expr] expected') : FAIL;
    const level = noInlining ? null : inlining.parse(input);
    return { syntax, inline: level === FAIL ? 'default' : level };
  },
  ['!', ':='],
);

export type Wanted = 'module' | 'module type' | 'module or module type';

function locate(session: Session, name: Qualid, wanted: Wanted): ModulePath {
  const found =
    (wanted !== 'module type' ? moduleNames.locate(session, name) : undefined) ??
    (wanted !== 'module' ? moduleTypeNames.locate(session, name) : undefined);
  return found ?? userError(`${qualidText(name)} is not a ${wanted}.`, name.loc);
}

/** Whether the signature has a polymorphic constant under these labels. */
function isPolymorphicField({ fields }: ModuleBody, [label, ...deeper]: readonly Ident[]): boolean {
  const { members, modules } = indexOfFields(fields.force());
  const [member, inner] = [members.get(label), modules.get(label)];
  if (deeper.length > 0) return !!inner && isPolymorphicField(inner.body, deeper);
  return member?.kind === 'constant' && constantOfField(member).universes !== null;
}

function definitionClause(session: Session, clause: Syntax & { kind: 'with-definition' }, polymorphic: boolean) {
  const { env } = session;
  const sigma = EvarMap.fromEnv(env);
  const reader = new Reader(env, sigma, CLOSED);
  const declared = reader.universes(clause.universes);
  const [body] = finalizeUniverses(sigma, [reader.term(clause.body).term]);
  const entry = universesEntry(sigma, polymorphic, declared);
  if (entry.kind === 'monomorphic') {
    session.safe = session.safe.addUniverses(entry);
    return { body, universes: null };
  }
  const bind = levelAbstraction(entry.levels);
  return {
    body: mapLevels(body, bind),
    universes: { names: entry.names, constraints: mapConstraints(entry.constraints, bind) },
  };
}

/** It may add the universes of `with Definition` clauses to the session. */
export function resolveModule(session: Session, { syntax, inline }: ModuleSyntax, wanted: Wanted): ModuleEntry {
  const resolve = (node: Syntax): ModuleExpr => {
    if (node.kind === 'name') return { kind: 'path', path: locate(session, node.name, wanted) };
    if (node.kind === 'apply') {
      const functor = resolve(node.functor);
      if (node.argument.kind !== 'name') userError('Application of modules is restricted to paths.');
      return { kind: 'apply', functor, argument: locate(session, node.argument.name, 'module') };
    }
    const refined = { base: resolve(node.base), labels: [...node.field.path, node.field.id] };
    if (node.kind === 'with-module')
      return { kind: node.kind, ...refined, module: locate(session, node.module, 'module') };
    let head = refined.base;
    while (head.kind !== 'path') head = head.kind === 'apply' ? head.functor : head.base;
    const polymorphic = isPolymorphicField(session.env.findModule(head.path)!.body, refined.labels);
    return { kind: node.kind, ...refined, ...definitionClause(session, node, polymorphic) };
  };
  return { expr: resolve(syntax), inline: inline === 'default' ? inlineLevel.get(session) : inline };
}

/** After `with Module X := M`, the submodule `X` has all that `M` has. */
function replaceSubmodule(
  session: Session,
  objects: Objects,
  [label, ...deeper]: readonly Ident[],
  by: ModulePath,
): Objects {
  return objects.map((object) => {
    const contents = object.data as ModuleContents;
    if (object.kind !== moduleObject.name || contents.id !== label) return object;
    const replace = (inner: Objects) => {
      if (deeper.length > 0) return replaceSubmodule(session, inner, deeper, by);
      const alias = session.safe.evaluate({ expr: { kind: 'path', path: by }, inline: null }, contents.module);
      return substituteObjects(objectsOf(session, by), alias.substitution);
    };
    const frozen = replace(contents.kind === 'module' ? contents.objects : contents.objects.force());
    return { ...object, data: withObjects(contents, () => frozen) };
  });
}

/** The objects of what `entry` denotes, given the kernel's evaluation of it. */
export function objectsOfEntry(session: Session, entry: ModuleEntry, evaluated: EvaluatedModule): Objects {
  const refine = (expr: ModuleExpr): Objects => {
    if (expr.kind === 'path') return substituteObjects(objectsOf(session, evaluated.source), evaluated.substitution);
    if (expr.kind === 'apply') return refine(expr.functor);
    return expr.kind === 'with-module'
      ? replaceSubmodule(session, refine(expr.base), expr.labels, expr.module)
      : refine(expr.base);
  };
  return refine(entry.expr);
}
