/** Runs one sentence, and words whatever stops it. */
import { newline, type Doc } from '../base/doc';
import { attempt, CoqError, FatalError, userError } from '../base/errors';
import { TimedOut, Interrupted, pollInterrupt, withTimeout } from '../base/interrupt';
import { layout } from '../base/layout';
import type { Loc } from '../base/loc';
import { lookalikeAdvice } from '../base/lookalikes';
import { emit, type Message, info, notice, withMessageSink } from '../base/messages';
import { currentSupply, setSupply } from '../base/supply';
import { rememberState } from '../commands/navigation';
import { writeUserFile } from '../library/user-files';
import { wordWithTables } from '../print/errors';
import { Attributes } from '../state/command';
import { defineFlag, defineNumberOption } from '../state/options';
import { Session, type State } from '../state/session';
import { defineWarning } from '../state/warnings';
import type { Control, Sentence } from './sentence';
import { defineDebugComponent } from '../state/debug';

const defaultTimeout = defineNumberOption('Default Timeout', null);
const debugCommands = defineDebugComponent('vernacinterp');
const unsupportedAttribute = defineWarning('unsupported-attributes', 'parsing', 'error');
const spaceInName = defineWarning('non-breaking-space', 'parsing');

/** The state after the action. */
export function inSession(state: State, action: (session: Session) => void): State {
  const outer = currentSupply();
  setSupply(state.supply);
  try {
    const session = new Session(state.safe, state.tables);
    action(session);
    return { safe: session.safe, tables: session.tables, supply: currentSupply() };
  } finally {
    setSupply(outer);
  }
}

const silent = defineFlag('Silent', false);

function runCommand(session: Session, sentence: Sentence): void {
  debugCommands(session)?.(`interpreting: ${sentence.text.replace(/\.$/, '').replace(/\s+/g, ' ')}`);
  if (sentence.spacedName) {
    const { start, end, text } = sentence.spacedName;
    spaceInName(session, `This is read as one name${lookalikeAdvice(text)}.`, { start, end });
  }
  const attributes = new Attributes(sentence.attributes);
  try {
    sentence.command.run(session, attributes);
  } catch (error) {
    if (error instanceof CoqError) wordWithTables(error, session.tables);
    throw error;
  }
  for (const { name, loc } of attributes.unread())
    unsupportedAttribute(session, `This command does not support this attribute: ${name}.`, loc);
}

/** Passes each message of the action on as `change` makes it, unless that is null. */
export function withMessageFilter(change: (message: Message) => Message | null, action: () => void): void {
  const messages: Message[] = [];
  try {
    withMessageSink((message) => messages.push(message), action);
  } finally {
    for (const message of messages.flatMap((each) => change(each) ?? [])) emit(message);
  }
}

const limited = (seconds: number, action: () => void) => withTimeout(seconds, action, () => userError('Timeout!'));

function redirected(session: Session, file: string, action: () => void): void {
  const printed: string[] = [];
  withMessageSink(({ doc }) => printed.push(`${layout(doc)}\n`), action);
  writeUserFile(session, `${file}.out`, printed.join(''));
}

function runControlled(session: Session, control: Control, inner: (session: Session) => void): void {
  switch (control.kind) {
    case 'Timeout':
      return limited(control.seconds, () => inner(session));
    case 'Redirect':
      return redirected(session, control.file, () => inner(session));
    case 'Succeed':
      inner(session.fork());
      return info('The command has succeeded and its effects have been reverted.');
    case 'Fail': {
      const failure = attempt(() => inner(session.fork()));
      if (!(failure instanceof CoqError)) userError('The command has not failed!');
      return info(['The command has indeed failed with message:', newline, failure.doc]);
    }
    case 'Time': {
      const start = performance.now();
      const failure = attempt(() => inner(session));
      const seconds = ((performance.now() - start) / 1000).toFixed(3).replace(/0+$/, '');
      notice(
        `Finished ${failure ? 'failing ' : ''}transaction in ${seconds} secs (${failure ? 'failure' : 'successful'})`,
      );
      if (failure) throw failure;
    }
  }
}

/** The state after the sentence. What it throws goes to `describeFailure`. */
export const runSentence = (state: State, sentence: Sentence): State =>
  inSession(state, (session) => runInSession(session, sentence));

export function runInSession(outermost: Session, sentence: Sentence): void {
  pollInterrupt();
  const runFrom = (index: number, session: Session): void => {
    if (index === sentence.controls.length) runCommand(session, sentence);
    else runControlled(session, sentence.controls[index], (inner) => runFrom(index + 1, inner));
  };
  rememberState(outermost);
  const seconds = sentence.controls.some(({ kind }) => kind === 'Timeout') ? null : defaultTimeout.get(outermost);
  const run = () => (seconds === null ? runFrom(0, outermost) : limited(seconds, () => runFrom(0, outermost)));
  if (silent.get(outermost)) withMessageFilter((message) => (message.level === 'info' ? null : message), run);
  else run();
}

export interface Failure {
  /** `anomaly` is a bug of ours. */
  readonly kind: 'error' | 'interrupted' | 'anomaly';
  readonly doc: Doc;
  readonly loc: Loc;
}

/** A place outside the sentence belongs to a definition, perhaps in another file, so the sentence stands for it. */
export function placeWithin(sentence: Loc, loc: Loc | undefined): Loc {
  return loc && (loc.inDocument || loc.start >= sentence.start) && loc.end <= sentence.end ? loc : sentence;
}

export function describeFailure(thrown: unknown, sentence: Loc): Failure {
  // The limit is that of a sentence further out, which has required the file.
  if (thrown instanceof TimedOut) throw thrown;
  if (thrown instanceof Interrupted) return { kind: 'interrupted', doc: 'User interrupt.', loc: sentence };
  if (thrown instanceof CoqError || thrown instanceof FatalError) {
    try {
      return { kind: 'error', doc: thrown.doc, loc: placeWithin(sentence, thrown.loc) };
    } catch (whilePrinting) {
      return describeFailure(whilePrinting, sentence);
    }
  }
  if (thrown instanceof RangeError && /call stack/.test(thrown.message))
    return { kind: 'error', doc: 'Stack overflow.', loc: sentence };
  const trace = (thrown instanceof Error && thrown.stack) || String(thrown);
  const lines = trace.split('\n').flatMap((line) => [newline, line]);
  return { kind: 'anomaly', doc: ['Anomaly: this is a bug in Bantam.', lines], loc: sentence };
}
