/** Runs typed Ltac2 code, by call by value from left to right, in the tactic monad. */
import { debugging } from '../../base/debugging';
import { hov, space } from '../../base/doc';
import { anomaly, CoqError } from '../../base/errors';
import { checkInterrupt } from '../../base/interrupt';
import type { Ident } from '../../base/names';
import type { EvarMap } from '../../elaborate/evar-map';
import type { Env } from '../../kernel/env';
import { Goal } from '../../proof/goal';
import { bindResult, success, type ProofState, type Result, type Tactic } from '../../proof/tactic';
import { values, type Branch, type Code, type Pattern, type Type } from './code';
import { reportBranch, reportingCall } from './debugger';
import { showException } from './print';
import { coreName } from './syntax';
import {
  Block,
  Closure,
  exception,
  Ltac2Failure,
  openGoals,
  Panic,
  stringValue,
  UNIT_VALUE,
  type Value,
} from './values';
import { backtrace, notingFailures } from './backtrace';

/** Newest first. A `let rec` fills in its values afterwards. */
export type Locals = { readonly id: Ident; value: Value; readonly type?: Type; readonly older: Locals } | null;

export function localValue(locals: Locals, id: Ident): Value {
  for (let cell = locals; cell; cell = cell.older) if (cell.id === id) return cell.value;
  return anomaly(`unbound Ltac2 variable ${id}`);
}

export function failureOf({ env, sigma }: Pick<ProofState, 'env' | 'sigma'>, thrown: Block): CoqError {
  if (thrown.tag === coreName('Internal')) return thrown.fields[0] as CoqError;
  return new Ltac2Failure(thrown, () => hov(0, 'Uncaught Ltac2 exception:', space, showException(env, sigma, thrown)));
}

export function panic(state: ProofState, name: string, ...args: Value[]): never {
  throw new Panic(failureOf(state, exception(name, ...args)));
}

/** Runs the action in the environment of the only goal, or in the global one if there is none. It may change `sigma`. */
export function inFocus(action: (env: Env, sigma: EvarMap, goal: Goal | null) => Value): Tactic<Value> {
  return (state) => {
    const goals = openGoals(state);
    if (goals.length > 1) panic(state, 'Not_focussed');
    const sigma = state.sigma.fork();
    const goal = goals.length === 1 ? new Goal(state.env, sigma, goals[0]) : null;
    return success(action(goal?.env ?? state.env, sigma, goal), state.withSigma(sigma));
  };
}

export const externals = new Map<string, (args: readonly never[], state: ProofState) => Result<Value>>();
const quotations = new Map<string, (data: never, locals: Locals) => Tactic<Value>>();

export function defineQuotationValue<Data>(tag: string, evaluate: (data: Data, locals: Locals) => Tactic<Value>): void {
  quotations.set(tag, evaluate);
}

/** False if the value does not match. */
function bindPattern(pattern: Pattern, value: Value, older: Locals): Locals | false {
  if (pattern.kind === 'variable') return { id: pattern.name, value, type: pattern.type, older };
  const { tag, fields } = value as Block;
  let locals: Locals | false = tag === pattern.tag && older;
  for (let i = 0; i < pattern.args.length && locals !== false; i++)
    locals = bindPattern(pattern.args[i], fields[i], locals);
  return locals;
}

function bindAll(patterns: readonly Pattern[], args: readonly Value[], older: Locals): Locals {
  return patterns.reduce((locals, pattern, i) => {
    const extended = bindPattern(pattern, args[i], locals);
    return extended === false ? anomaly('an exhaustive Ltac2 pattern did not match') : extended;
  }, older);
}

function closureOf({ params, body }: Code & { kind: 'fun' }, locals: Locals): Closure {
  return new Closure(params.length, (args, state) => {
    checkInterrupt();
    return evaluate(body, bindAll(params, args, locals), state);
  });
}

