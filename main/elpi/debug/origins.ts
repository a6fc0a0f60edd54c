/**
 * Where a goal was written when it is run by another rule, as are the arguments of `if`, `not` and `std.do!`. Terms have
 * no places, so the goal is looked for in the bodies of the rules around it.
 */
import { deref } from '../runtime/reduce';
import { keyOfTerm, Shape, type Clause, type Key, type Slots, type Template } from '../runtime/template';
import { Kind, type Atom, type Term } from '../runtime/term';

/** Whether the file is of Elpi's own library, through which every tactic and each `if` passes. */
export const isLibraryFile = (file: string | null | undefined): boolean =>
  /(?:resources|\.\.)[\\/]elpi[\\/][^\\/]+$/.test(file ?? '');

const indexes = new WeakMap<Clause, ReadonlyMap<Key, readonly Template[]>>();

/** The parts of its body, by their heads. */
function indexOf(clause: Clause): ReadonlyMap<Key, readonly Template[]> {
  const known = indexes.get(clause);
  if (known) return known;
  const index = new Map<Key, Template[]>();
  const visit = (template: Template): void => {
    const { term, place, args, body } = template;
    const key = term && place && keyOfTerm(term);
    if (key) index.set(key, [...(index.get(key) ?? []), template]);
    args.forEach(visit);
    if (body) visit(body);
  };
  if (clause.body) visit(clause.body);
  indexes.set(clause, index);
  return index;
}

/** The calls of the predicate that the clause has in its body, at any depth. */
export const mentionsOf = (clause: Clause, head: Atom): readonly Template[] => indexOf(clause).get(head) ?? [];

/** Only the heads of the arguments are compared. A partial application has fewer of them. */
export function couldBe(template: Template, clause: Clause, slots: Slots, args: readonly Term[]): boolean {
  const sameHead = (written: Term | undefined, arg: Term) =>
    !written || keyOfTerm(deref(written)) === keyOfTerm(deref(arg));
  const { term } = template;
  if (template.shape === Shape.Fixed && term?.kind === Kind.App)
    return term.args.length <= args.length && term.args.every((written, i) => sameHead(written, args[i]));
  return (
    template.args.length <= args.length &&
    template.args.every(({ shape, term: written, slot }, i) => {
      if (shape !== Shape.Slot) return sameHead(written ?? undefined, args[i]);
      const value = clause.variables.includes(slot) ? slots[slot] && deref(slots[slot]) : undefined;
      return value?.kind === Kind.Variable ? value === deref(args[i]) : sameHead(value, args[i]);
    })
  );
}
