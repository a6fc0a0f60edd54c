/** The working directory and the bindings of the load path, as a document's own commands have changed them. */
import { type HasTables, Table } from '../base/table';
import { Hook } from '../base/hook';

/** Null until `Cd` changes it. */
export const changedDirectory = new Table<string | null>('working directory', null, { persistent: true });

/** Those of `Add LoadPath`, newest first. */
export const addedBindings = new Table<
  readonly { readonly directory: string; readonly prefix: string; readonly implicit: boolean }[]
>('added load paths', [], { persistent: true });

/** The absolute form of a path that starts from `directory`, without `.` and `..`. */
export function resolvePath(directory: string, path: string): string {
  const parts: string[] = [];
  for (const part of (/^(\/|[A-Za-z]:)/.test(path) ? path : `${directory}/${path}`).split('/')) {
    if (part === '..' && parts.length > 1) parts.pop();
    else if (parts.length === 0 || !['', '.', '..'].includes(part)) parts.push(part);
  }
  return parts.join('/') || '/';
}

/** For commands that lie below the library layer, which provides it. */
export const userFileWriter = new Hook<(holder: HasTables, path: string, text: string) => void>('Writing a file');
