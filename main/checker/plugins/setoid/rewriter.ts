/**
 * What generalised rewriting is made of: steps that relate a term to its replacement, and the class constraints
 * (`Proper`, `subrelation`) that they leave, all solved together at the end.
 */
import { CoqError, attempt, userError } from '../../base/errors';
import type { GlobalRef } from '../../base/names';
import type { HasTables, Tables } from '../../base/table';
import type { EvarMap } from '../../elaborate/evar-map';
import { freshGlobal, libTerm, newEvar, newType } from '../../elaborate/fresh';
import { resolveClasses } from '../../elaborate/pretype/options';
import { typeOf } from '../../elaborate/retyping';
import { equalTerms, expandEvars, hasUndefinedEvars, isRef } from '../../elaborate/terms';
import { checkApplication } from '../../elaborate/typing';
import { refreshAlgebraic } from '../../elaborate/unify/refresh';
import type { Env } from '../../kernel/env';
import { headOf, mkApp, mkCast, mkProp, type Term } from '../../kernel/term';
import { qualidOf } from '../../state/nametab';
import { findGlobal } from '../../syntax/references';

/** The modules that define each notion: for relations into `Prop`, and for those into `Type`. */
const HOMES = {
  relation: ['Relations.Relation_Definitions.relation', 'Classes.CRelationClasses.crelation'],
  impl: ['Program.Basics.impl', 'Program.Basics.impl'],
  all: ['Init.Logic.all', 'Init.Logic.all'],
  arrow: ['Program.Basics.arrow', 'Classes.CRelationClasses.arrow'],
  flip: ['Program.Basics.flip', 'Classes.CRelationClasses.flip'],
  DefaultRelation: ['Classes.SetoidTactics.DefaultRelation', 'Classes.SetoidTactics.DefaultRelation'],
} as const;
const OF_RELATIONS = [
  'Reflexive',
  'Symmetric',
  'Transitive',
  'reflexivity',
  'symmetry',
  'transitivity',
  'subrelation',
] as const;

export type Notion =
  | keyof typeof HOMES
  | (typeof OF_RELATIONS)[number]
  | 'Proper'
  | 'ProperProxy'
  | 'respectful'
  | 'pointwise_relation'
  | 'forall_relation'
  | 'forall_def'
  | 'apply_subrelation'
  | 'do_subrelation';

function pathOf(notion: Notion, inProp: boolean): string {
  if (notion in HOMES) return HOMES[notion as keyof typeof HOMES][inProp ? 0 : 1];
  const module = (OF_RELATIONS as readonly string[]).includes(notion) ? 'RelationClasses' : 'Morphisms';
  return `Classes.${inProp ? '' : 'C'}${module}.${notion}`;
}

/** For relations into `Type`, then into `Prop`. The tables stay the same throughout a proof. */
const knownNotions = new WeakMap<Tables, Map<Notion, GlobalRef | undefined>[]>();

function findNotion(holder: HasTables, notion: Notion, inProp = true): GlobalRef | undefined {
  let both = knownNotions.get(holder.tables);
  if (!both) knownNotions.set(holder.tables, (both = [new Map(), new Map()]));
  const known = both[Number(inProp)];
  if (!known.has(notion)) known.set(notion, findGlobal(holder, qualidOf(`Coq.${pathOf(notion, inProp)}`)));
  return known.get(notion);
}

/** `Coq.Classes.Morphisms` and the other modules of classes rewrite with what they have defined so far. */
export function requireSetoids(holder: HasTables): void {
  if (!findNotion(holder, 'Reflexive') && !findNotion(holder, 'Reflexive', false))
    userError('Library Coq.Setoids.Setoid has to be required first.');
}

/** `from` is related to `to`. Without a `proof` they are convertible. */
export interface Step {
  readonly carrier: Term;
  readonly from: Term;
  readonly to: Term;
  readonly proof: { readonly relation: Term; readonly term: Term } | null;
}

/** A subterm to rewrite. */
export interface Site {
  readonly env: Env;
  readonly term: Term;
  /** The relation that the step must be in, if that is imposed. It is made only once there is a step. */
  readonly wanted: (() => Term) | null;
}

/** Without a step, `sigma` is as it was. */
export type Result = Step | 'failed' | 'unchanged';
export type Strategy = (rewriter: Rewriter, site: Site) => Result;

