/** Turns an untyped term into a typed one, passing the expected type down and making an evar of each hole. */
import { notBuilt, userError } from '../../base/errors';
import { tabulate } from '../../base/arrays';
import { checkInterrupt } from '../../base/interrupt';
import { ANONYMOUS } from '../../base/names';
import {
  assumption,
  assumptionCount,
  composeLambda,
  composeProd,
  definition,
  liftContext,
  type Decl,
} from '../../kernel/context';
import { sortOfLevel, successorSort, TYPE1 } from '../../kernel/sorts';
import { lift, liftAbove, subst1 } from '../../kernel/substitution';
import {
  binderOf,
  headOf,
  mkApp,
  mkArray,
  mkCast,
  mkCoFix,
  mkFix,
  mkFloat,
  mkInt,
  mkLambda,
  mkLetIn,
  mkProd,
  mkSort,
  type ProdTerm,
  type Term,
} from '../../kernel/term';
import { productSort } from '../../kernel/universes';
import type { Glob, GlobAbstraction, GlobArray, GlobBinder, GlobCast, GlobFix, GlobLetIn } from '../../syntax/glob';
import { coerceToSort } from '../coercion/coerce';
import { withoutSubsets } from '../coercion/subset';
import { inferConversion } from '../conversion';
import { illTyped, notAProduct, unexpectedType, wrongType } from '../errors';
import type { EvarSource } from '../evar-map';
import { newTypeEvar } from '../fresh';
import { compileIf, compileLetTuple, compileMatch } from '../match/compile';
import { isRelevantType, trySortOf, typeOf } from '../retyping';
import { expandEvars, headEvar, type Judgment, type TypeJudgment } from '../terms';
import { defineAsLambda, defineAsProduct } from '../unify/define';
import { refreshAlgebraic } from '../unify/refresh';
import { tryUnify } from '../unify/unify';
import { whnf } from '../whnf';
import { elaborateApplication } from './application';
import { findGlobExtension, pretypeHooks, type Scope } from './context';
import { checkGuard, guessDecreasing } from './guard';
import {
  elaborateHole,
  elaborateLevels,
  elaborateNamedEvar,
  elaborateRef,
  elaborateSort,
  elaborateVar,
} from './references';

function unknownType({ env, sigma }: Scope, { loc }: Glob): Term {
  const source: EvarSource = { origin: { kind: 'internal' }, loc };
  return newTypeEvar(env, sigma, { source }, 'algebraic').term;
}

const judge = ({ env, sigma }: Scope, term: Term): Judgment => ({ term, type: typeOf(env, sigma, term) });

export function pretype(scope: Scope, glob: Glob, expected: Term | null): Judgment {
  checkInterrupt();
  const check = (judgment: Judgment) => scope.coerce(judgment, expected, glob.loc);
  switch (glob.kind) {
    case 'Ref':
      return check(elaborateRef(scope, glob));
    case 'Var':
      return check(elaborateVar(scope, glob, expected));
    case 'App':
      return elaborateApplication(scope, glob, expected);
    case 'Hole': {
      const type = expected ?? unknownType(scope, glob);
      const term = elaborateHole(scope, glob, type);
      if (!expected && type.kind === 'Evar' && term.kind === 'Evar') {
        const origin = { kind: 'evar-type', name: glob.name?.id ?? null, evar: term.id } as const;
        scope.sigma.update(type.id, { source: { origin, loc: glob.loc } });
      }
      return { term, type };
    }
    case 'PatternVar': {
      const type = expected ?? unknownType(scope, glob);
      const origin = { kind: 'pattern-variable', name: glob.id, secondOrder: glob.secondOrder } as const;
      return { term: scope.newEvar(type, { source: { origin, loc: glob.loc } }), type };
    }
    case 'Evar':
      return check(elaborateNamedEvar(scope, glob));
    case 'Sort': {
      const sort = elaborateSort(scope, glob.sort, glob.loc);
      if (sort.kind === 'SProp' && !scope.env.flags.allowSProp)
        illTyped(scope.env, scope.sigma, { kind: 'disallowed-sprop' }, glob.loc);
      return check({ term: mkSort(sort), type: mkSort(successorSort(sort)) });
    }
    case 'Lambda':
      return check(pretypeLambda(scope, glob, expected));
    case 'Prod':
      return check(pretypeProduct(scope, glob));
    case 'LetIn':
      return pretypeLet(scope, glob, expected);
    case 'Cast':
      return check(pretypeCast(scope, glob));
    case 'Fix':
      return check(pretypeRecursion(scope, glob, expected));
    case 'Match':
      return compileMatch(scope, glob, expected);
    case 'If':
      return compileIf(scope, glob, expected);
    case 'LetTuple':
      return compileLetTuple(scope, glob, expected);
    case 'Int':
      return check(judge(scope, mkInt(glob.value)));
    case 'Float':
      return check(judge(scope, mkFloat(glob.value)));
    case 'Array':
      return check(pretypeArray(scope, glob, expected));
    case 'Extension':
      return check(
        (findGlobExtension(glob.tag) ?? notBuilt(`The quotation ${glob.tag}`, glob.loc))(scope, glob, expected),
      );
    case 'Iteration':
      return userError('The special token .. is for use in the Notation command.', glob.loc);
  }
}

