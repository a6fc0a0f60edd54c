/** `Function`, `Functional Scheme`, `Functional Case` and `Generate graph`. */
import { hov, space, words } from '../../base/doc';
import { attempt, CoqError, userError } from '../../base/errors';
import type { Located } from '../../base/loc';
import type { Constant, Ident } from '../../base/names';
import { PMap } from '../../base/pmap';
import {
  announceDefined,
  checkNewName,
  declareAssumption,
  declareEntry,
  definitionEntry,
} from '../../commands/declare';
import { definePlainly } from '../../commands/definition';
import { defineRecursive, fixpoints, type FixpointExpr } from '../../commands/fixpoint';
import { contextForProofs, proofEntries, pushProof } from '../../commands/proving';
import { Reader } from '../../commands/reader';
import { EvarMap } from '../../elaborate/evar-map';
import { freshSortIn, libTerm } from '../../elaborate/fresh';
import { setSimplBehaviour } from '../../elaborate/reduce/behaviour';
import { argumentsOf, functionOver, openTerm, productOver, type Local } from '../../elaborate/schemes/locals';
import { ELIMINATOR_SUFFIXES } from '../../elaborate/schemes/lookup';
import { isRef, normalize, normalizeContext, type Judgment } from '../../elaborate/terms';
import { checkType, inferSort } from '../../elaborate/typing';
import { ANY_UNIVERSES } from '../../elaborate/universe-declaration';
import { composeLambda, composeProd, contextArgs, decomposeProd, mkArrow, namedDecl } from '../../kernel/context';
import type { SortFamily } from '../../kernel/sorts';
import { replaceVar } from '../../kernel/substitution';
import { mkApp, mkConst, mkProp, mkRef, mkSort, type Term } from '../../kernel/term';
import { occursVar } from '../../kernel/traversal';
import { Proof } from '../../proof/proof';
import type { Attributes, Command } from '../../state/command';
import { qualidText, termNames, type Qualid } from '../../state/nametab';
import { definePlugin } from '../../state/plugins';
import { findLibRef } from '../../state/registered';
import type { Session } from '../../state/session';
import { defineWarning, type Warning } from '../../state/warnings';
import { abstractExpr, appExpr, holeExpr, identExpr, type Expr, type RecursionOrder } from '../../syntax/expr';
import { freeIdentifiers } from '../../syntax/expr-ops';
import { globVar, type BindingKind, type Glob } from '../../syntax/glob';
import { locatedIdent, qualid } from '../../syntax/grammar/basic';
import { command, defineCommand } from '../../syntax/grammar/commands';
import { seq } from '../../syntax/grammar/entry';
import { many1, rule } from '../../syntax/grammar/parser';
import { sortFamily } from '../../syntax/grammar/universes';
import { findGlobal, resolveGlobal } from '../../syntax/references';
import { CaseReader, type Callee, type Cases } from './cases';
import { completeness, correctness, declareGraph, Graph, graphName, principlesOfGraph } from './graph';
import { CaseBuilder } from './paths';
import { buildPrinciples, type AnalysedFunction } from './principle';
import { fullyApplied, unfoldBlock, unfoldingEquation, type Unfolded } from './structural';
import { decreasingBy, obligationsOf, terminatingVersion, terminationOf, wellFoundedEquation } from './well-founded';

definePlugin({ name: 'funind' });

const FUNIND = { plugin: 'funind' } as const;
const MONOMORPHIC = { polymorphic: false, program: false };
const warnNoGraph = defineWarning('funind-cannot-define-graph', 'funind');
const warnNoInversion = defineWarning('funind-cannot-build-inversion', 'funind');
const warnNoPrinciple = defineWarning('funind-cannot-define-principle', 'funind');

const headingOf = (name: Located<Ident>, kind: string, implicits: readonly BindingKind[] = []) =>
  ({ name, kind, visibility: 'global', polymorphic: false, universes: ANY_UNIVERSES, implicits }) as const;

