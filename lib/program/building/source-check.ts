// Tells OpenCL C from the other things that get passed as source.
import { types } from 'node:util';
import { mismatch, OpenCLError } from '../../base/errors';
import { decodeSource } from '../../base/source-text';

/** By the first bytes, in hexadecimal. */
const BINARY_FORMATS: [magic: RegExp, name: string][] = [
  [/^(03022307|07230203)/, 'a SPIR-V module'],
  [/^(4243c0de|dec0170b)/, 'LLVM bitcode or SPIR'],
  [/^(7f454c46|706f636c62696e|c[ef]faedfe|62706c697374)/, 'a compiled binary'],
  [/^(1f8b|504b0304)/, 'a compressed file'],
  [/^(fffe0000|0000feff)/, 'UTF-32 text'],
];

const EXPECTED = 'OpenCL C text';

function refuseBinary(start: Buffer): void {
  const hex = start.toString('hex');
  const format = BINARY_FORMATS.find(([magic]) => magic.test(hex));
  if (format) throw mismatch('source', EXPECTED, format[1]);
}

function fromFile(file: Uint8Array): string {
  refuseBinary(Buffer.from(file.subarray(0, 8)));
  const text = decodeSource(file);
  if (text.includes('\0')) throw mismatch('source', EXPECTED, 'bytes with a NUL among them');
  return text;
}

function fromString(text: string): string {
  if (/^[\w ./\\:~-]+\.(cl|ocl|clh|h|spv)$/i.test(text))
    throw mismatch('source', `${EXPECTED} (read the file first)`, `the path '${text}'`);
  if (!text.includes('\0')) return text;
  refuseBinary(Buffer.from(text.slice(0, 8), 'latin1'));
  const hint = /\0[^\0]\0/.test(text) ? ' (pass a UTF-16 file as a Buffer)' : '';
  throw OpenCLError.invalidArgument('source', `text with no NUL${hint}`, text);
}

/** The text of what was given to `createProgram`. */
export function checkSource(given: unknown): string {
  if (typeof given === 'string') return fromString(given);
  if (types.isUint8Array(given)) return fromFile(given);
  // SPIR-V is usually held as words.
  if (ArrayBuffer.isView(given))
    refuseBinary(Buffer.from(new Uint8Array(given.buffer, given.byteOffset).subarray(0, 8)));
  throw OpenCLError.invalidArgument(
    'source',
    'a string, or the bytes of a file in a Buffer',
    given,
  );
}
