/** The holes in a tactic's arguments must be filled by the time that it ends, unless it is the `e` variant. */
import { bindResult, success, type Tactic } from '../../../proof/tactic';
import { checkHolesFilled, evarsSince } from '../../../tactics/delayed';
import type { Invocation } from '../define';

/** A tactic's word and whether it may leave holes, for the plain variant and the `e` variant. */
export const variantsOf = (word: string) =>
  [
    [word, false],
    [`e${word}`, true],
  ] as const;

export function fillingHoles<R>({ env, sigma, before, firstEvar }: Invocation, withEvars: boolean, action: () => R): R {
  const holes = withEvars ? [] : evarsSince(sigma, firstEvar);
  const result = action();
  checkHolesFilled(env, sigma, holes, before);
  return result;
}

export function thenCheckHoles(
  { env, sigma, before, firstEvar }: Invocation,
  tactic: Tactic<unknown>,
): Tactic<unknown> {
  const holes = evarsSince(sigma, firstEvar);
  if (holes.length === 0) return tactic;
  return (start) =>
    bindResult(tactic(start), (_, state) => {
      checkHolesFilled(env, state.sigma, holes, before);
      return success(undefined, state);
    });
}
