/** Reads and prints numerals and strings, by running the functions that their scopes declare. */
import { userError, withLoc } from '../../base/errors';
import type { Loc } from '../../base/loc';
import type { Constructor, GlobalRef, Inductive } from '../../base/names';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import type { Env } from '../../kernel/env';
import { whnf, normalize } from '../../kernel/reduction';
import { boundLevel, SET_LEVEL } from '../../kernel/sorts';
import { mkProp, argsOf, headOf, mkApp, mkArray, mkFloat, mkInt, mkRef, mkSet, type Term } from '../../kernel/term';
import { qualidText, shortestGlobalName } from '../../state/nametab';
import { defineObject } from '../../state/objects';
import { defineWarning } from '../../state/warnings';
import type { Literal } from '../expr';
import { globApp, globHole, globRef, type Glob } from '../glob';
import { globOfSimpleTerm, sameGlob } from '../glob-ops';
import { decodeLiteral, encodeLiteral, integerValue, type Encoding } from './literal-codecs';
import { availability, ensureScope, searchScopes } from './scopes';
import { headReference, notationInScope } from './tables';
import type { LocalScopes, Notation } from './types';
import { sameTerm, someSubterm } from '../../kernel/traversal';
import { declaredType } from '../argument-scopes';
import { subst1 } from '../../kernel/substitution';
import { allPairs } from '../../base/arrays';

export interface Converter {
  readonly ref: GlobalRef;
  readonly encoding: Encoding;
  /** Whether it returns an `option`. */
  readonly partial: boolean;
}

/** With `via`: a constructor of the intermediate type, and the global that it stands for. */
export interface Mapping {
  readonly from: GlobalRef;
  readonly to: Constructor;
  /** Which arguments of `from` have no counterpart: with `[from]`, those that were implicit at the declaration. */
  readonly skipped: readonly boolean[];
}

export interface LiteralNotation {
  readonly kind: Literal['kind'];
  readonly scope: string;
  /** As written, for messages. */
  readonly typeName: string;
  /** The type that `parser` returns and `printer` takes. */
  readonly type: Inductive | 'Int' | 'Float';
  /** Its parameters, where they are fixed; holes otherwise. */
  readonly params: readonly Glob[];
  readonly parser: Converter;
  readonly printer: Converter;
  /** The record constructor around a primitive value, if `printer` takes that. */
  readonly wrapper: Constructor | null;
  readonly mappings: readonly Mapping[];
  /** From this value on, a numeral gives a warning, or is left as a call of `parser`. */
  readonly threshold: { readonly action: 'warning' | 'abstract'; readonly value: bigint } | null;
  readonly local: boolean;
}

const readers = new Table<PMap<string, LiteralNotation>>('literal notations', PMap.empty());
/** By the head of what they print, newest first. */
const printers = new Table<PMap<GlobalRef | 'Int' | 'Float', readonly LiteralNotation[]>>(
  'literal printers',
  PMap.empty(),
);

export const literalNotationObject = defineObject<LiteralNotation>({
  name: 'literal-notation',
  category: 'notations',
  load: (session, { scope }) => ensureScope(session, scope),
  open(session, notation) {
    const { type, mappings, scope } = notation;
    session.update(readers, (all) => all.set(scope, notation));
    const mapped =
      typeof type === 'string'
        ? []
        : mappings.filter(({ to }) => to.inductive.canon === type.canon).map(({ from }) => from.canon);
    for (const head of mapped.length > 0 ? mapped : [typeof type === 'string' ? type : type.canon])
      session.update(printers, (all) =>
        all.update(head, (older = []) => [
          notation,
          ...older.filter((other) => other.scope !== scope || !sameGlob(other.params, notation.params)),
        ]),
      );
  },
  isLocal: (data) => data.local,
  // As in Coq, it does not follow its type into the application of a functor.
  substitute: (data, substitution) =>
    substitution.name(data.parser.ref).canon === data.parser.ref.canon ? data : null,
});

const literalNotationOf = (holder: HasTables, scope: string): LiteralNotation | undefined =>
  readers.get(holder).get(scope);

const largeNumber = defineWarning('large-number', 'numbers');
const abstractLargeNumber = defineWarning('abstract-large-number', 'numbers');

/** Universes play no part in evaluation, so any instance will do. */
const anyInstance = (env: Env, ref: GlobalRef): Term =>
  mkRef(
    ref,
    env.universesOf(ref)?.names.map((_, i) => boundLevel(i)),
  );

/** Null for `None`, and for an `option` that does not reduce. */
function run(env: Env, { ref, partial }: Converter, argument: Term): Term | null {
  const result = normalize(env, mkApp(anyInstance(env, ref), [argument]));
  const head = headOf(result);
  return !partial ? result : head.kind === 'Construct' ? (argsOf(result)[1] ?? null) : null;
}

