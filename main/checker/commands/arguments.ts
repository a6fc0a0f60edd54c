/** `Arguments`, `Implicit Types` and `Generalizable`: the commands on how arguments and variables are read. */
import { userError } from '../base/errors';
import type { Located } from '../base/loc';
import { ANONYMOUS, type GlobalRef, type Ident, type Name } from '../base/names';
import { EvarMap } from '../elaborate/evar-map';
import { elaborate } from '../elaborate/pretype/elaborate';
import { setSimplBehaviour } from '../elaborate/reduce/behaviour';
import { showGlobal } from '../elaborate/show';
import type { Env } from '../kernel/env';
import { reduceToProducts } from '../kernel/reduction';
import { headOf, type Term } from '../kernel/term';
import { inSection } from '../state/objects';
import type { Session } from '../state/session';
import { defineWarning } from '../state/warnings';
import { declaredType, setArgumentScopes } from '../syntax/argument-scopes';
import type { BindingKind } from '../syntax/glob';
import { withoutLocations } from '../syntax/glob-ops';
import { locatedIdent, name, scopeDelimiter, smartQualid } from '../syntax/grammar/basic';
import { defineCommand } from '../syntax/grammar/commands';
import { after, between, choice, seq } from '../syntax/grammar/entry';
import { located, many, many1, oneOf, opt, rule } from '../syntax/grammar/parser';
import { lconstr } from '../syntax/grammar/terms';
import {
  argumentNames,
  buildSignature,
  computeImplicits,
  setArgumentNames,
  setBidirectionalHint,
  setImplicits,
  type Implicits,
} from '../syntax/implicits';
import { analyseArguments, inferenceFlags, type ArgumentInfo } from '../syntax/inferable';
import { intern } from '../syntax/intern/intern';
import { delimitedScope, scopeExists } from '../syntax/notation/scopes';
import { resolveGlobal } from '../syntax/references';
import { generalizableObject, implicitTypes, isGeneralizable, nameRoot } from '../syntax/variables';

interface ArgumentSpec {
  readonly name: Name;
  readonly binding: BindingKind;
  /** Marked with `!`. */
  readonly needsConstructor: boolean;
  readonly scope: Located<string> | null;
}

const scopeMark = opt(located(scopeDelimiter));
const single = seq([opt('!'), name, scopeMark], (needsConstructor, { value }, scope): ArgumentSpec => ({
  name: value,
  binding: 'explicit',
  needsConstructor,
  scope,
}));

const group = (open: string, close: string, binding: BindingKind) =>
  rule([open, many1(single), close, scopeMark], (specs, scope) =>
    specs.map((spec) =>
      spec.scope && scope
        ? userError('scope declared twice', scope.loc)
        : { ...spec, binding, scope: spec.scope ?? scope },
    ),
  );

const specs = choice<(ArgumentSpec | '/' | '&')[]>(
  rule([oneOf('/', '&')], (mark) => [mark]),
  group('(', ')', 'explicit'),
  group('[', ']', 'nonmaximal'),
  group('{', '}', 'maximal'),
  rule([single], (spec) => [spec]),
);
const specList = many(specs).map((groups) => groups.flat());

const FLAGS = [
  'simpl nomatch',
  'simpl never',
  'default implicits',
  'clear implicits',
  'clear scopes',
  'clear bidirectionality hint',
  'rename',
  'assert',
  'extra scopes',
] as const;
type Flag = (typeof FLAGS)[number];

const flag = choice<Flag[]>(
  ...FLAGS.map((text) => ({ items: text.split(' '), action: () => [text] })),
  rule(['clear', 'implicits', 'and', 'scopes'], () => ['clear implicits', 'clear scopes']),
  rule(['clear', 'scopes', 'and', 'implicits'], () => ['clear implicits', 'clear scopes']),
);

const onlyAsserts = defineWarning('arguments-assert', 'vernacular');
const isSpec = (item: ArgumentSpec | string): item is ArgumentSpec => typeof item !== 'string';

/** How many arguments come before the mark. */
function markPosition(items: readonly (ArgumentSpec | string)[], mark: string): number | null {
  const index = items.indexOf(mark);
  if (index !== items.lastIndexOf(mark)) userError(`The "${mark}" modifier may only occur once.`);
  return index < 0 ? null : items.slice(0, index).filter(isSpec).length;
}

