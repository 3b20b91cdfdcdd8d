// What the figures were measured on.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const { clContext } = require('nodencl');

const PROCESSOR = `${os.cpus()[0].model}, ${os.availableParallelism()} cores`;

/** The time that a hypervisor has kept from this machine, and all time, in ticks. */
function ticks() {
  const [line] = fs.readFileSync('/proc/stat', 'utf8').split('\n');
  const fields = line.split(/ +/).slice(1, 9).map(Number);
  return { stolen: fields[7], all: fields.reduce((sum, field) => sum + field) };
}

/** Returns a function that describes the machine, and how it has fared since this call. */
function watchMachine() {
  const before = ticks();
  return () => {
    const after = ticks();
    const { name, driverVersion } = new clContext({ warn() {} }).device;
    return {
      processor: PROCESSOR,
      device: `${name}, driver ${driverVersion}`,
      node: process.version,
      ffmpeg: /version (\S+)/.exec(execFileSync('ffmpeg', ['-version']))[1],
      stolenPercent: Math.round((100 * (after.stolen - before.stolen)) / (after.all - before.all)),
    };
  };
}

/** From pairs of a part and its machine. The parts are named only if their machines differ. */
function machinesText(measured) {
  const partsOn = {};
  for (const [part, { processor, device, node, ffmpeg }] of measured)
    (partsOn[`${processor}; ${device}; Node ${node}; FFmpeg ${ffmpeg}.`] ??= []).push(part);
  const lines = Object.entries(partsOn).map(([machine, parts], _, all) =>
    all.length > 1 ? `For ${parts.join(', ')}: ${machine}` : machine,
  );
  const stolen = Math.max(...measured.map(([, { stolenPercent }]) => stolenPercent));
  return `${lines.join('\n')}\nThe hypervisor withheld at most ${stolen}% of the processor time during any part.`;
}

module.exports = { machinesText, PROCESSOR, watchMachine };
