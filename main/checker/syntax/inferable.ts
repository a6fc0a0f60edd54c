/** Which arguments of a function can be inferred from the types of the others, and so may be made implicit. */
import type { Name } from '../base/names';
import type { HasTables } from '../base/table';
import type { Env } from '../kernel/env';
import { whnf } from '../kernel/reduction';
import type { Term } from '../kernel/term';
import { freeRels, iterTerm, occursBetween } from '../kernel/traversal';
import { defineFlag } from '../state/options';

const implicitArguments = defineFlag('Implicit Arguments', false);
const strictImplicit = defineFlag('Strict Implicit', true);
const stronglyStrictImplicit = defineFlag('Strongly Strict Implicit', false);
const reversiblePatternImplicit = defineFlag('Reversible Pattern Implicit', false);
const contextualImplicit = defineFlag('Contextual Implicit', false);
const maximalImplicitInsertion = defineFlag('Maximal Implicit Insertion', false);

export interface InferenceFlags {
  readonly automatic: boolean;
  readonly strict: boolean;
  readonly stronglyStrict: boolean;
  readonly reversiblePatterns: boolean;
  readonly contextual: boolean;
  readonly maximal: boolean;
}

export function inferenceFlags(holder: HasTables): InferenceFlags {
  return {
    automatic: implicitArguments.get(holder),
    strict: strictImplicit.get(holder) || stronglyStrictImplicit.get(holder),
    stronglyStrict: stronglyStrictImplicit.get(holder),
    reversiblePatterns: reversiblePatternImplicit.get(holder),
    contextual: contextualImplicit.get(holder),
    maximal: maximalImplicitInsertion.get(holder),
  };
}

/**
 * The first later arguments in whose types an argument occurs, from 1, with `Infinity` for the conclusion. A rigid
 * occurrence survives every reduction; a flexible one may not, and is kept only if it comes first.
 */
export interface Occurrences {
  readonly rigid: number | null;
  readonly flexible: number | null;
}

export interface ArgumentInfo {
  readonly name: Name;
  /** Its rank, from 1, among the arguments on which no type depends; `(1 := t)` refers to it. */
  readonly independentRank: number | null;
  /** Null unless the flags are automatic and the argument is inferable. */
  readonly occurrences: Occurrences | null;
}

/** Calls `found` with each of the `count` innermost variables, from 0 for the outermost, that `type` determines. */
function findOccurrences(
  outer: Env,
  count: number,
  type: Term,
  flags: InferenceFlags,
  found: (argument: number, rigid: boolean) => void,
): void {
  const visit = (env: Env, term: Term, rigid: boolean): void => {
    const depth = env.relCount - outer.relCount;
    if (!occursBetween(1, depth + count, term)) return;
    const reduced = flags.strict ? whnf(env, term) : term;
    const head = reduced.kind === 'App' ? reduced.head : reduced;
    const isArgument = head.kind === 'Rel' && head.index > depth && head.index <= depth + count;
    if (isArgument && (reduced.kind !== 'App' || (flags.reversiblePatterns && areDistinctLocals(reduced.args, depth))))
      return found(depth + count - head.index, rigid);
    if (reduced.kind === 'Evar') return;
    const blocked =
      reduced.kind === 'App'
        ? isArgument || isUnfoldable(env, head)
        : reduced.kind === 'Case' || reduced.kind === 'Proj';
    if (rigid && blocked && flags.strict) return;
    const [whole, stillRigid] = [flags.stronglyStrict ? reduced : term, rigid && !blocked];
    if (whole.kind === 'Prod' || whole.kind === 'Lambda' || whole.kind === 'LetIn') {
      const value = whole.kind === 'LetIn' ? whole.value : null;
      if (value) visit(env, value, stillRigid);
      visit(env, whole.type, stillRigid);
      visit(env.push({ binder: whole.binder, type: whole.type, value }), whole.body, stillRigid);
    } else if (whole.kind === 'Fix' || whole.kind === 'CoFix') {
      for (const type of whole.block.types) visit(env, type, stillRigid);
      for (const body of whole.block.bodies) visit(env.pushRecursive(whole.block), body, stillRigid);
    } else iterTerm(whole, (child) => visit(env, child, stillRigid));
  };
  visit(outer, type, true);
}

function areDistinctLocals(args: readonly Term[], depth: number): boolean {
  return (
    new Set(args.flatMap((arg) => (arg.kind === 'Rel' && arg.index <= depth ? [arg.index] : []))).size === args.length
  );
}

function isUnfoldable(env: Env, head: Term): boolean {
  if (head.kind === 'Const') return env.constant(head.ref).definition.kind === 'defined';
  if (head.kind === 'Var') return env.variable(head.id).value !== null;
  return head.kind !== 'Rel' && head.kind !== 'Ind' && head.kind !== 'Construct';
}

/** One entry for each product of the type, which is reduced as needed to expose them. */
export function analyseArguments(env: Env, type: Term, flags: InferenceFlags): ArgumentInfo[] {
  const names: Name[] = [];
  const dependent = new Set<number>();
  const occurrences: (Occurrences | undefined)[] = [];
  const scan = (term: Term, position: number, inferring: boolean) => {
    for (const index of freeRels(term)) dependent.add(names.length - index);
    if (!inferring) return;
    findOccurrences(env, names.length, term, flags, (argument, rigid) => {
      const known = occurrences[argument] ?? { rigid: null, flexible: null };
      if (known.rigid !== null) return;
      occurrences[argument] = rigid
        ? { rigid: position, flexible: known.flexible === position ? null : known.flexible }
        : { rigid: null, flexible: known.flexible ?? position };
    });
  };
  for (;;) {
    if (type.kind !== 'Prod') type = whnf(env, type);
    if (type.kind !== 'Prod') break;
    scan(type.type, names.length + 1, flags.automatic);
    names.push(type.binder.name);
    env = env.pushAssumption(type.binder, type.type);
    type = type.body;
  }
  scan(type, Infinity, flags.automatic && flags.contextual);
  let rank = 0;
  return names.map((name, i) => ({
    name,
    independentRank: dependent.has(i) ? null : ++rank,
    occurrences: occurrences[i] ?? null,
  }));
}
