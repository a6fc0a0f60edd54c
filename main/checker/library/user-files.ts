/** Files that a command writes because the user asked for them by name, as extraction does. */
import { Hook } from '../base/hook';
import type { HasTables } from '../base/table';

/** A relative path starts from the working directory. It throws a `CoqError` when the file cannot be written. */
export const writeUserFile = new Hook<(holder: HasTables, path: string, text: string) => void>('Writing files');
