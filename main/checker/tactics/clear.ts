/** Removes hypotheses, or their bodies, from a goal and from the existential variables in it. */
import { reversed } from '../base/arrays';
import type { Doc } from '../base/doc';
import { CoqError, attempt, userError } from '../base/errors';
import type { GlobalRef, Ident } from '../base/names';
import type { EvarMap } from '../elaborate/evar-map';
import { showEvar, showGlobal } from '../elaborate/show';
import { someVariable, varsOf, view } from '../elaborate/terms';
import { checkType, inferSort } from '../elaborate/typing';
import { NamedContext, mapDecl, type NamedDecl } from '../kernel/context';
import type { Env } from '../kernel/env';
import { HAS_EVAR, HAS_VAR, isGlobalTerm, mkEvar, type EvarTerm, type Term } from '../kernel/term';
import { mapTerm } from '../kernel/traversal';
import { noSuchHypothesis, type Goal } from '../proof/goal';
import type { ClearFlag } from './arguments';

/** Why a hypothesis cannot go. */
export interface Obstacle {
  readonly id: Ident;
  /** The global that depends on it, when it is a section variable that is not mentioned itself. */
  readonly through: GlobalRef | null;
  readonly place:
    | { readonly kind: 'conclusion' }
    | { readonly kind: 'hypothesis'; readonly id: Ident }
    | { readonly kind: 'evar'; readonly id: number };
}

export type Complaint = (env: Env, sigma: EvarMap, obstacle: Obstacle) => Doc;

function complaint(used: (id: Ident, how: string) => string, breaks: (id: Ident) => string): Complaint {
  return (env, sigma, { id, through, place }) => {
    if (place.kind === 'evar')
      return [breaks(id), ' without breaking the typing of ', showEvar(env, sigma, place.id), '.'];
    const how = through ? ` implicitly in ${showGlobal(env, through)}` : '';
    return `${used(id, how)} in ${place.kind === 'conclusion' ? 'conclusion' : `hypothesis ${place.id}`}.`;
  };
}

const CANNOT_CLEAR = complaint(
  (id, how) => `${id} is used${how}`,
  (id) => `Cannot remove ${id}`,
);
export const CANNOT_REPLACE = complaint(
  (id, how) => `Cannot change ${id}, it is used${how}`,
  (id) => `Cannot change ${id}`,
);
export const CANNOT_CLEAR_WILDCARD = complaint(
  (_, how) => `This variable is used${how}`,
  () => 'Cannot remove this variable',
);

/** Rewrites terms so that they do without some variables, by restricting their existential variables. */
export class Eraser {
  private readonly sectionVariables: boolean;

  constructor(
    private readonly goal: Goal,
    readonly ids: ReadonlySet<Ident>,
    private readonly complain: Complaint = CANNOT_CLEAR,
    /** Within an existential variable's own context: the hypothesis of the goal that each variable stands for. */
    private readonly origins: ReadonlyMap<Ident, Ident> | null = null,
  ) {
    this.sectionVariables = !origins && [...ids].some((id) => goal.isSectionVariable(id));
  }

  private refuse(id: Ident, through: GlobalRef | null, place: Obstacle['place']): never {
    const { env } = this.goal;
    const sigma = this.goal.sigma.fork();
    return userError(() => this.complain(env, sigma, { id: this.origins?.get(id) ?? id, through, place }));
  }

  term(term: Term, place: Obstacle['place']): Term {
    const { sigma, env } = this.goal;
    const visit = (t: Term): Term => {
      if (!(t.flags & (HAS_VAR | HAS_EVAR)) && !this.sectionVariables) return t;
      if (t.kind === 'Var') return this.ids.has(t.id) ? this.refuse(t.id, null, place) : t;
      if (t.kind === 'Evar') {
        const value = sigma.value(t);
        return value ? visit(value) : this.restrict(t);
      }
      if (!isGlobalTerm(t)) return mapTerm(t, visit);
      const used = this.sectionVariables && env.declarationOf(t.ref).sectionVariables.find((id) => this.ids.has(id));
      return used ? this.refuse(used, t.ref, place) : t;
    };
    return visit(term);
  }

  /** The context without the variables. */
  context(context: NamedContext): NamedContext {
    const kept: NamedDecl[] = [];
    let reached = false;
    for (const decl of context.decls) {
      if (this.ids.has(decl.id)) reached = true;
      else kept.push(reached ? mapDecl(decl, (term) => this.term(term, { kind: 'hypothesis', id: decl.id })) : decl);
    }
    return NamedContext.of(kept);
  }

