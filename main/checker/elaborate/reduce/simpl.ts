/**
 * `simpl`, `hnf` and `red`. The first two unfold a definition when that lets a `match` or a fixpoint reduce, and give the
 * recursive calls the name of the definition back.
 */
import { mapShared } from '../../base/arrays';
import { userError } from '../../base/errors';
import { checkInterrupt } from '../../base/interrupt';
import type { Env } from '../../kernel/env';
import { lift, subst1 } from '../../kernel/substitution';
import {
  mkMeta,
  HAS_META,
  argsOf,
  headOf,
  mkApp,
  mkCase,
  mkCoFix,
  mkFix,
  mkProd,
  mkProj,
  mkRel,
  type CaseTerm,
  type CoFixTerm,
  type ConstTerm,
  type FixTerm,
  type ProjTerm,
  type Term,
} from '../../kernel/term';
import { iterTerm, mapWithDepth } from '../../kernel/traversal';
import { mapKeepingPatterns } from '../case-parts';
import type { EvarMap } from '../evar-map';
import { view, viewLambdas } from '../terms';
import {
  normalBeta,
  applyBeta,
  BETA_ZETA,
  normalBetaIota,
  normalBetaIotaZeta,
  whnfBetaIota,
  primitiveReduction,
  selectBranch,
  unfoldRecursion,
  whnfBetaIotaZeta,
  whnfWith,
} from '../whnf';
import { simplBehaviour } from './behaviour';
import {
  classifyDefinition,
  definedValue,
  mutualNames,
  refoldedCall,
  siblingNamed,
  type Elimination,
  type FixWrapper,
} from './elimination';
import { transparentValue } from './evaluable';

/** Keyed by the body of a constant, on which alone the answer depends. */
const eliminations = new WeakMap<object, Elimination>();

const isValue = (head: Term): boolean => ['Construct', 'CoFix', 'Int', 'Float', 'Array'].includes(head.kind);

export function exposesMatch(term: Term): boolean {
  while (term.kind === 'Lambda' || term.kind === 'LetIn' || term.kind === 'Cast' || term.kind === 'App')
    term = term.kind === 'App' ? term.head : term.body;
  return term.kind === 'Case';
}

/** Metas from this one down stand for the recursive calls that are written with too few arguments. */
const FIRST_SHORT_CALL = -1_000_000;

/** The short calls that still lack arguments once the functions that receive them are applied and unfolded. */
function incompleteCalls(env: Env, sigma: EvarMap, body: Term, minArgs: number): Set<number> {
  const found: number[] = [];
  const visit = (part: Term, unfolds: boolean): void => {
    if (!(part.flags & HAS_META)) return;
    const term = whnfBetaIotaZeta(env, sigma, part);
    const [head, args, known] = [headOf(term), argsOf(term), found.length];
    if (head.kind === 'Meta' && args.length < minArgs) found.push(head.id);
    const value = unfolds && head.kind !== 'Rel' ? transparentValue(env, head) : null;
    if (head.kind === 'Meta') args.forEach((arg) => visit(arg, unfolds));
    else iterTerm(term, (child) => visit(child, unfolds && !value));
    if (!value || found.length === known) return;
    found.length = known;
    visit(mkApp(value, args), true);
  };
  visit(body, true);
  return new Set(found);
}

/**
 * One unfolding of a (co)fixpoint. `calls[i]` replaces its `i`th function wherever that gets `minArgs` arguments, if only
 * after reduction: a definition by `induction` passes its hypothesis to the case, which applies it.
 */
function unfoldWithNames(
  env: Env,
  sigma: EvarMap,
  term: FixTerm | CoFixTerm,
  calls: readonly (Term | null)[],
  minArgs: number,
): Term {
  const { block } = term;
  const count = calls.length;
  const unnamed = (index: number) => (term.kind === 'Fix' ? mkFix : mkCoFix)(index, block);
  const short: number[] = [];
  const visit = (subterm: Term, depth: number): Term => {
    if (subterm.loose <= depth) return subterm;
    const head = headOf(subterm);
    if (head.kind !== 'Rel' || head.index <= depth) return mapWithDepth(subterm, depth, visit);
    const args = mapShared(argsOf(subterm), (arg) => visit(arg, depth));
    if (head.index > depth + count) return mkApp(mkRel(head.index - count), args);
    const index = depth + count - head.index;
    const call = calls[index];
    if (!call) return mkApp(lift(depth, unnamed(index)), args);
    if (args.length >= minArgs) return applyBeta(sigma, lift(depth, call), args);
    return mkApp(mkMeta(FIRST_SHORT_CALL + 1 - short.push(index)), args);
  };
  const direct = visit(block.bodies[term.index], 0);
  if (short.length === 0) return direct;
  const body = visit(normalBeta(env, sigma, block.bodies[term.index]), 0);
  const incomplete = incompleteCalls(env, sigma, body, minArgs);
  const fill = (part: Term, depth: number): Term => {
    if (part.kind !== 'Meta') return part.flags & HAS_META ? mapWithDepth(part, depth, fill) : part;
    if (part.id > FIRST_SHORT_CALL) return part;
    const index = short[FIRST_SHORT_CALL - part.id];
    return lift(depth, incomplete.has(part.id) ? unnamed(index) : calls[index]!);
  };
  return fill(body, 0);
}

