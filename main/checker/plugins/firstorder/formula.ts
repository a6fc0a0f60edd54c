/** Reads types as formulas of first-order logic, whose connectives are any inductive types of the right shape. */
import type { GlobalRef } from '../../base/names';
import type { EvarMap } from '../../elaborate/evar-map';
import { expandEvars } from '../../elaborate/terms';
import type { Context } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { asInductiveType, constructorSignature, isRecursiveBlock, type InductiveFamily } from '../../kernel/inductive';
import type { ReductionFlags } from '../../kernel/machine';
import { normalize, whnf } from '../../kernel/reduction';
import { instantiate, subst1 } from '../../kernel/substitution';
import { mkProp, mkVar, type Term } from '../../kernel/term';
import { occursBetween, occursRel } from '../../kernel/traversal';

export type Shape =
  | { readonly kind: 'atom' }
  | { readonly kind: 'arrow'; readonly premise: Term; readonly conclusion: Term }
  /** `body` is under the variable. */
  | { readonly kind: 'forall'; readonly domain: Term; readonly body: Term }
  /** A `trivial` one has a constructor without arguments, as `True` and `eq` have, so it is no use as a hypothesis. */
  | {
      readonly kind: 'false' | 'and' | 'or' | 'exists';
      readonly family: InductiveFamily;
      readonly constructors: readonly Context[];
      readonly trivial: boolean;
    };

/** The atoms of a formula by polarity, with an unknown for each quantified variable. */
export interface Atoms {
  readonly positive: Term[];
  readonly negative: Term[];
  /** Whether any instance at all might help, since `False` is assumed or `True` is wanted somewhere in it. */
  trivial: boolean;
}

export interface Formula {
  /** Null for the conclusion. */
  readonly source: GlobalRef | null;
  readonly normal: Term;
  readonly shape: Shape;
  /** Rules of positive priority lose nothing; the others may have to be undone. */
  readonly priority: number;
  /** The unknown of its outermost quantifier. */
  readonly unknown: string;
  atoms(): Atoms;
}

/** Unknowns are variables with names that no user can write. */
export const isUnknown = (term: Term): boolean => term.kind === 'Var' && term.id[0] === '?';

const CONCLUSION_PRIORITIES = { arrow: 100, forall: 100, and: 40, or: -15, exists: -29, false: -50, atom: 0 };
const HYPOTHESIS_PRIORITIES = { false: 999, and: 90, exists: 60, or: 40, forall: -30, atom: 0 };
const PREMISE_PRIORITIES = { false: 100, and: 80, or: 70, exists: 50, atom: 0, arrow: -10, forall: -20 };

export class FormulaReader {
  private unknownCount = 0;

  constructor(
    private readonly sigma: EvarMap,
    private readonly flags: ReductionFlags,
  ) {}

  normal(env: Env, term: Term): Term {
    return normalize(env, expandEvars(this.sigma, term), this.flags);
  }

  shape(env: Env, written: Term): Shape {
    const type = whnf(env, expandEvars(this.sigma, written), this.flags);
    if (type.kind === 'Prod')
      return occursRel(1, type.body)
        ? { kind: 'forall', domain: type.type, body: type.body }
        : { kind: 'arrow', premise: type.type, conclusion: subst1(mkProp, type.body) };
    const family = asInductiveType(env, type);
    const block = family && env.block(family.inductive.block);
    if (!family || block?.types.length !== 1) return { kind: 'atom' };
    const declared = block.types[0].constructors;
    const isIndependentFrom = (first: number) =>
      declared.every(
        ({ args, indices }) =>
          args.every(({ type }, i) => i <= first || !occursBetween(1, i - first, type)) &&
          indices.every((index) => !occursBetween(1, args.length - first, index)),
      );
    const trivial = declared.some(({ argCount }) => argCount === 0);
    const connective = (kind: 'false' | 'and' | 'or' | 'exists'): Shape => {
      return { kind, family, trivial, constructors: declared.map((_, i) => constructorSignature(env, family, i).args) };
    };
    if (declared.length === 0) return connective('false');
    if (!isIndependentFrom(0))
      return declared.length === 1 && family.indices.length === 0 && isIndependentFrom(1)
        ? connective('exists')
        : { kind: 'atom' };
    if (isRecursiveBlock(block) || (family.indices.length > 0 && !trivial)) return { kind: 'atom' };
    return connective(declared.length === 1 ? 'and' : 'or');
  }

  /** A `hint` is used only for its conclusion. */
  private collectAtoms(outer: Env, statement: Term, wanted: boolean, first: string, hint: boolean): Atoms {
    const atoms: Atoms = { positive: [], negative: [], trivial: false };
    let [env, count] = [outer, 0];
    const unknown = (type: Term) => {
      const id = count++ === 0 ? first : `${first}.${count}`;
      env = env.pushNamed({ id, type, value: null, relevant: true });
      return mkVar(id);
    };
    const visit = (term: Term, positive: boolean): void => {
      const shape = this.shape(env, term);
      if (shape.kind === 'forall') return visit(subst1(unknown(shape.domain), shape.body), positive);
      if (shape.kind === 'arrow') {
        if (!hint) visit(shape.premise, !positive);
        return visit(shape.conclusion, positive);
      }
      if (shape.kind === 'atom' || shape.trivial) {
        const atom = this.normal(env, term);
        if (!isUnknown(atom)) (positive ? atoms.positive : atoms.negative).push(atom);
      }
      if (shape.kind === 'atom') return;
      if (!hint && (positive ? shape.trivial : shape.kind === 'false')) atoms.trivial = true;
      for (const args of shape.constructors) {
        const values: Term[] = [];
        args.forEach(({ type }, i) => {
          const isWitness = shape.kind === 'exists' && i === 0;
          if (!isWitness) visit(instantiate(type, values), positive);
          values.push(isWitness ? unknown(type) : mkProp);
        });
      }
    };
    visit(statement, wanted);
    return atoms;
  }

  formula(env: Env, source: GlobalRef | null, statement: Term, hint = false): Formula {
    let shape = this.shape(env, statement);
    if (source && (shape.kind === 'and' || shape.kind === 'or') && shape.trivial) shape = { kind: 'atom' };
    let priority = CONCLUSION_PRIORITIES[shape.kind];
    if (source)
      priority =
        shape.kind === 'arrow'
          ? PREMISE_PRIORITIES[this.shape(env, shape.premise).kind]
          : HYPOTHESIS_PRIORITIES[shape.kind];
    const unknown = `?${this.unknownCount++}`;
    let atoms: Atoms | undefined;
    return {
      source,
      normal: this.normal(env, statement),
      shape,
      priority,
      unknown,
      atoms: () => (atoms ??= this.collectAtoms(env, statement, !source, unknown, hint)),
    };
  }
}
