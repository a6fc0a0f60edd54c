/** Clauses ready to run. A template is a term with numbered slots for the clause's variables and binders. */
import { anomaly } from '../../checker/base/errors';
import { compileError, runtimeError, type Place } from '../errors';
import type { Expr } from '../syntax/tree';
import type { Profiled } from './control';
import { showTerm } from './print';
import { applyTo, deref, openLambda } from './reduce';
import {
  bodyOf,
  CONS,
  dataTypeNamed,
  isPerCall,
  Kind,
  mkApp,
  mkData,
  mkDiscarded,
  mkFlex,
  mkGlobal,
  mkLambda,
  mkName,
  mkVariable,
  namesBetween,
  NIL,
  type Atom,
  type Term,
} from './term';
import { AS, NO_LEVELS, UVAR, type Store } from './unify';

export enum Shape {
  /** A term that needs no copy. */
  Fixed,
  Slot,
  /** `slot` is `PER_CALL` if each call of its goal makes it anew. */
  Discard,
  App,
  /** Any head applied to `args`; the head is `body`. */
  Call,
  Lambda,
}

export const PER_CALL = -2;

const NO_PARTS: readonly Template[] = [];

export class Template {
  constructor(
    readonly shape: Shape,
    /** The term of `Fixed`, or the head of `App`. */
    readonly term: Term | null,
    readonly slot: number,
    readonly args: readonly Template[],
    readonly body: Template | null,
    readonly place: Place | null,
  ) {}
}

export type Slots = (Term | undefined)[];

export const fixed = (term: Term, place: Place | null = null) =>
  new Template(Shape.Fixed, term, -1, NO_PARTS, null, place);
const slot = (index: number, place: Place | null) => new Template(Shape.Slot, null, index, NO_PARTS, null, place);
const lambda = (index: number, body: Template, place: Place | null) =>
  new Template(Shape.Lambda, null, index, NO_PARTS, body, place);

function call(head: Template, args: readonly Template[], place: Place | null): Template {
  const { term } = head;
  if (head.shape !== Shape.Fixed || (term!.kind !== Kind.Global && term!.kind !== Kind.Name))
    return new Template(Shape.Call, null, -1, args, head, place);
  return new Template(Shape.App, term, -1, args, null, place);
}

/** As an argument, a closed term is built once. A goal keeps its parts, which have their places. */
function folded(template: Template): Template {
  const { shape, term, args } = template;
  const isClosed =
    shape === Shape.App && term !== AS && term !== UVAR && args.every((arg) => arg.shape === Shape.Fixed);
  return isClosed
    ? fixed(
        mkApp(
          term as Atom,
          args.map((arg) => arg.term!),
        ),
        template.place,
      )
    : template;
}

export const [NECK, AND, IMPLIES, PI, SIGMA, CUT] = [':-', ',', '=>', 'pi', 'sigma', '!'].map(mkGlobal);
export const [OR, IF, NOT, TRUE, FAIL] = [';', 'if', 'not', 'true', 'fail'].map(mkGlobal);
/** Ordinary predicates of the prelude, which generated code does not call unless a program has changed them. */
export const INLINED_CONTROL: readonly Atom[] = [OR, IF, NOT, TRUE, FAIL];
const CONTROL = new Set<Term>([NECK, AND, IMPLIES, PI, SIGMA]);

/** Numbers the variables and binders of one clause, query or rule. */
export class TemplateBuilder {
  readonly slots = new Map<string, number>();
  /** The slots that hold logic variables. */
  readonly variables: number[] = [];

  private slotOf(name: string): number {
    if (!this.slots.has(name)) this.slots.set(name, this.slots.size);
    return this.slots.get(name)!;
  }

  build(expr: Expr, isGoal = true): Template {
    const { place } = expr;
    switch (expr.kind) {
      case 'global':
        return fixed(mkGlobal(expr.name), place);
      case 'data':
        return fixed(mkData(dataTypeNamed(expr.type), expr.value), place);
      case 'discard':
        return new Template(Shape.Discard, null, expr.perCall ? PER_CALL : -1, NO_PARTS, null, place);
      case 'variable':
        if (!this.slots.has(expr.name)) this.variables.push(this.slotOf(expr.name));
        return slot(this.slotOf(expr.name), place);
      case 'bound':
        return slot(this.slotOf(expr.name), place);
      case 'lambda':
        return lambda(this.slotOf(expr.name), this.build(expr.body, isGoal), place);
      case 'apply': {
        const head = this.build(expr.head);
        const holdsGoals = isGoal && CONTROL.has(head.term!);
        const template = call(
          head,
          expr.args.map((arg) => this.build(arg, holdsGoals)),
          place,
        );
        return isGoal ? template : folded(template);
      }
      case 'spill':
        return compileError('Spilling is not possible here.', place);
      default:
        return anomaly(`an unscoped ${expr.kind} reached the Elpi runtime`);
    }
  }
}

