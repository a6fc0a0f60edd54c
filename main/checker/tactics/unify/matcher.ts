/**
 * The first stage of the tactic unifier. It walks two terms side by side and lists what their holes and existential
 * variables would have to be, without solving any: a hole met twice gets two entries, which settle.ts reconciles.
 * No choice is ever revised once a subproblem has succeeded, and scripts rely on the failures that follow from this.
 */
import { checkInterrupt } from '../../base/interrupt';
import { convert } from '../../elaborate/conversion';
import type { EvarMap, EvarSnapshot, Relation } from '../../elaborate/evar-map';
import { expandProjection, tryTypeOf } from '../../elaborate/retyping';
import {
  equalTerms,
  equateUpToUniverses,
  expandEvars,
  hasUndefinedEvars,
  occursEvar,
  relsOf,
  viewUncast,
} from '../../elaborate/terms';
import { abstractPattern, evarPattern, patternVariables } from '../../elaborate/unify/aliases';
import { spineOf, whnfBetaIotaZeta, whnfForIota, zip } from '../../elaborate/whnf';
import type { Env } from '../../kernel/env';
import { lift, subst1 } from '../../kernel/substitution';
import {
  argsOf,
  HAS_EVAR,
  HAS_META,
  headOf,
  mkApp,
  mkRel,
  type AppTerm,
  type CaseTerm,
  type CoFixTerm,
  type EvarTerm,
  type FixTerm,
  type LambdaTerm,
  type MetaTerm,
  type ProjTerm,
  type Term,
} from '../../kernel/term';
import { Transparency } from '../../kernel/transparency';
import { mapWithDepth, occursBetween, sameTerm } from '../../kernel/traversal';
import { canonicalEquations } from './canonical';
import { cannotUnify, escapesScope, type UnifyError } from './errors';
import type { CoreFlags } from './flags';
import { EXACT, hasHoles, holesToEvars, LOWER_BOUND, someHole, typeOfHole, UNCHECKED, UPPER_BOUND } from './holes';
import {
  haveDistinctInertHeads,
  includes,
  recordEtaPairs,
  unfoldableHead,
  unfoldHead,
  unfoldsLeftFirst,
} from './unfolding';

export interface HoleEquation {
  readonly hole: number;
  readonly value: Term;
  readonly status: number;
}

export interface EvarEquation {
  readonly env: Env;
  readonly evar: EvarTerm;
  readonly value: Term;
}

/** Bits of a mode. `INNER`: strictly inside the problem. `HEADS`: the terms are applied, so their types may differ. */
const INNER = 1;
const HEADS = 2;
const NO_CANONICAL = 4;

const plainInner = (mode: number): number => (mode | INNER) & ~HEADS;
const isOpen = (term: Term): boolean => (term.flags & (HAS_META | HAS_EVAR)) !== 0;

interface Mark {
  readonly holes: number;
  readonly evars: number;
  readonly state: EvarSnapshot;
}

export class Matcher {
  /** Oldest first, like `evars`. */
  readonly holes: HoleEquation[] = [];
  readonly evars: EvarEquation[] = [];
  private flags!: CoreFlags;
  private root!: { env: Env; left: Term; right: Term; holes: number; evars: number };
  /** The last subproblem that failed, and the part of it that escapes its scope if that was the reason. */
  private failedEnv!: Env;
  private failedLeft!: Term;
  private failedRight!: Term;
  private escaping: Term | null = null;

  constructor(private readonly sigma: EvarMap) {}

  /** Adds the equations of one more problem. After a failure, the lists and `sigma` are for the caller to discard. */
  match(env: Env, flags: CoreFlags, relation: Relation, left: Term, right: Term, inner = true): boolean {
    const { sigma } = this;
    this.flags = flags;
    this.root = { env, left, right, holes: this.holes.length, evars: this.evars.length };
    const mode = inner ? INNER : 0;
    if (!this.isRigid(mode) && this.isGround(left) && this.isGround(right)) {
      const { closedConversion } = flags;
      if (
        closedConversion
          ? convert(env, sigma, left, right, relation, closedConversion)
          : equateUpToUniverses(env, sigma, left, right, relation)
      )
        return true;
      if (includes(closedConversion ?? Transparency.empty, flags.delta)) return this.fail(env, left, right);
    }
    return this.compare(env, relation, mode, left, right);
  }

