// Kernel source as editors save it.
import { isUtf8 } from 'node:buffer';

/**
 * The text of a file as editors save it: UTF-16 by its mark or its zero bytes, else UTF-8, else
 * Latin-1.
 */
export function decodeSource(file: Uint8Array): string {
  const bytes = Buffer.from(file);
  const mark = bytes.length >= 2 && bytes.length % 2 === 0 ? bytes.readUInt16BE() : -1;
  if (mark === 0xfeff || (mark > 0 && bytes[0] === 0)) return bytes.swap16().toString('utf16le');
  if (mark === 0xfffe || (mark > 0 && bytes[1] === 0)) return bytes.toString('utf16le');
  if (isUtf8(bytes)) return bytes.toString();
  // Piece by piece, since one editor may have added Latin-1 to another's UTF-8.
  return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (text) => {
    const piece = Buffer.from(text, 'latin1');
    return isUtf8(piece) ? piece.toString() : text;
  });
}

/**
 * Byte-order marks go wherever they are, since files get joined. So do the no-break spaces that
 * come with code copied from a page, and the end-of-file mark of DOS.
 */
export function toLines(source: string): string[] {
  return source
    .replace(/\uFEFF/g, '')
    .replace(/\u00A0/g, ' ')
    .replaceAll('\x1A', '')
    .split(/\r\n?|\n/);
}

/** The same text with spaces for comments, so that every position stays. */
export function blankComments(text: string): string {
  // The counts keep the matcher within its stack.
  return text.replace(
    /"[^"\\\n]*(?:\\.[^"\\\n]*){0,9999}"|'[^'\\\n]*(?:\\.[^'\\\n]*){0,9999}'|\/\/[^\n]*(?:(?<=\\)\n[^\n]*){0,9999}|\/\*[^]*?(?:\*\/|$)/g,
    (match) => (match.startsWith('/') ? match.replace(/[^\n]/g, ' ') : match),
  );
}
