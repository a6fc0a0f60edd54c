/** Guesses the return clause of a `match` that has none, from the type that is expected of it. */
import { reversed } from '../../base/arrays';
import { attempt, CoqError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import { ANONYMOUS, type Ident } from '../../base/names';
import { assumption, contextArgs, NamedContext, relRange, renameDecl, type Context } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { liftFamily, motiveContext } from '../../kernel/inductive';
import { lift, replaceVars } from '../../kernel/substitution';
import { argsOf, binderOf, headOf, mkRel, mkSort, type EvarTerm, type Term } from '../../kernel/term';
import type { GlobPattern } from '../../syntax/glob';
import { mapKeepingPatterns } from '../case-parts';
import { isConvertible } from '../conversion';
import type { EvarMap, EvarSource } from '../evar-map';
import { newEvar } from '../fresh';
import { avoidBoth, freshIdent, initialOfType, namesInScope } from '../naming';
import { NO_LTAC_VARIABLES } from '../pretype/options';
import type { Scope } from '../pretype/context';
import { isRelevantType, sortOf, typeOf } from '../retyping';
import { dependsOnRels, expandEvars, occursTerm, relsOf, varsOf, view, type Judgment } from '../terms';
import { inferType } from '../typing';
import { refreshUniverses } from '../unify/refresh';
import { solveEvar } from '../unify/solve';
import { unify } from '../unify/unify';
import { normalBetaIota, whnf } from '../whnf';
import { findDependents } from './generalize';
import {
  ANY_PATTERN,
  isIrrefutable,
  newSlot,
  patternName,
  replacing,
  type Clause,
  type Column,
  type Row,
} from './problem';
import type { Scrutinee } from './scrutinees';
import { Splitter } from './split';

const isVariable = (term: Term): boolean => term.kind === 'Rel' || term.kind === 'Var';

/** The expected type with the scrutinees and indices that are variables replaced by their binders; null if ill typed. */
export function abstractVariables(
  env: Env,
  sigma: EvarMap,
  scrutinees: readonly Scrutinee[],
  signature: readonly Context[],
  expected: Term,
): Term | null {
  const context = signature.flat();
  const variables: Term[] = [];
  const binders: Term[] = [];
  let remaining = context.length;
  scrutinees.forEach(({ term, inductive }, i) => {
    remaining -= signature[i].length;
    if (!isVariable(term)) return;
    const indices = (inductive?.indices ?? []).map((index) => view(sigma, index));
    const own = contextArgs(signature[i], remaining);
    (indices.every(isVariable) ? [...indices, term] : indices).forEach((variable, j) => {
      if (!isVariable(variable) || !occursTerm(sigma, variable, expected)) return;
      variables.push(lift(context.length, variable));
      binders.push(own[j]);
    });
  });
  const named = new Map(
    variables.flatMap((variable, i) => (variable.kind === 'Var' ? [[variable.id, binders[i]] as const] : [])),
  );
  const result = replaceVars(named, replacing(variables, binders)(lift(context.length, expandEvars(sigma, expected))));
  if (variables.length === 0) return result;
  const snapshot = sigma.snapshot();
  if (!(attempt(() => inferType(env.pushContext(context), sigma, result)) instanceof CoqError)) return result;
  sigma.restore(snapshot);
  return null;
}

/** A variable of the auxiliary match, and the part of a scrutinee or of an index that it stands for. */
interface Piece {
  readonly index: number;
  readonly term: Term;
}

/** Replaces each subterm that is one of the pieces by a choice, left to unification, between it and its variables. */
function offerPieces(base: Env, sigma: EvarMap, pieces: readonly Piece[], source: EvarSource, type: Term): Term {
  const refreshedType = (env: Env, term: Term) => refreshUniverses(env, sigma, typeOf(env, sigma, term), 'leq');
  const indices = (depth: number) => pieces.map(({ index }) => mkRel(index + depth));

  /** An unknown type is replaced by one that may depend on the variables too. */
  const widen = (env: Env, evar: EvarTerm): Term => {
    const depth = env.relCount - base.relCount;
    const wider = newEvar(env, sigma, refreshedType(env, evar), { source, resolvable: false });
    const specialised = replacing(
      indices(depth),
      pieces.map(({ term }) => lift(depth, term)),
    )(wider);
    return solveEvar(env, sigma, evar, specialised) ? evar : wider;
  };

  const visit = (env: Env, original: Term): Term => {
    const term = view(sigma, original);
    if (term.kind === 'Rel' && env.rel(term.index).value) return term;
    const depth = env.relCount - base.relCount;
    // As in Coq, not under a binder: a match can then be given for `exists x, ?P x`.
    if (term.kind === 'Evar') return depth === 0 ? widen(env, term) : term;
    const equal = pieces.filter((piece) => isConvertible(env, sigma, term, lift(depth, piece.term), 'leq'));
    const ownType = equal.length > 0 ? expandEvars(sigma, visit(env, refreshedType(env, term))) : null;
    if (!ownType || dependsOnRels(sigma, 1, depth, ownType)) return mapKeepingPatterns(env, sigma, term, visit);
    const [value, choiceType] = [equal[0].term, lift(-depth, ownType)];
    const rels = relsOf(sigma, choiceType, relsOf(sigma, value, new Set(equal.map(({ index }) => index))));
    const vars = varsOf(sigma, choiceType, varsOf(sigma, value));
    const filter = [
      ...base.named.decls.map(({ id }) => vars.has(id)),
      ...base.relContext().map((_, i) => rels.has(base.relCount - i)),
    ];
    const candidates = [...equal.map(({ index }) => mkRel(index)).reverse(), value];
    return lift(depth, newEvar(base, sigma, choiceType, { source, filter, candidates, resolvable: false }));
  };
  return visit(base, type);
}

/**
 * A return type that is itself a `match` on the indices: where they have the constructors that they have in the types
 * of the scrutinees it is the expected type, and elsewhere a trivial one. So impossible cases may be left out.
 */
export function invertIndices(
  outer: Scope,
  scrutinees: readonly Scrutinee[],
  expected: Term,
  loc: Loc | undefined,
): Term {
  const { env, sigma } = outer;
  /** Newest first. */
  const revealed: { id: Ident; term: Term }[] = [];
  const avoid = avoidBoth(namesInScope(env), { has: (id) => revealed.some((piece) => piece.id === id) });
  const variableFor = (term: Term): GlobPattern => {
    const id = freshIdent(initialOfType(env, sigma, term), avoid);
    revealed.unshift({ id, term });
    return { kind: 'PatVar', name: id };
  };
  const revealAll = (terms: readonly Term[]) => reversed(terms).map(reveal).reverse();
  const reveal = (term: Term): GlobPattern => {
    const reduced = whnf(env, sigma, term);
    const head = headOf(reduced);
    if (head.kind !== 'Construct') return variableFor(term);
    const args = argsOf(reduced).slice(env.block(head.ref.inductive.block).paramCount);
    if (args.length < env.constructorBody(head.ref).argCount) return variableFor(term);
    return { kind: 'PatConstruct', ref: head.ref, args: revealAll(args), alias: ANONYMOUS };
  };

  let scope = outer.withVariables(NO_LTAC_VARIABLES);
  const patterns: GlobPattern[] = [];
  for (const { term, type, inductive } of scrutinees) {
    const own = [...revealAll(inductive?.indices ?? []), variableFor(term)];
    const context = inductive
      ? motiveContext(scope.env, liftFamily(patterns.length, inductive))
      : [assumption(binderOf(ANONYMOUS, isRelevantType(env, sigma, type)), lift(patterns.length, type))];
    for (const decl of context) {
      const pattern = (!decl.value && own.shift()) || ANY_PATTERN;
      patterns.push(pattern);
      scope = scope.push(renameDecl(decl, patternName(pattern)));
    }
  }

  let sort = sortOf(env, sigma, expected);
  if (sort.kind === 'Type') {
    const above = sigma.newSort('flexible');
    sigma.constrainSorts(sort, 'leq', above);
    sort = above;
  }
  const inSort = (leaf: Scope, term: Term): Judgment => {
    const type = inferType(leaf.env, sigma, term);
    unify(leaf.env, sigma, type, mkSort(sort), 'leq');
    return { term, type };
  };
  const main: Clause = {
    ids: revealed.map(({ id }) => id),
    mentions: () => true,
    elaborate(leaf) {
      const depth = leaf.env.relCount - env.relCount;
      const pieces = revealed.map(({ id, term }) => {
        let index = leaf.indexOf(id);
        for (let value; (value = leaf.env.relValue(index))?.kind === 'Rel';) index = value.index;
        return { index, term: lift(depth, term) };
      });
      const type = normalBetaIota(env, sigma, expected);
      const origin =
        type.kind === 'Evar'
          ? ({ kind: 'part', part: null, evar: type.id } as const)
          : ({ kind: 'match-type', ofBranch: true } as const);
      return inSort(leaf, offerPieces(leaf.env, sigma, pieces, { origin, loc }, lift(depth, type)));
    },
  };
  const impossible: Clause = {
    ids: [],
    mentions: () => false,
    elaborate: (leaf) =>
      inSort(
        leaf,
        newEvar(env.withNamed(NamedContext.empty), sigma, mkSort(sort), {
          source: { origin: { kind: 'impossible-case' }, loc },
        }),
      ),
  };
  const rows: Row[] = [{ patterns, aliases: null, scope, clause: main }];
  if (!patterns.every((pattern) => isIrrefutable(env, pattern)))
    rows.push({ patterns: patterns.map(() => ANY_PATTERN), aliases: null, scope, clause: impossible });

  const candidates = relRange(patterns.length).map((term, i) => {
    const index = patterns.length - i;
    return { term, type: scope.env.relType(index), value: scope.env.relValue(index), used: true };
  });
  const steps = findDependents(scope.env, sigma, candidates).map((dependents, i): Column => {
    const name =
      dependents.length === 0 ? ANONYMOUS : patternName(patterns[i]) === ANONYMOUS ? 'x' : patternName(patterns[i]);
    return {
      kind: 'column',
      initial: true,
      term: candidates[i].term,
      type: candidates[i].type,
      dependents,
      indexSlots: [],
      slot: newSlot(),
      indexNames: [],
      name,
    };
  });
  const splitter = new Splitter({ scope, style: 'regular', columnCount: steps.length, loc });
  return splitter.compile({ env: scope.env, steps, result: mkSort(sort), rows, history: null }).term;
}
