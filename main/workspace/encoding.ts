/** From the editor's text back to bytes, in the form that the file had. */
import type { FileFormat } from '../../preload/protocol';
import {
  decodeSource,
  decodeVerbatim,
  mixedText,
  WINDOWS_PUNCTUATION,
  withPlainLineEnds,
  type Encoding,
} from '../checker/library/source-text';

export function formatOf(bytes: Uint8Array): FileFormat {
  const { text, encoding, byteOrderMark } = decodeVerbatim(bytes);
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  const [unix, windows, mac] = [count(/(?<!\r)\n/g), count(/\r\n/g), count(/\r(?!\n)/g)];
  return { encoding, byteOrderMark, lineEnd: unix >= Math.max(windows, mac) ? '\n' : windows >= mac ? '\r\n' : '\r' };
}

/** What Latin-1 cannot hold comes out wrong, so the caller must read the result back. */
function bytesOf(text: string, encoding: Encoding): Buffer {
  if (encoding === 'utf-8') return Buffer.from(text);
  if (encoding === 'utf-16le') return Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  const narrowed = (wide: string) => String.fromCharCode(0x80 + WINDOWS_PUNCTUATION.indexOf(wide));
  return Buffer.from(text.replace(/[\u0100-\uffff]/g, narrowed), 'latin1');
}

const linesOf = (text: string): string[] => text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];

const markOf = ({ encoding, byteOrderMark }: FileFormat): Buffer =>
  bytesOf(byteOrderMark ? '\ufeff' : '', encoding === 'latin1' ? 'utf-8' : encoding);

const uniformly = (text: string, format: FileFormat): Buffer =>
  Buffer.concat([markOf(format), bytesOf(text.replaceAll('\n', format.lineEnd), format.encoding)]);

/** For a file that mixes line ends, or UTF-8 and Latin-1: a line that has not changed keeps its bytes. */
function lineByLine(text: string, format: FileFormat, old: Buffer): Buffer {
  const body = old.subarray(markOf(format).length);
  const verbatim = decodeVerbatim(old).text;
  const isNarrow = format.encoding === 'latin1';
  const oldBytes = isNarrow
    ? linesOf(body.toString('latin1')).map((line) => Buffer.from(line, 'latin1'))
    : linesOf(verbatim).map((line) => bytesOf(line, format.encoding));
  const oldLines = (isNarrow ? oldBytes.map(mixedText) : linesOf(verbatim)).map(withPlainLineEnds);
  const encoding = isNarrow && verbatim.length < body.length ? 'utf-8' : format.encoding;
  const lines = linesOf(text);
  const shift = oldLines.length - lines.length;
  const firstChange = lines.findIndex((line, i) => line !== oldLines[i]);
  const anywhere = new Map(oldLines.map((line, i) => [line, oldBytes[i]]));
  const encoded = lines.map((line, i) => {
    const counterpart = firstChange < 0 || i < firstChange ? i : i + shift;
    if (line === oldLines[counterpart]) return oldBytes[counterpart];
    return anywhere.get(line) ?? bytesOf(line.replace('\n', format.lineEnd), encoding);
  });
  return Buffer.concat([markOf(format), ...encoded]);
}

/** `old` is the file that the text came from. If its encoding cannot hold the text, the result is UTF-8. */
export function encodeSource(
  text: string,
  format: FileFormat,
  old: Buffer | null,
): { bytes: Buffer; format: FileFormat } {
  const isFaithful = (bytes: Buffer) => decodeSource(bytes).text === text;
  const isIrregular = old && !uniformly(decodeSource(old).text, format).equals(old);
  const bytes = [...(isIrregular ? [lineByLine(text, format, old)] : []), uniformly(text, format)].find(isFaithful);
  const fallback: FileFormat = { ...format, encoding: 'utf-8' };
  return bytes ? { bytes, format } : { bytes: uniformly(text, fallback), format: fallback };
}
