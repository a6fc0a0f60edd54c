/**
 * `inversion`: case analysis that keeps the indices of the hypothesis as equations, and then solves these as far as
 * constructors allow. Scripts name the resulting hypotheses, so the order of the steps here is fixed by the names that
 * each of them frees and takes.
 */
import { tabulate } from '../../base/arrays';
import { enumeration, plural, words } from '../../base/doc';
import { attempt, CoqError, userError } from '../../base/errors';
import type { Ident } from '../../base/names';
import { freshSortIn, libTerm } from '../../elaborate/fresh';
import { AVOID_NOTHING, nameContext, type Avoid } from '../../elaborate/naming';
import { reduceToAtomicInductive } from '../../elaborate/reduce/to-inductive';
import { showGlobal } from '../../elaborate/show';
import { dependsOnVar } from '../../elaborate/terms';
import { checkApplication, inferType } from '../../elaborate/typing';
import { refreshUniverses } from '../../elaborate/unify/refresh';
import { applyBeta, normalBetaIota, whnf } from '../../elaborate/whnf';
import {
  composeLambda,
  composeProd,
  contextArgs,
  contextValues,
  decomposeProd,
  mkArrow,
  type NamedDecl,
} from '../../kernel/context';
import {
  asInductiveType,
  branchConclusion,
  caseInfo,
  constructorSignature,
  motiveContext,
  type InductiveType,
} from '../../kernel/inductive';
import { instantiate } from '../../kernel/substitution';
import { argsOf, mkApp, mkCase, mkProp, mkSort, mkVar, type Term } from '../../kernel/term';
import { familyAtMost } from '../../kernel/universes';
import { forGoals, onGoal, type Goal, type Goals } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import {
  AT_BOTTOM,
  type IntroPattern,
  type OrAndPattern,
  type Position,
  type QuantifiedHypothesis,
} from '../arguments';
import { CANNOT_REPLACE, clear, tryClear } from '../clear';
import { eliminationSort } from '../eliminate';
import { quantifyOver, revert } from '../generalize';
import { belowOlderNeighbour, declDependsOn } from '../hypotheses';
import { AUTO_NAMING, exactly, introduce, introduceAll, reachHypothesis, type Naming } from '../intro';
import { branchPatterns, introPatterns } from '../intro-patterns';
import { abstractOver } from '../unify/second-order';
import { packDependencies } from './differences';
import { decomposeHypothesis } from './injection';
import { rewriteDependently } from './replace';

export interface InversionRequest {
  /** `simple` leaves the equations as they are; `clear` clears them and the hypothesis. */
  readonly kind: 'simple' | 'full' | 'clear';
  readonly hypothesis: QuantifiedHypothesis;
  readonly pattern: OrAndPattern | null;
  readonly inHypotheses?: readonly Ident[];
  /** `dependent inversion`, which also replaces the hypothesis in the conclusion. */
  readonly dependent?: { readonly motive: Term | null };
}

const idsOf = (decls: readonly NamedDecl[]): Ident[] => decls.map(({ id }) => id);
const introduceCount = (goal: Goal, count: number) =>
  introduceAll(
    goal,
    tabulate(count, () => AUTO_NAMING),
  );

// The case analysis

function inductiveTypeOf(goal: Goal, id: Ident): InductiveType {
  const { env, sigma } = goal;
  const reduced = attempt(() => reduceToAtomicInductive(env, sigma, goal.hypothesis(id).type).type);
  const type = reduced instanceof CoqError ? null : asInductiveType(env, whnf(env, sigma, reduced));
  return type ?? userError(`The type of ${id} is not inductive.`);
}

