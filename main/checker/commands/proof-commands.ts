/** The sentences of a proof that are not tactics: its start and end, bullets, braces, focusing and going back. */
import { words } from '../base/doc';
import { userError } from '../base/errors';
import { listToArray } from '../base/list';
import { notice } from '../base/messages';
import type { Ident } from '../base/names';
import { CLOSED } from '../elaborate/pretype/options';
import { expandEvars, mapWithEnv } from '../elaborate/terms';
import type { Env } from '../kernel/env';
import { checkCoFix, checkFix } from '../kernel/guard';
import type { Term } from '../kernel/term';
import { onGoal } from '../proof/goal';
import type { Proof } from '../proof/proof';
import { withSideEffects } from '../proof/side-effects';
import type { Command } from '../state/command';
import type { Session } from '../state/session';
import { defineWarning } from '../state/warnings';
import { ident, natural, numeral } from '../syntax/grammar/basic';
import { defineCommand, proofCommand } from '../syntax/grammar/commands';
import { opt, rule, tokenOf } from '../syntax/grammar/parser';
import { lconstr } from '../syntax/grammar/terms';
import {
  abortProof,
  changeOpenProof,
  closeProof,
  currentOpenProof,
  currentProof,
  openProofs,
  updateProof,
  type ProofEnding,
} from './proof-state';
import { setProofUsing, usingExpr } from './proof-using';
import { Reader } from './reader';
import { recursiveTerms } from './recursion';

const STEP = { role: 'proof-step' } as const;
const END = { role: 'closes-proof' } as const;

const closing = (kind: ProofEnding['kind'], rename: Ident | null) => (session: Session) =>
  closeProof(session, { kind, rename });

defineCommand(['Qed'], () => closing('opaque', null), END);
defineCommand(['Save', ident], (name) => closing('opaque', name), END);
defineCommand(['Defined', opt(ident)], (name) => closing('transparent', name), END);
defineCommand(['Admitted'], () => closing('admitted', null), END);
defineCommand(['Abort'], () => (session) => void abortProof(session), END);
defineCommand(
  ['Abort', 'All'],
  () => (session) => {
    abortProof(session);
    session.set(openProofs, null);
  },
  END,
);

defineCommand(['Proof'], () => (session) => setProofUsing(session, null), STEP);
defineCommand(['Proof', 'using', usingExpr], (expr) => (session) => setProofUsing(session, expr), STEP);
defineCommand(
  ['Proof', lconstr],
  (expr) => (session) => {
    const { polymorphic } = currentOpenProof(session);
    const exact = onGoal((goal) =>
      goal.refine(() => new Reader(goal.env, goal.sigma, { ...CLOSED, polymorphic }).term(expr, goal.conclusion).term),
    );
    updateProof(session, (proof) => proof.solve(session.env, { kind: 'nth', index: 1 }, exact));
    closeProof(session, { kind: 'opaque', rename: null });
  },
  END,
);

function delimiter(name: string, step: (proof: Proof, env: Env) => Proof): Command {
  return {
    name,
    role: 'proof-step',
    selfDelimiting: true,
    run: (session) => updateProof(session, (proof) => step(proof, session.env)),
  };
}

proofCommand.add(
  rule([tokenOf('bullet')], (bullet) => delimiter('Bullet', (proof, env) => proof.bullet(env, bullet))),
  rule(['{'], () => delimiter('{', (proof) => proof.openBrace())),
  // A token, so that it is tried before the tactics, for which a number is a whole expression.
  rule([numeral, ':', '{'], (position) => delimiter('{', (proof) => proof.openBrace(Number(position)))),
  rule(['[', ident, ']', ':', '{'], (name) => delimiter('{', (proof) => proof.openBrace(name))),
  rule(['}'], () => delimiter('}', (proof) => proof.closeBrace())),
);

const warnFocus = defineWarning('deprecated-focus', 'deprecated');
const warnUnfocus = defineWarning('deprecated-unfocus', 'deprecated');

defineCommand(
  ['Focus', opt(natural)],
  (position, loc) => (session) => {
    const instead = position === null ? 'bullets or focusing brackets' : `'${position}: {'`;
    warnFocus(session, words(`The Focus command is deprecated; use ${instead} instead`), loc);
    updateProof(session, (proof) => proof.focus(position ?? 1));
  },
  STEP,
);
defineCommand(
  ['Unfocus'],
  (loc) => (session) => {
    warnUnfocus(session, words('The Unfocus command is deprecated'), loc);
    updateProof(session, (proof) => proof.unfocus());
  },
  STEP,
);
defineCommand(
  ['Unfocused'],
  () => (session) => {
    if (!currentProof(session).isFullyUnfocused) userError('The proof is not fully unfocused.');
    notice('The proof is indeed fully unfocused.');
  },
  { role: 'query' },
);
defineCommand(['Unshelve'], () => (session) => updateProof(session, (proof) => proof.unshelve()), STEP);

/** `steps` is told how many have been made. */
const goingBack = (steps: (made: number) => number) => (session: Session) => {
  let { proof, history } = currentOpenProof(session);
  for (let left = steps(listToArray(history).length); left > 0; left--) {
    if (!history) return userError('Cannot undo.');
    ({ head: proof, tail: history } = history);
  }
  changeOpenProof(session, { proof, history });
};

defineCommand(['Restart'], () => goingBack((made) => made), STEP);
defineCommand(['Undo', opt(natural)], (count) => goingBack(() => count ?? 1), STEP);
defineCommand(['Undo', 'To', natural], (kept) => goingBack((made) => made - kept), STEP);

function checkGuards(env: Env, term: Term): Term {
  if (term.kind === 'Fix') checkFix(env, term.block);
  if (term.kind === 'CoFix') checkCoFix(env, term.block);
  return mapWithEnv(env, term, checkGuards);
}

defineCommand(
  ['Guarded'],
  () => (session) => {
    const { proof, recursion } = currentOpenProof(session);
    const env = withSideEffects(session.env, proof.sigma);
    const types = proof.statements.map(({ type }) => expandEvars(proof.sigma, type));
    const bodies = proof.statements.map(({ term }) => expandEvars(proof.sigma, term));
    for (const term of recursion ? recursiveTerms(env, proof.sigma, recursion, types, bodies) : bodies)
      checkGuards(env, term);
    notice('The condition holds up to here');
  },
  { role: 'query' },
);
