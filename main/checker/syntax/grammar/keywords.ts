/** The keywords in force: those of the built-in grammar and of the loaded plugins, and those that notations added. */
import { PMap, type PSet } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import { loadedPlugins } from '../../state/plugins';
import type { Session } from '../../state/session';
import type { Keywords } from '../lexer';

/** By first character, longest first. */
type Index = PMap<string, readonly string[]>;

function withKeyword(index: Index, keyword: string): Index {
  const known = index.get(keyword[0]) ?? [];
  if (known.includes(keyword)) return index;
  return index.set(
    keyword[0],
    [...known, keyword].sort((a, b) => b.length - a.length),
  );
}

const builtIn: { readonly keyword: string; readonly plugin: string | undefined }[] = [];
const quotations = new Set<string>();
let builtInIndexes = new WeakMap<PSet<string>, Index>();

/** Reserves words for good, or from the moment that a plugin is loaded. */
export function reserveKeywords(keywords: Iterable<string>, plugin?: string): void {
  for (const keyword of keywords) builtIn.push({ keyword, plugin });
  builtInIndexes = new WeakMap();
}

export const markAsQuotation = (keyword: string): void => void quotations.add(keyword);

function builtInIndex(plugins: PSet<string>): Index {
  let index = builtInIndexes.get(plugins);
  if (!index) {
    const active = builtIn.filter(({ plugin }) => !plugin || plugins.has(plugin));
    index = active.reduce<Index>((result, { keyword }) => withKeyword(result, keyword), PMap.empty());
    builtInIndexes.set(plugins, index);
  }
  return index;
}

const declared = new Table<Index>('keywords', PMap.empty());

/** Reserves words until the end of the current section or module. */
export function addKeywords(session: Session, keywords: readonly string[]): void {
  const index = declared.get(session);
  const extended = keywords.reduce(withKeyword, index);
  if (extended !== index) session.set(declared, extended);
}

function longestIn(index: Index, text: string, offset: number): string {
  const candidates = index.get(text[offset]);
  if (candidates) for (const keyword of candidates) if (text.startsWith(keyword, offset)) return keyword;
  return '';
}

export function keywordsOf(holder: HasTables): Keywords {
  const [fixed, added] = [builtInIndex(loadedPlugins.get(holder)), declared.get(holder)];
  return {
    longestAt(text, offset) {
      const a = longestIn(fixed, text, offset);
      const b = longestIn(added, text, offset);
      return a.length >= b.length ? a : b;
    },
    isQuotation: (keyword) => quotations.has(keyword),
  };
}

export const isKeyword = (holder: HasTables, word: string): boolean => keywordsOf(holder).longestAt(word, 0) === word;
