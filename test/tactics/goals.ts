// Shows the goals that a tactic leaves, one a line.
import { expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';

const DUMP = `Ltac dump :=
  try (match reverse goal with H : ?T |- _ =>
    first [ match goal with K := ?b |- _ => constr_eq H K; idtac "@" H ":=" b end
          | lazymatch T with nat => idtac "@" H | Prop => idtac "@" H | _ => idtac "@" H ":" T end ]; fail end);
  match goal with |- ?G => idtac "@ |-" G "#" end.`;

const withoutOuterParentheses = (part: string) => part.replace(/^((?:\S+ :=?|\|-) )\((.*)\)$/, '$1$2');

/** Variables of type `nat` or `Prop` are shown by their names alone. */
export function goalsAfter(statement: string, tactic: string, preamble = '') {
  const output = accepts(`${preamble}\n${DUMP}\nGoal ${statement}. ${tactic}. all: [> dump ..]. Abort.`);
  const show = (goal: string) =>
    goal
      .split('@')
      .slice(1)
      .map((part) => withoutOuterParentheses(part.trim()))
      .join(', ')
      .replace(', |-', ' |-');
  return output.replace(/\s+/g, ' ').split('#').slice(0, -1).map(show);
}

/** One test for each tactic, which is followed by the goals that Coq 8.16 shows after it. */
export function leaves(statement: string, cases: [tactic: string, ...goals: string[]][], preamble = '') {
  for (const [tactic, ...goals] of cases)
    test(tactic, () => expect(goalsAfter(statement, tactic, preamble)).toEqual(goals));
}

/** One test for each tactic, which is followed by the message that it must fail with. */
export function refuses(statement: string, cases: [tactic: string, message: string][], preamble = '') {
  for (const [tactic, message] of cases)
    test(`${tactic} fails`, () => expect(rejects(`${preamble}\nGoal ${statement}. ${tactic}.`)).toContain(message));
}
