/**
 * Definitions that wait for their holes to be proved. A pending program keeps its existential variables; solving an
 * obligation declares a constant and defines the variable by it, and the last one completes the program.
 */
import { enumeration, hov, newline, plural, space, words, type Doc } from '../../base/doc';
import { userError, withLoc } from '../../base/errors';
import { info } from '../../base/messages';
import type { Ident } from '../../base/names';
import { Table, type HasTables } from '../../base/table';
import { EvarMap } from '../../elaborate/evar-map';
import { libTerm } from '../../elaborate/fresh';
import { checkNoEvars } from '../../elaborate/pretype/elaborate';
import { OPEN } from '../../elaborate/pretype/options';
import { showArgument } from '../../elaborate/show';
import { normalize, normalizeDecl, undefinedEvarsOf } from '../../elaborate/terms';
import { inferType } from '../../elaborate/typing';
import { unify } from '../../elaborate/unify/unify';
import { ANY_UNIVERSES, finalizeUniverses, universesEntry } from '../../elaborate/universe-declaration';
import { composeLambda, composeNamedProd, mkLambdaOrLet, mkProdOrLet } from '../../kernel/context';
import type { Decl, NamedDecl } from '../../kernel/context';
import type { ConstantEntry, DefinitionEntry } from '../../kernel/entries';
import { applyPattern } from '../../kernel/inductive';
import { lift } from '../../kernel/substitution';
import { mkApp, mkConst, mkRel, mkVar, type Term } from '../../kernel/term';
import { occursRel, occursVar, sameTerm, stripCasts } from '../../kernel/traversal';
import { Proof } from '../../proof/proof';
import type { Tactic } from '../../proof/tactic';
import { onScopeEnd, scopeTable } from '../../state/objects';
import { findLibRef } from '../../state/registered';
import type { Session } from '../../state/session';
import type { Expr } from '../../syntax/expr';
import { announceDeclared, announceDefined, declareConstant, declareDefinition, type Heading } from '../declare';
import { changeOpenProof, updateProof, type OpenProof, type ProofEnding } from '../proof-state';
import { admittedVariables, contextForProofs, proofEntries, pushProof } from '../proving';
import { Reader } from '../reader';
import { obligationTactic, provedBy } from './tactic';

interface Obligation {
  readonly name: Ident;
  readonly evar: number;
  /** The function that it belongs to, and its number there, from 1. */
  readonly owner: Ident;
  readonly position: number;
  /** Whether a tactic that solves it unasked makes it opaque. */
  readonly opaque: boolean;
}

/** One of the mutual functions of a program, with the terms whose holes are its obligations. */
export interface Member {
  readonly name: Ident;
  readonly terms: readonly Term[];
  /** Whether the terms mention the program's functions, as the variables that follow those of the sections. */
  readonly isRecursive: boolean;
}

interface Program {
  readonly members: readonly Member[];
  readonly obligations: readonly Obligation[];
  /** Never change it: fork it first. */
  readonly sigma: EvarMap;
  readonly polymorphic: boolean;
  /** How many hypotheses of each variable are those of the open sections. */
  readonly sectionLength: number;
  readonly path: readonly Ident[];
  readonly complete: (session: Session, sigma: EvarMap) => void;
}

const programs = new Table<readonly Program[]>('programs', []);

const pendingNames = (holder: HasTables): Ident[] =>
  programs
    .get(holder)
    .flatMap((program) => [...new Set(unsolved(program).map(({ owner }) => owner))])
    .sort();

const unsolved = ({ obligations, sigma }: Program) => obligations.filter(({ evar }) => sigma.isUndefined(evar));

const findProgram = (holder: HasTables, name: Ident): Program | undefined =>
  programs.get(holder).find(({ members }) => members.some((member) => member.name === name));

const programOf = (holder: HasTables, name: Ident): Program =>
  findProgram(holder, name) ?? userError(`No obligations for program ${name}`);

/** The function that a command is about, when the user may not have named it. */
function chosenName(holder: HasTables, given: Ident | null, anyWillDo = false): Ident {
  const names = pendingNames(holder);
  if (given) return given;
  if (names.length === 0) userError('No obligations remaining');
  if (names.length > 1 && !anyWillDo)
    userError([
      'More than one program with unsolved obligations: ',
      names.join(', '),
      '; use the "of" clause to specify, as in "Obligation 1 of ',
      names[0],
      '"',
    ]);
  return names[0];
}

