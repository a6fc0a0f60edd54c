/** Type inference for complete terms. Each rule is stated above its code. */
import { anomaly } from '../base/errors';
import { checkInterrupt } from '../base/interrupt';
import type { Constant, GlobalRef } from '../base/names';

import { assumption, composeProd, definition, type Context, type Decl } from './context';
import { convert, convertible, isSubtype } from './conversion';
import type { Env } from './env';
import { typingError, type Judgment } from './errors';
import { checkCoFix, checkFix } from './guard';
import {
  branchConclusion,
  caseType,
  constructorSignature,
  findInductiveType,
  isTemplate,
  motiveContext,
  typeOfGlobal,
  typeOfProjection,
  typeOfTemplate,
  type InductiveType,
} from './inductive';
import { BETA_IOTA } from './machine';
import { primitiveType } from './primitives';
import { reduceToArity, whnf } from './reduction';
import { sortOfLevel, successorSort, type Instance, type Sort } from './sorts';
import { instantiateRange, lift, subst1 } from './substitution';
import {
  binderOf,
  mkApp,
  mkCase,
  mkCoFix,
  mkConst,
  mkFix,
  mkLambda,
  mkLetIn,
  mkProd,
  mkSort,
  type AppTerm,
  type ArrayTerm,
  type Binder,
  type CaseTerm,
  type CastTerm,
  type CoFixTerm,
  type FixTerm,
  type GlobalTerm,
  type LambdaTerm,
  type LetInTerm,
  type ProdTerm,
  type ProjTerm,
  type Term,
} from './term';
import { mapTerm, sameTerm } from './traversal';
import { boundInstance, familyAtMost, instanceConstraints, productSort } from './universes';

function checkLevels(env: Env, levels: Instance): void {
  for (const level of levels) if (!env.universes.has(level)) typingError(env, { kind: 'undeclared-universe', level });
}

/** Conversion believes canonical names. A functor may have given one to a constant that is merely equal to it. */
function isAlias(env: Env, constant: Constant): boolean {
  const declared = env.findMember(constant.name)!.ref as Constant;
  if (declared.canon === constant.canon) return true;
  const { universes } = env.constant(declared);
  const instance = boundInstance(universes);
  const original = env.findConstant(constant.canon);
  return (
    original?.universes?.names.length === universes?.names.length &&
    original !== undefined &&
    convertible(env, mkConst(declared, instance), mkConst(constant.canon, instance))
  );
}

function isDeclared(env: Env, ref: Exclude<GlobalRef, { kind: 'Variable' }>): boolean {
  if (ref.kind === 'Constant') return env.findConstant(ref) !== undefined && (ref.canon === ref || isAlias(env, ref));
  const inductive = ref.kind === 'Inductive' ? ref : ref.inductive;
  const body = env.findBlock(inductive.block)?.types[inductive.index];
  if (inductive.canon !== inductive && env.findMember(inductive.block.name)?.ref.canon !== inductive.block.canon)
    return false;
  return body !== undefined && (ref.kind === 'Inductive' || ref.index < body.constructors.length);
}

/**
 * One run of inference. The relevance marks of a term are not believed: those found wrong are noted, and `settle`
 * corrects them and checks again, so that conversion only ever relies on right ones.
 */
class Checker {
  readonly wrongMarks = new Map<Term, readonly boolean[]>();
  /** A term without free indices has one type wherever it occurs, since the named context never changes in a run. */
  private readonly closedTypes = new Map<Term, Term>();

  infer(env: Env, term: Term): Term {
    switch (term.kind) {
      case 'App': {
        if (term.loose > 0) return this.application(env, term);
        let type = this.closedTypes.get(term);
        if (!type) this.closedTypes.set(term, (type = this.application(env, term)));
        return type;
      }
      case 'Rel':
        if (term.index < 1 || term.index > env.relCount) typingError(env, { kind: 'unbound-rel', index: term.index });
        return env.relType(term.index);
      case 'Const':
      case 'Ind':
      case 'Construct':
        return this.global(env, term);
      case 'Var':
        return (env.named.get(term.id) ?? typingError(env, { kind: 'unbound-variable', id: term.id })).type;
      case 'Lambda':
        return this.lambda(env, term);
      case 'Prod':
        return this.product(env, term);
      case 'Sort':
        return this.sort(env, term.sort);
      case 'Case':
        return this.match(env, term);
      case 'LetIn':
        return this.letIn(env, term);
      case 'Cast':
        return this.cast(env, term);
      case 'Fix':
      case 'CoFix':
        return this.recursion(env, term);
      case 'Proj':
        return this.projection(env, term);
      case 'Int':
        if (term.value !== BigInt.asUintN(63, term.value)) typingError(env, { kind: 'incomplete-term', term });
        return primitiveType(env, 'int63_type');
      case 'Float':
        return primitiveType(env, 'float64_type');
      case 'Array':
        return this.array(env, term);
      case 'Evar':
      case 'Meta':
        return typingError(env, { kind: 'incomplete-term', term });
    }
  }

