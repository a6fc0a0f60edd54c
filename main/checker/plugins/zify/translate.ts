/** Translates propositions to equivalent ones on the integers, with the proofs of equivalence. */
import { isConvertible } from '../../elaborate/conversion';
import type { EvarMap } from '../../elaborate/evar-map';
import { sortFamilyOf } from '../../elaborate/retyping';

import { whnf } from '../../elaborate/whnf';
import { mkArrow } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { normalize } from '../../kernel/reduction';
import { betaApply, lift } from '../../kernel/substitution';
import { argsOf, headOf, mkApp, type Term } from '../../kernel/term';
import { occursRel, sameTerm, stripCasts } from '../../kernel/traversal';
import { LibraryTerms } from '../library-terms';
import { TermTable } from '../term-table';
import { instancesFor, keyOf, type Injection, type Instance } from './instances';

/** `proof` says that the image of the source equals `target`, or is equivalent to it; it is null if they are convertible. */
export interface Translation {
  readonly target: Term;
  readonly proof: Term | null;
}

type Operation = Extract<Instance, { kind: 'operation' }>;

const CONNECTIVES = [
  ['and', 2],
  ['or', 2],
  ['iff', 2],
  ['not', 1],
] as const;

const isIdentity = ({ inject }: Injection) => inject.kind === 'Lambda' && inject.body.kind === 'Rel';
const isNumeral = (term: Term): boolean =>
  term.kind === 'Int' || (headOf(term).kind === 'Construct' && argsOf(term).every(isNumeral));

export class Translator {
  readonly library: LibraryTerms;
  /** The terms that were left as they are under an injection. */
  readonly leaves = new TermTable<Injection>();

  constructor(
    private readonly env: Env,
    private readonly sigma: EvarMap,
  ) {
    this.library = new LibraryTerms(env);
  }

  lemma(name: string, ...args: Term[]): Term {
    return this.library.make(`ZifyClasses.${name}`, ...args);
  }

  instances(term: Term): Instance[] {
    const head = keyOf(this.sigma, term);
    return head ? instancesFor(this.env, head) : [];
  }

  /** Whether the term is the subject of an instance applied to that many arguments. */
  applies(subject: Term, arity: number, term: Term): boolean {
    const [fixed, args] = [argsOf(subject), argsOf(term)];
    if (args.length !== fixed.length + arity) return false;
    if (headOf(subject).kind === 'Proj' && !sameTerm(headOf(subject), headOf(term))) return false;
    return fixed.every((expected, i) => {
      if (sameTerm(expected, args[i])) return true;
      return (
        !(expected.kind === 'Ind' && headOf(args[i]).kind === 'Ind') &&
        isConvertible(this.env, this.sigma, expected, args[i])
      );
    });
  }

  injectionOf(type: Term): Injection | null {
    for (const candidate of [type, whnf(this.env, this.sigma, type)])
      for (const instance of this.instances(candidate))
        if (instance.kind === 'type' && this.applies(instance.subject, 0, candidate)) return instance.injection;
    return null;
  }

  private operationFor(term: Term, isRelation: boolean): Operation | undefined {
    return this.instances(term).find(
      (instance): instance is Operation =>
        instance.kind === 'operation' &&
        !instance.result === isRelation &&
        this.applies(instance.subject, instance.operands.length, term),
    );
  }

  private isOnto({ range }: Injection): boolean {
    return range.kind === 'Lambda' && this.library.is(range.body, 'ZifyClasses.True');
  }

  private expression(given: Term, injection: Injection): Translation {
    const term = stripCasts(given);
    const image = betaApply(injection.inject, [term]);
    if (isNumeral(term)) {
      const value = isIdentity(injection) ? term : normalize(this.env, image);
      if (isNumeral(value)) return { target: value, proof: null };
    }
    const operation = this.operationFor(term, false);
    if (operation) return this.apply(operation, term);
    if (!this.isOnto(injection)) this.leaves.ensure(term, () => injection);
    return { target: image, proof: null };
  }

  private apply({ subject, operands, result, image, proof, isConversion }: Operation, term: Term): Translation {
    const args = argsOf(term).slice(argsOf(subject).length);
    const parts = operands.map((injection, i) => this.expression(args[i], injection));
    const target = betaApply(
      image,
      parts.map((part) => part.target),
    );
    if (isConversion && parts.every((part) => !part.proof)) return { target, proof: null };
    if (operands.length === 0) return { target, proof };
    const evidence = parts.flatMap((part, i) => [
      args[i],
      part.target,
      part.proof ?? this.lemma('eq_refl', operands[i].target, part.target),
    ]);
    if (!result) {
      const [{ source, target: integers, inject }] = operands;
      return { target, proof: this.lemma('mkrel', source, integers, subject, inject, image, proof, ...evidence) };
    }
    const all = [...operands, result];
    const types = [...all.map((one) => one.source), ...all.map((one) => one.target)];
    const congruence = operands.length === 1 ? 'mkapp' : 'mkapp2';
    return {
      target,
      proof: this.lemma(congruence, ...types, subject, ...all.map((one) => one.inject), image, proof, ...evidence),
    };
  }

  /** `congruence` takes the sources, the targets and their equivalences. */
  private connect(
    term: Term,
    sources: readonly Term[],
    rebuild: (targets: Term[]) => Term,
    congruence: () => Term,
  ): Translation {
    const parts = sources.map((source) => this.proposition(source));
    const targets = parts.map(({ target }) => target);
    if (targets.every((target, i) => target === sources[i])) return { target: term, proof: null };
    if (parts.every(({ proof }) => !proof)) return { target: rebuild(targets), proof: null };
    const proofs = parts.map(({ target, proof }) => proof ?? this.lemma('iff_refl', target));
    return { target: rebuild(targets), proof: mkApp(congruence(), [...sources, ...targets, ...proofs]) };
  }

  /** The target is the term itself when there is nothing to translate. */
  proposition(given: Term): Translation {
    const term = stripCasts(given);
    const unchanged = { target: given, proof: null };
    const rebuild = (last: Term[]) => mkApp(headOf(term), [...argsOf(term).slice(0, -last.length), ...last]);
    if (term.kind === 'Prod') {
      if (occursRel(1, term.body)) return unchanged;
      const sides = [term.type, lift(-1, term.body)];
      if (!sides.every((side) => sortFamilyOf(this.env, this.sigma, side) === 'Prop')) return unchanged;
      return this.connect(
        given,
        sides,
        ([premise, conclusion]) => mkArrow(premise, conclusion),
        () => this.lemma('impl_morph'),
      );
    }
    for (const [name, arity] of CONNECTIVES)
      if (this.library.is(term, `ZifyClasses.${name}`, arity))
        return this.connect(given, argsOf(term), rebuild, () => this.lemma(`${name}_morph`));
    const relation = this.operationFor(term, true);
    if (relation) {
      const translation = this.apply(relation, term);
      return sameTerm(translation.target, term) ? unchanged : translation;
    }
    for (const instance of this.instances(term))
      if (instance.kind === 'connective' && this.applies(instance.subject, instance.arity, term))
        return this.connect(given, argsOf(term).slice(-instance.arity), rebuild, () => instance.proof);
    return unchanged;
  }
}
