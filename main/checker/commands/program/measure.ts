/** `Program Fixpoint` with a measure or a well-founded relation, which goes through the library's `Fix_sub`. */
import { words } from '../../base/doc';
import { userError } from '../../base/errors';
import type { Constant } from '../../base/names';
import { libTerm, newEvar } from '../../elaborate/fresh';
import {
  argumentsOf,
  closeTerm,
  functionOver,
  Locals,
  openTerm,
  productOver,
  variablesOf,
} from '../../elaborate/schemes/locals';
import type { Local } from '../../elaborate/schemes/locals';
import { quoteTerm } from '../../elaborate/show';
import { normalizeContext } from '../../elaborate/terms';
import { inferType } from '../../elaborate/typing';
import { whnfProds } from '../../elaborate/whnf';
import { assumptionCount, composeProd, type Context } from '../../kernel/context';
import { betaApply, instantiate, lift } from '../../kernel/substitution';
import { argsOf, mkApp, mkConst, type Term } from '../../kernel/term';
import { findLibRef } from '../../state/registered';
import type { Session } from '../../state/session';
import { holeExpr, identExpr, type Expr, type RecursionOrder } from '../../syntax/expr';
import { declareWhereClauses } from '../../syntax/notation/commands';
import { declareDefinition, type Heading } from '../declare';
import type { FixpointExpr } from '../fixpoint';
import type { Reader } from '../reader';
import { declareProgram, startProgram } from './obligations';

const DECREASE = 'recproof';

/** All the arguments of a function as one value: nested dependent pairs. */
class Tuple {
  readonly type: Term;
  private readonly count: number;

  constructor(
    private readonly locals: Locals,
    private readonly context: Context,
  ) {
    const fields = locals.open(context);
    const assumed = fields.filter(({ value }) => !value);
    const last = assumed[assumed.length - 1];
    this.count = assumed.length;
    this.type = fields.slice(0, fields.indexOf(last)).reduceRight((rest, field) => {
      if (field.value) return instantiate(closeTerm([field], rest), [field.value]);
      return this.lib('core.sigT.type', field.type, functionOver([field], rest));
    }, last.type);
  }

  private lib(key: string, ...args: Term[]): Term {
    return libTerm(this.locals.env, this.locals.sigma, key, ...args);
  }

  pack([first, ...rest]: readonly Term[], type = this.type): Term {
    if (rest.length === 0) return first;
    const [domain, family] = argsOf(type);
    return this.lib('core.sigT.intro', domain, family, first, this.pack(rest, betaApply(family, [first])));
  }

  /** The function's binders, as definitions by the components of the tuple. */
  unpack(tuple: Term): Local[] {
    const components: Term[] = [];
    for (let type = this.type; components.length < this.count - 1;) {
      const [domain, family] = argsOf(type);
      const first = this.lib('core.sigT.proj1', domain, family, tuple);
      components.push(first);
      [tuple, type] = [this.lib('core.sigT.proj2', domain, family, tuple), betaApply(family, [first])];
    }
    components.push(tuple);
    return this.locals.open(this.context.map((decl) => ({ ...decl, value: decl.value ?? components.shift()! })));
  }
}

function measureAndRelation(order: RecursionOrder): [Expr, Expr | null] {
  const named = order.argument && identExpr(order.argument.value, order.argument.loc);
  if (order.kind !== 'measure') return [named!, order.kind === 'wf' ? order.relation : null];
  if (named && order.relation) userError('Measure takes only two arguments in Program Fixpoint.', order.loc);
  return [order.measure, order.relation ?? named];
}

function readRelation(reader: Reader, written: Expr | null): { relation: Term; carrier: Term } {
  const { env, sigma } = reader;
  const relation = written ? reader.term(written).term : libTerm(env, sigma, 'num.nat.lt');
  const { context, body } = whnfProds(env, sigma, inferType(env, sigma, relation));
  if (context.length !== 2 || body.kind !== 'Sort' || body.sort.kind !== 'Prop')
    userError([quoteTerm(env, sigma.fork(), relation), ' is not an homogeneous binary relation.'], written?.loc);
  return { relation, carrier: context[0].type };
}

