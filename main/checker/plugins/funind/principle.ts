/** States and proves the induction principle that follows the cases of one or several mutual functions. */
import { ANONYMOUS, type Ident } from '../../base/names';
import { freshSortIn } from '../../elaborate/fresh';
import { argumentsOf, closeTerm, functionOver, productOver, type Local } from '../../elaborate/schemes/locals';
import { replaceTerm, type Judgment } from '../../elaborate/terms';
import { assumptionCount } from '../../kernel/context';
import type { SortFamily } from '../../kernel/sorts';
import { replaceVars } from '../../kernel/substitution';
import { mkApp, mkFix, mkSort, type Term } from '../../kernel/term';
import type { Cases } from './cases';
import {
  argumentsAt,
  assigning,
  EMPTY_PATH,
  extended,
  productReplacing,
  refined,
  START,
  valueAt,
  type CaseBuilder,
} from './paths';
import type { Path, Point } from './paths';

export type Call = Cases & { readonly kind: 'call' };

/** Why the recursion of a function ends. */
export type Termination =
  | { readonly kind: 'structural'; readonly position: number }
  | {
      readonly kind: 'well-founded';
      readonly position: number;
      readonly relation: Term;
      /** That the relation is well founded. */
      readonly proof: Term;
      /** That the argument of a call is smaller. */
      decreases(args: readonly Term[], point: Point): Term;
    };

export interface AnalysedFunction {
  readonly name: Ident;
  readonly head: Term;
  /** The functions that were defined together, itself included, which its calls refer to. */
  readonly siblings: readonly Term[];
  /** Mutual functions share the variables that are outside their fixpoint. */
  readonly args: readonly Local[];
  /** What the function applied to `args` is equal to, by the lemma `equation`. */
  readonly body: Term;
  readonly equation: Term;
  readonly cases: Cases;
  /** Null when it is not recursive. */
  readonly termination: Termination | null;
}

export interface PrincipleRequest {
  readonly of: AnalysedFunction;
  /** Its position among the mutual functions, by which calls refer to it. */
  readonly callee: number;
  readonly family: SortFamily;
}

/** How many leading arguments are never matched, and are passed on unchanged. */
export function parameterCount(requests: readonly PrincipleRequest[]): number {
  let count = Math.min(...requests.map(({ of }) => of.args.length));
  for (const { of } of requests) {
    const positionOf = (term: Term) =>
      of.args.findIndex(({ variable }) => term.kind === 'Var' && variable.id === term.id);
    const limit = (position: number) => void (position >= 0 && position < count && (count = position));
    const visit = (node: Cases): void => {
      if (node.kind === 'result') return;
      if (node.kind === 'match') {
        node.scrutinees.map(positionOf).forEach(limit);
        return node.clauses.forEach(({ next }) => visit(next));
      }
      if (node.kind === 'call') limit(node.args.findIndex((arg, i) => positionOf(arg) !== i));
      visit(node.next);
    };
    visit(of.cases);
    limit(of.termination?.position ?? -1);
    limit(of.args.findIndex((arg, i) => arg !== requests[0].of.args[i]));
  }
  return count;
}

/** One case of a function: under the path, the function gives `term` for `args`. */
export interface Leaf {
  readonly node: Cases;
  readonly path: Path;
  readonly args: readonly Term[];
  readonly term: Term;
}

/** `count` arguments are left out of the paths. `atCall` gives the hypotheses that a call adds. */
export function leavesOf(
  builder: CaseBuilder,
  of: AnalysedFunction,
  count: number,
  atCall: (call: Call) => Local[],
): Leaf[] {
  const visit = (node: Cases, path: Path): Leaf[] => {
    switch (node.kind) {
      case 'let':
        return visit(node.next, extended(path, node.local));
      case 'call':
        return visit(node.next, extended(path, ...atCall(node)));
      case 'match':
        return node.clauses.flatMap((clause) =>
          visit(clause.next, builder.entering(path, node.scrutinees, clause, 'e')),
        );
      case 'result':
        return [
          { node, path, args: argumentsOf(of.args).map((arg) => refined(arg, path.refinements)), term: node.term },
        ];
    }
  };
  return visit(of.cases, extended(EMPTY_PATH, ...of.args.slice(count)));
}

/** Analyses a proof that `x` is accessible, and passes on the function from smaller elements to their proofs. */
export function openAccessible(
  builder: CaseBuilder,
  proof: Term,
  motive: (proof: Term) => Term,
  proceed: (smaller: Term) => Term,
): Term {
  return builder.analyse(proof, motive, (applied) =>
    proceed(applied.kind === 'App' ? applied.args[applied.args.length - 1] : applied),
  );
}

export function accessible(builder: CaseBuilder, relation: Term, element: Term): Term {
  return builder.lib('core.wf.acc', builder.typeOf(element), relation, element);
}

const withVariablesBack = ({ sigma }: CaseBuilder, { facts }: Point, term: Term): Term =>
  facts.reduceRight(
    (rest, { left, right }) => (left.kind === 'Var' ? replaceTerm(sigma, right, left, rest) : rest),
    term,
  );

