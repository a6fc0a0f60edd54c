/**
 * Unification for elaboration: first-order where it can be, by patterns for applied existential variables, unfolding
 * definitions one at a time, and postponing what would be a guess. The order of its attempts decides which solution
 * scripts get, and follows Coq's.
 */
import { checkInterrupt } from '../../base/interrupt';
import { ANONYMOUS } from '../../base/names';
import type { Env } from '../../kernel/env';
import { projectionsOf } from '../../kernel/inductive';
import { lift, subst1 } from '../../kernel/substitution';
import {
  argsOf,
  headOf,
  isGlobalTerm,
  mkProj,
  mkRel,
  type Binder,
  type EvarTerm,
  type LambdaTerm,
  type LetInTerm,
  type ProjTerm,
  type Term,
} from '../../kernel/term';
import { Transparency } from '../../kernel/transparency';
import { findCanonicalSolution, unifyCanonical } from '../canonical';
import { inferConversion } from '../conversion';
import { cannotUnify } from '../errors';
import type { EvarMap, Relation } from '../evar-map';
import { tryExpandProjection } from '../retyping';
import { hasUndefinedEvars, instanceProblems, universeProblems, view, viewUncast } from '../terms';
import { UniverseState, type UniverseProblem } from '../universe-state';
import { joinArgs, NO_REDUCTION, spineOf, whnfForIota, whnfSpine, zip, type Spine } from '../whnf';
import { abstractPattern, asVariable, evarPattern } from './aliases';
import { absorbArguments } from './define';
import {
  atomically,
  DIFFERENT,
  firstOf,
  opposite,
  postponeDirected,
  type Direction,
  type Outcome,
  type Unification,
  type UnifyFailure,
} from './failure';
import { instantiateEvar, solveSameEvar } from './instantiate';
import { isBare, peelCommonStack, unifyAll, unifyRecursion, unifyStacks } from './spines';

export type { UnifyFailure };

export interface UnifyOptions {
  /** What may be unfolded; by default everything, even what is `Opaque`. */
  readonly transparency?: Transparency;
  /** The same for terms without existential variables; by default, `transparency`. */
  readonly closedTransparency?: Transparency;
  /** Which existential variables may be solved; by default all. */
  readonly allowed?: (evar: number) => boolean;
  /** False turns canonical structures off. */
  readonly canonical?: boolean;
}

const pickBinder = (a: Binder, b: Binder): Binder => (a.name === ANONYMOUS ? b : a);

function hasOpenDefinitions(env: Env, sigma: EvarMap): boolean {
  const isOpen = ({ value }: { value: Term | null }) => value !== null && hasUndefinedEvars(sigma, value);
  return env.named.decls.some(isOpen) || env.relContext().some(isOpen);
}

/** One side of a problem whose head is an existential variable that may be solved. */
interface Flexible {
  readonly evar: EvarTerm;
  readonly spine: Spine;
  readonly onLeft: boolean;
  readonly relation: Relation;
}

const directionOf = ({ relation, onLeft }: Flexible): Direction => (onLeft ? relation : opposite(relation));

export class Unifier implements Unification {
  private readonly transparency: Transparency;

  constructor(
    readonly sigma: EvarMap,
    private readonly options: UnifyOptions,
    /** The variables whose solutions are being type-checked. */
    private readonly busy: readonly number[] = [],
  ) {
    this.transparency = options.transparency ?? Transparency.full;
  }

  isAllowed(evar: number): boolean {
    return !this.busy.includes(evar) && (this.options.allowed?.(evar) ?? true);
  }

  forTypeOf(evar: number): Unifier {
    const { allowed, canonical } = this.options;
    return new Unifier(this.sigma, { allowed, canonical }, [...this.busy, evar]);
  }

