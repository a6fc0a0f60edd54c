/** Compiles the clauses that the user wrote, once the return type is known, and reports the useless ones. */
import { listToArray } from '../../base/list';
import type { Context } from '../../kernel/context';
import type { Term } from '../../kernel/term';
import { defineWarning } from '../../state/warnings';
import type { GlobMatch } from '../../syntax/glob';
import type { Scope } from '../pretype/context';
import type { Judgment } from '../terms';
import { redundantClause } from './errors';
import type { Row } from './problem';
import { initialColumns, type Scrutinee } from './scrutinees';
import { Splitter } from './split';

const unusedVariable = defineWarning('unused-pattern-matching-variable', 'pattern-matching');

/** `rows` has one member for each clause of `match`. `returnType` is under the `signature`. */
export function compileRows(
  scope: Scope,
  match: GlobMatch,
  scrutinees: readonly Scrutinee[],
  signature: readonly Context[],
  returnType: Term,
  rows: readonly Pick<Row, 'patterns' | 'clause'>[],
): Judgment {
  const { env, sigma } = scope;
  const splitter = new Splitter({ scope, style: match.style, columnCount: scrutinees.length, loc: match.loc });
  const { steps, result } = initialColumns(env, sigma, scrutinees, signature, returnType);
  const judgment = splitter.compile({
    env,
    steps,
    result,
    rows: rows.map((row) => ({ ...row, aliases: null, scope })),
    history: null,
  });
  const leaves = listToArray(splitter.leaves);
  rows.forEach(({ clause }, i) => {
    const { patterns, loc } = match.clauses[i];
    const uses = leaves.filter((leaf) => leaf === clause).length;
    if (uses === 0) redundantClause(env, patterns, loc);
    // Such a variable is often a misspelt constructor.
    const [only] = patterns;
    if (
      uses > 1 &&
      patterns.length === 1 &&
      only.kind === 'PatVar' &&
      !only.name.startsWith('_') &&
      !clause.mentions(only.name)
    )
      unusedVariable(env, `Unused variable ${only.name} catches more than one case.`, only.loc);
  });
  return judgment;
}
