/** `decide equality` and `compare`. */
import { userError } from '../../base/errors';
import { freshIdent } from '../../elaborate/naming';
import { showTerm } from '../../elaborate/show';
import { isRef, viewApp } from '../../elaborate/terms';
import { checkType } from '../../elaborate/typing';
import { whnf, whnfBetaIota } from '../../elaborate/whnf';
import { asInductiveType } from '../../kernel/inductive';
import { argsOf, binderOf, headOf, mkApp, mkConstruct, mkProd, mkRel, mkVar, type Term } from '../../kernel/term';
import { forGoals, onGoal, type Goal } from '../../proof/goal';
import { findLibRef } from '../../state/registered';
import { withoutBindings } from '../../tactics/arguments';
import { solveByAuto } from '../../tactics/auto/auto';
import { clear } from '../../tactics/clear';
import { cutGoal } from '../../tactics/cut';
import { caseAnalysis, elim, eliminateType } from '../../tactics/eliminate';
import { introduce, intros } from '../../tactics/intro';
import { constr } from '../ltac/arguments/terms';
import { defineGoalTactic, defineTactic } from '../ltac/define';
import { ProofTerms, type Equality } from './proof-terms';

/** `{left = right} + {left <> right}`, or the same with `\/`, in either order. */
interface Question {
  readonly connective: Term;
  readonly equalFirst: boolean;
  readonly type: Term;
  readonly left: Term;
  readonly right: Term;
}

function questionOf(goal: Goal): Question {
  const { env, sigma } = goal;
  const is = (key: string, term: Term) => {
    const ref = findLibRef(env, key);
    return ref !== undefined && isRef(sigma, ref, viewApp(sigma, term).head);
  };
  const conclusion = whnfBetaIota(env, sigma, goal.conclusion);
  const { head: connective, args } = viewApp(sigma, conclusion);
  const position = args.findIndex((arg) => is('core.eq.type', arg));
  if (
    !(is('core.sumbool.type', conclusion) || is('core.or.type', conclusion)) ||
    position < 0 ||
    !is('core.not.type', args[1 - position])
  )
    userError('The goal must be of the form {x<>y}+{x=y} or {x=y}+{x<>y}.');
  const [type, left, right] = argsOf(args[position]);
  return { connective, equalFirst: position === 0, type, left, right };
}

function alternativesOf(terms: ProofTerms, { equalFirst, type, left, right }: Question): Term[] {
  const equal = terms.equation(type, left, right);
  const both = [equal, terms.lib('core.not.type', equal)];
  return equalFirst ? both : both.reverse();
}

/** Solves the goal with a proof of the equality, or with the refutation that `prove` makes of it. */
function answer(
  goal: Goal,
  question: Question,
  equal: boolean,
  prove: (terms: ProofTerms, assumed: Equality) => Term,
): Goal[] {
  const { env, sigma } = goal;
  const terms = new ProofTerms(env, sigma);
  const { type, left, right } = question;
  const proofFrom = (proof: Term) => prove(terms, { type, left, right, proof });
  const proof = equal ? proofFrom(left) : terms.assuming(terms.equation(type, left, right), proofFrom);
  const alternatives = alternativesOf(terms, question);
  const { inductive, instance } = terms.inductiveType(mkApp(question.connective, alternatives));
  const solution = mkApp(mkConstruct(inductive.construct(equal === question.equalFirst ? 0 : 1), instance), [
    ...alternatives,
    proof,
  ]);
  checkType(env, sigma, solution, goal.conclusion);
  goal.solve(solution);
  return [];
}

/** Compares the next pair of arguments. The comparison is left to the user if `auto` cannot make it. */
function compareArguments(goal: Goal, question: Question, known: readonly Equality[]): Goal[] {
  const terms = new ProofTerms(goal.env, goal.sigma);
  const paramCount = terms.inductiveType(question.type).params.length;
  const [left, right] = [question.left, question.right].map((side) => argsOf(side)[paramCount + known.length]);
  if (!left) {
    const head = mkApp(headOf(question.left), argsOf(question.left).slice(0, paramCount));
    return answer(goal, question, true, (terms) => terms.congruence(question.type, head, known));
  }
  const type = goal.typeOf(left);
  const statement = mkApp(question.connective, alternativesOf(terms, { ...question, type, left, right }));
  return forGoals(eliminateType(goal, statement), (branch, index) => {
    if (index === 2) return solveByAuto(branch) ? [] : branch;
    const { goal: inner, id } = introduce(branch);
    if ((index === 0) === question.equalFirst)
      return compareArguments(inner, question, [...known, { type, left, right, proof: mkVar(id) }]);
    return answer(inner, question, false, (terms, assumed) =>
      mkApp(mkVar(id), [terms.inject(assumed, known.length, type).proof]),
    );
  });
}

function caseOfLast(goal: Goal): Goal[] {
  const { id } = goal.lastHypothesis;
  return forGoals(caseAnalysis(goal, withoutBindings(mkVar(id))), (branch) => clear(branch, [id]));
}

function decideEquality(start: Goal): Goal[] {
  const goal = intros(start);
  const { env, sigma } = goal;
  const asked = questionOf(goal);
  const { type, left, right } = asked;
  if (!asInductiveType(env, whnf(env, sigma, type)))
    userError(['"', showTerm(env, sigma, type), '" is not an inductive type.']);
  const forAny = mkApp(asked.connective, alternativesOf(new ProofTerms(env, sigma), { ...asked, right: mkRel(1) }));
  const general = goal.become(mkProd(binderOf(freshIdent('x', goal.context)), type, forAny), undefined, (proof) =>
    mkApp(proof, [right]),
  );
  const byLeft = elim(general, withoutBindings(left));
  return forGoals(
    forGoals(byLeft, (branch) => caseOfLast(intros(branch))),
    (branch) => {
      const inner = intros(branch);
      const question = questionOf(inner);
      const [a, b] = [headOf(question.left), headOf(question.right)];
      if (a.kind === 'Construct' && b.kind === 'Construct' && a.ref.index === b.ref.index)
        return compareArguments(inner, question, []);
      return answer(inner, question, false, (terms, assumed) => terms.discriminate(assumed));
    },
  );
}

defineTactic(['decide', 'equality'], () => onGoal(decideEquality));

defineGoalTactic(['compare', constr, constr], (goal, left, right) => {
  const terms = new ProofTerms(goal.env, goal.sigma);
  const type = goal.typeOf(left);
  const connective = terms.lib('core.sumbool.type');
  const statement = (left: Term, right: Term) =>
    mkApp(connective, alternativesOf(terms, { connective, equalFirst: true, type, left, right }));
  const [main, decision] = cutGoal(goal, statement(left, right));
  const general = decision.become(
    mkProd(binderOf('x'), type, mkProd(binderOf('y'), type, statement(mkRel(2), mkRel(1)))),
    undefined,
    (proof) => mkApp(proof, [left, right]),
  );
  return [...caseOfLast(introduce(main).goal), ...decideEquality(general)];
});