  unify(env: Env, left: Term, right: Term, relation: Relation): Outcome {
    if (left === right) return null;
    const { sigma } = this;
    let a = viewUncast(sigma, left);
    let b = viewUncast(sigma, right);
    if (a === b) return null;
    if (!hasUndefinedEvars(sigma, a) && !hasUndefinedEvars(sigma, b)) {
      const transparency = this.options.closedTransparency ?? this.transparency;
      const result = inferConversion(env, sigma, a, b, relation, { transparency });
      if (result === true) return null;
      if (!hasOpenDefinitions(env, sigma))
        return result
          ? { kind: 'universes', inconsistency: result }
          : { kind: 'not-convertible', env, left: a, right: b };
    }
    a = this.reduceEliminations(env, a);
    b = this.reduceEliminations(env, b);
    const evar = this.asFlexible(a) ?? this.asFlexible(b);
    if (evar) {
      const before = sigma.snapshot();
      const outcome = instantiateEvar(this, env, evar, evar === a ? b : a, evar === a ? relation : opposite(relation));
      // Eta-expansion or unfolding may still remove the offending occurrence.
      if (outcome?.kind !== 'occurs' && outcome?.kind !== 'out-of-scope') return outcome;
      sigma.restore(before);
    }
    return this.spines(env, this.takeApart(env, a), this.takeApart(env, b), relation);
  }

  private asFlexible(head: Term): EvarTerm | null {
    return head.kind === 'Evar' && this.isAllowed(head.id) ? head : null;
  }

  private takeApart(env: Env, term: Term): Spine {
    return whnfSpine(env, this.sigma, NO_REDUCTION, spineOf(headOf(term), argsOf(term)));
  }

  private reduce(env: Env, spine: Spine): Spine {
    return whnfForIota(env, this.sigma, this.transparency, spine);
  }

  /** A beta-redex at the head is left alone, since it may unify first-order with an applied existential variable. */
  reduceEliminations(env: Env, term: Term): Term {
    const { kind } = headOf(term);
    if (kind !== 'Case' && kind !== 'Fix' && kind !== 'Proj') return term;
    const spine = this.takeApart(env, term);
    return spine.frames ? zip(this.reduce(env, spine)) : term;
  }

  /** What the head becomes in one step, if it can take one. */
  private unfolding(env: Env, { head, args }: Spine): Term | null {
    const { transparency } = this;
    switch (head.kind) {
      case 'Const':
        return transparency.constant(head.ref) ? env.constantValue(head.ref, head.instance) : null;
      case 'Var':
        return transparency.variable(head.id) ? (env.named.get(head.id)?.value ?? null) : null;
      case 'Rel':
        return env.relValue(head.index);
      case 'LetIn':
        return subst1(head.value, head.body);
      case 'Lambda':
        return args.length > 0 ? head : null;
      case 'Proj':
        return transparency.constant(head.projection.constant) ? mkProj(head.projection, true, head.record) : null;
      default:
        return null;
    }
  }

  private unfold(env: Env, { args, frames }: Spine, value: Term): Spine {
    return this.reduce(env, { head: value, args, frames });
  }

  private spines(env: Env, left: Spine, right: Spine, relation: Relation, rightIsStuck = false): Outcome {
    checkInterrupt();
    const [leftEvar, rightEvar] = [this.asFlexible(left.head), this.asFlexible(right.head)];
    const flexibleLeft = leftEvar && { evar: leftEvar, spine: left, onLeft: true, relation };
    const flexibleRight = rightEvar && { evar: rightEvar, spine: right, onLeft: false, relation };
    if (flexibleLeft && flexibleRight) return this.bothFlexible(env, flexibleLeft, flexibleRight);
    const flexible = flexibleLeft ?? flexibleRight;
    if (flexible) {
      const other = flexible.onLeft ? right : left;
      const value = this.unfolding(env, other);
      return value ? this.flexibleUnfoldable(env, flexible, other, value) : this.flexibleRigid(env, flexible, other);
    }
    const [a, b] = [this.unfolding(env, left), this.unfolding(env, right)];
    if (a && b) return this.bothUnfoldable(env, left, a, right, b, relation, rightIsStuck);
    if (a && !this.byCanonicalStructure(env, left, right))
      return this.spines(env, this.unfold(env, left, a), right, relation);
    if (b && !this.byCanonicalStructure(env, right, left))
      return this.spines(env, left, this.unfold(env, right, b), relation);
    return a || b ? null : this.bothRigid(env, left, right, relation);
  }