/** The builder goes on with the new constant in its environment. */
function declareBuilt(
  session: Session,
  builder: CaseBuilder,
  heading: ReturnType<typeof headingOf>,
  { term, type }: Judgment,
  opaque = false,
): Constant {
  const { sigma } = builder;
  inferSort(session.env, sigma, type);
  checkType(session.env, sigma, term, type);
  sigma.minimizeUniverses();
  sigma.universes = sigma.universes.withAllRigid();
  const own = sigma.fork();
  const ref = declareEntry(session, heading, own, { ...definitionEntry(session, own, heading, term, type), opaque });
  announceDefined(heading.name.value);
  builder.catchUp(session);
  return ref as Constant;
}

const builderFor = (session: Session) => new CaseBuilder(session.env, EvarMap.fromEnv(session.env));
const calleesOf = (block: readonly Unfolded[]): Callee[] =>
  block.map(({ head, args }) => ({ head, arity: args.length }));

/** The lemma `f_equation`, which is declared for a recursive function unless it exists. */
function equationOf(session: Session, builder: CaseBuilder, unfolded: Unfolded): Term {
  const value = `${unfolded.head.ref.name.label}_equation`;
  const equation = unfoldingEquation(builder, unfolded);
  if (!unfolded.termination || termNames.isDeclaredHere(session, value)) return equation.term;
  return mkConst(declareBuilt(session, builder, headingOf({ value }, 'Lemma'), equation));
}

/** Declares `f_rect`, and `f_ind` and `f_rec` as instances of it. */
function declarePrinciples(session: Session, builder: CaseBuilder, of: AnalysedFunction, callee: number): void {
  const { principles, parameterCount } = buildPrinciples(builder, [{ of, callee, family: 'Type' }]);
  const named = (family: SortFamily) => headingOf({ value: of.name + ELIMINATOR_SUFFIXES[family] }, 'Scheme');
  const general = mkConst(declareBuilt(session, builder, named('Type'), principles[0]));
  const { context, body } = decomposeProd(principles[0].type, parameterCount + 1);
  const predicate = context[parameterCount];
  for (const family of ['Prop', 'Set'] as const) {
    const type = composeProd(decomposeProd(predicate.type).context, mkSort(freshSortIn(builder.sigma, family)));
    const bound = [...context.slice(0, -1), { ...predicate, type }];
    const term = composeLambda(bound, mkApp(general, contextArgs(bound)));
    declareBuilt(session, builder, named(family), { term, type: composeProd(bound, body) });
  }
}

/** Runs a step that the function can do without. If it fails, nothing of it remains but a warning. */
function optionally(session: Session, builder: CaseBuilder, warn: Warning, what: string, step: () => void): void {
  const [{ safe, tables }, { env }, snapshot] = [session, builder, builder.sigma.snapshot()];
  const failure = attempt(step);
  if (!(failure instanceof CoqError)) return;
  [session.safe, session.tables] = [safe, tables];
  builder.env = builder.env.withGlobalsOf(env).withTables(tables);
  builder.sigma.restore(snapshot);
  warn(session, hov(0, words(`Cannot ${what}:`), space, failure.doc));
}

/** All that `Function` adds to the functions themselves. */
function declareCompanions(session: Session, builder: CaseBuilder, functions: readonly AnalysedFunction[]): void {
  const names = functions.map(({ name }) => name).join(', ');
  optionally(session, builder, warnNoPrinciple, `define induction principle(s) for ${names}`, () =>
    functions.forEach((of, i) => declarePrinciples(session, builder, of, i)),
  );
  optionally(session, builder, warnNoGraph, `define graph(s) for ${names}`, () => {
    const graph = declareGraph(session, builder, functions);
    optionally(session, builder, warnNoInversion, 'build inversion information', () => {
      for (const [suffix, prove] of [
        ['_correct', correctness],
        ['_complete', completeness],
      ] as const)
        prove(builder, graph, functions).forEach((lemma, i) =>
          declareBuilt(session, builder, headingOf({ value: graphName(functions[i].name) + suffix }, 'Lemma'), lemma),
        );
    });
  });
}

/** The functions of a block, with the cases of their checked bodies unless `written` has better ones. */
function analyse(
  session: Session,
  builder: CaseBuilder,
  given: readonly Unfolded[],
  written?: (reader: CaseReader, index: number, args: readonly Local[]) => Cases | null,
): AnalysedFunction[] {
  const block = given.map((unfolded) => fullyApplied(builder, unfolded, equationOf(session, builder, unfolded)));
  const siblings = block.map(({ head }) => head);
  return block.map((unfolded, i) => {
    const reader = new CaseReader(builder, calleesOf(block));
    const cases =
      written?.(reader, i, unfolded.args) ??
      reader.ofTerm(
        unfolded.body,
        unfolded.args.map(({ binder }) => binder.name),
      );
    return {
      ...unfolded,
      name: unfolded.head.ref.name.label,
      siblings,
      cases,
    };
  });
}

