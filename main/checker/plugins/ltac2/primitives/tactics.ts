/** The tactics of `Ltac2.Std`, and the reading of their arguments, whose constructors come in the order declared there. */
import { userError } from '../../../base/errors';
import { ANONYMOUS, type Ident } from '../../../base/names';
import type { TermPattern } from '../../../elaborate/pattern';
import { toEvaluable } from '../../../elaborate/reduce/evaluable';
import { reduce } from '../../../elaborate/reduce/evaluate';
import type { Occurrences } from '../../../elaborate/reduce/occurrences';
import type { Evaluable, RedExpr, RedFlagsExpr } from '../../../elaborate/reduce/red-expr';
import type { Env } from '../../../kernel/env';
import type { Term } from '../../../kernel/term';
import { enter, forGoals, onGoal } from '../../../proof/goal';
import { giveUp } from '../../../proof/goal-list';
import { applyLemmas } from '../../../tactics/apply';
import * as args from '../../../tactics/arguments';
import { auto, trivial } from '../../../tactics/auto/auto';
import { autorewrite } from '../../../tactics/auto/autorewrite';
import { typeclassesEauto } from '../../../tactics/auto/class-search';
import { eauto, unifyTerms } from '../../../tactics/auto/eauto';
import { clear, clearBody, keepOnly } from '../../../tactics/clear';
import { anyConstructor, left, nthConstructor, right, split } from '../../../tactics/constructor';
import { absurd, contradiction, contradictionWith } from '../../../tactics/contradiction';
import { change, reduceIn } from '../../../tactics/convert';
import { cutGoal } from '../../../tactics/cut';
import { caseAnalysis, elim } from '../../../tactics/eliminate';
import { discriminate, injection } from '../../../tactics/equality/injection';
import { inversion } from '../../../tactics/equality/inversion';
import { rewrite } from '../../../tactics/equality/rewrite';
import { subst, substAll } from '../../../tactics/equality/subst';
import { assumptionTactic, exactNoCheck } from '../../../tactics/exact';
import { cofix, fix } from '../../../tactics/fixpoint';
import { applyIn, assert, enough, poseProof, specialize } from '../../../tactics/forward';
import { generalize, revert } from '../../../tactics/generalize';
import { move, rename } from '../../../tactics/hypotheses';
import { inductionOrDestruct } from '../../../tactics/induction/induction';
import { freshHypothesisName, intro, intros, introsUntil } from '../../../tactics/intro';
import { introPatterns } from '../../../tactics/intro-patterns';
import { pose, setPattern } from '../../../tactics/local-definition';
import { reflexivity, symmetryIn, transitivity } from '../../../tactics/relations';
import { referenceOf } from '../quotations';
import { isTrue, listOf, optionOf, runDirectly, type Block, type Closure, type Value } from '../values';
import { defineAction, defineFocused, defineGoalAction } from './define';
import { asArray } from './terms';

/** A constructor whose arguments have the types that the reader expects. */
type Data = Block<never>;

const tagOf = ({ tag }: Block) => tag as number;
const nameOf = (id: Value) => optionOf<Ident>(id) ?? ANONYMOUS;
const tacticOption = (value: Value) => optionOf(value, (thunk: Closure) => thunk.forced);
const delayed =
  <T>(thunk: Closure, read: (value: never) => T = (value) => value): args.Delayed<T> =>
  (env, sigma) =>
    read(runDirectly<never>(thunk.forced, env, sigma));

const hypothesisOf = ({ tag, fields: [target] }: Data): args.QuantifiedHypothesis =>
  tag === 0 ? Number(target) : target;

function bindingsOf({ tag, fields: [items] }: Data): args.Bindings {
  if (tag === 0) return args.NO_BINDINGS;
  if (tag === 1) return { kind: 'implicit', terms: listOf(items) };
  return {
    kind: 'explicit',
    bindings: listOf(items, ({ fields: [target, term] }: Data) => ({ target: hypothesisOf(target), term })),
  };
}

