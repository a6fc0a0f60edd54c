/** The tactics under `lia`, `nia`, `lra`, `nra` and `psatz`: they find a certificate, and the library's checker does the rest. */
import { reversed } from '../../base/arrays';
import { userError } from '../../base/errors';
import type { Ident } from '../../base/names';
import { expandEvars } from '../../elaborate/terms';
import { NamedContext, composeNamedLambda, mkArrow } from '../../kernel/context';
import { caseInfo } from '../../kernel/inductive';
import { lift } from '../../kernel/substitution';
import {
  ANONYMOUS_BINDER,
  binderOf,
  mkApp,
  mkCase,
  mkCast,
  mkLambda,
  mkLetIn,
  mkVar,
  type Term,
} from '../../kernel/term';
import type { Goal } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import { TacticFailure } from '../../proof/tacticals';
import { defineFlag } from '../../state/options';
import { LibraryTerms } from '../library-terms';
import { integerOrVariable, tactic } from '../ltac/arguments/basic';
import { defineGoalTactic } from '../ltac/define';
import { CoqCertificates } from './coq-certificates';
import { INTEGERS, RATIONALS, REALS, type Domain } from './domains';
import { Normalizer, prune, subTableaux, type Formula } from './formula';
import { FormulaReader, Generalization } from './reader';
import { refuteClaim, type Claim, type Tableau, type Theory } from './solver/tableau';

// Certificates are found anew each time, so there is nothing for these to switch off.
for (const name of ['Lia', 'Nia', 'Nra']) defineFlag(`${name} Cache`, true);

/** A valid formula: that some of the hypotheses imply the conclusion, or else `False`. */
export interface Solved {
  readonly library: LibraryTerms;
  readonly domain: Domain;
  readonly normalizer: Normalizer;
  readonly names: Generalization;
  readonly formula: Formula;
  readonly statement: Term;
  /** What its negation claims. */
  readonly claim: Claim<Formula>;
  readonly tableau: Tableau<Formula>;
}

function implication(premises: readonly Formula[], conclusion: Formula): Formula {
  return premises.reduceRight(
    (right, left) => ({ kind: 'implies', left, right, isBoolean: false, term: mkArrow(left.term, right.term) }),
    conclusion,
  );
}

export interface Checker {
  /** Whether it works on a conjunctive normal form, from which it drops what is trivial. It is then spared unused atoms. */
  readonly simplifies: boolean;
  /** A proof of the statement, which may mention the variables of `names`. */
  certify(solved: Solved): Term;
}

export function solveArithmetic(
  goal: Goal,
  domain: Domain,
  effort: Theory['effort'],
  { simplifies, certify }: Checker,
): Goal[] {
  const { env, sigma } = goal;
  const library = new LibraryTerms(env);
  const reader = new FormulaReader(env, sigma, library, domain);
  const normalizer = new Normalizer(domain.integers, simplifies);
  const read = (id: Ident, type: Term, truth: boolean) => {
    const formula = reader.formula(type);
    return { id, formula, claim: normalizer.claim(formula, truth) };
  };
  const conclusion = read('', goal.conclusion, false);
  const hypotheses = goal.hypotheses.map(({ id, type }) => read(id, type, true));
  const allOf = (parts: readonly (typeof conclusion)[]): Claim<Formula> => ({
    kind: 'and',
    parts: parts.map(({ claim }) => claim),
    source: conclusion.formula,
  });
  const tableau = refuteClaim(allOf([conclusion, ...reversed(hypotheses)]), { integers: domain.integers, effort });
  if (!tableau) throw new TacticFailure(0, ' Cannot find witness');

  const used = new Set(subTableaux(tableau).flatMap(({ uses }) => [...uses].map(({ source }) => source)));
  const usedPart = (part: typeof conclusion) => {
    const formula = prune(part.formula, used);
    return formula ? [simplifies ? { ...part, formula } : part] : [];
  };
  const [kept, [target]] = [hypotheses.flatMap(usedPart), usedPart(conclusion)];
  const claim = allOf(target ? [...kept, target] : kept);
  const absurdity = library.make('core.False.type');
  const formula = implication(
    kept.map((one) => one.formula),
    target?.formula ?? { kind: 'false', term: absurdity, isBoolean: false },
  );
  const names = new Generalization(library, domain);
  const statement = names.statement(formula);
  const general = mkCast(
    certify({ library, domain, normalizer, names, formula, statement, claim, tableau }),
    'default',
    statement,
  );
  const proof = mkApp(composeNamedLambda(names.variables, general), [
    ...names.values,
    ...kept.map(({ id }) => mkVar(id)),
  ]);
  if (target || absurdity.kind !== 'Ind') goal.solve(proof);
  else
    goal.solve(
      mkCase(caseInfo(env, absurdity.ref), mkLambda(ANONYMOUS_BINDER, absurdity, lift(1, goal.conclusion)), proof, []),
    );
  return [];
}

/** `checker` gets the statement under three local definitions: the certificates, the unknowns and the formula. */
function proveWithChecker(goal: Goal, checker: Tactic<unknown>, solved: Solved): Term {
  const { library, domain, normalizer, names, formula, statement, tableau } = solved;
  const certificates = new CoqCertificates(library, domain, normalizer, names);

  const definitions = [
    ['__wit', certificates.witnesses(formula, tableau)],
    ['__varmap', certificates.unknowns()],
    ['__ff', certificates.formula(formula)],
  ] as const;
  const type = definitions.reduceRight<Term>(
    (body, [id, one]) => mkLetIn(binderOf(id), one.value, one.type, body),
    statement,
  );
  const side = goal.subgoal(type, NamedContext.of(names.variables));
  if (side.run(checker).length > 0) userError('Proof is not complete.');
  return expandEvars(goal.sigma, side.term);
}

const MICROMEGA = { plugin: 'micromega' };

const solveWith = (domain: Domain, effort: Theory['effort']) => (goal: Goal, checker: Tactic<unknown>) =>
  solveArithmetic(goal, domain, effort, {
    simplifies: true,
    certify: (solved) => proveWithChecker(goal, checker, solved),
  });

for (const [suffix, domain, linear, nonlinear] of [
  ['Z', INTEGERS, 'xlia', 'xnia'],
  ['Q', RATIONALS, 'xlra_Q', 'xnra_Q'],
  ['R', REALS, 'xlra_R', 'xnra_R'],
] as const) {
  defineGoalTactic([linear, tactic], solveWith(domain, 'linear'), MICROMEGA);
  defineGoalTactic([nonlinear, tactic], solveWith(domain, 'products'), MICROMEGA);
  // Coq calls an external semidefinite solver here, to a given depth. A few likely squares are tried instead.
  const withSquares = solveWith(domain, 'squares');
  defineGoalTactic([`xsos_${suffix}`, tactic], withSquares, MICROMEGA);
  defineGoalTactic(
    [`xpsatz_${suffix}`, integerOrVariable, tactic],
    (goal, _, checker) => withSquares(goal, checker),
    MICROMEGA,
  );
}
