/**
 * How to add a tactic to Ltac. The kinds of argument are in `arguments/`, and their combinators in `argument.ts`.
 *
 *     defineGoalTactic(['clearbody', list1(hypothesis)], (goal, ids) => clearBody(goal, ids));
 *     defineTactic(['congruence', optional(natural)], (depth) => congruence(depth), { plugin: 'cc' });
 *     defineNamedTactic('cut', [aTerm], (type) => onGoal((goal) => cut(goal, type)));
 */
import { userError } from '../../base/errors';
import type { Ident } from '../../base/names';
import type { EvarMap } from '../../elaborate/evar-map';
import { enter, onGoal, type Goal, type Goals } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import { definePlugin, pluginParts } from '../../state/plugins';
import type { Session } from '../../state/session';
import { rule } from '../../syntax/grammar/parser';
import { Row, list, mapped, type Argument, type Evaluation, type Piece, type ValuesOf } from './argument';
import type { Code } from './code';
import { readHypothesis, readTerm, readVariable, type Reader } from './coerce';
import { declareTactic } from './definitions';
import { outsideGoals } from './per-goal';
import { builtins, primitives, simpleTacticEntry, tacticEntry, tacticValueEntry, valueKinds } from './registry';
import { resolve } from './resolve';
import { Scope } from './scope';
import { listValue, type Frame, type Value } from './values';

/** The goal in which a tactic's arguments were evaluated. */
export interface Invocation extends Evaluation {
  readonly goal: Goal;
  /** The existential variables as they were before that. Do not change it. */
  readonly before: EvarMap;
  /** The number of the first one made since. */
  readonly firstEvar: number;
}

export interface TacticOptions {
  /** By default `ltac`. */
  readonly plugin?: string;
  /** For a tactical: its level in the grammar of tactics. */
  readonly level?: number;
}

function invocation(goal: Goal, frame: Frame): Invocation {
  const { env, sigma } = goal;
  return { frame, env, sigma, goal, before: sigma.fork(), firstEvar: sigma.nextId };
}

const inGoals = (frame: Frame, run: (call: Invocation) => Tactic<unknown>) =>
  enter((goal) => run(invocation(goal, frame)));

function register(
  pieces: readonly Piece[],
  { plugin = 'ltac', level }: TacticOptions,
  run: (row: Row, args: readonly unknown[], frame: Frame) => Tactic<unknown>,
): string {
  if (!pluginParts(plugin)) definePlugin({ name: plugin });
  const row = new Row(pieces);
  const shape = row.items.map((item) => (typeof item === 'string' ? item : '_')).join(' ');
  // Compiled files hold this name. Rules of one shape are told apart by the order in which they are defined.
  let name = shape;
  while (primitives.find(name)) name += "'";
  primitives.add(name, { row, level: level ?? 0, run: (args, frame) => run(row, args, frame) });
  const entry = level === undefined ? simpleTacticEntry : tacticEntry;
  entry.addAt(
    { plugin, level },
    { items: row.items, action: (args, loc) => ({ kind: 'Primitive', name, args: [...args], loc }) },
  );
  const [word, ...rest] = row.items;
  if (typeof word === 'string' && rest.every((item) => typeof item !== 'string' && item.rank === 'optional'))
    declareWordAsTactic(word, plugin);
  return name;
}

/** A tactic that is complete as a single word also has that word as a name, so that it can be an argument. */
export function declareWordAsTactic(word: Ident, plugin = 'ltac'): void {
  const codeOf = (session: Session) => resolve(tacticEntry.parseText(session, word), new Scope(session.env, true));
  definePlugin({ name: plugin, onDeclare: (session) => declareTactic(session, word, codeOf(session)) });
}

/** In each goal, evaluates the arguments and then runs the tactic that `run` gives. */
export function defineTactic<const P extends readonly Piece[]>(
  pieces: P,
  run: (...values: [...ValuesOf<P>, Invocation]) => Tactic<unknown>,
  options: TacticOptions = {},
): void {
  const untyped = run as (...all: unknown[]) => Tactic<unknown>;
  register(pieces, options, (row, args, frame) => inGoals(frame, (call) => untyped(...row.evaluate(args, call), call)));
}

