/** `Hint Rewrite` and `autorewrite`. */
import { reversed } from '../../base/arrays';
import { join, newline, space, vbox, hov, words } from '../../base/doc';
import { CoqError, userError } from '../../base/errors';
import { cons, listToArray, type List } from '../../base/list';
import { notice } from '../../base/messages';
import type { Ident } from '../../base/names';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import { EvarMap } from '../../elaborate/evar-map';
import { elaborate } from '../../elaborate/pretype/elaborate';
import { ALL_OCCURRENCES, selectsAll } from '../../elaborate/reduce/occurrences';
import { typeOf } from '../../elaborate/retyping';
import { showTerm } from '../../elaborate/show';
import { whnfProdsAndLets } from '../../elaborate/whnf';
import { decomposeProdLets } from '../../kernel/context';
import { argsOf, isGlobalTerm, type Term } from '../../kernel/term';
import { sameTerm } from '../../kernel/traversal';
import { forFirstGoal, forGoals, onGoal, type Goal, type Goals, type Step } from '../../proof/goal';
import { idtac, type Tactic } from '../../proof/tactic';
import { complete } from '../../proof/tacticals';
import type { Attributes, Locality } from '../../state/command';
import { defineObject } from '../../state/objects';
import type { Session } from '../../state/session';
import { defineWarning } from '../../state/warnings';
import type { Expr } from '../../syntax/expr';
import { ident } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { intern } from '../../syntax/intern/intern';
import { withoutBindings, type Places } from '../arguments';
import { repeatOnMainGoal, rewriteOnce } from '../equality/rewrite';
import { lemmaOfTerm } from './hint-commands';
import { hintLocality, type LocalityAdvice } from './hint-objects';
import { instanceOfLemma, runHintTactic, showHintTactic, type HintLemma } from './hints';

interface RewriteRule {
  readonly lemma: HintLemma;
  readonly type: Term | null;
  readonly leftToRight: boolean;
  /** The tactic for the side conditions, or null. */
  readonly body: unknown;
}

/** Latest first. */
const rewriteBases = new Table<PMap<string, List<RewriteRule>>>('rewriting bases', PMap.empty());

interface RewriteHints {
  readonly base: string;
  readonly locality: Locality;
  readonly rules: readonly RewriteRule[];
}

function addRules(session: Session, { base, rules }: RewriteHints): void {
  session.update(rewriteBases, (bases) =>
    bases.set(
      base,
      rules.reduce((older, rule) => cons(rule, older), bases.get(base) ?? null),
    ),
  );
}

const rewriteHintsObject = defineObject<RewriteHints>({
  name: 'rewriting-hints',
  category: 'hints',
  declare: addRules,
  load: (session, data) => void (data.locality === 'global' && addRules(session, data)),
  open: (session, data) => void (data.locality === 'export' && addRules(session, data)),
  isLocal: ({ locality }) => locality === 'local',
});

const ADVICE: LocalityAdvice = {
  warn: defineWarning('deprecated-hint-rewrite-without-locality', 'deprecated'),
  subject: 'rewriting hint',
  example: '"#[export] Hint Rewrite foo : bar." This is supported since Coq 8.14.',
};

export function addRewriteHints(
  session: Session,
  attributes: Attributes,
  bases: readonly string[],
  leftToRight: boolean,
  lemmas: readonly Expr[],
  body: unknown,
): void {
  const locality = hintLocality(session, attributes.locality(), ADVICE);
  const polymorphic = attributes.polymorphic(session);
  const rules = lemmas.map((expr): RewriteRule => {
    const { env } = session;
    const sigma = EvarMap.fromEnv(env);
    const { term, type } = elaborate(env, sigma, intern(env, expr));
    if (argsOf(decomposeProdLets(type).body).length < 2 && argsOf(whnfProdsAndLets(env, sigma, type).body).length < 2)
      userError(
        hov(
          0,
          'The type',
          space,
          showTerm(env, sigma, type),
          space,
          words('of this term does not end with an applied relation.'),
        ),
        expr.loc,
      );
    if (isGlobalTerm(term)) return { lemma: { ref: term.ref }, type: null, leftToRight, body };
    const lemma = lemmaOfTerm(session, sigma, term, polymorphic);
    return { lemma, type: typeOf(env, sigma, 'term' in lemma ? lemma.term : term), leftToRight, body };
  });
  for (const base of bases) session.add(rewriteHintsObject, { base, locality, rules });
}

