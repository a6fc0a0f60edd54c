/** Coq's terms and goals as Elpi terms, in higher-order abstract syntax. */
import { Hypotheses } from '../../../elpi/runtime/hypotheses';
import { applyTo } from '../../../elpi/runtime/reduce';
import * as E from '../../../elpi/runtime/term';
import { userError } from '../../base/errors';
import { normalize, view } from '../../elaborate/terms';
import type { NamedDecl } from '../../kernel/context';
import { binderOf, HAS_EVAR, HAS_VAR, mkLetIn, mkRel, type Term } from '../../kernel/term';
import {
  FLOAT64,
  FOREIGN,
  INSTANCE,
  mkBinderName,
  mkGref,
  mkSectionVariable,
  mkSortData,
  node,
  PROJECTION,
  UINT63,
} from './data';
import { inexpressible } from './inexpressible';
import type { Context, World } from './world';
import { levelOfUniverse, sortOfLevel, type Level, type Sort } from '../../kernel/sorts';
import { type EvarMap } from '../../elaborate/evar-map';
import { ANONYMOUS } from '../../base/names';

/** The sort's level. A maximum or a successor gets a new one above it, since Coq can bound nothing by those. */
export function levelFor(sigma: EvarMap, sort: Sort): Level {
  const known = sort.universe && levelOfUniverse(sort.universe);
  if (known) return known;
  const level = sigma.newLevel('rigid');
  sigma.constrainSorts(sort, 'leq', sortOfLevel(level));
  return level;
}

export function embedSort(sigma: EvarMap, written: Sort): E.Term {
  const sort = sigma.universes.normalizeSort(written);
  return mkSortData(sort.kind === 'Type' ? sortOfLevel(levelFor(sigma, sort)) : sort);
}

/** `rels` gives the Elpi terms for the free de Bruijn indices, outermost first. */
export function embed(world: World, context: Context, whole: Term, rels: readonly E.Term[] = []): E.Term {
  const { sigma } = world;
  const bound = rels.slice();
  let { depth } = context;
  const under = (body: Term): E.Term => {
    const level = depth++;
    bound.push(E.mkName(level));
    const lambda = E.mkLambda(level, visit(body));
    bound.pop();
    depth--;
    return lambda;
  };
  const visit = (subterm: Term): E.Term => {
    const term = view(sigma, subterm);
    switch (term.kind) {
      case 'Rel':
        return bound[bound.length - term.index];
      case 'Var': {
        const level = context.levels.get(term.id);
        if (level === undefined && !world.isSectionVariable(term.id))
          userError(`The variable ${term.id} is not in Elpi's context.`);
        return level === undefined ? mkSectionVariable(term.id) : E.mkName(level);
      }
      case 'Evar': {
        const { decls } = sigma.info(term.id).context;
        return E.mkFlex(
          world.linkOf(term.id).variable,
          term.args.filter((_, i) => !world.isSectionVariable(decls[i].id)).map(visit),
        );
      }
      case 'Sort':
        return node('sort', embedSort(sigma, term.sort));
      case 'Cast':
        return visit(mkLetIn(binderOf(ANONYMOUS), term.body, term.type, mkRel(1)));
      case 'Prod':
      case 'Lambda':
        return node(
          term.kind === 'Prod' ? 'prod' : 'fun',
          mkBinderName(term.binder.name),
          visit(term.type),
          under(term.body),
        );
      case 'LetIn':
        return node('let', mkBinderName(term.binder.name), visit(term.type), visit(term.value), under(term.body));
      case 'App': {
        const head = view(sigma, term.head);
        return node(
          'app',
          E.mkList([...(head.kind === 'Proj' ? projectionParts(head) : [visit(head)]), ...term.args.map(visit)]),
        );
      }
      case 'Const':
      case 'Ind':
      case 'Construct':
        if (!context.env.universesOf(term.ref)) return node('global', mkGref(term.ref));
        return node('pglobal', mkGref(term.ref), E.mkData(INSTANCE, sigma.universes.normalizeInstance(term.instance)));
      case 'Case':
        return node('match', visit(term.scrutinee), visit(term.motive), E.mkList(term.branches.map(visit)));
      case 'Proj':
        return node('app', E.mkList(projectionParts(term)));
      case 'Int':
        return node('primitive', node('uint63', E.mkData(UINT63, term.value)));
      case 'Float':
        return node('primitive', node('float64', E.mkData(FLOAT64, { value: term.value })));
    }
    if (term.kind === 'Fix' && term.block.bodies.length === 1) {
      const { binders, decreasing, types, bodies } = term.block;
      return node('fix', mkBinderName(binders[0].name), E.mkInt(decreasing[0]), visit(types[0]), under(bodies[0]));
    }
    const closed = normalize(sigma, term);
    if (closed.loose > 0 || closed.flags & (HAS_EVAR | HAS_VAR))
      inexpressible('an open cofixpoint, mutual fixpoint or array');
    return node('primitive', E.mkData(FOREIGN, closed));
  };
  const projectionParts = ({ projection, record }: Term & { kind: 'Proj' }): E.Term[] => [
    node(
      'primitive',
      node('proj', E.mkData(PROJECTION, projection), E.mkInt(projection.paramCount + projection.index)),
    ),
    visit(record),
  ];
  return visit(whole);
}

