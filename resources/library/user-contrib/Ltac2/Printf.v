(** Formatted messages: [%s] is a string, [%i] an integer, [%I] an identifier, [%t] a term, and [%a] a printer with its
    argument. *)

From Ltac2 Require Message.

Ltac2 fprintf format := Message.Format.kfprintf (fun message => message) format.
Ltac2 printf format := Message.Format.kfprintf Message.print format.

Ltac2 Notation "fprintf" f(format) := fprintf f.
Ltac2 Notation "printf" f(format) := printf f.
