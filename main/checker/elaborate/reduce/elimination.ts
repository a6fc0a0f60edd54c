/** Decides whether a definition is an elimination, which `simpl` unfolds, and how its recursive calls are refolded. */
import { allPairs } from '../../base/arrays';
import { ANONYMOUS, type Name } from '../../base/names';
import type { Env } from '../../kernel/env';
import { instantiate, lift } from '../../kernel/substitution';
import {
  argsOf,
  binderOf,
  headOf,
  mkApp,
  mkConst,
  mkLambda,
  mkRel,
  mkVar,
  type FixTerm,
  type Term,
} from '../../kernel/term';
import { Transparency } from '../../kernel/transparency';
import { freeRels, occursRel } from '../../kernel/traversal';
import type { EvarMap } from '../evar-map';
import { equalIgnoringUniverses, expandEvars, viewLambdas } from '../terms';
import { BETA_ZETA, whnfWith, type Reductions } from '../whnf';

/** A definition of the form `fun x1 ... xn => (fix ...) y1 ... yp`, where the `y` are distinct `x` that the fixpoint does not mention. */
export interface FixWrapper {
  /** The types of the `x`, each under the earlier ones. */
  readonly domains: readonly Term[];
  /** For each `y`, its position among the `x`, from 0. */
  readonly passed: readonly number[];
  readonly fix: FixTerm;
}

export type Elimination =
  | { readonly kind: 'match' | 'projection'; readonly minArgs: number }
  | { readonly kind: 'fix'; readonly minArgs: number; readonly wrapper: FixWrapper }
  | { readonly kind: 'none' };

const NONE: Elimination = { kind: 'none' };
const NO_IOTA: Reductions = { beta: true, iota: false, zeta: true, delta: Transparency.full };

function asFixElimination(domains: readonly Term[], fix: FixTerm, args: readonly Term[]): Elimination {
  const count = domains.length;
  const passed: number[] = [];
  for (const arg of args) {
    if (arg.kind !== 'Rel' || arg.index > count || passed.includes(count - arg.index) || occursRel(arg.index, fix))
      return NONE;
    passed.push(count - arg.index);
  }
  // The arguments that stay fixed through the recursion may not depend on those that vary.
  const dependsOnPassed = (domain: Term, position: number) =>
    [...freeRels(domain)].some((index) => passed.includes(position - index));
  if (domains.some((domain, position) => !passed.includes(position) && dependsOnPassed(domain, position))) return NONE;
  const minArgs = count + Math.max(0, fix.block.decreasing[fix.index] + 1 - args.length);
  return { kind: 'fix', minArgs, wrapper: { domains, passed, fix } };
}

export function classifyDefinition(env: Env, sigma: EvarMap, body: Term): Elimination {
  // Coq leaves alone the mutual functions that a section has generalised, and scripts unfold and fold those by hand.
  const own = viewLambdas(sigma, body);
  if (own.context.length > 0 && own.body.kind === 'Fix' && own.body.block.bodies.length > 1) return NONE;
  const domains: Term[] = [];
  let term = whnfWith(env, sigma, NO_IOTA, expandEvars(sigma, body));
  while (term.kind === 'Lambda') {
    domains.push(term.type);
    env = env.pushAssumption(term.binder, term.type);
    term = whnfWith(env, sigma, NO_IOTA, term.body);
  }
  let head = headOf(term);
  if (head.kind === 'Fix') return asFixElimination(domains, head, argsOf(term));
  if (head.kind === 'Case' && head.scrutinee.kind === 'Rel') return { kind: 'match', minArgs: domains.length };
  while (head.kind === 'Case') head = headOf(head.scrutinee);
  return head.kind === 'Proj' && head.record.kind === 'Rel' ? { kind: 'projection', minArgs: domains.length } : NONE;
}

/** The body of a constant or variable, even an `Opaque` one. */
export function definedValue(env: Env, head: Term): Term | null {
  if (head.kind === 'Const') return env.findConstant(head.ref) ? env.constantValue(head.ref, head.instance) : null;
  if (head.kind === 'Var') return env.named.get(head.id)?.value ?? null;
  return head.kind === 'Rel' ? env.relValue(head.index) : null;
}

/** The constant or variable called `name` that is declared beside `head`, as the functions of a mutual block are. */
export function siblingNamed(env: Env, head: Term, name: Name): Term | null {
  if (name === ANONYMOUS) return null;
  if (head.kind === 'Var') return env.named.has(name) ? mkVar(name) : null;
  if (head.kind !== 'Const') return null;
  const field = env.findMember(head.ref.name.module.member(name));
  if (field?.kind !== 'constant' || field.summary.levelCount !== head.instance.length) return null;
  return mkConst(field.ref, head.instance);
}

/** For each function of a mutual block, the definition that wraps it as `head` wraps its own. */
export function mutualNames(env: Env, sigma: EvarMap, head: Term, { fix }: FixWrapper): (Term | null)[] {
  const shape = (named: Term): Term[] | null => {
    const value = definedValue(env, named);
    if (!value) return null;
    const { context, body } = viewLambdas(sigma, value);
    return [...context.map((decl) => decl.type), ...argsOf(whnfWith(env, sigma, BETA_ZETA, body))];
  };
  const own = shape(head) ?? [];
  return fix.block.binders.map(({ name }, index) => {
    if (index === fix.index) return head;
    const sibling = siblingNamed(env, head, name);
    const other = sibling && shape(sibling);
    return other && allPairs(own, other, (a, b) => equalIgnoringUniverses(sigma, a, b)) ? sibling : null;
  });
}

/** What stands for the fixpoint in its own body, when `name` was applied to `args`: `fun y1 ... yp => name x1 ... xn`. */
export function refoldedCall(name: Term, { domains, passed }: FixWrapper, args: readonly Term[]): Term {
  const under = (depth: number, count: number): Term[] =>
    args.slice(0, count).map((arg, position) => {
      const rank = passed.indexOf(position);
      return rank >= 0 && rank < depth ? mkRel(depth - rank) : lift(depth, arg);
    });
  return passed.reduceRight<Term>(
    (body, position, rank) => mkLambda(binderOf('x'), instantiate(domains[position], under(rank, position)), body),
    mkApp(lift(passed.length, name), under(passed.length, domains.length)),
  );
}
