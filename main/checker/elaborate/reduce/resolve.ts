/** Gives meaning to a reduction expression that is written in a command. */
import { userError } from '../../base/errors';
import { variableRef } from '../../base/names';
import type { Env } from '../../kernel/env';
import type { SmartQualid } from '../../syntax/expr';
import { intern } from '../../syntax/intern/intern';
import { resolveGlobal } from '../../syntax/references';
import type { EvarMap } from '../evar-map';
import { patternOfGlob } from '../pattern-build';
import { elaborate } from '../pretype/elaborate';
import { toEvaluable } from './evaluable';
import type { RawRedExpr } from './grammar';
import { mapRedExpr, type Evaluable, type RedExpr } from './red-expr';

export function resolveEvaluable(env: Env, name: SmartQualid): Evaluable {
  if ('id' in name && name.path.length === 0 && env.named.has(name.id)) return variableRef(name.id);
  return toEvaluable(env, resolveGlobal(env, name, { head: true }), name.loc);
}

export const resolveRedExpr = (env: Env, sigma: EvarMap, raw: RawRedExpr): RedExpr =>
  mapRedExpr(raw, {
    term: (expr) => elaborate(env, sigma, intern(env, expr)).term,
    ref: (name) => resolveEvaluable(env, name),
    pattern: (expr) => patternOfGlob(env, intern(env, expr, { patternMode: true })),
    position: (position) =>
      typeof position === 'number' ? [position] : userError(`Unbound variable ${position.value}.`, position.loc),
  });
