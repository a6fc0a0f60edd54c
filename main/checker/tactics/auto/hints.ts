/** Hints as plain data, and how a lemma or a hypothesis becomes one. */
import { words, type Doc } from '../../base/doc';
import { userError } from '../../base/errors';
import { Hook } from '../../base/hook';
import { variableRef, type GlobalRef } from '../../base/names';
import type { EvarMap } from '../../elaborate/evar-map';
import { freshInstance } from '../../elaborate/fresh';
import type { TermPattern } from '../../elaborate/pattern';
import type { PatternMatch } from '../../elaborate/pattern-match';
import type { Evaluable } from '../../elaborate/reduce/red-expr';
import { hnf } from '../../elaborate/reduce/simpl';
import { typeOf } from '../../elaborate/retyping';
import { showArgument, showGlobal, showTerm } from '../../elaborate/show';
import { expandEvars, view, type Judgment } from '../../elaborate/terms';
import type { Env } from '../../kernel/env';
import { typeOfGlobal } from '../../kernel/inductive';
import { freshLevel, NO_INSTANCE, type Level } from '../../kernel/sorts';
import { instantiateLevels, mapLevels, subst1 } from '../../kernel/substitution';
import { isGlobalTerm, mkProp, mkRef, type Term } from '../../kernel/term';
import { occursRel, stripCasts } from '../../kernel/traversal';
import type { UniverseContext } from '../../kernel/universes';
import type { Tactic } from '../../proof/tactic';
import { makeClause, missingHoles } from '../unify/clause';
import { holeInfo } from '../unify/holes';

/** A body is plain data that only the tactic language understands. `match` binds the variables of the hint's pattern. */
export const runHintTactic = new Hook<(body: unknown, match: PatternMatch | null) => Tactic<unknown>>('Hint Extern');
export const showHintTactic = new Hook<(env: Env, body: unknown) => Doc>('Hint Extern');

/** A global, or a term with the universes that each use renews. */
export type HintLemma =
  { readonly ref: GlobalRef } | { readonly term: Term; readonly universes: UniverseContext | null };

export interface LemmaAction {
  /** `eapply` is for a lemma whose conclusion does not determine its variables; `immediate` ends with `trivial`. */
  readonly kind: 'exact' | 'apply' | 'eapply' | 'immediate';
  readonly lemma: HintLemma;
  /** Null when it is the type of the global as declared. */
  readonly type: Term | null;
  /** How many goals it leaves. */
  readonly premises: number;
}

export type HintAction =
  | LemmaAction
  | { readonly kind: 'unfold'; readonly target: Evaluable }
  | { readonly kind: 'extern'; readonly body: unknown };

export interface Hint {
  /** The head of the goals for which it is tried; null for all goals. */
  readonly head: GlobalRef | null;
  readonly cost: number;
  /** What the user gave. A lemma without one is tried on the goals that resemble its conclusion. */
  readonly pattern: TermPattern | null;
  readonly action: HintAction;
}

/** `| priority pattern`. */
export interface HintInfo {
  readonly priority: number | null;
  readonly pattern: TermPattern | null;
}
export const NO_HINT_INFO: HintInfo = { priority: null, pattern: null };

/** What `Remove Hints` and `Hint Cut` know it by. */
export function nameOfHint({ action }: Hint): GlobalRef | null {
  if (action.kind === 'unfold') return action.target;
  return action.kind !== 'extern' && 'ref' in action.lemma ? action.lemma.ref : null;
}

/** The global in which a statement ends; for a match, that of what it examines. */
export function headOfStatement(type: Term): GlobalRef | null {
  for (let term = type; ;) {
    if (isGlobalTerm(term)) return term.ref;
    if (term.kind === 'Var') return variableRef(term.id);
    if (term.kind === 'Proj') return term.projection.constant;
    if (term.kind === 'Prod' || term.kind === 'LetIn' || term.kind === 'Cast') term = term.body;
    else if (term.kind === 'App') term = term.head;
    else if (term.kind === 'Case') term = term.scrutinee;
    else return null;
  }
}

/** With the universe parameters of a polymorphic global still bound. */
export function statementOf(env: Env, { lemma, type }: Pick<LemmaAction, 'lemma' | 'type'>): Term {
  return type ?? ('ref' in lemma ? typeOfGlobal(env, lemma.ref, NO_INSTANCE) : userError('A hint has lost its type.'));
}

/** The lemma and its type, in new universes if it is polymorphic. */
export function instanceOfLemma(env: Env, sigma: EvarMap, action: Pick<LemmaAction, 'lemma' | 'type'>): Judgment {
  const { lemma } = action;
  const type = statementOf(env, action);
  if ('ref' in lemma) {
    const instance = freshInstance(env, sigma, lemma.ref);
    return { term: mkRef(lemma.ref, instance), type: instantiateLevels(type, instance) };
  }
  if (!lemma.universes) return { term: lemma.term, type };
  const renewed = new Map(lemma.universes.levels.map((level) => [level, freshLevel()]));
  const renew = (level: Level) => renewed.get(level) ?? level;
  const constraints = lemma.universes.constraints.map((old) => ({
    ...old,
    left: renew(old.left),
    right: renew(old.right),
  }));
  sigma.universes = sigma.universes.withContext({ levels: [...renewed.values()], constraints }, 'flexible');
  return { term: mapLevels(lemma.term, renew), type: mapLevels(type, renew) };
}

