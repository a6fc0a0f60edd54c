/** The principle of case analysis of an inductive type, and the pieces that it shares with induction principles. */
import { words } from '../../base/doc';
import { userError } from '../../base/errors';
import { ANONYMOUS, type Ident, type Inductive } from '../../base/names';
import { expandLets, instantiateContextLevels } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import {
  applyPattern,
  caseInfo,
  constructorSignature,
  familyTerm,
  indexContext,
  projectionsOf,
  type InductiveFamily,
} from '../../kernel/inductive';
import type { SortFamily } from '../../kernel/sorts';
import { mkApp, mkCase, mkProj, mkProp, mkSort, type IndTerm, type Term } from '../../kernel/term';
import { familyAtMost } from '../../kernel/universes';
import type { EvarMap } from '../evar-map';
import { freshSortIn } from '../fresh';
import { showGlobal } from '../show';
import type { Judgment } from '../terms';
import { argumentsOf, functionOver, Locals, namedApart, openTerm, productOver, type Local } from './locals';
import { wasDeclaredInType } from './lookup';

/** A primitive record without eta cannot be taken apart dependently. */
export function allowsDependentElimination(env: Env, inductive: Inductive): boolean {
  const block = env.block(inductive.block);
  return block.record !== 'primitive' || block.finiteness === 'variant';
}

/** The principles of propositions ignore the proof. */
export function isDependentByDefault(env: Env, inductive: Inductive): boolean {
  const isProposition = env.inductive(inductive).sort.kind === 'Prop' && !wasDeclaredInType(env, inductive);
  return !isProposition && allowsDependentElimination(env, inductive);
}

export interface SchemeRequest {
  readonly type: IndTerm;
  readonly dependent: boolean;
  readonly family: SortFamily;
}

export function checkSchemeAllowed(env: Env, { type, dependent, family }: SchemeRequest, recursive: boolean): void {
  const refuse = (what: string) =>
    userError(words(`${what} is not allowed for inductive definition ${showGlobal(env, type.ref)}.`));
  if (dependent && !allowsDependentElimination(env, type.ref))
    refuse(`Dependent ${recursive ? 'induction' : 'case analysis'}`);
  if (!familyAtMost(family, env.inductive(type.ref).eliminatesTo))
    refuse(`${recursive ? 'Induction' : 'Case analysis'} on sort ${family}`);
}

/** What a match abstracts over: the indices and a term of the type at them. */
export interface Subject {
  readonly indices: readonly Local[];
  readonly term: Local;
}

/** A constructor applied to new variables. */
export interface Alternative {
  readonly args: readonly Local[];
  readonly indices: readonly Term[];
  readonly applied: Term;
}

export class SchemeBuilder extends Locals {
  private taken = new Set<Ident>();

  parameters({ ref, instance }: IndTerm, withLets = true): Local[] {
    const declared = instantiateContextLevels(this.env.block(ref.block).params, instance);
    const params = this.named(this.open(withLets ? declared : expandLets(declared, mkProp).context));
    this.reserve(params);
    return params;
  }

  /** Starts a principle with these parameters, whose names its premises avoid. */
  reserve(params: readonly Local[]): void {
    this.taken = new Set(params.map(({ binder }) => binder.name));
  }

  /** A premise of the principle: `P`, `P0`, `f`, `f0`... */
  premise(stem: Ident, type: Term, relevant = true): Local {
    return this.renamedApart([this.assume(stem, type, relevant)])[0];
  }

  renamedApart(locals: readonly Local[]): Local[] {
    return namedApart(locals, this.taken);
  }

  subject(family: InductiveFamily): Subject {
    const indices = this.open(indexContext(this.env, family));
    const type = mkApp(familyTerm(family), argumentsOf(indices));
    return { indices, term: this.assume(ANONYMOUS, type, this.env.inductive(family.inductive).relevant) };
  }

  binders({ indices, term }: Subject): Local[] {
    return this.named([...indices, term]);
  }

  /** The type of the predicate, which also binds `leading`. */
  predicateType(request: SchemeRequest, family: InductiveFamily, leading: readonly Local[]): Term {
    const subject = this.subject(family);
    const bound = [...leading, ...(request.dependent ? this.binders(subject) : subject.indices)];
    return productOver(bound, mkSort(freshSortIn(this.sigma, request.family, 'rigid')));
  }

  alternative(family: InductiveFamily, index: number): Alternative {
    const signature = constructorSignature(this.env, family, index);
    const args = this.open(signature.args);
    const indices = signature.indices.map((term) => openTerm(term, args));
    return { args, indices, applied: openTerm(signature.applied, args) };
  }

  /** `conclusion` is the result's type for given indices and term. */
  match(
    request: SchemeRequest,
    family: InductiveFamily,
    scrutinee: Term,
    conclusion: (indices: readonly Term[], term: Term) => Term,
    branches: readonly Term[],
  ): Term {
    const projections = projectionsOf(this.env, family.inductive);
    if (projections)
      return applyPattern(
        branches[0],
        projections.map((projection) => mkProj(projection, true, scrutinee)),
      );
    const subject = this.subject(family);
    const bound = request.dependent ? this.binders(subject) : [...this.named(subject.indices), subject.term];
    const motive = functionOver(bound, conclusion(argumentsOf(subject.indices), subject.term.variable));
    const info = caseInfo(this.env, family.inductive, 'regular', request.family !== 'SProp');
    return mkCase(info, motive, scrutinee, branches);
  }
}

export const familyOf = ({ ref, instance }: IndTerm, params: readonly Local[]): InductiveFamily => ({
  inductive: ref,
  instance,
  params: argumentsOf(params),
});

/** `fun params P branches indices x => match x with ... end`, and its type. */
export function caseScheme(env: Env, sigma: EvarMap, type: IndTerm, dependent: boolean, sort: SortFamily): Judgment {
  const request = { type, dependent, family: sort };
  checkSchemeAllowed(env, request, false);
  const builder = new SchemeBuilder(env, sigma);
  const params = builder.parameters(type);
  const family = familyOf(type, params);
  const predicate = builder.premise('P', builder.predicateType(request, family, []));
  const conclusion = (indices: readonly Term[], term: Term) =>
    mkApp(predicate.variable, dependent ? [...indices, term] : indices);

  const alternatives = env.inductive(type.ref).constructors.map((_, i) => builder.alternative(family, i));
  const premises = alternatives.map(({ args, indices, applied }) => {
    const premise = productOver(dependent ? builder.named(args) : args, conclusion(indices, applied));
    return builder.premise('f', premise, sort !== 'SProp');
  });
  const branches = alternatives.map(({ args }, i) =>
    functionOver(args, mkApp(premises[i].variable, argumentsOf(args))),
  );

  const subject = builder.subject(family);
  const bound = [...params, predicate, ...premises, ...builder.renamedApart(builder.binders(subject))];
  return {
    term: functionOver(bound, builder.match(request, family, subject.term.variable, conclusion, branches)),
    type: productOver(bound, conclusion(argumentsOf(subject.indices), subject.term.variable)),
  };
}
