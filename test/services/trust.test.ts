/** What the main process refuses: malformed requests, and what untrusted files try to do. */
import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { REQUEST_SCHEMAS } from '../../main/app/requests';
import { PATIENCE, windowOn } from './window';

test('every request is checked before it is acted on', async () => {
  const { services, at } = windowOn({});
  const junk = [
    undefined,
    7,
    'text',
    [7],
    {},
    { document: -1 },
    { document: 1.5, path: 3 },
    { path: 'relative.v' },
    { path: `${at('')}\0` },
  ];
  for (const name of Object.keys(REQUEST_SCHEMAS))
    for (const params of junk) {
      // Each setting has a default, so for them only a wrong value is malformed.
      const given =
        name === 'changeSettings' && params?.constructor === Object ? { ...(params as object), fontSize: 900 } : params;
      expect(await services.handle(name, given)).toEqual({
        error: expect.stringMatching(`^Malformed request ${name}`),
      });
    }
  for (const name of ['__proto__', 'toString', 'dispose', null, {}])
    expect(await services.handle(name, null)).toEqual({ error: 'Unknown request.' });
});

test('in an untrusted project, commands neither write nor read outside it, until it is trusted', async () => {
  const { at, open, errors, request, events } = windowOn({
    'project/_CoqProject': '-Q . Own\n-Q ../outside Other',
    'project/Inside.v': 'Definition n := 1.',
    'project/src/A.v': `Require Own.Inside Extraction.
      Redirect "answer" Check 0.
      Extraction "code.ml" nat.
      Require Other.Secret.
      Require Own.Linked.
      From Other Extra Dependency "secret.txt".`,
    'project/src/Hidden.v': 'Fail Redirect "answer" Check 0.',
    'outside/Secret.v': 'Definition s := 2.',
    'outside/secret.txt': 'secret',
  });
  fs.symlinkSync(at('outside/Secret.v'), at('project/Linked.v'));
  const refusal = (action: string) =>
    expect.stringMatching(`^${action}.* is refused, because .*project is not trusted`);

  await open('project/src/Hidden.v');
  expect(await errors()).toEqual([refusal('Writing')]);
  const trust = await open('project/src/A.v');
  expect(trust).toEqual({ folder: at('project'), isTrusted: false });
  expect(await errors()).toEqual(
    [
      'Writing .*answer.out',
      'Writing .*code.ml',
      'Reading .*Secret.v',
      'Reading .*Secret.v',
      'Reading .*secret.txt',
    ].map(refusal),
  );
  expect(events).toContainEqual({ kind: 'refused', document: 1 });
  expect(fs.readdirSync(at('project/src'))).toEqual(['A.v', 'Hidden.v']);

  await request('setTrust', { ...trust, isTrusted: true });
  await open('project/src/A.v');
  expect(await errors()).toEqual([]);
  expect(fs.readdirSync(at('project/src'))).toEqual(expect.arrayContaining(['answer.out', 'code.ml']));
});

test('a project cannot widen what it may read by naming a library of its own', async () => {
  const { open, errors } = windowOn({
    'project/_CoqProject': '-arg "-coqlib ../outside"',
    'project/A.v': '',
    'outside/theories/Init/Prelude.v': '',
  });
  await open('project/A.v');
  expect(await errors()).toEqual([expect.stringMatching(/^Reading .*Prelude.v, outside the project, is refused/)]);
});

test.each([
  ['main :- open_out "made.txt" S, close_out S.', /^Writing .*made.txt is refused/],
  ['main :- open_in "../outside/data.elpi" _.', /^Reading .*data.elpi, outside the project, is refused/],
  ['accumulate "../outside/data". main.', /^Reading .*data.elpi, outside the project, is refused/],
  ['main :- getenv "PATH" _.', /^Reading the variable PATH is refused/],
  ['main :- system "echo > made.txt" _.', /^Running a program is refused/],
])('the Elpi program %s runs only once its folder is trusted', async (program, message) => {
  const { at, open, request, events } = windowOn({ 'project/run.elpi': program, 'outside/data.elpi': '' });
  const trust = await open('project/run.elpi');
  const run = async () => {
    await request('runElpi', { document: 1 });
    const last = () => events.flatMap((event) => (event.kind === 'elpi' ? [event.run] : [])).at(-1)!;
    await expect.poll(() => last().status, PATIENCE).not.toBe('running');
    return last();
  };
  expect(await run()).toMatchObject({
    status: 'failed',
    messages: expect.arrayContaining([
      expect.objectContaining({ level: 'error', text: [{ text: expect.stringMatching(message) }] }),
    ]),
  });
  expect(fs.readdirSync(at('project'))).toEqual(['run.elpi']);
  await request('setTrust', { ...trust, isTrusted: true });
  expect(await run()).toMatchObject({ status: 'succeeded' });
});

test('docs/trust.md gives the size of the trusted base, to within a tenth', () => {
  const stated = [...fs.readFileSync('docs/trust.md', 'utf8').matchAll(/^\| (`main\/[^|]*)\|[^|]*\| +([\d,]+) +\|$/gm)];
  expect(stated.length).toBeGreaterThan(2);
  for (const [, paths, count] of stated) {
    const files = [...paths.matchAll(/`([^`]+)`/g)].flatMap(([, name]) =>
      name.endsWith('/') ? fs.readdirSync(name).map((file) => name + file) : [name],
    );
    const lines = files
      .filter((file) => file.endsWith('.ts'))
      .map((file) => fs.readFileSync(file, 'utf8').split('\n').length - 1);
    const total = lines.reduce((sum, each) => sum + each);
    expect(Math.abs(total / Number(count.replace(',', '')) - 1), `${paths} has ${total} lines`).toBeLessThan(0.1);
  }
});
