/**
 * Builds the principle for rewriting with any inductive type that has one constructor without arguments, and for
 * rewriting a statement that mentions the proof of the equation.
 */
import { userError } from '../../base/errors';
import type { EvarMap } from '../../elaborate/evar-map';
import { freshSortIn } from '../../elaborate/fresh';
import { checkSchemeAllowed, familyOf, SchemeBuilder } from '../../elaborate/schemes/case';
import { argumentsOf, functionOver, productOver, type Local } from '../../elaborate/schemes/locals';
import { mkArrow } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { familyTerm } from '../../kernel/inductive';
import type { SortFamily } from '../../kernel/sorts';
import { mkApp, mkConstruct, mkInd, mkSort, type IndTerm, type Term } from '../../kernel/term';
import { sameTerm } from '../../kernel/traversal';
import type { Eliminator } from '../eliminate';

export interface SchemeKind {
  /** Whether the predicate ranges over the indices, or else over the parameters that the constructor repeats in them. */
  readonly overIndices: boolean;
  /** Whether the principle takes the statement about the given equation to the one about reflexivity, or the converse. */
  readonly towardsReflexivity: boolean;
  /** Whether the predicate takes the proof too. */
  readonly dependent: boolean;
  readonly sort: SortFamily;
}

export function rewriteScheme(env: Env, sigma: EvarMap, relation: IndTerm, kind: SchemeKind): Eliminator {
  const { overIndices, towardsReflexivity, dependent } = kind;
  const request = { type: relation, dependent: true, family: kind.sort };
  checkSchemeAllowed(env, request, false);
  const builder = new SchemeBuilder(env, sigma);
  const sort = mkSort(freshSortIn(sigma, kind.sort));
  const params = builder.parameters(relation);
  const family = familyOf(relation, params);
  const subject = builder.subject(family);
  const reflexive = builder.alternative(family, 0);
  const fixed = family.params.slice(0, Math.max(0, family.params.length - reflexive.indices.length));
  const repeated = family.params.slice(fixed.length);
  if (!overIndices && !reflexive.indices.every((index, i) => repeated[i] && sameTerm(index, repeated[i])))
    userError('Constructors arguments must repeat the parameters.');

  /** The predicate, and the premise and conclusion of the principle, for a proof of the relation at these indices. */
  const statement = (indices: readonly Term[], proof: Term) => {
    const varying = builder.subject(overIndices ? family : { ...family, params: [...fixed, ...indices] });
    const over = argumentsOf(varying.indices);
    const about = overIndices
      ? mkApp(familyTerm(family), over)
      : mkApp(mkInd(relation.ref, relation.instance), [...fixed, ...over, ...indices]);
    const bound: Local[] = dependent
      ? [...varying.indices, builder.assume('e', about, varying.term.binder.relevant)]
      : [...varying.indices];
    const predicate = builder.assume('P', productOver(bound, sort));
    const holds = (args: readonly Term[], evidence: Term) =>
      mkApp(predicate.variable, dependent ? [...args, evidence] : args);
    const general = holds(overIndices ? indices : repeated, proof);
    const trivial = overIndices
      ? holds(reflexive.indices, reflexive.applied)
      : holds(indices, mkApp(mkConstruct(relation.ref.construct(0), relation.instance), [...fixed, ...indices]));
    const [from, to] = towardsReflexivity ? [general, trivial] : [trivial, general];
    return { predicate, premise: builder.assume('HC', from, kind.sort !== 'SProp'), implication: mkArrow(from, to) };
  };

  const base = statement(reflexive.indices, reflexive.applied);
  const transport = builder.match(
    request,
    family,
    subject.term.variable,
    (indices, proof) => {
      const { predicate, implication } = statement(indices, proof);
      return productOver([predicate], implication);
    },
    [functionOver([...reflexive.args, base.predicate, base.premise], base.premise.variable)],
  );
  const { predicate, premise } = statement(argumentsOf(subject.indices), subject.term.variable);
  // Goals come in the order of the term, so the premise is named before the equation and its conditions are reached.
  const first = builder.bind({ ...premise, value: premise.variable });
  const leading = [...params, ...builder.binders(subject)];
  return {
    term: functionOver([...leading, predicate, premise, first], mkApp(transport, [predicate.variable, first.variable])),
    bindings: { kind: 'none' },
    index: argumentsOf(leading).length - 1,
  };
}
