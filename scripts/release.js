// `npm run release`: leaves nodencl-<version>.tgz in the root, with a binary for each platform.
const { ROOT } = require('./files');
const { installDependencies } = require('./setup');

async function main() {
  installDependencies();
  // Only now, as it needs those dependencies.
  const { packRelease } = require('./release/pack');
  console.log(await packRelease(ROOT, console.log));
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
