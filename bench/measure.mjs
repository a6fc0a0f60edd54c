// Runs a command, and measures its wall time and peak memory.
import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../scripts/bundle-options.mjs';

export const BANTAM = [process.execPath, join(root, 'dist', 'bantam.js')];

/** Linux keeps the high-water mark of each process, so sampling misses only what it gains in its last moments. */
function peakMegabytes(pid) {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
  } catch {
    return 0;
  }
}

export function measure([program, ...args], cwd, env = {}) {
  return new Promise((resolve, reject) => {
    const began = performance.now();
    const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
    let [output, errors, megabytes] = ['', '', 0];
    const sampler = setInterval(() => (megabytes = Math.max(megabytes, peakMegabytes(child.pid))), 50);
    child.stdout.on('data', (data) => (output += data));
    child.stderr.on('data', (data) => (errors = (errors + data).slice(-2000)));
    child.on('error', reject);
    child.on('close', (status) => {
      clearInterval(sampler);
      if (status === 0) resolve({ seconds: (performance.now() - began) / 1000, megabytes, output });
      else reject(new Error(`${[program, ...args].join(' ')} failed:\n${errors}`));
    });
  });
}

export async function inScratch(action) {
  const folder = mkdtempSync(join(tmpdir(), 'bantam-bench-'));
  try {
    return await action(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

export const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

export function heading(...cells) {
  console.log();
  row(...cells);
  row(...cells.map(() => '---'));
}