/** Weak-head simplification in one environment. Methods give null where no step is possible. */
export class Simplifier {
  /** Terms known not to evaluate to a constructor. Without it, `a + b + c + ...` takes exponential time. */
  private stuck: Set<Term> | null = null;

  constructor(
    private readonly env: Env,
    private readonly sigma: EvarMap,
  ) {}

  whnf(start: Term): Term {
    for (let term = start; ;) {
      term = view(this.sigma, term);
      const [head, args] = [headOf(term), argsOf(term)];
      const next = this.step(head, args);
      if (!next) return term;
      if (head.kind === 'Const' && simplBehaviour(this.env, head.ref)?.nomatch) {
        const result = this.whnf(next);
        return exposesMatch(result) ? term : result;
      }
      term = next;
    }
  }

  /** One step at the head. */
  step(head: Term, args: readonly Term[]): Term | null {
    checkInterrupt();
    switch (head.kind) {
      case 'Lambda':
        return args.length > 0 ? applyBeta(this.sigma, head, args) : null;
      case 'LetIn':
        return mkApp(subst1(head.value, head.body), args);
      case 'Cast':
        return mkApp(head.body, args);
      case 'Case': {
        const branch = this.reduceMatch(head);
        return branch && mkApp(branch, args);
      }
      case 'Fix': {
        const evaluated = this.evaluateDecreasing(head, args);
        return evaluated && mkApp(unfoldRecursion(head), evaluated);
      }
      case 'Proj':
        return this.reduceProjection(head, args);
      case 'Const':
        return this.reduceConstant(head, args);
      case 'Var':
      case 'Rel': {
        const body = transparentValue(this.env, head);
        return body && this.eliminate(head, body, classifyDefinition(this.env, this.sigma, body), args);
      }
      default:
        return null;
    }
  }

  /** Unfolds whatever is transparent, until a constructor shows. */
  private toValue(start: Term): Term | null {
    if (this.stuck?.has(start)) return null;
    for (let term: Term | null = start; term; term = this.unfoldHead(term)) {
      term = this.whnf(term);
      if (isValue(headOf(term))) return term;
    }
    (this.stuck ??= new Set()).add(start);
    return null;
  }

  private unfoldHead(term: Term): Term | null {
    const body = transparentValue(this.env, headOf(term));
    return body && mkApp(body, argsOf(term));
  }

  private reduceMatch(match: CaseTerm): Term | null {
    const { env, sigma } = this;
    if (this.stuck?.has(match.scrutinee)) return null;
    for (let term = match.scrutinee; ;) {
      term = this.whnf(term);
      const [head, args] = [headOf(term), argsOf(term)];
      if (head.kind === 'Construct') return selectBranch(env, match, head.ref.index, args);
      const rebuilt = (scrutinee: Term) => mkCase(match.info, match.motive, mkApp(scrutinee, args), match.branches);
      if (head.kind === 'CoFix') return rebuilt(unfoldRecursion(head));
      const body = transparentValue(env, head);
      if (!body) {
        (this.stuck ??= new Set()).add(match.scrutinee);
        return null;
      }
      if (body.kind === 'CoFix' && head.kind === 'Const') {
        const calls = body.block.binders.map(({ name }, i) =>
          i === body.index ? head : siblingNamed(env, head, name),
        );
        return rebuilt(unfoldWithNames(this.env, sigma, body, calls, args.length));
      }
      term = mkApp(body, args);
    }
  }

  /** The arguments, with those at `positions` evaluated to constructors. */
  private evaluateArguments(args: readonly Term[], positions: readonly number[]): readonly Term[] | null {
    if (positions.length === 0) return args;
    const evaluated = args.slice();
    for (const position of positions) {
      const value = position < args.length ? this.toValue(args[position]) : null;
      if (!value || headOf(value).kind === 'CoFix') return null;
      evaluated[position] = value;
    }
    return evaluated;
  }

