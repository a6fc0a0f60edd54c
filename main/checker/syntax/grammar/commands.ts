/** The entries for commands, and the way to define one. */
import type { Loc } from '../../base/loc';
import type { Command } from '../../state/command';
import { Entry } from './entry';
import { rule, type Item, type Values } from './parser';

/** A sentence, without its control prefixes, attributes and final dot. */
export const command = new Entry<Command>('command', { backtracks: true });
/** The sentences that exist only inside a proof. */
export const proofCommand = new Entry<Command>('proof_command', { backtracks: true });

export interface CommandOptions {
  /** By default, the words that the rule starts with. */
  readonly name?: string;
  readonly role?: Command['role'];
  readonly plugin?: string;
}

/**
 *     defineCommand(['Print', 'Scope', ident], (name) => (session) => ..., { role: 'query' });
 *
 * For a role that depends on what was parsed, add a rule to `command` directly.
 */
export function defineCommand<const I extends readonly Item[]>(
  items: I,
  action: (...values: [...Values<I>, Loc]) => Command['run'],
  { name, role, plugin }: CommandOptions = {},
): void {
  const firstParser = items.findIndex((item) => typeof item !== 'string');
  const words = items.slice(0, firstParser < 0 ? items.length : firstParser).join(' ');
  command.addAt(
    { plugin },
    rule(items, (...values) => ({ name: name ?? words, role, run: action(...values) })),
  );
}
