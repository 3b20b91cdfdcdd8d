// PoCL-Remote servers on loopback, and clients of them. scripts/platforms/pocl-remote.js builds both.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { createServer } = require('node:net');
const { setTimeout: sleep } = require('node:timers/promises');

const HOST = '127.0.0.1';
/** A server takes its port and the next ones, for its streams and its peers. */
const PORTS_EACH = 3;

async function isFree(port) {
  const probe = createServer().listen(port, HOST);
  try {
    await once(probe, 'listening');
    await once(probe.close(), 'close');
    return true;
  } catch {
    return false;
  }
}

// Below the ports that the system hands out.
let nextPort = 21_000;

async function freePorts() {
  for (let inARow = 0; inARow < PORTS_EACH; nextPort++) {
    inARow = (await isFree(nextPort)) ? inARow + 1 : 0;
  }
  return nextPort - PORTS_EACH;
}

/** Asks the system, since a connection that says nothing can upset the server. */
function isListening(port) {
  const address = `0100007F:${port.toString(16).toUpperCase().padStart(4, '0')}`;
  return fs.readFileSync('/proc/net/tcp', 'utf8').includes(`${address} 00000000:0000 0A`);
}

async function startServer() {
  const port = await freePorts();
  const child = spawn(process.env.POCLD, ['-a', HOST, '-p', `${port}`], { stdio: 'ignore' });
  const ended = once(child, 'exit');
  const stop = () => (child.kill('SIGKILL'), ended);
  for (let tries = 0; !isListening(port + 1); tries++) {
    if (tries === 600 || child.exitCode !== null) {
      await stop();
      throw new Error(`pocld did not start on port ${port}`);
    }
    await sleep(50);
  }
  return { port, pid: child.pid, stop };
}

/** The variables with which a process sees these servers' devices, and no others. */
function clientOf(servers) {
  return {
    OCL_ICD_VENDORS: process.env.POCL_REMOTE_ICD,
    POCL_DEVICES: servers.map(() => 'remote').join(' '),
    ...Object.fromEntries(
      servers.map(({ port }, index) => [`POCL_REMOTE${index}_PARAMETERS`, `${HOST}:${port}/0`]),
    ),
  };
}

module.exports = { clientOf, startServer };
