/** What a window may do, and what the files that it opens may do. */
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { onBothHosts, onHost, PATIENCE } from './ide';

onBothHosts((open) => {
  test('a folder acts on the machine only while it is trusted', async () => {
    const ide = await open(
      { 'A.v': 'Redirect "answer" Check 0.', 'run.elpi': 'main :- system "echo ran> ran.txt" _.' },
      { mode: 'continuous' },
    );
    await ide.shows('.banner', 'its folder is not trusted');
    await ide.shows('status', '1 error');
    await ide.page.getByRole('button', { name: 'run.elpi' }).click();
    await ide.shows('tab', 'run.elpi');
    await ide.press('Control+F5');
    await ide.shows('.output', 'Running a program is refused');
    expect(['answer.out', 'ran.txt'].filter((name) => existsSync(ide.path(name)))).toEqual([]);

    await ide.page.getByRole('button', { name: 'Trust this folder…' }).click();
    await ide.page.getByRole('button', { name: 'Trust', exact: true }).click();
    await ide.hasSaved('answer.out', '0\n     : nat\n');
    await ide.press('Control+F5');
    await ide.shows('.output', 'main succeeded');
    expect(ide.read('ran.txt').trim()).toBe('ran');

    await ide.menu('File', 'Trust This Folder');
    await ide.press('Alt+PageUp');
    await ide.shows('.banner', 'is not trusted');
  });

  test('the page can reach nothing but the bridge', async () => {
    const ide = await open({ 'A.v': '' });
    expect(await ide.page.evaluate('[typeof require, typeof process]')).toEqual(['undefined', 'undefined']);
    await ide.page.evaluate(
      "document.head.append(Object.assign(document.createElement('script'), { text: 'window.breached = true' }))",
    );
    expect(await ide.page.evaluate('window.breached')).toBeUndefined();
    await expect.poll(() => ide.faults.splice(0).join()).toContain('Content Security Policy');
  });
});

onHost('electron', (open) => {
  test('the page can neither navigate, nor open a window, nor make a request', async () => {
    const asked: string[] = [];
    const server = createServer((request, response) => response.end(asked.push(request.url!) && '')).listen(
      0,
      '127.0.0.1',
    );
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
    const ide = await open({ 'A.v': '' });

    expect(await ide.page.evaluate(`window.open('${url}window')`)).toBeNull();
    expect(await ide.page.evaluate(`fetch('${url}fetch').then(() => 'sent', () => 'refused')`)).toBe('refused');
    await expect.poll(() => ide.faults.join(), PATIENCE).toContain('Content Security Policy');
    // Below the page's own policy, the session refuses too.
    const fromSession = ({ net }: typeof import('electron'), address: string) =>
      net.fetch(address).then(() => 'sent', String);
    expect(await ide.inMainProcess(fromSession, `${url}session`)).toMatch(/BLOCKED_BY_CLIENT/);
    const navigation = await ide.inMainProcess(({ webContents }, address) => {
      const [contents] = webContents.getAllWebContents();
      void contents.executeJavaScript(`location.href = '${address}'`);
      return new Promise((resolve) =>
        contents.once('will-navigate', (event) => resolve([event.defaultPrevented, contents.getURL()])),
      );
    }, `${url}navigate`);
    expect(navigation).toEqual([true, 'bantam://app/']);

    await fetch(`${url}control`);
    expect([asked, ide.electron!.windows().length]).toEqual([['/control'], 1]);
    expect(ide.faults.splice(0).filter((fault) => !/Content Security Policy/.test(fault))).toEqual([]);
  });
});