  inferSort(env: Env, term: Term): Sort {
    const type = this.infer(env, term);
    const reduced = whnf(env, type);
    return reduced.kind === 'Sort' ? reduced.sort : typingError(env, { kind: 'not-a-type', judgment: { term, type } });
  }

  /** t : A and A <= B give t : B. */
  check(env: Env, term: Term, expected: Term, eager = false): void {
    const type = this.infer(env, term);
    const fits = eager ? convert(env, type, expected, true, { eager }) : isSubtype(env, type, expected);
    if (!fits) typingError(env, { kind: 'actual-type', judgment: { term, type }, expected });
  }

  private binder(term: ProdTerm | LambdaTerm | LetInTerm, sort: Sort): Binder {
    const relevant = sort.kind !== 'SProp';
    if (term.binder.relevant === relevant) return term.binder;
    this.wrongMarks.set(term, [relevant]);
    return binderOf(term.binder.name, relevant);
  }

  /** SProp, Prop, Set : Type(Set+1), and Type(u) : Type(u+1). */
  private sort(env: Env, sort: Sort): Term {
    if (sort.kind === 'SProp' && !env.flags.allowSProp) typingError(env, { kind: 'disallowed-sprop' });
    if (sort.kind === 'Type')
      checkLevels(
        env,
        sort.universe.map(({ level }) => level),
      );
    return mkSort(successorSort(sort));
  }

  /** A global has its declared type, at an instance that satisfies its constraints. */
  private global(env: Env, { ref, instance }: GlobalTerm): Term {
    if (!isDeclared(env, ref)) typingError(env, { kind: 'unknown-global', ref });
    const { universes, sectionVariables } = env.declarationOf(ref);
    for (const id of sectionVariables) if (!env.named.has(id)) typingError(env, { kind: 'unbound-variable', id });
    const expected = universes ? universes.names.length : 0;
    if (instance.length !== expected) typingError(env, { kind: 'instance-length', expected, actual: instance.length });
    if (universes) {
      checkLevels(env, instance);
      const constraints = instanceConstraints(universes, instance).filter(
        (constraint) => !env.universes.checkAll([constraint]),
      );
      if (constraints.length > 0) typingError(env, { kind: 'unsatisfied-constraints', constraints });
    }
    return typeOfGlobal(env, ref, instance);
  }

  /** A : s1 and x:A |- B : s2 give forall x:A, B : s2 if s2 is impredicative, else max(s1, s2). */
  private product(env: Env, term: ProdTerm): Term {
    const domain = this.inferSort(env, term.type);
    const codomain = this.inferSort(env.pushAssumption(this.binder(term, domain), term.type), term.body);
    return mkSort(productSort(domain, codomain, env.flags.impredicativeSet));
  }

  /** A : s and x:A |- t : B give fun x:A => t : forall x:A, B. */
  private lambda(env: Env, term: LambdaTerm): Term {
    const binder = this.binder(term, this.inferSort(env, term.type));
    return mkProd(binder, term.type, this.infer(env.pushAssumption(binder, term.type), term.body));
  }

  /** v : A and x:=v |- t : B give let x := v in t : B[v/x]. */
  private letIn(env: Env, term: LetInTerm): Term {
    const binder = this.binder(term, this.inferSort(env, term.type));
    this.check(env, term.value, term.type);
    return subst1(term.value, this.infer(env.pushDefinition(binder, term.value, term.type), term.body));
  }

  private cast(env: Env, term: CastTerm): Term {
    this.inferSort(env, term.type);
    this.check(env, term.body, term.type, term.cast !== 'default');
    return term.type;
  }

