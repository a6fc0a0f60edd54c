/**
 * Weak-head reduction by substitution. Unlike the kernel's lazy machine it leaves arguments as they were written, and
 * shows the eliminations that wait for a stuck head, which is what unification needs.
 */
import { tabulate } from '../base/arrays';
import { anomaly } from '../base/errors';
import { Hook } from '../base/hook';
import { checkInterrupt } from '../base/interrupt';
import { assumption, definition, type Decl, type Telescope } from '../kernel/context';
import type { Env } from '../kernel/env';
import type { Sort } from '../kernel/sorts';
import { instantiate, instantiateLevels, instantiateRange, subst1 } from '../kernel/substitution';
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
  type FixTerm,
  type ProjTerm,
  type Term,
} from '../kernel/term';
import { Transparency } from '../kernel/transparency';
import { mapTerm } from '../kernel/traversal';
import type { EvarMap } from './evar-map';
import { mapWithEnv, view } from './terms';

export interface Reductions {
  readonly beta: boolean;
  /** Matches, fixpoints, cofixpoints and projections. */
  readonly iota: boolean;
  readonly zeta: boolean;
  /** What may be unfolded. With any, so may definitions that have a de Bruijn index. */
  readonly delta: Transparency | null;
}

export const NO_REDUCTION: Reductions = { beta: false, iota: false, zeta: false, delta: null };
export const BETA: Reductions = { beta: true, iota: false, zeta: false, delta: null };
export const BETA_IOTA: Reductions = { beta: true, iota: true, zeta: false, delta: null };
export const BETA_ZETA: Reductions = { beta: true, iota: false, zeta: true, delta: null };
export const BETA_IOTA_ZETA: Reductions = { beta: true, iota: true, zeta: true, delta: null };
export const ALL: Reductions = { beta: true, iota: true, zeta: true, delta: Transparency.full };
export const ALL_BUT_ZETA: Reductions = { beta: true, iota: true, zeta: false, delta: Transparency.full };
export const allUnder = (delta: Transparency): Reductions => ({ beta: true, iota: true, zeta: true, delta });

/** An elimination that waits for what is inside it: a scrutinee, a record, or the decreasing argument of a fixpoint. */
export interface Frame {
  /** Its own scrutinee or record is stale. */
  readonly node: CaseTerm | ProjTerm | FixTerm;
  /** A fixpoint's arguments before the decreasing one. */
  readonly before: readonly Term[];
  /** What the result is applied to. */
  readonly args: readonly Term[];
  readonly next: Frame | null;
}

/** `head` applied to `args`, inside `frames`, innermost first. */
export interface Spine {
  readonly head: Term;
  readonly args: readonly Term[];
  readonly frames: Frame | null;
}

export const spineOf = (head: Term, args = NO_ARGS, frames: Frame | null = null): Spine => ({ head, args, frames });

/** Puts a term into the innermost frame alone. */
function plug(term: Term, { node, before, args }: Frame): Term {
  if (node.kind === 'Fix') return mkApp(node, [...before, term, ...args]);
  if (node.kind === 'Proj')
    return mkApp(term === node.record ? node : mkProj(node.projection, node.unfolded, term), args);
  return mkApp(term === node.scrutinee ? node : mkCase(node.info, node.motive, term, node.branches), args);
}

export function zip({ head, args, frames }: Spine): Term {
  let term = mkApp(head, args);
  for (let frame = frames; frame; frame = frame.next) term = plug(term, frame);
  return term;
}

export const joinArgs = (first: readonly Term[], second: readonly Term[]): readonly Term[] =>
  second.length === 0 ? first : first.length === 0 ? second : first.concat(second);
const dropArgs = (args: readonly Term[], count: number): readonly Term[] =>
  count === 0 ? args : count === args.length ? NO_ARGS : args.slice(count);

/** The body of the selected function, with the block's functions put back for its recursive calls. */
export function unfoldRecursion(term: FixTerm | CoFixTerm): Term {
  const make = term.kind === 'Fix' ? mkFix : mkCoFix;
  const functions = tabulate<Term>(term.block.bodies.length, (i) => (i === term.index ? term : make(i, term.block)));
  return instantiate(term.block.bodies[term.index], functions);
}

/** The branch for a constructor, with these arguments (parameters included) substituted and its lets contracted. */
export function selectBranch(env: Env, match: CaseTerm, index: number, args: readonly Term[]): Term {
  let body = match.branches[index];
  let used = match.info.paramCount;
  const values: Term[] = [];
  for (const _ of env.inductive(match.info.inductive).constructors[index].args) {
    if (body.kind === 'Lambda') values.push(args[used++]);
    else if (body.kind === 'LetIn') values.push(instantiate(body.value, values));
    else break;
    body = body.body;
  }
  return mkApp(instantiate(body, values), dropArgs(args, used));
}

/** Computes a primitive operation on its arguments, or gives null if it is stuck. */
export const primitiveReduction = new Hook<(env: Env, sigma: EvarMap, application: Term) => Term | null>(
  'Primitive operations',
  () => null,
);