/** What the names of the arguments stand for in a body, and those of the functions. */
function scopeOf(args: readonly Local[], functions: readonly (readonly [Ident, Glob])[]): PMap<Ident, Glob> {
  return PMap.from([...functions, ...args.map(({ binder, variable }) => [binder.name, globVar(variable.id)] as const)]);
}

function defineStructural(session: Session, attributes: Attributes, exprs: readonly FixpointExpr[]): void {
  const ids = exprs.map(({ decl }) => decl.name.value);
  const mentioned = freeIdentifiers(exprs.map(({ body }) => body));
  if (exprs.length > 1 || mentioned.has(ids[0])) defineRecursive(session, attributes, 'Fixpoint', false, exprs);
  else definePlainly(session, attributes, exprs[0].decl, exprs[0]);

  const builder = builderFor(session);
  optionally(session, builder, warnNoGraph, `define graph(s) for ${ids.join(', ')}`, () => {
    const block = unfoldBlock(builder, findGlobal(session, { path: [], id: ids[0] }) as Constant);
    const functions = analyse(session, builder, block, (reader, i, all) => {
      const { head, args } = block[i];
      const { inner, context } = Reader.start(session.env, MONOMORPHIC).binders(exprs[i].binders);
      // Functions that the body starts with are not among the written arguments, so the checked body has to do.
      if (context.length !== args.length || context.some(({ value }) => value)) return null;
      const resultAfter = (given: readonly Local[]) => builder.typeOf(mkApp(head, argumentsOf(given)));
      const further = all.slice(args.length).map(({ variable }) => globVar(variable.id));
      return reader.ofGlob(
        inner.intern(exprs[i].body!, resultAfter(args)),
        resultAfter(all),
        scopeOf(args, []),
        further,
      );
    });
    declareCompanions(session, builder, functions);
  });
}

/** Whether a natural number decreases, so that nothing has to be proved well founded. */
const isMeasured = (order: RecursionOrder): boolean => order.kind === 'measure' && !order.relation;

/** The measure or the relation. A measure is applied to its argument, so that its implicit arguments get inferred. */
function guideOf(order: RecursionOrder, argument: Ident): Expr {
  if (order.kind !== 'measure') return order.kind === 'wf' ? order.relation : holeExpr();
  const ids = order.relation ? ['___a', '___b'] : [argument];
  const measured = ids.map((id) => appExpr(order.measure, [identExpr(id)], order.measure.loc));
  const binder = { kind: 'Assum', names: ids.map((value) => ({ value })), binding: 'explicit', type: null } as const;
  return abstractExpr('Lambda', [binder], order.relation ? appExpr(order.relation, measured) : measured[0]);
}

