/** The commands that serve the equality tactics: `Derive Inversion`, equivalent keys, `Keep Equalities`, and `Print Hint` for a goal. */
import { join, newline, type Doc } from '../base/doc';
import { notice } from '../base/messages';
import type { Inductive } from '../base/names';
import { EvarMap } from '../elaborate/evar-map';
import { elaborate } from '../elaborate/pretype/elaborate';
import { OPEN } from '../elaborate/pretype/options';
import { showGlobal } from '../elaborate/show';
import { normalize } from '../elaborate/terms';
import { ANY_UNIVERSES } from '../elaborate/universe-declaration';
import { qualidOf, type Qualid } from '../state/nametab';
import { defineObject } from '../state/objects';
import { defineOptionTable } from '../state/options';
import type { Session } from '../state/session';
import type { Expr } from '../syntax/expr';
import { locatedIdent } from '../syntax/grammar/basic';
import { defineCommand } from '../syntax/grammar/commands';
import { after } from '../syntax/grammar/entry';
import { oneOf, opt } from '../syntax/grammar/parser';
import { constr } from '../syntax/grammar/terms';
import { sortFamily } from '../syntax/grammar/universes';
import { intern } from '../syntax/intern/intern';
import { resolveInductive } from '../syntax/references';
import { showHintsForGoal } from '../tactics/auto/print-hints';
import { keptEqualities } from '../tactics/equality/differences';
import { proveInversionLemma } from '../tactics/equality/inversion-lemmas';
import { equivalentKeys, equivalentKeysObject, keyOf, type Key } from '../tactics/unify/subterm';
import { declareDefinition } from './declare';
import { currentContext, currentProof } from './proof-state';

defineCommand(
  [
    'Derive',
    opt('Dependent'),
    oneOf('Inversion', 'Inversion_clear'),
    locatedIdent,
    'with',
    constr,
    opt(after('Sort', sortFamily)),
  ],
  (dependent, keyword, name, expr, sort) => (session, attributes) => {
    const { env } = session;
    const sigma = EvarMap.fromEnv(env);
    const statement = elaborate(env, sigma, intern(env, expr, { expecting: 'type' }), 'type').term;
    const proof = proveInversionLemma(env, sigma, {
      statement,
      sort: sort ?? 'Prop',
      dependent,
      clear: keyword === 'Inversion_clear',
    });
    const polymorphic = attributes.polymorphic(session);
    declareDefinition(
      session,
      { name, kind: 'Lemma', visibility: 'global', polymorphic, universes: ANY_UNIVERSES, implicits: [] },
      sigma,
      proof,
      null,
    );
  },
);

function readKey({ env }: Session, expr: Expr): Key | null {
  const sigma = EvarMap.fromEnv(env);
  return keyOf(sigma, normalize(sigma, elaborate(env, sigma, intern(env, expr), null, OPEN).term));
}

defineCommand(['Declare', 'Equivalent', 'Keys', constr, constr], (first, second) => (session) => {
  const [a, b] = [readKey(session, first), readKey(session, second)];
  if (a && b) session.add(equivalentKeysObject, [a, b]);
});

defineCommand(
  ['Print', 'Equivalent', 'Keys'],
  () => (session) => {
    const show = (key: Key): Doc => (typeof key === 'string' ? key : showGlobal(session, key));
    notice(
      join(
        equivalentKeys
          .get(session)
          .entries()
          .map(([key, others]) => [show(key), ' <-> ', join(others.map(show), ' ')]),
        newline,
      ),
    );
  },
  { role: 'query' },
);

const keptEqualityObject = defineObject<{ readonly type: Inductive; readonly present: boolean }>({
  name: 'kept-equality',
  open: (session, { type, present }) =>
    session.update(keptEqualities, (kept) => (present ? kept.add(type.canon) : kept.delete(type.canon))),
});

const inductiveNamed = (session: Session, item: Qualid | string) =>
  resolveInductive(session, typeof item === 'string' ? qualidOf(item) : item);

defineOptionTable({
  name: 'Keep Equalities',
  change: (session, item, present) => session.add(keptEqualityObject, { type: inductiveNamed(session, item), present }),
  test(session, item) {
    const type = inductiveNamed(session, item);
    return `Equalities on proofs of ${showGlobal(session, type)} are ${keptEqualities.get(session).has(type.canon) ? '' : 'not '}kept by injection.`;
  },
  print: (session) => [
    'Prop-valued inductive types for which injection keeps equality proofs: ',
    join(
      keptEqualities
        .get(session)
        .values()
        .map((type) => showGlobal(session, type)),
      ' ',
    ),
  ],
});

defineCommand(
  ['Print', 'Hint'],
  () => (session) => {
    const { env, sigma } = currentContext(session, 1);
    const conclusion = normalize(sigma, sigma.info(currentProof(session).goals[0]).type);
    notice(['Applicable Hints :', newline, showHintsForGoal(env, conclusion)]);
  },
  { role: 'query' },
);
