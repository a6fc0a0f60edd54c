/** Starts the interactive proof of one or several statements, and declares them when it ends. */
import { words } from '../base/doc';
import { userError } from '../base/errors';
import { cons } from '../base/list';
import { ANONYMOUS, type Ident, type Name } from '../base/names';
import type { EvarMap } from '../elaborate/evar-map';
import { expandEvars, hasUndefinedEvars, normalize } from '../elaborate/terms';
import { finalizeUniverses, restrictUniverses, universesEntry } from '../elaborate/universe-declaration';
import { NamedContext } from '../kernel/context';
import { sectionVariablesOf } from '../kernel/dependencies';
import type { DefinitionEntry, UniversesEntry } from '../kernel/entries';
import { HAS_EVAR, type Term } from '../kernel/term';
import type { UniverseContext } from '../kernel/universes';
import { onGoal, type Goal, type Goals } from '../proof/goal';
import { Proof } from '../proof/proof';
import { inlineSideEffects, sideEffectsOf, withSideEffects } from '../proof/side-effects';
import { dispatch } from '../proof/tacticals';
import { defineFlag } from '../state/options';
import type { Session } from '../state/session';
import { defineWarning } from '../state/warnings';
import { intro } from '../tactics/intro';
import { checkNewName, declareAssumption, declareEntry, opaqueVariables, settle } from './declare';
import type { Heading } from './declare';
import { isProofOpen, openProofs, type OpenProof, type ProofEnding } from './proof-state';
import { evaluateUsing, suggestProofUsing, withUsedDefinitions, type UsingExpr } from './proof-using';
import { recursiveTerms, type Recursion } from './recursion';

const nestedProofsAllowed = defineFlag('Nested Proofs Allowed', false);
const keepAdmittedVariables = defineFlag('Keep Admitted Variables', true);
const privateUniverses = defineFlag('Private Polymorphic Universes', true);
const warnLetAsAxiom = defineWarning('let-as-axiom', 'vernacular');

export interface Claim {
  readonly heading: Heading;
  readonly type: Term;
  /** The binders that were written before the colon, which are introduced at once. */
  readonly introduced: readonly Name[];
  /** The first step after that. */
  readonly start?: (goal: Goal) => Goals;
}

export interface ProofOptions {
  readonly recursion?: Recursion;
  readonly using?: UsingExpr | null;
  /** Surrounds the declaration of the result. */
  readonly around?: (session: Session, declare: () => void) => void;
}

/** The section's variables as a proof sees them. */
export function contextForProofs(session: Session): NamedContext {
  const { named } = session.env;
  const opaque = opaqueVariables.get(session);
  if (opaque.size === 0) return named;
  return NamedContext.of(named.decls.map((decl) => (opaque.has(decl.id) ? { ...decl, value: null } : decl)));
}

export function pushProof(session: Session, open: Omit<OpenProof, 'history' | 'endTactic'>): void {
  if (isProofOpen(session) && !nestedProofsAllowed.get(session))
    userError(
      words(
        'Nested proofs are discouraged and not allowed by default. This error probably means that you forgot to ' +
          'close the last "Proof." with "Qed." or "Defined.". If you really intended to use nested proofs, you can ' +
          'do so by turning the "Nested Proofs Allowed" flag on.',
      ),
    );
  session.update(openProofs, (stack) => cons({ ...open, history: null, endTactic: null }, stack));
}

function firstStep({ introduced, start }: Claim, goal: Goal): Goals {
  const inner = introduced.reduce((g, name) => intro(g, name === ANONYMOUS ? null : name), goal);
  return start ? start(inner) : inner;
}

/** `sigma` may have unsolved variables only for the claims' `start` to turn into goals. */
export function startProof(
  session: Session,
  sigma: EvarMap,
  given: readonly Claim[],
  options: ProofOptions = {},
): void {
  for (const { heading } of given) checkNewName(session, heading.name);
  const { name, polymorphic } = given[0].heading;
  sigma.minimizeUniverses();
  const claims = given.map((claim) => ({ ...claim, type: normalize(sigma, claim.type) }));
  // The proof must not be able to weaken its own statement by lowering a level.
  if (!polymorphic) sigma.universes = sigma.universes.withAllRigid();
  const context = (options.recursion?.functions ?? []).reduce(
    (outer, decl, i) => outer.push({ ...decl, type: claims[i].type }),
    contextForProofs(session),
  );
  let proof = Proof.start(
    sigma,
    claims.map(({ type }) => ({ context, type })),
  );
  if (claims.some(({ introduced, start }) => start || introduced.length > 0))
    proof = proof.run(
      session.env,
      dispatch({ first: claims.map((claim) => onGoal((goal) => firstStep(claim, goal))) }),
    ).proof;
  const types = claims.map(({ type }) => type);
  const around = options.around ?? ((_, declare) => declare());
  pushProof(session, {
    name: name.value,
    proof,
    polymorphic,
    using: options.using ? evaluateUsing(session.env, options.using, types) : null,
    recursion: options.recursion,
    finish: (session, open, ending) =>
      around(session, () => {
        if (ending.kind === 'admitted') admit(session, open, sigma, claims);
        else save(session, open, renamed(claims, ending), ending.kind === 'opaque');
      }),
  });
}

