/** Rewrites a goal or a hypothesis by a strategy; `rewrite` with any relation, and `setoid_rewrite`. */
import { findLastIndex } from '../../base/arrays';
import { attempt, CoqError } from '../../base/errors';
import type { Ident } from '../../base/names';
import type { EvarMap } from '../../elaborate/evar-map';
import { anyEvar, resolveClasses } from '../../elaborate/pretype/options';
import { OccurrenceCounter, type Occurrences } from '../../elaborate/reduce/occurrences';
import { sortOf } from '../../elaborate/retyping';
import { showTerm } from '../../elaborate/show';
import { dependsOnVar, equalIgnoringUniverses, expandEvars, varsOf } from '../../elaborate/terms';
import { checkType } from '../../elaborate/typing';
import { refreshAlgebraic } from '../../elaborate/unify/refresh';
import { normalBetaIota } from '../../elaborate/whnf';
import { NamedContext, type NamedDecl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { mkApp, mkEvar, mkSort, mkVar, type Term } from '../../kernel/term';
import { Transparency } from '../../kernel/transparency';
import { forGoals, type Goal } from '../../proof/goal';
import { markAsGoals, unifiableGoals } from '../../proof/goal-list';
import { TacticFailure } from '../../proof/tacticals';
import type { Delayed, TermWithBindings } from '../../tactics/arguments';
import { findDatabase } from '../../tactics/auto/database';
import { convertConclusion, convertHypotheses } from '../../tactics/convert';
import { evarsSince } from '../../tactics/delayed';
import { setoidRewrite } from '../../tactics/equality/rewrite';
import { coreFlags, uniformFlags, type CoreFlags, type UnifyFlags } from '../../tactics/unify/flags';
import { unifyWithSubterm } from '../../tactics/unify/subterm';
import { inSubterms } from './congruence';
import { ruleStrategy, readRule, type Rule, type RuleUse } from './lemma';
import { isStep, requireSetoids, Rewriter, type Strategy } from './rewriter';
import { allSubterms, choice, fixpoint, progress } from './strategies';

const rewritingFlags = (changes: Partial<CoreFlags>, subterm: Partial<CoreFlags> = {}): UnifyFlags => {
  const core = { closedConversion: null, eagerEvars: true, delta: Transparency.empty, betaIota: false, ...changes };
  return uniformFlags(coreFlags(core), {
    subterm: coreFlags({ ...core, ...subterm }),
    allowConstantMotive: true,
    resolveClasses: true,
  });
};

export const SYNTACTIC_FLAGS = rewritingFlags({});
const CONVERTING_FLAGS = rewritingFlags({
  closedConversion: Transparency.constantsOnly,
  typeDelta: Transparency.constantsOnly,
  betaIota: true,
});

/** `setoid_rewrite` unfolds whatever the hint database `rewrite` leaves transparent. */
export function unfoldingFlags(env: Env): UnifyFlags {
  const delta = findDatabase(env, 'rewrite')?.settings.transparency ?? Transparency.constantsOnly;
  return rewritingFlags({ closedConversion: delta, delta, betaIota: true }, { delta: Transparency.empty });
}

function solveConstraints(env: Env, { sigma, constraints }: Rewriter): void {
  const others = sigma.resolvableEvars();
  sigma.setResolvableEvars(constraints);
  const error = attempt(() => resolveClasses(env, sigma, { filter: anyEvar, split: false }));
  if (error instanceof CoqError) throw new TacticFailure(0, () => ['setoid rewrite failed: ', error.doc]);
  sigma.setResolvableEvars(others);
  const open = constraints.find((id) => sigma.isUndefined(id));
  if (open === undefined) return;
  const frozen = sigma.fork();
  throw new CoqError(() => [
    'Unsolved constraint remaining: ',
    showTerm(frozen.envOf(env, open), frozen, frozen.info(open).type),
  ]);
}

const declMentions = (env: Env, sigma: EvarMap, id: Ident, { type, value }: NamedDecl): boolean =>
  dependsOnVar(env, sigma, id, type) || (value !== null && dependsOnVar(env, sigma, id, value));

/** The hypothesis keeps its place, unless its new statement mentions newer ones. */
function replaceHypothesis(goal: Goal, id: Ident, type: Term, proof: Term): Goal {
  const { sigma, context } = goal;
  const needed = varsOf(sigma, type);
  const decls = context.decls.filter((decl) => decl.id !== id);
  const position = Math.max(context.position(id), findLastIndex(decls, (decl) => needed.has(decl.id)) + 1);
  decls.splice(position, 0, { ...context.get(id)!, type, value: null });
  const args = decls.map((decl) => (decl.id === id ? proof : mkVar(decl.id)));
  const next = goal.become(goal.conclusion, NamedContext.of(decls), (evar) => mkEvar(evar.id, args));
  // What was said of the old hypothesis may make no sense of the new one.
  const { env } = goal;
  if (dependsOnVar(env, sigma, id, goal.conclusion) || decls.some((decl) => declMentions(env, sigma, id, decl)))
    checkType(next.env, sigma, next.conclusion, mkSort(sortOf(env, sigma, goal.conclusion)));
  return next;
}

export interface StrategyOptions {
  /** Null for the conclusion. */
  readonly hypothesis: Ident | null;
  /** Whether it is an error that nothing changes. */
  readonly mustProgress: boolean;
  /** The existential variables from this number on that stay unsolved become goals. By default, the new ones. */
  readonly firstEvar?: number;
}

/** The main goal comes first, and then the side conditions. */
export function rewriteByStrategy(
  goal: Goal,
  strategy: Strategy,
  { hypothesis, mustProgress, firstEvar }: StrategyOptions,
): Goal[] {
  const { sigma, context } = goal;
  requireSetoids(goal.env);
  const first = firstEvar ?? sigma.nextId;
  const term = hypothesis === null ? goal.conclusion : goal.hypothesis(hypothesis).type;
  const usable =
    hypothesis === null
      ? context.decls
      : context.decls.filter((decl) => !declMentions(goal.env, sigma, hypothesis, decl));
  const env = usable.length === context.length ? goal.env : goal.env.withNamed(NamedContext.of(usable));

  const sort = sortOf(env, sigma, term);
  const rewriter = new Rewriter(sigma, sort.kind === 'Prop');
  const wanted = () => {
    const implication = rewriter.make(env, rewriter.inProp ? 'impl' : 'arrow');
    return hypothesis === null
      ? rewriter.flip(env, refreshAlgebraic(env, sigma, mkSort(sort)), implication)
      : implication;
  };
  const step = strategy(rewriter, { env, term, wanted });
  if (step === 'failed') throw new TacticFailure(0, 'Nothing to rewrite');
  if (!isStep(step)) {
    if (mustProgress) throw new TacticFailure(0, 'Failed to progress');
    return [goal];
  }
  solveConstraints(env, rewriter);
  const statement = normalBetaIota(env, sigma, step.to);
  const proof = step.proof && expandEvars(sigma, step.proof.term);
  const sides = evarsSince(sigma, first);
  let main: Goal;
  if (!proof)
    main =
      hypothesis === null
        ? convertConclusion(goal, statement)
        : convertHypotheses(goal, [{ ...goal.hypothesis(hypothesis), type: statement }]);
  else if (hypothesis === null)
    main = goal.become(statement, context, (rest) => {
      checkType(goal.env, sigma, mkApp(proof, [rest]), term);
      return mkApp(proof, [rest]);
    });
  else {
    const applied = mkApp(proof, [mkVar(hypothesis)]);
    checkType(goal.env, sigma, applied, statement);
    main = replaceHypothesis(goal, hypothesis, statement, applied);
  }
  const open = sides.filter((id) => sigma.isUndefined(id));
  if (mustProgress && open.length === 0 && equalIgnoringUniverses(sigma, statement, term))
    throw new CoqError('Failed to progress.');

  const shelved = unifiableGoals(sigma, [main.id, ...open]);
  const conditions = open.filter((id) => !shelved.includes(id));
  markAsGoals(sigma, conditions);
  sigma.shelve(shelved);
  return forGoals([main, ...conditions.map((id) => goal.other(id))], (left) =>
    convertConclusion(left, normalBetaIota(left.env, sigma, left.conclusion)),
  );
}

/** Rewrites the outermost selected occurrences. */
function everywhere(use: RuleUse, occurrences: Occurrences, underLambdas: boolean): Strategy {
  return (rewriter, site) => {
    const counter = new OccurrenceCounter(occurrences);
    const atRoot = ruleStrategy({ ...use, counter });
    const traversal = fixpoint((self) =>
      underLambdas
        ? choice(progress(atRoot), allSubterms(self))
        : choice(atRoot, inSubterms(self, { everyArgument: true, underLambdas })),
    );
    const result = traversal(rewriter, site);
    counter.checkAllMet();
    return result;
  };
}

/** Reads the lemma anew for each subterm, so that each can have its own instance, or reuses a reading that was undone. */
export function freshRules(sigma: EvarMap, lemma: Delayed<TermWithBindings>): (env: Env) => Rule {
  let last: { env: Env; before: unknown; after: ReturnType<EvarMap['snapshot']>; rule: Rule } | null = null;
  return (env) => {
    const before = sigma.snapshot();
    if (last?.env === env && last.before === before) sigma.restore(last.after);
    else {
      const rule = readRule(env, sigma, lemma(env, sigma));
      last = { env, before, after: sigma.snapshot(), rule };
    }
    return last.rule;
  };
}

export const solveLemmaClasses = (sigma: EvarMap) => (env: Env) => resolveClasses(env, sigma, { filter: anyEvar });

/** `setoid_rewrite`: every instance of the lemma, under binders too. */
export function setoidRewriteAll(
  goal: Goal,
  lemma: Delayed<TermWithBindings>,
  leftToRight: boolean,
  occurrences: Occurrences,
  hypothesis: Ident | null,
): Goal[] {
  const { env, sigma } = goal;
  const use = {
    rule: freshRules(sigma, lemma),
    leftToRight,
    flags: unfoldingFlags(env),
    complete: solveLemmaClasses(sigma),
  };
  return rewriteByStrategy(goal, everywhere(use, occurrences, true), { hypothesis, mustProgress: true });
}

// `rewrite` first finds one instance of the lemma, and then rewrites only that.
setoidRewrite.fill((goal, lemma, { leftToRight, hypothesis, occurrences }) => {
  const { env, sigma } = goal;
  const firstEvar = sigma.nextId;
  const general = readRule(env, sigma, lemma);
  const term = hypothesis === null ? goal.conclusion : goal.hypothesis(hypothesis).type;
  const pattern = expandEvars(sigma, leftToRight ? general.left : general.right);
  const syntactic = unifyWithSubterm(env, sigma, pattern, term, SYNTACTIC_FLAGS);
  // The tactic `ring` relies on this second attempt, up to conversion.
  const found =
    syntactic instanceof CoqError ? unifyWithSubterm(env, sigma, pattern, term, CONVERTING_FLAGS) : syntactic;
  if (found instanceof CoqError) throw found;
  const rule = { ...general, [leftToRight ? 'left' : 'right']: expandEvars(sigma, found) };
  const use = { rule: () => rule, leftToRight, flags: SYNTACTIC_FLAGS };
  return rewriteByStrategy(goal, everywhere(use, occurrences, false), { hypothesis, mustProgress: true, firstEvar });
});
