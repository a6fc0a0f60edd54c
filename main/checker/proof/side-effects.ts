/** The lemmas that `abstract` proves along the way. They are trusted only once the end of the proof submits them. */
import { cons, listToArray } from '../base/list';
import type { Constant, Ident } from '../base/names';
import { Opaque } from '../base/opaque';
import type { EvarMap } from '../elaborate/evar-map';
import type { ConstantDefinition, ConstantField } from '../kernel/declarations';
import type { Env } from '../kernel/env';
import { constantField } from '../kernel/fields';
import { NO_SUBSTITUTION } from '../kernel/module-substitution';
import { SafeEnvironment } from '../kernel/safe-environment';
import { lift } from '../kernel/substitution';
import { binderOf, mkApp, mkLambda, mkLetIn, mkRel, type Term } from '../kernel/term';
import { mapWithDepth, occursRel } from '../kernel/traversal';
import { termNames } from '../state/nametab';
import { currentModule, currentPlace } from '../state/objects';
import { Session } from '../state/session';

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

const extended = new WeakMap<object, { readonly base: Env; readonly env: Env }>();

function declaring(env: Env, effects: readonly SideEffect[]): Env {
  // Only the session's tables are used.
  const session = new Session(SafeEnvironment.start(currentModule(env).text), env.tables);
  for (const { constant } of effects) termNames.load(session, currentPlace(env), constant.name.label, constant);
  return env.withFields(effects.map((effect) => fieldOf(env, effect))).withTables(session.tables);
}

/** The environment in which the terms of a proof make sense, and in which its lemmas have names. */
export function withSideEffects(env: Env, sigma: EvarMap): Env {
  const effects = sigma.sideEffects;
  if (!effects) return env;
  let known = extended.get(effects);
  if (known?.base.globals !== env.globals || known.base.tables !== env.tables)
    extended.set(effects, (known = { base: env, env: declaring(env, sideEffectsOf(sigma)) }));
  return env.withGlobalsOf(known.env).withTables(known.env.tables);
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
