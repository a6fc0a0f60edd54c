/** `protect_fv`: computes the value of a normalised polynomial, without unfolding the ring's operations or the atoms. */
import { userError } from '../../base/errors';
import { namedDecl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { expandEvars } from '../../elaborate/terms';
import { normalize } from '../../kernel/reduction';
import { replaceVars } from '../../kernel/substitution';
import { argsOf, headOf, mkApp, mkProd, mkProp, mkVar, type Term } from '../../kernel/term';
import { IN_CONCLUSION, inHypothesis as onlyIn } from '../../tactics/arguments';
import { reduceWith } from '../../tactics/convert';
import { LibraryTerms } from '../library-terms';
import { inHypothesis, string } from '../ltac/arguments/basic';
import { defineGoalTactic } from '../ltac/define';

/** A function to unfold. Its arguments, by position, are computed, or treated likewise, or else kept as they are. */
interface Evaluator {
  readonly name: string;
  readonly computed: readonly number[] | 'all';
  readonly searched: readonly number[];
}

const evaluator = (name: string, computed: Evaluator['computed'], searched: readonly number[] = []): Evaluator => ({
  name: name.startsWith('core.') ? name : `Coq.setoid_ring.${name}`,
  computed,
  searched,
});

const COMMON = [
  evaluator('core.list.cons', [], [2]),
  evaluator('Ring_theory.IDphi', 'all'),
  evaluator('InitialRing.gen_phiZ', 'all'),
];
const RING = [
  ...COMMON,
  evaluator('Ring_polynom.Pphi_dev', [8, 9, 10, 12, 14], [11, 13]),
  evaluator('Ring_polynom.Pphi_pow', [8, 9, 10, 13, 15, 17], [11, 16]),
  evaluator('Ring_polynom.PEeval', [10, 13], [8, 12]),
];
const EVALUATORS = new Map([
  ['ring', RING],
  [
    'field',
    [
      ...RING,
      evaluator('Field_theory.display_linear', [9, 10, 11, 13, 15, 16], [12, 14]),
      evaluator('Field_theory.display_pow_linear', [9, 10, 11, 14, 16, 18, 19], [12, 17]),
      evaluator('Field_theory.FEeval', [12, 15], [10, 14]),
    ],
  ],
  ['field_cond', [...COMMON, evaluator('Field_theory.PCond', [11, 14], [9, 13])]],
]);

function computeProtected(env: Env, evaluators: readonly Evaluator[], whole: Term): Term {
  if (whole.kind === 'Prod')
    return mkProd(
      whole.binder,
      computeProtected(env, evaluators, whole.type),
      computeProtected(env.pushAssumption(whole.binder, whole.type), evaluators, whole.body),
    );
  const library = new LibraryTerms(env);
  const kept = new Map<string, Term>();
  let inner = env;
  const keep = (term: Term): Term => {
    const id = `#${kept.size}`;
    kept.set(id, term);
    inner = inner.pushNamed(namedDecl(id, mkProp));
    return mkVar(id);
  };
  const evaluatorOf = (term: Term) => evaluators.find(({ name }) => library.is(term, name, argsOf(term).length));
  const hide = (term: Term): Term => {
    if (library.is(term, 'core.list.nil', 1)) return mkApp(headOf(term), argsOf(term).map(keep));
    const found = evaluatorOf(term);
    if (!found) return keep(term);
    const { computed, searched } = found;
    const args = argsOf(term).map((arg, i) =>
      computed === 'all' || computed.includes(i) ? arg : searched.includes(i) ? hide(arg) : keep(arg),
    );
    return mkApp(headOf(term), args);
  };
  // Anything else is an equation, of which only the sides are looked at.
  const hidden = evaluatorOf(whole) ? hide(whole) : mkApp(keep(headOf(whole)), argsOf(whole).map(hide));
  return replaceVars(kept, normalize(inner, hidden));
}

defineGoalTactic(
  ['protect_fv', string, inHypothesis],
  (goal, name, id) => {
    const evaluators = EVALUATORS.get(name) ?? userError(`Map "${name}" not found.`);
    return reduceWith(
      goal,
      (env, sigma, term) => computeProtected(env, evaluators, expandEvars(sigma, term)),
      id ? onlyIn(id) : IN_CONCLUSION,
    );
  },
  { plugin: 'ring' },
);
