// Tells OpenCL C and SPIR-V from the other things that get passed as source.
import { types } from 'node:util';
import { mismatch, OpenCLError } from '../../base/errors';
import { decodeSource } from '../../base/source-text';
import { checkBytes, isBytes } from '../../memory/bytes';

const SPIRV = /^(03022307|07230203)/;

/** By the first bytes, in hexadecimal. */
const BINARY_FORMATS: [magic: RegExp, name: string][] = [
  [SPIRV, 'a SPIR-V module in a string (pass its bytes)'],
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

/** The text of what was given to `createProgram`, or the bytes of a SPIR-V module. */
export function checkSource(given: unknown): string | Uint8Array {
  if (typeof given === 'string') return fromString(given);
  if (isBytes(given)) {
    // SPIR-V is often held as words.
    const bytes = checkBytes('source', given);
    const start = Buffer.from(bytes.subarray(0, 8));
    if (SPIRV.test(start.toString('hex'))) return bytes;
    refuseBinary(start);
    if (types.isUint8Array(given)) return fromFile(given);
  }
  throw OpenCLError.invalidArgument(
    'source',
    'a string, or the bytes of a file in a Buffer',
    given,
  );
}
