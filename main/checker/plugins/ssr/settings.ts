/** SSReflect's reserved names, and the traces that its debugging flags ask for. */
import { hov, newline, words, type Doc } from '../../base/doc';
import { userError } from '../../base/errors';
import { debug, emit } from '../../base/messages';
import type { HasTables } from '../../base/table';
import { defineFlag, findOption } from '../../state/options';
import { isKeyword } from '../../syntax/grammar/keywords';
import { underscoredIdentifier } from '../../syntax/grammar/stream';
import type { Token } from '../../syntax/lexer';

const reservedNames = defineFlag('SsrIdents', true);
const tacticTrace = defineFlag('Debug Ssreflect', false);
const matchingTrace = defineFlag('Debug SsrMatching', false);

/** Importing the library's `SsrSyntax` reserves this word. */
export const isSyntaxImported = (holder: HasTables): boolean => isKeyword(holder, 'SsrSyntax_is_Imported');

/** The names that the tactics give a meaning of their own. */
const INTERNAL_NAME = /^_(discharged_.*|evar_\d+|tmp\d+|perm_Hyp_?\d*|.*_wildcard|the_hidden_goal)_$/;

/** The parser may read a token several times. */
const reported = new WeakSet<Token>();

underscoredIdentifier.fill((input, token) => {
  const { text: id, start, end } = token;
  if (id.length <= 2 || !id.endsWith('_') || !isSyntaxImported(input) || reported.has(token)) return;
  if (reservedNames.get(input)) userError(`The identifier ${id} is reserved.`, { start, end });
  reported.add(token);
  const doc = INTERNAL_NAME.test(id)
    ? words(`Conflict between ${id} and ssreflect internal names.`)
    : [
        `The name ${id} fits the _xxx_ format used for anonymous variables.`,
        newline,
        'Scripts with explicit references to anonymous variables are fragile.',
      ];
  emit({ level: 'warning', doc, loc: { start, end } });
});

function isTracingTactics(holder: HasTables): boolean {
  const components = findOption('Debug')?.get(holder);
  if (typeof components !== 'string' || components === '') return tacticTrace.get(holder);
  const last = components
    .split(/[ ,]+/)
    .filter((name) => /^-?(ssreflect|all)$/.test(name))
    .at(-1);
  return last ? !last.startsWith('-') : tacticTrace.get(holder);
}

/** Reports a choice that a tactic has made. */
export function traceTactic(holder: HasTables, describe: () => Doc): void {
  if (isTracingTactics(holder)) debug(hov(2, '[ssreflect] ', describe()));
}

/** Reports a step of the search for a pattern. */
export function traceMatching(holder: HasTables, describe: () => Doc): void {
  if (matchingTrace.get(holder)) debug(hov(2, 'SSR: ', describe()));
}
