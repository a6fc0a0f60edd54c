/** Elpi terms as Coq's. A variable that Coq has not seen yet becomes an existential variable. */
import { dataOf, intOf, itemsOf, wrongArgument } from '../../../elpi/builtins/arguments';
import { runtimeError } from '../../../elpi/errors';
import type { Call } from '../../../elpi/runtime/builtin';
import type { Hypothesis } from '../../../elpi/runtime/hypotheses';
import { showTerm } from '../../../elpi/runtime/print';
import { applyTo, deref, etaContract } from '../../../elpi/runtime/reduce';
import * as E from '../../../elpi/runtime/term';
import { isFlexible, variableOf } from '../../../elpi/runtime/unify';
import type { List } from '../../base/list';
import { ANONYMOUS, type Name } from '../../base/names';
import { freshInstance, newTypeEvar } from '../../elaborate/fresh';
import { findInductive } from '../../elaborate/inductive-types';
import { tryTypeOf } from '../../elaborate/retyping';
import { varsOf, viewLambdas } from '../../elaborate/terms';
import { inferType } from '../../elaborate/typing';
import { unify } from '../../elaborate/unify/unify';
import { NamedContext, type NamedDecl } from '../../kernel/context';
import { caseInfo } from '../../kernel/inductive';
import { PROP, SPROP, type Sort } from '../../kernel/sorts';
import { abstractVar } from '../../kernel/substitution';
import {
  binderOf,
  headOf,
  mkApp,
  mkCase,
  mkCast,
  mkEvar,
  mkFix,
  mkFloat,
  mkInt,
  mkLambda,
  mkLetIn,
  mkProd,
  mkProj,
  mkRef,
  mkSort,
  mkVar,
  type Term,
} from '../../kernel/term';
import {
  FLOAT64,
  FOREIGN,
  grefOf,
  INSTANCE,
  isGiven,
  mkSortData,
  NAME,
  naming,
  oneOf,
  parts,
  PROJECTION,
  UINT63,
  UNIVERSE,
} from './data';
import { libRef } from '../../state/registered';
import { attempt, CoqError } from '../../base/errors';

import type { Context, World } from './world';

export const binderNameOf = (term: E.Term): Name => (isGiven(term) ? dataOf(NAME, term).id : ANONYMOUS);

export class Reader {
  /** With `forgivesHoles`, a variable applied to other things than distinct names ignores them. With `forgivesGlobals`, which is for printing, a variable may stand for a global. */
  constructor(
    private readonly world: World,
    private readonly forgivesHoles = false,
    private readonly forgivesGlobals = false,
  ) {}

  /** What is left unknown of a sort becomes a fresh level. */
  sort(term: E.Term): Sort {
    const [tag, universe] = parts(term);
    if (isGiven(term) && oneOf(term, 'prop', 'sprop', 'typ') !== 'typ') return tag === 'prop' ? PROP : SPROP;
    if (universe && isGiven(universe)) return dataOf(UNIVERSE, universe);
    const sort = this.world.sigma.newSort('algebraic');
    this.world.machine.store.unify(term, mkSortData(sort));
    return sort;
  }

  /** Goes under a binder, whose hypothesis `body` sees as the variable `decl.id`. */
  under(
    context: Context,
    name: Name,
    type: Term,
    value: Term | null,
    body: E.Term,
  ): { readonly decl: NamedDecl; readonly inner: Context; readonly body: E.Term } {
    const decl = context.declare(this.world.sigma, name, type, value);
    return { decl, inner: context.naming(context.depth, decl), body: applyTo(body, [E.mkName(context.depth)]) };
  }

  private binding(context: Context, written: E.Term, type: Term, value: Term | null, lambda: E.Term) {
    const name = binderNameOf(written);
    const { decl, inner, body } = this.under(context, name, type, value, lambda);
    return { binder: binderOf(name, decl.relevant), body: abstractVar(decl.id, this.term(inner, body)) };
  }