onScopeEnd((session, scope) => {
  const names = pendingNames(session).filter((name) => programOf(session, name).path === scope.path);
  if (names.length === 0) return;
  const what = scope.kind === 'library' ? 'file' : scope.kind === 'section' ? 'section' : 'module';
  const verb = names.length === 1 ? 'has' : 'have';
  userError(
    hov(
      0,
      `Unsolved obligations when closing ${what} ${scope.path.at(-1)}:`,
      space,
      enumeration(names),
      space,
      words(`${verb} unsolved obligations.`),
    ),
  );
});

/** The library's tactics recognise the functions being defined by this wrapper around their types. */
export function markedAsPrototype({ env, sigma }: Reader, decl: NamedDecl): NamedDecl {
  const key = 'program.tactic.fix_proto';
  if (!findLibRef(env, key)) return decl;
  const type = libTerm(env, sigma, key, inferType(env, sigma, decl.type, true), decl.type);
  inferType(env, sigma, type);
  return { ...decl, type };
}

/** What an obligation quantifies over. It leaves out the functions being defined, unless it speaks of them. */
function hypothesesOf(
  { sigma, sectionLength, members }: Program,
  evar: number,
): { decls: NamedDecl[]; recursive: boolean } {
  const { context, type } = sigma.info(evar);
  const all = context.decls.slice(sectionLength).map((decl) => normalizeDecl(sigma, decl));
  if (!members.every(({ name, isRecursive }, i) => isRecursive && all[i]?.id === name))
    return { decls: all, recursive: false };
  const others = all.slice(members.length);
  const statement = composeNamedProd(others, normalize(sigma, type));
  const recursive = members.some(({ name }) => occursVar(name, statement));
  return { decls: recursive ? all : others, recursive };
}

function statementOf(program: Program, evar: number): Term {
  const { sigma } = program;
  return composeNamedProd(hypothesesOf(program, evar).decls, normalize(sigma, sigma.info(evar).type));
}

function prerequisitesOf(program: Program, { evar }: Obligation): Obligation[] {
  const needed = undefinedEvarsOf(program.sigma, statementOf(program, evar));
  return program.obligations.filter((other) => needed.has(other.evar));
}

/** The holes of the terms, oldest first, but each after those that its statement mentions. */
function holesOf(sigma: EvarMap, terms: readonly Term[], seen: Set<number>): number[] {
  const needs = (id: number) => {
    const { context, type } = sigma.info(id);
    return undefinedEvarsOf(sigma, composeNamedProd(context.decls, type));
  };
  const all = terms.reduce((found, term) => undefinedEvarsOf(sigma, term, found), new Set<number>());
  for (const id of all) for (const other of needs(id)) all.add(other);
  const ordered: number[] = [];
  const visit = (ids: Iterable<number>): void => {
    for (const id of [...ids].sort((a, b) => a - b)) {
      if (seen.has(id)) continue;
      seen.add(id);
      visit(needs(id));
      ordered.push(id);
    }
  };
  visit(all);
  return ordered;
}

/** Records the program, or completes it if nothing is left to prove. */
function store(session: Session, program: Program): void {
  const others = programs.get(session).filter(({ members }) => members !== program.members);
  const remaining = unsolved(program).length;
  session.set(programs, remaining > 0 ? [...others, program] : others);
  if (remaining === 0) program.complete(session, resumed(session, program));
}

function resumed(session: Session, program: Program): EvarMap {
  const sigma = program.sigma.fork();
  sigma.universes = sigma.universes.rebasedOn(session.env);
  return sigma;
}

function announceRemaining(session: Session, name: Ident): void {
  const program = findProgram(session, name);
  const count = program ? unsolved(program).length : 0;
  info(count === 0 ? 'No more obligations remaining' : `${count} ${plural(count, 'obligation')} remaining`);
}

/** Drops the leading binders that neither the proof nor its statement uses. `rebuild` puts them back. */
function shrink(entry: DefinitionEntry): { entry: DefinitionEntry; rebuild: (constant: Term) => Term } {
  const context: Decl[] = [];
  let [body, type] = [stripCasts(entry.body), entry.type!];
  while (type.kind === 'LetIn' || (type.kind === 'Prod' && body.kind === 'Lambda')) {
    const value = type.kind === 'LetIn' ? type.value : null;
    context.push({ binder: body.kind === 'Lambda' && !value ? body.binder : type.binder, type: type.type, value });
    if (value) body = body.kind === 'LetIn' && sameTerm(body.value, value) ? body.body : lift(1, body);
    else if (body.kind === 'Lambda') body = body.body;
    type = type.body;
  }
  const args: Term[] = [];
  for (let index = 1; index <= context.length; index++) {
    const decl = context[context.length - index];
    if (!occursRel(1, body) && !occursRel(1, type)) [body, type] = [lift(-1, body), lift(-1, type)];
    else {
      [body, type] = [mkLambdaOrLet(decl, body), mkProdOrLet(decl, type)];
      if (!decl.value) args.unshift(mkRel(index));
    }
  }
  return { entry: { ...entry, body, type }, rebuild: (constant) => composeLambda(context, mkApp(constant, args)) };
}