function renamed(claims: readonly Claim[], { rename }: ProofEnding): Heading[] {
  return claims.map(({ heading }, i) => (rename && i === 0 ? { ...heading, name: { value: rename } } : heading));
}

/** An admitted statement keeps the section variables that its proof might have used. */
export function admittedVariables(session: Session, { proof, using }: OpenProof): readonly Ident[] | null {
  const { env } = session;
  if (using || env.named.length === 0) return using;
  if (!keepAdmittedVariables.get(session)) return null;
  const terms = proof.statements.map(({ term }) => expandEvars(proof.sigma, term));
  return sectionVariablesOf(withSideEffects(env, proof.sigma), terms);
}

function admit(session: Session, open: OpenProof, stated: EvarMap, claims: readonly Claim[]): void {
  const using = admittedVariables(session, open);
  for (const claim of claims) {
    let { heading } = claim;
    const sigma = (hasUndefinedEvars(stated, claim.type) ? open.proof.sigma : stated).fork();
    if (hasUndefinedEvars(sigma, claim.type))
      userError('Admitted: the statement has unresolved existential variables.');
    if (heading.visibility === 'section') {
      warnLetAsAxiom(session, words(`Let definition ${heading.name.value} declared as an axiom.`));
      heading = { ...heading, visibility: 'qualified' };
    }
    declareAssumption(session, heading, sigma, claim.type, using);
  }
}

/** Inlines the lemmas of `abstract`. The levels that only the body mentions stay out of a polymorphic statement. */
function settleOpaque(
  session: Session,
  sigma: EvarMap,
  { polymorphic, universes: declared }: Pick<Heading, 'polymorphic' | 'universes'>,
  types: readonly Term[],
  bodies: readonly Term[],
): { terms: Term[]; universes: UniversesEntry; hidden?: UniverseContext } {
  const effects = sideEffectsOf(sigma);
  const terms = finalizeUniverses(sigma, [...types, ...bodies.map((body) => inlineSideEffects(effects, body))]);
  if (!polymorphic || !privateUniverses.get(session))
    return { terms, universes: universesEntry(sigma, polymorphic, declared) };
  const visible = sigma.fork();
  restrictUniverses(visible, terms.slice(0, types.length));
  const universes = universesEntry(visible, polymorphic, declared);
  const levels = sigma.universes.levels().filter((level) => !universes.levels.includes(level));
  return {
    terms,
    universes,
    hidden: levels.length > 0 ? { levels, constraints: sigma.universes.constraints() } : undefined,
  };
}

/** The entries of a complete proof, one for each statement. */
export function proofEntries(
  session: Session,
  { name, proof, using, recursion }: Pick<OpenProof, 'name' | 'proof' | 'using' | 'recursion'>,
  heading: Pick<Heading, 'polymorphic' | 'universes'>,
  opaque: boolean,
): { sigma: EvarMap; entries: DefinitionEntry[] } {
  proof.checkComplete(name);
  const sigma = proof.sigma.fork();
  const written = proof.statements.map(({ term }) => expandEvars(sigma, term));
  if (written.some((term) => term.flags & HAS_EVAR))
    userError(` (in proof ${name}): Attempt to save a proof with existential variables still non-instantiated`);
  const types = proof.statements.map(({ type }) => expandEvars(sigma, type));
  const bodies = recursion
    ? recursiveTerms(withSideEffects(session.env, sigma), sigma, recursion, types, written)
    : written;
  const { terms, universes, hidden } = opaque
    ? settleOpaque(session, sigma, heading, types, bodies)
    : { ...settle(session, sigma, heading, [...types, ...bodies]), hidden: undefined };
  const entries = terms.slice(types.length).map((body, i): DefinitionEntry => ({
    kind: 'definition',
    body,
    type: terms[i],
    opaque,
    universes,
    privateUniverses: hidden,
    using: using && withUsedDefinitions(session.env, using, body),
  }));
  return { sigma, entries };
}

function save(session: Session, open: OpenProof, headings: readonly Heading[], opaque: boolean): void {
  const { sigma, entries } = proofEntries(session, open, headings[0], opaque);
  if (opaque && !open.using) suggestProofUsing(session.env, headings[0].name.value, entries[0].type!, entries[0].body);
  const refs = entries.map((entry, i) => declareEntry(session, headings[i], sigma, entry));
  headings.forEach((heading, i) => heading.then?.(session, refs[i]));
}
