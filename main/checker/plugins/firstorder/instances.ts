/** Guesses the terms with which to instantiate a quantifier, by unifying its atoms with those of opposite polarity. */
import { checkInterrupt } from '../../base/interrupt';
import type { Ident } from '../../base/names';
import { abstractVars, instantiateWithVars, replaceVars } from '../../kernel/substitution';
import { mkApp, type Term } from '../../kernel/term';
import { compareHeads, freeVars, occursVar, sameTermIgnoringUniverses, foldTerm } from '../../kernel/traversal';
import { isUnknown, type Atoms, type Formula } from './formula';

/** `term` is under `open` variables that unification left free. It is null when any inhabitant of the domain will do. */
export interface Instance {
  readonly formula: Formula;
  readonly term: Term | null;
  readonly open: number;
  /** How deep the variable lies in the atom that gave the instance: a deeper one is better evidence. */
  readonly depth: number;
}

function unify(left: Term, right: Term, solution: Map<Ident, Term>): boolean {
  const resolved = (term: Term) => (term.kind === 'Var' && solution.get(term.id)) || term;
  const [a, b] = [resolved(left), resolved(right)];
  if (a.kind === 'Var' && b.kind === 'Var' && a.id === b.id) return true;
  const [variable, other] = isUnknown(a) ? [a, b] : [b, a];
  if (variable.kind === 'Var' && isUnknown(variable)) {
    const value = replaceVars(solution, other);
    if (value.loose > 0 || occursVar(variable.id, value)) return false;
    const binding = new Map([[variable.id, value]]);
    for (const [id, known] of solution) solution.set(id, replaceVars(binding, known));
    solution.set(variable.id, value);
    return true;
  }
  const same = (x: Term, y: Term) => unify(x, y, solution);
  if (a.kind !== 'App' || b.kind !== 'App')
    return compareHeads(a, b, { terms: same, sorts: () => true, instances: () => true });
  const count = Math.min(a.args.length, b.args.length);
  const [as, bs] = [a, b].map(({ head, args }) => [
    mkApp(head, args.slice(0, args.length - count)),
    ...args.slice(args.length - count),
  ]);
  return as.every((part, i) => same(part, bs[i]));
}

/** -1 if it does not occur. */
function depthOf(id: Ident, term: Term): number {
  if (term.kind === 'Var') return term.id === id ? 0 : -1;
  const deepest = foldTerm(term, -1, (most, child) => Math.max(most, depthOf(id, child)));
  return deepest < 0 ? -1 : deepest + 1;
}

function instancesOf(formula: Formula, others: readonly Atoms[]): Instance[] {
  const own = formula.atoms();
  const found: Instance[] = [];
  let anyWillDo = own.trivial;
  const tryPairs = (atoms: readonly Term[], opposites: readonly Term[]) => {
    for (const atom of atoms)
      for (const opposite of opposites) {
        const solution = new Map<Ident, Term>();
        if (!unify(atom, opposite, solution)) continue;
        const value = solution.get(formula.unknown);
        if (!value || isUnknown(value)) anyWillDo = true;
        else {
          const free = [...freeVars(value)].filter((id) => id[0] === '?');
          found.push({
            formula,
            term: abstractVars(free, value),
            open: free.length,
            depth: depthOf(formula.unknown, atom),
          });
        }
      }
  };
  for (const other of others) {
    checkInterrupt();
    tryPairs(own.positive, other.negative);
    tryPairs(own.negative, other.positive);
  }
  return found.length === 0 && anyWillDo ? [{ formula, term: null, open: 0, depth: 0 }] : found;
}

const sameChoice = (a: Instance, b: Instance): boolean =>
  a.formula.source === b.formula.source &&
  (a.term && b.term ? sameTermIgnoringUniverses(a.term, b.term) : a.term === b.term);

/** The most promising first: closed terms, then arbitrary inhabitants, then terms with variables. */
export function candidateInstances(quantified: readonly Formula[], others: readonly Atoms[]): Instance[] {
  const rank = ({ term, open }: Instance) => (term ? open : 0.5);
  const sorted = quantified
    .flatMap((formula) => instancesOf(formula, others))
    .sort(
      (a, b) =>
        rank(a) - rank(b) || b.depth - a.depth || Number(a.formula.source !== null) - Number(b.formula.source !== null),
    );
  return sorted.filter((instance, i) => sorted.findIndex((other) => sameChoice(instance, other)) === i);
}

/** Whether making `instance` after `earlier` would bring nothing new. */
export function isCoveredBy(instance: Instance, earlier: Instance): boolean {
  if (sameChoice(instance, earlier)) return true;
  if (
    instance.formula.source !== earlier.formula.source ||
    !instance.term ||
    !earlier.term ||
    earlier.open <= instance.open
  )
    return false;
  const named = (term: Term, count: number, prefix: string) =>
    instantiateWithVars(
      term,
      Array.from({ length: count }, (_, i) => prefix + i),
    );
  return unify(named(earlier.term, earlier.open, '?'), named(instance.term, instance.open, '!'), new Map());
}
