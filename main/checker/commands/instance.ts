/** `Instance`, `Declare Instance`, `Existing Instance` and `Existing Class`. */
import { userError } from '../base/errors';
import type { Located } from '../base/loc';
import type { GlobalRef, Ident, Name } from '../base/names';
import { freshGlobalIdent, labelOf } from '../elaborate/naming';
import { anyEvar, resolveClasses } from '../elaborate/pretype/options';
import { showTerm } from '../elaborate/show';
import { normalize, undefinedEvarsOf } from '../elaborate/terms';
import { normalBetaIota } from '../elaborate/whnf';
import { composeLambda, composeProd, decomposeProdLets, type Context } from '../kernel/context';
import { applyPattern, asInductiveType, constructorSignature } from '../kernel/inductive';
import { instantiate } from '../kernel/substitution';
import { argsOf, headOf, mkApp, mkConstruct, type Term } from '../kernel/term';
import type { Goal } from '../proof/goal';
import { markAsGoals, unsolvedGoals } from '../proof/goal-list';
import type { Attributes, Command } from '../state/command';
import { qualidText } from '../state/nametab';
import type { Session } from '../state/session';
import { declaredType } from '../syntax/argument-scopes';
import { classOfType, declareClass, findClass, type TypeClass } from '../syntax/classes';
import { holeExpr, type BinderExpr, type Expr, type ExprOf, type IdentDecl } from '../syntax/expr';
import { qualid } from '../syntax/grammar/basic';
import { command, defineCommand } from '../syntax/grammar/commands';
import { after, between, choice, seq } from '../syntax/grammar/entry';
import { lookahead, many1, opt, rule } from '../syntax/grammar/parser';
import { binders, lconstr, recordFields } from '../syntax/grammar/terms';
import { identDecl } from '../syntax/grammar/universes';
import { recordOf } from '../syntax/records';
import { resolveGlobal } from '../syntax/references';
import { hintInfo, internHintInfo, type RawHintInfo } from '../tactics/auto/hint-commands';
import { declareInstance, setClassTransparency } from '../tactics/auto/instances';
import { checkNewName, declareAssumption, declareDefinition, type Heading } from './declare';
import { declareProgram } from './program/obligations';
import { startProof } from './proving';
import { Reader } from './reader';

type Fields = ExprOf<'Record'>['fields'];

export interface InstanceExpr {
  readonly decl: IdentDecl | null;
  readonly binders: readonly BinderExpr[];
  readonly type: Expr;
  readonly hint: RawHintInfo | null;
  readonly body: { readonly fields: Fields } | { readonly term: Expr } | null;
}

interface Statement {
  readonly heading: Heading;
  readonly reader: Reader;
  /** Under `context`, as is `conclusion`. */
  readonly inner: Reader;
  readonly context: Context;
  readonly conclusion: Term;
  readonly typeClass: TypeClass;
}

function readStatement(session: Session, attributes: Attributes, expr: InstanceExpr, program: boolean): Statement {
  const [polymorphic, locality] = [attributes.polymorphic(session), attributes.locality()];
  const reader = Reader.start(session.env, { polymorphic, program });
  const { sigma } = reader;
  const universes = reader.universes(expr.decl?.universes ?? null);
  const { inner, context, implicits } = reader.binders(expr.binders);
  const type = inner.type(expr.type);
  resolveClasses(reader.env, sigma, { fail: false });
  const conclusion = normalize(sigma, type.term);
  const typeClass = classOfType(session, conclusion);
  if (!typeClass) {
    const { context: premises, body } = decomposeProdLets(conclusion);
    return userError([showTerm(inner.env.pushContext(premises), sigma, body), ' is not a declared type class.']);
  }
  const name: Located<Ident> = expr.decl?.name ?? {
    value: freshGlobalIdent(session, `${labelOf(session.env, typeClass.ref)}_instance_0`),
  };
  checkNewName(session, name);
  const hint = expr.hint ? internHintInfo(session, expr.hint) : { priority: null, pattern: null };
  const heading: Heading = {
    name,
    kind: 'Instance',
    visibility: 'global',
    polymorphic,
    universes,
    implicits: [...implicits, ...type.implicits],
    then: (later, ref) => declareInstance(later, ref, { ...hint, locality }),
  };
  return { heading, reader, inner, context, conclusion, typeClass };
}

/** The instance with these methods. Those that are not given become holes. */
function readMethods({ inner, conclusion, typeClass }: Statement, fields: Fields): Term {
  const { context, body } = decomposeProdLets(conclusion);
  const reader = inner.withEnv(inner.env.pushContext(context));
  const { env } = reader;
  fields.forEach(({ name }, i) => {
    if (!typeClass.methods.some((method) => method.name === name.id))
      userError(`Unbound method name ${qualidText(name)} of class ${labelOf(env, typeClass.ref)}.`, name.loc);
    if (fields.slice(0, i).some((other) => other.name.id === name.id))
      userError(`This record defines several times the field ${name.id}.`, name.loc);
  });
  const method = (name: Name, type: Term): Term => {
    const given = fields.find((field) => field.name.id === name);
    return reader.term(given?.value ?? holeExpr(), type).term;
  };

  const head = headOf(body);
  if (head.kind === 'Const' && typeClass.methods.length === 1) {
    const type = applyPattern(env.constantValue(head.ref, head.instance)!, argsOf(body));
    return composeLambda(context, method(typeClass.methods[0].name, type));
  }
  const family = asInductiveType(env, body);
  if (!family || env.inductive(family.inductive).constructors.length !== 1)
    return userError(`The class ${labelOf(env, typeClass.ref)} is not a record.`);
  const values: Term[] = [];
  const args = constructorSignature(env, family, 0).args.flatMap(({ binder, type, value }) => {
    values.push(value ? instantiate(value, values) : method(binder.name, instantiate(type, values)));
    return value ? [] : values.slice(-1);
  });
  const built = mkApp(mkConstruct(family.inductive.construct(0), family.instance), [...family.params, ...args]);
  return composeLambda(context, built);
}

