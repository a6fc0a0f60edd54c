/** `Definition`, `Example`, `Let`, and the definitions that are at once coercions or canonical structures. */
import { userError } from '../base/errors';
import type { GlobalRef } from '../base/names';
import { reduce } from '../elaborate/reduce/evaluate';
import { redExprEntry, type RawRedExpr } from '../elaborate/reduce/grammar';
import { resolveRedExpr } from '../elaborate/reduce/resolve';
import { normalize } from '../elaborate/terms';
import { composeLambda, composeProd } from '../kernel/context';
import { mkCase, mkLambda, mkLetIn, type Term } from '../kernel/term';
import type { Attributes, Command } from '../state/command';
import type { Session } from '../state/session';
import { abstractExpr, type BinderExpr, type Expr, type IdentDecl } from '../syntax/expr';
import { command } from '../syntax/grammar/commands';
import { between, choice } from '../syntax/grammar/entry';
import { opt, rule } from '../syntax/grammar/parser';
import { binders, lconstr } from '../syntax/grammar/terms';
import { identDecl } from '../syntax/grammar/universes';
import { declareCanonical } from './canonical';
import { declareCoercion, declareSubclass, endOfSentence } from './coercions';
import { bypassing, checkNewName, declareDefinition, visibilityOf, type Heading } from './declare';
import { declareProgram } from './program/obligations';
import { evaluateUsing, usingAttribute } from './proof-using';
import { Reader } from './reader';
import { startTheorems } from './theorem';

interface DefinitionExpr {
  readonly binders: readonly BinderExpr[];
  readonly type: Expr | null;
  readonly reduction: RawRedExpr | null;
  /** Null when it is to be built by tactics, in which case there is a type. */
  readonly body: Expr | null;
}

type Common = Pick<Heading, 'kind' | 'visibility' | 'then'>;

/** A binder that is a pattern stands for a match. The type goes inside it, as a cast that `withoutResultCast` removes. */
function withoutPatterns(written: DefinitionExpr & { readonly body: Expr }): typeof written {
  const { binders, type, body } = written;
  const first = binders.findIndex(({ kind }) => kind === 'Pattern');
  if (first < 0) return written;
  const result: Expr = type ? { kind: 'Cast', body, cast: 'default', type, loc: body.loc } : body;
  const inner = abstractExpr('Lambda', binders.slice(first), result, body.loc);
  return { ...written, binders: binders.slice(0, first), type: null, body: inner };
}

function withoutResultCast(term: Term): Term {
  if (term.kind === 'Lambda') return mkLambda(term.binder, term.type, withoutResultCast(term.body));
  if (term.kind === 'LetIn') return mkLetIn(term.binder, term.value, term.type, withoutResultCast(term.body));
  if (term.kind === 'Case') return mkCase(term.info, term.motive, term.scrutinee, term.branches.map(withoutResultCast));
  return term.kind === 'Cast' ? term.body : term;
}

function define(
  session: Session,
  attributes: Attributes,
  decl: IdentDecl,
  given: DefinitionExpr,
  common: Common,
): void {
  if (!given.body)
    return startTheorems(session, attributes, [{ decl, binders: given.binders, type: given.type! }], common);
  const written = withoutPatterns({ ...given, body: given.body });
  const [polymorphic, program] = [attributes.polymorphic(session), attributes.program(session)];
  const using = usingAttribute(session, attributes);
  checkNewName(session, decl.name);
  bypassing(attributes)(session, () => {
    const reader = Reader.start(session.env, { polymorphic, program });
    const { sigma } = reader;
    const universes = reader.universes(decl.universes);
    const { inner, context, implicits } = reader.binders(written.binders);
    const declared = written.type && inner.type(written.type);
    const value = inner.term(written.body, declared && declared.term);
    const reduced = written.reduction
      ? reduce(inner.env, sigma, resolveRedExpr(inner.env, sigma, written.reduction), normalize(sigma, value.term))
      : value.term;
    const own = (declared ?? value).implicits;
    const heading = { ...common, name: decl.name, polymorphic, universes, implicits: [...implicits, ...own] };
    const body = composeLambda(context, given.type && !written.type ? withoutResultCast(reduced) : reduced);
    const type = declared && composeProd(context, declared.term);
    if (program) return declareProgram(session, reader, { heading, body, type });
    reader.finishDefinition(body, type);
    const mentioned = (type ? [type, body] : [body]).map((term) => normalize(sigma, term));
    declareDefinition(session, heading, sigma, body, type, using && evaluateUsing(session.env, using, mentioned));
  });
}

