/** `Add Relation`, `Add Setoid` and `Add Morphism`: older ways to declare instances of the classes of relations. */
import { userError } from '../../base/errors';
import type { Located } from '../../base/loc';
import type { GlobalRef, Ident } from '../../base/names';
import { declareAssumption, declareConstant, definitionEntry, type Heading } from '../../commands/declare';
import { defineInstance } from '../../commands/instance';
import { startProof } from '../../commands/proving';
import { Reader } from '../../commands/reader';
import { EvarMap } from '../../elaborate/evar-map';
import { freshGlobal, newEvar } from '../../elaborate/fresh';
import { anyEvar, resolveClasses } from '../../elaborate/pretype/options';
import { typeOf } from '../../elaborate/retyping';
import { normalize } from '../../elaborate/terms';
import { inferType } from '../../elaborate/typing';
import { ANY_UNIVERSES } from '../../elaborate/universe-declaration';
import { whnfProds } from '../../elaborate/whnf';
import { composeLambda, composeProd, contextArgs, decomposeProd, decomposeProdLets } from '../../kernel/context';
import { argsOf, mkApp, type Term } from '../../kernel/term';
import type { Goal } from '../../proof/goal';
import { Attributes, type Locality } from '../../state/command';
import { qualidOf } from '../../state/nametab';
import { inModuleType, inSection } from '../../state/objects';
import type { Session } from '../../state/session';
import { appExpr, holeExpr, refExpr, type BinderExpr, type Expr } from '../../syntax/expr';
import { locatedIdent } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { choice, seq } from '../../syntax/grammar/entry';
import { opt, rule } from '../../syntax/grammar/parser';
import { binders, constr, lconstr } from '../../syntax/grammar/terms';
import { resolveGlobal } from '../../syntax/references';
import { declareInstance } from '../../tactics/auto/instances';
import { tacticOfCode } from '../ltac/interpreter';
import { tacticEntry } from '../ltac/registry';
import { resolve } from '../ltac/resolve';
import { Scope } from '../ltac/scope';
import { Frame } from '../ltac/values';
import { signatureOf } from './congruence';
import { requireSetoids, Rewriter } from './rewriter';

interface Settings {
  readonly polymorphic: boolean;
  readonly locality: Locality;
}

/** Unlike an `Instance`, what these commands declare in a section ends with it. */
function settingsOf(session: Session, attributes: Attributes): Settings {
  requireSetoids(session);
  attributes.program(session);
  const local = attributes.isLocal() ?? inSection(session);
  return { polymorphic: attributes.polymorphic(session), locality: local ? 'local' : 'global' };
}

const explicit = (path: string, ...args: Expr[]): Expr => ({
  kind: 'ExplicitApp',
  name: qualidOf(`Coq.${path}`),
  levels: null,
  args,
});

interface RelationProofs {
  readonly Reflexive: Expr | null;
  readonly Symmetric: Expr | null;
  readonly Transitive: Expr | null;
}

const METHODS = { Reflexive: 'reflexivity', Symmetric: 'symmetry', Transitive: 'transitivity' } as const;

function declareRelation(
  session: Session,
  settings: Settings,
  parameters: readonly BinderExpr[],
  subject: readonly Expr[],
  name: Located<Ident>,
  proofs: RelationProofs,
  asRewriteRelation: boolean,
): void {
  const instance = (suffix: string, className: string, fields: readonly (readonly [string, Expr])[]) => {
    const polymorphic = { name: 'polymorphic', value: settings.polymorphic ? 'yes' : 'no', children: null };
    const attributes = new Attributes([
      { name: settings.locality, value: null, children: null },
      { name: 'universes', value: null, children: [polymorphic] },
      { name: 'program', value: 'no', children: null },
    ]);
    defineInstance(session, attributes, {
      decl: { name: { value: name.value + suffix, loc: name.loc }, universes: null },
      binders: parameters,
      type: explicit(`Classes.RelationClasses.${className}`, ...subject),
      hint: null,
      body: { fields: fields.map(([field, value]) => ({ name: qualidOf(field), value })) },
    });
  };
  if (asRewriteRelation) instance('_relation', 'RewriteRelation', []);
  const given = (['Reflexive', 'Symmetric', 'Transitive'] as const).filter((property) => proofs[property]);
  for (const property of given) instance(`_${property}`, property, [[METHODS[property], proofs[property]!]]);
  if (!proofs.Transitive || given.length < 2) return;
  const whole = given.length === 3 ? 'Equivalence' : proofs.Reflexive ? 'PreOrder' : 'PER';
  instance(
    '',
    whole,
    given.map((property) => [`${whole}_${property}`, proofs[property]!]),
  );
}

/** `word`, or `Parametric word binders :`. */
const opening = (word: string) =>
  choice<readonly BinderExpr[]>(
    rule([word], () => []),
    rule(['Parametric', word, binders, ':'], (parameters) => parameters),
  );
const provedBy = (property: string) => opt(seq([property, 'proved', 'by', constr], (proof) => proof));
const LTAC = { plugin: 'ltac' } as const;

defineCommand(
  [
    'Add',
    opening('Relation'),
    constr,
    constr,
    provedBy('reflexivity'),
    provedBy('symmetry'),
    provedBy('transitivity'),
    'as',
    locatedIdent,
  ],
  (parameters, carrier, relation, Reflexive, Symmetric, Transitive, name) => (session, attributes) =>
    declareRelation(
      session,
      settingsOf(session, attributes),
      parameters,
      [carrier, relation],
      name,
      { Reflexive, Symmetric, Transitive },
      true,
    ),
  { ...LTAC, name: 'Add Relation' },
);

