/** A program: units put together, with their clauses ordered and indexed by predicate. */
import { PMap, PSet } from '../../checker/base/pmap';
import { Signature } from '../compile/signature';
import type { Unit, UnitClause } from '../compile/unit';
import { compileError } from '../errors';
import type { Rule } from '../syntax/tree';
import type { Builtin } from './builtin';
import type { Code, Entry, Profiled } from './control';
import { ClauseIndex } from './indexing';
import { clausesOfExpr, INLINED_CONTROL, type Clause } from './template';
import { mkGlobal, type Atom, type Term } from './term';

/** A clause's place in the whole program. Grafting puts a clause between two others, so ranks are paths. */
type Rank = readonly number[];

function compareRanks(a: Rank, b: Rank): number {
  for (let i = 0; i < a.length || i < b.length; i++) if ((a[i] ?? 0) !== (b[i] ?? 0)) return (a[i] ?? 0) - (b[i] ?? 0);
  return 0;
}

interface Ranked {
  readonly source: UnitClause;
  /** Among the clauses that the source states. */
  readonly position: number;
  clause: Clause | null;
  readonly rank: Rank;
  readonly older: Ranked | null;
}

const FEW_SCANS = 8;

export class Predicate implements Profiled {
  runs = 0;
  code: Code | null = null;
  /** Its clauses get code one by one. */
  isTooLarge = false;
  private ordered: readonly Clause[] | null = null;
  private tree: ClauseIndex | null = null;
  private scans = 0;

  constructor(
    readonly newest: Ranked | null,
    readonly inputs: readonly boolean[],
    readonly builtin: Builtin | null,
  ) {}

  get clauses(): readonly Clause[] {
    if (!this.ordered) {
      const all: Ranked[] = [];
      for (let entry = this.newest; entry; entry = entry.older) all.push(entry);
      all.reverse();
      if (all.some(({ rank }, i) => i > 0 && compareRanks(all[i - 1].rank, rank) > 0))
        all.sort((a, b) => compareRanks(a.rank, b.rank));
      this.ordered = all.map((entry) => (entry.clause ??= clausesOf(entry.source)[entry.position]));
    }
    return this.ordered;
  }

  /** A database that changes between a few calls is not worth indexing. */
  candidatesFor(args: readonly Term[]): readonly Clause[] {
    if (this.tree === null && ++this.scans > FEW_SCANS) this.tree = ClauseIndex.of(this.clauses);
    return this.tree === null ? this.clauses : this.tree.select(args);
  }
}

const UNDEFINED_PREDICATE = new Predicate(null, [], null);

/** The constraints that may meet in a rule. */
export interface RuleSet {
  readonly predicates: ReadonlySet<Atom>;
  readonly rules: readonly Rule[];
}

export interface ProgramOptions {
  readonly builtins: ReadonlyMap<string, Builtin>;
  /** The names that switch on `:if` clauses. */
  readonly defined: ReadonlySet<string>;
}

const compiled = new WeakMap<UnitClause, readonly Clause[]>();

function clausesOf(source: UnitClause): readonly Clause[] {
  let clauses = compiled.get(source);
  if (!clauses) compiled.set(source, (clauses = clausesOfExpr(source.clause)));
  return clauses;
}

/** Immutable: extending one shares all that does not change. */
export class Program {
  /** How generated code calls each predicate here. */
  readonly entries: (Entry | undefined)[] = [];
  /** A bit for each predicate of `INLINED_CONTROL` that is still as the prelude defines it. */
  readonly standardControl: number;
  private readonly lookedUp = new Map<Atom, Predicate>();

  private constructor(
    readonly options: ProgramOptions,
    readonly signature: Signature,
    private readonly predicates: PMap<Atom, Predicate>,
    private readonly named: PMap<string, { readonly rank: Rank; readonly predicates: PSet<Atom> }>,
    readonly ruleSets: PMap<Atom, RuleSet>,
    private readonly count: number,
    /** The predicates of the first unit. */
    private readonly prelude: PMap<Atom, Predicate> | null,
  ) {
    this.standardControl = INLINED_CONTROL.reduce((set, head, i) => set | (Number(this.isStandard(head)) << i), 0);
  }