/** `value`, if given, must be included in the type that is written, and is what a hole stands for. */
export function pretypeType(scope: Scope, glob: Glob, value: Term | null): TypeJudgment {
  const { env, sigma } = scope;
  if (glob.kind === 'Hole') {
    if (!value) {
      const sort = sigma.newSort('algebraic');
      return { term: elaborateHole(scope, glob, mkSort(sort)), sort };
    }
    if (!glob.name) return coerceToSort(env, sigma, judge(scope, value), glob.loc);
  }
  const result = coerceToSort(env, sigma, pretype(scope, glob, null), glob.loc);
  const failure = value && tryUnify(env, sigma, value, result.term, 'leq');
  if (failure) unexpectedType(env, result.term, value, failure, glob.loc);
  return result;
}

pretypeHooks.term.fill(pretype);
pretypeHooks.type.fill(pretypeType);

/** The product that a function is expected to have, if that can be told yet. */
function expectedProduct({ env, sigma, flags }: Scope, glob: Glob, expected: Term): ProdTerm | null {
  let type = whnf(env, sigma, flags.program ? withoutSubsets(env, sigma, expected) : expected);
  while (type.kind === 'App' && type.head.kind === 'Evar')
    type = whnf(env, sigma, mkApp(defineAsLambda(env, sigma, type.head), type.args));
  if (type.kind === 'Prod') return type;
  if (type.kind !== 'Evar') return headEvar(sigma, type) ? null : notAProduct(env, sigma, type, glob.loc);
  // Splitting an unknown type rules out an impredicative product, so it is done only where that loses nothing.
  const sort = trySortOf(env, sigma, type);
  const impredicative = sort && (!sort.universe || (sort.kind === 'Set' && env.flags.impredicativeSet));
  return sort && (impredicative || sigma.universes.checkLeq(TYPE1, sort)) ? defineAsProduct(env, sigma, type) : null;
}

function pretypeLambda(scope: Scope, glob: GlobAbstraction, expected: Term | null): Judgment {
  const product = expected && expectedProduct(scope, glob, expected);
  const domain = pretypeType(scope, glob.type, product && product.type);
  const relevant = domain.sort.kind !== 'SProp';
  const body = pretype(
    scope.push(assumption(binderOf(glob.name, relevant), domain.term)),
    glob.body,
    product && product.body,
  );
  const binder = binderOf(glob.name === ANONYMOUS && product ? product.binder.name : scope.nameOf(glob.name), relevant);
  return { term: mkLambda(binder, domain.term, body.term), type: mkProd(binder, domain.term, body.type) };
}

function pretypeProduct(scope: Scope, glob: GlobAbstraction): Judgment {
  const domain = pretypeType(scope, glob.type, null);
  const decl = assumption(binderOf(glob.name, domain.sort.kind !== 'SProp'), domain.term);
  // The holes of an arrow's right side must not depend on its left side.
  const isArrow = glob.name === ANONYMOUS;
  const codomain = pretypeType(isArrow ? scope : scope.push(decl), glob.body, null);
  const { universes } = scope.sigma;
  const sort = productSort(
    universes.normalizeSort(domain.sort),
    universes.normalizeSort(codomain.sort),
    scope.env.flags.impredicativeSet,
  );
  const body = isArrow ? lift(1, codomain.term) : codomain.term;
  return { term: mkProd(scope.rename(decl).binder, domain.term, body), type: mkSort(sort) };
}

