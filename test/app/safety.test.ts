/** The user's work in the window: crashes, closing, files that change on disk, and saves that fail. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { expect, inject, test } from 'vitest';
import { onBothHosts, onHost, PATIENCE, type Ide } from './ide';

const hasDraft = (ide: Ide, text: string) =>
  expect.poll(() => ide.read('../profile/session.json'), PATIENCE).toContain(text);

onBothHosts((open) => {
  test('unsaved text reaches the disk while typing goes on, and comes back after kill -9', async () => {
    const ide = await open({ 'A.v': '(* a *)' });
    await hasDraft(ide, 'A.v');
    // The page's own clock shows how long the text waits, however slow the machine is.
    await ide.page.clock.install();
    await ide.page.clock.pauseAt(Date.now() + 60_000);
    for (const letter of 'draft') {
      await ide.type(letter);
      await ide.page.clock.runFor(100);
    }
    await ide.page.clock.runFor(500);
    await hasDraft(ide, 'draft(* a *)');
    await ide.kill();
    await ide.launch();
    await ide.shows('editor', 'draft(* a *)');
    expect(ide.read('A.v')).toBe('(* a *)');
  });

  test('a file that changes on disk is reloaded, offered as a choice, or kept when it is deleted', async () => {
    const ide = await open({ 'A.v': '(* one *)' });
    ide.write({ 'A.v': '(* two *)' });
    await ide.shows('editor', /^\(\* two \*\)$/);

    await ide.type('mine ');
    ide.write({ 'A.v': '(* three *)' });
    await ide.page.getByRole('button', { name: 'Load theirs' }).click();
    await ide.shows('editor', /^\(\* three \*\)$/);
    await ide.press('Control+z');
    await ide.shows('editor', 'mine (* two *)');

    ide.write({ 'A.v': '(* four *)' });
    await ide.page.getByRole('button', { name: 'Keep mine' }).click();
    await ide.press('Control+s');
    await ide.hasSaved('A.v', 'mine (* two *)');

    fs.rmSync(ide.path('A.v'));
    await ide.shows('.banner', 'deleted or moved');
    await hasDraft(ide, 'mine (* two *)');
    await ide.page.getByRole('button', { name: 'Save it again' }).click();
    await ide.hasSaved('A.v', 'mine (* two *)');
  });

  test('a save that fails says why, and leaves the text and the file as they were', async () => {
    const ide = await open({ 'A.v': '(* old *)' });
    fs.chmodSync(ide.path('A.v'), 0o444);
    await ide.type('new ');
    await ide.press('Control+s');
    await ide.shows('notice', 'A.v: it is read-only.');
    await ide.shows('.tab.modified', 'A.v');
    expect([await ide.textOf('editor'), ide.read('A.v')]).toEqual(['new (* old *)', '(* old *)']);
  });

  test('a checker that runs out of memory is replaced, and editing goes on', async () => {
    const ide = await open({ 'A.v': 'Definition n := 1.\nCompute Nat.pow 10 12.\nCheck n.\n' });
    await ide.kill();
    await ide.launch('A.v', { BANTAM_MEMORY_MB: '96' });
    await ide.press('Alt+End');
    await ide.shows('underlined', 'Compute Nat.pow 10 12.');
    await ide.shows('panel', 'Out of memory. The checker was replaced.');
    await ide.replace('12', '1');
    await ide.press('Alt+End');
    await ide.shows('status', /^All checked$/);
  });

  test('the profile of the first release opens whole, and a truncated file is set aside with a message', async () => {
    const ide = await open({ 'A.v': '(* a *)\n', 'B.v': '(* b *)\n' });
    await ide.kill();
    const released = (name: string) =>
      fs
        .readFileSync(`test/app/fixtures/${name}`, 'utf8')
        .replaceAll('/project', JSON.stringify(ide.path('')).slice(1, -1));
    ide.write({
      '../profile/settings.json': released('settings-1.json'),
      '../profile/session.json': released('session-1.json'),
      '../profile/trust.json': '{"version": 1, "fold',
    });
    await ide.launch();
    await ide.shows('.tabs', 'A.v B.v Untitled1.v');
    await ide.shows('editor', 'Check 2. (* b *)');
    await ide.shows('notice', 'trust.json is damaged');
    expect(await ide.page.locator('html').getAttribute('data-theme')).toBe('dark');
    expect((await ide.page.locator('.sidebar').boundingBox())!.width).toBe(244);
    await ide.press('Alt+PageDown');
    await ide.shows('editor', 'Goal ∀ n : nat, n = n.');
    expect(await ide.textOf('.banner')).toBe('');
  });
});

onHost('browser', (open) => {
  test('leaving the page with unsaved text asks first', async () => {
    const ide = await open({ 'A.v': '' });
    await ide.type('x');
    const asked = ide.page.waitForEvent('dialog');
    // Chromium closes a tab unasked if it is slow to answer, but waits for a page that leaves by itself.
    await ide.page.evaluate('void setTimeout(() => location.reload())');
    expect((await asked).type()).toBe('beforeunload');
    await (await asked).dismiss();
    await ide.shows('editor', 'x');
  });
});

onHost('electron', (open) => {
  test('closing asks first, and does as it is told', async () => {
    const ide = await open({ 'A.v': '' });
    await ide.type('saved');
    await ide.inMainProcess(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
    await ide.shows('dialog', 'A.v has changes that are not saved');
    await ide.press('Escape');
    await ide.quit('Save');
    expect(ide.read('A.v')).toBe('saved');

    await ide.launch();
    await ide.type(' unwanted');
    await hasDraft(ide, 'unwanted');
    await ide.quit('Discard');
    expect([ide.read('A.v'), ide.read('../profile/session.json').includes('unwanted')]).toEqual(['saved', false]);
  });

  test('a renderer that is killed comes back with the unsaved text', async () => {
    const ide = await open({ 'A.v': '' });
    await ide.type('survivor');
    await hasDraft(ide, 'survivor');
    const renderer = await ide.inMainProcess(({ webContents }) => webContents.getAllWebContents()[0].getOSProcessId());
    process.kill(renderer, 'SIGKILL');
    // Playwright gives up a page that has crashed.
    const shown = () =>
      ide.inMainProcess(({ webContents }, dead) => {
        const [contents] = webContents.getAllWebContents();
        const isBack = ![0, dead].includes(contents.getOSProcessId()) && !contents.isLoading();
        return isBack ? contents.executeJavaScript('document.body.innerText') : '';
      }, renderer);
    await expect.poll(shown, PATIENCE).toMatch(/survivor[^]*stopped unexpectedly/);
  });

  test('a second start hands its file to the first, even one that does not exist yet', async () => {
    const ide = await open({ 'A.v': '' });
    const second = spawn(inject('binaries').electron!, ide.argumentsFor('déjà vu.elpi'), {
      env: ide.environment,
      stdio: 'ignore',
    });
    expect(await once(second, 'exit')).toEqual([0, null]);
    await ide.shows('.tabs', 'A.v déjà vu.elpi');
    expect(ide.electron!.windows()).toHaveLength(1);
    await ide.type('% new');
    await ide.shows('.is-comment', '% new');
    await ide.press('Control+s');
    await ide.hasSaved('déjà vu.elpi', '% new');
  });
});
