import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { check } from '../support/check';
import { project } from '../support/project';

const START = 'From elpi Require Import elpi. Elpi Command c.\n';
const query = (code: string) => `Elpi Query lp:{{ ${code} }}.\n`;

function printed(source: string) {
  const { output, error } = check(START + source);
  expect(error).toBeNull();
  return String(output).replace(/\s+/g, ' ');
}
const failure = (source: string) => check(START + source).error;

test.each(readdirSync('resources/examples').filter((name) => name.startsWith('Elpi')))(
  'the example %s checks without a warning',
  (name) => {
    expect(check(readFileSync(`resources/examples/${name}`, 'utf8'))).toMatchObject({ error: null, warnings: [] });
  },
);

describe('quotations', () => {
  test('nest, and keep the binders of the two languages apart', () => {
    const term = 'fun `n` {{ nat }} x\\ {{ fun x : bool => (x, lp:{{ app [{{ S }}, x] }}) }}';
    expect(printed(query(`T = (${term}), coq.typecheck T _ ok, coq.say {coq.term->string T}`))).toContain(
      'fun (n : nat) (x : bool) => (x, S n)',
    );
  });

  test('place an error at its token', () => {
    expect(failure(query('X = {{ 1 + missing }}'))).toMatchObject({ text: 'missing' });
    expect(failure('Elpi Accumulate lp:{{ main [int "three"]. }}. Elpi Typecheck.')).toMatchObject({ text: '"three"' });
  });
});

describe('the environment', () => {
  test('refuses what is ill typed, not positive or not guarded', () => {
    expect(failure(query('coq.env.add-const "bad" {{ I }} {{ False }} _ _'))?.message).toMatch(/False/);
    expect(failure(query('coq.env.add-const "bad" {{ fix f (n : nat) : False := f n }} _ _ _'))?.message).toMatch(
      /ill-formed/,
    );
    const negative = 'inductive "t" tt (arity {{ Set }}) t\\ [constructor "k" (arity {{ (lp:t -> False) -> lp:t }})]';
    expect(failure(query(`coq.env.add-indt (${negative}) _`))?.message).toMatch(/strictly positive/);
  });

  test('forgets a declaration on backtracking', () => {
    expect(
      printed(
        `${query('(coq.env.add-const "a" {{ 1 }} _ _ _, fail) ; coq.env.add-const "a" {{ true }} _ _ _')} Check a.`,
      ),
    ).toContain('a : bool');
  });

  test('copies an inductive type under other names', () => {
    const copy =
      'coq.locate "list" (indt I), coq.env.indt-decl I D, R = (a\\ b\\ b is a ^ "2"), coq.env.add-indt {coq.rename-indt-decl (=) R R D} _';
    expect(printed(`${query(copy)} Check cons2.`)).toContain('list2');
  });

  test('discharges sections and closes modules', () => {
    const steps =
      'coq.env.begin-module "M" none, coq.env.begin-section "S", coq.env.add-section-variable "v" {{ bool }} V, coq.env.add-const "f" (global (const V)) _ _ _, coq.env.end-section, coq.env.end-module _';
    expect(printed(`${query(steps)} Check M.f.`)).toContain('M.f : bool -> bool');
  });

  test('lists a default canonical instance', () => {
    const setup = 'Structure box := { content : Type }. Canonical any (T : Type) := {| content := T |}. ';
    expect(printed(setup + query('coq.CS.db L, std.mem L (cs-instance _ P {{:gref any }}), coq.say P'))).toContain(
      'cs-default',
    );
  });

  test('builds a match, and reduces it', () => {
    const build =
      'coq.build-match {{ 2 }} {{ nat }} (_\\ _\\ _\\ r\\ r = {{ nat }}) (k\\ _\\ xs\\ _\\ r\\ if (xs = [r]) true (r = k)) M';
    expect(printed(query(`${build}, coq.typecheck M _ ok, whd1 M R, coq.say "is" {coq.term->string R}`))).toContain(
      'is 1',
    );
  });
});

describe('phases and attributes', () => {
  const twoPhases = (
    interp: string,
  ) => `#[synterp] Elpi Accumulate lp:{{ main-synterp _ 5 :- coq.env.begin-module "A" none, coq.env.end-module _. }}.
    Elpi Accumulate lp:{{ main-interp _ N :- ${interp}. }}. Elpi c.`;

  test('execution gets the result of parsing, and must repeat its modules', () => {
    expect(
      printed(twoPhases('coq.say "got" N, coq.synterp-actions L, std.forall L coq.replay-synterp-action')),
    ).toContain('got 5');
    expect(failure(twoPhases('coq.env.begin-module "B" none'))?.message).toMatch(/parsing phase/);
  });

  test('skip and only choose by version', () => {
    const add = (attribute: string, word: string) =>
      `#[${attribute}] Elpi Accumulate lp:{{ main _ :- coq.say "${word}". }}.`;
    expect(
      printed(
        `${add('skip="8.16"', 'a')} ${add('only="9"', 'b')} ${add('only="8"', 'chosen')} Elpi Export c As Run. Run.`,
      ),
    ).toBe('chosen');
  });
});

describe('tactics', () => {
  test('call the Ltac that they are given', () => {
    expect(
      printed(`Elpi Tactic t. Elpi Accumulate lp:{{ solve (goal C R T P [tac F]) GL :- coq.ltac.call-ltac1 F (goal C R T P []) GL. }}.
      Goal True /\\ 1 = 1. elpi t ltac_tactic:(split; [exact I |]). match goal with |- ?g => idtac g end. reflexivity. Qed.`),
    ).toContain('1 = 1');
  });

  test('cannot get a wrong proof past Qed', () => {
    expect(
      failure(
        'Elpi Tactic t. Elpi Accumulate lp:{{ solve G GL :- refine.no_check {{ I }} G GL. }}. Goal False. elpi t. Qed.',
      ),
    ).toMatchObject({ text: 'Qed.' });
  });
});

test('a database and its added clauses survive Require', () => {
  const { run } = project({
    'A.v': `${START} Elpi Db d lp:{{ pred known o:gref. }}. ${query('coq.elpi.accumulate _ "d" (clause _ _ (known {{:gref nat }}))')}`,
    'B.v': `From elpi Require Import elpi. Require Import A. Elpi Command b. Elpi Accumulate Db d. ${query('known X')}`,
  });
  expect(run('check', 'B.v')).toMatchObject({ status: 0, stdout: expect.stringContaining('X = indt «nat»') });
});

test('Elpi Print writes the clauses that no filter hides, as text even in HTML', () => {
  const { root, run } = project({
    'A.v': `${START} Elpi Accumulate lp:{{ p "<b>". :name "secret" p "x". }}. Elpi Print c "out" "sec".`,
  });
  expect(run('check', 'A.v').status).toBe(0);
  expect(readFileSync(`${root}/out.txt`, 'utf8')).toBe('p "<b>".\n');
  expect(readFileSync(`${root}/out.html`, 'utf8')).toContain('p "&#60;b&#62;".');
});
