/**
 * Extracts programs. Proofs and types are erased, and ML types are inferred on the way: where the one that a part has
 * is not the one that its place expects, a cast is put in.
 */
import { ordinal } from '../../base/doc';
import { checkInterrupt } from '../../base/interrupt';
import { cons, type List } from '../../base/list';
import type { Constant, Constructor } from '../../base/names';
import { typeOf } from '../../elaborate/retyping';
import { showGlobal } from '../../elaborate/show';
import { view } from '../../elaborate/terms';
import { whnfProds } from '../../elaborate/whnf';
import {
  composeLambda,
  contextArgs,
  decomposeLambda,
  decomposeLambdaLets,
  expandLets,
  relRange,
} from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { caseInfo, constructorSignature, findInductiveType } from '../../kernel/inductive';
import { instantiate, lift, liftAll } from '../../kernel/substitution';
import {
  ANONYMOUS_BINDER,
  argsOf,
  headOf,
  mkApp,
  mkCase,
  mkCoFix,
  mkConst,
  mkFix,
  mkLambda,
  mkLetIn,
  mkProj,
  mkRel,
  type CaseTerm,
  type ProjTerm,
  type Term,
} from '../../kernel/term';
import { sameTerm, stripCasts } from '../../kernel/traversal';
import { boundInstance } from '../../kernel/universes';
import * as ml from './ml';
import { ERASED, newHole, unifyTypes, type Ml, type MlType } from './ml';
import { settings } from './settings';
import type { InductiveInfo, TypeExtractor } from './types';

/** Each variable of the term is also one of the program; a null type marks those that are erased. */
interface Scope {
  readonly env: Env;
  readonly types: List<Typing | null>;
}

/** Each use of a local definition gets new holes for the `generic` ones. */
interface Typing {
  readonly type: MlType;
  readonly generic?: ReadonlySet<MlType>;
}

const typing = (type: MlType | null): Typing | null => type && { type };

/** ML generalises the type of a value over what the variables in scope do not constrain. */
function generalized({ types }: Scope, type: MlType, value: Ml): Typing {
  if (value.kind !== 'function' && value.kind !== 'recursive' && value.kind !== 'global') return { type };
  const generic = ml.holesOf(type);
  for (let rest = types; rest && generic.size > 0; rest = rest.tail)
    for (const hole of rest.head ? ml.holesOf(rest.head.type) : []) generic.delete(hole);
  return { type, generic };
}

const cast = (body: Ml): Ml => ({ kind: 'cast', body });
const fitted = (term: Ml, actual: MlType, expected: MlType): Ml => (unifyTypes(actual, expected) ? term : cast(term));

const erased = (expected: MlType): Ml => fitted(ERASED, ml.ERASED_PROOF, expected);

export class TermExtractor {
  constructor(
    private readonly types: TypeExtractor,
    /** The functions being defined, which ML does not let call themselves at other types. */
    private readonly recursive: readonly Constant[] = [],
  ) {}

  closed(env: Env, term: Term, expected: MlType): Ml {
    return this.part({ env, types: null }, term, expected);
  }

  /** The body of a constant, without the arguments that its signature leaves out. */
  definition(ref: Constant, body: Term): Ml {
    const { type, kept, isDelayed, shown } = this.types.signature(ref);
    const { env, sigma } = this.types;
    // A function must stay one: ML evaluates anything else at once, and does not generalise the type of an application.
    const { domains } = ml.splitArrows(type);
    const { context, body: rest } = decomposeLambda(body);
    const own = context.length;
    const losesAll = own <= kept.length && !kept.slice(0, own).includes(true);
    const assumes = domains.slice(0, own).some((domain) => domain.kind === 'erased' && domain.of === 'proof');
    const needsAll = kept.length > own || (losesAll && assumes && settings.get(env).language !== 'Haskell');
    const isValue =
      rest.kind === 'Const' ||
      rest.kind === 'Fix' ||
      (headOf(rest).kind === 'Const' && argsOf(rest).every(({ kind }) => kind === 'Rel'));
    const needsOne = losesAll && domains.length > own && hasVariables(shown) && !isValue;
    const count = needsAll ? domains.length : needsOne ? own + 1 : kept.length;
    const bound =
      count > own
        ? [...context, ...whnfProds(env, sigma, this.types.constant(ref).type, count).context.slice(own)]
        : context;
    const expanded = composeLambda(bound, mkApp(lift(bound.length - own, rest), relRange(bound.length - own)));
    const { binders, body: inner } = ml.etaExpanded(this.closed(env, expanded, type), count);
    const implicit = settings.get(this.types.env).implicits.get(ref.canon) ?? [];
    const reduced = ml.withoutBinders(
      binders,
      binders.map((_, i) => kept[i] ?? true),
      this.poisoned(ref, implicit, binders.length, 0, inner),
    );
    return isDelayed ? ml.lambdas([ml.ERASED_BINDER], reduced.body) : ml.lambdas(reduced.binders, reduced.body);
  }

