/** Places in Elpi source, and the errors that stop a program. */

/** `start` and `end` are UTF-16 offsets in the text that `file` names. */
export interface Place {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

export class ElpiError {
  constructor(
    readonly kind: 'syntax' | 'compile' | 'type' | 'runtime',
    readonly message: string,
    public place?: Place,
  ) {}
}

export function compileError(message: string, place: Place): never {
  throw new ElpiError('compile', message, place);
}

export function runtimeError(message: string): never {
  throw new ElpiError('runtime', message);
}
