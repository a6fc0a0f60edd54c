/**
 * What follows a `Qed` depends on the statement, not on the proof. So when a proof is edited and ends as it did before,
 * the document goes on from the very state that it had then, and all that was checked after it is remembered.
 */
import { inSession, withMessageSink, type State } from '../checker';
import { allPairs } from '../checker/base/arrays';
import { userError } from '../checker/base/errors';
import { Opaque } from '../checker/base/opaque';
import {
  abortProof,
  admitCurrentProof,
  currentOpenProof,
  isProofOpen,
  openProofs,
} from '../checker/commands/proof-state';
import type { ConstantBody, Field } from '../checker/kernel/declarations';
import { sectionVariablesOf } from '../checker/kernel/dependencies';
import { constantOfField, opaqueBody } from '../checker/kernel/fields';
import type { Level } from '../checker/kernel/sorts';
import type { Term } from '../checker/kernel/term';
import { levelsOf, sameTerm } from '../checker/kernel/traversal';
import { normalize } from '../checker/elaborate/terms';

/** Whether a step of a proof changed nothing else. */
export function onlyAdvancesProof(before: State, after: State): boolean {
  const [old, { slots }] = [before.tables.slots, after.tables];
  return before.safe === after.safe && slots.every((slot, i) => i === openProofs.slot || slot === old[i]);
}

/** Whether admitting the open proof is sure to declare the constant that proving it would. */
export function canWait(state: State): boolean {
  const { proof, polymorphic, using } = currentOpenProof(state);
  if (polymorphic || proof.statements.length > 1) return false;
  const { env } = state.safe;
  return (
    using !== null ||
    sectionVariablesOf(env, [normalize(proof.sigma, proof.statements[0].type)]).length === env.named.length
  );
}

/** The state with every open proof admitted, or dropped when `abort` is set or admitting fails. */
function giveUp(state: State, abort: boolean): State {
  if (!isProofOpen(state)) return state;
  const quietly = (action: typeof admitCurrentProof) =>
    withMessageSink(
      () => {},
      () => inSession(state, action),
    );
  try {
    return giveUp(quietly(abort ? abortProof : admitCurrentProof), abort);
  } catch {
    return giveUp(quietly(abortProof), abort);
  }
}

function sameDeclaration(a: Field, b: Field): boolean {
  if (a.kind !== 'constant' || b.kind !== 'constant' || a.ref !== b.ref) return false;
  const [x, y] = [constantOfField(a), constantOfField(b)];
  const bodyOf = ({ definition }: ConstantBody) => (definition.kind === 'defined' ? definition.body : null);
  const [left, right] = [bodyOf(x), bodyOf(y)];
  return (
    !x.universes &&
    !y.universes &&
    sameTerm(x.type, y.type) &&
    allPairs(x.sectionVariables, y.sectionVariables, Object.is) &&
    (left && right ? sameTerm(left, right) : left === right)
  );
}

/** Whether all that `state` says since `opening` about universes that others can mention also holds in `other`. */
function constraintsHoldIn(opening: State, state: State, other: State): boolean {
  const { fields, universes } = state.safe.additionsSince(opening.safe);
  const visible = new Set<Level>(
    universes.constraints
      .flatMap(({ left, right }) => [left, right])
      .filter((level) => opening.safe.env.universes.has(level)),
  );
  for (const field of fields) if (field.kind === 'constant') levelsOf(constantOfField(field).type, visible);
  return other.safe.env.universes.checkAll(state.safe.env.universes.constraintsFor(visible));
}

function areInterchangeable(opening: State, a: State, b: State): boolean {
  const fieldsOf = (state: State) => state.safe.additionsSince(opening.safe).fields;
  return (
    allPairs(fieldsOf(a), fieldsOf(b), sameDeclaration) &&
    constraintsHoldIn(opening, a, b) &&
    constraintsHoldIn(opening, b, a)
  );
}

interface Ending {
  /** The state from which the document goes on. */
  readonly state: State;
  /** The states after `Qed` that it may stand for. */
  readonly standsFor: WeakSet<State>;
  /** Null while the proof is broken. */
  proof: Term | null;
}

/** Proofs are known by their `opening`: the state just after their statement. */
export class OpaqueProofs {
  /** Changes whenever a proof does. */
  edition = 0;
  /** Counts the times that something, such as `Print Assumptions`, looked inside a proof. */
  readings = 0;
  private readonly endings = new WeakMap<State, Ending>();
  private readonly admitted = new WeakMap<State, State>();
  private readonly aborted = new WeakMap<State, State>();

  private newest(opening: State, closed: State): ConstantBody['definition'] | null {
    const field = closed.safe.additionsSince(opening.safe).fields.at(-1);
    return field?.kind === 'constant' && !isProofOpen(closed) ? constantOfField(field).definition : null;
  }

  private record(opening: State, closed: State, proof: Term | null): Ending {
    const { name } = currentOpenProof(opening);
    const cell = Opaque.uncached(() => {
      this.readings++;
      return ending.proof ?? userError(`The proof of ${name} has an error.`);
    });
    const ending: Ending = {
      state: { ...closed, safe: closed.safe.withDisplayedProof(cell) },
      standsFor: new WeakSet(),
      proof,
    };
    this.endings.set(opening, ending);
    return ending;
  }

  private showing(ending: Ending, proof: Term | null): State {
    if (ending.proof !== proof) this.edition++;
    ending.proof = proof;
    return ending.state;
  }

  /** The state to go on from after a proof that only advanced itself and ended well in `closed`. */
  afterSuccess(opening: State, closed: State): State {
    const definition = this.newest(opening, closed);
    if (definition?.kind !== 'opaque') return closed;
    const proof = opaqueBody(definition);
    let ending = this.endings.get(opening);
    if (!ending || !(ending.standsFor.has(closed) || areInterchangeable(opening, ending.state, closed)))
      ending = this.record(opening, closed, proof);
    ending.standsFor.add(closed);
    return this.showing(ending, proof);
  }

  /** Always the same state for the same proof, so that what follows is remembered. */
  givenUp(state: State, closer: string): State {
    const known = closer === 'Abort' ? this.aborted : this.admitted;
    if (!known.has(state)) known.set(state, giveUp(state, closer === 'Abort'));
    return known.get(state)!;
  }

  /** The state to go on from after a proof that only advanced itself, failed, and was to end with `closer`. */
  afterFailure(opening: State, closer: string): State {
    const ending = closer === 'Qed' || closer === '' ? this.endings.get(opening) : undefined;
    if (ending) return this.showing(ending, null);
    const closed = this.givenUp(opening, closer);
    return closer === 'Qed' && this.newest(opening, closed)?.kind === 'undefined'
      ? this.record(opening, closed, null).state
      : closed;
  }
}