  /** Makes the uses of arguments that were declared implicit into failures, which simplification may still remove. */
  private poisoned(
    ref: Constant | Constructor,
    implicit: readonly number[],
    count: number,
    first: number,
    body: Ml,
  ): Ml {
    if (implicit.length === 0) return body;
    return ml.mapFree(body, (index) => {
      const position = first + count - index;
      if (index > count || !implicit.includes(position)) return ml.variable(index);
      return {
        kind: 'failure',
        reason: `${IMPLICIT_USE}${ordinal(position + 1)} argument of ${showGlobal(this.types.env, ref)}`,
      };
    });
  }

  private isProgram(env: Env, type: Term): boolean {
    return this.types.natureOf(env, type) === 'program';
  }

  /** A term that may turn out to be erased. */
  private part(scope: Scope, term: Term, expected: MlType): Ml {
    const isProgram = this.isProgram(scope.env, typeOf(scope.env, this.types.sigma, term));
    return isProgram ? this.program(scope, term, [], expected) : erased(expected);
  }

  /** `head`, of that type, applied to the arguments. */
  private application(scope: Scope, args: readonly Term[], expected: MlType, head: (type: MlType) => Ml): Ml {
    const holes = args.map(newHole);
    return ml.apply(
      head(ml.arrows(holes, expected)),
      args.map((arg, i) => this.part(scope, arg, holes[i])),
    );
  }

