// Reads from a binary what it needs of a system and what it exports, and refuses what may not ship.
const { runTool } = require('../test-builds');

const ENTRY_POINTS = ['napi_register_module_v1', 'node_api_module_get_api_version_v1'];
/** 2.28, as in RHEL 8, and as Node's own binaries need. */
const NEWEST_GLIBC_MINOR = 28;
const GLIBC_LIBRARIES = /^(lib(c|m|dl|pthread|rt)|ld-linux-[\w-]+)\.so\.\d$/;
const WINDOWS_LIBRARIES = /^(kernel32|msvcrt|advapi32)\.dll$/i;
/** What the program that loads the addon provides. */
const FROM_HOST = /^(napi|node_api)_/;

const allOf = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
const unique = (items) => [...new Set(items)];

async function readElf(file) {
  const args = ['--wide', '--file-header', '--dynamic', '--dyn-syms', '--version-info', file];
  const { stdout } = await runTool('readelf', args, { env: { LC_ALL: 'C' } });
  const versions = unique(allOf(stdout, /Name: (\S+) +Flags:/g));
  const minorOf = (version) => Number(/^GLIBC_2\.(\d+)/.exec(version)?.[1] ?? Infinity);
  const unversioned = allOf(stdout, /GLOBAL +DEFAULT +UND (\w+)$/gm);
  return {
    machine: /Machine: +(.*)/.exec(stdout)[1],
    libraries: allOf(stdout, /\(NEEDED\).*\[(.*)\]/g),
    exports: allOf(stdout, /(?:GLOBAL|WEAK|UNIQUE) +(?:DEFAULT|PROTECTED) +\d+ (\w+)/g),
    unavailable: [
      ...versions.filter((version) => minorOf(version) > NEWEST_GLIBC_MINOR),
      ...unversioned.filter((name) => !FROM_HOST.test(name)),
    ],
    system: `glibc 2.${Math.max(...versions.map(minorOf))}`,
  };
}

async function readPe(file) {
  const { stdout } = await runTool('x86_64-w64-mingw32-objdump', ['-p', file], {
    env: { LC_ALL: 'C' },
  });
  const names = /\[Ordinal\/Name Pointer\] Table.*\n([^]*?)\n\n/.exec(stdout)?.[1] ?? '';
  return {
    machine: /file format (.*)/.exec(stdout)[1],
    libraries: allOf(stdout, /DLL Name: (.*)/g),
    exports: allOf(names, /(\S+)$/gm),
    unavailable: [],
    system: 'Windows',
  };
}

const RULES = {
  'linux-x64': { read: readElf, machine: /X86-64/, libraries: GLIBC_LIBRARIES },
  'linux-arm64': { read: readElf, machine: /AArch64/, libraries: GLIBC_LIBRARIES },
  'win32-x64': { read: readPe, machine: /pei-x86-64/, libraries: WINDOWS_LIBRARIES },
};

/** Returns a line that says what the binary needs. Throws with every reason that it may not ship. */
async function checkBinary(target, file) {
  const rules = RULES[target];
  const { machine, libraries, exports, unavailable, system } = await rules.read(file);
  const problems = Object.entries({
    'is for': rules.machine.test(machine) ? [] : [machine],
    needs: [...libraries.filter((name) => !rules.libraries.test(name)), ...unavailable],
    exports: exports.filter((name) => !ENTRY_POINTS.includes(name)),
    'does not export': ENTRY_POINTS.filter((name) => !exports.includes(name)),
  })
    .filter(([, found]) => found.length > 0)
    .map(([verb, found]) => `  it ${verb} ${found.join(', ')}`);
  if (problems.length > 0)
    throw new Error([`${file} may not ship for ${target}:`, ...problems].join('\n'));
  return `needs ${system} (${libraries.join(', ')}), and exports only the entry points`;
}

module.exports = { checkBinary, readPe };