  /** Whether it succeeded; otherwise nothing has changed. With `eitherWay` the projection may be on either side. */
  private byCanonicalStructure(env: Env, projection: Spine, value: Spine, eitherWay = false): boolean {
    if (this.options.canonical === false) return false;
    const { sigma } = this;
    const before = sigma.snapshot();
    const solution =
      findCanonicalSolution(env, sigma, projection, value) ??
      (eitherWay && findCanonicalSolution(env, sigma, value, projection));
    if (solution && !unifyCanonical(this, env, solution)) return true;
    sigma.restore(before);
    return false;
  }

  private constrain(problems: readonly UniverseProblem[]): Outcome {
    const result = this.sigma.universes.constrain(problems);
    if (!(result instanceof UniverseState)) return { kind: 'universes', inconsistency: result };
    this.sigma.universes = result;
    return null;
  }

  // An existential variable in a head

  /** Undefined when the problem is not a pattern. */
  private byPattern(env: Env, flexible: Flexible, term: Term): Outcome | undefined {
    const { evar, spine } = flexible;
    const variables = evarPattern(env, this.sigma, evar, spine.args, term);
    if (!variables) return undefined;
    return instantiateEvar(this, env, evar, abstractPattern(env, this.sigma, variables, term), directionOf(flexible));
  }

  private byPatternOrLater(env: Env, flexible: Flexible, other: Spine): Outcome {
    if (flexible.spine.frames) return DIFFERENT;
    const term = zip(other);
    const outcome = this.byPattern(env, flexible, term);
    if (outcome !== undefined) return outcome;
    return other.frames ? this.postpone(env, flexible, zip(flexible.spine), term) : DIFFERENT;
  }

  private postpone(env: Env, { relation, onLeft }: Flexible, own: Term, other: Term): Outcome {
    this.sigma.postpone({ relation, env, left: onLeft ? own : other, right: onLeft ? other : own });
    return null;
  }

  /** Unifies the outer parts of both sides, then what is left of them. */
  private byPeeling(env: Env, { spine, onLeft, relation }: Flexible, other: Spine): Outcome {
    if (isBare(spine) && isBare(other)) return DIFFERENT;
    const eliminated = other.frames !== null;
    const rests = peelCommonStack(this, env, onLeft ? spine : other, onLeft ? other : spine, eliminated);
    if (!Array.isArray(rests)) return rests;
    if (!eliminated && !isBare(rests[onLeft ? 0 : 1])) return DIFFERENT;
    return this.unify(env, zip(rests[0]), zip(rests[1]), relation);
  }

  private bothFlexible(env: Env, left: Flexible, right: Flexible): Outcome {
    const { sigma } = this;
    const firstOrder = (): Outcome => {
      const rests = peelCommonStack(this, env, left.spine, right.spine, false);
      if (!Array.isArray(rests)) return rests;
      if (!rests.some(isBare)) return DIFFERENT;
      const [side, rest] = isBare(rests[0]) ? [left, rests[1]] : [right, rests[0]];
      if (sigma.isDefined(side.evar.id)) return this.unify(env, zip(rests[0]), zip(rests[1]), left.relation);
      return instantiateEvar(this, env, side.evar, zip(rest), directionOf(side));
    };
    const sameHead = (): Outcome => {
      if (left.evar.id !== right.evar.id) return DIFFERENT;
      const mismatch = unifyStacks(this, env, left.spine, right.spine);
      if (mismatch || sigma.isDefined(left.evar.id)) return mismatch ?? this.unify(env, left.evar, right.evar, 'eq');
      return solveSameEvar(this, env, left.evar, right.evar.args, left.relation);
    };
    return firstOf(
      sigma,
      firstOrder,
      sameHead,
      () => this.byPatternOrLater(env, left, right.spine),
      () => this.byPatternOrLater(env, right, left.spine),
      () => this.byPeeling(env, left, right.spine) && DIFFERENT,
    );
  }

