/** `Function` and `Functional Scheme`. */
import { hov, space, words } from '../../base/doc';
import { attempt, CoqError, notBuilt, userError } from '../../base/errors';
import type { Located } from '../../base/loc';
import type { Constant, Ident } from '../../base/names';
import { PMap } from '../../base/pmap';
import {
  checkNewName,
  declareAssumption,
  declareEntry,
  announceDefined,
  definitionEntry,
} from '../../commands/declare';
import { definePlainly } from '../../commands/definition';
import { defineRecursive, fixpoints, type FixpointExpr } from '../../commands/fixpoint';
import { contextForProofs, proofEntries, pushProof } from '../../commands/proving';
import { Reader } from '../../commands/reader';
import { EvarMap } from '../../elaborate/evar-map';
import { freshSortIn, libTerm } from '../../elaborate/fresh';
import { elaborate } from '../../elaborate/pretype/elaborate';
import { setSimplBehaviour } from '../../elaborate/reduce/behaviour';
import { argumentsOf, functionOver, openTerm, productOver, type Local } from '../../elaborate/schemes/locals';
import { ELIMINATOR_SUFFIXES } from '../../elaborate/schemes/lookup';
import { normalize, normalizeContext, type Judgment } from '../../elaborate/terms';
import { checkType, inferSort } from '../../elaborate/typing';
import { ANY_UNIVERSES } from '../../elaborate/universe-declaration';
import { composeLambda, composeProd, contextArgs, decomposeProd, mkArrow, namedDecl } from '../../kernel/context';
import type { SortFamily } from '../../kernel/sorts';
import { mkApp, mkConst, mkProp, mkRef, mkSort, type Term } from '../../kernel/term';
import { occursVar } from '../../kernel/traversal';
import { Proof } from '../../proof/proof';
import type { Attributes, Command } from '../../state/command';
import { termNames } from '../../state/nametab';
import { definePlugin } from '../../state/plugins';
import { findLibRef } from '../../state/registered';
import type { Session } from '../../state/session';
import { defineWarning } from '../../state/warnings';
import { holeExpr } from '../../syntax/expr';
import { freeIdentifiers } from '../../syntax/expr-ops';
import { globRef, globVar, type BindingKind, type Glob } from '../../syntax/glob';
import { locatedIdent, qualid } from '../../syntax/grammar/basic';
import { command, defineCommand } from '../../syntax/grammar/commands';
import { seq } from '../../syntax/grammar/entry';
import { many1, rule } from '../../syntax/grammar/parser';
import { sortFamily } from '../../syntax/grammar/universes';
import { findGlobal, resolveGlobal } from '../../syntax/references';
import { CaseReader, substituted, type Callee } from './cases';
import { CaseBuilder } from './paths';
import { buildPrinciples, type AnalysedFunction } from './principle';
import { unfoldBlock, unfoldingEquation, type Unfolded } from './structural';
import { decreasingBy, obligationsOf, terminatingVersion, wellFoundedEquation, type Decreasing } from './well-founded';

definePlugin({ name: 'funind' });

const FUNIND = { plugin: 'funind' } as const;
const MONOMORPHIC = { polymorphic: false, program: false };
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
  builder.env = builder.env.withGlobalsOf(session.env).withTables(session.tables);
  return ref as Constant;
}

const builderFor = (session: Session) => new CaseBuilder(session.env, EvarMap.fromEnv(session.env));
const calleesOf = (block: readonly Unfolded[]): Callee[] =>
  block.map(({ head, args }) => ({ head, arity: args.length }));