const termWithBindingsOf = ({ fields: [term, bindings] }: Data): args.TermWithBindings => ({
  term,
  bindings: bindingsOf(bindings),
});
const lemmaOf = (thunk: Closure): args.Lemma => ({ clear: null, lemma: delayed(thunk, termWithBindingsOf) });

function occurrencesOf({ tag, fields }: Data): Occurrences {
  return fields.length === 0
    ? { kind: tag === 0 ? 'all' : 'none' }
    : { kind: tag === 1 ? 'allBut' : 'only', positions: listOf(fields[0], Number) };
}

function placesOf({ fields: [hypotheses, conclusion] }: Data): args.Places {
  const placeOf = ({ fields: [id, occurrences, part] }: Data): args.HypothesisPlace => ({
    id,
    occurrences: occurrencesOf(occurrences),
    part: (['whole', 'type', 'value'] as const)[tagOf(part)],
  });
  return { hypotheses: optionOf(hypotheses, (given) => listOf(given, placeOf)), conclusion: occurrencesOf(conclusion) };
}

const namingOf = ({ tag, fields: [id] }: Data): args.NamingPattern =>
  tag === 2 ? args.ANONYMOUS_PATTERN : { kind: tag === 0 ? 'name' : 'fresh', id };
const patternsOf = (patterns: Value): args.IntroPattern[] => listOf(patterns, patternOf);
const orAndPatternOf = ({ tag, fields: [items] }: Data): args.OrAndPattern =>
  tag === 0 ? { kind: 'or', branches: listOf(items, patternsOf) } : { kind: 'and', patterns: patternsOf(items) };

function actionOf({ tag, fields: [first, second] }: Data): args.ActionPattern {
  if (tag === 0) return { kind: 'wildcard' };
  if (tag === 1) return orAndPatternOf(first);
  if (tag === 2) return { kind: 'injection', patterns: patternsOf(first) };
  return tag === 3
    ? { kind: 'view', term: delayed(first), pattern: patternOf(second) }
    : { kind: 'rewrite', leftToRight: isTrue(first) };
}

function patternOf({ tag, fields: [inner] }: Data): args.IntroPattern {
  return tag === 0
    ? { kind: 'forthcoming', onlyDependent: isTrue(inner) }
    : tag === 1
      ? namingOf(inner)
      : actionOf(inner);
}

const patternOption = (value: Value) => optionOf(value, patternOf);

function subjectOf({ tag, fields: [inner] }: Data): args.DestructionArgument {
  return {
    clear: null,
    subject:
      tag === 0
        ? { kind: 'term', term: delayed(inner, termWithBindingsOf) }
        : tag === 1
          ? { kind: 'name', id: inner }
          : { kind: 'index', index: Number(inner) },
  };
}

const positionOf = ({ tag, fields: [id] }: Data): args.Position =>
  tag === 2 ? args.AT_TOP : tag === 3 ? args.AT_BOTTOM : { kind: tag === 0 ? 'after' : 'before', id };

// Introduction and the context

defineGoalAction('tac_intros', (goal, evars: Value, given: Value) => {
  const patterns = patternsOf(given);
  return patterns.length === 0 ? intros(goal) : introPatterns(goal, patterns, { withEvars: isTrue(evars) });
});
defineGoalAction('tac_intro', (goal, id: Value, position: Value) =>
  intro(goal, optionOf(id), optionOf(position, positionOf) ?? undefined),
);
defineGoalAction('tac_introsuntil', (goal, target: Data) => introsUntil(goal, hypothesisOf(target)));
defineGoalAction('tac_move', (goal, id: Ident, position: Data) => move(goal, id, positionOf(position)));
defineGoalAction('tac_rename', (goal, pairs: Value) =>
  rename(
    goal,
    listOf(pairs, ({ fields: [from, to] }: Data) => [from, to] as const),
  ),
);
for (const [name, step] of Object.entries({ revert, clear, keep: keepOnly, clearbody: clearBody }))
  defineGoalAction(`tac_${name}`, (goal, ids: Value) => step(goal, listOf(ids)));
