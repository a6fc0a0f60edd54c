/** Ltac2's view of terms, globals and inductive types, its fresh names, and its pattern matching. */
import { attempt, CoqError, userError } from '../../../base/errors';
import {
  ANONYMOUS,
  type Constant,
  type Constructor,
  type Ident,
  type Inductive,
  type Projection,
} from '../../../base/names';
import { isConvertible } from '../../../elaborate/conversion';
import { GOAL_SOURCE, type EvarMap } from '../../../elaborate/evar-map';
import { freshGlobal, newEvar, newTypeEvar } from '../../../elaborate/fresh';
import { freshIdent } from '../../../elaborate/naming';
import type { TermPattern } from '../../../elaborate/pattern';
import { CONTEXT_HOLE, fillContext, matchPattern, matchSubterms } from '../../../elaborate/pattern-match';
import { isRelevantType } from '../../../elaborate/retyping';
import { equalTerms, expandEvars, hasUndefinedEvars, varsOf, view } from '../../../elaborate/terms';
import { inferType } from '../../../elaborate/typing';
import { namedDecl, type NamedDecl } from '../../../kernel/context';
import type { Env } from '../../../kernel/env';
import { caseInfo } from '../../../kernel/inductive';
import type { Instance, Sort } from '../../../kernel/sorts';
import { abstractVar, abstractVars, substl } from '../../../kernel/substitution';
import * as kernel from '../../../kernel/term';
import type { Binder, CaseInfo, CastKind, RecursiveBlock, Term } from '../../../kernel/term';
import { bind, success, type ProofState, type Result, type Tactic } from '../../../proof/tactic';
import { qualidOf, termNames } from '../../../state/nametab';
import { COMPLETE } from '../../ltac/terms';
import { failureOf, inFocus, panic } from '../interpreter';
import { elaboratePreterm, referenceOf, referenceValue, type Preterm } from '../quotations';
import {
  arrayValue,
  block,
  booleanValue,
  exception,
  exceptionOf,
  isTrue,
  listOf,
  listValue,
  optionOf,
  optionValue,
  runDirectly,
  tupleValue,
  type Block,
  type Closure,
  type Value,
} from '../values';
import { defineEffect, defineFocused, defineFunction } from './define';
import { within } from './data';

/** Ltac2's `binder`. */
interface TypedBinder {
  readonly binder: Binder;
  readonly type: Term;
}

/** In the order of the constructors of `Constr.Unsafe.kind`. */
const KINDS =
  'Rel Var Meta Evar Sort Cast Prod Lambda LetIn App Const Ind Construct Case Fix CoFix Proj Int Float Array'.split(
    ' ',
  );

const bindersOf = ({ binders, types }: RecursiveBlock) =>
  arrayValue(binders.map((binder, i): TypedBinder => ({ binder, type: types[i] })));

function partsOf(term: Term): Value[] {
  switch (term.kind) {
    case 'Rel':
      return [BigInt(term.index)];
    case 'Var':
    case 'Meta':
      return [term.id];
    case 'Evar':
      return [term.id, arrayValue([...term.args].reverse())];
    case 'Sort':
      return [term.sort];
    case 'Cast':
      return [term.body, term.cast, term.type];
    case 'Prod':
    case 'Lambda':
      return [{ binder: term.binder, type: term.type }, term.body];
    case 'LetIn':
      return [{ binder: term.binder, type: term.type }, term.value, term.body];
    case 'App':
      return [term.head, arrayValue(term.args)];
    case 'Const':
    case 'Ind':
    case 'Construct':
      return [term.ref, term.instance];
    case 'Case':
      return [term.info, term.motive, block(0), term.scrutinee, arrayValue(term.branches)];
    case 'Fix':
      return [
        arrayValue(term.block.decreasing.map(BigInt)),
        BigInt(term.index),
        bindersOf(term.block),
        arrayValue(term.block.bodies),
      ];
    case 'CoFix':
      return [BigInt(term.index), bindersOf(term.block), arrayValue(term.block.bodies)];
    case 'Proj':
      return [{ projection: term.projection, unfolded: term.unfolded }, term.record];
    case 'Int':
    case 'Float':
      return [term.value];
    case 'Array':
      return [term.instance, arrayValue(term.elements), term.fallback, term.elementType];
  }
}

const itemsOf = <T>({ fields }: Block<T>): T[] => [...fields];

