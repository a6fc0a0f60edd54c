/** Projects in the window, and what the checker knows of names across their files. */
import { expect, test } from 'vitest';
import { onBothHosts } from './ide';

const PROJECT = {
  'src/Use.v':
    'From Demo Require Import Base.\nDefinition four := twice 2.\nDefinition other (twice : nat) := twice.\nCheck Base.twice.\n',
  'src/Base.v': '(* twice doubles *)\nFixpoint twice n := match n with 0 => 0 | S p => S (S (twice p)) end.\n',
  _CoqProject: '# A comment\n-Q src Demo\n-arg "-w -deprecated"\n',
};

onBothHosts((open) => {
  test('names have types, definitions and completions', async () => {
    const ide = await open(PROJECT, { mode: 'continuous' });
    await ide.shows('status', 'All checked');
    await ide.page.locator('.is-declared', { hasText: 'four' }).hover();
    await ide.shows('.hover', 'four : nat Demo.Use.four');
    await ide.goAfter('Base.twice.');
    await ide.type(' Check fou');
    await ide.shows('.cm-tooltip-autocomplete', 'four');
    await ide.press('Escape');
    await ide.goAfter(':= twi');
    await ide.press('F12');
    await ide.shows('tab', 'Base.v');
    await ide.shows('footer', 'Line 2, column 10');
  });

  test('references are found and renamed across files, leaving comments and local variables alone', async () => {
    const ide = await open(PROJECT);
    await ide.goAfter(':= twi');
    await ide.press('Shift+F12');
    await ide.shows('panel', '4 occurrences of twice');
    await ide.press('F2');
    await ide.page.getByLabel('New name').fill('double');
    await ide.shows('.preview', 'Base.v:2 Fixpoint double n');
    await ide.press('Enter');
    await ide.hasSaved('src/Base.v', PROJECT['src/Base.v'].replace(/twice(?= [np])/g, 'double'));
    await ide.hasSaved(
      'src/Use.v',
      PROJECT['src/Use.v'].replace('twice 2', 'double 2').replace('Base.twice', 'Base.double'),
    );
  });

  test('saving a file makes those that require it stale, and they are rebuilt on demand', async () => {
    const ide = await open({ ...PROJECT, 'src/Use.v': 'Require Import Demo.Base.\nCompute twice 2.\n' });
    await ide.press('Alt+End');
    await ide.shows('panel', '= 4');
    await ide.choose('Control+o', 'src/Base.v');
    await ide.shows('tab', 'Base.v');
    await ide.replace('0 => 0', '0 => 1');
    await ide.press('Control+s', 'Alt+PageUp');
    await ide.page.getByRole('button', { name: 'Rebuild and recheck' }).click();
    await ide.shows('panel', '= 5');
  });

  test('a malformed project file is reported with its line, and the rest of it still works', async () => {
    const ide = await open({ ...PROJECT, _CoqProject: '-Q src Demo\n-R nowhere Else\n' });
    await ide.shows('.banner', '_CoqProject, line 2');
    await ide.press('Alt+End');
    await ide.shows('status', 'All checked');
  });

  test('a dune theory is a project', async () => {
    const { _CoqProject, ...sources } = PROJECT;
    const ide = await open({ ...sources, 'dune-project': '(lang dune 3.0)', 'src/dune': '(coq.theory\n (name Demo))' });
    await ide.press('Alt+End');
    await ide.shows('status', 'All checked');
  });

  test('an installed library is offered', async () => {
    const ide = await open(
      { 'A.v': 'Check only_here.', 'lib/theories/Init/Prelude.v': 'Axiom only_here : Prop.' },
      { mode: 'continuous' },
    );
    await ide.quit();
    await ide.launch('A.v', { COQLIB: ide.path('lib') });
    await ide.shows('status', '1 error');
    await ide.press('Control+,');
    await ide.page.getByLabel('Library').selectOption({ label: `Full, found in ${ide.path('lib')}` });
    await ide.press('Escape');
    await ide.shows('status', 'All checked');
  });

  test('the library is a preference', async () => {
    const ide = await open(
      { 'A.v': 'Check only_here.', 'lib/theories/Init/Prelude.v': 'Axiom only_here : Prop.' },
      { mode: 'continuous' },
    );
    await ide.shows('status', '1 error');
    await ide.page.getByRole('button', { name: 'Bundled library' }).click();
    await ide.page.getByLabel('Library').selectOption('?');
    await ide.page.getByLabel('Folder with theories/').fill(ide.path('lib'));
    await ide.press('Tab', 'Escape');
    await ide.shows('status', 'All checked');
    expect(await ide.textOf('footer')).toContain('Full library');
  });
});
