// The library's errors, in terms of the command's options.
import { OpenCLError } from '../../index';

/** For each of the library's parameters, what the user knows it as. */
export type Terms = Readonly<Record<string, string>>;

const REMEDIES: Terms = {
  EEXIST: '. Pass --overwrite to replace it',
  ERR_UNLIKELY_INPUT: '. Check --input-size and --input-format, or pass --force',
  ERR_DAMAGED_INPUT: '\nPass --force to convert what can be read',
};

export function reworded(error: unknown, terms: Terms): unknown {
  if (!(error instanceof OpenCLError)) return error;
  const [parameter = '', member] = error.parameter?.split('.') ?? [];
  const term = terms[parameter];
  const said = term
    ? error.message.replace(/^Invalid [\w.]+/, `Invalid ${member ? `${member} of ` : ''}${term}`)
    : error.message;
  return new OpenCLError(error.code, said + (REMEDIES[error.code] ?? ''), { cause: error });
}

export async function inTermsOf<Value>(
  terms: Terms,
  work: () => Value | Promise<Value>,
): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    throw reworded(error, terms);
  }
}
