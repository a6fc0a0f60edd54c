/** Reads a compiled value back as a term in normal form. Its type supplies what values leave out. */
import { anomaly } from '../../base/errors';
import { checkInterrupt } from '../../base/interrupt';
import { ANONYMOUS } from '../../base/names';
import { composeLambda, renameDecl, type Context } from '../context';
import type { Env } from '../env';
import type { Judgment } from '../errors';
import {
  branchConclusion,
  caseType,
  constructorSignature,
  findInductiveType,
  motiveContext,
  typeOfGlobal,
  typeOfProjection,
  type InductiveType,
} from '../inductive';
import { whnf } from '../reduction';
import { successorSort } from '../sorts';
import { instantiate, lift, subst1 } from '../substitution';
import {
  argsOf,
  binderOf,
  mkApp,
  mkArray,
  mkCase,
  mkCoFix,
  mkConstruct,
  mkFix,
  mkFloat,
  mkInt,
  mkLambda,
  mkProd,
  mkProj,
  mkProp,
  mkRel,
  mkSort,
  type Binder,
  type CaseTerm,
  type Term,
} from '../term';
import { toBigInt } from './integers';
import { packingOf } from './packing';
import {
  apply,
  fieldOf,
  Float,
  Fn,
  isInteger,
  Neutral,
  PersistentArray,
  Suspension,
  variableAt,
  type Closure,
  type Data,
  type Head,
  type RecursiveHead,
  type Value,
} from './runtime';

/** Binders get the names that Coq's compiled evaluator gives them, since `intros` goes by these after `vm_compute`. */
const named = (binder: Binder): Binder => (binder.name === ANONYMOUS ? binderOf('x', binder.relevant) : binder);

const inductiveOf = (env: Env, type: Term): InductiveType =>
  findInductiveType(env, type) ?? anomaly('a value is not of an inductive type');

function productOf(env: Env, type: Term) {
  const reduced = type.kind === 'Prod' ? type : whnf(env, type);
  return reduced.kind === 'Prod' ? reduced : anomaly('a function is not of a product type');
}

/** Fresh variables for the assumptions of a context that is about to be entered. */
const variablesFor = (level: number, context: Context): Value[] =>
  context.flatMap((decl, i) => (decl.value ? [] : [variableAt(level + i)]));

/** A fixpoint that has too few arguments to unfold is left as it is, and not eta-expanded. */
function stuckOrigin(fn: Fn): Neutral | null {
  const origin = fn.origin?.();
  if (origin?.head.kind !== 'recursion') return null;
  const { closure, index } = origin.head;
  const decreasing: Value | undefined = origin.args[closure.term.block.decreasing[index]];
  return decreasing === undefined || decreasing instanceof Neutral ? origin : null;
}

export function readBack(env: Env, value: Value, type: Term): Term {
  checkInterrupt();
  if (isInteger(value)) {
    const family = typeof value === 'number' && findInductiveType(env, type);
    return family ? readData(env, value, family) : mkInt(toBigInt(value));
  }
  if (value instanceof Float) return mkFloat(value.value);
  if (value instanceof Neutral || value instanceof Suspension) return readNeutral(env, value).term;
  if (value instanceof PersistentArray) {
    const [elementType] = argsOf(whnf(env, type));
    const read = (element: Value) => readBack(env, element, elementType);
    return mkArray(value.instance, value.contents.slice().map(read), read(value.fallback), readType(env, value.type));
  }
  if (!(value instanceof Fn)) return readData(env, value, inductiveOf(env, type));
  const origin = stuckOrigin(value);
  if (origin) return readNeutral(env, origin).term;
  const product = productOf(env, type);
  const binder = named(product.binder);
  return mkLambda(
    binder,
    product.type,
    readBack(env.pushAssumption(binder, product.type), apply(value, [variableAt(env.relCount)]), product.body),
  );
}

/** A type is never a function or data, so its own type is not needed. */
const readType = (env: Env, value: Value): Term => readBack(env, value, mkProp);

