/** The type checker: simple types with polymorphism, overloading, `any` and `variadic`. */
import type { Place } from '../errors';
import { eachSubexpression, mapRule, type Expr, type TypeExpr } from '../syntax/tree';
import { displayName } from './scope';
import type { Signature } from './signature';
import type { Unit } from './unit';

export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly place: Place;
}

type Unknown = { readonly name: null; value: Type | null };
type Type = Unknown | { readonly name: string; readonly args: readonly Type[] };

const ARROW = '->';
const named = (name: string, ...args: Type[]): Type => ({ name, args });
const unknown = (): Unknown => ({ name: null, value: null });
const PROP = named('prop');
const resolved = (type: Type): Type => (type.name === null && type.value ? resolved(type.value) : type);

function instantiate(type: TypeExpr, variables = new Map<string, Type>()): Type {
  if (type.kind === 'primitive') return named(type.name);
  if (type.kind === 'arrow') return named(ARROW, instantiate(type.from, variables), instantiate(type.to, variables));
  if (type.kind === 'apply')
    return type.name === 'any' ? unknown() : named(type.name, ...type.args.map((arg) => instantiate(arg, variables)));
  if (type.name === '_' || !variables.has(type.name)) variables.set(type.name, unknown());
  return variables.get(type.name)!;
}

function showType(type: Type, names: Unknown[], nested = false): string {
  const shown = resolved(type);
  if (shown.name === null)
    return String.fromCharCode(65 + ((names.includes(shown) ? names.indexOf(shown) : names.push(shown) - 1) % 26));
  if (shown.args.length === 0) return shown.name;
  const [first, second] = shown.args;
  const text =
    shown.name === ARROW
      ? `${showType(first, names, resolved(first).name === ARROW)} -> ${showType(second, names)}`
      : [shown.name, ...shown.args.map((arg) => showType(arg, names, true))].join(' ');
  return nested ? `(${text})` : text;
}

function describe(expr: Expr): string {
  if (expr.kind === 'data')
    return expr.type === 'string'
      ? JSON.stringify(expr.value)
      : typeof expr.value === 'number'
        ? String(expr.value)
        : 'This value';
  if (expr.kind === 'apply') return `(${describe(expr.head)} ...)`;
  return expr.kind === 'lambda' ? 'This function' : 'name' in expr ? displayName(expr.name) : '_';
}

const isAny = (type: TypeExpr): boolean => type.kind === 'apply' && type.name === 'any';

/** A use of an overloaded constant. */
interface Overloaded {
  readonly candidates: readonly TypeExpr[];
  readonly args: readonly Type[];
  readonly result: Type;
}

/**
 * Checks one clause. An overloaded constant takes the first of its types that fits its context and its arguments, which
 * gives the best messages. An `exhaustive` checker tries every combination instead.
 */
class ClauseChecker {
  private readonly locals = new Map<string, Type>();
  private readonly trail: Unknown[] = [];
  readonly undeclared = new Map<string, Place>();
  error: Diagnostic | null = null;

  /** Overloaded constants whose result is not known yet: the rest of the clause may tell which one is meant. */
  private postponed: { readonly expr: Expr; readonly expected: Type }[] | null = [];

  private readonly overloaded: Overloaded[] = [];

  constructor(
    private readonly signature: Signature,
    private readonly exhaustive: boolean,
  ) {}

  finish(): boolean {
    const waiting = this.postponed ?? [];
    this.postponed = null;
    return waiting.every(({ expr, expected }) => this.check(expr, expected)) && this.choose(this.overloaded);
  }

  /** Settles first the use that has the fewest types left, so that the search seldom goes back. */
  private choose(uses: readonly Overloaded[]): boolean {
    const mark = this.trail.length;
    const fits = ({ args, result }: Overloaded, type: TypeExpr) => {
      this.undo(mark);
      const parameters = this.parameters(instantiate(type), args.length, result, type);
      return (
        parameters.wanted.length === args.length &&
        this.unify(parameters.rest, result) &&
        args.every((arg, i) => this.unify(arg, parameters.wanted[i]))
      );
    };
    let best: { use: Overloaded; left: TypeExpr[] } | null = null;
    for (const use of uses) {
      const left = use.candidates.filter((type) => fits(use, type));
      if (!best || left.length < best.left.length) best = { use, left };
      if (left.length <= 1) break;
    }
    if (!best) return true;
    const { use, left } = best;
    return left.some((type) => fits(use, type) && this.choose(uses.filter((other) => other !== use)));
  }

