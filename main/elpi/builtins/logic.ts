/** The built-ins that unify, suspend and inspect terms. */
import { runtimeError } from '../errors';
import type { Builtin, Call } from '../runtime/builtin';
import { applyTo, deref, etaContract, listItems, occursName, rebuild, someSubterm } from '../runtime/reduce';
import {
  defineDataType,
  isDiscarded,
  Kind,
  mkApp,
  mkData,
  mkFlex,
  mkGlobal,
  mkInt,
  mkList,
  mkString,
  mkVariable,
  mkVariableLike,
  namesBetween,
  type Term,
  type Variable,
} from '../runtime/term';
import { argsOf, compareTerms, isFlexible, variableOf } from '../runtime/unify';
import { acting, computing, dataOf, exactly, itemsOf, stringOf, wrongArgument, type Builtins } from './arguments';

const contracted = (term: Term): Term => etaContract(deref(term));
const isGround = (term: Term): boolean => term.ground || !someSubterm(term, isFlexible);

/** `name`, `constant` and `var` test their first argument, or relate it to a head and a list of arguments. */
function headed(kind: Kind.Name | Kind.Global): Builtin {
  return (args, { machine: { store }, name }) => {
    const term = contracted(args[0] ?? wrongArgument('A term', undefined));
    if (args.length === 1) return (term.kind === Kind.App ? term.head : term).kind === kind;
    if (args.length !== 3) runtimeError(`${name} takes one argument or three.`);
    if (isFlexible(term)) return deref(args[1]).kind === kind && store.unify(term, applyTo(args[1], itemsOf(args[2])));
    const head = term.kind === Kind.App ? term.head : term;
    return head.kind === kind && store.unify(args[1], head) && store.unify(args[2], mkList(argsOf(term)));
  };
}

const isVariable: Builtin = (args, { machine: { store } }) => {
  const term = contracted(args[0] ?? wrongArgument('A term', undefined));
  if (!isFlexible(term)) return false;
  if (args.length === 1) return true;
  if (args.length !== 3) runtimeError('var takes one argument or three.');
  const { head, args: visible } = store.raised(term);
  return store.unify(args[1], head) && store.unify(args[2], mkList(visible));
};

const declareConstraint: Builtin = ([goal, ...keys], { machine, depth, hypotheses }) => {
  const variables = keys
    .flatMap((key) => listItems(key) ?? [key])
    .map((key) => {
      const term = contracted(key);
      if (!isFlexible(term)) return wrongArgument('As the key of a constraint, a variable', term);
      return isDiscarded(variableOf(term)) ? machine.constraints.anonymousKey : variableOf(term);
    });
  machine.store.schedule(machine.constraints.declare({ goal, depth, hypotheses }, [...new Set(variables)]));
  return true;
};

/** A copy that outlives backtracking. `kept` says what the variables that stay are to be called. */
function snapshot(term: Term, depth: number, kept = new Map<Variable, Variable>()): Term {
  return rebuild(term, depth, (part) => {
    if (part.kind !== Kind.Variable) return undefined;
    if (!kept.has(part)) kept.set(part, mkVariableLike(part, Math.min(part.scope, depth)));
    return kept.get(part);
  });
}

function allSolutions([goal]: readonly Term[], { machine, depth, hypotheses }: Call): Term {
  const shared: Variable[] = [];
  someSubterm(goal, (part) => part.kind === Kind.Variable && !isDiscarded(part) && shared.push(part) < 0);
  const solutions: Term[] = [];
  const mark = machine.store.mark();
  machine.nested(goal, depth, hypotheses, () => {
    const kept = new Map<Variable, Variable>();
    for (const variable of shared) {
      const value = deref(variable);
      if (value.kind === Kind.Variable && value.scope === variable.scope) kept.set(value, variable);
    }
    return solutions.push(snapshot(goal, depth, kept)) < 0;
  });
  machine.store.undo(mark);
  return mkList(solutions);
}

let safeCount = 0;
let nextInt = 0;
const SAFE = defineDataType<{ readonly id: number; readonly items: Term[] }>({
  name: 'safe',
  show: ({ id }) => `<safe ${id}>`,
});

const ORDER = ['lt', 'eq', 'gt'].map(mkGlobal);
const sameTerm = exactly(2, ([a, b]) => compareTerms(a, b) === 0);

export const logicBuiltins: Builtins = [
  ['=', exactly(2, ([a, b], { machine }) => machine.store.unify(a, b))],
  ['declare_constraint', declareConstraint],
  ['findall_solutions', computing(1, allSolutions)],
  ['var', isVariable],
  ['name', headed(Kind.Name)],
  ['constant', headed(Kind.Global)],
  ['names', computing(0, (_, { depth }) => mkList(namesBetween(0, depth).reverse()))],
  ['same_term', sameTerm],
  ['==', sameTerm],
  [
    'same_var',
    exactly(2, (args) => {
      const [a, b] = args.map(contracted);
      return isFlexible(a) && isFlexible(b) && variableOf(a) === variableOf(b);
    }),
  ],
  [
    'cmp_term',
    computing(2, ([a, b]) =>
      isGround(a) && isGround(b)
        ? ORDER[Math.sign(compareTerms(a, b)) + 1]
        : runtimeError('cmp_term takes terms without variables.'),
    ),
  ],
  [
    'prune',
    exactly(2, ([term, names], { machine }) => machine.store.unify(term, mkFlex(mkVariable(0), itemsOf(names)))),
  ],
  ['closed_term', computing(0, () => mkVariable(0))],
  ['ground_term', exactly(1, ([term]) => isGround(term))],
  [
    'distinct_names',
    exactly(1, ([list]) => {
      const names = itemsOf(list).map(contracted);
      return names.every(({ kind }) => kind === Kind.Name) && new Set(names).size === names.length;
    }),
  ],
  [
    'occurs',
    exactly(2, ([atom, term]) => {
      if (atom.kind === Kind.Name) return occursName(atom.level, term);
      return atom.kind === Kind.Global
        ? someSubterm(term, (part) => part === atom)
        : wrongArgument('A name or constant', atom);
    }),
  ],
  [
    'is_cdata',
    computing(1, ([term]) => (term.kind === Kind.Data ? mkApp(mkGlobal('ctype'), [mkString(term.head.name)]) : null)),
  ],
  ['new_int', computing(0, () => mkInt(++nextInt))],
  ['new_safe', computing(0, () => mkData(SAFE, { id: ++safeCount, items: [] }))],
  [
    'stash_in_safe',
    acting(2, ([safe, term], { depth }) => {
      if (
        namesBetween(0, depth).some(({ level }) =>
          someSubterm(term, (part, bound) => bound > level && part.kind === Kind.Name && part.level === level),
        )
      )
        runtimeError('Only a closed term can be put in a safe.');
      dataOf(SAFE, safe).items.push(snapshot(term, 0));
    }),
  ],
  ['open_safe', computing(1, ([safe]) => mkList(dataOf(SAFE, safe).items))],
  ['trace.counter', computing(1, ([name], { machine }) => mkInt(stringOf(name) === 'run' ? machine.steps : 0))],
  [
    'halt',
    (args, { machine, depth }) => runtimeError(args.map((arg) => machine.printer.show(arg, depth)).join(' ') || 'halt'),
  ],
];
