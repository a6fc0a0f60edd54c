/** What is recorded about the arguments of a global: which are implicit, their names, and the hint `&`. */
import { userError } from '../base/errors';
import { ANONYMOUS, type GlobalRef, type Ident, type Name } from '../base/names';
import { PMap } from '../base/pmap';
import { Table, type HasTables } from '../base/table';
import type { Env } from '../kernel/env';
import type { Term } from '../kernel/term';
import { defineObject, type SectionEnd } from '../state/objects';
import type { Session } from '../state/session';
import { declareArgumentScopes, declaredType } from './argument-scopes';
import type { BindingKind, Glob } from './glob';
import {
  analyseArguments,
  inferenceFlags,
  type ArgumentInfo,
  type InferenceFlags,
  type Occurrences,
} from './inferable';

export interface ImplicitArgument {
  readonly name: Name;
  readonly independentRank: number | null;
  /** Whether it is inserted even when no later argument is given. */
  readonly maximal: boolean;
  /** Why it was made implicit automatically; null when the user asked for it. */
  readonly occurrences: Occurrences | null;
}

/** One entry for each argument; null for an explicit one. */
export type ImplicitSignature = readonly (ImplicitArgument | null)[];

/** By decreasing number of implicit arguments. Most globals have none, or one. */
export type Implicits = readonly ImplicitSignature[];

export const implicitName = (argument: ImplicitArgument, position: number): Ident =>
  argument.name === ANONYMOUS ? `arg_${position}` : argument.name;

/** The signature that applies when that many arguments are written. */
export function selectSignature(implicits: Implicits, given: number): ImplicitSignature {
  if (implicits.length <= 1) return implicits[0] ?? [];
  return implicits.find((signature) => given <= signature.filter((a) => !a).length) ?? implicits[implicits.length - 1];
}

/** How the leading binders of a function or product were written. */
export function manualImplicits(glob: Glob): BindingKind[] {
  if (glob.kind === 'Lambda' || glob.kind === 'Prod') return [glob.binding, ...manualImplicits(glob.body)];
  if (glob.kind === 'LetIn') return manualImplicits(glob.body);
  if (glob.kind !== 'Fix') return [];
  const { binders, body } = glob.functions[glob.index];
  return [...binders.flatMap(({ value, binding }) => (value ? [] : [binding])), ...manualImplicits(body)];
}

/** `manual` may be longer than `infos` when the type hides products. */
export function buildSignature(
  infos: readonly ArgumentInfo[],
  manual: readonly BindingKind[],
  maximalByDefault: boolean,
): ImplicitSignature {
  const signature: (ImplicitArgument | null)[] = [];
  let trailing = true;
  for (let i = Math.max(infos.length, manual.length) - 1; i >= 0; i--) {
    const { name, independentRank, occurrences } = infos[i] ?? {
      name: ANONYMOUS,
      independentRank: null,
      occurrences: null,
    };
    const written = manual[i] ?? 'explicit';
    if (written === 'nonmaximal' && trailing && name !== ANONYMOUS)
      userError(
        `Argument ${name} is a trailing implicit, so it can't be declared non maximal. Please use { } instead of [ ].`,
      );
    if (written !== 'explicit')
      signature.push({ name, independentRank, maximal: written === 'maximal', occurrences: null });
    else if (occurrences) signature.push({ name, independentRank, maximal: maximalByDefault || trailing, occurrences });
    else {
      signature.push(null);
      trailing = false;
    }
  }
  return signature.reverse();
}

/** The implicit arguments of something of this type, under the current flags. */
export function computeImplicits(
  env: Env,
  type: () => Term,
  manual: readonly BindingKind[],
  flags = inferenceFlags(env),
): Implicits {
  if (!flags.automatic && manual.every((kind) => kind === 'explicit')) return [];
  return [buildSignature(analyseArguments(env, type(), flags), manual, flags.maximal)];
}

const implicitsTable = new Table<PMap<GlobalRef, Implicits>>('implicit arguments', PMap.empty());
const variableBindings = new Table<PMap<Ident, BindingKind>>('implicit section variables', PMap.empty());

export const implicitsOf = (holder: HasTables, ref: GlobalRef): Implicits =>
  implicitsTable.get(holder).get(ref.canon) ?? [];

/** Makes a section variable an implicit argument of what will be generalised over it. */
export function declareVariableBinding(session: Session, id: Ident, binding: BindingKind): void {
  session.update(variableBindings, (all) => all.set(id, binding));
}

/** The section variables that become arguments of a global. */
export const addedArguments = (end: SectionEnd, ref: GlobalRef): Ident[] =>
  end.abstracted(ref).flatMap(({ id, hasBody }) => (hasBody ? [] : [id]));

