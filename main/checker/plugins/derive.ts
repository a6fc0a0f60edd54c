/** `Derive x SuchThat P As name`, which finds a term while proving its specification. */
import { userError } from '../base/errors';
import { checkNewName, declareEntry, definitionEntry, type Heading } from '../commands/declare';
import { contextForProofs, pushProof } from '../commands/proving';
import { Reader } from '../commands/reader';
import { GOAL_SOURCE } from '../elaborate/evar-map';
import { newEvar, newTypeEvar } from '../elaborate/fresh';
import { expandEvars } from '../elaborate/terms';
import { ANY_UNIVERSES } from '../elaborate/universe-declaration';
import { namedDecl } from '../kernel/context';
import { replaceVar } from '../kernel/substitution';
import { mkRef, type Term } from '../kernel/term';
import { Proof } from '../proof/proof';
import { definePlugin } from '../state/plugins';
import { locatedIdent } from '../syntax/grammar/basic';
import { defineCommand } from '../syntax/grammar/commands';
import { constr } from '../syntax/grammar/terms';

definePlugin({ name: 'derive' });

const headingOf = (name: Heading['name'], kind: string): Heading => ({
  name,
  kind,
  visibility: 'global',
  polymorphic: false,
  universes: ANY_UNIVERSES,
  implicits: [],
});

defineCommand(
  ['Derive', locatedIdent, 'SuchThat', constr, 'As', locatedIdent],
  (name, specification, lemma) => (session) => {
    for (const declared of [name, lemma]) checkNewName(session, declared);
    const reader = Reader.start(session.env.withNamed(contextForProofs(session)), {
      polymorphic: false,
      program: false,
    });
    const { env, sigma } = reader;
    const type = newTypeEvar(env, sigma).term;
    const value = newEvar(env, sigma, type, { source: GOAL_SOURCE });
    const inner = reader.withEnv(env.pushNamed(namedDecl(name.value, type, value)));
    const statement = inner.type(specification).term;
    sigma.shelve(sigma.undefinedEvars());
    pushProof(session, {
      name: lemma.value,
      proof: Proof.start(sigma, [{ context: inner.env.named, type: statement }]),
      polymorphic: false,
      using: null,
      finish(later, { proof }, { kind }) {
        if (kind === 'admitted') userError('Admitted is not allowed in Derive.');
        proof.checkComplete(lemma.value);
        const declare = (heading: Heading, body: Term, type: Term, opaque: boolean) => {
          const own = proof.sigma.fork();
          return declareEntry(later, heading, own, { ...definitionEntry(later, own, heading, body, type), opaque });
        };
        const defined = mkRef(declare(headingOf(name, 'Definition'), value, type, false));
        const [body, claim] = [proof.statements[0].term, statement].map((term) =>
          replaceVar(name.value, defined, expandEvars(proof.sigma, term)),
        );
        declare(headingOf(lemma, 'Proposition'), body, claim, kind === 'opaque');
      },
    });
  },
  { plugin: 'derive', role: 'opens-proof' },
);
