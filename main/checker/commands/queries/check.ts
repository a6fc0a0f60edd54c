/** `Check`, `Eval`, `Compute` and `Type`. */
import { join, newline, vbox, type Doc } from '../../base/doc';
import type { EvarMap } from '../../elaborate/evar-map';
import { elaborate } from '../../elaborate/pretype/elaborate';
import { CLOSED, OPEN } from '../../elaborate/pretype/options';
import { reduce } from '../../elaborate/reduce/evaluate';
import { redExprEntry, type RawRedExpr } from '../../elaborate/reduce/grammar';
import { resolveRedExpr } from '../../elaborate/reduce/resolve';
import { typeOf } from '../../elaborate/retyping';
import { normalize, undefinedEvarsOf } from '../../elaborate/terms';
import { solvePostponed } from '../../elaborate/unify/heuristics';
import { normalBetaIota } from '../../elaborate/whnf';
import type { Env } from '../../kernel/env';
import { isGlobalTerm, HAS_EVAR, type Term } from '../../kernel/term';
import { inferType } from '../../kernel/typing';
import { printEvar } from '../../print/goals';
import { printingFlags } from '../../print/options';
import { printTerm, printType } from '../../print/terms';
import { levelsComment } from '../../print/universes';
import type { Expr } from '../../syntax/expr';
import { lconstr } from '../../syntax/grammar/terms';
import { intern } from '../../syntax/intern/intern';
import { defineGoalQuery, defineQuery, type QueryContext } from './define';
import { namedType } from './arguments';

/** A term without holes gets its type from the kernel, which thereby checks it. */
function read({ env, sigma }: QueryContext, expr: Expr, flags = OPEN): { term: Term; type: Term } {
  const elaborated = elaborate(env, sigma, intern(env, expr), null, flags).term;
  solvePostponed(env, sigma);
  sigma.minimizeUniverses();
  const term = normalize(sigma, elaborated);
  const isGround =
    !(term.flags & HAS_EVAR) &&
    env.named.decls.every(({ type, value }) => !((type.flags | (value?.flags ?? 0)) & HAS_EVAR));
  const type =
    isGround && sigma.sideEffects === null
      ? inferType(env.withUniverses(sigma.universes.graph), term)
      : typeOf(env, sigma, term);
  return { term, type: normalBetaIota(env, sigma, isGlobalTerm(term) ? namedType(env, term.ref, type) : type) };
}

function universesComment(env: Env, sigma: EvarMap): Doc {
  return printingFlags.universes.get(env)
    ? levelsComment(sigma, { ...sigma.universes.context(), levels: sigma.universes.levels() })
    : [];
}

function check(context: QueryContext, expr: Expr, flags = OPEN): Doc {
  const { env, sigma } = context;
  const { term, type } = read(context, expr, flags);
  const evars = [...undefinedEvarsOf(sigma, type, undefinedEvarsOf(sigma, term))].sort((a, b) => a - b);
  const unknowns =
    evars.length > 0
      ? [
          newline,
          'where',
          newline,
          vbox(
            0,
            join(
              evars.map((evar) => printEvar(env, sigma, evar)),
              newline,
            ),
          ),
        ]
      : [];
  return [
    printTerm(env, sigma, term, { typed: true }),
    newline,
    '     : ',
    printType(env, sigma, type),
    unknowns,
    universesComment(env, sigma),
  ];
}

function evaluate(context: QueryContext, reduction: RawRedExpr, expr: Expr): Doc {
  const { env, sigma } = context;
  const { term, type } = read(context, expr);
  const value = reduce(env, sigma, resolveRedExpr(env, sigma, reduction), term);
  return [
    '     = ',
    printTerm(env, sigma, value, { typed: true }),
    newline,
    '     : ',
    printType(env, sigma, type),
    universesComment(env, sigma),
  ];
}

defineGoalQuery(['Check', lconstr], (expr) => (context) => check(context, expr));
defineGoalQuery(
  ['Eval', redExprEntry, 'in', lconstr],
  (reduction, expr) => (context) => evaluate(context, reduction, expr),
);
defineGoalQuery(
  ['Compute', lconstr],
  (expr) => (context) => evaluate(context, { kind: 'vm_compute', target: null }, expr),
);
defineQuery(['Type', lconstr], (expr) => (context) => check(context, expr, CLOSED));
