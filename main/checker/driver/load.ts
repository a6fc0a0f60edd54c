/** `Load`, which runs the sentences of another file as a part of this one. */
import { findOnLoadPath } from '../library/directory-commands';
import { Session } from '../state/session';
import type { Loc } from '../base/loc';
import { parseSentence } from './sentence';
import { notice } from '../base/messages';
import { withMessageFilter, placeWithin, runInSession } from './run';
import { userError, FatalError, CoqError } from '../base/errors';
import { describePlace } from '../library/source-text';
import { newline } from '../base/doc';
import { choice } from '../syntax/grammar/entry';
import { opt, rule } from '../syntax/grammar/parser';
import { string, ident } from '../syntax/grammar/basic';
import { defineCommand } from '../syntax/grammar/commands';
import { isProofOpen } from '../commands/proof-state';
import { readInput } from '../library/extra-files';

/** The files being loaded, outermost first. */
const loading: string[] = [];

function runFile(session: Session, path: string, text: string, verbose: boolean): void {
  let place: Loc = { start: 0, end: text.length };
  try {
    for (let next = parseSentence(session, text, 0); next; next = parseSentence(session, text, next.loc.end)) {
      const sentence = next;
      place = sentence.loc;
      if (verbose) notice(text.slice(place.start, place.end));
      // The places of the messages are in the other file.
      withMessageFilter(
        ({ level, doc }) => ({ level, doc }),
        () => runInSession(session, sentence),
      );
      place = { start: place.end, end: text.length };
    }
  } catch (error) {
    if (!(error instanceof CoqError || error instanceof FatalError)) throw error;
    const { start, end } = placeWithin(place, error.loc);
    const doc = [`In "${path}", ${describePlace(text, start, end)}:`, newline, error.doc];
    throw error instanceof CoqError ? new CoqError(doc) : new FatalError(doc);
  }
}

const fileName = choice(
  rule([string], (text) => text),
  rule([ident], (id) => id),
);

defineCommand(['Load', opt('Verbose'), fileName], (verbose, name) => (session) => {
  if (isProofOpen(session)) userError('Load is not supported inside proofs.');
  const file = name.endsWith('.v') ? name : `${name}.v`;
  const path = findOnLoadPath(session, file) ?? userError(`Can't find file ${file} on loadpath.`);
  if (loading.includes(path)) userError(`The file ${path} loads itself.`);
  const text = readInput(session, path) ?? userError(`Cannot read ${path}.`);
  loading.push(path);
  try {
    runFile(session, path, text, verbose);
  } finally {
    loading.pop();
  }
  if (isProofOpen(session)) userError('Files processed by Load cannot leave open proofs.');
});