  private occurs(variable: Unknown, type: Type): boolean {
    const inner = resolved(type);
    return inner.name === null ? inner === variable : inner.args.some((arg) => this.occurs(variable, arg));
  }

  private unify(left: Type, right: Type): boolean {
    const [a, b] = [resolved(left), resolved(right)];
    if (a === b) return true;
    if (a.name === null) {
      if (this.occurs(a, b)) return false;
      a.value = b;
      this.trail.push(a);
      return true;
    }
    if (b.name === null) return this.unify(b, a);
    return a.name === b.name && a.args.length === b.args.length && a.args.every((arg, i) => this.unify(arg, b.args[i]));
  }

  private undo(length: number): void {
    while (this.trail.length > length) this.trail.pop()!.value = null;
  }

  /** Of the errors in several overloads, the one furthest into the text says most. */
  private report(message: string, place: Place): false {
    if (!this.error || place.start > this.error.place.start) this.error = { severity: 'error', message, place };
    return false;
  }

  private expect(expr: Expr, actual: Type, expected: Type): boolean {
    const mark = this.trail.length;
    if (this.unify(actual, expected)) return true;
    this.undo(mark);
    const names: Unknown[] = [];
    return this.report(
      `${describe(expr)} has type ${showType(actual, names)} but is used with type ${showType(expected, names)}.`,
      expr.place,
    );
  }

  private local(name: string): Type {
    if (!this.locals.has(name)) this.locals.set(name, unknown());
    return this.locals.get(name)!;
  }

  check(expr: Expr, expected: Type): boolean {
    if (expr.kind === 'data') return this.expect(expr, named(expr.type), expected);
    if (expr.kind === 'lambda') {
      const [from, to] = [unknown(), unknown()];
      this.locals.set(expr.name, from);
      return this.expect(expr, named(ARROW, from, to), expected) && this.check(expr.body, to);
    }
    const [head, args] = expr.kind === 'apply' ? [expr.head, expr.args] : [expr, []];
    if (head.kind === 'variable' || head.kind === 'bound')
      return this.applied(expr, this.local(head.name), args, expected);
    if (head.kind !== 'global') return args.every((arg) => this.check(arg, unknown()));
    const declarations = this.signature.types.get(head.name);
    if (!declarations) {
      if (!this.undeclared.has(head.name)) this.undeclared.set(head.name, head.place);
      return this.applied(expr, unknown(), args, expected);
    }
    if (declarations.length > 1 && this.exhaustive) {
      const types = args.map(unknown);
      this.overloaded.push({ candidates: declarations.map(({ type }) => type), args: types, result: expected });
      return args.every((arg, i) => this.check(arg, types[i]));
    }
    if (declarations.length > 1 && this.postponed && resolved(expected).name === null) {
      this.postponed.push({ expr, expected });
      return true;
    }
    const mark = this.trail.length;
    const earlier = this.error;
    for (const { type } of declarations) {
      if (this.applied(expr, instantiate(type), args, expected, type)) {
        this.error = earlier;
        return true;
      }
      this.undo(mark);
    }
    return false;
  }

  private applied(expr: Expr, type: Type, args: readonly Expr[], expected: Type, declared?: TypeExpr): boolean {
    const { wanted, rest } = this.parameters(type, args.length, expected, declared);
    if (wanted.length < args.length)
      return this.report(`${describe(expr)} is given too many arguments.`, args[wanted.length].place);
    return this.expect(expr, rest, expected) && args.every((arg, i) => this.check(arg, wanted[i]));
  }

