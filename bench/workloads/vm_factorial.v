(* vm_compute: binary numbers of thousands of digits. *)
Require Import ZArith.
Open Scope Z_scope.
Fixpoint product (n : nat) (k : Z) := match n with O => 1 | S m => k * product m (k + 1) end.
Eval vm_compute in product 2500 1 mod 1000000007.
