/** Reads one sentence: control prefixes, attributes, a command and its final dot. */
import { attempt, CoqError } from '../base/errors';
import type { Loc } from '../base/loc';
import type { HasTables } from '../base/table';
import { isProofOpen } from '../commands/proof-state';
import type { Attribute, Command } from '../state/command';
import { quotedAttributes } from '../syntax/grammar/attributes';
import { natural, string } from '../syntax/grammar/basic';
import { command, proofCommand } from '../syntax/grammar/commands';
import { reserveKeywords } from '../syntax/grammar/keywords';
import { FAIL, type Parser } from '../syntax/grammar/parser';
import { TokenStream } from '../syntax/grammar/stream';
import type { Token } from '../syntax/lexer';

reserveKeywords(['#[', '...', '=', ',', '(', ')', ']']);

export type Control =
  | { readonly kind: 'Time' | 'Fail' | 'Succeed' }
  | { readonly kind: 'Timeout'; readonly seconds: number }
  | { readonly kind: 'Redirect'; readonly file: string };

export interface Sentence {
  readonly loc: Loc;
  /** Outermost first. */
  readonly controls: readonly Control[];
  readonly attributes: readonly Attribute[];
  readonly command: Command;
  /** The command as it is written, without what comes before it. */
  readonly text: string;
  readonly spacedName?: Token;
}

function parseControls(input: TokenStream): Control[] {
  const controls: Control[] = [];
  for (;;) {
    const kind = (['Time', 'Fail', 'Succeed'] as const).find((word) => input.accept(word));
    if (kind) controls.push({ kind });
    else if (input.accept('Timeout')) controls.push({ kind: 'Timeout', seconds: natural.expect(input) });
    else if (input.accept('Redirect')) controls.push({ kind: 'Redirect', file: string.expect(input) });
    else return controls;
  }
}

const leaf = (name: string, value: string | null = null): Attribute => ({ name, value, children: null });
const universes = (child: Attribute): Attribute => ({ name: 'universes', value: null, children: [child] });

/** The words that Coq had before `#[...]`. */
const LEGACY_ATTRIBUTES = new Map<string, Attribute>([
  ['Local', leaf('local')],
  ['Global', leaf('global')],
  ['Polymorphic', universes(leaf('polymorphic'))],
  ['Monomorphic', universes(leaf('polymorphic', 'no'))],
  ['Cumulative', universes(leaf('cumulative'))],
  ['NonCumulative', universes(leaf('cumulative', 'no'))],
  ['Private', { name: 'private', value: null, children: [leaf('matching')] }],
  ['Program', leaf('program')],
]);

function parseAttributes(input: TokenStream): Attribute[] {
  const attributes = quotedAttributes.expect(input);
  while (input.isIdent()) {
    const legacy = LEGACY_ATTRIBUTES.get(input.peek().text);
    if (!legacy) break;
    const { start, end } = input.next();
    attributes.push({ ...legacy, loc: { start, end } });
  }
  return attributes;
}

function parseTerminated(input: TokenStream, entry: Parser<Command>): Command | null {
  const parsed = entry.parse(input);
  if (parsed === FAIL) return null;
  if (parsed.selfDelimiting || input.accept('.')) return parsed;
  if (entry === command) return input.error("'.' expected after [command] (in [vernac_aux])");
  if (!input.accept('...')) input.error('[ltac_use_default] expected after [tactic] (in [tactic_command])');
  return { ...parsed, withEndTactic: true };
}

function parseCommand(input: TokenStream): Command {
  const start = input.position;
  const asCommand = attempt(() => parseTerminated(input, command));
  if (asCommand && !(asCommand instanceof CoqError)) return asCommand;
  input.position = start;
  // A user's tactic may be named like the first word of a command.
  const asStep = isProofOpen(input) ? attempt(() => parseTerminated(input, proofCommand)) : null;
  if (asStep && !(asStep instanceof CoqError)) return asStep;
  if (asCommand && asStep) throw (asStep.loc?.start ?? 0) > (asCommand.loc?.start ?? 0) ? asStep : asCommand;
  if (asCommand ?? asStep) throw asCommand ?? asStep;
  return input.error('illegal begin of vernac');
}

/** The sentence after `offset`, or null when only blanks and comments are left. */
export function parseSentence(state: HasTables, text: string, offset: number): Sentence | null {
  const input = new TokenStream(state, text, offset);
  if (input.peek().kind === 'end') return null;
  const controls = parseControls(input);
  const attributes = parseAttributes(input);
  const { start } = input.peek();
  const parsed = parseCommand(input);
  const { spacedName } = input;
  return {
    loc: input.locFrom(0),
    controls,
    attributes,
    command: parsed,
    text: text.slice(start, input.end),
    spacedName,
  };
}

/** Where a sentence that does not parse presumably ends: after its first dot that is outside comments and strings. */
export function guessSentenceEnd(text: string, offset: number): number {
  const landmark = /\(\*|\*\)|"[^"]*"|(?<!\.)(?:\.|\.\.\.)(?=\s|$)/g;
  landmark.lastIndex = offset;
  let depth = 0;
  for (let found = landmark.exec(text); found; found = landmark.exec(text)) {
    if (found[0] === '(*') depth++;
    else if (found[0] === '*)') depth = Math.max(0, depth - 1);
    else if (found[0][0] === '.' && depth === 0) return landmark.lastIndex;
  }
  return text.length;
}
