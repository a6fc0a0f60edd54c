(** A command: [Count t as n] defines [n] as the number of constructors of [t]. *)
From elpi Require Import elpi.

Elpi Command Count.
Elpi Accumulate lp:{{
  pred numeral i:list A, o:term.
  numeral [] {{ O }}.
  numeral [_ | Rest] {{ S lp:Smaller }} :- numeral Rest Smaller.

  main [str Type, str "as", str Name] :- !,
    std.assert! (coq.locate Type (indt Inductive)) "an inductive type is expected",
    coq.env.indt Inductive _ _ _ _ Constructors _,
    coq.env.add-const Name {numeral Constructors} {{ nat }} @transparent! _.
  main _ :- coq.error "Usage: Count TYPE as NAME.".
}}.
Elpi Typecheck.
Elpi Export Count.

Inductive season := Spring | Summer | Autumn | Winter.

Count season as seasons.

Example four_seasons : seasons = 4.
Proof. reflexivity. Qed.
