/** `Scheme Equality`, `Scheme Boolean Equality`, and the flags that declare these schemes for every new type. */
import { attempt, CoqError } from '../../base/errors';
import type { Block, Constant, Ident, Inductive } from '../../base/names';
import { PMap } from '../../base/pmap';
import { Table } from '../../base/table';
import { announceDefined, declareConstant, definitionEntry } from '../../commands/declare';
import { onNewBlock } from '../../commands/schemes';
import { EvarMap } from '../../elaborate/evar-map';
import { freshGlobal } from '../../elaborate/fresh';
import { freshIdentFrom } from '../../elaborate/naming';
import type { Judgment } from '../../elaborate/terms';
import { checkType, inferSort } from '../../elaborate/typing';
import { ANY_UNIVERSES } from '../../elaborate/universe-declaration';
import { termNames } from '../../state/nametab';
import { defineObject } from '../../state/objects';
import { defineFlag } from '../../state/options';
import type { Session } from '../../state/session';
import { defineWarning } from '../../state/warnings';
import { smartQualid } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { resolveInductive } from '../../syntax/references';
import { decidableEqualityOf } from '../../tactics/equality/injection';
import { EqualityBuilder, type SchemeKind } from './boolean-equality';

const schemes = new Table<PMap<Inductive, Partial<Record<SchemeKind | 'dec', Constant>>>>(
  'equality schemes',
  PMap.empty(),
);

const schemeObject = defineObject<{
  readonly inductive: Inductive;
  readonly scheme: SchemeKind | 'dec';
  readonly ref: Constant;
}>({
  name: 'equality-scheme',
  load: (session, { inductive, scheme, ref }) =>
    session.update(schemes, (all) => all.update(inductive.canon, (known) => ({ ...known, [scheme]: ref }))),
  // Once it takes section variables, it no longer has the form that other schemes expect.
  discharge: (data, end) => (end.abstracted(data.ref).length === 0 ? data : null),
});

/** Stops a construction, which starts again once the scheme that it needs is declared. */
class MissingScheme {
  constructor(
    readonly kind: SchemeKind,
    readonly inductive: Inductive,
  ) {}
}

function define(
  session: Session,
  id: Ident,
  inductive: Inductive,
  build: (builder: EqualityBuilder) => Judgment,
): Constant {
  for (;;) {
    const { env } = session;
    const sigma = EvarMap.fromEnv(env);
    try {
      const supplier = (kind: SchemeKind, other: Inductive) => {
        const ref = schemes.get(env).get(other.canon)?.[kind];
        if (!ref) throw new MissingScheme(kind, other);
        return freshGlobal(env, sigma, ref);
      };
      const { term, type } = build(new EqualityBuilder(env, sigma, inductive, supplier));
      inferSort(env, sigma, type);
      checkType(env, sigma, term, type);
      const heading = { polymorphic: env.universesOf(inductive) !== null, universes: ANY_UNIVERSES };
      return declareConstant(session, id, definitionEntry(session, sigma, heading, term, type), { kind: 'Scheme' });
    } catch (error) {
      if (!(error instanceof MissingScheme)) throw error;
      declareScheme(session, error.kind, error.inductive, true);
    }
  }
}

function declareScheme(session: Session, scheme: SchemeKind, inductive: Inductive, internal: boolean): void {
  const name = `${session.env.inductive(inductive).name}_${scheme === 'beq' ? scheme : `dec_${scheme}`}`;
  const id = internal
    ? freshIdentFrom(`internal_${name}`, { has: (id) => termNames.locate(session, { path: [], id }) !== undefined })
    : name;
  session.add(schemeObject, {
    inductive,
    scheme,
    ref: define(session, id, inductive, (builder) => builder.build(scheme)),
  });
  if (!internal) announceDefined(id);
}

const typesOf = (session: Session, block: Block): Inductive[] =>
  session.env.block(block).types.map((_, i) => block.inductive(i));

function declareBooleanEqualities(session: Session, block: Block): void {
  for (const inductive of typesOf(session, block)) declareScheme(session, 'beq', inductive, false);
}

function declareDecisions(session: Session, block: Block): void {
  for (const inductive of typesOf(session, block)) {
    const id = `${session.env.inductive(inductive).name}_eq_dec`;
    session.add(schemeObject, {
      inductive,
      scheme: 'dec',
      ref: define(session, id, inductive, (builder) => builder.decision()),
    });
    announceDefined(id);
  }
}

defineCommand(
  ['Scheme', 'Boolean', 'Equality', 'for', smartQualid],
  (name) => (session) => declareBooleanEqualities(session, resolveInductive(session, name).block),
);

defineCommand(['Scheme', 'Equality', 'for', smartQualid], (name) => (session) => {
  const { block } = resolveInductive(session, name);
  declareBooleanEqualities(session, block);
  declareDecisions(session, block);
});

const booleanEqualitySchemes = defineFlag('Boolean Equality Schemes', false);
const decidableEqualitySchemes = defineFlag('Decidable Equality Schemes', false);
const cannotDeclare = defineWarning('cannot-define-equality-scheme', 'schemes', 'off');

/** A type whose equality cannot be decided is passed over. */
function declareAutomaticEqualities(session: Session, block: Block): void {
  const decidable = decidableEqualitySchemes.get(session);
  const steps = decidable
    ? [declareBooleanEqualities, declareDecisions]
    : booleanEqualitySchemes.get(session)
      ? [declareBooleanEqualities]
      : [];
  for (const step of steps) {
    const trial = session.fork();
    const failure = attempt(() => step(trial, block));
    if (failure instanceof CoqError) return cannotDeclare(session, failure.doc);
    [session.safe, session.tables] = [trial.safe, trial.tables];
  }
}

onNewBlock(declareAutomaticEqualities);
decidableEqualityOf.fill((env, inductive) => schemes.get(env).get(inductive.canon)?.dec ?? null);
