import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { clContext } from '../context/context';
import { mismatch, OpenCLError } from '../base/errors';
import { signatureOf } from '../program/arguments/parameters';
import type { OpenCLProgram } from '../program/types';
import { checkShade, findShade } from './check-shade';
import type { Report } from './report';

interface CheckOptions {
  device?: string;
  include?: string[];
  define?: string[];
}

function toDefines(definitions: string[]): Record<string, string> {
  const pairs = definitions.map((definition) => definition.split(/=(.*)/s));
  return Object.fromEntries(pairs.map(([name = '', value = '1']) => [name, value]));
}

function describeKernels(program: OpenCLProgram, buildLog: string): Report {
  const kernels = program.kernelNames.map((name) => {
    const { parameters } = program.kernel(name);
    return { name, signature: signatureOf(name, parameters), parameters };
  });
  const text = [
    ...(buildLog ? [buildLog] : []),
    ...kernels.map(({ signature }) => `kernel void ${signature}`),
  ].join('\n');
  return { ok: true, data: { kernels, buildLog }, text };
}

export async function check(
  file: string,
  { device, include = [], define = [] }: CheckOptions,
): Promise<Report> {
  const contents = await readFile(file).catch((error: Error) => {
    throw mismatch('file', 'a file that can be read', `${file} (${error.message})`);
  });
  const withFileName = (text: string): string => text.replace(/<source>|<shade>/g, () => file);
  const context = new clContext({ device }, { warn: () => undefined });
  try {
    const shade = findShade(file, contents);
    if (shade) {
      if (include.length + define.length === 0) return await checkShade(context, shade);
      throw mismatch('file', 'kernels, to go with -I or -D', 'a shade function');
    }
    const program = await context.createProgram(contents, {
      includeDirs: [dirname(file), ...include],
      defines: toDefines(define),
    });
    return describeKernels(program, withFileName(program.buildLog));
  } catch (error) {
    if (!(error instanceof OpenCLError) || !error.diagnostics?.length) throw error;
    const diagnostics = error.diagnostics.map((diagnostic) => ({ file, ...diagnostic }));
    const text = withFileName(error.message.slice(error.message.indexOf('\n') + 1));
    return { ok: false, data: { diagnostics, buildLog: withFileName(error.buildLog ?? '') }, text };
  } finally {
    await context.close();
  }
}