function recursiveBlock(
  binders: Block<TypedBinder>,
  bodies: Block<Term>,
  decreasing: readonly bigint[],
): RecursiveBlock {
  return {
    binders: binders.fields.map(({ binder }) => binder),
    types: binders.fields.map(({ type }) => type),
    bodies: itemsOf(bodies),
    decreasing: decreasing.map(Number),
  };
}

const MAKERS: Record<string, (...parts: never[]) => Term> = {
  Rel: (index: bigint) => (index > 0n ? kernel.mkRel(Number(index)) : userError('A de Bruijn index must be positive.')),
  Var: kernel.mkVar,
  Meta: kernel.mkMeta,
  Evar: (id: number, args: Block<Term>) => kernel.mkEvar(id, itemsOf(args).reverse()),
  Sort: (sort: Sort) => kernel.mkSort(sort),
  Cast: (body: Term, cast: CastKind, type: Term) => kernel.mkCast(body, cast, type),
  Prod: ({ binder, type }: TypedBinder, body: Term) => kernel.mkProd(binder, type, body),
  Lambda: ({ binder, type }: TypedBinder, body: Term) => kernel.mkLambda(binder, type, body),
  LetIn: ({ binder, type }: TypedBinder, value: Term, body: Term) => kernel.mkLetIn(binder, value, type, body),
  App: (head: Term, args: Block<Term>) => kernel.mkApp(head, itemsOf(args)),
  Const: (ref: Constant, instance: Instance) => kernel.mkConst(ref, instance),
  Ind: (ref: Inductive, instance: Instance) => kernel.mkInd(ref, instance),
  Construct: (ref: Constructor, instance: Instance) => kernel.mkConstruct(ref, instance),
  Case: (info: CaseInfo, motive: Term, _invert: Value, scrutinee: Term, branches: Block<Term>) =>
    kernel.mkCase(info, motive, scrutinee, itemsOf(branches)),
  Fix: (decreasing: Block<bigint>, index: bigint, binders: Block<TypedBinder>, bodies: Block<Term>) =>
    kernel.mkFix(Number(index), recursiveBlock(binders, bodies, decreasing.fields)),
  CoFix: (index: bigint, binders: Block<TypedBinder>, bodies: Block<Term>) =>
    kernel.mkCoFix(Number(index), recursiveBlock(binders, bodies, [])),
  Proj: ({ projection, unfolded }: { projection: Projection; unfolded: boolean }, record: Term) =>
    kernel.mkProj(projection, unfolded, record),
  Int: kernel.mkInt,
  Float: kernel.mkFloat,
  Array: (instance: Instance, elements: Block<Term>, fallback: Term, type: Term) =>
    kernel.mkArray(instance, itemsOf(elements), fallback, type),
};

defineFunction('constr_kind', (written: Term, { sigma }: ProofState) => {
  const term = view(sigma, written);
  return block(KINDS.indexOf(term.kind), ...partsOf(term));
});
defineFunction('constr_make', ({ tag, fields }: Block<never>) => MAKERS[KINDS[tag as number]](...fields));

defineFocused('constr_type', (env, sigma, term: Term) => expandEvars(sigma, inferType(env, sigma, term)));
defineFunction('constr_equal', (a: Term, b: Term, { sigma }: ProofState) => booleanValue(equalTerms(sigma, a, b)));
defineFunction('constr_has_evar', (term: Term, { sigma }: ProofState) => booleanValue(hasUndefinedEvars(sigma, term)));
defineEffect('constr_pretype', (preterm: Preterm) => elaboratePreterm(preterm, COMPLETE));

defineFocused('constr_check', (env, sigma, term: Term) => {
  const saved = sigma.snapshot();
  const outcome = attempt(() =>
    term.loose > env.relCount ? userError('Unbound de Bruijn index.') : inferType(env, sigma, term),
  );
  if (!(outcome instanceof CoqError)) return block(0, term);
  sigma.restore(saved);
  return block(1, exceptionOf(outcome));
});

