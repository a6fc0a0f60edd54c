/**
 * Terms at run time.
 *
 * Bound variables are de Bruijn levels. A lambda records the level that it binds, so a term needs no change when it
 * moves under more binders, and opening a lambda with its own level is free. Two invariants make that sound:
 * the body of a lambda of level `l` has no free name above `l`, and no unification variable in it sees `l` except through
 * an explicit argument. A variable of depth `d` may stand for any term whose free names are below `d`.
 */
import { hashString } from '../../checker/base/hash';
import type { Constraint } from './constraints';

export enum Kind {
  Global,
  Name,
  App,
  Lambda,
  Variable,
  Flex,
  Data,
}

interface Common {
  /** Above every free name, those that its variables may see included. Perhaps not the least such bound. */
  readonly scope: number;
  /** True when it holds no unification variable, assigned or not. */
  readonly ground: boolean;
}

/** Interned. */
export interface Global extends Common {
  readonly kind: Kind.Global;
  readonly value: string;
  readonly hash: number;
}
/** Interned. */
export interface Name extends Common {
  readonly kind: Kind.Name;
  readonly level: number;
  readonly hash: number;
}
export type Atom = Global | Name;
export interface App extends Common {
  readonly kind: Kind.App;
  readonly head: Atom;
  readonly args: readonly Term[];
}
/** One that `abstracted` made stands for `value` lambdas around `args[0]`, and has no `head` until `bodyOf` is asked. */
export interface Lambda extends Common {
  readonly kind: Kind.Lambda;
  readonly level: number;
  head: Term | null;
  readonly value: number | null;
  readonly args: readonly Term[];
}
/** Its `scope` is its depth, and `level` its age. `value` holds the constraints that wait for it. */
export interface Variable extends Common {
  readonly kind: Kind.Variable;
  readonly level: number;
  head: Term | null;
  value: readonly Constraint[] | null;
}
/** A variable applied to arguments. `level` says whether it is an opening. */
export interface Flex extends Common {
  readonly kind: Kind.Flex;
  readonly level: number;
  readonly head: Variable;
  readonly args: readonly Term[];
}
export interface Data extends Common {
  readonly kind: Kind.Data;
  readonly value: unknown;
  readonly head: DataType;
}

export type Term = Atom | App | Lambda | Variable | Flex | Data;

/** A type of values that Elpi cannot look into. */
export interface DataType<T = unknown> {
  readonly name: string;
  show(value: T): string;
  /** By default, identity. */
  equal?(a: T, b: T): boolean;
  compare?(a: T, b: T): number;
  /** For indexing: an object that equal values share. */
  key?(value: T): { readonly hash: number };
}

const NO_ARGS: readonly Term[] = [];

/** One class for all terms, so that the engine sees one shape. */
class Cell {
  constructor(
    readonly kind: Kind,
    readonly scope: number,
    readonly ground: boolean,
    readonly level: number,
    public head: unknown,
    readonly args: readonly Term[],
    readonly value: unknown,
  ) {}

  /** For atoms, as keys of persistent maps. */
  get hash(): number {
    return this.level | 0;
  }
}

const globals = new Map<string, Global>();
const names: Name[] = [];

/** The age of the newest variable. */
export const clock = { now: 0 };

/** An atom is its own head, so that generated code indexes it and its applications with one test. */
function mkAtom(kind: Kind, scope: number, level: number, name: string | null): Atom {
  const atom = new Cell(kind, scope, true, level, null, NO_ARGS, name);
  return (atom.head = atom) as unknown as Atom;
}

export const isAtom = (value: object): value is Atom => value instanceof Cell && value.head === value;

export function mkGlobal(name: string): Global {
  let known = globals.get(name);
  if (!known) globals.set(name, (known = freshGlobal(name)));
  return known;
}

/** A constant that differs from all others, whatever its name. */
export const freshGlobal = (name: string) => mkAtom(Kind.Global, 0, hashString(name), name) as Global;

export function mkName(level: number): Name {
  while (names.length <= level) names.push(mkAtom(Kind.Name, names.length + 1, names.length, null) as Name);
  return names[level];
}

export function namesBetween(from: number, to: number): Name[] {
  if (to > from) mkName(to - 1);
  return names.slice(from, Math.max(from, to));
}

export function mkApp(head: Atom, args: readonly Term[]): Term {
  if (args.length === 0) return head;
  let { scope } = head;
  let ground = true;
  for (let i = 0; i < args.length; i++) {
    if (args[i].scope > scope) scope = args[i].scope;
    if (!args[i].ground) ground = false;
  }
  return new Cell(Kind.App, scope, ground, 0, head, args, null) as unknown as Term;
}

export const mkApp1 = (head: Global, a: Term) =>
  new Cell(Kind.App, a.scope, a.ground, 0, head, [a], null) as unknown as Term;
