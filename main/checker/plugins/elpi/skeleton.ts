/** Elpi terms as untyped Coq terms, for the elaborator: variables are holes, and levels may be forgotten. */
import { dataOf, intOf, itemsOf, wrongArgument } from '../../../elpi/builtins/arguments';
import { runtimeError } from '../../../elpi/errors';
import { applyTo, deref, occursName } from '../../../elpi/runtime/reduce';
import * as E from '../../../elpi/runtime/term';
import { isFlexible } from '../../../elpi/runtime/unify';
import { tabulate } from '../../base/arrays';
import type { IntMap } from '../../base/intmap';
import { ANONYMOUS, type Ident } from '../../base/names';
import { PSet } from '../../base/pmap';
import { avoidBoth, freshName } from '../../elaborate/naming';
import type { Env } from '../../kernel/env';
import {
  globApp,
  globHole,
  globRef,
  globSort,
  globVar,
  type Glob,
  type GlobBinder,
  type GlobPattern,
} from '../../syntax/glob';
import { FLOAT64, grefOf, INSTANCE, isGiven, parts, UINT63, UNIVERSE } from './data';
import { binderNameOf, projectionAtHead } from './readback';
import { isLibRef } from '../../state/registered';
import type { Context } from './world';

function isConstantMotive(motive: E.Term, depth: number): boolean {
  let [body, level] = [motive, depth];
  while (parts(body)[0] === 'fun') body = applyTo(parts(body)[3], [E.mkName(level++)]);
  return E.namesBetween(depth, level).every((name) => !occursName(name.level, body));
}

class Skeleton {
  constructor(
    private readonly env: Env,
    private readonly keepsLevels: boolean,
    private readonly depth: number,
    private readonly ids: IntMap<Ident>,
    private readonly taken: PSet<Ident>,
    /** The variables that have occurred so far. */
    private readonly mentioned: Set<Ident>,
  ) {}

  private under(
    name: E.Term | null,
    lambda: E.Term,
  ): { readonly id: Ident; readonly inner: Skeleton; readonly body: E.Term } {
    const { env, depth, taken } = this;
    const id = freshName(name ? binderNameOf(name) : ANONYMOUS, avoidBoth(env.named, taken), 'x');
    const inner = new Skeleton(
      env,
      this.keepsLevels,
      depth + 1,
      this.ids.set(depth, id),
      taken.add(id),
      this.mentioned,
    );
    this.mentioned.delete(id);
    return { id, inner, body: applyTo(lambda, [E.mkName(depth)]) };
  }

  /** Takes `count` leading `fun`s or `prod`s, or all. A function that has too few is eta-expanded. */
  private binders(
    term: E.Term,
    count: number | null,
    tag = 'fun',
  ): { readonly binders: GlobBinder[]; readonly body: Glob } {
    const [head, name, type, lambda, letBody] = parts(term);
    if (count === 0 || (count === null && head !== tag)) return { binders: [], body: this.glob(term) };
    const isLet = head === 'let' && count !== null;
    const isBinder = head === tag || isLet;
    const eta = () =>
      E.mkLambda(
        this.depth,
        isFlexible(deref(term)) ? term : E.mkApp(E.mkGlobal('app'), [E.mkList([term, E.mkName(this.depth)])]),
      );
    const { id, inner, body } = this.under(isBinder ? name : null, isLet ? letBody : isBinder ? lambda : eta());
    const rest = inner.binders(body, count && count - Number(!isLet), tag);
    const binder: GlobBinder = {
      name: id,
      binding: 'explicit',
      type: isBinder ? this.glob(type) : globHole(),
      value: isLet ? this.glob(lambda) : null,
    };
    return { binders: [binder, ...rest.binders], body: rest.body };
  }

  private sort(term: E.Term): Glob {
    const [tag, universe] = parts(term);
    if (tag === 'prop' || tag === 'sprop') return globSort(tag === 'prop' ? 'Prop' : 'SProp');
    const sort = universe && isGiven(universe) ? dataOf(UNIVERSE, universe) : null;
    if (sort?.kind === 'Set') return globSort('Set');
    if (!sort?.universe || !this.keepsLevels) return globSort('Type');
    return {
      kind: 'Sort',
      sort: {
        kind: 'max',
        members: sort.universe.map(({ level, offset }) => ({ name: { kind: 'level', level }, offset })),
      },
    };
  }