defineFunction('constr_substnl', (terms: Value, depth: bigint, term: Term) =>
  substl(listOf(terms), term, Number(depth)),
);
defineFunction('constr_closenl', (ids: Value, first: bigint, term: Term, { sigma }: ProofState) =>
  abstractVars(listOf<Ident>(ids).reverse(), expandEvars(sigma, term), Number(first) - 1),
);
defineFunction('constr_case', (inductive: Inductive, { env }: ProofState) => caseInfo(env, inductive));
defineFunction('constr_constructor', (inductive: Inductive, index: bigint, state: ProofState) =>
  index >= 0n && index < state.env.inductive(inductive).constructors.length
    ? inductive.construct(Number(index))
    : panic(state, 'Not_found'),
);

defineFocused('constr_binder_make', (env, sigma, name: Value, type: Term): TypedBinder => {
  // A type with loose indices cannot be examined; the kernel corrects the mark if need be.
  const relevant = type.loose > 0 || attempt(() => isRelevantType(env, sigma, type)) !== false;
  return { binder: kernel.binderOf(optionOf<Ident>(name) ?? ANONYMOUS, relevant), type };
});
defineFunction('constr_binder_name', ({ binder }: TypedBinder) =>
  optionValue(binder.name === ANONYMOUS ? null : binder.name),
);
defineFunction('constr_binder_type', ({ type }: TypedBinder) => type);

defineEffect(
  'constr_in_context',
  (id: Ident, type: Term, prove: Closure) => (state) =>
    inFocus((outer, sigma) => {
      if (outer.named.has(id)) userError('Variable already exists');
      const relevant = isRelevantType(outer, sigma, type);
      const env = outer.pushNamed(namedDecl(id, type, null, relevant));
      const proof = newEvar(env, sigma, newTypeEvar(env, sigma).term, { source: GOAL_SOURCE });
      runDirectly(prove.forced, state.env, sigma, [proof.id]);
      return kernel.mkLambda(kernel.binderOf(id, relevant), type, abstractVar(id, expandEvars(sigma, proof)));
    })(state),
);

// Globals

const pathOf = (ids: Value) => qualidOf(listOf<Ident>(ids).join('.'));

defineFunction('env_get', (ids: Value, { env }: ProofState) => {
  const name = pathOf(ids);
  const found = termNames
    .locateAll(env, name)
    .find((target) => termNames.fullName(env, target)?.path.length === name.path.length);
  return optionValue(found && found.kind !== 'KernelName' ? referenceValue(found) : null);
});
defineFunction('env_expand', (ids: Value, { env }: ProofState) =>
  listValue(
    termNames
      .locateAll(env, pathOf(ids))
      .flatMap((target) => (target.kind === 'KernelName' ? [] : [referenceValue(target)])),
  ),
);
defineFunction('env_path', (ref: Block, state: ProofState) => {
  const { path, id } = termNames.fullName(state.env, referenceOf(ref)) ?? panic(state, 'Not_found');
  return listValue([...path, id]);
});
defineFocused('env_instantiate', (env, sigma, ref: Block) => freshGlobal(env, sigma, referenceOf(ref)));

const typeCount = ({ env }: ProofState, { block }: Inductive) => env.block(block).types.length;
const constructorCount = ({ env }: ProofState, inductive: Inductive) => env.inductive(inductive).constructors.length;

defineFunction('ind_equal', (a: Inductive, b: Inductive) => booleanValue(a === b));
for (const name of ['ind_data', 'ind_repr']) defineFunction(name, (inductive: Inductive) => inductive);
defineFunction('ind_index', ({ index }: Inductive) => BigInt(index));
defineFunction('ind_nblocks', (inductive: Inductive, state: ProofState) => BigInt(typeCount(state, inductive)));
defineFunction('ind_nconstructors', (inductive: Inductive, state: ProofState) =>
  BigInt(constructorCount(state, inductive)),
);
defineFunction('ind_get_block', (inductive: Inductive, index: bigint, state: ProofState) =>
  inductive.block.inductive(within(index, typeCount(state, inductive) - 1, state)),
);
defineFunction('ind_get_constructor', (inductive: Inductive, index: bigint, state: ProofState) =>
  inductive.construct(within(index, constructorCount(state, inductive) - 1, state)),
);

defineFunction('fresh_free_union', (a: Set<Ident>, b: Set<Ident>) => new Set([...a, ...b]));
defineFunction('fresh_free_of_ids', (ids: Value) => new Set(listOf(ids)));
defineFunction('fresh_free_of_constr', (term: Term, { sigma }: ProofState) => varsOf(sigma, term));
defineFunction('fresh_fresh', (taken: Set<Ident>, id: Ident) => freshIdent(id, taken));

