/** `subst`: eliminates a variable by an equation that defines it. */
import { userError } from '../../base/errors';
import type { GlobalRef, Ident } from '../../base/names';
import { AT_LEAST_ONE_OCCURRENCE } from '../../elaborate/reduce/occurrences';
import { showGlobal } from '../../elaborate/show';
import { mentionsVar, view } from '../../elaborate/terms';
import type { NamedDecl } from '../../kernel/context';
import { isGlobalTerm, mkVar, type Term } from '../../kernel/term';
import { freeVars, someSubterm } from '../../kernel/traversal';
import { forGoals, onGoal, type Goal, type Goals } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import { withoutBindings, type Position } from '../arguments';
import { clear, tryClear } from '../clear';
import { unfoldBody } from '../convert';
import { revert } from '../generalize';
import { equalityHooks } from '../hooks';
import { exactly, Introduction } from '../intro';
import { asEquality } from './equation';
import { rewriteOnce } from './rewrite';

/** The hypotheses that depend on the variable, oldest first, each with the place to which it returns. */
function dependentHypotheses(goal: Goal, variable: Ident, equation: Ident): { id: Ident; position: Position }[] {
  const affected = new Set([variable]);
  const isAffected = (term: Term | null) => term !== null && [...freeVars(term)].some((id) => affected.has(id));
  const found: { id: Ident; position: Position }[] = [];
  let neighbour = variable;
  for (const { id, type, value } of goal.hypotheses.slice(goal.context.position(variable))) {
    if (id !== equation && (isAffected(type) || isAffected(value))) {
      affected.add(id);
      found.push({ id, position: { kind: 'before', id: neighbour } });
    } else neighbour = id;
  }
  return found;
}

function substitute(goal: Goal, variable: Ident, equation: Ident, leftToRight: boolean, dependent = true): Goals {
  const moved = dependentHypotheses(goal, variable, equation);
  if (moved.length === 0 && !mentionsVar(goal.sigma, variable, goal.conclusion))
    return tryClear(goal, [variable, equation]);
  const general =
    moved.length > 0
      ? revert(
          goal,
          moved.map(({ id }) => id),
        )
      : goal;
  const target = { leftToRight, hypothesis: null, occurrences: AT_LEAST_ONE_OCCURRENCE };
  return forGoals(
    rewriteOnce(general, withoutBindings(mkVar(equation)), target, { freezeEvars: true, dependent }),
    (rewritten) => {
      const introduction = new Introduction(rewritten);
      for (const { id, position } of moved) introduction.next(exactly(id), position);
      return tryClear(introduction.finish(), [variable, equation]);
    },
  );
}

/** A global of the goal that depends on the section variable, which rewriting could not reach. */
function hiddenUse(goal: Goal, variable: Ident): { readonly ref: GlobalRef; readonly place: string } | null {
  if (!goal.isSectionVariable(variable)) return null;
  const places: [string, Term | null][] = goal.hypotheses.flatMap(({ id, type, value }): [string, Term | null][] => [
    [`hypothesis ${id}`, type],
    [`hypothesis ${id}`, value],
  ]);
  for (const [place, term] of [...places, ['the conclusion', goal.conclusion] as const]) {
    let ref: GlobalRef | undefined;
    const usesVariable = (part: Term) =>
      isGlobalTerm(part) && goal.env.declarationOf((ref = part.ref)).sectionVariables.includes(variable);
    if (term && someSubterm(term, usesVariable) && ref) return { ref, place };
  }
  return null;
}

/** The variables that a hypothesis defines in terms of something else, the left one first. */
function definitionsIn(
  { env, sigma }: Goal,
  { type }: NamedDecl,
  leibnizOnly = false,
): { variable: Ident; leftToRight: boolean }[] {
  const equality = asEquality(env, sigma, type);
  if (!equality || (leibnizOnly && equality.key === 'core.JMeq')) return [];
  const sides = [view(sigma, equality.left), view(sigma, equality.right)];
  return sides.flatMap((side, i) =>
    side.kind === 'Var' && !mentionsVar(sigma, side.id, sides[1 - i])
      ? [{ variable: side.id, leftToRight: i === 0 }]
      : [],
  );
}

function substituteVariable(goal: Goal, variable: Ident): Goals {
  if (goal.hypothesis(variable).value) return clear(unfoldBody(goal, variable), [variable]);
  for (const decl of goal.hypotheses) {
    const definition = definitionsIn(goal, decl).find((found) => found.variable === variable);
    if (!definition) continue;
    const use = hiddenUse(goal, variable);
    if (use)
      userError(
        `Section variable ${variable} occurs implicitly in global declaration ${showGlobal(goal.env, use.ref)} present in ${use.place}.`,
      );
    return substitute(goal, variable, decl.id, definition.leftToRight);
  }
  return userError(`Cannot find any non-recursive equality over ${variable}.`);
}

export const subst = (variables: readonly Ident[]): Tactic =>
  onGoal((start) =>
    variables.reduce<Goals>((goals, variable) => forGoals(goals, (goal) => substituteVariable(goal, variable)), start),
  );

/** Looks at each hypothesis once, oldest first. `simple` leaves `JMeq` alone, and proofs of the equations too. */
export function substAll({ simple = false }: { simple?: boolean } = {}): Tactic {
  const use = (goal: Goal, equation: Ident): Goals => {
    if (!goal.context.has(equation)) return goal;
    const definition = definitionsIn(goal, goal.hypothesis(equation), simple).find(
      ({ variable }) => !goal.hypothesis(variable).value && !hiddenUse(goal, variable),
    );
    return definition ? substitute(goal, definition.variable, equation, definition.leftToRight, !simple) : goal;
  };
  return onGoal((start) =>
    start.context.decls.reduce<Goals>((goals, { id }) => forGoals(goals, (goal) => use(goal, id)), start),
  );
}

equalityHooks.substitute.fill((goal, variable, equation, _value, leftToRight) =>
  substitute(goal, variable, equation, leftToRight),
);
