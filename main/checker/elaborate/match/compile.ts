/** Elaborates a `match`: finds its return type, and compiles its clauses. */
import { attempt, CoqError } from '../../base/errors';
import type { Ident } from '../../base/names';
import type { Context } from '../../kernel/context';
import { lift } from '../../kernel/substitution';
import type { Term } from '../../kernel/term';
import { defineFlag } from '../../state/options';
import type { GlobClause, GlobMatch } from '../../syntax/glob';
import { freeGlobVars } from '../../syntax/glob-ops';

import { newType } from '../fresh';
import type { Scope } from '../pretype/context';
import { equalTerms, expandEvars, type Judgment } from '../terms';
import { refreshUniverses } from '../unify/refresh';
import { compileRows } from './rows';
import type { Clause } from './problem';
import { compileProgramMatch } from './program';
import { abstractVariables, invertIndices } from './return-type';
import { elaborateScrutinees, returnScope, returnSignature, type Scrutinee } from './scrutinees';

export { compileIf, compileLetTuple } from './shorthand';

const programCases = defineFlag('Program Cases', true);

function clauseOf({ ids, body }: GlobClause): Clause {
  let free: Set<Ident> | undefined;
  return {
    ids,
    mentions: (id) => (free ??= freeGlobVars(body)).has(id),
    elaborate: (scope, expected) => scope.elaborate(body, expected),
  };
}

/** The return types to try, under the signature. One may turn out to be useless, and give null. */
function guessReturnTypes(
  scope: Scope,
  match: GlobMatch,
  scrutinees: readonly Scrutinee[],
  signature: readonly Context[],
  expected: Term | null,
): (() => Term | null)[] {
  const { env, sigma } = scope;
  const type = expected
    ? refreshUniverses(env, sigma, expected, 'geq', { onlyAlgebraic: true, rigidity: 'flexible' })
    : scope.newTypeEvar({ source: { origin: { kind: 'match-type', ofBranch: false }, loc: match.loc } });
  const constant = lift(signature.flat().length, type);
  return [
    () => invertIndices(scope, scrutinees, type, match.loc),
    () => {
      const abstracted = abstractVariables(env, sigma, scrutinees, signature, type);
      return abstracted && !equalTerms(sigma, abstracted, constant) ? abstracted : null;
    },
    () => constant,
  ];
}

export function compileMatch(scope: Scope, match: GlobMatch, expected: Term | null): Judgment {
  const { env, sigma } = scope;
  const scrutinees = elaborateScrutinees(scope, match);
  if (!match.returnType && scope.flags.program && programCases.get(env))
    return compileProgramMatch(scope, match, scrutinees, expected);

  const written = returnSignature(env, sigma, scrutinees);
  const inReturn = match.scrutinees.reduce(
    (inner, { alias, term }, i) => returnScope(inner, alias, term, scrutinees[i].term),
    scope,
  );
  const signature = written.map((context) => context.map((decl) => inReturn.rename(decl)));
  const clauses = match.clauses.map(clauseOf);
  const compileWith = (returnType: Term): Judgment =>
    scope.coerce(
      compileRows(
        scope,
        match,
        scrutinees,
        signature,
        returnType,
        match.clauses.map(({ patterns }, i) => ({ patterns, clause: clauses[i] })),
      ),
      expected,
      match.loc,
    );

  if (match.returnType) {
    // Expecting `Type` lets the clause be a match whose branches are in different sorts, but would hide that it is a proposition.
    const isRestricted = scrutinees.some(
      ({ inductive }) => inductive && env.inductive(inductive.inductive).eliminatesTo !== 'Type',
    );
    const inner = inReturn.pushAll(written.flat());
    const { term } = isRestricted
      ? inner.elaborateType(match.returnType)
      : inner.elaborate(match.returnType, newType(sigma));
    return compileWith(expandEvars(sigma, term));
  }
  const guesses = guessReturnTypes(scope, match, scrutinees, signature, expected);
  const snapshot = sigma.snapshot();
  let firstError: CoqError | undefined;
  for (const guess of guesses) {
    sigma.restore(snapshot);
    const result = attempt(() => {
      const returnType = guess();
      return returnType && compileWith(returnType);
    });
    if (result instanceof CoqError) firstError ??= result;
    else if (result) return result;
  }
  throw firstError?.at(match.loc);
}
