/** The way to define a query, which a goal's number may precede, as in `2: Check x`. */
import type { Doc } from '../../base/doc';
import type { Loc } from '../../base/loc';
import { notice } from '../../base/messages';
import type { EvarMap } from '../../elaborate/evar-map';
import type { Env } from '../../kernel/env';
import type { Command } from '../../state/command';
import type { Session } from '../../state/session';
import { natural } from '../../syntax/grammar/basic';
import { command, defineCommand } from '../../syntax/grammar/commands';
import { rule, type Item, type Values } from '../../syntax/grammar/parser';
import { seq } from '../../syntax/grammar/entry';
import { currentContext } from '../proof-state';
import type { HasTables } from '../../base/table';
import { truncated } from '../../print/phrase';
import { printingDepth } from '../../print/options';

export interface QueryContext {
  readonly session: Session;
  /** With the hypotheses of the goal, if there is one. */
  readonly env: Env;
  readonly sigma: EvarMap;
}

/** One answer, or null if the query has given its answers as messages. */
type Answer = (context: QueryContext) => Doc | null;

/** The boxes that Coq's own printer has open around a message, and the one that it keeps in reserve. */
const OUTER_BOXES = 3;

/** Says the answer, or a part of it, with `...` for what lies below `Printing Depth`. */
export function answerWith(holder: HasTables, doc: Doc): void {
  notice(truncated(doc, Math.max(1, (printingDepth.get(holder) ?? Infinity) - OUTER_BOXES)));
}

function answering(answer: Answer, goal?: number): Command['run'] {
  return (session) => {
    const doc = answer({ session, ...currentContext(session, goal) });
    if (doc !== null) answerWith(session, doc);
  };
}

export function defineQuery<const I extends readonly Item[]>(
  items: I,
  action: (...values: [...Values<I>, Loc]) => Answer,
): void {
  defineCommand(items, (...values) => answering(action(...values)), { role: 'query' });
}

export function defineGoalQuery<const I extends readonly Item[]>(
  items: I,
  action: (...values: [...Values<I>, Loc]) => Answer,
): void {
  defineQuery(items, action);
  command.add(
    rule([natural, ':', seq(items, action)], (goal, answer): Command => ({
      name: String(items[0]),
      role: 'query',
      run: answering(answer, goal),
    })),
  );
}
