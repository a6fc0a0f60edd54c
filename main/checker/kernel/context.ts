/** Declarations, contexts (arrays, outermost first), and the building and taking apart of binders over them. */
import { mapShared, tabulate } from '../base/arrays';
import { anomaly } from '../base/errors';
import type { Ident, Name } from '../base/names';
import type { Instance } from './sorts';
import { abstractVars, instantiate, instantiateLevels, liftAbove, subst1 } from './substitution';
import { ANONYMOUS_BINDER, binderOf, mkLambda, mkLetIn, mkProd, mkRel, mkVar, type Binder, type Term } from './term';

/** An assumption, or with a `value` a local definition. */
export interface Decl {
  readonly binder: Binder;
  readonly type: Term;
  readonly value: Term | null;
}
export type Context = readonly Decl[];

export const assumption = (binder: Binder, type: Term): Decl => ({ binder, type, value: null });
export const definition = (binder: Binder, value: Term, type: Term): Decl => ({ binder, type, value });
export const renameDecl = (decl: Decl, name: Name): Decl => ({
  binder: binderOf(name, decl.binder.relevant),
  type: decl.type,
  value: decl.value,
});

/** A hypothesis or section variable. */
export interface NamedDecl {
  readonly id: Ident;
  readonly relevant: boolean;
  readonly type: Term;
  readonly value: Term | null;
}

export const namedDecl = (id: Ident, type: Term, value: Term | null = null, relevant = true): NamedDecl => ({
  id,
  relevant,
  type,
  value,
});

export function mapDecl<D extends Decl | NamedDecl>(decl: D, change: (term: Term) => Term): D {
  const value = decl.value && change(decl.value);
  const type = change(decl.type);
  return type === decl.type && value === decl.value ? decl : { ...decl, type, value };
}

/** `depth` is the number of earlier declarations of the context. */
export const mapContext = (context: Context, change: (term: Term, depth: number) => Term): Context =>
  mapShared(context, (decl, depth) => mapDecl(decl, (term) => change(term, depth)));

export const liftContext = (amount: number, context: Context, above = 0): Context =>
  mapContext(context, (term, depth) => liftAbove(amount, above + depth, term));

/** Substitutes `values`, outermost first, for the variables just outside the context. */
export const instantiateContext = (context: Context, values: readonly Term[]): Context =>
  mapContext(context, (term, depth) => instantiate(term, values, depth));

export const instantiateContextLevels = (context: Context, instance: Instance): Context =>
  instance.length === 0 ? context : mapContext(context, (term) => instantiateLevels(term, instance));

export const assumptionCount = (context: readonly (Decl | NamedDecl)[]): number =>
  context.reduce((count, decl) => (decl.value ? count : count + 1), 0);

/** `Rel (offset + count)`, ..., `Rel (offset + 1)`. */
export const relRange = (count: number, offset = 0): Term[] => tabulate(count, (i) => mkRel(offset + count - i));

/** The context's assumptions as arguments, seen from under `offset` further binders. */
export function contextArgs(context: Context, offset = 0): Term[] {
  const args: Term[] = [];
  for (let i = 0; i < context.length; i++) if (!context[i].value) args.push(mkRel(offset + context.length - i));
  return args;
}

/** One value for each declaration, given one for each assumption. Surplus arguments are ignored. */
export function contextValues(context: Context, args: readonly Term[]): readonly Term[] {
  const values: Term[] = [];
  let used = 0;
  for (const { value } of context)
    values.push(value ? instantiate(value, values) : (args[used++] ?? anomaly('too few arguments for a context')));
  return values;
}

export const mkArrow = (domain: Term, codomain: Term): Term =>
  mkProd(ANONYMOUS_BINDER, domain, liftAbove(1, 0, codomain));
export const mkProdOrLet = ({ binder, type, value }: Decl, body: Term): Term =>
  value ? mkLetIn(binder, value, type, body) : mkProd(binder, type, body);
export const mkLambdaOrLet = ({ binder, type, value }: Decl, body: Term): Term =>
  value ? mkLetIn(binder, value, type, body) : mkLambda(binder, type, body);

export const composeProd = (context: Context, body: Term): Term =>
  context.reduceRight((inner, decl) => mkProdOrLet(decl, inner), body);
export const composeLambda = (context: Context, body: Term): Term =>
  context.reduceRight((inner, decl) => mkLambdaOrLet(decl, inner), body);

/** The named declarations as a context of indices. */
export function abstractNamedContext(decls: readonly NamedDecl[]): Context {
  const ids: Ident[] = [];
  return decls.map((decl) => {
    const { type, value } = mapDecl(decl, (term) => abstractVars(ids, term));
    ids.push(decl.id);
    return { binder: binderOf(decl.id, decl.relevant), type, value };
  });
}

const idsOf = (decls: readonly NamedDecl[]): Ident[] => decls.map((decl) => decl.id);
export const composeNamedProd = (decls: readonly NamedDecl[], body: Term): Term =>
  composeProd(abstractNamedContext(decls), abstractVars(idsOf(decls), body));