  private program(scope: Scope, original: Term, args: readonly Term[], expected: MlType): Ml {
    checkInterrupt();
    const { env, types } = scope;
    const term = view(this.types.sigma, original);
    switch (term.kind) {
      case 'App':
        return this.program(scope, term.head, [...term.args, ...args], expected);
      case 'Cast':
        return this.program(scope, term.body, args, expected);
      case 'Lambda': {
        if (args.length > 0)
          return this.program(scope, mkLetIn(term.binder, args[0], term.type, term.body), args.slice(1), expected);
        const isKept = this.isProgram(env, term.type);
        const [domain, codomain] = [isKept ? newHole() : ml.ERASED_PROOF, newHole()];
        const fits = unifyTypes(ml.arrow(domain, codomain), expected);
        const inner = {
          env: env.pushAssumption(term.binder, term.type),
          types: cons(typing(isKept ? domain : null), types),
        };
        const made = ml.lambdas(
          [{ name: term.binder.name, erased: !isKept }],
          this.program(inner, term.body, [], codomain),
        );
        return fits ? made : cast(made);
      }
      case 'LetIn': {
        const type = this.isProgram(env, term.type) ? newHole() : null;
        const value = type ? this.program(scope, term.value, [], type) : ERASED;
        const inner = {
          env: env.pushDefinition(term.binder, term.value, term.type),
          types: cons(type && generalized(scope, type, value), types),
        };
        return {
          kind: 'let',
          binder: { name: term.binder.name, erased: !type },
          value,
          body: this.program(inner, term.body, liftAll(1, args), expected),
        };
      }
      case 'Rel': {
        let rest = types;
        for (let i = 1; i < term.index; i++) rest = rest!.tail;
        const known = rest!.head;
        const type = known && (known.generic ? ml.renewHoles(known.type, known.generic) : known.type);
        return this.application(scope, args, expected, (wanted) =>
          fitted(type ? ml.variable(term.index) : ERASED, type ?? ml.ERASED_PROOF, wanted),
        );
      }
      case 'Const':
        return this.constant(scope, term.ref, args, expected);
      case 'Construct':
        return this.construct(scope, term.ref, args, expected);
      case 'Case':
        return this.application(scope, args, expected, (wanted) => this.match(scope, term, wanted));
      case 'Proj':
        return this.program(scope, this.asMatch(env, term), args, expected);
      case 'Fix':
      case 'CoFix':
        return this.application(scope, args, expected, (wanted) => {
          const { block, index } = term;
          const holes = block.bodies.map((_, i) => (i === index ? wanted : newHole()));
          const inner = {
            env: env.pushRecursive(block),
            types: holes.reduce<Scope['types']>((rest, hole) => cons(typing(hole), rest), types),
          };
          const bodies = block.bodies.map((body, i) => this.part(inner, body, holes[i]));
          return { kind: 'recursive', index, names: block.binders.map(({ name }) => name), bodies };
        });
      case 'Int':
      case 'Float':
      case 'Array': {
        const type = this.types.expanded(this.types.extract(env, new Map(), typeOf(env, this.types.sigma, term)));
        if (term.kind !== 'Array')
          return fitted(
            term.kind === 'Int' ? { kind: 'int', value: term.value } : { kind: 'float', value: term.value },
            type,
            expected,
          );
        const element = newHole();
        const [fallback, ...elements] = [term.fallback, ...term.elements].map((item) =>
          this.part(scope, item, element),
        );
        return fitted(
          { kind: 'array', elements, fallback },
          ml.mapType(type, () => element),
          expected,
        );
      }
      case 'Evar':
        return { kind: 'failure', reason: 'not yet proved' };
      default:
        // A type, in a branch of a dependent match.
        return erased(expected);
    }
  }

  private asMatch(env: Env, { projection, record }: ProjTerm): Term {
    const type = typeOf(env, this.types.sigma, record);
    const family = findInductiveType(env, type)!;
    const { args } = constructorSignature(env, family, 0);
    const result = typeOf(
      env.pushAssumption(ANONYMOUS_BINDER, type),
      this.types.sigma,
      mkProj(projection, true, mkRel(1)),
    );
    const branch = composeLambda(args, contextArgs(args)[projection.index]);
    return mkCase(caseInfo(env, family.inductive), mkLambda(ANONYMOUS_BINDER, type, result), record, [branch]);
  }

  private constant(scope: Scope, ref: Constant, args: readonly Term[], expected: MlType): Ml {
    if (this.types.natureOfConstant(ref) !== 'program') return erased(expected);
    const { type, kept, isDelayed } = this.types.signature(ref);
    const own = this.recursive.includes(ref) ? type : ml.instantiator()(type);
    const [holes, result] = [args.map(newHole), newHole()];
    const takesArgs = unifyTypes(ml.arrows(holes, result), own);
    const fits = unifyTypes(result, expected);
    const given = args.map((arg, i) => (kept[i] === false ? ERASED : this.part(scope, arg, holes[i])));
    const global: Ml = { kind: 'global', ref };
    const made = ml.applyKept(given, kept, (remaining) =>
      ml.apply(takesArgs ? global : cast(global), isDelayed ? [ERASED, ...remaining] : remaining),
    );
    return fits || !takesArgs ? made : cast(made);
  }

  private instanceOf({ ref, variables, constructors }: InductiveInfo): { type: MlType; args: (MlType | null)[][] } {
    const fresh = ml.instantiator();
    const instance = (type: MlType) => fresh(this.types.expanded(type));
    return {
      type: instance({ kind: 'named', ref, args: variables.map((_, index) => ({ kind: 'variable', index })) }),
      args: constructors.map(({ args }) => args.map((arg) => arg && instance(arg))),
    };
  }