function contextItem(world: World, context: Context, { id, type, value }: NamedDecl): E.Term {
  const known = [E.mkName(context.levels.get(id)!), mkBinderName(id), embed(world, context, type)];
  return value ? node('def', ...known, embed(world, context, value)) : node('decl', ...known);
}

/**
 * A sealed goal, which is closed. Its two variables get an `evar` constraint, through which the tactic's preamble
 * elaborates or checks what a program assigns to them. `args` makes the goal's arguments in its context.
 */
export function embedGoal(world: World, evar: number, args: (context: Context) => E.Term[] = () => []): E.Term {
  const context = world.contextOf(evar);
  const names = E.namesBetween(0, context.depth);
  const items = E.mkList(
    world
      .parametersOf(evar)
      .map((decl) => contextItem(world, context, decl))
      .reverse(),
  );
  const type = embed(world, context, world.sigma.info(evar).type);
  const known = world.linkOf(evar);
  // In a command nothing elaborates the trigger, so it is the proof.
  const raw = known.raw ?? (world.kind === 'command' ? known.variable : E.mkVariable(0));
  const [rawGoal, solution] = [applyTo(raw, names), applyTo(known.variable, names)];
  if (!known.raw) {
    world.link(evar, { ...known, raw });
    const pending = {
      goal: node('evar', rawGoal, type, solution),
      depth: context.depth,
      hypotheses: Hypotheses.none.assume(items, context.depth),
    };
    world.machine.store.schedule(world.machine.constraints.declare(pending, [...new Set([raw, known.variable])]));
  }
  const sealed = node('seal', node('goal', items, rawGoal, type, solution, E.mkList(args(context))));
  return names.reduceRight((inner, { level }) => node('nabla', E.mkLambda(level, inner)), sealed);
}

/** Assigns the Elpi variables whose existential variables Coq has solved. Such a solution needs no second check. */
export function push(world: World): boolean {
  const { machine, sigma } = world;
  for (const [evar, { variable, raw }] of world.ledger.links) {
    if (!sigma.isDefined(evar)) continue;
    world.unlink(evar);
    for (const constraint of raw?.value ?? [])
      if (constraint.alive && constraint.keys.includes(variable)) machine.constraints.remove(constraint);
    const context = world.contextOf(evar);
    const value = E.abstracted(0, context.depth, embed(world, context, sigma.body(evar)!));
    // Unification could assign the other way round, which would come back to Coq as a cycle.
    if (variable.head === null) machine.store.assign(variable, value);
    else if (!machine.store.unify(variable, value)) return false;
    if (raw && raw.head === null) machine.store.unify(raw, value);
  }
  return true;
}