/** What `Definition` does. */
export function definePlainly(
  session: Session,
  attributes: Attributes,
  decl: IdentDecl,
  given: Omit<DefinitionExpr, 'reduction'>,
): void {
  const visibility = visibilityOf(session, attributes, false);
  define(session, attributes, decl, { ...given, reduction: null }, { kind: 'Definition', visibility });
}

const reduction = opt(between('Eval', redExprEntry, 'in'));

const definitionBody = choice<DefinitionExpr>(
  rule([binders, ':=', reduction, lconstr], (binders, reduction, body) =>
    body.kind === 'Cast' && body.cast === 'default'
      ? { binders, reduction, body: body.body, type: body.type }
      : { binders, reduction, body, type: null },
  ),
  rule([binders, ':', lconstr, ':=', reduction, lconstr], (binders, type, reduction, body) => ({
    binders,
    type,
    reduction,
    body,
  })),
  rule([binders, ':', lconstr, endOfSentence], (binders, type) => ({ binders, type, reduction: null, body: null })),
);

/** `describe` reads the attributes that are proper to the keyword. */
function defineKeyword(words: readonly string[], describe: (session: Session, attributes: Attributes) => Common): void {
  const parsed = (decl: IdentDecl, written: DefinitionExpr): Command => ({
    name: words.join(' '),
    role: written.body ? undefined : 'opens-proof',
    run: (session, attributes) => define(session, attributes, decl, written, describe(session, attributes)),
  });
  command.add(
    words.length === 1
      ? rule([words[0], identDecl, definitionBody], parsed)
      : rule([words[0], words[1], identDecl, definitionBody], parsed),
  );
}

const canonicalHook = (local: boolean) => (session: Session, ref: GlobalRef) => declareCanonical(session, ref, local);

for (const kind of ['Definition', 'Example', 'Let'])
  defineKeyword([kind], (session, attributes) => {
    const visibility = visibilityOf(session, attributes, kind === 'Let');
    const then = attributes.flag('canonical') ? canonicalHook(visibility !== 'global') : undefined;
    return { kind: kind === 'Let' ? 'Definition' : kind, visibility, then };
  });

for (const words of [['Canonical'], ['Canonical', 'Structure']])
  defineKeyword(words, (session, attributes) => {
    const visibility = visibilityOf(session, attributes, false);
    return { kind: 'Canonical', visibility, then: canonicalHook(visibility !== 'global') };
  });

defineKeyword(['Coercion'], (session, attributes) => {
  const visibility = visibilityOf(session, attributes, false);
  const options = {
    local: visibility !== 'global',
    polymorphic: attributes.polymorphic(session),
    reversible: attributes.flag('reversible'),
    nonuniform: attributes.flag('nonuniform'),
  };
  return { kind: 'Coercion', visibility, then: (session, ref) => declareCoercion(session, ref, options) };
});

defineKeyword(['SubClass'], (session, attributes) => {
  const visibility = visibilityOf(session, attributes, false);
  if (attributes.flag('program')) userError('This command does not support this attribute: program.');
  const options = { local: visibility !== 'global', polymorphic: attributes.polymorphic(session) };
  return { kind: 'Definition', visibility, then: (session, ref) => declareSubclass(session, ref, options) };
});
