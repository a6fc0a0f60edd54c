/** The syntax of the tactics that apply lemmas and constructors, or close a goal. */
import { cons, listToArray, type List } from '../../../base/list';
import { Table } from '../../../base/table';
import { EvarMap } from '../../../elaborate/evar-map';
import { elaborate } from '../../../elaborate/pretype/elaborate';
import type { ElaborationFlags } from '../../../elaborate/pretype/options';
import type { Term } from '../../../kernel/term';
import { type Step, forGoals, goalList, onGoal, type Goal, type Goals } from '../../../proof/goal';
import { findOption } from '../../../state/options';
import { idtac } from '../../../proof/tactic';
import { first, thenLast } from '../../../proof/tacticals';
import { defineObject } from '../../../state/objects';
import { defineCommand } from '../../../syntax/grammar/commands';
import * as grammar from '../../../syntax/grammar/terms';
import { intern } from '../../../syntax/intern/intern';
import { apply, applyLemmas } from '../../../tactics/apply';
import { NO_BINDINGS } from '../../../tactics/arguments';
import { anyConstructor, left, nthConstructor, right, split } from '../../../tactics/constructor';
import { absurd, contradiction, contradictionWith } from '../../../tactics/contradiction';
import { usingDelayed } from '../../../tactics/delayed';
import {
  assumptionTactic,
  eassumptionTactic,
  eexact,
  exactNoCheck,
  refine,
  simpleRefine,
} from '../../../tactics/exact';
import { applyIn } from '../../../tactics/forward';
import { reflexivity, symmetry, symmetryIn, transitivity } from '../../../tactics/relations';
import { delayed, group, list, list1, optional, optionalAfter } from '../argument';
import { hypothesis, naturalOrVariable, tactic } from '../arguments/basic';
import { asPattern } from '../arguments/intro-patterns';
import { places } from '../arguments/places';
import { bindings, constr, lemma, termWithBindings, uconstr, withBindings } from '../arguments/terms';
import { aTerm, defineConstantTactic, defineGoalTactic, defineNamedTactic, defineTactic } from '../define';
import { COMPLETE, WITH_CLASSES, WITH_HOLES } from '../terms';
import { fillingHoles, variantsOf } from './holes';

defineGoalTactic(['exact', uconstr], (goal, term) =>
  exactNoCheck(goal, term(goal.env, goal.sigma, COMPLETE, goal.conclusion)),
);
defineNamedTactic('eexact', [aTerm], (term) => onGoal((goal) => eexact(goal, term)));
for (const [name, cast] of [
  ['exact_no_check', undefined],
  ['vm_cast_no_check', 'vm'],
  ['native_cast_no_check', 'native'],
] as const)
  defineNamedTactic(name, [aTerm], (term) => onGoal((goal) => exactNoCheck(goal, term, cast)));
defineConstantTactic('assumption', assumptionTactic);
defineConstantTactic('eassumption', eassumptionTactic);

function defineRefine(words: readonly string[], step: typeof refine, flags: ElaborationFlags): void {
  defineGoalTactic([...words, 'refine', uconstr] as unknown as ['refine', typeof uconstr], (goal, term) => {
    const heuristics = findOption('Solve Unification Constraints')?.get(goal.env) !== false;
    return step(goal, (env, sigma) => term(env, sigma, { ...flags, heuristics }, goal.conclusion));
  });
}

defineRefine([], refine, WITH_CLASSES);
defineRefine(['simple'], simpleRefine, WITH_CLASSES);
defineRefine(['notypeclasses'], refine, { ...WITH_HOLES, classes: 'no' });
defineRefine(['simple', 'notypeclasses'], simpleRefine, { ...WITH_HOLES, classes: 'no' });

const lemmas = list1(lemma, ',');
const targets = optionalAfter(
  'in',
  list1(
    group([hypothesis, asPattern], (id, pattern) => ({ id, pattern })),
    ',',
  ),
);

