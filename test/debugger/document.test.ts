/** The debugger on a document, driven without a window. */
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { Checker, DEFAULT_FLAGS } from '../../main/checker';
import { debugging } from '../../main/checker/base/debugging';
import { nodeHost } from '../../main/host/node-host';
import { DocumentDebugger } from '../../main/stm/debugger/document-debugger';
import { CheckedDocument } from '../../main/stm/document';
import { nodeBundle } from '../../scripts/bundle-options.mjs';
import { project } from '../support/project';

Object.assign(globalThis, { BUILD_ID: JSON.parse(nodeBundle().define.BUILD_ID) });
const host = nodeHost({ distribution: resolve('dist') });

function open(text: string, files: Record<string, string> = {}) {
  const { root } = project({ ...files, 'Main.v': text });
  const options = {
    coqlib: null,
    bindings: [{ directory: root, prefix: 'Mine', implicit: true }],
    workingDirectory: root,
    flags: DEFAULT_FLAGS,
    keepGoing: false,
  };
  const document = new CheckedDocument(text, () => new Checker(host, options).openDocument(`${root}/Main.v`), {
    mode: 'continuous',
  });
  const [lines, queued]: string[][] = [[], []];
  const debug = new DocumentDebugger(document, `${root}/Main.v`, host, {
    report: (report) =>
      lines.push(...report.lines.map(({ text, place }) => `${text} ${place?.replace(`${root}/`, '') ?? ''}`)),
    awaitCommand: () => queued.shift() ?? 'abort',
  });
  const said = () =>
    lines
      .splice(0)
      .map((line) => line.replace(/\s+/g, ' ').trim())
      .join('\n');
  debugging.attach = (mode) =>
    debug.session.isRunning || !document.running ? undefined : debug.begin(document.running.before, mode);
  return {
    document,
    /** Checks the text, with these commands for any pause on the way. */
    check(...commands: string[]): string {
      queued.push(...commands);
      while (document.hasWork) {
        document.step();
        if (debug.session.isRunning) debug.finish();
      }
      return said();
    },
    /** With the cursor in that sentence, and those marks in the gutters. */
    type(sentence: string, commands: string[], marks: [string, number][] = []): string {
      const offset = document.text.lastIndexOf(sentence) + 1;
      const request = { line: '', offset, marks: marks.map(([file, line]) => ({ path: `${root}/${file}`, line })) };
      debug.noteMarks(request);
      for (queued.push(...commands); queued.length > 0;) debug.command({ ...request, line: queued.shift()! });
      return said();
    },
  };
}

const DOUBLE = `Ltac double n := match n with
  | O => constr:(O)
  | S ?p => let d := double p in constr:(S (S d))
  end.`;

test('a call for a value is a step, in a required file too, and a condition picks one', () => {
  const ide = open('Require Import Lib.\nGoal True.\nlet x := double 3 in idtac x.', { 'Lib.v': DOUBLE });
  ide.check();
  expect(ide.type('let x', ['continue', 'continue'], [['Lib.v', 2]])).toMatch(
    /^#8 ⊢ rule 1 matches Lib.v:2\n6\nThe sentence succeeded/,
  );
  expect(ide.type('let x', ['trace gives'])).toMatch(/double p gives 0[^]*double 3 gives 6/);
  expect(ide.type('let x', ['break double if p < 2', 'continue', 'where', 'up', 'print p', 'Compute S n'])).toMatch(
    /#5 ltac double p Lib.v:3\n#3 ltac double p Lib.v:3\n#1 ltac double 3 Main.v:3\n#3 .*\np = 2\n= 4 : nat/,
  );
});

test('a line stops once each time that it is reached', () => {
  const ide = open('Ltac two :=\n  idtac "a"; idtac "b".\nGoal True.\ntwo; two.');
  ide.check();
  expect(ide.type('two; two', ['c', 'c', 'c'], [['Main.v', 2]]).match(/^#.*/gm)).toEqual([
    '#2 idtac "a" Main.v:2',
    '#5 idtac "a" Main.v:2',
  ]);
});

