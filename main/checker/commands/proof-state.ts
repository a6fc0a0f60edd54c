/** The proofs that are open, and what closing each of them is to do. */
import { userError } from '../base/errors';
import { cons, listToArray, type List } from '../base/list';
import type { Ident } from '../base/names';
import { Table, type HasTables } from '../base/table';
import { EvarMap } from '../elaborate/evar-map';
import type { Env } from '../kernel/env';
import type { Proof } from '../proof/proof';
import type { Tactic } from '../proof/tactic';
import type { Session } from '../state/session';
import type { Recursion } from './recursion';

/** `Qed`, `Defined`, `Save name` or `Admitted`. */
export interface ProofEnding {
  readonly kind: 'opaque' | 'transparent' | 'admitted';
  readonly rename: Ident | null;
}

export interface OpenProof {
  readonly name: Ident;
  readonly proof: Proof;
  readonly polymorphic: boolean;
  /** The earlier stages, newest first, for `Undo` and `Restart`. */
  readonly history: List<Proof>;
  /** The tactic of `Proof with`, which `...` runs. */
  readonly endTactic: Tactic<unknown> | null;
  /** The section variables of `Proof using`. */
  readonly using: readonly Ident[] | null;
  /** When the statements may use each other, as hypotheses. */
  readonly recursion?: Recursion;
  /** Declares the result. The proof is off the stack by then. */
  finish(session: Session, open: OpenProof, ending: ProofEnding): void;
}

/** Innermost first. */
export const openProofs = new Table<List<OpenProof>>('open proofs', null);

export const isProofOpen = (holder: HasTables): boolean => openProofs.get(holder) !== null;
export const openProofNames = (holder: HasTables): Ident[] => listToArray(openProofs.get(holder)).map((p) => p.name);

export function currentOpenProof(holder: HasTables): OpenProof {
  return openProofs.get(holder)?.head ?? userError('Command not supported (No proof-editing in progress).');
}

export const currentProof = (holder: HasTables): Proof => currentOpenProof(holder).proof;

export function changeOpenProof(session: Session, change: Partial<OpenProof>): void {
  const changed = { ...currentOpenProof(session), ...change };
  session.update(openProofs, (stack) => cons(changed, stack && stack.tail));
}

/** One step of the current proof, which `Undo` can take back. */
export function updateProof(session: Session, step: (proof: Proof) => Proof): void {
  const { proof, history } = currentOpenProof(session);
  changeOpenProof(session, { proof: step(proof), history: cons(proof, history) });
}

/** Takes the current proof off the stack, declaring nothing. */
export function abortProof(session: Session): OpenProof {
  const open = currentOpenProof(session);
  session.update(openProofs, (stack) => stack && stack.tail);
  return open;
}

export function closeProof(session: Session, ending: ProofEnding): void {
  const open = abortProof(session);
  open.finish(session, open, ending);
}

export const admitCurrentProof = (session: Session): void => closeProof(session, { kind: 'admitted', rename: null });

/**
 * Where a query is read: in the goal of that position, from 1, or by default in the first goal if there is one and
 * otherwise globally. `sigma` is the caller's own copy.
 */
export function currentContext(session: Session, position?: number): { env: Env; sigma: EvarMap } {
  const proof = openProofs.get(session)?.head.proof;
  const goal = proof?.goals[(position ?? 1) - 1];
  if (position !== undefined && goal === undefined) userError('No such goal.');
  const sigma = proof ? proof.sigma.fork() : EvarMap.fromEnv(session.env);
  return { env: goal === undefined ? session.env : sigma.envOf(session.env, goal), sigma };
}
