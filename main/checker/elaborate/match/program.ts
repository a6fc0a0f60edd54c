/**
 * `match` in Program mode. Each clause becomes a local function of its variables, of a proof that no earlier clause
 * applies, and of equations between its patterns and the scrutinees, all of which its obligations can then use.
 */
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import {
  assumption,
  composeLambda,
  composeProd,
  contextArgs,
  contextValues,
  decomposeProd,
  definition,
  liftContext,
  renameDecl,
  type Context,
  type Decl,
} from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { constructorSignature, familyTerm, liftFamily } from '../../kernel/inductive';
import { instantiate, lift, liftAbove, liftAll } from '../../kernel/substitution';
import { ANONYMOUS_BINDER, binderOf, mkApp, mkRel, type Term } from '../../kernel/term';
import { libRef } from '../../state/registered';
import {
  globApp,
  globHole,
  globRef,
  globVar,
  type Glob,
  type GlobClause,
  type GlobMatch,
  type GlobPattern,
} from '../../syntax/glob';
import { isConvertible } from '../conversion';
import type { EvarMap } from '../evar-map';
import { libTerm } from '../fresh';
import { freshIdent } from '../naming';
import { findInductive } from '../inductive-types';
import type { Scope } from '../pretype/context';
import { typeOf } from '../retyping';
import { abstractTerm, expandEvars, view, type Judgment } from '../terms';
import { inferType } from '../typing';
import { tryUnify } from '../unify/unify';
import { constructorOfNonInductive } from './errors';
import { type Clause } from './problem';
import { abstractVariables } from './return-type';
import { compileRows } from './rows';
import { adjustPattern, returnSignature, type Scrutinee } from './scrutinees';

function takeName(taken: Set<Ident>, stem: Ident): Ident {
  const id = freshIdent(stem, taken);
  taken.add(id);
  return id;
}

/** A registered constant applied to arguments, with the universe constraints that this takes. */
function checkedTerm(env: Env, sigma: EvarMap, key: string, ...args: Term[]): Term {
  const term = libTerm(env, sigma, key, ...args);
  inferType(env, sigma, term);
  return term;
}

const liftScrutinee = (amount: number, { term, type, inductive, ...names }: Scrutinee): Scrutinee => ({
  ...names,
  term: lift(amount, term),
  type: lift(amount, type),
  inductive: inductive && { ...liftFamily(amount, inductive), indices: liftAll(amount, inductive.indices) },
});

/** Binds the scrutinees that are not variables by lets, since an equation has to name them. */
function nameScrutinees(sigma: EvarMap, given: readonly Scrutinee[], expected: Term | null) {
  const lets: Decl[] = [];
  const taken = new Set<Ident>();
  let scrutinees = given;
  given.forEach((_, i) => {
    const { term, type } = scrutinees[i];
    if (term.kind === 'Rel') return;
    lets.push(definition(binderOf(takeName(taken, 'filtered_var')), term, type));
    expected &&= abstractTerm(sigma, term, expected);
    scrutinees = scrutinees.map((scrutinee, j) => ({
      ...liftScrutinee(1, scrutinee),
      ...(i === j && { term: mkRel(1) }),
    }));
  });
  return { lets, scrutinees, expected };
}

/** The equations between the binders of the signature (under which they are) and what these stand for, and their proofs. */
function equations(env: Env, sigma: EvarMap, scrutinees: readonly Scrutinee[], signature: readonly Context[]) {
  const inner = env.pushContext(signature.flat());
  const depth = inner.relCount - env.relCount;
  const taken = new Set<Ident>();
  const context: Decl[] = [];
  const proofs: Term[] = [];
  let remaining = depth;
  scrutinees.forEach(({ term, inductive, alias }, i) => {
    remaining -= signature[i].length;
    const actuals = [...(inductive?.indices ?? []), term].map((actual) => view(sigma, actual));
    contextArgs(signature[i], remaining).forEach((binder, j) => {
      const [actual, isIndex] = [actuals[j], j < actuals.length - 1];
      const [ownType, type] = [typeOf(inner, sigma, binder), typeOf(env, sigma, actual)];
      const name: Name = !isIndex
        ? alias
        : actual.kind === 'Rel'
          ? env.rel(actual.index).binder.name
          : signature[i][j].binder.name;
      const homogeneous = isConvertible(inner, sigma, ownType, lift(depth, type));
      const statement = homogeneous
        ? checkedTerm(inner, sigma, 'core.eq.type', lift(depth, type), binder, lift(depth, actual))
        : checkedTerm(inner, sigma, 'core.JMeq.type', ownType, binder, lift(depth, type), lift(depth, actual));
      context.push(
        assumption(
          binderOf(takeName(taken, `Heq_${name === ANONYMOUS ? 'anonymous' : name}`)),
          lift(context.length, statement),
        ),
      );
      proofs.push(checkedTerm(env, sigma, homogeneous ? 'core.eq.refl' : 'core.JMeq.refl', type, actual));
    });
  });
  return { context, proofs };
}

