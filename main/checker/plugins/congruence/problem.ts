/** Reads terms into a congruence closure, instantiates quantified equations in it, and proves what it finds. */
import { anomaly } from '../../base/errors';
import { checkInterrupt } from '../../base/interrupt';
import type { Constructor } from '../../base/names';
import type { EvarMap } from '../../elaborate/evar-map';
import { isConvertible } from '../../elaborate/conversion';
import { newEvar, newType } from '../../elaborate/fresh';
import { expandProjection, sortOf, typeOf } from '../../elaborate/retyping';
import { equalIgnoringUniverses } from '../../elaborate/terms';
import { normalBetaIotaZeta, whnf, whnfBetaIotaZeta } from '../../elaborate/whnf';
import type { Env } from '../../kernel/env';
import { subst1 } from '../../kernel/substitution';
import {
  argsOf,
  headOf,
  ANONYMOUS_BINDER,
  binderOf,
  isGlobalTerm,
  mkApp,
  mkLambda,
  mkProd,
  mkProp,
  mkRel,
  mkSort,
  type Term,
} from '../../kernel/term';
import { occursRel, sameTerm } from '../../kernel/traversal';
import { ProofTerms, type Equality } from '../decide/proof-terms';
import { Closure, type ConstructorShape, type Link, type Node } from './closure';
import { decomposeProd } from '../../kernel/context';

/** A side of a quantified equation. A variable is its de Bruijn index. */
export type Pattern =
  | { readonly kind: 'variable'; readonly index: number }
  | { readonly kind: 'ground'; readonly node: Node }
  | { readonly kind: 'application'; readonly fn: Pattern; readonly arg: Pattern };

export type Assignment = ReadonlyMap<number, Node>;

export function patternVariables(pattern: Pattern): number[] {
  return pattern.kind === 'application'
    ? [...patternVariables(pattern.fn), ...patternVariables(pattern.arg)]
    : pattern.kind === 'variable'
      ? [pattern.index]
      : [];
}

export class Problem {
  readonly closure = new Closure({
    mayExchange: (fn, a, b) => !this.isDependent(fn) || isConvertible(this.env, this.sigma, a.term, b.term),
    injectiveArguments: (value) => this.independentArguments(value),
  });
  readonly terms: ProofTerms;
  private readonly symbols = new Map<unknown, Node[]>();
  private readonly types = new Map<Node, Term>();
  private readonly proofs = new Map<Link, Equality>();

  constructor(
    readonly env: Env,
    readonly sigma: EvarMap,
  ) {
    this.terms = new ProofTerms(env, sigma);
  }

  /** A type that may be written in a term: a sort is not algebraic. */
  typeOf(node: Node): Term {
    let type = this.types.get(node);
    if (!type) {
      type = typeOf(this.env, this.sigma, node.term);
      this.types.set(node, (type = type.kind === 'Sort' && type.sort.kind === 'Type' ? newType(this.sigma) : type));
    }
    return type;
  }

  private domainOf(fn: Node): Term | undefined {
    const type = whnf(this.env, this.sigma, this.typeOf(fn));
    return type.kind === 'Prod' ? type.type : undefined;
  }

  private isDependent(fn: Node): boolean {
    const type = whnf(this.env, this.sigma, this.typeOf(fn));
    if (type.kind !== 'Prod' || !occursRel(1, type.body)) return false;
    return occursRel(1, normalBetaIotaZeta(this.env.pushAssumption(type.binder, type.type), this.sigma, type.body));
  }

  /** The parameters may remove a dependency, as in `existT (fun _ => nat)`. */
  private independentArguments({ term, shape }: Node): boolean[] {
    const { env, sigma } = this;
    const partial = mkApp(headOf(term), argsOf(term).slice(0, shape!.paramCount));
    const { context } = decomposeProd(normalBetaIotaZeta(env, sigma, typeOf(env, sigma, partial)));
    return context.map(({ type }) => type.loose === 0);
  }

  /** Applies each constructor that lacks arguments, and is equal to another term, to unknown ones. Gives the results. */
  completeConstructors(): Term[] {
    const { closure, env, sigma } = this;
    const partials = closure.nodes.flatMap(({ root }, i) =>
      root.id === i && root.members.length > 1 ? root.partials.slice(0, 1) : [],
    );
    return partials.map((partial) => {
      let node = partial;
      for (let domain = this.domainOf(node); domain; domain = this.domainOf(node))
        node = closure.application(node, closure.symbol(newEvar(env, sigma, domain), null));
      return node.term;
    });
  }

  /** Null for a proof, whose constructors cannot be told apart. */
  private shapeOf(ref: Constructor): ConstructorShape | null {
    if (this.env.inductive(ref.inductive).eliminatesTo !== 'Type') return null;
    const { argCount } = this.env.constructorBody(ref);
    return { index: ref.index, paramCount: this.env.block(ref.inductive.block).paramCount, argCount };
  }

  private symbol(term: Term): Node {
    const key = isGlobalTerm(term) ? term.ref.canon : term.kind === 'Var' ? `${term.id} ` : term.kind;
    const known = this.symbols.get(key) ?? [];
    let node = known.find((other) => equalIgnoringUniverses(this.sigma, other.term, term));
    if (!node)
      this.symbols.set(key, [
        ...known,
        (node = this.closure.symbol(term, term.kind === 'Construct' ? this.shapeOf(term.ref) : null)),
      ]);
    return node;
  }

  /** An implication is the application of a function, so that its sides can be rewritten. */
  private arrow(env: Env, domain: Term, codomain: Term): Node {
    const [a, b] = [domain, codomain]
      .map((type) => sortOf(env, this.sigma, type))
      .map((sort) => (sort.kind === 'Type' ? newType(this.sigma) : mkSort(sort)));
    return this.symbol(
      mkLambda(binderOf('A'), a, mkLambda(binderOf('B'), b, mkProd(ANONYMOUS_BINDER, mkRel(2), mkRel(2)))),
    );
  }