/** The conclusion under the variables of the motive. */
function generalConclusion(goal: Goal, id: Ident, type: InductiveType, { dependent }: InversionRequest): Term {
  const { env, sigma, conclusion } = goal;
  if (!dependent) return conclusion;
  if (!dependsOnVar(env, sigma, id, conclusion)) userError(`Current goal does not depend on ${id}.`);
  const context = motiveContext(env, type);
  const arity = composeProd(context, mkSort(freshSortIn(sigma, eliminationSort(goal))));
  const predicate = dependent.motive ?? abstractOver(env, sigma, arity, conclusion, [...type.indices, mkVar(id)]).term;
  return applyBeta(sigma, predicate, contextArgs(context));
}

/** One goal for each constructor, of the form `forall arguments, equations -> conclusion`. */
function analyse(goal: Goal, id: Ident, type: InductiveType, request: InversionRequest): Goal[] {
  const { env, sigma } = goal;
  const { eliminatesTo, constructors } = env.inductive(type.inductive);
  const sort = eliminationSort(goal);
  if (!familyAtMost(sort, eliminatesTo))
    userError(
      words(
        `Inversion would require case analysis on sort ${sort} which is not allowed for inductive definition ${showGlobal(env, type.inductive)}.`,
      ),
    );

  const context = nameContext(env, sigma, motiveContext(env, type));
  const inner = env.pushContext(context);
  const values = contextValues(context, [...type.indices, mkVar(id)]);
  const equations = contextArgs(context)
    .slice(0, -1)
    .map((index) => {
      const packed = packDependencies(inner, sigma, index);
      const domain = refreshUniverses(env, sigma, packed.type, 'leq', { onlyAlgebraic: true });
      const actual = instantiate(packed.term, values);
      const reflexivity = checkApplication(env, sigma, libTerm(env, sigma, 'core.eq.refl'), [domain, actual]).term;
      return { statement: libTerm(env, sigma, 'core.eq.type', domain, packed.term, actual), reflexivity };
    });
  const body = equations.reduceRight(
    (rest, { statement }) => mkArrow(statement, rest),
    generalConclusion(goal, id, type, request),
  );
  const motive = composeLambda(context, body);
  inferType(
    env,
    sigma,
    request.dependent
      ? motive
      : composeLambda(
          context,
          equations.reduceRight<Term>((rest, { statement }) => mkArrow(statement, rest), mkProp),
        ),
  );

  const branches = constructors.map((_, index) => {
    const signature = constructorSignature(env, type, index);
    const args = request.dependent ? nameContext(env, sigma, signature.args) : signature.args;
    const subgoal = goal.subgoal(normalBetaIota(env, sigma, composeProd(args, branchConclusion(signature, motive))));
    return { subgoal, term: composeLambda(nameContext(env, sigma, args), mkApp(subgoal.term, contextArgs(args))) };
  });
  const match = mkCase(
    caseInfo(env, type.inductive, 'regular', sort !== 'SProp'),
    motive,
    mkVar(id),
    branches.map(({ term }) => term),
  );
  goal.solve(
    mkApp(
      match,
      equations.map(({ reflexivity }) => reflexivity),
    ),
  );
  return branches.map(({ subgoal }) => subgoal);
}

// The names of the equations

interface EquationName {
  readonly id: Ident | null;
  /** For the equations that injection makes of it. */
  readonly parts: readonly IntroPattern[];
}

const PATTERN_KINDS: Readonly<Record<Exclude<IntroPattern['kind'], 'name'>, string>> = {
  anonymous: 'Anonymous pattern',
  forthcoming: 'Anonymous pattern',
  fresh: 'Fresh pattern',
  wildcard: 'Discarding pattern',
  rewrite: 'Rewriting pattern',
  and: 'Nested conjunctive patterns',
  or: 'Disjunctive patterns',
  injection: 'Injection patterns',
  view: 'Apply patterns',
};

