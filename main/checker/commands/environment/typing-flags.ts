/** The flags that change what the kernel checks. `Print Assumptions` reports what was declared without a check. */
import type { TypingFlags } from '../../kernel/declarations';
import { findOption, defineFlag } from '../../state/options';
import { join, newline } from '../../base/doc';
import { notice } from '../../base/messages';
import { defineCommand } from '../../syntax/grammar/commands';

function kernelFlag(name: string, field: keyof TypingFlags, initial: boolean) {
  return defineFlag(name, initial, {
    onSet(session, value) {
      session.safe = session.safe.withFlags({ ...session.safe.env.flags, [field]: value });
    },
  });
}

kernelFlag('Guard Checking', 'checkGuard', true);
kernelFlag('Positivity Checking', 'checkPositivity', true);
kernelFlag('Allow StrictProp', 'allowSProp', true);
kernelFlag('Definitional UIP', 'allowUip', false);
export const universeChecking = kernelFlag('Universe Checking', 'checkUniverses', true);

defineCommand(
  ['Print', 'Typing', 'Flags'],
  () =>
    ({ env }) => {
      const { flags } = env;
      const shown = {
        check_guarded: flags.checkGuard,
        check_positive: flags.checkPositivity,
        check_universes: flags.checkUniverses,
        'cumulative sprop': findOption('Cumulative StrictProp')?.get(env),
        'definitional uip': flags.allowUip,
      };
      notice(
        join(
          Object.entries(shown).map(([name, value]) => `${name}: ${value}`),
          newline,
        ),
      );
    },
  { role: 'query' },
);
