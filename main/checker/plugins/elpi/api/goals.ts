/** Goals, and calls to Ltac. */
import { dataOf, intOf, itemsOf, stringOf, wrongArgument, type Builtins } from '../../../../elpi/builtins/arguments';
import { runtimeError } from '../../../../elpi/errors';
import { deref } from '../../../../elpi/runtime/reduce';
import * as E from '../../../../elpi/runtime/term';
import { CoqError } from '../../../base/errors';
import { view } from '../../../elaborate/terms';
import { unifiableGoals, unsolvedGoals } from '../../../proof/goal-list';
import { ProofState, run } from '../../../proof/tactic';
import { TacticFailure } from '../../../proof/tacticals';
import { qualidOf } from '../../../state/nametab';
import { callValue } from '../../ltac/interpreter';
import { tacticNames } from '../../ltac/registry';
import { closureOf, Frame, intValue, termValue, type Value } from '../../ltac/values';
import { isGiven, oneOf, parts, TACTIC } from '../data';
import { embedGoal } from '../embed';
import type { EvarMap } from '../../../elaborate/evar-map';
import { HAS_EVAR, type Term } from '../../../kernel/term';
import { someChild } from '../../../kernel/traversal';
import { Reader } from '../readback';
import type { Context } from '../world';
import { message } from './printing';
import { predicate, type Request } from './request';

/** The unsolved variables of the terms in order, and apart from them those that only their types mention. */
export function goalsIn(
  sigma: EvarMap,
  terms: readonly Term[],
): { readonly goals: number[]; readonly shelved: number[] } {
  const found = new Set<number>();
  const visit = (whole: Term): boolean => {
    if (!(whole.flags & HAS_EVAR)) return false;
    const part = view(sigma, whole);
    if (part.kind === 'Evar') found.add(part.id);
    return someChild(part, visit);
  };
  terms.forEach(visit);
  const goals = [...found];
  for (const evar of found) visit(sigma.info(evar).type);
  return { goals, shelved: [...found].slice(goals.length) };
}

const mkGoals = ({ world }: Request, evars: readonly number[]) => E.mkList(evars.map((evar) => embedGoal(world, evar)));

/** The existential variable of an open goal, and its own context under the names that the goal has for it. */
function openGoal(request: Request, goal: E.Term): { readonly evar: number; readonly context: Context } {
  oneOf(goal, 'goal');
  const { world, context, sigma } = request;
  const solution = view(sigma, request.term(parts(goal)[4]));
  if (solution.kind !== 'Evar') return runtimeError('This goal is already solved.');
  const { decls } = sigma.info(solution.id).context;
  const levels = solution.args
    .filter((_, i) => !world.isSectionVariable(decls[i].id))
    .map((arg) => (arg.kind === 'Var' ? context.levels.get(arg.id) : undefined) ?? wrongArgument('A goal', goal));
  return { evar: solution.id, context: world.contextOf(solution.id, levels, context.depth) };
}

function valueOf(request: Request, context: Context, argument: E.Term): Value {
  const [tag, value] = [oneOf(argument, 'int', 'str', 'trm', 'tac'), parts(argument)[1]];
  if (tag === 'trm') return termValue(new Reader(request.world, true).term(context, value));
  return tag === 'tac'
    ? dataOf(TACTIC, value)
    : tag === 'int'
      ? intValue(intOf(value))
      : { kind: 'string', value: stringOf(value) };
}

function calleeOf({ session }: Request, written: E.Term): Value {
  const term = deref(written);
  if (term.kind === E.Kind.Data && term.head === TACTIC) return dataOf(TACTIC, term);
  const name =
    tacticNames.locate(session, qualidOf(stringOf(term))) ?? runtimeError(`There is no Ltac named ${stringOf(term)}.`);
  return closureOf({ kind: 'Defined', name }, Frame.stored);
}

export const goalPredicates: Builtins = [
  predicate('coq.ltac.fail', null, (request, level, ...args) => {
    throw new TacticFailure(isGiven(level) ? intOf(level) : 0, message(request, args));
  }),
  predicate('coq.ltac.collect-goals', 3, (request, term) => {
    const { goals, shelved } = goalsIn(request.sigma, [request.term(term)]);
    const dependedOn = unifiableGoals(request.sigma, goals);
    return [
      mkGoals(
        request,
        goals.filter((goal) => !dependedOn.includes(goal)),
      ),
      mkGoals(request, [...dependedOn, ...shelved]),
    ];
  }),
  predicate('coq.ltac.call-ltac1', 3, (request, name, goal) => {
    const { session, sigma } = request;
    const { evar, context } = openGoal(request, goal);
    const args = itemsOf(parts(goal)[5]).map((argument) => valueOf(request, context, argument));
    const result = run(callValue(calleeOf(request, name), args), new ProofState(session.env, sigma.fork(), [evar]));
    if (result instanceof CoqError) return false;
    sigma.restore(result.state.sigma.snapshot());
    return [mkGoals(request, unsolvedGoals(sigma, result.state.goals))];
  }),
  predicate(
    'coq.ltac.id-free?',
    2,
    (request, id, goal) => !openGoal(request, goal).context.env.named.has(stringOf(id)),
  ),
];