/** In the order in which they are tried: latest first, each once. */
export function rewriteRules(holder: HasTables, base: string): RewriteRule[] {
  const bases = rewriteBases.get(holder);
  if (!bases.has(base)) userError(`Rewriting base ${base} does not exist.`);
  return [...new Set(listToArray(bases.get(base) ?? null))];
}

/** With `star`, a rule applies to the first match whose side conditions its tactic solves. */
export function autorewrite(
  bases: readonly string[],
  places: Places,
  using: Tactic<unknown> | null,
  star: boolean,
): Tactic {
  const useRule = (goal: Goal, rule: RewriteRule, hypothesis: Ident | null): Goals => {
    const { term } = instanceOfLemma(goal.env, goal.sigma, rule);
    const tactic = rule.body ? runHintTactic.call(rule.body, null) : null;
    const by = star ? complete(tactic ?? idtac) : tactic;
    const target = { leftToRight: rule.leftToRight, hypothesis, occurrences: ALL_OCCURRENCES };
    const goals = rewriteOnce(goal, withoutBindings(term), target, {
      by,
      everyMatch: star,
      freezeEvars: true,
      dependent: false,
    });
    return using ? forFirstGoal(goals, (main) => main.run(using)) : goals;
  };
  /** Runs the steps in turn on the main goal, again and again until they change nothing. */
  const untilStable =
    (steps: readonly Step[], hypothesis: Ident | null): Step =>
    (start) =>
      repeatOnMainGoal(start, (goal) => {
        const subject = (main: Goal) => (hypothesis === null ? main.conclusion : main.context.get(hypothesis)?.type);
        const before = subject(goal);
        const goals = steps.reduce<readonly Goal[]>((left, step) => forGoals(left, step), [goal]);
        const after = goals.length === 1 ? subject(goals[0]) : undefined;
        return before && after && sameTerm(before, after) ? userError('Failed to progress.') : goals;
      });

  return onGoal((start) => {
    if (!selectsAll(places.conclusion) && places.conclusion.kind !== 'none')
      return new CoqError('The "at" syntax isn\'t available yet for the autorewrite tactic.');
    const placeCount = (places.hypotheses?.length ?? Infinity) + (places.conclusion.kind === 'none' ? 0 : 1);
    if (using && placeCount > 1)
      return new CoqError(
        words('autorewrite .. in .. using can only be used either with a unique hypothesis or on the conclusion.'),
      );
    const rules = bases.map((base) => rewriteRules(start.env, base));
    const normalise = (hypothesis: Ident | null): Step => {
      const perRule =
        (rule: RewriteRule): Step =>
        (goal) =>
          repeatOnMainGoal(goal, (main) => useRule(main, rule, hypothesis));
      const perBase = rules.map((base) => untilStable(base.map(perRule), hypothesis));
      return perBase.length === 1 ? perBase[0] : untilStable(perBase, hypothesis);
    };
    const hypotheses =
      places.hypotheses?.map(({ id }) => start.hypothesis(id).id) ?? reversed(start.context.decls).map(({ id }) => id);
    const goals = places.conclusion.kind === 'none' ? start : normalise(null)(start);
    return forFirstGoal(goals, (main) => hypotheses.reduce<Goals>((left, id) => forGoals(left, normalise(id)), main));
  });
}

defineCommand(
  ['Print', 'Rewrite', 'HintDb', ident],
  (base) =>
    ({ env }) => {
      const lines = rewriteRules(env, base).map((rule) => {
        const sigma = EvarMap.fromEnv(env);
        const { term, type } = instanceOfLemma(env, sigma, rule);
        const tactic = rule.body ? [' then use tactic ', showHintTactic.call(env, rule.body)] : '';
        return [
          `rewrite ${rule.leftToRight ? '->' : '<-'} `,
          showTerm(env, sigma, term),
          ' of type ',
          showTerm(env, sigma, type),
          tactic,
        ];
      });
      notice(vbox(0, join([`Database ${base}`, ...lines], newline)));
    },
  { role: 'query' },
);
