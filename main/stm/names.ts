/** What the names in a document stand for: hovers, completions, declarations and uses. */
import type { Completion, Display, Range, Result } from '../../preload/protocol';
import type { State } from '../checker';
import { hov, space } from '../checker/base/doc';
import {
  rootOfPath,
  variableRef,
  type Block,
  type GlobalRef,
  type Interned,
  type KernelName,
  type ModulePath,
} from '../checker/base/names';

import { currentContext } from '../checker/commands/proof-state';
import { showType } from '../checker/elaborate/show';
import { typeOfGlobal } from '../checker/kernel/inductive';
import { cellAddresses } from '../checker/library/format';
import { fileContext } from '../checker/library/require';
import { qualidOf, qualidText, termNames } from '../checker/state/nametab';
import { Session } from '../checker/state/session';
import type { CheckedDocument, Entry } from './document';
import { richText } from './inspection';
import { shifted, tokensOf } from './outcomes';

type Target = GlobalRef | KernelName | ModulePath;

/** What a name denotes, in a form that other documents understand too. */
export interface NamedThing {
  readonly key: string;
  /** Its own identifier. */
  readonly label: string;
  /** The modules around it, inside its file. */
  readonly modules: readonly string[];
  /** The file that declares it; null for the document itself. */
  readonly path: string | null;
  /** Whether all its uses are resolved through the name tables, so that none can be missed. */
  readonly isTraceable: boolean;
}

export interface Occurrence extends Range {
  readonly declares: boolean;
}

const isGlobalRef = (target: Target): target is GlobalRef =>
  ['Constant', 'Inductive', 'Constructor', 'Variable'].includes(target.kind);

function keyOf(interned: Interned): string {
  const target = interned as Target;
  switch (target.kind) {
    case 'Constant':
      return target.canonical.text;
    case 'Inductive':
      return `${target.block.canonical.text}#${target.index}`;
    case 'Constructor':
      return `${keyOf(target.inductive)}#${target.index}`;
    case 'Variable':
      return `variable ${target.id}`;
    default:
      return `${target.kind} ${target.text}`;
  }
}

const NAME = /[\p{L}_][\p{L}\p{N}_']*(?:\.[\p{L}_][\p{L}\p{N}_']*)*/gu;

function nameAt(text: string, offset: number): (Range & { readonly name: string }) | null {
  const lineStart = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
  const lineEnd = text.indexOf('\n', offset);
  for (const match of text.slice(lineStart, lineEnd < 0 ? undefined : lineEnd).matchAll(NAME)) {
    const from = lineStart + match.index;
    if (from <= offset && offset <= from + match[0].length) return { from, to: from + match[0].length, name: match[0] };
  }
  return null;
}

/** What a sentence declares; a statement counts as declaring its theorem. */
function declaredBy({ outcome, proof, state }: Entry): readonly { id: string; target: Interned }[] {
  if (proof?.opening !== state || outcome.before === state) return outcome.declared;
  return [...outcome.declared, { id: proof.name, target: state.safe.modulePath.member(proof.name).constant() }];
}

const contextOf = ({ safe, tables }: State) => currentContext(new Session(safe, tables));

/** A hypothesis is a `Variable` of the state's first goal. */
function resolve(
  document: CheckedDocument,
  { from, name }: { from: number; name: string },
): { target: Target; state: State } | null {
  const entry = document.entryBefore(from + 1);
  const state = entry?.state ?? document.initial;
  if (!state) return null;
  if (entry && from < entry.to && entry.kind === 'sentence') {
    const found =
      entry.outcome.mentions.find(({ loc }) => loc.start === from - entry.from) ??
      declaredBy(entry).find(({ id }) => id === name);
    if (found) return { target: found.target as Target, state };
    const holder = [entry.outcome.before, state].find((candidate) => contextOf(candidate).env.named.has(name));
    return holder ? { target: variableRef(name), state: holder } : null;
  }
  const target = contextOf(state).env.named.has(name) ? variableRef(name) : termNames.locate(state, qualidOf(name));
  return target ? { target, state } : null;
}

