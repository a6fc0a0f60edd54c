/** The hints that a search makes for itself, from the hypotheses and from the lemmas after `using`. */
import { userError } from '../../base/errors';
import { variableRef } from '../../base/names';
import type { EvarMap } from '../../elaborate/evar-map';
import { resolveClasses } from '../../elaborate/pretype/options';
import { isRelevantType } from '../../elaborate/retyping';
import { abstractTerm, expandEvars, normalize, someEvar } from '../../elaborate/terms';
import type { UniverseState } from '../../elaborate/universe-state';
import type { UniverseContext } from '../../kernel/universes';
import type { NamedDecl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { binderOf, HAS_EVAR, headOf, isGlobalTerm, mkLambda, type EvarTerm, type Term } from '../../kernel/term';
import type { Transparency } from '../../kernel/transparency';
import type { Goal } from '../../proof/goal';
import type { Delayed } from '../arguments';
import { HintDatabase } from './database';
import { applyHint, resolveHints, unusableLemma, type Hint, type HintLemma } from './hints';

/** Makes a function of the existential variables numbered from `first` on, so that `f_equal S` can be a hint. */
export function abstractEvars(env: Env, sigma: EvarMap, given: Term, first: number): Term {
  const ordered = new Map<number, EvarTerm>();
  const collect = (term: Term): boolean =>
    someEvar(sigma, term, (evar) => {
      if (evar.id < first || ordered.has(evar.id)) return false;
      if (evar.loose > 0) userError('Hints with holes dependent on a bound variable not supported.');
      collect(sigma.typeOf(evar));
      ordered.set(evar.id, evar);
      return false;
    });
  collect(given);
  return [...ordered.values()].reduceRight<Term>(
    (body, evar, i) => {
      const type = expandEvars(sigma, sigma.typeOf(evar));
      return mkLambda(binderOf(`H${i}`, isRelevantType(env, sigma, type)), type, abstractTerm(sigma, evar, body));
    },
    expandEvars(sigma, given),
  );
}

/** Goals share most of their hypotheses, and `auto` runs on one goal after another. */
const hypothesisHints = new WeakMap<NamedDecl, { readonly strategy: unknown; readonly hints: readonly Hint[] }>();

export function hintsOfHypothesis({ env, sigma }: Goal, decl: NamedDecl): readonly Hint[] {
  const known = hypothesisHints.get(decl);
  if (known?.strategy === env.strategy) return known.hints;
  const hint = applyHint(env, sigma, { ref: variableRef(decl.id) });
  const hints = hint ? [hint] : [];
  const isStable = !(decl.type.flags & HAS_EVAR) && headOf(decl.type).kind !== 'Var';
  if (isStable) hypothesisHints.set(decl, { strategy: env.strategy, hints });
  return hints;
}

/** An inductive type stands for its constructors. */
function lemmasOf(env: Env, sigma: EvarMap, written: Delayed<Term>): HintLemma[] {
  const { nextId } = sigma;
  const before = sigma.universes;
  const open = written(env, sigma);
  resolveClasses(env, sigma, { filter: (evar) => evar >= nextId, fail: false });
  const term = normalize(sigma, abstractEvars(env, sigma, open, nextId));
  if (term.kind === 'Ind') return env.inductive(term.ref).constructors.map((_, i) => ({ ref: term.ref.construct(i) }));
  if (isGlobalTerm(term)) return [{ ref: term.ref }];
  if (term.kind === 'Var') return [{ ref: variableRef(term.id) }];
  return [{ term, universes: sigma.universes === before ? null : universesSince(sigma, before) }];
}

/** The new levels, and every new constraint: an instance found for the lemma may also relate two older levels. */
function universesSince(sigma: EvarMap, before: UniverseState): UniverseContext {
  const { levels, constraints } = sigma.universes.context();
  const known = new Set(before.context().constraints);
  return {
    levels: levels.filter((level) => !before.local(level)),
    constraints: constraints.filter((constraint) => !known.has(constraint)),
  };
}

/** Without `withEvars`, a lemma that only `eapply` could use is an error. */
export function hintsOfLemmas(
  { env, sigma: live }: Goal,
  lemmas: readonly Delayed<Term>[],
  withEvars: boolean,
): Hint[] {
  return lemmas.flatMap((written) => {
    const sigma = live.fork();
    return lemmasOf(env, sigma, written).flatMap((lemma) => {
      const hints = resolveHints(env, sigma, lemma).filter(({ action }) => withEvars || action.kind !== 'eapply');
      return hints.length > 0
        ? hints
        : unusableLemma(env, sigma, lemma, withEvars ? undefined : 'can be used as a hint only for eauto.');
    });
  });
}

/** Among hints of one cost, the lemmas come first, and then the hypotheses from the oldest on. */
export function localDatabase(goal: Goal, lemmas: readonly Hint[], transparency: Transparency): HintDatabase {
  const hints: Hint[] = [];
  const { decls } = goal.context;
  for (let i = decls.length - 1; i >= 0; i--) hints.push(...hintsOfHypothesis(goal, decls[i]));
  return HintDatabase.create(null, transparency).add([...hints, ...lemmas]);
}
