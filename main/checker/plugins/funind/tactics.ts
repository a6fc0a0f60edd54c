/** `functional induction`. */
import { notBuilt, userError } from '../../base/errors';
import { freshGlobal } from '../../elaborate/fresh';
import { ALL_RED_FLAGS } from '../../elaborate/reduce/red-expr';
import { sortFamilyOf } from '../../elaborate/retyping';
import { ELIMINATOR_SUFFIXES } from '../../elaborate/schemes/lookup';
import { showGlobal } from '../../elaborate/show';
import { normalize } from '../../elaborate/terms';
import { argsOf, headOf, type Term } from '../../kernel/term';
import { forGoals, type Goal, type Goals } from '../../proof/goal';
import { findGlobal } from '../../syntax/references';
import { appExpr } from '../../syntax/expr';
import * as grammar from '../../syntax/grammar/terms';
import { many1 } from '../../syntax/grammar/parser';
import {
  EVERYWHERE,
  withoutBindings,
  type InductionClause,
  type OrAndPattern,
  type TermWithBindings,
} from '../../tactics/arguments';
import { reduceIn } from '../../tactics/convert';
import { subst } from '../../tactics/equality/subst';
import { inductionOrDestruct } from '../../tactics/induction/induction';
import { analysePrinciple } from '../../tactics/induction/principle';
import { optional, optionalAfter } from '../ltac/argument';
import { quantifiedHypothesis } from '../ltac/arguments/basic';
import { asOrAndPattern } from '../ltac/arguments/intro-patterns';
import { constr, termWith, termWithBindings } from '../ltac/arguments/terms';
import { defineGoalTactic } from '../ltac/define';
import { COMPLETE } from '../ltac/terms';

function principleFor(goal: Goal, call: Term): TermWithBindings {
  const { env, sigma } = goal;
  const head = headOf(call);
  if (head.kind !== 'Const') return userError('functional induction must be used with a function');
  const { module, label } = head.ref.name;
  const id = label + ELIMINATOR_SUFFIXES[sortFamilyOf(env, sigma, goal.conclusion)];
  const member = env.findMember(module.member(id));
  const ref = member?.kind === 'constant' ? member.ref : findGlobal(env, { path: [], id });
  if (!ref) return userError(`Cannot find induction principle for ${showGlobal(env, head.ref)}`);
  return withoutBindings(freshGlobal(env, sigma, ref));
}

function functionalInduction(
  goal: Goal,
  call: Term,
  given: TermWithBindings | null,
  pattern: OrAndPattern | null,
): Goal[] {
  const using = given ?? principleFor(goal, call);
  const { functional } = analysePrinciple(goal.sigma, { term: using.term, type: goal.typeOf(using.term) });
  const subjects = [...argsOf(call), ...(functional ? [call] : [])];
  if (subjects.length === 0) userError('Cannot recognize a valid functional scheme');
  const clauses = subjects.map((term, i): InductionClause => ({
    argument: { clear: null, subject: { kind: 'term', term: () => withoutBindings(term) } },
    pattern: i === subjects.length - 1 ? pattern : null,
    equation: null,
    places: null,
  }));
  const argumentIds = subjects.flatMap((term) => (term.kind === 'Var' ? [term.id] : []));
  const isNew = (id: string) => !goal.context.has(id) || argumentIds.includes(id);
  return forGoals(inductionOrDestruct(goal, clauses, { recursive: true, using }), (branch) => {
    // Newest first: of two equal variables, scripts expect the older to remain.
    const substituted = branch.context.decls
      .filter(({ id }) => isNew(id))
      .reduceRight<Goals>(
        (goals, { id }) => forGoals(goals, (inner) => inner.orUnchanged((g) => g.run(subst([id])))),
        branch,
      );
    return forGoals(substituted, (inner) =>
      reduceIn(inner, { kind: 'cbv', flags: { ...ALL_RED_FLAGS, delta: false } }, EVERYWHERE),
    );
  });
}

/** `f x y`, with or without parentheses. */
const application = termWith(
  many1(grammar.constr).map(([head, ...args], loc) => appExpr(head, args, loc)),
  COMPLETE,
);

defineGoalTactic(
  ['functional', 'induction', application, optionalAfter('using', termWithBindings), asOrAndPattern],
  (goal, call, using, pattern) => functionalInduction(goal, normalize(goal.sigma, call), using, pattern),
  { plugin: 'funind' },
);

defineGoalTactic(
  ['functional', 'inversion', quantifiedHypothesis, optional(constr)],
  () => notBuilt('functional inversion'),
  {
    plugin: 'funind',
  },
);
