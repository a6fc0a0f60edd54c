/**
 * Terms of the calculus of inductive constructions, and their constructors.
 *
 * Every term is an instance of one class, so that the engine sees a single shape wherever terms flow; the named fields
 * of the interfaces below are accessors. Hence a term cannot be copied with a spread: use the `mk` functions.
 */
import type { Constant, Constructor, GlobalRef, Ident, Inductive, Name, Projection } from '../base/names';
import { ANONYMOUS } from '../base/names';
import { NO_INSTANCE, PROP, SET, SPROP, type Instance, type Sort } from './sorts';

export interface Binder {
  readonly name: Name;
  /** False when the variable's type is in `SProp`. */
  readonly relevant: boolean;
}

export const ANONYMOUS_BINDER: Binder = { name: ANONYMOUS, relevant: true };
export const binderOf = (name: Name, relevant = true): Binder =>
  name === ANONYMOUS && relevant ? ANONYMOUS_BINDER : { name, relevant };

export type CastKind = 'default' | 'vm' | 'native';

export interface CaseInfo {
  readonly inductive: Inductive;
  /** The number of parameters, lets apart: what reduction drops from a constructor's arguments. */
  readonly paramCount: number;
  /** False when the result's type is in `SProp`. */
  readonly relevant: boolean;
  /** How the user wrote it, for printing. */
  readonly style: 'regular' | 'match' | 'if' | 'let' | 'let-pattern';
}

/** Mutual (co)fixpoints. `bodies` are under all of `binders`, the last of which is `Rel 1`; `types` are not. */
export interface RecursiveBlock {
  readonly binders: readonly Binder[];
  readonly types: readonly Term[];
  readonly bodies: readonly Term[];
  /** Each function's decreasing argument, from 0. Empty for cofixpoints. */
  readonly decreasing: readonly number[];
}

/** Bits of `flags`: what occurs somewhere in the term. */
export const HAS_EVAR = 1;
export const HAS_META = 2;
export const HAS_VAR = 4;
/** A `Type`, or a non-empty universe instance. */
export const HAS_LEVEL = 8;
const FLAG_BITS = 4;
const FLAG_MASK = (1 << FLAG_BITS) - 1;

interface Common {
  /** The greatest free de Bruijn index; 0 for a closed term. */
  readonly loose: number;
  readonly flags: number;
  /** The cache of `hashTerm`; 0 until it is asked for. */
  cachedHash: number;
}

/** `index` counts from 1. */
export interface RelTerm extends Common {
  readonly kind: 'Rel';
  readonly index: number;
}
export interface VarTerm extends Common {
  readonly kind: 'Var';
  readonly id: Ident;
}
export interface MetaTerm extends Common {
  readonly kind: 'Meta';
  readonly id: number;
}
/** `args` instantiates the existential variable's named context, outermost first. */
export interface EvarTerm extends Common {
  readonly kind: 'Evar';
  readonly id: number;
  readonly args: readonly Term[];
}
export interface SortTerm extends Common {
  readonly kind: 'Sort';
  readonly sort: Sort;
}
export interface CastTerm extends Common {
  readonly kind: 'Cast';
  readonly body: Term;
  readonly cast: CastKind;
  readonly type: Term;
}
export interface ProdTerm extends Common {
  readonly kind: 'Prod';
  readonly binder: Binder;
  readonly type: Term;
  readonly body: Term;
}
export interface LambdaTerm extends Common {
  readonly kind: 'Lambda';
  readonly binder: Binder;
  readonly type: Term;
  readonly body: Term;
}
export interface LetInTerm extends Common {
  readonly kind: 'LetIn';
  readonly binder: Binder;
  readonly value: Term;
  readonly type: Term;
  readonly body: Term;
}
/** `head` is no application and `args` is not empty. */
export interface AppTerm extends Common {
  readonly kind: 'App';
  readonly head: Term;
  readonly args: readonly Term[];
}
export interface ConstTerm extends Common {
  readonly kind: 'Const';
  readonly ref: Constant;
  readonly instance: Instance;
}
export interface IndTerm extends Common {
  readonly kind: 'Ind';
  readonly ref: Inductive;
  readonly instance: Instance;
}
export interface ConstructTerm extends Common {
  readonly kind: 'Construct';
  readonly ref: Constructor;
  readonly instance: Instance;
}
/** `motive` is a function of the indices and the scrutinee; a branch is a function of its constructor's arguments. */
export interface CaseTerm extends Common {
  readonly kind: 'Case';
  readonly info: CaseInfo;
  readonly motive: Term;
  readonly scrutinee: Term;
  readonly branches: readonly Term[];
}
/** `index` selects a function of the block, from 0. */
export interface FixTerm extends Common {
  readonly kind: 'Fix';
  readonly index: number;
  readonly block: RecursiveBlock;
}
export interface CoFixTerm extends Common {
  readonly kind: 'CoFix';
  readonly index: number;
  readonly block: RecursiveBlock;
}
/** `unfolded` only guides the reduction tactics, for which a folded projection is like a constant. */
export interface ProjTerm extends Common {
  readonly kind: 'Proj';
  readonly projection: Projection;
  readonly unfolded: boolean;
  readonly record: Term;
}
export interface IntTerm extends Common {
  readonly kind: 'Int';
  readonly value: bigint;
}
export interface FloatTerm extends Common {
  readonly kind: 'Float';
  readonly value: number;
}
export interface ArrayTerm extends Common {
  readonly kind: 'Array';
  readonly instance: Instance;
  readonly elements: readonly Term[];
  readonly fallback: Term;
  readonly elementType: Term;
}

