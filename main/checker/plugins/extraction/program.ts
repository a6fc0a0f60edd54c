/** Turns globals into declarations of the ML language, and finds all that they need. */
import { words } from '../../base/doc';
import { userError } from '../../base/errors';
import type { Constant, Ident, Inductive } from '../../base/names';
import { termNames } from '../../state/nametab';
import { recordOfField } from '../../syntax/records';
import * as ml from './ml';
import { someMl, type Ml, type MlType } from './ml';
import { autoInline, optimizationsOf, safeImplicits, settings } from './settings';
import { Simplifier } from './simplify';
import { IMPLICIT_USE, recursiveGroup, TermExtractor } from './terms';
import type { InductiveInfo, TypeExtractor } from './types';

export type Extractable = Constant | Inductive;

export interface Value {
  readonly ref: Constant;
  readonly type: MlType;
  /** Null for an axiom, and for a constant that the user replaced. */
  readonly body: Ml | null;
}

export type Declaration =
  | { readonly kind: 'inductive'; readonly types: readonly InductiveInfo[] }
  | {
      readonly kind: 'abbreviation';
      readonly ref: Constant;
      readonly variables: readonly Ident[];
      readonly body: MlType | null;
    }
  | { readonly kind: 'values'; readonly recursive: boolean; readonly values: readonly Value[] };

/** They are lazy in their arguments, or exist only to carry proofs. */
const ALWAYS_INLINED = new Set(
  [
    ...['well_founded_induction_type', 'well_founded_induction', 'Fix_F', 'Fix'].map((id) => `Wf.${id}`),
    ...['andb', 'orb'].map((id) => `Datatypes.${id}`),
    ...['eq_rec_r', 'eq_rect_r'].map((id) => `Logic.${id}`),
    'Specif.proj1_sig',
  ].map((name) => `Coq.Init.${name}`),
);

export function refsOf(declaration: Declaration): Extractable[] {
  if (declaration.kind === 'abbreviation') return [declaration.ref];
  return (declaration.kind === 'inductive' ? declaration.types : declaration.values).map(({ ref }) => ref);
}

/** The globals that the text of a declaration mentions. */
export function needsOf(declaration: Declaration): Set<Extractable> {
  const needs = new Set<Extractable>();
  const visitType = (type: MlType): MlType => {
    if (type.kind === 'named') needs.add(type.ref);
    return ml.mapType(type, visitType);
  };
  const visit = (term: Ml): void => {
    if (term.kind === 'global') needs.add(term.ref);
    if (term.kind === 'construct') needs.add(term.ref.inductive);
    if (term.kind === 'match') needs.add(term.inductive);
    ml.forEachPart(term, visit);
  };
  if (declaration.kind === 'abbreviation') visitType(declaration.body ?? ml.UNKNOWN);
  else if (declaration.kind === 'inductive')
    for (const { ref, constructors } of declaration.types) {
      needs.add(ref.canon);
      constructors.flatMap(({ args }) => args).forEach((arg) => arg && visitType(arg));
    }
  else
    for (const { type, body } of declaration.values) {
      visitType(type);
      if (body) visit(body);
    }
  return needs;
}

/** What a signature says of a global: of a value, only its type. */
export function specificationOf(types: TypeExtractor, ref: Extractable): Declaration {
  if (ref.kind === 'Inductive') {
    const { block } = types.inductive(ref).ref;
    return {
      kind: 'inductive',
      types: types.env.block(block).types.map((_, i) => types.inductive(block.inductive(i))),
    };
  }
  const nature = types.natureOfConstant(ref);
  if (nature === 'predicate') return { kind: 'abbreviation', ref, variables: [], body: ml.ERASED_PROOF };
  if (nature === 'type') return { kind: 'abbreviation', ref, ...types.abbreviation(ref) };
  const value =
    nature === 'proof'
      ? { ref, type: ml.ERASED_PROOF, body: ml.ERASED }
      : { ref, type: types.signature(ref).shown, body: null };
  return { kind: 'values', recursive: false, values: [value] };
}

const SMALL_FUNCTION = 12;

/** Whether every run evaluates the variable. */
function alwaysUses(term: Ml, index: number): boolean {
  if (term.kind === 'variable') return term.index === index;
  if (term.kind === 'match')
    return (
      alwaysUses(term.scrutinee, index) ||
      term.branches.every(({ binders, body }) => alwaysUses(body, index + binders.length))
    );
  let found = false;
  ml.forEachPart(term, (part, bound) => void (found ||= alwaysUses(part, index + bound)));
  return found;
}

/** For `Extraction AutoInline`: a small function that may ignore an argument, which a call would evaluate anyway. */
function gainsFromInlining(term: Ml): boolean {
  const { binders, body } = ml.splitLambdas(term);
  let size = 0;
  const isSmall = !someMl(
    term,
    ({ kind }) => kind === 'recursive' || (kind !== 'variable' && kind !== 'global' && ++size >= SMALL_FUNCTION),
  );
  return isSmall && binders.some((_, i) => !alwaysUses(body, i + 1));
}

