/** Builds proofs about equality and constructors. Every term given and made is free of de Bruijn indices. */
import { userError } from '../../base/errors';
import type { EvarMap } from '../../elaborate/evar-map';
import { libTerm } from '../../elaborate/fresh';
import { whnf } from '../../elaborate/whnf';
import { composeLambda, mkArrow, type Context } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import {
  asInductiveType,
  caseInfo,
  constructorSignature,
  motiveContext,
  type InductiveType,
} from '../../kernel/inductive';
import {
  ANONYMOUS_BINDER,
  argsOf,
  binderOf,
  headOf,
  mkApp,
  mkCase,
  mkLambda,
  mkProp,
  mkRel,
  type Term,
} from '../../kernel/term';

/** `proof : left = right`, at `type`. */
export interface Equality {
  readonly type: Term;
  readonly left: Term;
  readonly right: Term;
  readonly proof: Term;
}

export class ProofTerms {
  constructor(
    readonly env: Env,
    readonly sigma: EvarMap,
  ) {}

  lib(key: string, ...args: Term[]): Term {
    return libTerm(this.env, this.sigma, key, ...args);
  }

  equation = (type: Term, left: Term, right: Term): Term => this.lib('core.eq.type', type, left, right);
  negation = (statement: Term): Term => mkArrow(statement, this.lib('core.False.type'));

  inductiveType(type: Term): InductiveType {
    return asInductiveType(this.env, whnf(this.env, this.sigma, type)) ?? userError('Not an inductive type.');
  }

  /** `result` may mention the indices and the scrutinee, and a branch its constructor's arguments, by their indices. */
  match(scrutinee: Term, type: Term, result: Term, branch: (index: number, args: Context) => Term): Term {
    const { env } = this;
    const family = this.inductiveType(type);
    const branches = env.inductive(family.inductive).constructors.map((_, index) => {
      const { args } = constructorSignature(env, family, index);
      return composeLambda(args, branch(index, args));
    });
    return mkCase(
      caseInfo(env, family.inductive),
      composeLambda(motiveContext(env, family), result),
      scrutinee,
      branches,
    );
  }

  reflexivity(type: Term, term: Term): Equality {
    return { type, left: term, right: term, proof: this.lib('core.eq.refl', type, term) };
  }

  /** From a proof of `statement(left)` to one of `statement(right)`. `statement` must put its argument under no binder. */
  transport({ type, left, right, proof }: Equality, statement: (term: Term) => Term, value: Term): Term {
    return this.match(proof, this.equation(type, left, right), statement(mkRel(2)), () => value);
  }

  fromFalse(proof: Term, goal: Term): Term {
    return this.match(proof, this.lib('core.False.type'), goal, () => proof);
  }

  /** `fn` applied to both sides; they must reduce to `left` and `right`. */
  image(equality: Equality, fn: Term, type: Term, left: Term, right: Term): Equality {
    return {
      type,
      left,
      right,
      proof: this.lib('core.eq.congr', equality.type, type, fn, equality.left, equality.right, equality.proof),
    };
  }

  /** `head lefts = head rights`. */
  congruence(type: Term, head: Term, equalities: readonly Equality[]): Term {
    const args = equalities.map(({ left }) => left);
    const start = mkApp(head, [...args]);
    return equalities.reduce((proof, equality, i) => {
      const statement = (term: Term) =>
        this.equation(
          type,
          start,
          mkApp(
            head,
            args.map((arg, j) => (j === i ? term : arg)),
          ),
        );
      const next = this.transport(equality, statement, proof);
      args[i] = equality.right;
      return next;
    }, this.reflexivity(type, start).proof);
  }

  private constructorIndex(term: Term): number {
    const head = headOf(whnf(this.env, this.sigma, term));
    return head.kind === 'Construct' ? head.ref.index : userError('Not a constructor.');
  }

  /** `False`, from an equality between different constructors. */
  discriminate(equality: Equality): Term {
    const first = this.constructorIndex(equality.left);
    const statement = (term: Term) =>
      this.match(term, equality.type, mkProp, (index) =>
        this.lib(index === first ? 'core.True.type' : 'core.False.type'),
      );
    return this.transport(equality, statement, this.lib('core.True.I'));
  }

  /** From an equality between applications of one constructor, that of its argument `position` after the parameters. */
  inject(equality: Equality, position: number, type: Term): Equality {
    const selected = this.constructorIndex(equality.left);
    const skipped = this.inductiveType(equality.type).params.length;
    const [left, right] = [equality.left, equality.right].map((side) => argsOf(side)[skipped + position]);
    const body = this.match(mkRel(1), equality.type, type, (index, args) =>
      index === selected ? args.flatMap(({ value }, i) => (value ? [] : [mkRel(args.length - i)]))[position] : left,
    );
    return this.image(equality, mkLambda(binderOf('e'), equality.type, body), type, left, right);
  }

  /** A function of a proof of `statement`, which `body` must put under no binder. */
  assuming(statement: Term, body: (proof: Term) => Term): Term {
    return mkLambda(ANONYMOUS_BINDER, statement, body(mkRel(1)));
  }
}
