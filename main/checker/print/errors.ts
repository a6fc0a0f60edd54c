/** The wording of the kernel's errors. */
import { brk, enumeration, hov, join, newline, ordinal, plural, space, vbox, words, type Doc } from '../base/doc';
import { explainError, type CoqError } from '../base/errors';
import { ANONYMOUS } from '../base/names';
import { Tables } from '../base/table';
import { inEnvironment } from '../elaborate/errors';
import { EvarMap } from '../elaborate/evar-map';
import { quoteTerm, showGlobal } from '../elaborate/show';
import { normalBetaIota } from '../elaborate/whnf';
import { Env } from '../kernel/env';
import {
  FieldTypeMismatch,
  InductiveError,
  TypingError,
  UniverseInconsistency,
  type GuardViolation,
  type InductiveProblem,
  type Judgment,
  type TypingProblem,
} from '../kernel/errors';
import { levelOfUniverse, type Level, type Sort } from '../kernel/sorts';
import { mkRel, type RecursiveBlock, type Term } from '../kernel/term';
import { familiesUpTo } from '../kernel/universes';
import { withDistinctNames } from './names';
import { printDistinct } from './terms';
import { VARIANCE_MARKS } from './universes';

type ProblemOf<K extends TypingProblem['kind']> = TypingProblem & { readonly kind: K };

const UNGUARDED_PLACES = {
  'codomain-not-coinductive': ['The codomain is', 'which should be a coinductive type'],
  'unguarded-call': ['Unguarded recursive call in'],
  'call-in-abstraction-type': ['Recursive call forbidden in the domain of an abstraction:'],
  'call-in-non-recursive-argument': ['Recursive call on a non-recursive argument of constructor'],
  'call-in-definition-type': ['Recursive call forbidden in the type of a recursive definition'],
  'call-in-branch': ['Invalid recursive call in a branch of'],
  'call-in-scrutinee': ['Invalid recursive call in the argument of "match" in'],
  'call-in-motive': ['Invalid recursive call in the "return" clause of "match" in'],
  'not-guarded-form': [
    'Sub-expression',
    'not in guarded form (should be a constructor, an abstraction, a match, a cofix or a recursive call)',
  ],
  'motive-not-coinductive': ['The return clause of the following pattern matching should be a coinductive type:'],
};

function functionName(block: RecursiveBlock, index: number): string {
  const { name } = block.binders[index];
  return name === ANONYMOUS ? `the ${ordinal(index + 1)} definition` : name;
}

function explainViolation(env: Env, sigma: EvarMap, block: RecursiveBlock, violation: GuardViolation): Doc {
  const quote = (term: Term) => quoteTerm(env, sigma, term);
  switch (violation.kind) {
    case 'not-enough-abstractions':
      return 'Not enough abstractions in the definition';
    case 'recursion-not-on-inductive':
      return [
        'Recursive definition on',
        space,
        quote(violation.type),
        space,
        'which should be a recursive inductive type',
      ];
    case 'illegal-argument': {
      const { callee, argument, equal, smaller } = violation;
      const variables = smaller.map((index) => quote(mkRel(index)));
      const wanted =
        smaller.length > 1
          ? ['one of the following variables: ', join(variables, space)]
          : (variables[0] ??
            (equal.length === 1
              ? ['a subterm of ', quote(mkRel(equal[0]))]
              : 'a subterm of the following variables: '));
      return [
        words(`Recursive call to ${functionName(block, callee)} has principal argument equal to `),
        quote(argument),
        words(' instead of '),
        wanted,
      ];
    }
    case 'not-enough-arguments':
      return `Recursive call to ${functionName(block, violation.callee)} has not enough arguments`;
    case 'irrelevant-inductive':
      return words('Fixpoints on proof irrelevant inductive types should produce proof irrelevant values');
    case 'nested-recursive-occurrences':
      return 'Nested recursive occurrences';
    default: {
      const [before, after] = UNGUARDED_PLACES[violation.kind];
      return [before, space, quote(violation.term), after ? [space, words(after)] : []];
    }
  }
}

