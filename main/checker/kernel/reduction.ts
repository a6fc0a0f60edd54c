/** Weak head and full normal forms by the lazy machine, and the taking apart of types up to reduction. */
import { checkInterrupt } from '../base/interrupt';
import { assumption, definition, type Context, type Decl, type Telescope } from './context';
import type { Env } from './env';
import { ALL_BUT_ZETA, ALL_REDUCTIONS, Machine, type Holes, type ReductionFlags } from './machine';
import type { Sort } from './sorts';
import { headOf, type Term } from './term';
import { mapWithDepth } from './traversal';
import { bind, Quoter, rebuild, Shape, variableAt, type Bindings, type Value } from './values';

function isPlainlyNormal(env: Env, term: Term, flags: ReductionFlags): boolean {
  const head = headOf(term);
  switch (head.kind) {
    case 'Ind':
    case 'Construct':
    case 'Sort':
    case 'Prod':
      return true;
    case 'Const':
      return !flags.delta.constant(head.ref);
    case 'Lambda':
      return head === term;
    case 'Rel':
      return head.index > env.relCount || !env.rel(head.index).value;
    default:
      return false;
  }
}

export function whnf(env: Env, term: Term, flags = ALL_REDUCTIONS, holes: Holes | null = null): Term {
  if (isPlainlyNormal(env, term, flags)) return term;
  const machine = new Machine(env, flags, holes, true);
  return new Quoter(env.relCount).value(machine.force(machine.delay(term, null)), env.relCount);
}

export function normalize(
  env: Env,
  term: Term,
  flags: ReductionFlags = ALL_REDUCTIONS,
  holes: Holes | null = null,
): Term {
  const machine = new Machine(env, flags, holes, true);

  const children = (parent: Term, bindings: Bindings | null, depth: number): Term =>
    mapWithDepth(parent, 0, (child, crossed) => {
      let inner = bindings;
      if (crossed > 0 && (parent.kind === 'Lambda' || parent.kind === 'Prod'))
        inner = bind(variableAt(depth, parent.binder.relevant, machine.delay(parent.type, bindings)), inner);
      else for (let i = 0; i < crossed; i++) inner = bind(variableAt(depth + i), inner);
      return visit(machine.delay(child, inner), depth + crossed);
    });

  const visit = (delayed: Value, depth: number): Term => {
    checkInterrupt();
    const value = machine.force(delayed);
    const { bindings, shape } = value;
    if (value.args.length === 0 && (shape === Shape.Construct || shape === Shape.Atom)) return value.term;
    // Unfolding all in the instance of an existential would compute every local definition of its context. A named one
    // is unfolded there, so that `unfold x in *; clear x` works.
    if (shape === Shape.Evar && (flags.delta.constantsByDefault || flags.delta.variablesByDefault))
      return rebuild(
        value,
        depth,
        (part) => visit(part, depth),
        (evar) => new Quoter(env.relCount).value(machine.delay(evar, bindings), depth),
      );
    const ofTerm = (part: Term) =>
      shape === Shape.Case ? visit(machine.delay(part, bindings), depth) : children(part, bindings, depth);
    return rebuild(value, depth, (part) => visit(part, depth), ofTerm);
  };

  return visit(machine.delay(term, null), env.relCount);
}

function reduceTelescope(
  env: Env,
  term: Term,
  kind: 'Prod' | 'Lambda',
  keepLets: boolean,
  holes: Holes | null,
): Telescope {
  const context: Decl[] = [];
  for (;;) {
    term = whnf(env, term, keepLets ? ALL_BUT_ZETA : ALL_REDUCTIONS, holes);
    let decl: Decl;
    if (term.kind === kind) decl = assumption(term.binder, term.type);
    else if (term.kind === 'LetIn') decl = definition(term.binder, term.value, term.type);
    else if (headOf(term).kind === 'LetIn' || (keepLets && isStuck(term))) {
      const reduced = whnf(env, term, ALL_REDUCTIONS, holes);
      if (reduced.kind !== kind) return { context, body: reduced };
      term = reduced;
      continue;
    } else return { context, body: term };
    context.push(decl);
    env = env.push(decl);
    term = term.body;
  }
}

/** Whether a `let` inside might be what stops the term. */
const isStuck = (term: Term): boolean => ['Case', 'Fix', 'Proj'].includes(headOf(term).kind);

/** All the products that reduction uncovers; the body is in weak head normal form. */
export const reduceToProducts = (env: Env, type: Term, holes: Holes | null = null): Telescope =>
  reduceTelescope(env, type, 'Prod', false, holes);
/** Likewise, keeping local definitions in the context. */
export const reduceToProductsAndLets = (env: Env, type: Term, holes: Holes | null = null): Telescope =>
  reduceTelescope(env, type, 'Prod', true, holes);
export const reduceToLambdasAndLets = (env: Env, term: Term, holes: Holes | null = null): Telescope =>
  reduceTelescope(env, term, 'Lambda', true, holes);

/** A type of the form `forall context, sort`, or null. */
export function reduceToArity(
  env: Env,
  type: Term,
  holes: Holes | null = null,
): { context: Context; sort: Sort } | null {
  const { context, body } = reduceToProductsAndLets(env, type, holes);
  return body.kind === 'Sort' ? { context, sort: body.sort } : null;
}