/** Declarations that have no constant yet, such as a theorem in its statement, are looked up at the frontier. */
export function hover(document: CheckedDocument, offset: number): Result<'hover'> {
  const at = nameAt(document.text, offset);
  const found = at && resolve(document, at);
  if (!at || !found) return null;
  const { target } = found;
  const { from, to, name } = at;
  if (!isGlobalRef(target)) return { from, to, text: [{ text: name }], origin: target.text };
  const state = [found.state, document.state!].find(
    ({ safe }) => target.kind !== 'Constant' || safe.env.findConstant(target),
  );
  if (!state) return null;
  const { env, sigma } = contextOf(state);
  const display: Display = { width: 70, toggles: [], expanded: false };
  const text = richText(hov(2, name, ' :', space, showType(env, sigma, typeOfGlobal(env, target, []))), display);
  const full = target.kind === 'Variable' ? null : termNames.fullName(state, target);
  return { from, to, text, origin: full ? qualidText(full) : '' };
}

function describe(state: State, target: Target): NamedThing {
  const key = keyOf(target);
  if (target.kind === 'Variable') return { key, label: target.id, modules: [], path: null, isTraceable: false };
  const { env } = state.safe;
  const { libraries } = fileContext(state);
  const block: Block | null =
    target.kind === 'Inductive' ? target.block : target.kind === 'Constructor' ? target.inductive.block : null;
  const member =
    block?.canonical ?? (target.kind === 'Constant' ? target.canonical : target.kind === 'KernelName' ? target : null);
  const module = member?.module ?? (target as ModulePath);
  const root = rootOfPath(module);
  const inner = module.text.split('.').slice(root.text.split('.').length);
  const label =
    target.kind === 'Inductive'
      ? env.inductive(target).name
      : target.kind === 'Constructor'
        ? env.constructorBody(target).name
        : (member?.label ?? inner.pop() ?? '');
  // What a functor made was written in the functor's file.
  const source = member && target.kind !== 'KernelName' ? env.findMember(member)?.source : undefined;
  const library = (source && cellAddresses.get(source)?.library) ?? root.text;
  return {
    key,
    label,
    modules: library === root.text ? inner : [],
    path: libraries.get(library)?.path ?? null,
    isTraceable: member !== null && root.kind === 'Library',
  };
}

/** What `name` denotes at the offset, or else the name that is written there. */
export function thingAt(document: CheckedDocument, offset: number, name: string | null): NamedThing | null {
  if (name === null) {
    const at = nameAt(document.text, offset);
    const found = at && resolve(document, at);
    return found && describe(found.state, found.target);
  }
  const state = document.entryBefore(offset)?.state ?? document.initial;
  const target = state && termNames.locate(state, qualidOf(name));
  return target ? describe(state, target) : null;
}

/** Each range is the last part of a name. Inside a declaration, its own name is a local variable that no table resolves. */
export function occurrences(document: CheckedDocument, { key, label }: NamedThing): Occurrence[] {
  return document.entries.flatMap((entry) => {
    const { source, mentions, before } = entry.outcome;
    if (!source.includes(label)) return [];
    const used = mentions
      .filter(({ target, loc }) => keyOf(target) === key && source.slice(0, loc.end).endsWith(label))
      .map(({ loc }) => loc);
    const own = declaredBy(entry).some(({ target }) => keyOf(target) === key)
      ? tokensOf(before, source).filter(
          ({ kind, text, start }) =>
            kind === 'ident' && text === label && !mentions.some(({ loc }) => loc.start === start),
        )
      : [];
    return [...own, ...used]
      .map((loc) => ({
        from: shifted(loc, entry.from).end - label.length,
        to: shifted(loc, entry.from).end,
        declares: loc === own[0],
      }))
      .sort((a, b) => a.from - b.from);
  });
}

const COMPLETION_LIMIT = 200;
const KINDS = {
  Constant: 'constant',
  Variable: 'hypothesis',
  Inductive: 'type',
  Constructor: 'constructor',
  KernelName: 'notation',
} as const;

/** The names in scope that go on from the prefix, which may be qualified. */
export function completions(document: CheckedDocument, offset: number, prefix: string): Completion[] {
  const state = document.entryBefore(offset)?.state ?? document.initial;
  if (!state) return [];
  const { path, id: start } = qualidOf(prefix);
  const found = new Map<string, Completion['kind']>();
  for (const { id } of contextOf(state).env.named.decls) if (id.startsWith(prefix)) found.set(id, 'hypothesis');
  for (const [, { id }] of termNames.all(state)) {
    const target = id.startsWith(start) && termNames.locate(state, { path, id });
    if (target) found.set(qualidText({ path, id }), KINDS[target.kind]);
  }
  return [...found]
    .map(([label, kind]) => ({ label, kind }))
    .sort((a, b) => a.label.length - b.label.length)
    .slice(0, COMPLETION_LIMIT);
}
