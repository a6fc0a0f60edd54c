/** What word processors and web pages put in place of plain characters. */

const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/[\u00a0\u202f\u2007]/, 'a non-breaking space; type an ordinary space'],
  [/[\u2000-\u200a\u3000]/, 'a typographic space; type an ordinary space'],
  [/[\u200b-\u200f\u2060\ufeff\u00ad]/, 'an invisible character; delete it'],
  [/(?!\s)\p{Cc}/u, 'a control character, as in text copied from a terminal; delete it'],
  [/[“”„]/, 'a curly double quote; type a straight one (")'],
  [/[‘’]/, "a curly single quote; type a straight one (')"],
  [/[‐‑–—−]/, 'a typographic dash; type a hyphen (-)'],
  [/…/, 'an ellipsis; type three dots'],
  [/\ufffd/, 'what is left of a character that another program could not decode; type it again'],
];

/** Names the first such character of the text and its remedy, in parentheses after a space; empty if there is none. */
export function lookalikeAdvice(text: string): string {
  for (const character of text) {
    const advice = LOOKALIKES.find(([pattern]) => pattern.test(character))?.[1];
    if (advice) return ` (U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')} is ${advice})`;
  }
  return '';
}
