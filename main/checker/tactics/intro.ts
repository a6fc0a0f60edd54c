/** Moves the products of the conclusion into the context, and chooses names for them. */
import { tabulate } from '../base/arrays';
import { ordinal, words } from '../base/doc';
import { userError } from '../base/errors';
import type { Loc } from '../base/loc';
import { ANONYMOUS, type Ident } from '../base/names';
import type { EvarMap } from '../elaborate/evar-map';
import {
  AVOID_NOTHING,
  avoidBoth,
  freshIdentInGoal,
  initialOfType,
  renameAsDisplayed,
  type Avoid,
} from '../elaborate/naming';
import { hnf, tryRed } from '../elaborate/reduce/simpl';
import { sortFamilyOf } from '../elaborate/retyping';
import { expandEvars } from '../elaborate/terms';
import { defineAsProduct } from '../elaborate/unify/define';
import { composeNamedLambda, namedDecl, type Decl, type NamedContext, type NamedDecl } from '../kernel/context';
import type { Env } from '../kernel/env';
import { instantiate } from '../kernel/substitution';
import { mkVar, type LetInTerm, type ProdTerm, type Term } from '../kernel/term';
import { occursRel } from '../kernel/traversal';
import { noSuchHypothesis, type Goal } from '../proof/goal';
import { AT_BOTTOM, type NamingPattern, type Position, type QuantifiedHypothesis } from './arguments';
import { CANNOT_REPLACE, clear } from './clear';
import { alreadyUsed, belowOlderNeighbour, insertInContext } from './hypotheses';

/** How to name a new hypothesis. `auto` starts from the binder's name, and `from` from `id`. */
export type Naming =
  | { readonly kind: 'auto'; readonly avoid: Avoid }
  | { readonly kind: 'from'; readonly id: Ident; readonly avoid: Avoid }
  | { readonly kind: 'exact'; readonly id: Ident; readonly loc?: Loc };

export const AUTO_NAMING: Naming = { kind: 'auto', avoid: AVOID_NOTHING };
export const exactly = (id: Ident, loc?: Loc): Naming => ({ kind: 'exact', id, loc });

export function namingOf(pattern: NamingPattern, avoid = AVOID_NOTHING): Naming {
  if (pattern.kind === 'anonymous') return { kind: 'auto', avoid };
  return pattern.kind === 'name' ? exactly(pattern.id, pattern.loc) : { kind: 'from', id: pattern.id, avoid };
}

export const freshHypothesisName = (goal: Goal, id: Ident, avoid = AVOID_NOTHING): Ident =>
  freshIdentInGoal(goal.env, id, avoid === AVOID_NOTHING ? goal.context : avoidBoth(goal.context, avoid));

function defaultName(env: Env, sigma: EvarMap, { binder, type, value }: Decl): Ident {
  if (binder.name !== ANONYMOUS) return binder.name;
  if (value) return initialOfType(env, sigma, value);
  return sortFamilyOf(env, sigma, type) === 'Type' ? 'X' : 'H';
}

/** The name that the declaration gets in `env`. An exact name is not checked. */
export function chooseName(env: Env, sigma: EvarMap, naming: Naming, decl: Decl): Ident {
  if (naming.kind === 'exact') return naming.id;
  const id = naming.kind === 'from' ? naming.id : defaultName(env, sigma, decl);
  return freshIdentInGoal(env, id, avoidBoth(env.named, naming.avoid));
}

type Binding = ProdTerm | LetInTerm;
const isBinding = (term: Term): term is Binding => term.kind === 'Prod' || term.kind === 'LetIn';

/** Introduces several hypotheses at the price of one new goal, and of one substitution in the conclusion. */
export class Introduction {
  private env: Env;
  /** The conclusion, under `variables`. */
  private rest: Term;
  private variables: Term[] = [];
  private introduced: NamedDecl[] = [];

  constructor(private start: Goal) {
    this.env = start.env;
    this.rest = start.conclusion;
  }

  get context(): NamedContext {
    return this.env.named;
  }

  /** Whether the conclusion is a product or a let as it stands. */
  get hasNext(): boolean {
    return isBinding(this.rest);
  }

  get nextIsDependent(): boolean {
    return isBinding(this.rest) && occursRel(1, this.rest.body);
  }

  /** Reduces the conclusion, or refines it if it is unknown, until it has something to introduce. */
  private expose(loc?: Loc): Binding {
    if (isBinding(this.rest)) return this.rest;
    const goal = this.finish();
    const { env, sigma } = goal;
    let conclusion = goal.conclusion;
    if (conclusion.kind !== 'Evar') conclusion = expandEvars(sigma, hnf(env, sigma, conclusion));
    if (conclusion.kind === 'Evar') {
      defineAsProduct(env, sigma, conclusion);
      conclusion = expandEvars(sigma, conclusion);
    }
    if (!isBinding(conclusion)) return userError('No product even after head-reduction.', loc);
    this.start = goal.become(conclusion);
    return (this.rest = conclusion);
  }