  private flexibleUnfoldable(env: Env, flexible: Flexible, folded: Spine, value: Term): Outcome {
    const { spine, onLeft, relation } = flexible;
    // `?f x = r.(p)` has a first-order solution once the projection is written as an application.
    const needsArguments = folded.head.kind === 'Proj' && spine.args.length > folded.args.length;
    const expanded = needsArguments && tryExpandProjection(env, this.sigma, folded.head as ProjTerm);
    const other = expanded ? this.unfold(env, folded, expanded) : folded;
    return firstOf(
      this.sigma,
      () => this.byPatternOrLater(env, flexible, other),
      () => this.byPeeling(env, flexible, other),
      () => {
        const unfolded = this.unfold(env, folded, value);
        return onLeft ? this.spines(env, spine, unfolded, relation) : this.spines(env, unfolded, spine, relation);
      },
    );
  }

  private flexibleRigid(env: Env, flexible: Flexible, rigid: Spine): Outcome {
    const { sigma } = this;
    const { evar, spine } = flexible;
    const byEta = (): Outcome =>
      rigid.head.kind === 'Lambda' && isBare(rigid)
        ? this.byFunctionEta(env, rigid.head, spine, false)
        : this.byRecordEta(env, rigid, spine);
    if (spine.frames) return firstOf(sigma, () => this.byPeeling(env, flexible, rigid), byEta);
    const term = zip(rigid);
    const outcome = this.byPattern(env, flexible, term);
    if (outcome !== undefined) return outcome;
    return firstOf(sigma, byEta, () => {
      if (this.occursRigidly(evar.id, term) === true) return { kind: 'occurs', evar: evar.id, env, term };
      // Against a variable, the arguments become part of the instance, where they can be candidates.
      if (!asVariable(sigma, term)) return this.postpone(env, flexible, zip(spine), term);
      return postponeDirected(sigma, env, absorbArguments(env, sigma, evar, spine.args), directionOf(flexible), term);
    });
  }

  /** Whether the variable occurs where no reduction can remove it; null if the term itself may reduce. */
  private occursRigidly(id: number, subterm: Term): boolean | null {
    const term = view(this.sigma, subterm);
    const inAny = (terms: readonly Term[]) => terms.some((child) => this.occursRigidly(id, child));
    switch (term.kind) {
      case 'App': {
        const inHead = this.occursRigidly(id, term.head);
        return inHead === null ? null : inHead || inAny(term.args);
      }
      case 'Construct':
      case 'Ind':
      case 'Sort':
        return false;
      case 'Const':
        return this.transparency.constant(term.ref) ? null : false;
      case 'Evar':
        return term.id === id || (this.isAllowed(term.id) ? null : inAny(term.args));
      case 'Cast':
      case 'Lambda':
      case 'LetIn':
        return this.occursRigidly(id, term.body);
      case 'Prod':
        return inAny([term.type, term.body]) || null;
      case 'Case':
      case 'Proj': {
        const inner = view(this.sigma, term.kind === 'Case' ? term.scrutinee : term.record);
        return headOf(inner).kind === 'Construct' ? null : this.occursRigidly(id, inner);
      }
      default:
        return null;
    }
  }

  // Definitions in both heads

