/**
 * Guesses what a file requires without checking it, so that a build can be ordered. A wrong guess costs only time:
 * `Require` compiles what is missing by itself.
 */
import type { Request } from './load-path';

function withoutCommentsAndStrings(text: string): string {
  const kept: string[] = [];
  let depth = 0;
  let from = 0;
  for (const { 0: mark, index } of text.matchAll(/\(\*|\*\)|"[^"]*"/g)) {
    if (depth === 0) kept.push(text.slice(from, index));
    depth = Math.max(0, depth + (mark === '(*' ? 1 : mark === '*)' ? -1 : 0));
    from = index + mark.length;
  }
  return [...kept, depth === 0 ? text.slice(from) : ''].join(' ');
}

const REQUIRE = /^\s*(?:From\s+(\S+)\s+)?Require\s+(?:(?:Import|Export)\b\s*-?)?([^]*)$/;

export function requestsOf(text: string): Request[] {
  return withoutCommentsAndStrings(text)
    .split(/\.(?=\s|$)/)
    .flatMap((sentence) => {
      const [, root, names] = REQUIRE.exec(sentence) ?? [];
      const listed =
        names
          ?.replace(/\(\.\.\)/g, '')
          .replace(/\([^)]*\)/g, ' ')
          .match(/\S+/g) ?? [];
      return listed.map((name) => ({ root: root ?? null, name }));
    });
}
