/** The small functional language into which terms are extracted, and from which each target language is printed. */
import { tabulate } from '../../base/arrays';
import type { Constant, Constructor, Ident, Inductive } from '../../base/names';

export type MlType =
  | { readonly kind: 'arrow'; readonly domain: MlType; readonly codomain: MlType }
  | { readonly kind: 'named'; readonly ref: Constant | Inductive; readonly args: readonly MlType[] }
  /** From 0. */
  | { readonly kind: 'variable'; readonly index: number }
  /** What is left of proofs, or of types. */
  | { readonly kind: 'erased'; readonly of: 'proof' | 'type' }
  /** A type that ML cannot express. */
  | { readonly kind: 'unknown' }
  | { readonly kind: 'hole'; value: MlType | null };

export const UNKNOWN: MlType = { kind: 'unknown' };
export const ERASED_PROOF: MlType = { kind: 'erased', of: 'proof' };
export const ERASED_TYPE: MlType = { kind: 'erased', of: 'type' };
export const newHole = (): MlType => ({ kind: 'hole', value: null });
export const arrow = (domain: MlType, codomain: MlType): MlType => ({ kind: 'arrow', domain, codomain });
export const arrows = (domains: readonly MlType[], result: MlType): MlType =>
  domains.reduceRight((rest, domain) => arrow(domain, rest), result);

export function splitArrows(type: MlType): { domains: MlType[]; result: MlType } {
  const domains: MlType[] = [];
  for (; type.kind === 'arrow'; type = type.codomain) domains.push(type.domain);
  return { domains, result: type };
}

export function mapType(type: MlType, change: (part: MlType) => MlType): MlType {
  if (type.kind === 'arrow') return arrow(change(type.domain), change(type.codomain));
  return type.kind === 'named' ? { ...type, args: type.args.map(change) } : type;
}

export function substituteType(type: MlType, value: (index: number) => MlType): MlType {
  return type.kind === 'variable' ? value(type.index) : mapType(type, (part) => substituteType(part, value));
}

/** Gives each variable a new hole, the same throughout the calls of the function that it returns. */
export function instantiator(): (type: MlType) => MlType {
  const holes: MlType[] = [];
  return (type) => substituteType(type, (index) => (holes[index] ??= newHole()));
}

const resolved = (type: MlType): MlType => (type.kind === 'hole' && type.value ? resolved(type.value) : type);

function contains(type: MlType, hole: MlType): boolean {
  const known = resolved(type);
  if (known.kind === 'arrow') return contains(known.domain, hole) || contains(known.codomain, hole);
  return known.kind === 'named' ? known.args.some((arg) => contains(arg, hole)) : known === hole;
}

/** Of types without abbreviations. */
export function unifyTypes(left: MlType, right: MlType): boolean {
  const [a, b] = [resolved(left), resolved(right)];
  if (a === b) return true;
  if (a.kind === 'hole') return !contains(b, a) && !!(a.value = b);
  if (b.kind === 'hole') return unifyTypes(b, a);
  if (a.kind === 'arrow' && b.kind === 'arrow')
    return unifyTypes(a.domain, b.domain) && unifyTypes(a.codomain, b.codomain);
  if (a.kind === 'named' && b.kind === 'named')
    return a.ref.canon === b.ref.canon && a.args.every((arg, i) => unifyTypes(arg, b.args[i]));
  if (a.kind === 'variable' && b.kind === 'variable') return a.index === b.index;
  return a.kind === b.kind && (a.kind === 'erased' || a.kind === 'unknown');
}

/** Like `unifyTypes`, but it fills no hole. */
export function sameType(left: MlType, right: MlType): boolean {
  const [a, b] = [resolved(left), resolved(right)];
  if (a.kind === 'arrow' && b.kind === 'arrow') return sameType(a.domain, b.domain) && sameType(a.codomain, b.codomain);
  if (a.kind === 'named' && b.kind === 'named')
    return a.ref.canon === b.ref.canon && a.args.every((arg, i) => sameType(arg, b.args[i]));
  return a.kind === 'hole' || b.kind === 'hole' ? a === b : unifyTypes(a, b);
}

