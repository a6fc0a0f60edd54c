/** The tactic that `Program` tries on every obligation. */
import { CoqError, attempt } from '../../base/errors';
import { Hook } from '../../base/hook';
import type { HasTables } from '../../base/table';
import type { EvarMap } from '../../elaborate/evar-map';
import { expandEvars, hasUndefinedEvars } from '../../elaborate/terms';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import { Proof } from '../../proof/proof';
import { idtac, type Tactic } from '../../proof/tactic';

export const obligationTactic = new Hook<(holder: HasTables) => Tactic<unknown>>('Obligation Tactic', () => idtac);

/** The proof after the tactic, if that leaves nothing to do. */
export function provedBy(env: Env, start: Proof, tactic: Tactic<unknown>): Proof | null {
  const proof = attempt(() => start.solve(env, { kind: 'nth', index: 1 }, tactic));
  if (proof instanceof CoqError || !proof.isDone) return null;
  return hasUndefinedEvars(proof.sigma, proof.statements[0].term) ? null : proof;
}

/** For the holes in the statement of a `Program Lemma`, which cannot wait. */
export function solveHolesByObligationTactic(env: Env, sigma: EvarMap, evar: number): Term | null {
  const { context, type } = sigma.info(evar);
  if (hasUndefinedEvars(sigma, type)) return null;
  const proof = provedBy(env, Proof.start(sigma, [{ context, type }]), obligationTactic.call(env));
  if (!proof) return null;
  sigma.universes = proof.sigma.universes;
  return expandEvars(proof.sigma, proof.statements[0].term);
}