  private evaluateDecreasing(fix: FixTerm, args: readonly Term[]): readonly Term[] | null {
    return this.evaluateArguments(args, [fix.block.decreasing[fix.index]]);
  }

  private project({ projection }: ProjTerm, record: Term): Term | null {
    const value = this.toValue(record);
    return value && headOf(value).kind === 'Construct' ? argsOf(value)[projection.paramCount + projection.index] : null;
  }

  private reduceProjection(head: ProjTerm, args: readonly Term[]): Term | null {
    const { constant, paramCount } = head.projection;
    const behaviour = head.unfolded ? undefined : simplBehaviour(this.env, constant);
    if (!head.unfolded && (behaviour?.never || !this.env.strategy.transparency.constant(constant))) return null;
    const positions = (behaviour?.constructorArgs ?? []).map((position) => position - paramCount - 1);
    const evaluated = this.evaluateArguments(
      args,
      positions.filter((position) => position >= 0),
    );
    const field = evaluated && this.project(head, head.record);
    return field && mkApp(field, evaluated);
  }

  private reduceConstant(head: ConstTerm, given: readonly Term[]): Term | null {
    const { env, sigma } = this;
    const { definition } = env.constant(head.ref);
    if (definition.kind === 'primitive') return primitiveReduction.call(env, sigma, mkApp(head, given));
    const body = transparentValue(env, head);
    if (!body) return null;
    let elimination = head.instance.length === 0 ? eliminations.get(definition) : undefined;
    if (!elimination) {
      elimination = classifyDefinition(env, sigma, body);
      if (head.instance.length === 0) eliminations.set(definition, elimination);
    }
    const behaviour = simplBehaviour(env, head.ref);
    if (!behaviour) return this.eliminate(head, body, elimination, given);

    const { never, constructorArgs, argCount } = behaviour;
    if (never || given.length < (argCount ?? 0) || constructorArgs.some((position) => position >= given.length))
      return null;
    const args = this.evaluateArguments(given, constructorArgs);
    if (!args) return null;
    const forced = argCount !== null && (constructorArgs.length === 0 || elimination.kind === 'none');
    return (
      this.eliminate(head, body, elimination, args) ?? (forced ? whnfBetaIotaZeta(env, sigma, mkApp(body, args)) : null)
    );
  }

  /** Unfolds and contracts until an elimination is at the head. */
  private exposeElimination(start: Term): Term {
    for (let term = start; ;) {
      term = view(this.sigma, term);
      const [head, args] = [headOf(term), argsOf(term)];
      const contractible = head.kind === 'Lambda' || head.kind === 'LetIn' || head.kind === 'Cast';
      const body = definedValue(this.env, head);
      const next = body ? mkApp(body, args) : contractible ? this.step(head, args) : null;
      if (!next) return term;
      term = next;
    }
  }

  private eliminate(name: Term, body: Term, elimination: Elimination, args: readonly Term[]): Term | null {
    if (elimination.kind === 'none' || args.length < elimination.minArgs) return null;
    if (elimination.kind === 'fix') return this.eliminateFix(name, body, elimination.wrapper, args);
    const exposed = this.exposeElimination(mkApp(body, args));
    const head = headOf(exposed);
    const reduced =
      elimination.kind === 'match' && head.kind === 'Case'
        ? this.reduceMatch(head)
        : this.reduceThroughProjection(head);
    return reduced && mkApp(reduced, argsOf(exposed));
  }

  /** Reduces the projection that is inside any number of matches, and then these if it can. */
  private reduceThroughProjection(term: Term): Term | null {
    if (term.kind === 'Proj') return this.project(term, this.reduceThroughProjection(term.record) ?? term.record);
    const scrutinee = term.kind === 'Case' ? this.reduceThroughProjection(term.scrutinee) : null;
    if (term.kind !== 'Case' || !scrutinee) return null;
    const match = mkCase(term.info, term.motive, scrutinee, term.branches);
    return this.reduceMatch(match) ?? match;
  }

