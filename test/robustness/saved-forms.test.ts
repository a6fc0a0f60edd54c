/** Sources as people save and paste them give the result of a clean file, or a message that names the cause. */
import { expect, test } from 'vitest';
import { SAVED_FORMS } from '../support/files';
import { project } from '../support/project';

const FORMS = Object.values(SAVED_FORMS);

test('Coq files check alike in every form, down to their strings and the places of their errors', () => {
  const source = '(* déjà\n   vu *)\nRequire Import String.\nCompute length "a\nb".\nCheck (* é *) missing.\n';
  const files = Object.fromEntries(FORMS.map((save, i) => [`F${i}.v`, save(source)]));
  const { stdout, stderr } = project(files).run('check', '--keep-going', ...Object.keys(files));
  expect(stdout).toBe('     = 3\n     : nat\n'.repeat(FORMS.length));
  expect(stderr.match(/line.*/g)).toEqual(FORMS.map(() => 'line 6, characters 15-22:'));
});

test('Elpi files run alike in every form', () => {
  const files = Object.fromEntries(FORMS.map((save, i) => [`é ${i}.elpi`, save(`% déjà vu\nsample\u00a0"é\nb".\n`)]));
  const main =
    'pred sample o:string.\nmain :- std.findall (sample _) All, std.forall All (x\\ sigma S\\ x = sample S, print S).';
  const { stdout, status } = project({ ...files, 'main.elpi': main }).run(
    'elpi',
    '-test',
    'main.elpi',
    ...Object.keys(files),
  );
  expect([status, stdout]).toEqual([0, 'é\nb\n'.repeat(FORMS.length)]);
});

test('a pasted character is named, in UTF-8 and in the code page of Windows', () => {
  const pasted = {
    'Quote.v': ['Check “a”.', 'curly double quote'],
    'Windows.v': [Buffer.from('Check \x93a\x94.', 'latin1'), 'curly double quote'],
    'Prime.v': ['Check fun n’ : nat => 0.', 'curly single quote'],
    'Space.v': ['Check\u00a00.', 'non-breaking space'],
    'After.v': ['Check 0.\u00a0Check 1.', 'non-breaking space'],
    'Dash.v': ['Check nat –> nat.', 'typographic dash'],
    'Coloured.v': ['Check \x1b[32m0.', 'U+001B is a control character'],
    'Joined.v': ['Check 0.\n\ufeffCheck 1.', 'invisible character'],
  };
  const files = Object.fromEntries(Object.entries(pasted).map(([name, [content]]) => [name, content]));
  const { run } = project({ ...files, 'quote.elpi': 'main :- print “a”.' });
  const reports = run('check', '--keep-going', ...Object.keys(files))
    .stderr.replace(/\s+/g, ' ')
    .split('File ');
  for (const [name, [, cause]] of Object.entries(pasted))
    expect(reports.find((report) => report.includes(name))).toContain(cause);
  expect(run('elpi', '-test', 'quote.elpi').stderr).toMatch(/line 1, characters 14-17:\n.*curly double quote/);
});