defineCommand(
  ['Add', opening('Setoid'), constr, constr, constr, 'as', locatedIdent],
  (parameters, carrier, relation, theory, name) => (session, attributes) => {
    const [Reflexive, Symmetric, Transitive] = ['refl', 'sym', 'trans'].map((field) =>
      appExpr(refExpr(qualidOf(`Coq.Setoids.Setoid.Seq_${field}`)), [carrier, relation, theory]),
    );
    declareRelation(
      session,
      settingsOf(session, attributes),
      parameters,
      [carrier, relation],
      name,
      { Reflexive, Symmetric, Transitive },
      false,
    );
  },
  { ...LTAC, name: 'Add Setoid' },
);

/** Declares `name` as the instance with its signature spelt out: `forall x y, R x y -> ...`. */
function declareUnfolded(session: Session, name: Ident, instance: GlobalRef, polymorphic: boolean): void {
  const { env } = session;
  const sigma = EvarMap.fromEnv(env);
  const rewriter = new Rewriter(sigma, true);
  const proof = freshGlobal(env, sigma, instance);
  const { context, body } = decomposeProdLets(typeOf(env, sigma, proof));
  const projection = freshGlobal(env, sigma, resolveGlobal(env, qualidOf('Coq.Classes.Morphisms.proper_prf')));
  const value = mkApp(projection, [...argsOf(body), mkApp(proof, contextArgs(context))]);
  const inner = env.pushContext(context);
  let arity = 0;
  for (let relation = argsOf(body)[1]; rewriter.is(env, 'respectful', relation); relation = argsOf(relation)[3])
    arity++;
  const spelt = whnfProds(inner, sigma, inferType(inner, sigma, value), 3 * arity);
  const type = composeProd([...context, ...spelt.context], spelt.body);
  const entry = definitionEntry(
    session,
    sigma,
    { polymorphic, universes: ANY_UNIVERSES },
    composeLambda(context, value),
    type,
  );
  declareConstant(session, name, entry, { kind: 'Definition' });
}

function headingOf(name: Located<Ident>, { polymorphic, locality }: Settings): Heading {
  return {
    name: { value: `${name.value}_Proper`, loc: name.loc },
    kind: 'Instance',
    visibility: 'global',
    polymorphic,
    universes: ANY_UNIVERSES,
    implicits: [],
    then(session, ref) {
      declareInstance(session, ref, { priority: null, pattern: null, locality });
      declareUnfolded(session, name.value, ref, polymorphic);
    },
  };
}

function openingTactic(session: Session): (goal: Goal) => Goal[] {
  const code = resolve(
    tacticEntry.parseText(session, 'Coq.Classes.SetoidTactics.add_morphism_tactic'),
    new Scope(session.env, true),
  );
  return (goal) => goal.run(tacticOfCode(code, Frame.top));
}

defineCommand(
  ['Add', opening('Morphism'), constr, 'with', 'signature', lconstr, 'as', locatedIdent],
  (parameters, morphism, signature, name) => (session, attributes) => {
    const settings = settingsOf(session, attributes);
    const reader = Reader.start(session.env, { polymorphic: settings.polymorphic, program: false });
    const { inner, context, implicits } = reader.binders(parameters);
    const type = composeProd(
      context,
      inner.type(explicit('Classes.Morphisms.Proper', holeExpr(), signature, morphism)).term,
    );
    reader.finish();
    const heading = { ...headingOf(name, settings), implicits };
    const introduced = context.map(({ binder }) => binder.name);
    startProof(session, reader.sigma, [{ heading, type, introduced, start: openingTactic(session) }]);
  },
  { ...LTAC, name: 'Add Morphism', role: 'opens-proof' },
);

/** That the function respects the default relation of each of its arguments. */
function defaultStatement(reader: Reader, morphism: Expr): Term {
  const { env, sigma } = reader;
  const { term, type } = reader.term(morphism);
  const rewriter = new Rewriter(sigma, true);
  const { context, body } = decomposeProd(type);
  const signature = signatureOf(
    rewriter,
    env,
    type,
    context.map(() => null),
    null,
  );
  const slots = [...signature.args, { carrier: body, relation: signature.result }];
  for (const slot of slots) {
    if (!slot || slot.carrier.loose > 0) return userError('A dependent function needs an explicit signature.');
    newEvar(env, sigma, rewriter.make(env, 'DefaultRelation', slot.carrier, slot.relation));
  }
  const statement = rewriter.make(env, 'Proper', type, signature.relation, term);
  inferType(env, sigma, statement);
  resolveClasses(env, sigma, { filter: anyEvar, split: false });
  reader.finish();
  return normalize(sigma, statement);
}

defineCommand(
  ['Add', 'Morphism', constr, ':', locatedIdent],
  (morphism, name) => (session, attributes) => {
    const settings = settingsOf(session, attributes);
    if (inModuleType(session)) userError('Add Morphism cannot be used in a module type. Use Declare Morphism instead.');
    const reader = Reader.start(session.env, { polymorphic: settings.polymorphic, program: false });
    const claim = { heading: headingOf(name, settings), type: defaultStatement(reader, morphism), introduced: [] };
    startProof(session, reader.sigma, [{ ...claim, start: openingTactic(session) }]);
  },
  { ...LTAC, role: 'opens-proof' },
);

defineCommand(
  ['Declare', 'Morphism', constr, ':', locatedIdent],
  (morphism, name) => (session, attributes) => {
    const settings = settingsOf(session, attributes);
    const reader = Reader.start(session.env, { polymorphic: settings.polymorphic, program: false });
    declareAssumption(session, headingOf(name, settings), reader.sigma, defaultStatement(reader, morphism));
  },
  LTAC,
);