  private bothUnfoldable(
    env: Env,
    left: Spine,
    leftValue: Term,
    right: Spine,
    rightValue: Term,
    relation: Relation,
    rightIsStuck: boolean,
  ): Outcome {
    const { sigma } = this;
    const [a, b] = [left.head, right.head];
    const unfoldBoth = () =>
      this.spines(env, this.unfold(env, left, leftValue), this.unfold(env, right, rightValue), relation);
    const stacks = () => unifyStacks(this, env, left, right);
    if (a.kind === 'LetIn' && b.kind === 'LetIn')
      return firstOf(sigma, () => this.lets(env, a, b, relation) ?? stacks(), unfoldBoth);
    if (a.kind === 'Proj' && b.kind === 'Proj' && a.projection.canon === b.projection.canon)
      return firstOf(sigma, () => this.unify(env, a.record, b.record, 'eq') ?? stacks(), unfoldBoth);
    const expandedLeft = this.expandedAgainst(env, left, b);
    const expandedRight = this.expandedAgainst(env, right, a);
    if (expandedLeft || expandedRight) return this.spines(env, expandedLeft ?? left, expandedRight ?? right, relation);

    const before = sigma.snapshot();
    const problems = a.kind === b.kind ? universeProblems(env, sigma, a, b) : null;
    if (problems && !(this.constrain(problems) ?? stacks())) return null;
    sigma.restore(before);
    if (this.byCanonicalStructure(env, left, right, true)) return null;

    // The right side is unfolded first, unless that would lose its name for nothing.
    const stuck = rightIsStuck || this.isNameless(env, this.reduce(env, spineOf(rightValue, right.args)));
    if ((a.kind === 'Lambda' || stuck) && !left.frames)
      return this.spines(env, this.unfold(env, left, leftValue), right, relation, stuck);
    return this.spines(env, left, this.unfold(env, right, rightValue), relation);
  }

  /** A primitive projection as an application of its constant, when that constant is the other head. */
  private expandedAgainst(env: Env, { head, args, frames }: Spine, other: Term): Spine | null {
    if (head.kind !== 'Proj' || other.kind !== 'Const' || head.projection.constant.canon !== other.ref.canon)
      return null;
    const expanded = tryExpandProjection(env, this.sigma, head);
    return expanded && spineOf(headOf(expanded), joinArgs(argsOf(expanded), args), frames);
  }

  /** Whether a reduced term is something that could not be the key of a canonical structure. */
  private isNameless(env: Env, spine: Spine): boolean {
    const { head } = spine;
    if (head.kind === 'LetIn') return this.isNameless(env, this.unfold(env, spine, subst1(head.value, head.body)));
    return spine.frames !== null || ['CoFix', 'Meta', 'Rel', 'Lambda', 'Fix'].includes(head.kind);
  }

  private lets(env: Env, a: LetInTerm, b: LetInTerm, relation: Relation): Outcome {
    return (
      firstOf(
        this.sigma,
        () => this.unify(env, a.type, b.type, 'leq'),
        () => this.unify(env, b.type, a.type, 'leq'),
      ) ??
      this.unify(env, a.value, b.value, 'eq') ??
      this.unify(env.pushDefinition(pickBinder(a.binder, b.binder), a.value, a.type), a.body, b.body, relation)
    );
  }

  // Nothing to solve or unfold in either head

  private byFunctionEta(env: Env, fn: LambdaTerm, other: Spine, fnOnLeft: boolean): Outcome {
    const inner = env.pushAssumption(fn.binder, fn.type);
    const body = this.reduce(inner, spineOf(fn.body));
    const applied = whnfSpine(inner, this.sigma, NO_REDUCTION, spineOf(lift(1, zip(other)), [mkRel(1)]));
    return fnOnLeft ? this.spines(inner, body, applied, 'eq') : this.spines(inner, applied, body, 'eq');
  }

  private byRecordEta(env: Env, { head, args, frames }: Spine, other: Spine): Outcome {
    if (head.kind !== 'Construct' || frames) return DIFFERENT;
    const { finiteness, paramCount } = env.block(head.ref.inductive.block);
    const projections = finiteness === 'variant' && projectionsOf(env, head.ref.inductive);
    if (!projections) return DIFFERENT;
    const record = zip(other);
    const fields = projections.map((projection) => mkProj(projection, false, record));
    const plain = new Unifier(this.sigma, { ...this.options, canonical: false }, this.busy);
    return unifyAll(plain, env, args.slice(paramCount), fields);
  }

