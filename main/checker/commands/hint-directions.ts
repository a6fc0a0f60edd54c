/** `Hint Resolve ->` and `<-`, which declare one direction of an equivalence as a constant, and make a hint of that. */
import type { GlobalRef } from '../base/names';
import { EvarMap } from '../elaborate/evar-map';
import { freshGlobal, libTerm } from '../elaborate/fresh';
import { reduceToQuantifiedRef } from '../elaborate/reduce/to-inductive';
import { typeOf } from '../elaborate/retyping';
import { expandEvars } from '../elaborate/terms';
import { ANY_UNIVERSES } from '../elaborate/universe-declaration';
import { composeLambda, contextArgs, decomposeProdLets, mkArrow } from '../kernel/context';
import { argsOf, mkApp } from '../kernel/term';
import { libRef } from '../state/registered';
import type { Session } from '../state/session';
import { natural, qualid } from '../syntax/grammar/basic';
import { defineCommand } from '../syntax/grammar/commands';
import { many1, oneOf, opt } from '../syntax/grammar/parser';
import { resolveGlobal } from '../syntax/references';
import { addingHints, hintDatabases, hintsToResolve } from '../tactics/auto/hint-commands';
import { declareConstant, definitionEntry } from './declare';
import { labelOf } from '../elaborate/naming';

function declareDirection(session: Session, ref: GlobalRef, leftToRight: boolean): GlobalRef {
  const { env } = session;
  const sigma = EvarMap.fromEnv(env);
  const lemma = freshGlobal(env, sigma, ref);
  const statement = reduceToQuantifiedRef(env, sigma, libRef(env, 'core.iff.type'), typeOf(env, sigma, lemma));
  const { context, body } = decomposeProdLets(expandEvars(sigma, statement));
  const [a, b] = argsOf(body);
  const projection = libTerm(
    env,
    sigma,
    leftToRight ? 'core.iff.proj1' : 'core.iff.proj2',
    mkArrow(a, b),
    mkArrow(b, a),
    mkApp(lemma, contextArgs(context)),
  );
  const heading = { polymorphic: env.universesOf(ref) !== null, universes: ANY_UNIVERSES };
  const entry = definitionEntry(session, sigma, heading, composeLambda(context, projection), null);
  const name = `${labelOf(env, ref)}_proj_${leftToRight ? 'l2r' : 'r2l'}`;
  return declareConstant(session, name, entry, { kind: 'Definition' });
}

defineCommand(
  ['Hint', 'Resolve', oneOf('->', '<-'), many1(qualid), opt(natural), hintDatabases],
  (arrow, names, priority, databases) =>
    addingHints(databases, (session) =>
      names.flatMap((name) => {
        const ref = declareDirection(session, resolveGlobal(session, name), arrow === '->');
        return hintsToResolve(session, EvarMap.fromEnv(session.env), { ref }, { priority, pattern: null });
      }),
    ),
);
