/** `abstract`: proves a goal as a separate lemma. */
import { reversed } from '../base/arrays';
import { userError } from '../base/errors';
import type { Ident } from '../base/names';
import { convert } from '../elaborate/conversion';
import { avoidBoth, freshGlobalIdent } from '../elaborate/naming';
import { isRelevantType } from '../elaborate/retyping';
import { hasUndefinedEvars, normalize, normalizeDecl, someVariable } from '../elaborate/terms';
import { composeNamedLambda, composeNamedProd, type NamedDecl } from '../kernel/context';
import { HAS_EVAR, mkApp, mkConst, mkVar, type Term } from '../kernel/term';
import type { Goal } from '../proof/goal';
import { solveConstraints } from '../proof/proof';
import { addSideEffect, sideEffectsOf } from '../proof/side-effects';
import { andThen, type Tactic } from '../proof/tactic';
import { complete } from '../proof/tacticals';
import { currentModule } from '../state/objects';
import { declDependsOn } from './hypotheses';

/** The variables that the terms need, directly or through the types of others, oldest first. */
function neededHypotheses(goal: Goal, terms: readonly Term[]): NamedDecl[] {
  const needed = new Set<Ident>();
  const record = (id: Ident) => (needed.add(id), false);
  for (const term of terms) someVariable(goal.env, goal.sigma, term, record);
  return reversed(goal.hypotheses)
    .filter((decl) => needed.has(decl.id) && !declDependsOn(goal, decl, record))
    .reverse();
}

/** `name` is the name given with `using`, or else that of the proof followed by `_subproof`. */
export function abstractSubproof(goal: Goal, tactic: Tactic<unknown>, name: Ident, opaque = true): Goal[] {
  const { sigma, sectionContext } = goal;
  const unsupported = () => userError('"abstract" cannot handle existentials.');
  if (hasUndefinedEvars(sigma, composeNamedProd(goal.hypotheses, goal.conclusion))) unsupported();
  const subgoal = goal.subgoal(goal.conclusion);
  subgoal.run(andThen(complete(tactic), solveConstraints));
  const [proof, statement] = [normalize(sigma, subgoal.term), normalize(sigma, goal.conclusion)];
  if (proof.flags & HAS_EVAR) userError(` (in proof ${name}): Attempt to save an incomplete proof`);

  const isUnchangedSectionVariable = ({ id, type, value }: NamedDecl) => {
    const original = sectionContext.get(id);
    return (
      !!original &&
      convert(goal.env, sigma, original.type, type) &&
      (!value || (!!original.value && convert(goal.env, sigma, original.value, value)))
    );
  };
  const needed = neededHypotheses(goal, [proof, statement]).map((decl) => normalizeDecl(sigma, decl));
  const bound = needed.filter((decl) => !isUnchangedSectionVariable(decl));
  const taken = new Set(sideEffectsOf(sigma).map((effect) => effect.constant.name.label));
  const label = freshGlobalIdent(goal.env, name, avoidBoth(taken, goal.context));
  const constant = currentModule(goal.env).member(label).constant();
  addSideEffect(sigma, {
    constant,
    body: composeNamedLambda(bound, proof),
    type: composeNamedProd(bound, statement),
    opaque,
    relevant: isRelevantType(goal.env, sigma, statement),
    sectionVariables: needed.filter((decl) => !bound.includes(decl)).map(({ id }) => id),
  });
  goal.solve(
    mkApp(
      mkConst(constant),
      bound.filter((decl) => !decl.value).map(({ id }) => mkVar(id)),
    ),
  );
  return [];
}
