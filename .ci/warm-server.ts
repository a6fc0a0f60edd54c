/**
 * Answers the `bantam check` calls of `.ci/warm-client` from checker threads that stay alive. Starting and warming up a
 * process for each of the corpus's cases would take most of CI's time. The socket's path is the only argument.
 */
import { createServer, type Socket } from 'node:net';
import { CheckerThread } from '../main/cli/checker-thread';
import { parseArguments } from '../main/host/arguments';
import { checkerPath } from '../main/host/node-host';

const idle: CheckerThread[] = [];

async function answer(client: Socket, [folder, , ...words]: string[]): Promise<void> {
  process.chdir(folder);
  const args = parseArguments(words);
  const [shownAs] = args.targets;
  const job = { path: checkerPath(shownAs), shownAs, always: true, args };
  process.chdir('/');
  const thread = idle.pop() ?? new CheckerThread(args);
  // The client is killed when its time is up.
  const abandon = () => void thread.stop();
  client.once('close', abandon);
  const printed = ['', '', ''];
  const verdict = await thread.run(job, (descriptor, text) => (printed[descriptor] += text));
  idle.push(thread);
  client.off('close', abandon).end(JSON.stringify([verdict === 'failed' ? 1 : 0, printed[1], printed[2]]));
}

createServer((client) => {
  let request = '';
  client.setEncoding('utf8').on('error', () => client.destroy());
  client.on('data', (piece: string) => {
    request += piece;
    if (request.endsWith('\n')) void answer(client, JSON.parse(request) as string[]);
  });
}).listen(process.argv[2]);