/** The names of all the arguments after the command. */
function mergeNames(
  previous: readonly Name[],
  lists: readonly (readonly ArgumentSpec[])[],
  flags: readonly Flag[],
): Name[] {
  const longest = lists.reduce((a, b) => (b.length > a.length ? b : a));
  if (longest.length > previous.length)
    userError(
      `Extra arguments: ${longest
        .slice(previous.length)
        .map((spec) => spec.name)
        .join(', ')}.`,
    );
  if (flags.includes('assert') && longest.length < previous.length)
    userError(`The following arguments are not declared: ${previous.slice(longest.length).join(', ')}.`);
  const names = previous.map((old, i) => {
    const given = [...new Set(lists.map((list) => list[i]?.name ?? ANONYMOUS))].filter((id) => id !== ANONYMOUS);
    if (given.length > 1) userError('Argument lists should agree on the names they provide.');
    return given[0] ?? old;
  });
  const changed = previous.findIndex((old, i) => old !== ANONYMOUS && old !== names[i]);
  if (changed >= 0 && !flags.includes('rename'))
    userError(`Flag "rename" expected to rename ${previous[changed]} into ${names[changed]}.`);
  return names;
}

function signaturesOf(infos: readonly ArgumentInfo[], lists: readonly (readonly ArgumentSpec[])[]): Implicits {
  const signatures = lists.map((list) =>
    buildSignature(
      infos,
      list.map(({ binding }) => binding),
      false,
    ),
  );
  const count = (signature: readonly unknown[]) => signature.filter(Boolean).length;
  if (new Set(signatures.map(count)).size < signatures.length)
    userError('Sequences of implicit arguments must be of different lengths.');
  return signatures.sort((a, b) => count(b) - count(a));
}

/** False when the conclusion may itself be a product, as a type variable may. */
function hasFixedArity(env: Env, type: Term): boolean {
  const head = headOf(reduceToProducts(env, type).body);
  return head.kind !== 'Rel' && head.kind !== 'Case' && head.kind !== 'Fix';
}

function declareSimplBehaviour(
  session: Session,
  ref: GlobalRef,
  args: readonly ArgumentSpec[],
  argCount: number | null,
  flags: readonly Flag[],
  local: boolean,
): boolean {
  const [never, nomatch] = [flags.includes('simpl never'), flags.includes('simpl nomatch')];
  const constructorArgs = args.flatMap(({ needsConstructor }, i) => (needsConstructor ? [i] : []));
  const other = nomatch ? 'simpl nomatch' : constructorArgs.length > 0 ? '!' : argCount !== null ? '/' : null;
  if (!never && !other) return false;
  if (never && other) userError(`Options "simpl never" and "${other}" are incompatible.`);
  if (ref.kind !== 'Constant')
    userError('Modifiers of the behavior of the simpl tactic are relevant for constants only.');
  setSimplBehaviour(session, ref, { never, nomatch, constructorArgs, argCount }, local);
  return true;
}

