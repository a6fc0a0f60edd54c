/** The editor and the frame around it: text commands, tabs, files, preferences and restoring. */
import { expect, test } from 'vitest';
import { onBothHosts } from './ide';

onBothHosts((open) => {
  test('typing indents proofs and matches, and turns abbreviations into symbols', async () => {
    const ide = await open({ 'Typed.v': '' });
    await ide.type(
      'Goal \\forall b, b /\\ b.\nProof.\nsplit.\n- a.\nb.\n- c.\nQed.\nDefinition f b :=\nmatch b with\n| true => 0\nend.\n',
    );
    await ide.press('Control+s');
    await ide.hasSaved(
      'Typed.v',
      'Goal ∀ b, b /\\ b.\nProof.\n  split.\n  - a.\n    b.\n  - c.\nQed.\nDefinition f b :=\n  match b with\n  | true => 0\n  end.\n',
    );
  });

  test('comments toggle, proofs fold, and the outline leads to declarations', async () => {
    const ide = await open({
      'Text.v':
        'Section S.\nLemma one : True.\nProof.\n  exact I.\nQed.\nEnd S.\n(* Lemma hidden : False. *)\nDefinition two := 2.\n',
    });
    await ide.shows('[aria-label=Outline] .line', /^S\none\ntwo$/);
    await ide.page.getByRole('button', { name: 'two' }).click();
    await ide.press('Control+/');
    await ide.shows('editor', '(* Definition two := 2. *)');
    await ide.press('Control+/');
    await ide.shows('editor', /^Definition two := 2\.$/m);
    await ide.command('Fold All Proofs');
    await ide.shows('editor', /Proof\.\s*⋯\s*Qed\./);
    await ide.command('Unfold All');
    await ide.shows('editor', 'exact I.');
  });

  test('Replace All replaces, and does nothing with an empty pattern', async () => {
    const ide = await open({ 'Find.v': 'Check a. Check a.' });
    await ide.press('Control+f');
    await ide.page.getByRole('textbox', { name: 'Replace' }).pressSequentially('b');
    await ide.page.getByRole('button', { name: 'replace all' }).click();
    expect(await ide.textOf('editor')).toBe('Check a. Check a.');
    await ide.page.getByRole('textbox', { name: 'Find' }).pressSequentially('a');
    await ide.page.getByRole('button', { name: 'replace all' }).click();
    await ide.shows('editor', 'Check b. Check b.');
  });

  test('files open from the tree and the recent list, and closing asks about changes', async () => {
    const ide = await open({ 'A.v': '(* a *)', 'sub/<b>.v': '(* b *)', 'data.bin': new Uint8Array([1, 0, 0, 0, 2]) });
    await ide.page.getByRole('button', { name: 'data.bin' }).click();
    await ide.shows('notice', 'it is not a text file');
    await ide.page.getByRole('button', { name: 'sub' }).click();
    await ide.page.getByRole('button', { name: '<b>.v' }).click();
    await ide.shows('tab', '<b>.v');
    await ide.type('x');
    await ide.menu('File', 'Close Tab');
    await ide.page.getByRole('button', { name: 'Discard' }).click();
    await ide.shows('tab', 'A.v');
    await ide.press('Control+e', 'Enter');
    await ide.shows('editor', /^\(\* b \*\)$/);
    await ide.press('Alt+PageUp');
    await ide.shows('tab', 'A.v');
  });

  test('a new file is saved under a name, and a change made by another program is not overwritten unasked', async () => {
    const ide = await open({ 'A.v': '' });
    await ide.command('New File');
    await ide.shows('tab', 'Untitled1.v');
    await ide.type('(* 1 *)');
    await ide.choose('Control+s', 'New.v');
    await ide.shows('tab', 'New.v');
    expect(ide.read('New.v')).toBe('(* 1 *)');
    await ide.type(' ');
    ide.write({ 'New.v': '(* theirs *)' });
    await ide.press('Control+s');
    await ide.shows('dialog', 'changed by another program');
    expect(ide.read('New.v')).toBe('(* theirs *)');
    await ide.press('Enter');
    await ide.hasSaved('New.v', '(* 1 *) ');
  });

  test('preferences, panes, tabs and unsaved text come back at the next start', async () => {
    const ide = await open({ 'A.v': '(* a *)', 'B.v': '(* b *)' });
    await ide.page.getByRole('button', { name: 'B.v' }).click();
    await ide.shows('tab', 'B.v');
    await ide.press('Control+,');
    await ide.page.getByLabel('Theme').selectOption('dark');
    await ide.page.getByLabel('Library').selectOption('?');
    await ide.page.getByLabel('Folder with theories/').fill(ide.root);
    await ide.press('Tab');
    await ide.shows('dialog', "does not hold Coq's library");
    await ide.press('Escape');
    await ide.page.getByRole('separator', { name: 'Width of the sidebar' }).press('ArrowRight');
    await ide.press('F6', 'F6');
    await ide.type('draft ');
    await expect.poll(() => ide.read('../profile/session.json'), { timeout: 20_000 }).toContain('draft (* b *)');
    await ide.quit('Keep for Later');

    await ide.launch();
    await ide.shows('.tabs', 'A.v B.v');
    await ide.shows('editor', 'draft (* b *)');
    expect(ide.read('B.v')).toBe('(* b *)');
    expect(await ide.page.locator('html').getAttribute('data-theme')).toBe('dark');
    expect((await ide.page.locator('.sidebar').boundingBox())!.width).toBe(244);
  });

  test('each window comes back with its own tabs', async () => {
    const ide = await open({ 'A.v': '(* a *)', 'B.v': '(* b *)' });
    await ide.switchWindow(() => ide.command('New Window'));
    await ide.choose('Control+o', 'B.v');
    await ide.shows('tab', 'B.v');
    await expect.poll(() => ide.read('../profile/session.json'), { timeout: 20_000 }).toMatch(/A\.v[^]*"tabs"[^]*B\.v/);
    await ide.quit();

    await ide.launch();
    // A browser cannot be made to open a second page by itself, so there the next one asked for is the saved one.
    if (!ide.electron) await ide.switchWindow(() => ide.command('New Window'));
    const pages = () => ide.electron?.windows() ?? ide.page.context().pages();
    const shown = async () =>
      (await Promise.all(pages().map((page) => page.locator('.tab.current').allInnerTexts())))
        .flat()
        .map((text) => text.trim())
        .sort();
    await expect.poll(shown, { timeout: 20_000 }).toEqual(['A.v', 'B.v']);
  });
});
