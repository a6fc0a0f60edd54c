/** The syntax of the tactics that manage the context: introduction, clearing, generalisation and local definitions. */
import { ANONYMOUS } from '../../../base/names';
import { ALL_OCCURRENCES } from '../../../elaborate/reduce/occurrences';
import { onGoal } from '../../../proof/goal';
import { abstractExpr } from '../../../syntax/expr';
import { seq } from '../../../syntax/grammar/entry';
import type { TokenStream } from '../../../syntax/grammar/stream';
import * as grammar from '../../../syntax/grammar/terms';
import { ANONYMOUS_PATTERN, AT_BOTTOM, AT_TOP, EVERYWHERE, type Position } from '../../../tactics/arguments';
import { clear, clearBody, keepOnly } from '../../../tactics/clear';
import { cutGoal, lapply } from '../../../tactics/cut';
import { generalizeEqs, specializeEqs } from '../../../tactics/dependent';
import { assert, enough, poseProof, specialize } from '../../../tactics/forward';
import { generalize, generalizeDependent, revert, type Generalization } from '../../../tactics/generalize';
import { move, rename } from '../../../tactics/hypotheses';
import { intro, intros, introsUntil } from '../../../tactics/intro';
import { introPatterns } from '../../../tactics/intro-patterns';
import { pose, setPattern } from '../../../tactics/local-definition';
import { anyOf, delayed, form, group, list, list1, mapped, optional, optionalAfter, when } from '../argument';
import { byTactic, hypothesis, ident, quantifiedHypothesis } from '../arguments/basic';
import { asPattern, equationName, introPattern, nameAsPattern } from '../arguments/intro-patterns';
import { atOccurrences, clause, optionalClause } from '../arguments/places';
import { constr, termWith, completeTermWithBindings } from '../arguments/terms';
import { aTerm, defineGoalTactic, defineNamedTactic } from '../define';
import { PENDING, WITH_CLASSES } from '../terms';
import { fillingHoles, variantsOf } from './holes';

const position = anyOf<Position>(
  form(['at', 'top'], () => AT_TOP),
  form(['at', 'bottom'], () => AT_BOTTOM),
  form(['after', hypothesis], (id) => ({ kind: 'after', id })),
  form(['before', hypothesis], (id) => ({ kind: 'before', id })),
);

const introduction = anyOf<{ id: string | null; to?: Position }>(
  form([position], (to) => ({ id: null, to })),
  form([when((input) => !input.is('after') && !input.is('before')), ident, optional(position)], (_, id, to) => ({
    id,
    to: to ?? undefined,
  })),
);

defineGoalTactic(['intro', optional(introduction)], (goal, given) => intro(goal, given?.id, given?.to));

for (const [word, withEvars] of variantsOf('intros'))
  defineGoalTactic([word, list(introPattern)], (goal, patterns) =>
    patterns.length === 0 ? intros(goal) : introPatterns(goal, patterns, { withEvars }),
  );
defineGoalTactic(['intros', 'until', quantifiedHypothesis], (goal, target) => introsUntil(goal, target));

defineGoalTactic(['clear', list(hypothesis)], (goal, ids) =>
  ids.length === 0 ? keepOnly(goal, []) : clear(goal, ids),
);
defineGoalTactic(['clear', '-', list1(hypothesis)], (goal, ids) => keepOnly(goal, ids));
defineGoalTactic(['clearbody', list1(hypothesis)], (goal, ids) => clearBody(goal, ids));
defineGoalTactic(['move', hypothesis, position], (goal, id, to) => move(goal, id, to));
defineGoalTactic(['revert', list1(hypothesis)], (goal, ids) => revert(goal, ids));

const renaming = group([ident, 'into', ident], (from, to) => [from, to] as const);
defineGoalTactic(['rename', list1(renaming, ',')], (goal, pairs) => rename(goal, pairs));

const asName = mapped(optionalAfter('as', ident), (id) => id ?? ANONYMOUS);
const generalization = group([constr, atOccurrences, asName], (term, occurrences, name): Generalization => ({
  term,
  occurrences,
  name,
}));

defineGoalTactic(
  ['generalize', list1(constr), atOccurrences, asName, optionalAfter(',', list1(generalization, ','))],
  (goal, terms, occurrences, name, others) => {
    const last = terms.length - 1;
    const items = terms.map((term, i) =>
      i === last ? { term, occurrences, name } : { term, occurrences: ALL_OCCURRENCES },
    );
    return generalize(goal, [...items, ...(others ?? [])]);
  },
);
defineGoalTactic(['generalize', 'dependent', constr], (goal, term) => generalizeDependent(goal, term));