defineGoalAction('tac_generalize', (goal, items: Value) =>
  generalize(
    goal,
    listOf(items, ({ fields: [term, occurrences, name] }: Data) => ({
      term,
      occurrences: occurrencesOf(occurrences),
      name: nameOf(name),
    })),
  ),
);

defineGoalAction('tac_assert', (goal, { tag, fields: [first, term, by] }: Data) =>
  tag === 0
    ? assert(goal, term, patternOption(first), tacticOption(by))
    : poseProof(goal, term, args.namePattern(first)),
);
defineGoalAction('tac_enough', (goal, statement: Term, by: Value, pattern: Value) =>
  enough(goal, statement, patternOption(pattern), optionOf(by, tacticOption)),
);
defineGoalAction('tac_pose', (goal, name: Value, term: Term) => pose(goal, nameOf(name), term));
defineGoalAction('tac_cut', (goal, statement: Term) => cutGoal(goal, statement));
defineGoalAction('tac_specialize', (goal, lemma: Data, pattern: Value) =>
  specialize(goal, termWithBindingsOf(lemma), patternOption(pattern)),
);

defineGoalAction('tac_set', (goal, evars: Value, definition: Closure, places: Data) => {
  const [name] = runDirectly<Data>(definition.forced, goal.env, goal.sigma.fork()).fields;
  return setPattern(
    goal,
    nameOf(name),
    delayed(definition, ({ fields }: Data): Term => fields[1]),
    { places: placesOf(places), withEvars: isTrue(evars) },
  );
});
defineGoalAction('tac_remember', (goal, evars: Value, name: Value, term: Closure, pattern: Value, places: Data) => {
  const equation = patternOption(pattern) ?? args.ANONYMOUS_PATTERN;
  if (!args.isNamingPattern(equation)) userError('Invalid pattern for remember');
  return setPattern(goal, nameOf(name), delayed<Term>(term), {
    places: placesOf(places),
    equation,
    withEvars: isTrue(evars),
  });
});

// Application and elimination

defineGoalAction('tac_apply', (goal, advanced: Value, evars: Value, thunks: Value, target: Value) => {
  const [lemmas, options] = [listOf(thunks, lemmaOf), { withEvars: isTrue(evars), simple: !isTrue(advanced) }];
  return (
    optionOf(target, ({ fields: [id, pattern] }: Data) => applyIn(goal, id, lemmas, patternOption(pattern), options)) ??
    applyLemmas(goal, lemmas, options)
  );
});
defineGoalAction('tac_elim', (goal, evars: Value, subject: Data, using: Value) =>
  elim(goal, termWithBindingsOf(subject), optionOf(using, termWithBindingsOf), isTrue(evars)),
);
defineGoalAction('tac_case', (goal, evars: Value, subject: Data) =>
  caseAnalysis(goal, termWithBindingsOf(subject), isTrue(evars)),
);

for (const name of ['destruct', 'induction'])
  defineGoalAction(`tac_${name}`, (goal, evars: Value, clauses: Value, using: Value) => {
    const clauseOf = ({ fields: [subject, equation, pattern, places] }: Data): args.InductionClause => ({
      argument: subjectOf(subject),
      equation: optionOf(equation, namingOf),
      pattern: optionOf(pattern, orAndPatternOf),
      places: optionOf(places, placesOf),
    });
    return inductionOrDestruct(goal, listOf(clauses, clauseOf), {
      recursive: name === 'induction',
      withEvars: isTrue(evars),
      using: optionOf(using, termWithBindingsOf),
    });
  });

for (const [name, step] of Object.entries({ left, right, split }))
  defineGoalAction(`tac_${name}`, (goal, evars: Value, bindings: Data) =>
    step(goal, bindingsOf(bindings), isTrue(evars)),
  );
defineAction('tac_constructor', (evars: Value) => anyConstructor(isTrue(evars)));
defineGoalAction('tac_constructorn', (goal, evars: Value, position: bigint, bindings: Data) =>
  nthConstructor(goal, Number(position), { bindings: bindingsOf(bindings), withEvars: isTrue(evars) }),
);

