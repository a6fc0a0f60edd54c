(* vm_compute: a generator of random numbers on full-width primitive integers. *)
Require Import Uint63 ZArith.
Open Scope uint63_scope.
Eval vm_compute in Pos.iter (fun s => (s * 6364136223846793005 + 1442695040888963407) lxor (s >> 17)) 1 40000000.
