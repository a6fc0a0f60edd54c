/** Incremental checking of a document, compared with checking its text in one go. */
import * as fc from 'fast-check';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Checker, checkText, DEFAULT_FLAGS, layout, setInterruptSource, type State } from '../../main/checker';
import { nodeHost } from '../../main/host/node-host';
import { CheckedDocument, type DocumentOptions } from '../../main/stm/document';
import { goalsOf, inspect } from '../../main/stm/inspection';
import { progressOf } from '../../main/stm/progress';

Object.assign(globalThis, { BUILD_ID: `sources ${Date.now()}` });
const host = { ...nodeHost({ distribution: resolve('dist') }), writeCache() {} };
const initial = new Checker(host, {
  coqlib: null,
  bindings: [],
  workingDirectory: resolve('test/stm'),
  flags: DEFAULT_FLAGS,
  keepGoing: false,
}).openDocument(null);
const display = { width: 78, toggles: [], expanded: false };

function settle(document: CheckedDocument): CheckedDocument {
  while (document.hasWork) document.step();
  return document;
}

const opened = (text: string, options: DocumentOptions = { mode: 'continuous' }) =>
  settle(new CheckedDocument(text, () => initial, options));

function replace(document: CheckedDocument, old: string, insert: string): CheckedDocument {
  const from = document.text.indexOf(old);
  document.edit([{ from, to: from + old.length, insert }]);
  return settle(document);
}

const errorsOf = (document: CheckedDocument) =>
  progressOf(document).diagnostics.filter(({ severity }) => severity === 'error');
const saidAtEnd = (document: CheckedDocument) =>
  inspect(document, Infinity, display)
    .messages.flatMap(({ text }) => text.map((piece) => piece.text))
    .join('');

describe('an edit inside an opaque proof', () => {
  test('leaves later sentences alone, except those that look inside it', () => {
    const document = opened('Axiom a : True. Lemma l : True. exact I. Qed. Definition d := l. Print Assumptions d.');
    expect(saidAtEnd(document)).toMatch(/Closed/);
    expect(replace(document, 'exact I', 'exact a').executed).toBe(3);
    expect(saidAtEnd(document)).toMatch(/a : True/);
  });

  test('reaches later sentences when it changes the section variables that the lemma needs', () => {
    const document = opened('Section S. Variable h : True. Lemma l : True. exact I. Qed. End S. Check l : True.');
    expect(errorsOf(document)).toEqual([]);
    expect(errorsOf(replace(document, 'exact I', 'exact h'))).toHaveLength(1);
  });

  test('reaches later sentences when it changes the constraints on universes', () => {
    const document = opened('Universes u v. Lemma l : True. exact I. Qed. Constraint v < u.');
    expect(errorsOf(replace(document, 'exact I', 'exact (let x : Type@{v} := Type@{u} in I)'))[0].message).toMatch(
      /Universe inconsistency/,
    );
    expect(errorsOf(replace(document, 'Type@{u} in', 'nat in'))).toEqual([]);
  });

  test('reaches later sentences when the proof holds a command', () => {
    const document = opened('Lemma l : True. Definition d := 1. exact I. Qed. Check eq_refl : d = 1.');
    expect(errorsOf(replace(document, 'd := 1', 'd := 2'))).toHaveLength(1);
  });
});

test('a proof that lacks its end does not swallow the next', () => {
  const document = opened(
    'Lemma a : True. Proof. wrong. Lemma b : True. idtac. Lemma c : True. exact b. Qed. Check c.',
  );
  expect(errorsOf(document)).toHaveLength(2);
  expect(
    progressOf(document)
      .regions.map(({ status }) => status)
      .slice(-2),
  ).toEqual(['tainted', 'checked']);
});

test('a scout passes over the proofs that cannot matter to what follows', () => {
  const text =
    'Lemma a : True. wrong. Qed. Definition b : nat. exact 1. Defined. Section S. Variable h : False. Lemma c : 1 = 2. destruct h. Qed. End S. Check c.';
  const scout = opened(text, { mode: 'continuous', deferProofs: true });
  expect(scout.entries.filter(({ kind }) => kind === 'deferred').map(({ from, to }) => text.slice(from, to))).toEqual([
    'wrong. Qed.',
  ]);
  expect(progressOf(scout)).toMatchObject({ complete: false, frontier: text.length });
});

