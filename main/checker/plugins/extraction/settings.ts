/** What the user has said about extraction: the language, inlining, and the code that replaces constants and types. */
import { join, newline, ordinal } from '../../base/doc';
import { userError } from '../../base/errors';
import { notice } from '../../base/messages';
import type { Constant, GlobalRef, Ident, Inductive } from '../../base/names';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import { showGlobal } from '../../elaborate/show';
import type { Env } from '../../kernel/env';
import { reduceToArity, reduceToProducts } from '../../kernel/reduction';
import type { Qualid } from '../../state/nametab';
import { defineObject, inSection } from '../../state/objects';
import { defineFlag, defineNumberOption, defineStringOption } from '../../state/options';
import { definePlugin } from '../../state/plugins';
import type { Session } from '../../state/session';
import { declaredType } from '../../syntax/argument-scopes';
import { ident, natural, qualid, string } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { choice } from '../../syntax/grammar/entry';
import { many, many1, oneOf, opt, rule } from '../../syntax/grammar/parser';
import { resolveGlobal, resolveInductive } from '../../syntax/references';

definePlugin({ name: 'extraction' });

export const keepSingleton = defineFlag('Extraction KeepSingleton', false);
export const accessOpaque = defineFlag('Extraction AccessOpaque', true);
export const safeImplicits = defineFlag('Extraction SafeImplicits', true);
export const fileComment = defineStringOption('Extraction File Comment', '');

export const autoInline = defineFlag('Extraction AutoInline', false);
export const conservativeTypes = defineFlag('Extraction Conservative Types', false);
export const typeExpand = defineFlag('Extraction TypeExpand', true);

/** The simplifications, in the order of their bits in `Extraction Flag`. */
const OPTIMIZATIONS = [
  'erasedArguments',
  'recursiveFunctions',
  'knownConstructors',
  'rebuiltPatterns',
  'rebuiltAtOtherTypes',
  'constantBranches',
  'functionsOutOfMatch',
  'argumentsIntoMatch',
  'argumentsIntoLet',
  'linearLets',
  'linearRedexes',
] as const;
export type Optimizations = ReadonlySet<(typeof OPTIMIZATIONS)[number]>;

const USUAL_OPTIMIZATIONS = 0b111101111;
const optimizationBits = defineNumberOption('Extraction Flag', USUAL_OPTIMIZATIONS);
defineFlag('Extraction Optimize', true, {
  onSet: (session, on) => optimizationBits.set(session, on ? USUAL_OPTIMIZATIONS : 0),
});

export const optimizationsOf = (holder: HasTables): Optimizations =>
  new Set(OPTIMIZATIONS.filter((_, bit) => ((optimizationBits.get(holder) ?? 0) >> bit) & 1));

export type Language = 'OCaml' | 'Haskell' | 'Scheme' | 'JSON';

/** Text of the target language that stands for a global. */
export interface Replacement {
  readonly text: string;
  /** For a type: the variables that the text mentions. */
  readonly params: readonly string[];
  /** Whether the text is written at each use, instead of being given a name. */
  readonly inline: boolean;
  /** For an inductive type: the function that takes the place of `match`. */
  readonly matcher: string | null;
}

export interface Settings {
  readonly language: Language;
  readonly inlining: PMap<Constant, boolean>;
  readonly replacements: PMap<GlobalRef, Replacement>;
  /** The arguments to drop, from 0. */
  readonly implicits: PMap<GlobalRef, readonly number[]>;
  /** The names that files must not have. */
  readonly blacklist: readonly string[];
}

export const settings = new Table<Settings>('extraction', {
  language: 'OCaml',
  inlining: PMap.empty(),
  replacements: PMap.empty(),
  implicits: PMap.empty(),
  blacklist: [],
});

type Change =
  | { readonly kind: 'language'; readonly language: Language }
  | { readonly kind: 'inline'; readonly ref: Constant; readonly inline: boolean }
  | { readonly kind: 'replace'; readonly ref: GlobalRef; readonly replacement: Replacement }
  | { readonly kind: 'implicit'; readonly ref: GlobalRef; readonly positions: readonly number[] }
  | { readonly kind: 'blacklist'; readonly names: readonly string[] }
  | { readonly kind: 'reset-inline' | 'reset-blacklist' };

function applied(old: Settings, change: Change): Partial<Settings> {
  switch (change.kind) {
    case 'language':
      return { language: change.language };
    case 'inline':
      return { inlining: old.inlining.set(change.ref.canon, change.inline) };
    case 'replace':
      return { replacements: old.replacements.set(change.ref.canon, change.replacement) };
    case 'implicit':
      return { implicits: old.implicits.set(change.ref.canon, change.positions) };
    case 'blacklist':
      return { blacklist: [...new Set([...old.blacklist, ...change.names])] };
    case 'reset-inline':
      return { inlining: PMap.empty() };
    case 'reset-blacklist':
      return { blacklist: [] };
  }
}

const changeObject = defineObject<Change>({
  name: 'extraction setting',
  load: (session, change) => session.update(settings, (old) => ({ ...old, ...applied(old, change) })),
  discharge: (change) => (change.kind === 'inline' ? change : null),
});

export function checkOutsideSections(session: Session): void {
  if (inSection(session)) userError(["You can't do that within a section.", newline, 'Close it and try again.']);
}