export const composeNamedLambda = (decls: readonly NamedDecl[], body: Term): Term =>
  composeLambda(abstractNamedContext(decls), abstractVars(idsOf(decls), body));

export interface Telescope {
  readonly context: Context;
  readonly body: Term;
}

function decompose(term: Term, kind: 'Prod' | 'Lambda', lets: boolean, limit: number): Telescope {
  const context: Decl[] = [];
  while (context.length < limit) {
    if (term.kind === kind) context.push(assumption(term.binder, term.type));
    else if (term.kind === 'LetIn' && lets) context.push(definition(term.binder, term.value, term.type));
    else if (term.kind !== 'Cast') break;
    term = term.body;
  }
  return { context, body: term };
}

/** These four look through casts, do not reduce, and take at most `limit` declarations. */
export const decomposeProd = (term: Term, limit = Infinity): Telescope => decompose(term, 'Prod', false, limit);
export const decomposeLambda = (term: Term, limit = Infinity): Telescope => decompose(term, 'Lambda', false, limit);
export const decomposeProdLets = (term: Term, limit = Infinity): Telescope => decompose(term, 'Prod', true, limit);
export const decomposeLambdaLets = (term: Term, limit = Infinity): Telescope => decompose(term, 'Lambda', true, limit);

/** What a syntactic product (with lets and casts, which are contracted on the way) says of these arguments. */
export function applyProd(type: Term, args: readonly Term[]): Term {
  const values: Term[] = [];
  for (let used = 0; used < args.length;) {
    if (type.kind === 'Prod') values.push(args[used++]);
    else if (type.kind === 'LetIn') values.push(instantiate(type.value, values));
    else if (type.kind !== 'Cast') anomaly('not enough products');
    type = type.body;
  }
  return instantiate(type, values);
}

/** The context without its local definitions, and the body moved into it. */
export function expandLets(context: Context, body: Term): Telescope {
  const expanded = context.reduceRight(
    (inner, { binder, type, value }) => (value ? subst1(value, inner) : mkProd(binder, type, inner)),
    body,
  );
  return decomposeProd(expanded, assumptionCount(context));
}

/** One node for each name, since every goal keeps an array of all its variables. */
const variableNodes = new Map<Ident, Term>();

function variableOf({ id }: NamedDecl): Term {
  let variable = variableNodes.get(id);
  if (!variable) variableNodes.set(id, (variable = mkVar(id)));
  return variable;
}

/** Most contexts are short, or are searched too few times to repay an index. */
const SCANNED_LENGTH = 12;
const SCANS_BEFORE_INDEX = 8;

/** An immutable context of hypotheses with distinct names. */
export class NamedContext {
  static readonly empty = new NamedContext([], null, 0, []);
  private scans = 0;

  /** `positions` covers the first `indexed` declarations. It is shared, and longer contexts may have added to it. */
  private constructor(
    readonly decls: readonly NamedDecl[],
    private positions: Map<Ident, number> | null,
    private indexed: number,
    private variables: readonly Term[] | null,
  ) {}

  static of(decls: readonly NamedDecl[]): NamedContext {
    return new NamedContext(decls, null, 0, null);
  }

  get length(): number {
    return this.decls.length;
  }

  /** From 0, or -1. */
  position(id: Ident): number {
    const { decls } = this;
    if (decls.length - this.indexed > SCANNED_LENGTH && ++this.scans > SCANS_BEFORE_INDEX) {
      this.positions = new Map();
      for (let i = 0; i < decls.length; i++) this.positions.set(decls[i].id, i);
      this.indexed = decls.length;
    }
    for (let i = decls.length - 1; i >= this.indexed; i--) if (decls[i].id === id) return i;
    const position = this.positions?.get(id);
    return position !== undefined && position < this.indexed ? position : -1;
  }

  has(id: Ident): boolean {
    return this.position(id) >= 0;
  }

  get(id: Ident): NamedDecl | undefined {
    const position = this.position(id);
    return position < 0 ? undefined : this.decls[position];
  }

  /** Every variable, as the instance of an existential variable of this context. Always the same array. */
  get identity(): readonly Term[] {
    return (this.variables ??= this.decls.map(variableOf));
  }

  push(decl: NamedDecl): NamedContext {
    const { positions, length } = this;
    let { indexed } = this;
    if (indexed === length && positions?.size === length && !positions.has(decl.id)) positions.set(decl.id, indexed++);
    return new NamedContext(
      this.decls.concat([decl]),
      positions,
      indexed,
      this.variables && this.variables.concat([variableOf(decl)]),
    );
  }

  /** A context with these declarations. It is cheap when they have the same names in the same order. */
  withDecls(decls: readonly NamedDecl[]): NamedContext {
    if (decls === this.decls) return this;
    const sameNames = decls.length === this.length && decls.every((decl, i) => decl.id === this.decls[i].id);
    return sameNames ? new NamedContext(decls, this.positions, this.indexed, this.variables) : NamedContext.of(decls);
  }

  map(change: (term: Term) => Term): NamedContext {
    return this.withDecls(mapShared(this.decls, (decl) => mapDecl(decl, change)));
  }
}
