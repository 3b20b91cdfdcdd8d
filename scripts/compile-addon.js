// Compiles the addon with node-gyp. Shared by the install script and the build.
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { dirname, join } = require('node:path');

const NODE_PREFIX = dirname(dirname(process.execPath));
const NODE_HEADERS = join(NODE_PREFIX, 'include', 'node');

/** node-gyp downloads Node's headers unless it is shown the ones that came with Node. */
function headerOptions() {
  const hasHeaders = existsSync(join(NODE_HEADERS, 'node_api.h'));
  return hasHeaders && !process.env.npm_config_nodedir ? [`--nodedir=${NODE_PREFIX}`] : [];
}

/** `commands` are node-gyp's, such as `rebuild`. Returns whether it worked. */
function compileAddon(...commands) {
  const nodeGyp = require.resolve('node-gyp/bin/node-gyp.js');
  const args = [nodeGyp, ...commands, '--jobs=max', '--loglevel=error', ...headerOptions()];
  console.error('nodencl: compiling the addon, which takes about a minute');
  // make lists every file on standard output, where MSBuild puts its errors.
  const { status } = spawnSync(process.execPath, args, {
    cwd: join(__dirname, '..'),
    stdio: ['ignore', process.platform === 'win32' ? 2 : 'ignore', 2],
  });
  if (status !== 0) {
    console.error('nodencl: the addon did not compile. It needs a C++17 compiler and Python 3.');
  }
  return status === 0;
}

module.exports = { compileAddon, headerOptions };
