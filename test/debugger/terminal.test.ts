/** `bantam top`, and the debugger there and in `bantam elpi`, with their input from a pipe. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { project } from '../support/project';

const COMMAND = resolve('dist/bantam.js');

function converse(args: string[], input: string, files: Record<string, string> = { 'A.v': '' }) {
  const { stdout, stderr, status } = spawnSync(process.execPath, [COMMAND, ...args], {
    cwd: project(files).root,
    input,
    encoding: 'utf8',
  });
  return { stdout, stderr, status, said: stderr.replace(/ +/g, ' ') };
}

describe('bantam top', () => {
  test('prompts, prints goals, waits for the end of a sentence, and goes on after an error', () => {
    const { stdout, stderr, status } = converse(
      ['top'],
      'Lemma l : 0 = 0 /\\\n True. (* a.\n *) split.\nCheck nope. Check ). exact eq_refl.\n',
    );
    expect(stdout).toMatch(/1 goal[^]*0 = 0 \/\\ True[^]*2 goals[^]*1 goal\s+=+\s+True\n$/);
    expect(stderr).toContain(
      'l < Toplevel input, characters 6-10:\n> Check nope. Check ). exact eq_refl.\n>       ^^^^\nError: The',
    );
    expect(stderr).toContain('Error: Syntax error');
    expect(status).toBe(0);
  });

  test('goes back, and quits', () => {
    const input =
      'Definition a := 1. Definition b := 2.\nDefinition c := 3. Back. BackTo 2.\nCheck a. Check b.\nBackTo 9.\nQuit.\nCheck 77.';
    const { stdout, stderr } = converse(['top'], input);
    expect(stdout).toMatch(/\na\s+: nat\n$/);
    expect(stderr).toMatch(/The reference b was not found[^]*no such state: this one is number 3/);
  });

  test('loads a file first, and fails with it', () => {
    const files = { 'A.v': 'Definition a := 5.', 'B.v': 'Check 0.\nCheck nope.' };
    expect(converse(['top', '-l', 'A'], 'Compute a.', files).stdout).toContain('= 5');
    expect(converse(['top', '-batch', '-l', 'B.v'], '', files)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('B.v", line 2'),
    });
  });

  test.skipIf(process.platform === 'win32')(
    'Ctrl+C stops a sentence, and pauses one that is being debugged',
    async () => {
      const child = spawn(process.execPath, [COMMAND, 'top'], { cwd: project({ 'A.v': '' }).root });
      let output = '';
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
      const reaches = (text: RegExp) => expect.poll(() => output, { timeout: 100_000 }).toMatch(text);
      child.stdin.write('Goal True. idtac "one"; do 2000000000 try fail.\n');
      await reaches(/one/);
      child.kill('SIGINT');
      await reaches(/User interrupt/);
      child.stdin.write(':debug idtac "two"; do 2000000000 try fail.\ncontinue\n');
      await reaches(/two\n/);
      child.kill('SIGINT');
      await reaches(/two\n[^]*debug> $/);
      child.stdin.end('abort\nexact I. Qed.\n');
      expect(await once(child, 'close')).toEqual([0, null]);
      expect(output).toMatch(/Aborted[^]*No more goals/);
    },
  );

  test('debugs a sentence, and explains one that failed', () => {
    const input = `Ltac inner n := exact n.
Goal True.
:debug inner 3.
step
Check n + 1
abort
inner 4.
:why
`;
    const { said } = converse(['top'], input);
    expect(said).toMatch(/#2 exact n input:1\ndebug> n \+ 1\s+: nat\ndebug> Aborted/);
    expect(said).toMatch(/#1 inner 4 input:4\n#2 exact n input:1\n#3 ✗ The term "4"/);
  });
});

describe('bantam elpi --debug', () => {
  const debug = (program: string, commands: string) =>
    converse(['elpi', '-no-tc', '--debug', '-test', 'p.elpi'], commands, { 'p.elpi': program });

  test('says why each rule failed, and what was assigned, cut and assumed', () => {
    const { said, status } = debug('p 1 a.\np X (f X) :- !.\np _ _.\nmain :- p 2 Y, q Y => q _.', 'continue\ntrace\n');
    expect(said).toContain('not by this rule: argument 1 does not unify with 1 p.elpi:1');
    expect(said).toMatch(
      /by the rule p X \(f X\) p.elpi:2\n Y := f 2\n subgoals: !\n#5 ! p.elpi:2\n discards the rule p _ _ p.elpi:3/,
    );
    expect(said).toMatch(/assuming q \(f 2\)[^]*by the hypothesis/);
    expect(status).toBe(0);
  });

  test('an earlier step shows the values of its own time', () => {
    const { said } = debug(
      'p 1.\np 2.\nmain :- p X,\n X > 1,\n print X.',
      'break print\nc\nprint X\ngoto 5\nprint X\ngoto 3\nprint X\n',
    );
    expect(said.match(/X = [\w()]+/g)).toEqual(['X = 2', 'X = 1', 'X = (unassigned)']);
  });

  test('the stack is whole in a nested search and after it, and a goal in an argument has its own line', () => {
    const program = 'p 1.\nq :- std.findall (p _) _,\n std.do! [ p Y,\n print Y ].\nmain :- q, true.';
    const { said } = debug(program, 'break p\nc\nwhere\ndelete 1\nbreak p.elpi:4\nc\nwhere\nvars\n');
    expect(said).toMatch(/elpi p _.*\n(.*\n)*.*elpi q p.elpi:5\n#1 elpi main\ndebug> debug> Break/);
    expect(said).toMatch(/elpi print 1 p.elpi:4\n(.*\n)*.*elpi q p.elpi:5\n#1 elpi main\ndebug> Y = 1/);
  });

  test('why passes over failures that were recovered from', () => {
    const { said, status } = debug('deep :- deeper.\ndeeper :- 1 = 2.\nmain :- not deep, 3 = 4.', 'c\nwhy\n');
    expect(said).toMatch(/debug> #1 main\n#\d+ 3 = 4 p.elpi:3\n#\d+ ✗ 3 = 4 fails/);
    expect(status).toBe(1);
  });

  test('goals are resumed newest first, and a constraint rule shows the store', () => {
    const program = `constraint a b { rule (a X) \\ (b X) <=> true. }
a _ :- print "a". c _ :- print "c".
main :- declare_constraint (a X) [X], declare_constraint (c X) [X], declare_constraint (b X) [X], X = 1.`;
    const { said, stdout } = debug(program, 'c\ntrace fires\n');
    expect(stdout).toBe('c\na\n');
    expect(said).toContain('constraint rule fires: {a X, c X, b X} becomes {a X, c X} p.elpi:1');
  });

  test('a long run keeps its latest steps and the ends of its stack, and says what it dropped', () => {
    const { said } = debug('loop :- loop.\nmain :- loop.', 'goto 100001\nwhere\ngoto 2\ntrace 100000-100001\n');
    expect(said).toMatch(/… \d{5} more calls\n#1 elpi main/);
    expect(said).toMatch(/Steps 1 to \d+ were dropped[^]*#100000 .*\n.*\n#100001 loop/);
  });

  test('control characters are shown', () => {
    const { stderr } = debug('main :- print "\x1b[2J\x9b".', 'step\nstep\nabort\n');
    expect(stderr).toContain('[2J\\x9b');
    expect(stderr).not.toContain('\x1b');
  });

  test('a trace is saved once, and opens again, as does one of version 1', () => {
    const files = {
      'p.elpi': 'main :- 1 = 2.',
      'old.json': readFileSync('test/debugger/fixtures/trace-1.json', 'utf8'),
      'new.json': '{"version":3}',
    };
    const input =
      'main.\n:why\n:save t.json\n:save t.json\n:load old.json\n:why\n:trace\n:load new.json\n:load t.json\n:why\n';
    const { said } = converse(['elpi', '-no-tc', 'p.elpi'], input, files);
    expect(said).toMatch(
      /Saved 5 lines[^]*exists[^]*Loaded 4 steps\.\ngoal> #1 peel 1 Loop.v:8\n#3 witness X0\n#4 ✗ witness X0 fails/,
    );
    expect(said).toMatch(/assigned 1[^]*later version[^]*Loaded 4 steps[^]*✗ 1 = 2 fails p.elpi:1/);
  });
});
