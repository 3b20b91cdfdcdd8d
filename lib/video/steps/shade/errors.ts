// The errors of a user's source.
import { OpenCLError } from '../../../base/errors';
import { STATUS } from '../../../base/status';
import { show, type Refusal } from '../../../language/text/problems';
import { BadSignature } from './formats/values';

/** It has the shape of a driver's, whose work the front end has done. */
export function errorOf(problem: Refusal, files: readonly string[]): OpenCLError {
  const { diagnostic, text } = show(problem, 'error');
  const details = { diagnostics: [diagnostic], buildLog: text, ...(files.length > 0 && { files }) };
  if (problem instanceof BadSignature) {
    const error = new OpenCLError('ERR_INVALID_ARG_VALUE', `Invalid source:\n${text}`);
    return Object.assign(error, details, { parameter: 'source' });
  }
  const error = new OpenCLError('CL_BUILD_PROGRAM_FAILURE', `A shade did not compile:\n${text}`);
  return Object.assign(error, details, { errno: STATUS.CL_BUILD_PROGRAM_FAILURE });
}
