/**
 * Terms as they were at earlier moments of a run. Only assignments are logged, so a step costs the same however large
 * its terms, and nothing is printed until somebody looks.
 */
import { displayName } from '../compile/scope';
import { applyTo } from '../runtime/reduce';
import { bodyOf, freshGlobal, isDiscarded, Kind, mkApp, mkLambda, type Term, type Variable } from '../runtime/term';
import type { NamedSlots } from '../runtime/trace';
import type { Store } from '../runtime/unify';

interface Assignment {
  readonly value: Term;
  readonly from: number;
  until: number;
}

/** Of a variable that backtracking assigns again and again. */
const KEPT_ASSIGNMENTS = 20_000;
const SHOWN_NODES = 5000;
const ELLIPSIS = freshGlobal('…');
const DISCARD = freshGlobal('_');

/** The names that the user wrote, without those that the compiler made up. */
export function writtenVariables({ names, slots }: NamedSlots): [name: string, value: Term][] {
  return [...(names ?? [])].flatMap(([name, slot]): [string, Term][] =>
    slots[slot] && !name.startsWith('_') && displayName(name) !== '' ? [[displayName(name), slots[slot]]] : [],
  );
}

export class Timeline {
  now = 0;
  private readonly assignments = new WeakMap<Variable, Assignment[]>();
  /** The constant that stands for each variable in what is shown. */
  private readonly standIns = new WeakMap<Variable, Term>();
  private readonly usesOfName = new Map<string, number>();

  constructor(private readonly store: Store) {}

  record(variable: Variable, value: Term): void {
    const assignment = { value, from: ++this.now, until: Infinity };
    this.store.onUndo(() => (assignment.until = ++this.now));
    const earlier = this.assignments.get(variable);
    if (!earlier) this.assignments.set(variable, [assignment]);
    else if (earlier.push(assignment) >= 2 * KEPT_ASSIGNMENTS)
      earlier.splice(0, KEPT_ASSIGNMENTS, { value: ELLIPSIS, from: 0, until: earlier[KEPT_ASSIGNMENTS].from });
  }

  /** Calls the variables that are new in these slots as their clause does: `X`, and in later uses `X_1`, `X_2`. */
  name({ names, slots }: NamedSlots): void {
    if (!names) return;
    for (const [name, slot] of names) {
      const term = slots[slot];
      if (term?.kind === Kind.Variable) this.standIn(term, name);
    }
  }

  standIn(variable: Variable, written = ''): Term {
    let known = this.standIns.get(variable);
    if (known) return known;
    if (isDiscarded(variable)) return DISCARD;
    const name = displayName(written);
    const uses = this.usesOfName.get(name) ?? 0;
    this.usesOfName.set(name, uses + 1);
    this.standIns.set(variable, (known = freshGlobal(name && uses === 0 ? name : `${name}_${uses}`)));
    return known;
  }

  private valueAt(variable: Variable, time: number): Term | null {
    const assignments = this.assignments.get(variable);
    if (!assignments) return variable.head;
    return assignments.find(({ from, until }) => from <= time && time < until)?.value ?? null;
  }

  /** A copy without variables, cut short if it is huge. */
  termAt(whole: Term, time: number): Term {
    let room = SHOWN_NODES;
    const copy = (term: Term): Term => {
      if (room-- <= 0) return ELLIPSIS;
      switch (term.kind) {
        case Kind.Variable: {
          const value = this.valueAt(term, time);
          return value ? copy(value) : this.standIn(term);
        }
        case Kind.Flex:
          return applyTo(copy(term.head), term.args.map(copy));
        case Kind.App:
          return mkApp(term.head, term.args.map(copy));
        case Kind.Lambda:
          return mkLambda(term.level, copy(bodyOf(term)));
        default:
          return term;
      }
    };
    return copy(whole);
  }
}