function globOfValue({ mappings }: LiteralNotation, value: Term, loc?: Loc): Glob | null {
  const translate = (glob: Glob): Glob => {
    const [head, args] = glob.kind === 'App' ? [glob.head, glob.args.map(translate)] : [glob, []];
    const mapping = head.kind === 'Ref' ? mappings.find(({ to }) => to.canon === head.ref.canon) : undefined;
    if (!mapping) return globApp(head, args, loc);
    mapping.skipped.forEach((implicit, i) => implicit && args.splice(i, 0, globHole({ kind: 'internal' }, loc)));
    return globApp(globRef(mapping.from, loc), args, loc);
  };
  const glob = someSubterm(value, ({ kind }) => kind === 'Lambda') ? null : globOfSimpleTerm(value, loc);
  return glob && mappings.length > 0 ? translate(glob) : glob;
}

/** The functions are closed and pure, so a literal has one value for good. */
const values = new WeakMap<LiteralNotation, Map<string, Term>>();

function readLiteral(env: Env, notation: LiteralNotation, literal: Literal, key: string, loc?: Loc): Glob {
  const { parser, threshold, typeName } = notation;
  const noun = literal.kind.toLowerCase();
  const cannot = () => userError(`Cannot interpret this ${noun} as a value of type ${typeName}`, loc);
  const input = () => withLoc(loc, () => encodeLiteral(env, parser.encoding, literal)) ?? cannot();
  if (threshold && (integerValue(literal) ?? -1n) >= threshold.value) {
    const argument = globOfSimpleTerm(input(), loc) ?? cannot();
    if (threshold.action === 'abstract' && !parser.partial) {
      const name = qualidText(shortestGlobalName(env, parser.ref));
      abstractLargeNumber(
        env,
        `To avoid stack overflow, large numbers in ${typeName} are interpreted as applications of ${name}.`,
      );
      return globApp(globRef(parser.ref, loc), [argument], loc);
    }
    if (threshold.action === 'warning')
      largeNumber(
        env,
        `Stack overflow or segmentation fault happens when working with large numbers in ${typeName} (threshold may vary depending on your system limits and on the command executed).`,
      );
  }
  let known = values.get(notation);
  if (!known) values.set(notation, (known = new Map()));
  const unexpected = () =>
    userError(`Unexpected term while parsing a ${noun} notation: the result does not reduce to constructors.`, loc);
  let value = known.get(key);
  if (!value) {
    value = run(env, parser, input()) ?? cannot();
    known.set(key, value);
  }
  return globOfValue(notation, value, loc) ?? unexpected();
}

const keyOf = (literal: Literal): string =>
  literal.kind === 'String'
    ? `"${literal.text.replaceAll('"', '""')}"`
    : literal.negative
      ? `- ${literal.text}`
      : literal.text;

/** The literal's value, or the ordinary notation that the innermost scope has for it. A pattern passes over the
 * scopes in which it is no constructor. */
export function interpretLiteral(
  env: Env,
  literal: Literal,
  local: LocalScopes,
  inPattern: boolean,
  loc?: Loc,
): Glob | Notation {
  const key = keyOf(literal);
  const found = searchScopes<Glob | Notation>(env, local, key, (scope) => {
    const reader = scope === null ? undefined : literalNotationOf(env, scope);
    const notation = notationInScope(env, key, scope);
    if (notation && (!inPattern || headReference(notation.body)?.kind === 'Constructor')) return notation;
    if (reader?.kind !== literal.kind) return undefined;
    const value = readLiteral(env, reader, literal, key, loc);
    return !inPattern || headReference(value)?.kind === 'Constructor' ? value : undefined;
  });
  if (!found)
    userError(
      `No interpretation for ${literal.kind.toLowerCase()} ${literal.kind === 'String' ? key : key.replace(' ', '')}.`,
      loc,
    );
  return found;
}

/** The inductive type, if any, of each argument after the parameters. */
function inductivesOfArguments(env: Env, ref: Constructor): readonly (Inductive | null)[] {
  let local = env.pushContext(env.block(ref.inductive.block).params);
  return env.constructorBody(ref).args.flatMap((decl) => {
    const head = headOf(decl.type.kind === 'Ind' ? decl.type : whnf(local, decl.type));
    local = local.push(decl);
    return decl.value ? [] : [head.kind === 'Ind' ? head.ref : null];
  });
}

