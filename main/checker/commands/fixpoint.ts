/** `Fixpoint` and `CoFixpoint`. */
import { tabulate } from '../base/arrays';
import { words } from '../base/doc';
import { userError } from '../base/errors';
import type { EvarMap } from '../elaborate/evar-map';
import { isRelevantType } from '../elaborate/retyping';
import { normalize } from '../elaborate/terms';
import { solvePostponed } from '../elaborate/unify/heuristics';
import { composeLambda, composeProd, namedDecl, type Context } from '../kernel/context';
import type { Term } from '../kernel/term';
import { freeVars } from '../kernel/traversal';
import type { Goal } from '../proof/goal';
import type { Attributes, Command } from '../state/command';
import type { Session } from '../state/session';
import { defineWarning } from '../state/warnings';
import { holeExpr, type BinderExpr, type Expr, type IdentDecl, type RecursionOrder } from '../syntax/expr';
import { command } from '../syntax/grammar/commands';
import { after, seq } from '../syntax/grammar/entry';
import { many1, opt, rule } from '../syntax/grammar/parser';
import { fixBinders, lconstr, typeAnnotation } from '../syntax/grammar/terms';
import { identDecl } from '../syntax/grammar/universes';
import { declareWhereClauses, whereClauses, type WhereClause } from '../syntax/notation/commands';
import { announceDefined, bypassing, checkNewName, declareEntry, settle, visibilityOf } from './declare';
import type { Heading } from './declare';
import { declareMeasured } from './program/measure';
import { markedAsPrototype, startProgram } from './program/obligations';
import { evaluateUsing, usingAttribute, type UsingExpr } from './proof-using';
import { startProof } from './proving';
import { checkDistinct, Reader } from './reader';
import { announceRecursive, recursiveTerms, type Recursion } from './recursion';

export interface FixpointExpr {
  readonly decl: IdentDecl;
  readonly binders: readonly BinderExpr[];
  readonly order: RecursionOrder | null;
  readonly type: Expr | null;
  readonly body: Expr | null;
  readonly where: readonly WhereClause[];
}

function candidatesOf({ order, decl }: FixpointExpr, context: Context): number[] {
  const names = context.flatMap(({ binder, value }) => (value ? [] : [binder.name]));
  if (names.length === 0) userError('A fixpoint needs at least one parameter.', decl.name.loc);
  if (!order) return tabulate(names.length, (i) => i);
  if (order.kind !== 'struct') return userError('Well-founded induction requires Program Fixpoint or Function.');
  const { value: name, loc } = order.argument;
  return names.includes(name) ? [names.indexOf(name)] : userError(`No parameter named ${name}.`, loc);
}

const warnNotRecursive = defineWarning('non-recursive', 'fixpoints');
const warnNotMutual = defineWarning('non-full-mutual', 'fixpoints');

function warnOfNeedlessRecursion(
  session: Session,
  { functions, candidates }: Recursion,
  bodies: readonly Term[],
): void {
  const ids = functions.map(({ id }) => id);
  const what = candidates ? 'fixpoint' : 'cofixpoint';
  const calls = new Map(ids.map((id, i) => [id, [...freeVars(bodies[i])].filter((other) => ids.includes(other))]));
  if (ids.length === 1 && calls.get(ids[0])!.length === 0)
    warnNotRecursive(session, words(`Not a truly recursive ${what}.`));
  for (const id of ids) {
    const reached = new Set([id]);
    for (const caller of reached) for (const callee of calls.get(caller)!) reached.add(callee);
    const missed = ids.find((other) => !reached.has(other));
    if (!missed) continue;
    const advice = candidates ? ' Well-foundedness check may fail unexpectedly.' : '';
    return warnNotMutual(
      session,
      words(`Not a fully mutually defined ${what} (${id} does not depend on ${missed}).${advice}`),
    );
  }
}

/** `bodies` mention the functions as variables. */
function declareRecursive(
  session: Session,
  sigma: EvarMap,
  headings: readonly Heading[],
  recursion: Recursion,
  written: readonly Term[],
  using: UsingExpr | null,
): void {
  const stated = recursion.functions.map(({ type }) => type);
  const { terms: normal, universes } = settle(session, sigma, headings[0], [...stated, ...written]);
  const [types, bodies] = [normal.slice(0, written.length), normal.slice(written.length)];
  warnOfNeedlessRecursion(session, recursion, bodies);
  const terms = recursiveTerms(session.env, sigma, recursion, types, bodies);
  const variables = using && evaluateUsing(session.env, using, terms);
  const refs = headings.map((heading, i) => {
    const entry = { kind: 'definition', body: terms[i], type: types[i], opaque: false, universes } as const;
    const ref = declareEntry(session, heading, sigma, { ...entry, using: variables });
    announceDefined(heading.name.value);
    return ref;
  });
  announceRecursive(
    headings.map(({ name }) => name.value),
    terms[0],
  );
  headings.forEach((heading, i) => heading.then?.(session, refs[i]));
}

