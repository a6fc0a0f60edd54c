/** The number systems that the arithmetic tactics know: which globals are their operations, and what their constants are. */
import type { Env } from '../../kernel/env';
import { normalize } from '../../kernel/reduction';
import { argsOf, headOf, type Term } from '../../kernel/term';
import type { LibraryTerms } from '../library-terms';
import type { Relation } from './formula';
import type { Fraction } from './solver/simplex';
import { instancesOf } from '../../tactics/auto/instances';
import { typeOfGlobal } from '../../kernel/inductive';
import { NO_INSTANCE } from '../../kernel/sorts';
import { sameTermIgnoringUniverses } from '../../kernel/traversal';

export interface Constant {
  readonly value: Fraction;
  readonly code: Term;
}

/** Globals are named as `LibraryTerms` takes them. */
export interface Domain {
  readonly type: string;
  readonly integers: boolean;
  readonly operations: Readonly<Record<'add' | 'sub' | 'mul' | 'opp' | 'pow', string>>;
  /** Whether Leibniz equality is a relation too. */
  readonly usesLeibniz: boolean;
  readonly relations: readonly (readonly [string, Relation])[];
  /** The boolean comparisons; null if booleans are not read at all. */
  readonly tests: readonly (readonly [string, Relation])[] | null;
  constant(term: Term, library: LibraryTerms, env: Env): Constant | null;
  exponent(term: Term, library: LibraryTerms, env: Env): bigint | null;
}

const whole = (numerator: bigint): Fraction => ({ numerator, denominator: 1n });

const INTEGER_OPERATIONS = ['add', 'sub', 'mul', 'pow'].map((name) => `num.Z.${name}`);

/** Whether an instance of the class `DeclaredConstant` lets the global be computed. */
function isDeclaredConstant(head: Term, library: LibraryTerms, env: Env): boolean {
  const typeClass = head.kind === 'Const' && library.find('Coq.micromega.DeclConstant.DeclaredConstant');
  return (
    !!typeClass &&
    instancesOf(env, typeClass).some(({ ref }) => {
      const subject = argsOf(typeOfGlobal(env, ref, NO_INSTANCE)).at(-1);
      return !!subject && sameTermIgnoringUniverses(subject, head);
    })
  );
}

function isClosedArithmetic(term: Term, library: LibraryTerms, env: Env): boolean {
  const isOperation =
    headOf(term).kind === 'Construct' ||
    library.is(term, 'num.Z.opp', 1) ||
    library.is(term, 'Coq.ZArith.BinInt.Z.pow_pos', 2) ||
    INTEGER_OPERATIONS.some((key) => library.is(term, key, 2)) ||
    isDeclaredConstant(headOf(term), library, env);
  return isOperation && argsOf(term).every((arg) => isClosedArithmetic(arg, library, env));
}

const computed = (term: Term, library: LibraryTerms, env: Env): Term =>
  isClosedArithmetic(term, library, env) ? normalize(env, term) : term;

const closedInteger = (term: Term, library: LibraryTerms, env: Env): bigint | null =>
  library.readInteger(term) ?? library.readInteger(computed(term, library, env));

/** As an exponent of a real number. Unlike an integer, a sum is not computed. */
const closedNatural = (term: Term, library: LibraryTerms, env: Env): bigint | null =>
  library.readNatural(term) ?? library.readNatural(computed(term, library, env));

function closedRational(term: Term, library: LibraryTerms, env: Env): Fraction | null {
  if (!library.is(term, 'rat.Q.Qmake', 2)) return null;
  const [top, bottom] = argsOf(term);
  const [numerator, denominator] = [
    closedInteger(top, library, env),
    library.readPositive(computed(bottom, library, env)),
  ];
  return numerator === null || denominator === null ? null : { numerator, denominator };
}

function naturalExponent(term: Term, library: LibraryTerms, env: Env): bigint | null {
  const value = closedInteger(term, library, env);
  return value !== null && value >= 0n ? value : null;
}

export const INTEGERS: Domain = {
  type: 'num.Z.type',
  integers: true,
  operations: { add: 'num.Z.add', sub: 'num.Z.sub', mul: 'num.Z.mul', opp: 'num.Z.opp', pow: 'num.Z.pow' },
  usesLeibniz: true,
  relations: [
    ['num.Z.le', '<='],
    ['num.Z.lt', '<'],
    ['num.Z.ge', '>='],
    ['num.Z.gt', '>'],
  ],
  tests: [
    ['num.Z.eqb', '='],
    ['num.Z.leb', '<='],
    ['num.Z.ltb', '<'],
    ['num.Z.geb', '>='],
    ['num.Z.gtb', '>'],
  ],
  constant(term, library, env) {
    const isNegativePower =
      library.is(term, 'num.Z.pow', 2) && (closedInteger(argsOf(term)[1], library, env) ?? 0n) < 0n;
    const isDeclared =
      !library.is(term, 'num.Z.pow', 2) && term.kind !== 'Var' && isDeclaredConstant(headOf(term), library, env);
    const value = isNegativePower ? 0n : isDeclared ? closedInteger(term, library, env) : library.readInteger(term);
    return value === null ? null : { value: whole(value), code: library.integer(value) };
  },
  exponent: naturalExponent,
};

