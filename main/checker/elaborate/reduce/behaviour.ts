/** When `simpl` and `cbn` unfold a constant, as `Arguments` says with `!`, `/`, `simpl never` and `simpl nomatch`. */
import type { GlobalRef } from '../../base/names';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import { defineObject } from '../../state/objects';
import type { Session } from '../../state/session';

export interface SimplBehaviour {
  readonly never: boolean;
  /** Do not unfold if that would expose a `match`. */
  readonly nomatch: boolean;
  /** The arguments marked `!`, from 0, which must evaluate to constructors. */
  readonly constructorArgs: readonly number[];
  /** The number of arguments before `/`. */
  readonly argCount: number | null;
}

interface Declaration {
  readonly ref: GlobalRef;
  readonly behaviour: SimplBehaviour | null;
  readonly local: boolean;
}

const behaviours = new Table<PMap<GlobalRef, SimplBehaviour>>('simpl behaviours', PMap.empty());

const behaviourObject = defineObject<Declaration>({
  name: 'simpl-behaviour',
  load: (session, { ref, behaviour }) =>
    session.update(behaviours, (all) => (behaviour ? all.set(ref.canon, behaviour) : all.delete(ref.canon))),
  isLocal: (data) => data.local,
  discharge(data, end) {
    if (data.local || end.isLocal(data.ref)) return null;
    const { behaviour } = data;
    if (!behaviour) return data;
    const extra = end.abstracted(data.ref).filter((variable) => !variable.hasBody).length;
    const constructorArgs = behaviour.constructorArgs.map((position) => position + extra);
    const argCount = behaviour.argCount === null ? null : behaviour.argCount + extra;
    return { ...data, behaviour: { ...behaviour, constructorArgs, argCount } };
  },
});

/** `null` restores the default. */
export function setSimplBehaviour(
  session: Session,
  ref: GlobalRef,
  behaviour: SimplBehaviour | null,
  local: boolean,
): void {
  session.add(behaviourObject, { ref, behaviour, local });
}

export const simplBehaviour = (holder: HasTables, ref: GlobalRef): SimplBehaviour | undefined =>
  behaviours.get(holder).get(ref.canon);