/** A pattern as a term. Its parts live under the first `depth` variables of its row. */
interface TypedPattern {
  readonly pattern: GlobPattern;
  readonly depth: number;
  readonly term: Term;
  readonly type: Term;
}

/** The variables of one clause's patterns, every wildcard being given a name. */
class RowVariables {
  readonly context: Decl[] = [];
  /** What the compiled match passes for each of them. */
  readonly args: Glob[] = [];
  readonly patterns: TypedPattern[] = [];
  private readonly taken: Set<Ident>;

  constructor(
    private env: Env,
    private readonly sigma: EvarMap,
    clause: GlobClause,
    scrutinees: readonly Scrutinee[],
  ) {
    this.taken = new Set(clause.ids);
    clause.patterns.forEach((pattern, i) =>
      this.patterns.push(this.visit(pattern, lift(this.context.length, scrutinees[i].type))),
    );
  }

  /** Moves a part of a pattern under all the variables so far. */
  here(depth: number, term: Term): Term {
    return lift(this.context.length - depth, term);
  }

  private bind(name: Ident, type: Term, arg: Glob): void {
    this.context.push(assumption(binderOf(name), type));
    this.args.push(arg);
    this.env = this.env.pushAssumption(binderOf(name), type);
  }

  private visit(given: GlobPattern, type: Term): TypedPattern {
    const { sigma } = this;
    const start = this.context.length;
    if (given.kind === 'PatVar') {
      const name = given.name === ANONYMOUS ? takeName(this.taken, "wildcard'") : given.name;
      this.bind(name, type, globVar(name));
      return { pattern: { ...given, name }, depth: start + 1, term: mkRel(1), type: lift(1, type) };
    }
    const family =
      findInductive(this.env, sigma, type) ?? constructorOfNonInductive(this.env, sigma, given.ref, type, given.loc);
    const pattern = adjustPattern(this.env, family.inductive, given) as typeof given;
    const signature = constructorSignature(this.env, family, pattern.ref.index);
    const parts: TypedPattern[] = [];
    const instance = (term: Term) =>
      instantiate(
        liftAbove(this.context.length - start, parts.length, term),
        parts.map((part) => this.here(part.depth, part.term)),
      );
    signature.args.forEach((decl, i) => {
      const depth = this.context.length;
      parts.push(
        decl.value
          ? { pattern: pattern.args[i], depth, term: instance(decl.value), type: instance(decl.type) }
          : this.visit(pattern.args[i], instance(decl.type)),
      );
    });
    const typed: TypedPattern = {
      pattern: { ...pattern, args: parts.map((part) => part.pattern) },
      depth: this.context.length,
      term: instance(signature.applied),
      type: mkApp(this.here(start, familyTerm(family)), signature.indices.map(instance)),
    };
    if (pattern.alias === ANONYMOUS) return typed;
    this.bind(pattern.alias, this.here(start, type), globVar(pattern.alias));
    if (!tryUnify(this.env, sigma, this.here(start, type), lift(1, typed.type), 'leq')) {
      const proof = globApp(globRef(libRef(this.env, 'core.eq.refl')), [globHole(), globVar(pattern.alias)]);
      const statement = checkedTerm(
        this.env,
        sigma,
        'core.eq.type',
        this.here(start, type),
        mkRel(1),
        lift(1, typed.term),
      );
      this.bind(takeName(this.taken, `Heq_${pattern.alias}`), statement, proof);
    }
    return typed;
  }
}

const overlap = (a: GlobPattern, b: GlobPattern): boolean =>
  a.kind === 'PatVar' ||
  b.kind === 'PatVar' ||
  (a.ref.index === b.ref.index && a.args.every((arg, i) => overlap(arg, b.args[i])));

