/** The syntax of the reduction tactics, of `change`, and of `with_strategy`. */
import { userError } from '../../../base/errors';
import type { Ident } from '../../../base/names';
import { builtInRedExprRules } from '../../../elaborate/reduce/grammar';
import { toEvaluable } from '../../../elaborate/reduce/evaluable';
import { selectsAll, type Occurrences } from '../../../elaborate/reduce/occurrences';
import type { TermPattern } from '../../../elaborate/pattern';
import type { Env } from '../../../kernel/env';
import { ProofState, bindResult, success } from '../../../proof/tactic';
import { choice } from '../../../syntax/grammar/entry';
import { rule } from '../../../syntax/grammar/parser';
import { constr } from '../../../syntax/grammar/terms';
import type { Glob } from '../../../syntax/glob';
import { iterGlob } from '../../../syntax/glob-ops';
import { IN_CONCLUSION, selectsOccurrences, type Places } from '../../../tactics/arguments';
import { change, reduceIn, type Replacement } from '../../../tactics/convert';
import { anyOf, argument, form, list1, mapped, type Argument } from '../argument';
import { integerOrVariable, smartReference, tacticAt } from '../arguments/basic';
import { clause, occurrences, places, reductionKind } from '../arguments/places';
import { termKind } from '../arguments/terms';
import { declareWordAsTactic, defineGoalTactic, defineTactic, defineValueKind } from '../define';
import { COMPLETE, evaluateTerm, evaluateTypedPattern, resolveTerm, showTermCode } from '../terms';
import { intValue, termValue } from '../values';

defineGoalTactic([reductionKind(choice(...builtInRedExprRules)), clause], (goal, expr, where) =>
  reduceIn(goal, expr, where),
);
for (const word of ['red', 'hnf', 'simpl', 'compute']) declareWordAsTactic(word);

function patternVariablesOf(glob: Glob, into: Ident[] = []): Ident[] {
  if (glob.kind === 'PatternVar') into.push(glob.id);
  iterGlob(glob, (child) => patternVariablesOf(child, into));
  return into;
}

/** Its variables are in scope in the arguments after it. */
const pattern: Argument<TermPattern> = argument({
  parser: constr,
  resolve(expr, scope) {
    const code = resolveTerm(expr, scope, false, true);
    for (const id of 'glob' in code ? patternVariablesOf(code.glob) : []) scope.introduce(id);
    scope.commit();
    return code;
  },
  evaluate: evaluateTypedPattern,
  show: (code, env) => showTermCode(code, env, 8),
});

function replacement(expected: 'type' | null): Argument<Replacement> {
  return termKind<Replacement>(
    constr,
    (code, at) => (env, sigma, match) => {
      let { frame } = at;
      for (const [id, { term }] of match?.terms ?? []) frame = frame.with(id, termValue(term));
      return evaluateTerm(code, { frame, env, sigma, goal: null }, COMPLETE, expected);
    },
    { isType: expected === 'type' },
  );
}

/** The `at` of `change a at 1 with b in H` belongs to the only place. */
function atOnlyPlace(where: Places, selected: Occurrences): Places {
  const { hypotheses, conclusion } = where;
  if (selectsOccurrences(where)) userError('Found an "at" clause in two places.');
  if (hypotheses?.length === 0 && selectsAll(conclusion)) return { hypotheses, conclusion: selected };
  if (hypotheses?.length === 1 && conclusion.kind === 'none')
    return { conclusion, hypotheses: [{ ...hypotheses[0], occurrences: selected }] };
  return userError('Cannot use clause "at" with more than one place.');
}

interface Conversion {
  readonly old: TermPattern | null;
  readonly now: Replacement;
  readonly where: Places;
}

const anyTerm = replacement(null);
const forms = anyOf<Conversion>(
  form([replacement('type')], (now) => ({ old: null, now, where: IN_CONCLUSION })),
  form([anyTerm, 'in', places], (now, where) => ({ old: null, now, where })),
  form([pattern, 'with', anyTerm, clause], (old, now, where) => ({ old, now, where })),
  form([pattern, 'at', occurrences, 'with', anyTerm, clause], (old, selected, now, where) => ({
    old,
    now,
    where: atOnlyPlace(where, selected),
  })),
);
const conversion: Argument<Conversion> = { ...forms, resolve: (raw, scope) => forms.resolve(raw, scope.nested()) };

for (const check of [true, false])
  defineGoalTactic([check ? 'change' : 'change_no_check', conversion], (goal, { old, now, where }) =>
    change(goal, old, now, where, check),
  );

const LEVEL_NAMES = new Map([
  [Infinity, 'opaque'],
  [0, 'transparent'],
  [-Infinity, 'expand'],
]);

const strategyLevel: Argument<number> = {
  ...integerOrVariable,
  parser: choice<unknown>(
    ...[...LEVEL_NAMES].map(([level, word]) => rule([word], () => level)),
    rule([integerOrVariable.parser], (level) => level),
  ),
  show: (level, env) => LEVEL_NAMES.get(level as number) ?? integerOrVariable.show(level, env),
};

const levelValue = mapped(strategyLevel, intValue);
for (const name of ['strategy_level', 'strategy_level_or_var'])
  defineValueKind(name, levelValue, { needsGoal: false, quotation: levelValue });

defineTactic(
  ['with_strategy', strategyLevel, '[', list1(smartReference), ']', tacticAt(3)],
  (level, refs, tactic, { env }) => {
    const targets = refs.map((ref) =>
      ref.kind === 'Constant' || ref.kind === 'Variable' ? ref : toEvaluable(env, ref),
    );
    const changed = (old: Env) =>
      old.withStrategy(
        targets.reduce((strategy, ref) => strategy.with(ref.kind === 'Variable' ? ref.id : ref, level), old.strategy),
      );
    return (state) =>
      bindResult(tactic(new ProofState(changed(state.env), state.sigma, state.goals)), (_, { sigma, goals }) =>
        success(undefined, new ProofState(state.env, sigma, goals)),
      );
  },
);