export const RATIONALS: Domain = {
  type: 'rat.Q.type',
  integers: false,
  operations: {
    add: 'rat.Q.Qplus',
    sub: 'rat.Q.Qminus',
    mul: 'rat.Q.Qmult',
    opp: 'rat.Q.Qopp',
    pow: 'Coq.QArith.QArith_base.Qpower',
  },
  usesLeibniz: false,
  relations: [
    ['rat.Q.Qeq', '='],
    ['rat.Q.Qle', '<='],
    ['rat.Q.Qlt', '<'],
  ],
  tests: [],
  constant(term, library, env) {
    const value = closedRational(term, library, env);
    return value && { value, code: term };
  },
  exponent: naturalExponent,
};

const inverse = ({ numerator, denominator }: Fraction): Fraction =>
  numerator < 0n
    ? { numerator: -denominator, denominator: -numerator }
    : { numerator: denominator, denominator: numerator };

function raise(base: Fraction, exponent: bigint): Fraction {
  if (exponent < 0n) return raise(inverse(base), -exponent);
  return { numerator: base.numerator ** exponent, denominator: base.denominator ** exponent };
}

const sumOf = (sign: bigint) => (a: Fraction, b: Fraction) => ({
  numerator: a.numerator * b.denominator + sign * b.numerator * a.denominator,
  denominator: a.denominator * b.denominator,
});

const REAL_OPERATIONS: readonly (readonly [string, string, (a: Fraction, b: Fraction) => Fraction])[] = [
  ['Rplus', 'CPlus', sumOf(1n)],
  ['Rminus', 'CMinus', sumOf(-1n)],
  ['Rmult', 'CMult', (a, b) => ({ numerator: a.numerator * b.numerator, denominator: a.denominator * b.denominator })],
];

function realConstant(term: Term, library: LibraryTerms, env: Env): Constant | null {
  const is = (name: string, argCount: number) => library.is(term, `reals.R.${name}`, argCount);
  const made = (value: Fraction, name: string, ...args: Term[]) => ({
    value,
    code: library.make(`micromega.Rcst.${name}`, ...args),
  });
  const args = argsOf(term);
  if (is('R0', 0)) return made(whole(0n), 'C0');
  if (is('R1', 0)) return made(whole(1n), 'C1');
  if (is('IZR', 1)) {
    const value = closedInteger(args[0], library, env);
    return value === null ? null : made(whole(value), 'CZ', args[0]);
  }
  if (is('Q2R', 1)) {
    const value = closedRational(args[0], library, env);
    return value && made(value, 'CQ', args[0]);
  }
  const first = args.length > 0 ? realConstant(args[0], library, env) : null;
  if (!first) return null;
  const { value, code } = first;
  if (is('Ropp', 1)) return made({ ...value, numerator: -value.numerator }, 'COpp', code);
  if (is('Rinv', 1)) return value.numerator === 0n ? null : made(inverse(value), 'CInv', code);
  if (is('pow', 2) || is('powerRZ', 2)) {
    const isNatural = is('pow', 2);
    const exponent = isNatural ? closedNatural(args[1], library, env) : closedInteger(args[1], library, env);
    if (exponent === null || (exponent < 0n && value.numerator === 0n)) return null;
    const types = [library.make('num.Z.type'), library.make('num.nat.type')];
    return made(
      raise(value, exponent),
      'CPow',
      code,
      library.make(isNatural ? 'core.sum.inr' : 'core.sum.inl', ...types, args[1]),
    );
  }
  const operation = REAL_OPERATIONS.find(([name]) => is(name, 2));
  const second = operation && realConstant(args[1], library, env);
  return operation && second ? made(operation[2](value, second.value), operation[1], code, second.code) : null;
}

export const REALS: Domain = {
  type: 'reals.R.type',
  integers: false,
  operations: {
    add: 'reals.R.Rplus',
    sub: 'reals.R.Rminus',
    mul: 'reals.R.Rmult',
    opp: 'reals.R.Ropp',
    pow: 'reals.R.pow',
  },
  usesLeibniz: true,
  relations: [
    ['reals.R.Rle', '<='],
    ['reals.R.Rlt', '<'],
    ['reals.R.Rge', '>='],
    ['reals.R.Rgt', '>'],
  ],
  tests: [],
  constant: realConstant,
  exponent: closedNatural,
};
