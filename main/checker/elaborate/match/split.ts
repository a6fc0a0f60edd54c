/** Compiles a matrix of patterns into nested flat matches, taking the columns from left to right. */
import { allPairs } from '../../base/arrays';
import { attempt, CoqError } from '../../base/errors';
import { cons, type List } from '../../base/list';
import { ANONYMOUS, type Ident, type Inductive, type Name } from '../../base/names';
import {
  contextArgs,
  contextValues,
  definition,
  mapDecl,
  mkLambdaOrLet,
  relRange,
  renameDecl,
  type Context,
  type Decl,
  type Telescope,
} from '../../kernel/context';
import type { Env } from '../../kernel/env';
import {
  constructorSignature,
  familyTerm,
  indexContext,
  liftFamily,
  motiveContext,
  type InductiveType,
} from '../../kernel/inductive';
import { instantiate, lift, liftAll, subst1 } from '../../kernel/substitution';
import { binderOf, mkApp, mkLetIn, mkProd, mkRel, type Term } from '../../kernel/term';
import { iterWithDepth } from '../../kernel/traversal';
import { findLibRef } from '../../state/registered';
import type { GlobPattern } from '../../syntax/glob';
import type { EvarMap } from '../evar-map';
import { libTerm } from '../fresh';
import { avoidBoth, freshIdent, nameContext, nameFromType, namesInScope } from '../naming';
import { findInductive } from '../inductive-types';
import type { Scope } from '../pretype/context';
import { isRelevantType, typeOf } from '../retyping';
import { equalTerms, expandEvars, occursTerm, view, type Judgment } from '../terms';
import { inferType } from '../typing';
import { tryUnify } from '../unify/unify';
import { applyType, normalBetaIota, whnfBetaIota } from '../whnf';
import { buildCase, checkNotPrivate } from './build-case';
import { constructorOfNonInductive, nonExhaustive } from './errors';
import { findDependents, generalize, settleGeneralizations, variableIndices } from './generalize';
import {
  ANY_PATTERN,
  isIrrefutable,
  mapSteps,
  newSlot,
  patternName,
  replacing,
  type AliasStep,
  type Clause,
  type Column,
  type Generalization,
  type Problem,
  type Row,
  type Setting,
  type Step,
} from './problem';
import { adjustPattern, firstInductive, inductiveTemplate } from './scrutinees';

/** A row whose first pattern fits a constructor, with that pattern's parts. */
interface Selection {
  readonly args: readonly GlobPattern[];
  readonly alias: Name;
  readonly row: Row;
}

const dropPattern = (row: Row): Row => ({ ...row, patterns: row.patterns.slice(1) });

const TRIVIAL_PROOF = 'core.IDProp.idProp';

function trivialJudgment(env: Env, sigma: EvarMap): Judgment {
  const term = libTerm(env, sigma, TRIVIAL_PROOF);
  return { term, type: typeOf(env, sigma, term) };
}

/** Fills the branches that the types show to be impossible. */
const IMPOSSIBLE: Clause = {
  ids: [],
  mentions: () => false,
  elaborate: ({ env, sigma }) => trivialJudgment(env, sigma),
};

function occursTwice(sigma: EvarMap, body: Term): boolean {
  let count = 0;
  const visit = (term: Term, depth: number): void => {
    if (term.loose <= depth || count > 1 || term.kind === 'Evar') return;
    if (term.kind === 'Rel') count += Number(term.index === depth + 1);
    else iterWithDepth(term, depth, visit);
  };
  visit(expandEvars(sigma, body), 0);
  return count > 1;
}

export class Splitter {
  /** The clauses that gave a leaf, each as often as it did. */
  leaves: List<Clause> = null;
  private readonly sigma: EvarMap;

  constructor(private readonly setting: Setting) {
    this.sigma = setting.scope.sigma;
  }

