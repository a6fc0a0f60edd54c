/** Project files, as people write them. */

import * as path from 'node:path';
import { describe, expect, test } from 'vitest';

import { findProject } from '../../main/workspace/project';
import { folderWith, SAVED_FORMS } from '../support/files';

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

  test.each(Object.entries(SAVED_FORMS))('saved with %s mean the same', (_, save) => {
    const root = folderWith({
      _CoqProject: save('# théories\n-Q "mes théories" A\n-arg -noinit\n'),
      'mes théories/F.v': '',
    });
    expect(findProject(root)).toMatchObject({
      args: ['-Q', path.join(root, 'mes théories'), 'A', '-noinit'],
      problems: [],
    });
  });

  test('take a non-breaking space for a space, and name other pasted characters', () => {
    const root = folderWith({ _CoqProject: '-Q\u00a0.\u00a0A\n–Q . B\n-Q “src” C\n-arg “-w -all”\n', 'src/F.v': '' });
    const { args, problems } = findProject(root)!;
    expect(args).toEqual(['-Q', root, 'A']);
    const named = (line: number) =>
      problems
        .filter((problem) => problem.line === line)
        .map(({ message }) => message)
        .join();
    expect([2, 3, 4].map(named)).toEqual(
      [/typographic dash/, /curly double quote/, /curly double quote/].map((cause) => expect.stringMatching(cause)),
    );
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
