/**
 * When the type of one column depends on another, the first is passed as an argument through the `match` on the second,
 * so that each branch sees its type refined. Whether that was needed is known only once the branches are elaborated.
 */
import { anomaly } from '../../base/errors';
import { ANONYMOUS } from '../../base/names';
import {
  composeLambda,
  composeProd,
  decomposeProd,
  applyProd,
  mapDecl,
  type Decl,
  type Telescope,
} from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { lift, subst1 } from '../../kernel/substitution';
import { mkApp, mkCase, mkLambda, mkLetIn, type Term } from '../../kernel/term';
import { sameTerm } from '../../kernel/traversal';
import { openBranch, openMotive } from '../case-parts';
import type { EvarMap } from '../evar-map';
import { findInductive } from '../inductive-types';
import { dependsOnRel, occursTerm, view } from '../terms';
import { whnfBetaIota } from '../whnf';
import { mapSteps, newSlot, replacing, type Generalization, type Problem } from './problem';

export const variableIndices = (sigma: EvarMap, indices: readonly Term[]): Term[] =>
  indices.map((index) => view(sigma, index)).filter((index) => index.kind === 'Rel');

const mentionsAny = (sigma: EvarMap, terms: readonly Term[], { type, value }: Pick<Decl, 'type' | 'value'>): boolean =>
  terms.some((term) => occursTerm(sigma, term, type) || (!!value && occursTerm(sigma, term, value)));

export interface Candidate {
  readonly term: Term;
  readonly type: Term;
  readonly value: Term | null;
  /** Whether a pattern inspects it or a right-hand side mentions it. */
  readonly used: boolean;
}

/** For each column, the later ones that are variables, are used, and have a type that depends on it, even indirectly. */
export function findDependents(env: Env, sigma: EvarMap, columns: readonly Candidate[]): Term[][] {
  const dependents: Term[][] = columns.map(() => []);
  for (let i = columns.length - 2; i >= 0; i--) {
    const { term, type, value } = columns[i];
    const refined = [term, ...variableIndices(sigma, (value ? null : findInductive(env, sigma, type))?.indices ?? [])];
    const found: Term[] = [];
    for (let j = i + 1; j < columns.length; j++)
      if ((columns[j].used || dependents[j].length > 0) && mentionsAny(sigma, refined, columns[j]))
        found.push(columns[j].term, ...dependents[j]);
    const later = columns.slice(i + 1).map((column) => column.term);
    dependents[i] = later.filter(
      (other, j) => other.kind === 'Rel' && found.includes(other) && !later.slice(0, j).some((x) => sameTerm(x, other)),
    );
  }
  return dependents;
}

/** Puts a generalization of each variable in front of the steps, and makes these and the result speak of it. */
export function generalize(
  sigma: EvarMap,
  problem: Problem,
  variables: readonly Term[],
): { problem: Problem; count: number } {
  const { env } = problem;
  let { steps, result } = problem;
  let count = 0;
  for (const original of variables.slice().reverse()) {
    if (original.kind !== 'Rel') continue;
    const decl = mapDecl(env.rel(original.index), (part) => lift(original.index, part));
    if (decl.value && decl.binder.name === ANONYMOUS) continue;
    const slot = newSlot();
    const rebind = replacing([original], [slot]);
    const step: Generalization = {
      kind: 'generalization',
      original,
      slot,
      decl: { ...decl, type: whnfBetaIota(env, sigma, decl.type) },
    };
    steps = [
      step,
      ...steps.map(
        (later) => (later.kind === 'alias' ? mapSteps([later], rebind, (x) => x) : mapSteps([later], rebind))[0],
      ),
    ];
    result = rebind(result);
    count++;
  }
  return { problem: { ...problem, steps, result }, count };
}

/** Whether a compiled branch uses the argument that it takes after `skipped` others. */
function usesArgument(env: Env, sigma: EvarMap, skipped: number, body: Term): boolean {
  switch (body.kind) {
    case 'Lambda':
      return skipped === 0 ? dependsOnRel(sigma, 1, body.body) : usesArgument(env, sigma, skipped - 1, body.body);
    case 'LetIn':
      return usesArgument(env, sigma, skipped, body.body);
    case 'App':
      return usesArgument(env, sigma, skipped + body.args.length, body.head);
    case 'Case':
      return body.branches.some((_, i) => usesArgument(env, sigma, skipped, openBranch(env, sigma, body, i).body));
    default:
      return true;
  }
}

/** The compiled branch without that argument, and with `value` in its place. */
function withoutArgument(env: Env, sigma: EvarMap, skipped: number, value: Term, body: Term): Term {
  const inside = (crossed: number, part: Term, stillSkipped = skipped) =>
    withoutArgument(env, sigma, stillSkipped, lift(crossed, value), part);
  switch (body.kind) {
    case 'Lambda':
      return skipped === 0
        ? subst1(value, body.body)
        : mkLambda(body.binder, body.type, inside(1, body.body, skipped - 1));
    case 'LetIn':
      return mkLetIn(body.binder, body.value, body.type, inside(1, body.body));
    case 'App':
      return mkApp(inside(0, body.head, skipped + body.args.length), body.args);
    case 'Case': {
      const motive = openMotive(env, sigma, body);
      const { context, body: rest } = decomposeProd(motive.body, skipped);
      const type = composeProd(context, applyProd(rest, [lift(motive.context.length + skipped, value)]));
      const branches = body.branches.map((_, i) => {
        const branch = openBranch(env, sigma, body, i);
        return composeLambda(branch.context, inside(branch.context.length, branch.body));
      });
      return mkCase(body.info, composeLambda(motive.context, type), body.scrutinee, branches);
    }
    default:
      return anomaly('a compiled branch lacks a generalized argument');
  }
}

export interface Settled {
  readonly problem: Problem;
  readonly branches: readonly Telescope[];
  /** What the `match` is to be applied to. */
  readonly args: readonly Term[];
}

/**
 * Undoes those of the first `count` steps that were needless, now that types are known. `refined` are the scrutinee
 * and those of its indices that are variables.
 */
export function settleGeneralizations(
  sigma: EvarMap,
  problem: Problem,
  count: number,
  refined: readonly Term[],
  compiled: readonly Telescope[],
): Settled {
  const { env } = problem;
  let { steps, result } = problem;
  let branches = compiled;
  const args: Term[] = [];
  const changing = refined.slice();
  for (let position = 0; count > 0; count--) {
    const { original, slot, decl } = steps[position] as Generalization;
    const later = steps.slice(position + 1);
    const inResult = () =>
      occursTerm(sigma, slot, result) ||
      later.some((step) => step.kind === 'column' && step.term === slot && occursTerm(sigma, step.slot, result));
    const needed =
      mentionsAny(sigma, changing, decl) &&
      (branches.some(({ body }) => usesArgument(env, sigma, args.length, body)) || inResult());
    if (decl.value || needed) {
      if (!decl.value) args.push(original);
      changing.push(slot);
      position++;
      continue;
    }
    const restore = replacing([slot], [original]);
    steps = [...steps.slice(0, position), ...mapSteps(later, restore)];
    result = restore(result);
    branches = branches.map(({ context, body }) => ({
      context,
      body: withoutArgument(env, sigma, args.length, lift(context.length, original), body),
    }));
  }
  return { problem: { ...problem, steps, result }, branches, args };
}