  term(context: Context, whole: E.Term): Term {
    const term = deref(whole);
    if (isFlexible(term)) return this.hole(context, term);
    if (term.kind === E.Kind.Name && this.forgivesGlobals && !context.ids.has(term.level))
      return mkRef(libRef(context.env, 'elpi.unknown_gref'));
    if (term.kind === E.Kind.Name)
      return mkVar(
        context.ids.get(term.level) ??
          runtimeError(`The bound variable c${term.level} is not in Coq's context: it needs a decl or def clause.`),
      );
    const [tag, ...args] = parts(term);
    const read = (part: E.Term) => this.term(context, part);
    switch (`${tag}/${args.length}`) {
      case 'sort/1':
        return mkSort(this.sort(args[0]));
      case 'global/1':
      case 'pglobal/2': {
        const isUnknown = this.forgivesGlobals && !(isGiven(args[0]) && isGiven(parts(args[0])[1]));
        const ref = isUnknown ? libRef(context.env, 'elpi.unknown_gref') : grefOf(args[0]);
        if (!this.forgivesGlobals && (tag === 'pglobal') !== !!context.env.universesOf(ref))
          runtimeError(
            `${naming.global(ref)} is ${tag === 'pglobal' ? 'not ' : ''}universe polymorphic, so its term cannot be made with ${tag}.`,
          );
        if (args[1] && isGiven(args[1])) {
          const given = dataOf(INSTANCE, args[1]);
          const wanted = context.env.universesOf(ref)?.names.length ?? given.length;
          if (given.length !== wanted)
            runtimeError(`${naming.global(ref)} takes ${wanted} universe levels, not ${given.length}.`);
          return mkRef(ref, given);
        }
        const instance = freshInstance(context.env, this.world.sigma, ref);
        if (args[1]) this.world.machine.store.unify(args[1], E.mkData(INSTANCE, instance));
        return mkRef(ref, instance);
      }
      case 'fun/3':
      case 'prod/3': {
        const type = read(args[1]);
        const { binder, body } = this.binding(context, args[0], type, null, args[2]);
        return (tag === 'fun' ? mkLambda : mkProd)(binder, type, body);
      }
      case 'let/4': {
        const [type, value] = [read(args[1]), read(args[2])];
        const { binder, body } = this.binding(context, args[0], type, value, args[3]);
        // This is how a cast reaches Elpi.
        return body.kind === 'Rel' && body.index === 1
          ? mkCast(value, 'default', type)
          : mkLetIn(binder, value, type, body);
      }
      case 'fix/4': {
        const type = read(args[2]);
        const { binder, body } = this.binding(context, args[0], type, null, args[3]);
        return mkFix(0, { binders: [binder], types: [type], bodies: [body], decreasing: [intOf(args[1])] });
      }
      case 'app/1':
        return this.application(context, itemsOf(args[0]));
      case 'match/3':
        return this.match(context, read(args[0]), read(args[1]), itemsOf(args[2]).map(read));
      case 'primitive/1': {
        const [kind, value] = parts(args[0]);
        return kind === 'uint63'
          ? mkInt(dataOf(UINT63, value))
          : kind === 'float64'
            ? mkFloat(dataOf(FLOAT64, value).value)
            : dataOf(FOREIGN, args[0]);
      }
      default:
        return wrongArgument('A Coq term', term);
    }
  }

  private application(context: Context, [head, ...rest]: readonly E.Term[]): Term {
    const projection = projectionAtHead(head ?? wrongArgument('The head of an application', undefined));
    const first = projection && rest.length > 0 ? null : this.term(context, head);
    const args = rest.map((arg) => this.term(context, arg));
    return first ? mkApp(first, args) : mkApp(mkProj(projection!, false, args[0]), args.slice(1));
  }

  private match(context: Context, scrutinee: Term, motive: Term, branches: readonly Term[]): Term {
    const { env } = context;
    const { sigma } = this.world;
    const bound = viewLambdas(sigma, motive).context;
    const declared = bound.length > 0 ? headOf(bound[bound.length - 1].type) : null;
    const type = tryTypeOf(env, sigma, scrutinee);
    const inductive =
      (type && findInductive(env, sigma, type)?.inductive) ?? (declared?.kind === 'Ind' ? declared.ref : null);
    return mkCase(
      caseInfo(
        env,
        inductive ?? runtimeError('The inductive type of this match is unknown. Elaborate the term first.'),
      ),
      motive,
      scrutinee,
      branches,
    );
  }

  private hole(context: Context, term: E.Variable | E.Flex): Term {
    const { world } = this;
    const { head } = world.machine.store.raised(term);
    // A program that does its own type inference says with an `evar` constraint what a new hole is.
    const stated =
      world.evarOf(head) === undefined &&
      head.value?.find(({ alive, goal }) => {
        const [tag, , , proof] = parts(goal);
        const hole = tag === 'evar' && proof && deref(proof);
        return alive && hole && isFlexible(hole) && variableOf(hole) === head;
      });
    if (!stated) return this.untypedHole(context, term);
    const [, , type, proof] = parts(stated.goal);
    const home = contextOfCall(world, stated);
    const hole = this.untypedHole(home, deref(proof) as E.Variable | E.Flex);
    unify(home.env, world.sigma, inferType(home.env, world.sigma, hole), this.term(home, type));
    return this.term(context, term);
  }

