/** `rtauto`: a search in the contraction-free sequent calculus, whose result the library checks by reflection. */
import { userError } from '../base/errors';
import { checkInterrupt } from '../base/interrupt';
import { sortFamilyOf } from '../elaborate/retyping';
import { normalBetaIotaZeta, whnf } from '../elaborate/whnf';
import { lift } from '../kernel/substitution';
import { argsOf, mkApp, mkProp, mkVar, type Term } from '../kernel/term';
import { occursRel } from '../kernel/traversal';
import { onGoal, type Goal } from '../proof/goal';
import { LibraryTerms } from './library-terms';
import { defineNamedTactic } from './ltac/define';
import { TermTable } from './term-table';

/** `key` is the same for equal formulas. */
type Form = { readonly key: string } & (
  | { readonly kind: 'Atom'; readonly index: number }
  | { readonly kind: 'Bot' }
  | { readonly kind: 'Arrow' | 'Conjunct' | 'Disjunct'; readonly left: Form; readonly right: Form }
);

const connect = (kind: 'Arrow' | 'Conjunct' | 'Disjunct', left: Form, right: Form): Form => ({
  kind,
  left,
  right,
  key: `${kind[0]}(${left.key},${right.key})`,
});

/** A constructor of the library's proofs, with the positions of the hypotheses that it uses and its subproofs. */
interface Step {
  readonly rule: string;
  readonly uses: readonly number[];
  readonly rest: readonly Step[];
}

/** The checker keeps every hypothesis, at positions from 1; `open` are those that are still of use. */
interface Hypotheses {
  readonly count: number;
  readonly open: readonly { readonly position: number; readonly form: Form }[];
}

function assume({ count, open }: Hypotheses, spent: number, ...forms: Form[]): Hypotheses {
  const added = forms.map((form, i) => ({ position: count + i + 1, form }));
  return { count: count + forms.length, open: [...open.filter(({ position }) => position !== spent), ...added] };
}

function step(rule: string, uses: readonly number[], ...premises: (readonly [Hypotheses, Form])[]): Step | null {
  const rest: Step[] = [];
  for (const [hypotheses, goal] of premises) {
    const found = search(hypotheses, goal);
    if (!found) return null;
    rest.push(found);
  }
  return { rule, uses, rest };
}

function search(known: Hypotheses, goal: Form): Step | null {
  checkInterrupt();
  const positionOf = (wanted: Form) => known.open.find(({ form }) => form.key === wanted.key)?.position;
  const same = positionOf(goal);
  if (same) return step('Ax', [same]);
  // Invertible rules come first, and of those the ones that do not branch.
  for (const { position, form } of known.open) {
    const replaced = (...forms: Form[]) => [assume(known, position, ...forms), goal] as const;
    if (form.kind === 'Bot') return step('E_False', [position]);
    if (form.kind === 'Conjunct') return step('E_And', [position], replaced(form.left, form.right));
    if (form.kind !== 'Arrow') continue;
    const { left, right } = form;
    const premise = positionOf(left);
    if (premise) return step('E_Arrow', [premise, position], replaced(right));
    if (left.kind === 'Conjunct')
      return step('D_And', [position], replaced(connect('Arrow', left.left, connect('Arrow', left.right, right))));
    if (left.kind === 'Disjunct')
      return step(
        'D_Or',
        [position],
        replaced(connect('Arrow', left.left, right), connect('Arrow', left.right, right)),
      );
  }
  if (goal.kind === 'Arrow') return step('I_Arrow', [], [assume(known, 0, goal.left), goal.right]);
  if (goal.kind === 'Conjunct') return step('I_And', [], [known, goal.left], [known, goal.right]);
  for (const { position, form } of known.open)
    if (form.kind === 'Disjunct')
      return step(
        'E_Or',
        [position],
        [assume(known, position, form.left), goal],
        [assume(known, position, form.right), goal],
      );
  const chosen =
    goal.kind === 'Disjunct' && (step('I_Or_l', [], [known, goal.left]) ?? step('I_Or_r', [], [known, goal.right]));
  if (chosen) return chosen;
  for (const { position, form } of known.open) {
    if (form.kind !== 'Arrow' || form.left.kind !== 'Arrow') continue;
    const { left: inner, right } = form;
    const first = search(assume(known, position, connect('Arrow', inner.right, right), inner.left), inner.right);
    // Once its premise is proved, the conclusion of the implication loses nothing.
    const second = first && search(assume(known, position, right), goal);
    if (first) return second && { rule: 'D_Arrow', uses: [position], rest: [first, second] };
  }
  return null;
}

function rtauto(goal: Goal): Goal[] {
  const { env, sigma } = goal;
  const library = new LibraryTerms(env);
  const make = (name: string, ...args: Term[]) => library.make(`plugins.rtauto.${name}`, ...args);
  const isProposition = (type: Term) => sortFamilyOf(env, sigma, type) === 'Prop';
  const atoms = new TermTable<number>();
  const read = (given: Term): Form => {
    const term = whnf(env, sigma, given);
    if (term.kind === 'Prod' && !occursRel(1, term.body) && isProposition(term.type))
      return connect('Arrow', read(term.type), read(lift(-1, term.body)));
    if (library.is(term, 'core.False.type')) return { kind: 'Bot', key: '#' };
    const kind = library.is(term, 'core.and.type', 2)
      ? 'Conjunct'
      : library.is(term, 'core.or.type', 2)
        ? 'Disjunct'
        : null;
    if (kind) return connect(kind, read(argsOf(term)[0]), read(argsOf(term)[1]));
    const index = atoms.ensure(normalBetaIotaZeta(env, sigma, given), () => atoms.entries.length + 1);
    return { kind: 'Atom', index, key: String(index) };
  };
  if (!isProposition(goal.conclusion)) userError('Goal should be in Prop.');
  const hypotheses = goal.hypotheses.filter(({ type, value }) => !value && isProposition(type));
  const whole = hypotheses.reduceRight((rest, { type }) => connect('Arrow', read(type), rest), read(goal.conclusion));
  const found = search({ count: 0, open: [] }, whole) ?? userError("rtauto couldn't find any proof.");

  const position = (n: number) => library.positive(BigInt(n));
  const writeForm = (form: Form): Term =>
    make(
      form.kind,
      ...(form.kind === 'Atom'
        ? [position(form.index)]
        : form.kind === 'Bot'
          ? []
          : [form.left, form.right].map(writeForm)),
    );
  const writeStep = ({ rule, uses, rest }: Step): Term => make(rule, ...uses.map(position), ...rest.map(writeStep));
  const store = atoms.entries.reduce((older, [atom]) => make('push', mkProp, atom, older), make('empty', mkProp));
  const proof = mkApp(
    make('Reflect', store, writeForm(whole), writeStep(found)),
    hypotheses.map(({ id }) => mkVar(id)),
  );
  goal.solve(proof);
  return [];
}

defineNamedTactic('rtauto', [], () => onGoal(rtauto), { plugin: 'rtauto' });