function equationNames(patterns: readonly IntroPattern[], count: number, allowsParts: boolean): EquationName[] {
  if (patterns.length > count) {
    const surplus = patterns.slice(count).map((pattern) => (pattern.kind === 'name' ? pattern.id : '?'));
    userError(
      [`Unexpected ${plural(surplus.length, 'introduction pattern')}: `, enumeration(surplus), '.'],
      patterns[count].loc,
    );
  }
  return tabulate(count, (i): EquationName => {
    const pattern = patterns.at(i);
    if (!pattern) return { id: null, parts: [] };
    if (pattern.kind === 'name') return { id: pattern.id, parts: [pattern] };
    const parts =
      pattern.kind === 'and'
        ? pattern.patterns
        : pattern.kind === 'or' && pattern.branches.length === 1
          ? pattern.branches[0]
          : null;
    const first = parts?.at(0);
    if (allowsParts && parts && (!first || first.kind === 'name')) return { id: first ? first.id : null, parts };
    return userError(`${PATTERN_KINDS[pattern.kind]} not allowed for inversion equations.`, pattern.loc);
  });
}

// Solving the equations

/** Introduces the first products in the place of the hypotheses of these names. */
function reintroduce(start: Goal, ids: readonly Ident[], mustReplace: boolean): Goal {
  if (ids.length === 0) return start;
  const positions = ids.map((id) => belowOlderNeighbour(start.context, id));
  const cleared = mustReplace
    ? clear(start, ids, CANNOT_REPLACE)
    : ids.reduce((goal, id) => tryClear(goal, [id]), start);
  return ids.reduce((goal, id, i) => {
    const inPlace = () => introduce(goal, exactly(id), positions[i]).goal;
    const result = mustReplace ? inPlace() : goal.attempt(inPlace);
    return result instanceof CoqError ? introduce(goal, { kind: 'from', id, avoid: AVOID_NOTHING }).goal : result;
  }, cleared);
}

class EquationSolver {
  /** Above the first equation that was used to rewrite: where the other arguments of the constructor end up. */
  position: Position = AT_BOTTOM;

  constructor(
    private readonly named: boolean,
    private readonly clearsEquations: boolean,
    private readonly avoid: Avoid,
    /** The arguments of the constructor on which something depends. */
    private readonly variables: readonly Ident[],
  ) {}

  /** Introduces the next equation and uses it as far as possible. */
  solveNext(start: Goal, { id: name, parts }: EquationName): Goals {
    const { goal, id } = introduce(start, this.naming(name));
    return goal.orUnchanged(() => this.substitute(goal, id) ?? this.decompose(goal, id, parts));
  }

  private naming(id: Ident | null): Naming {
    return id === null ? { kind: 'auto', avoid: this.avoid } : exactly(id);
  }

  private decompose(start: Goal, id: Ident, parts: readonly IntroPattern[]): Goals {
    const injected = decomposeHypothesis(start, id);
    if (!injected) return [];
    let current = this.named ? clear(injected.goal, [id]) : injected.goal;
    for (const { id: name } of equationNames(parts, injected.count, false))
      current = current.orUnchanged((before) => {
        const { goal, id: part } = introduce(before, this.naming(name));
        return goal.orUnchanged(() => this.substitute(goal, part) ?? this.rewrite(goal, part, false));
      });
    return this.named ? current : clear(current, [id]);
  }

  /** Null unless a side of the equation is a variable. The arguments that depend on that variable are rewritten too. */
  private substitute(goal: Goal, id: Ident): Goal | null {
    const { env, sigma } = goal;
    const sides = argsOf(goal.hypothesis(id).type)
      .slice(1)
      .map((side) => whnf(env, sigma, side));
    const variable = sides.find((side) => side.kind === 'Var');
    if (!variable) return null;
    this.remember(id);
    const affected = this.variables
      .map((other) => goal.hypothesis(other))
      .filter((decl) => declDependsOn(goal, decl, (used) => used === variable.id));
    const rewritten = this.rewrite(
      affected.length > 0 ? quantifyOver(goal, affected) : goal,
      id,
      variable === sides[0],
    );
    return reintroduce(rewritten, idsOf(affected), this.named);
  }