/** The lemma `f_equation`, which is declared unless it exists. */
function equationOf(session: Session, builder: CaseBuilder, unfolded: Unfolded): Term {
  const value = `${unfolded.head.ref.name.label}_equation`;
  const equation = unfoldingEquation(builder, unfolded);
  if (termNames.isDeclaredHere(session, value)) return equation.term;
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

/** What the names of the arguments stand for in a body, and those of the functions. */
function scopeOf(args: readonly Local[], functions: readonly (readonly [Ident, Glob])[]): PMap<Ident, Glob> {
  return PMap.from([...functions, ...args.map(({ binder, variable }) => [binder.name, globVar(variable.id)] as const)]);
}

function defineStructural(session: Session, attributes: Attributes, exprs: readonly FixpointExpr[]): void {
  const ids = exprs.map(({ decl }) => decl.name.value);
  const mentioned = freeIdentifiers(exprs.map(({ body }) => body));
  if (exprs.length > 1 || mentioned.has(ids[0])) defineRecursive(session, attributes, 'Fixpoint', false, exprs);
  else definePlainly(session, attributes, exprs[0].decl, exprs[0]);

  const trial = session.fork();
  const failure = attempt(() => {
    const refs = ids.map((id) => findGlobal(trial, { path: [], id }) as Constant);
    const builder = builderFor(trial);
    const block = unfoldBlock(builder, refs[0]);
    const equations = block.map((unfolded) => equationOf(trial, builder, unfolded));
    exprs.forEach((expr, i) => {
      const { head, args, body } = block[i];
      const { inner, context } = Reader.start(trial.env, MONOMORPHIC).binders(expr.binders);
      // Functions that the body starts with are not among the written arguments, so the checked body has to do.
      const reader = new CaseReader(builder, calleesOf(block));
      const type = builder.typeOf(mkApp(head, argumentsOf(args)));
      const cases =
        context.length === args.length && context.every(({ value }) => !value)
          ? reader.ofGlob(inner.intern(expr.body!, type), type, scopeOf(args, []))
          : reader.ofTerm(
              body,
              args.map(({ binder }) => binder.name),
            );
      declarePrinciples(trial, builder, { ...block[i], name: ids[i], equation: equations[i], cases }, i);
    });
  });
  if (failure instanceof CoqError)
    return warnNoPrinciple(
      session,
      hov(0, words(`Cannot define induction principle(s) for ${ids.join(', ')}:`), space, failure.doc),
    );
  [session.safe, session.tables] = [trial.safe, trial.tables];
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
  recursive.elaborate(body, result);

  const names = context.map(({ binder }) => binder.name);
  if (!order!.argument && names.length !== 1) userError('Recursive argument must be specified', decl.name.loc);
  const position = order!.argument ? names.indexOf(order!.argument.value) : 0;
  if (position < 0) userError(`No parameter named ${order!.argument!.value}.`, order!.argument!.loc);
  const before = inner.withEnv(reader.env.pushContext(context.slice(0, position)));
  const carrier = context[position].type;
  const lib = (key: string) => libTerm(reader.env, sigma, key);
  const written = order!.kind === 'measure' ? order!.measure : order!.kind === 'wf' ? order!.relation : holeExpr();
  const expected =
    order!.kind === 'measure' ? mkArrow(carrier, lib('num.nat.type')) : mkArrow(carrier, mkArrow(carrier, mkProp));
  const given = before.term(written, expected).term;
  reader.finish();

  const builder = new CaseBuilder(session.env, sigma);
  const args = builder.open(normalizeContext(sigma, context));
  const guide = openTerm(normalize(sigma, given), args.slice(0, position));
  const isSmaller = (a: Term, b: Term) =>
    order!.kind === 'measure' ? mkApp(lib('num.nat.lt'), [mkApp(guide, [a]), mkApp(guide, [b])]) : mkApp(guide, [a, b]);
  const self = builder.assume(name, normalize(sigma, type));
  const resultType = openTerm(normalize(sigma, result), args);
  const readAs = (glob: Glob, head: Term): Decreasing => {
    const cases = new CaseReader(builder, [{ head, arity: args.length }]).ofGlob(
      body,
      resultType,
      scopeOf(args, [[name, glob]]),
    );
    return { name, self, args, result: resultType, cases, position, isSmaller };
  };
  const [x, y] = ['x', 'y'].map((id) => builder.assume(id, args[position].type));
  const relation = order!.kind === 'measure' ? functionOver([x, y], isSmaller(x.variable, y.variable)) : guide;
  const fn = readAs(globVar(self.variable.id), self.variable);
  const obligations = obligationsOf(builder, fn);
  const statements = obligations.map(({ statement }) => statement);
  const leading = args
    .slice(0, position)
    .filter(({ variable }) => occursVar(variable.id, mkApp(relation, [args[position].type])));
  if (order!.kind === 'wf')
    statements.push(productOver(leading, builder.lib('core.wf.well_founded', args[position].type, relation)));
  return { builder, fn, obligations, statements, relation, guide, leading, readAs, body, implicits };
}

function completeWellFounded(session: Session, expr: FixpointExpr, lemmas: readonly Term[]): void {
  const { builder, fn, obligations, relation, guide, leading, readAs, body, implicits } = readWellFounded(
    session,
    expr,
  );
  const { name, args, position, self } = fn;
  const carrier = args[position].type;
  const founded =
    expr.order!.kind === 'wf'
      ? mkApp(lemmas[lemmas.length - 1], argumentsOf(leading))
      : builder.lib('num.nat.well_founded_ltof', carrier, guide);
  const common = {
    kind: 'well-founded',
    position,
    relation,
    proof: founded,
  } as const;
  const termination = { ...common, decreases: decreasingBy(builder, obligations, lemmas) };
  const declare = (value: Ident, kind: string, built: Judgment, given: readonly BindingKind[] = []) =>
    mkConst(declareBuilt(session, builder, headingOf({ value }, kind, given), built));

  const terminate = declare(`${name}_terminate`, 'Fixpoint', terminatingVersion(builder, fn, termination));
  const start = mkApp(terminate, [...argumentsOf(args), mkApp(common.proof, [args[position].variable])]);
  const head = declare(name, 'Definition', { term: functionOver(args, start), type: self.type }, implicits);
  setSimplBehaviour(session, head.ref, { never: true, nomatch: false, constructorArgs: [], argCount: null }, false);
  const source = substituted(body, scopeOf(args, [[name, globRef(head.ref)]]));
  const unfolded = normalize(builder.sigma, elaborate(builder.env, builder.sigma, source, fn.result).term);
  const equation = declare(
    `${name}_equation`,
    'Lemma',
    wellFoundedEquation(builder, fn, termination, { head, terminate, body: unfolded }),
  );

  const defined = readAs(globRef(head.ref), head);
  const decreases = decreasingBy(builder, obligationsOf(builder, defined), lemmas);
  const analysed = {
    name,
    head,
    args,
    body: unfolded,
    equation,
    cases: defined.cases,
    termination: { ...common, decreases },
  };
  declarePrinciples(session, builder, analysed, 0);
}

function defineWellFounded(session: Session, expr: FixpointExpr): void {
  checkNewName(session, expr.decl.name);
  if (expr.order!.kind === 'measure' && !findLibRef(session, 'num.nat.well_founded_ltof'))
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

const schemeExpr = seq([locatedIdent, ':=', 'Induction', 'for', qualid, 'Sort', sortFamily], (name, of, family) => ({
  name,
  of,
  family,
}));

defineCommand(
  ['Functional', 'Scheme', many1(schemeExpr, 'with')],
  (exprs) => (session) => {
    const refs = exprs.map(({ of }) => {
      const ref = resolveGlobal(session, of);
      return ref.kind === 'Constant' ? ref : userError('A functional scheme is about a defined function.', of.loc);
    });
    const builder = builderFor(session);
    const block = unfoldBlock(builder, refs[0]);
    const requests = exprs.map(({ family, of }, i) => {
      const callee = block.findIndex(({ head }) => head.ref.canon === refs[i].canon);
      const unfolded = block[callee] ?? userError('Not a mutual recursive block', of.loc);
      const cases = new CaseReader(builder, calleesOf(block)).ofTerm(
        unfolded.body,
        unfolded.args.map(({ binder }) => binder.name),
      );
      return {
        of: { ...unfolded, name: of.id, equation: equationOf(session, builder, unfolded), cases },
        callee,
        family,
      };
    });
    buildPrinciples(builder, requests).principles.forEach((principle, i) =>
      declareBuilt(session, builder, headingOf(exprs[i].name, 'Scheme'), principle, exprs[i].family === 'Prop'),
    );
  },
  FUNIND,
);

defineCommand(['Generate', 'graph', 'for', qualid], (_, loc) => () => notBuilt('The graph of a function', loc), FUNIND);
