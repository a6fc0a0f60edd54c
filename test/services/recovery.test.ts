/** Checker threads that break down, and caches that are damaged or shared. */
import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files';
import { PATIENCE, windowOn } from './window';

/** The built product, in which reading certain numerals goes wrong in each of the ways that a checker can. */
function faultyDistribution(): string {
  const root = folderWith({
    'dist/document-worker.js': `
      const frame = new Array(1000).fill(0), dive = () => dive.apply(null, frame) + 1;
      const faults = new Map([['661', () => null.field], ['662', dive], ['663', () => { for (;;); }]]);
      const { replaceAll } = String.prototype;
      String.prototype.replaceAll = function (...args) { faults.get(String(this))?.(); return replaceAll.apply(this, args); };
      require(${JSON.stringify(path.resolve('dist/document-worker.js'))});`,
  });
  fs.symlinkSync(path.resolve('resources'), path.join(root, 'resources'), 'junction');
  return path.join(root, 'dist');
}

test('a bug and a stack overflow are each reported at their sentence by a new thread, which goes on past them', async () => {
  const text = 'Definition a := 1.\nCheck 661.\nCheck 662.\nDefinition b := a.\n';
  const { open, errors, latest, notices, request } = windowOn({ 'A.v': text }, { distribution: faultyDistribution() });
  await open('A.v');
  await expect
    .poll(notices, PATIENCE)
    .toEqual([/^Line 2: Anomaly/, /^Line 3: Stack overflow/].map((start) => expect.stringMatching(start)));
  expect(await errors()).toEqual(
    [/^Anomaly[^]*was replaced/, /^Stack overflow[^]*was replaced/].map((whole) => expect.stringMatching(whole)),
  );
  expect(latest()!.diagnostics.map(({ from, to }) => text.slice(from, to))).toEqual(['Check 661.', 'Check 662.']);
  expect(latest()!.regions.at(-1)).toMatchObject({ status: 'checked', to: text.length - 1 });

  await request('edit', {
    document: 1,
    version: 1,
    edits: [{ from: text.indexOf('661'), to: text.indexOf('662') + 3, insert: 'a' }],
  });
  expect(await errors()).toEqual([]);
  expect(latest()!.complete).toBe(true);
});

test('a thread that ignores an interrupt is replaced, and stepping stops at its sentence', async () => {
  const text = 'Definition a := 1. Check 663.';
  const { open, errors, latest, notices, request, services } = windowOn(
    { 'A.v': text },
    { mode: 'stepping', distribution: faultyDistribution() },
  );
  await open('A.v');
  await request('move', { document: 1, move: { kind: 'end' } });
  await expect
    .poll(() => services.documents.get(1)!.primary().sentenceAtWork(0)?.from, PATIENCE)
    .toBe(text.indexOf('Check'));
  await new Promise((resolve) => setTimeout(resolve, 500));
  await request('interrupt', { document: 1 });
  await expect.poll(notices, PATIENCE).toHaveLength(1);
  expect(await errors()).toEqual([expect.stringMatching(/did not answer/)]);
  expect(latest()).toMatchObject({ frontier: text.indexOf(' Check'), stoppedAt: { from: text.indexOf('Check') } });
});

test("truncated compiled files are rebuilt with a message, V8's code cache too, and a change on disk is noticed", async () => {
  const files = { 'A.v': 'Definition n := 5.', 'B.v': 'Require Import A. Check (eq_refl : n = 5).' };
  const { at, open, errors, notices, latest } = windowOn(files, { ownCache: true });
  const codeSize = () =>
    fs
      .readdirSync(at('cache'))
      .flatMap((name) => (name.startsWith('code-') ? [fs.statSync(at(`cache/${name}`)).size] : []))[0] ?? 0;
  await open('B.v');
  expect([await errors(), notices()]).toEqual([[], []]);
  await expect.poll(codeSize, PATIENCE).toBeGreaterThan(100_000);

  for (const name of fs.readdirSync(at('cache'))) fs.truncateSync(at(`cache/${name}`), 70);
  await open('B.v');
  expect([await errors(), notices()]).toEqual([[], ['The compiled file of A is damaged, and is being rebuilt.']]);
  await expect.poll(codeSize, PATIENCE).toBeGreaterThan(100_000);

  expect(latest()!.stale).toBe(false);
  fs.writeFileSync(at('A.v'), 'Definition n := 6.');
  await expect.poll(() => latest()!.stale, PATIENCE).toBe(true);
});

test('processes that compile the same files into one cache at once all succeed, and leave it sound', async () => {
  const chain = Array.from({ length: 12 }, (_, i) => [
    `F${i + 1}.v`,
    `Require Import F${i}. Definition n := S n. Lemma l : n = ${i + 1}. Proof. reflexivity. Qed.`,
  ]);
  const root = folderWith({
    ...Object.fromEntries(chain),
    'F0.v': 'Definition n := 0.',
    'Use.v': 'Require Import F12. Compute n. Print Assumptions l.',
  });
  const options = { cwd: root, env: { BANTAM_CACHE: path.join(root, 'cache') } };
  const run = (...args: string[]) =>
    promisify(execFile)(process.execPath, [path.resolve('dist/bantam.js'), ...args], options);
  const clean = { stdout: expect.stringMatching(/= 12[^]*Closed under/), stderr: '' };
  expect(await Promise.all([1, 2, 3].map(() => run('check', 'Use.v')))).toEqual([clean, clean, clean]);
  expect((await run('build', 'Use.v')).stderr).toMatch(/^\d+ up to date\.\n$/);
  expect(fs.readdirSync(path.join(root, 'cache')).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});
