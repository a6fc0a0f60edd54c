import { expect, test } from 'vitest';
import { rejects } from '../support/check';
import { printed } from '../support/output';

test.each([
  ['Definition two := 2. Print two.', 'two = 2 : nat'],
  [
    'Axiom same : forall {A} (x : A), x = x. Print same.',
    '*** [ same : forall (A : Type) (x : A), x = x ] Arguments same {A}%type_scope x',
  ],
  [
    'Inductive tree := Leaf | Node (l r : tree). Print Node.',
    'Inductive tree : Set := Leaf : tree | Node : tree -> tree -> tree. Arguments Node l r',
  ],
  [
    'Record cell := { item : bool; copy := item }. Print cell.',
    'Record cell : Set := Build_cell { item : bool; copy := item }. Arguments Build_cell item%bool_scope',
  ],
  ['Notation next x := (S x). Print next.', 'Notation next x := (S x)'],
  ['Section S. Variable v : nat. Print v. End S.', '*** [v : nat]'],
  [
    'Definition f (n m : nat) := n. Arguments f !n / m. About f.',
    'f : nat -> nat -> nat f is not universe polymorphic Arguments f !n%nat_scope / m%nat_scope ' +
      'The reduction tactics unfold f when the 1st argument evaluates to a constructor and when applied to 1 argument ' +
      'f is transparent Expands to: Constant Top.f',
  ],
  ['Universes i j k. Constraint i < k, k <= j. Print Universes Subgraph (i j).', 'Set < i < j i < j'],
  ['About nothing.', 'nothing not a defined object.'],
  [
    'Module M. Definition x := 0. End M. Locate x.',
    'Constant Top.M.x (shorter name to refer to it in current context is M.x)',
  ],
  [
    'Notation "x ## y" := (x + y) (at level 50). Locate "##".',
    'Notation "x ## y" := (Nat.add x y) (default interpretation)',
  ],
  ['Module Type T. Parameter t : nat. End T. Print Module Type T.', 'Module Type T = Sig Parameter t : nat. End'],
  ['Strategy 3 [Nat.add]. Print Strategy Nat.add.', 'Nat.add : level 3'],
  ['Goal True /\\ 0 = 0. split. Show Proof. Abort.', '(conj ?Goal ?Goal0)'],
  ['Goal True /\\ (forall n : nat, n = n). split. 2: intro n. 2: Check n. Abort.', 'n : nat'],
])('%s', (source, expected) => expect(printed(source)).toBe(expected));

const FACTS = `Parameter size : bool -> nat. Axiom size_true : size true = 1.
  Axiom size_small : forall c, size c = 0 -> c = false. Definition bigger c := S (size c).`;

test.each([
  ['Search size.', ['size_true', 'size_small']],
  ['Search size "small".', ['size_small']],
  ['Search size -"small".', ['size_true']],
  ['Search hyp: (size _).', ['size_small']],
  ['Search [ "bigg" | (size true) ].', ['bigger', 'size_true']],
  ['SearchPattern (size _ = _).', ['size_true']],
  ['SearchRewrite (size _).', ['size_true']],
  ['Add Search Blacklist "_true". Search size.', ['size_small']],
])('%s', (query, names) => expect(printed(`${FACTS} Set Search Output Name Only. ${query}`).split(' ')).toEqual(names));

test('Print Assumptions follows opaque proofs, and looks behind signatures', () => {
  const modules = `Axiom used : False. Axiom unused : False. Module Type S. Parameter p : 0 = 1. End S.
    Module M : S. Lemma hidden : False. exact used. Qed. Lemma p : 0 = 1. destruct hidden. Qed. End M.`;
  expect(printed(`${modules} Print Assumptions M.p.`)).toBe('Axioms: used : False');
  expect(printed('Print Assumptions plus_n_O.')).toBe('Closed under the global context');
  expect(printed('Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Print Assumptions loop.')).toBe(
    'Axioms: loop is assumed to be guarded.',
  );
});

test.each([
  ['Print nothing.', 'nothing not a defined object.'],
  ['Show.', 'This command requires an open proof.'],
  ['Search nat inside Nowhere.', 'Module/section Nowhere not found.'],
])('rejects %s', (source, message) => expect(rejects(source)).toContain(message));