// Pattern matching

type Bindings = ReadonlyMap<Ident, Term>;
interface Match {
  readonly bindings: Bindings;
  readonly context: () => Term;
}

const EMPTY_CONTEXT = kernel.mkMeta(CONTEXT_HOLE);

/** The matches that agree with the `known` bindings up to conversion. */
function* matchesOf(
  env: Env,
  sigma: EvarMap,
  pattern: TermPattern,
  anywhere: boolean,
  term: Term,
  known: Bindings = new Map(),
): Iterable<Match> {
  const whole = anywhere ? null : matchPattern(env, sigma, pattern, term);
  for (const { terms, context } of anywhere
    ? matchSubterms(env, sigma, pattern, term)
    : whole
      ? [{ ...whole, context: () => EMPTY_CONTEXT }]
      : []) {
    const found = [...terms].map(([id, bound]) => [id, bound.term] as const);
    if (found.every(([id, value]) => isConvertible(env, sigma, known.get(id) ?? value, value)))
      yield { bindings: new Map([...found, ...known]), context };
  }
}

/** Each result is a success, which is computed only when it is asked for. */
function succeedingWith(
  results: (env: Env, sigma: EvarMap, conclusion: Term | undefined) => Iterable<Value>,
): Tactic<Value> {
  return bind(
    inFocus((env, sigma, goal) => results(env, sigma, goal?.conclusion)[Symbol.iterator]()),
    (iterator) => (state) => {
      const seen: IteratorResult<Value>[] = [];
      const from = (index: number): Result<Value> => {
        const { done, value } = (seen[index] ??= (iterator as Iterator<Value>).next());
        return done ? failureOf(state, exception('Match_failure')) : success(value, state, () => from(index + 1));
      };
      return from(0);
    },
  );
}

const sorted = (bindings: Bindings) => [...bindings].sort(([a], [b]) => (a < b ? -1 : 1));
const asList = (bindings: Bindings) => listValue(sorted(bindings).map((pair) => tupleValue(...pair)));
export const asArray = (bindings: Bindings): Block => arrayValue(sorted(bindings).map(([, term]) => term));

for (const [suffix, represent] of [
  ['', asList],
  ['_vect', asArray],
] as const)
  for (const anywhere of [false, true])
    defineEffect(`pattern_matches${anywhere ? '_subterm' : ''}${suffix}`, (pattern: TermPattern, term: Term) =>
      succeedingWith(function* (env, sigma) {
        for (const { bindings, context } of matchesOf(env, sigma, pattern, anywhere, term))
          yield anywhere ? tupleValue(context(), represent(bindings)) : represent(bindings);
      }),
    );

defineEffect('pattern_matches_goal', (reverse: Value, hypothesisPatterns: Value, conclusionPattern: Block) =>
  succeedingWith(function* (env, sigma, conclusion) {
    const against = ({ fields: [kind, pattern] }: Block, term: Term, known?: Bindings) =>
      matchesOf(env, sigma, pattern as TermPattern, (kind as Block).tag === 1, term, known);
    const patterns = listOf<Block>(hypothesisPatterns);
    const hypotheses = isTrue(reverse) ? env.named.decls : [...env.named.decls].reverse();
    // The last pattern chooses first.
    function* assign(
      chosen: readonly { decl: NamedDecl; match: Match }[],
      known: Bindings,
      goal: Match,
    ): Iterable<Value> {
      const pattern = patterns[patterns.length - 1 - chosen.length];
      if (!pattern)
        yield tupleValue(
          arrayValue(chosen.map(({ decl }) => decl.id)),
          arrayValue(chosen.map(({ match }) => match.context())),
          asArray(known),
          goal.context(),
        );
      else
        for (const decl of hypotheses.filter((free) => chosen.every((taken) => taken.decl !== free)))
          for (const match of against(pattern, decl.type, known))
            yield* assign([{ decl, match }, ...chosen], match.bindings, goal);
    }
    for (const goal of against(conclusionPattern, conclusion ?? userError('No such goal.')))
      yield* assign([], goal.bindings, goal);
  }),
);

defineFunction('pattern_empty_context', () => EMPTY_CONTEXT);
defineFunction('pattern_instantiate', (context: Term, term: Term) => fillContext(context, term));
