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