  compile(problem: Problem): Judgment {
    if (problem.steps.length === 0) return this.leaf(problem);
    const [step, ...steps] = problem.steps;
    const rest = { ...problem, steps };
    if (step.kind === 'column') return this.column(step, rest);
    return step.kind === 'alias' ? this.alias(step, rest) : this.generalization(step, rest);
  }

  private leaf(problem: Problem): Judgment {
    const { clause, scope } = problem.rows[0] ?? nonExhaustive(this.setting, problem);
    this.leaves = cons(clause, this.leaves);
    return clause.elaborate(scope, problem.result);
  }

  /** The problem under one more declaration, whose name in each row is for `enterRow` to say. */
  private enter(problem: Problem, decl: Decl, enterRow: (row: Row, push: (name: Name) => Scope) => Row): Problem {
    return {
      env: problem.env.push(decl),
      steps: mapSteps(problem.steps, (term) => lift(1, term)),
      result: lift(1, problem.result),
      rows: problem.rows.map((row) => enterRow(row, (name) => row.scope.push(renameDecl(decl, name)))),
      history: problem.history,
    };
  }

  private generalization({ original, decl, slot }: Generalization, problem: Problem): Judgment {
    const index = original.kind === 'Rel' ? original.index : 0;
    const inner = this.enter(problem, decl, (row, push) => ({
      ...row,
      scope: push(index > 0 ? writtenName(row.scope, index) : ANONYMOUS),
    }));
    const fill = replacing([slot], [mkRel(1)]);
    const { term, type } = this.compile({ ...inner, steps: mapSteps(inner.steps, fill), result: fill(inner.result) });
    return {
      term: mkLambdaOrLet(decl, term),
      type: decl.value ? subst1(decl.value, type) : mkProd(decl.binder, decl.type, type),
    };
  }

  private alias({ initial, name, original, expanded }: AliasStep, problem: Problem): Judgment {
    const { sigma } = this;
    const popAlias = (row: Row): Row => ({ ...row, aliases: row.aliases?.tail ?? null });
    const unnamed = () => this.compile({ ...problem, rows: problem.rows.map(popAlias) });

    const named = (value: Judgment): Judgment => {
      const decl = definition(binderOf(name, isRelevantType(problem.env, sigma, value.type)), value.term, value.type);
      const { term, type } = this.compile(
        this.enter(problem, decl, (row, push) => ({ ...popAlias(row), scope: push(row.aliases?.head ?? ANONYMOUS) })),
      );
      const shared = !isVariable(value.term) && occursTwice(sigma, term);
      return {
        term: shared ? mkLetIn(decl.binder, value.term, value.type, term) : subst1(value.term, term),
        type: subst1(value.term, type),
      };
    };
    // The argument of a constructor already has its name in each row.
    const asOriginal = () =>
      initial ? named({ term: original, type: typeOf(problem.env, sigma, original) }) : unnamed();
    const asExpanded = () => named(expanded);
    // A variable suits the guard condition and avoids a copy; a dependent type may need the constructor instead.
    const preferOriginal = isVariable(original) && !this.setting.scope.flags.program;
    const [snapshot, leaves] = [sigma.snapshot(), this.leaves];
    const result = attempt(preferOriginal ? asOriginal : asExpanded);
    if (!(result instanceof CoqError)) return result;
    sigma.restore(snapshot);
    this.leaves = leaves;
    return preferOriginal ? asExpanded() : asOriginal();
  }

  /** Gives the column an inductive type, by unification or coercion, if its patterns ask for one. */
  private withInductiveType(column: Column, { env, rows }: Problem, wanted: Inductive): Column {
    const { sigma } = this;
    if (findInductive(env, sigma, column.type)) return column;
    const type = inductiveTemplate(env, sigma, wanted);
    if (column.dependents.length === 0 && view(sigma, column.type).kind === 'Evar') {
      tryUnify(env, sigma, type, column.type, 'leq');
      return { ...column, type };
    }
    const loc = rows.find((row) => row.patterns[0].kind === 'PatConstruct')?.patterns[0].loc;
    return { ...column, term: rows[0].scope.coerce(column, type, loc).term, type };
  }

