/** Elaborates the leaves of a term: globals, variables, sorts and existential variables. */
import { space } from '../../base/doc';
import { userError, withLoc } from '../../base/errors';
import type { Loc } from '../../base/loc';
import { ANONYMOUS, type Ident } from '../../base/names';
import type { Env } from '../../kernel/env';
import { maxOf, PROP, SET_LEVEL, sortOfUniverse, SPROP, type Level, type Sort } from '../../kernel/sorts';
import { instantiate, replaceVars } from '../../kernel/substitution';
import { mkEvar, mkRel, mkVar, type Term } from '../../kernel/term';
import { defineFlag } from '../../state/options';
import type {
  GlobEvar,
  GlobHole,
  GlobLevel,
  GlobRef,
  GlobSort,
  GlobSortName,
  GlobVar,
  HoleOrigin,
} from '../../syntax/glob';
import { isConvertible } from '../conversion';
import type { EvarMap, EvarOrigin } from '../evar-map';
import { freshGlobal } from '../fresh';
import { freshIdentFrom } from '../naming';
import { tryTypeOf, typeOf } from '../retyping';
import { showEvar, showTerm } from '../show';
import type { Judgment } from '../terms';
import type { Scope } from './context';
import { obligationKind } from './options';

const strictUniverses = defineFlag('Strict Universe Declaration', true);

/** `Prop` and `SProp` are not levels. */
function levelOfName(env: Env, sigma: EvarMap, name: GlobSortName, loc?: Loc): Level {
  if (name.kind === 'level') return name.level;
  if (name.kind === 'Set') return SET_LEVEL;
  if (name.kind !== 'named')
    return userError(
      `Universe instances cannot contain ${name.kind}, polymorphic universe instances must be greater or equal to Set.`,
      loc,
    );
  const known = sigma.universes.levelNamed(name.id);
  if (!known && strictUniverses.get(env)) userError(`Undeclared universe: ${name.id}.`, name.loc ?? loc);
  return known ?? sigma.newLevel('rigid', name.id, name.loc);
}

export function elaborateLevels(
  { env, sigma }: Scope,
  levels: readonly GlobLevel[],
  count: number,
  loc?: Loc,
): Level[] {
  if (levels.length !== count) userError(`Universe instance length is ${levels.length} but should be ${count}.`, loc);
  return levels.map((level) =>
    level.kind === 'anonymous'
      ? sigma.newLevel(level.rigid ? 'rigid' : 'flexible', undefined, loc)
      : levelOfName(env, sigma, level, loc),
  );
}

export function elaborateSort({ env, sigma }: Scope, sort: GlobSort, loc?: Loc): Sort {
  if (sort.kind === 'anonymous') return sigma.newSort(sort.rigid ? 'rigid' : 'flexible', loc);
  const [first] = sort.members;
  if (sort.members.length === 1 && first.offset === 0) {
    if (first.name.kind === 'Prop') return PROP;
    if (first.name.kind === 'SProp') return SPROP;
  }
  const members = sort.members.flatMap(({ name, offset }) => {
    if (offset > 1) userError(`Cannot interpret universe increment +${offset}.`, loc);
    if (name.kind !== 'Prop' && name.kind !== 'SProp') return [{ level: levelOfName(env, sigma, name, loc), offset }];
    return offset > 0 ? [{ level: SET_LEVEL, offset }] : [];
  });
  return members.length > 0 ? sortOfUniverse(maxOf(members)) : PROP;
}

const variableNotFound = (id: Ident, loc?: Loc): never =>
  userError(`The variable ${id} was not found in the current environment.`, loc);

export function elaborateRef(scope: Scope, { ref, levels, loc }: GlobRef): Judgment {
  const { env, sigma } = scope;
  const instance = levels ? elaborateLevels(scope, levels, env.universesOf(ref)?.names.length ?? 0, loc) : undefined;
  if (ref.kind === 'Variable')
    return { term: mkVar(ref.id), type: env.named.get(ref.id)?.type ?? variableNotFound(ref.id, loc) };
  const term = withLoc(loc, () => freshGlobal(env, sigma, ref, { instance, loc }));
  return { term, type: typeOf(env, sigma, term) };
}

/** A term that Ltac matched under binders makes sense only under binders of the same names. */
function rebind(scope: Scope, id: Ident, binders: readonly Ident[], term: Term): Term {
  const rels = binders.map((binder) => {
    const index = scope.indexOf(binder);
    if (index > 0) return mkRel(index);
    return userError(
      `Ltac variable ${id} depends on pattern variable name ${binder} which is not bound in current context.`,
    );
  });
  return instantiate(term, rels);
}

