/** Reads Ltac values as what a place in the code needs. Each reader gives `undefined` for a value that will not do. */
import { hov, join, space, words, type Doc } from '../../base/doc';
import { userError } from '../../base/errors';
import type { Loc, Located } from '../../base/loc';
import { variableRef, type GlobalRef, type Ident } from '../../base/names';
import type { EvarMap } from '../../elaborate/evar-map';
import { showGlobal, showArgument } from '../../elaborate/show';
import type { Env } from '../../kernel/env';
import { isGlobalTerm, mkVar, type Term } from '../../kernel/term';
import { showGlob } from '../../print/terms';
import { showIntroPattern, type IntroPattern } from '../../tactics/arguments';
import type { Evaluation } from './argument';
import type { NumberOrVariable } from './code';
import type { Frame, Value } from './values';

export type Reader<T> = (value: Value, at: Evaluation) => T | undefined;

export function showValue(value: Value, env: Env, sigma: EvarMap): Doc {
  switch (value.kind) {
    case 'term':
      return showArgument(value.binders.reduce(assumeBinder, env), sigma, value.term);
    case 'context':
      return showArgument(env, sigma, value.context());
    case 'untyped':
      return showGlob(env, value.glob, 8);
    case 'ident':
      return value.id;
    case 'intro-pattern':
      return showIntroPattern(value.pattern, (view) => {
        const own = sigma.fork();
        return showArgument(env, own, view(env, own));
      });
    case 'reference':
      return showGlobal(env, value.ref);
    case 'int':
      return String(value.value);
    case 'string':
      return `"${value.value}"`;
    case 'unit':
      return '()';
    case 'list':
      return join(
        value.items.map((item) => showValue(item, env, sigma)),
        space,
      );
    case 'opaque':
      return `<${value.type}>`;
    default:
      return '<tactic closure>';
  }
}

const assumeBinder = (env: Env, name: Ident): Env => env.pushAssumption({ name, relevant: true }, mkVar(name));

/** The value of an Ltac variable, read as `what`; `undefined` if the variable has none. */
export function readVariable<T>(at: Evaluation, id: Ident, what: string, read: Reader<T>, loc?: Loc): T | undefined {
  const value = at.frame.get(id);
  if (!value) return undefined;
  const result = read(value, at);
  if (result !== undefined) return result;
  const { env } = at;
  const sigma = at.sigma.fork();
  return userError(
    () =>
      hov(0, words(`Ltac variable ${id} is bound to`), space, showValue(value, env, sigma), space, [
        words('which cannot be coerced to'),
        space,
        `${what}.`,
      ]),
    loc,
  );
}

function withoutSolvedEvar(term: Term, sigma: EvarMap): Term {
  const solution = term.kind === 'Evar' ? sigma.value(term) : null;
  return solution ? withoutSolvedEvar(solution, sigma) : term;
}

/** The name that the value is, whether or not a hypothesis has it. */
export function plainName(value: Value): Ident | undefined {
  if (value.kind === 'ident') return value.id;
  return value.kind === 'intro-pattern' && value.pattern.kind === 'name' ? value.pattern.id : undefined;
}

export function readIdent(value: Value, { sigma }: Pick<Evaluation, 'sigma'>): Ident | undefined {
  if (value.kind !== 'term') return plainName(value);
  const term = withoutSolvedEvar(value.term, sigma);
  return term.kind === 'Var' ? term.id : undefined;
}

export const readHypothesis: Reader<Ident> = (value, at) => {
  const id = readIdent(value, at);
  return id !== undefined && (value.kind === 'term' || at.env.named.has(id)) ? id : undefined;
};

export function readTerm(value: Value, { env }: Pick<Evaluation, 'env'>): Term | undefined {
  if (value.kind === 'term') return value.binders.length === 0 ? value.term : undefined;
  const id = plainName(value);
  return id !== undefined && env.named.has(id) ? mkVar(id) : undefined;
}

export const readReference: Reader<GlobalRef> = (value, at) => {
  if (value.kind === 'reference') return value.ref;
  const given = readTerm(value, at);
  const term = given && withoutSolvedEvar(given, at.sigma);
  if (term?.kind === 'Var') return variableRef(term.id);
  return term && isGlobalTerm(term) ? term.ref : undefined;
};

export const readIntroPattern: Reader<IntroPattern> = (value, at) => {
  if (value.kind === 'intro-pattern') return value.pattern;
  const id = readIdent(value, at);
  return id === undefined ? undefined : { kind: 'name', id };
};

export const readInt = (value: Value): number | undefined => (value.kind === 'int' ? value.value : undefined);

export function evaluateNumber(given: NumberOrVariable, at: Evaluation): number {
  if (typeof given === 'number') return given;
  return (
    readVariable(at, given.value, 'an integer', readInt, given.loc) ??
    userError(`Unbound variable ${given.value}.`, given.loc)
  );
}

/** A variable here may hold a list of numbers. */
export function evaluateNumbers(given: NumberOrVariable, at: Evaluation): number[] {
  const value = typeof given === 'number' ? undefined : at.frame.get(given.value);
  const numbers = value?.kind === 'list' ? value.items.map(readInt) : [undefined];
  return numbers.every((n): n is number => n !== undefined) ? numbers : [evaluateNumber(given, at)];
}

export const evaluateIdent = (id: Ident, at: Evaluation, loc?: Loc): Ident =>
  readVariable(at, id, 'a fresh identifier', readIdent, loc) ?? id;

export function evaluateHypothesis({ value: id, loc }: Located<Ident>, at: Evaluation): Ident {
  const bound = readVariable(at, id, 'a variable', readHypothesis, loc);
  return bound ?? (at.env.named.has(id) ? id : userError(`No such hypothesis: ${id}`, loc));
}

export function requireVariable({ value: id, loc }: Located<Ident>, frame: Frame): Value {
  return frame.get(id) ?? userError(`${id} not found.`, loc);
}
