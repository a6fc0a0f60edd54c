/**
 * Runs Ltac code. Evaluating an expression gives a value, where a tactic is a closure that has not yet run; running
 * evaluates and then executes that closure. The exception is `match`, which runs its branch in order to backtrack.
 */
import { enumeration, hov, join, newline, plural, space, type Doc } from '../../base/doc';
import { debugging } from '../../base/debugging';
import { anomaly, CoqError, userError } from '../../base/errors';
import { checkInterrupt } from '../../base/interrupt';
import type { Loc } from '../../base/loc';
import { notice } from '../../base/messages';
import { reversed } from '../../base/arrays';
import type { NamedDecl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import { select } from '../../proof/goal-list';
import {
  bindResult,
  exactlyOnce,
  once,
  orRetry,
  run,
  success,
  type ProofState,
  type Result,
  type Tactic,
} from '../../proof/tactic';
import * as tacticals from '../../proof/tacticals';
import type { Evaluation } from './argument';
import {
  IDTAC,
  isExpression,
  type Code,
  type CodeOf,
  type MatchKeyword,
  type MatchRule,
  type MessageToken,
} from './code';
import { evaluateNumber, readTerm, requireVariable, showValue } from './coerce';
import { isCall, isReported, reportingBranch, reportingCall, reportingEvaluation, reportRuleLeft } from './debugger';
import { ruleMatches } from './matching';
import { bindOutcome, inEachGoal, inGoal, outsideGoals, type Outcome } from './per-goal';
import { showCode } from './print';
import { builtins, definitionOf, definitions, notationOf, primitives, tacticName, valueKinds } from './registry';
import {
  Frame,
  UNIT_VALUE,
  bindVariable,
  closureOf,
  identValue,
  visibleVariables,
  type Closure,
  type Value,
  type Variables,
} from './values';

/** What a `match` gives once its branch has run. */
const DONE = closureOf(IDTAC, Frame.top);

const isTactic = ({ kind }: Value) => kind === 'closure' || kind === 'native' || kind === 'recursive';
const done = (_: unknown, state: ProofState): Result<Outcome> => success(DONE, state);

export function evaluate(code: Code, frame: Frame, state: ProofState): Result<Outcome> {
  checkInterrupt();
  switch (code.kind) {
    case 'LtacVariable': {
      // A name that an earlier tactic introduced is resolved like a variable, and has no value.
      const value = frame.get(code.id) ?? identValue(code.id);
      if (value.kind !== 'recursive') return success(value, state);
      return evaluate(value.body, frame.withVariables(value.knot.variables), state);
    }
    case 'Defined': {
      const call = { name: code.name, loc: code.loc, caller: frame.call };
      return evaluate(definitionOf(state.env, code.name, code.loc).body, new Frame(null, frame.variables, call), state);
    }
    case 'Call':
      if (debugging.listener && !isReported(code, frame))
        return reportingEvaluation(code, frame, (input) => evaluate(code, frame, input))(state);
      return bindOutcome(evaluate(code.callee, frame, state), (callee, next) => {
        if (!isTactic(callee) && code.callee.kind === 'LtacVariable')
          return new CoqError(`Variable ${code.callee.id} should be bound to a tactic.`, code.callee.loc);
        return evaluateAll(code.args, frame, next, (args, last) => apply(callee, args, frame, last));
      });
    case 'Data': {
      const { argument, needsGoal } = valueKinds.get(code.type);
      if (!needsGoal) return success(argument.evaluate(code.data, outsideGoals(state, frame)), state);
      return inEachGoal(state, (one) => {
        const at = inGoal(one, frame);
        return success(argument.evaluate(code.data, at), one.withSigma(at.sigma));
      });
    }
    case 'Fun':
      return success(closureOf(code.body, frame, code.parameters), state);
    case 'Let':
      return evaluateLet(code, frame, state);
    case 'MatchTerm':
      return bindOutcome(evaluate(code.subject, frame, state), (value, next) =>
        inEachGoal(next, (one) => {
          const at = inGoal(one, frame);
          const term = readTerm(value, at) ?? notATerm(code.subject, value, at);
          return evaluateMatch(code.keyword, code.rules, at, term, [], one);
        }),
      );
    case 'MatchGoal':
      return inEachGoal(state, (one) => {
        const { context, type } = one.sigma.info(one.goals[0]);
        const hypotheses = code.reverse ? context.decls : reversed(context.decls);
        return evaluateMatch(code.keyword, code.rules, inGoal(one, frame), type, hypotheses, one);
      });
    case 'Primitive':
      return primitives.get(code.name).eager
        ? bindResult(runCode(code, frame, state), done)
        : success(closureOf(code, frame), state);
    case 'Name':
      return anomaly('unresolved Ltac code is run');
    default:
      return success(closureOf(code, frame), state);
  }
}

function evaluateAll(
  codes: readonly Code[],
  frame: Frame,
  start: ProofState,
  proceed: (values: readonly Value[], state: ProofState) => Result<Outcome>,
): Result<Outcome> {
  const from = (values: readonly Value[], state: ProofState): Result<Outcome> =>
    values.length === codes.length
      ? proceed(values, state)
      : bindOutcome(evaluate(codes[values.length], frame, state), (value, next) => from([...values, value], next));
  return from([], start);
}

function evaluateLet({ recursive, bindings, body }: CodeOf<'Let'>, frame: Frame, state: ProofState): Result<Outcome> {
  const bindAll = (values: readonly Value[]) =>
    bindings.reduce((variables, { name }, i) => bindVariable(variables, name, values[i]), frame.variables);
  const codes = bindings.map(({ value }) => value);
  if (!recursive)
    return evaluateAll(codes, frame, state, (values, next) =>
      evaluate(body, frame.withVariables(bindAll(values)), next),
    );
  const knot: { variables: Variables } = { variables: null };
  knot.variables = bindAll(codes.map((code) => ({ kind: 'recursive', body: code, knot })));
  return evaluate(body, frame.withVariables(knot.variables), state);
}

export function apply(callee: Value, args: readonly Value[], frame: Frame, state: ProofState): Result<Outcome> {
  if (!isTactic(callee)) return new CoqError('Illegal tactic application.');
  if (callee.kind !== 'closure' || (callee.parameters.length === 0 && !isExpression(callee.body)))
    return new CoqError(`Illegal tactic application: got ${args.length} extra ${plural(args.length, 'argument')}.`);
  const { parameters, body, call } = callee;
  let { variables } = callee;
  const count = Math.min(parameters.length, args.length);
  for (let i = 0; i < count; i++) variables = bindVariable(variables, parameters[i], args[i]);
  if (count < parameters.length) return success({ ...callee, parameters: parameters.slice(count), variables }, state);
  const result = evaluate(body, new Frame(variables, frame.callerVariables, call), state);
  return count === args.length
    ? result
    : bindOutcome(result, (value, next) => apply(value, args.slice(count), frame, next));
}

function notATerm(code: Code, value: Value, { env }: Evaluation): never {
  const description = (): Doc =>
    value.kind === 'closure'
      ? ['a closure with body ', newline, showCode(env, value.body), newline, 'in environment ']
      : `an object of type ${value.kind === 'untyped' ? 'uconstr' : value.kind}`;
  return userError(() => [
    ['Must evaluate to a closed term', newline, 'offending expression: ', newline],
    [showCode(env, code), newline, 'this is ', description()],
  ]);
}

function evaluateBranch(body: Code, frame: Frame, state: ProofState): Result<Outcome> {
  return bindOutcome(evaluate(body, frame, state), (value, next) => {
    const isReady = value.kind === 'native' || (value.kind === 'closure' && value.parameters.length === 0);
    return isReady && value !== DONE ? bindResult(runValue(value, frame, next), done) : success(value, next);
  });
}

function evaluateMatch(
  keyword: MatchKeyword,
  rules: readonly MatchRule[],
  at: Evaluation,
  subject: Term,
  hypotheses: readonly NamedDecl[],
  state: ProofState,
): Result<Outcome> {
  // As in Coq, the error of the last rule is reported if that rule matched.
  function attemptFrom(first: number, pending: Iterator<Variables> | null, refusal: CoqError | null): Result<Outcome> {
    let [matches, error] = [pending, refusal];
    for (let index = first; index < rules.length; index++, matches = null) {
      if (!matches) [matches, error] = [ruleMatches(rules[index], at, subject, hypotheses), null];
      for (let next = matches.next(); !next.done; next = matches.next()) {
        const frame = at.frame.withVariables(next.value);
        const { body } = rules[index];
        let branch: Tactic<Outcome> = (input) => evaluateBranch(body, frame, input);
        if (debugging.listener) branch = reportingBranch(index, body, at.frame.variables, frame, branch);
        if (keyword === 'lazymatch') return branch(state);
        const result = run(branch, state);
        if (result instanceof CoqError) {
          const escaping = tacticals.uncatchable(result);
          if (escaping) return escaping;
          error = result;
          if (debugging.listener) reportRuleLeft(index, body, frame, state, true);
        } else if (keyword === 'match') return result.next ? success(result.value, result.state) : result;
        else {
          const [rule, rest] = [index, matches];
          return orRetry(result, (reason) => tacticals.uncatchable(reason) ?? attemptFrom(rule, rest, reason));
        }
      }
      if (debugging.listener && !error) reportRuleLeft(index, rules[index].body, at.frame, state, false);
    }
    return error ?? new CoqError('No matching clauses for match.');
  }
  return attemptFrom(0, null, null);
}

function notFullyApplied({ parameters, variables, call, body }: Closure, { env }: ProofState): CoqError {
  return new CoqError(() => {
    const name = call?.name;
    const definition = name && definitions.get(env).get(name)?.body;
    const isNamed = name && definition?.kind === 'Fun' && definition.body === body;
    const given = [...visibleVariables(variables).keys()].sort();
    const missing =
      parameters.length === 1 ? 'is a missing argument for variable' : 'are missing arguments for variables';
    const provided =
      given.length === 1 ? 'an argument was provided for variable' : 'arguments were provided for variables';
    return [
      isNamed && given.length > 0
        ? `The user-defined tactic "${tacticName(env, name)}"`
        : 'An unnamed user-defined tactic',
      [' was not fully applied:', space, `There ${missing} `, enumeration(parameters), ',', space],
      given.length === 0 ? 'no arguments at all were provided.' : [`${provided} `, enumeration(given), '.'],
    ];
  });
}

export function runValue(value: Value, frame: Frame, state: ProofState): Result<unknown> {
  if (value === DONE) return success(undefined, state);
  if (value.kind === 'native') return value.tactic(state);
  if (value.kind !== 'closure') return new CoqError('Expression does not evaluate to a tactic.');
  if (value.parameters.length > 0) return notFullyApplied(value, state);
  return runCode(value.body, new Frame(value.variables, frame.callerVariables, value.call), state);
}

function runOutcome(result: Result<Outcome>, frame: Frame): Result<unknown> {
  return bindResult(result, (outcome, state) => {
    if (!Array.isArray(outcome)) return runValue(outcome, frame, state);
    return tacticals.dispatch({ first: outcome.map((value) => (one) => runValue(value, frame, one)) })(state);
  });
}

export const tacticOfCode =
  (code: Code, frame: Frame): Tactic<unknown> =>
  (state) =>
    runCode(code, frame, state);

/** The places inside a definition mean nothing in the text of the sentence, so such an error moves to the call. */
export function placeWithin(result: Result<unknown>, loc: Loc | undefined): Result<unknown> {
  if (!(result instanceof CoqError) || !loc) return result;
  if (!result.loc || result.loc.start < loc.start || result.loc.end > loc.end) result.loc = loc;
  return result;
}

/** Sees each piece of code that is run as a tactic: a profiler, or `Info`. */
export interface CallObserver {
  isActive(): boolean;
  /** What to run in place of the call. */
  around(env: Env, code: Code, call: Tactic<unknown>, frame: Frame): Tactic<unknown>;
}

let observer: CallObserver | null = null;

export function observingCalls<T>(inner: CallObserver, action: () => T): T {
  const outer = observer;
  observer = inner;
  try {
    return action();
  } finally {
    observer = outer;
  }
}

function runCode(code: Code, frame: Frame, state: ProofState): Result<unknown> {
  const watcher = observer?.isActive() ? observer : null;
  if (frame.call && !watcher && !debugging.listener) return execute(code, frame, state);
  let tactic = (input: ProofState) => execute(code, frame, input);
  if (debugging.listener) tactic = reportingCall(code, frame, tactic);
  const result = run(watcher ? watcher.around(state.env, code, tactic, frame) : tactic, state);
  if (frame.call || !(result instanceof CoqError)) return result;
  return isCall(code) ? placeWithin(result, code.loc) : result.at(code.loc);
}

const UNARY = {
  try: tacticals.tryTactic,
  repeat: tacticals.repeat,
  progress: tacticals.progress,
  once: (tactic: Tactic<unknown>) => once(tactic),
  exactly_once: (tactic: Tactic<unknown>) => exactlyOnce(tactic),
};

function execute(code: Code, frame: Frame, state: ProofState): Result<unknown> {
  checkInterrupt();
  const inner = (part: Code) => tacticOfCode(part, frame);
  switch (code.kind) {
    case 'Primitive':
      return primitives.get(code.name).run(code.args, frame)(state);
    case 'Builtin':
      return builtins.get(code.name)(frame)(state);
    case 'TacticNotation':
      return runNotation(code, frame, state);
    case 'Infix': {
      const { operator, left, right } = code;
      if (operator === ';') return bindResult(runCode(left, frame, state), (_, next) => runCode(right, frame, next));
      return (operator === '+' ? tacticals.or : tacticals.orElseIfStuck)(inner(left), inner(right))(state);
    }
    case 'Dispatch': {
      const { first, repeated, last } = code.branches;
      const branches = { first: first.map(inner), repeated: repeated && inner(repeated), last: last.map(inner) };
      return (code.before ? tacticals.thenDispatch(inner(code.before), branches) : tacticals.dispatch(branches))(state);
    }
    case 'Unary':
      return UNARY[code.tactical](inner(code.body))(state);
    case 'TryIf':
      return tacticals.ifThenElse(inner(code.test), inner(code.then), inner(code.otherwise))(state);
    case 'Alternatives':
      return (code.tactical === 'first' ? tacticals.first : tacticals.solve)(code.tactics.map(inner))(state);
    case 'Only':
      return select(code.selector, inner(code.body))(state);
    case 'Idtac':
      if (code.message.length === 0) return success(undefined, state);
      return withMessage(code.message, frame, state, (message, one) => {
        notice(hov(0, message()));
        return success(UNIT_VALUE, one);
      });
    case 'Fail': {
      const level = evaluateNumber(code.level, outsideGoals(state, frame));
      const failure = (one: ProofState) =>
        withMessage(
          code.message,
          frame,
          one,
          (message) => new tacticals.TacticFailure(level, code.message.length > 0 ? message : null),
        );
      return code.global ? failure(state) : tacticals.onEachGoal(failure, state);
    }
    default:
      return runOutcome(evaluate(code, frame, state), frame);
  }
}

/** A single tactic given to a notation is evaluated at once, like the right side of a `let`: it may give a term. */
const notationArgument = (code: Code): Code =>
  code.kind === 'Data' && /^(tactic\d?|ltac) argument$/.test(code.type) ? (code.data as Code) : code;

function runNotation({ name, args, loc }: CodeOf<'TacticNotation'>, frame: Frame, state: ProofState): Result<unknown> {
  const { parameters, body } = notationOf(state.env, name, loc);
  return evaluateAll(args.map(notationArgument), frame, state, (values, next) => {
    // The body also sees the caller's variables, as in Coq, where `fresh` in a notation relies on it.
    const variables = parameters.reduce((older, id, i) => bindVariable(older, id, values[i]), frame.variables);
    const inner = new Frame(variables, frame.callerVariables, { name, loc, caller: frame.call });
    return bindResult(runCode(body, inner, next), done);
  });
}

const needsGoal = (value: Value): boolean =>
  value.kind === 'list' ? value.items.some(needsGoal) : ['term', 'context', 'untyped'].includes(value.kind);

/** A message that shows a term is made once for each goal, and any other once for all. */
function withMessage(
  tokens: readonly MessageToken[],
  frame: Frame,
  state: ProofState,
  use: (message: () => Doc, state: ProofState) => Result<Outcome>,
): Result<Outcome> {
  const parts = tokens.map((token) => (typeof token === 'object' ? requireVariable(token, frame) : String(token)));
  const message = ({ env, sigma }: Evaluation) => {
    const show = (part: string | Value) => (typeof part === 'string' ? part : showValue(part, env, sigma));
    return () => join(parts.map(show), space);
  };
  if (!parts.some((part) => typeof part !== 'string' && needsGoal(part)))
    return use(message(outsideGoals(state, frame)), state);
  return inEachGoal(state, (one) => use(message(inGoal(one, frame)), one));
}

/** Applies an Ltac function and runs the result: the way for TypeScript to call back into Ltac. */
export function callValue(callee: Value, args: readonly Value[], frame = Frame.top): Tactic<unknown> {
  return (state) =>
    args.length === 0 ? runValue(callee, frame, state) : runOutcome(apply(callee, args, frame, state), frame);
}