export function declareMeasured(session: Session, reader: Reader, given: Heading, expr: FixpointExpr): void {
  const { env, sigma } = reader;
  const name = given.name.value;
  if (!findLibRef(env, 'program.wf.fix_sub')) userError('Library Coq.Program.Wf has to be required first.');
  if (!expr.body) userError(words('Program mode does not support definitions without a body.'));
  const lib = (key: string, ...args: Term[]) => libTerm(env, sigma, key, ...args);
  const { inner, context: written, implicits } = reader.binders(expr.binders);
  if (assumptionCount(written) === 0) userError('A fixpoint needs at least one parameter.');
  const result = inner.type(expr.type ?? holeExpr(given.name.loc));
  const [measureExpr, relationExpr] = measureAndRelation(expr.order!);
  const { relation, carrier } = readRelation(reader, relationExpr);
  const measure = inner.term(measureExpr, carrier).term;

  // The body sees the function with one more, implicit, argument: that the measure decreases.
  const locals = new Locals(env, sigma);
  const context = normalizeContext(sigma, written);
  const smallerCall = (current: readonly Local[]) => {
    const args = locals.open(context);
    const proof = locals.assume(DECREASE, mkApp(relation, [openTerm(measure, args), openTerm(measure, current)]));
    return { args, proof, type: productOver([...args, proof], openTerm(result.term, args)) };
  };
  const current = locals.open(context);
  const calledType = closeTerm(current, smallerCall(current).type);
  // The proof mentions the other arguments, which must not become implicit for that.
  const proof = { name: DECREASE, independentRank: null, maximal: true, occurrences: null };
  const knowing = inner.knowing(name, lift(context.length, composeProd(context, result.term)), implicits, (info) => ({
    ...info,
    implicits: [[...implicits.map((_, i) => info.implicits[0]?.[i] ?? null), proof]],
  }));
  const bodyReader = knowing
    .withEnv(knowing.env.push(inner.declaration(name, calledType)))
    .withNotations(session, expr.where);
  const body = bodyReader.term(expr.body, lift(1, result.term)).term;

  for (const id of sigma.undefinedEvars()) {
    const { origin } = sigma.info(id).source;
    if (origin.kind === 'implicit' && origin.name === DECREASE) sigma.markObligation(id);
  }

  const tuple = new Tuple(locals, normalizeContext(sigma, context));
  const at = (term: Term, value: Term) => {
    const components = tuple.unpack(value);
    return functionOver(components, openTerm(term, components));
  };
  const [argument, other] = [locals.assume('recarg', tuple.type), locals.assume("recarg'", tuple.type)];
  const isSmaller = functionOver(
    [other],
    mkApp(relation, [at(measure, other.variable), at(measure, argument.variable)]),
  );
  const smaller = locals.assume("recarg'", lib('core.sig.type', tuple.type, isSmaller));
  const projected = lib('core.sig.proj1', tuple.type, isSmaller, smaller.variable);
  const recursive = locals.assume(`${name}'`, productOver([smaller], at(result.term, projected)));
  const components = tuple.unpack(argument.variable);
  const call = smallerCall(components);
  const packed = lib('core.sig.intro', tuple.type, isSmaller, tuple.pack(argumentsOf(call.args)), call.proof.variable);
  const curried = locals.bind({
    ...inner.declaration(name, calledType),
    type: call.type,
    value: functionOver([...call.args, call.proof], mkApp(recursive.variable, [packed])),
  });
  const bound = [...components, curried];
  const step = functionOver([argument, recursive, ...bound], instantiate(body, variablesOf(bound)));

  const order = lib(
    'program.wf.mr',
    tuple.type,
    carrier,
    relation,
    functionOver([argument], at(measure, argument.variable)),
  );
  const source = { origin: { kind: 'placeholder', obligation: 'transparent' }, loc: given.name.loc } as const;
  const founded = newEvar(env, sigma, lib('core.wf.well_founded', tuple.type, order), { source });
  sigma.markObligation(founded.id);
  const resultAt = at(result.term, argument.variable);
  const fixpoint = lib('program.wf.fix_sub', tuple.type, order, founded, functionOver([argument], resultAt), step);
  inferType(env, sigma, fixpoint);

  const type = composeProd(context, result.term);
  const heading = {
    ...given,
    implicits: [...implicits, ...result.implicits],
    then: (later: Session) => declareWhereClauses(later, expr.where),
  };
  if (context.length === 1) return declareProgram(session, reader, { heading, body: fixpoint, type });
  const uncurried = { ...given, name: { value: `${name}_func` } };
  const whole = tuple.pack(argumentsOf(current));
  const member = {
    name: uncurried.name.value,
    terms: [productOver([argument], resultAt), fixpoint],
    isRecursive: false,
  };
  startProgram(session, reader, [member], (later, solved) => {
    const ref = declareDefinition(later, uncurried, solved, fixpoint, member.terms[0]) as Constant;
    const head = mkConst(ref, given.polymorphic ? solved.universes.levels() : []);
    declareDefinition(later, heading, solved, functionOver(current, mkApp(head, [whole])), type);
  });
}
