import { describe, expect, test } from 'vitest';
import { accepts, check, rejects } from '../support/check';

/** Checks that two terms are read as the very same one. */
const same = (a: string, b: string) =>
  ` Goal True. let one := constr:(${a}) in let other := constr:(${b}) in constr_eq one other. Abort.`;
const printed = (source: string) => accepts(source).split('\n     : ')[0];

describe('levels', () => {
  test('associativity and precedence', () => {
    accepts(`
      Parameters l r : nat -> nat -> nat.
      Infix "<+<" := l (at level 50, left associativity).
      Infix ">+>" := r (at level 60, right associativity).
      ${same('1 <+< 2 <+< 3 >+> 4 >+> 5', 'r (l (l 1 2) 3) (r 4 5)')}`);
  });

  test('a binder may follow an operator of a tighter level', () => {
    accepts(same('True /\\ forall n : nat, n = n /\\ True', 'and True (forall n : nat, and (n = n) True)'));
  });

  test('a notation cannot change its level, nor a level its associativity', () => {
    expect(rejects('Notation "x + y" := (x * y) (at level 30).')).toContain('is already defined at level 50');
    expect(rejects('Notation "x +> y" := (x * y) (at level 50, right associativity).')).toContain('left associativity');
    expect(rejects('Notation "x .3" := (S x) (at level 1, right associativity).')).toContain('left associativity');
    expect(rejects('Notation "x +> y" := (x * y).')).toContain('must have an explicit level');
  });

  test('braces around operands select their own notation', () => {
    accepts(same('{ True } + { False }', 'sumbool True False') + same('nat + { True }', 'sumor nat True'));
  });
});

describe('recursive notations', () => {
  const lists = `
    Notation "[ ]" := nil.
    Notation "[ x ]" := (cons x nil).
    Notation "[ x ; y ; .. ; z ]" := (cons x (cons y .. (cons z nil) ..)).`;

  test('to the right and to the left', () => {
    accepts(lists + same('[1; 2; 3]', 'cons 1 (cons 2 (cons 3 nil))') + same('(1, 2, 3)', 'pair (pair 1 2) 3'));
  });

  test('in patterns', () => {
    expect(accepts(`${lists} Compute match [4; 5; 6] with [_; n; _] => n | _ => 0 end.`)).toContain('= 5');
  });

  test('over binders, with definitions and patterns among them', () => {
    accepts(
      same(
        "exists (a b : nat) (c := a) '((d, e) : nat * nat), c = d",
        "ex (fun a : nat => ex (fun b : nat => let c := a in ex (fun '((d, e) : nat * nat) => c = d)))",
      ),
    );
  });

  test('over arguments', () => {
    accepts(
      `Notation "f $ x , .. , y" := (.. (f x) .. y) (at level 65, x at level 9, y at level 9). ${same('plus $ 1, 2', 'plus 1 2')}`,
    );
  });
});

describe('binders in notations', () => {
  test("a body's own variable does not capture the user's", () => {
    expect(
      accepts(`Notation "'const' e" := (fun x : nat => e) (at level 10). Compute (fun x : nat => const x) 1 2.`),
    ).toContain('= 1');
  });

  test('a variable may be a pattern', () => {
    const source = `
      Notation "'try' p <- e ;; k" := (match e with Some p => k | None => 0 end) (at level 60, p pattern, e at next level, right associativity).
      Compute try (a, b) <- Some (2, 3) ;; a * b.`;
    expect(accepts(source)).toContain('= 6');
  });
});

describe('scopes', () => {
  const scope = `
    Declare Scope truth_scope. Delimit Scope truth_scope with truth.
    Infix "+" := orb : truth_scope.`;

  test('delimiters, bound types and the order of opening choose the meaning', () => {
    accepts(scope + same('(true + false)%truth', 'orb true false'));
    accepts(
      `${scope} Bind Scope truth_scope with bool. Definition f (b : bool) := b. ${same('f (true + true)', 'f (orb true true)')}`,
    );
    accepts(`${scope} Open Scope truth_scope. Check true + true. Close Scope truth_scope. Check 1 + 1.`);
  });

  test('a notation of a module needs its import', () => {
    const module = 'Module M. Infix "+++" := plus (at level 50). End M.';
    expect(rejects(`${module} Check 1 +++ 1.`)).toContain('Syntax error');
    accepts(`${module} Import M. Check 1 +++ 1.`);
  });

  test('a reserved notation has no meaning yet', () => {
    expect(rejects('Reserved Notation "x %% y" (at level 50). Check 1 %% 1.')).toBe(
      'Unknown interpretation for notation "_ %% _".',
    );
  });
});

