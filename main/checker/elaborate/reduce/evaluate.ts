/** Runs a reduction expression. */
import { userError } from '../../base/errors';
import type { Constant } from '../../base/names';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import { compiledNormalForm } from '../../kernel/compile/evaluate';
import type { Env } from '../../kernel/env';
import { ALL_REDUCTIONS, type ReductionFlags } from '../../kernel/machine';
import type { CastKind, Term } from '../../kernel/term';
import { Transparency } from '../../kernel/transparency';
import { defineDebugComponent } from '../../state/debug';
import { defineObject } from '../../state/objects';
import { defineFlag } from '../../state/options';
import type { Session } from '../../state/session';
import { defineWarning } from '../../state/warnings';
import type { EvarMap } from '../evar-map';
import type { TermPattern } from '../pattern';
import { typeOf } from '../retyping';
import { normalize, normalizeContext, normalizeNamed } from '../terms';
import { cbn } from './cbn';
import { changeMatching } from './contextual';
import { lazyNormalForm, strictNormalForm, toEvaluable, unfoldableOf } from './evaluable';
import type { Evaluable, RedExpr, RedFlagsExpr, RedSubject, Selected } from './red-expr';
import { hnf, red, simpl } from './simpl';
import { abstractPattern, fold, unfold } from './unfold';

export { toEvaluable };
export type Reduction = (env: Env, sigma: EvarMap, term: Term) => Term;

const simplIsCbn = defineFlag('SimplIsCbn', false);
const ignoredModifiers = defineWarning('simpl-unfolding-modifiers', 'tactics');
const namedReductions = new Table<PMap<string, RedExpr>>('named reductions', PMap.empty());

const reductionObject = defineObject<{ readonly name: string; readonly expr: RedExpr; readonly local: boolean }>({
  name: 'reduction',
  load: (session, { name, expr }) => session.update(namedReductions, (all) => all.set(name, expr)),
  isLocal: (data) => data.local,
});

export function declareReduction(session: Session, name: string, expr: RedExpr, local: boolean): void {
  if (namedReductions.get(session).has(name)) userError(`There is already a reduction expression of name ${name}`);
  session.add(reductionObject, { name, expr, local });
}

const namedReduction = (holder: HasTables, name: string): RedExpr =>
  namedReductions.get(holder).get(name) ?? userError(`Unknown user-defined reduction "${name}"`);

function reductionFlags(
  env: Env,
  { beta, match, fix, cofix, zeta, delta, refs }: RedFlagsExpr<Evaluable>,
): ReductionFlags {
  const unfolded = refs.reduce(
    (set, ref) => set.with(unfoldableOf(ref), !delta),
    delta ? env.strategy.transparency : Transparency.empty,
  );
  return { beta, match, fix, cofix, zeta, deltaRels: true, delta: unfolded };
}

const debugCbv = defineDebugComponent('Cbv');

/** Under `Set Debug "Cbv"`, flags that name each definition the first time that it is unfolded. */
function traced(env: Env, flags: ReductionFlags): ReductionFlags {
  const say = debugCbv(env);
  if (!say) return flags;
  const seen = new Set<Constant>();
  const delta: Transparency = Object.create(flags.delta);
  delta.constant = (ref) => {
    const unfolds = flags.delta.constant(ref);
    if (unfolds && env.constant(ref).definition.kind === 'defined' && !seen.has(ref)) say(`Unfolding ${ref.name.text}`);
    seen.add(ref);
    return unfolds;
  };
  return { ...flags, delta };
}

function within(
  env: Env,
  sigma: EvarMap,
  target: Selected<RedSubject<Evaluable, TermPattern>> | null,
  term: Term,
  reduction: Reduction,
): Term {
  if (!target) return reduction(env, sigma, term);
  const { subject, occurrences } = target;
  const pattern: TermPattern = subject.kind === 'ref' ? { kind: 'Ref', ref: subject.ref } : subject.pattern;
  return changeMatching(
    env,
    sigma,
    pattern,
    occurrences,
    subject.kind === 'ref',
    (local, subterm) => reduction(local, sigma, subterm),
    term,
  );
}

/** Ignores `Opaque`, as Coq's compiled evaluators do. */
export const evaluateFully: Reduction = (given, sigma, original) => {
  const term = normalize(sigma, original);
  const env = given
    .withNamed(normalizeNamed(sigma, given.named))
    .pushContext(normalizeContext(sigma, given.relContext()));
  return (
    compiledNormalForm(env, term, normalize(sigma, typeOf(env, sigma, term))) ??
    strictNormalForm(env, sigma, ALL_REDUCTIONS, term)
  );
};

/** Only `pattern` changes `sigma`. */
export function reduce(env: Env, sigma: EvarMap, expr: RedExpr, term: Term): Term {
  switch (expr.kind) {
    case 'red':
      return red(env, sigma, term);
    case 'hnf':
      return hnf(env, sigma, term);
    case 'simpl':
      if (simplIsCbn.get(env))
        return within(env, sigma, expr.target, term, (local, _, part) =>
          cbn(local, sigma, reductionFlags(env, expr.flags), part),
        );
      if (expr.flags.refs.length > 0) ignoredModifiers(env, 'The legacy simpl ignores constant unfolding modifiers.');
      return within(env, sigma, expr.target, term, simpl);
    case 'cbn':
      return cbn(env, sigma, reductionFlags(env, expr.flags), term);
    case 'cbv':
      return strictNormalForm(env, sigma, traced(env, reductionFlags(env, expr.flags)), term);
    case 'lazy':
      return lazyNormalForm(env, sigma, reductionFlags(env, expr.flags), term);
    case 'vm_compute':
    case 'native_compute':
      return within(env, sigma, expr.target, term, evaluateFully);
    case 'unfold':
      return unfold(env, sigma, expr.targets, term);
    case 'fold':
      return fold(env, sigma, expr.terms, term);
    case 'pattern':
      return abstractPattern(env, sigma, expr.targets, term);
    case 'named':
      return reduce(env, sigma, namedReduction(env, expr.name), term);
  }
}

/** The cast with which the kernel checks the step. */
export const castOfRedExpr = (expr: RedExpr): CastKind =>
  expr.kind === 'vm_compute' ? 'vm' : expr.kind === 'native_compute' ? 'native' : 'default';