interface ImplicitsDeclaration {
  readonly ref: GlobalRef;
  readonly implicits: Implicits;
  /** Those of the declaration, which also decide about the arguments that sections add. Null when not automatic. */
  readonly flags: InferenceFlags | null;
  /** Whether the end of a section infers all the arguments again, and not only the new ones. */
  readonly inferred: boolean;
  readonly local: boolean;
}

function dischargeImplicits(data: ImplicitsDeclaration, end: SectionEnd): ImplicitsDeclaration | null {
  if (data.local || end.isLocal(data.ref)) return null;
  const added = addedArguments(end, data.ref).map((id) => variableBindings.get(end.inside).get(id) ?? 'explicit');
  if (added.length === 0) return data;
  if (!data.flags && data.implicits.length === 0 && added.every((kind) => kind === 'explicit')) return data;
  const flags = data.flags ?? { ...inferenceFlags(end.outside), automatic: false };
  const infos = analyseArguments(end.outside, declaredType(end.outside, data.ref), flags);
  const automatic = buildSignature(infos, [], flags.maximal);
  const front = added.map((kind, i) =>
    kind === 'explicit' ? automatic[i] : { ...infos[i], maximal: kind === 'maximal', occurrences: null },
  );
  const extend = (old: ImplicitSignature): ImplicitSignature => {
    const back = Array.from({ length: Math.max(old.length, infos.length - added.length) }, (_, i) => {
      const [argument, at] = [old[i] ?? null, added.length + i];
      if (data.inferred && (!argument || argument.occurrences)) return automatic[at] ?? null;
      return argument && { ...argument, independentRank: infos[at]?.independentRank ?? null };
    });
    return [...front, ...back];
  };
  return { ...data, implicits: data.implicits.length === 0 ? [extend([])] : data.implicits.map(extend) };
}

const implicitsObject = defineObject<ImplicitsDeclaration>({
  name: 'implicits',
  load(session, { ref, implicits }) {
    if (implicits.length > 0 || implicitsOf(session, ref).length > 0)
      session.setEntry(implicitsTable, ref.canon, implicits);
  },
  // An empty declaration matters only until the sections end, unless it clears an earlier one.
  isLocal: (data) => data.local || (data.inferred && data.implicits.length === 0),
  discharge: dischargeImplicits,
});

/** What `Arguments` does. `inferred` is for `default implicits`. */
export function setImplicits(
  session: Session,
  ref: GlobalRef,
  implicits: Implicits,
  inferred: boolean,
  local: boolean,
): void {
  const flags = inferenceFlags(session);
  const kept = inferred ? { ...flags, automatic: true } : flags.automatic ? flags : null;
  session.add(implicitsObject, { ref, implicits, flags: kept, inferred, local });
}

/** Records the implicit arguments and argument scopes of a new global. */
export function declareArguments(session: Session, ref: GlobalRef, manual: readonly BindingKind[] = []): void {
  const { env } = session;
  const flags = inferenceFlags(env);
  const implicits = computeImplicits(env, () => declaredType(env, ref), manual, flags);
  const inferred = manual.every((kind) => kind === 'explicit');
  session.add(implicitsObject, { ref, implicits, flags: flags.automatic ? flags : null, inferred, local: false });
  declareArgumentScopes(session, ref);
}

/** A table about arguments, whose values `shift` adapts to those that a section adds in front. */
function argumentProperty<T>(name: string, shift: (value: T, added: readonly Ident[]) => T) {
  const table = new Table<PMap<GlobalRef, T>>(name, PMap.empty());
  const object = defineObject<{ readonly ref: GlobalRef; readonly value: T | null; readonly local: boolean }>({
    name,
    load: (session, { ref, value }) =>
      session.update(table, (all) => (value === null ? all.delete(ref.canon) : all.set(ref.canon, value))),
    isLocal: (data) => data.local,
    discharge(data, end) {
      if (data.local || end.isLocal(data.ref)) return null;
      return data.value === null ? data : { ...data, value: shift(data.value, addedArguments(end, data.ref)) };
    },
  });
  return {
    get: (holder: HasTables, ref: GlobalRef): T | undefined => table.get(holder).get(ref.canon),
    set: (session: Session, ref: GlobalRef, value: T | null, local: boolean): void =>
      session.add(object, { ref, value, local }),
  };
}

/** The names given by `Arguments ... : rename`, which replace those of the products of the global's type. */
export const { get: argumentNames, set: setArgumentNames } = argumentProperty<readonly Name[]>(
  'argument-names',
  (names, added) => [...added, ...names],
);

/** How many arguments are elaborated before the expected type is used. */
export const { get: bidirectionalHint, set: setBidirectionalHint } = argumentProperty<number>(
  'bidirectional-hint',
  (count, added) => count + added.length,
);
