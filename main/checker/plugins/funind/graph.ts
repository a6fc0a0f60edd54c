/** The graph `R_f` of a function: a relation with one constructor for each case, which holds of `f`'s results only. */
import { anomaly } from '../../base/errors';
import { ANONYMOUS, type Block, type Constant, type Ident, type Inductive } from '../../base/names';
import { declareBlock } from '../../commands/block';
import { settleSorts } from '../../commands/inductive-sorts';
import { declareDefaultSchemes } from '../../commands/schemes';
import { freshSortIn } from '../../elaborate/fresh';
import { familyOf } from '../../elaborate/schemes/case';
import {
  argumentsOf,
  closeTerm,
  functionOver,
  namedApart,
  productOver,
  type Local,
} from '../../elaborate/schemes/locals';
import { normalize, type Judgment } from '../../elaborate/terms';
import { inferSort } from '../../elaborate/typing';
import { finalizeUniverses, universesEntry } from '../../elaborate/universe-declaration';
import { composeLambda, decomposeProd, decomposeProdLets } from '../../kernel/context';
import { Env } from '../../kernel/env';
import { familyTerm, type InductiveFamily } from '../../kernel/inductive';
import { sortOfLevel, type SortFamily } from '../../kernel/sorts';
import { betaApply, replaceVars } from '../../kernel/substitution';
import {
  ANONYMOUS_BINDER,
  argsOf,
  binderOf,
  headOf,
  mkApp,
  mkConst,
  mkConstruct,
  mkFix,
  mkInd,
  mkProp,
  mkSort,
  mkVar,
  type ConstTerm,
  type Term,
} from '../../kernel/term';
import { occursVar } from '../../kernel/traversal';
import { Session } from '../../state/session';
import {
  assigning,
  CaseBuilder,
  productReplacing,
  refined,
  START,
  valueAt,
  type Equation,
  type Path,
  type Point,
} from './paths';
import {
  buildPrinciples,
  leavesOf,
  parameterCount,
  type AnalysedFunction,
  type Leaf,
  type PrincipleRequest,
} from './principle';

export const graphName = (id: Ident): Ident => `R_${id}`;

/** A lemma about the graph, if it was declared beside the function. */
export function findGraphMember(env: Env, fn: Constant, suffix: '_correct' | '_complete'): Constant | null {
  const member = env.findMember(fn.name.module.member(graphName(fn.name.label) + suffix));
  return member?.kind === 'constant' ? member.ref : null;
}

/** The function of a graph that is mutual with that of `sibling`. */
export function functionOfGraph(env: Env, sibling: Constant, graph: Inductive): Constant {
  const member = env.findMember(sibling.name.module.member(env.inductive(graph).name.slice(graphName('').length)));
  return member?.kind === 'constant' ? member.ref : anomaly('a graph without its function');
}

/** What follows a call in a constructor of the graph: `result` is what the `callee`th function gives for `args`. */
interface Premise {
  readonly callee: number;
  readonly args: readonly Term[];
  readonly result: Ident;
}

/** The graphs of mutual functions, at the variables that stand for their parameters. */
export class Graph {
  constructor(
    private readonly builder: CaseBuilder,
    readonly block: Block,
    readonly params: readonly Local[],
    /** The functions, in the order of the block. */
    readonly heads: readonly Term[],
  ) {}

  /** The graph that `Function` gave to a function, if it did. */
  static of(builder: CaseBuilder, fn: Constant): Graph | null {
    const { env } = builder;
    const complete = findGraphMember(env, fn, '_complete');
    const type = complete && headOf(decomposeProd(env.constant(complete).type).context.at(-1)!.type);
    if (type?.kind !== 'Ind') return null;
    const { block } = type.ref;
    const heads = env.block(block).types.map((_, i) => mkConst(functionOfGraph(env, fn, block.inductive(i))));
    return new Graph(builder, block, builder.parameters(type), heads);
  }

  family(index: number): InductiveFamily {
    return familyOf(mkInd(this.block.inductive(index)), this.params);
  }

  /** `args` leave out the parameters. */
  call(index: number, args: readonly Term[]): Term {
    return mkApp(this.heads[index], [...argumentsOf(this.params), ...args]);
  }

