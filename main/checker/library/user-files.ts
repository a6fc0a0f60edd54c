/** Files that a command writes because the user asked for them by name, as extraction does. */
import { userError } from '../base/errors';
import type { HasTables } from '../base/table';
import { fileContext } from './require';
import { userFileWriter, changedDirectory, resolvePath } from '../state/directories';

/** A relative path starts from the working directory. A file that is checked only because another requires it writes none. */
export function writeUserFile(holder: HasTables, path: string, text: string): void {
  const { store } = fileContext(holder);
  if (store.isCompilingRequired) return;
  const problem = store.host.writeFile(
    resolvePath(changedDirectory.get(holder) ?? store.options.workingDirectory, path),
    text,
  );
  if (problem !== null) userError(`Cannot write ${path}: ${problem}`);
}

userFileWriter.fill(writeUserFile);