defineAction('tac_assumption', () => assumptionTactic);
defineAction('tac_admit', () => giveUp);
for (const [name, cast] of [
  ['exact', undefined],
  ['vmcast', 'vm'],
  ['nativecast', 'native'],
] as const)
  defineGoalAction(`tac_${name}nocheck`, (goal, term: Term) => exactNoCheck(goal, term, cast));
defineGoalAction('tac_absurd', (goal, statement: Term) => absurd(goal, statement));
defineGoalAction(
  'tac_contradiction',
  (goal, subject: Value) =>
    optionOf(subject, (given: Data) => contradictionWith(goal, termWithBindingsOf(given))) ?? contradiction(goal),
);
defineGoalAction('tac_fix', (goal, id: Value, position: bigint) =>
  fix(goal, optionOf<Ident>(id) ?? freshHypothesisName(goal, 'H'), Number(position)),
);
defineGoalAction('tac_cofix', (goal, id: Value) => cofix(goal, optionOf<Ident>(id) ?? freshHypothesisName(goal, 'H')));

// Equality

defineAction('tac_reflexivity', () => onGoal(reflexivity));
defineGoalAction('tac_symmetry', (goal, places: Data) => symmetryIn(goal, placesOf(places)));
defineGoalAction('tac_transitivity', (goal, middle: Term) => transitivity(goal, middle));
defineGoalAction('tac_etransitivity', (goal) => transitivity(goal, null));
defineAction('tac_subst', (ids: Value) => subst(listOf(ids)));
defineAction('tac_substall', () => substAll({}));
defineAction('tac_unify', (a: Term, b: Term) => unifyTerms(a, b, null));
defineAction('tac_discriminate', (evars: Value, subject: Value) =>
  discriminate(optionOf(subject, subjectOf), isTrue(evars)),
);
defineAction('tac_injection', (evars: Value, patterns: Value, subject: Value) =>
  injection(optionOf(subject, subjectOf), isTrue(evars), optionOf(patterns, patternsOf)),
);

defineAction('tac_rewrite', (evars: Value, steps: Value, places: Data, by: Value) => {
  const countOf = ({ tag, fields: [n] }: Data) =>
    tag === 0 || tag === 1
      ? ({ kind: tag === 0 ? 'exactly' : 'upTo', n: Number(n) } as const)
      : ({ kind: tag === 2 ? 'star' : 'plus' } as const);
  const stepOf = ({ fields: [orientation, count, equation] }: Data) => ({
    leftToRight: optionOf(orientation, tagOf) !== 1,
    count: countOf(count),
    ...lemmaOf(equation),
  });
  return rewrite(listOf(steps, stepOf), placesOf(places), { withEvars: isTrue(evars), by: tacticOption(by) });
});

defineAction('tac_inversion', (kind: Data, written: Data, given: Value, ids: Value) => {
  const pattern = patternOption(given);
  if (pattern && pattern.kind !== 'or' && pattern.kind !== 'and')
    userError('Inversion only accept disjunctive patterns');
  const invert = (hypothesis: args.QuantifiedHypothesis) =>
    inversion({
      kind: (['simple', 'full', 'clear'] as const)[tagOf(kind)],
      hypothesis,
      pattern,
      inHypotheses: optionOf(ids, (names) => listOf<Ident>(names)) ?? [],
    });
  const { subject } = subjectOf(written);
  if (subject.kind !== 'term') return invert(subject.kind === 'name' ? subject.id : subject.index);
  return onGoal((goal) => {
    const { term } = subject.term(goal.env, goal.sigma);
    if (term.kind === 'Var') return goal.run(invert(term.id));
    const id = freshHypothesisName(goal, 'H');
    return forGoals(poseProof(goal, term, args.namePattern(id)), (posed) => posed.run(invert(id)));
  });
});

// Reduction

const evaluableOf = (env: Env, ref: Block): Evaluable => toEvaluable(env, referenceOf(ref));

function flagsOf(env: Env, { fields }: Data): RedFlagsExpr<Evaluable> {
  const [beta, match, fix, cofix, zeta, delta] = fields.slice(0, 6).map(isTrue);
  return { beta, match, fix, cofix, zeta, delta, refs: listOf(fields[6], (ref) => evaluableOf(env, ref)) };
}