  /**
   * The types of up to `count` arguments, and what is left. `declared` tells whether a variadic function takes
   * arguments of any type, or all of one.
   */
  private parameters(type: Type, count: number, expected: Type, declared?: TypeExpr): { wanted: Type[]; rest: Type } {
    const wanted: Type[] = [];
    let rest = resolved(type);
    let written = declared;
    while (wanted.length < count) {
      if (rest.name === 'variadic')
        wanted.push(written?.kind === 'apply' && isAny(written.args[0]) ? unknown() : rest.args[0]);
      else {
        const [from, to] = [unknown(), unknown()];
        if (!this.unify(rest, named(ARROW, from, to))) break;
        wanted.push(from);
        rest = resolved(to);
        written = written?.kind === 'arrow' ? written.to : undefined;
      }
    }
    if (rest.name === 'variadic') {
      const result = rest.args[1];
      const awaiting = (goal: Type): Type => {
        const shape = resolved(goal);
        return shape.name === ARROW ? named(ARROW, shape.args[0], awaiting(shape.args[1])) : result;
      };
      rest = awaiting(expected);
    }
    return { wanted, rest };
  }
}

function linearVariables(parts: readonly Expr[]): Diagnostic[] {
  const places = new Map<string, Place | null>();
  for (const part of parts)
    eachSubexpression(part, (expr) => {
      if (expr.kind === 'variable') places.set(expr.name, places.has(expr.name) ? null : expr.place);
    });
  return [...places].flatMap(([name, place]): Diagnostic[] =>
    place && !/^_|_$| /.test(name)
      ? [
          {
            severity: 'warning',
            message: `${name} is linear: name it _${name} (discard) or ${name}_ (fresh variable).`,
            place,
          },
        ]
      : [],
  );
}

function checkParts(
  signature: Signature,
  parts: readonly Expr[],
  propositions: readonly Expr[],
  reported: Set<string>,
): Diagnostic[] {
  const passes = (using: ClauseChecker) =>
    parts.every((part) => using.check(part, propositions.includes(part) ? PROP : unknown())) && using.finish();
  const checker = new ClauseChecker(signature, false);
  const passed = passes(checker) || passes(new ClauseChecker(signature, true));
  const undeclared = [...checker.undeclared].filter(([name]) => !reported.has(name) && reported.add(name));
  return [
    ...undeclared.map(([name, place]): Diagnostic => ({
      severity: 'warning',
      message: `The constant ${displayName(name)} has no declared type.`,
      place,
    })),
    ...(passed ? [] : [checker.error!]),
  ];
}

/** `signature` must include what the units declare. */
export function typecheckUnits(signature: Signature, units: readonly Unit[]): Diagnostic[] {
  // The entry point needs no declaration.
  const reported = new Set(['main']);
  const checkType = (type: TypeExpr, place: Place): Diagnostic[] => {
    const name = signature.stuckAbbreviation(type);
    const message = `The type abbreviation ${name} is circular, or is given the wrong number of arguments.`;
    return name === undefined ? [] : [{ severity: 'error', message, place }];
  };
  return units.flatMap(({ clauses, cliques, abbreviations, types }) => [
    ...abbreviations.flatMap(({ body, place }) => checkType(body, place)),
    ...types.flatMap(({ type, place }) => checkType(type, place)),
    ...clauses.flatMap(({ clause }) => {
      const isList = clause.kind === 'apply' && clause.head.kind === 'global' && clause.head.name === '::';
      return [...checkParts(signature, [clause], isList ? [] : [clause], reported), ...linearVariables([clause])];
    }),
    ...cliques
      .flatMap(({ rules }) => rules)
      .flatMap(({ rule }) => {
        const parts: Expr[] = [];
        mapRule(rule, (part) => parts[parts.push(part) - 1]);
        const goals = [...rule.kept, ...rule.removed, ...(rule.result ? [rule.result] : [])].map(({ goal }) => goal);
        return checkParts(signature, parts, rule.guard ? [...goals, rule.guard] : goals, reported);
      }),
  ]);
}

export const typecheckQuery = (signature: Signature, query: Expr): Diagnostic[] =>
  checkParts(signature, [query], [query], new Set()).filter(({ severity }) => severity === 'error');