  private construct(scope: Scope, ref: Constructor, args: readonly Term[], expected: MlType): Ml {
    const info = this.types.inductive(ref.inductive);
    if (info.shape === 'proposition') return erased(expected);
    const instance = this.instanceOf(info);
    const params = this.types.env.block(ref.inductive.block).paramCount;
    const types = [...Array<null>(params).fill(null), ...instance.args[ref.index]];
    const missing = types
      .slice(args.length)
      .map((type, i) => type ?? (args.length + i < params ? newHole() : ml.ERASED_PROOF));
    const fits = unifyTypes(ml.arrows(missing, instance.type), expected);
    const given = args.map((arg, i) => (types[i] ? this.part(scope, arg, types[i]) : ERASED));
    const made = ml.applyKept(given, types.map(Boolean), (kept) =>
      info.shape === 'wrapper'
        ? kept[0]
        : { kind: 'construct', ref: info.ref.construct(ref.index), type: instance.type, args: kept },
    );
    return fits ? made : cast(made);
  }

  private match(scope: Scope, term: CaseTerm, expected: MlType): Ml {
    const { env } = scope;
    const info = this.types.inductive(term.info.inductive);
    const { constructors } = env.inductive(term.info.inductive);
    if (constructors.length === 0) return { kind: 'failure', reason: 'absurd case' };
    const instance = info.shape === 'proposition' ? null : this.instanceOf(info);
    const scrutinee = instance && this.part(scope, term.scrutinee, instance.type);

    const branches = term.branches.map((branch, i): ml.Branch => {
      const declared = decomposeLambdaLets(branch, constructors[i].args.length);
      const { context, body } = expandLets(declared.context, declared.body);
      const types = instance?.args[i] ?? context.map(() => null);
      const construct = info.ref.construct(i);
      const implicit = settings.get(env).implicits.get(construct.canon) ?? [];
      const isImplicit = (k: number) => implicit.includes(term.info.paramCount + k);
      const inner = context.reduce<Scope>(
        (outer, decl, k) => ({
          env: outer.env.push(decl),
          types: cons(typing(isImplicit(k) ? newHole() : types[k]), outer.types),
        }),
        scope,
      );
      const result = this.poisoned(
        construct,
        implicit,
        context.length,
        term.info.paramCount,
        this.program(inner, body, [], expected),
      );
      const binders = context.map(({ binder }) => ({ name: binder.name, erased: false }));
      return { construct, ...ml.withoutBinders(binders, types.map(Boolean), result) };
    });
    if (!scrutinee || !instance) return branches[0].body;
    if (info.shape === 'wrapper')
      return {
        kind: 'let',
        binder: { ...branches[0].binders[0], transient: true },
        value: scrutinee,
        body: branches[0].body,
      };
    return { kind: 'match', inductive: info.ref, type: instance.type, scrutinee, branches };
  }
}

export const IMPLICIT_USE = 'implicit ';

function hasVariables(type: MlType): boolean {
  let found = false;
  ml.substituteType(type, () => ((found = true), type));
  return found;
}

/** The bodies of the functions that a constant's fixpoint defines, which call each other as the constants that they are. */
export function recursiveGroup(types: TypeExtractor, ref: Constant, value: Term): Map<Constant, Term> {
  const { context, body: inner } = decomposeLambda(value);
  const body = stripCasts(inner);
  const alone = new Map([[ref, value]]);
  if ((body.kind !== 'Fix' && body.kind !== 'CoFix') || (context.length > 0 && body.block.bodies.length === 1))
    return alone;
  const { block, index } = body;
  const refs = block.binders.map(({ name }, i) => {
    if (i === index) return ref;
    const member = types.env.findMember(ref.name.module.member(name));
    const other = member?.kind === 'constant' && types.bodyOf(member.ref);
    const same = composeLambda(context, (body.kind === 'Fix' ? mkFix : mkCoFix)(i, block));
    return other && sameTerm(other, same) && types.natureOfConstant(member.ref) === 'program' ? member.ref : null;
  });
  if (!refs.every((other) => other !== null)) return alone;
  const calls = refs.map((other) =>
    mkApp(mkConst(other, boundInstance(types.env.universesOf(other))), contextArgs(context)),
  );
  return new Map(refs.map((other, i) => [other, composeLambda(context, instantiate(block.bodies[i], calls))]));
}