const selected =
  <T>(read: (subject: never) => T) =>
  ({ fields: [subject, occurrences] }: Data) => ({ subject: read(subject), occurrences: occurrencesOf(occurrences) });
const targetOf = (value: Value) =>
  optionOf(
    value,
    selected((pattern: TermPattern) => ({ kind: 'pattern', pattern }) as const),
  );

const REDUCTIONS: Record<string, (env: Env, ...given: never[]) => RedExpr> = {
  red: () => ({ kind: 'red' }),
  hnf: () => ({ kind: 'hnf' }),
  simpl: (env, flags: Data, target: Value) => ({ kind: 'simpl', flags: flagsOf(env, flags), target: targetOf(target) }),
  cbv: (env, flags: Data) => ({ kind: 'cbv', flags: flagsOf(env, flags) }),
  cbn: (env, flags: Data) => ({ kind: 'cbn', flags: flagsOf(env, flags) }),
  lazy: (env, flags: Data) => ({ kind: 'lazy', flags: flagsOf(env, flags) }),
  unfold: (env, targets: Value) => ({
    kind: 'unfold',
    targets: listOf(
      targets,
      selected((ref) => evaluableOf(env, ref)),
    ),
  }),
  fold: (_, terms: Value) => ({ kind: 'fold', terms: listOf(terms) }),
  pattern: (_, targets: Value) => ({
    kind: 'pattern',
    targets: listOf(
      targets,
      selected((term: Term) => term),
    ),
  }),
  vm: (_, target: Value) => ({ kind: 'vm_compute', target: targetOf(target) }),
  native: (_, target: Value) => ({ kind: 'native_compute', target: targetOf(target) }),
};

for (const [name, exprOf] of Object.entries(REDUCTIONS)) {
  defineGoalAction(`tac_${name}`, (goal, ...given: never[]) =>
    reduceIn(goal, exprOf(goal.env, ...given), placesOf(given[given.length - 1])),
  );
  defineFocused(`eval_${name}`, (env, sigma, ...given: never[]) =>
    reduce(env, sigma, exprOf(env, ...given), given[given.length - 1]),
  );
}

defineGoalAction('tac_change', (goal, pattern: Value, replacement: Closure, places: Data) =>
  change(
    goal,
    optionOf(pattern),
    (env, sigma, match) =>
      runDirectly(
        replacement.on(asArray(new Map([...(match?.terms ?? [])].map(([id, { term }]) => [id, term])))),
        env,
        sigma,
      ),
    placesOf(places),
  ),
);

// Search

const depthOf = (depth: Value) => optionOf(depth, Number);
const namesOf = (names: Value) => optionOf(names, (given) => listOf<string>(given));

function searchOptions(debug: Data, lemmas: Value, databases: Value) {
  return {
    debug: ([undefined, 'info', 'debug'] as const)[tagOf(debug)],
    lemmas: listOf(lemmas, (thunk: Closure) => delayed<Term>(thunk)),
    databases: namesOf(databases),
  };
}

defineAction('tac_trivial', (debug: Data, lemmas: Value, databases: Value) =>
  trivial(searchOptions(debug, lemmas, databases)),
);
for (const [name, search] of Object.entries({ auto, eauto }))
  defineAction(`tac_${name}`, (debug: Data, depth: Value, lemmas: Value, databases: Value) =>
    search({ depth: depthOf(depth), ...searchOptions(debug, lemmas, databases) }),
  );
defineAction('tac_typeclasses_eauto', (strategy: Value, depth: Value, databases: Value) =>
  enter(() =>
    typeclassesEauto({
      depth: depthOf(depth),
      databases: namesOf(databases),
      strategy: optionOf(strategy, (given: Data) => (given.tag === 0 ? 'bfs' : 'dfs')),
      bestEffort: false,
    }),
  ),
);
defineAction('tac_autorewrite', (star: Value, using: Value, databases: Value, places: Data) =>
  autorewrite(listOf(databases), placesOf(places), tacticOption(using), isTrue(star)),
);
