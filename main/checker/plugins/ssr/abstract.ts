/** Abstract constants: `[: x]` promises a hypothesis, whose statement and proof `abstract: x` gives later. */
import { words } from '../../base/doc';
import { userError } from '../../base/errors';
import type { Ident } from '../../base/names';
import { libTerm, newEvar, newTypeEvar } from '../../elaborate/fresh';
import { checkApplication } from '../../elaborate/typing';
import { tryUnify, unify } from '../../elaborate/unify/unify';
import type { Env } from '../../kernel/env';
import { argsOf, mkVar, type AppTerm, type Term } from '../../kernel/term';
import { sameTerm } from '../../kernel/traversal';
import type { Goal, Goals } from '../../proof/goal';
import { isLibRef } from '../../state/registered';
import { convertConclusion } from '../../tactics/convert';
import { addHypothesis } from '../../tactics/cut';
import { exactly } from '../../tactics/intro';
import { evaluateHypothesis } from '../ltac/coerce';
import { variableOfTerm } from '../ltac/terms';
import type { Frame } from '../ltac/values';
import { discharge } from './discharge';
import { runIntros } from './intros';
import type { Discharge, DischargeItem, Intro } from './syntax';
import { evaluationIn, ssrRef } from './terms';

/** Tells the promises of one proof apart. */
const numberTerm = (goal: Goal, n: number): Term =>
  libTerm(goal.env, goal.sigma, n === 0 ? 'num.nat.O' : 'num.nat.S', ...(n === 0 ? [] : [numberTerm(goal, n - 1)]));

const isAbstractType = (env: Env, type: Term): type is AppTerm =>
  type.kind === 'App' &&
  type.args.length === 3 &&
  type.head.kind === 'Const' &&
  isLibRef(env, 'plugins.ssreflect.abstract', type.head.ref);

const promises = ({ env, sigma }: Goal): number[] =>
  sigma.undefinedEvars().filter((id) => isAbstractType(env, sigma.info(id).type));

export function declareAbstract(goal: Goal, id: Ident): Goal {
  const { env, sigma } = goal;
  const taken = [
    ...promises(goal).map((other) => sigma.info(other).type),
    ...goal.hypotheses.map(({ type }) => type),
  ].filter((type) => isAbstractType(env, type));
  let number = 1;
  while (taken.some((type) => sameTerm(argsOf(type)[1], numberTerm(goal, number)))) number++;
  const [statement, lock] = [newTypeEvar(env, sigma).term, newEvar(env, sigma, ssrRef(goal, 'abstract_lock'))];
  const { term: type } = checkApplication(env, sigma, ssrRef(goal, 'abstract'), [
    statement,
    numberTerm(goal, number),
    lock,
  ]);
  return addHypothesis(goal, exactly(id), type, false, () => newEvar(env, sigma, type)).main;
}

/** Opens the promise `id`, and gives its statement and the goal that will prove it. */
export function openAbstract(goal: Goal, id: Ident): { readonly statement: Term; readonly proof: Goal } {
  const { env, sigma } = goal;
  const { type } = goal.hypothesis(id);
  if (!isAbstractType(env, type)) return userError(`not a proper abstract constant: ${id}`);
  const [statement, number, lock] = type.args;
  if (lock.kind !== 'Evar') userError(`abstract constant ${id} already used`);
  const proofs = promises(goal).filter((other) => sameTerm(argsOf(sigma.info(other).type)[1], number));
  if (proofs.length === 0)
    userError(`abstract constant ${id} not found in the evar map exactly once. Did you tamper with it?`);
  unify(env, sigma, lock, ssrRef(goal, 'abstract_key'));
  return { statement, proof: goal.other(proofs[proofs.length - 1]) };
}

/** The goal of a promise, with its statement in plain view. */
export function revealAbstract({ current }: Goal): Goals {
  if (!current) return [];
  const { env, conclusion } = current;
  return isAbstractType(env, conclusion) ? convertConclusion(current, conclusion.args[0]) : current;
}

/** `abstract: x ys`: the goal, generalised over `ys`, becomes the statement of `x`. */
export function ssrAbstract(start: Goal, frame: Frame, { items }: Discharge): Goals {
  const nameOf = ({ pattern }: DischargeItem) => pattern.subject && variableOfTerm(pattern.subject.code);
  const goal = discharge(start, frame, items.slice(1));
  const id = evaluateHypothesis(
    { value: nameOf(items[0]) ?? userError('abstract: a name is expected') },
    evaluationIn(goal, frame),
  );
  const { statement, proof } = openAbstract(goal, id);
  if (tryUnify(goal.env, goal.sigma, statement, goal.conclusion))
    userError(words(`The abstract variable ${id} cannot abstract this goal. Did you generalize it?`));
  goal.solve(mkVar(id));
  const intros = items.slice(1).map((item): Intro => {
    const name = nameOf(item);
    return name ? { kind: 'name', id: name } : { kind: 'anonymous' };
  });
  return runIntros(revealAbstract(proof), frame, intros);
}
