// What a text prints, with its layout ignored.
import { accepts } from './check';

export const printed = (source: string): string => accepts(source).replace(/\s+/g, ' ').trim();

/** The term that the last `Check` or `Eval` of the text prints, without its type. */
export function printedTerm(source: string): string {
  const [term] = accepts(source).split('\n     : ');
  return term.replace(/\s+/g, ' ').replace(/^ = /, '');
}
