/** A tactic as a sentence of a proof, with its goal selector; and `Proof with`. */
import { CoqError, attempt, userError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import { changeOpenProof, currentOpenProof, updateProof } from '../../commands/proof-state';
import { setProofUsing, usingExpr } from '../../commands/proof-using';
import { enter } from '../../proof/goal';
import type { GoalSelector } from '../../proof/goal-list';
import { idtac, bindResult, andThen, run, withState, type Tactic } from '../../proof/tactic';
import { complete, eachGoal } from '../../proof/tacticals';
import type { Command } from '../../state/command';
import { defineStringOption } from '../../state/options';
import type { Session } from '../../state/session';
import { natural } from '../../syntax/grammar/basic';
import { defineCommand, proofCommand } from '../../syntax/grammar/commands';
import { after, Entry } from '../../syntax/grammar/entry';
import { opt, rule } from '../../syntax/grammar/parser';
import type { Env } from '../../kernel/env';
import type { Code } from './code';
import { goalSelector } from './grammar';
import { placeWithin, tacticOfCode } from './interpreter';
import { tacticEntry } from './registry';
import { resolve } from './resolve';
import { Scope } from './scope';
import { observed } from './tracing';
import { Frame } from './values';
import { sameGoals } from '../../proof/progress';

export const sentenceSelector = new Entry<GoalSelector>('toplevel_selector').add(
  rule(['all'], () => ({ kind: 'all' })),
  rule(['!'], () => ({ kind: 'single' })),
  rule([goalSelector], (selector) => selector),
);

const defaultSelector = defineStringOption('Default Goal Selector', '1', {
  onSet(session, text) {
    if (attempt(() => sentenceSelector.parseText(session, text ?? '')) instanceof CoqError)
      userError('A selector must be "all", "!" or a natural number.');
  },
});

export const proofModes = new Set(['Classic', 'Noedit']);

export const defaultProofMode = defineStringOption('Default Proof Mode', 'Noedit', {
  onSet(_, mode) {
    if (!proofModes.has(mode ?? '')) userError(`No proof mode named "${mode}".`);
  },
});

const FIRST_GOAL: GoalSelector = { kind: 'nth', index: 1 };

export function defaultSelectorOf(session: Session): GoalSelector {
  const text = defaultSelector.get(session) ?? '1';
  return text === '1' ? FIRST_GOAL : sentenceSelector.parseText(session, text);
}

/** A tactic that the user has just written. Its names are resolved in each goal, or with `together` in none. */
export function interactiveTactic(code: Code, together = false): Tactic<unknown> {
  const resolvedIn = ({ env }: { readonly env: Env }) => tacticOfCode(resolve(code, new Scope(env, false)), Frame.top);
  return together ? withState(resolvedIn) : enter(resolvedIn);
}

/** Under `par:`, a tactic must solve its goal or leave it as it is. */
const solvingOrIdle =
  (tactic: Tactic<unknown>): Tactic<unknown> =>
  (before) =>
    bindResult(tactic(before), (_, after) => (sameGoals(before, after) ? idtac : complete(idtac))(after));

function step(given: GoalSelector | 'parallel' | null, code: Code, loc: Loc, infoLevel?: number): Command {
  return {
    name: 'tactic',
    role: 'proof-step',
    run(session) {
      const selector = given === 'parallel' ? ({ kind: 'all' } as const) : (given ?? defaultSelectorOf(session));
      const { endTactic } = currentOpenProof(session);
      const written = interactiveTactic(
        code,
        given !== 'parallel' && (selector.kind === 'all' || selector.kind === 'ranges'),
      );
      const ended = this.withEndTactic && endTactic ? andThen(written, endTactic) : written;
      const whole = given === 'parallel' ? eachGoal(solvingOrIdle(ended)) : ended;
      updateProof(session, (proof) =>
        proof.solve(session.env, selector, (state) =>
          placeWithin(run(observed(session.env, whole, infoLevel), state), loc),
        ),
      );
    },
  };
}

proofCommand.addAt(
  { plugin: 'ltac' },
  rule(['Info', natural, tacticEntry], (level, code, loc) => step(null, code, loc, level)),
  rule([sentenceSelector, ':', 'Info', natural, tacticEntry], (selector, level, code, loc) =>
    step(selector, code, loc, level),
  ),
  rule(['par', ':', tacticEntry], (code, loc) => step('parallel', code, loc)),
  rule([sentenceSelector, ':', tacticEntry], step),
  rule([tacticEntry], (code, loc) => step(null, code, loc)),
);

function setEndTactic(session: Session, code: Code): void {
  const { proof } = currentOpenProof(session);
  const env = proof.goals.length > 0 ? proof.sigma.envOf(session.env, proof.goals[0]) : session.env;
  changeOpenProof(session, { endTactic: tacticOfCode(resolve(code, new Scope(env, false)), Frame.stored) });
}

const PROOF = { plugin: 'ltac', name: 'Proof', role: 'proof-step' } as const;

defineCommand(
  ['Proof', 'with', tacticEntry, opt(after('using', usingExpr))],
  (code, using) => (session) => {
    setEndTactic(session, code);
    if (using) setProofUsing(session, using);
  },
  PROOF,
);

defineCommand(
  ['Proof', 'using', usingExpr, 'with', tacticEntry],
  (using, code) => (session) => {
    setEndTactic(session, code);
    setProofUsing(session, using);
  },
  PROOF,
);
