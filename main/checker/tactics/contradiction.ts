/** `contradiction`, `absurd` and `exfalso`. */
import { reversed } from '../base/arrays';
import { CoqError, userError } from '../base/errors';
import { coerceToSort } from '../elaborate/coercion/coerce';
import { convert, isConvertible } from '../elaborate/conversion';
import { libTerm } from '../elaborate/fresh';
import { typeOf } from '../elaborate/retyping';
import { expandEvars } from '../elaborate/terms';
import { whnf, whnfProds } from '../elaborate/whnf';
import { asInductiveType } from '../kernel/inductive';
import { mkApp, mkConstruct, mkVar, type Term } from '../kernel/term';
import { forGoals, type Goal } from '../proof/goal';
import { withoutBindings, type TermWithBindings } from './arguments';
import { elim, eliminateType } from './eliminate';
import { tryAssumption } from './exact';
import { intros } from './intro';
import { isEmptyType, isUnitOrEquality } from './shapes';

const exfalso = (goal: Goal): Goal[] => eliminateType(goal, libTerm(goal.env, goal.sigma, 'core.False.type'));

/** Leaves the negation of the statement, and then the statement. */
export function absurd(goal: Goal, statement: Term): Goal[] {
  const { env, sigma } = goal;
  const { term: type } = coerceToSort(env, sigma, { term: statement, type: goal.typeOf(statement) });
  return forGoals(exfalso(goal), (falsity) => {
    const negation = falsity.subgoal(libTerm(env, sigma, 'core.not.type', type));
    const proof = falsity.subgoal(type);
    falsity.solve(mkApp(negation.term, [proof.term]));
    return [negation, proof];
  });
}

/** The premise of a type that reduces to `premise -> Empty`. */
function negatedBy({ env, sigma }: Goal, reduced: Term): Term | null {
  return reduced.kind === 'Prod' && isEmptyType(env, sigma, reduced.body) ? reduced.type : null;
}

const refute = (goal: Goal, term: Term): Goal[] => elim(goal, withoutBindings(term));

/** The proof of `True`, `x = x` and the like, if it is well typed. */
function trivialProof({ env, sigma }: Goal, type: Term): Term | null {
  const family = isUnitOrEquality(env, sigma, type) && asInductiveType(env, expandEvars(sigma, type));
  if (!family) return null;
  const proof = mkApp(mkConstruct(family.inductive.construct(0), family.instance), family.params);
  return convert(env, sigma, typeOf(env, sigma, proof), type, 'leq') ? proof : null;
}

export function contradiction(start: Goal): Goal[] {
  const goal = intros(start);
  const { env, sigma } = goal;
  const hypotheses = reversed(goal.hypotheses);
  for (const { id, type } of hypotheses) {
    const reduced = whnf(env, sigma, type);
    if (isEmptyType(env, sigma, reduced)) return refute(goal, mkVar(id));
    const premise = negatedBy(goal, reduced);
    if (!premise) continue;
    const trivial = trivialProof(goal, premise);
    if (trivial) return refute(goal, mkApp(mkVar(id), [trivial]));
    const witness = hypotheses.find((other) => isConvertible(env, sigma, other.type, premise, 'leq'));
    if (witness) return refute(goal, mkApp(mkVar(id), [mkVar(witness.id)]));
  }
  return userError('No such contradiction');
}

/** `contradiction term`: the term ends in an empty type, or a hypothesis denies it. */
export function contradictionWith(goal: Goal, subject: TermWithBindings): Goal[] {
  const { env, sigma } = goal;
  const type = goal.typeOf(subject.term);
  if (isEmptyType(env, sigma, whnfProds(env, sigma, type).body))
    return forGoals(elim(goal, subject), (left) => (tryAssumption(left) instanceof CoqError ? left : []));
  if (subject.bindings.kind === 'none')
    for (const hypothesis of reversed(goal.hypotheses)) {
      const premise = negatedBy(goal, whnf(env, sigma, hypothesis.type));
      if (premise && isConvertible(env, sigma, type, premise, 'leq'))
        return refute(goal, mkApp(mkVar(hypothesis.id), [subject.term]));
    }
  return userError('Not a contradiction.');
}
