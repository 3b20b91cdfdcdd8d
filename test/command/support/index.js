// Runs the command in a folder of its own, on clips that are small enough to make by hand.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { join } = require('node:path');
const { buffer, text } = require('node:stream/consumers');
const { expect } = require('chai');
const { ROOT, temporaryFolder } = require('../../support');

const MAIN = join(ROOT, 'dist', 'cli', 'main.js');

/** A new folder with those files, and the ways to work in it. */
function workspace(files = {}) {
  const cwd = temporaryFolder();
  const pathOf = (name) => join(cwd, name);
  for (const [name, contents] of Object.entries(files)) fs.writeFileSync(pathOf(name), contents);

  function launch(file, args, { env, input, leavesInputOpen } = {}) {
    const child = spawn(file, args, { cwd, env: { ...process.env, ...env } });
    child.stdin.on('error', () => undefined);
    child.stdin[leavesInputOpen ? 'write' : 'end'](input ?? '');
    const all = [buffer(child.stdout), text(child.stderr), once(child, 'close')];
    const ended = Promise.all(all).then(([stdout, stderr, [status]]) => ({
      status,
      stdout,
      stderr,
    }));
    return Object.assign(ended, { child });
  }
  /** A string of arguments is split at its spaces. */
  const words = (args) => (typeof args === 'string' ? args.split(' ') : args);
  const video = (args, options) =>
    launch(process.execPath, [MAIN, 'video', ...words(args)], options);
  const list = () => fs.readdirSync(cwd).sort();

  async function succeeded(running) {
    const result = await running;
    expect(result.status, result.stderr + result.stdout.subarray(0, 500)).to.equal(0);
    return result;
  }

  /** It must say those things, print no stack, and leave the folder as it was. */
  async function refuses(args, status, said, options) {
    const before = list();
    const result = await video(args, options);
    expect(result.status, result.stderr).to.equal(status);
    for (const part of [said].flat()) expect(result.stderr).to.include(part);
    expect(result.stderr).to.not.match(/^\s+at /m);
    expect(list()).to.deep.equal(before);
  }

  return {
    pathOf,
    list,
    launch,
    video,
    refuses,
    read: (name) => fs.readFileSync(pathOf(name)),
    converts: (args, options) => succeeded(video(args, options)),
    ffmpeg: (args) => succeeded(launch('ffmpeg', ['-v', 'error', '-y', ...words(args)])),
    async probe(name) {
      const args = ['-v', 'error', '-of', 'json', '-count_packets', '-show_streams', pathOf(name)];
      return JSON.parse((await succeeded(launch('ffprobe', args))).stdout).streams;
    },
  };
}

/** An 8-bit 4:4:4 frame with no colour. */
function greyFrame(width, height, lumaAt) {
  const frame = Buffer.alloc(3 * width * height, 128);
  for (let at = 0; at < width * height; at++)
    frame[at] = lumaAt(at % width, Math.floor(at / width));
  return frame;
}

const y4m = (tags, frames, mark = 'FRAME\n') =>
  Buffer.concat(
    [`YUV4MPEG2 ${tags}\n`, ...frames.flatMap((frame) => [mark, frame])].map((part) =>
      Buffer.from(part),
    ),
  );

module.exports = { greyFrame, MAIN, workspace, y4m };