  private eliminateFix(name: Term, body: Term, wrapper: FixWrapper, args: readonly Term[]): Term | null {
    const { env, sigma } = this;
    const { domains, passed, fix: generic } = wrapper;
    const rank = generic.block.decreasing[generic.index];
    const position = rank < passed.length ? passed[rank] : domains.length + rank - passed.length;
    const evaluated = this.evaluateArguments(args, [position]);
    if (!evaluated) return null;

    const mutual = generic.block.bodies.length > 1;
    if (mutual) {
      // The functions of a mutual block get the names of the definitions that hold it directly.
      const inner = whnfWith(env, sigma, BETA_ZETA, mkApp(body, evaluated));
      const innerBody = definedValue(env, headOf(inner));
      if (innerBody)
        return this.eliminate(headOf(inner), innerBody, classifyDefinition(env, sigma, innerBody), argsOf(inner));
    }
    const exposed = this.exposeElimination(mkApp(body, evaluated));
    const fix = headOf(exposed);
    if (fix.kind !== 'Fix') return null;
    const names = mutual ? mutualNames(env, sigma, name, wrapper) : [name];
    const calls = names.map((each) => each && refoldedCall(each, wrapper, evaluated));
    return mkApp(unfoldWithNames(this.env, sigma, fix, calls, passed.length), argsOf(exposed));
  }
}

/** Applies a weak-head reduction everywhere, from the outside in. */
export function everywhere(env: Env, sigma: EvarMap, term: Term, reduceHead: (env: Env, term: Term) => Term): Term {
  const visit = (local: Env, subterm: Term): Term => {
    const reduced = reduceHead(local, subterm);
    if (reduced.kind !== 'App' || reduced.head.kind !== 'Const')
      return mapKeepingPatterns(local, sigma, reduced, visit);
    const args = mapShared(reduced.args, (arg) => visit(local, arg));
    return args === reduced.args ? reduced : mkApp(reduced.head, args);
  };
  return visit(env, term);
}

export function simpl(env: Env, sigma: EvarMap, term: Term): Term {
  let [current, simplifier] = [env, new Simplifier(env, sigma)];
  return everywhere(env, sigma, term, (local, subterm) => {
    if (local !== current) [current, simplifier] = [local, new Simplifier(local, sigma)];
    return simplifier.whnf(subterm);
  });
}

/** `hnf`, with the redexes below the head left as they are. */
export function hnfHeadOnly(env: Env, sigma: EvarMap, start: Term): Term {
  const simplifier = new Simplifier(env, sigma);
  for (let term = start; ;) {
    term = simplifier.whnf(term);
    const [head, args] = [headOf(term), argsOf(term)];
    if (head.kind === 'Proj' && !head.unfolded && env.strategy.transparency.constant(head.projection.constant)) {
      term = mkApp(mkProj(head.projection, true, head.record), args);
      continue;
    }
    const value = transparentValue(env, head);
    if (!value) return term;
    const { body } = viewLambdas(sigma, value);
    if (body.kind === 'Fix' || body.kind === 'CoFix') return term;
    const isProjection =
      body.kind === 'Proj' && head.kind === 'Const' && body.projection.constant.canon === head.ref.canon;
    if (isProjection && args.length <= body.projection.paramCount) return term;
    term = mkApp(value, args);
  }
}

export const hnf = (env: Env, sigma: EvarMap, term: Term): Term =>
  normalBetaIota(env, sigma, hnfHeadOnly(env, sigma, term));

/** Unfolds the head constant of the conclusion; null if there is none. */
export function tryRed(env: Env, sigma: EvarMap, start: Term): Term | null {
  const term = whnfBetaIota(env, sigma, view(sigma, start));
  const [head, args] = [headOf(term), argsOf(term)];
  const inside = (part: Term | undefined, rebuild: (reduced: Term) => Term): Term | null => {
    const reduced = part && tryRed(env, sigma, part);
    return reduced ? normalBetaIotaZeta(env, sigma, rebuild(reduced)) : null;
  };
  if (head.kind === 'Fix') {
    const position = head.block.decreasing[head.index];
    return inside(args[position], (reduced) =>
      mkApp(
        head,
        args.map((arg, i) => (i === position ? reduced : arg)),
      ),
    );
  }
  switch (term.kind) {
    case 'App':
      return inside(head, (reduced) => mkApp(reduced, args));
    case 'Prod': {
      const body = tryRed(env.pushAssumption(term.binder, term.type), sigma, term.body);
      return body && mkProd(term.binder, term.type, body);
    }
    case 'LetIn':
      return tryRed(env, sigma, subst1(term.value, term.body));
    case 'Case':
      return inside(term.scrutinee, (reduced) => mkCase(term.info, term.motive, reduced, term.branches));
    case 'Proj': {
      const record = whnfBetaIotaZeta(env, sigma, tryRed(env, sigma, term.record) ?? term.record);
      if (headOf(record).kind !== 'Construct') return null;
      return normalBetaIotaZeta(env, sigma, argsOf(record)[term.projection.paramCount + term.projection.index]);
    }
    default:
      return transparentValue(env, term);
  }
}

export const red = (env: Env, sigma: EvarMap, term: Term): Term =>
  tryRed(env, sigma, term) ?? userError('No head constant to reduce.');