  private column(given: Column, problem: Problem): Judgment {
    const { env } = problem;
    const wanted = firstInductive(problem.rows.map((row) => row.patterns[0]));
    const column = wanted ? this.withInductiveType(given, problem, wanted) : given;
    const [first] = problem.rows;
    const rows = first?.patterns.every((pattern) => isIrrefutable(env, pattern)) ? [first] : problem.rows;
    const inspected = rows.length === 0 || rows.some((row) => row.patterns[0].kind === 'PatConstruct');
    const type = inspected ? findInductive(env, this.sigma, column.type) : null;
    if (type) return this.split(column, type, { ...problem, rows });
    for (const [pattern] of rows.map((row) => row.patterns))
      if (pattern.kind === 'PatConstruct')
        constructorOfNonInductive(env, this.sigma, pattern.ref, column.type, pattern.loc);
    return this.skip(column, { ...problem, rows });
  }

  /** What the column's slots stand for when nothing is learnt about it. */
  private ownValues(env: Env, column: Column): (term: Term) => Term {
    const type = column.indexSlots.length > 0 ? findInductive(env, this.sigma, column.type) : null;
    if (!type) return replacing([column.slot], [column.term]);
    return replacing(
      [...column.indexSlots, column.slot],
      [...contextValues(indexContext(env, type), type.indices), column.term],
    );
  }

  /** A column of variables only. */
  private skip(column: Column, outer: Problem): Judgment {
    const problem = {
      ...outer,
      result: this.ownValues(outer.env, column)(outer.result),
      history: cons(null, outer.history),
    };
    if (!column.initial) return this.compile({ ...problem, rows: problem.rows.map(dropPattern) });
    const decl = definition(binderOf(column.name), column.term, column.type);
    const { term, type } = this.compile(
      this.enter(problem, decl, (row, push) => ({ ...dropPattern(row), scope: push(patternName(row.patterns[0])) })),
    );
    return { term: subst1(column.term, term), type: subst1(column.term, type) };
  }

  private split(column: Column, type: InductiveType, outer: Problem): Judgment {
    const { sigma } = this;
    const { env } = outer;
    checkNotPrivate(env, type);
    const { constructors } = env.inductive(type.inductive);
    const groups: Selection[][] = constructors.map(() => []);
    for (const row of outer.rows) {
      const pattern = adjustPattern(env, type.inductive, row.patterns[0]);
      if (pattern.kind === 'PatConstruct')
        groups[pattern.ref.index].push({ args: pattern.args, alias: pattern.alias, row });
      else
        groups.forEach((group, i) =>
          group.push({ args: constructors[i].args.map(() => ANY_PATTERN), alias: pattern.name, row }),
        );
    }
    const generalized = generalize(sigma, outer, column.dependents);
    const compiled = groups.map((group, index) => this.branch(column, type, index, group, generalized.problem));
    const refined = [column.term, ...variableIndices(sigma, type.indices)];
    const { problem, branches, args } = settleGeneralizations(
      sigma,
      generalized.problem,
      generalized.count,
      refined,
      compiled,
    );

    const motive = this.motive(column, type, problem);
    const term = buildCase(env, sigma, type, this.setting.style, motive, column.term, branches);
    inferType(env.pushContext(motive.context), sigma, motive.body);
    const resultType = instantiate(motive.body, contextValues(motive.context, [...type.indices, column.term]));
    return { term: mkApp(term, args), type: applyType(env, sigma, whnfBetaIota(env, sigma, resultType), args) };
  }