/** Solves the goal with a term whose holes become the goals. */
function refineWith(goal: Goal, term: Term): Goal[] {
  const { sigma, env } = goal;
  goal.solve(term);
  const holes = unsolvedGoals(
    sigma,
    [...undefinedEvarsOf(sigma, term)].sort((a, b) => a - b),
  );
  markAsGoals(sigma, holes);
  for (const id of holes) sigma.update(id, { type: normalBetaIota(sigma.envOf(env, id), sigma, sigma.info(id).type) });
  return holes.map((id) => goal.other(id));
}

export function defineInstance(session: Session, attributes: Attributes, expr: InstanceExpr): void {
  const [program, refine] = [attributes.program(session), attributes.flag('refine') ?? false];
  const statement = readStatement(session, attributes, expr, program);
  const { heading, reader, inner, context, conclusion } = statement;
  const { sigma } = reader;
  const type = composeProd(context, conclusion);
  const { ref } = statement.typeClass;
  const isEmpty = ref.kind === 'Inductive' && recordOf(session, ref)?.fields.length === 0;
  const written = expr.body ?? (program || isEmpty ? { fields: [] } : null);
  if (!written) {
    reader.finish();
    return startProof(session, sigma, [{ heading, type, introduced: context.map(({ binder }) => binder.name) }]);
  }
  const value = 'term' in written ? inner.term(written.term, conclusion).term : readMethods(statement, written.fields);
  const body = composeLambda(context, value);
  if (program) {
    resolveClasses(reader.env, sigma, { filter: anyEvar, fail: false });
    for (const id of sigma.undefinedEvars()) sigma.markObligation(id);
    return declareProgram(session, reader, { heading, body, type });
  }
  if (expr.body && !refine) {
    reader.finishDefinition(body, type);
    return void declareDefinition(session, heading, sigma, body, type);
  }
  reader.finish(refine);
  startProof(session, sigma, [{ heading, type, introduced: [], start: (goal) => refineWith(goal, body) }]);
}

const instanceName = opt(seq([identDecl, binders], (decl, binders) => ({ decl, binders })));
const instanceBody = opt(
  after(
    ':=',
    choice<NonNullable<InstanceExpr['body']>>(
      rule([between('{', recordFields, '}')], (fields) => ({ fields })),
      rule([lookahead((input) => !input.is('{')), lconstr], (_, term) => ({ term })),
    ),
  ),
);

command.add(
  rule(['Instance', instanceName, ':', lconstr, opt(hintInfo), instanceBody], (head, type, hint, body): Command => {
    const expr = { decl: head?.decl ?? null, binders: head?.binders ?? [], type, hint, body };
    return {
      name: 'Instance',
      role: body ? undefined : 'opens-proof',
      run: (session, attributes) => defineInstance(session, attributes, expr),
    };
  }),
);

defineCommand(
  ['Declare', 'Instance', identDecl, binders, ':', lconstr, opt(hintInfo)],
  (decl, binders, type, hint) => (session, attributes) => {
    const expr = { decl, binders, type, hint, body: null };
    const { heading, reader, context, conclusion } = readStatement(session, attributes, expr, false);
    reader.finish();
    declareAssumption(session, heading, reader.sigma, composeProd(context, conclusion));
  },
);

function existingInstance(session: Session, attributes: Attributes, ref: GlobalRef, hint: RawHintInfo | null): void {
  const info = hint ? internHintInfo(session, hint) : { priority: null, pattern: null };
  if (!classOfType(session, declaredType(session.env, ref)))
    userError('Constant does not build instances of a declared type class.');
  const locality = attributes.locality();
  if (ref.kind === 'Variable' && locality === 'export')
    userError('This command does not support the export attribute for section variables.');
  declareInstance(session, ref, { ...info, locality });
}

defineCommand(['Existing', 'Instance', qualid, opt(hintInfo)], (name, hint) => (session, attributes) => {
  existingInstance(session, attributes, resolveGlobal(session, name), hint);
});

defineCommand(['Existing', 'Instances', many1(qualid), opt(hintInfo)], (names, hint) => (session, attributes) => {
  for (const name of names) existingInstance(session, attributes, resolveGlobal(session, name), hint);
});

defineCommand(['Existing', 'Class', qualid], (name) => (session) => {
  const ref = resolveGlobal(session, name);
  if (ref.kind !== 'Constant' && ref.kind !== 'Inductive')
    userError('Unsupported class type, only constants and inductives are allowed', name.loc);
  if (findClass(session, ref)) return;
  const fields = (ref.kind === 'Inductive' && recordOf(session, ref)?.fields) || [];
  declareClass(
    session,
    ref,
    fields.map(({ name, constant }) => ({ name, projection: constant })),
  );
  if (ref.kind === 'Constant') setClassTransparency(session, [ref], false, 'global');
});