for (const [word, withEvars] of variantsOf('apply')) {
  type Values = [Parameters<typeof applyLemmas>[1], ReturnType<typeof targets.evaluate>];
  const run = (simple: boolean, goal: Goal, ...[given, where]: Values): Goals =>
    where
      ? where.reduceRight<Step>(
          (then, { id, pattern }) =>
            (main) =>
              applyIn(main, id, given, pattern, { withEvars, simple }, then),
          (main) => main,
        )(goal)
      : applyLemmas(goal, given, { withEvars, simple });
  defineGoalTactic([word, lemmas, targets], (goal, given, where) => run(false, goal, given, where));
  defineGoalTactic(['simple', word, lemmas, targets], (goal, given, where) => run(true, goal, given, where));
}

for (const [name, step] of [
  ['left', left],
  ['right', right],
  ['split', split],
] as const)
  for (const [word, withEvars] of variantsOf(name))
    defineGoalTactic([word, withBindings], (goal, given, call) =>
      fillingHoles(call, withEvars, () => step(goal, given, withEvars)),
    );

for (const [word, withEvars] of variantsOf('exists'))
  defineGoalTactic([word, list(delayed(bindings), ',')], (start, witnesses) => {
    if (witnesses.length === 0) return split(start, NO_BINDINGS, withEvars);
    const provide = (goals: Goals, witness: (typeof witnesses)[number]) =>
      forGoals(goals, (goal) => usingDelayed(goal, withEvars, witness, (given) => split(goal, given, withEvars)));
    return goalList(witnesses.reduce<Goals>(provide, start));
  });

const chosenConstructor = optional(
  group([naturalOrVariable, delayed(withBindings)], (position, given) => ({ position, given })),
);

for (const [word, withEvars] of variantsOf('constructor'))
  defineTactic([word, chosenConstructor], (chosen) => {
    if (!chosen) return anyConstructor(withEvars);
    return onGoal((goal) =>
      usingDelayed(goal, withEvars, chosen.given, (given) =>
        nthConstructor(goal, chosen.position, { bindings: given, withEvars }),
      ),
    );
  });

defineNamedTactic('absurd', [aTerm], (type) => onGoal((goal) => absurd(goal, type)));
defineGoalTactic(['contradiction', optional(termWithBindings)], (goal, subject, call) =>
  subject ? fillingHoles(call, false, () => contradictionWith(goal, subject)) : contradiction(goal),
);

defineConstantTactic('reflexivity', onGoal(reflexivity));
defineGoalTactic(['symmetry', optionalAfter('in', places)], (goal, where) =>
  where ? symmetryIn(goal, where) : symmetry(goal),
);
defineNamedTactic('transitivity', [aTerm], (middle) => onGoal((goal) => transitivity(goal, middle)));
defineConstantTactic(
  'etransitivity',
  onGoal((goal) => transitivity(goal, null)),
);

for (const [side, word] of [
  ['Left', 'stepl'],
  ['Right', 'stepr'],
] as const) {
  const steps = new Table<List<Term>>(`${word} lemmas`, null);
  const stepObject = defineObject<Term>({
    name: `${word} lemma`,
    open: (session, step) => session.update(steps, (older) => cons(step, older)),
  });
  defineCommand(
    ['Declare', side, 'Step', grammar.constr],
    (expr) => (session) => {
      const { env } = session;
      session.add(stepObject, elaborate(env, EvarMap.fromEnv(env), intern(env, expr)).term);
    },
    { plugin: 'ltac' },
  );
  defineTactic([word, constr, optionalAfter('by', tactic)], (term, by, { env }) => {
    const using = (step: Term) =>
      onGoal((goal) => apply(goal, step, { kind: 'implicit', terms: [term] }, { simple: true }));
    return first(listToArray(steps.get(env)).map((step) => thenLast(using(step), by ?? idtac)));
  });
}