  /** The later steps and the result under `depth` binders, where the column is `self`, with these indices. */
  private refine(
    column: Column,
    type: InductiveType,
    problem: Problem,
    depth: number,
    indices: readonly Term[],
    self: Term,
  ) {
    const { sigma } = this;
    const lifted = (term: Term) => lift(depth, term);
    const variables = liftAll(
      depth,
      [...type.indices, column.term].map((term) => view(sigma, term)),
    );
    const steps = mapSteps(
      mapSteps(problem.steps, lifted),
      replacing(variables, [...indices, self]),
      (original) => original,
    );
    const values =
      column.indexSlots.length > 0 ? contextValues(indexContext(problem.env, liftFamily(depth, type)), indices) : [];
    return { steps, result: replacing([...column.indexSlots, column.slot], [...values, self])(lifted(problem.result)) };
  }

  private motive(column: Column, type: InductiveType, problem: Problem): Telescope {
    const { sigma } = this;
    const signature = motiveContext(problem.env, type);
    const last = signature.length - 1;
    const names = signature.map((decl, i) =>
      renameDecl(decl, i === last ? column.name : (column.indexNames[i] ?? ANONYMOUS)),
    );
    const context = nameContext(problem.env, sigma, names);
    const env = problem.env.pushContext(context);
    const { steps, result } = this.refine(
      column,
      type,
      problem,
      context.length,
      contextArgs(signature.slice(0, -1), 1),
      mkRel(1),
    );
    const body = steps.reduceRight((inner: Term, step: Step) => {
      if (step.kind === 'column') return this.ownValues(env, step)(inner);
      if (step.kind === 'alias') return inner;
      const { binder, type: domain, value } = step.decl;
      return value
        ? replacing([step.slot], [value])(inner)
        : mkProd(binder, domain, replacing([step.slot], [mkRel(1)])(lift(1, inner)));
    }, result);
    return { context, body: normalBetaIota(env, sigma, body) };
  }

  /** The names of the last rows win; the other arguments are named after the constructor's, or after their types. */
  private nameArguments(env: Env, args: Context, group: readonly Selection[]): Context {
    const taken = new Set<Ident>(group.flatMap(({ row }) => row.clause.ids));
    const avoid = args.length > 0 ? avoidBoth(taken, namesInScope(env)) : taken;
    return args.map((decl, i) => {
      const written = group.reduce<Name>(
        (name, { args: patterns }) => (patternName(patterns[i]) === ANONYMOUS ? name : patternName(patterns[i])),
        ANONYMOUS,
      );
      const name =
        written === ANONYMOUS
          ? freshIdent(nameFromType(env, this.sigma, decl.type, decl.binder.name), avoid)
          : this.setting.scope.nameOf(written);
      taken.add(name);
      const named = { ...renameDecl(decl, name), type: normalBetaIota(env, this.sigma, decl.type) };
      env = env.push(named);
      return named;
    });
  }

  private argumentColumns(
    env: Env,
    context: Context,
    parent: Column,
    steps: readonly Step[],
    group: readonly Selection[],
  ): Column[] {
    const { sigma } = this;
    const { program } = this.setting.scope.flags;
    const refinesLater =
      parent.term.kind === 'Rel' &&
      steps.some((step) => step.kind === 'generalization' && occursTerm(sigma, parent.term, step.decl.type));
    const isUsed = (pattern: GlobPattern, clause: Clause) =>
      pattern.kind === 'PatConstruct' || program || (pattern.name !== ANONYMOUS && clause.mentions(pattern.name));
    const candidates = relRange(context.length).map((term, i) => {
      const { type, value } = mapDecl(context[i], (part) => lift(context.length - i, part));
      const used =
        i > 0 &&
        (refinesLater || (group.length === 0 ? !program : group.some(({ args, row }) => isUsed(args[i], row.clause))));
      return { term, type, value, used };
    });
    return findDependents(env, sigma, candidates).map((dependents, i) => {
      const { term, type } = candidates[i];
      return {
        kind: 'column',
        initial: false,
        term,
        type,
        dependents,
        indexSlots: [],
        slot: newSlot(),
        indexNames: [],
        name: context[i].binder.name,
      };
    });
  }

