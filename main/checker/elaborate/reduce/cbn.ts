/**
 * `cbn`: call-by-name reduction that unfolds every definition, and remembers the names that it went through so that it
 * can put them back where evaluation gets stuck, and at recursive calls.
 */
import { allPairs } from '../../base/arrays';
import { checkInterrupt } from '../../base/interrupt';
import type { Env } from '../../kernel/env';
import type { ReductionFlags } from '../../kernel/machine';
import { instantiate, instantiateRange, subst1 } from '../../kernel/substitution';
import {
  argsOf,
  headOf,
  mkApp,
  mkCase,
  mkCoFix,
  mkFix,
  mkProj,
  NO_ARGS,
  type CaseTerm,
  type CoFixTerm,
  type ConstTerm,
  type FixTerm,
  type ProjTerm,
  type Term,
} from '../../kernel/term';
import type { EvarMap } from '../evar-map';
import { equalIgnoringUniverses, equalTerms, replaceTerm, view } from '../terms';
import { joinArgs, primitiveReduction, selectBranch } from '../whnf';
import { simplBehaviour, type SimplBehaviour } from './behaviour';
import { definedValue, siblingNamed } from './elimination';
import { everywhere, exposesMatch } from './simpl';

/** Says that the current head, applied to `pending`, is `name` applied to `params`. */
interface Alias {
  readonly name: Term;
  readonly params: readonly Term[];
  readonly pending: readonly Term[];
  /** The name of a constant with a `/` is put back at recursive calls only. */
  readonly volatile: boolean;
}

/** Newest first. */
type Aliases = readonly Alias[];
const NO_ALIASES: Aliases = [];

const isExact = (alias: Alias | undefined): boolean => alias?.pending.length === 0;

/** An older name for the very same term is preferred. */
const withName = (aliases: Aliases, name: Term, behaviour?: SimplBehaviour): Aliases =>
  isExact(aliases[0])
    ? aliases
    : [{ name, params: NO_ARGS, pending: NO_ARGS, volatile: typeof behaviour?.argCount === 'number' }, ...aliases];

function afterBeta(aliases: Aliases, arg: Term): Aliases {
  const moved = aliases.map(({ name, params, pending, volatile }) =>
    pending.length === 0
      ? { name, params: [...params, arg], pending, volatile }
      : { name, params, pending: pending.slice(1), volatile },
  );
  return isExact(moved[1]) ? moved.slice(1) : moved;
}

/** Something that waits for a constructor: an elimination, or a constant whose `!` arguments are being evaluated. */
interface Frame {
  readonly node: CaseTerm | ProjTerm | FixTerm | ConstTerm;
  /** The arguments before the one that is awaited. */
  readonly before: readonly Term[];
  readonly after: readonly Term[];
  /** For a constant, the positions to evaluate next. */
  readonly remaining: readonly number[];
  readonly aliases: Aliases;
  readonly next: Frame | null;
}

interface State {
  readonly head: Term;
  readonly args: readonly Term[];
  readonly frames: Frame | null;
  readonly aliases: Aliases;
}

const stateOf = (head: Term, args: readonly Term[], frames: Frame | null, aliases = NO_ALIASES): State => ({
  head,
  args,
  frames,
  aliases,
});

class Evaluator {
  constructor(
    private readonly env: Env,
    private readonly sigma: EvarMap,
    private readonly flags: ReductionFlags,
  ) {}

  whnf(term: Term): Term {
    const start = stateOf(term, NO_ARGS, null);
    const end = this.run(start);
    if (end === start || (!end.frames && end.head === headOf(term) && end.args === argsOf(term))) return term;
    return this.readBack(end);
  }

  private run(start: State): State {
    for (let state = start; ;) {
      const next = this.step(state);
      if (!next) return state;
      state = next;
    }
  }

  /** The application under the oldest of its names that fits. */
  private refold(head: Term, args: readonly Term[], aliases: Aliases): Term {
    for (let i = aliases.length - 1; i >= 0; i--) {
      const { name, params, pending, volatile } = aliases[i];
      if (!volatile && pending.length <= args.length && pending.every((arg, j) => equalTerms(this.sigma, arg, args[j])))
        return mkApp(name, joinArgs(params, args.slice(pending.length)));
    }
    return mkApp(head, args);
  }

