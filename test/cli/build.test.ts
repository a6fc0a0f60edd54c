import { expect, test } from 'vitest';
import { project } from '../support/project';

const diamond = {
  'A.v': 'Definition a := 1.',
  'B.v': 'From P Require Import A. Definition b := a.',
  'C.v': 'From P Require Import A. Definition c := a.',
  'D.v': 'From P Require Import B C. Check (eq_refl : b = c).',
};
const named = (stderr, outcome) =>
  [...stderr.matchAll(new RegExp(`P\\.(\\w+): ${outcome}`, 'g'))].map((m) => m[1]).sort();

test('only what changed, and what rests on it, is checked again', () => {
  const { run, write } = project(diamond);
  const build = () => run('build', '-j', '2', '-Q', '.', 'P');
  expect(named(build().stderr, 'checked')).toEqual(['A', 'B', 'C', 'D']);
  expect(named(build().stderr, 'checked')).toEqual([]);
  write('C.v', 'From P Require Import A. Definition c := 1.');
  const { status, stderr } = build();
  expect(status).toBe(0);
  expect(named(stderr, 'checked')).toEqual(['C', 'D']);
});

test('a failure skips its dependants and no other file', () => {
  const { status, stderr } = project({ ...diamond, 'B.v': 'Check nope.' }).run('build', '-Q', '.', 'P');
  expect(status).toBe(1);
  expect(stderr).toMatch(/File "B.v", line 1/);
  expect([named(stderr, 'checked'), named(stderr, 'failed'), named(stderr, 'skipped')]).toEqual([
    ['A', 'C'],
    ['B'],
    ['D'],
  ]);
});

test('a cycle ends in an error', () => {
  const { status, stderr } = project({ 'A.v': 'Require B.', 'B.v': 'Require A.' }).run('build');
  expect(status).toBe(1);
  expect(stderr).toMatch(/require each\s+other/);
});

test('a project file gives the flags and the files, and a faulty line is reported', () => {
  const { status, stderr } = project({ ...diamond, _CoqProject: '-Q . P\n-nonsense\nB.v\n' }).run('build');
  expect([status, named(stderr, 'checked')]).toEqual([0, ['A', 'B']]);
  expect(stderr).toMatch(/_CoqProject", line 2/);
});
