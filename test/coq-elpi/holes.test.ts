// Holes, contexts and casts, as programs that build whole theories use them.
import { expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';

const START = 'From elpi Require Import elpi. Elpi Command c.\n';
const query = (code: string) => `Elpi Query lp:{{ ${code} }}.\n`;
const printed = (source: string) => accepts(START + source).replace(/\s+/g, ' ');

test.each([
  ['a quotation', 'F = (x\\ {{ @eq_refl _ lp:x }})'],
  ['an abbreviation', 'coq.locate-abbreviation "same" A, (pi x\\ coq.notation.abbreviation A [x] (F x))'],
  ['the body of an abbreviation', 'coq.locate-abbreviation "same" A, coq.notation.abbreviation-body A 1 (fun _ _ F)'],
])('a hole of %s does not depend on the variable that a term replaces', (_, making) => {
  const code = `${making}, coq.typecheck (F {{ 3 }}) T ok, coq.say {coq.term->string T}`;
  expect(printed(`Notation same x := (@eq_refl _ x). ${query(code)}`)).toContain('3 = 3');
});

test('an evar constraint gives a hole its type', () => {
  const code = 'evar X {{ nat }} X, coq.unify-eq X {{ true }} (error _), coq.typecheck X {{ nat }} ok, coq.say "typed"';
  expect(printed(query(code))).toContain('typed');
});

test('the clauses of a context may come in any order', () => {
  const code = 'pi a x\\ decl x `x` a => decl a `A` {{ Type }} => (coq.typecheck x a ok, coq.say "typed")';
  expect(printed(query(code))).toContain('typed');
});

test('a cast comes back as a cast', () => {
  expect(printed(`${query('coq.env.add-const "a" {{ S (1 : nat) }} _ _ _')} Print a.`)).toContain('S (1 : nat)');
});

test('an instance of the wrong length is refused', () => {
  const code = 'coq.univ-instance I [], coq.typecheck (pglobal {{:gref t }} I) _ _';
  expect(rejects(`${START} Polymorphic Definition t := Type. ${query(code)}`)).toContain('takes 1 universe levels');
});

test('a type may be declared before the database that abbreviates it', () => {
  accepts(`From elpi Require Import elpi. Elpi Db d lp:{{ typeabbrev size int. }}. Elpi Command c.
    Elpi Accumulate lp:{{ pred p i:size. p 1. }}. Elpi Accumulate Db d. Elpi Typecheck.`);
});

test('a definition given to a command may have a qualified name', () => {
  const source = 'Elpi Accumulate lp:{{ main [const-decl Name _ _] :- coq.say Name. }}. Elpi c Definition a.b := 1.';
  expect(printed(source)).toContain('a.b');
});

test('a tactic may call Ltac that uses abstract', () => {
  const source = `Ltac aside := abstract exact I. Elpi Tactic t.
    Elpi Accumulate lp:{{ solve G Left :- coq.ltac.call "aside" [] G Left. }}.
    Definition d : True. elpi t. Defined. Print d.`;
  expect(printed(source)).toContain('d_subproof');
});

test('a namespace inside a module is known once that is imported', () => {
  accepts(`From elpi.apps Require Import NES.
    Module M. NES.Begin A. Definition x := 1. NES.End A. End M.
    NES.Open A. Fail Check x. Import M. NES.Open A. Check x.`);
});

test('two holes that Coq has unified stay one', () => {
  const source = `#[arguments(raw)] Elpi Command raw.
    Elpi Accumulate lp:{{ main [const-decl _ (some Body) Raw] :-
      coq.elaborate-arity-skeleton Raw _ Arity ok,
      coq.elaborate-skeleton Body {coq.arity->term Arity} Term ok, coq.say {coq.term->string Term}. }}.
    Elpi raw Definition a m n (e : m = n) := f_equal S e.`;
  expect(printed(source)).toContain('fun (m n : nat) (e : m = n) => f_equal S e');
});
