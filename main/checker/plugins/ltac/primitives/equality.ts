/** The syntax of rewriting, of the tactics on equalities between constructors, and of inversion. */
import type { Occurrences } from '../../../elaborate/reduce/occurrences';
import { ALL_OCCURRENCES } from '../../../elaborate/reduce/occurrences';
import { tokenOf } from '../../../syntax/grammar/parser';
import { discriminate, injection, simpleInjection, simplifyEq } from '../../../tactics/equality/injection';
import { inversion } from '../../../tactics/equality/inversion';
import { inversionUsing } from '../../../tactics/equality/inversion-lemmas';
import { cutRewrite, dependentRewrite, replace, replaceTerm } from '../../../tactics/equality/replace';
import { rewrite, rewriteStar } from '../../../tactics/equality/rewrite';
import { subst, substAll } from '../../../tactics/equality/subst';
import { anyOf, form, group, list, list1, literal, mapped, optional, optionalAfter } from '../argument';
import { byTactic, hypothesis, inHypothesis, natural, orientation, quantifiedHypothesis } from '../arguments/basic';
import { asOrAndPattern, simpleIntroPattern } from '../arguments/intro-patterns';
import { clause, occurrences } from '../arguments/places';
import { constr, destructionArgument, lemma, uconstr } from '../arguments/terms';
import { defineTactic } from '../define';
import { WITH_HOLES } from '../terms';
import { thenCheckHoles, variantsOf } from './holes';

type Step = Parameters<typeof rewrite>[0][number];

/** The lexer makes another token of a `?` that touches a name. */
const questionMark = anyOf(
  form(['?'], () => null),
  form([literal(tokenOf('qmark'), () => '?')], () => null),
);

const repetition = anyOf<Step['count']>(
  form(['!'], () => ({ kind: 'plus' })),
  form([natural, '!'], (n) => ({ kind: 'exactly', n })),
  form([natural, questionMark], (n) => ({ kind: 'upTo', n })),
  form([natural], (n) => ({ kind: 'exactly', n })),
  form([questionMark], () => ({ kind: 'star' })),
  form([], () => ({ kind: 'exactly', n: 1 })),
);

const step = group([orientation, repetition, lemma], (leftToRight, count, given): Step => ({
  leftToRight,
  count,
  ...given,
}));

for (const [word, withEvars] of variantsOf('rewrite'))
  defineTactic([word, list1(step, ','), clause, byTactic], (steps, places, by) =>
    rewrite(steps, places, { withEvars, by }),
  );

const starPlace = anyOf<{ id: string | null; selected: Occurrences }>(
  form(['in', hypothesis, optionalAfter('at', occurrences)], (id, selected) => ({
    id,
    selected: selected ?? ALL_OCCURRENCES,
  })),
  form(['at', occurrences, inHypothesis], (selected, id) => ({ id, selected })),
  form([], () => ({ id: null, selected: ALL_OCCURRENCES })),
);

defineTactic(['rewrite', '*', orientation, uconstr, starPlace, byTactic], (leftToRight, term, { id, selected }, by) =>
  rewriteStar(leftToRight, (env, sigma) => term(env, sigma, WITH_HOLES), id, selected, by),
);

const replaced = mapped(uconstr, (term, { env, sigma }) => term(env, sigma, WITH_HOLES));

defineTactic(['replace', replaced, 'with', constr, clause, byTactic], (from, to, places, by, call) =>
  thenCheckHoles(call, replace(from, to, places, by)),
);
defineTactic(['replace', replaced, clause], (term, places, call) =>
  thenCheckHoles(call, replaceTerm(null, term, places)),
);
for (const arrow of ['->', '<-'] as const)
  defineTactic(['replace', arrow, replaced, clause], (term, places, call) =>
    thenCheckHoles(call, replaceTerm(arrow === '->', term, places)),
  );

defineTactic(['cutrewrite', orientation, constr, inHypothesis], (leftToRight, equation, id) =>
  cutRewrite(leftToRight, equation, id),
);
defineTactic(['dependent', 'rewrite', orientation, constr, inHypothesis], (leftToRight, term, id) =>
  dependentRewrite(leftToRight, term, id),
);

defineTactic(['subst', optional(list1(hypothesis))], (ids) => (ids ? subst(ids) : substAll({})));
defineTactic(['simple', 'subst'], () => substAll({ simple: true }));

const subject = optional(destructionArgument);

for (const [word, withEvars] of variantsOf('discriminate'))
  defineTactic([word, subject], (given) => discriminate(given, withEvars));
for (const [word, withEvars] of variantsOf('simplify_eq'))
  defineTactic([word, subject], (given) => simplifyEq(given, withEvars));
for (const [word, withEvars] of variantsOf('injection'))
  defineTactic([word, subject, optionalAfter('as', list(simpleIntroPattern))], (given, patterns) =>
    injection(given, withEvars, patterns),
  );
defineTactic(['simple', 'injection', subject], (given) => simpleInjection(given));

const inHypotheses = mapped(optionalAfter('in', list1(hypothesis)), (ids) => ids ?? []);

for (const [words, kind] of [
  [['simple', 'inversion'], 'simple'],
  [['inversion'], 'full'],
  [['inversion_clear'], 'clear'],
] as const) {
  defineTactic([...words, quantifiedHypothesis, asOrAndPattern, inHypotheses], (target, pattern, ids) =>
    inversion({ kind, hypothesis: target, pattern, inHypotheses: ids }),
  );
  defineTactic(
    ['dependent', ...words, quantifiedHypothesis, asOrAndPattern, optionalAfter('with', constr)],
    (target, pattern, motive) => inversion({ kind, hypothesis: target, pattern, dependent: { motive } }),
  );
}
defineTactic(['inversion', quantifiedHypothesis, 'using', constr, inHypotheses], (target, principle, ids) =>
  inversionUsing(target, principle, ids),
);