/** The same for a tactic in direct style. */
export function defineGoalTactic<const P extends readonly Piece[]>(
  pieces: P,
  run: (goal: Goal, ...values: [...ValuesOf<P>, Invocation]) => Goals,
  options: TacticOptions = {},
): void {
  const untyped = run as (...all: unknown[]) => Goals;
  register(pieces, options, (row, args, frame) =>
    onGoal((goal) => {
      const call = invocation(goal, frame);
      return untyped(goal, ...row.evaluate(args, call), call);
    }),
  );
}

/** For a tactic on all the focused goals together. Its arguments must need no goal: numbers, strings, tactics. */
export function defineTactical<const P extends readonly Piece[]>(
  pieces: P,
  run: (...values: [...ValuesOf<P>, Evaluation]) => Tactic<unknown>,
  options: TacticOptions = {},
): string {
  const untyped = run as (...all: unknown[]) => Tactic<unknown>;
  return register(pieces, options, (row, args, frame) => (state) => {
    const at = outsideGoals(state, frame);
    return untyped(...row.evaluate(args, at), at)(state);
  });
}

/** A parameter of a named tactic. */
export interface Parameter<T> {
  readonly description: string;
  readonly read: Reader<T>;
}

export const aTerm = { description: 'a term', read: readTerm };
export const aHypothesis = { description: 'a variable', read: readHypothesis };
export const aValue: Parameter<Value> = { description: 'a value', read: (value) => value };
export const aList: Parameter<readonly Value[]> = {
  description: 'a list',
  read: (value) => (value.kind === 'list' ? value.items : undefined),
};

type Read<P extends readonly Parameter<unknown>[]> = { [I in keyof P]: P[I] extends Parameter<infer T> ? T : never };

/** A tactic that has no syntax of its own: it is an Ltac function, which users can pass around, hide or redefine. */
export function defineNamedTactic<const P extends readonly Parameter<unknown>[]>(
  name: Ident,
  parameters: P,
  run: (...values: [...Read<P>, Invocation]) => Tactic<unknown>,
  { plugin = 'ltac' }: TacticOptions = {},
): void {
  const ids = parameters.map((_, i) => `$${i + 1}`);
  const readAll = (call: Invocation) =>
    parameters.map(
      ({ description, read }, i) =>
        readVariable(call, ids[i], description, read) ?? userError(`${name} lacks an argument.`),
    );
  const untyped = run as (...all: unknown[]) => Tactic<unknown>;
  declareBuiltin(name, ids, plugin, (frame) => inGoals(frame, (call) => untyped(...readAll(call), call)));
}

/** A named tactic without parameters, on all the focused goals together. */
export function defineConstantTactic(name: Ident, tactic: Tactic<unknown>, { plugin = 'ltac' }: TacticOptions = {}) {
  declareBuiltin(name, [], plugin, () => tactic);
}

function declareBuiltin(
  name: Ident,
  parameters: readonly Ident[],
  plugin: string,
  run: (frame: Frame) => Tactic<unknown>,
) {
  const key = `coq-core.plugins.${plugin}::${name}@0`;
  builtins.add(key, run);
  const body: Code = { kind: 'Builtin', name: key };
  const whole: Code = parameters.length > 0 ? { kind: 'Fun', parameters, body } : body;
  definePlugin({ name: plugin, onDeclare: (session) => declareTactic(session, name, whole) });
}

export interface ValueKindOptions {
  /** False for a value that is the same in every goal. */
  readonly needsGoal?: boolean;
  /** The kind to use inside `name:(...)`, which makes that quotation an Ltac expression. */
  readonly quotation?: Argument<Value>;
}

/** Makes `name(x)` available in `Tactic Notation`, and `name_list(x)` and `ne_name_list(x)` with it. */
export function defineValueKind(name: string, argument: Argument<Value>, options: ValueKindOptions = {}): void {
  const { needsGoal = true, quotation } = options;
  valueKinds.add(`${name} argument`, { argument, needsGoal, quoted: false });
  valueKinds.add(`${name} list`, { argument: mapped(list(argument), listValue), needsGoal, quoted: false });
  if (!quotation) return;
  valueKinds.add(name, { argument: quotation, needsGoal, quoted: true });
  tacticValueEntry.add(
    rule([name, ':', '(', quotation.parser, ')'], (data, loc) => ({ kind: 'Data', type: name, data, loc })),
  );
}