export type Term =
  | RelTerm
  | VarTerm
  | MetaTerm
  | EvarTerm
  | SortTerm
  | CastTerm
  | ProdTerm
  | LambdaTerm
  | LetInTerm
  | AppTerm
  | ConstTerm
  | IndTerm
  | ConstructTerm
  | CaseTerm
  | FixTerm
  | CoFixTerm
  | ProjTerm
  | IntTerm
  | FloatTerm
  | ArrayTerm;
export type GlobalTerm = ConstTerm | IndTerm | ConstructTerm;

// prettier-ignore
class Node {
  cachedHash: number;

  /** `summary` packs `loose` above `flags`. */
  constructor(
    readonly kind: Term['kind'],
    readonly summary: number,
    private readonly a: unknown,
    private readonly b: unknown,
    private readonly c: unknown,
    private readonly d: unknown,
  ) {
    this.cachedHash = 0;
  }

  get loose() { return this.summary >> FLAG_BITS; }
  get flags() { return this.summary & FLAG_MASK; }

  get index() { return this.a; }
  get id() { return this.a; }
  get sort() { return this.a; }
  get cast() { return this.a; }
  get binder() { return this.a; }
  get head() { return this.a; }
  get ref() { return this.a; }
  get info() { return this.a; }
  get projection() { return this.a; }
  get elements() { return this.a; }

  get args() { return this.b; }
  get type() { return this.b; }
  get instance() { return this.b; }
  get motive() { return this.b; }
  get block() { return this.b; }
  get unfolded() { return this.b; }

  get body() { return this.c; }
  get scrutinee() { return this.c; }
  get record() { return this.c; }
  get fallback() { return this.c; }

  get value() { return this.d; }
  get branches() { return this.d; }
  get elementType() { return this.d; }
}

export const isTerm = (value: unknown): value is Term => value instanceof Node;

function node<T extends Term>(kind: T['kind'], summary: number, a: unknown, b: unknown, c: unknown, d: unknown): T {
  return new Node(kind, summary, a, b, c, d) as unknown as T;
}

const summaryOf = (term: Term): number => (term as unknown as Node).summary;
const merge = (a: number, b: number): number => (a > b ? a | (b & FLAG_MASK) : b | (a & FLAG_MASK));

function mergeAll(summary: number, terms: readonly Term[]): number {
  for (let i = 0; i < terms.length; i++) summary = merge(summary, summaryOf(terms[i]));
  return summary;
}

function underBinders(summary: number, count: number): number {
  const lowered = summary - (count << FLAG_BITS);
  return lowered < 0 ? summary & FLAG_MASK : lowered;
}

const binding = (type: Term, body: Term): number => merge(summaryOf(type), underBinders(summaryOf(body), 1));
const instanceSummary = (instance: Instance): number => (instance.length > 0 ? HAS_LEVEL : 0);
const blockSummary = (block: RecursiveBlock): number =>
  mergeAll(underBinders(mergeAll(0, block.bodies), block.bodies.length), block.types);

const newRel = (index: number) => node<RelTerm>('Rel', index << FLAG_BITS, index, null, null, null);
const SMALL_RELS = Array.from({ length: 256 }, (_, index) => newRel(index));

