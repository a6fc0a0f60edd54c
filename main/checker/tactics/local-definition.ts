/** `pose`, `set` and `remember`. */
import { userError } from '../base/errors';
import { ANONYMOUS, type Ident, type Name } from '../base/names';
import { initialOfType } from '../elaborate/naming';
import { isRelevantType } from '../elaborate/retyping';
import { refreshUniverses } from '../elaborate/unify/refresh';
import { composeNamedLambda, namedDecl, type NamedDecl } from '../kernel/context';
import { mkVar, type Term } from '../kernel/term';
import type { Goal } from '../proof/goal';
import { abstractInGoal, contextWith, equationDecl, exactFinder, patternFinder, type Abstraction } from './abstraction';
import { IN_CONCLUSION, type Delayed, type NamingPattern, type Places } from './arguments';
import { clearBody } from './clear';
import { finishElaboration } from './delayed';
import { freshHypothesisName } from './intro';

function definitionOf(goal: Goal, id: Ident, term: Term): NamedDecl {
  const { env, sigma } = goal;
  const type = refreshUniverses(env, sigma, goal.typeOf(term), 'leq', { onlyAlgebraic: true });
  return namedDecl(id, type, term, isRelevantType(env, sigma, type));
}

function nameFor(goal: Goal, name: Name, term: Term, clash: string): Ident {
  if (name === ANONYMOUS) return freshHypothesisName(goal, initialOfType(goal.env, goal.sigma, goal.typeOf(term)));
  return goal.context.has(name) ? userError(`${clash}${name} is already declared.`) : name;
}

export function pose(goal: Goal, name: Name, term: Term): Goal {
  const decl = definitionOf(goal, nameFor(goal, name, term, ''), term);
  return goal.become(goal.conclusion, goal.context.push(decl), (proof) => composeNamedLambda([decl], proof));
}

function define(goal: Goal, id: Ident, term: Term, abstraction: Abstraction, equation: NamingPattern | null): Goal {
  const decl = definitionOf(goal, id, term);
  const added = equation ? [decl, equationDecl(goal, equation, id, decl.type, mkVar(id), term)] : [decl];
  const context = contextWith(goal, abstraction, added);
  const defined = goal.become(abstraction.conclusion, context, (proof) => composeNamedLambda(added, proof));
  return equation ? clearBody(defined, added.map((hypothesis) => hypothesis.id).reverse()) : defined;
}

export interface SetOptions {
  readonly places?: Places;
  /** For `remember`: the variable loses its body, and this names the equation that stands for it. */
  readonly equation?: NamingPattern | null;
  readonly withEvars?: boolean;
}

/** Names a term that has no hole, and replaces its occurrences. */
export function setTerm(
  goal: Goal,
  name: Name,
  term: Term,
  { places = IN_CONCLUSION, equation = null }: SetOptions = {},
): Goal {
  const id = nameFor(goal, name, term, 'The variable ');
  return define(goal, id, term, abstractInGoal(goal, id, term, exactFinder(goal, term), places, true), equation);
}

/** `set` and `remember`. The term should be elaborated without class search or heuristics: an occurrence fills its holes. */
export function setPattern(goal: Goal, name: Name, pattern: Delayed<Term>, options: SetOptions = {}): Goal {
  const { places = IN_CONCLUSION, equation = null, withEvars = false } = options;
  const before = goal.sigma.fork();
  const term = pattern(goal.env, goal.sigma);
  const id = nameFor(goal, name, term, 'The variable ');
  const finder = patternFinder(goal, term, { before });
  const abstraction = abstractInGoal(goal, id, term, finder, places);
  return define(goal, id, finder.instance() ?? finishElaboration(goal, before, withEvars, term), abstraction, equation);
}
