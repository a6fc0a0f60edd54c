/** `bantam build`: checks what has changed, in dependency order, on several warm workers. */
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, relative, resolve } from 'node:path';
import { isatty } from 'node:tty';
import { parseArguments, UsageError, type Arguments } from '../host/arguments';
import { planBuild, sourcesUnder, type BuildStep } from '../host/build-plan';
import { checkerPath, nodeHost } from '../host/node-host';
import { CheckerThread } from './checker-thread';
import { printable, write } from './report';
import type { Verdict } from './worker';
import { findProject } from '../workspace/project';

type Outcome = Verdict | 'skipped';

/** On a terminal, one line that is rewritten; elsewhere, a line for each file that was checked. */
class Progress {
  private readonly live = isatty(2);

  constructor(private readonly total: number) {}

  clear(): void {
    if (this.live) write(2, '\r\x1b[K');
  }

  working(done: number, names: readonly string[]): void {
    this.clear();
    if (this.live)
      write(2, printable(`[${done}/${this.total}] ${names.join(', ')}`).slice(0, (process.stderr.columns || 80) - 1));
  }

  finished(done: number, name: string, outcome: Outcome): void {
    if (!this.live && outcome !== 'up to date') write(2, printable(`[${done}/${this.total}] ${name}: ${outcome}\n`));
  }
}

function summary(outcomes: Iterable<Outcome>): string {
  const all = [...outcomes];
  const kinds: Outcome[] = ['checked', 'up to date', 'failed', 'skipped'];
  const counts = kinds.map((kind) => [all.filter((outcome) => outcome === kind).length, kind] as const);
  return `${counts
    .filter(([count]) => count > 0)
    .map((pair) => pair.join(' '))
    .join(', ')}.\n`;
}

async function runSteps(steps: readonly BuildStep[], args: Arguments): Promise<Map<BuildStep, Outcome>> {
  const waiting = steps.slice().sort((a, b) => b.urgency - a.urgency);
  const outcomes = new Map<BuildStep, Outcome>();
  const running = new Map<BuildStep, Promise<void>>();
  const idle: CheckerThread[] = [];
  const progress = new Progress(steps.length);
  const jobs = args.jobs ?? availableParallelism();
  const finish = (step: BuildStep, outcome: Outcome) => {
    outcomes.set(step, outcome);
    progress.finished(outcomes.size, step.file.name, outcome);
  };
  const run = async (step: BuildStep) => {
    const thread = idle.pop() ?? new CheckerThread(args);
    const output: [1 | 2, string][] = [];
    const shownAs = step.file.path.startsWith(`${args.options.workingDirectory}/`)
      ? relative('.', step.file.path)
      : step.file.path;
    const verdict = await thread.run({ path: step.file.path, shownAs, always: false }, (...piece) =>
      output.push(piece),
    );
    progress.clear();
    for (const piece of output) write(...piece);
    finish(step, verdict);
    running.delete(step);
    idle.push(thread);
  };
  while (outcomes.size < steps.length) {
    const ready = waiting.findIndex((step) => step.after.every((earlier) => outcomes.has(earlier)));
    if (ready < 0 || running.size >= jobs) {
      progress.working(
        outcomes.size,
        [...running.keys()].map(({ file }) => file.name),
      );
      await Promise.race(running.values());
      continue;
    }
    const [step] = waiting.splice(ready, 1);
    const isBlocked = step.after.some((earlier) => ['failed', 'skipped'].includes(outcomes.get(earlier)!));
    if (isBlocked && !args.options.keepGoing) finish(step, 'skipped');
    else running.set(step, run(step));
  }
  await Promise.all(idle.map((thread) => thread.stop()));
  return outcomes;
}

/** The project file above the first target gives flags, which those of the command line follow, and may list the files. */
function withProject(words: readonly string[]): Arguments {
  const given = parseArguments(words);
  const [first = '.'] = given.targets;
  const project = findProject(first.endsWith('.v') ? dirname(first) : first);
  if (!project) return given;
  for (const { path, line, message } of project.problems)
    write(2, printable(`File "${path}", line ${line}:\nWarning: ${message}\n`));
  const isWhole = given.targets.length <= 1 && resolve(first) === project.root && project.files.length > 0;
  return { ...parseArguments([...project.args, ...words]), ...(isWhole && { targets: project.files }) };
}

export async function build(words: readonly string[]): Promise<number> {
  const args = withProject(words);
  const host = nodeHost({ distribution: __dirname });
  const paths = (args.targets.length > 0 ? args.targets : ['.']).flatMap((target) => {
    const found = statSync(target, { throwIfNoEntry: false });
    if (!found) throw new UsageError(`Can't find ${target}.`);
    return found.isDirectory() ? sourcesUnder(host, checkerPath(target)) : [checkerPath(target)];
  });
  if (paths.length === 0) throw new UsageError('There is no .v file to build.');
  const outcomes = await runSteps(planBuild(host, args.options, paths), args);
  write(2, summary(outcomes.values()));
  return [...outcomes.values()].includes('failed') ? 1 : 0;
}