export function defineRecursive(
  session: Session,
  attributes: Attributes,
  kind: 'Fixpoint' | 'CoFixpoint',
  forSection: boolean,
  exprs: readonly FixpointExpr[],
): void {
  const visibility = visibilityOf(session, attributes, forSection);
  const [polymorphic, program] = [attributes.polymorphic(session), attributes.program(session)];
  const using = usingAttribute(session, attributes);
  const names = exprs.map(({ decl }) => decl.name);
  for (const name of names) checkNewName(session, name);
  checkDistinct(names, (id) => `The name ${id} is used more than once.`);
  const where = exprs.flatMap((expr) => expr.where);
  const around = bypassing(attributes);

  around(session, () => {
    const reader = Reader.start(session.env, { polymorphic, program });
    const { sigma } = reader;
    const universes = reader.universes(exprs.find(({ decl }) => decl.universes)?.decl.universes ?? null);
    const common = { kind, visibility, polymorphic, universes };
    if (program && exprs.some(({ order }) => order && order.kind !== 'struct')) {
      if (exprs.length > 1) userError('Well-founded fixpoints not allowed in mutually recursive blocks');
      return declareMeasured(session, reader, { ...common, name: names[0], implicits: [] }, exprs[0]);
    }

    const signatures = exprs.map((expr) => {
      const { inner, context, implicits } = reader.binders(expr.binders);
      const result = inner.type(expr.type ?? holeExpr(expr.decl.name.loc));
      const type = composeProd(context, result.term);
      return { inner, context, result: result.term, type, implicits: [...implicits, ...result.implicits] };
    });
    const functions = signatures.map(({ type }, i) =>
      namedDecl(names[i].value, normalize(sigma, type), null, isRelevantType(reader.env, sigma, type)),
    );
    const candidates = kind === 'Fixpoint' ? exprs.map((expr, i) => candidatesOf(expr, signatures[i].context)) : null;
    const recursion = { functions, candidates };
    const recursive = functions
      .reduce((outer, decl, i) => {
        const knowing = outer.knowing(decl.id, decl.type, signatures[i].implicits);
        return knowing.withEnv(knowing.env.pushNamed(program ? markedAsPrototype(reader, decl) : decl));
      }, reader)
      .withNotations(session, where);
    const results = exprs.map(({ body }, i) => {
      const { inner, context, result } = signatures[i];
      return body && recursive.under(context, inner).term(body, result).term;
    });
    solvePostponed(reader.env, sigma);

    const headings = signatures.map(({ implicits }, i): Heading => {
      const then = i === exprs.length - 1 ? (later: Session) => declareWhereClauses(later, where) : undefined;
      return { ...common, name: names[i], implicits, then };
    });
    const bodies = results.flatMap((result, i) => (result ? [composeLambda(signatures[i].context, result)] : []));
    if (program && bodies.length < exprs.length) userError('Program mode does not support definitions without a body.');
    if (program) {
      const members = bodies.map((body, i) => ({
        name: names[i].value,
        terms: [signatures[i].type, body],
        isRecursive: true,
      }));
      return startProgram(session, reader, members, (session, sigma) =>
        around(session, () => declareRecursive(session, sigma, headings, recursion, bodies, using)),
      );
    }
    reader.finish();
    if (bodies.length === exprs.length) return declareRecursive(session, sigma, headings, recursion, bodies, using);
    const claims = signatures.map(({ type, context }, i) => {
      const result = results[i];
      if (!result) return { heading: headings[i], type, introduced: context.map(({ binder }) => binder.name) };
      const body = composeLambda(context, result);
      return { heading: headings[i], type, introduced: [], start: (goal: Goal) => goal.refine(() => body) };
    });
    startProof(session, sigma, claims, { recursion, using, around });
  });
}

const fixpoint = seq(
  [identDecl, fixBinders, typeAnnotation, opt(after(':=', lconstr)), whereClauses],
  (decl, head, type, body, where): FixpointExpr => ({ decl, ...head, type, body, where }),
);
export const fixpoints = many1(fixpoint, 'with');

for (const kind of ['Fixpoint', 'CoFixpoint'] as const) {
  const parsed =
    (forSection: boolean) =>
    (exprs: readonly FixpointExpr[]): Command => ({
      name: kind,
      role: exprs.every(({ body }) => body) ? undefined : 'opens-proof',
      run: (session, attributes) => defineRecursive(session, attributes, kind, forSection, exprs),
    });
  command.add(rule([kind, fixpoints], parsed(false)), rule(['Let', kind, fixpoints], parsed(true)));
}