function explainElimination(
  env: Env,
  sigma: EvarMap,
  { inductive, scrutinee, motive, sorts }: ProblemOf<'bad-elimination'>,
): Doc {
  const subject = [
    'Incorrect elimination of',
    space,
    quoteTerm(env, sigma, scrutinee),
    space,
    `in the inductive type "${showGlobal(env, inductive)}":`,
    newline,
  ];
  if (!sorts) return [subject, 'ill-formed elimination predicate', space, quoteTerm(env, sigma, motive.term), '.'];
  const { allowed, target, source } = sorts;
  const families = familiesUpTo(allowed).map((family) => `"${family}"`);
  const alternatives =
    families.length > 1 ? `${families.slice(0, -1).join(', ')} or ${families[families.length - 1]}` : families[0];
  const reason =
    source === 'SProp'
      ? 'strict proofs can be eliminated only to build strict proofs'
      : source === 'Prop'
        ? 'proofs can be eliminated only to build proofs'
        : 'strong elimination on non-small inductive types leads to paradoxes';
  return [
    subject,
    hov(0, words(`the return type has sort "${target}" while it should be ${alternatives}.`)),
    newline,
    hov(
      0,
      `Elimination of an inductive object of sort ${source}`,
      space,
      `is not allowed on a predicate in sort ${target}`,
      space,
      `because ${reason}.`,
    ),
  ];
}