export const mkApp2 = (head: Global, a: Term, b: Term) =>
  new Cell(
    Kind.App,
    a.scope > b.scope ? a.scope : b.scope,
    a.ground && b.ground,
    0,
    head,
    [a, b],
    null,
  ) as unknown as Term;

const OPENING = 1;

export function mkFlex(head: Variable, args: readonly Term[]): Term {
  if (args.length === 0) return head;
  let { scope } = head;
  let opening = OPENING;
  for (let i = 0; i < args.length; i++) {
    const arg = args[i];
    if (arg.kind !== Kind.Name || arg.level !== head.scope + i) opening = 0;
    if (arg.scope > scope) scope = arg.scope;
  }
  return new Cell(Kind.Flex, scope, false, opening, head, args, null) as unknown as Term;
}

/** A variable applied to the names that come next after those it sees, as `F x` is in `pi x\ p (F x)`. */
export const isOpening = (term: Term): term is Flex & { readonly level: 1 } =>
  term.kind === Kind.Flex && term.level === OPENING;

/** The opening with one more name, which must be the next. */
export const widened = ({ head, scope, args }: Flex) =>
  new Cell(Kind.Flex, scope + 1, false, OPENING, head, [...args, mkName(scope)], null) as unknown as Flex;

/** A new variable that sees as much as this opening. */
export const mkOpeningLike = ({ head, scope, args }: Flex) =>
  new Cell(Kind.Flex, scope, false, OPENING, mkVariable(head.scope), args, null) as unknown as Flex;

export const mkLambda = (level: number, body: Term) =>
  new Cell(
    Kind.Lambda,
    body.scope < level ? body.scope : level,
    body.ground,
    level,
    body,
    NO_ARGS,
    null,
  ) as unknown as Lambda;

/** So many lambdas, of the levels from `from` on. It takes constant time, and so does opening them all with their own names. */
export function abstracted(from: number, count: number, body: Term): Term {
  if (count <= 1) return count === 0 ? body : mkLambda(from, body);
  return new Cell(
    Kind.Lambda,
    body.scope < from ? body.scope : from,
    body.ground,
    from,
    null,
    [body],
    count,
  ) as unknown as Term;
}

export const bodyOf = (lambda: Lambda): Term =>
  (lambda.head ??= abstracted(lambda.level + 1, lambda.value! - 1, lambda.args[0]));

function newVariable(depth: number, marker: readonly Term[]): Variable {
  return new Cell(Kind.Variable, depth, false, ++clock.now, null, marker, null) as unknown as Variable;
}

export const mkVariable = (depth: number): Variable => newVariable(depth, NO_ARGS);

/** A variable for `_`, which constraints and `findall` tell from one that has a name. */
export const mkDiscarded = (depth: number, perCall = false): Variable =>
  newVariable(depth, perCall ? PER_CALL : DISCARDED);

const DISCARDED: readonly Term[] = [];
const PER_CALL: readonly Term[] = [];
export const isDiscarded = (variable: Variable): boolean => (variable as unknown as Cell).args !== NO_ARGS;

/** Whether it is a `_` that each call of its goal is to replace. */
export const isPerCall = (term: Term): boolean =>
  ((term.kind === Kind.Flex ? term.head : term) as unknown as Cell).args === PER_CALL;

/** A new variable that stands for `_` if this one does. */
export const mkVariableLike = (variable: Variable, depth: number): Variable =>
  newVariable(depth, (variable as unknown as Cell).args);

export const mkData = <T>(type: DataType<T>, value: T) =>
  new Cell(Kind.Data, 0, true, 0, type, NO_ARGS, value) as unknown as Data;

const dataTypes = new Map<string, DataType>();

export function defineDataType<T>(type: DataType<T>): DataType<T> {
  dataTypes.set(type.name, type);
  return type;
}

export const dataTypeNamed = (name: string): DataType => dataTypes.get(name)!;

export const compareValues = <T>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0);
export const INT = defineDataType<number>({ name: 'int', show: String, compare: compareValues });
export const FLOAT = defineDataType<number>({
  name: 'float',
  show: (value) => value.toFixed(6),
  compare: compareValues,
});
export const STRING = defineDataType<string>({ name: 'string', show: String, compare: compareValues });

export const mkInt = (value: number): Data => mkData(INT, value);
export const mkString = (value: string): Data => mkData(STRING, value);

export const sameData = (a: Data, b: Data): boolean =>
  a.head === b.head && (a.value === b.value || (a.head.equal?.(a.value, b.value) ?? false));

export const NIL = mkGlobal('[]');
export const CONS = mkGlobal('::');

export function mkList(items: readonly Term[], tail: Term = NIL): Term {
  let list = tail;
  for (let i = items.length - 1; i >= 0; i--) list = mkApp(CONS, [items[i], list]);
  return list;
}
