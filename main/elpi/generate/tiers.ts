/** When code is generated, and how one piece of it finds another. */
import type { Code, Entry } from '../runtime/control';
import type { Machine } from '../runtime/machine';
import type { Predicate } from '../runtime/program';
import type { Clause } from '../runtime/template';
import type { Atom } from '../runtime/term';
import { generateClause, generatePredicate, isSmall, MOST_CLAUSES } from './clauses';
import { callees } from './source';

/** Counts a call, and gives the predicate's code once there have been more than `warmUp`. */
export function predicateCode({ program }: Machine, head: Atom, predicate: Predicate, warmUp: number): Code | null {
  const { code } = predicate;
  if (code !== null && code.standardControl === program.standardControl) return code;
  if (predicate.newest === null || predicate.isTooLarge || ++predicate.runs <= warmUp) return null;
  const { clauses, inputs } = predicate;
  predicate.runs = 0;
  predicate.isTooLarge =
    clauses.length > MOST_CLAUSES ||
    !clauses.every((clause) => isSmall(clause) && clause.args.length === clauses[0].args.length);
  return predicate.isTooLarge ? null : (predicate.code = generatePredicate(program, head, clauses, inputs));
}

/** The same for one clause of a predicate that is too large to have code of its own. */
export function clauseCode({ program, warmUp }: Machine, clause: Clause, inputs: readonly boolean[]): Code | null {
  const { code } = clause;
  if (code !== null && code.standardControl === program.standardControl && code.inputs === inputs) return code;
  if (clause.body === null || ++clause.runs <= warmUp) return null;
  clause.runs = 0;
  return isSmall(clause) ? (clause.code = generateClause(program, clause, inputs)) : null;
}

/** Programs share code but may define a callee differently, so each has its own table of entries. */
export function link(machine: Machine, id: number): Entry {
  const { program, entries } = machine;
  const { head, arity } = callees[id];
  const predicate = program.predicate(head);
  const entryOf = (code: Code | null) =>
    code?.arity === arity && code.standardControl === program.standardControl ? code.entry : null;
  // What hot code calls will soon be hot, and a call that has only ever had one target is faster.
  return (entries[id] =
    entryOf(predicateCode(machine, head, predicate, machine.warmUp >> 4)) ??
    ((running, depth, hypotheses, next, _, ...args) => {
      entries[id] = entryOf(predicate.code) ?? entries[id];
      return running.divert(head, args, depth, hypotheses, next);
    }));
}
