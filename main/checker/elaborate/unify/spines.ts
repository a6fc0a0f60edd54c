/** Unifies what two heads are applied to and eliminated by, from the outside in. */
import { allPairs } from '../../base/arrays';
import type { Env } from '../../kernel/env';
import { NO_ARGS, type CoFixTerm, type FixTerm, type Term } from '../../kernel/term';
import type { Frame, Spine } from '../whnf';
import { DIFFERENT, type Outcome, type Unification } from './failure';

export function unifyAll(unifier: Unification, env: Env, left: readonly Term[], right: readonly Term[]): Outcome {
  if (left.length !== right.length) return DIFFERENT;
  for (let i = 0; i < left.length; i++) {
    const mismatch = unifier.unify(env, left[i], right[i], 'eq');
    if (mismatch) return mismatch;
  }
  return null;
}

export function unifyRecursion(
  unifier: Unification,
  env: Env,
  a: FixTerm | CoFixTerm,
  b: FixTerm | CoFixTerm,
): Outcome {
  if (a === b) return null;
  if (a.index !== b.index || !allPairs(a.block.decreasing, b.block.decreasing, Object.is)) return DIFFERENT;
  return (
    unifyAll(unifier, env, a.block.types, b.block.types) ??
    unifyAll(unifier, env.pushRecursive(a.block), a.block.bodies, b.block.bodies)
  );
}

/** The eliminations themselves, without what their results are applied to. */
function unifyEliminations(unifier: Unification, env: Env, left: Frame, right: Frame): Outcome {
  const [a, b] = [left.node, right.node];
  if (a.kind === 'Proj' && b.kind === 'Proj') return a.projection.canon === b.projection.canon ? null : DIFFERENT;
  if (a.kind === 'Fix' && b.kind === 'Fix')
    return unifyRecursion(unifier, env, a, b) ?? unifyAll(unifier, env, left.before, right.before);
  if (a.kind !== 'Case' || b.kind !== 'Case' || a.info.inductive.canon !== b.info.inductive.canon) return DIFFERENT;
  return unifier.unify(env, a.motive, b.motive, 'eq') ?? unifyAll(unifier, env, a.branches, b.branches);
}

export function sameShape(left: Spine, right: Spine): boolean {
  if (left.args.length !== right.args.length) return false;
  let [a, b] = [left.frames, right.frames];
  for (; a && b; a = a.next, b = b.next)
    if (a.node.kind !== b.node.kind || a.args.length !== b.args.length || a.before.length !== b.before.length)
      return false;
  return a === b;
}

/** Everything but the heads. */
export function unifyStacks(unifier: Unification, env: Env, left: Spine, right: Spine): Outcome {
  if (!sameShape(left, right)) return DIFFERENT;
  const frames = (a: Frame | null, b: Frame | null): Outcome =>
    a &&
    b &&
    (frames(a.next, b.next) ?? unifyAll(unifier, env, a.args, b.args) ?? unifyEliminations(unifier, env, a, b));
  return frames(left.frames, right.frames) ?? unifyAll(unifier, env, left.args, right.args);
}

/** A spine from which outer parts can be taken off. */
class Peeler {
  /** Innermost first. */
  private readonly frames: Frame[] = [];
  /** The outermost arguments that are left. */
  args: readonly Term[];

  constructor(private readonly spine: Spine) {
    for (let frame = spine.frames; frame; frame = frame.next) this.frames.push(frame);
    this.args = (this.frames.at(-1) ?? spine).args;
  }

  /** The outermost part, if it is an elimination. */
  get frame(): Frame | undefined {
    return this.args.length === 0 ? this.frames.at(-1) : undefined;
  }

  dropFrame(): void {
    this.frames.pop();
    this.args = (this.frames.at(-1) ?? this.spine).args;
  }

  rest(): Spine {
    const { head, args } = this.spine;
    if (this.frames.length === 0) return { head, args: this.args, frames: null };
    const rebuild = (next: Frame | null, frame: Frame): Frame => ({
      ...frame,
      args: next ? frame.args : this.args,
      next,
    });
    return { head, args, frames: this.frames.reduceRight(rebuild, null) };
  }
}

export const isBare = (spine: Spine): boolean => spine.args.length === 0 && !spine.frames;

/**
 * Unifies as much of the outer parts of two spines as it can, and gives what is left of each. It fails if the spines
 * have parts and not even the outermost ones unify. With `outerArgsOnly` it stops at arguments under an elimination.
 */
export function peelCommonStack(
  unifier: Unification,
  env: Env,
  left: Spine,
  right: Spine,
  outerArgsOnly: boolean,
): [Spine, Spine] | NonNullable<Outcome> {
  if (isBare(left) && isBare(right)) return [left, right];
  const [a, b] = [new Peeler(left), new Peeler(right)];
  for (let peeled = false; ; peeled = true) {
    const before = unifier.sigma.snapshot();
    const count = Math.min(a.args.length, b.args.length);
    let mismatch: Outcome = DIFFERENT;
    if (count > 0 && !(outerArgsOnly && peeled))
      mismatch = unifyAll(unifier, env, a.args.slice(-count), b.args.slice(-count));
    else if (a.frame && b.frame) mismatch = unifyEliminations(unifier, env, a.frame, b.frame);
    if (mismatch) {
      if (!peeled) return mismatch;
      unifier.sigma.restore(before);
      return [a.rest(), b.rest()];
    }
    for (const side of [a, b]) {
      if (count === 0) side.dropFrame();
      else side.args = count === side.args.length ? NO_ARGS : side.args.slice(0, -count);
    }
  }
}