  private readBack({ head, args, frames, aliases }: State): Term {
    let term = this.refold(head, args, aliases);
    for (let frame = frames; frame; frame = frame.next) {
      const { node, before, after } = frame;
      if (node.kind === 'Case')
        term = this.refold(mkCase(node.info, node.motive, term, node.branches), after, frame.aliases);
      else if (node.kind === 'Proj')
        term = this.refold(mkProj(node.projection, node.unfolded, term), after, frame.aliases);
      else term = this.refold(node, [...before, term, ...after], frame.aliases);
    }
    return term;
  }

  private step(state: State): State | null {
    const { env, sigma, flags } = this;
    const { head, args, frames, aliases } = state;
    const replaced = (term: Term | null | undefined, names = aliases) =>
      term ? stateOf(term, args, frames, names) : null;
    checkInterrupt();
    switch (head.kind) {
      case 'App': {
        const moved =
          aliases.length === 0
            ? aliases
            : aliases.map((alias) => ({ ...alias, pending: joinArgs(head.args, alias.pending) }));
        return stateOf(head.head, joinArgs(head.args, args), frames, moved);
      }
      case 'Cast':
        return replaced(head.body);
      case 'Evar':
        return replaced(sigma.value(head));
      case 'Meta':
        return replaced(sigma.metas.get(head.id)?.value);
      case 'Rel':
        return flags.deltaRels ? replaced(env.relValue(head.index), NO_ALIASES) : null;
      case 'Var':
        return flags.delta.variable(head.id) ? replaced(env.named.get(head.id)?.value, withName(aliases, head)) : null;
      case 'Const':
        return flags.delta.constant(head.ref) ? this.unfold(head, state) : null;
      case 'LetIn':
        return flags.zeta
          ? this.contract(stateOf(subst1(head.value, head.body), args, frames, aliases), head.body)
          : null;
      case 'Lambda':
        return flags.beta && args.length > 0 ? this.contract(state, head) : null;
      case 'Case':
        return stateOf(head.scrutinee, NO_ARGS, {
          node: head,
          before: NO_ARGS,
          after: args,
          remaining: [],
          aliases,
          next: frames,
        });
      case 'Proj':
        return this.enterProjection(head, state);
      case 'Fix':
        return this.awaitArgument(head, state, [head.block.decreasing[head.index]]);
      case 'Construct':
      case 'Int':
      case 'Float':
      case 'Array':
        return frames && this.resume(state, frames);
      case 'CoFix': {
        const inspected = frames?.node.kind === 'Case' || frames?.node.kind === 'Proj';
        return flags.cofix && inspected ? this.unfoldRecursion(head, state) : null;
      }
      default:
        return null;
    }
  }

  /** Contracts as many redexes as `shape` has leading lambdas. */
  private contract({ head, args, frames, aliases }: State, shape: Term): State {
    let used = 0;
    for (; used < args.length && shape.kind === 'Lambda' && head.kind === 'Lambda'; used++) {
      if (aliases.length > 0) aliases = afterBeta(aliases, args[used]);
      [head, shape] = [head.body, shape.body];
    }
    return stateOf(instantiateRange(head, args, 0, used), args.slice(used), frames, aliases);
  }

  private awaitArgument(
    node: FixTerm | ConstTerm,
    { args, frames, aliases }: State,
    [position, ...remaining]: readonly number[],
  ): State | null {
    if (position >= args.length) return null;
    return stateOf(args[position], NO_ARGS, {
      node,
      before: args.slice(0, position),
      after: args.slice(position + 1),
      remaining,
      aliases,
      next: frames,
    });
  }

  private unfold(head: ConstTerm, state: State): State | null {
    const { env, sigma } = this;
    const { args, frames, aliases } = state;
    const body = env.constantValue(head.ref, head.instance);
    if (!body) {
      const primitive = env.constant(head.ref).definition.kind === 'primitive';
      const result = primitive ? primitiveReduction.call(env, sigma, mkApp(head, args)) : null;
      return result && stateOf(result, NO_ARGS, frames);
    }
    const behaviour = simplBehaviour(env, head.ref);
    if (!behaviour) return stateOf(body, args, frames, withName(aliases, head));
    if (behaviour.never || args.length < (behaviour.argCount ?? 0)) return null;
    if (behaviour.nomatch) return this.unfoldWithoutMatch(head, body, behaviour, state);
    if (behaviour.constructorArgs.length > 0) return this.awaitArgument(head, state, behaviour.constructorArgs);
    return stateOf(body, args, frames, withName(aliases, head, behaviour));
  }