export function holesOf(type: MlType, into = new Set<MlType>()): Set<MlType> {
  const known = resolved(type);
  if (known.kind === 'hole') into.add(known);
  else mapType(known, (part) => (holesOf(part, into), part));
  return into;
}

/** The type with a new hole for each of these. */
export function renewHoles(type: MlType, holes: ReadonlySet<MlType>): MlType {
  const renewed = new Map([...holes].map((hole) => [hole, newHole()]));
  const visit = (part: MlType): MlType => renewed.get(resolved(part)) ?? mapType(resolved(part), visit);
  return holes.size === 0 ? type : visit(type);
}

export interface MlBinder {
  readonly name: Ident;
  /** Whether it binds a proof or a type, and so is never really used. */
  readonly erased: boolean;
  /** A definition that the user did not write, which may be substituted if it is used once. */
  readonly transient?: boolean;
}

/** Without a constructor, it applies to whatever the others do not, and binds that. */
export interface Branch {
  readonly construct: Constructor | null;
  readonly binders: readonly MlBinder[];
  readonly body: Ml;
}

/** Variables are de Bruijn indices, from 1. */
export type Ml =
  | { readonly kind: 'variable'; readonly index: number }
  | { readonly kind: 'global'; readonly ref: Constant }
  | { readonly kind: 'apply'; readonly head: Ml; readonly args: readonly Ml[] }
  | { readonly kind: 'function'; readonly binder: MlBinder; readonly body: Ml }
  | { readonly kind: 'let'; readonly binder: MlBinder; readonly value: Ml; readonly body: Ml }
  | { readonly kind: 'construct'; readonly ref: Constructor; readonly type: MlType; readonly args: readonly Ml[] }
  | {
      readonly kind: 'match';
      readonly inductive: Inductive;
      readonly type: MlType;
      readonly scrutinee: Ml;
      readonly branches: readonly Branch[];
    }
  | {
      readonly kind: 'recursive';
      readonly index: number;
      readonly names: readonly Ident[];
      readonly bodies: readonly Ml[];
    }
  /** A cast that the target's type checker takes on trust. */
  | { readonly kind: 'cast'; readonly body: Ml }
  | { readonly kind: 'erased' }
  | { readonly kind: 'failure'; readonly reason: string }
  | { readonly kind: 'int'; readonly value: bigint }
  | { readonly kind: 'float'; readonly value: number }
  | { readonly kind: 'array'; readonly elements: readonly Ml[]; readonly fallback: Ml };
export type MlOf<K extends Ml['kind']> = Ml & { readonly kind: K };

export const ERASED: Ml = { kind: 'erased' };
export const ERASED_BINDER: MlBinder = { name: '_', erased: true };
export const NAMELESS: MlBinder = { name: '_', erased: false };
export const variable = (index: number): Ml => ({ kind: 'variable', index });

export function apply(head: Ml, args: readonly Ml[]): Ml {
  if (args.length === 0) return head;
  return head.kind === 'apply' ? { ...head, args: [...head.args, ...args] } : { kind: 'apply', head, args };
}

export const lambdas = (binders: readonly MlBinder[], body: Ml): Ml =>
  binders.reduceRight<Ml>((inner, binder) => ({ kind: 'function', binder, body: inner }), body);

export function splitLambdas(term: Ml, limit = Infinity): { binders: MlBinder[]; body: Ml } {
  const binders: MlBinder[] = [];
  for (; term.kind === 'function' && binders.length < limit; term = term.body) binders.push(term.binder);
  return { binders, body: term };
}

/** `change` is told how many variables the node binds in the part. */
export function mapMl(term: Ml, change: (part: Ml, bound: number) => Ml): Ml {
  const plain = (part: Ml) => change(part, 0);
  switch (term.kind) {
    case 'apply':
      return apply(plain(term.head), term.args.map(plain));
    case 'function':
      return { ...term, body: change(term.body, 1) };
    case 'let':
      return { ...term, value: plain(term.value), body: change(term.body, 1) };
    case 'construct':
      return { ...term, args: term.args.map(plain) };
    case 'match': {
      const scrutinee = plain(term.scrutinee);
      return {
        ...term,
        scrutinee,
        branches: term.branches.map((branch) => ({ ...branch, body: change(branch.body, branch.binders.length) })),
      };
    }
    case 'recursive':
      return { ...term, bodies: term.bodies.map((body) => change(body, term.bodies.length)) };
    case 'cast':
      return { ...term, body: plain(term.body) };
    case 'array':
      return { ...term, elements: term.elements.map(plain), fallback: plain(term.fallback) };
    default:
      return term;
  }
}

