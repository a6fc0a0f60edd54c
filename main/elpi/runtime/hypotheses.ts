/** The clauses that `=>` has added around a goal. */
import { cons, listToArray, type List } from '../../checker/base/list';
import { PMap } from '../../checker/base/pmap';
import { deref, listItems } from './reduce';
import { AND, clausesOfTerm, INLINED_CONTROL, keyOfTerm, type Clause, type Key } from './template';
import { CONS, isAtom, Kind, type Atom, type Term } from './term';

export interface Hypothesis {
  readonly term: Term;
  readonly predicate: Atom;
}

/** Clauses for one predicate, newest first. `order` counts them from the oldest. */
export class Assumed {
  index: AssumedIndex | null = null;
  /** Shared by all the lists that have the same oldest clause. */
  readonly usage: { scans: number };

  constructor(
    readonly clause: Clause,
    readonly order: number,
    readonly older: Assumed | null,
  ) {
    this.usage = older === null ? { scans: 0 } : older.usage;
  }
}

/** By the key of the first argument. */
interface AssumedIndex {
  readonly keyed: PMap<NonNullable<Key>, Assumed>;
  readonly unkeyed: Assumed | null;
}

/** So few clauses are faster to scan. */
const FEW_CLAUSES = 16;
/** An index costs about as much as so many scans. */
const FEW_SCANS = 32;

/** Each list's index extends that of its tail, so a context that grows pays once for each clause. */
function indexOf(newest: Assumed): AssumedIndex {
  const missing: Assumed[] = [];
  let cell: Assumed | null = newest;
  for (; cell !== null && cell.index === null; cell = cell.older) missing.push(cell);
  let { keyed, unkeyed }: AssumedIndex = cell?.index ?? { keyed: PMap.empty(), unkeyed: null };
  for (const added of missing.reverse()) {
    const { clause, order } = added;
    const key = clause.keys[0];
    if (key === undefined) unkeyed = new Assumed(clause, order, unkeyed);
    else keyed = keyed.set(key, new Assumed(clause, order, keyed.get(key) ?? null));
    added.index = { keyed, unkeyed };
  }
  return newest.index!;
}

function merged(a: Assumed | null, b: Assumed | null): Assumed | null {
  if (a === null || b === null) return a ?? b;
  const [newer, other] = a.order > b.order ? [a, b] : [b, a];
  return new Assumed(newer.clause, newer.order, merged(newer.older, other));
}

const isName = (key: Key): boolean => typeof key === 'object' && isAtom(key) && key.kind === Kind.Name;

export const maskOf = (predicate: Atom): number => 1 << ((predicate.hash >>> 0) % 30);

/** The mask once a clause for `if`, `;` or their kin is assumed, which generated code would not see. */
export const CONTROL_ASSUMED = -1;

export class Hypotheses {
  static readonly none = new Hypotheses(PMap.empty(), null, 0, 0);

  private constructor(
    private readonly byPredicate: PMap<Atom, Assumed>,
    /** Newest first. */
    readonly stated: List<Hypothesis>,
    /** It has the `maskOf` every predicate that has a clause here. */
    readonly mask: number,
    /** The same for the clauses whose first argument is not a name, as in `pi x\ of x T => ...` it is. */
    readonly looseMask: number,
  ) {}

  /** The first clause of a list or conjunction is tried first. */
  assume(whole: Term, depth: number): Hypotheses {
    const term = deref(whole);
    const parts =
      term.kind !== Kind.App ? null : term.head === AND ? term.args : term.head === CONS ? listItems(term) : null;
    if (parts) return parts.reduceRight<Hypotheses>((inner, part) => inner.assume(part, depth), this);
    const clauses = clausesOfTerm(term, depth);
    if (clauses.length === 0) return this;
    let { byPredicate, mask, looseMask } = this;
    for (let i = clauses.length - 1; i >= 0; i--) {
      const { predicate, keys } = clauses[i];
      const older = byPredicate.get(predicate) ?? null;
      byPredicate = byPredicate.set(predicate, new Assumed(clauses[i], older === null ? 0 : older.order + 1, older));
      mask |= older === null && INLINED_CONTROL.includes(predicate) ? CONTROL_ASSUMED : maskOf(predicate);
      if (!isName(keys[0])) looseMask |= maskOf(predicate);
    }
    return new Hypotheses(
      byPredicate,
      cons({ term, predicate: clauses[0].predicate }, this.stated),
      mask,
      mask === CONTROL_ASSUMED ? mask : looseMask,
    );
  }

  /** Newest first. */
  clausesFor(predicate: Atom): List<Clause> {
    const list = (cell: Assumed | null): List<Clause> => cell && cons(cell.clause, list(cell.older));
    return list(this.byPredicate.get(predicate) ?? null);
  }

  /** At least those that may match these arguments, which are dereferenced. */
  candidatesFor(predicate: Atom, args: readonly Term[]): Assumed | null {
    const all = (this.mask & maskOf(predicate)) === 0 ? undefined : this.byPredicate.get(predicate);
    if (all === undefined) return null;
    const key = all.order > FEW_CLAUSES && args.length > 0 ? keyOfTerm(args[0]) : undefined;
    if (key === undefined || ++all.usage.scans < FEW_SCANS) return all;
    const { keyed, unkeyed } = all.index ?? indexOf(all);
    // Merging many costs more than it saves, as the first clause to match is often the only one that is tried.
    return unkeyed !== null && unkeyed.older?.older?.older ? all : merged(keyed.get(key) ?? null, unkeyed);
  }

  /** Newest first. */
  get all(): Hypothesis[] {
    return listToArray(this.stated);
  }
}
