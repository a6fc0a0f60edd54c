import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project } from '../support/project';

test('results go to standard output, and nothing is written beside the source', () => {
  const { run, root } = project({ 'A.v': 'Definition two := 1 + 1. Compute two.' });
  expect(run('check', 'A.v')).toMatchObject({ status: 0, stdout: '     = 2\n     : nat\n', stderr: '' });
  expect(readdirSync(root)).toEqual(['A.v']);
});

test('an error has its place and stops the file', () => {
  const { status, stdout, stderr } = project({ 'A.v': 'Check 0.\nCheck (1 + nope).\nCheck 2.' }).run('check', 'A.v');
  expect(status).toBe(1);
  expect(stdout).toBe('0\n     : nat\n');
  expect(stderr).toMatch(/^File "A.v", line 2, characters 11-15:\nError: The reference nope was not found/);
});

test.each([
  ['Lemma l : True.', /pending proofs: l/],
  ['Section S.', /section S needs to be closed/],
  ['Module M. Module Type T.', /module type T and module M need to be closed/],
])('a file may not end inside %s', (source, message) => {
  expect(project({ 'A.v': source }).run('check', 'A.v')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
});

test('Require compiles what is missing, and again when it changes', () => {
  const { run, write } = project({
    'lib/Base.v': 'Definition n := 1.',
    'Use.v': 'From My Require Import Base. Compute n.',
  });
  expect(run('check', '-Q', 'lib', 'My', 'Use.v').stdout).toMatch(/= 1/);
  write('lib/Base.v', 'Definition n := 2.');
  expect(run('check', '-Q', 'lib', 'My', 'Use.v').stdout).toMatch(/= 2/);
});

test('a change reaches through a file that did not change', () => {
  const { run, write } = project({
    'A.v': 'Definition n := 1.',
    'B.v': 'Require Import A. Lemma one : n = 1. Proof. reflexivity. Qed.',
    'C.v': 'Require B.',
  });
  expect(run('check', 'C.v').status).toBe(0);
  write('A.v', 'Definition n := 2.');
  expect(run('check', 'C.v')).toMatchObject({ status: 1, stderr: expect.stringMatching(/library B does not check/) });
});

test('-R lets a name be partial, and -Q does not', () => {
  const { run } = project({ 'lib/deep/Base.v': '', 'Use.v': 'Require Base.' });
  expect(run('check', '-R', 'lib', 'My', 'Use.v').status).toBe(0);
  expect(run('check', '-Q', 'lib', 'My', 'Use.v').stderr).toMatch(/Cannot find a physical path/);
});

test('files that require each other are reported', () => {
  const { run } = project({ 'A.v': 'Require B.', 'B.v': 'Require A.' });
  expect(run('check', 'A.v').stderr.replace(/\s+/g, ' ')).toMatch(/require each other: A -> B -> A/);
});

test('a standard module that is not bundled says how to get it', () => {
  const { stderr } = project({ 'A.v': 'From Coq Require Import Reals.' }).run('check', 'A.v');
  expect(stderr.replace(/\s+/g, ' ')).toMatch(/not in the bundled library.*-coqlib/);
});

test.each([
  ['truncated', (path) => truncateSync(path, 70)],
  [
    'altered',
    (path) =>
      writeFileSync(
        path,
        readFileSync(path).map((byte, i, all) => (i === all.length - 1 ? byte ^ 1 : byte)),
      ),
  ],
])('a %s compiled file is rebuilt', (_, damage) => {
  const { run, cache } = project({ 'A.v': 'Definition n := 5.', 'B.v': 'Require Import A. Compute n.' });
  run('check', 'A.v');
  for (const name of readdirSync(cache)) damage(join(cache, name));
  expect(run('check', 'B.v')).toMatchObject({ status: 0, stdout: expect.stringMatching(/= 5/) });
});

test('--keep-going reports every error, and leaves nothing that passes for checked', () => {
  const { run } = project({
    'A.v': 'Lemma bad : False.\nProof. exact I. Qed.\nLemma worse : 0 = 1.\nProof. reflexivity. Qed.\nCheck bad.',
    'B.v': 'Require A.',
  });
  const { status, stdout, stderr } = run('check', '--keep-going', 'A.v');
  expect(status).toBe(1);
  expect(stderr.match(/line \d+/g)).toEqual(['line 2', 'line 4']);
  expect(stdout).toMatch(/^bad/);
  expect(run('check', 'B.v').status).toBe(1);
  expect(run('check', '--keep-going', 'B.v').status).toBe(1);
});

test('control characters in a message are shown, not obeyed', () => {
  const { stdout } = project({ 'A.v': 'Goal True. idtac "\x1b[2J". exact I. Qed.' }).run('check', 'A.v');
  expect(stdout).toBe('\\x1b[2J\n');
});

test.each([
  [['check', '--frobnicate', 'A.v'], /Unknown option --frobnicate/],
  [['check', 'Missing.v'], /Can't find file Missing.v/],
  [['check', '-Q', 'nowhere', 'X', 'A.v'], /nowhere is not a folder/],
  [['check', '-set', 'A. Axiom no : False', 'A.v'], /not a valid name/],
  [['check', 'week-1.v'], /"week-1" is not an\s+identifier/],
])('bad arguments are refused: %j', (args, message) => {
  const result = project({ 'A.v': '', 'week-1.v': '' }).run(...args);
  expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

test('flags reach the checker', () => {
  const { run } = project({ 'A.v': 'Definition big : Set := forall A : Set, A -> A.', 'B.v': 'Check nat.' });
  expect(run('check', 'A.v').status).toBe(1);
  expect(run('check', '-impredicative-set', 'A.v').status).toBe(0);
  expect(run('check', '-noinit', 'B.v').stderr).toMatch(/nat was not found/);
});
