/**
 * Functions whose recursion follows a well-founded relation. `f_terminate` recurses on a proof of accessibility and
 * keeps the equation of each case, so that it can use the user's proofs that the calls decrease.
 */
import { userError } from '../../base/errors';
import type { Ident } from '../../base/names';
import { argumentsOf, closeTerm, functionOver, productOver, type Local } from '../../elaborate/schemes/locals';
import { replaceTerm, type Judgment } from '../../elaborate/terms';
import { applyPattern } from '../../kernel/inductive';
import { betaApply, replaceVar, subst1 } from '../../kernel/substitution';
import { argsOf, headOf, mkApp, mkCase, mkCast, mkFix, type Term } from '../../kernel/term';
import { occursVar, sameTerm, someSubterm, stripCasts } from '../../kernel/traversal';
import type { Cases } from './cases';
import { argumentsAt, assigning, EMPTY_PATH, extended, refined, START, valueAt, type CaseBuilder } from './paths';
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
  readonly path: Path;
  /** Under the path, before the matched variables are replaced by their patterns. */
  readonly conclusion: Term;
  readonly statement: Term;
}

/** One for each recursive call. Local definitions are expanded in them. */
export function obligationsOf(
  builder: CaseBuilder,
  { name, self, args, cases, position, isSmaller }: Decreasing,
): Obligation[] {
  const obligations: Obligation[] = [];
  const visit = (node: Cases, path: Path): void => {
    const check = (term: Term) => {
      const statement = builder.simplified(productOver(path.hypotheses, term));
      if (occursVar(self.variable.id, statement))
        userError(`A recursive call to ${name} cannot be matched, nor be the argument of another one.`);
      return statement;
    };
    if (node.kind === 'let') visit(node.next, extended(path, node.local));
    if (node.kind === 'match')
      for (const clause of node.clauses) {
        for (const scrutinee of node.scrutinees) check(scrutinee);
        visit(clause.next, builder.entering(path, node.scrutinees, clause, 'teq'));
      }
    if (node.kind !== 'call') return;
    const expanded = path.hypotheses.reduceRight(
      (term, { variable, value }) => (value ? replaceVar(variable.id, value, term) : term),
      node.args[position],
    );
    check(mkApp(expanded, node.args));
    const conclusion = isSmaller(expanded, args[position].variable);
    obligations.push({ call: node, path, conclusion, statement: check(refined(conclusion, path.refinements)) });
    visit(node.next, path);
  };
  visit(cases, extended(EMPTY_PATH, ...args));
  return obligations;
}

/** `lemmas` prove the obligations. */
export function decreasingBy(
  builder: CaseBuilder,
  obligations: readonly Obligation[],
  lemmas: readonly Term[],
): (call: Call, point: Point) => Term {
  return (call, point) => {
    const index = obligations.findIndex((obligation) => obligation.call === call);
    const { path, conclusion } = obligations[index];
    return builder.unrefined(point, path, (shape) => shape(conclusion), mkApp(lemmas[index], argumentsAt(point, path)));
  };
}

type WellFounded = Termination & { readonly kind: 'well-founded' };

/** The body, in which `recurse` takes the arguments and a proof of accessibility. A cast marks each result. */
function bodyWithProofs(
  builder: CaseBuilder,
  fn: Decreasing,
  termination: WellFounded,
  recurse: Term,
  smaller: Term,
): Term {
  const build = (node: Cases, point: Point, calls: readonly (readonly [Term, Term])[]): Term => {
    const translated = (term: Term) => {
      const result = calls.reduce(
        (inner, [call, made]) => replaceTerm(builder.sigma, call, made, inner),
        valueAt(point, term),
      );
      if (!occursVar(fn.self.variable.id, result)) return result;
      return userError(`Each recursive call to ${fn.name} must be fully applied, and not under a binder.`);
    };
    switch (node.kind) {
      case 'result':
        return mkCast(translated(node.term), 'default', fn.result);
      case 'match':
        return builder.selecting(point, node, fn.result, (inner, clause) => build(clause.next, inner, calls));
      case 'let': {
        const { binder, type, value } = node.local;
        const local = builder.bind({ binder, type: valueAt(point, type), value: translated(value!) });
        return functionOver([local], build(node.next, assigning(point, node.local, local.variable), calls));
      }
      case 'call': {
        const args = node.args.map((arg) => valueAt(point, arg));
        const proof = mkApp(smaller, [args[fn.position], termination.decreases(node, point)]);
        return build(node.next, point, [...calls, [mkApp(fn.self.variable, args), mkApp(recurse, [...args, proof])]]);
      }
    }
  };
  return build(fn.cases, START, []);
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

  const proveResult = (result: Term, point: Point, inductive: Term): Term => {
    const call = findCall(result, terminate);
    const equalTo = (term: Term) => builder.equality(result, term);
    if (!call)
      return builder.deciding(point, body, equalTo(body), (decided) =>
        builder.byFacts(decided, body, equalTo, builder.reflexivity(result)),
      );
    const [given, proof] = [argsOf(call).slice(0, args.length), argsOf(call)[args.length]];
    const unfolded = (other: Term) => mkApp(lemma.variable, [...given, mkApp(inductive, argsOf(proof)), other]);
    const [made, plain] = [mkApp(terminate, [...given, proof]), mkApp(head, given)];
    const ofPlain = {
      left: plain,
      right: betaApply(functionOver(fn.args, body), given),
      proof: unfolded(canonical(given)),
    };
    const same = builder.backward(ofPlain, (term) => builder.equality(made, term), unfolded(proof));
    const around = (hole: Term) => replaceTerm(builder.sigma, made, hole, result);
    const rest = proveResult(around(plain), point, inductive);
    return builder.backward(
      { left: made, right: plain, proof: same },
      (hole) => builder.equality(around(hole), body),
      rest,
    );
  };

  const prove = (term: Term, point: Point, inductive: Term): Term => {
    if (term.kind === 'LetIn') return prove(subst1(term.value, term.body), point, inductive);
    const analysis = headOf(term);
    if (analysis.kind !== 'Case') return proveResult(stripCasts(term), point, inductive);
    const { info, motive, scrutinee, branches } = analysis;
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
        const facts = [...point.facts, { left: scrutinee, right, proof: equation.variable }];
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
