import { describe, expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';

describe('inductive types', () => {
  test('an anonymous Type becomes the least sort that fits', () => {
    accepts(`
      Inductive one := only. Inductive two := l | r. Inductive box (A : Type) := put (a : A).
      Definition sorts := (one : Prop, two : Set, box True : Prop, box nat : Set).`);
    expect(rejects('Inductive two := l | r. Definition p : Prop := two.')).toContain('expected to have type');
    expect(rejects('Inductive big : Set := wrap (A : Set).')).toContain('must be in Type');
  });

  test('conclusions and implicit parameters are inferred', () => {
    accepts(`
      Inductive seq {A : Type} := stop | more (a : A) (rest : seq).
      Definition two : seq := more 1 (more 2 stop).`);
  });

  test('parameters before a bar are left out of recursive occurrences', () => {
    accepts(`
      Inductive reach (R : nat -> nat -> Prop) | (a : nat) : nat -> Prop :=
      | here : reach a a
      | step b c : R a b -> reach b c -> reach a c.
      Definition use : reach eq 0 0 := step eq 0 0 0 eq_refl (here eq 0).`);
  });

  test('a variant may not be recursive', () => {
    expect(rejects('Variant v := again (x : v).')).toContain('cannot be recursive');
  });
});

describe('schemes', () => {
  test('functional arguments get hypotheses under their binders', () => {
    accepts(`
      Inductive ord := zero | limit (f : nat -> ord).
      Definition use : forall P : ord -> Type,
        P zero -> (forall f, (forall n, P (f n)) -> P (limit f)) -> forall o, P o := ord_rect.`);
  });

  test('a proposition gets a principle that ignores the proof, and only into Prop', () => {
    const either = 'Inductive either (A : Prop) : Prop := l (a : A) | r (a : A).';
    accepts(`${either} Definition use : forall A P : Prop, (A -> P) -> (A -> P) -> either A -> P := either_ind.`);
    expect(rejects(`${either} Scheme s := Induction for either Sort Set.`)).toContain('not allowed');
  });

  test('parameters that vary are arguments of the predicate', () => {
    accepts(`
      Inductive nest (A : Type) := leaf (a : A) | deeper (n : nest (A * A)).
      Definition use : forall P : forall A, nest A -> Prop,
        (forall A a, P A (leaf A a)) -> (forall A n, P (A * A)%type n -> P A (deeper A n)) ->
        forall A n, P A n := nest_ind.`);
  });

  test('mutual principles can be combined', () => {
    accepts(`
      Inductive tree := node (f : forest) with forest := none | some (t : tree) (f : forest).
      Scheme on_tree := Induction for tree Sort Prop with on_forest := Induction for forest Sort Prop.
      Combined Scheme on_both from on_tree, on_forest.
      Definition use : forall (P : tree -> Prop) (Q : forest -> Prop),
        (forall f, Q f -> P (node f)) -> Q none -> (forall t, P t -> forall f, Q f -> Q (some t f)) ->
        (forall t, P t) /\\ (forall f, Q f) := on_both.`);
  });
});

describe('records', () => {
  test('projections may depend on earlier fields and on defined ones', () => {
    accepts(`
      Record bounded := { value : nat; next := S value; positive : next <> 0 }.
      Definition use (b : bounded) : S (value b) <> 0 := positive b.`);
  });

  test('data cannot be projected out of a proposition', () => {
    const record = 'Record hidden : Prop := { secret : nat; fact : True }.';
    accepts(`${record} Definition use := fact.`);
    expect(rejects(`${record} Definition use := secret.`)).toContain('was not found');
  });

  test('only primitive records have eta', () => {
    const eta = 'Record pt := { x : nat }. Definition eta p : p = {| x := x p |} := eq_refl.';
    accepts(`#[projections(primitive)] ${eta}`);
    expect(rejects(eta)).toContain('expected to have type');
  });

  test('a field marked :> is a coercion', () => {
    accepts('Record pointed := { carrier :> Type; point : carrier }. Definition use (p : pointed) : p := point p.');
  });
});

describe('classes', () => {
  const classes = `
    Class Zero A := { zero : A }.
    Class Sized A := { sized_zero :> Zero A; size : A -> nat }.
    #[local] Instance nat_zero : Zero nat := { zero := 0 }.`;

  test('missing methods are searched for, and substructures are instances', () => {
    accepts(`${classes}
      #[local] Instance : Sized nat := { size n := n }.
      Definition empty A \`{Sized A} := size zero.
      Definition use : @empty nat Sized_instance_0 = 0 := eq_refl.`);
  });

  test('a missing method is an error, or with refine a goal', () => {
    expect(rejects(`${classes} #[local] Instance s : Sized nat := {}.`)).toMatch(/Cannot infer|unresolved/);
    accepts(`${classes} #[local, refine] Instance s : Sized nat := {}. exact S. Defined.`);
  });

  test('an instance must be of a class, and name its methods', () => {
    expect(rejects('#[local] Instance n : nat := 0.')).toBe('nat is not a declared type class.');
    expect(rejects(`${classes} #[local] Instance z : Zero bool := { one := true }.`)).toContain('Unbound method');
  });
});

test('Rewriting Schemes gives an equality its principles', () => {
  accepts(`Set Rewriting Schemes. Inductive same A (a : A) : A -> Prop := refl : same A a a.
    Definition back : forall A a b (P : A -> Type), P b -> same A a b -> P a := same_rew_r.
    Definition image : forall A a B (f : A -> B) b, same A a b -> f a = f b := same_congr.
    Definition flip : forall A a b, same A a b -> same A b a := same_sym_internal.`);
});

test('a pattern that names a local definition keeps the scopes of the later arguments', () => {
  accepts(`Inductive t := c (n : nat) (m := n) (b : bool).
    Notation "0" := true : bool_scope.
    Definition f x := match x with c _ _ 0 => 1 | _ => 2 end.`);
});