export function explainTypingProblem(given: Env, sigma: EvarMap, problem: TypingProblem): Doc {
  const env = withDistinctNames(given, sigma);
  const quote = (term: Term): Doc => quoteTerm(env, sigma, term);
  const simplified = (type: Term) => normalBetaIota(env, sigma, type);
  const level = (name: Level) => sigma.universes.levelText(name);
  const hasType = ({ term, type }: Judgment): Doc => [
    'The term',
    brk(1, 1),
    quote(term),
    space,
    'has type',
    brk(1, 1),
    quote(type),
    space,
  ];
  const argumentList = (args: readonly Judgment[]): Doc => [
    `cannot be applied to the ${plural(args.length, 'term')}`,
    newline,
    ' ',
    vbox(
      0,
      join(
        args.map(({ term, type }) => hov(2, quote(term), space, ': ', quote(type))),
        newline,
      ),
    ),
  ];
  switch (problem.kind) {
    case 'unbound-rel':
      return `Unbound reference: The reference ${problem.index} is free.`;
    case 'unbound-variable':
      return `No such section variable or assumption: ${problem.id}.`;
    case 'unknown-global':
      return `The reference ${showGlobal(env, problem.ref)} is not declared.`;
    case 'incomplete-term':
      return ['The kernel cannot check the incomplete term', space, quote(problem.term), '.'];
    case 'not-a-type':
      return [inEnvironment(env, sigma), hasType(problem.judgment), 'which should be Set, Prop or Type.'];
    case 'actual-type': {
      const [actual, expected] = printDistinct(
        env,
        sigma,
        simplified(problem.judgment.type),
        simplified(problem.expected),
      );
      const sentence = [
        'The term',
        brk(1, 1),
        quote(problem.judgment.term),
        space,
        'has type',
        brk(1, 1),
        actual,
        space,
        'while it is expected to have type',
        brk(1, 1),
        expected,
        '.',
      ];
      return [inEnvironment(env, sigma), hov(0, sentence)];
    }
    case 'bad-argument': {
      const { fn, args, position } = problem;
      const [actual, expected] = printDistinct(
        env,
        sigma,
        simplified(args[position].type),
        simplified(problem.expected),
      );
      return [
        [
          'Illegal application: ',
          newline,
          'The term',
          brk(1, 1),
          quote(fn.term),
          space,
          'of type',
          brk(1, 1),
          quote(fn.type),
          space,
          argumentList(args),
          newline,
        ],
        [
          args.length > 1 ? `The ${ordinal(position + 1)} term` : 'This term',
          ' has type',
          brk(1, 1),
          actual,
          space,
          'which should be coercible to',
          brk(1, 1),
          expected,
          '.',
        ],
      ];
    }
    case 'not-a-function':
      return [
        'Illegal application (Non-functional construction): ',
        newline,
        'The expression',
        brk(1, 1),
        quote(problem.fn.term),
        space,
        'of type',
        brk(1, 1),
        quote(problem.fn.type),
        space,
        argumentList(problem.args),
      ];
    case 'case-not-inductive':
      return problem.judgment.type.kind === 'Evar'
        ? 'Cannot infer a type for this expression.'
        : [hasType(problem.judgment), 'which is not a (co-)inductive type.'];
    case 'case-on-private':
      return `Case analysis on private inductive ${showGlobal(env, problem.inductive)}.`;
    case 'wrong-case-info':
      return words(
        `A term of inductive type ${showGlobal(env, problem.inductive)} was given to a pattern-matching expression on the inductive type ${showGlobal(env, problem.claimed)}.`,
      );
    case 'branch-count':
      return [
        'Matching on term',
        brk(1, 1),
        quote(problem.judgment.term),
        space,
        'of type',
        brk(1, 1),
        quote(problem.judgment.type),
        space,
        `expects ${problem.expected} branches.`,
      ];
    case 'ill-formed-branch': {
      const [actual, expected] = printDistinct(env, sigma, simplified(problem.actual), simplified(problem.expected));
      const branch = words(`the branch for constructor "${showGlobal(env, problem.construct)}" has type`);
      return [
        words('In pattern-matching on term'),
        brk(1, 1),
        quote(problem.scrutinee),
        space,
        branch,
        brk(1, 1),
        actual,
        space,
        'which should be',
        brk(1, 1),
        expected,
        '.',
      ];
    }
    case 'bad-elimination':
      return explainElimination(env, sigma, problem);
    case 'bad-projection':
      return [hasType(problem.judgment), `which has no projection ${problem.projection.label}.`];
    case 'ill-typed-recursive-body': {
      const { block, index } = problem;
      const [actual, expected] = [
        quoteTerm(env.pushRecursive(block), sigma, problem.actual),
        quote(block.types[index]),
      ];
      return [
        `The ${block.bodies.length > 1 ? `${ordinal(index + 1)} ` : ''}recursive definition`,
        space,
        'has type',
        space,
        actual,
        space,
        'while it should be',
        space,
        expected,
        '.',
      ];
    }
    case 'ill-formed-recursive-body': {
      const { block, index, violation } = problem;
      const bodyEnv = problem.bodyEnv.withTables(env.tables);
      const definition = quoteTerm(env.pushRecursive(block), sigma, block.bodies[index]);
      return [
        [
          `Recursive definition of ${functionName(block, index)} is ill-formed.`,
          newline,
          inEnvironment(bodyEnv, sigma),
        ],
        [
          explainViolation(bodyEnv, sigma, block, violation),
          '.',
          newline,
          'Recursive definition is:',
          space,
          definition,
          '.',
        ],
      ];
    }
    case 'unsatisfied-constraints':
      return [
        'Unsatisfied constraints: ',
        vbox(
          0,
          join(
            problem.constraints.map(({ left, relation, right }) => `${level(left)} ${relation} ${level(right)}`),
            space,
          ),
        ),
        space,
        '(maybe a bugged tactic).',
      ];
    case 'undeclared-universe':
      return [`Undeclared universe: ${level(problem.level)}`, space, '(maybe a bugged tactic).'];
    case 'instance-length':
      return `Universe instance length is ${problem.actual} but should be ${problem.expected}.`;
    case 'disallowed-sprop':
      return words('SProp is disallowed because the "Allow StrictProp" flag is off.');
    case 'bad-variance':
      return words(
        `Incorrect variance for universe ${level(problem.level)}: expected ${VARIANCE_MARKS[problem.expected]} but cannot be less restrictive than ${VARIANCE_MARKS[problem.actual]}.`,
      );
  }
}

