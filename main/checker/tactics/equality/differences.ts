/** Finds where two terms built from constructors differ, and builds the functions that reach those places. */
import { tabulate } from '../../base/arrays';
import { userError } from '../../base/errors';
import type { Inductive } from '../../base/names';
import { PSet } from '../../base/pmap';
import { Table } from '../../base/table';
import { isConvertible } from '../../elaborate/conversion';
import type { EvarMap } from '../../elaborate/evar-map';
import { libTerm } from '../../elaborate/fresh';
import { findInductive } from '../../elaborate/inductive-types';
import { nameContext, nameFromType } from '../../elaborate/naming';
import { simpl } from '../../elaborate/reduce/simpl';
import { isRelevantType, sortFamilyOf, typeOf } from '../../elaborate/retyping';
import { abstractTerm, expandEvars, relsOf, type Judgment } from '../../elaborate/terms';
import { refreshUniverses } from '../../elaborate/unify/refresh';
import { whnf } from '../../elaborate/whnf';
import { composeLambda, contextArgs, contextValues, instantiateContext, type Context } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import {
  caseInfo,
  constructorSignature,
  isTemplate,
  motiveContext,
  type InductiveFamily,
} from '../../kernel/inductive';
import type { SortFamily } from '../../kernel/sorts';
import { instantiate } from '../../kernel/substitution';
import { argsOf, binderOf, headOf, mkCase, mkLambda, mkProp, mkRel, type Term } from '../../kernel/term';

/** The types of proofs between which injection gives equations all the same. */
export const keptEqualities = new Table<PSet<Inductive>>('kept equalities', PSet.empty());

/** A constructor that both sides have, with the arguments that it has on the left, and the one to enter. */
interface Turn {
  readonly index: number;
  readonly args: readonly Term[];
  readonly position: number;
}
export type Path = readonly Turn[];

export type Differences =
  /** Two distinct constructors, of which the left has this index. */
  | { readonly kind: 'clash'; readonly path: Path; readonly index: number }
  | { readonly kind: 'pairs'; readonly paths: readonly Path[] };

const RANKS: Readonly<Record<SortFamily, number>> = { SProp: 0, Prop: 1, Set: 2, Type: 3 };

export function findDifferences(
  env: Env,
  sigma: EvarMap,
  a: Term,
  b: Term,
  options: { keepProofs: boolean; clashes: boolean },
): Differences {
  const paths: Path[] = [];
  /** `reach` is the greatest sort into which the matches on the way may go. */
  const keep = (path: Path, term: Term, reach: number): null => {
    const type = typeOf(env, sigma, term);
    const head = headOf(whnf(env, sigma, type));
    const rank = head.kind === 'Ind' && isTemplate(env, head.ref) ? RANKS.Type : RANKS[sortFamilyOf(env, sigma, type)];
    const isKept = head.kind === 'Ind' && keptEqualities.get(env).has(head.ref.canon);
    if (isKept || (rank <= reach && rank >= (options.keepProofs ? RANKS.Prop : RANKS.Set))) paths.push(path);
    return null;
  };
  const visit = (path: Path, leftTerm: Term, rightTerm: Term, reach: number): Differences | null => {
    const [left, right] = [whnf(env, sigma, leftTerm), whnf(env, sigma, rightTerm)];
    const [x, y] = [headOf(left), headOf(right)];
    if (x.kind === 'Construct' && y.kind === 'Construct') {
      const { inductive, index } = x.ref;
      const { paramCount } = env.block(inductive.block);
      const inner = Math.min(reach, RANKS[env.inductive(inductive).eliminatesTo]);
      if (argsOf(left).length === paramCount + env.constructorBody(x.ref).argCount) {
        if (x.ref.canon !== y.ref.canon)
          return options.clashes && inner === RANKS.Type ? { kind: 'clash', path, index } : keep(path, left, reach);
        const args = argsOf(left).slice(paramCount);
        for (let position = 0; position < args.length; position++) {
          const clash = visit(
            [...path, { index, args, position }],
            args[position],
            argsOf(right)[paramCount + position],
            inner,
          );
          if (clash) return clash;
        }
        return null;
      }
    }
    return isConvertible(env, sigma, left, right) ? null : keep(path, left, reach);
  };
  return visit([], a, b, RANKS.Type) ?? { kind: 'pairs', paths };
}

/** A match on the way down a path, in `env`, of which the branch `index` leads on. */
interface Descent {
  readonly env: Env;
  readonly subject: Term;
  readonly family: InductiveFamily;
  readonly index: number;
}

