/** Makes term patterns from untyped terms and from terms. */
import { userError } from '../base/errors';
import { ANONYMOUS, type Ident, type Name } from '../base/names';
import type { Telescope } from '../kernel/context';
import type { Env } from '../kernel/env';
import type { EvarTerm, Term } from '../kernel/term';
import { globAbstract, type Glob, type GlobMatch, type GlobSort } from '../syntax/glob';
import { openBranch, openMotive } from './case-parts';
import type { EvarMap } from './evar-map';
import { applyPattern, mapPattern, WILDCARD, type PatternBranch, type TermPattern } from './pattern';
import { expandProjection } from './retyping';
import { view } from './terms';

function familyOf(sort: GlobSort) {
  const only =
    sort.kind === 'max' && sort.members.length === 1 && sort.members[0].offset === 0 ? sort.members[0].name : null;
  return only && only.kind !== 'level' && only.kind !== 'named' ? only.kind : 'Type';
}

const notSupported = (glob: Glob): never => userError('Non supported pattern.', glob.loc);

function patternOfMatch(match: GlobMatch, bound: readonly Name[]): TermPattern {
  if (match.scrutinees.length !== 1) notSupported(match);
  const [{ term, alias, inClause }] = match.scrutinees;
  const branches: PatternBranch[] = [];
  let inductive = inClause?.inductive ?? null;
  let extensible = false;
  for (const clause of match.clauses) {
    const [pattern] = clause.patterns;
    if (pattern.kind === 'PatVar') {
      const isLast = clause === match.clauses[match.clauses.length - 1];
      if (pattern.name !== ANONYMOUS || clause.body.kind !== 'Hole' || !isLast)
        userError('Non supported pattern.', clause.loc);
      extensible = true;
      continue;
    }
    inductive ??= pattern.ref.inductive;
    if (inductive.canon !== pattern.ref.inductive.canon)
      userError('All constructors must be in the same inductive type.', clause.loc);
    const { index } = pattern.ref;
    if (branches.some((branch) => branch.index === index))
      userError(`No unique branch for ${index + 1}-th constructor.`, clause.loc);
    const names = pattern.args.map((arg) =>
      arg.kind === 'PatVar' ? arg.name : userError('Non supported pattern.', arg.loc),
    );
    branches.push({ index, names, body: convertGlob(clause.body, [...bound, ...names]) });
  }
  const names = [...(inClause?.names ?? []), alias];
  const returned = match.returnType?.kind === 'Hole' ? null : match.returnType;
  const motive = returned && { names, body: convertGlob(returned, [...bound, ...names]) };
  return { kind: 'Case', inductive, extensible, motive, scrutinee: convertGlob(term, bound), branches };
}

/** `bound` is outermost first. */
function convertGlob(glob: Glob, bound: readonly Name[]): TermPattern {
  const here = (part: Glob) => convertGlob(part, bound);
  switch (glob.kind) {
    case 'Ref':
      return { kind: 'Ref', ref: glob.ref };
    case 'Var': {
      const position = bound.lastIndexOf(glob.id);
      return position < 0 ? { kind: 'Var', id: glob.id } : { kind: 'Rel', index: bound.length - position };
    }
    case 'PatternVar':
      return { kind: 'Meta', name: glob.id };
    case 'Hole':
    case 'Extension':
      return WILDCARD;
    case 'App':
      if (glob.head.kind === 'PatternVar' && glob.head.secondOrder)
        return { kind: 'SecondOrder', name: glob.head.id, args: glob.args.map(here) };
      return applyPattern(here(glob.head), glob.args.map(here));
    case 'Lambda':
    case 'Prod':
      return {
        kind: glob.kind,
        name: glob.name,
        type: here(glob.type),
        body: convertGlob(glob.body, [...bound, glob.name]),
      };
    case 'LetIn':
      return {
        kind: 'LetIn',
        name: glob.name,
        value: here(glob.value),
        type: glob.type && here(glob.type),
        body: convertGlob(glob.body, [...bound, glob.name]),
      };
    case 'Sort':
      return { kind: 'Sort', family: familyOf(glob.sort) };
    case 'Cast':
      return here(glob.body);
    case 'If':
      return { kind: 'If', condition: here(glob.term), whenTrue: here(glob.ifTrue), whenFalse: here(glob.ifFalse) };
    case 'LetTuple': {
      const branch = { index: 0, names: glob.names, body: convertGlob(glob.body, [...bound, ...glob.names]) };
      return {
        kind: 'Case',
        inductive: null,
        extensible: false,
        motive: null,
        scrutinee: here(glob.term),
        branches: [branch],
      };
    }
    case 'Match':
      return patternOfMatch(glob, bound);
    case 'Fix': {
      const names = glob.functions.map(({ name }) => name);
      const decreasing = glob.cofix
        ? []
        : glob.functions.map((fn) => fn.decreasing ?? userError('"struct" annotation is expected.', glob.loc));
      const types = glob.functions.map(({ binders, type }) => here(globAbstract('Prod', binders, type)));
      const bodies = glob.functions.map(({ binders, body }) =>
        convertGlob(globAbstract('Lambda', binders, body), [...bound, ...names]),
      );
      return { kind: glob.cofix ? 'CoFix' : 'Fix', index: glob.index, decreasing, names, types, bodies };
    }
    case 'Int':
      return { kind: 'Int', value: glob.value };
    case 'Float':
      return { kind: 'Float', value: glob.value };
    case 'Array':
      return {
        kind: 'Array',
        elements: glob.elements.map(here),
        fallback: here(glob.fallback),
        elementType: here(glob.type),
      };
    default:
      return notSupported(glob);
  }
}