function declaredType(env: Env, sigma: EvarMap, lemma: HintLemma): Term {
  return expandEvars(
    sigma,
    'ref' in lemma ? typeOfGlobal(env, lemma.ref, NO_INSTANCE) : typeOf(env, sigma, lemma.term),
  );
}

/** The type of a global is not stored again; that of a hypothesis is, since it may be changed or cleared later. */
const storedType = (lemma: HintLemma, declared: Term, type: Term): Term | null =>
  'ref' in lemma && lemma.ref.kind !== 'Variable' && type === declared ? null : type;

/** A section's `Let` ends up in front of the statements that mention it. */
function withoutLeadingLets(type: Term): Term {
  const term = stripCasts(type);
  return term.kind === 'LetIn' ? withoutLeadingLets(subst1(term.value, term.body)) : term;
}

function exposed(env: Env, sigma: EvarMap, type: Term): Term {
  const { kind } = type.kind === 'App' ? type.head : type;
  return kind === 'Prod' || kind === 'Ind' || kind === 'Sort' ? type : view(sigma, hnf(env, sigma, type));
}

/** The names of the variables that only `eapply` can leave open. */
export function undeterminedVariables(env: Env, sigma: EvarMap, type: Term): string[] {
  const clause = makeClause(env, sigma.fork(), type, type);
  return missingHoles(clause).map((hole) => holeInfo(clause.sigma, hole).name);
}

/** Null unless the type is a product, which with `reduce` it may be after reduction. */
export function applyHint(env: Env, sigma: EvarMap, lemma: HintLemma, info = NO_HINT_INFO, reduce = true): Hint | null {
  const declared = declaredType(env, sigma, lemma);
  const type = reduce ? exposed(env, sigma, declared) : withoutLeadingLets(declared);
  if (type.kind !== 'Prod') return null;
  const clause = makeClause(env, sigma.fork(), mkProp, type);
  const head = headOfStatement(clause.type);
  if (!head) return null;
  const missing = missingHoles(clause).length;
  let premises = 0;
  for (let rest: Term = type; rest.kind === 'Prod'; rest = rest.body) if (!occursRel(1, rest.body)) premises++;
  const action: LemmaAction = {
    kind: missing > 0 ? 'eapply' : 'apply',
    lemma,
    type: storedType(lemma, declared, type),
    premises,
  };
  return { head, cost: info.priority ?? premises + missing, pattern: info.pattern, action };
}

/** A lemma whose type is no product, but reduces to one, gives two hints. */
export function resolveHints(env: Env, sigma: EvarMap, lemma: HintLemma, info = NO_HINT_INFO, reduce = true): Hint[] {
  const declared = declaredType(env, sigma, lemma);
  const type = withoutLeadingLets(declared);
  const head = type.kind === 'Prod' ? null : headOfStatement(type);
  const action: LemmaAction = { kind: 'exact', lemma, type: storedType(lemma, declared, type), premises: 0 };
  const applied = applyHint(env, sigma, lemma, info, reduce);
  return [
    ...(head ? [{ head, cost: info.priority ?? 0, pattern: info.pattern, action }] : []),
    ...(applied ? [applied] : []),
  ];
}

export function unusableLemma(env: Env, sigma: EvarMap, lemma: HintLemma, reason = 'cannot be used as a hint.'): never {
  return userError([
    'ref' in lemma ? showGlobal(env, lemma.ref) : showTerm(env, sigma, lemma.term),
    words(` ${reason}`),
  ]);
}

export function immediateHint(env: Env, sigma: EvarMap, lemma: HintLemma): Hint {
  const declared = declaredType(env, sigma, lemma);
  const type = exposed(env, sigma, declared);
  const head =
    headOfStatement(type) ??
    userError(
      words(
        'Head identifier must be a constant, section variable, (co)inductive type, (co)inductive type constructor, or projection.',
      ),
    );
  return {
    head,
    cost: 1,
    pattern: null,
    action: { kind: 'immediate', lemma, type: storedType(lemma, declared, type), premises: 0 },
  };
}

export const unfoldHint = (target: Evaluable): Hint => ({
  head: target,
  cost: 4,
  pattern: null,
  action: { kind: 'unfold', target },
});

/** The hint as a tactic that the user could write. */
export function showHint(env: Env, sigma: EvarMap, { action }: Hint): Doc {
  if (action.kind === 'unfold') return `unfold ${showGlobal(env, action.target)}`;
  if (action.kind === 'extern') return ['(*external*) ', showHintTactic.call(env, action.body)];
  const { lemma } = action;
  const isVariable = 'ref' in lemma && lemma.ref.kind === 'Variable';
  const scratch = sigma.fork();
  const name = isVariable
    ? showGlobal(env, lemma.ref)
    : showArgument(env, scratch, instanceOfLemma(env, scratch, action).term);
  const verb = action.kind === 'exact' ? 'exact' : action.kind === 'eapply' ? 'simple eapply' : 'simple apply';
  return [verb, ' ', name, action.kind === 'immediate' ? ' ; trivial' : ''];
}