describe('other forms', () => {
  test('a where clause is usable in its own definition', () => {
    const source = `
      Reserved Notation "a ** b" (at level 40, left associativity).
      Fixpoint times (a b : nat) := match a with 0 => 0 | S a => b + a ** b end where "a ** b" := (times a b).
      Compute 3 ** 4.`;
    expect(accepts(source)).toContain('= 12');
  });

  test('custom entries', () => {
    accepts(`
      Inductive expr := Num (n : nat) | Add (a b : expr) | Mul (a b : expr).
      Declare Custom Entry arith.
      Notation "<{ e }>" := e (e custom arith at level 99).
      Notation "( e )" := e (in custom arith, e at level 99).
      Notation "n" := (Num n) (in custom arith at level 0, n constr at level 0).
      Notation "a + b" := (Add a b) (in custom arith at level 50, left associativity).
      Notation "a * b" := (Mul a b) (in custom arith at level 40, left associativity).
      ${same('<{ 1 + 2 * (3 + 4) }>', 'Add (Num 1) (Mul (Num 2) (Add (Num 3) (Num 4)))')}
      Check fun e => match e with <{ a + _ }> => a | _ => 0 end.`);
  });

  test('an abbreviation inherits implicit arguments, unless it is written with @', () => {
    accepts(`Notation just := Some. Notation bare := @Some. ${same('just 1', 'bare nat 1')}`);
    expect(rejects('Notation twice x := (x + x). Check twice.')).toBe('Abbreviation is not applied enough.');
  });

  test('an alias does not take the short name of its global', () => {
    expect(printed('Module M. Notation option := option (only parsing). End M. Import M. Check M.option nat.')).toBe(
      'option nat',
    );
  });

  test('an infix may have variables of its own', () => {
    accepts(`Infix "=@{ A }" := (@eq A) (at level 70, only parsing). ${same('1 =@{ nat } 2', '1 = 2')}`);
  });

  test('a numeral in a pattern passes over a notation that is no constructor', () => {
    accepts('Parameter one : bool. Notation "1" := one. Check match 2 with 1 => true | _ => 1 end.');
  });

  test('a format is followed, and must match', () => {
    expect(printed(`Notation "<< a , b >>" := (plus a b) (format "<< a ,  b >>"). Check 1 + 2.`)).toBe('<<1, 2>>');
    expect(rejects(`Notation "<< a >>" := (S a) (format "<< b >>").`)).toBe('The format does not match the notation.');
  });

  test('a deprecated notation warns where it is used', () => {
    expect(
      check('#[deprecated(since="1", note="Use S.")] Notation next := S. Check next 0.').warnings.join(),
    ).toContain('Use S.');
  });
});

describe('numerals', () => {
  const digit = `
    Inductive bit := Off | On.
    Definition parse (n : Number.uint) := match Nat.of_num_uint n with 0 => Some Off | 1 => Some On | _ => None end.
    Definition show (b : bit) := Nat.to_num_uint (if b then 0 else 1).
    Declare Scope bit_scope. Delimit Scope bit_scope with bit.
    Number Notation bit parse show : bit_scope.`;

  test('a scope reads and prints them with its own functions', () => {
    accepts(digit + same('1%bit', 'On'));
    expect(printed(`${digit} Check Off.`)).toBe('0%bit');
    expect(rejects(`${digit} Check 2%bit.`)).toBe('Cannot interpret this number as a value of type bit');
  });

  test('underscores and hexadecimal digits', () => {
    accepts(same('1_0', '0xA'));
  });

  test('a large natural number stays folded', () => {
    expect(check('Check 1000000000000.').warnings.join()).toContain('abstract-large-number');
  });
});
