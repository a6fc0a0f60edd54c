(** All that programming with [Program] needs. *)

Require Export Coq.Program.Utils Coq.Program.Wf Coq.Program.Equality Coq.Program.Subset Coq.Program.Basics.
Require Export Coq.Logic.FunctionalExtensionality.
Require Coq.Lists.List Coq.Arith.Wf_nat.
Export List.ListNotations.

Open Scope program_scope.

Notation "()" := Datatypes.unit : type_scope.
Notation "()" := tt.
