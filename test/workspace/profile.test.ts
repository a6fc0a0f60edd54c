/** What the IDE remembers between runs. */
import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { Profile } from '../../main/workspace/profile';
import { folderWith } from '../support/files';

const released = (name: string) => fs.readFileSync(`test/app/fixtures/${name}-1.json`, 'utf8');
const windowWith = (text: string) => ({
  folder: null,
  tabs: [{ path: null, title: 'Untitled1.v', cursor: 0, draft: { text, stamp: null } }],
  active: 0,
  layout: null,
});

function draftsIn(directory: string): string[] {
  const profile = new Profile(directory);
  return Array.from({ length: profile.unrestoredWindows }, () => profile.claimWindow().saved!.tabs.at(-1)!.draft!.text);
}

test('the files of the first release open whole, and stay whole when they are written again', () => {
  const root = folderWith({ 'settings.json': released('settings'), 'session.json': released('session') });
  const { version: _version, ...settings } = JSON.parse(released('settings'));
  const { recent, windows } = JSON.parse(released('session'));
  for (let run = 0; run < 2; run++) {
    const profile = new Profile(root);
    expect(profile).toMatchObject({ settings, recent, notices: [], unrestoredWindows: 1 });
    const slot = profile.claimWindow();
    expect(slot.saved).toMatchObject(windows[0]);
    profile.saveWindow(slot, windows[0]);
    profile.changeSettings(profile.settings);
  }
});

test('a truncated or newer file is set aside with a message, not overwritten', () => {
  const truncated = released('session').slice(0, 300);
  const root = folderWith({ 'session.json': truncated, 'settings.json': '{"version": 2}' });
  const profile = new Profile(root);
  profile.saveWindow(profile.claimWindow(), windowWith('new'));
  expect(profile.settings.mode).toBe('stepping');
  expect(profile.notices).toEqual(
    [/^settings.json is damaged/, /^session.json is damaged/].map((start) => expect.stringMatching(start)),
  );
  const kept = fs
    .readdirSync(root)
    .filter((name) => name.endsWith('.unreadable'))
    .sort();
  expect(kept.map((name) => fs.readFileSync(`${root}/${name}`, 'utf8'))).toEqual([truncated, '{"version": 2}']);
});

test("two processes with one profile keep each other's unsaved text", () => {
  const root = folderWith({ 'session.json': released('session') });
  const [one, other] = [new Profile(root), new Profile(root)];
  const [first, second] = [one.claimWindow(), other.claimWindow()];
  one.saveWindow(first, windowWith('a'));
  other.saveWindow(second, windowWith('b'));
  one.saveWindow(first, windowWith('aa'));
  expect(draftsIn(root)).toEqual(['aa', 'b']);
  other.saveWindow(second, { ...windowWith(''), tabs: [] });
  other.releaseWindow(second, true);
  one.releaseWindow(first, true);
  expect(draftsIn(root)).toEqual(['aa']);
});

test('trust lasts, can be taken back, and does not pass to the folders below', () => {
  const root = folderWith({ 'a/b/F.v': '' });
  new Profile(root).setTrust(`${root}/a`, true);
  const profile = new Profile(root);
  expect([`${root}/a`, `${root}/a/b`, root].map((folder) => profile.isTrusted(folder))).toEqual([true, false, false]);
  profile.setTrust(`${root}/a`, false);
  expect(new Profile(root).isTrusted(`${root}/a`)).toBe(false);
});
