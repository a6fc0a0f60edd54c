(** The laws of commutative semirings and rings, as [Add Ring] takes them. *)

Set Implicit Arguments.

Section Laws.
  Variables (R : Type) (rO rI : R) (radd rmul rsub : R -> R -> R) (ropp : R -> R) (req : R -> R -> Prop).
  Local Infix "+" := radd.
  Local Infix "*" := rmul.
  Local Infix "==" := req (at level 70, no associativity).

  Record semi_ring_theory : Prop := mk_srt {
    SRadd_0_l : forall n, rO + n == n;
    SRadd_comm : forall n m, n + m == m + n;
    SRadd_assoc : forall n m p, n + (m + p) == (n + m) + p;
    SRmul_1_l : forall n, rI * n == n;
    SRmul_0_l : forall n, rO * n == rO;
    SRmul_comm : forall n m, n * m == m * n;
    SRmul_assoc : forall n m p, n * (m * p) == (n * m) * p;
    SRdistr_l : forall n m p, (n + m) * p == n * p + m * p
  }.

  Record ring_theory : Prop := mk_rt {
    Radd_0_l : forall x, rO + x == x;
    Radd_comm : forall x y, x + y == y + x;
    Radd_assoc : forall x y z, x + (y + z) == (x + y) + z;
    Rmul_1_l : forall x, rI * x == x;
    Rmul_comm : forall x y, x * y == y * x;
    Rmul_assoc : forall x y z, x * (y * z) == (x * y) * z;
    Rdistr_l : forall x y z, (x + y) * z == x * z + y * z;
    Rsub_def : forall x y, rsub x y == x + ropp y;
    Ropp_def : forall x, x + ropp x == rO
  }.
End Laws.
