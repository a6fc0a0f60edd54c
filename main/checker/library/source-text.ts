/** Source files as people save them: from bytes to text, and from offsets to lines. */

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'latin1';

export interface DecodedSource {
  /** Without the byte-order mark. */
  readonly text: string;
  /** `latin1` when the bytes are not valid UTF-8. */
  readonly encoding: Encoding;
  readonly byteOrderMark: boolean;
}

const UTF8_SEQUENCE_OR_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\x9f]/g;

/** What Windows puts at the bytes 0x80 to 0x9f, where Latin-1 has only control codes. */
export const WINDOWS_PUNCTUATION = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function strictUtf8(bytes: Uint8Array): string | null {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return null;
  }
}

/** Old files mix UTF-8 code with Latin-1 comments, so each byte outside a valid sequence stands for itself. */
export function mixedText(bytes: Uint8Array): string {
  const latin1 = new TextDecoder('utf-16le').decode(Uint16Array.from(bytes));
  return latin1.replace(UTF8_SEQUENCE_OR_BYTE, (run) =>
    run.length === 1
      ? WINDOWS_PUNCTUATION[run.charCodeAt(0) - 0x80]
      : (strictUtf8(Uint8Array.from(run, (c) => c.charCodeAt(0))) ?? run),
  );
}

function utf16Text(bytes: Uint8Array, bigEndian: boolean): string {
  const little = bigEndian ? bytes.map((_, i) => bytes[i ^ 1] ?? 0) : bytes;
  return new TextDecoder('utf-16le').decode(little);
}

/** Without a mark, UTF-16 shows in the zero bytes beside ASCII characters, which no other source text has. */
function unmarkedUtf16(bytes: Uint8Array): Encoding | null {
  const zeros = [0, 0];
  const sample = bytes.subarray(0, 256);
  sample.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (bytes.length % 2 !== 0 || Math.abs(zeros[0] - zeros[1]) <= sample.length / 4) return null;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** With the line ends as they are. */
export function decodeVerbatim(bytes: Uint8Array): DecodedSource {
  const startsWith = (...mark: number[]) => mark.every((byte, i) => bytes[i] === byte);
  const marked = startsWith(0xff, 0xfe) ? 'utf-16le' : startsWith(0xfe, 0xff) ? 'utf-16be' : null;
  const wide = marked ?? unmarkedUtf16(bytes);
  if (wide) return { text: utf16Text(bytes, wide === 'utf-16be'), encoding: wide, byteOrderMark: marked !== null };
  const byteOrderMark = startsWith(0xef, 0xbb, 0xbf);
  const body = bytes.subarray(byteOrderMark ? 3 : 0);
  const text = strictUtf8(body);
  return { text: text ?? mixedText(body), encoding: text === null ? 'latin1' : 'utf-8', byteOrderMark };
}

export const withPlainLineEnds = (text: string): string => text.replace(/\r\n?/g, '\n');

/** Every line ends in `\n`, so that a string over several lines means the same however the file was saved. */
export function decodeSource(bytes: Uint8Array): DecodedSource {
  const decoded = decodeVerbatim(bytes);
  return { ...decoded, text: withPlainLineEnds(decoded.text) };
}

/** As Coq reports places: the line counts from 1, and both columns are UTF-8 bytes from the start of that line. */
export function describePlace(text: string, start: number, end: number): string {
  let line = 1;
  let lineStart = 0;
  for (const match of text.slice(0, start).matchAll(/\r\n?|\n/g)) {
    line++;
    lineStart = match.index + match[0].length;
  }
  const column = (offset: number) => new TextEncoder().encode(text.slice(lineStart, offset)).length;
  return `line ${line}, characters ${column(start)}-${column(end)}`;
}
