/** `Universe` and `Constraint`, and the names that the levels of a monomorphic declaration get. */
import { userError } from '../base/errors';
import type { Ident } from '../base/names';
import type { EvarMap } from '../elaborate/evar-map';
import { NO_UNIVERSES, type UniversesEntry } from '../kernel/entries';
import { freshLevel, type Level } from '../kernel/sorts';
import type { Attributes } from '../state/command';
import { universeNames } from '../state/nametab';
import { defineObject, inSection, type Place } from '../state/objects';
import type { Session } from '../state/session';
import { locatedIdent } from '../syntax/grammar/basic';
import { defineCommand } from '../syntax/grammar/commands';
import { many1, oneOf } from '../syntax/grammar/parser';
import { universeConstraint } from '../syntax/grammar/universes';
import { checkDistinct, Reader } from './reader';

interface LevelNames {
  /** The declaration that qualifies the names, as in `list.u0`. */
  readonly owner: Ident;
  readonly levels: readonly { readonly id: Ident; readonly level: Level }[];
}

const under = (place: Place, owner: Ident): Place => ({
  ...place,
  path: [...place.path, owner],
  depth: place.depth + 1,
});

const levelNamesObject = defineObject<LevelNames>({
  name: 'level names',
  load(session, { owner, levels }, place) {
    const inner = under(place, owner);
    for (const { id, level } of levels) universeNames.load(session, inner, id, level);
  },
  open(session, { owner, levels }, place) {
    const inner = under(place, owner);
    for (const { id, level } of levels) universeNames.open(session, inner, id, level);
  },
  discharge: (data) => data,
  // A copy of a module has the very same levels, which keep their first names.
  substitute: () => null,
});

/** Without an `owner`, as for a section variable, only the levels that the user named are declared. */
export function declareLevelNames(session: Session, owner: Ident | null, sigma: EvarMap, entry: UniversesEntry): void {
  const nameOf = (level: Level) => sigma.universes.local(level)?.name ?? null;
  if (!owner) {
    for (const level of entry.levels) {
      const id = nameOf(level);
      if (id) universeNames.declare(session, id, level, entry.kind === 'polymorphic' ? { local: 'section' } : {});
    }
    return;
  }
  const unnamed = entry.levels.filter((level) => !universeNames.fullName(session, level));
  if (entry.kind === 'polymorphic' || unnamed.length === 0) return;
  const taken = new Set(unnamed.map(nameOf));
  let next = 0;
  const invent = () => {
    while (taken.has(`u${next}`)) next++;
    return `u${next++}`;
  };
  session.add(levelNamesObject, { owner, levels: unnamed.map((level) => ({ id: nameOf(level) ?? invent(), level })) });
}

/** For the later members of a group, whose monomorphic levels the first has made global. */
export const afterFirstUse = (entry: UniversesEntry): UniversesEntry =>
  entry.kind === 'monomorphic' ? NO_UNIVERSES : entry;

function isPolymorphic(session: Session, attributes: Attributes, what: string): boolean {
  const polymorphic = attributes.polymorphic(session);
  if (polymorphic && !inSection(session))
    userError(
      `Polymorphic ${what} can only be declared inside sections, use Monomorphic ${what === 'universes' ? 'Universe' : 'Constraint'} instead.`,
    );
  return polymorphic;
}

defineCommand(
  [oneOf('Universe', 'Universes'), many1(locatedIdent)],
  (_, names) => (session, attributes) => {
    const polymorphic = isPolymorphic(session, attributes, 'universes');
    checkDistinct(names, (id) => `Universe ${id} already exists.`);
    for (const { value, loc } of names)
      if (universeNames.isDeclaredHere(session, value)) userError(`Universe ${value} already exists.`, loc);
    const context = { levels: names.map(() => freshLevel()), constraints: [] };
    session.safe = session.safe.addSectionUniverses(
      polymorphic
        ? { kind: 'polymorphic', ...context, names: names.map(({ value }) => value) }
        : { kind: 'monomorphic', ...context },
    );
    names.forEach(({ value }, i) =>
      universeNames.declare(session, value, context.levels[i], polymorphic ? { local: 'section' } : {}),
    );
  },
  { name: 'Universe' },
);

defineCommand(['Constraint', many1(universeConstraint, ',')], (written) => (session, attributes) => {
  const polymorphic = isPolymorphic(session, attributes, 'universe constraints');
  const constraints = Reader.start(session.env, { polymorphic, program: false }).constraints(written);
  session.safe = session.safe.addSectionUniverses(
    polymorphic
      ? { kind: 'polymorphic', levels: [], constraints, names: [] }
      : { kind: 'monomorphic', levels: [], constraints },
  );
});
