import { expect, test } from 'vitest';
import { printed } from '../support/output';

test.each([
  ['an empty universe instance', 'Polymorphic Definition zero := 0. Print zero.', 'zero@{} = 0 : nat'],
  [
    'declared constraints, strict ones first',
    'Polymorphic Definition d@{a b c | b <= c, a < b} := 0. Set Printing Universes. Print d.',
    'd@{a b c} = 0 : nat (* a b c |= a < b b <= c *)',
  ],
  [
    'the coercion graph by name',
    `Axioms (Z Y X : Type) (zy : Z -> Y) (xz : X -> Z).
     Coercion zy : Z >-> Y. Coercion xz : X >-> Z. Print Graph. Print Coercions.`,
    '[xz; zy] : X >-> Y [xz] : X >-> Z [zy] : Z >-> Y xz zy',
  ],
  [
    'a module with its own coercions',
    'Module M. Record box := { content :> Type }. Axiom pick : forall b : box, b. End M. Print M.',
    'Module M := Struct Record box : Type := Build_box { content : Type }. Definition content : box -> Type. ' +
      'Parameter pick : forall b : box, b. End',
  ],
  [
    'a module type that mentions its submodule, in short',
    'Module Type T. Module Inner. Axiom t : Set. End Inner. Axiom x : Inner.t. End T. Print T.',
    'Module Type T = Sig Module Inner Parameter x End',
  ],
  [
    'the type of an existential variable as a term',
    'Check fst (_ : nat * bool).',
    'fst (?p : nat * bool) : nat where ?p : [ |- (nat * bool)%type]',
  ],
  [
    'the holes of refine as goals',
    'Goal exists n, n = 1. refine (ex_intro _ _ _). Show. Abort.',
    '1 focused goal (shelved: 1) ============================ ?Goal = 1',
  ],
  [
    'postponed unification problems',
    'Axiom k : bool. Unset Solve Unification Constraints. Goal True. refine (bool_rect _ _ _ k). Show. Abort.',
    '2 focused goals (shelved: 1) ============================ ?Goal true goal 2 is: ?Goal false ' +
      'unification constraint: ?Goal k <= True',
  ],
  [
    'a definition at the head of recursive binders',
    `Notation "'every' x .. y , P" := (forall x, .. (forall y, P) ..) (at level 200, x binder).
     Check let a := 1 in forall n, n = a.`,
    'every (a := 1) (n : nat), n = a : Prop',
  ],
  [
    'an axiom behind a signature, with its type',
    `Module Type T. Parameter n : nat. End T.
     Module M : T. Axiom secret : nat. Definition n := secret. End M. Print Assumptions M.n.`,
    'Axioms: Top.M.secret : nat',
  ],
  [
    'the least set of section variables',
    `Section S. Variable a : nat. Let b := a. Let c := 0. Set Suggest Proof Using.
     Lemma l : True. Proof. pose b. pose c. exact I. Qed. End S.`,
    'The proof of l should start with one of the following commands: Proof using b.',
  ],
  [
    'spaces around a token in brackets',
    `Notation "a '[+]' b" := (a + b) (at level 50). Check fun n => n + n.`,
    'fun n : nat => n [+] n : nat -> nat',
  ],
  [
    'an arity as it was written',
    'Definition pred := nat -> Prop. Inductive none : pred := . Print none.',
    'Inductive none : pred := .',
  ],
  [
    'the definitions that cbv unfolds',
    'Definition one := 1. Set Debug "Cbv". Eval cbv in one.',
    'Debug: [Cbv] Unfolding Top.one = 1 : nat',
  ],
])('prints %s', (_, source, expected) => expect(printed(source)).toBe(expected));
