/** What commands say to the user. Warnings go through state/warnings.ts, which knows which are switched on. */
import type { Doc } from './doc';
import type { Loc } from './loc';

export interface Message {
  /** `notice` is an answer that was asked for; `info` is chatter that only interactive front ends show. */
  readonly level: 'debug' | 'info' | 'notice' | 'warning';
  readonly doc: Doc;
  readonly loc?: Loc;
}

export type MessageSink = (message: Message) => void;

let sink: MessageSink = () => {};

export const emit = (message: Message): void => sink(message);
export const notice = (doc: Doc): void => sink({ level: 'notice', doc });
export const info = (doc: Doc): void => sink({ level: 'info', doc });
export const debug = (doc: Doc): void => sink({ level: 'debug', doc });

export function withMessageSink<T>(inner: MessageSink, action: () => T): T {
  const outer = sink;
  sink = inner;
  try {
    return action();
  } finally {
    sink = outer;
  }
}
