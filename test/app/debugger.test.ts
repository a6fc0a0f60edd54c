/** The debugger's terminal, typed into and read. */
import { expect, test } from 'vitest';
import { onBothHosts, type Ide } from './ide';

const LOOP = `Ltac peel n :=
  match n with
  | O => exact I
  | S ?p => split; [ exact I |
      peel p ]
  end.
Goal True /\\ True /\\ True.
peel 2.
Qed.
`;

async function answers(ide: Ide, command: string, wanted: string | RegExp): Promise<void> {
  await ide.press('Control+u');
  await ide.type(`${command}\n`);
  await ide.shows('.xterm-rows', wanted);
}

onBothHosts((open) => {
  test('a run stops at a breakpoint in a loop, is inspected, steps back and goes on', async () => {
    const ide = await open({ 'Loop.v': LOOP });
    await ide.goAfter('peel p');
    await ide.press('F8');
    await ide.goAfter('Ltac');
    await ide.type(' (* moved *)\n');
    await ide.goAfter('peel 2');
    await ide.press('F9');
    await ide.shows('.xterm-rows', 'peel p Loop.v:6');
    await ide.shows('.debugged', 'peel p');
    await ide.shows('.conclusion', /^True \/\\ True$/);
    await answers(ide, 'vars', 'p = 1');
    await answers(ide, 'where', /ltac\s+peel 2/);
    await answers(ide, 'Check 1 + 1', '1 + 1 : nat');
    await ide.press('F9');
    await ide.shows('.conclusion', /^True$/);
    await answers(ide, 'print p', 'p = 0');
    await ide.type('goto 1\n');
    await ide.shows('.conclusion', /^True \/\\ True \/\\ True$/);
    await ide.type('c\nc\nc\n');
    await ide.shows('.xterm-rows', 'The sentence succeeded.');
    await ide.shows('.region-checked', /True\.$/);
  });

  test('a failure is explained, and its trace is saved and loaded', async () => {
    const ide = await open({ 'Loop.v': LOOP.replace('peel 2', 'peel 1') });
    await ide.press('Alt+End');
    await ide.shows('status', '1 error');
    await ide.menu('Debug', 'Explain the Failure');
    await ide.shows('.xterm-rows', /peel 1[^]*peel p[^]*exact I[^]*✗ The term "I" has type/);
    await answers(ide, 'save trace.json', /Saved \d+ lines/);
    await answers(ide, 'load trace.json', /Loaded \d+ steps/);
    await answers(ide, 'load Loop.v', 'JSON');
  });

  test('an endless run is paused and aborted, control characters stay text, and editing goes on', async () => {
    const ide = await open({
      'Spin.v': 'Ltac no := fail "\x1b[2J". Ltac spin := try no.\nGoal True.\ndo 2000000000 spin.\nQed.\n',
    });
    await ide.goAfter('0 spin');
    await ide.press('F9');
    await ide.shows('.debugger header', 'running');
    await ide.press('F11');
    await ide.shows('.debugger header', 'paused');
    await answers(ide, 'break failure', 'Breakpoint 1');
    await answers(ide, 'continue', '\\x1b[2J');
    await ide.press('Control+.');
    await ide.shows('.xterm-rows', 'Aborted.');
    await ide.replace('do 2000000000 spin', 'exact I');
    await ide.press('Alt+End');
    await ide.shows('status', 'All checked');
  });

  test('a place is a link, and the prompt edits, completes and recalls', async () => {
    const ide = await open({ 'Loop.v': LOOP });
    await ide.goAfter('peel 2');
    await ide.press('F5');
    await ide.shows('.xterm-rows', '#1 peel 2 Loop.v:8');
    await ide.type('brea\t pe\tif p = 0\n');
    await ide.shows('.xterm-rows', 'Breakpoint 1: peel if p = 0');
    await answers(ide, 'continue', 'peel p Loop.v:5');
    await ide.press('ArrowUp', 'ArrowUp', 'Control+Backspace');
    await ide.type('1\n');
    await ide.shows('.xterm-rows', 'Breakpoint 2: peel if p = 1');
    const link = (await ide.page.locator('.xterm-rows span', { hasText: 'Loop.v:5' }).last().boundingBox())!;
    await ide.page.mouse.move(link.x + 5, link.y + 5, { steps: 3 });
    await ide.page.mouse.click(link.x + 20, link.y + 6, { delay: 100 });
    await ide.shows('footer', 'Line 5');
  });

  test('Set Ltac Debug pauses a step, and the traces of searches come to the terminal', async () => {
    const ide = await open({ 'Auto.v': 'Goal True /\\ True.\nsplit.\ninfo_auto.\nSet Ltac Debug.\nexact I.\nQed.\n' });
    await ide.press('Alt+End');
    await ide.shows('.xterm-rows', /info auto[^]*exact I \(in core\)[^]*#1\s+exact I/);
    await ide.shows('.debugger header', 'paused');
    await ide.press('F9');
    await ide.shows('status', 'All checked');
  });

  test('Ltac2 has colours of its own, and is debugged', async () => {
    const ide = await open({
      'Two.v': `From Ltac2 Require Import Ltac2.
Ltac2 rec count items := match items with
  | [] => None
  | first :: rest => count rest end.
Ltac2 Eval count ['(1 + 1)].
`,
    });
    await ide.shows('.is-sort', /^None$/m);
    await ide.shows('.is-declared', /^count$/);
    await ide.shows('[aria-label=Outline] .line', /^count$/);
    await ide.goAfter('first ::');
    await ide.press('F8');
    await ide.goAfter('Eval');
    await ide.press('F9');
    await ide.shows('.xterm-rows', 'case 2 matches with first := constr:(1 + 1), rest := []');
    await ide.shows('.debugged', 'count rest');
  });

  test('an Elpi file is debugged on its own, and an edit gives the run up', async () => {
    const ide = await open({
      'sum.elpi': 'sum [] 0.\nsum [X|Rest] All :-\n  sum Rest Part,\n  All is X + Part.\nmain :- sum [1, 2] 4.\n',
    });
    await ide.goAfter('All is');
    await ide.press('F8', 'F9');
    await ide.shows('.debugged', 'All is X + Part');
    await answers(ide, 'vars', 'X = 2');
    await answers(ide, 'query sum [5] N', 'N = 5');
    await ide.replace('] 4', '] 5');
    await ide.shows('.xterm-rows', 'Stopped.');
    await ide.menu('Debug', 'Explain the Failure');
    await ide.shows('.xterm-rows', '5 is 1 + 2 fails');
  });

  test('Elpi has colours and comments of its own', async () => {
    const ide = await open({
      'Quoted.v': 'Elpi Accumulate lp:{{\n  main X :- p (* X. % note\n}}.\nDefinition after := 0.\n',
    });
    await ide.shows('.is-comment', /^% note$/);
    await ide.shows('[aria-label=Outline] .line', /^after$/);
    await ide.goAfter('main');
    await ide.press('Control+/');
    expect(await ide.textOf('editor')).toContain('% main X');
  });
});