export class Extraction {
  private readonly declarations = new Map<Extractable, Declaration>();
  private readonly inlinedBodies = new Map<Constant, Ml | null>();
  private readonly simplifier: Simplifier;

  constructor(readonly types: TypeExtractor) {
    this.simplifier = new Simplifier(types, optimizationsOf(types.env));
  }

  /** Undefined when nothing speaks for or against it. */
  private isInlined(ref: Constant): boolean | undefined {
    const { env } = this.types;
    const { inlining, language } = settings.get(env);
    if (this.types.replacement(ref)) return false;
    const eliminated = /^(.*)_rect?$/.exec(ref.name.label)?.[1];
    const isEliminator = () =>
      !!eliminated &&
      (env.findMember(ref.name.module.member(eliminated))?.kind === 'block' ||
        termNames.locate(env, { path: [], id: eliminated })?.kind === 'Inductive');
    const isField = () => {
      const record = recordOfField(env, ref);
      return !!record && language === 'OCaml' && this.types.inductive(record.inductive).shape === 'record';
    };
    return (
      inlining.get(ref.canon) ??
      (language === 'Haskell' ? false : ALWAYS_INLINED.has(ref.name.text) || isEliminator() || isField() || undefined)
    );
  }

  /** A recursive function is inlined with its own fixpoint. */
  private inlinedBody(ref: Constant): Ml | null {
    if (!this.inlinedBodies.has(ref)) {
      const wanted = this.isInlined(ref);
      const value = (wanted ?? autoInline.get(this.types.env)) ? this.types.bodyOf(ref) : null;
      const body = value && this.tidied(new TermExtractor(this.types).definition(ref, value));
      this.inlinedBodies.set(ref, body && (wanted || gainsFromInlining(body)) ? body : null);
    }
    return this.inlinedBodies.get(ref)!;
  }

  tidied(term: Ml, own: readonly Constant[] = []): Ml {
    const inlined = (part: Ml): Ml => {
      const [head, args] = part.kind === 'apply' ? [part.head, part.args] : [part, []];
      const body = head.kind === 'global' && !own.includes(head.ref) && this.inlinedBody(head.ref);
      return body
        ? ml.apply(
            withTransientBinders(body),
            args.map((arg) => withTransientBinders(inlined(arg))),
          )
        : ml.mapMl(part, inlined);
    };
    return this.simplifier.normalize(inlined(term));
  }

  private values(ref: Constant): Declaration {
    const { types } = this;
    const valueOf = (other: Constant, body: Ml | null) => ({ ref: other, type: types.signature(other).shown, body });

    const value = types.replacement(ref) ? null : types.bodyOf(ref);
    if (!value) return specificationOf(types, ref);
    const group = recursiveGroup(types, ref, value);
    const refs = [...group.keys()];
    const extractor = new TermExtractor(types, refs);
    const values = [...group].map(([member, body]) => {
      const tidy = this.tidied(extractor.definition(member, body), refs);
      const direct =
        refs.length === 1 && !someMl(tidy, (part) => part.kind === 'global' && part.ref === ref)
          ? this.simplifier.asRecursiveDefinition(tidy, { kind: 'global', ref })
          : null;
      return valueOf(member, direct ?? tidy);
    });
    for (const { body } of safeImplicits.get(types.env) ? values : [])
      someMl(body!, (part) => {
        if (part.kind !== 'failure' || !part.reason.startsWith(IMPLICIT_USE)) return false;
        return userError(
          words(
            `An implicit occurs after extraction : ${part.reason.slice(IMPLICIT_USE.length)}. Please check your Extraction Implicit declarations.`,
          ),
        );
      });
    const recursive = values.some(({ body }) =>
      someMl(body!, (part) => part.kind === 'global' && refs.includes(part.ref)),
    );
    return { kind: 'values', recursive, values };
  }

  declarationOf(given: Extractable): Declaration {
    const ref = given.kind === 'Inductive' ? this.types.spelling(given) : given;
    let declaration = this.declarations.get(ref);
    if (declaration) return declaration;
    const isProgram = ref.kind === 'Constant' && this.types.natureOfConstant(ref) === 'program';
    declaration = isProgram ? this.values(ref) : specificationOf(this.types, ref);
    for (const member of refsOf(declaration)) this.declarations.set(member, declaration);
    return declaration;
  }
}

/** The arguments of an inlined function are put where they are used, if that is once. */
function withTransientBinders(term: Ml): Ml {
  const { binders, body } = ml.splitLambdas(term);
  return ml.lambdas(
    binders.map((binder) => ({ ...binder, transient: true })),
    body,
  );
}