function evaluateAll(
  codes: readonly Code[],
  locals: Locals,
  start: ProofState,
  proceed: (values: Value[], state: ProofState) => Result<Value>,
): Result<Value> {
  const from = (done: readonly Value[], state: ProofState): Result<Value> => {
    const results = [...done];
    while (results.length < codes.length) {
      const result = evaluate(codes[results.length], locals, state);
      if (result instanceof CoqError) return result;
      if (result.next) return bindResult(result, (value, next) => from([...results, value], next));
      results.push(result.value);
      state = result.state;
    }
    return proceed(results, state);
  };
  return from([], start);
}

function bindRecursively(bindings: readonly Branch[], older: Locals): Locals {
  const locals = bindAll(
    bindings.map(({ pattern }) => pattern),
    [],
    older,
  );
  for (let [cell, i] = [locals, bindings.length - 1]; cell && i >= 0; cell = cell.older, i--)
    cell.value = closureOf(bindings[i].value as Code & { kind: 'fun' }, locals);
  return locals;
}

function watchedCall(
  code: Code & { kind: 'apply' },
  locals: Locals,
  call: Tactic<Value>,
  state: ProofState,
): Result<Value> {
  const noted = backtrace.isOn ? notingFailures(state.env, code.fn, call) : call;
  return (debugging.listener ? reportingCall(code, locals, noted) : noted)(state);
}

export function evaluate(code: Code, locals: Locals, state: ProofState): Result<Value> {
  switch (code.kind) {
    case 'literal':
      return success(typeof code.value === 'string' ? stringValue(code.value) : code.value, state);
    case 'local':
      return success(localValue(locals, code.id), state);
    case 'global': {
      const definition = values.get(state.env, code.name);
      return definition.kind === 'value'
        ? evaluate(definition.code, null, state)
        : anomaly('an Ltac2 abbreviation is run');
    }
    case 'external':
      return success(new Closure(code.arity, externals.get(code.name) as Closure['body']), state);
    case 'block':
      return evaluateAll(code.args, locals, state, (fields, next) => success(new Block(code.tag, fields), next));
    case 'fun':
      return success(closureOf(code, locals), state);
    case 'apply':
      return evaluateAll([code.fn, ...code.args], locals, state, ([fn, ...args], next) =>
        debugging.listener || backtrace.isOn
          ? watchedCall(code, locals, (fn as Closure).on(...args), next)
          : (fn as Closure).apply(args, next),
      );
    case 'let': {
      const { bindings, body } = code;
      if (code.recursive) return evaluate(body, bindRecursively(bindings, locals), state);
      return evaluateAll(
        bindings.map(({ value }) => value),
        locals,
        state,
        (results, next) =>
          evaluate(
            body,
            bindAll(
              bindings.map(({ pattern }) => pattern),
              results,
              locals,
            ),
            next,
          ),
      );
    }
    case 'match':
      return bindResult(evaluate(code.subject, locals, state), (subject, next) => {
        for (const branch of code.branches) {
          const inner = bindPattern(branch.pattern, subject, locals);
          if (inner === false) continue;
          if (debugging.listener) reportBranch(code.branches.indexOf(branch), branch.site, locals, inner, next);
          return evaluate(branch.value, inner, next);
        }
        return panic(next, 'Match_failure');
      });
    case 'field':
      return evaluateAll(
        code.assigned ? [code.record, code.assigned] : [code.record],
        locals,
        state,
        ([record, assigned], next) => {
          const { fields } = record as Block;
          if (code.assigned) fields[code.index] = assigned;
          return success(code.assigned ? UNIT_VALUE : fields[code.index], next);
        },
      );
    case 'quotation':
      return (quotations.get(code.tag) ?? anomaly(`unknown Ltac2 quotation ${code.tag}`))(
        code.data as never,
        locals,
      )(state);
  }
}

export const tacticOf =
  (code: Code, locals: Locals = null): Tactic<Value> =>
  (state) =>
    evaluate(code, locals, state);