  /** Why `match` gave false. */
  error(): UnifyError {
    const { failedEnv, sigma, failedLeft, failedRight, escaping } = this;
    return escaping
      ? escapesScope(failedEnv, sigma, failedLeft, failedRight, escaping)
      : cannotUnify(failedEnv, sigma, failedLeft, failedRight);
  }

  private fail(env: Env, left: Term, right: Term, escaping: Term | null = null): false {
    this.failedEnv = env;
    this.failedLeft = left;
    this.failedRight = right;
    this.escaping = escaping;
    return false;
  }

  private failInScope(env: Env, part: Term): false {
    const depth = this.depth(env);
    return this.fail(env, lift(depth, this.root.left), lift(depth, this.root.right), part);
  }

  private mark(): Mark {
    return { holes: this.holes.length, evars: this.evars.length, state: this.sigma.snapshot() };
  }

  /** Always false, so that `attempt() || this.undo(mark) || alternative()` reads as it runs. */
  private undo(mark: Mark): false {
    if (this.holes.length > mark.holes) this.holes.length = mark.holes;
    if (this.evars.length > mark.evars) this.evars.length = mark.evars;
    this.sigma.restore(mark.state);
    return false;
  }

  /** How many binders of the problem itself are around. */
  private depth(env: Env): number {
    return env.relCount - this.root.env.relCount;
  }

  private isRigid(mode: number): boolean {
    return this.flags.rigidAtTop && !(mode & INNER);
  }

  private isGround(term: Term): boolean {
    return !hasHoles(term) && !hasUndefinedEvars(this.sigma, term);
  }

  private view(term: Term): Term {
    const viewed = viewUncast(this.sigma, term);
    return viewed.kind === 'App' && viewed.head.kind === 'Cast'
      ? this.view(mkApp(viewed.head.body, viewed.args))
      : viewed;
  }

  private compare(env: Env, relation: Relation, mode: number, leftTerm: Term, rightTerm: Term): boolean {
    if (leftTerm === rightTerm) return true;
    checkInterrupt();
    const left = this.view(leftTerm);
    const right = this.view(rightTerm);

    if (left.kind === 'Meta' && right.kind === 'Meta') return this.twoHoles(env, relation, mode, left, right);
    if (left.kind === 'Meta' && !someHole(right, (id) => id === left.id))
      return this.solveHole(env, mode, left, right, relation === 'eq' ? EXACT : UPPER_BOUND);
    if (right.kind === 'Meta' && !someHole(left, (id) => id === right.id))
      return this.solveHole(env, mode, right, left, relation === 'eq' ? EXACT : LOWER_BOUND);
    if (left.kind === 'Evar' && !this.flags.isFrozen(left.id)) {
      if (right.kind === 'Evar' && right.id === left.id)
        return equateUpToUniverses(env, this.sigma, left, right, relation) || this.solveEvar(env, left, right, false);
      if (!occursEvar(this.sigma, left.id, right)) return this.solveEvar(env, left, right);
    }
    if (right.kind === 'Evar' && !this.flags.isFrozen(right.id) && !occursEvar(this.sigma, right.id, left))
      return this.solveEvar(env, right, left);

    if (left.kind === 'Sort' && right.kind === 'Sort')
      return (
        this.sigma.tryConstrainSorts(left.sort, relation, right.sort) ||
        this.fail(this.root.env, this.root.left, this.root.right)
      );
    if ((left.kind === 'Prod' && right.kind === 'Prod') || (left.kind === 'Lambda' && right.kind === 'Lambda'))
      return (
        this.compare(env, 'eq', plainInner(mode), left.type, right.type) &&
        this.compare(
          env.pushAssumption(left.binder, left.type),
          left.kind === 'Prod' ? relation : 'eq',
          mode | INNER,
          left.body,
          right.body,
        )
      );
    if (left.kind === 'LetIn') return this.compare(env, relation, mode, subst1(left.value, left.body), right);
    if (right.kind === 'LetIn') return this.compare(env, relation, mode, left, subst1(right.value, right.body));
    if (left.kind === 'Proj' && right.kind === 'Proj' && left.projection.canon === right.projection.canon) {
      const mark = this.mark();
      return (
        this.sameProjection(env, mode, left, right) ||
        this.undo(mark) ||
        this.differentHeads(env, relation, mode, left, right)
      );
    }
    if (this.flags.eta) {
      if (left.kind === 'Lambda') return this.etaExpand(env, mode, left, right, true);
      if (right.kind === 'Lambda') return this.etaExpand(env, mode, right, left, false);
      const outcome =
        this.recordEta(env, relation, mode, left, right, true) ??
        this.recordEta(env, relation, mode, right, left, false);
      if (outcome !== null) return outcome;
    }
    if (haveSameEliminator(left, right)) {
      const mark = this.mark();
      const alike =
        left.kind === 'Case'
          ? this.sameMatch(env, mode, left, right as CaseTerm)
          : this.sameRecursion(env, mode, left, right as FixTerm);
      return alike || this.undo(mark) || this.reduceEither(env, relation, mode, left, right);
    }
    if (this.isFlexible(env, left)) return this.flexible(env, relation, mode, left, right, true);
    if (this.isFlexible(env, right)) return this.flexible(env, relation, mode, right, left, false);
    return this.rigid(env, relation, mode, left, right);
  }

