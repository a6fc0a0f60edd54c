/** Project files, source files and the profile, on disk. */
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { readSource, writeSource } from '../../main/workspace/files';
import { Profile } from '../../main/workspace/profile';
import { findProject } from '../../main/workspace/project';

const scratch = fs.mkdtempSync(path.join(tmpdir(), 'bantam-'));
afterAll(() => fs.rmSync(scratch, { recursive: true }));

function folderWith(files: Record<string, string | Uint8Array>): string {
  const root = fs.mkdtempSync(path.join(scratch, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
  return root;
}

describe('projects', () => {
  test('have bindings, quoted flags, comments, variables and files', () => {
    const text =
      '# -Q not this\r\n-R "my src" A.B # nor this\r\n-arg "-w \'-a,-b\'" -arg -set -arg "\'Printing All\'"\r\nCOQFLAGS = -x\r\n-I plugin\r\n"my src/F.v"';
    const root = folderWith({ _RocqProject: text, 'my src/F.v': '' });
    expect(findProject(path.join(root, 'my src'))).toMatchObject({
      root,
      args: ['-R', path.join(root, 'my src'), 'A.B', '-w', '-a,-b', '-set', 'Printing All'],
      files: [path.join(root, 'my src', 'F.v')],
      problems: [],
    });
  });

  test('report each faulty line and keep the others', () => {
    const root = folderWith({
      _CoqProject: '-Q missing M\n-Q . 1st\n-frob\n-arg -unheard-of\n-arg "open\n-Q . Good\n-R .',
    });
    const { args, problems } = findProject(root)!;
    expect(args).toEqual(['-Q', root, 'Good']);
    expect(problems.map(({ line }) => line)).toEqual([1, 2, 3, 4, 5, 7]);
  });

  test('may be the theories of dune', () => {
    const root = folderWith({
      'dune-project': '',
      'a/dune': '; (coq.theory (name No))\n(coq.theory (name A) (theories B) (flags (:standard -w -all)))',
      'b/dune': '(coq.theory (name B))\n\n(rule (action',
    });
    const { args, problems } = findProject(path.join(root, 'a'))!;
    expect(args).toEqual(['-R', path.join(root, 'a'), 'A', '-w', '-all', '-Q', path.join(root, 'b'), 'B']);
    expect(problems).toMatchObject([{ line: 3, message: 'This parenthesis is not closed.' }]);
  });
});

test.each([
  ['CRLF', Buffer.from('é\r\nb\r\n')],
  ['a byte-order mark', Buffer.from('\ufeffé\nb\n')],
  ['Latin-1', Buffer.from('é\nb\n', 'latin1')],
  ['UTF-16', Buffer.from('\ufeffé\nb\n', 'utf16le').swap16()],
])('a file with %s is saved as it was', (_, bytes) => {
  const file = path.join(folderWith({ 'F.v': bytes }), 'F.v');
  const { text, format, stamp } = readSource(file);
  expect(text).toBe('é\nb\n');
  expect(writeSource(file, text, format, stamp, false)?.stamp).toBe(stamp);
  writeSource(file, '∀', format, stamp, false);
  expect(readSource(file).text).toBe('∀');
});

test('a damaged or newer profile is set aside, not overwritten', () => {
  const root = folderWith({ 'session.json': '{"version": 1, "windows": [{"draft', 'settings.json': '{"version": 2}' });
  const profile = new Profile(root);
  expect(profile.settings.mode).toBe('stepping');
  expect(profile.notices).toHaveLength(2);
  expect(fs.readdirSync(root).filter((name) => name.endsWith('.unreadable'))).toHaveLength(2);
});
