/** `destauto`: case analysis on the first term that a statement matches on. */
import { userError } from '../../base/errors';
import { type Term } from '../../kernel/term';
import { someSubterm } from '../../kernel/traversal';
import { Goal } from '../../proof/goal';
import { type Ident } from '../../base/names';
import { withoutBindings } from '../arguments';
import { inductionOrDestruct } from './induction';

function firstScrutinee(term: Term): Term | null {
  let found: Term | null = null;
  someSubterm(term, (part) => {
    if (part.kind === 'Case' && part.scrutinee.loose === 0) found = part.scrutinee;
    return found !== null;
  });
  return found;
}

/** Looks in the hypothesis, or with null in the conclusion. A term that is no variable leaves the equation `heq`. */
export function destructMatched(goal: Goal, hypothesis: Ident | null): Goal[] {
  const statement = hypothesis === null ? goal.conclusion : goal.hypothesis(hypothesis).type;
  const term = firstScrutinee(statement) ?? userError('No destructable match found');
  const argument = { clear: null, subject: { kind: 'term', term: () => withoutBindings(term) } } as const;
  const equation = term.kind === 'Var' ? null : ({ kind: 'fresh', id: 'heq' } as const);
  return inductionOrDestruct(goal, [{ argument, pattern: null, equation, places: null }], { recursive: false });
}
