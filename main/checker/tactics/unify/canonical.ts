/** Canonical structures, as the tactic unifier uses them. */
import { canonicalEquations as equationsOfSolution, findCanonicalSolution } from '../../elaborate/canonical';
import type { EvarMap } from '../../elaborate/evar-map';
import { NO_REDUCTION, spineOf, whnf, whnfSpine } from '../../elaborate/whnf';
import type { Env } from '../../kernel/env';
import { argsOf, headOf, type Term } from '../../kernel/term';
import { newHole } from './holes';

/** When `projected` is a field of a structure that is not known yet: what makes it the instance registered for `value`. */
export function canonicalEquations(env: Env, sigma: EvarMap, projected: Term, value: Term): [Term, Term][] | null {
  const { kind } = headOf(projected);
  if (kind !== 'Const' && kind !== 'Proj') return null;
  const solution = findCanonicalSolution(
    env,
    sigma,
    spineOf(headOf(projected), argsOf(projected)),
    whnfSpine(env, sigma, NO_REDUCTION, spineOf(value)),
  );
  if (!solution) return null;
  const structure = headOf(whnf(env, sigma, solution.record));
  if (structure.kind === 'Construct') return null;
  const equations = equationsOfSolution(env, sigma, solution, (type) => newHole(sigma, type));
  if (!equations || equations.rest.frames) return null;
  const { left, right, around, rest } = equations;
  const pairs = left.map((term, i): [Term, Term] => [term, right[i]]);
  const { length } = solution.params;
  const extra = around.args.map((arg, i): [Term, Term] => [arg, rest.args[i]]);
  return [...pairs.slice(length, -1), ...pairs.slice(0, length), ...extra, ...pairs.slice(-1)];
}
