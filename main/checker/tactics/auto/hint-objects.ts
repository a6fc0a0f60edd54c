/** The library object through which every change to a hint database lasts. */
import { words } from '../../base/doc';
import { userError } from '../../base/errors';
import type { GlobalRef } from '../../base/names';
import { unfoldableOf } from '../../elaborate/reduce/evaluable';
import type { Evaluable } from '../../elaborate/reduce/red-expr';
import { decomposeLambda } from '../../kernel/context';
import { Transparency } from '../../kernel/transparency';
import type { Locality } from '../../state/command';
import { type SectionEnd, defineObject, inSection } from '../../state/objects';
import type { Session } from '../../state/session';
import { substituteData, type Substitution } from '../../state/substitute';
import { defineWarning, type Warning } from '../../state/warnings';
import { mapCut, eitherCut, type Cut } from './cuts';
import { HintDatabase, hintDatabases, type Mode } from './database';
import { headOfStatement, type Hint } from './hints';
import { noteArrival } from './loose-hints';

export type DatabaseChange =
  | { readonly kind: 'create'; readonly discriminated: boolean }
  | { readonly kind: 'add'; readonly hints: readonly Hint[] }
  | { readonly kind: 'remove'; readonly names: readonly GlobalRef[] }
  | {
      readonly kind: 'transparency';
      readonly targets: 'constants' | 'variables' | readonly Evaluable[];
      readonly transparent: boolean;
    }
  | { readonly kind: 'mode'; readonly head: GlobalRef; readonly mode: Mode }
  | { readonly kind: 'cut'; readonly cut: Cut };

function changed(database: HintDatabase, change: DatabaseChange): HintDatabase {
  const { name, transparency, cut } = database.settings;
  switch (change.kind) {
    case 'create':
      return HintDatabase.create(name, Transparency.full, change.discriminated);
    case 'add':
      return database.add(change.hints);
    case 'remove':
      return database.remove(change.names);
    case 'mode':
      return database.addMode(change.head, change.mode);
    case 'cut':
      return database.with({ cut: eitherCut(cut, change.cut) });
    case 'transparency': {
      const { targets, transparent } = change;
      if (targets === 'constants') return database.with({ transparency: transparency.withAllConstants(transparent) });
      if (targets === 'variables') return database.with({ transparency: transparency.withAllVariables(transparent) });
      return database.with({
        transparency: targets.reduce((state, target) => state.with(unfoldableOf(target), transparent), transparency),
      });
    }
  }
}

/** A database that is not there yet is created, with everything opaque. */
export function changeDatabase(session: Session, name: string, change: DatabaseChange): void {
  session.update(hintDatabases, (all) => all.set(name, changed(all.get(name) ?? HintDatabase.create(name), change)));
}

/** A hint about an `Inline` parameter is filed under the head of what replaces it. */
export function substituteHint(hint: Hint, substitution: Substitution): Hint {
  const result = substituteData(hint, substitution);
  const body = hint.head?.kind === 'Constant' && hint.action.kind !== 'unfold' ? substitution.inlined(hint.head) : null;
  const head = body && headOfStatement(decomposeLambda(body).body);
  return head ? { ...result, head } : result;
}

/** What a change other than to the hints themselves is about. */
export function globalsOf(change: DatabaseChange): readonly GlobalRef[] {
  if (change.kind === 'mode') return [change.head];
  if (change.kind === 'transparency') return typeof change.targets === 'string' ? [] : change.targets;
  const names: GlobalRef[] = [];
  if (change.kind === 'cut') mapCut(change.cut, (name) => names.push(name));
  return names;
}

function afterSection(change: DatabaseChange, end: SectionEnd): DatabaseChange | null {
  if (change.kind === 'transparency')
    return typeof change.targets === 'string'
      ? change
      : { ...change, targets: change.targets.filter((target) => !end.isLocal(target)) };
  if (globalsOf(change).some((ref) => end.isLocal(ref))) return null;
  if (change.kind !== 'mode') return change.kind === 'cut' ? change : null;
  const parameters = end.abstracted(change.head).filter(({ hasBody }) => !hasBody);
  return { ...change, mode: [...parameters.map(() => '-' as const), ...change.mode] };
}

interface HintObject {
  readonly database: string;
  readonly locality: Locality;
  readonly change: DatabaseChange;
}

const hintObject = defineObject<HintObject>({
  name: 'hint',
  category: 'hints',
  declare: (session, { database, change }) => changeDatabase(session, database, change),
  load(session, { database, locality, change }, { path }) {
    if (locality !== 'global') return;
    changeDatabase(session, database, change);
    if (change.kind === 'add') noteArrival(session, change.hints, path.at(-1)!);
  },
  open(session, { database, locality, change }) {
    if (locality === 'export') changeDatabase(session, database, change);
    else if (change.kind === 'add') noteArrival(session, change.hints, null);
  },
  isLocal: ({ locality }) => locality === 'local',
  discharge(data, end) {
    const change = data.locality === 'local' ? null : afterSection(data.change, end);
    return change && { ...data, change };
  },
  substitute(data, substitution) {
    const { change } = data;
    if (change.kind !== 'add') return substituteData(data, substitution);
    return { ...data, change: { kind: 'add', hints: change.hints.map((hint) => substituteHint(hint, substitution)) } };
  },
});

export function recordChange(
  session: Session,
  databases: readonly string[],
  locality: Locality,
  change: DatabaseChange,
): void {
  if (databases.includes('nocore')) userError('The hint database "nocore" is meant to stay empty.');
  for (const database of databases) session.add(hintObject, { database, locality, change });
}

/** What to say when a command outside sections has no locality attribute. */
export interface LocalityAdvice {
  readonly warn: Warning;
  readonly subject: string;
  readonly example: string;
}

const HINT_ADVICE: LocalityAdvice = {
  warn: defineWarning('deprecated-hint-without-locality', 'deprecated'),
  subject: 'hint',
  example: '"#[export] Hint Unfold foo : bar."',
};

export function defaultLocality(session: Session, { warn, subject, example }: LocalityAdvice): Locality {
  if (inSection(session)) return 'local';
  warn(
    session,
    words(
      `The default value for ${subject} locality is currently "local" in a section and "global" otherwise, but is scheduled to change in a future release. ` +
        `For the time being, adding ${subject}s outside of sections without specifying an explicit locality attribute is therefore deprecated. ` +
        `It is recommended to use "export" whenever possible. Use the attributes #[local], #[global] and #[export] depending on your choice. For example: ${example}`,
    ),
  );
  return 'global';
}

/** Hints do not outlive a section. */
export function hintLocality(session: Session, given: Locality | undefined, advice = HINT_ADVICE): Locality {
  if (given && given !== 'local' && inSection(session))
    userError(`This command does not support the ${given} attribute in sections.`);
  return given ?? defaultLocality(session, advice);
}
