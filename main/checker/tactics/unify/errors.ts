/** The failures of the tactic unifier. */
import { brk, enumeration, hov, join, newline, plural, space, words, type Doc } from '../../base/doc';
import { CoqError } from '../../base/errors';
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import type { EvarMap } from '../../elaborate/evar-map';
import { quoteTerm, showContext, showDistinct, showTerm } from '../../elaborate/show';
import { expandEvars } from '../../elaborate/terms';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';

export class UnifyError extends CoqError {}

export class NoOccurrence extends UnifyError {
  constructor(
    private readonly env: Env,
    private readonly sigma: EvarMap,
    readonly pattern: Term,
    hypothesis: Ident | null = null,
  ) {
    super(() =>
      hov(0, 'Found no subterm matching ', quoteTerm(env, sigma, pattern), ` in ${hypothesis ?? 'the current goal'}.`),
    );
  }

  inHypothesis(id: Ident): NoOccurrence {
    return new NoOccurrence(this.env, this.sigma, this.pattern, id);
  }
}

/** Some argument of a lemma is neither given nor determined, and may not become an existential variable. */
export class UnresolvedHoles extends CoqError {
  constructor(readonly names: readonly Name[]) {
    super(() =>
      hov(
        0,
        `Unable to find an instance for the ${plural(names.length, 'variable')}`,
        space,
        join(names, [',', space]),
        '.',
      ),
    );
  }
}

/** An error that prints terms as they are now, whatever then becomes of `sigma`. */
function unifyError(sigma: EvarMap, explain: (sigma: EvarMap) => Doc): UnifyError {
  const state = sigma.snapshot();
  return new UnifyError(() => explain(sigma.fork(state)));
}

export function cannotUnify(env: Env, live: EvarMap, left: Term, right: Term): UnifyError {
  return unifyError(live, (sigma) => {
    const [a, b] = showDistinct(env, sigma, expandEvars(sigma, left), expandEvars(sigma, right));
    const context =
      env.named.length + env.relCount > 0 ? ['In environment', newline, showContext(env, sigma), newline] : '';
    return [context, hov(0, 'Unable to unify', brk(1, 1), a, space, 'with', brk(1, 1), b, '.')];
  });
}

/** `part` mentions a variable that is bound inside the problem. */
export function escapesScope(env: Env, live: EvarMap, left: Term, right: Term, part: Term): UnifyError {
  return unifyError(live, (sigma) => {
    const [a, b, c] = [left, right, part].map((term) => [brk(1, 1), quoteTerm(env, sigma, term), space]);
    return hov(0, 'Unable to unify', a, 'with', b, 'as', c, 'contains local variables.');
  });
}

export function occursCheck(env: Env, live: EvarMap, evar: Term, term: Term): UnifyError {
  return unifyError(live, (sigma) => {
    const [a, b] = [quoteTerm(env, sigma, evar), quoteTerm(env, sigma, term)];
    return hov(0, 'Cannot define ', a, ' with term', brk(1, 1), b, space, 'that would depend on itself.');
  });
}

export function abstractionOverHole(predicate: Name, argument: Name): UnifyError {
  return new UnifyError(() =>
    hov(0, words(`Too complex unification problem: cannot find a solution for both ${predicate} and ${argument}.`)),
  );
}

export function nonLinearAbstraction(env: Env, live: EvarMap, predicate: Name, term: Term): UnifyError {
  return unifyError(live, (sigma) =>
    hov(
      0,
      words(`Cannot unambiguously instantiate ${predicate}: which would require to abstract twice on`),
      space,
      quoteTerm(env, sigma, term),
      '.',
    ),
  );
}

export function illTypedAbstraction(
  env: Env,
  live: EvarMap,
  predicate: Term,
  over: readonly Term[],
  reason: CoqError | null,
): UnifyError {
  return unifyError(live, (sigma) => [
    hov(
      0,
      `Abstracting over the ${plural(over.length, 'term')}`,
      space,
      hov(0, enumeration(over.map((term) => quoteTerm(env, sigma, term)))),
      space,
      'leads to a term',
      space,
      showTerm(env, sigma, predicate),
      space,
      'which is ill-typed.',
    ),
    reason ? [newline, 'Reason is: ', reason.doc] : '',
  ]);
}

export function wrongAbstractionType(
  env: Env,
  live: EvarMap,
  name: Name,
  predicate: Term,
  expected: Term,
  actual: Term,
): UnifyError {
  return unifyError(live, (sigma) => {
    const [wanted, abstraction, found] = [expected, predicate, actual].map((term) => quoteTerm(env, sigma, term));
    const hole = name === ANONYMOUS ? '' : `${name} `;
    return hov(
      0,
      words(`Cannot instantiate metavariable ${hole}of type`),
      space,
      wanted,
      words(' with abstraction '),
      abstraction,
      words(' of incompatible type '),
      found,
      '.',
    );
  });
}

export function nonLinearProof(env: Env, live: EvarMap, proof: Term): UnifyError {
  return unifyError(live, (sigma) =>
    hov(
      0,
      'Cannot refine with term',
      brk(1, 1),
      quoteTerm(env, sigma, proof),
      words(' because a metavariable has several occurrences.'),
    ),
  );
}
