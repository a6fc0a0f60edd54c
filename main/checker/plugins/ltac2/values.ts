/**
 * Ltac2's values. Code is typed before it runs, so they carry no type: an `int` is a bigint, a `char` a number, a
 * `string` its bytes, an `ident` a string, a `constr` a term, a `message` a `Doc`, and algebraic data a `Block`.
 */
import type { Doc } from '../../base/doc';
import { CoqError } from '../../base/errors';
import { bindResult, ProofState, run, success, wrap, type Result, type Tactic } from '../../proof/tactic';
import type { EvarMap } from '../../elaborate/evar-map';
import type { Env } from '../../kernel/env';
import { unsolvedGoals } from '../../proof/goal-list';
import type { Tag } from './code';
import { coreName } from './syntax';
import { TacticFailure } from '../../proof/tacticals';

export type Value = unknown;

/** A constructor with its arguments, a tuple, a record or an array. */
export class Block<T = Value> {
  constructor(
    readonly tag: Tag,
    readonly fields: T[],
  ) {}
}

export class Closure {
  constructor(
    readonly arity: number,
    readonly body: (args: readonly Value[], state: ProofState) => Result<Value>,
  ) {}

  apply(args: readonly Value[], state: ProofState): Result<Value> {
    const { arity, body } = this;
    if (args.length === arity) return body(args, state);
    if (args.length < arity)
      return success(new Closure(arity - args.length, (rest, later) => body([...args, ...rest], later)), state);
    return bindResult(body(args.slice(0, arity), state), (result, next) =>
      (result as Closure).apply(args.slice(arity), next),
    );
  }

  on(...args: Value[]): Tactic<Value> {
    return (state) => this.apply(args, state);
  }

  /** For a function of `()`. */
  get forced(): Tactic<Value> {
    return this.on(UNIT_VALUE);
  }
}

export const block = (tag: Tag, ...fields: Value[]): Block => new Block(tag, fields);
export const tupleValue = (...fields: Value[]): Block => new Block(0, fields);
export const arrayValue = (items: readonly Value[]): Block => new Block(0, [...items]);
export const UNIT_VALUE = tupleValue();

const [TRUE, FALSE] = [block(0), block(1)];
export const booleanValue = (value: boolean): Block => (value ? TRUE : FALSE);
export const isTrue = (value: Value): boolean => (value as Block).tag === 0;

export const optionValue = (value: Value): Block =>
  value === null || value === undefined ? block(0) : block(1, value);
export const listValue = (items: readonly Value[]): Block =>
  items.reduceRight<Block>((rest, item) => block(1, item, rest), block(0));

/** Reads a value as it is represented, or else through `read`. */
export function optionOf<T>(value: Value, read: (item: never) => T = (item) => item): T | null {
  const { tag, fields } = value as Block<never>;
  return tag === 0 ? null : read(fields[0]);
}

export function listOf<T>(value: Value, read: (item: never) => T = (item) => item): T[] {
  const items: T[] = [];
  for (let cell = value as Block; cell.tag !== 0; cell = cell.fields[1] as Block)
    items.push(read(cell.fields[0] as never));
  return items;
}

export const stringValue = (text: string): Uint8Array => new TextEncoder().encode(text);
export const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

/** One of the exceptions that the language predefines. */
export const exception = (name: string, ...args: Value[]): Block => new Block(coreName(name), args);

/** A backtracking failure that carries an exception. */
export class Ltac2Failure extends CoqError {
  constructor(
    readonly exception: Block,
    describe: () => Doc,
  ) {
    super(describe);
  }
}

export const exceptionOf = (error: CoqError): Block =>
  error instanceof Ltac2Failure ? error.exception : exception('Internal', error);

/** What `Control.throw` throws. No Ltac2 code can catch it. */
export class Panic {
  constructor(readonly error: CoqError) {}
}

/** A panic on its way through Ltac, as a failure whose level no `try` or `match` can bring down. */
class PassingPanic extends TacticFailure {
  constructor(readonly panic: Panic) {
    super(Infinity, null, panic.error.loc);
  }

  override get doc(): Doc {
    return this.panic.error.doc;
  }

  override lowered(): TacticFailure {
    return this;
  }
}

function catchingPanics<A>(tactic: Tactic<A>, asError: (panic: Panic) => CoqError): Tactic<A> {
  return wrap(tactic, (attempt) => {
    try {
      return attempt();
    } catch (thrown) {
      if (thrown instanceof Panic) return asError(thrown);
      throw thrown;
    }
  });
}

/** Where Ltac2 code is entered from a sentence or a term, a panic becomes an ordinary error. */
export const containingPanics = <A>(tactic: Tactic<A>): Tactic<A> => catchingPanics(tactic, ({ error }) => error);

/** For Ltac2 code that Ltac calls. */
export const insideLtac = <A>(tactic: Tactic<A>): Tactic<A> =>
  catchingPanics(tactic, (panic) => new PassingPanic(panic));

/** For Ltac code that Ltac2 calls. */
export function aroundLtac<A>(tactic: Tactic<A>): Tactic<A> {
  return wrap(tactic, (attempt) => {
    const result = attempt();
    if (result instanceof PassingPanic) throw result.panic;
    return result;
  });
}

/** The first success of a tactic, for a caller in direct style. Without goals, `env` stands for that of the goal. */
export function runDirectly<T>(tactic: Tactic<Value>, env: Env, sigma: EvarMap, goals: readonly number[] = []): T {
  const result = run(tactic, new ProofState(env, sigma.fork(), goals));
  if (result instanceof CoqError) throw result;
  sigma.restore(result.state.sigma.snapshot());
  return result.value as T;
}

export const openGoals = ({ sigma, goals }: ProofState): readonly number[] => unsolvedGoals(sigma, goals);