  /** f : forall x:A, B and a : A give f a : B[a/x]. A template type's sort follows those of its arguments. */
  private application(env: Env, { head, args }: AppTerm): Term {
    checkInterrupt();
    let headType = this.infer(env, head);
    const types: Term[] = [];
    for (let i = 0; i < args.length; i++) types.push(this.infer(env, args[i]));
    if (head.kind === 'Ind' && isTemplate(env, head.ref))
      headType = typeOfTemplate(env, head.ref, (i) => (i < types.length && reduceToArity(env, types[i])?.sort) || null);
    let type = headType;
    // The arguments from `pending` on are not yet substituted in `type`.
    let pending = 0;
    for (let i = 0; i < args.length; i++) {
      if (type.kind !== 'Prod') {
        type = whnf(env, instantiateRange(type, args, pending, i));
        pending = i;
      }
      const expected = type.kind === 'Prod' ? instantiateRange(type.type, args, pending, i) : null;
      if (type.kind !== 'Prod' || !isSubtype(env, types[i], expected!)) {
        const call = { fn: { term: head, type: headType }, args: args.map((term, k) => ({ term, type: types[k] })) };
        typingError(
          env,
          expected ? { kind: 'bad-argument', ...call, position: i, expected } : { kind: 'not-a-function', ...call },
        );
      }
      type = type.body;
    }
    return instantiateRange(type, args, pending, args.length);
  }

  /** r : R params gives r.(p) : the type of the field, for a primitive record R. */
  private projection(env: Env, { projection, record }: ProjTerm): Term {
    const type = this.infer(env, record);
    const family = findInductiveType(env, type);
    const fits =
      family?.inductive.canon === projection.inductive.canon &&
      isDeclared(env, projection.inductive) &&
      family.params.length === projection.paramCount &&
      env.inductive(family.inductive).projections?.[projection.index]?.label === projection.label;
    if (!fits) typingError(env, { kind: 'bad-projection', projection, judgment: { term: record, type } });
    return typeOfProjection(env, projection, family, record);
  }

  /**
   * c : I params indices, P : forall indices (x : I params indices), s with s allowed for I, and for each constructor
   * a branch of type forall args, P indices' (C params args), give match c return P with branches : P indices c.
   */
  private match(env: Env, term: CaseTerm): Term {
    const { info, scrutinee, motive, branches } = term;
    const judgment = { term: scrutinee, type: this.infer(env, scrutinee) };
    const family = findInductiveType(env, judgment.type) ?? typingError(env, { kind: 'case-not-inductive', judgment });
    const { inductive } = family;
    if (info.inductive.canon !== inductive.canon || info.paramCount !== family.params.length)
      typingError(env, { kind: 'wrong-case-info', inductive, claimed: info.inductive });
    if (env.isHiddenPrivate(inductive)) typingError(env, { kind: 'case-on-private', inductive });
    const relevant = this.motiveSort(env, term, family).kind !== 'SProp';
    if (relevant !== info.relevant) this.wrongMarks.set(term, [relevant]);
    const expected = env.inductive(inductive).constructors.length;
    if (branches.length !== expected) typingError(env, { kind: 'branch-count', judgment, expected });
    branches.forEach((branch, i) => {
      const signature = constructorSignature(env, family, i);
      const conclusion = branchConclusion(signature, motive);
      const body = this.enter(branch, signature.args);
      const inner = body ? env.pushContext(signature.args) : env;
      const actual = this.infer(inner, body ?? branch);
      if (isSubtype(inner, actual, body ? conclusion : composeProd(signature.args, conclusion))) return;
      typingError(env, {
        kind: 'ill-formed-branch',
        scrutinee,
        construct: inductive.construct(i),
        actual: body ? composeProd(signature.args, actual) : actual,
        expected: composeProd(signature.args, conclusion),
      });
    });
    return whnf(env, caseType(motive, family.indices, scrutinee), BETA_IOTA);
  }

  /** The body of a function that binds exactly this context, whose types then need no checking; else null. */
  private enter(fn: Term, context: Context): Term | null {
    for (const { binder, type, value } of context) {
      if (value || fn.kind !== 'Lambda' || fn.binder.relevant !== binder.relevant || !sameTerm(fn.type, type))
        return null;
      fn = fn.body;
    }
    return fn;
  }

  private motiveSort(env: Env, { motive, scrutinee }: CaseTerm, family: InductiveType): Sort {
    const context = motiveContext(env, family);
    const body = this.enter(motive, context);
    const type = body ? composeProd(context, this.infer(env.pushContext(context), body)) : this.infer(env, motive);
    const { inductive } = family;
    const blame = { kind: 'bad-elimination', inductive, scrutinee, motive: { term: motive, type } } as const;
    const target = reduceToArity(env, type)?.sort;
    if (!target || !convertible(env, type, composeProd(context, mkSort(target))))
      typingError(env, { ...blame, sorts: null });
    const { eliminatesTo, sort } = env.inductive(inductive);
    if (!familyAtMost(target.kind, eliminatesTo))
      typingError(env, { ...blame, sorts: { allowed: eliminatesTo, target: target.kind, source: sort.kind } });
    return target;
  }