/** `depth` is that of the goal, and `level` that of the next binder inside the term. */
export function instantiate(template: Template, slots: Slots, depth: number, level = depth): Term {
  switch (template.shape) {
    case Shape.Slot:
      return (slots[template.slot] ??= mkVariable(depth));
    case Shape.Fixed:
      return template.term!;
    case Shape.App:
      return mkApp(template.term as Atom, instantiateAll(template.args, slots, depth, level));
    case Shape.Discard: {
      const variable = mkDiscarded(depth, template.slot === PER_CALL);
      return level === depth ? variable : mkFlex(variable, namesBetween(depth, level));
    }
    case Shape.Call:
      return applyTo(
        instantiate(template.body!, slots, depth, level),
        instantiateAll(template.args, slots, depth, level),
      );
    case Shape.Lambda:
      slots[template.slot] = mkName(level);
      return mkLambda(level, instantiate(template.body!, slots, depth, level + 1));
  }
}

export function instantiateAll(templates: readonly Template[], slots: Slots, depth: number, level = depth): Term[] {
  const terms = new Array<Term>(templates.length);
  for (let i = 0; i < templates.length; i++) terms[i] = instantiate(templates[i], slots, depth, level);
  return terms;
}

/** Unifies a goal's argument with a clause's, building no more of the latter than it must. */
export function unifyWithTemplate(
  store: Store,
  whole: Term,
  template: Template,
  slots: Slots,
  depth: number,
  matching: boolean,
): boolean {
  const { shape } = template;
  if (shape === Shape.Slot && slots[template.slot] === undefined) {
    slots[template.slot] = whole;
    return true;
  }
  if (shape === Shape.Discard) return true;
  if (shape === Shape.Fixed) return whole === template.term || store.unify(whole, template.term!, matching);
  if (shape === Shape.App) {
    const term = deref(whole);
    const { args } = template;
    if (template.term === AS && args.length === 2)
      return args.every((arg) => unifyWithTemplate(store, term, arg, slots, depth, matching));
    if (term.kind === Kind.App) {
      if (term.head !== template.term || term.args.length !== args.length) return false;
      for (let i = 0; i < args.length; i++)
        if (!unifyWithTemplate(store, term.args[i], args[i], slots, depth, matching)) return false;
      return true;
    }
    if (term.kind === Kind.Variable && !matching)
      return store.bind(term, NO_LEVELS, instantiate(template, slots, depth));
  }
  return store.unify(whole, instantiate(template, slots, depth), matching);
}

/** What an argument must start with to match: an atom, a primitive value, `uvar`, or undefined for anything. */
export type Key = { readonly hash: number } | string | number | undefined;

export function keyOfTerm(term: Term): Key {
  switch (term.kind) {
    case Kind.App:
      return term.head;
    case Kind.Global:
    case Kind.Name:
      return term;
    case Kind.Data:
      return typeof term.value === 'string' || typeof term.value === 'number'
        ? term.value
        : term.head.key?.(term.value);
    default:
      return undefined;
  }
}

export function keyOfTemplate({ shape, term, args }: Template): Key {
  if (shape === Shape.App) return term === AS ? keyOfTemplate(args[0]) : (term as Atom);
  const key = shape === Shape.Fixed ? keyOfTerm(deref(term!)) : undefined;
  return key === AS ? undefined : key;
}

export interface Clause extends Profiled {
  readonly predicate: Atom;
  readonly args: readonly Template[];
  readonly keys: readonly Key[];
  readonly body: Template | null;
  readonly slotCount: number;
  /** The slots to fill with fresh variables, if the head has not filled them. */
  readonly variables: readonly number[];
  /** The slots by their names, for the debugger. A hypothesis has none. */
  readonly names: ReadonlyMap<string, number> | null;
  readonly place: Place | null;
}

