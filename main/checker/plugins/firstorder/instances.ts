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

/** The depths of several occurrences add up. -1 if it does not occur. */
function depthOf(id: Ident, term: Term): number {
  if (term.kind === 'Var') return term.id === id ? 0 : -1;
  const total = foldTerm(term, -1, (sum, child) => {
    const depth = depthOf(id, child);
    return depth < 0 ? sum : Math.max(sum, 0) + depth;
  });
  return total < 0 ? -1 : total + 1;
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

const KINDS: readonly Term['kind'][] = ['Rel', 'Var', 'Sort', 'Prod', 'Lambda', 'App', 'Const', 'Ind', 'Construct'];
const compareText = (a: string, b: string): number => Number(a > b) - Number(a < b);
const sourceName = ({ formula: { source } }: Instance): string => (source?.kind === 'Variable' ? source.id : '');

function compareTerms(a: Term, b: Term): number {
  if (a.kind === 'Var' && b.kind === 'Var') return compareText(a.id, b.id);
  if (a.kind !== 'App' || b.kind !== 'App') return KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind);
  const start = compareTerms(a.head, b.head) || a.args.length - b.args.length;
  return a.args.reduce((order, arg, i) => order || compareTerms(arg, b.args[i]), start);
}

/**
 * The most promising first: closed terms, then arbitrary inhabitants, then terms with variables. Ties go by decreasing
 * names, as in Coq: some scripts end in time only because of the instance that comes first.
 */
export function candidateInstances(quantified: readonly Formula[], others: readonly Atoms[]): Instance[] {
  const rank = ({ term, open }: Instance) => (term ? open : 0.5);
  const sorted = quantified
    .flatMap((formula) => instancesOf(formula, others))
    .sort(
      (a, b) =>
        rank(a) - rank(b) ||
        b.depth - a.depth ||
        (a.term && b.term ? compareTerms(b.term, a.term) : 0) ||
        Number(a.formula.source !== null) - Number(b.formula.source !== null) ||
        compareText(sourceName(b), sourceName(a)),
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