function discharge(session: Session, program: Program, { name, evar }: Obligation, given: ConstantEntry): void {
  const { entry, rebuild } =
    given.kind === 'definition' && !program.polymorphic
      ? shrink(given)
      : { entry: given, rebuild: (term: Term) => term };
  const constant = declareConstant(session, name, entry, { kind: 'Obligation', qualified: true });
  (entry.kind === 'definition' ? announceDefined : announceDeclared)(name);
  const sigma = resumed(session, program);
  if (program.polymorphic) sigma.universes = sigma.universes.withContext(entry.universes, 'rigid');
  const solution = rebuild(mkConst(constant, program.polymorphic ? entry.universes.levels : []));
  const args = hypothesesOf(program, evar).decls.flatMap(({ id, value }) => (value ? [] : [mkVar(id)]));
  sigma.define(evar, applyPattern(solution, args));
  store(session, { ...program, sigma });
}

function startOf(session: Session, program: Program, { evar }: Obligation): Proof {
  const sigma = EvarMap.fromUniverses(program.sigma.universes.rebasedOn(session.env));
  return Proof.start(sigma, [{ context: contextForProofs(session), type: statementOf(program, evar) }]);
}

const universesOf = ({ polymorphic }: Program) => ({ polymorphic, universes: ANY_UNIVERSES });

/** Tries the selected obligations in order, each once its prerequisites are solved. */
function trySolving(
  session: Session,
  name: Ident,
  tactic: Tactic<unknown> | null,
  selects: (o: Obligation) => boolean,
): void {
  for (const obligation of programOf(session, name).obligations.filter(selects)) {
    const program = findProgram(session, name);
    if (!program?.sigma.isUndefined(obligation.evar) || prerequisitesOf(program, obligation).length > 0) continue;
    const proof = provedBy(
      session.env,
      startOf(session, program, obligation),
      tactic ?? obligationTactic.call(session),
    );
    if (!proof) continue;
    const opaque = obligation.opaque && !hypothesesOf(program, obligation.evar).recursive;
    const { entries } = proofEntries(
      session,
      { name: obligation.name, proof, using: null },
      universesOf(program),
      opaque,
    );
    discharge(session, program, obligation, entries[0]);
  }
}

/** `complete` declares the result, once every hole of the members' terms is filled in the `sigma` that it is given. */
export function startProgram(
  session: Session,
  reader: Reader,
  members: readonly Member[],
  complete: Program['complete'],
): void {
  const { env, sigma } = reader;
  reader.finish(true);
  sigma.minimizeUniverses();
  sigma.universes = sigma.universes.withAllRigid();
  const seen = new Set<number>();
  const obligations = members.flatMap(({ name: owner, terms }) =>
    holesOf(sigma, terms, seen).map((evar, i): Obligation => {
      if (!sigma.isObligation(evar)) checkNoEvars(sigma.envOf(env, evar), sigma, sigma.term(evar));
      const { origin } = sigma.info(evar).source;
      const opaque = origin.kind === 'placeholder' && origin.obligation === 'opaque';
      return { name: `${owner}_obligation_${i + 1}`, evar, owner, position: i + 1, opaque };
    }),
  );
  const { name } = members[0];
  if (findProgram(session, name)) userError(`${name} already exists.`);
  const { polymorphic } = reader.flags;
  const { path } = scopeTable.get(session);
  const count = obligations.length;
  info(`${name} has type-checked${count > 0 ? `, generating ${count} ${plural(count, 'obligation')}` : ''}`);
  store(session, { members, obligations, sigma, polymorphic, sectionLength: session.env.named.length, path, complete });
  if (count === 0) return;
  info('Solving obligations automatically...');
  trySolving(session, name, null, () => true);
  announceRemaining(session, name);
}

export function declareProgram(
  session: Session,
  reader: Reader,
  { heading, body, type }: { readonly heading: Heading; readonly body: Term; readonly type: Term | null },
): void {
  const member = { name: heading.name.value, terms: type ? [type, body] : [body], isRecursive: false };
  startProgram(session, reader, [member], (later, sigma) => void declareDefinition(later, heading, sigma, body, type));
}

function admit(session: Session, program: Program, obligation: Obligation, using: readonly Ident[] | null): void {
  const sigma = resumed(session, program);
  const [type] = finalizeUniverses(sigma, [statementOf(program, obligation.evar)]);
  const universes = universesEntry(sigma, program.polymorphic);
  discharge(session, program, obligation, { kind: 'parameter', type, universes, using });
}

