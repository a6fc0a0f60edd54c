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

  test('give a registered name its implicit arguments, unless it has @', () => {
    const sizes =
      '{{ lib:elpi.eq 1 2 }} = app A, {{ lib:@elpi.eq nat 1 2 }} = app B, coq.say "sizes" {std.length A} {std.length B}';
    expect(printed(query(sizes))).toContain('sizes 4 4');
  });

  test('let a spilled goal see the binders of a fixpoint and of a let', () => {
    const term = 'fix f (n : nat) {struct n} : nat := let m : nat := n in lp:{{ {typed {{ f m }} } }}';
    expect(
      printed(
        `Elpi Accumulate lp:{{ pred typed i:term, o:term. typed T T :- coq.typecheck T {{ nat }} ok. }}. ${query(`T = {{ ${term} }}`)}`,
      ),
    ).toContain('T = fix');
  });

  test('have a primitive projection only where it is written after its record', () => {
    const setup = 'Set Primitive Projections. Record r := { f : nat }. Axiom x : r. ';
    expect(
      printed(setup + query('{{ x.(f) }} = app [primitive _, _], {{ f x }} = app [global _, _], coq.say "both"')),
    ).toContain('both');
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

describe('universes', () => {
  const levels = 'coq.univ.new U, coq.univ.new V, coq.univ.variable U A, coq.univ.variable V B';

  test('a declaration binds the levels that it is told to, and no others', () => {
    const record = (bound: string) =>
      query(
        `${levels}, @udecl! ${bound} ff [] tt => coq.env.add-indt (record "r" (sort (typ V)) "mk" (field _ "t" (sort (typ U)) _\\ end-record)) I, coq.env.univpoly? (indt I) N`,
      );
    expect(printed(record('[B, A]'))).toContain('N = 2');
    expect(failure(record('[B]'))?.message).toMatch(/unbound/);
  });

  test('a type can be bounded by the sort that type checking gives', () => {
    expect(
      printed(query(`${levels}, coq.typecheck (sort (typ U)) (sort S) ok, coq.sort.leq (typ V) S, coq.say "bounded"`)),
    ).toContain('bounded');
  });

  test('a database takes only global levels', () => {
    const adding = `Elpi Db d lp:{{ pred k o:univ. }}. ${query('coq.elpi.accumulate _ "d" (clause _ _ (k {coq.univ.new}))')}`;
    expect(failure(adding)?.message).toMatch(/not global/);
  });
});

describe('declarations as arguments', () => {
  const show =
    'Elpi Accumulate lp:{{ main [const-decl _ (some B) _] :- coq.say {coq.term->string B}. main [D] :- coq.say D. }}.';

  test('may ask for a reduction', () => {
    expect(printed(`${show} Elpi c Definition d := Eval compute in 2 * 3.`)).toBe('6');
  });

  test('leave the uniform parameters out of a raw type', () => {
    const raw = `#[arguments(raw)] Elpi Command r. ${show} Elpi r Inductive t A := k : t A ->`;
    expect(printed(`${raw} t A.`)).toContain('[constructor k (arity (prod `_` c1 c2 \\ c1))]');
    expect(failure(`${raw} t nat.`)?.message).toMatch(/applied to its parameter A/);
  });

  test('cannot be mutual', () => {
    expect(failure(`${show} Elpi c Inductive a := with b := .`)?.message).toMatch(/mutual inductive/);
  });

  test('are refused with an error that Fail catches when they have no form in Elpi', () => {
    expect(failure(`${show} Fail Elpi c Record r := { a : nat; b := a }.`)).toBeNull();
  });
});

test('the type checker tries every type of an overloaded constant', () => {
  const clause = 'pred more i:prop, o:prop. more (H :- L) (H :- M) :- std.append [true] L M.';
  expect(failure(`Elpi Accumulate lp:{{ ${clause} }}. Elpi Typecheck.`)).toBeNull();
});

describe('applications', () => {
  test('a namespace can be opened again, and nests', () => {
    const source = `From elpi.apps Require Import NES.
      NES.Begin A. Definition x := 1. NES.Begin B. Definition y := x. NES.End B. NES.Begin B. Definition z := y. NES.End A.B.
      Fail Check x. NES.Begin A. Definition x := 2. NES.End A. Compute (A.x, A.B.z). NES.Open A.B. Check y.`;
    expect(printed(source)).toContain('= (2, 1)');
    expect(failure('From elpi.apps Require Import NES. NES.Begin A. NES.End B.')?.message).toMatch(/does not end in B/);
  });

  test('a locked definition unfolds only by rewriting', () => {
    const source = `From Coq Require Import ssreflect. From elpi.apps Require Import locker.
      lock Definition a := 1. mlock Definition b := 2.
      Goal a + b = 3. Fail reflexivity. by rewrite !unlock. Qed.`;
    expect(failure(source)).toBeNull();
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

  test('a query may have a code for each phase', () => {
    const both = (interp: string) => `Elpi Query lp:{{ coq.env.begin-section "S" }} lp:{{ ${interp} }}.`;
    expect(failure(`${both('coq.env.begin-section "S"')} End S.`)).toBeNull();
    expect(failure(both('true'))?.message).toMatch(/did not repeat/);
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

  test('let Ltac catch coq.ltac.fail, and nothing else', () => {
    const trying = (body: string) =>
      failure(`Elpi Tactic t. Elpi Accumulate lp:{{ solve _ _ :- ${body}. }}. Goal True. try elpi t. Abort.`);
    expect(trying('coq.ltac.fail 0 "soft"')).toBeNull();
    expect(trying('coq.error "hard"')?.message).toBe('hard');
    expect(trying('fail')?.message).toMatch(/without giving a specific error/);
  });

  test('solve the holes of a term in a command', () => {
    const solve = 'coq.typecheck T {{ nat }} ok, coq.ltac.collect-goals T [G] _, coq.ltac.open (refine {{ 3 }}) G []';
    expect(printed(query(`${solve}, coq.say "is" {coq.term->string T}`))).toContain('is 3');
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