  private compareAll(env: Env, mode: number, lefts: readonly Term[], rights: readonly Term[]): boolean {
    for (let i = 0; i < lefts.length; i++) if (!this.compare(env, 'eq', mode, lefts[i], rights[i])) return false;
    return true;
  }

  // Holes and existential variables

  /** The younger is solved by the older. */
  private twoHoles(env: Env, relation: Relation, mode: number, left: MetaTerm, right: MetaTerm): boolean {
    if (left.id === right.id) return true;
    const leftYounger = left.id > right.id;
    const [younger, older] = leftYounger ? [left, right] : [right, left];
    const bound = relation === 'eq' ? EXACT : leftYounger ? UPPER_BOUND : LOWER_BOUND;
    return this.solveHole(env, mode, younger, older, bound);
  }

  private solveHole(env: Env, mode: number, hole: MetaTerm, value: Term, bound: number): boolean {
    if (mode & HEADS && this.flags.checkAppliedHoleTypes) {
      const type = tryTypeOf(env, this.sigma, value);
      if (type && !this.compatibleTypes(env, type, typeOfHole(env, this.sigma, hole.id))) return false;
    }
    return this.recordHole(env, hole, value, bound);
  }

  private recordHole(env: Env, hole: MetaTerm, value: Term, bound: number): boolean {
    const depth = this.depth(env);
    if (depth > 0 && value.loose > 0) {
      value = expandEvars(this.sigma, value);
      if (occursBetween(1, depth, value)) return this.failInScope(env, value);
      value = lift(-depth, value);
    }
    this.holes.push({ hole: hole.id, value, status: bound | UNCHECKED });
    return true;
  }

  private solveEvar(env: Env, evar: EvarTerm, value: Term, checkScope = true): boolean {
    if (checkScope && value.loose > 0) {
      const visible = relsOf(this.sigma, evar);
      for (const index of relsOf(this.sigma, value)) if (!visible.has(index)) return this.failInScope(env, value);
    }
    this.evars.push({ env, evar, value });
    return true;
  }

  /** Only types that are fully known can be found incompatible. */
  private compatibleTypes(env: Env, actual: Term, expected: Term): boolean {
    const a = this.closeOver(env, actual, this.holes.length, 0);
    const b = a && this.closeOver(env, expected, this.holes.length, 0);
    if (!a || !b || !this.isGround(a) || !this.isGround(b)) return true;
    return convert(env, this.sigma, a, b, 'leq', this.flags.typeDelta) || this.fail(env, a, b);
  }

