/** `bantam check`. */
import { statSync } from 'node:fs';
import { UsageError, type Arguments } from '../host/arguments';
import { checkerPath } from '../host/node-host';
import { CheckerThread } from './checker-thread';
import { write } from './report';

function sourcePath(target: string): string {
  const path = target.endsWith('.v') ? target : `${target}.v`;
  const isFile = (name: string) => statSync(name, { throwIfNoEntry: false })?.isFile();
  if (isFile(path)) return path;
  throw new UsageError(
    isFile(target) ? `The name of ${target} must end in .v, in lower case.` : `Can't find file ${path}.`,
  );
}

export async function check(args: Arguments): Promise<number> {
  if (args.targets.length === 0) throw new UsageError('Name a .v file to check.');
  const paths = args.targets.map(sourcePath);
  const thread = new CheckerThread(args);
  let status = 0;
  for (const path of paths) {
    if ((await thread.run({ path: checkerPath(path), shownAs: path, always: true }, write)) === 'failed') status = 1;
    if (status !== 0 && !args.options.keepGoing) break;
  }
  await thread.stop();
  return status;
}