const SAMPLE = `Definition two := 2.
Lemma a : two = 2 /\\ True.
Proof. split. - reflexivity. - exact I. Qed.
Section S. Variable h : two = 2.
Lemma b : 2 = two. Proof. (* easy *) reflexivity. Qed.
End S.
Definition c : nat. exact two. Defined.
Check b : 2 = two.
Goal c = 2 /\\ True. split. apply a.
`;
const FRAGMENTS = [
  ' ',
  '\n',
  '.',
  '..',
  '(*',
  '*)',
  '(* c *)',
  '"',
  '-',
  '{',
  '}',
  '1',
  'x',
  ' idtac. ',
  ' Qed. ',
  ' Admitted. ',
  ' Abort. ',
  ' rewrite h. ',
  ' Check two. ',
  ' Definition d := 0. ',
  '',
];

const action = fc.oneof(
  fc.record({
    kind: fc.constant('edit' as const),
    place: fc.nat(999),
    length: fc.constantFrom(0, 0, 0, 1, 3, 12),
    insert: fc.constantFrom(...FRAGMENTS),
    atGap: fc.boolean(),
  }),
  fc.record({
    kind: fc.constantFrom(
      'forward' as const,
      'back' as const,
      'end' as const,
      'to' as const,
      'undo' as const,
      'interrupt' as const,
    ),
    place: fc.nat(999),
  }),
);

test.each(['stepping', 'continuous'] as const)(
  'after random edits, steps and interrupts, %s agrees with a batch check',
  async (mode) => {
    const property = fc.property(fc.array(fc.tuple(action, fc.nat(30), fc.boolean()), { maxLength: 14 }), (script) => {
      const document = new CheckedDocument(SAMPLE, () => initial, { mode });
      const undoing: Parameters<CheckedDocument['edit']>[0][] = [];
      for (const [step, work, arrivesMidway] of script) {
        const act = (): void => {
          const { text } = document;
          const offset = Math.floor((step.place / 999) * text.length);
          if (step.kind === 'edit') {
            const from = step.atGap ? text.lastIndexOf('. ', offset) + 1 : offset;
            const to = Math.min(from + step.length, text.length);
            undoing.push([{ from, to: from + step.insert.length, insert: text.slice(from, to) }]);
            document.edit([{ from, to, insert: step.insert }]);
          } else if (step.kind === 'undo') document.edit(undoing.pop() ?? []);
          else if (step.kind === 'interrupt') document.interrupt();
          else document.move({ kind: step.kind, offset });
        };
        let isPending = true;
        setInterruptSource(() => {
          if (isPending && arrivesMidway && document.running) {
            isPending = false;
            act();
          }
          return document.shouldStop;
        });
        for (let i = 0; i < work && document.hasWork; i++) document.step();
        setInterruptSource(() => false);
        if (isPending) act();
      }
      document.move({ kind: 'end' });
      settle(document);

      const failures: { from: number; to: number; message: string }[] = [];
      const batch = checkText(
        initial,
        document.text,
        {
          message() {},
          failure: ({ loc, doc }) => failures.push({ from: loc.start, to: loc.end, message: layout(doc) }),
        },
        false,
      );
      expect(errorsOf(document).slice(0, 1)).toMatchObject(failures);
      const reached: State = document.entries.find(({ outcome }) => outcome.failure)?.outcome.before ?? document.state!;
      expect(goalsOf(reached, null, display)).toEqual(goalsOf(batch.state, null, display));
      // A broken proof in a section goes on needing the variables that it last did, where a fresh check must assume all.
      const certain = (checked: CheckedDocument) =>
        errorsOf(checked).filter(({ message }) => !message.startsWith('The term "b"'));
      if (mode === 'continuous') expect(certain(document)).toEqual(certain(opened(document.text)));
    });
    await fc.assert(property, { seed: 20, numRuns: 300 });
  },
);