function explainInductiveProblem(env: Env, problem: InductiveProblem): Doc {
  const sigma = EvarMap.fromEnv(env);
  const quote = (term: Term): Doc => quoteTerm(env, sigma, term);
  switch (problem.kind) {
    case 'not-positive':
      return [
        'Non strictly positive occurrence of ',
        quote(problem.inductive),
        ' in',
        brk(1, 1),
        quote(problem.type),
        '.',
      ];
    case 'not-enough-arguments':
      return ['Not enough arguments applied to ', quote(problem.inductive), ' in', brk(1, 1), quote(problem.type), '.'];
    case 'not-a-constructor': {
      const { name, inductive, paramCount, indexCount } = problem;
      const parts = [
        ...(paramCount > 0 ? [`its ${plural(paramCount, 'parameter')}`] : []),
        ...(indexCount > 0 ? [indexCount === 1 ? 'an argument' : 'some arguments'] : []),
      ];
      const wanted =
        parts.length > 0
          ? ['built from ', quote(inductive), space, 'applied to ', enumeration(parts)]
          : quote(inductive);
      return [words(`The type of constructor ${name} is not valid; its conclusion must be `), wanted, '.'];
    }
    case 'changed-parameter':
      return [
        'Last occurrence of ',
        quote(problem.inductive),
        ' must have ',
        quote(problem.expected),
        ` as ${ordinal(problem.position)} argument in`,
        brk(1, 1),
        quote(problem.type),
        '.',
      ];
    case 'not-an-arity':
      return ['The type', space, quote(problem.type), space, 'is not an arity.'];
    case 'missing-constraints': {
      if (problem.sort.kind === 'Set') return 'Large non-propositional inductive types must be in Type.';
      const sorts = problem.sorts.map(
        (sort) => `${sigma.universes.sortText(sort)} <= ${sigma.universes.sortText(problem.sort)}`,
      );
      return [
        `Missing universe ${plural(sorts.length, 'constraint')} declared for inductive type:`,
        space,
        hov(0, enumeration(sorts)),
      ];
    }
  }
}

function explainInconsistency(env: Env, { graph, left, relation, right }: UniverseInconsistency): Doc {
  const { universes } = EvarMap.fromEnv(env);
  const levelOf = (sort: Sort) => sort.universe && levelOfUniverse(sort.universe);
  const [lower, upper] = [levelOf(left), levelOf(right)];
  const chain = lower && upper && graph.explain(lower, relation, upper);
  const steps = chain
    ? [
        universes.levelText(chain.from),
        ...chain.path.map((step) => `${step.relation} ${universes.levelText(step.level)}`),
      ]
    : [];
  const because = steps.length > 1 ? ` because ${steps.join(' ')}` : '';
  return words(
    `Universe inconsistency. Cannot enforce ${universes.sortText(left)} ${relation} ${universes.sortText(right)}${because}.`,
  );
}

/** The tables of the command that an error came from, which the kernel's own environment lacks. */
const originTables = new WeakMap<CoqError, Tables>();

/** Has an error of the kernel worded with these names, notations and options. */
export function wordWithTables(error: CoqError, tables: Tables): void {
  if (!originTables.has(error)) originTables.set(error, tables);
}

const envOf = (error: CoqError, env: Env): Env =>
  env.tables === Tables.empty ? env.withTables(originTables.get(error) ?? env.tables) : env;

explainError(TypingError, (error) => {
  const env = envOf(error, error.env);
  return explainTypingProblem(env, EvarMap.fromEnv(env), error.problem);
});
explainError(InductiveError, (error) => explainInductiveProblem(envOf(error, error.env), error.problem));
explainError(UniverseInconsistency, (error) => explainInconsistency(envOf(error, Env.empty), error));
explainError(FieldTypeMismatch, (error) => {
  const env = envOf(error, error.env);
  const [found, wanted] = printDistinct(env, EvarMap.fromEnv(env), error.actual, error.expected);
  return [
    words(`Signature components for field ${error.label} do not match: expected type`),
    space,
    wanted,
    space,
    'but found type',
    space,
    found,
    '.',
  ];
});