export const isStep = (result: Result): result is Step => typeof result !== 'string';

export class Rewriter {
  /** Some may have been undone since. */
  readonly constraints: number[] = [];

  constructor(
    readonly sigma: EvarMap,
    /** Whether the statement being rewritten is a proposition. */
    readonly inProp: boolean,
  ) {}

  /** The notion applied to arguments. Those for `Type` are universe polymorphic, so their use must be checked. */
  make(env: Env, notion: Notion, ...args: Term[]): Term {
    const ref =
      findNotion(env, notion, this.inProp) ??
      userError(`Library Coq.${pathOf(notion, this.inProp).replace(/\.\w+$/, '')} has to be required first.`);
    const head = freshGlobal(env, this.sigma, ref);
    return env.universesOf(ref) ? checkApplication(env, this.sigma, head, args).term : mkApp(head, args);
  }

  is(env: Env, notion: Notion, term: Term): boolean {
    const ref = findNotion(env, notion, this.inProp);
    return ref !== undefined && isRef(this.sigma, ref, headOf(term));
  }

  typeOf(env: Env, term: Term): Term {
    return refreshAlgebraic(env, this.sigma, expandEvars(this.sigma, typeOf(env, this.sigma, term)));
  }

  constraint(env: Env, type: Term): Term {
    const evar = newEvar(env, this.sigma, type, { resolvable: false });
    this.constraints.push(evar.id);
    return evar;
  }

  /** A relation for class search to find. On a closed type, it cannot depend on the binders crossed. */
  unknownRelation(env: Env, carrier: Term): Term {
    const scope = carrier.loose === 0 ? env.popRels(env.relCount) : env;
    return this.constraint(scope, this.make(scope, 'relation', carrier));
  }

  flip(env: Env, carrier: Term, relation: Term): Term {
    return this.make(env, 'flip', carrier, carrier, this.inProp ? mkProp : newType(this.sigma), relation);
  }

  /** `reflexivity`, `symmetry` or `transitivity` for the relation, if it is declared to have that property. */
  property(env: Env, property: 'Reflexive' | 'Symmetric' | 'Transitive', carrier: Term, relation: Term): Term | null {
    const { sigma } = this;
    if (!findNotion(env, property, this.inProp)) return null;
    const before = sigma.snapshot();
    const method = ({ Reflexive: 'reflexivity', Symmetric: 'symmetry', Transitive: 'transitivity' } as const)[property];
    const found = attempt(() => {
      const statement = this.make(env, property);
      const instance = newEvar(env, sigma, checkApplication(env, sigma, statement, [carrier, relation]).term, {
        futureGoal: false,
      });
      resolveClasses(env, sigma, { filter: (id) => id === instance.id });
      const solved = expandEvars(sigma, instance);
      const old = sigma.fork(before);
      const isComplete = !hasUndefinedEvars(sigma, solved) || sigma.undefinedEvars().every((id) => old.has(id));
      return isComplete ? this.make(env, method, carrier, relation, solved) : null;
    });
    if (found && !(found instanceof CoqError)) return found;
    sigma.restore(before);
    return null;
  }

  /** The step with a proof: of equality, when it is by conversion. */
  proofOf(env: Env, step: Step): NonNullable<Step['proof']> {
    if (step.proof) return step.proof;
    const { sigma } = this;
    const relation = libTerm(env, sigma, 'core.eq.type', step.carrier);
    const reflexive = libTerm(env, sigma, 'core.eq.refl', step.carrier, step.from);
    return { relation, term: mkCast(reflexive, 'default', mkApp(relation, [step.from, step.to])) };
  }

  /** The step in the relation that the site wants, through a `subrelation` constraint if it is in another. */
  fit({ env, wanted }: Site, step: Step): Step {
    if (!wanted) return step;
    const relation = wanted();
    const proof = this.proofOf(env, step);
    if (equalTerms(this.sigma, proof.relation, relation)) return step;
    const statement = checkApplication(env, this.sigma, this.make(env, 'subrelation'), [
      step.carrier,
      proof.relation,
      relation,
    ]);
    const inclusion = this.constraint(env, statement.term);
    return { ...step, proof: { relation, term: mkApp(inclusion, [step.from, step.to, proof.term]) } };
  }
}