function readData(env: Env, packed: Data | number, family: InductiveType): Term {
  const data = packingOf(env, family.inductive)?.unpack(packed) ?? (packed as Data);
  const values: Term[] = [];
  const args = family.params.slice();
  let field = 0;
  for (const { type, value } of constructorSignature(env, family, data.t).args) {
    const term = value ? instantiate(value, values) : readBack(env, fieldOf(data, field++)!, instantiate(type, values));
    values.push(term);
    if (!value) args.push(term);
  }
  return mkApp(mkConstruct(family.inductive.construct(data.t), family.instance), args);
}

function readNeutral(env: Env, { head, args }: Neutral | Suspension): Judgment {
  const fn = readHead(env, head);
  let { type } = fn;
  const terms = args.map((arg) => {
    const product = productOf(env, type);
    const term = readBack(env, arg, product.type);
    type = subst1(term, product.body);
    return term;
  });
  return { term: mkApp(fn.term, terms), type };
}

/** The type is right for all that can be applied or inspected. */
function readHead(env: Env, head: Head): Judgment {
  switch (head.kind) {
    case 'variable':
      return { term: mkRel(env.relCount - head.level), type: env.relType(env.relCount - head.level) };
    case 'atom': {
      const { term } = head;
      if (term.kind === 'Sort') return { term, type: mkSort(successorSort(term.sort)) };
      return {
        term,
        type: term.kind === 'Var' ? env.variable(term.id).type : typeOfGlobal(env, term.ref, term.instance),
      };
    }
    case 'product': {
      const { type, body } = head.closure.term;
      const binder = binderOf('x', head.closure.term.binder.relevant);
      const domain = readType(env, head.closure.evaluate(type));
      const codomain = readType(
        env.pushAssumption(binder, domain),
        head.closure.evaluate(body, [variableAt(env.relCount)]),
      );
      return { term: mkProd(binder, domain, codomain), type: mkProp };
    }
    case 'projection': {
      const { term, type } = readNeutral(env, head.record);
      return {
        term: mkProj(head.projection, true, term),
        type: typeOfProjection(env, head.projection, inductiveOf(env, type), term),
      };
    }
    case 'match':
      return readMatch(env, head.closure, readNeutral(env, head.scrutinee));
    case 'recursion':
      return readRecursion(env, head);
  }
}

function readMatch(env: Env, closure: Closure<CaseTerm>, scrutinee: Judgment): Judgment {
  const match = closure.term;
  const family = inductiveOf(env, scrutinee.type);
  const readUnder = (part: Term, declared: Context, type: Term): Term => {
    const context = declared.map((decl) => ({ ...decl, binder: named(decl.binder) }));
    return composeLambda(
      context,
      readBack(env.pushContext(context), apply(closure.evaluate(part), variablesFor(env.relCount, context)), type),
    );
  };
  const motive = readUnder(
    match.motive,
    motiveContext(env, family).map((decl, i, all) => (i === all.length - 1 ? renameDecl(decl, 'c') : decl)),
    mkProp,
  );
  const branches = match.branches.map((branch, index) => {
    const signature = constructorSignature(env, family, index);
    return readUnder(branch, signature.args, branchConclusion(signature, motive));
  });
  return {
    term: mkCase(match.info, motive, scrutinee.term, branches),
    type: caseType(motive, family.indices, scrutinee.term),
  };
}

function readRecursion(env: Env, { closure, index }: RecursiveHead): Judgment {
  const { kind, block } = closure.term;
  const types = block.types.map((type) => readType(env, closure.evaluate(type)));
  const binders = block.binders.map(({ relevant }) => binderOf(kind === 'Fix' ? 'Ffix' : 'Fcofix', relevant));
  const inner = env.pushRecursive({ binders, types });
  const functions = types.map((_, i) => variableAt(env.relCount + i));
  const bodies = block.bodies.map((body, i) =>
    readBack(inner, closure.evaluate(body, functions), lift(types.length, types[i])),
  );
  return { term: (kind === 'Fix' ? mkFix : mkCoFix)(index, { ...block, binders, types, bodies }), type: types[index] };
}