  private bothRigid(env: Env, left: Spine, right: Spine, relation: Relation): Outcome {
    const [a, b] = [left.head, right.head];
    if (a.kind === b.kind) return this.rigidHeads(env, left, b, relation) ?? unifyStacks(this, env, left, right);
    if (a.kind === 'Lambda' && isBare(left)) return this.byFunctionEta(env, a, right, true);
    if (b.kind === 'Lambda' && isBare(right)) return this.byFunctionEta(env, b, left, false);
    if (a.kind === 'Construct') return this.byRecordEta(env, left, right);
    if (b.kind === 'Construct') return this.byRecordEta(env, right, left);
    const expandedLeft = this.expandedAgainst(env, left, b);
    const expandedRight = this.expandedAgainst(env, right, a);
    return expandedLeft || expandedRight
      ? this.spines(env, expandedLeft ?? left, expandedRight ?? right, relation)
      : DIFFERENT;
  }

  /** The two heads are of one kind. */
  private rigidHeads(env: Env, { head: a, args }: Spine, other: Term, relation: Relation): Outcome {
    if (isGlobalTerm(a)) {
      const b = other as typeof a;
      if (a.ref.canon !== b.ref.canon) return DIFFERENT;
      return a.instance === b.instance
        ? null
        : this.constrain(instanceProblems(env, relation, a, args.length, b.instance));
    }
    switch (a.kind) {
      case 'Sort':
        return this.constrain([{ kind: relation, left: a.sort, right: (other as typeof a).sort }]);
      case 'Prod':
      case 'Lambda': {
        const b = other as typeof a;
        const inner = env.pushAssumption(pickBinder(a.binder, b.binder), a.type);
        return (
          this.unify(env, a.type, b.type, 'eq') ??
          this.unify(inner, a.body, b.body, a.kind === 'Prod' ? relation : 'eq')
        );
      }
      case 'Rel':
        return a.index === (other as typeof a).index ? null : DIFFERENT;
      case 'Var':
      case 'Meta':
        return a.id === (other as typeof a).id ? null : DIFFERENT;
      case 'Int':
      case 'Float':
        return Object.is(a.value, (other as typeof a).value) ? null : DIFFERENT;
      case 'Evar':
        return a.id === (other as typeof a).id ? unifyAll(this, env, a.args, (other as typeof a).args) : DIFFERENT;
      case 'Proj': {
        const b = other as typeof a;
        return a.projection.canon === b.projection.canon ? this.unify(env, a.record, b.record, 'eq') : DIFFERENT;
      }
      case 'Fix':
      case 'CoFix':
        return unifyRecursion(this, env, a, other as typeof a);
      case 'Array': {
        const parts = (array: typeof a) => [array.elementType, array.fallback, ...array.elements];
        return unifyAll(this, env, parts(a), parts(other as typeof a));
      }
      default:
        return DIFFERENT;
    }
  }
}

/** Null on success, which may postpone problems. A failure leaves `sigma` as it was. */
export function tryUnify(
  env: Env,
  sigma: EvarMap,
  a: Term,
  b: Term,
  relation: Relation = 'eq',
  options: UnifyOptions = {},
): UnifyFailure | null {
  return a === b ? null : atomically(sigma, () => new Unifier(sigma, options).unify(env, a, b, relation));
}

/** The same, but throws "Unable to unify". */
export function unify(
  env: Env,
  sigma: EvarMap,
  a: Term,
  b: Term,
  relation: Relation = 'eq',
  options: UnifyOptions = {},
): void {
  const failure = tryUnify(env, sigma, a, b, relation, options);
  if (failure) throw cannotUnify(env, failure.sigma, a, b, failure);
}