function descend(env: Env, sigma: EvarMap, subject: Term, index: number, complaint: string): Descent {
  return {
    env,
    subject,
    index,
    family: findInductive(env, sigma, typeOf(env, sigma, subject)) ?? userError(complaint),
  };
}

const branchContext = (sigma: EvarMap, { env, family }: Descent, index: number): Context =>
  nameContext(env, sigma, constructorSignature(env, family, index).args);

/** Follows a path from a variable `Rel 1` that stands for `whole`. `values` has what each variable then stands for. */
function follow(outer: Env, sigma: EvarMap, whole: Judgment, path: Path, complaint: string) {
  let env = outer.pushAssumption(binderOf('e'), whole.type);
  let subject: Term = mkRel(1);
  const values = [whole.term];
  const descents = path.map(({ index, args, position }) => {
    const descent = descend(env, sigma, subject, index, complaint);
    const context = branchContext(sigma, descent, index);
    for (const value of contextValues(instantiateContext(context, values), args)) values.push(value);
    env = env.pushContext(context);
    subject = contextArgs(context)[position];
    return descent;
  });
  return { env, subject, values, descents };
}

/** `otherwise` and `type` have no de Bruijn index. */
function closeDescents(
  sigma: EvarMap,
  domain: Term,
  descents: readonly Descent[],
  result: Term,
  otherwise: Term,
  type: Term,
): Term {
  const body = descents.reduceRight((inner, descent) => {
    const { env, subject, family } = descent;
    const branches = tabulate(env.inductive(family.inductive).constructors.length, (i) =>
      composeLambda(branchContext(sigma, descent, i), i === descent.index ? inner : otherwise),
    );
    const info = caseInfo(env, family.inductive, 'regular', isRelevantType(env, sigma, type));
    return mkCase(info, composeLambda(motiveContext(env, family), type), subject, branches);
  }, result);
  return mkLambda(binderOf('e'), domain, body);
}

/** The predicate that is `True` of the left side and `False` of the right one. */
export function discriminator(env: Env, sigma: EvarMap, left: Judgment, path: Path, index: number): Term {
  const complaint = 'Cannot discriminate on inductive constructors with dependent types.';
  const end = follow(env, sigma, left, path, complaint);
  const descents = [...end.descents, descend(end.env, sigma, end.subject, index, complaint)];
  return closeDescents(
    sigma,
    left.type,
    descents,
    libTerm(env, sigma, 'core.True.type'),
    libTerm(env, sigma, 'core.False.type'),
    mkProp,
  );
}

/** The type, simplified if that rids it of a bound variable. */
function withFewestIndices(env: Env, sigma: EvarMap, type: Term): Term {
  if (type.loose === 0) return type;
  const simple = simpl(env, sigma, type);
  const kept = relsOf(sigma, simple);
  return [...relsOf(sigma, type)].every((index) => kept.has(index)) ? type : simple;
}

/** A term together with the bound variables on which its type depends, as nested pairs whose type has none. */
export function packDependencies(env: Env, sigma: EvarMap, term: Term): Judgment {
  const typeOfTerm = (subject: Term) => withFewestIndices(env, sigma, expandEvars(sigma, typeOf(env, sigma, subject)));
  let type = typeOfTerm(term);
  const indices = relsOf(sigma, type);
  for (const index of indices) relsOf(sigma, typeOfTerm(mkRel(index)), indices);
  for (const index of [...indices].sort((a, b) => a - b)) {
    const domain = refreshUniverses(env, sigma, typeOfTerm(mkRel(index)), 'leq');
    const name = nameFromType(env, sigma, domain, env.rel(index).binder.name);
    const family = mkLambda(binderOf(name), domain, abstractTerm(sigma, mkRel(index), type));
    term = libTerm(env, sigma, 'core.sigT.intro', domain, family, mkRel(index), term);
    type = libTerm(env, sigma, 'core.sigT.type', domain, family);
  }
  return { term, type };
}

/** The function that extracts what is at the end of the path, and the type of its result. */
export function injector(env: Env, sigma: EvarMap, left: Judgment, path: Path): Judgment {
  const end = follow(env, sigma, left, path, 'Cannot project on an inductive type derived from a dependency.');
  const { term, type } = packDependencies(end.env, sigma, end.subject);
  const result = refreshUniverses(env, sigma, type, 'leq', { onlyAlgebraic: true });
  return {
    term: closeDescents(sigma, left.type, end.descents, term, instantiate(term, end.values), result),
    type: result,
  };
}