const EXTRACTION = { plugin: 'extraction' } as const;
export const EXTRACTION_QUERY = { ...EXTRACTION, role: 'query' } as const;

function resolveConstant(env: Env, name: Qualid): Constant {
  const ref = resolveGlobal(env, name);
  return ref.kind === 'Constant' ? ref : userError(`${showGlobal(env, ref)} is not a constant.`, name.loc);
}

defineCommand(
  ['Extraction', 'Language', oneOf('OCaml', 'Haskell', 'Scheme', 'JSON')],
  (language) => (session) => session.add(changeObject, { kind: 'language', language }),
  EXTRACTION,
);

for (const keyword of ['Inline', 'NoInline'])
  defineCommand(
    ['Extraction', keyword, many1(qualid)],
    (names) => (session) => {
      for (const name of names)
        session.add(changeObject, {
          kind: 'inline',
          ref: resolveConstant(session.env, name),
          inline: keyword === 'Inline',
        });
    },
    EXTRACTION,
  );

defineCommand(
  ['Reset', 'Extraction', 'Inline'],
  () => (session) => session.add(changeObject, { kind: 'reset-inline' }),
  EXTRACTION,
);

defineCommand(
  ['Print', 'Extraction', 'Inline'],
  () => (session) => {
    const entries = settings
      .get(session)
      .inlining.entries()
      .sort(([a], [b]) => (a.name.text < b.name.text ? -1 : 1));
    const listed = (wanted: boolean) =>
      entries.filter(([, inline]) => inline === wanted).map(([ref]) => ['  ', showGlobal(session, ref), newline]);
    notice(['Extraction Inline:', newline, listed(true), 'Extraction NoInline:', newline, listed(false)]);
  },
  EXTRACTION_QUERY,
);

const capitalized = (name: string) => name.charAt(0).toUpperCase() + name.slice(1);

defineCommand(
  ['Extraction', 'Blacklist', many1(ident)],
  (names) => (session) => session.add(changeObject, { kind: 'blacklist', names: names.map(capitalized) }),
  EXTRACTION,
);
defineCommand(
  ['Reset', 'Extraction', 'Blacklist'],
  () => (session) => session.add(changeObject, { kind: 'reset-blacklist' }),
  EXTRACTION,
);
defineCommand(
  ['Print', 'Extraction', 'Blacklist'],
  () => (session) => notice(join(settings.get(session).blacklist.slice().sort(), newline)),
  EXTRACTION_QUERY,
);

const positionOrName = choice<number | Ident>(
  rule([natural], (position) => position),
  rule([ident], (name) => name),
);

defineCommand(
  ['Extraction', 'Implicit', qualid, '[', many(positionOrName), ']'],
  (name, written) => (session) => {
    checkOutsideSections(session);
    const { env } = session;
    const ref = resolveGlobal(env, name);
    const names = reduceToProducts(env, declaredType(env, ref)).context.map(({ binder }) => binder.name);
    const positions = written.map((given) => {
      const position = typeof given === 'number' ? given - 1 : names.indexOf(given);
      if (position >= 0 && position < names.length) return position;
      const which = typeof given === 'number' ? `${ordinal(given)} argument` : `argument ${given}`;
      return userError(`No ${which} for ${showGlobal(env, ref)}`);
    });
    session.add(changeObject, { kind: 'implicit', ref, positions });
  },
  EXTRACTION,
);

const code = choice(
  rule([string], (text) => text),
  rule([ident], (text) => text),
);

function replaceConstant(
  session: Session,
  name: Qualid,
  params: readonly string[],
  text: string,
  inline: boolean,
): void {
  checkOutsideSections(session);
  const { env } = session;
  const ref = resolveConstant(env, name);
  const arity = reduceToArity(env, declaredType(env, ref));
  const isTypeVariable = (i: number) => {
    const own = reduceToArity(env.pushContext(arity!.context.slice(0, i)), arity!.context[i].type);
    return !arity!.context[i].value && !!own?.sort.universe;
  };
  const needed = arity ? arity.context.filter((_, i) => isTypeVariable(i)).length : params.length;
  if (needed !== params.length)
    userError(`The type scheme axiom ${showGlobal(env, ref)} needs ${needed} type variable(s).`, name.loc);
  session.add(changeObject, { kind: 'replace', ref, replacement: { text, params, inline, matcher: null } });
}

defineCommand(
  ['Extract', 'Constant', qualid, many(string), '=>', code],
  (name, params, text) => (session) => replaceConstant(session, name, params, text, false),
  EXTRACTION,
);
defineCommand(
  ['Extract', 'Inlined', 'Constant', qualid, '=>', code],
  (name, text) => (session) => replaceConstant(session, name, [], text, true),
  EXTRACTION,
);

defineCommand(
  ['Extract', 'Inductive', qualid, '=>', code, '[', many(code), ']', opt(string)],
  (name, type, constructors, matcher) => (session) => {
    checkOutsideSections(session);
    const inductive: Inductive = resolveInductive(session, name);
    if (constructors.length !== session.env.inductive(inductive).constructors.length)
      userError('Not the right number of constructors.', name.loc);
    const replace = (ref: GlobalRef, text: string, matcher: string | null) =>
      session.add(changeObject, { kind: 'replace', ref, replacement: { text, params: [], inline: true, matcher } });
    replace(inductive, type, matcher);
    constructors.forEach((text, i) => replace(inductive.construct(i), text, null));
  },
  EXTRACTION,
);
