/**
 * `Lia Cache` and its kin. Coq keeps certificates in a file; here they are cheap to find again, and only the problems
 * that have none are remembered, in memory. Those cost the most, and `auto with zarith` meets them again and again.
 */
import type { HasTables } from '../../base/table';
import { defineFlag, defineNumberOption } from '../../state/options';
import { constantPart, shapeOf } from './solver/polynomial';
import { refuteClaim, type Claim, type Tableau, type Theory } from './solver/tableau';

const [liaCache, niaCache, nraCache] = ['Lia', 'Nia', 'Nra'].map((name) => defineFlag(`${name} Cache`, true));

// They tune an elimination procedure that Coq 8.16 no longer runs either.
defineFlag('Lia Enum', true, { deprecated: true });
for (const name of ['Lia', 'Lra']) defineNumberOption(`${name} Depth`, null, { deprecated: true });

const MAX_REMEMBERED = 2000;
const unprovable = new Set<string>();

function textOf<S>(claim: Claim<S>): string {
  if (claim.kind !== 'fact') return `${claim.kind}(${claim.parts.map(textOf).join()})`;
  const { polynomial, sign } = claim.fact;
  return `${shapeOf(polynomial)} ${constantPart(polynomial)} ${sign}`;
}

export function refuteOrRecall<S>(holder: HasTables, claim: Claim<S>, theory: Theory): Tableau<S> | null {
  const isLinear = theory.effort === 'linear';
  const flag = theory.integers ? (isLinear ? liaCache : niaCache) : isLinear ? null : nraCache;
  if (!flag?.get(holder)) return refuteClaim(claim, theory);
  const key = `${theory.integers} ${theory.effort} ${textOf(claim)}`;
  if (unprovable.has(key)) return null;
  const tableau = refuteClaim(claim, theory);
  if (tableau) return tableau;
  if (unprovable.size >= MAX_REMEMBERED) unprovable.clear();
  unprovable.add(key);
  return null;
}