  private untypedHole(context: Context, term: E.Variable | E.Flex): Term {
    const { world } = this;
    const { sigma } = world;
    const { head, args } = world.machine.store.raised(term);
    const known = world.evarOf(head);
    if (known !== undefined) {
      const values = args.map((arg) => this.term(context, arg));
      let next = 0;
      const instance = sigma
        .info(known)
        .context.decls.map(({ id }) => (world.isSectionVariable(id) ? mkVar(id) : values[next++]));
      return next > values.length
        ? wrongArgument('A hole with all its arguments', term)
        : mkApp(mkEvar(known, instance), values.slice(next));
    }
    const names = args.map((arg) => etaContract(deref(arg)));
    if (!this.forgivesHoles && names.some((name, i) => name.kind !== E.Kind.Name || names.indexOf(name) !== i))
      runtimeError(`The flexible term ${showTerm(term)} is outside the pattern fragment.`);
    // It sees the hypotheses that it is applied to, unless they depend on one that it does not see.
    const visible: NamedDecl[] = [];
    const positions: E.Term[] = [];
    const isVisible = (id: string) => world.isSectionVariable(id) || visible.some((decl) => decl.id === id);
    for (const decl of context.env.named.decls) {
      const level = context.levels.get(decl.id);
      const position = level === undefined ? -1 : names.indexOf(E.mkName(level));
      if (level === undefined && world.isSectionVariable(decl.id)) visible.push(decl);
      else if (
        position >= 0 &&
        [...varsOf(sigma, decl.value ?? decl.type, varsOf(sigma, decl.type))].every(isVisible)
      ) {
        visible.push(decl);
        positions.push(E.mkName(position));
      }
    }
    const named = visible.length === context.env.named.length ? context.env.named : NamedContext.of(visible);
    const evar = sigma.declare(named, newTypeEvar(context.env.withNamed(named), sigma).term);
    const isExact = positions.length === args.length && positions.every((name, i) => name === E.mkName(i));
    const variable = isExact ? head : E.mkVariable(0);
    world.link(evar, { variable, raw: null });
    if (!isExact) world.machine.store.assign(head, E.abstracted(0, args.length, E.mkFlex(variable, positions)));
    return mkEvar(evar, named.identity);
  }
}

export function projectionAtHead(head: E.Term) {
  const [tag, value] = parts(head);
  return tag === 'primitive' && parts(value)[0] === 'proj' ? dataOf(PROJECTION, parts(value)[1]) : null;
}

/** Solves the existential variables whose Elpi variables the program has assigned. An ill-typed value is left for the kernel to refuse. */
export function pull(world: World): void {
  const { sigma } = world;
  const isAssigned = ([evar, { variable }]: [number, { readonly variable: E.Variable }]) =>
    variable.head !== null && sigma.isUndefined(evar);
  for (let next; (next = world.ledger.links.entries().find(isAssigned));) {
    const [evar, link] = next;
    const context = world.contextOf(evar);
    const value = deref(applyTo(link.variable, E.namesBetween(0, context.depth)));
    const renamed = etaContract(deref(link.variable));
    if (renamed.kind === E.Kind.Variable && world.evarOf(renamed) === undefined) {
      world.link(evar, { ...link, variable: renamed });
      continue;
    }
    world.unlink(evar);
    const isNew = isFlexible(value) && world.evarOf(variableOf(value)) === undefined;
    const term = new Reader(world).term(context, value);
    const { type } = sigma.info(evar);
    const untyped = sigma.snapshot();
    if (
      attempt(() =>
        unify(context.env, sigma, inferType(context.env, sigma, term), type, isNew ? 'eq' : 'leq'),
      ) instanceof CoqError
    )
      sigma.restore(untyped);
    if (sigma.isUndefined(evar)) sigma.define(evar, term);
    else unify(context.env, sigma, sigma.term(evar), term);
  }
}

type Cell = NonNullable<List<Hypothesis>>;

const contexts = new WeakMap<object, { readonly base: unknown; readonly context: Context }>();

/** The context that the `decl` and `def` clauses around a call describe. */
export function contextOfCall(world: World, { hypotheses, depth }: Pick<Call, 'hypotheses' | 'depth'>): Context {
  const base = world.session.env;
  const reader = new Reader(world);
  const levelOf = ({ head }: Cell): number => {
    const [tag, variable] = parts(head.term);
    const name = (tag === 'decl' || tag === 'def') && deref(variable);
    return name && name.kind === E.Kind.Name ? name.level : -1;
  };
  const unread: Cell[] = [];
  let cell = hypotheses.stated;
  for (; cell && contexts.get(cell)?.base !== base; cell = cell.tail) unread.push(cell);
  let context = cell ? contexts.get(cell)!.context : world.top;
  // The clauses may come in any order, so their names tell which depends on which.
  const stated = unread.reverse().filter((item) => levelOf(item) >= 0);
  const sorted = stated.slice().sort((a, b) => levelOf(a) - levelOf(b));
  const remember = (key: Cell) => {
    contexts.set(key, { base, context });
    world.machine.store.onUndo(() => contexts.delete(key));
  };
  const isInOrder = sorted.every((item, i) => item === stated[i]);
  for (const item of sorted) {
    const [, , name, ...terms] = parts(item.head.term);
    if (context.ids.has(levelOf(item))) continue;
    const [type, value] = terms.map((part) => reader.term(context.at(depth), part));
    context = context.naming(levelOf(item), context.declare(world.sigma, binderNameOf(name), type, value ?? null));
    if (isInOrder) remember(item);
  }
  if (unread.length > 0) remember(hypotheses.stated!);
  return context.at(depth);
}