/** Says, under the row's variables, that its patterns are no instance of those of an earlier row. */
function disequations(env: Env, sigma: EvarMap, row: RowVariables, earlier: readonly RowVariables[]): Term | null {
  const conjunction = (terms: readonly Term[]) =>
    terms.reduceRight((rest, term) => libTerm(env, sigma, 'core.and.type', term, rest));
  const count = row.context.length;
  const statements = earlier
    .filter((other) => other.patterns.every(({ pattern }, i) => overlap(pattern, row.patterns[i].pattern)))
    .map((other) => {
      const inner = other.context.length;
      const equalities = row.patterns.map(({ depth, term, type }, i) => {
        const theirs = liftAbove(count, inner, other.here(other.patterns[i].depth, other.patterns[i].term));
        return libTerm(
          env,
          sigma,
          'core.eq.type',
          lift(inner, row.here(depth, type)),
          theirs,
          lift(inner, row.here(depth, term)),
        );
      });
      return composeProd(
        liftContext(count, other.context),
        libTerm(env, sigma, 'core.not.type', conjunction(equalities)),
      );
    });
  return statements.length > 0 ? conjunction(statements.reverse()) : null;
}

export function compileProgramMatch(
  outer: Scope,
  match: GlobMatch,
  given: readonly Scrutinee[],
  expectedType: Term | null,
): Judgment {
  const { sigma } = outer;
  const resultType = expandEvars(
    sigma,
    expectedType ?? outer.newTypeEvar({ source: { origin: { kind: 'match-type', ofBranch: false }, loc: match.loc } }),
  );
  const { lets, scrutinees, expected } = nameScrutinees(sigma, given, expectedType);
  const scope = lets.reduce((inner, decl) => inner.pushHidden(decl), outer);
  const { env } = scope;
  const signature = returnSignature(env, sigma, scrutinees);
  const binders = signature.flat();
  const { context: hypotheses, proofs } = equations(env, sigma, scrutinees, signature);
  const conclusion =
    (expected && abstractVariables(env, sigma, scrutinees, signature, expected)) ??
    lift(binders.length, expected ?? lift(lets.length, resultType));
  const returnType = composeProd(hypotheses, lift(hypotheses.length, conclusion));

  const earlier: RowVariables[] = [];
  const functions: Decl[] = [];
  const rows = match.clauses.map((written, i) => {
    const row = new RowVariables(env, sigma, written, scrutinees);
    const count = row.context.length;
    const inRow = env.pushContext(row.context);
    const actuals = row.patterns.flatMap(({ depth, term, type }, j) => {
      const indices = scrutinees[j].inductive && findInductive(inRow, sigma, row.here(depth, type))?.indices;
      return [...(indices ?? []), row.here(depth, term)];
    });
    const stated = instantiate(
      liftAbove(count, binders.length, returnType),
      contextValues(liftContext(count, binders), actuals),
    );
    const distinct = disequations(env, sigma, row, earlier);
    const { context: known, body: type } = decomposeProd(distinct ? lift(1, stated) : stated, hypotheses.length);
    const context = [...row.context, ...(distinct ? [assumption(ANONYMOUS_BINDER, distinct)] : []), ...known];
    const body = scope.pushAll(context).elaborate(written.body, type);
    const renamed = context.map((decl) => scope.rename(decl));
    const fn = composeLambda(renamed, body.term);
    inferType(env, sigma, fn);
    const name = `program_branch_${i}`;
    functions.push(definition(binderOf(name), lift(i, fn), lift(i, composeProd(renamed, body.type))));
    earlier.push(row);
    const call = globApp(
      globVar(name),
      distinct ? [...row.args, globHole({ kind: 'placeholder' }, written.loc)] : row.args,
      written.loc,
    );
    const clause: Clause = {
      ids: written.ids,
      mentions: () => true,
      elaborate: (leaf, leafType) => leaf.elaborate(call, leafType),
    };
    return { patterns: row.patterns.map(({ pattern }) => pattern), clause };
  });

  const count = functions.length;
  let depth = 0;
  const lifted = signature.map((context) => {
    depth += context.length;
    return liftContext(count, context, depth - context.length).map((decl) =>
      renameDecl(decl, `${decl.binder.name === ANONYMOUS ? 'anonymous' : decl.binder.name}'`),
    );
  });
  const inner = scrutinees.map((scrutinee) => liftScrutinee(count, scrutinee));
  const { term } = compileRows(
    scope.pushAll(functions),
    match,
    inner,
    lifted,
    liftAbove(count, binders.length, returnType),
    rows,
  );
  return { term: composeLambda([...lets, ...functions], mkApp(term, liftAll(count, proofs))), type: resultType };
}
