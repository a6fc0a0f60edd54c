(** The connectives and quantifiers respect implication and equivalence. *)

Require Import Coq.Classes.Morphisms Coq.Program.Basics.

Local Ltac by_logic := compute; firstorder.

#[global] Instance not_impl_morphism : Proper (impl --> impl) not | 1.
Proof. by_logic. Qed.

#[global] Instance not_iff_morphism : Proper (iff ++> iff) not.
Proof. by_logic. Qed.

#[global] Instance and_impl_morphism : Proper (impl ==> impl ==> impl) and | 1.
Proof. by_logic. Qed.

#[global] Instance and_iff_morphism : Proper (iff ==> iff ==> iff) and.
Proof. by_logic. Qed.

#[global] Instance or_impl_morphism : Proper (impl ==> impl ==> impl) or | 1.
Proof. by_logic. Qed.

#[global] Instance or_iff_morphism : Proper (iff ==> iff ==> iff) or.
Proof. by_logic. Qed.

#[global] Instance iff_iff_iff_impl_morphism : Proper (iff ==> iff ==> iff) impl.
Proof. by_logic. Qed.

#[global] Instance ex_iff_morphism {A : Type} : Proper (pointwise_relation A iff ==> iff) (@ex A).
Proof. by_logic. Qed.

#[global] Instance ex_impl_morphism {A : Type} : Proper (pointwise_relation A impl ==> impl) (@ex A) | 1.
Proof. by_logic. Qed.

#[global] Instance ex_flip_impl_morphism {A : Type} : Proper (pointwise_relation A (flip impl) ==> flip impl) (@ex A) | 1.
Proof. by_logic. Qed.

#[global] Instance all_iff_morphism {A : Type} : Proper (pointwise_relation A iff ==> iff) (@all A).
Proof. by_logic. Qed.

#[global] Instance all_impl_morphism {A : Type} : Proper (pointwise_relation A impl ==> impl) (@all A) | 1.
Proof. by_logic. Qed.

#[global] Instance all_flip_impl_morphism {A : Type} : Proper (pointwise_relation A (flip impl) ==> flip impl) (@all A) | 1.
Proof. by_logic. Qed.
