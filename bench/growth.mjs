// Measures what ten times as much of one thing costs.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BANTAM, heading, inScratch, measure, row } from './measure.mjs';

const each = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');

const lemma = (i) =>
  `Lemma l${i} (A : Type) (f : A -> nat) a n : f a + S n = S (f a + n). Proof. induction (f a); simpl; auto. Qed.`;

/** Each gives the text of one file, or of several by name. */
const WORKLOADS = [
  ['Lemmas in a file', 1000, (n) => each(n, lemma)],
  ['Lemmas in a section', 1000, (n) => `Section S. Variable x : nat.\n${each(n, lemma)}\nEnd S.`],
  [
    'Modules in a file',
    300,
    (n) => each(n, (i) => `Module M${i}. Inductive t := C. Definition d := C. End M${i}. Import M${i}.`),
  ],
  [
    'Hypotheses in a goal',
    500,
    (n) => `Goal forall P Q : Prop, Q -> ${each(n, () => 'P ->')} Q /\\ P. intros. split; assumption. Qed.`,
  ],
  [
    'Hints in a database',
    500,
    (n) =>
      each(
        n,
        (i) =>
          `Parameter p${i} : Prop. Axiom a${i} : p${i}. #[local] Hint Resolve a${i} : core. Goal p${i}. auto. Qed.`,
      ),
  ],
  [
    'Instances of a class',
    500,
    (n) =>
      `Class C (A : Set) := c : nat.\n${each(n, (i) => `Variant t${i} : Set := k${i}. #[local] Instance i${i} : C t${i} := 0. Definition d${i} := @c t${i} _.`)}`,
  ],
  [
    'Clauses in an Elpi predicate',
    10000,
    (n) => ({
      'main.elpi': `${each(n, (i) => `fact ${i} ${i + 1}.`)}\nwalk ${n} :- !.\nwalk N :- fact N M, walk M.\nmain :- walk 0.`,
    }),
  ],
  [
    'Files in a project',
    200,
    (n) =>
      Object.fromEntries(
        Array.from({ length: n }, (_, i) => [
          `F${i}.v`,
          `${i > 0 ? `Require Import F${i >> 3}.` : ''}\n${each(5, lemma)}`,
        ]),
      ),
  ],
];

const run = (source) =>
  inScratch((folder) => {
    const files = typeof source === 'string' ? { 'Main.v': source } : source;
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), `${text}\n`);
    const args =
      'main.elpi' in files ? ['elpi', '-no-tc', '-test', 'main.elpi'] : ['build', '-j', '2', '-R', '.', 'P', '.'];
    return measure([...BANTAM, ...args], folder, { BANTAM_CACHE: join(folder, '.cache') });
  });

export async function measureGrowth(pattern = '') {
  heading('Ten times the', 'From', 'Time', 'Ratio', 'Peak memory', 'Ratio');
  for (const [name, size, source] of WORKLOADS.filter(([title]) => title.includes(pattern))) {
    const [small, large] = [await run(source(size)), await run(source(10 * size))];
    const pair = (key, digits, unit) => [
      `${small[key].toFixed(digits)} to ${large[key].toFixed(digits)} ${unit}`,
      (large[key] / small[key]).toFixed(1),
    ];
    row(name, size, ...pair('seconds', 1, 's'), ...pair('megabytes', 0, 'MB'));
  }
}
