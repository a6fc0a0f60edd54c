import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { check, rejects } from '../support/check';
import { printed } from '../support/output';

const folder = mkdtempSync(join(tmpdir(), 'bantam-files-'));
afterAll(() => rmSync(folder, { recursive: true }));
const inFolder = (source: string) => `Cd "${folder}". ${source}`;

describe('commands on files', () => {
  test('Load runs another file in place', () => {
    writeFileSync(join(folder, 'part.v'), 'Definition three := 3. Notation "#" := three.');
    expect(printed(inFolder('Load part. Compute #.'))).toBe('= 3 : nat');
  });

  test('an error in a loaded file names that file and its line', () => {
    writeFileSync(join(folder, 'faulty.v'), 'Check 0.\nCheck missing.');
    expect(rejects(inFolder('Load "faulty.v".'))).toMatch(/faulty\.v", line 2.*missing was not found/);
  });

  test('a loaded file may not load itself, nor leave a proof open', () => {
    writeFileSync(join(folder, 'loop.v'), 'Load loop.');
    writeFileSync(join(folder, 'unfinished.v'), 'Goal True.');
    expect(rejects(inFolder('Load loop.'))).toContain('loads itself');
    expect(rejects(inFolder('Load unfinished.'))).toContain('cannot leave open proofs');
    expect(rejects('Load nowhere.')).toContain("Can't find file nowhere.v");
  });

  test('Add LoadPath binds a folder, for its own files too, until it is removed', () => {
    mkdirSync(join(folder, 'extra'));
    writeFileSync(join(folder, 'extra/Base.v'), 'Definition one := 1.');
    writeFileSync(join(folder, 'extra/User.v'), 'Require Extra.Base. Definition two := S Base.one.');
    const added = inFolder('Add LoadPath "extra" as Extra.');
    expect(printed(`${added} Require Extra.User. Compute User.two.`)).toBe('= 2 : nat');
    expect(rejects(`${added} Remove LoadPath "extra". Require Extra.User.`)).toContain('Cannot find a physical path');
  });

  test('Cd moves the files that commands write', () => {
    expect(printed(inFolder('Redirect "answer" Check 0. Pwd.'))).toBe(folder);
    expect(readFileSync(join(folder, 'answer.out'), 'utf8')).toMatch(/^0\s+: nat\n$/);
    expect(rejects(inFolder('Cd "absent".'))).toContain('No such file or directory');
  });
});

describe('queries', () => {
  const modules = `Module Type Sized. Parameter size : nat. End Sized.
    Module Small. Definition size := 1. End Small.
    Module Twice (X : Sized). Definition size := 2 * X.size. End Twice.`;

  test('Print Module shows the expressions that were written', () => {
    expect(printed(`${modules} Module Hidden : Sized := Small. Print Hidden.`)).toBe('Module Hidden : Sized := Small');
    expect(printed(`${modules} Module Big := Twice Small. Print Big.`)).toBe(
      'Module Big : Sig Definition size : nat. End := (Twice Small)',
    );
    expect(printed(`${modules} Print Twice.`)).toBe(
      'Module Twice := Functor (X:Sized) Struct Definition size : nat. End',
    );
  });

  test('Print Sorted Universes puts each level on the lowest rung', () => {
    expect(printed('Universes a b c. Constraint a < b, b <= c. Print Sorted Universes Subgraph (a b c).')).toBe(
      'Set < Type.0 Type.0 < Type.1 a = Type.0 b = Type.1 c = Type.1',
    );
  });

  test('Search inserts coercions in its patterns', () => {
    const source = `Axiom holds : bool -> Prop. Coercion holds : bool >-> Sortclass. Axiom flip : bool -> bool.
      Axiom flipped : flip false. Axiom unrelated : flip true = false.`;
    expect(printed(`${source} Search headconcl:(flip _).`)).toBe('flipped: flip false');
    expect(printed(`${source} Search is:Coercion "holds".`)).toBe('holds: bool -> Prop');
  });

  test('Print Assumptions says what an absurd axiom was used for', () => {
    expect(printed('Axiom absurd : False. Definition any : nat := match absurd with end. Print Assumptions any.')).toBe(
      'Axioms: absurd : False used in any to prove nat',
    );
  });

  test('Locate and Print know tactics', () => {
    expect(printed('Ltac rest := idtac. Locate rest. Print rest.')).toMatch(/^Ltac \S*Top\.rest Ltac rest := idtac$/);
  });

  test('an answer is cut at Printing Depth', () => {
    const source = 'Axiom f : nat -> nat. Check f (f (f (f (f 0)))).';
    expect(printed(source)).not.toContain('...');
    expect(printed(`Set Printing Depth 6. ${source}`)).toBe('f (f ...) : nat');
  });
});

describe('options', () => {
  test('a coercion in the table Printing Coercion is shown', () => {
    const source = 'Axiom rank : bool -> nat. Coercion rank : bool >-> nat. Add Printing Coercion rank.';
    expect(printed(`${source} Check S true. Remove Printing Coercion rank. Check S true.`)).toBe(
      'S (rank true) : nat S true : nat',
    );
  });

  test('Set Diffs "removed" shows the goal before the last step too', () => {
    expect(printed('Set Diffs "removed". Goal 1 + 1 = 2. simpl. Show. Abort.')).toMatch(/1 \+ 1 = 2 =+ 2 = 2$/);
    expect(rejects('Set Diffs "sometimes".')).toContain('only accepts');
  });

  test('Hyps Limit leaves out the oldest hypotheses', () => {
    expect(printed('Set Hyps Limit 1. Goal forall (n : nat) (b : bool), True. intros. Show. Abort.')).toMatch(
      /^1 goal \. b : bool =+ True$/,
    );
  });

  test('an option without effect says so', () => {
    expect(check('Set Dump Bytecode.').warnings).toEqual([expect.stringContaining('has no effect')]);
  });

  test('Set Debug switches one component on and off', () => {
    expect(printed('Set Debug "vernacinterp". Set Debug "-vernacinterp". Check 0.')).toBe(
      'Debug: [vernacinterp] interpreting: Set Debug "-vernacinterp" 0 : nat',
    );
  });
});
