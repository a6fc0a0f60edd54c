// Times Bantam beside the installed coqc and elpi, run for run.
import { execFileSync } from 'node:child_process';
import { copyFileSync, cpSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root } from '../scripts/bundle-options.mjs';
import { BANTAM, heading, inScratch, measure, median, row } from './measure.mjs';

const coqlib = () => process.env.COQLIB ?? execFileSync('coqc', ['-where'], { encoding: 'utf8' }).trim();
const words = (text) => text.trim().split(/\s+/).join(' ');

export function standardWorkloads() {
  const folder = join(root, 'bench', 'workloads');
  return [...readdirSync(folder).map((name) => join(folder, name)), join(coqlib(), 'theories/Lists/List.v')];
}

async function compareFile(path, folder) {
  const name = basename(path);
  copyFileSync(path, join(folder, name));
  const [ours, theirs] = name.endsWith('.v')
    ? [
        [...BANTAM, 'check', '-coqlib', coqlib(), name],
        ['coqc', '-q', '-no-glob', name],
      ]
    : [
        [...BANTAM, 'elpi', '-no-tc', '-test', path],
        ['elpi', '-no-tc', '-test', path],
      ];
  const both = async () => [await measure(ours, folder), await measure(theirs, folder)];
  // This run also compiles what the file requires.
  const [a, b] = await both();
  if (words(a.output) !== words(b.output)) throw new Error(`${name}: the results differ`);
  const runs = [await both(), await both(), await both()].map((pair) => pair.map(({ seconds }) => seconds));
  const seconds = (side) => `${median(runs.map((pair) => pair[side])).toFixed(2)} s`;
  row(`\`${name}\``, seconds(0), seconds(1), median(runs.map(([x, y]) => x / y)).toFixed(2));
}

export async function compareFiles(paths) {
  heading('Workload', 'Bantam', 'Reference', 'Ratio');
  for (const path of paths) await inScratch((folder) => compareFile(path, folder));
}

function makefileFor(folder) {
  const sources = readdirSync(join(folder, 'theories'), { recursive: true })
    .filter((name) => name.endsWith('.v'))
    .map((name) => `theories/${name}`);
  const listed = execFileSync('coqdep', ['-boot', '-R', 'theories', 'Coq', ...sources], { cwd: folder, stdio: 'pipe' });
  const rules = [...String(listed).matchAll(/^(\S+\.vo) [^:]*:(.*)$/gm)].map(([, target, needs]) => {
    const prelude = target.includes('/Init/') ? [] : ['theories/Init/Prelude.vo'];
    return `${target}: ${[...needs.split(' ').filter((name) => name.endsWith('.vo')), ...prelude].join(' ')}`;
  });
  const plugins = join(coqlib(), '..', 'coq-core', 'plugins');
  const includes = [...readdirSync(plugins).map((name) => join(plugins, name)), join(coqlib(), '..')];
  const flags = `-q -boot -no-glob -w -all -R theories Coq ${includes.map((path) => `-I ${path}`).join(' ')}`;
  const recipe = `%.vo: %.v\n\tcoqc ${flags} $(if $(findstring /Init/,$<),-noinit) $<`;
  return [`all: ${sources.map((name) => `${name}o`).join(' ')}`, ...rules, recipe, ''].join('\n');
}

/** The whole standard library from its sources, two files at a time. */
export const compareLibrary = () =>
  inScratch(async (folder) => {
    const filter = (path) => path.endsWith('.v') || statSync(path).isDirectory();
    cpSync(join(coqlib(), 'theories'), join(folder, 'theories'), { recursive: true, filter });
    const cache = { BANTAM_CACHE: join(folder, 'cache') };
    const ours = await measure([...BANTAM, 'build', '-j', '2', '-coqlib', folder, 'theories'], folder, cache);
    writeFileSync(join(folder, 'Makefile'), makefileFor(folder));
    const theirs = await measure(['make', '-s', '-j2'], folder);
    heading('Workload', 'Bantam', '`make -j2`', 'Ratio', "Bantam's peak memory");
    const seconds = [ours, theirs].map((run) => `${run.seconds.toFixed(0)} s`);
    row(
      'The standard library',
      ...seconds,
      (ours.seconds / theirs.seconds).toFixed(2),
      `${ours.megabytes.toFixed(0)} MB`,
    );
  });