  /** Each body has its declared type under all the functions, and the recursion is guarded. */
  private recursion(env: Env, term: FixTerm | CoFixTerm): Term {
    const { block, index } = term;
    const { types, bodies } = block;
    const count = types.length;
    if (
      !types[index] ||
      bodies.length !== count ||
      block.binders.length !== count ||
      block.decreasing.length !== (term.kind === 'Fix' ? count : 0)
    )
      typingError(env, { kind: 'incomplete-term', term });
    const marks = types.map((type) => this.inferSort(env, type).kind !== 'SProp');
    const binders = block.binders.map(({ name }, i) => binderOf(name, marks[i]));
    if (block.binders.some(({ relevant }, i) => relevant !== marks[i])) this.wrongMarks.set(term, marks);
    const inner = env.pushRecursive({ binders, types });
    bodies.forEach((body, i) => {
      const actual = this.infer(inner, body);
      if (!isSubtype(inner, actual, lift(count, types[i])))
        typingError(env, { kind: 'ill-typed-recursive-body', block, index: i, actual });
    });
    (term.kind === 'Fix' ? checkFix : checkCoFix)(env, { ...block, binders });
    return types[index];
  }

  /** A : Type(u), and all the elements and the default of type A, give an array@{u} A. */
  private array(env: Env, { instance, elements, fallback, elementType }: ArrayTerm): Term {
    if (instance.length !== 1) typingError(env, { kind: 'instance-length', expected: 1, actual: instance.length });
    checkLevels(env, instance);
    this.check(env, elementType, mkSort(sortOfLevel(instance[0])));
    for (const element of [...elements, fallback]) this.check(env, element, elementType);
    return mkApp(primitiveType(env, 'array_type', instance), [elementType]);
  }
}

function withMarks(term: Term, marks: readonly boolean[]): Term {
  const mark = ({ name }: Binder, i = 0) => binderOf(name, marks[i]);
  switch (term.kind) {
    case 'Prod':
      return mkProd(mark(term.binder), term.type, term.body);
    case 'Lambda':
      return mkLambda(mark(term.binder), term.type, term.body);
    case 'LetIn':
      return mkLetIn(mark(term.binder), term.value, term.type, term.body);
    case 'Case':
      return mkCase({ ...term.info, relevant: marks[0] }, term.motive, term.scrutinee, term.branches);
    case 'Fix':
    case 'CoFix':
      return (term.kind === 'Fix' ? mkFix : mkCoFix)(term.index, {
        ...term.block,
        binders: term.block.binders.map(mark),
      });
    default:
      return term;
  }
}

/** Runs a check until the term's relevance marks are right. A correction unshares the node, so the second run ends it. */
function settle<T>(term: Term, run: (checker: Checker, term: Term) => T): { term: Term; result: T } {
  for (let round = 0; ; round++) {
    const checker = new Checker();
    const result = run(checker, term);
    if (checker.wrongMarks.size === 0) return { term, result };
    const correct = (subterm: Term): Term => {
      const marks = checker.wrongMarks.get(subterm);
      const rebuilt = mapTerm(subterm, correct);
      return marks ? withMarks(rebuilt, marks) : rebuilt;
    };
    if (round > 2) return anomaly('the relevance marks of a term do not settle');
    term = correct(term);
  }
}

/** The term with its relevance marks corrected, and its type. */
export function inferJudgment(env: Env, original: Term): Judgment {
  const { term, result } = settle(original, (checker, candidate) => checker.infer(env, candidate));
  return { term, type: result };
}

export const inferType = (env: Env, term: Term): Term => inferJudgment(env, term).type;

/** Checks that the term is a type. */
export function inferTypeSort(env: Env, original: Term): { type: Term; sort: Sort } {
  const { term, result } = settle(original, (checker, candidate) => checker.inferSort(env, candidate));
  return { type: term, sort: result };
}

/** `expected` must be a well-formed type. Returns the term with its relevance marks corrected. */
export const checkType = (env: Env, term: Term, expected: Term): Term =>
  settle(term, (checker, candidate) => checker.check(env, candidate, expected)).term;

export function checkContext(env: Env, context: Context): Context {
  return context.map((original): Decl => {
    const { type, sort } = inferTypeSort(env, original.type);
    const binder = binderOf(original.binder.name, sort.kind !== 'SProp');
    const decl = original.value
      ? definition(binder, checkType(env, original.value, type), type)
      : assumption(binder, type);
    env = env.push(decl);
    return decl;
  });
}