/** Reads a function with a measure or a relation. It is done anew once the obligations are proved. */
function readWellFounded(session: Session, expr: FixpointExpr) {
  const { decl, order } = expr;
  const name = decl.name.value;
  const reader = Reader.start(session.env, MONOMORPHIC);
  const { sigma } = reader;
  const { inner, context, implicits } = reader.binders(expr.binders);
  const result = inner.type(expr.type ?? holeExpr(decl.name.loc)).term;
  const type = composeProd(context, result);
  const knowing = reader.knowing(name, type, implicits);
  const recursive = knowing.withEnv(knowing.env.pushNamed(namedDecl(name, type))).under(context, inner);
  const body = recursive.intern(expr.body!, result);
  const checked = recursive.elaborate(body, result).term;

  const names = context.map(({ binder }) => binder.name);
  if (!order!.argument && names.length !== 1) userError('Recursive argument must be specified', decl.name.loc);
  const position = order!.argument ? names.indexOf(order!.argument.value) : 0;
  if (position < 0) userError(`No parameter named ${order!.argument!.value}.`, order!.argument!.loc);
  const before = inner.withEnv(reader.env.pushContext(context.slice(0, position)));
  const carrier = context[position].type;
  const lib = (key: string) => libTerm(reader.env, sigma, key);
  const byMeasure = isMeasured(order!);
  const given = before.term(
    guideOf(order!, names[position]),
    byMeasure ? mkArrow(carrier, lib('num.nat.type')) : mkArrow(carrier, mkArrow(carrier, mkProp)),
  ).term;
  reader.finish();

  const builder = new CaseBuilder(session.env, sigma);
  const args = builder.open(normalizeContext(sigma, context));
  const guide = openTerm(normalize(sigma, given), args.slice(0, position));
  const isSmaller = (a: Term, b: Term) =>
    byMeasure ? mkApp(lib('num.nat.lt'), [mkApp(guide, [a]), mkApp(guide, [b])]) : mkApp(guide, [a, b]);
  const self = builder.assume(name, normalize(sigma, type));
  const resultType = openTerm(normalize(sigma, result), args);
  const term = replaceVar(name, self.variable, openTerm(normalize(sigma, checked), args));
  const callees = [{ head: self.variable, arity: args.length }];
  const fn = {
    name,
    self,
    args,
    result: resultType,
    position,
    isSmaller,
    cases: new CaseReader(builder, callees, true).ofTerm(term, names),
  };
  const writtenCases = () =>
    new CaseReader(builder, callees).ofGlob(body, resultType, scopeOf(args, [[name, globVar(self.variable.id)]]));
  const [x, y] = ['x', 'y'].map((id) => builder.assume(id, args[position].type));
  const relation = byMeasure ? functionOver([x, y], isSmaller(x.variable, y.variable)) : guide;

  const obligations = obligationsOf(builder, fn);
  const statements = obligations.map(({ statement }) => statement);
  const leading = args
    .slice(0, position)
    .filter(({ variable }) => occursVar(variable.id, mkApp(relation, [args[position].type])));
  if (!byMeasure)
    statements.push(productOver(leading, builder.lib('core.wf.well_founded', args[position].type, relation)));
  return { builder, fn, obligations, statements, relation, guide, leading, writtenCases, term, implicits };
}

function completeWellFounded(session: Session, expr: FixpointExpr, lemmas: readonly Term[]): void {
  const { builder, fn, obligations, relation, guide, leading, writtenCases, term, implicits } = readWellFounded(
    session,
    expr,
  );
  const { name, args, position, self } = fn;
  const carrier = args[position].type;
  const founded = !isMeasured(expr.order!)
    ? mkApp(lemmas[lemmas.length - 1], argumentsOf(leading))
    : builder.lib('num.nat.well_founded_ltof', carrier, guide);
  const termination = { relation, proof: founded, decreases: decreasingBy(obligations, lemmas) };
  const declare = (value: Ident, kind: string, built: Judgment, given: readonly BindingKind[] = []) =>
    mkConst(declareBuilt(session, builder, headingOf({ value }, kind, given), built));

  const terminate = declare(`${name}_terminate`, 'Fixpoint', terminatingVersion(builder, fn, termination));
  const start = mkApp(terminate, [...argumentsOf(args), mkApp(founded, [args[position].variable])]);
  const head = declare(name, 'Definition', { term: functionOver(args, start), type: self.type }, implicits);
  setSimplBehaviour(session, head.ref, { never: true, nomatch: false, constructorArgs: [], argCount: null }, false);
  const body = builder.simplified(replaceVar(self.variable.id, head, term));
  const equation = declare(
    `${name}_equation`,
    'Lemma',
    wellFoundedEquation(builder, fn, termination, { head, terminate, body }),
  );

  declareCompanions(session, builder, [
    {
      name,
      head,
      siblings: [head],
      args,
      body,
      equation,
      cases: writtenCases(),
      termination: terminationOf(builder, fn, termination, head),
    },
  ]);
}