  /** The term under the first equations of each list, or null if it has a hole that those do not solve. */
  private closeOver(env: Env, term: Term, holeCount: number, evarCount: number): Term | null {
    const relevant = evarCount > 0 ? HAS_META | HAS_EVAR : HAS_META;
    if (!(term.flags & relevant)) return term;
    const entered: Term[] = [];
    let closed = true;
    const enter = (unknown: Term, value: Term, depth: number): Term => {
      // The equations have not been checked for cycles yet.
      if (entered.some((other) => sameTerm(other, unknown))) closed = false;
      entered.push(unknown);
      const result = visit(value, depth);
      entered.pop();
      return result;
    };
    const visit = (part: Term, depth: number): Term => {
      if (!closed || !(part.flags & relevant)) return part;
      if (part.kind === 'Meta') {
        for (let i = holeCount - 1; i >= 0; i--)
          if (this.holes[i].hole === part.id) return enter(part, lift(depth, this.holes[i].value), depth);
        closed = false;
        return part;
      }
      if (part.kind === 'Evar')
        for (let i = evarCount - 1; i >= 0; i--)
          if (sameTerm(this.evars[i].evar, part) && this.evars[i].value.loose === 0)
            return enter(part, this.evars[i].value, depth);
      return mapWithDepth(part, depth, visit);
    };
    const result = visit(term, this.depth(env));
    return closed ? result : null;
  }

  private isFlexible(env: Env, term: Term): term is AppTerm {
    if (term.kind !== 'App') return false;
    const { head, args } = term;
    const { patterns, boundPatterns, isFrozen } = this.flags;
    if (head.kind === 'Evar') return patterns && !isFrozen(head.id);
    return head.kind === 'Meta' && (patterns || (boundPatterns && this.areBound(env, args)));
  }

  private areBound(env: Env, args: readonly Term[]): boolean {
    const depth = this.depth(env);
    return args.every((arg) => arg.kind === 'Rel' && arg.index <= depth);
  }

  /** `?f x y` against `other`: by abstraction when that is the only solution, and else as if `?f` were a constant. */
  private flexible(
    env: Env,
    relation: Relation,
    mode: number,
    applied: AppTerm,
    other: Term,
    onLeft: boolean,
  ): boolean {
    const { sigma } = this;
    const head = applied.head as MetaTerm | EvarTerm;
    const args = applied.args.map((arg) => this.view(arg));
    const variables =
      head.kind === 'Evar'
        ? evarPattern(env, sigma, head, args, other)
        : this.areBound(env, args) &&
          !someHole(other, (id) => id === head.id) &&
          patternVariables(env, sigma, args, other);
    if (!variables)
      return onLeft ? this.rigid(env, relation, mode, applied, other) : this.rigid(env, relation, mode, other, applied);
    const value = abstractPattern(env, sigma, variables, holesToEvars(this.root.env, sigma, other));
    return head.kind === 'Meta' ? this.recordHole(env, head, value, EXACT) : this.solveEvar(env, head, value, false);
  }

  // Terms of the same shape

  private etaExpand(env: Env, mode: number, fn: LambdaTerm, other: Term, onLeft: boolean): boolean {
    const inner = env.pushAssumption(fn.binder, fn.type);
    const applied = mkApp(lift(1, other), [mkRel(1)]);
    return this.compare(inner, 'eq', mode | INNER, onLeft ? fn.body : applied, onLeft ? applied : fn.body);
  }

  /** Null when `built` is no constructor of a primitive record, or `other` may still reduce. */
  private recordEta(
    env: Env,
    relation: Relation,
    mode: number,
    built: Term,
    other: Term,
    onLeft: boolean,
  ): boolean | null {
    const pairs = recordEtaPairs(env, this.sigma, this.flags.delta, built, other);
    if (!pairs) return null;
    const mark = this.mark();
    const { fields, projected } = pairs;
    if (this.compareAll(env, mode | INNER | NO_CANONICAL, onLeft ? fields : projected, onLeft ? projected : fields))
      return true;
    this.undo(mark);
    return this.isFlexible(env, other) && this.flexible(env, relation, mode, other, built, !onLeft);
  }

  /** The parameters of a primitive projection are only in the type of the record, so the types are compared too. */
  private sameProjection(env: Env, mode: number, left: ProjTerm, right: ProjTerm): boolean {
    if (!this.compare(env, 'eq', mode | INNER, left.record, right.record)) return false;
    const a = tryTypeOf(env, this.sigma, left.record);
    const b = tryTypeOf(env, this.sigma, right.record);
    if (!a || !b) return true;
    const { flags } = this;
    this.flags = { ...flags, closedConversion: Transparency.full, delta: Transparency.full, eta: true, betaIota: true };
    const alike = this.compare(env, 'leq', INNER, a, b);
    this.flags = flags;
    return alike;
  }

