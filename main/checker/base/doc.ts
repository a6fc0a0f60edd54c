/** Text with boxes and break hints, in the model of OCaml's Format, in which Coq's layouts and formats are stated. */

/**
 * `h` never breaks, `v` always does, `hv` breaks everywhere or nowhere, and `hov` breaks where the rest would not fit
 * (Coq's `hov`, which unlike `b` does not break merely to reduce indentation).
 */
export type BoxKind = 'h' | 'v' | 'hv' | 'hov' | 'b';

export type Doc =
  | string
  | readonly Doc[]
  | { readonly kind: 'box'; readonly box: BoxKind; readonly indent: number; readonly body: Doc }
  | { readonly kind: 'break'; readonly spaces: number; readonly offset: number }
  | { readonly kind: 'newline' }
  | { readonly kind: 'tag'; readonly tag: string; readonly body: Doc };

export const box = (kind: BoxKind, indent: number, body: Doc): Doc => ({ kind: 'box', box: kind, indent, body });
export const hbox = (...body: Doc[]): Doc => box('h', 0, body);
export const vbox = (indent: number, ...body: Doc[]): Doc => box('v', indent, body);
export const hv = (indent: number, ...body: Doc[]): Doc => box('hv', indent, body);
export const hov = (indent: number, ...body: Doc[]): Doc => box('hov', indent, body);

/** That many spaces, or a new line indented by `offset` more than the box. */
export const brk = (spaces: number, offset: number): Doc => ({ kind: 'break', spaces, offset });
export const space: Doc = brk(1, 0);
export const cut: Doc = brk(0, 0);
export const newline: Doc = { kind: 'newline' };

/** Marks a piece for colouring. */
export const tagged = (tag: string, body: Doc): Doc => ({ kind: 'tag', tag, body });

export function join(items: readonly Doc[], separator: Doc): Doc {
  return items.map((item, i) => (i === 0 ? item : [separator, item]));
}

/** Prose that may break at any of its spaces. */
export const words = (text: string): Doc => join(text.split(' '), space);

export const quoted = (body: Doc): Doc => hbox('"', body, '"');

/** "a, b and c". */
export function enumeration(items: readonly Doc[]): Doc {
  if (items.length < 2) return items;
  return [join(items.slice(0, -1), [',', space]), ' and', space, items[items.length - 1]];
}

export const plural = (count: number, word: string): string => (count === 1 ? word : `${word}s`);

/** "1st", "2nd", "11th". */
export function ordinal(n: number): string {
  const teen = Math.floor(n / 10) % 10 === 1;
  return `${n}${(!teen && ['th', 'st', 'nd', 'rd'][n % 10]) || 'th'}`;
}

export const isDocList = (doc: Doc): doc is readonly Doc[] => Array.isArray(doc);

export function isEmptyDoc(doc: Doc): boolean {
  return doc === '' || (isDocList(doc) && doc.every(isEmptyDoc));
}
