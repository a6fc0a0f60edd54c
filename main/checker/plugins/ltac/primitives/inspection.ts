/** The tactics that test the form of a term, and those that handle existential variables. */
import { ANONYMOUS } from '../../../base/names';
import {
  equalIgnoringUniverses,
  equalTerms,
  equateUpToUniverses,
  hasUndefinedEvars,
  view,
  viewApp,
} from '../../../elaborate/terms';
import type { Term } from '../../../kernel/term';
import { sameTerm } from '../../../kernel/traversal';
import { Goal } from '../../../proof/goal';
import { bindResult, idtac, raise, success, type Tactic } from '../../../proof/tactic';
import { TacticFailure } from '../../../proof/tacticals';
import * as grammar from '../../../syntax/grammar/terms';
import { instantiateEvar, nameEvar, poseEvar, type EvarReference } from '../../../tactics/evars';
import { setTerm } from '../../../tactics/local-definition';
import { anyOf, form, optional, type Evaluation } from '../argument';
import { ident, integer, naturalOrVariable, tactic } from '../arguments/basic';
import { hypothesisPart } from '../arguments/places';
import { constr, lconstr, termKind } from '../arguments/terms';
import { aTerm, defineGoalTactic, defineNamedTactic, defineTactic } from '../define';
import { WITH_CLASSES, evaluateTerm } from '../terms';
import { startsNameAnd } from './context';

const succeedIf = (holds: boolean, otherwise: string): Tactic =>
  holds ? idtac : raise(new TacticFailure(0, otherwise));

const FORMS: readonly (readonly [string, Term['kind'], string])[] = [
  ['is_evar', 'Evar', 'Not an evar'],
  ['is_var', 'Var', 'Not a variable or hypothesis'],
  ['is_fix', 'Fix', 'not a fix definition'],
  ['is_cofix', 'CoFix', 'not a cofix definition'],
  ['is_ind', 'Ind', 'not an (co)inductive datatype'],
  ['is_constructor', 'Construct', 'not a constructor'],
  ['is_proj', 'Proj', 'not a primitive projection'],
  ['is_const', 'Const', 'not a constant'],
];
for (const [name, kind, message] of FORMS)
  defineNamedTactic(name, [aTerm], (term, { sigma }) => succeedIf(view(sigma, term).kind === kind, message));

defineNamedTactic('not_evar', [aTerm], (term, { sigma }) => succeedIf(view(sigma, term).kind !== 'Evar', 'Evar'));
defineNamedTactic('has_evar', [aTerm], (term, { sigma }) => succeedIf(hasUndefinedEvars(sigma, term), 'No evars'));
defineNamedTactic('is_ground', [aTerm], (term, { sigma }) => succeedIf(!hasUndefinedEvars(sigma, term), 'Not ground'));

const EQUALITIES: readonly (readonly [string, (at: Evaluation, a: Term, b: Term) => boolean])[] = [
  ['constr_eq', ({ env, sigma }, a, b) => equateUpToUniverses(env, sigma, a, b)],
  ['constr_eq_strict', ({ sigma }, a, b) => equalTerms(sigma, a, b)],
  ['constr_eq_nounivs', ({ sigma }, a, b) => equalIgnoringUniverses(sigma, a, b)],
];
for (const [name, equal] of EQUALITIES)
  defineNamedTactic(name, [aTerm, aTerm], (a, b, call) => succeedIf(equal(call, a, b), 'Not equal'));

defineGoalTactic(['head_of_constr', ident, constr], (goal, id, term) =>
  setTerm(goal, id, viewApp(goal.sigma, term).head),
);

defineTactic(
  ['progress_evars', tactic],
  (body, { goal: { conclusion } }) =>
    (start) =>
      bindResult(body(start), (_, state) => {
        const isUnchanged = (id: number) => sameTerm(new Goal(state.env, state.sigma, id).conclusion, conclusion);
        return state.goals.some(isUnchanged)
          ? new TacticFailure(0, 'No progress made (modulo evars)')
          : success(undefined, state);
      }),
);

const evarDeclaration = anyOf(
  form([startsNameAnd(':'), '(', ident, ':', lconstr, ')'], (_, name, type) => ({ name, type })),
  form([constr], (type) => ({ name: ANONYMOUS, type })),
);
defineGoalTactic(['evar', evarDeclaration], (goal, { name, type }) => poseEvar(goal, name, type));
defineGoalTactic(['hget_evar', naturalOrVariable], (goal, position) => nameEvar(goal, position));

/** It is read in the context of the existential variable, not in that of the goal. */
const solution = termKind<Parameters<typeof instantiateEvar>[2]>(
  grammar.lconstr,
  (code, at) => (env, sigma, type) => evaluateTerm(code, { ...at, env, sigma }, WITH_CLASSES, type),
);

const evarPlace = optional(
  anyOf(
    form(['in', '|-', '*'], () => null),
    form(['in', hypothesisPart], (place) => place),
  ),
);

const instantiation = anyOf<{ evar: EvarReference; term: ReturnType<typeof solution.evaluate> }>(
  form(['(', ident, ':=', solution, ')'], (name, term) => ({ evar: { kind: 'name', name }, term })),
  form(['(', integer, ':=', solution, ')', evarPlace], (position, term, place) => ({
    evar: { kind: 'position', position, place },
    term,
  })),
);

defineGoalTactic(['instantiate', optional(instantiation)], (goal, given) =>
  given ? instantiateEvar(goal, given.evar, given.term) : goal,
);