  private sameMatch(env: Env, mode: number, left: CaseTerm, right: CaseTerm): boolean {
    return (
      left.info.inductive.canon === right.info.inductive.canon &&
      this.compareAll(env, plainInner(mode), [left.motive, left.scrutinee], [right.motive, right.scrutinee]) &&
      this.compareAll(env, mode | INNER, left.branches, right.branches)
    );
  }

  private sameRecursion(env: Env, mode: number, left: FixTerm | CoFixTerm, right: FixTerm | CoFixTerm): boolean {
    return (
      this.compareAll(env, plainInner(mode), left.block.types, right.block.types) &&
      this.compareAll(env.pushRecursive(left.block), plainInner(mode), left.block.bodies, right.block.bodies)
    );
  }

  private rigid(env: Env, relation: Relation, mode: number, left: Term, right: Term): boolean {
    const applied =
      left.kind === 'App'
        ? right.kind === 'App' || right.kind === 'Proj'
        : left.kind === 'Proj' && right.kind === 'App';
    if (!applied) return this.differentHeads(env, relation, mode, left, right);
    const { closedConversion, delta } = this.flags;
    // Conversion would have the last word anyway, and comparing arguments first would repeat it at every depth.
    if (closedConversion && !isOpen(left) && !isOpen(right) && !this.isRigid(mode) && includes(closedConversion, delta))
      return (
        sameTerm(left, right) ||
        convert(env, this.sigma, left, right, relation, closedConversion) ||
        this.fail(env, left, right)
      );
    const mark = this.mark();
    const plain = mode & ~HEADS;
    return (
      this.argumentwise(env, mode, this.spelledOut(env, left, right), this.spelledOut(env, right, left)) ||
      this.undo(mark) ||
      this.reduceEither(env, relation, plain, left, right) ||
      this.undo(mark) ||
      this.canonical(env, relation, mode, left, right) ||
      this.undo(mark) ||
      this.unfoldEither(env, relation, plain, left, right)
    );
  }

  /** A primitive projection as an application of its constant, if that is what `other` could match. */
  private spelledOut(env: Env, term: Term, other: Term): Term {
    const head = headOf(term);
    if (head.kind !== 'Proj' || head.unfolded) return term;
    const facing = headOf(other);
    const fits =
      facing.kind === 'Meta' ||
      facing.kind === 'Evar' ||
      (facing.kind === 'Const' && facing.ref.canon === head.projection.constant.canon);
    return fits && tryTypeOf(env, this.sigma, head) ? expandProjection(env, this.sigma, head, argsOf(term)) : term;
  }

  /** Arguments are paired from the right; those left over go with the head. */
  private argumentwise(env: Env, mode: number, left: Term, right: Term): boolean {
    const lefts = argsOf(left);
    const rights = argsOf(right);
    const count = Math.min(lefts.length, rights.length);
    if (count === 0) return false;
    const leftExtra = lefts.length - count;
    const rightExtra = rights.length - count;
    const leftHead = leftExtra === 0 ? headOf(left) : mkApp(headOf(left), lefts.slice(0, leftExtra));
    const rightHead = rightExtra === 0 ? headOf(right) : mkApp(headOf(right), rights.slice(0, rightExtra));
    if (!this.compare(env, 'eq', mode | INNER | HEADS, leftHead, rightHead)) return false;
    for (let i = 0; i < count; i++)
      if (!this.compare(env, 'eq', plainInner(mode), lefts[leftExtra + i], rights[rightExtra + i])) return false;
    return true;
  }

  // Terms that must compute to become alike

  private differentHeads(env: Env, relation: Relation, mode: number, left: Term, right: Term): boolean {
    if (left.kind === right.kind && equateUpToUniverses(env, this.sigma, left, right, relation)) return true;
    const mark = this.mark();
    return (
      this.canonical(env, relation, mode, left, right) ||
      this.undo(mark) ||
      this.reduceEither(env, relation, mode, left, right) ||
      this.undo(mark) ||
      this.unfoldEither(env, relation, mode, left, right)
    );
  }

