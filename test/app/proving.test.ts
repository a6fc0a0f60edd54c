/** Proving in the window: stepping, continuous checking, goals and queries. */
import { expect, test } from 'vitest';
import { onBothHosts } from './ide';

const INDUCTION = `Theorem add_zero : forall n : nat, n + 0 = n.
Proof.
  induction n as [| p IH].
  - reflexivity.
  - simpl.
    rewrite wrong.
    reflexivity.
Qed.
`;

const CHAIN = `Lemma first : True /\\ True.
Proof. split. exact I. exact I. Qed.
Lemma second : True.
Proof. exact (proj1 first). Qed.
Lemma apart : 1 = 1.
Proof. reflexivity. Qed.
`;

onBothHosts((open) => {
  test('a proof by induction is stepped through, mended, finished and saved', async () => {
    const ide = await open({});
    await ide.shows('editor', 'Welcome to Bantam');
    await ide.press('Alt+End');
    await ide.shows('status', 'All checked, with assumptions');

    ide.write({ 'Sum.v': INDUCTION });
    await ide.choose('Control+o', 'Sum.v');
    await ide.shows('tab', 'Sum.v');
    await ide.press('Alt+ArrowDown');
    await ide.shows('goals', 'forall n : nat, n + 0 = n');
    await ide.press('Control+ArrowDown', 'Control+ArrowDown');
    await ide.shows('goals', '1 of 2 0 + 0 = 0 2 of 2 S p + 0 = S p');
    await ide.press('Alt+ArrowUp');
    await ide.shows('.region-checked', /Proof\.$/);

    await ide.press('Alt+End');
    await ide.shows('panel', 'The reference wrong was not found');
    await ide.shows('underlined', /^wrong$/);
    await ide.shows('goals', 'p : nat IH : p + 0 = p 1 of 1 S (p + 0) = S p');
    await ide.replace('wrong', 'IH');
    await ide.press('Alt+ArrowRight');
    await ide.shows('goals', 'S p = S p');
    await ide.press('Alt+End');
    await ide.shows('status', /^All checked$/);

    await ide.press('Control+s');
    await ide.hasSaved('Sum.v', INDUCTION.replace('wrong', 'IH'));
    await ide.press('Alt+Home');
    await ide.shows('status', 'Ready');
  });

  test('an endless tactic is interrupted, and earlier goals show while it runs', async () => {
    const ide = await open({ 'Loop.v': 'Goal 1 = 1 -> True.\nintro H.\ndo 2000000000 idtac.\nexact I.\nQed.\n' });
    await ide.press('Alt+End');
    await ide.shows('.region-running', 'do 2000000000 idtac.');
    await ide.goAfter('True.');
    await ide.shows('goals', '1 = 1 -> True');
    await ide.page.getByRole('button', { name: 'Interrupt' }).click();
    await ide.shows('status', '1 error');
    await ide.goAfter('idtac');
    await ide.shows('panel', 'User interrupt.');
    await ide.replace('2000000000', '2');
    await ide.press('Alt+End');
    await ide.shows('status', /^All checked$/);
  });

  test('continuous checking goes past a failed proof, and marks what rests on it', async () => {
    const ide = await open({ 'Chain.v': CHAIN }, { mode: 'continuous' });
    await ide.shows('status', /^All checked$/);
    await ide.replace('split.', 'left.');
    await ide.shows('underlined', 'left');
    await ide.shows('.region-tainted', 'Lemma second');
    await ide.shows('.region-checked', 'Lemma apart');
    await ide.shows('.region-abandoned', 'exact I. exact I. Qed.');
    expect(await ide.page.locator('.progress-strip .band-error').count()).toBe(1);
    await ide.page.getByRole('tab', { name: 'Problems' }).click();
    await ide.shows('panel', 'Chain.v:2');
    await ide.goAfter('apart');
    await ide.press('F7');
    await ide.shows('footer', 'Line 2,');
    await ide.replace('left.', 'do 2000000000 idtac.');
    await ide.shows('.region-running', 'do 2000000000');
    await ide.replace('do 2000000000 idtac.', 'split.');
    await ide.shows('status', /^All checked$/);
  });

  test('an edit checks again only what it must', async () => {
    const ide = await open({ 'Chain.v': CHAIN }, { mode: 'continuous' });
    await ide.command('Timings');
    await ide.shows('panel', /^14 sentences in .* 14 run/);
    await ide.replace('Lemma first :', '(* a note *) Lemma (* here too *) first\n  :');
    await ide.shows('panel', '0 run since the last edit');
    await ide.replace('exact I. Qed.', 'constructor. Qed.');
    await ide.shows('panel', '2 run since the last edit');
    await ide.shows('status', /^All checked$/);
  });

  test('a far point is reached before the proofs on the way are checked', async () => {
    const lemmas = Array.from({ length: 30 }, (_, i) => `Lemma l${i} : True. Proof. exact I. Qed.`).join('\n');
    const ide = await open({
      'Far.v': `Lemma slow : True. Proof. do 2000000000 idtac. exact I. Qed.\n${lemmas}\nGoal 7 = 7.\n`,
    });
    await ide.press('Alt+End');
    await ide.shows('goals', '7 = 7');
    await ide.shows('status', 'Checking earlier proofs');
    await ide.shows('.region-pending', 'exact I. Qed.');
    await ide.replace('2000000000', '2');
    await ide.press('Alt+End');
    await ide.shows('status', 'Checked to line 32');
  });

  test('goals show changes and every kind of goal, obey the printing options, and reflow', async () => {
    const long = Array.from({ length: 6 }, (_, i) => `n + ${i} = n`).join(' /\\ ');
    const ide = await open({
      'Goals.v': `Goal forall n, 0 + n = n /\\ False /\\ (exists m, m = n) /\\ ${long}.\nintro n.\nsplit; [| split; [| split]].\n2: admit.\n2: eexists.\n- simpl.\n  symmetry.\n`,
    });
    await ide.press('Alt+End');
    await ide.shows('goals', /Unfocused 2\s+Shelved 1\s+Given up 1/);
    await ide.goAfter('intro n.');
    await ide.shows('.hypothesis.new', 'n : nat');
    const lineCount = async () => (await ide.textOf('.conclusion')).split('\n').length;
    const narrow = await lineCount();
    await ide.page.getByRole('separator', { name: 'Width of the goals' }).focus();
    await ide.press(...Array(16).fill('ArrowLeft'));
    await expect.poll(lineCount, { timeout: 20_000 }).toBeLessThan(narrow);
    await ide.goAfter('simpl.');
    await ide.menu('View', 'Show All Low-Level Contents');
    await ide.shows('goals', '@eq nat n n');
  });

  test('what a tactic changed is highlighted, and a huge goal is cut short', async () => {
    const ide = await open({
      'Huge.v': 'Goal 1 + 1 = 3. simpl. Abort.\nGoal Nat.iter 14 (fun p => p /\\ p) True. simpl.\n',
    });
    await ide.press('Alt+ArrowDown', 'Alt+ArrowDown');
    await ide.shows('.goals mark', /^2$/);
    await ide.press('Alt+End');
    await ide.shows('goals', '…');
    const size = async () => (await ide.page.locator('.conclusion').textContent())!.length;
    const short = await size();
    await ide.page.getByRole('button', { name: 'Expand' }).click();
    await expect.poll(size, { timeout: 60_000 }).toBeGreaterThan(10 * short);
  });

  test('the query keys ask about the name at the cursor, and a result of Search leads to its source', async () => {
    const ide = await open({
      'Ask.v':
        'Definition twice n := n + n.\nLemma twice_zero : twice 0 = 0. Proof. reflexivity. Qed.\nCheck twice 2.\n',
    });
    await ide.press('Alt+End');
    await ide.shows('status', 'All checked');
    await ide.goAfter('Check twi');
    const answers = {
      C: 'twice : nat -> nat',
      P: 'twice = fun n : nat => n + n',
      A: 'twice is transparent',
      L: 'Constant Ask.twice',
      K: 'twice_zero: twice 0 = 0',
    };
    for (const [key, answer] of Object.entries(answers)) {
      await ide.press(`Control+Shift+${key}`);
      await ide.shows('panel', answer);
    }
    await ide.press('Control+k', 'Control+a');
    await ide.type('Search (_ + S _)\n');
    await ide.page.getByRole('button', { name: 'plus_n_Sm' }).click();
    await ide.shows('tab', 'Peano.v');
  });

  test('underlines keep their place after wide characters and CRLF, in a file whose name is no identifier', async () => {
    const text = '(* αβ 𝔸 *)\r\nDefinition αβ := 0.\r\nDefinition 𝔸 := (αβ, missing).\r\n';
    const ide = await open({ 'week-1.v': text });
    await ide.press('Alt+End');
    await ide.shows('underlined', /^missing$/);
    await ide.replace('missing', 'αβ');
    await ide.press('Alt+End', 'Control+s');
    await ide.shows('status', 'All checked');
    await ide.hasSaved('week-1.v', text.replace('missing', 'αβ'));
  });

  test('a checked dot that grows into three is checked again', async () => {
    const ide = await open({ 'Dots.v': 'Goal True /\\ True.\nProof with exact I.\nsplit.' });
    await ide.press('Alt+End');
    await ide.shows('goals', '1 of 2');
    await ide.type('..');
    await ide.shows('.region-checked', /exact I\.$/);
    await ide.press('Alt+ArrowDown');
    await ide.shows('goals', 'No more goals');
  });
});
