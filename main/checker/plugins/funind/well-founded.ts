/**
 * Functions whose recursion follows a well-founded relation. `f_terminate` recurses on a proof of accessibility and
 * keeps the equation of each case, so that it can use the user's proofs that the calls decrease.
 */
import { attempt, CoqError, userError } from '../../base/errors';
import type { Ident } from '../../base/names';
import { freshIdent } from '../../elaborate/naming';
import { argumentsOf, closeTerm, functionOver, productOver, type Local } from '../../elaborate/schemes/locals';
import { occursTerm, replaceTerm, type Judgment } from '../../elaborate/terms';
import { inferSort } from '../../elaborate/typing';
import { applyPattern } from '../../kernel/inductive';
import { betaApply, replaceVars, subst1 } from '../../kernel/substitution';
import { argsOf, binderOf, headOf, mkApp, mkCase, mkCast, mkFix, type Term } from '../../kernel/term';
import { occursVar, sameTerm, someSubterm, stripCasts } from '../../kernel/traversal';
import type { Cases } from './cases';
import { assigning, EMPTY_PATH, extended, START, valueAt, type CaseBuilder, type Equation } from './paths';
import type { Path, Point } from './paths';
import { accessible, openAccessible, type Call, type Termination } from './principle';

export interface Decreasing {
  readonly name: Ident;
  /** The variable by which the cases call the function. */
  readonly self: Local;
  readonly args: readonly Local[];
  readonly result: Term;
  readonly cases: Cases;
  readonly position: number;
  /** That the first is smaller than the second. */
  readonly isSmaller: (a: Term, b: Term) => Term;
}

export interface Obligation {
  readonly call: Call;
  readonly statement: Term;
  /** From a proof of the statement, one that the call decreases, in terms of the variables of the tree. */
  readonly instance: (lemma: Term) => Term;
}

/**
 * States a conclusion under a path. Scripts expect each matched term to be replaced by its pattern, in the conclusion
 * and, if `everywhere`, in the other equations too, of which those that change come last.
 */
function stated(builder: CaseBuilder, path: Path, written: Term, everywhere: boolean): Omit<Obligation, 'call'> {
  const definitions = new Map<Ident, Term>();
  const steps: Equation[] = [];
  const around =
    (type: Term, { left }: Equation) =>
    (hole: Term) =>
      replaceTerm(builder.sigma, left, hole, type);
  const rewritten = (given: Judgment, step: Equation): Judgment =>
    occursTerm(builder.sigma, step.left, given.type)
      ? {
          term: builder.forward(step, around(given.type, step), given.term),
          type: around(given.type, step)(step.right),
        }
      : given;
  let bound: { local: Local; given: Judgment; isEquation: boolean }[] = [];
  for (const local of path.hypotheses) {
    const { variable, value } = local;
    if (value) definitions.set(variable.id, replaceVars(definitions, value));
    const isEquation = path.equations.some(({ proof }) => proof === variable);
    const own = { term: variable, type: replaceVars(definitions, local.type) };
    if (!isEquation) {
      if (!value) bound.push({ local, given: own, isEquation });
      continue;
    }
    const given = everywhere ? steps.reduce<Judgment>(rewritten, own) : own;
    const [, left, right] = argsOf(given.type);
    const step = { left, right, proof: given.term };
    const changed = bound.filter(
      (other) => everywhere && other.isEquation && occursTerm(builder.sigma, left, other.given.type),
    );
    const name = freshIdent('teq', new Set(bound.map((other) => other.local.binder.name)));
    bound = [
      ...bound.filter((other) => !changed.includes(other)),
      { local: { ...local, binder: binderOf(name) }, given, isEquation },
      ...changed.map((other) => ({ ...other, given: rewritten(other.given, step) })),
    ];
    if (everywhere || left.kind === 'Var') steps.push(step);
  }
  const stages = [replaceVars(definitions, written)];
  for (const step of steps) stages.push(around(stages.at(-1)!, step)(step.right));
  return {
    statement: builder.simplified(
      productOver(
        bound.map(({ local, given }) => ({ ...local, type: given.type })),
        stages.at(-1)!,
      ),
    ),
    instance: (lemma) =>
      steps.reduceRight(
        (proof, step, i) => builder.backward(step, around(stages[i], step), proof),
        mkApp(
          lemma,
          bound.map(({ given }) => given.term),
        ),
      ),
  };
}