/** The bound variables of `env` are in scope. */
export const patternOfGlob = (env: Env, glob: Glob): TermPattern =>
  convertGlob(
    glob,
    env.relContext().map((decl) => decl.binder.name),
  );

/**
 * Metas become wildcards. So do existential variables, except those that stand for `?x` in a typed pattern, and those
 * for which `keepEvar` holds: by default goals, which match only themselves.
 */
export function patternOfTerm(
  env: Env,
  sigma: EvarMap,
  original: Term,
  keepEvar?: (evar: number) => boolean,
): TermPattern {
  const visit = (local: Env, part: Term) => patternOfTerm(local, sigma, part, keepEvar);
  const here = (part: Term) => visit(env, part);
  const under = ({ context, body }: Telescope) => ({
    names: context.map((decl) => decl.binder.name),
    body: visit(env.pushContext(context), body),
  });
  const originOf = (evar: EvarTerm) => sigma.info(evar.id).source.origin;
  const term = view(sigma, original);
  switch (term.kind) {
    case 'Rel':
      return { kind: 'Rel', index: term.index };
    case 'Var':
      return { kind: 'Var', id: term.id };
    case 'Meta':
      return WILDCARD;
    case 'Evar': {
      const origin = originOf(term);
      if (origin.kind === 'pattern-variable') return { kind: 'Meta', name: origin.name };
      const kept = keepEvar ? keepEvar(term.id) : origin.kind === 'goal' || origin.kind === 'variable-instance';
      return kept ? { kind: 'Evar', id: term.id, args: term.args.map(here) } : WILDCARD;
    }
    case 'Sort':
      return { kind: 'Sort', family: sigma.universes.normalizeSort(term.sort).kind };
    case 'Cast':
      return here(term.body);
    case 'Prod':
    case 'Lambda':
      return {
        kind: term.kind,
        name: term.binder.name,
        type: here(term.type),
        body: visit(env.pushAssumption(term.binder, term.type), term.body),
      };
    case 'LetIn': {
      const body = visit(env.pushDefinition(term.binder, term.value, term.type), term.body);
      return { kind: 'LetIn', name: term.binder.name, value: here(term.value), type: here(term.type), body };
    }
    case 'App': {
      const origin = term.head.kind === 'Evar' ? originOf(term.head) : null;
      if (origin?.kind === 'pattern-variable' && origin.secondOrder)
        return { kind: 'SecondOrder', name: origin.name, args: term.args.map(here) };
      return applyPattern(here(term.head), term.args.map(here));
    }
    case 'Const':
    case 'Ind':
    case 'Construct':
      return { kind: 'Ref', ref: term.ref };
    case 'Proj':
      return term.unfolded
        ? { kind: 'Proj', projection: term.projection, record: here(term.record) }
        : here(expandProjection(env, sigma, term));
    case 'Case':
      return {
        kind: 'Case',
        inductive: term.info.inductive,
        extensible: false,
        motive: under(openMotive(env, sigma, term)),
        scrutinee: here(term.scrutinee),
        branches: term.branches.map((_, index) => ({ index, ...under(openBranch(env, sigma, term, index)) })),
      };
    case 'Fix':
    case 'CoFix': {
      const { binders, types, bodies, decreasing } = term.block;
      const inner = env.pushRecursive(term.block);
      const names = binders.map((binder) => binder.name);
      return {
        kind: term.kind,
        index: term.index,
        decreasing,
        names,
        types: types.map(here),
        bodies: bodies.map((body) => visit(inner, body)),
      };
    }
    case 'Int':
      return { kind: 'Int', value: term.value };
    case 'Float':
      return { kind: 'Float', value: term.value };
    case 'Array':
      return {
        kind: 'Array',
        elements: term.elements.map(here),
        fallback: here(term.fallback),
        elementType: here(term.elementType),
      };
  }
}

/** Replaces the Ltac variables of a pattern by their values. The holes of a value that are not goals match anything, which std++'s `select` needs. */
export function instantiatePattern(
  env: Env,
  sigma: EvarMap,
  pattern: TermPattern,
  lookup: (id: Ident) => Term | undefined,
): TermPattern {
  const visit = (part: TermPattern): TermPattern => {
    if (part.kind !== 'Var') return mapPattern(part, visit);
    const value = lookup(part.id);
    return value ? patternOfTerm(env, sigma, value) : part;
  };
  return visit(pattern);
}
