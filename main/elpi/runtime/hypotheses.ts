/** The clauses that `=>` has added around a goal. */
import { cons, listToArray, type List } from '../../checker/base/list';
import { PMap } from '../../checker/base/pmap';
import { deref, listItems } from './reduce';
import { AND, clausesOfTerm, type Clause } from './template';
import { Kind, type Atom, type Term } from './term';

export interface Hypothesis {
  readonly term: Term;
  readonly predicate: Atom;
}

function partsOf(whole: Term): Term[] {
  const term = deref(whole);
  return (
    (listItems(term) ?? (term.kind === Kind.App && term.head === AND ? term.args : null))?.flatMap(partsOf) ?? [term]
  );
}

export class Hypotheses {
  static readonly none = new Hypotheses(PMap.empty(), null);

  private constructor(
    private readonly byPredicate: PMap<Atom, List<Clause>>,
    /** Newest first. */
    readonly stated: List<Hypothesis>,
  ) {}

  /** The first clause of a list or conjunction is tried first. */
  assume(term: Term, depth: number): Hypotheses {
    let { byPredicate, stated } = this;
    for (const part of partsOf(term).reverse()) {
      const clauses = clausesOfTerm(part, depth).reverse();
      for (const clause of clauses)
        byPredicate = byPredicate.set(clause.predicate, cons(clause, byPredicate.get(clause.predicate) ?? null));
      if (clauses.length > 0) stated = cons({ term: part, predicate: clauses[0].predicate }, stated);
    }
    return new Hypotheses(byPredicate, stated);
  }

  clausesFor(predicate: Atom): List<Clause> {
    return this.stated === null ? null : (this.byPredicate.get(predicate) ?? null);
  }

  /** Newest first. */
  get all(): Hypothesis[] {
    return listToArray(this.stated);
  }
}