  glob(whole: E.Term): Glob {
    const term = deref(whole);
    if (isFlexible(term)) return globHole();
    if (term.kind === E.Kind.Name) {
      const id = this.ids.get(term.level) ?? runtimeError(`The bound variable c${term.level} is not in Coq's context.`);
      this.mentioned.add(id);
      return globVar(id);
    }
    const [tag, ...args] = parts(term);
    switch (`${tag}/${args.length}`) {
      case 'sort/1':
        return this.sort(args[0]);
      case 'global/1':
        return isLibRef(this.env, 'elpi.hole', grefOf(args[0])) ? globHole() : globRef(grefOf(args[0]));
      case 'pglobal/2': {
        const instance = this.keepsLevels && isGiven(args[1]) ? dataOf(INSTANCE, args[1]) : null;
        return { ...globRef(grefOf(args[0])), levels: instance && instance.map((level) => ({ kind: 'level', level })) };
      }
      case 'fun/3':
      case 'prod/3': {
        const type = this.glob(args[1]);
        const { id, inner, body: opened } = this.under(args[0], args[2]);
        const body = inner.glob(opened);
        const name = binderNameOf(args[0]) === ANONYMOUS && !this.mentioned.has(id) ? ANONYMOUS : id;
        return { kind: tag === 'fun' ? 'Lambda' : 'Prod', name, binding: 'explicit', type, body };
      }
      case 'let/4': {
        const { id, inner, body } = this.under(args[0], args[3]);
        const [type, value] = [this.glob(args[1]), this.glob(args[2])];
        if (deref(body) === E.mkName(this.depth)) return { kind: 'Cast', body: value, cast: 'default', type };
        return { kind: 'LetIn', name: id, type, value, body: inner.glob(body) };
      }
      case 'fix/4':
        return this.fixpoint(args[0], intOf(args[1]), args[2], args[3]);
      case 'app/1': {
        const [head, ...rest] = itemsOf(args[0]);
        const projection = projectionAtHead(head);
        const given = rest.map((arg) => this.glob(arg));
        return projection
          ? globApp(globRef(projection.constant), [...tabulate(projection.paramCount, () => globHole()), ...given])
          : globApp(this.glob(head), given);
      }
      case 'match/3':
        return this.match(this.glob(args[0]), args[1], itemsOf(args[2]));
      case 'primitive/1': {
        const [kind, value] = parts(args[0]);
        if (kind === 'uint63') return { kind: 'Int', value: dataOf(UINT63, value) };
        if (kind === 'float64') return { kind: 'Float', value: dataOf(FLOAT64, value).value };
      }
    }
    return wrongArgument('A Coq term that can be elaborated', term);
  }

  /** The body's binders serve for the type too, which gets the same names as it goes under as many. */
  private fixpoint(name: E.Term, decreasing: number, type: E.Term, lambda: E.Term): Glob {
    const { id, inner, body } = this.under(name, lambda);
    const opened = inner.binders(body, decreasing + 1);
    let [scope, result]: [Skeleton, E.Term] = [inner, type];
    const binders = opened.binders.map((binder) => {
      const [tag, , domain, codomain] = parts(result);
      const declared = tag === 'prod' && binder.type.kind === 'Hole' ? scope.glob(domain) : binder.type;
      result = tag === 'prod' ? applyTo(codomain, [E.mkName(scope.depth)]) : E.mkVariable(0);
      scope = new Skeleton(
        this.env,
        this.keepsLevels,
        scope.depth + 1,
        scope.ids.set(scope.depth, binder.name),
        scope.taken.add(binder.name),
        this.mentioned,
      );
      return { ...binder, type: declared };
    });
    return {
      kind: 'Fix',
      cofix: false,
      index: 0,
      functions: [{ name: id, binders, decreasing, type: scope.glob(result), body: opened.body }],
    };
  }

  private match(term: Glob, motive: E.Term, branches: readonly E.Term[]): Glob {
    const { binders, body } = this.binders(motive, null);
    const declared = binders[binders.length - 1]?.type;
    const head = declared?.kind === 'App' ? declared.head : declared;
    const named = head?.kind === 'Ref' && head.ref.kind === 'Inductive' ? head.ref : null;
    const inductive = named && !isLibRef(this.env, 'elpi.unknown_inductive', named) ? named : null;
    const names = binders.map(({ name }) => name);
    // Coq-Elpi forgets a return type that does not depend on the scrutinee, and derive.projK's results rely on its being inferred.
    const isInferred = body.kind === 'Hole' || (branches.length > 0 && isConstantMotive(motive, this.depth));
    const [alias, returnType] = [names[names.length - 1] ?? ANONYMOUS, isInferred ? null : body];
    if (!inductive && branches.length === 1) {
      const branch = this.binders(branches[0], null);
      return {
        kind: 'LetTuple',
        names: branch.binders.map(({ name }) => name),
        alias,
        returnType,
        term,
        body: branch.body,
      };
    }
    if (!inductive && branches.length === 2)
      return { kind: 'If', term, alias, returnType, ifTrue: this.glob(branches[0]), ifFalse: this.glob(branches[1]) };
    if (!inductive && branches.length > 0)
      runtimeError('The return type of this match must say which inductive type it is on.');
    const clauses = branches.map((branch, i) => {
      const ref = inductive!.construct(i);
      const opened = this.binders(branch, this.env.constructorBody(ref).argCount);
      const ids = opened.binders.map(({ name }) => name);
      const pattern: GlobPattern = {
        kind: 'PatConstruct',
        ref,
        args: ids.map((name) => ({ kind: 'PatVar', name })),
        alias: ANONYMOUS,
      };
      return { ids, patterns: [pattern], body: opened.body };
    });
    const inClause = inductive && returnType && names.length > 1 ? { inductive, names: names.slice(0, -1) } : null;
    return { kind: 'Match', style: 'regular', returnType, scrutinees: [{ term, alias, inClause }], clauses };
  }
}

export function skeletonOf({ env, depth, ids }: Context, term: E.Term, keepsLevels = false): Glob {
  return new Skeleton(env, keepsLevels, depth, ids, PSet.empty(), new Set()).glob(term);
}