/** Solved existential variables and metas with a value are always replaced, and casts dropped. */
export function whnfSpine(env: Env, sigma: EvarMap, rules: Reductions, start: Spine): Spine {
  let { head, args, frames } = start;
  for (;;) {
    let next: Term | null = null;
    switch (head.kind) {
      case 'App':
        args = joinArgs(head.args, args);
        head = head.head;
        continue;
      case 'Cast':
        next = head.body;
        break;
      case 'Evar':
        next = sigma.value(head);
        break;
      case 'Meta':
        next = sigma.metas.get(head.id)?.value ?? null;
        break;
      case 'Rel':
        if (rules.delta) next = env.relValue(head.index);
        break;
      case 'Var':
        if (rules.delta?.variable(head.id)) next = env.named.get(head.id)?.value ?? null;
        break;
      case 'Const': {
        if (!rules.delta?.constant(head.ref)) break;
        checkInterrupt();
        const { definition } = env.constant(head.ref);
        if (definition.kind === 'defined') next = instantiateLevels(definition.body, head.instance);
        else if (definition.kind === 'primitive' && (next = primitiveReduction.call(env, sigma, mkApp(head, args))))
          args = NO_ARGS;
        break;
      }
      case 'LetIn':
        if (rules.zeta) next = subst1(head.value, head.body);
        break;
      case 'Lambda': {
        if (!rules.beta || args.length === 0) break;
        let count = 0;
        for (next = head as Term; count < args.length && next.kind === 'Lambda'; count++) next = next.body;
        next = instantiateRange(next, args, 0, count);
        args = dropArgs(args, count);
        break;
      }
      case 'Case':
      case 'Proj':
        if (head.kind === 'Proj' && !head.unfolded && !rules.delta?.constant(head.projection.constant)) break;
        frames = { node: head, before: NO_ARGS, args, next: frames };
        next = head.kind === 'Case' ? head.scrutinee : head.record;
        args = NO_ARGS;
        break;
      case 'Fix': {
        const position = head.block.decreasing[head.index];
        if (position >= args.length) break;
        frames = { node: head, before: args.slice(0, position), args: dropArgs(args, position + 1), next: frames };
        next = args[position];
        args = NO_ARGS;
        break;
      }
      case 'Construct': {
        if (!frames || !rules.iota) break;
        checkInterrupt();
        const frame: Frame = frames;
        const { node } = frame;
        if (node.kind === 'Case') next = selectBranch(env, node, head.ref.index, args);
        else if (node.kind === 'Proj') next = args[node.projection.paramCount + node.projection.index];
        else next = unfoldRecursion(node);
        args = node.kind === 'Fix' ? [...frame.before, mkApp(head, args), ...frame.args] : frame.args;
        frames = frame.next;
        break;
      }
      case 'CoFix':
        if (frames && frames.node.kind !== 'Fix' && rules.iota) next = unfoldRecursion(head);
        break;
    }
    if (!next) return { head, args, frames };
    head = next;
  }
}

/** Returns the term itself when its head is plainly stuck. */
export function whnfWith(env: Env, sigma: EvarMap, rules: Reductions, term: Term): Term {
  const head = headOf(term);
  switch (head.kind) {
    case 'Prod':
    case 'Sort':
    case 'Ind':
    case 'Construct':
      return term;
    case 'Const':
    case 'Var':
    case 'Rel':
      if (!rules.delta) return term;
  }
  const spine = whnfSpine(env, sigma, rules, spineOf(head, argsOf(term)));
  return spine.head === head && spine.args === argsOf(term) && !spine.frames ? term : zip(spine);
}

/** With every rule, unfolding even what `Opaque` hides. The result needs no `view`. */
export const whnf = (env: Env, sigma: EvarMap, term: Term): Term => whnfWith(env, sigma, ALL, term);
export const whnfBeta = (env: Env, sigma: EvarMap, term: Term): Term => whnfWith(env, sigma, BETA, term);
export const whnfBetaIota = (env: Env, sigma: EvarMap, term: Term): Term => whnfWith(env, sigma, BETA_IOTA, term);
export const whnfBetaIotaZeta = (env: Env, sigma: EvarMap, term: Term): Term =>
  whnfWith(env, sigma, BETA_IOTA_ZETA, term);

/** Beta and iota, unfolding definitions only where that lets a match, fixpoint or projection reduce. */
export function whnfForIota(env: Env, sigma: EvarMap, transparency: Transparency, start: Spine): Spine {
  for (let spine = start; ;) {
    spine = whnfSpine(env, sigma, BETA_IOTA, spine);
    const { frames } = spine;
    if (!frames) return spine;
    const {
      head,
      args,
      frames: stuck,
    } = whnfSpine(env, sigma, allUnder(transparency), spineOf(spine.head, spine.args));
    if (stuck || !(head.kind === 'Construct' || (head.kind === 'CoFix' && frames.node.kind === 'Case'))) return spine;
    spine = { head, args, frames };
  }
}