  /** `env` binds the variables. Null if one of them occurs where no application shows it. */
  pattern(env: Env, written: Term): Pattern | null {
    const term = whnfBetaIotaZeta(env, this.sigma, written);
    const applied = (head: Pattern | null, args: readonly Term[]) =>
      args.reduce((fn: Pattern | null, next): Pattern | null => {
        const arg = fn && this.pattern(env, next);
        if (!fn || !arg) return null;
        return fn.kind === 'ground' && arg.kind === 'ground'
          ? { kind: 'ground', node: this.closure.application(fn.node, arg.node) }
          : { kind: 'application', fn, arg };
      }, head);
    if (term.kind === 'Rel') return { kind: 'variable', index: term.index };
    if (term.kind === 'App') return applied(this.pattern(env, term.head), term.args);
    if (term.kind === 'Proj') return this.pattern(env, expandProjection(env, this.sigma, term));
    if (term.kind === 'Prod' && !occursRel(1, term.body)) {
      const sides = [term.type, subst1(mkProp, term.body)];
      return applied({ kind: 'ground', node: this.arrow(env, sides[0], sides[1]) }, sides);
    }
    return term.loose > 0 ? null : { kind: 'ground', node: this.symbol(term) };
  }

  node(term: Term): Node {
    const pattern = this.pattern(this.env, term);
    return pattern?.kind === 'ground' ? pattern.node : anomaly('congruence met a term with bound variables');
  }

  /** The assignments under which the pattern is equal to a known term. `type` is that of the pattern. */
  matches(pattern: Pattern, type: Term): Assignment[] {
    const against = (part: Pattern, node: Node, assignment: Assignment): Assignment[] => {
      if (part.kind === 'ground') return part.node.root === node.root ? [assignment] : [];
      if (part.kind === 'application') return node.root.members.flatMap((member) => exactly(part, member, assignment));
      const known = assignment.get(part.index);
      return !known ? [new Map(assignment).set(part.index, node)] : known.root === node.root ? [assignment] : [];
    };
    const exactly = (
      part: Pattern & { kind: 'application' },
      { fn, arg }: Node,
      assignment: Assignment,
    ): Assignment[] =>
      fn && arg ? against(part.fn, fn, assignment).flatMap((extended) => against(part.arg, arg, extended)) : [];
    checkInterrupt();
    const { nodes } = this.closure;
    if (pattern.kind === 'application') return nodes.flatMap((node) => exactly(pattern, node, new Map()));
    const fits = (node: Node) =>
      node.root === node && type.loose === 0 && isConvertible(this.env, this.sigma, this.typeOf(node), type);
    return nodes.filter(fits).flatMap((node) => against(pattern, node, new Map()));
  }

  private chain(first: Equality, second: Equality): Equality {
    const { type, left } = first;
    return {
      type,
      left,
      right: second.right,
      proof: this.terms.lib('core.eq.trans', type, left, first.right, second.right, first.proof, second.proof),
    };
  }

  /** Equalities between types may be stated in different sorts; this restates one in a sort that contains its own. */
  private restated(equality: Equality, type: Term): Equality {
    if (type.kind !== 'Sort' || type.sort.kind !== 'Type' || sameTerm(type, equality.type)) return equality;
    const { terms } = this;
    const { left } = equality;
    return {
      ...equality,
      type,
      proof: terms.transport(
        equality,
        (right) => terms.equation(type, left, right),
        terms.reflexivity(type, left).proof,
      ),
    };
  }

  /** For two nodes of one class, which have that type. */
  prove(from: Node, to: Node, type = this.typeOf(from)): Equality {
    const steps = this.closure.path(from, to).map(({ link, forward }): Equality => {
      let equality = this.proofs.get(link);
      if (!equality) this.proofs.set(link, (equality = this.justify(link)));
      const { left, right, proof } = this.restated(equality, type);
      return forward
        ? { type, left, right, proof }
        : { type, left: right, right: left, proof: this.terms.lib('core.eq.sym', type, left, right, proof) };
    });
    if (steps.length === 0) return this.terms.reflexivity(type, from.term);
    return { ...steps.reduce((first, second) => this.chain(first, second)), left: from.term, right: to.term };
  }

  private justify({ left, right, reason }: Link): Equality {
    if (reason.kind === 'given') return reason.equality;
    const type = this.typeOf(left);
    if (reason.kind === 'injection')
      return this.terms.inject(this.prove(reason.left, reason.right), reason.position, type);
    if (!left.fn || !left.arg || !right.fn || !right.arg)
      return anomaly('congruence between terms that are no applications');
    const middle = mkApp(right.fn.term, [left.arg.term]);
    const steps: Equality[] = [];
    if (left.fn !== right.fn) {
      const functions = this.prove(left.fn, right.fn);
      steps.push(
        this.terms.image(
          functions,
          mkLambda(binderOf('f'), functions.type, mkApp(mkRel(1), [left.arg.term])),
          type,
          left.term,
          middle,
        ),
      );
    }
    // The arguments of a dependent function are convertible.
    if (left.arg !== right.arg && !this.isDependent(right.fn)) {
      const args = this.prove(left.arg, right.arg, this.domainOf(right.fn));
      steps.push(
        this.terms.image(
          args,
          mkLambda(binderOf('x'), args.type, mkApp(right.fn.term, [mkRel(1)])),
          type,
          middle,
          right.term,
        ),
      );
    }
    if (steps.length === 0) return this.terms.reflexivity(type, left.term);
    return steps.reduce((first, second) => this.chain(first, second));
  }
}
