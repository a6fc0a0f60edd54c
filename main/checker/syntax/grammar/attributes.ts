/** The grammar of `#[...]`, before a command or a field of a record. */
import type { Attribute } from '../../state/command';
import { string } from './basic';
import { parser, type Parser } from './parser';
import type { TokenStream } from './stream';

/** Without its brackets. */
export const attributeList: Parser<Attribute[]> = parser('attributes', (input) => {
  const attributes: Attribute[] = [];
  do {
    const start = input.position;
    if (!input.isIdent() && !input.is('using')) input.error('[attribute] expected');
    const name = input.next().text;
    let value: string | null = null;
    let children: Attribute[] | null = null;
    if (input.accept('=')) value = input.isIdent() ? input.next().text : string.expect(input);
    else if (input.accept('(')) children = parseAttributeList(input, ')');
    attributes.push({ name, value, children, loc: input.locFrom(start) });
  } while (input.accept(','));
  return attributes;
});

function parseAttributeList(input: TokenStream, close: string): Attribute[] {
  const attributes = input.is(close) ? [] : attributeList.expect(input);
  input.expect(close);
  return attributes;
}

/** Any number of bracketed groups. */
export const quotedAttributes: Parser<Attribute[]> = parser('attributes', (input) => {
  const attributes: Attribute[] = [];
  while (input.accept('#[')) attributes.push(...parseAttributeList(input, ']'));
  return attributes;
});