/** One for each recursive call; along a path, the later ones come first. */
export function obligationsOf(
  builder: CaseBuilder,
  { name, args, cases, position, isSmaller }: Decreasing,
): Obligation[] {
  const visit = (node: Cases, path: Path, results: readonly Local[]): Obligation[] => {
    if (node.kind === 'result') return [];
    if (node.kind === 'let') return visit(node.next, extended(path, node.local), results);
    if (node.kind === 'match')
      return node.clauses.flatMap((clause) =>
        visit(clause.next, builder.entering(path, node.scrutinees, clause, 'teq'), results),
      );
    if (results.some(({ variable }) => node.args.some((arg) => occursVar(variable.id, arg))))
      userError(`A recursive call to ${name} cannot be the argument of another one.`);
    const conclusion = isSmaller(node.args[position], args[position].variable);
    const whole = productOver(
      path.hypotheses.filter((local) => !results.includes(local)),
      conclusion,
    );
    const hypotheses = path.hypotheses.filter(
      (local) => !results.includes(local) || occursVar(local.variable.id, builder.simplified(whole)),
    );
    const usual = stated(builder, { ...path, hypotheses }, conclusion, true);
    // Replacing a term in some types and not in others may be ill typed.
    const isTyped = !(attempt(() => inferSort(builder.env, builder.sigma.fork(), usual.statement)) instanceof CoqError);
    const own = isTyped ? usual : stated(builder, { ...path, hypotheses }, conclusion, false);
    return [...visit(node.next, extended(path, node.result), [...results, node.result]), { call: node, ...own }];
  };
  return visit(cases, extended(EMPTY_PATH, ...args), []);
}

/** A well-founded recursion, with the proofs that the calls of the checked body decrease. */
export interface WellFounded {
  readonly relation: Term;
  readonly proof: Term;
  decreases(call: Call, point: Point): Term;
}

/** `lemmas` prove the obligations. */
export const decreasingBy =
  (obligations: readonly Obligation[], lemmas: readonly Term[]): WellFounded['decreases'] =>
  (call, point) => {
    const index = obligations.findIndex((obligation) => obligation.call === call);
    return valueAt(point, obligations[index].instance(lemmas[index]));
  };

/** For the clauses as they were written: each of their calls is found again in the checked body, where `head` is called. */
export function terminationOf(builder: CaseBuilder, fn: Decreasing, founded: WellFounded, head: Term): Termination {
  const { position } = fn;
  const smaller = (args: readonly Term[]) => fn.isSmaller(args[position], fn.args[position].variable);
  const find = (node: Cases, point: Point, goal: Term): Term => {
    switch (node.kind) {
      case 'result':
        return userError(`Cannot find why a call to ${fn.name} decreases.`);
      case 'let':
        return find(node.next, assigning(point, node.local, valueAt(point, node.local.value!)), goal);
      case 'match':
        return builder.selecting(point, node, goal, (inner, clause) => find(clause.next, inner, goal));
      case 'call': {
        const args = node.args.map((arg) => valueAt(point, arg));
        return (
          builder.adapted(point.facts, { term: founded.decreases(node, point), type: smaller(args) }, goal) ??
          find(node.next, assigning(point, node.result, mkApp(head, args)), goal)
        );
      }
    }
  };
  return {
    ...founded,
    kind: 'well-founded',
    position,
    decreases: (args, { facts }) => find(fn.cases, { ...START, facts }, smaller(args)),
  };
}

/** The body, in which `recurse` takes the arguments and a proof of accessibility. A cast marks each result. */
function bodyWithProofs(
  builder: CaseBuilder,
  fn: Decreasing,
  termination: WellFounded,
  recurse: Term,
  smaller: Term,
): Term {
  const build = (node: Cases, point: Point): Term => {
    switch (node.kind) {
      case 'result':
        return mkCast(valueAt(point, node.term), 'default', fn.result);
      case 'match':
        return builder.selecting(point, node, fn.result, (inner, clause) => build(clause.next, inner));
      case 'let': {
        const { binder, type, value } = node.local;
        const local = builder.bind({ binder, type: valueAt(point, type), value: valueAt(point, value!) });
        return functionOver([local], build(node.next, assigning(point, node.local, local.variable)));
      }
      case 'call': {
        const args = node.args.map((arg) => valueAt(point, arg));
        const proof = mkApp(smaller, [args[fn.position], termination.decreases(node, point)]);
        return build(node.next, assigning(point, node.result, mkApp(recurse, [...args, proof])));
      }
    }
  };
  const body = build(fn.cases, START);
  return occursVar(fn.self.variable.id, body)
    ? userError(`Each recursive call to ${fn.name} must be fully applied, and not under a binder.`)
    : body;
}

function accessibility(builder: CaseBuilder, { args, position }: Decreasing, { relation }: WellFounded): Local {
  return builder.assume('a', accessible(builder, relation, args[position].variable));
}

function fixpoint(self: Local, bound: readonly Local[], body: Term): Term {
  const bodies = [closeTerm([self], functionOver(bound, body))];
  return mkFix(0, { binders: [self.binder], types: [self.type], bodies, decreasing: [bound.length - 1] });
}

