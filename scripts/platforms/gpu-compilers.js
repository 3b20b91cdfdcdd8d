// The vendors' compilers, which need no GPU. Each takes a file of OpenCL C, and rejects if it
// does not build.
const { execFile, execFileSync } = require('node:child_process');
const { readdirSync, readFileSync } = require('node:fs');
const { dirname } = require('node:path');
const { promisify } = require('node:util');
const { intelEnvironment } = require('./intel');

const GPU_COMPILER_PACKAGES = ['clang', 'rocm-device-libs', 'libclc-15'];

const run = (file, args, options) =>
  promisify(execFile)(file, args, { maxBuffer: 2 ** 28, ...options });

/** Only a Clang as new as the vendors' built-in functions can read them. */
async function clang(file, ...target) {
  const names = readdirSync('/usr/bin').filter((name) => /^clang-\d\d$/.test(name));
  const options = ['-cl-std=CL1.2', '-O3', '-S', '-o', '-'];
  return (await run(names.sort().at(-1), [...target, ...options, file])).stdout;
}

function numbersAfter(label, text) {
  return [...text.matchAll(new RegExp(`${label}(\\d+)`, 'g'))].map(([, digits]) => Number(digits));
}

/** One for each kernel. Throws if there is none, so that a change of wording cannot pass for zero. */
function stated(label, text) {
  const numbers = numbersAfter(label, text);
  if (numbers.length === 0) throw new Error(`The compiler's output has no '${label}'`);
  return numbers;
}

/** For gfx1030. */
function amdAssemblyOf(file) {
  const libraries = execFileSync('dpkg', ['-L', 'rocm-device-libs'], { encoding: 'utf8' });
  const path = `--rocm-device-lib-path=${/^(.*)\/opencl\.bc$/m.exec(libraries)[1]}`;
  return clang(file, '-target', 'amdgcn-amd-amdhsa', '-mcpu=gfx1030', path);
}

/** For sm_75. */
function ptxOf(file) {
  const library = ['-mlink-builtin-bitcode', '/usr/lib/clc/nvptx64--nvidiacl.bc'];
  const linking = library.flatMap((option) => ['-Xclang', option]);
  return clang(file, '-target', 'nvptx64--nvidiacl', '-march=sm_75', ...linking);
}

/** Of the file's worst kernel. `waves` is of 16. */
async function compileForAmd(file) {
  const assembly = await amdAssemblyOf(file);
  return {
    scratchBytes: Math.max(...stated('\\.private_segment_fixed_size: +', assembly)),
    spills: Math.max(...stated('\\.vgpr_spill_count: +', assembly)),
    registers: Math.max(...stated('\\.vgpr_count: +', assembly)),
    waves: Math.min(...stated('; Occupancy: ', assembly)),
  };
}

/** `calls` has the functions that the driver would have to find. */
async function compileForNvidia(file) {
  const ptx = await ptxOf(file);
  if (!ptx.includes('.entry ')) throw new Error("The compiler's output has no kernel");
  return {
    scratchBytes: Math.max(0, ...numbersAfter('\\.local .*__local_depot\\d+\\[', ptx)),
    calls: ptx.match(/\.extern \.func.*/g) ?? [],
  };
}

/**
 * For 'tgllp' or 'dg2'. `scratchBytes` is a thread's spills and private arrays, and `seconds` is the
 * processor time that the build took.
 */
async function compileForIntel(file, product) {
  const options = { cwd: dirname(file), env: await intelEnvironment(product) };
  const device = product === 'dg2' ? 'acm-g10' : product;
  const args = ['compile', '-file', file, '-device', device, '--format', 'zebin'];
  args.push('-options', '-cl-std=CL3.0 -cl-kernel-arg-info -w');
  const binary = `${file}.${product}`;
  args.push('-output', binary, '-output_no_suffix');
  // Node cannot tell a child's processor time, and the shell can.
  const { stdout } = await run('sh', ['-c', 'ocloc "$@" && times', 'sh', ...args], options);
  const times = [...stdout.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  const seconds = times.reduce((sum, [, minutes, rest]) => sum + 60 * minutes + Number(rest), 0);
  const text = readFileSync(binary, 'latin1');
  return {
    scratchBytes: Math.max(0, ...numbersAfter('usage: +\\w+\\s+size: +', text)),
    spills: Math.max(0, ...numbersAfter('spilled around ', stdout)),
    simd: Math.min(...stated('simd_size: +', text)),
    seconds,
  };
}

module.exports = {
  amdAssemblyOf,
  compileForAmd,
  compileForIntel,
  compileForNvidia,
  GPU_COMPILER_PACKAGES,
  ptxOf,
};