/** The value that a term made of constructors, types and mapped globals is, as a member of `expected` if that is known. */
function valueOfGlob(env: Env, notation: LiteralNotation, glob: Glob, expected: Inductive | null): Term | null {
  if (glob.kind === 'Int') return mkInt(glob.value);
  if (glob.kind === 'Float') return mkFloat(glob.value);
  if (glob.kind === 'Sort')
    return glob.sort.kind === 'max' && glob.sort.members[0].name.kind === 'Prop' ? mkProp : mkSet;
  const all = (globs: readonly Glob[]) => {
    const values = globs.flatMap((part) => valueOfGlob(env, notation, part, null) ?? []);
    return values.length === globs.length ? values : null;
  };
  if (glob.kind === 'Array') {
    const parts = all([glob.fallback, ...glob.elements]);
    return parts && mkArray([SET_LEVEL], parts.slice(1), parts[0], mkSet);
  }
  const [head, written] = glob.kind === 'App' ? [glob.head, glob.args] : [glob, []];
  if (head.kind !== 'Ref') return null;
  const mapping = notation.mappings.find(
    ({ from, to }) => from.canon === head.ref.canon && to.inductive.canon === expected?.canon,
  );
  const ref = mapping?.to ?? head.ref;
  const isPrimitiveType = ref.kind === 'Constant' && env.constant(ref).definition.kind === 'primitive';
  if ((ref.kind === 'Inductive' || isPrimitiveType) && !expected) {
    const args = all(written);
    return args && mkApp(anyInstance(env, ref), args);
  }
  if (ref.kind !== 'Constructor' || (expected && ref.inductive.canon !== expected.canon)) return null;
  const skipped = mapping?.skipped ?? [];
  const args = written.filter((_, i) => !skipped[i]);
  const { paramCount } = env.block(ref.inductive.block);
  const types = inductivesOfArguments(env, ref);
  if (args.length !== paramCount + types.length) return null;
  const isOwnType = typeof notation.type !== 'string' && ref.inductive.canon === notation.type.canon;
  const given = isOwnType && paramCount > 0 ? argsOf(domainOf(env, notation.printer)) : [];
  const terms: Term[] = [];
  for (const [i, arg] of args.entries()) {
    const fixed = isOwnType && i < paramCount ? notation.params[i] : undefined;
    const isKnown = i < paramCount && (arg.kind === 'Hole' || (fixed && sameGlob(fixed, arg)));
    const value = isKnown ? (given[i] ?? mkSet) : valueOfGlob(env, notation, arg, types[i - paramCount] ?? null);
    if (!value) return null;
    terms.push(value);
  }
  return mkApp(anyInstance(env, ref), terms);
}

function domainOf(env: Env, { ref }: Converter): Term {
  const type = whnf(env, declaredType(env, ref));
  return type.kind === 'Prod' ? whnf(env, type.type) : type;
}

/** Whether the value is in the very member of its family of types that the printer takes. */
function fitsPrinter(env: Env, { printer }: LiteralNotation, value: Term): boolean {
  const [head, wanted] = [headOf(value), argsOf(domainOf(env, printer))];
  if (head.kind !== 'Construct' || wanted.length === 0) return true;
  const conclusion = argsOf(value).reduce(
    (type, arg) => {
      const product = whnf(env, type);
      return product.kind === 'Prod' ? subst1(arg, product.body) : product;
    },
    declaredType(env, head.ref),
  );
  return allPairs(argsOf(whnf(env, conclusion)), wanted, (a, b) => sameTerm(normalize(env, a), normalize(env, b)));
}

function printWith(env: Env, notation: LiteralNotation, glob: Glob): Literal | null {
  const { type, wrapper, printer } = notation;
  const value = valueOfGlob(env, notation, glob, typeof type === 'string' ? null : type);
  if (!value || !fitsPrinter(env, notation, value)) return null;
  const result = run(env, printer, wrapper ? mkApp(mkRef(wrapper), [value]) : value);
  return result && decodeLiteral(printer.encoding, result);
}

/** The numeral or string that a term, with all its implicit arguments, can be written as where `local` holds. */
export function literalOfGlob(
  env: Env,
  glob: Glob,
  local: LocalScopes,
): { literal: Literal; delimiter: string | null } | null {
  const head = glob.kind === 'App' ? glob.head : glob;
  const table = printers.get(env);
  let candidates: readonly LiteralNotation[] = [];
  if (head.kind === 'Int' || head.kind === 'Float') candidates = table.get(head.kind) ?? [];
  else if (head.kind === 'Ref')
    candidates = [
      ...(table.get(head.ref.canon) ?? []),
      ...((head.ref.kind === 'Constructor' && table.get(head.ref.inductive.canon)) || []),
    ];
  let delimited: { literal: Literal; delimiter: string | null } | null = null;
  for (const notation of candidates) {
    // A lonely notation for the same numeral hides it.
    const claims = (scope: string | null) => scope === null || literalNotationOf(env, scope)?.kind === notation.kind;
    const unhidden = availability(env, local, '', notation.scope, claims);
    if (!unhidden || (delimited && unhidden.delimiter !== null)) continue;
    const literal = printWith(env, notation, glob);
    const found = literal && availability(env, local, keyOf(literal), notation.scope, claims);
    if (literal && found?.delimiter === null) return { literal, delimiter: null };
    if (literal && found) delimited ??= { literal, delimiter: found.delimiter };
  }
  return delimited;
}