/** The result need not have the expected type: that is only passed on to an untyped term of Ltac. */
export function elaborateVar(scope: Scope, { id, loc }: GlobVar, expected: Term | null): Judgment {
  const { env, sigma, variables } = scope;
  const index = scope.indexOf(id);
  if (index > 0) return { term: mkRel(index), type: env.relType(index) };
  const typed = variables.term(id);
  if (typed) {
    const term = rebind(scope, id, typed.binders, typed.term);
    const frozen = sigma.fork();
    const refuse = () => [
      'Cannot reinterpret ',
      '"',
      showTerm(env, frozen, term),
      '"',
      space,
      'in the current environment.',
    ];
    return { term, type: tryTypeOf(env, sigma, term) ?? userError(refuse, loc) };
  }
  const untyped = variables.untyped(id);
  if (untyped) return scope.withVariables(untyped.variables).elaborate(untyped.glob, expected);
  if (variables.has(id)) userError(`Variable ${id} should be bound to a term.`, loc);
  return { term: mkVar(id), type: env.named.get(id)?.type ?? variableNotFound(id, loc) };
}

/** `?name@{x := t}`: a hypothesis that is not given stands for the variable of its name. */
export function elaborateNamedEvar(scope: Scope, { name, instance, loc }: GlobEvar): Judgment {
  const { env, sigma } = scope;
  const id = sigma.byName(scope.variables.ident(name) ?? name) ?? userError('Unknown existential variable.', loc);
  const { context } = sigma.info(id);
  const refuse = (reason: string) =>
    userError(['Cannot interpret ', showEvar(env, sigma, id), ` in current context: ${reason}`], loc);
  instance.forEach((given, i) => {
    if (!context.has(given.id))
      userError(`No such variable in the signature of the existential variable: ${given.id}.`, loc);
    if (instance.findIndex((other) => other.id === given.id) < i) userError(`${given.id} appears more than once.`, loc);
  });
  const args = new Map<Ident, Term>();
  for (const decl of context.decls) {
    const type = replaceVars(args, decl.type);
    const given = instance.find((binding) => binding.id === decl.id);
    const index = scope.indexOf(decl.id);
    if (!given && index === 0 && !env.named.has(decl.id)) refuse(`no binding for ${decl.id}.`);
    const arg = given ? scope.elaborate(given.value, type).term : index > 0 ? mkRel(index) : mkVar(decl.id);
    if (!given && !isConvertible(env, sigma, typeOf(env, sigma, arg), type))
      refuse(`binding for ${decl.id} is not well-typed.`);
    if (decl.value && !isConvertible(env, sigma, arg, replaceVars(args, decl.value)))
      refuse(`binding for ${decl.id} is not convertible to its expected definition.`);
    args.set(decl.id, arg);
  }
  const term = mkEvar(id, [...args.values()]);
  return { term, type: typeOf(env, sigma, term) };
}

function originOf({ env, variables }: Scope, origin: HoleOrigin, name: Ident | null): EvarOrigin {
  switch (origin.kind) {
    case 'implicit': {
      const { ref, position, force } = origin;
      return { kind: 'implicit', ref, position, name: origin.name === ANONYMOUS ? null : origin.name, forced: force };
    }
    case 'binder-type':
      return { kind: 'binder-type', name: variables.ident(origin.name) ?? origin.name };
    case 'field':
      return {
        kind: 'placeholder',
        obligation: obligationKind(env),
        field: { projection: origin.field, record: origin.record },
      };
    case 'case-type':
      return { kind: 'match-type', ofBranch: false };
    case 'internal':
    case 'impossible-case':
      return { kind: origin.kind };
    default:
      return name ? { kind: 'named-hole', name } : { kind: 'placeholder', obligation: obligationKind(env) };
  }
}

/** A new existential variable of this type. */
export function elaborateHole(scope: Scope, hole: GlobHole, type: Term): Term {
  const { sigma, flags, variables } = scope;
  const written = hole.name && (variables.ident(hole.name.id) ?? hole.name.id);
  const name =
    written && hole.name?.fresh ? freshIdentFrom(written, { has: (id) => sigma.byName(id) !== undefined }) : written;
  const origin = originOf(scope, hole.origin, written);
  const term = withLoc(hole.loc, () => scope.newEvar(type, { source: { origin, loc: hole.loc }, name }));
  if (
    flags.program &&
    term.kind === 'Evar' &&
    (origin.kind === 'placeholder' || (origin.kind === 'implicit' && !origin.forced))
  )
    sigma.markObligation(term.id);
  return term;
}