for (const vars of [false, true]) {
  const word = vars ? 'generalize_eqs_vars' : 'generalize_eqs';
  defineGoalTactic([word, hypothesis], (goal, id) => generalizeEqs(goal, id, { vars }));
  defineGoalTactic(['dependent', word, hypothesis], (goal, id) => generalizeEqs(goal, id, { vars, dependent: true }));
}
defineGoalTactic(['specialize_eqs', hypothesis], (goal, id) => specializeEqs(goal, id));

export const startsNameAnd = (token: string) =>
  when((input) => input.is('(') && input.isIdent(1) && input.is(token, 2));

/** Whether `(name binders :=` comes next. */
function startsDefinition(input: TokenStream): boolean {
  if (!input.is('(') || !input.isIdent(1)) return false;
  for (let [ahead, depth] = [2, 0]; input.peek(ahead).kind !== 'end'; ahead++) {
    if (input.is('(', ahead)) depth++;
    else if (depth > 0) depth -= input.is(')', ahead) ? 1 : 0;
    else if (!input.isIdent(ahead) && !input.is('_', ahead)) return input.is(':=', ahead);
  }
  return false;
}

const definitionBody = seq([grammar.binders, ':=', grammar.lconstr], (binders, body, loc) =>
  abstractExpr('Lambda', binders, body, loc),
);

/** `(name binders := term)` or `term as name`. */
function localDefinition(flags: typeof PENDING) {
  const body = delayed(termWith(definitionBody, flags));
  const shown: typeof body = {
    ...body,
    show: (data, env) => [':= ', termWith(grammar.lconstr, flags).show(data, env)],
  };
  return anyOf(
    form([when(startsDefinition), '(', ident, shown, ')'], (_, name, term) => ({ name, term })),
    form([delayed(termWith(grammar.constr, flags)), asName], (term, name) => ({ name, term })),
  );
}

const [posed, pattern] = [localDefinition(WITH_CLASSES), localDefinition(PENDING)];
const proofTerm = termWith(grammar.lconstr, WITH_CLASSES);
const namedProof = group([startsNameAnd(':='), '(', nameAsPattern, ':=', proofTerm, ')'], (_, name, term) => ({
  name,
  term,
}));

const proof = anyOf(
  form([namedProof], (given) => given),
  form([proofTerm, asPattern], (term, name) => ({ name, term })),
);
const statement = anyOf(
  form(
    [startsNameAnd(':'), '(', nameAsPattern, ':', termWith(grammar.lconstr, WITH_CLASSES, 'type'), ')'],
    (_, name, term) => ({ name, term }),
  ),
  form([termWith(grammar.constr, WITH_CLASSES, 'type'), asPattern], (term, name) => ({ name, term })),
);

for (const [word, withEvars] of variantsOf('pose')) {
  defineGoalTactic([word, posed], (goal, { name, term }, call) => {
    const value = term(goal.env, goal.sigma);
    return fillingHoles(call, withEvars, () => pose(goal, name, value));
  });
  defineGoalTactic([word, 'proof', proof], (goal, { name, term }, call) =>
    fillingHoles(call, withEvars, () => poseProof(goal, term, name)),
  );
}

for (const [word, withEvars] of variantsOf('set'))
  defineGoalTactic([word, pattern, clause], (goal, { name, term }, places) =>
    setPattern(goal, name, term, { places, withEvars }),
  );

for (const [word, withEvars] of variantsOf('remember'))
  defineGoalTactic(
    [word, delayed(termWith(grammar.constr, PENDING)), asName, equationName, optionalClause],
    (goal, term, name, equation, places) =>
      setPattern(goal, name, term, {
        places: places ?? EVERYWHERE,
        equation: equation ?? ANONYMOUS_PATTERN,
        withEvars,
      }),
  );

for (const [word, withEvars] of variantsOf('assert')) {
  defineGoalTactic([word, statement, byTactic], (goal, { name, term }, by, call) =>
    fillingHoles(call, withEvars, () => assert(goal, term, name, by)),
  );
  defineGoalTactic([word, namedProof], (goal, { name, term }, call) =>
    fillingHoles(call, withEvars, () => poseProof(goal, term, name)),
  );
}

for (const [word, withEvars] of variantsOf('enough'))
  defineGoalTactic([word, statement, byTactic], (goal, { name, term }, by, call) =>
    fillingHoles(call, withEvars, () => enough(goal, term, name, by)),
  );

defineGoalTactic(['specialize', completeTermWithBindings, asPattern], (goal, lemma, name, call) =>
  fillingHoles(call, false, () => specialize(goal, lemma, name)),
);

defineNamedTactic('cut', [aTerm], (type) => onGoal((goal) => cutGoal(goal, type)));
defineNamedTactic('lapply', [aTerm], (term) => onGoal((goal) => lapply(goal, term)));
