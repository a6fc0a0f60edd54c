/** `Theorem` and its synonyms, mutual ones included, and `Goal`. */
import { words } from '../base/doc';
import { userError } from '../base/errors';
import type { Ident } from '../base/names';
import { freshGlobalIdent } from '../elaborate/naming';
import { isRelevantType } from '../elaborate/retyping';
import { normalize } from '../elaborate/terms';
import { finalizeUniverses, universesEntry } from '../elaborate/universe-declaration';
import { composeProd, decomposeProdLets, namedDecl } from '../kernel/context';
import type { Finiteness } from '../kernel/declarations';
import type { Env } from '../kernel/env';
import { findInductiveType } from '../kernel/inductive';
import type { Term } from '../kernel/term';
import type { Attributes } from '../state/command';
import type { Session } from '../state/session';
import type { BinderExpr, Expr, IdentDecl } from '../syntax/expr';
import { defineCommand } from '../syntax/grammar/commands';
import { seq } from '../syntax/grammar/entry';
import { many1 } from '../syntax/grammar/parser';
import { binders, lconstr } from '../syntax/grammar/terms';
import { identDecl } from '../syntax/grammar/universes';
import { bypassing, visibilityOf, type Heading } from './declare';
import { openProofNames } from './proof-state';
import { usingAttribute } from './proof-using';
import { solveHolesByObligationTactic } from './program/tactic';
import { startProof, type Claim } from './proving';
import { checkDistinct, Reader } from './reader';
import type { Recursion } from './recursion';

export interface StatementExpr {
  readonly decl: IdentDecl;
  readonly binders: readonly BinderExpr[];
  readonly type: Expr;
}

function finitenessOf(env: Env, type: Term): Finiteness | null {
  const found = findInductiveType(env, type);
  return found && env.block(found.inductive.block).finiteness;
}

/** Statements that all conclude in coinductive types are proved by corecursion; others by recursion on a premise. */
function mutualRecursion({ env, sigma }: Reader, claims: readonly Claim[]): Recursion {
  const types = claims.map(({ type }) => normalize(sigma, type));
  const functions = types.map((type, i) =>
    namedDecl(claims[i].heading.name.value, type, null, isRelevantType(env, sigma, type)),
  );
  const telescopes = types.map((type) => decomposeProdLets(type));
  if (telescopes.every(({ context, body }) => finitenessOf(env.pushContext(context), body) === 'coinductive'))
    return { functions, candidates: null };
  const candidates = telescopes.map(({ context }) =>
    context
      .flatMap((decl, i) => (decl.value ? [] : [finitenessOf(env.pushContext(context.slice(0, i)), decl.type)]))
      .flatMap((finiteness, position) => (finiteness && finiteness !== 'coinductive' ? [position] : [])),
  );
  if (candidates.some((positions) => positions.length === 0))
    userError(words('Cannot find common (mutual) inductive premises or coinductive conclusions in the statements.'));
  return { functions, candidates };
}

export function startTheorems(
  session: Session,
  attributes: Attributes,
  statements: readonly StatementExpr[],
  common: Pick<Heading, 'kind' | 'visibility' | 'then'>,
): void {
  const [polymorphic, program] = [attributes.polymorphic(session), attributes.program(session)];
  const around = bypassing(attributes);
  checkDistinct(
    statements.map(({ decl }) => decl.name),
    (id) => `${id} already exists.`,
  );
  around(session, () => {
    const reader = Reader.start(session.env, { polymorphic, program });
    const universes = reader.universes(statements[0].decl.universes);
    const claims = statements.map(({ decl, binders, type }): Claim => {
      const { inner, context, implicits } = reader.binders(binders);
      const conclusion = inner.type(type);
      return {
        heading: {
          ...common,
          name: decl.name,
          polymorphic,
          universes,
          implicits: [...implicits, ...conclusion.implicits],
        },
        type: composeProd(context, conclusion.term),
        introduced: context.map(({ binder }) => binder.name),
      };
    });
    (program ? reader.withFlags({ solveHole: solveHolesByObligationTactic }) : reader).finish();
    if (!universes.extensibleLevels || !universes.extensibleConstraints) {
      const stated = reader.sigma.fork();
      finalizeUniverses(
        stated,
        claims.map(({ type }) => type),
      );
      universesEntry(stated, polymorphic, universes);
    }
    const recursion = claims.length > 1 ? mutualRecursion(reader, claims) : undefined;
    startProof(session, reader.sigma, claims, { recursion, using: usingAttribute(session, attributes), around });
  });
}

const statement = seq([identDecl, binders, ':', lconstr], (decl, binders, type) => ({ decl, binders, type }));

for (const kind of ['Theorem', 'Lemma', 'Fact', 'Remark', 'Corollary', 'Proposition', 'Property'])
  defineCommand(
    [kind, many1(statement, 'with')],
    (statements) => (session, attributes) =>
      startTheorems(session, attributes, statements, { kind, visibility: visibilityOf(session, attributes, false) }),
    { role: 'opens-proof' },
  );

defineCommand(
  ['Goal', lconstr],
  (type) => (session, attributes) => {
    const value: Ident = freshGlobalIdent(session, 'Unnamed_thm', new Set(openProofNames(session)));
    const statement = { decl: { name: { value }, universes: null }, binders: [], type };
    const visibility = visibilityOf(session, attributes, false);
    startTheorems(session, attributes, [statement], { kind: 'Definition', visibility });
  },
  { role: 'opens-proof' },
);