test('code is found after an edit that only respaces it', () => {
  const ide = open('Ltac one := idtac "a"; exact I.\nGoal True.\none.');
  ide.check();
  const from = ide.document.text.indexOf('exact');
  ide.document.edit([{ from, to: from, insert: '\n(* moved *)\n' }]);
  ide.check();
  expect(ide.document.executed).toBe(0);
  expect(ide.type('one.', ['continue'], [['Main.v', 3]])).toContain('exact I Main.v:3');
});

test('why ignores what try swallowed, and the trace has each backtrack', () => {
  const ide = open(`Ltac deep := fail. Ltac deeper := deep.
Goal True. try deeper; match goal with |- False => idtac | |- _ => exact 0 end.`);
  ide.check();
  expect(ide.type('try', ['why'])).toMatch(/^#\d+ exact 0 Main.v:2\n#\d+ ✗ The term "0"/);
  expect(ide.type('try', ['trace rule'])).toMatch(
    /rule 1 does not match.*\n.*rule 2 matches.*\n.*back to the match, out of rule 2/,
  );
});

test('Set Ltac Debug pauses, and searches, Info and the profiler are listed', () => {
  const ide = open(`Class C := {}. #[local] Instance c : C := {}. Set Typeclasses Debug. Check (_ : C).
Ltac give n := exists n. Goal (exists n, n = 1) /\\ True /\\ True. Set Ltac Profiling.
Info 1 (left || split); [ give 1 | split ]. debug auto. info_eauto. Show Ltac Profile.
Set Ltac Debug. exact I.`);
  const said = ide.check('continue');
  expect(said).toMatch(/^#1 .*looking for C/);
  expect(said).toContain('\nsplit; exists 1; split\n');
  expect(said).toMatch(/debug auto[^]*\(\*success\*\)[^]*info eauto[^]*total time[^]*\n#1 exact I Main.v:4$/);
});

const TACTIC = `From elpi Require Import elpi.
Ltac close t :=
  exact t.
Elpi Tactic prove.
From Mine Extra Dependency "rules.elpi" as rules. Elpi Accumulate File rules.
Ltac finish := elpi prove.
Goal True.`;
const RULES = `witness {{ True }} {{ I }}.
solve (goal _ _ Type _ _ as Goal) Goals :-
  witness Type Proof,
  coq.ltac.call "close" [trm Proof] Goal Goals.`;

test('one stack runs from Ltac through an Elpi file back to Ltac, with values in either notation', () => {
  const ide = open(`${TACTIC}\nfinish.`, { 'rules.elpi': RULES });
  ide.check();
  const said = ide.type(
    'finish.',
    ['c', 'print Type', 'print Type raw', 'c', 'where'],
    [
      ['rules.elpi', 3],
      ['Main.v', 3],
    ],
  );
  expect(said).toMatch(
    /witness \{\{ True \}\} Proof rules.elpi:3\nType = \{\{ True \}\}\nType = global \(indt «True»\)/,
  );
  expect(said).toMatch(
    /ltac exact t Main.v:3\n[^]*elpi coq.ltac.call "close".* rules.elpi:4\n[^]*ltac elpi prove Main.v:6\n#1 ltac finish/,
  );
});

test('Elpi Trace lists only its range and its predicates', () => {
  const traced = (settings: string) =>
    open(`${TACTIC}\nElpi Trace ${settings}. finish.`, { 'rules.elpi': RULES }).check();
  expect(traced('"witness"').replace(/#\d+ /g, '')).toBe(
    'witness {{ True }} Proof rules.elpi:3\n⊢ by the rule witness {{ True }} {{ I }} rules.elpi:1\nProof := {{ I }}',
  );
  expect(traced('2 2').match(/^#\d+ [a-z]\S*/gm)).toEqual(['#3 msolve']);
});

test('why finds the Ltac2 call that threw', () => {
  const ide = open('From Ltac2 Require Import Ltac2.\nLtac2 half n :=\n Int.div 1 n.\nLtac2 Eval half 0.');
  ide.check();
  expect(ide.type('Ltac2 Eval', ['why', 'vars'])).toMatch(
    /#1 half 0 Main.v:4\n#2 Int.div 1 n Main.v:3\n#3 ✗ .*Division_by_zero.*\nn = 0/,
  );
});