export const mkRel = (index: number): RelTerm => SMALL_RELS[index] ?? newRel(index);
export const mkVar = (id: Ident): VarTerm => node('Var', HAS_VAR, id, null, null, null);
export const mkMeta = (id: number): MetaTerm => node('Meta', HAS_META, id, null, null, null);
export const mkEvar = (id: number, args: readonly Term[]): EvarTerm =>
  node('Evar', mergeAll(HAS_EVAR, args), id, args, null, null);
export const mkSort = (sort: Sort): SortTerm =>
  node('Sort', sort.kind === 'Type' ? HAS_LEVEL : 0, sort, null, null, null);

export const mkSProp = mkSort(SPROP);
export const mkProp = mkSort(PROP);
export const mkSet = mkSort(SET);

export const mkCast = (body: Term, cast: CastKind, type: Term): CastTerm =>
  node('Cast', merge(summaryOf(body), summaryOf(type)), cast, type, body, null);
export const mkProd = (binder: Binder, type: Term, body: Term): ProdTerm =>
  node('Prod', binding(type, body), binder, type, body, null);
export const mkLambda = (binder: Binder, type: Term, body: Term): LambdaTerm =>
  node('Lambda', binding(type, body), binder, type, body, null);
export const mkLetIn = (binder: Binder, value: Term, type: Term, body: Term): LetInTerm =>
  node('LetIn', merge(summaryOf(value), binding(type, body)), binder, type, body, value);

/** Flattens nested applications. The term keeps `args`, which must not be changed afterwards. */
export function mkApp(head: Term, args: readonly Term[]): Term {
  if (args.length === 0) return head;
  const summary = mergeAll(summaryOf(head), args);
  return head.kind === 'App'
    ? node<AppTerm>('App', summary, head.head, head.args.concat(args), null, null)
    : node<AppTerm>('App', summary, head, args, null, null);
}

export const mkConst = (ref: Constant, instance = NO_INSTANCE): ConstTerm =>
  node('Const', instanceSummary(instance), ref, instance, null, null);
export const mkInd = (ref: Inductive, instance = NO_INSTANCE): IndTerm =>
  node('Ind', instanceSummary(instance), ref, instance, null, null);
export const mkConstruct = (ref: Constructor, instance = NO_INSTANCE): ConstructTerm =>
  node('Construct', instanceSummary(instance), ref, instance, null, null);

export function mkRef(ref: GlobalRef, instance = NO_INSTANCE): GlobalTerm | VarTerm {
  switch (ref.kind) {
    case 'Constant':
      return mkConst(ref, instance);
    case 'Inductive':
      return mkInd(ref, instance);
    case 'Constructor':
      return mkConstruct(ref, instance);
    case 'Variable':
      return mkVar(ref.id);
  }
}

export const mkCase = (info: CaseInfo, motive: Term, scrutinee: Term, branches: readonly Term[]): CaseTerm =>
  node('Case', mergeAll(merge(summaryOf(motive), summaryOf(scrutinee)), branches), info, motive, scrutinee, branches);
export const mkFix = (index: number, block: RecursiveBlock): FixTerm =>
  node('Fix', blockSummary(block), index, block, null, null);
export const mkCoFix = (index: number, block: RecursiveBlock): CoFixTerm =>
  node('CoFix', blockSummary(block), index, block, null, null);
export const mkProj = (projection: Projection, unfolded: boolean, record: Term): ProjTerm =>
  node('Proj', summaryOf(record), projection, unfolded, record, null);
export const mkInt = (value: bigint): IntTerm => node('Int', 0, null, null, null, value);
export const mkFloat = (value: number): FloatTerm => node('Float', 0, null, null, null, value);
export const mkArray = (instance: Instance, elements: readonly Term[], fallback: Term, elementType: Term): ArrayTerm =>
  node(
    'Array',
    mergeAll(merge(summaryOf(fallback), summaryOf(elementType)) | HAS_LEVEL, elements),
    elements,
    instance,
    fallback,
    elementType,
  );

export const NO_ARGS: readonly Term[] = [];
export const headOf = (term: Term): Term => (term.kind === 'App' ? term.head : term);
export const argsOf = (term: Term): readonly Term[] => (term.kind === 'App' ? term.args : NO_ARGS);

export const isGlobalTerm = (term: Term): term is GlobalTerm =>
  term.kind === 'Const' || term.kind === 'Ind' || term.kind === 'Construct';