const headOf = (template: Template): Term | null =>
  template.shape === Shape.App || template.shape === Shape.Fixed ? template.term : null;

/** The clauses that a template states: it may be a conjunction or list of them, quantified, with a body or premises. */
function collectClauses(
  template: Template,
  bodies: readonly Template[],
  slotCount: number,
  variables: readonly number[],
  names: Clause['names'],
  into: Clause[],
): void {
  const { args, place } = template;
  const head = headOf(template);
  const visit = (part: Template, goals = bodies, bound = variables) =>
    collectClauses(part, goals, slotCount, bound, names, into);
  if (head === NIL) return;
  if (template.shape === Shape.Fixed && head!.kind === Kind.App)
    return visit(
      call(
        fixed(head!.head),
        head!.args.map((arg) => fixed(deref(arg))),
        place,
      ),
    );
  if (head === AND || head === CONS) return args.forEach((arg) => visit(arg));
  if (head === NECK && args.length === 2) return visit(args[0], [args[1], ...bodies]);
  if (head === IMPLIES && args.length === 2) return visit(args[1], [...bodies, args[0]]);
  if (head === PI && args[0]?.shape === Shape.Lambda) return visit(args[0].body!, bodies, [...variables, args[0].slot]);
  if (head?.kind !== Kind.Global && head?.kind !== Kind.Name) {
    const message = `The head of a clause must be a constant${head ? `, not ${showTerm(head)}` : ''}.`;
    return place ? compileError(message, place) : runtimeError(message);
  }
  const body = bodies.length > 1 ? call(fixed(AND), bodies, place) : (bodies[0] ?? null);
  into.push({
    predicate: head,
    args,
    keys: args.map(keyOfTemplate),
    body,
    slotCount,
    variables,
    names,
    place,
    runs: 0,
    code: null,
  });
}

export function clausesOfExpr(expr: Expr): Clause[] {
  const builder = new TemplateBuilder();
  const template = builder.build(expr);
  const clauses: Clause[] = [];
  collectClauses(template, [], builder.slots.size, builder.variables, builder.slots, clauses);
  return clauses;
}

function hasWildcard(term: Term): boolean {
  if (term.ground) return false;
  if (term.kind === Kind.Lambda) return hasWildcard(bodyOf(term));
  return term.kind === Kind.App ? term.args.some(hasWildcard) : isPerCall(term);
}

/** The clauses that `hypothesis => ...` adds at this depth. The names from `depth` up become slots. */
export function clausesOfTerm(hypothesis: Term, depth: number): Clause[] {
  if (
    hypothesis.kind === Kind.App &&
    hypothesis.head !== CONS &&
    !CONTROL.has(hypothesis.head) &&
    !hasWildcard(hypothesis)
  ) {
    const args = hypothesis.args.map((arg) => fixed(deref(arg)));
    const keys = args.map(keyOfTemplate);
    return [
      {
        predicate: hypothesis.head,
        args,
        keys,
        body: null,
        slotCount: 0,
        variables: NO_LEVELS,
        names: null,
        place: null,
        runs: 0,
        code: null,
      },
    ];
  }
  let slotCount = 0;
  const convert = (whole: Term, level: number, slotOf: readonly number[], isClause: boolean): Template => {
    if (isPerCall(whole)) return new Template(Shape.Discard, null, PER_CALL, NO_PARTS, null, null);
    const term = deref(whole);
    if (term.kind === Kind.Name && term.level >= depth) return slot(slotOf[term.level - depth], null);
    if (!isClause && (term.scope <= depth || level === depth) && !hasWildcard(term)) return fixed(term);
    if (term.kind === Kind.Lambda) {
      const index = slotCount++;
      return lambda(index, convert(openLambda(term, level), level + 1, [...slotOf, index], isClause), null);
    }
    if (term.kind !== Kind.App && term.kind !== Kind.Flex) return fixed(term);
    const { head } = term;
    const holdsClause = (i: number) =>
      isClause &&
      (head === AND || head === CONS || head === PI || (head === NECK && i === 0) || (head === IMPLIES && i === 1));
    return call(
      convert(head, level, slotOf, false),
      term.args.map((arg, i) => convert(arg, level, slotOf, holdsClause(i))),
      null,
    );
  };
  const template = convert(hypothesis, depth, [], true);
  const clauses: Clause[] = [];
  collectClauses(template, [], slotCount, [], null, clauses);
  return clauses;
}