/** One principle for each request. `parameterCount` is where its predicates are. */
export function buildPrinciples(
  builder: CaseBuilder,
  requests: readonly PrincipleRequest[],
  withHypotheses = true,
): { principles: Judgment[]; parameterCount: number } {
  const count = parameterCount(requests);
  const params = requests[0].of.args.slice(0, count);
  builder.reserve(params);
  const applied = ({ of }: PrincipleRequest, args: readonly Term[]) => mkApp(of.head, args);
  const predicates = requests.map((request) => {
    const result = builder.assume(ANONYMOUS, builder.typeOf(applied(request, argumentsOf(request.of.args))));
    const sort = mkSort(freshSortIn(builder.sigma, request.family, 'rigid'));
    return builder.premise('P', productOver([...request.of.args.slice(count), result], sort));
  });
  const holds = (i: number, args: readonly Term[], result: Term) =>
    mkApp(predicates[i].variable, [...args.slice(count), result]);
  const requestOf = ({ callee }: Call) => requests.findIndex((request) => request.callee === callee);

  const premises = new Map<Cases, { premise: Local; path: Path }>();
  const hypotheses = new Map<Call, Local>();
  requests.forEach(({ of }, i) => {
    const results = new Map<Ident, Term>();
    const leaves = leavesOf(builder, of, count, (call) => {
      const { callee, args, result } = call;
      results.set(result.variable.id, replaceVars(results, mkApp(of.siblings[callee], args)));
      if (!withHypotheses || requestOf(call) < 0) return [];
      hypotheses.set(call, builder.assume(ANONYMOUS, holds(requestOf(call), args, result.variable)));
      return [hypotheses.get(call)!];
    });
    for (const { node, path, args, term } of leaves)
      premises.set(node, {
        path,
        premise: builder.premise('f', productReplacing(results, path.hypotheses, holds(i, args, term))),
      });
  });

  const conclusions = requests.map((request, i) =>
    holds(i, argumentsOf(request.of.args), applied(request, argumentsOf(request.of.args))),
  );
  const bound = requests.map(({ of: { args, termination } }) => {
    if (termination?.kind !== 'well-founded') return args.slice(count);
    return [
      ...args.slice(count),
      builder.assume('a', accessible(builder, termination.relation, args[termination.position].variable)),
    ];
  });
  const functions = requests.map((_, i) => builder.assume('F', productOver(bound[i], conclusions[i])));

  const bodies = requests.map(({ of }, i) => {
    const args = argumentsOf(of.args);
    const { termination } = of;
    const goal = holds(i, args, of.body);
    const prove = (node: Cases, point: Point, smaller: Term | null): Term => {
      if (node.kind === 'let')
        return prove(node.next, assigning(point, node.local, valueAt(point, node.local.value!)), smaller);
      if (node.kind === 'match')
        return builder.selecting(point, node, goal, (inner, clause) => prove(clause.next, inner, smaller));
      if (node.kind === 'result') {
        const { premise, path } = premises.get(node)!;
        const instance = mkApp(premise.variable, argumentsAt(point, path));
        const forResult = {
          term: builder.unrefined(point, path, (shape) => holds(i, args.map(shape), node.term), instance),
          type: holds(i, args, valueAt(point, node.term)),
        };
        return builder.deciding(point, of.body, goal, (decided) =>
          builder.byFacts(decided, of.body, (term) => holds(i, args, term), forResult),
        );
      }
      const given = node.args.map((arg) => valueAt(point, arg));
      const later = assigning(point, node.result, mkApp(of.siblings[node.callee], given));
      if (!hypotheses.has(node)) return prove(node.next, later, smaller);
      const last =
        termination?.kind === 'well-founded'
          ? [mkApp(smaller!, [given[termination.position], termination.decreases(given, point)])]
          : [];
      const target = requestOf(node);
      const hypothesis = (actual: readonly Term[]) => holds(target, actual, applied(requests[target], actual));
      // The guard condition needs the variable where the clause has the pattern that it names.
      const callee = requests[target].of.termination;
      const folded = given.map((arg, k) =>
        callee?.kind === 'structural' && k === callee.position ? withVariablesBack(builder, point, arg) : arg,
      );
      const made = mkApp(functions[target].variable, [...folded.slice(count), ...last]);
      const call = builder.adapted(point.facts, { term: made, type: hypothesis(folded) }, hypothesis(given)) ?? made;
      return prove(node.next, assigning(later, hypotheses.get(node)!, call), smaller);
    };
    const proof =
      termination?.kind === 'well-founded'
        ? openAccessible(
            builder,
            bound[i].at(-1)!.variable,
            () => goal,
            (smaller) => prove(of.cases, START, smaller),
          )
        : prove(of.cases, START, null);
    const unfolding = { left: mkApp(of.head, args), right: of.body, proof: mkApp(of.equation, args) };
    return functionOver(
      bound[i],
      builder.backward(unfolding, (term) => holds(i, args, term), proof),
    );
  });

  const block = {
    binders: functions.map(({ binder }) => binder),
    types: functions.map(({ type }) => type),
    bodies: bodies.map((body) => closeTerm(functions, body)),
    decreasing: requests.map(({ of: { termination } }, i) =>
      termination?.kind === 'structural' ? termination.position - count : assumptionCount(bound[i]) - 1,
    ),
  };
  const assumed = [...params, ...predicates, ...[...premises.values()].map(({ premise }) => premise)];
  const principles = requests.map(({ of: { args, termination } }, i) => {
    const own = args.slice(count);
    let proof = hypotheses.size > 0 ? mkFix(i, block) : bodies[i];
    if (termination?.kind === 'well-founded')
      proof = functionOver(
        own,
        mkApp(proof, [...argumentsOf(own), mkApp(termination.proof, [args[termination.position].variable])]),
      );
    return { term: functionOver(assumed, proof), type: productOver([...assumed, ...own], conclusions[i]) };
  });
  return { principles, parameterCount: count };
}