  next(naming: Naming = AUTO_NAMING, position: Position = AT_BOTTOM): Ident {
    const binding = this.expose(naming.kind === 'exact' ? naming.loc : undefined);
    const { binder } = binding;
    const type = instantiate(binding.type, this.variables);
    const value = binding.kind === 'LetIn' ? instantiate(binding.value, this.variables) : null;
    const id = chooseName(this.env, this.start.sigma, naming, { binder, type, value });
    if (naming.kind === 'exact' && this.context.has(id)) alreadyUsed(id, naming.loc);
    const decl = namedDecl(id, type, value, binder.relevant);
    this.env = this.env.withNamed(insertInContext(this.start, this.context, decl, position));
    this.introduced.push(decl);
    this.variables.push(mkVar(id));
    this.rest = binding.body;
    return id;
  }

  /** The goal so far. More may be introduced afterwards. */
  finish(): Goal {
    const { introduced } = this;
    if (introduced.length === 0) return this.start;
    this.rest = instantiate(this.rest, this.variables);
    this.start = this.start.become(this.rest, this.context, (proof) => composeNamedLambda(introduced, proof));
    this.variables = [];
    this.introduced = [];
    return this.start;
  }
}

/** Introduces one hypothesis, reducing the conclusion if need be, and tells its name. */
export function introduce(
  goal: Goal,
  naming?: Naming,
  position?: Position,
): { readonly goal: Goal; readonly id: Ident } {
  const introduction = new Introduction(goal);
  const id = introduction.next(naming, position);
  return { goal: introduction.finish(), id };
}

/** `intro`, `intro x` and `intro x after H`. */
export const intro = (goal: Goal, id: Ident | null = null, position?: Position): Goal =>
  introduce(goal, id === null ? AUTO_NAMING : exactly(id), position).goal;

/** Introduces all that it can without reducing. */
export function intros(goal: Goal): Goal {
  const introduction = new Introduction(goal);
  while (introduction.hasNext) introduction.next();
  return introduction.finish();
}

/** Introduces one hypothesis for each naming. */
export function introduceAll(goal: Goal, namings: readonly Naming[]): { readonly goal: Goal; readonly ids: Ident[] } {
  const introduction = new Introduction(goal);
  const ids = namings.map((naming) => introduction.next(naming));
  return { goal: introduction.finish(), ids };
}

/** Introduces the next product under the name, and in the place, of a hypothesis that it replaces. */
export function introReplacing(goal: Goal, id: Ident): Goal {
  const position = belowOlderNeighbour(goal.context, id);
  return intro(clear(goal, [id], CANNOT_REPLACE), id, position);
}

/** How many introductions it takes to reach the product, going by the names that the goal is displayed with. */
function depthIn(goal: Goal, type: Term, target: QuantifiedHypothesis): number | null {
  let term = renameAsDisplayed(goal.env, goal.sigma, type, goal.context);
  let [depth, premises] = [0, 0];
  for (; isBinding(term); term = term.body) {
    depth++;
    const { name } = term.binder;
    if (name === ANONYMOUS && target === 0) return depth - 1;
    if (name === ANONYMOUS ? ++premises === target : name === target) return depth;
  }
  return target === 0 ? depth : null;
}

function depthOf(goal: Goal, target: QuantifiedHypothesis): number | null {
  for (let type: Term | null = goal.conclusion; type; type = tryRed(goal.env, goal.sigma, type)) {
    const depth = depthIn(goal, type, target);
    if (depth !== null) return depth;
  }
  return null;
}

/** Whether the conclusion, as displayed, starts with products among which one has this name. */
export const isQuantifiedHypothesis = (goal: Goal, id: Ident): boolean =>
  !goal.context.has(id) && depthIn(goal, goal.conclusion, id) !== null;

const introduceMany = (goal: Goal, count: number): Goal =>
  introduceAll(
    goal,
    tabulate(count, () => AUTO_NAMING),
  ).goal;

export function introsUntil(goal: Goal, target: QuantifiedHypothesis): Goal {
  const depth = depthOf(goal, target);
  if (depth !== null) return introduceMany(goal, depth);
  const what =
    typeof target === 'number'
      ? `${ordinal(target)} non dependent hypothesis`
      : `quantified hypothesis named ${target}`;
  return userError(words(`No ${what} in current goal even after head-reduction.`));
}

/** The hypothesis that an argument such as that of `destruct x` or `injection 1` denotes, introduced if need be. */
export function reachHypothesis(goal: Goal, target: QuantifiedHypothesis): { readonly goal: Goal; readonly id: Ident } {
  if (typeof target === 'number') {
    const reached = introsUntil(goal, target);
    return { goal: reached, id: reached.lastHypothesis.id };
  }
  if (goal.context.has(target)) return { goal, id: target };
  return { goal: introduceMany(goal, depthIn(goal, goal.conclusion, target) ?? noSuchHypothesis(target)), id: target };
}
