/** A `match` taken apart into its parameters and the bodies of its motive and branches, and traversals in that form. */
import { mapShared } from '../base/arrays';
import { anomaly } from '../base/errors';
import {
  composeLambda,
  contextArgs,
  mapDecl,
  mkLambdaOrLet,
  renameDecl,
  type Context,
  type Decl,
  type Telescope,
} from '../kernel/context';
import type { Env } from '../kernel/env';
import {
  applyPattern,
  asInductiveType,
  constructorSignature,
  liftFamily,
  motiveContext,
  type InductiveFamily,
} from '../kernel/inductive';
import { lift } from '../kernel/substitution';
import { mkApp, mkCase, mkCast, type CaseTerm, type Term } from '../kernel/term';
import { withRecursiveParts } from '../kernel/traversal';
import type { EvarMap } from './evar-map';
import { typeOf } from './retyping';
import { expandEvars, mapWithEnv, view } from './terms';
import { whnf } from './whnf';

/** Opens the binders of `fn` if they have the shape of `declared`, and then `extra` more lambdas. */
function openLike(declared: Context, extra: number, fn: Term): Telescope | null {
  const context: Decl[] = [];
  for (let i = 0; i < declared.length + extra; i++) {
    if (fn.kind === 'LetIn' && declared[i]?.value) context.push({ binder: fn.binder, type: fn.type, value: fn.value });
    else if (fn.kind === 'Lambda' && !declared[i]?.value)
      context.push({ binder: fn.binder, type: fn.type, value: null });
    else return null;
    fn = fn.body;
  }
  return { context, body: fn };
}

const etaExpand = (context: Context, fn: Term): Telescope => ({
  context,
  body: applyPattern(lift(context.length, fn), contextArgs(context)),
});

/** The type of the scrutinee, without its indices. */
function familyOfCase(env: Env, sigma: EvarMap, match: CaseTerm): InductiveFamily {
  const context = openLike(env.inductive(match.info.inductive).indices, 1, match.motive)?.context;
  const stated = context && asInductiveType(env, expandEvars(sigma, context[context.length - 1].type));
  if (context && stated) return liftFamily(1 - context.length, stated);
  return asInductiveType(env, whnf(env, sigma, typeOf(env, sigma, match.scrutinee))) ?? anomaly('ill-typed match');
}

/** The indices and the scrutinee, and the return type under them. */
export const openMotive = (env: Env, sigma: EvarMap, match: CaseTerm): Telescope =>
  openLike(env.inductive(match.info.inductive).indices, 1, match.motive) ??
  etaExpand(motiveContext(env, familyOfCase(env, sigma, match)), match.motive);

/** The constructor's arguments and lets, and the branch under them. */
export const openBranch = (env: Env, sigma: EvarMap, match: CaseTerm, index: number): Telescope =>
  openLike(env.inductive(match.info.inductive).constructors[index].args, 0, match.branches[index]) ??
  etaExpand(constructorSignature(env, familyOfCase(env, sigma, match), index).args, match.branches[index]);

type Change = (env: Env, child: Term) => Term;

/** `mapWithEnv`, except that the lets that a branch or a motive must bind are not offered to `change`. */
export function mapKeepingPatterns(env: Env, sigma: EvarMap, term: Term, change: Change): Term {
  if (term.kind !== 'Case') return mapWithEnv(env, term, change);
  const under = (original: Term, { context, body }: Telescope): Term => {
    let inner = env;
    const mapped = mapShared(context, (decl) => {
      const outer = inner;
      inner = inner.push(decl);
      return mapDecl(decl, (part) => change(outer, part));
    });
    const changed = change(inner, body);
    return mapped === context && changed === body
      ? original
      : mapped.reduceRight((rest, decl) => mkLambdaOrLet(decl, rest), changed);
  };
  const scrutinee = change(env, term.scrutinee);
  const motive = under(term.motive, openMotive(env, sigma, term));
  const branches = mapShared(term.branches, (branch, i) => under(branch, openBranch(env, sigma, term, i)));
  return scrutinee === term.scrutinee && motive === term.motive && branches === term.branches
    ? term
    : mkCase(term.info, motive, scrutinee, branches);
}

function mapCase(env: Env, sigma: EvarMap, match: CaseTerm, change: Change): Term {
  const scrutinee = change(env, match.scrutinee);
  const old = match.info.paramCount > 0 ? familyOfCase(env, sigma, match) : null;
  const params = old && mapShared(old.params, (param) => change(env, param));
  const family = old && params && params !== old.params ? { ...old, params } : null;
  const under = (original: Term, { context, body }: Telescope, retyped: Context | null): Term => {
    const changed = change(env.pushContext(context), body);
    if (retyped)
      return composeLambda(
        retyped.map((decl, i) => renameDecl(decl, context[i].binder.name)),
        changed,
      );
    return changed === body ? original : composeLambda(context, changed);
  };
  const motive = under(match.motive, openMotive(env, sigma, match), family && motiveContext(env, family));
  const branches = mapShared(match.branches, (branch, i) =>
    under(branch, openBranch(env, sigma, match, i), family && constructorSignature(env, family, i).args),
  );
  return scrutinee === match.scrutinee && motive === match.motive && branches === match.branches
    ? match
    : mkCase(match.info, motive, scrutinee, branches);
}

/**
 * Changes the immediate subterms in the order in which occurrences are numbered. An application is its last argument
 * and the rest; a `match` has its parameters once, and not the types of its pattern variables, which follow from them.
 */
export function mapLeftToRight(env: Env, sigma: EvarMap, original: Term, change: Change): Term {
  const term = view(sigma, original);
  switch (term.kind) {
    case 'App': {
      const [rest, last] = splitLastArgument(term.head, term.args);
      const [newRest, newLast] = [change(env, rest), change(env, last)];
      return newRest === rest && newLast === last ? term : mkApp(newRest, [newLast]);
    }
    case 'Cast': {
      const [body, type] = [change(env, term.body), change(env, term.type)];
      return body === term.body && type === term.type ? term : mkCast(body, term.cast, type);
    }
    case 'Case':
      return mapCase(env, sigma, term, change);
    case 'Fix':
    case 'CoFix': {
      const inner = env.pushRecursive(term.block);
      const types: Term[] = [];
      const bodies = mapShared(term.block.bodies, (body, i) => {
        types.push(change(env, term.block.types[i]));
        return change(inner, body);
      });
      return withRecursiveParts(
        term,
        mapShared(term.block.types, (_, i) => types[i]),
        bodies,
      );
    }
    default:
      return mapWithEnv(env, term, change);
  }
}

export const splitLastArgument = (head: Term, args: readonly Term[]): [Term, Term] => [
  mkApp(head, args.slice(0, -1)),
  args[args.length - 1],
];
