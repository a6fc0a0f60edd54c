/** Solves `?P[x := t] = u` by abstracting occurrences of `t` in `u`, as many as leave the result well typed. */
import { attempt, CoqError } from '../../base/errors';
import type { Env } from '../../kernel/env';
import { lift } from '../../kernel/substitution';
import { argsOf, headOf, mkApp, mkEvar, mkVar, type EvarTerm, type Term } from '../../kernel/term';
import { mapWithDepth } from '../../kernel/traversal';
import type { EvarMap } from '../evar-map';
import { typeOf } from '../retyping';
import { equateUpToUniverses, expandEvars, varsOf, view } from '../terms';
import { inferType } from '../typing';
import { typingEnvOf } from './define';
import { refreshAlgebraic } from './refresh';
import { defineChecked, reconsiderPostponed } from './solve';

/** Whether it succeeded; otherwise `sigma` is as it was. */
export function matchSecondOrder(env: Env, sigma: EvarMap, evar: EvarTerm, term: Term): boolean {
  const before = sigma.snapshot();
  if (attempt(() => abstractAndCheck(env, sigma, evar, term)) === true) return true;
  sigma.restore(before);
  return false;
}

function abstractAndCheck(env: Env, sigma: EvarMap, evar: EvarTerm, term: Term): boolean {
  const info = sigma.info(evar.id);
  const { context } = info;
  const local = typingEnvOf(env, info);
  const isInScope = (t: Term) => t.loose === 0 && [...varsOf(sigma, t)].every((id) => context.has(id));

  // Each occurrence becomes a variable that is either the hypothesis or the term itself; typing then decides.
  const choices: number[] = [];
  const replace = (subterm: Term, depth: number, limit: number): Term => {
    const t = view(sigma, subterm);
    if (t.kind === 'Evar') return mapWithDepth(t, depth, (arg) => replace(arg, depth, limit));
    for (let i = limit - 1; i >= 0; i--) {
      const sought = view(sigma, lift(depth, evar.args[i]));
      const count = argsOf(sought).length;
      if (argsOf(t).length < count || (count === 0 && t.kind === 'App')) continue;
      if (!equateUpToUniverses(env, sigma, sought, mkApp(headOf(t), argsOf(t).slice(0, count)))) continue;
      const rest = argsOf(t)
        .slice(count)
        .map((arg) => replace(arg, depth, limit));
      return mkApp(choose(i), rest);
    }
    return mapWithDepth(t, depth, (child, inner) => replace(child, inner, limit));
  };
  const choose = (position: number): Term => {
    const hypothesis = mkVar(context.decls[position].id);
    const arg = view(sigma, evar.args[position]);
    if (arg.kind === 'Var' && arg.id === hypothesis.id) return hypothesis;
    const alternative = replace(arg, 0, position);
    if (!isInScope(expandEvars(sigma, alternative))) return hypothesis;
    const type = replace(refreshAlgebraic(env, sigma, typeOf(env, sigma, arg)), 0, position);
    const id = sigma.declare(context, type, { candidates: [hypothesis, alternative], futureGoal: false });
    choices.push(id);
    return mkEvar(id, context.identity);
  };
  const body = replace(term, 0, evar.args.length);
  if (!isInScope(expandEvars(sigma, body))) return false;

  const settle = (from: number): boolean => {
    if (from === choices.length)
      return (
        !(attempt(() => inferType(local, sigma, body)) instanceof CoqError) &&
        !defineChecked(env, sigma, evar.id, body) &&
        !reconsiderPostponed(sigma)
      );
    const id = sigma.advance(choices[from]);
    if (id === null) return settle(from + 1);
    const before = sigma.snapshot();
    return (sigma.info(id).candidates ?? []).some((candidate) => {
      if (!defineChecked(env, sigma, id, candidate) && !reconsiderPostponed(sigma) && settle(from + 1)) return true;
      sigma.restore(before);
      return false;
    });
  };
  // Typing the skeleton first removes most candidates, which keeps the search below from being exponential.
  inferType(local, sigma, body);
  return settle(0);
}
