/** What the library's `tauto` and `intuition` ask of their plugin: recognising connectives, and currying hypotheses. */
import { userError } from '../base/errors';
import { libTerm } from '../elaborate/fresh';
import { ALL_OCCURRENCES } from '../elaborate/reduce/occurrences';
import { expandEvars, view } from '../elaborate/terms';
import { decomposeProdLets, mkArrow } from '../kernel/context';
import { constructorTypeAfterParams, isRecursiveBlock } from '../kernel/inductive';
import { lift } from '../kernel/substitution';
import { argsOf, headOf, mkVar, type Term } from '../kernel/term';
import { occursBetween } from '../kernel/traversal';
import { forGoals, forLastGoal, onGoal, type Goal, type Goals } from '../proof/goal';
import { idtac, raise, type Tactic } from '../proof/tactic';
import { TacticFailure } from '../proof/tacticals';
import { defineFlag } from '../state/options';
import { findLibRef, libRef } from '../state/registered';
import { apply } from '../tactics/apply';
import { EVERYWHERE } from '../tactics/arguments';
import { clear } from '../tactics/clear';
import { nthConstructor } from '../tactics/constructor';
import { reduceIn } from '../tactics/convert';
import { assumptionTactic } from '../tactics/exact';
import { assert } from '../tactics/forward';
import { intro } from '../tactics/intro';
import { isEmptyType, isUnitOrEquality } from '../tactics/shapes';
import type { Evaluation } from './ltac/argument';
import { aHypothesis, aTerm, aValue, defineNamedTactic, type Parameter } from './ltac/define';
import { callValue } from './ltac/interpreter';

const TAUTO = { plugin: 'tauto' };
const negationUnfolding = defineFlag('Intuition Negation Unfolding', true);

/** `binary` accepts only types shaped like `and` and `or`; `any`, for `dtauto`, any record and any sum. */
type Mode = 'binary' | 'any';

const aMode: Parameter<Mode> = {
  description: 'the flags of tauto',
  read: (value) => (value.kind === 'opaque' && value.type === 'tauto_flags' ? (value.payload as Mode) : undefined),
};

for (const [name, payload] of [
  ['with_uniform_flags', 'binary'],
  ['with_power_flags', 'any'],
] as const)
  defineNamedTactic(
    name,
    [aValue],
    (body, { frame }) => callValue(body, [{ kind: 'opaque', type: 'tauto_flags', payload }], frame),
    TAUTO,
  );

/** For each constructor of a type that is neither recursive nor indexed, the types of its arguments, if independent. */
function alternativesOf(type: Term, mode: Mode, { env, sigma }: Evaluation): Term[][] | null {
  const whole = view(sigma, type);
  const [head, params] = [headOf(whole), argsOf(whole)];
  if (head.kind !== 'Ind') return null;
  const [block, { constructors, indexCount }] = [env.block(head.ref.block), env.inductive(head.ref)];
  if (indexCount > 0 || params.length !== block.paramCount) return null;
  if (mode === 'binary') {
    // The arguments of the constructors, taken in order, must be the two parameters.
    const positions = constructors.flatMap(({ args }) =>
      args.map(({ type: arg, value }, i) => (!value && arg.kind === 'Rel' ? arg.index - i : 0)),
    );
    if (positions.join() !== '2,1' || block.params.length !== 2) return null;
  }
  if (isRecursiveBlock(block)) return null;
  const alternatives: Term[][] = [];
  for (let index = 0; index < constructors.length; index++) {
    const { context, body } = decomposeProdLets(
      constructorTypeAfterParams(env, { inductive: head.ref, instance: head.instance, params }, index),
    );
    if (context.some((decl, i) => occursBetween(1, i, decl.type)) || occursBetween(1, context.length, body))
      return null;
    alternatives.push(context.flatMap((decl, i) => (decl.value ? [] : [expandEvars(sigma, lift(-i, decl.type))])));
  }
  return alternatives;
}

function conjunctsOf(type: Term, mode: Mode, at: Evaluation): Term[] | null {
  const alternatives = alternativesOf(type, mode, at);
  return alternatives?.length === 1 ? alternatives[0] : null;
}

function disjunctsOf(type: Term, mode: Mode, at: Evaluation): Term[] | null {
  const alternatives = alternativesOf(type, mode, at);
  return alternatives?.every((args) => args.length === 1) ? alternatives.flat() : null;
}

const refusal = (): Tactic => raise(new TacticFailure(0, null));

const TESTS: readonly (readonly [string, (type: Term, mode: Mode, at: Evaluation) => unknown])[] = [
  ['is_empty', (type, _, { env, sigma }) => isEmptyType(env, sigma, type)],
  ['is_unit_or_eq', (type, _, { env, sigma }) => isUnitOrEquality(env, sigma, type)],
  ['is_conj', conjunctsOf],
  ['is_disj', disjunctsOf],
];
for (const [name, test] of TESTS)
  defineNamedTactic(name, [aMode, aTerm], (mode, type, call) => (test(type, mode, call) ? idtac : refusal()), TAUTO);

/** Adds `premises -> conclusion`, proved by the hypothesis `id` and the constructor at `position`. */
function addCurried(goal: Goal, id: string, premises: readonly Term[], conclusion: Term, position: number): Goals {
  const proof = onGoal((side) => {
    const introduced = premises.reduce((inner) => intro(inner), side);
    const components = forGoals(apply(introduced, mkVar(id)), (premise) => nthConstructor(premise, position));
    return forGoals(components, (component) => component.run(assumptionTactic));
  });
  return assert(
    goal,
    premises.reduceRight((rest, premise) => mkArrow(premise, rest), conclusion),
    null,
    proof,
  );
}

function defineFlattening(name: string, premisesOf: (type: Term, mode: Mode, at: Evaluation) => Term[][] | null): void {
  defineNamedTactic(
    name,
    [aMode, aTerm, aTerm, aHypothesis],
    (mode, premise, conclusion, id, call) => {
      const cases = premisesOf(premise, mode, call);
      if (!cases) return refusal();
      return onGoal((start) => {
        const added = cases.reduce<Goals>(
          (goals, premises, i) => forLastGoal(goals, (goal) => addCurried(goal, id, premises, conclusion, i + 1)),
          start,
        );
        return forGoals(added, (goal) => clear(goal, [id]));
      });
    },
    TAUTO,
  );
}

defineFlattening('flatten_contravariant_conj', (...given) => {
  const conjuncts = conjunctsOf(...given);
  return conjuncts && [conjuncts];
});
defineFlattening(
  'flatten_contravariant_disj',
  (...given) => disjunctsOf(...given)?.map((disjunct) => [disjunct]) ?? null,
);

defineNamedTactic(
  'reduction_not_iff',
  [],
  ({ env }) => {
    if (!negationUnfolding.get(env)) return idtac;
    const subject = libRef(env, 'core.not.type');
    if (subject.kind !== 'Constant') return userError('Negation is not a definition.');
    return onGoal((goal) =>
      reduceIn(goal, { kind: 'unfold', targets: [{ subject, occurrences: ALL_OCCURRENCES }] }, EVERYWHERE),
    );
  },
  TAUTO,
);

defineNamedTactic(
  'apply_nnpp',
  [],
  ({ env }) =>
    findLibRef(env, 'core.nnpp.type')
      ? onGoal((goal) => apply(goal, libTerm(env, goal.sigma, 'core.nnpp.type')))
      : refusal(),
  TAUTO,
);
