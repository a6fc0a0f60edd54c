/** The checker as its front ends see it, with every command, tactic and plugin registered. */
import './parts/syntax';
import './parts/elaborate';
import './parts/print';
import './parts/tactics';
import './parts/equality';
import './parts/commands';
import './parts/library';
import './parts/ltac';
import './parts/ssreflect';
import './parts/elpi';

export { setInterruptSource } from './base/interrupt';
export { layout, layoutSpans } from './base/layout';
export { withMessageSink, type Message } from './base/messages';
export { Checker, type CheckerOptions } from './driver/checker';
export { checkText, readSentence, type Observer } from './driver/file';
export { describeFailure, inSession, placeWithin, runSentence, type Failure } from './driver/run';
export type { Sentence } from './driver/sentence';
export { DEFAULT_FLAGS, type Binding, type Flags, type Host, type Options } from './library/host';
export { decodeSource, describePlace } from './library/source-text';
export type { State } from './state/session';
