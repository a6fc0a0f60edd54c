/** Hint databases. Every `Require` fills them anew, so adding a hint only files it; sorting waits for the first lookup. */
import { userError } from '../../base/errors';
import { cons, listToArray, type List } from '../../base/list';
import type { GlobalRef } from '../../base/names';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import { unfoldableOf } from '../../elaborate/reduce/evaluable';
import type { Evaluable } from '../../elaborate/reduce/red-expr';
import { decomposeProdLets } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { argsOf, HAS_EVAR, headOf, type Term } from '../../kernel/term';
import { Transparency } from '../../kernel/transparency';
import { stripCasts } from '../../kernel/traversal';
import { NO_CUT, type Cut } from './cuts';
import { headOfStatement, nameOfHint, statementOf, type Hint } from './hints';
import { Outliner, type Outline } from './outline';
import { withoutForbidden } from './loose-hints';

/** For each argument of a goal: `+` no existential variable, `!` none at its head, `-` anything. */
export type Mode = readonly ('+' | '!' | '-')[];

interface Entry {
  readonly hint: Hint;
  /** Among hints of one cost, the latest is tried first. */
  readonly age: number;
  /** A removed hint keeps its entry, so that importing it again does not bring it back. */
  readonly isRemoved: boolean;
  /** Computed at the first lookup, and again when the database's transparency has changed. */
  outline: Outline;
  outlinedUnder: Transparency | null | undefined;
}

const byPriority = (a: Entry, b: Entry): number => a.hint.cost - b.hint.cost || b.age - a.age;

class Bucket {
  static readonly empty = new Bucket(null, []);
  private cached: readonly Entry[] | null = null;

  constructor(
    readonly entries: List<Entry>,
    readonly modes: readonly Mode[],
  ) {}

  /** A hint that is imported twice keeps its first place. */
  get sorted(): readonly Entry[] {
    return (this.cached ??= [...new Map(listToArray(this.entries).map((entry) => [entry.hint, entry])).values()]
      .filter(({ isRemoved }) => !isRemoved)
      .sort(byPriority));
  }

  without(isRemoved: (hint: Hint) => boolean): Bucket {
    const entries = listToArray(this.entries);
    if (!entries.some(({ hint }) => isRemoved(hint))) return this;
    return new Bucket(
      entries
        .map((entry) => (isRemoved(entry.hint) ? { ...entry, isRemoved: true } : entry))
        .reduceRight<List<Entry>>((rest, entry) => cons(entry, rest), null),
      this.modes,
    );
  }
}

/** Unless the database is discriminated, a hint for `exact` is tried on every goal with its head. */
function outlineOf(env: Env, outliner: Outliner, { pattern, action }: Hint, discriminated: boolean): Outline {
  if (action.kind === 'exact' && !discriminated) return null;
  if (pattern) return outliner.ofPattern(pattern);
  return 'lemma' in action ? outliner.ofTerm(decomposeProdLets(statementOf(env, action)).body) : null;
}

const hasEvarHead = (term: Term): boolean => headOf(stripCasts(term)).kind === 'Evar';

const fitsMode = (args: readonly Term[], mode: Mode): boolean =>
  args.length === mode.length &&
  mode.every((sign, i) => sign === '-' || !(sign === '+' ? args[i].flags & HAS_EVAR : hasEvarHead(args[i])));

/** A goal as databases see it. Its statement has no solved existential variable. */
export interface Query {
  readonly env: Env;
  readonly head: GlobalRef | null;
  /** What follows the products. */
  readonly conclusion: Term;
}

export function queryFor(env: Env, statement: Term): Query {
  const { body } = decomposeProdLets(statement);
  return { env, head: headOf(body).kind === 'Case' ? null : headOfStatement(body), conclusion: body };
}

export interface Candidate {
  readonly hint: Hint;
  readonly source: HintDatabase;
}

interface Contents {
  readonly name: string | null;
  /** Whether lookup takes `transparency` into account. */
  readonly discriminated: boolean;
  /** What unification may unfold. */
  readonly transparency: Transparency;
  readonly cut: Cut;
  /** The targets of `Hint Unfold`, latest first. */
  readonly unfolds: List<Evaluable>;
}

export class HintDatabase {
  private constructor(
    readonly settings: Contents,
    private readonly buckets: PMap<GlobalRef, Bucket>,
    private readonly general: Bucket,
    private readonly count: number,
  ) {}

  static create(name: string | null, transparency = Transparency.empty, discriminated = false): HintDatabase {
    return new HintDatabase(
      { name, transparency, discriminated, cut: NO_CUT, unfolds: null },
      PMap.empty(),
      Bucket.empty,
      0,
    );
  }

  with(changes: Partial<Contents>): HintDatabase {
    return new HintDatabase({ ...this.settings, ...changes }, this.buckets, this.general, this.count);
  }

  private bucket(head: GlobalRef | null): Bucket {
    return (head && this.buckets.get(head.canon)) ?? Bucket.empty;
  }

