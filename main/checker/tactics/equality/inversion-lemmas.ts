/** Inversion lemmas: an inversion done once and for all, against an unknown conclusion, and `inversion ... using`. */
import { words } from '../../base/doc';
import { attempt, CoqError, userError } from '../../base/errors';
import type { Ident } from '../../base/names';
import { GOAL_SOURCE, type EvarMap } from '../../elaborate/evar-map';
import { freshSortIn } from '../../elaborate/fresh';
import { findInductive } from '../../elaborate/inductive-types';
import { composeProdNaming, freshIdent, nameFromType } from '../../elaborate/naming';
import { isRelevantType } from '../../elaborate/retyping';
import { showTerm } from '../../elaborate/show';
import { expandEvars, varsOf } from '../../elaborate/terms';
import { whnf } from '../../elaborate/whnf';
import {
  composeLambda,
  decomposeLambda,
  renameDecl,
  composeNamedLambda,
  composeNamedProd,
  mkArrow,
  namedDecl,
  type NamedDecl,
} from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { motiveContext } from '../../kernel/inductive';
import type { SortFamily } from '../../kernel/sorts';
import { subst1 } from '../../kernel/substitution';
import { ANONYMOUS_BINDER, mkApp, mkProd, mkRel, mkSort, mkVar, type Term } from '../../kernel/term';
import { Goal, onGoal } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import type { QuantifiedHypothesis } from '../arguments';
import { introduce, reachHypothesis } from '../intro';
import { bindHole, makeClause } from '../unify/clause';
import { UnifyError } from '../unify/errors';
import { ELIM_FLAGS } from '../unify/flags';
import { resolveClause } from '../unify/resolve';
import { inversion, invertingInHypotheses } from './inversion';

const variablesOf = (decls: readonly NamedDecl[]): Term[] =>
  decls.flatMap(({ id, value }) => (value ? [] : [mkVar(id)]));

export interface InversionLemma {
  /** `forall xs, I args`. */
  readonly statement: Term;
  readonly sort: SortFamily;
  readonly dependent: boolean;
  readonly clear: boolean;
}

/** A proof of `forall xs P, cases -> I args -> P ...`. */
export function proveInversionLemma(
  global: Env,
  sigma: EvarMap,
  { statement, sort, dependent, clear }: InversionLemma,
): Term {
  let env = global;
  const assume = (stem: Ident, type: Term, value: Term | null = null): Term => {
    const id = freshIdent(stem, env.named);
    env = env.pushNamed(namedDecl(id, type, value, isRelevantType(env, sigma, type)));
    return mkVar(id);
  };
  let subject = statement;
  for (let next = whnf(env, sigma, subject); next.kind === 'Prod'; next = whnf(env, sigma, subject))
    subject = subst1(assume(nameFromType(env, sigma, next.type, next.binder.name), next.type), next.body);
  const type =
    findInductive(env, sigma, subject) ??
    userError(['Cannot recognize an inductive predicate in ', showTerm(env, sigma, subject), '.']);

  const result = mkSort(freshSortIn(sigma, sort));
  const used = varsOf(sigma, subject);
  const parameters = env.named.decls.filter(({ id }) => used.has(id));
  const conclusion = dependent
    ? mkProd(
        ANONYMOUS_BINDER,
        subject,
        mkApp(assume('P', composeProdNaming(env, sigma, motiveContext(env, type), result)), [
          ...type.indices,
          mkRel(1),
        ]),
      )
    : mkArrow(subject, mkApp(assume('P', composeNamedProd(parameters, result)), variablesOf(parameters)));

  const outer = env.named;
  const root = new Goal(global, sigma, sigma.declare(outer, conclusion, { source: GOAL_SOURCE, futureGoal: false }));
  const { goal, id } = introduce(root);
  const cases = goal.run(
    inversion({
      kind: clear ? 'clear' : 'full',
      hypothesis: id,
      pattern: null,
      dependent: dependent ? { motive: null } : undefined,
    }),
  );
  cases.forEach((branch, i) => {
    const own = branch.hypotheses.filter((decl) => !outer.has(decl.id));
    // A name that no hypothesis of any case can have, so that the premise is not captured.
    const premise = assume(`H#${i}`, composeNamedProd(own, branch.conclusion));
    branch.solve(mkApp(premise, variablesOf(own)));
  });
  const proof = composeNamedLambda(env.named.decls.slice(global.named.length), expandEvars(sigma, root.term));
  const { context, body } = decomposeLambda(proof, env.named.length - global.named.length);
  return composeLambda(
    context.map((decl) => (decl.binder.name.includes('#') ? renameDecl(decl, 'H') : decl)),
    body,
  );
}

/** The hypothesis is the lemma's last argument. */
export function inversionUsing(hypothesis: QuantifiedHypothesis, lemma: Term, inHypotheses: readonly Ident[]): Tactic {
  return onGoal((start) => {
    const reached = reachHypothesis(start, hypothesis);
    return invertingInHypotheses(reached.goal, inHypotheses, (goal) => {
      const { env, sigma } = goal;
      const clause = makeClause(env, sigma, lemma, goal.typeOf(lemma));
      const last = clause.holes.at(-1) ?? userError(['No such binding in ', showTerm(env, sigma, lemma), '.']);
      const goals = attempt(() => {
        bindHole(clause, last, mkVar(reached.id));
        return resolveClause(goal, clause, { flags: ELIM_FLAGS });
      });
      if (goals instanceof UnifyError)
        userError([words('Cannot refine current goal with the lemma '), showTerm(env, sigma, lemma), '.']);
      if (goals instanceof CoqError) throw goals;
      return goals;
    });
  });
}
