/** `wlia` and its kin: they take a formula that is already data, and define a name as the list of its certificates. */
import { userError } from '../../base/errors';
import type { Ident } from '../../base/names';
import { argsOf, headOf, type Term } from '../../kernel/term';
import { stripCasts } from '../../kernel/traversal';
import type { Goal } from '../../proof/goal';
import { TacticFailure } from '../../proof/tacticals';
import { pose } from '../../tactics/local-definition';
import { LibraryTerms } from '../library-terms';
import { ident, naturalOrVariable } from '../ltac/arguments/basic';
import { constr } from '../ltac/arguments/terms';
import { defineGoalTactic } from '../ltac/define';
import { CoqCertificates } from './coq-certificates';
import { INTEGERS, RATIONALS, type Domain } from './domains';
import { Normalizer, type Expression, type Formula } from './formula';
import { Generalization } from './reader';
import type { Fraction } from './solver/simplex';
import { refuteClaim, type Theory } from './solver/tableau';

/** The constructors of the library's types, in their order. */
const FORMULAS = ['true', 'false', 'opaque', 'comparison', 'and', 'or', 'not', 'implies', 'iff', 'equal'] as const;
const RELATIONS = ['=', '<>', '<=', '>=', '<', '>'] as const;
const EXPRESSIONS = ['constant', 'variable', 'add', 'sub', 'mul', 'opp', 'pow'] as const;
const SIGNS = [0n, 1n, -1n];

/** A monomial holds each unknown in one UTF-16 unit. */
const MAX_UNKNOWN = 0xffff;

const unreadable = (): never => userError('The formula must be made of constructors only.');

/** As in Coq, a constructor is known by its position alone, whatever its type. */
function constructed<K>(given: Term, kinds: readonly K[]): { kind: K; last: (position: number) => Term } {
  const term = stripCasts(given);
  const head = headOf(term);
  const kind = (head.kind === 'Construct' ? kinds[head.ref.index] : undefined) ?? unreadable();
  return { kind, last: (position) => argsOf(term).at(-position) ?? unreadable() };
}

class CodeReader {
  greatestUnknown = 0;

  constructor(
    private readonly library: LibraryTerms,
    private readonly domain: Domain,
  ) {}

  private positive(term: Term): bigint {
    return this.library.readPositive(term) ?? unreadable();
  }

  private integer(term: Term): bigint {
    const { kind: sign, last } = constructed(term, SIGNS);
    return sign && sign * this.positive(last(1));
  }

  private constant(term: Term): Fraction {
    if (this.domain.integers) return { numerator: this.integer(term), denominator: 1n };
    const { last } = constructed(term, ['fraction']);
    return { numerator: this.integer(last(2)), denominator: this.positive(last(1)) };
  }

  private expression(term: Term): Expression {
    const { kind, last } = constructed(term, EXPRESSIONS);
    switch (kind) {
      case 'constant':
        return { kind, term, value: this.constant(last(1)), code: last(1) };
      case 'variable': {
        const index = Number(this.positive(last(1)));
        if (index > MAX_UNKNOWN) userError(`The number of a variable must be at most ${MAX_UNKNOWN}.`);
        this.greatestUnknown = Math.max(this.greatestUnknown, index);
        return { kind, term, index };
      }
      case 'opp':
        return { kind, term, body: this.expression(last(1)) };
      case 'pow':
        return { kind, term, body: this.expression(last(2)), exponent: this.integer(last(1)) };
      default:
        return { kind, term, left: this.expression(last(2)), right: this.expression(last(1)) };
    }
  }

  formula(term: Term, isBoolean = false): Formula {
    const { kind, last } = constructed(term, FORMULAS);
    const common = { term, isBoolean };
    switch (kind) {
      case 'true':
      case 'false':
      case 'opaque':
        return { ...common, kind };
      case 'comparison': {
        const { last: field } = constructed(last(2), ['atom']);
        const [left, right] = [this.expression(field(3)), this.expression(field(1))];
        return { ...common, kind, relation: constructed(field(2), RELATIONS).kind, left, right };
      }
      case 'not':
        return { ...common, kind, body: this.formula(last(1), isBoolean) };
      default: {
        const side = (position: number) => this.formula(last(position), isBoolean || kind === 'equal');
        return { ...common, kind, left: side(kind === 'implies' ? 3 : 2), right: side(1) };
      }
    }
  }
}

const defineWitnesses = (domain: Domain, effort: Theory['effort']) => (goal: Goal, id: Ident, code: Term) => {
  const library = new LibraryTerms(goal.env);
  const reader = new CodeReader(library, domain);
  const formula = reader.formula(code);
  const normalizer = new Normalizer(domain.integers, true);
  const tableau = refuteClaim(normalizer.claim(formula, false), { integers: domain.integers, effort });
  if (!tableau) throw new TacticFailure(0, ' Cannot find witness');
  const names = new Generalization(library, domain);
  for (let index = 1; index <= reader.greatestUnknown; index++) names.numberOf(index);
  return pose(goal, id, new CoqCertificates(library, domain, normalizer, names).witnesses(formula, tableau).value);
};

const MICROMEGA = { plugin: 'micromega' };

for (const [suffix, domain, linear, nonlinear] of [
  ['Z', INTEGERS, 'wlia', 'wnia'],
  ['Q', RATIONALS, 'wlra_Q', 'wnra_Q'],
] as const) {
  defineGoalTactic([linear, ident, constr], defineWitnesses(domain, 'linear'), MICROMEGA);
  defineGoalTactic([nonlinear, ident, constr], defineWitnesses(domain, 'products'), MICROMEGA);
  defineGoalTactic([`wsos_${suffix}`, ident, constr], defineWitnesses(domain, 'one-sum-of-squares'), MICROMEGA);
  defineGoalTactic(
    [`wpsatz_${suffix}`, naturalOrVariable, ident, constr],
    (goal, _depth, id, code) => defineWitnesses(domain, 'squares')(goal, id, code),
    MICROMEGA,
  );
}
