// Measures what the debugger's hooks cost while it is off.
//   node scripts/debugger-cost.mjs [--runs N]
// It builds the checker twice, once as it is and once with every test for a listener or tracer removed, and checks the
// same texts with each, alternately, in fresh processes. The texts do little but take the steps that have hooks, so
// ordinary files pay less. A third series, of the same build again, shows the noise. Exits 1 above 2%.
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { nodeBundle, root } from './bundle-options.mjs';

const { values: flags } = parseArgs({ options: { runs: { type: 'string', default: '15' } } });
if (!(Number(flags.runs) >= 1)) throw new Error('--runs needs a positive number.');
const ALLOWED = 0.02;

/** Only the second part of each is timed. */
const TEXTS = {
  Ltac: [
    `Ltac double n := match n with O => constr:(O) | S ?p => let d := double p in constr:(S (S d)) end.
     Ltac peel := match goal with |- False => fail | |- _ /\\ _ => split; [ exact I | peel ] | _ => try fail; exact I end.`,
    `Goal True /\\ True /\\ True /\\ True. do 6000 (let x := double 5 in try (peel; gfail)). Abort.`,
  ],
  Ltac2: [
    `From Ltac2 Require Import Ltac2.
     Ltac2 rec fib n := match Int.lt n 2 with true => n | false => Int.add (fib (Int.sub n 1)) (fib (Int.sub n 2)) end.`,
    'Ltac2 Eval fib 28.',
  ],
  Elpi: [
    `From elpi Require Import elpi. Elpi Command cost. Elpi Accumulate lp:{{
       pred reverse i:list int, o:list int.
       reverse [] []. reverse [X|Rest] All :- reverse Rest Start, std.append Start [X] All.
       pred again i:int, i:list int.
       again 0 _ :- !. again N List :- not (reverse List []), M is N - 1, again M List. }}.`,
    'Elpi Query lp:{{ std.iota 60 _List, again 600000 _List }}.',
  ],
};

const RUNNER = `
import { Checker, checkText, DEFAULT_FLAGS, layout } from './main/checker';
import { nodeHost } from './main/host/node-host';
const [distribution, before, timed] = process.argv.slice(2);
const options = { coqlib: null, bindings: [], workingDirectory: distribution, flags: DEFAULT_FLAGS, keepGoing: false };
const observer = { message() {}, failure({ doc }) { throw new Error(layout(doc)); } };
const { state } = checkText(new Checker(nodeHost({ distribution }), options).openDocument(null), before, observer, false);
const start = process.cpuUsage();
checkText(state, timed, observer, false);
const { user, system } = process.cpuUsage(start);
console.log((user + system) / 1000);`;

let removed = 0;
const withoutHooks = {
  name: 'without hooks',
  setup: (bundler) =>
    bundler.onLoad({ filter: /main[\\/](checker|elpi)[\\/].*\.ts$/ }, ({ path }) => ({
      loader: 'ts',
      contents: readFileSync(path, 'utf8').replace(
        /\b(?:debugging\.listener|(?:\w+\.)+tracer)\b(?! = )/g,
        () => (removed++, 'null'),
      ),
    })),
};

function milliseconds(bundle, text) {
  // With one thread, compiling and collecting are counted the same in every run.
  const args = ['--single-threaded', '--stack-size=7000', bundle, join(root, 'dist'), ...text];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return Number(stdout);
}

const median = (times) => times.sort((a, b) => a - b)[times.length >> 1];
const percent = (ratio) => `${ratio >= 1 ? '+' : ''}${(100 * (ratio - 1)).toFixed(1)}%`;

const scratch = mkdtempSync(join(tmpdir(), 'bantam-cost-'));
try {
  const [plain, hooked] = ['plain.cjs', 'hooked.cjs'].map((name) => join(scratch, name));
  const options = { ...nodeBundle(), stdin: { contents: RUNNER, resolveDir: root }, minifySyntax: true };
  await Promise.all([
    build({ ...options, outfile: hooked }),
    build({ ...options, outfile: plain, plugins: [withoutHooks] }),
  ]);
  if (removed === 0) throw new Error('No hook was found to remove.');
  console.log(`${removed} hooks removed; medians of ${flags.runs} runs, in milliseconds of CPU`);
  for (const [name, text] of Object.entries(TEXTS)) {
    milliseconds(hooked, text);
    const series = [plain, hooked, plain].map((bundle) => ({ bundle, times: [] }));
    for (let run = 0; run < Number(flags.runs); run++)
      for (let i = 0; i < series.length; i++) {
        const { bundle, times } = series[(run + i) % series.length];
        times.push(milliseconds(bundle, text));
      }
    const [first, withHooks, again] = series.map(({ times }) => median(times));
    const without = (first + again) / 2;
    console.log(
      `${name.padEnd(6)} without ${without.toFixed(0)}, with ${withHooks.toFixed(0)}: ${percent(withHooks / without)} (noise ${percent(again / first)})`,
    );
    if (withHooks / without > 1 + ALLOWED) process.exitCode = 1;
  }
} finally {
  rmSync(scratch, { recursive: true });
}