function endObligation(session: Session, obligation: Obligation, open: OpenProof, { kind }: ProofEnding): void {
  const { owner, evar } = obligation;
  const program = programOf(session, owner);
  const waiting = unsolved(program).filter((other) => prerequisitesOf(program, other).includes(obligation));
  if (kind === 'admitted') admit(session, program, obligation, admittedVariables(session, open));
  else {
    // The guard condition must be able to see how such an obligation calls the function.
    if (kind === 'opaque' && hypothesesOf(program, evar).recursive)
      userError(words("Obligation should be transparent but was declared opaque. Use 'Defined' instead."));
    discharge(
      session,
      program,
      obligation,
      proofEntries(session, open, universesOf(program), kind === 'opaque').entries[0],
    );
  }
  if (findProgram(session, owner)) trySolving(session, owner, null, (other) => waiting.includes(other));
  announceRemaining(session, owner);
}

/** `Obligation n`, or without a position `Next Obligation`. `stated` is what the user says that it is. */
export function openObligation(
  session: Session,
  of: Ident | null,
  position: number | null,
  endTactic: Tactic<unknown> | null,
  stated: Expr | null = null,
): void {
  const name = chosenName(session, of, position === null);
  const program = programOf(session, name);
  const own = program.obligations.filter(({ owner }) => owner === name);
  const isOpen = ({ evar }: Obligation) => program.sigma.isUndefined(evar);
  const obligation =
    position === null
      ? (own.find((o) => isOpen(o) && prerequisitesOf(program, o).length === 0) ??
        userError('Could not find a solvable obligation.'))
      : (own[position - 1] ?? userError(`Unknown obligation number ${position}`));
  if (!isOpen(obligation)) userError('Obligation already solved');
  const before = prerequisitesOf(program, obligation).map((other) => other.position);
  if (before.length > 0) userError(`Obligation ${obligation.position} depends on obligation(s) ${before.join(', ')}`);
  if (stated) {
    const reader = new Reader(session.env, resumed(session, program), OPEN);
    withLoc(stated.loc, () =>
      unify(reader.env, reader.sigma, reader.type(stated).term, statementOf(program, obligation.evar)),
    );
  }
  pushProof(session, {
    name: obligation.name,
    proof: startOf(session, program, obligation),
    polymorphic: program.polymorphic,
    using: null,
    finish: (later, open, ending) => endObligation(later, obligation, open, ending),
  });
  updateProof(session, (proof) => proof.solve(session.env, { kind: 'nth', index: 1 }, obligationTactic.call(session)));
  changeOpenProof(session, { endTactic, history: null });
}

export function solveObligations(
  session: Session,
  of: Ident | null,
  position: number | null,
  tactic: Tactic<unknown> | null,
): void {
  if (!of && position === null && pendingNames(session).length === 0) return;
  const name = chosenName(session, of);
  trySolving(session, name, tactic, (o) => o.owner === name && (position ?? o.position) === o.position);
  announceRemaining(session, name);
}

export function solveAllObligations(session: Session, tactic: Tactic<unknown> | null): void {
  for (const name of pendingNames(session))
    if (findProgram(session, name)) solveObligations(session, name, null, tactic);
}

export function admitObligations(session: Session, of: Ident | null): void {
  for (const name of of ? [of] : pendingNames(session))
    for (const obligation of unsolved(programOf(session, name)).filter(({ owner }) => owner === name))
      admit(session, programOf(session, name), obligation, null);
}

export function describeObligations(session: Session, of: Ident | null): Doc[] {
  return (of ? [of] : pendingNames(session)).flatMap((name) => {
    const program = programOf(session, name);
    const left = unsolved(program).filter(({ owner }) => owner === name);
    const statements = left.map(({ position, evar }) => [
      `Obligation ${position} of ${name}:`,
      space,
      hov(1, showArgument(session.env, program.sigma, statementOf(program, evar)), '.', newline),
    ]);
    return [`${left.length} obligation(s) remaining: `, ...statements];
  });
}

export function describePreterm(session: Session, of: Ident | null): Doc {
  const name = chosenName(session, of);
  const program = programOf(session, name);
  const sigma = program.sigma.fork();
  for (const { evar, name: id } of unsolved(program)) sigma.define(evar, mkVar(id));
  const { terms } = program.members.find((member) => member.name === name)!;
  const shown = terms.map((term) => showArgument(session.env, sigma, normalize(sigma, term)));
  return [name, shown.length > 1 ? [space, ':', space, shown[0]] : [], space, ':=', newline, shown[shown.length - 1]];
}