  private reduceEither(env: Env, relation: Relation, mode: number, left: Term, right: Term): boolean {
    if (this.flags.betaIota && !this.isRigid(mode)) {
      const reducedLeft = this.reduced(env, left);
      if (reducedLeft) return this.compare(env, relation, mode, reducedLeft, right);
      const reducedRight = this.reduced(env, right);
      if (reducedRight) return this.compare(env, relation, mode, left, reducedRight);
    }
    return this.fail(env, left, right);
  }

  private reduced(env: Env, term: Term): Term | null {
    const { kind } = headOf(term);
    if (kind === 'Const' || kind === 'Var' || kind === 'Ind' || kind === 'Construct' || kind === 'Rel') return null;
    const result = zip(whnfForIota(env, this.sigma, this.flags.delta, spineOf(term)));
    return equalTerms(this.sigma, term, result) ? null : result;
  }

  private canonical(env: Env, relation: Relation, mode: number, left: Term, right: Term): boolean {
    if (mode & NO_CANONICAL || !this.flags.closedConversion || this.isRigid(mode)) return false;
    const mark = this.mark();
    const solves = (projected: Term, value: Term): boolean => {
      const equations = isOpen(projected) ? canonicalEquations(env, this.sigma, projected, value) : null;
      return equations !== null && equations.every(([a, b]) => this.compare(env, relation, mode & ~HEADS, a, b));
    };
    return solves(left, right) || this.undo(mark) || solves(right, left);
  }

  private unfoldEither(env: Env, relation: Relation, mode: number, left: Term, right: Term): boolean {
    if (this.isRigid(mode)) return this.fail(env, left, right);
    const verdict = this.convertClosed(env, relation, mode, left, right);
    if (verdict !== null) return verdict;
    const { sigma } = this;
    const { delta } = this.flags;
    const leftHead = unfoldableHead(env, delta, left);
    const rightHead = unfoldableHead(env, delta, right);
    const leftFirst = !rightHead || (leftHead !== null && unfoldsLeftFirst(env, leftHead, rightHead));
    for (const onLeft of leftFirst ? LEFT_FIRST : RIGHT_FIRST) {
      const head = onLeft ? leftHead : rightHead;
      const body = head && unfoldHead(env, sigma, delta, head);
      if (!body) continue;
      const unfolded = whnfBetaIotaZeta(env, sigma, mkApp(body, argsOf(onLeft ? left : right)));
      return this.compare(env, relation, mode, onLeft ? unfolded : left, onLeft ? right : unfolded);
    }
    return this.fail(env, left, right);
  }

  /** Null when conversion does not apply, or fails where solving an existential variable might help. */
  private convertClosed(env: Env, relation: Relation, mode: number, left: Term, right: Term): boolean | null {
    const { closedConversion, eagerHoles, eagerEvars } = this.flags;
    if (!closedConversion) return null;
    if (haveDistinctInertHeads(env, left, right)) return null;
    const holeCount = eagerHoles ? this.holes.length : this.root.holes;
    const evarCount = eagerEvars ? this.evars.length : this.root.evars;
    const a = this.closeOver(env, left, holeCount, evarCount);
    const b = a && this.closeOver(env, right, holeCount, evarCount);
    if (!a || !b) return null;
    if (mode & HEADS) {
      const [typeA, typeB] = [tryTypeOf(env, this.sigma, a), tryTypeOf(env, this.sigma, b)];
      if (typeA && typeB && !this.compatibleTypes(env, typeA, typeB)) return false;
    }
    if (convert(env, this.sigma, a, b, relation, closedConversion)) return true;
    return this.isGround(a) && this.isGround(b) ? this.fail(env, left, right) : null;
  }
}

const LEFT_FIRST = [true, false];
const RIGHT_FIRST = [false, true];

function haveSameEliminator(left: Term, right: Term): left is CaseTerm | FixTerm | CoFixTerm {
  if (left.kind === 'Case') return right.kind === 'Case';
  if ((left.kind !== 'Fix' && left.kind !== 'CoFix') || right.kind !== left.kind) return false;
  const [a, b] = [left.block, right.block];
  return (
    left.index === right.index &&
    a.bodies.length === b.bodies.length &&
    a.decreasing.every((n, i) => n === b.decreasing[i])
  );
}