  premiseOf({ type }: Local): Premise | null {
    const [head, args] = [headOf(type), argsOf(type)];
    const result = args.at(-1);
    if (head.kind !== 'Ind' || head.ref.block.canon !== this.block.canon || result?.kind !== 'Var') return null;
    return { callee: head.ref.index, args: args.slice(this.params.length, -1), result: result.id };
  }

  /**
   * A constructor's arguments with the calls in place of their results. `atCall` gives the type that takes the place of
   * each premise, or null to leave it out.
   */
  withCalls(fields: readonly Local[], conclusion: Term, atCall: (premise: Premise, call: Term) => Term | null): Term {
    const results = new Map<Ident, Term>();
    const kept = fields.flatMap((field) => {
      const premise = this.premiseOf(field);
      if (!premise) return [field];
      const call = this.call(premise.callee, premise.args);
      results.set(premise.result, replaceVars(results, call));
      const type = atCall(premise, call);
      return type ? [{ ...field, type }] : [];
    });
    return productReplacing(
      results,
      kept.filter(({ variable }) => !results.has(variable.id)),
      conclusion,
    );
  }

  /**
   * Proves a statement about a constructor's arguments. Each result is replaced by its call, which `equate` shows it to
   * be from the proof of the premise, and then `finish` is told what all the arguments have become.
   */
  replacingResults(
    fields: readonly Local[],
    conclusion: Term,
    equate: (callee: number, args: readonly Term[]) => Term,
    finish: (point: Point) => Term,
  ): Term {
    const { builder } = this;
    const premises = fields.map((field) => this.premiseOf(field));
    const stated = fields.map((field, i) => {
      const premise = premises[i];
      return premise
        ? { ...field, type: builder.equality(mkVar(premise.result), this.call(premise.callee, premise.args)) }
        : field;
    });
    const bind = ({ binder, type }: Local, point: Point) =>
      builder.bind({ binder, type: valueAt(point, type), value: null });
    const from = (position: number, point: Point): Term => {
      const field = stated.at(position);
      if (!field) return finish(point);
      if (field.value) return from(position + 1, assigning(point, field, valueAt(point, field.value)));
      const own = bind(field, point);
      const premise = premises[position + 1];
      if (!premise) return functionOver([own], from(position + 1, assigning(point, field, own.variable)));
      const equation = bind(stated[position + 1], assigning(point, field, own.variable));
      const call = valueAt(point, this.call(premise.callee, premise.args));
      const rest = (result: Term) =>
        valueAt(assigning(point, field, result), productOver(stated.slice(position + 2), conclusion));
      const proof = from(position + 2, assigning(point, field, call));
      return functionOver(
        [own, equation],
        builder.backward({ left: own.variable, right: call, proof: equation.variable }, rest, proof),
      );
    };
    return mkApp(
      from(0, START),
      fields.flatMap(({ variable, value }, i) => {
        const premise = premises[i];
        return value
          ? []
          : [premise ? equate(premise.callee, [...premise.args, mkVar(premise.result), variable]) : variable];
      }),
    );
  }

  /**
   * For each member of the block, `forall args result, R args result -> statement`, by recursion on the last proof.
   * `branch` is given the recursive functions.
   */
  byRecursion(
    members: readonly number[],
    statement: (index: number, indices: readonly Term[]) => Term,
    branch: (index: number, constructor: number, recursive: ReadonlyMap<number, Term>) => Term,
  ): Judgment[] {
    const { builder } = this;
    const subjects = members.map((index) => builder.subject(this.family(index)));
    const bound = subjects.map((subject) => builder.binders(subject));
    const functions = members.map((index, i) =>
      builder.assume('F', productOver(bound[i], statement(index, argumentsOf(subjects[i].indices)))),
    );
    const recursive = new Map(members.map((index, i) => [index, functions[i].variable]));
    const bodies = members.map((index, i) => {
      const family = this.family(index);
      const branches = builder.env.inductive(family.inductive).constructors.map((_, k) => branch(index, k, recursive));
      const request = { type: mkInd(family.inductive), dependent: true, family: 'Type' } as const;
      return closeTerm(
        functions,
        functionOver(
          bound[i],
          builder.match(request, family, subjects[i].term.variable, (indices) => statement(index, indices), branches),
        ),
      );
    });
    const block = {
      binders: functions.map(({ binder }) => binder),
      types: functions.map(({ type }) => type),
      bodies,
      decreasing: bound.map((all) => all.length - 1),
    };
    return functions.map(({ type }, i) => ({ term: mkFix(i, block), type }));
  }
}