  private rewrite(goal: Goal, id: Ident, leftToRight: boolean): Goal {
    this.remember(id);
    const rewritten = goal.orUnchanged(() => rewriteDependently(goal, leftToRight, mkVar(id)));
    return this.clearsEquations ? clear(rewritten, [id]) : rewritten;
  }

  private remember(id: Ident): void {
    if (!this.clearsEquations && this.position === AT_BOTTOM) this.position = { kind: 'after', id };
  }
}

/** `goal` has just introduced the constructor's `argumentCount` arguments. */
function solveEquations(
  goal: Goal,
  argumentCount: number,
  count: number,
  patterns: readonly IntroPattern[],
  request: InversionRequest,
): Goals {
  const { env, sigma, hypotheses, conclusion } = goal;
  const named = request.pattern !== null;
  const names = equationNames(patterns, count, request.kind !== 'simple');
  if (request.kind === 'simple' && named)
    return introduceAll(
      goal,
      names.map(({ id }) => (id === null ? AUTO_NAMING : exactly(id))),
    ).goal;

  const args = argumentCount === 0 ? [] : hypotheses.slice(-argumentCount);
  const isNeeded = ({ id }: NamedDecl) =>
    dependsOnVar(env, sigma, id, conclusion) || args.some((decl) => declDependsOn(goal, decl, (used) => used === id));
  const variables = idsOf(args.filter(isNeeded));
  const premises = idsOf(args).filter((id) => !variables.includes(id));
  const equations = introduceCount(goal, count);
  const withPremises = premises.length > 0 ? revert(equations.goal, premises) : equations.goal;
  if (request.kind === 'simple') return withPremises;

  const clearsEquations = request.kind === 'clear';
  const solver = new EquationSolver(named, clearsEquations, named ? new Set(premises) : AVOID_NOTHING, variables);
  let goals: Goals = count > 0 ? revert(withPremises, equations.ids) : withPremises;
  for (const name of names) goals = forGoals(goals, (current) => solver.solveNext(current, name));
  return forGoals(goals, (solved) => {
    const restored = premises.reduce(
      (current, id) => introduce(current, named ? exactly(id) : AUTO_NAMING, solver.position).goal,
      solved,
    );
    return variables.reduce((current, id) => tryClear(current, [id]), restored);
  });
}

function invert(goal: Goal, id: Ident, request: InversionRequest): Goal[] {
  const type = inductiveTypeOf(goal, id);
  const { constructors } = goal.env.inductive(type.inductive);
  const patterns = branchPatterns(
    request.pattern,
    constructors.map(({ args }) => args.map(({ value }) => !value)),
    false,
  );
  const goals = forGoals(analyse(goal, id, type, request), (branch, index) => {
    const { length } = constructors[index].args;
    const forArguments = patterns[index].slice(0, length);
    return forGoals(introPatterns(branch, forArguments), (partial) => {
      const introduced = introduceCount(partial, length - forArguments.length).goal;
      return solveEquations(introduced, length, type.indices.length, patterns[index].slice(length), request);
    });
  });
  return request.kind === 'clear' ? forGoals(goals, (left) => tryClear(left, [id])) : goals;
}

/** Runs an inversion with these hypotheses in the conclusion, and then puts them back. */
export function invertingInHypotheses(goal: Goal, ids: readonly Ident[], step: (goal: Goal) => Goals): Goals {
  if (ids.length === 0) return step(goal);
  const productCount = ({ conclusion }: Goal) => decomposeProd(conclusion).context.length;
  const expected = productCount(goal) + ids.length;
  return forGoals(
    step(
      quantifyOver(
        goal,
        ids.map((id) => goal.hypothesis(id)),
      ),
    ),
    (left) => reintroduce(introduceCount(left, Math.max(0, productCount(left) - expected)).goal, ids, true),
  );
}

export function inversion(request: InversionRequest): Tactic {
  return onGoal((start) => {
    const { goal, id } = reachHypothesis(start, request.hypothesis);
    return invertingInHypotheses(goal, request.inHypotheses ?? [], (general) => invert(general, id, request));
  });
}
