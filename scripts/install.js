// Runs when the package is installed: compiles the addon unless one that came with it loads.
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const { compileAddon } = require('./compile-addon');

// In a process of its own, since a binary for another C library may crash instead of failing.
const load = `require(${JSON.stringify(join(__dirname, '..', 'dist', 'native', 'load-addon.js'))}).loadAddon()`;
const loads = spawnSync(process.execPath, ['-e', load], { stdio: 'ignore' }).status === 0;

if (!loads && !compileAddon('rebuild')) process.exitCode = 1;
