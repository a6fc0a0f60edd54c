/** The terms that a `match` inspects: their elaboration, what the patterns say of their types, and their columns. */
import { tabulate } from '../../base/arrays';
import type { Loc } from '../../base/loc';
import { ANONYMOUS, type Inductive, type Name } from '../../base/names';
import { assumption, instantiateContextLevels, liftContext, renameDecl, type Context } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { motiveContext, type InductiveType } from '../../kernel/inductive';
import { whnf } from '../../kernel/reduction';
import { instantiate } from '../../kernel/substitution';
import { binderOf, headOf, mkApp, mkInd, mkRef, type Term } from '../../kernel/term';
import { boundInstance } from '../../kernel/universes';
import type { Glob, GlobMatch, GlobPattern } from '../../syntax/glob';
import { coercionGraph } from '../coercion/graph';
import { projectSubsets } from '../coercion/subset';
import type { EvarMap } from '../evar-map';
import { freshInstance, newEvar } from '../fresh';
import { findInductive } from '../inductive-types';
import type { Scope } from '../pretype/context';
import { isRelevantType } from '../retyping';
import { expandEvars, view } from '../terms';
import { tryUnify } from '../unify/unify';
import { constructorOfOtherType, wrongArgumentCount } from './errors';
import { findDependents } from './generalize';
import { ANY_PATTERN, newSlot, type Column } from './problem';

export interface Scrutinee {
  readonly term: Term;
  readonly type: Term;
  /** Null when the type is not known to be inductive, or when nothing inspects the term. */
  readonly inductive: InductiveType | null;
  /** As written after `as` and `in`. */
  readonly alias: Name;
  readonly indexNames: readonly Name[];
}

export function firstInductive(patterns: readonly GlobPattern[]): Inductive | null {
  for (const pattern of patterns) if (pattern.kind === 'PatConstruct') return pattern.ref.inductive;
  return null;
}

/** The inductive type applied to new existential variables. */
export function inductiveTemplate(env: Env, sigma: EvarMap, inductive: Inductive, loc?: Loc): Term {
  const instance = freshInstance(env, sigma, inductive);
  const context = instantiateContextLevels(
    [...env.block(inductive.block).params, ...env.inductive(inductive).indices],
    instance,
  );
  const values: Term[] = [];
  const args: Term[] = [];
  for (const { type, value } of context) {
    const source = { origin: { kind: 'scrutinee-parameter', inductive, position: args.length + 1 }, loc } as const;
    const arg = value
      ? instantiate(value, values)
      : newEvar(env, sigma, instantiate(type, values), { source, resolvable: false });
    values.push(arg);
    if (!value) args.push(arg);
  }
  return mkApp(mkInd(inductive, instance), args);
}

/** A pattern of another type is wrapped in the constructors that are coercions from that type. */
function coercePattern(env: Env, inductive: Inductive, pattern: GlobPattern & { kind: 'PatConstruct' }): GlobPattern {
  const fail = () => constructorOfOtherType(env, pattern.ref, inductive, pattern.loc);
  const path = coercionGraph.get(env).path(pattern.ref.inductive, inductive) ?? fail();
  const coerced = path.reduce<GlobPattern>((inner, coercion) => {
    const head = headOf(whnf(env, mkRef(coercion.ref, boundInstance(env.universesOf(coercion.ref)))));
    const ref = head.kind === 'Construct' ? head.ref : fail();
    const args = [...tabulate(env.constructorBody(ref).argCount - 1, () => ANY_PATTERN), inner];
    return { kind: 'PatConstruct', ref, args, alias: ANONYMOUS, loc: pattern.loc };
  }, pattern);
  return adjustPattern(env, inductive, coerced);
}

/** Checks a pattern against the type of its column, and gives it a pattern for each of the constructor's lets. */
export function adjustPattern(env: Env, inductive: Inductive, pattern: GlobPattern): GlobPattern {
  if (pattern.kind === 'PatVar') return pattern;
  if (pattern.ref.inductive.canon !== inductive.canon) return coercePattern(env, inductive, pattern);
  const { args, argCount } = env.constructorBody(pattern.ref);
  if (pattern.args.length === args.length) return pattern;
  if (pattern.args.length !== argCount) wrongArgumentCount(env, pattern.ref, pattern.args.length, pattern.loc);
  let next = 0;
  return { ...pattern, args: args.map((decl) => (decl.value ? ANY_PATTERN : pattern.args[next++])) };
}