  private unfoldWithoutMatch(
    head: ConstTerm,
    body: Term,
    behaviour: SimplBehaviour,
    { args, frames, aliases }: State,
  ): State | null {
    const { constructorArgs } = behaviour;
    const start =
      constructorArgs.length > 0
        ? this.awaitArgument(head, stateOf(head, args, null, aliases), constructorArgs)
        : stateOf(body, args, null, withName(aliases, head, behaviour));
    if (!start) return null;
    const end = this.run(start);
    const inner: Frame[] = [];
    for (let frame = end.frames; frame; frame = frame.next) inner.push(frame);
    if (inner.some((frame) => frame.aliases.every((alias) => alias.volatile)) || exposesMatch(end.head)) return null;
    const result = this.readBack(end);
    const unchanged = headOf(result) === head && allPairs(argsOf(result), args, (a, b) => equalTerms(this.sigma, a, b));
    if (unchanged || inner[inner.length - 1]?.node === head) return null;
    return stateOf(
      end.head,
      end.args,
      inner.reduceRight<Frame | null>((next, frame) => ({ ...frame, next }), frames),
      end.aliases,
    );
  }

  private enterProjection(head: ProjTerm, { args, frames, aliases }: State): State | null {
    const { constant, paramCount } = head.projection;
    if (!head.unfolded && !this.flags.delta.constant(constant)) return null;
    const behaviour = simplBehaviour(this.env, constant);
    if (behaviour?.never || args.length + paramCount + 1 < (behaviour?.argCount ?? 0)) return null;
    const isConstructor = (arg: Term | undefined) => !!arg && headOf(this.whnf(arg)).kind === 'Construct';
    if (
      behaviour?.constructorArgs.some(
        (position) => position > paramCount && !isConstructor(args[position - paramCount - 1]),
      )
    )
      return null;
    return stateOf(head.record, NO_ARGS, {
      node: head,
      before: NO_ARGS,
      after: args,
      remaining: [],
      aliases,
      next: frames,
    });
  }

  /** Hands a constructor to the frame that waits for it. */
  private resume({ head, args }: State, { node, before, after, remaining, aliases, next }: Frame): State | null {
    const { env, flags } = this;
    if (node.kind === 'Case' || node.kind === 'Proj') {
      if (!flags.match || head.kind !== 'Construct') return null;
      const result =
        node.kind === 'Case'
          ? selectBranch(env, node, head.ref.index, args)
          : args[node.projection.paramCount + node.projection.index];
      return stateOf(result, after, next);
    }
    const outer = stateOf(node, [...before, mkApp(head, args), ...after], next, aliases);
    if (node.kind === 'Fix') return flags.fix ? this.unfoldRecursion(node, outer) : null;
    if (!flags.match && !flags.fix) return null;
    if (remaining.length > 0) return this.awaitArgument(node, outer, remaining);
    const body = env.constantValue(node.ref, node.instance);
    return body && stateOf(body, outer.args, next, withName(aliases, node, simplBehaviour(env, node.ref)));
  }

  private unfoldRecursion(term: FixTerm | CoFixTerm, { args, frames, aliases }: State): State {
    const { env, sigma } = this;
    const exact = isExact(aliases[0]) ? aliases[0] : null;
    const direct = exact && aliases.length === 1;
    const functions = term.block.binders.map(({ name }, index) => {
      if (index === term.index) return direct ? mkApp(exact.name, exact.params) : term;
      const other = (term.kind === 'Fix' ? mkFix : mkCoFix)(index, term.block);
      const sibling =
        exact?.name.kind === 'Const' && exact.params.length === 0 ? siblingNamed(env, exact.name, name) : null;
      const value = sibling && definedValue(env, sibling);
      return value && equalIgnoringUniverses(sigma, value, other) ? sibling : other;
    });
    const body = instantiate(term.block.bodies[term.index], functions);
    const contracted = this.contract(stateOf(body, args, frames), body);
    if (direct) return contracted;
    const refolded = aliases.reduceRight(
      (result, { name, params, pending }) => replaceTerm(sigma, mkApp(term, pending), mkApp(name, params), result),
      contracted.head,
    );
    return stateOf(refolded, contracted.args, frames);
  }
}

const whnfCbn = (env: Env, sigma: EvarMap, flags: ReductionFlags, term: Term): Term =>
  new Evaluator(env, sigma, flags).whnf(view(sigma, term));

export function cbn(env: Env, sigma: EvarMap, flags: ReductionFlags, term: Term): Term {
  // Without zeta, the lets of the term itself stay folded.
  const inner = flags.zeta ? flags : { ...flags, deltaRels: false };
  return everywhere(env, sigma, term, (local, subterm) =>
    whnfCbn(local, sigma, local === env ? flags : inner, subterm),
  );
}
