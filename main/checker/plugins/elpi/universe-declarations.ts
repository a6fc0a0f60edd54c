/** What a polymorphic declaration says of its universes, `upoly-decl` and `upoly-decl-cumul`, from Coq to Elpi and back. */
import { dataOf, itemsOf } from '../../../elpi/builtins/arguments';
import * as E from '../../../elpi/runtime/term';
import type { UniverseDeclaration } from '../../elaborate/universe-declaration';
import type { UniverseState } from '../../elaborate/universe-state';
import type { Level } from '../../kernel/sorts';
import type { Term } from '../../kernel/term';
import { levelsOf } from '../../kernel/traversal';
import type { Constraint } from '../../kernel/universes';
import type { UniverseDeclExpr } from '../../syntax/expr';
import { boolOf, LEVEL, mkBool, node, parts, wordOf, wordFor } from './data';

export interface PolymorphicDeclaration extends UniverseDeclaration {
  /** Null unless it is cumulative. */
  readonly variances: UniverseDeclExpr['variances'] | null;
}

const RELATIONS = { lt: '<', le: '<=', eq: '=' } as const;
const VARIANCES = { auto: null, covariant: '+', invariant: '=', irrelevant: '*' } as const;

export const mkLevel = (level: Level): E.Term => E.mkData(LEVEL, level);

export const mkConstraint = ({ left, relation, right }: Constraint): E.Term =>
  node(wordFor(RELATIONS, relation), mkLevel(left), mkLevel(right));

function constraintOf(term: E.Term): Constraint {
  const [, left, right] = parts(term);
  return { relation: wordOf(RELATIONS, term), left: dataOf(LEVEL, left), right: dataOf(LEVEL, right) };
}

export function embedUniverseDeclaration(declaration: PolymorphicDeclaration): E.Term {
  const { levels, variances, constraints, extensibleLevels, extensibleConstraints } = declaration;
  return node(
    variances ? 'upoly-decl-cumul' : 'upoly-decl',
    E.mkList(
      levels.map((level, i) =>
        variances ? node(wordFor(VARIANCES, variances[i] ?? null), mkLevel(level)) : mkLevel(level),
      ),
    ),
    mkBool(extensibleLevels),
    E.mkList(constraints.map(mkConstraint)),
    mkBool(extensibleConstraints),
  );
}

export function universeDeclarationOf(term: E.Term): PolymorphicDeclaration {
  const isCumulative = wordOf({ 'upoly-decl': false, 'upoly-decl-cumul': true }, term);
  const [, levels, moreLevels, constraints, moreConstraints] = parts(term);
  return {
    variances: isCumulative ? itemsOf(levels).map((item) => wordOf(VARIANCES, item)) : null,
    levels: itemsOf(levels).map((item) => dataOf(LEVEL, isCumulative ? parts(item)[1] : item)),
    extensibleLevels: boolOf(moreLevels),
    constraints: itemsOf(constraints).map(constraintOf),
    extensibleConstraints: boolOf(moreConstraints),
  };
}

/** A run may make many declarations, and each takes only the levels that it binds or mentions. The terms must be normalised. */
export function universesFor(state: UniverseState, bound: readonly Level[], terms: readonly Term[]): UniverseState {
  return state.restrict(
    terms.reduce((used, term) => levelsOf(term, used), new Set(bound)),
    false,
  );
}
