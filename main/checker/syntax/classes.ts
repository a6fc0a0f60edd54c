/** The table of type classes. Their instances are hints: see tactics/auto/instances.ts. */
import { variableRef, type Constant, type GlobalRef, type Name } from '../base/names';
import { PMap } from '../base/pmap';
import { Table, type HasTables } from '../base/table';
import { decomposeProdLets, type Context } from '../kernel/context';
import type { Env } from '../kernel/env';
import { headOf, isGlobalTerm, type Term } from '../kernel/term';
import { defineObject } from '../state/objects';
import { defineFlag } from '../state/options';
import type { Session } from '../state/session';

export interface ClassMethod {
  readonly name: Name;
  readonly projection: Constant | null;
}

export interface TypeClass {
  /** A record, the definition behind a class of one method, or what `Existing Class` named. */
  readonly ref: GlobalRef;
  readonly methods: readonly ClassMethod[];
  /** Whether search leaves the existential variables of a goal of this class alone. */
  readonly strict: boolean;
  /** Whether search never looks for a second instance. */
  readonly unique: boolean;
}

const strictResolution = defineFlag('Typeclasses Strict Resolution', false);
const uniqueInstances = defineFlag('Typeclasses Unique Instances', false);

const classes = new Table<PMap<GlobalRef, TypeClass>>('classes', PMap.empty());

const classObject = defineObject<TypeClass>({
  name: 'class',
  load: (session, data) => session.update(classes, (all) => all.set(data.ref.canon, data)),
  discharge: (data, end) => (end.isLocal(data.ref) ? null : data),
});

export function declareClass(session: Session, ref: GlobalRef, methods: readonly ClassMethod[]): void {
  const [strict, unique] = [strictResolution.get(session), uniqueInstances.get(session)];
  session.add(classObject, { ref, methods, strict, unique });
}

export const findClass = (holder: HasTables, ref: GlobalRef): TypeClass | undefined =>
  classes.get(holder).get(ref.canon);
export const allClasses = (holder: HasTables): TypeClass[] => classes.get(holder).values();
export const hasClasses = (holder: HasTables): boolean => classes.get(holder).size > 0;

/** The class that a type ends in, as written: nothing is reduced and no existential variable is looked up. */
export function classOfType(holder: HasTables, type: Term): TypeClass | undefined {
  while (type.kind === 'Prod' || type.kind === 'LetIn' || type.kind === 'Cast') type = type.body;
  const head = headOf(type);
  if (head.kind === 'Var') return findClass(holder, variableRef(head.id));
  return isGlobalTerm(head) ? findClass(holder, head.ref) : undefined;
}

/** With the bound universe levels of a polymorphic class. */
export function classParameters(env: Env, { ref }: TypeClass): Context {
  if (ref.kind === 'Constructor') return [];
  if (ref.kind === 'Variable') return decomposeProdLets(env.variable(ref.id).type).context;
  return decomposeProdLets(ref.kind === 'Constant' ? env.constant(ref).type : env.inductive(ref).type).context;
}
