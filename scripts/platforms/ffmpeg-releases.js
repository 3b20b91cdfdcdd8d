// FFmpeg as other Debian releases have it, unpacked under .cache/ without being installed.
// `node scripts/platforms/ffmpeg-releases.js RELEASE` prints the folder of its two programs.
const fs = require('node:fs');
const { basename, join } = require('node:path');
const { unpackDebian } = require('./debian-archive');

/** Debian 12's own is 5.1. */
const DEBIAN_RELEASES = { 4.3: 'bullseye', 7.1: 'trixie' };
const MACHINES = {
  x64: { architecture: 'amd64', triplet: 'x86_64-linux-gnu', loader: 'ld-linux-x86-64.so.2' },
  arm64: { architecture: 'arm64', triplet: 'aarch64-linux-gnu', loader: 'ld-linux-aarch64.so.1' },
};
/** Libraries that an installed system finds through links or absolute paths. */
const PRIVATE_FOLDERS = ['pulseaudio', 'blas', 'lapack', 'libproxy'];

/** Returns a folder with `ffmpeg` and `ffprobe`, which run with their own C library. */
async function prepareFfmpeg(version) {
  const { architecture, triplet, loader } = MACHINES[process.arch];
  const wanted = { release: DEBIAN_RELEASES[version], architecture, packages: ['ffmpeg'] };
  const root = await unpackDebian(`ffmpeg-${version}`, wanted);
  const [old, merged] = ['lib', 'usr/lib'].map((folder) => join(root, folder, triplet));
  const libraries = [old, merged, ...PRIVATE_FOLDERS.map((folder) => join(merged, folder))];
  const start = libraries.map((folder) => join(folder, loader)).find(fs.existsSync);
  const programs = join(root, 'programs');
  fs.mkdirSync(programs, { recursive: true });
  for (const name of ['ffmpeg', 'ffprobe']) {
    const command = `"${start}" --library-path "${libraries.join(':')}" "${root}/usr/bin/${name}"`;
    fs.writeFileSync(join(programs, name), `#!/bin/sh\nexec ${command} "$@"\n`, { mode: 0o755 });
  }
  return programs;
}

if (require.main === module) {
  const version = process.argv[2];
  if (version in DEBIAN_RELEASES) prepareFfmpeg(version).then(console.log);
  else {
    console.error(`Usage: ${basename(__filename)} ${Object.keys(DEBIAN_RELEASES).join('|')}`);
    process.exitCode = 2;
  }
}

module.exports = { prepareFfmpeg };
