/** `Canonical Structure` for an existing definition, and `Print Canonical Projections`. */
import { join, newline, words } from '../base/doc';
import { userError } from '../base/errors';
import { notice } from '../base/messages';
import type { Constant, GlobalRef, Variable } from '../base/names';
import { PMap, PSet } from '../base/pmap';
import { Table, type HasTables } from '../base/table';
import {
  canonicalKey,
  canonicalTable,
  keyOfValue,
  openInstance,
  type CanonicalEntry,
  type ValueKey,
} from '../elaborate/canonical';
import { EvarMap } from '../elaborate/evar-map';
import { freshGlobal } from '../elaborate/fresh';
import { showGlobal, showTerm } from '../elaborate/show';
import type { Env } from '../kernel/env';
import { compareGlobals } from '../state/nametab';
import { defineObject } from '../state/objects';
import type { Session } from '../state/session';
import { defineWarning } from '../state/warnings';
import { smartQualid } from '../syntax/grammar/basic';
import { defineCommand } from '../syntax/grammar/commands';
import { many } from '../syntax/grammar/parser';
import { resolveGlobal } from '../syntax/references';
import { endOfSentence } from './coercions';

const warnNoHead = defineWarning('projection-no-head-constant', 'typechecker');
const warnRedundant = defineWarning('redundant-canonical-projection', 'typechecker');

export const ignoredFields = new Table<PSet<Constant>>('non-canonical projections', PSet.empty());

const ignoredFieldObject = defineObject<Constant>({
  name: 'non-canonical projection',
  load: (session, field) => session.update(ignoredFields, (fields) => fields.add(field.canon)),
  discharge: (field) => field,
});

/** For a field marked `#[canonical=no]`. */
export const markNonCanonicalProjection = (session: Session, field: Constant): void =>
  session.add(ignoredFieldObject, field);

const showKey = (holder: HasTables, key: ValueKey): string =>
  key === '->' ? 'forall _, _' : typeof key === 'string' ? key : showGlobal(holder, key);

function notAStructure(env: Env, ref: GlobalRef, reason: string): never {
  return userError([`Could not declare a canonical structure ${showGlobal(env, ref)}.`, newline, `${reason}.`]);
}

function entriesOf(env: Env, instance: Constant | Variable, warn: boolean): CanonicalEntry[] {
  const sigma = EvarMap.fromEnv(env);
  const term = freshGlobal(env, sigma, instance);
  const { context, head, args, record } = openInstance(env, sigma, term);
  if (head === term) return notAStructure(env, instance, 'Could not find its value in the global environment');
  if (!record) return notAStructure(env, instance, 'Expected an instance of a record or structure');
  const fields = record.fields.filter(({ isDefinition }) => !isDefinition);
  if (args.length < record.paramCount + fields.length)
    notAStructure(env, instance, 'Got too few arguments to the record or structure constructor');
  return fields.flatMap(({ constant: projection }, i) => {
    if (!projection || ignoredFields.get(env).has(projection.canon)) return [];
    const position = record.paramCount + i;
    const keyed = keyOfValue(sigma, args[position]);
    if (!keyed && warn) {
      const where = ` in canonical instance ${showGlobal(env, instance)} of ${showGlobal(env, projection)}, ignoring it.`;
      warnNoHead(env, [
        words('Projection value has no head constant: '),
        showTerm(env.pushContext(context), sigma, args[position]),
        words(where),
      ]);
    }
    return keyed ? [{ projection, key: keyed.key, instance, position }] : [];
  });
}

interface CanonicalDeclaration {
  readonly instance: Constant | Variable;
  readonly entries: readonly CanonicalEntry[];
  readonly local: boolean;
}

function activate(session: Session, { entries }: CanonicalDeclaration, warn: boolean): void {
  for (const entry of entries) {
    const [projection, key] = [entry.projection.canon, canonicalKey(entry.key)];
    const known = canonicalTable.get(session).get(projection) ?? PMap.empty<ValueKey, CanonicalEntry>();
    const older = known.get(key);
    if (!older) session.update(canonicalTable, (table) => table.set(projection, known.set(key, entry)));
    else if (warn) {
      const [field, ignored, kept] = [projection, entry.instance, older.instance].map((ref) =>
        showGlobal(session, ref),
      );
      warnRedundant(
        session,
        words(
          `Ignoring canonical projection to ${showKey(session, key)} by ${field} in ${ignored}: redundant with ${kept}`,
        ),
      );
    }
  }
}

const canonicalObject = defineObject<CanonicalDeclaration>({
  name: 'canonical structure',
  category: 'canonicals',
  declare: (session, data) => activate(session, data, true),
  open: (session, data) => activate(session, data, false),
  discharge: ({ instance, local }, end) =>
    local || end.isLocal(instance) ? null : { instance, entries: entriesOf(end.outside, instance, false), local },
});

export function declareCanonical(session: Session, instance: GlobalRef, local: boolean): void {
  if (instance.kind !== 'Constant' && instance.kind !== 'Variable')
    return notAStructure(session.env, instance, 'Expected an instance of a record or structure');
  session.add(canonicalObject, { instance, entries: entriesOf(session.env, instance, true), local });
}

for (const keywords of [['Canonical'], ['Canonical', 'Structure']] as const)
  defineCommand(
    [...keywords, smartQualid, endOfSentence] as ['Canonical', typeof smartQualid, typeof endOfSentence],
    (name) => (session, attributes) =>
      declareCanonical(session, resolveGlobal(session, name), attributes.isLocal() ?? false),
  );

/** Products, then the default, then globals, then sorts. */
function compareKeys(a: ValueKey, b: ValueKey): number {
  if (typeof a !== 'string' && typeof b !== 'string') return compareGlobals(a, b);
  const rank = (key: ValueKey) => (typeof key !== 'string' ? 2 : key === '->' ? 0 : key === '_' ? 1 : 3);
  return rank(a) - rank(b);
}

defineCommand(
  ['Print', 'Canonical', 'Projections', many(smartQualid)],
  (names) => (session) => {
    const refs = names.map((name) => resolveGlobal(session, name).canon);
    const concerns = ({ projection, key, instance }: CanonicalEntry) =>
      refs.every((ref) => [projection.canon, canonicalKey(key), instance.canon].includes(ref));
    const entries = canonicalTable
      .get(session)
      .values()
      .flatMap((byKey) => byKey.values())
      .filter(concerns);
    const lines = entries
      .sort((a, b) => compareGlobals(b.projection, a.projection) || compareKeys(b.key, a.key))
      .map(
        ({ projection, key, instance }) =>
          `${showKey(session, key)} <- ${showGlobal(session, projection)} ( ${showGlobal(session, instance)} )`,
      );
    notice(join(lines, newline));
  },
  { role: 'query' },
);