/** The cases of each function, as its graph has them. `relation` gives the type of the `i`th graph, at the parameters. */
function graphLeaves(
  builder: CaseBuilder,
  functions: readonly AnalysedFunction[],
  count: number,
  relation: (i: number) => Term,
): Leaf[][] {
  return functions.map((of) =>
    leavesOf(builder, of, count, ({ callee, args, result }) => [
      result,
      builder.assume(ANONYMOUS, mkApp(relation(callee), [...args.slice(count), result.variable])),
    ]),
  );
}

/** `inversion` names the facts of a case as it does any unnamed hypothesis. */
function withUnnamedFacts({ hypotheses, equations, guards }: Path): Local[] {
  const isFact = (local: Local) => guards.includes(local) || equations.some(({ proof }) => proof === local.variable);
  return hypotheses.map((local) => (isFact(local) ? { ...local, binder: ANONYMOUS_BINDER } : local));
}

const requestsFor = (functions: readonly AnalysedFunction[]): PrincipleRequest[] =>
  functions.map((of, callee) => ({ of, callee, family: 'Type' }));

export function declareGraph(session: Session, builder: CaseBuilder, functions: readonly AnalysedFunction[]): Graph {
  const count = parameterCount(requestsFor(functions));
  const params = functions[0].args.slice(0, count);
  const sigma = builder.sigma.fork();
  const levels = functions.map(() => sigma.newLevel('rigid'));
  const arities = functions.map(({ head, args }, i) => {
    const result = builder.assume(ANONYMOUS, builder.typeOf(mkApp(head, argumentsOf(args))));
    return productOver([...args.slice(count), result], mkSort(sortOfLevel(levels[i])));
  });
  const types = functions.map(({ name }, i) => builder.assume(graphName(name), productOver(params, arities[i])));
  const relation = (i: number) => mkApp(types[i].variable, argumentsOf(params));
  const constructors = graphLeaves(builder, functions, count, relation).map((leaves, i) =>
    leaves.map(({ path, args, term }) =>
      productOver(withUnnamedFacts(path), mkApp(relation(i), [...args.slice(count), term])),
    ),
  );
  for (const type of constructors.flat()) inferSort(builder.env, sigma, type);
  const settled = settleSorts(
    builder.env,
    builder.env,
    sigma,
    arities.map((arity, i) => ({ arity, free: levels[i], constructors: constructors[i] })),
    true,
  );
  finalizeUniverses(sigma, [productOver(params, mkProp), ...settled, ...constructors.flat()]);
  const closed = (locals: readonly Local[], term: Term) => normalize(sigma, closeTerm(locals, term));
  const entries = types.map(({ binder: { name } }, i) => ({
    name,
    arity: closed(params, settled[i]),
    constructors: constructors[i].map((type, k) => ({
      name: `${name}_${k}`,
      type: closed([...types, ...params], type),
    })),
  }));
  const { context } = decomposeProd(normalize(sigma, productOver(params, mkProp)));
  const block = declareBlock(session, {
    finiteness: 'inductive',
    record: 'none',
    params: context,
    types: entries,
    universes: universesEntry(sigma, false),
  });
  declareDefaultSchemes(session, block);
  builder.catchUp(session);
  return new Graph(
    builder,
    block,
    params,
    functions.map(({ head }) => head),
  );
}

/** The hypothesis `result = f args`, and that the graph relates them, with all that they are about. */
function lemmaParts(builder: CaseBuilder, graph: Graph, { head, args }: AnalysedFunction, index: number) {
  const call = mkApp(head, argumentsOf(args));
  const result = builder.assume('_res', builder.typeOf(call));
  const related = (term: Term) =>
    mkApp(familyTerm(graph.family(index)), [...argumentsOf(args).slice(graph.params.length), term]);
  return { call, result, related, equality: builder.equality(result.variable, call) };
}

