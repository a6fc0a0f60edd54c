/** Writing and debugging Elpi in the window. */
import { test } from 'vitest';
import { onBothHosts } from './ide';

const TACTIC = `From elpi Require Import elpi.
Elpi Tactic close.
Elpi Accumulate lp:{{
  % The proof of a trivial goal.
  pred witness i:term, o:term.
  witness {{ True }} {{ I }}.
  solve (goal _ _ Type _ _ as Goal) Goals :-
    witness Type Proof,
    refine Proof Goal Goals.
}}.
Elpi Typecheck.
Ltac finish := elpi close.
Goal True.
finish.
Qed.
`;

onBothHosts((open) => {
  test('a tactic is type checked, mended with the help of the editor, and proves a goal', async () => {
    const ide = await open({ 'Close.v': TACTIC.replace('witness Type', 'witness "oops"') });
    await ide.press('Alt+End');
    await ide.shows('underlined', 'oops');
    await ide.replace('"oops"', 'Type');
    await ide.press('Alt+End');
    await ide.shows('status', /^All checked$/);
    await ide.goAfter('Proof,');
    await ide.type(' coq.env.add-con');
    await ide.shows('.cm-tooltip-autocomplete', 'const');
    await ide.press('Escape');
    await ide.goAfter('  witn');
    await ide.press('F12');
    await ide.shows('footer', 'Line 5, column 8');
    const { x, y } = (await ide.page.locator('.cm-selectionBackground').boundingBox())!;
    await ide.page.mouse.move(x + 20, y + 8);
    await ide.shows('.hover', '% The proof of a trivial goal. pred witness i:term, o:term.');
  });

  test('an Elpi file is run, stopped, and told its errors', async () => {
    const ide = await open({ 'sum.elpi': 'loop :- loop.\nmain :- print "<b>" {calc (20 + 22)}.\n' });
    await ide.press('Control+F5');
    await ide.shows('.output', '<b> 42 main succeeded.');
    await ide.replace('print', '1, print');
    await ide.press('Control+F5');
    await ide.shows('.output .error', 'sum.elpi:2');
    await ide.shows('underlined', /^1$/);
    await ide.replace('1, print', 'print "early", loop, print');
    await ide.page.getByRole('button', { name: 'Run This Elpi File' }).click();
    await ide.shows('.output', 'early Running');
    await ide.press('Control+.');
    await ide.shows('.output', 'early Stopped.');
  });

  test('names in an Elpi file have completions, definitions and hovers', async () => {
    const ide = await open({
      'use.elpi': 'accumulate shapes.\nmain :- area 2 X.\n',
      'shapes.elpi': '\n% Of a square.\npred area i:int, o:int.\narea S A :- A is S * S.\n',
    });
    await ide.goAfter('2 X');
    await ide.type(', std.appe');
    await ide.shows('.cm-tooltip-autocomplete', 'std.append');
    await ide.press('Escape');
    await ide.goAfter(':- ar');
    await ide.press('F12');
    await ide.shows('tab', 'shapes.elpi');
    await ide.shows('footer', 'Line 3, column 6');
    await ide.shows('[aria-label=Outline] .line', /^area$/);
    const { x, y } = (await ide.page.locator('.cm-selectionBackground').boundingBox())!;
    await ide.page.mouse.move(x + 10, y + 8);
    await ide.shows('.hover', '% Of a square. pred area i:int, o:int.');
  });

  test('the debugger stops in Elpi under Ltac, with one stack for both', async () => {
    const ide = await open({ 'Close.v': TACTIC });
    await ide.goAfter('witness Type');
    await ide.press('F8');
    await ide.goAfter('Goal True.');
    await ide.press('ArrowDown', 'F9');
    await ide.shows('.debugged', 'witness');
    await ide.type('where\n');
    await ide.shows('.xterm-rows', /elpi\s+msolve[^]*ltac\s+elpi close[^]*ltac\s+finish/);
  });

  test('the debugger explains a failing query, and follows a constraint rule', async () => {
    const program = 'pred even i:int.\npred odd i:int.\nconstraint even odd { rule (even X) (odd X) <=> fail. }';
    const query = 'Elpi Query lp:{{ declare_constraint (even X) [X], declare_constraint (odd X) [X] }}.';
    const ide = await open({
      'Rule.v': `From elpi Require Import elpi.\nElpi Command parity.\nElpi Accumulate lp:{{\n${program}\n}}.\n${query}\n`,
    });
    await ide.press('Alt+End');
    await ide.shows('status', '1 error');
    await ide.menu('Debug', 'Explain the Failure');
    await ide.shows('.xterm-rows', /✗.*fail/);
    await ide.type('trace rule\n');
    await ide.shows('.xterm-rows', /trace rule[^]*even[^]*odd/);
  });
});