  isStandard(head: Atom): boolean {
    return INLINED_CONTROL.includes(head) && this.predicates.get(head) === (this.prelude?.get(head) ?? null);
  }

  static empty(options: ProgramOptions): Program {
    return new Program(options, Signature.empty, PMap.empty(), PMap.empty(), PMap.empty(), 0, null);
  }

  predicate(head: Atom): Predicate {
    let found = this.lookedUp.get(head);
    if (!found) this.lookedUp.set(head, (found = this.predicates.get(head) ?? UNDEFINED_PREDICATE));
    return found;
  }

  extend(unit: Unit): Program {
    let { predicates, named, count } = this;
    const { builtins, defined } = this.options;
    const signature = this.signature.extend(unit);
    const batch = {};
    const change = (head: Atom, changes: Partial<Predicate>) => {
      const known = predicates.get(head) ?? UNDEFINED_PREDICATE;
      const { newest = known.newest, inputs = known.inputs, builtin = known.builtin } = changes;
      predicates = predicates.setAs(batch, head, new Predicate(newest, inputs, builtin));
    };
    for (const { name, inputs } of unit.modes) change(mkGlobal(name), { inputs });
    for (const { name, external } of unit.types)
      if (external && builtins.has(name)) change(mkGlobal(name), { builtin: builtins.get(name) });
    for (const source of unit.clauses) {
      const { name, before, after, replace, condition } = source.attributes;
      if (condition !== undefined && !defined.has(condition)) continue;
      const anchorName = before ?? after ?? replace;
      const anchor =
        anchorName === undefined
          ? null
          : (named.get(anchorName) ??
            compileError(`Unable to graft this clause: no clause is named ${anchorName}.`, source.clause.place));
      count++;
      // The newest graft lands nearest to its anchor.
      const rank = !anchor
        ? [count]
        : replace !== undefined
          ? anchor.rank
          : [...anchor.rank, (before !== undefined ? -1 : 1) / count];
      if (anchor && replace !== undefined)
        for (const head of anchor.predicates)
          change(head, { newest: without(predicates.get(head)!.newest, anchor.rank) });
      const heads =
        source.predicate === undefined
          ? clausesOf(source).map(({ predicate }) => predicate)
          : [mkGlobal(source.predicate)];
      heads.forEach((head, position) => {
        const known = predicates.get(head) ?? UNDEFINED_PREDICATE;
        if (known.builtin) compileError('A built-in predicate cannot be given clauses.', source.clause.place);
        change(head, { newest: { source, position, clause: null, rank, older: known.newest } });
      });
      if (name !== undefined && named.has(name)) compileError(`Two clauses are named ${name}.`, source.clause.place);
      if (name !== undefined) named = named.set(name, { rank, predicates: PSet.from<Atom>(heads) });
    }
    return new Program(
      this.options,
      signature,
      predicates,
      named,
      this.withRules(unit),
      count,
      this.prelude ?? predicates,
    );
  }

  /** Blocks that share a predicate are merged. */
  private withRules({ cliques }: Unit): PMap<Atom, RuleSet> {
    let { ruleSets } = this;
    for (const clique of cliques) {
      const listed = clique.predicates.map(mkGlobal);
      const earlier = [...new Set(listed.flatMap((head) => ruleSets.get(head) ?? []))];
      const active = clique.rules.filter(
        ({ condition }) => condition === undefined || this.options.defined.has(condition),
      );
      const merged: RuleSet = {
        predicates: new Set([...earlier.flatMap(({ predicates }) => [...predicates]), ...listed]),
        rules: [...earlier.flatMap(({ rules }) => rules), ...active.map(({ rule }) => rule)],
      };
      for (const head of merged.predicates) ruleSets = ruleSets.set(head, merged);
    }
    return ruleSets;
  }
}

function without(entry: Ranked | null, rank: Rank): Ranked | null {
  if (!entry) return null;
  const older = without(entry.older, rank);
  return entry.rank === rank ? older : { ...entry, older };
}
