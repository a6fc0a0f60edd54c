import { expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';

test.each([
  [
    'apply gives up on a flexible head against a primitive projection',
    `Set Primitive Projections. Record bundle := { carrier : Type }.
     Axiom refute : forall (A : Type) (R : A -> A -> Type) x y, True -> R x y -> False.
     Goal forall b, carrier b -> False. intro b. Timeout 5 try apply refute. Abort.`,
  ],
  [
    'hnf goes on after a projection that simpl never unfolds',
    `Set Primitive Projections. Record claim := { says : nat -> Prop }. Arguments says : simpl never.
     Definition bound n := forall m, m < n.
     Goal says {| says := bound |} 0. intro m. Abort.`,
  ],
  [
    'Implicit Types apply to generalized variables',
    `Generalizable All Variables. Class Small {A : Type} (x : A) := {}.
     Implicit Types n : nat. Lemma l \`{!Small n} : True. Proof. exact I. Qed. Check @l 0.`,
  ],
  [
    'the holes of an Ltac variable match anything in a pattern',
    `Goal 1 = 2 -> True. intro.
     let p := open_constr:(_ = _ :> nat) in match goal with H : p |- _ => clear H end. Abort.`,
  ],
  [
    'a type in a named universe is template polymorphic',
    'Inductive box@{u} (A : Type@{u}) : Type@{u} := put : A -> box A. Check box nat : Set.',
  ],
  [
    'a class of coercions may be an abbreviation',
    `Record pack (n : nat) := { run : nat -> nat }. Section S. Variable n : nat.
     Notation packed := (pack n). Definition go (p : packed) := run n p.
     Coercion go : packed >-> Funclass. Check fun p : packed => p 0. End S.`,
  ],
  [
    'a declared reduction needs no Import',
    `Module M. Declare Reduction sums := cbv [Nat.add]. End M. Definition two := Eval sums in 1 + 1.`,
  ],
  [
    'the premises of a lemma under a cast are its own',
    `Definition wish := 0 = 0. Axiom grant : wish -> False.
     Goal False. apply (grant : 0 = 0 -> False). lazymatch goal with |- wish => reflexivity end. Qed.`,
  ],
  [
    'generalize sees through a cast on the function',
    `Goal 1 + 2 = 0. generalize ((plus 1 : nat -> nat) 2). lazymatch goal with |- forall n, n = 0 => idtac end. Abort.`,
  ],
])('%s', (_, source) => void accepts(source));

test.each([
  ['#[universes(template)] Inductive flat : Type := of_nat : nat -> flat.', 'not polymorphic on any universe'],
  ['Axiom pick : forall A, A -> A. Arguments pick {A} _, A _.', 'Multiple sequences of implicit arguments'],
  ['Universe u. Constraint Prop <= u.', 'cannot mention Prop'],
  ['#[deprecated(since="1")] Definition old := 0.', 'does not support this attribute'],
  ['#[deprecated(since="1", since="2")] Notation old := 0.', 'Ill formed'],
])('refuses %s', (source, message) => expect(rejects(source)).toContain(message));