/** The function with one more argument, on which it recurses. */
export function terminatingVersion(builder: CaseBuilder, fn: Decreasing, termination: WellFounded): Judgment {
  const proof = accessibility(builder, fn, termination);
  const bound = [...fn.args, proof];
  const self = builder.assume(`${fn.name}_terminate`, productOver(bound, fn.result));
  const body = openAccessible(
    builder,
    proof.variable,
    () => fn.result,
    (smaller) => bodyWithProofs(builder, fn, termination, self.variable, smaller),
  );
  return { term: fixpoint(self, bound, body), type: self.type };
}

/**
 * `forall args, f args = body`. By induction on one proof of accessibility, `terminate` is equal to the body whichever
 * other proof it is given; so is each of its recursive calls, and so is the call of `f` that stands there in the body.
 */
export function wellFoundedEquation(
  builder: CaseBuilder,
  fn: Decreasing,
  termination: WellFounded,
  { head, terminate, body }: { readonly head: Term; readonly terminate: Term; readonly body: Term },
): Judgment {
  const args = argumentsOf(fn.args);
  const [first, second] = [accessibility(builder, fn, termination), accessibility(builder, fn, termination)];
  const statement = (proof: Term) => builder.equality(mkApp(terminate, [...args, proof]), body);
  const general = productOver([second], statement(second.variable));
  const lemma = builder.assume('unfolding', productOver([...fn.args, first], general));
  const canonical = (given: readonly Term[]) => mkApp(termination.proof, [given[fn.position]]);

  /** The term is equal to the one that calls the function wherever it calls `terminate`. */
  const withPlainCalls = (term: Term, inductive: Term): Equation => {
    const made = findCall(term, terminate);
    if (!made) return { left: term, right: term, proof: builder.reflexivity(term) };
    const [given, proof] = [argsOf(made).slice(0, args.length), argsOf(made)[args.length]];
    const unfolded = (other: Term) => mkApp(lemma.variable, [...given, mkApp(inductive, argsOf(proof)), other]);
    const [call, plain] = [mkApp(terminate, [...given, proof]), mkApp(head, given)];
    const ofPlain = {
      left: plain,
      right: betaApply(functionOver(fn.args, body), given),
      proof: unfolded(canonical(given)),
    };
    const same = builder.backward(ofPlain, (other) => builder.equality(call, other), unfolded(proof));
    const around = (hole: Term) => replaceTerm(builder.sigma, call, hole, term);
    const { right, proof: rest } = withPlainCalls(around(plain), inductive);
    return {
      left: term,
      right,
      proof: builder.backward(
        { left: call, right: plain, proof: same },
        (hole) => builder.equality(around(hole), right),
        rest,
      ),
    };
  };

  const proveResult = (result: Term, point: Point, inductive: Term): Term => {
    const plain = withPlainCalls(result, inductive);
    const equalTo = (term: Term) => builder.equality(result, term);
    return builder.deciding(point, body, equalTo(body), (decided) =>
      builder.byFacts(decided, body, equalTo, { term: plain.proof, type: equalTo(plain.right) }),
    );
  };

  const prove = (term: Term, point: Point, inductive: Term): Term => {
    if (term.kind === 'LetIn') return prove(subst1(term.value, term.body), point, inductive);
    const analysis = headOf(term);
    if (analysis.kind !== 'Case') return proveResult(stripCasts(term), point, inductive);
    const { info, motive, scrutinee, branches } = analysis;
    const plain = withPlainCalls(scrutinee, inductive);
    const equationFor = (right: Term) => builder.assume('e', builder.equality(scrutinee, right));
    const proof = builder.analyse(
      scrutinee,
      (subject) => {
        const equation = equationFor(subject);
        return productOver(
          [equation],
          builder.equality(mkApp(mkCase(info, motive, subject, branches), [equation.variable]), body),
        );
      },
      (right, i) => {
        const equation = equationFor(right);
        const branch = applyPattern(branches[i], [...argsOf(right).slice(info.paramCount), equation.variable]);
        const fact = builder.forward(plain, (term) => builder.equality(term, right), equation.variable);
        const facts = [...point.facts, { left: plain.right, right, proof: fact }];
        return functionOver([equation], prove(branch, { ...point, facts }, inductive));
      },
    );
    return mkApp(proof, argsOf(term));
  };

  const induction = openAccessible(
    builder,
    first.variable,
    () => general,
    (inductive) =>
      functionOver(
        [second],
        openAccessible(builder, second.variable, statement, (smaller) =>
          prove(bodyWithProofs(builder, fn, termination, terminate, smaller), START, inductive),
        ),
      ),
  );
  const proof = mkApp(fixpoint(lemma, [...fn.args, first], induction), [...args, canonical(args), canonical(args)]);
  return { term: functionOver(fn.args, proof), type: productOver(fn.args, builder.equality(mkApp(head, args), body)) };
}

function findCall(term: Term, head: Term): Term | undefined {
  let found: Term | undefined;
  someSubterm(term, (part) => part.kind === 'App' && sameTerm(part.head, head) && !!(found = part));
  return found;
}