export function forEachPart(term: Ml, action: (part: Ml, bound: number) => void): void {
  mapMl(term, (part, bound) => (action(part, bound), part));
}

export function someMl(term: Ml, test: (part: Ml) => boolean): boolean {
  let found = test(term);
  forEachPart(term, (part) => void (found ||= someMl(part, test)));
  return found;
}

/** Replaces each free variable; `value` gets its index as seen from outside the term. */
export function mapFree(term: Ml, value: (index: number) => Ml, depth = 0): Ml {
  if (term.kind !== 'variable') return mapMl(term, (part, bound) => mapFree(part, value, depth + bound));
  return term.index <= depth ? term : shift(depth, value(term.index - depth));
}

/** Adds `amount` to the free indices above `above`. */
export function shift(amount: number, term: Ml, above = 0): Ml {
  if (amount === 0) return term;
  if (term.kind === 'variable') return term.index > above ? variable(term.index + amount) : term;
  return mapMl(term, (part, bound) => shift(amount, part, above + bound));
}

export const substitute = (term: Ml, value: Ml): Ml =>
  mapFree(term, (index) => (index === 1 ? value : variable(index - 1)));

/** Whether one of the `count` innermost variables occurs. */
export const usesAny = (term: Ml, count: number): boolean =>
  tabulate(count, (i) => i + 1).some((index) => uses(term, index) > 0);

/** The most uses that a run can make: those of different branches do not add up. */
export function uses(term: Ml, index: number): number {
  if (term.kind === 'variable') return term.index === index ? 1 : 0;
  if (term.kind === 'match')
    return (
      uses(term.scrutinee, index) +
      Math.max(0, ...term.branches.map(({ binders, body }) => uses(body, index + binders.length)))
    );
  let count = 0;
  forEachPart(term, (part, bound) => void (count += uses(part, index + bound)));
  return count;
}

/** The term with at least that many leading functions. */
export function etaExpanded(term: Ml, count: number): { binders: MlBinder[]; body: Ml } {
  const { binders, body } = splitLambdas(term, count);
  const missing = count - binders.length;
  const args = Array.from({ length: missing }, (_, i) => variable(missing - i));
  return { binders: [...binders, ...args.map(() => NAMELESS)], body: apply(shift(missing, body), args) };
}

/** Removes the binders, outermost first, that are not `kept`. What used them uses `ERASED`. */
export function withoutBinders(
  binders: readonly MlBinder[],
  kept: readonly boolean[],
  body: Ml,
): { binders: MlBinder[]; body: Ml } {
  const remaining = binders.filter((_, i) => kept[i]);
  const renumbered = (index: number): Ml => {
    if (index > binders.length) return variable(index - binders.length + remaining.length);
    const position = binders.length - index;
    return kept[position] ? variable(kept.slice(position, binders.length).filter(Boolean).length) : ERASED;
  };
  return { binders: remaining, body: remaining.length === binders.length ? body : mapFree(body, renumbered) };
}

/** Applies `make` to the arguments that are `kept`, under new functions for those that are missing. */
export function applyKept(args: readonly Ml[], kept: readonly boolean[], make: (args: Ml[], depth: number) => Ml): Ml {
  const missing = kept.slice(args.length);
  const all = [
    ...args.map((arg) => shift(missing.length, arg)),
    ...missing.map((_, i) => variable(missing.length - i)),
  ];
  const binders = missing.map((isKept) => (isKept ? NAMELESS : ERASED_BINDER));
  return lambdas(
    binders,
    make(
      all.filter((_, i) => kept[i] ?? true),
      missing.length,
    ),
  );
}