  /** Whether the result is the type left open for a case that cannot happen; if so, it is settled as a trivial one. */
  private isImpossible(env: Env, result: Term): boolean {
    const { sigma } = this;
    if (!findLibRef(env, TRIVIAL_PROOF)) return false;
    const trivial = trivialJudgment(env, sigma).type;
    if (result.kind !== 'Evar') return equalTerms(sigma, trivial, result);
    if (sigma.info(result.id).source.origin.kind !== 'impossible-case') return false;
    sigma.define(result.id, trivial);
    return true;
  }

  private branch(
    column: Column,
    type: InductiveType,
    index: number,
    group: readonly Selection[],
    outer: Problem,
  ): Telescope {
    const { sigma, setting } = this;
    const signature = constructorSignature(outer.env, type, index);
    const context = this.nameArguments(outer.env, signature.args, group);
    const depth = context.length;
    const env = outer.env.pushContext(context);
    const history = cons(type.inductive.construct(index), outer.history);
    const columns = this.argumentColumns(env, context, column, outer.steps, group);
    const refined = this.refine(column, type, outer, depth, signature.indices, signature.applied);
    // The result speaks of the arguments through their slots, so that matching on them refines it further.
    const toSlots = replacing(
      relRange(depth),
      columns.map(({ slot }) => slot),
    );
    const result = toSlots(whnfBetaIota(env, sigma, refined.result));
    const alias: AliasStep = {
      kind: 'alias',
      initial: column.initial,
      name: setting.scope.nameOf(
        group.reduce<Name>((name, selection) => (selection.alias === ANONYMOUS ? name : selection.alias), ANONYMOUS),
      ),
      original: lift(depth, column.term),
      expanded: { term: signature.applied, type: mkApp(lift(depth, familyTerm(type)), signature.indices) },
    };
    const isNamed = alias.name !== ANONYMOUS;
    const steps = [...columns, ...(isNamed ? [alias] : []), ...refined.steps];
    const enterArguments = sharingScopes(context);
    const rows = group.map(({ args, alias: name, row }): Row => ({
      patterns: [...args, ...row.patterns.slice(1)],
      aliases: isNamed ? cons(name, row.aliases) : row.aliases,
      scope: enterArguments(row.scope, args.map(patternName)),
      clause: row.clause,
    }));
    if (rows.length === 0) {
      if (!this.isImpossible(env, result)) nonExhaustive(setting, { env, history });
      const patterns = steps.filter((step) => step.kind === 'column').map(() => ANY_PATTERN);
      const scope = env
        .relContext()
        .slice(setting.scope.env.relCount)
        .reduce((inner, decl) => inner.pushHidden(decl), setting.scope);
      rows.push({ patterns, aliases: null, scope, clause: IMPOSSIBLE });
    }
    return { context, body: this.compile({ env, steps, result, rows, history }).term };
  }
}

/** Rows that name their variables alike keep one scope, and so share the contexts of their existential variables. */
function sharingScopes(context: Context): (scope: Scope, names: readonly Name[]) => Scope {
  let last: { outer: Scope; names: readonly Name[]; inner: Scope } | undefined;
  return (outer, names) => {
    if (last?.outer !== outer || !allPairs(last.names, names, Object.is))
      last = { outer, names, inner: outer.pushAll(context.map((decl, i) => renameDecl(decl, names[i]))) };
    return last.inner;
  };
}

const isVariable = (term: Term): boolean => term.kind === 'Rel' || term.kind === 'Var';

/** The name by which the source refers to a bound variable. */
function writtenName(scope: Scope, index: number): Name {
  let rest = scope.written;
  for (let i = 1; rest && i < index; i++) rest = rest.tail;
  return rest ? rest.head : scope.env.rel(index).binder.name;
}