/** For each function, `result = f args -> R args result`: the principle of the functions, with the graphs for predicates. */
export function correctness(builder: CaseBuilder, graph: Graph, functions: readonly AnalysedFunction[]): Judgment[] {
  const count = graph.params.length;
  const relations = functions.map((_, i) => familyTerm(graph.family(i)));
  const cases = graphLeaves(builder, functions, count, (i) => relations[i]).flatMap((leaves, i) =>
    leaves.map(({ path }, k) => {
      const construct = mkApp(mkConstruct(graph.block.inductive(i).construct(k)), [
        ...argumentsOf(graph.params),
        ...argumentsOf(path.hypotheses),
      ]);
      // The product is only a way to put the calls in place of their results, in the binders and the body at once.
      const { context, body } = decomposeProdLets(
        graph.withCalls(path.hypotheses, construct, ({ callee, args }, call) =>
          mkApp(relations[callee], [...args, call]),
        ),
      );
      return composeLambda(context, body);
    }),
  );
  const { principles } = buildPrinciples(builder, requestsFor(functions));
  return functions.map((of, i) => {
    const { call, result, related, equality } = lemmaParts(builder, graph, of, i);
    const equation = builder.assume(ANONYMOUS, equality);
    const holds = mkApp(principles[i].term, [
      ...argumentsOf(graph.params),
      ...relations,
      ...cases,
      ...argumentsOf(of.args).slice(count),
    ]);
    const bound = [...of.args, result, equation];
    return {
      term: functionOver(
        bound,
        builder.backward({ left: result.variable, right: call, proof: equation.variable }, related, holds),
      ),
      type: productOver(bound, related(result.variable)),
    };
  });
}

/** That the function, on the patterns of a case, gives the result of that case. */
function computesTo(builder: CaseBuilder, of: AnalysedFunction, { path, term }: Leaf, start: Point): Term {
  const here = (part: Term) => valueAt(start, part);
  const equationAt = ({ left, right, proof }: Equation): Equation => ({
    left: here(left),
    right: here(right),
    proof: here(proof),
  });
  const point = { values: start.values, facts: path.equations.map(equationAt) };
  const [args, body, result] = [argumentsOf(of.args).map(here), here(of.body), here(term)];
  const gives = (value: Term) => builder.equality(result, value);
  const goal = gives(body);
  const computed = (at: Point) =>
    builder.deciding(at, body, goal, (decided) =>
      builder.byFacts(decided, body, gives, { term: builder.reflexivity(result), type: gives(result) }),
    );
  // Where an earlier clause applies, the case has a false hypothesis.
  const guarded = path.guards.reduceRight(
    (proceed, guard) => (at: Point) =>
      builder.deciding(
        at,
        here(guard.type),
        goal,
        (decided) =>
          builder.refuting(decided, { term: here(guard.variable), type: here(guard.type) }, goal) ?? proceed(decided),
      ),
    computed,
  );
  let proof = builder.backward(
    { left: mkApp(of.head, args), right: body, proof: mkApp(of.equation, args) },
    gives,
    guarded(point),
  );
  let call = mkApp(of.head, argumentsOf(of.args));
  for (const refinement of path.refinements) {
    const before = call;
    const id = refinement.left.id;
    if (occursVar(id, before))
      proof = builder.forward(
        equationAt(refinement),
        (hole) => gives(valueAt({ ...start, values: start.values.set(id, hole) }, before)),
        proof,
      );
    call = refined(call, [refinement]);
  }
  return proof;
}