function pretypeLet(scope: Scope, glob: GlobLetIn, expected: Term | null): Judgment {
  const { env, sigma } = scope;
  const value = pretype(scope, glob.value, glob.type && pretypeType(scope, glob.type, null).term);
  const type = refreshAlgebraic(env, sigma, value.type);
  const decl = definition(binderOf(glob.name, isRelevantType(env, sigma, type)), value.term, type);
  const body = pretype(scope.push(decl), glob.body, expected && lift(1, expected));
  return { term: mkLetIn(scope.rename(decl).binder, value.term, type, body.term), type: subst1(value.term, body.type) };
}

function pretypeCast(scope: Scope, glob: GlobCast): Judgment {
  const { env, sigma } = scope;
  const type = expandEvars(sigma, refreshAlgebraic(env, sigma, pretypeType(scope, glob.type, null).term));
  const body = pretype(scope, glob.body, glob.cast === 'default' ? type : null);
  if (
    glob.cast !== 'default' &&
    inferConversion(env, sigma, expandEvars(sigma, body.type), expandEvars(sigma, type), 'leq', { eager: true }) !==
      true
  )
    throw wrongType(env, sigma, body, type, null, glob.loc);
  return { term: mkCast(body.term, glob.cast, type), type };
}

/** The declarations have the names of the source: `scope.rename` gives those of the result. */
function pretypeBinders(outer: Scope, binders: readonly GlobBinder[]): { scope: Scope; context: Decl[] } {
  let scope = outer;
  const context = binders.map((binder) => {
    const { term: type, sort } = pretypeType(scope, binder.type, null);
    const value = binder.value && pretype(scope, binder.value, type).term;
    const decl = { binder: binderOf(binder.name, sort.kind !== 'SProp'), type, value };
    scope = scope.push(decl);
    return decl;
  });
  return { scope, context };
}

function pretypeRecursion(scope: Scope, { cofix, index, functions, loc }: GlobFix, expected: Term | null): Judgment {
  const { env, sigma } = scope;
  const count = functions.length;
  const headers = functions.map(({ binders }) => pretypeBinders(scope, binders));
  const results = functions.map(({ type }, i) => pretypeType(headers[i].scope, type, null));
  const renamed = (context: readonly Decl[]) => context.map((decl) => scope.rename(decl));
  const types = headers.map(({ context }, i) => composeProd(renamed(context), results[i].term));
  if (expected) tryUnify(env, sigma, types[index], expected);
  const decls = functions.map(({ name }, i) =>
    assumption(binderOf(name, results[i].sort.kind !== 'SProp'), lift(i, types[i])),
  );
  const inner = scope.pushAll(decls);
  const bodies = functions.map(({ body }, i) => {
    const context = liftContext(count, headers[i].context);
    const result = liftAbove(count, context.length, results[i].term);
    return composeLambda(renamed(context), pretype(inner.pushAll(context), body, result).term);
  });
  const block = { binders: renamed(decls).map(({ binder }) => binder), types, bodies, decreasing: [] };
  if (cofix) return { term: mkCoFix(index, checkGuard(env, sigma, block, loc)), type: types[index] };
  const possible = functions.map(({ decreasing }, i) =>
    decreasing === null ? tabulate(assumptionCount(headers[i].context), (position) => position) : [decreasing],
  );
  const guarded = guessDecreasing(env, sigma, block, possible, loc);
  return { term: mkFix(index, guarded), type: guarded.types[index] };
}

function pretypeArray(scope: Scope, glob: GlobArray, expected: Term | null): Judgment {
  const { env, sigma } = scope;
  const wanted = expected && whnf(env, sigma, expected);
  const head = wanted && headOf(wanted);
  const isArray =
    wanted?.kind === 'App' && head?.kind === 'Const' && head.ref.canon === env.primitive('array_type')?.canon;
  const type = pretypeType(scope, glob.type, isArray ? wanted.args[0] : null);
  const fallback = pretype(scope, glob.fallback, type.term).term;
  const elements = glob.elements.map((element) => pretype(scope, element, type.term).term);
  const [level] = glob.levels ? elaborateLevels(scope, glob.levels, 1, glob.loc) : [sigma.newLevel('flexible')];
  sigma.constrainSorts(type.sort, 'leq', sortOfLevel(level));
  return judge(scope, mkArray([level], elements, fallback, type.term));
}
