/** Turns globals into declarations of the ML language, and finds all that they need. */
import { words } from '../../base/doc';
import { userError } from '../../base/errors';
import type { Constant, Ident, Inductive } from '../../base/names';
import { termNames } from '../../state/nametab';
import { recordOfField } from '../../syntax/records';
import * as ml from './ml';
import type { Ml, MlType } from './ml';
import { safeImplicits, settings } from './settings';
import { asRecursiveDefinition, Simplifier } from './simplify';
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

function someMl(term: Ml, test: (part: Ml) => boolean): boolean {
  let found = test(term);
  ml.forEachPart(term, (part) => void (found ||= someMl(part, test)));
  return found;
}

export class Extraction {
  private readonly declarations = new Map<Extractable, Declaration>();
  private readonly inlinedBodies = new Map<Constant, Ml | null>();
  private readonly simplifier: Simplifier;

  constructor(readonly types: TypeExtractor) {
    this.simplifier = new Simplifier(types);
  }

  private isInlined(ref: Constant): boolean {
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
      inlining.get(ref) ??
      (language !== 'Haskell' && (ALWAYS_INLINED.has(ref.name.text) || isEliminator() || isField()))
    );
  }

  /** A recursive function is inlined with its own fixpoint. */
  private inlinedBody(ref: Constant): Ml | null {
    if (!this.inlinedBodies.has(ref)) {
      const value = this.isInlined(ref) ? this.types.bodyOf(ref) : null;
      this.inlinedBodies.set(ref, value && this.tidied(new TermExtractor(this.types).definition(ref, value)));
    }
    return this.inlinedBodies.get(ref)!;
  }

  tidied(term: Ml, own: readonly Constant[] = []): Ml {
    const inlined = (part: Ml): Ml =>
      part.kind !== 'global'
        ? ml.mapMl(part, inlined)
        : ((own.includes(part.ref) ? null : this.inlinedBody(part.ref)) ?? part);
    // The first pass exposes redexes in parts that it has already been through.
    return this.simplifier.simplify(this.simplifier.simplify(inlined(term)));
  }

  private values(ref: Constant): Declaration {
    const { types } = this;
    const valueOf = (other: Constant, body: Ml | null) => ({ ref: other, type: types.signature(other).shown, body });
    if (types.natureOfConstant(ref) !== 'program')
      return { kind: 'values', recursive: false, values: [{ ref, type: ml.ERASED_PROOF, body: ml.ERASED }] };
    const value = types.replacement(ref) ? null : types.bodyOf(ref);
    if (!value) return { kind: 'values', recursive: false, values: [valueOf(ref, null)] };
    const group = recursiveGroup(types, ref, value);
    const refs = [...group.keys()];
    const extractor = new TermExtractor(types, refs);
    const values = [...group].map(([member, body]) => {
      const tidy = this.tidied(extractor.definition(member, body), refs);
      const direct = refs.length === 1 ? asRecursiveDefinition(tidy, { kind: 'global', ref }) : null;
      return valueOf(member, direct ? this.simplifier.simplify(direct) : tidy);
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
    const ref = given.canon;
    let declaration = this.declarations.get(ref);
    if (declaration) return declaration;
    if (ref.kind === 'Inductive') {
      this.types.inductive(ref);
      const types = this.types.env.block(ref.block).types.map((_, i) => this.types.inductive(ref.block.inductive(i)));
      declaration = { kind: 'inductive', types };
    } else {
      const nature = this.types.natureOfConstant(ref);
      if (nature === 'predicate') declaration = { kind: 'abbreviation', ref, variables: [], body: ml.ERASED_PROOF };
      else
        declaration =
          nature === 'type' ? { kind: 'abbreviation', ref, ...this.types.abbreviation(ref) } : this.values(ref);
    }
    for (const member of refsOf(declaration)) this.declarations.set(member, declaration);
    return declaration;
  }

  /** The globals that the text of a declaration mentions. */
  needsOf(declaration: Declaration): Set<Extractable> {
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
      for (const { constructors } of declaration.types)
        constructors.flatMap(({ args }) => args).forEach((arg) => arg && visitType(arg));
    else
      for (const { type, body } of declaration.values) {
        visitType(type);
        if (body) visit(body);
      }
    return needs;
  }

  /** The declarations of the roots and of all that they need, each after what it mentions. */
  closure(roots: readonly Extractable[]): Declaration[] {
    const seen = new Set<Declaration>();
    const ordered: Declaration[] = [];
    const visit = (ref: Extractable): void => {
      if (this.types.replacement(ref)?.inline) return;
      const declaration = this.declarationOf(ref);
      if (seen.has(declaration)) return;
      seen.add(declaration);
      const needs = [...this.needsOf(declaration)];
      for (const kind of ['Inductive', 'Constant']) needs.filter((need) => need.kind === kind).forEach(visit);
      ordered.push(declaration);
    };
    roots.forEach(visit);
    return ordered;
  }
}