  add(hints: readonly Hint[]): HintDatabase {
    let { settings, buckets, general, count } = this;
    for (const hint of hints) {
      const { head, action } = hint;
      const old = head ? (buckets.get(head.canon) ?? Bucket.empty) : general;
      const bucket = new Bucket(
        cons({ hint, age: count++, isRemoved: false, outline: null, outlinedUnder: undefined }, old.entries),
        old.modes,
      );
      if (head) buckets = buckets.set(head.canon, bucket);
      else general = bucket;
      if (action.kind !== 'unfold') continue;
      const transparency = settings.discriminated
        ? settings.transparency.with(unfoldableOf(action.target), true)
        : settings.transparency;
      settings = { ...settings, transparency, unfolds: cons(action.target, settings.unfolds) };
    }
    return new HintDatabase(settings, buckets, general, count);
  }

  remove(names: readonly GlobalRef[]): HintDatabase {
    const isRemoved = (hint: Hint) => names.some((name) => name.canon === nameOfHint(hint)?.canon);
    const buckets = PMap.from(
      this.buckets.entries().map(([head, bucket]) => [head, bucket.without(isRemoved)] as const),
    );
    return new HintDatabase(this.settings, buckets, this.general, this.count);
  }

  addMode(head: GlobalRef, mode: Mode): HintDatabase {
    const { entries, modes } = this.bucket(head);
    const others = modes.filter((other) => other.join() !== mode.join());
    return new HintDatabase(
      this.settings,
      this.buckets.set(head.canon, new Bucket(entries, [mode, ...others])),
      this.general,
      this.count,
    );
  }

  modesOf(head: GlobalRef | null): readonly Mode[] {
    return this.bucket(head).modes;
  }

  get heads(): GlobalRef[] {
    return this.buckets.keys();
  }

  /** Those filed under the head, or with null those for all goals, in the order in which they are tried. */
  filedUnder(head: GlobalRef | null): Hint[] {
    return (head ? this.bucket(head) : this.general).sorted.map(({ hint }) => hint);
  }

  get generalByAge(): Hint[] {
    return [...this.general.sorted].sort((a, b) => b.age - a.age).map(({ hint }) => hint);
  }

  applicableTo(head: GlobalRef | null): Hint[] {
    return [...this.bucket(head).sorted, ...this.general.sorted].sort(byPriority).map(({ hint }) => hint);
  }

  /** `auto` and `eauto` heed the modes only for a goal that has existential variables. */
  lookupForAuto(query: Query, maxCost = Infinity): Hint[] {
    return this.lookup(query, query.conclusion.flags & HAS_EVAR ? undefined : [], maxCost) ?? [];
  }

  /** The hints to try on a goal, in order; null if the goal has none of the modes of its head. */
  lookup({ env, head, conclusion }: Query, modes = this.modesOf(head), maxCost = Infinity): Hint[] | null {
    if (modes.length > 0 && !modes.some((mode) => fitsMode(argsOf(conclusion), mode))) return null;
    const [own, general] = [this.bucket(head).sorted, this.general.sorted];
    if (own.length + general.length === 0) return [];
    const transparency = this.settings.discriminated ? this.settings.transparency : null;
    const outliner = new Outliner(env, transparency);
    const goal = outliner.probe(conclusion);
    const found = general.filter(({ hint }) => hint.cost <= maxCost);
    const isMixed = found.length > 0;
    for (const entry of own) {
      if (entry.hint.cost > maxCost) break;
      if (entry.outlinedUnder !== transparency) {
        entry.outline = outlineOf(env, outliner, entry.hint, transparency !== null);
        entry.outlinedUnder = transparency;
      }
      if (outliner.fits(entry.outline, goal)) found.push(entry);
    }
    if (isMixed) found.sort(byPriority);
    const hints = found.map(({ hint }) => hint);
    return this.settings.name === null ? hints : withoutForbidden(env, hints);
  }
}

export const CLASS_DATABASE = 'typeclass_instances';

export const hintDatabases = new Table<PMap<string, HintDatabase>>(
  'hint databases',
  PMap.from([[CLASS_DATABASE, HintDatabase.create(CLASS_DATABASE, Transparency.full, true)]]),
);

export const findDatabase = (holder: HasTables, name: string): HintDatabase | undefined =>
  hintDatabases.get(holder).get(name);

export const databaseNamed = (holder: HasTables, name: string): HintDatabase =>
  findDatabase(holder, name) ?? userError(`No such Hint database: ${name}.`);

export const allDatabaseNames = (holder: HasTables): string[] => hintDatabases.get(holder).keys().sort();

/** The databases of `auto with names`, which has `core` unless `nocore` is named; for null, those of `with *`. */
export function databasesFor(holder: HasTables, names: readonly string[] | null): HintDatabase[] {
  const hasCore = names && !names.includes('nocore') && findDatabase(holder, 'core');
  const chosen = names
    ? [...(hasCore ? ['core'] : []), ...names.filter((name) => name !== 'nocore')]
    : allDatabaseNames(holder);
  return chosen.map((name) => databaseNamed(holder, name));
}
