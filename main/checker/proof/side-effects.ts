/** The lemmas that `abstract` proves along the way. They are trusted only once the end of the proof submits them. */
import { cons, listToArray } from '../base/list';
import type { Constant, Ident } from '../base/names';
import { Opaque } from '../base/opaque';
import type { EvarMap } from '../elaborate/evar-map';
import type { ConstantDefinition, ConstantField } from '../kernel/declarations';
import type { Env } from '../kernel/env';
import { constantField } from '../kernel/fields';
import { NO_SUBSTITUTION } from '../kernel/module-substitution';
import { lift } from '../kernel/substitution';
import { binderOf, mkApp, mkLambda, mkLetIn, mkRel, type Term } from '../kernel/term';
import { mapWithDepth, occursRel } from '../kernel/traversal';

/** Its terms may mention section variables, earlier side effects, and the universes of the proof. */
export interface SideEffect {
  readonly constant: Constant;
  readonly body: Term;
  readonly type: Term;
  readonly opaque: boolean;
  readonly relevant: boolean;
  readonly sectionVariables: readonly Ident[];
}

/** Oldest first. */
export const sideEffectsOf = (sigma: EvarMap): SideEffect[] =>
  (listToArray(sigma.sideEffects) as SideEffect[]).reverse();

export function addSideEffect(sigma: EvarMap, effect: SideEffect): void {
  sigma.sideEffects = cons<unknown>(effect, sigma.sideEffects);
}

function fieldOf(env: Env, { constant, body, type, opaque, relevant, sectionVariables }: SideEffect): ConstantField {
  const definition: ConstantDefinition = opaque
    ? { kind: 'opaque', proof: Opaque.of(body), pending: NO_SUBSTITUTION }
    : { kind: 'defined', body };
  return constantField(constant, { type, relevant, definition, universes: null, sectionVariables, flags: env.flags });
}

const extended = new WeakMap<object, { readonly base: Env['globals']; readonly env: Env }>();

/** The environment in which the terms of a proof make sense. */
export function withSideEffects(env: Env, sigma: EvarMap): Env {
  const effects = sigma.sideEffects;
  if (!effects) return env;
  let known = extended.get(effects);
  if (known?.base !== env.globals) {
    known = { base: env.globals, env: env.withFields(sideEffectsOf(sigma).map((effect) => fieldOf(env, effect))) };
    extended.set(effects, known);
  }
  return env.withGlobalsOf(known.env);
}

/** Binds the lemmas around a term without existential variables, which then no longer needs them declared. */
export function inlineSideEffects(effects: readonly SideEffect[], term: Term): Term {
  return effects.reduceRight((inner, { constant, body, type, opaque, relevant }) => {
    const visit = (t: Term, depth: number): Term =>
      t.kind === 'Const' && t.ref === constant ? mkRel(depth + 1) : mapWithDepth(t, depth, visit);
    const bound = visit(lift(1, inner), 0);
    if (!occursRel(1, bound)) return inner;
    const binder = binderOf(constant.name.label, relevant);
    return opaque ? mkApp(mkLambda(binder, type, bound), [body]) : mkLetIn(binder, body, type, bound);
  }, term);
}