  private restrict(evar: EvarTerm): Term {
    const { sigma } = this.goal;
    const info = sigma.info(evar.id);
    const dropped = new Map<Ident, Ident>();
    info.context.decls.forEach((decl, i) => {
      const arg = evar.args[i];
      const mentioned = arg.kind === 'Var' ? [arg.id] : [...varsOf(sigma, arg)];
      let cause = mentioned.find((id) => this.ids.has(id));
      if (cause !== undefined) cause = this.origins?.get(cause) ?? cause;
      else if (dropped.size > 0) {
        const needed = varsOf(sigma, decl.type, decl.value ? varsOf(sigma, decl.value) : undefined);
        for (const id of needed) cause ??= dropped.get(id);
      }
      if (cause !== undefined) dropped.set(decl.id, cause);
    });
    if (dropped.size === 0) return evar;
    const inner = new Eraser(this.goal, new Set(dropped.keys()), this.complain, dropped);
    const type = inner.term(info.type, { kind: 'evar', id: evar.id });
    const filter = info.context.decls.map((decl) => !dropped.has(decl.id));
    const candidates = info.candidates?.filter((term) => ![...varsOf(sigma, term)].some((id) => dropped.has(id)));
    const id = sigma.declare(info.context, type, {
      filter,
      source: info.source,
      candidates,
      resolvable: false,
      futureGoal: false,
    });
    sigma.defineAsAlias(evar.id, sigma.term(id));
    return mkEvar(
      id,
      evar.args.filter((_, i) => filter[i]),
    );
  }
}

export function clear(goal: Goal, ids: readonly Ident[], complain?: Complaint): Goal {
  if (ids.length === 0) return goal;
  for (const id of ids) if (!goal.context.has(id)) noSuchHypothesis(id);
  const eraser = new Eraser(goal, new Set(ids), complain);
  return goal.become(eraser.term(goal.conclusion, { kind: 'conclusion' }), eraser.context(goal.context));
}

/** Leaves the goal as it is if a hypothesis is missing or needed. */
export const tryClear = (goal: Goal, ids: readonly Ident[]): Goal => goal.orUnchanged(() => clear(goal, ids));

/** `clear - ids`: clears all that neither they nor the conclusion need. */
export function keepOnly(goal: Goal, ids: readonly Ident[]): Goal {
  const needed = new Set(ids);
  const need = (term: Term) => someVariable(goal.env, goal.sigma, term, (id) => (needed.add(id), false));
  need(goal.conclusion);
  const unneeded: Ident[] = [];
  for (const { id, type, value } of reversed(goal.hypotheses)) {
    if (!needed.has(id)) unneeded.push(id);
    else [type, value ?? type].forEach(need);
  }
  return clear(goal, unneeded);
}

/** Clears the hypothesis that a tactic has just used, if the flag asks for it. */
export function clearOnRequest(goal: Goal, flag: ClearFlag, term: Term): Goal {
  if (flag === null) return goal;
  const used = view(goal.sigma, term);
  if (used.kind !== 'Var') return userError('keep/clear modifiers apply only to hypothesis names.');
  return flag ? clear(goal, [used.id]) : goal;
}

export function clearBody(goal: Goal, ids: readonly Ident[]): Goal {
  const { sigma } = goal;
  for (const id of ids) if (!goal.hypothesis(id).value) userError(`${id} is not a defined hypothesis.`);
  const context = goal.context.withDecls(
    goal.hypotheses.map((decl) => (ids.includes(decl.id) ? { ...decl, value: null } : decl)),
  );
  const env = goal.env.withNamed(context);
  const affected = new Set(ids);
  const isAffected = (term: Term | null) => term !== null && someVariable(env, sigma, term, (id) => affected.has(id));
  const recheck = (what: string, check: () => void) => {
    if (attempt(check) instanceof CoqError)
      userError(`${what} depends on the ${ids.length === 1 ? 'body' : 'bodies'} of ${ids.join(' ')}`);
  };
  for (const { id, type, value } of context.decls) {
    if (!isAffected(type) && !isAffected(value)) continue;
    affected.add(id);
    recheck(`Hypothesis ${id}`, () => {
      inferSort(env, sigma, type);
      if (value) checkType(env, sigma, value, type);
    });
  }
  if (isAffected(goal.conclusion)) recheck('Conclusion', () => inferSort(env, sigma, goal.conclusion));
  return goal.become(goal.conclusion, context);
}