function defineWellFounded(session: Session, expr: FixpointExpr): void {
  checkNewName(session, expr.decl.name);
  if (isMeasured(expr.order!) && !findLibRef(session, 'num.nat.well_founded_ltof'))
    userError('Library Coq.funind.Recdef has to be required first.');
  const { builder, statements } = readWellFounded(session, expr);
  if (statements.length === 0) return completeWellFounded(session, expr, []);
  const { sigma } = builder;
  for (const statement of statements) inferSort(session.env, sigma, statement);
  sigma.minimizeUniverses();
  sigma.universes = sigma.universes.withAllRigid();
  const context = contextForProofs(session);
  const name = `${expr.decl.name.value}_tcc`;
  const headings = statements.map((_, i) => headingOf({ value: i === 0 ? name : `${name}${i - 1}` }, 'Lemma'));
  pushProof(session, {
    name,
    proof: Proof.start(
      sigma,
      statements.map((type) => ({ context, type: normalize(sigma, type) })),
    ),
    polymorphic: false,
    using: null,
    finish(later, open, { kind }) {
      const proved = kind === 'admitted' ? null : proofEntries(later, open, headings[0], kind === 'opaque');
      const lemmas = headings.map((heading, i) =>
        proved
          ? declareEntry(later, heading, proved.sigma, proved.entries[i])
          : declareAssumption(later, heading, sigma.fork(), statements[i]),
      );
      completeWellFounded(
        later,
        expr,
        lemmas.map((ref) => mkRef(ref)),
      );
    },
  });
}

command.addAt(
  FUNIND,
  rule(['Function', fixpoints], (exprs): Command => {
    const isWellFounded = exprs.some(({ order }) => order && order.kind !== 'struct');
    return {
      name: 'Function',
      role: isWellFounded ? 'opens-proof' : undefined,
      run(session, attributes) {
        if (exprs.some(({ body }) => !body)) userError('Body of Function must be given.');
        if (!isWellFounded) return defineStructural(session, attributes, exprs);
        if (exprs.length > 1) userError('Cannot use mutual definition with well-founded recursion or measure');
        defineWellFounded(session, exprs[0]);
      },
    };
  }),
);

interface SchemeExpr {
  readonly name: Located<Ident>;
  readonly of: Qualid;
  readonly family: SortFamily;
}

const schemeExpr = seq(
  [locatedIdent, ':=', 'Induction', 'for', qualid, 'Sort', sortFamily],
  (name, of, family): SchemeExpr => ({
    name,
    of,
    family,
  }),
);

function resolveFunction(session: Session, name: Qualid): Constant {
  const ref = resolveGlobal(session, name);
  return ref.kind === 'Constant' ? ref : userError(`${qualidText(name)} is not a defined function.`, name.loc);
}

function declareSchemes(session: Session, exprs: readonly SchemeExpr[], withHypotheses: boolean): void {
  const refs = exprs.map(({ of }) => resolveFunction(session, of));
  const builder = builderFor(session);
  const among = (heads: readonly Term[]) =>
    exprs.map(({ family, of }, i) => {
      const index = heads.findIndex((head) => isRef(builder.sigma, refs[i], head));
      return index < 0 ? userError('Not a mutual recursive block', of.loc) : { index, family };
    });
  const graph = Graph.of(builder, refs[0]);
  let principles: Judgment[];
  if (graph) principles = principlesOfGraph(builder, graph, among(graph.heads), withHypotheses);
  else {
    const functions = analyse(session, builder, unfoldBlock(builder, refs[0]));
    const requests = among(functions[0].siblings).map(({ index, family }) => ({
      of: functions[index],
      callee: index,
      family,
    }));
    if (!termNames.isDeclaredHere(session, graphName(functions[0].name)))
      optionally(session, builder, warnNoGraph, `define graph(s) for ${functions[0].name}`, () =>
        declareGraph(session, builder, functions),
      );
    ({ principles } = buildPrinciples(builder, requests, withHypotheses));
  }
  principles.forEach((principle, i) =>
    declareBuilt(session, builder, headingOf(exprs[i].name, 'Scheme'), principle, exprs[i].family === 'Prop'),
  );
}

defineCommand(
  ['Functional', 'Scheme', many1(schemeExpr, 'with')],
  (exprs) => (session) => declareSchemes(session, exprs, true),
  FUNIND,
);
defineCommand(
  ['Functional', 'Case', schemeExpr],
  (expr) => (session) => declareSchemes(session, [expr], false),
  FUNIND,
);

defineCommand(
  ['Generate', 'graph', 'for', qualid],
  (name) => (session) => {
    const builder = builderFor(session);
    declareGraph(session, builder, analyse(session, builder, unfoldBlock(builder, resolveFunction(session, name))));
  },
  FUNIND,
);