/** The scope of a return clause, in which a scrutinee that is an Ltac variable stands for the binder. */
export function returnScope(scope: Scope, alias: Name, written: Glob, term: Term): Scope {
  if (written.kind !== 'Var' || written.id !== alias) return scope;
  const viewed = view(scope.sigma, term);
  return scope.hideVariable(alias, viewed.kind === 'Var' ? viewed.id : ANONYMOUS);
}

export function elaborateScrutinees(scope: Scope, match: GlobMatch): Scrutinee[] {
  const { env, sigma } = scope;
  return match.scrutinees.map(({ term: written, alias, inClause }, position) => {
    const patterns = match.clauses.map((clause) => clause.patterns[position]);
    const given = scope.elaborate(written, inClause && inductiveTemplate(env, sigma, inClause.inductive, written.loc));
    const judgment = scope.flags.program ? projectSubsets(env, sigma, given) : given;
    const type = expandEvars(sigma, judgment.type);
    const wanted = firstInductive(patterns);
    let inductive = inClause || wanted || patterns.length === 0 ? findInductive(env, sigma, type) : null;
    if (!inductive && wanted) {
      // The type may become inductive only once an earlier scrutinee is known.
      const before = sigma.snapshot();
      if (tryUnify(env, sigma, inductiveTemplate(env, sigma, wanted, written.loc), type, 'leq')) sigma.restore(before);
      inductive = findInductive(env, sigma, type);
    }
    return { term: view(sigma, judgment.term), type, inductive, alias, indexNames: inClause?.names ?? [] };
  });
}

/** The names of an `in` clause, which may leave out the lets among the indices, for each declaration. */
function namesOfIndices(indices: Context, names: readonly Name[]): Name[] {
  let next = 0;
  return indices.map((decl) =>
    decl.value && names.length < indices.length ? ANONYMOUS : (names[next++] ?? ANONYMOUS),
  );
}

/** For each scrutinee, its indices and itself, as the return clause binds them. Each is under the earlier ones. */
export function returnSignature(env: Env, sigma: EvarMap, scrutinees: readonly Scrutinee[]): Context[] {
  let depth = 0;
  return scrutinees.map(({ type, inductive, alias, indexNames }) => {
    const own = inductive
      ? motiveContext(env, inductive)
      : [assumption(binderOf(ANONYMOUS, isRelevantType(env, sigma, type)), type)];
    const names = [...namesOfIndices(own.slice(0, -1), indexNames), alias];
    const context = liftContext(depth, own).map((decl, i) => renameDecl(decl, names[i]));
    depth += context.length;
    return context;
  });
}

/** The first columns, and the result in terms of their slots. `result` is under the `signature`. */
export function initialColumns(
  env: Env,
  sigma: EvarMap,
  scrutinees: readonly Pick<Scrutinee, 'term' | 'type'>[],
  signature: readonly Context[],
  result: Term,
): { steps: Column[]; result: Term } {
  const dependents = findDependents(
    env,
    sigma,
    scrutinees.map(({ term, type }) => ({ term, type, value: null, used: true })),
  );
  const steps = scrutinees.map(({ term, type }, i): Column => {
    const indexNames = signature[i].map((decl) => decl.binder.name);
    const name = indexNames.pop();
    return {
      kind: 'column',
      initial: true,
      term,
      type,
      dependents: term.kind === 'Rel' ? dependents[i] : [],
      indexSlots: indexNames.map(newSlot),
      slot: newSlot(),
      indexNames,
      name: !name || name === ANONYMOUS ? 'x' : name,
    };
  });
  return {
    steps,
    result: instantiate(
      result,
      steps.flatMap(({ indexSlots, slot }) => [...indexSlots, slot]),
    ),
  };
}
