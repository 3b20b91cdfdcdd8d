import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { clContext } from '../context/context';
import { mismatch, OpenCLError } from '../base/errors';
import { signatureOf } from '../program/arguments/parameters';
import { UNIT_NAME } from '../program/building/translation-unit';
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

export async function check(
  file: string,
  { device, include = [], define = [] }: CheckOptions,
): Promise<Report> {
  const source = await readFile(file).catch((error: Error) => {
    throw mismatch('file', 'a file that can be read', `${file} (${error.message})`);
  });
  const withFileName = (text: string): string => text.split(UNIT_NAME).join(file);
  const context = new clContext({ device }, { warn: () => undefined });
  try {
    const program = await context.createProgram(source, {
      includeDirs: [dirname(file), ...include],
      defines: toDefines(define),
    });
    const kernels = program.kernelNames.map((name) => {
      const { parameters } = program.kernel(name);
      return { name, signature: signatureOf(name, parameters), parameters };
    });
    const buildLog = withFileName(program.buildLog);
    const text = [
      ...(buildLog ? [buildLog] : []),
      ...kernels.map(({ signature }) => `kernel void ${signature}`),
    ].join('\n');
    return { ok: true, data: { kernels, buildLog }, text };
  } catch (error) {
    if (!(error instanceof OpenCLError) || !error.diagnostics?.length) throw error;
    const diagnostics = error.diagnostics.map((diagnostic) => ({ file, ...diagnostic }));
    const text = withFileName(error.message.slice(error.message.indexOf('\n') + 1));
    return { ok: false, data: { diagnostics, buildLog: withFileName(error.buildLog ?? '') }, text };
  } finally {
    await context.close();
  }
}
