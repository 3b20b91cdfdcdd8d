const { dirname, extname, join, resolve } = require('node:path');

const USAGE = `Usage: npm start [-- in.mov [out.mov]]
       npm start -- in.v210 [WIDTHxHEIGHT] [out.v210]`;

/** npm runs scripts in the project's folder, but paths are meant from where it was called. */
const fromCaller = (path) => resolve(process.env.INIT_CWD ?? '.', path);

function parseSize(text) {
  const [, width, height] = /^(\d+)x(\d+)$/i.exec(text) ?? [];
  if (width) return { width: Number(width), height: Number(height) };
  throw new Error(`Invalid size: expected one such as 1920x1080, but received ${text}\n${USAGE}`);
}

function parseArguments(args) {
  if (args.length > 3 || args.some((arg) => arg.startsWith('-'))) throw new Error(USAGE);
  const hasNoSize = args.length === 2 && extname(args[1]) !== '';
  const [inputName, size, outputName] = hasNoSize ? [args[0], undefined, args[1]] : args;
  const [input, output] = [inputName, outputName].map((path) => path && fromCaller(path));
  const picture = join(output ? dirname(output) : fromCaller('.'), 'before-after.png');
  return { input, output, picture, size: size === undefined ? size : parseSize(size) };
}

module.exports = { parseArguments };
