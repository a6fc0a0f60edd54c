/** Strings, regular expressions and random numbers. */
import { compileQuery } from '../compile/compile';
import { runtimeError } from '../errors';
import type { Call } from '../runtime/builtin';
import { instantiate, TemplateBuilder } from '../runtime/template';
import { mkInt, mkList, mkString, type Term } from '../runtime/term';
import { acting, computing, exactly, intOf, itemsOf, stringOf, type Builtins } from './arguments';

/** Elpi's expressions are those of OCaml's Str, where groups and alternatives take a backslash and `(` is plain. */
export function regularExpression(written: string, flags: string): RegExp {
  const source = written.replace(/\[\^?\]?[^\]]*\]|\\[^]|[(){}|]/g, (piece) => {
    if (piece[0] === '[') return `${piece.slice(0, -1).replace(/[\\\]]/g, '\\$&')}]`;
    if (piece[0] !== '\\') return `\\${piece}`;
    return /[()|]/.test(piece[1]) || (/[a-zA-Z]/.test(piece[1]) && piece[1] !== 'b') ? piece[1] : piece;
  });
  try {
    return new RegExp(source, `m${flags}`);
  } catch {
    return runtimeError(`Ill-formed regular expression ${JSON.stringify(written)}.`);
  }
}

function replaceAll(pattern: RegExp, replacement: string, text: string): string {
  return text.replace(
    pattern,
    replacement.replaceAll('$', '$$$$').replace(/\\(\d)/g, (_, group: string) => (group === '0' ? '$&' : `$${group}`)),
  );
}

/** A separator at either end is ignored. */
function split(pattern: RegExp, text: string): string[] {
  const pieces: string[] = [];
  let from = 0;
  for (const { 0: separator, index } of text.matchAll(pattern)) {
    if (index > 0 && index < text.length) pieces.push(text.slice(from, index));
    from = index + separator.length;
  }
  return from < text.length ? [...pieces, text.slice(from)] : pieces;
}

export function readTerm(text: string, { machine, depth }: Call): Term {
  const builder = new TemplateBuilder();
  const template = builder.build(compileQuery(machine.program.signature, { file: '(string)', text, offset: 0 }), false);
  return instantiate(template, new Array(builder.slots.size), depth);
}

let randomState = 1;

function nextRandom(): number {
  randomState = (Math.imul(randomState, 1664525) + 1013904223) >>> 0;
  return randomState / 2 ** 32;
}

export const textBuiltins: Builtins = [
  ['term_to_string', computing(1, ([term], { machine, depth }) => mkString(machine.printer.show(term, depth)))],
  ['string_to_term', computing(1, ([text], call) => readTerm(stringOf(text), call))],
  [
    'std.string.concat',
    computing(2, ([separator, list]) => mkString(itemsOf(list).map(stringOf).join(stringOf(separator)))),
  ],
  ['rex.match', exactly(2, ([pattern, text]) => regularExpression(stringOf(pattern), 'y').test(stringOf(text)))],
  [
    'rex.replace',
    computing(3, ([pattern, by, text]) =>
      mkString(replaceAll(regularExpression(stringOf(pattern), 'g'), stringOf(by), stringOf(text))),
    ),
  ],
  [
    'rex.split',
    computing(2, ([pattern, text]) =>
      mkList(split(regularExpression(stringOf(pattern), 'g'), stringOf(text)).map(mkString)),
    ),
  ],
  ['random.init', acting(1, ([seed]) => (randomState = intOf(seed) >>> 0))],
  ['random.self_init', acting(0, () => (randomState = Math.random() * 2 ** 32))],
  [
    'random.int',
    computing(1, ([bound]) =>
      intOf(bound) > 0
        ? mkInt(Math.floor(nextRandom() * intOf(bound)))
        : runtimeError('random.int takes a positive bound.'),
    ),
  ],
];
