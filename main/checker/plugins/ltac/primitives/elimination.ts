/** The syntax of case analysis, induction and recursion. */
import { userError } from '../../../base/errors';
import { onGoal, type Goal } from '../../../proof/goal';
import { abstractExpr, type Expr } from '../../../syntax/expr';
import { binderNames } from '../../../syntax/expr-ops';
import { seq } from '../../../syntax/grammar/entry';
import * as grammar from '../../../syntax/grammar/terms';
import {
  withoutBindings,
  type DestructionArgument,
  type InductionClause,
  type TermWithBindings,
} from '../../../tactics/arguments';
import { clearOnRequest } from '../../../tactics/clear';
import { decompose, decomposeRecord, decomposeSum } from '../../../tactics/decompose';
import { usingDelayed } from '../../../tactics/delayed';
import { caseAnalysis, elim, eliminateType, simpleElimination } from '../../../tactics/eliminate';
import { cofix, fix } from '../../../tactics/fixpoint';
import { inductionOrDestruct } from '../../../tactics/induction/induction';
import { forGoals } from '../../../proof/goal';
import { mkVar } from '../../../kernel/term';
import { spaced, argument, group, list1, optionalAfter, type Evaluation } from '../argument';
import { inHypothesis, ident, natural, quantifiedHypothesis } from '../arguments/basic';
import { asOrAndPattern, equationName } from '../arguments/intro-patterns';
import { optionalClause } from '../arguments/places';
import { constr, destructionArgument, lemma, termWithBindings } from '../arguments/terms';
import { aTerm, defineGoalTactic, defineNamedTactic } from '../define';
import { COMPLETE, evaluateTerm, resolveTerm, showTermCode } from '../terms';
import { fillingHoles, variantsOf } from './holes';
import { destructMatched } from '../../../tactics/induction/destauto';
import { type Name } from '../../../base/names';
import { type Glob } from '../../../syntax/glob';
import { showGlob } from '../../../print/terms';

const eliminator = optionalAfter('using', termWithBindings);

const inductionClause = group(
  [destructionArgument, asOrAndPattern, equationName, optionalClause],
  (subject, pattern, equation, places): InductionClause => ({ argument: subject, pattern, equation, places }),
);

const inductionClauses = group([list1(inductionClause, ','), eliminator, optionalClause], (clauses, using, places) => {
  if (!places) return { clauses, using };
  if (clauses.length > 1 || clauses[0].places || !using) userError('Syntax error: misplaced "in" clause.');
  return { clauses: [{ ...clauses[0], places }], using };
});

for (const recursive of [true, false]) {
  const name = recursive ? 'induction' : 'destruct';
  for (const [word, withEvars] of variantsOf(name))
    defineGoalTactic([word, inductionClauses], (goal, { clauses, using }, call) =>
      fillingHoles(call, withEvars, () => inductionOrDestruct(goal, clauses, { recursive, withEvars, using })),
    );
  defineGoalTactic(['simple', name, quantifiedHypothesis], (goal, target) =>
    simpleElimination(goal, target, recursive),
  );
  defineNamedTactic(recursive ? 'elimtype' : 'casetype', [aTerm], (type) =>
    onGoal((goal) => eliminateType(goal, type, recursive)),
  );
}

/** For `case`, a number or a name is just a term. */
function plainSubject({ subject }: DestructionArgument, at: Evaluation): TermWithBindings {
  if (subject.kind === 'term') return subject.term(at.env, at.sigma);
  if (subject.kind === 'name' && at.env.named.has(subject.id)) return withoutBindings(mkVar(subject.id));
  const expr: Expr =
    subject.kind === 'name'
      ? { kind: 'Ref', name: { path: [], id: subject.id, loc: subject.loc }, levels: null, loc: subject.loc }
      : { kind: 'Literal', literal: { kind: 'Number', negative: false, text: String(subject.index) } };
  return withoutBindings(evaluateTerm({ expr }, at, COMPLETE));
}

const thenClear = (goals: Goal[], clear: boolean | null, { term }: TermWithBindings) =>
  clear ? forGoals(goals, (goal) => clearOnRequest(goal, clear, term)) : goals;

for (const [word, withEvars] of variantsOf('case'))
  defineGoalTactic([word, inductionClauses], (goal, { clauses, using }, call) => {
    const [{ argument: given, pattern, equation, places }] = clauses;
    if (clauses.length > 1 || using || pattern || equation || places)
      return fillingHoles(call, withEvars, () =>
        inductionOrDestruct(goal, clauses, { recursive: false, withEvars, using }),
      );
    const subject = plainSubject(given, call);
    return fillingHoles(call, withEvars, () => thenClear(caseAnalysis(goal, subject, withEvars), given.clear, subject));
  });

for (const [word, withEvars] of variantsOf('elim'))
  defineGoalTactic([word, lemma, eliminator], (goal, given, using, call) =>
    fillingHoles(call, withEvars, () =>
      usingDelayed(goal, withEvars, given.lemma, (subject) =>
        thenClear(elim(goal, subject, using, withEvars), given.clear, subject),
      ),
    ),
  );

defineGoalTactic(['destauto', inHypothesis], (goal, id) => destructMatched(goal, id));

defineGoalTactic(['decompose', '[', list1(constr), ']', constr], (goal, types, term) => decompose(goal, types, term));
defineGoalTactic(['decompose', 'sum', constr], (goal, term) => decomposeSum(goal, term));
defineGoalTactic(['decompose', 'record', constr], (goal, term) => decomposeRecord(goal, term));

/** `binders {struct x} : type`. The position is 0 when there is no way to tell it. */
const recursiveType = argument({
  parser: seq([grammar.fixBinders, ':', grammar.lconstr], ({ binders, order }, type, loc) => {
    const names = binders.flatMap(binderNames);
    const position = order?.kind === 'struct' ? names.indexOf(order.argument.value) + 1 : Number(names.length === 1);
    if (order && position === 0) userError('No such fix variable.', order.loc);
    return { position, count: names.length, type: abstractExpr('Prod', binders, type, loc) };
  }),
  resolve: ({ position, count, type }, scope) => ({ position, count, type: resolveTerm(type, scope, true) }),
  evaluate: ({ position, type }, at) => ({ position, type: evaluateTerm(type, at, COMPLETE, 'type') }),
  show({ position, count, type }, env) {
    const binders: { name: Name; type: Glob }[] = [];
    if (!('glob' in type)) return [': ', showTermCode(type, env, 200)];
    let rest = type.glob;
    for (; rest.kind === 'Prod' && binders.length < count; rest = rest.body) binders.push(rest);
    const shown = binders.map((binder) => ['(', binder.name, ':', showGlob(env, binder.type, 200), ')']);
    const order = count > 1 && position > 0 ? `{struct ${binders[position - 1].name}}` : '';
    return spaced([...shown, order, ':', showGlob(env, rest, 200)]);
  },
});

const otherFunctions = optionalAfter(
  'with',
  list1(group(['(', ident, recursiveType, ')'], (id, rest) => ({ id, ...rest }))),
);

defineGoalTactic(['fix', ident, natural, otherFunctions], (goal, id, position, others) => {
  if (others?.some((other) => other.position === 0)) userError('Cannot guess decreasing argument of fix.');
  return fix(goal, id, position, others ?? []);
});
defineGoalTactic(['cofix', ident, otherFunctions], (goal, id, others) => cofix(goal, id, others ?? []));
