/** Saving a file changes its text and nothing else, or else changes nothing. */
import { buildSync } from 'esbuild';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { describe, expect, test } from 'vitest';
import { readSource, writeSource } from '../../main/workspace/files';
import { folderWith, SAVED_FORMS } from '../support/files';

function edit(file: string, change: (text: string) => string) {
  const { text, format, stamp } = readSource(file);
  return writeSource(file, change(text), format, stamp, false);
}

function bytesAfter(bytes: Uint8Array, change: (text: string) => string): Buffer {
  const file = path.join(folderWith({ 'F.v': bytes }), 'F.v');
  edit(file, change);
  return fs.readFileSync(file);
}

test.each(Object.entries(SAVED_FORMS))('a file with %s keeps its form', (_, save) => {
  expect(bytesAfter(save('é\nb\n'), (text) => `${text}ç\n`)).toEqual(save('é\nb\nç\n'));
});

test('where line ends or encodings are mixed, the lines that did not change keep their bytes', () => {
  const mixed = (middle: string) =>
    Buffer.concat([Buffer.from('(* é \x93q\x94 *)\r\n\r\n', 'latin1'), Buffer.from(`${middle}\n\nα\nz\r`)]);
  expect(bytesAfter(mixed('old'), (text) => text.replace('old', '∀\nnew'))).toEqual(mixed('∀\nnew'));
});

test("Windows' punctuation stays in its code page, and what that cannot hold makes the file UTF-8", () => {
  expect(bytesAfter(Buffer.from('\x93é\x94', 'latin1'), (text) => `${text} €`)).toEqual(
    Buffer.from('\x93é\x94 \x80', 'latin1'),
  );
  const file = path.join(folderWith({ 'F.v': Buffer.from('é', 'latin1') }), 'F.v');
  expect(edit(file, (text) => `${text}∀`)!.format.encoding).toBe('utf-8');
  expect(fs.readFileSync(file, 'utf8')).toBe('é∀');
});

describe.skipIf(process.platform === 'win32')('on a Unix', () => {
  test('permissions, the owner, symbolic links and hard links are kept', () => {
    const root = folderWith({ 'plain.v': 'old', 'shared.v': 'old and long' });
    const at = (name: string) => path.join(root, name);
    fs.chmodSync(at('plain.v'), 0o751);
    if (process.getuid!() === 0) fs.chownSync(at('plain.v'), 1234, 1234);
    const { mode, uid, gid, ino } = fs.statSync(at('plain.v'));
    fs.symlinkSync('plain.v', at('soft.v'));
    fs.symlinkSync('later.v', at('dangling.v'));
    fs.linkSync(at('shared.v'), at('hard.v'));

    const { format } = edit(at('soft.v'), () => 'new')!;
    edit(at('hard.v'), () => 'new');
    writeSource(at('dangling.v'), 'new', format, null, false);
    expect(['plain.v', 'shared.v', 'later.v'].map((name) => fs.readFileSync(at(name), 'utf8'))).toEqual([
      'new',
      'new',
      'new',
    ]);
    expect(fs.statSync(at('plain.v'))).toMatchObject({ mode, uid, gid });
    // A new file took its place, so no reader can have seen half of it.
    expect(fs.statSync(at('plain.v')).ino).not.toBe(ino);
    expect([fs.readlinkSync(at('soft.v')), fs.readlinkSync(at('dangling.v'))]).toEqual(['plain.v', 'later.v']);
    expect(fs.readdirSync(root)).toHaveLength(6);
  });

  const canMount = spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', 'test/workspace']).status === 0;
  test.for([
    ['a cap on the size of files', ['sh', '-c', 'ulimit -f 64 && exec "$@"', ''], /larger than the system allows/],
    [
      'a full disk',
      ['unshare', '-rm', 'sh', '-c', 'mount -t tmpfs -o size=64k none disk && exec "$@"', ''],
      /the disk is full/,
    ],
  ] as const)('%s gives a message and leaves the old file whole', ([, [program, ...args], message], { skip }) => {
    skip(program === 'unshare' && !canMount, 'this user cannot mount a small disk');
    const root = folderWith({ 'disk/F.v': '' });
    buildSync({
      entryPoints: ['main/workspace/files.ts'],
      bundle: true,
      platform: 'node',
      outfile: `${root}/files.js`,
    });
    const script = `
      const { readSource, writeSource } = require('./files.js');
      fs.writeFileSync('disk/F.v', 'old');
      const attempt = () => {
        const { format, stamp } = readSource('disk/F.v');
        try { writeSource('disk/F.v', 'x'.repeat(300000), format, stamp, false); }
        catch ({ message }) { return [message, fs.readFileSync('disk/F.v', 'utf8'), fs.readdirSync('disk').sort()]; }
      };
      console.log(JSON.stringify([attempt(), (fs.linkSync('disk/F.v', 'disk/G.v'), attempt())]));`;
    const { stdout } = spawnSync(program, [...args, process.execPath, '-e', script], { cwd: root, encoding: 'utf8' });
    expect(JSON.parse(stdout)).toEqual([
      [expect.stringMatching(message), 'old', ['F.v']],
      [expect.stringMatching(message), 'old', ['F.v', 'G.v']],
    ]);
  });
});