function declareArgumentSpecs(
  session: Session,
  ref: GlobalRef,
  items: readonly (ArgumentSpec | string)[],
  others: readonly ArgumentSpec[][],
  flags: readonly Flag[],
  local: boolean,
): void {
  const { env } = session;
  const written = items.filter(isSpec);
  const type = declaredType(env, ref);
  const infos = analyseArguments(env, type, { ...inferenceFlags(env), automatic: false });
  const args = flags.includes('extra scopes') ? written.slice(0, infos.length) : written;
  if (written.slice(args.length).some(({ scope }) => !scope)) userError('Extra arguments should specify a scope.');
  const lists = [args, ...others];
  const previous = infos.map((info, i) => argumentNames(env, ref)?.[i] ?? info.name);
  const names = mergeNames(previous, lists, flags);
  const renames = names.some((id, i) => id !== previous[i]);
  if (renames) setArgumentNames(session, ref, names, local);

  const hasScopes = written.some(({ scope }) => scope);
  if (hasScopes && flags.includes('clear scopes'))
    userError('The "clear scopes" flag is incompatible with scope annotations.');
  const scopes = written.map(
    ({ scope }) => scope && (scopeExists(env, scope.value) ? scope.value : delimitedScope(env, scope.value, scope.loc)),
  );
  if (hasScopes || flags.includes('clear scopes')) setArgumentScopes(session, ref, scopes, local);

  const hasImplicits = others.length > 0 || args.some(({ binding }) => binding !== 'explicit');
  for (const reset of ['clear implicits', 'default implicits'] as const)
    if (hasImplicits && flags.includes(reset))
      userError(`The "${reset}" flag is incompatible with implicit annotations.`);
  if (others.length > 0 && !hasFixedArity(env, type))
    userError(
      'Multiple sequences of implicit arguments available only for references that cannot be applied to an arbitrarily large number of arguments.',
    );
  if (hasImplicits || flags.includes('clear implicits'))
    setImplicits(
      session,
      ref,
      signaturesOf(
        infos.map((info, i) => ({ ...info, name: names[i] })),
        lists,
      ),
      false,
      local,
    );
  if (flags.includes('default implicits'))
    setImplicits(
      session,
      ref,
      computeImplicits(env, () => type, [], { ...inferenceFlags(env), automatic: true }),
      true,
      local,
    );

  const hasBehaviour = declareSimplBehaviour(session, ref, args, markPosition(items, '/'), flags, local);
  const hint = markPosition(items, '&');
  if (hint !== null && flags.includes('clear bidirectionality hint'))
    userError('Options "clear bidirectionality hint" and "&" are incompatible.');
  if (hint !== null || flags.includes('clear bidirectionality hint')) setBidirectionalHint(session, ref, hint, local);

  if (!(renames || hasScopes || hasImplicits || hasBehaviour) && hint === null && flags.length === 0)
    onlyAsserts(
      session,
      `This command is just asserting the names of arguments of ${showGlobal(session, ref)}. If this is what you want, add ': assert' to silence the warning. If you want to clear implicit arguments, add ': clear implicits'. If you want to clear notation scopes, add ': clear scopes'`,
    );
}

defineCommand(
  ['Arguments', smartQualid, specList, many(after(',', specList)), opt(after(':', many1(flag, ',')))],
  (reference, items, others, flags) => (session, attributes) => {
    const local = attributes.isLocal() ?? inSection(session);
    declareArgumentSpecs(
      session,
      resolveGlobal(session, reference),
      items,
      others.map((list) => list.filter(isSpec)),
      flags?.flat() ?? [],
      local,
    );
  },
);

function checkRoot({ value, loc }: Located<Ident>, refusal: string): Ident {
  return nameRoot(value) === value
    ? value
    : userError(`${value} is not ${refusal}: it must have no trailing digits, quote, or _.`, loc);
}

const typedNames = seq([many1(locatedIdent), ':', lconstr], (ids, type) => ({ ids, type }));
const typedNameGroups = choice(
  rule([many1(between('(', typedNames, ')'))], (groups) => groups),
  rule([typedNames], (only) => [only]),
);

defineCommand(
  ['Implicit', oneOf('Type', 'Types'), typedNameGroups],
  (_, groups) => (session) => {
    for (const { ids, type } of groups) {
      const glob = intern(session.env, type, { expecting: 'type' });
      elaborate(session.env, EvarMap.fromEnv(session.env), glob, 'type');
      for (const id of ids)
        session.update(implicitTypes, (all) => all.set(checkRoot(id, 'reservable'), withoutLocations(glob)));
    }
  },
  { name: 'Implicit Types' },
);

const generalized = choice<Located<Ident>[] | 'all' | 'none'>(
  rule(['All', 'Variables'], () => 'all'),
  rule(['No', 'Variables'], () => 'none'),
  rule([oneOf('Variable', 'Variables'), many1(locatedIdent)], (_, ids) => ids),
);

defineCommand(['Generalizable', generalized], (given) => (session, attributes) => {
  const ids =
    typeof given === 'string' ? given : given.map((id) => checkRoot(id, 'declarable as generalizable identifier'));
  for (const { value, loc } of typeof given === 'string' ? [] : given)
    if (isGeneralizable(session, value)) userError(`${value} is already declared as a generalizable identifier.`, loc);
  session.add(generalizableObject, { ids, local: attributes.isLocal() ?? true });
});