/** The full normal form under these rules. Parts that do not change are shared. */
export function normalForm(env: Env, sigma: EvarMap, rules: Reductions, term: Term): Term {
  if (rules.delta) {
    const inEnv = (local: Env, t: Term): Term => mapWithEnv(local, whnfWith(local, sigma, rules, t), inEnv);
    return inEnv(env, term);
  }
  const visit = (t: Term): Term => {
    const { kind } = headOf(t);
    const waits = kind === 'Case' || kind === 'Fix' || kind === 'Proj';
    if (!waits) return mapTerm(whnfWith(env, sigma, rules, t), visit);
    const spine = whnfSpine(env, sigma, rules, spineOf(t));
    return mapTerm(isUnreduced(t, spine) ? t : zip(spine), visit);
  };
  return visit(term);
}

/** Whether the spine is the term merely taken apart. */
function isUnreduced(term: Term, spine: Spine): boolean {
  const frames: Frame[] = [];
  for (let frame = spine.frames; frame; frame = frame.next) frames.push(frame);
  for (const { node, before } of frames.reverse()) {
    if (headOf(term) !== node) return false;
    const inner =
      node.kind === 'Fix' ? argsOf(term)[before.length] : node.kind === 'Case' ? node.scrutinee : node.record;
    if (!inner) return false;
    term = inner;
  }
  return headOf(term) === spine.head && argsOf(term) === spine.args;
}

export const normalBeta = (env: Env, sigma: EvarMap, term: Term): Term => normalForm(env, sigma, BETA, term);
export const normalBetaIota = (env: Env, sigma: EvarMap, term: Term): Term => normalForm(env, sigma, BETA_IOTA, term);
export const normalBetaIotaZeta = (env: Env, sigma: EvarMap, term: Term): Term =>
  normalForm(env, sigma, BETA_IOTA_ZETA, term);

/** Applies a function, contracting the redexes that its leading lambdas form. */
export function applyBeta(sigma: EvarMap, fn: Term, args: readonly Term[]): Term {
  let used = 0;
  for (; used < args.length; used++) {
    const viewed = view(sigma, fn);
    if (viewed.kind !== 'Lambda') break;
    fn = viewed.body;
  }
  return mkApp(instantiateRange(fn, args, 0, used), dropArgs(args, used));
}

// Types

/** The type of a function of this type once it is applied to the arguments; null if it has too few products. */
export function tryApplyType(env: Env, sigma: EvarMap, type: Term, args: readonly Term[]): Term | null {
  let start = 0;
  for (let i = 0; i < args.length; i++) {
    if (type.kind !== 'Prod') {
      type = whnf(env, sigma, instantiateRange(type, args, start, i));
      start = i;
      if (type.kind !== 'Prod') return null;
    }
    type = type.body;
  }
  return instantiateRange(type, args, start, args.length);
}

export const applyType = (env: Env, sigma: EvarMap, type: Term, args: readonly Term[]): Term =>
  tryApplyType(env, sigma, type, args) ?? anomaly('a function is applied to too many arguments');

function splay(env: Env, sigma: EvarMap, term: Term, kind: 'Prod' | 'Lambda', limit: number): Telescope {
  const context: Decl[] = [];
  while (context.length < limit && (term = whnf(env, sigma, term)).kind === kind) {
    const decl = assumption(term.binder, term.type);
    context.push(decl);
    env = env.push(decl);
    term = term.body;
  }
  return { context, body: term };
}

/** Finds products by reduction, up to `limit`. Unless that is reached, the body is in weak-head normal form. */
export const whnfProds = (env: Env, sigma: EvarMap, type: Term, limit = Infinity): Telescope =>
  splay(env, sigma, type, 'Prod', limit);
export const whnfLambdas = (env: Env, sigma: EvarMap, term: Term, limit = Infinity): Telescope =>
  splay(env, sigma, term, 'Lambda', limit);

/** Like `whnfProds`, but keeps the lets that it meets. */
export function whnfProdsAndLets(env: Env, sigma: EvarMap, type: Term): Telescope {
  const context: Decl[] = [];
  for (;;) {
    type = whnfWith(env, sigma, ALL_BUT_ZETA, type);
    if (type.kind !== 'Prod' && type.kind !== 'LetIn') {
      const reduced = whnf(env, sigma, type);
      if (reduced.kind !== 'Prod') return { context, body: reduced };
      type = reduced;
    }
    const decl =
      type.kind === 'Prod' ? assumption(type.binder, type.type) : definition(type.binder, type.value, type.type);
    context.push(decl);
    env = env.push(decl);
    type = type.body;
  }
}

/** The sort that the term reduces to, if any. */
export function asSort(env: Env, sigma: EvarMap, term: Term): Sort | null {
  const reduced = whnf(env, sigma, term);
  return reduced.kind === 'Sort' ? sigma.universes.normalizeSort(reduced.sort) : null;
}

/** The sort in which the type ends, if it is an arity. */
export function sortOfArity(env: Env, sigma: EvarMap, type: Term): Sort | null {
  const { body } = whnfProds(env, sigma, type);
  return body.kind === 'Sort' ? sigma.universes.normalizeSort(body.sort) : null;
}
