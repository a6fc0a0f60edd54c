/** Resolves the right-hand side of a notation, and finds its recursive patterns. */
import { userError } from '../../base/errors';
import type { Ident } from '../../base/names';
import type { Env } from '../../kernel/env';
import type { Expr } from '../expr';
import { ELLIPSIS, globApp, globVar, REST, type Glob, type GlobIteration } from '../glob';
import { globBinds, globMentions, isPlainNode, iterGlob, mapGlob, sameGlob, withoutLocations } from '../glob-ops';
import { Interning, type Locals, type VariableUse } from '../intern/context';
import { internTerm } from '../intern/intern';

/** The first and last variables of `x ; .. ; y`. */
export type RecursivePair = readonly [Ident, Ident];

const isAppliedTo = (id: Ident, glob: Glob) => glob.kind === 'App' && glob.head.kind === 'Var' && glob.head.id === id;
const isEllipsis = (glob: Glob) => isAppliedTo(ELLIPSIS, glob);

/** The term with `REST` in place of its first `.. inner ..`, and that inner term. */
function splitAtEllipsis(glob: Glob): { step: Glob; inner: Glob } | null {
  let inner: Glob | null = null;
  const replace = (node: Glob): Glob => {
    if (inner) return node;
    if (node.kind !== 'App' || !isEllipsis(node)) return mapGlob(node, replace);
    inner = node.args[0];
    return globApp(globVar(REST), node.args.slice(1));
  };
  const step = replace(glob);
  return inner && { step, inner };
}

function renamed<T>(data: T, from: Ident, to: Ident): T {
  if (data === from) return to as T;
  if (Array.isArray(data)) return data.map((item) => renamed(item, from, to)) as T;
  if (!isPlainNode(data)) return data;
  return Object.fromEntries(
    Object.entries(data).map(([key, value]) => [key, key === 'kind' ? value : renamed(value, from, to)]),
  ) as T;
}

/** Recognises `f x .. (f y end) ..`: the inner term repeats the outer one, with the other variable of a pair. */
function asIteration(glob: Glob, pairs: readonly RecursivePair[]): GlobIteration | null {
  const split = splitAtEllipsis(glob);
  if (!split) return null;
  for (const [first, last] of pairs)
    for (const [outer, inner] of [
      [first, last],
      [last, first],
    ]) {
      let [end, differs] = [null as Glob | null, false];
      const compare = (a: unknown, b: unknown): boolean | undefined => {
        if (a === outer && b === inner) return (differs = true);
        const [step, repeated] = [a as Glob, b as Glob];
        if (!isPlainNode(a) || !isPlainNode(b)) return undefined;
        if (step.kind === 'Var' && step.id === REST) return Boolean((end = repeated));
        if (step.kind !== 'App' || !isAppliedTo(REST, step) || repeated.kind !== 'App') return undefined;
        const kept = repeated.args.length - step.args.length;
        end = globApp(repeated.head, repeated.args.slice(0, kept));
        return kept >= 0 && sameGlob(step.args, repeated.args.slice(kept), compare);
      };
      if (!sameGlob(split.step, split.inner, compare) || !end || !differs) continue;
      const over = globBinds(outer, split.step) ? 'binders' : 'terms';
      return {
        kind: 'Iteration',
        over,
        list: first,
        step: renamed(split.step, outer, first),
        end,
        reversed: outer !== first,
      };
    }
  return null;
}

export interface NotationBody {
  readonly body: Glob;
  readonly uses: ReadonlyMap<Ident, VariableUse>;
  /** Whether it contains a plugin's syntax, which cannot be recognised in a term. */
  readonly hasExtension: boolean;
}

export function internNotationBody(
  env: Env,
  expr: Expr,
  variables: readonly Ident[],
  pairs: readonly RecursivePair[],
  locals?: Locals,
): NotationBody {
  const ids = [...variables, ...pairs.map(([, last]) => last)];
  const uses = new Map(ids.map((id): [Ident, VariableUse] => [id, { scopes: null, conflict: null, binds: false }]));
  const resolved = internTerm(new Interning(env, { locals }, uses).root, expr);
  let hasExtension = false;
  const check = (glob: Glob): void => {
    if (glob.kind === 'Evar') userError('Existential variables not allowed in notations.', glob.loc);
    hasExtension ||= glob.kind === 'Extension';
    iterGlob(glob, check);
  };
  check(resolved);
  const iterated = new Set<Ident>();
  const fold = (glob: Glob): Glob => {
    const iteration = pairs.length > 0 ? asIteration(glob, pairs) : null;
    if (iteration) {
      iterated.add(iteration.list);
      return { ...iteration, step: fold(iteration.step), end: fold(iteration.end) };
    }
    // The pattern may be a function that has further arguments.
    if (glob.kind === 'App' && glob.args.slice(0, -1).some(isEllipsis))
      return globApp(fold(globApp(glob.head, glob.args.slice(0, -1))), glob.args.slice(-1).map(fold));
    if (isEllipsis(glob)) userError('Cannot find where the recursive pattern starts.', glob.loc);
    return mapGlob(glob, fold);
  };
  const body = fold(resolved);
  for (const [first, last] of pairs)
    if (globMentions(last, body) || globBinds(last, body) || (!iterated.has(first) && globMentions(first, body)))
      userError(`${first} and ${last} should only be used in the recursive part of a pattern.`, expr.loc);
  return { body: withoutLocations(body), uses, hasExtension };
}
