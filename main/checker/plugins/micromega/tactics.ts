/** The tactics under `lia`, `nia`, `lra`, `nra` and `psatz`: they find a certificate, and the library's checker does the rest. */
import { reversed } from '../../base/arrays';
import { userError } from '../../base/errors';
import type { Ident } from '../../base/names';
import { expandEvars } from '../../elaborate/terms';
import { NamedContext, composeNamedLambda, mkArrow } from '../../kernel/context';
import { caseInfo } from '../../kernel/inductive';
import { lift } from '../../kernel/substitution';
import {
  mkRel,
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

import { TacticFailure } from '../../proof/tacticals';

import { LibraryTerms } from '../library-terms';
import { closureAt, integerOrVariable } from '../ltac/arguments/basic';
import { defineGoalTactic } from '../ltac/define';
import { type Typed, CoqCertificates } from './coq-certificates';
import { INTEGERS, RATIONALS, REALS, type Domain } from './domains';
import { Normalizer, prune, subTableaux, type Formula } from './formula';
import { FormulaReader, Generalization } from './reader';
import type { Claim, Tableau, Theory } from './solver/tableau';
import { callValue } from '../ltac/interpreter';
import { type Frame, type Value } from '../ltac/values';
import { type Evaluation } from '../ltac/argument';
import { refuteOrRecall } from './cache';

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
  const tableau = refuteOrRecall(env, allOf([conclusion, ...reversed(hypotheses)]), {
    integers: domain.integers,
    effort,
  });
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

/** A tactic of Coq's library that applies the soundness theorem of a checker, and the names that it uses. */
interface LibraryChecker {
  readonly tactic: string;
  readonly checker: string;
  /** The value of the unknowns that no formula mentions. */
  zero(library: LibraryTerms): Term;
}

const CHECKERS = new Map<Domain, LibraryChecker>([
  [INTEGERS, { tactic: 'Lia.zchecker', checker: 'ZMicromega.ZTautoChecker', zero: (library) => library.integer(0n) }],
  [
    RATIONALS,
    {
      tactic: 'Lqa.rchecker',
      checker: 'QMicromega.QTautoChecker',
      zero: (library) => library.make('rat.Q.Qmake', library.integer(0n), library.positive(1n)),
    },
  ],
  [
    REALS,
    { tactic: 'Lra.rchecker', checker: 'RMicromega.RTautoChecker', zero: (library) => library.make('reals.R.R0') },
  ],
]);

/** What the library's tactic would build. Running it would compute the check here, which `Qed` does again anyway. */
function applySoundness(
  { library, domain }: Solved,
  { checker, zero }: LibraryChecker,
  [witnesses, unknowns, formula]: readonly Typed[],
): Term {
  const name = (short: string) => `Coq.micromega.${short}`;
  const [bool, truth] = [library.make('core.bool.type'), library.make('core.bool.true')];
  const args = [mkRel(1), mkRel(2)];
  const verdict = library.make('core.eq.type', bool, library.make(name(checker), ...args), truth);
  const proof = library.make(
    name(`${checker}_sound`),
    ...args,
    mkCast(library.make('core.eq.refl', bool, truth), 'vm', verdict),
    library.make(name('VarMap.find'), library.make(domain.type), zero(library), unknowns.value),
  );
  const withFormula = mkLetIn(binderOf('__ff'), formula.value, formula.type, proof);
  return mkLetIn(binderOf('__wit'), witnesses.value, witnesses.type, withFormula);
}

const DEFINITIONS = ['__wit', '__varmap', '__ff'];

/** `checker` gets the statement under three local definitions: the certificates, the unknowns and the formula. */
function proveWithChecker(goal: Goal, checker: Value, frame: Frame, solved: Solved): Term {
  const { library, domain, normalizer, names, formula, statement, tableau } = solved;
  const certificates = new CoqCertificates(library, domain, normalizer, names);
  const data = [certificates.witnesses(formula, tableau), certificates.unknowns(), certificates.formula(formula)];
  const usual = CHECKERS.get(domain)!;
  const code = checker.kind === 'closure' ? checker.body : null;
  if (code?.kind === 'Defined' && code.name.text === `Coq.micromega.${usual.tactic}`)
    return applySoundness(solved, usual, data);
  const type = data.reduceRight<Term>(
    (body, one, i) => mkLetIn(binderOf(DEFINITIONS[i]), one.value, one.type, body),
    statement,
  );
  const side = goal.subgoal(type, NamedContext.of(names.variables));
  if (side.run(callValue(checker, [], frame)).length > 0) userError('Proof is not complete.');
  return expandEvars(goal.sigma, side.term);
}

const MICROMEGA = { plugin: 'micromega' };
const tactic = closureAt(5);

const solveWith =
  (domain: Domain, effort: Theory['effort']) =>
  (goal: Goal, checker: Value, { frame }: Evaluation) =>
    solveArithmetic(goal, domain, effort, {
      simplifies: true,
      certify: (solved) => proveWithChecker(goal, checker, frame, solved),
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
    (goal, _, checker, call) => withSquares(goal, checker, call),
    MICROMEGA,
  );
}
