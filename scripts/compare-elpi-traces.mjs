// Compares the order of goals and rules in Bantam's debugger with the trace of an installed `elpi`.
//   node scripts/compare-elpi-traces.mjs [--verbose] FILE.elpi...
// Each side runs `main`, and is reduced to one list of events: a goal is called (with its arguments, variables apart), a
// rule of the file or a hypothesis is chosen, a goal is resumed, a constraint rule fires. The two preludes are written
// differently, so a goal counts only if the file wrote it or has rules for it.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { root } from './bundle-options.mjs';

const { values: flags, positionals: files } = parseArgs({
  options: { verbose: { type: 'boolean' } },
  allowPositionals: true,
});
const MOST_STEPS = 5000;

const withoutVariables = (text) => text.replace(/(?<![\w-])[A-Z_][\w'^]*/g, '_').replace(/[\s()"]/g, '');

function traceOf(command, args, input, output) {
  rmSync(output, { force: true });
  const { error } = spawnSync(command, args, { input, stdio: ['pipe', 'ignore', 'ignore'], timeout: 120_000 });
  if (error) throw error;
  return readFileSync(output, 'utf8');
}

/** Each event also says whether the file is responsible for it. */
function referenceEvents(file, output) {
  const tracing = ['-trace-on', 'json', output, '-trace-at', 'run', '1', String(MOST_STEPS), '-trace-only', 'user'];
  const items = traceOf('elpi', ['-no-tc', '-test', file, ...tracing], '', output)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const lineIn = (place) => (place.startsWith(`File "${file}"`) ? /line (\d+)/.exec(place)[1] : null);
  const [events, called, written] = [[], new Set(), new Set()];
  let [predicate, tried, writesSubgoals] = ['', '', false];
  for (const { name, payload, goal_id: goal, runtime_id: runtime } of items) {
    const id = `${runtime} ${goal}`;
    if (name === 'user:curgoal') {
      [predicate] = payload;
      const isConnective = ['=>', ',', 'pi', 'sigma'].includes(predicate);
      writesSubgoals = isConnective && written.has(id);
      if (!isConnective && !called.has(id))
        events.push({ predicate, text: `goal ${withoutVariables(payload[1])}`, isOwn: written.has(id) });
      called.add(id);
    } else if (name === 'user:rule:backchain:try') {
      tried = lineIn(payload[0])
        ? `rule at line ${lineIn(payload[0])}`
        : payload[0].includes('(context')
          ? 'hypothesis'
          : '';
      writesSubgoals = tried !== '';
    } else if (name === 'user:subgoal' && writesSubgoals) written.add(`${runtime} ${payload[0]}`);
    else if (name === 'user:rule:backchain' && payload[0] === 'success' && tried)
      events.push({ predicate, text: tried, isRule: true });
    else if (name === 'user:CHR:rule-fired')
      events.push({ text: `constraint rule at line ${lineIn(payload[0])}`, isOwn: true });
    // The reference also lists here the goals that constraint rules add, as implications.
    else if (name === 'user:rule:resume:resumed' && payload[0].includes('=>')) written.add(id);
    else if (name === 'user:rule:resume:resumed')
      events.push({ text: `resume ${withoutVariables(payload[0])}`, isOwn: true });
  }
  return events;
}

function ownEvents(file, output) {
  const args = [join(root, 'dist', 'bantam.js'), 'elpi', '-no-tc', '--debug', '-test', file];
  const { steps } = JSON.parse(traceOf(process.execPath, args, `continue\nsave ${output}\n`, output));
  const lineIn = (where) => (where?.startsWith(`${file}:`) ? where.slice(file.length + 1) : null);
  /** By depth: whether the rule that is running there is the file's or a hypothesis. */
  const isOwnRule = [];
  return steps.flatMap(({ kind, name: predicate, text, where, depth }) => {
    if (kind === 'call') {
      isOwnRule[depth + 1] = false;
      return predicate === 'guard of'
        ? []
        : [{ predicate, text: `goal ${withoutVariables(text)}`, isOwn: isOwnRule[depth] }];
    }
    if (kind === 'note' && text.startsWith('resumed '))
      return [{ text: `resume ${withoutVariables(text.slice(8))}`, isOwn: true }];
    if (kind !== 'branch') return [];
    isOwnRule[depth] = !where || lineIn(where) !== null;
    if (text.startsWith('constraint rule')) return [{ text: `constraint rule at line ${lineIn(where)}`, isOwn: true }];
    return isOwnRule[depth]
      ? [{ predicate, text: where ? `rule at line ${lineIn(where)}` : 'hypothesis', isRule: true }]
      : [];
  });
}

function comparable(events) {
  const defined = new Set(events.filter(({ isRule }) => isRule).map(({ predicate }) => predicate));
  return events.filter(({ isOwn, predicate }) => isOwn || defined.has(predicate)).map(({ text }) => text);
}

if (files.length === 0) throw new Error('Name the .elpi files to compare.');
const scratch = mkdtempSync(join(tmpdir(), 'bantam-traces-'));
try {
  for (const file of files) {
    const [expected, actual] = [referenceEvents, ownEvents].map((read) =>
      comparable(read(resolve(file), join(scratch, 'trace.json'))),
    );
    const at = [...expected, undefined].findIndex((event, i) => event !== actual[i]);
    if (flags.verbose) console.log(expected.join('\n'));
    if (at < 0 && expected.length > 0) console.log(`${file}: all ${expected.length} events agree`);
    else {
      console.log(
        `${file}: event ${at + 1} is "${actual[at] ?? 'missing'}", and in the reference "${expected[at] ?? 'missing'}"`,
      );
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(scratch, { recursive: true });
}