/** For each function, `R args result -> result = f args`. */
export function completeness(builder: CaseBuilder, graph: Graph, functions: readonly AnalysedFunction[]): Judgment[] {
  const count = graph.params.length;
  const leaves = graphLeaves(builder, functions, count, (i) => familyTerm(graph.family(i)));
  const statement = (i: number, indices: readonly Term[]) =>
    builder.equality(indices.at(-1)!, graph.call(i, indices.slice(0, -1)));
  const proofs = graph.byRecursion(
    functions.map((_, i) => i),
    statement,
    (i, k, recursive) => {
      const leaf = leaves[i][k];
      const fields = leaf.path.hypotheses;
      const proof = graph.replacingResults(
        fields,
        statement(i, [...leaf.args.slice(count), leaf.term]),
        (callee, args) => mkApp(recursive.get(callee)!, args),
        (point) => computesTo(builder, functions[i], leaf, point),
      );
      return functionOver(fields, proof);
    },
  );
  return functions.map((of, i) => {
    const { result, related, equality } = lemmaParts(builder, graph, of, i);
    return {
      term: functionOver(graph.params, proofs[i].term),
      type: productOver([...of.args, result, builder.assume(ANONYMOUS, related(result.variable))], equality),
    };
  });
}

/** The principles for some functions of a graph, which has their cases as they were written. */
export function principlesOfGraph(
  builder: CaseBuilder,
  graph: Graph,
  requests: readonly { readonly index: number; readonly family: SortFamily }[],
  withHypotheses: boolean,
): Judgment[] {
  const { env, sigma } = builder;
  const lemma = (index: number, suffix: '_correct' | '_complete') =>
    mkApp(mkConst(findGraphMember(env, (graph.heads[index] as ConstTerm).ref, suffix)!), argumentsOf(graph.params));
  const predicates = new Map(
    requests.map(({ index, family }) => [
      index,
      builder.premise(
        'P',
        productOver(builder.subject(graph.family(index)).indices, mkSort(freshSortIn(sigma, family, 'rigid'))),
      ),
    ]),
  );
  const holds = (index: number, indices: readonly Term[]) => mkApp(predicates.get(index)!.variable, indices);
  const isAssumed = ({ callee }: Premise) => withHypotheses && predicates.has(callee);
  const premises: Local[] = [];
  const proofs = graph.byRecursion([...predicates.keys()], holds, (index, k, recursive) => {
    const { args, indices } = builder.alternative(graph.family(index), k);
    const fields = args.map((field) =>
      field.binder.name === ANONYMOUS && !graph.premiseOf(field)
        ? { ...field, binder: binderOf(headOf(field.type).kind === 'Case' ? 'y' : 'e') }
        : field,
    );
    const conclusion = holds(index, indices);
    const premise = builder.premise(
      'f',
      graph.withCalls(fields, conclusion, (call, result) =>
        isAssumed(call) ? holds(call.callee, [...call.args, result]) : null,
      ),
    );
    premises.push(premise);
    const hypotheses: Local[] = [];
    const calls: Term[] = [];
    const given = fields.flatMap((field, i) => {
      const call = graph.premiseOf(field);
      if (!call) return i + 1 < fields.length && graph.premiseOf(fields[i + 1]) ? [] : [field];
      if (!isAssumed(call)) return [];
      const related = [...call.args, mkVar(call.result)];
      hypotheses.push(builder.assume(ANONYMOUS, holds(call.callee, related)));
      calls.push(mkApp(recursive.get(call.callee)!, [...related, field.variable]));
      return hypotheses.slice(-1);
    });
    const proof = graph.replacingResults(
      [...fields, ...hypotheses],
      conclusion,
      (callee, args) => mkApp(lemma(callee, '_complete'), args),
      (point) => valueAt(point, mkApp(premise.variable, argumentsOf(given))),
    );
    return functionOver(fields, betaApply(functionOver(hypotheses, proof), calls));
  });
  const assumed = [...graph.params, ...predicates.values(), ...premises];
  return requests.map(({ index }, i) => {
    const bound = namedApart(builder.named(builder.subject(graph.family(index)).indices.slice(0, -1)));
    const call = graph.call(index, argumentsOf(bound));
    const indices = [...argumentsOf(bound), call];
    const related = mkApp(lemma(index, '_correct'), [...indices, builder.reflexivity(call)]);
    return {
      term: functionOver([...assumed, ...bound], mkApp(proofs[i].term, [...indices, related])),
      type: productOver([...assumed, ...bound], holds(index, indices)),
    };
  });
}
