// Packages of any Debian release and architecture, unpacked under .cache/ without being installed.
const fs = require('node:fs');
const { dirname, join, relative } = require('node:path');
const { CACHE } = require('../files');
const { installPackages } = require('../system-packages');
const { inParallel, runTool } = require('../test-builds');

const KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg';

/** DEBIAN_MIRROR, or the mirror that apt uses, or on Ubuntu the one that debootstrap would. */
async function debianMirror() {
  installPackages("Debian's archive", ['debian-archive-keyring', 'debootstrap']);
  if (process.env.DEBIAN_MIRROR) return process.env.DEBIAN_MIRROR;
  const listing = ['indextargets', '--format', '$(REPO_URI)', 'Label: Debian'];
  const [configured] = (await runTool('apt-get', listing)).stdout.split('\n');
  if (configured) return configured;
  return /^DEF_MIRROR="(.*)"/m.exec(fs.readFileSync('/usr/sbin/debootstrap', 'utf8'))[1];
}

/** Downloads with an apt state of its own, in which nothing is installed yet. */
async function download(state, { release, architecture, packages }) {
  for (const folder of ['lists/partial', 'archives/partial', 'none'])
    fs.mkdirSync(join(state, folder), { recursive: true });
  const source = `deb [signed-by=${KEYRING}] ${await debianMirror()} ${release} main\n`;
  fs.writeFileSync(join(state, 'sources.list'), source);
  fs.writeFileSync(join(state, 'status'), '');
  const options = Object.entries({
    'APT::Architecture': architecture,
    'APT::Architectures': architecture,
    'APT::Install-Recommends': 'false',
    'Acquire::Retries': '3',
    'Debug::NoLocking': 'true',
    'Dir::Cache': state,
    'Dir::State': state,
    'Dir::State::status': join(state, 'status'),
    'Dir::Etc::SourceList': join(state, 'sources.list'),
    'Dir::Etc::SourceParts': join(state, 'none'),
    'Dir::Etc::PreferencesParts': join(state, 'none'),
  }).flatMap(([name, value]) => ['-o', `${name}=${value}`]);
  await runTool('apt-get', [...options, '-qq', '--error-on=any', 'update']);
  await runTool('apt-get', [...options, '-qq', '--download-only', 'install', ...packages]);
  const archives = join(state, 'archives');
  return fs
    .readdirSync(archives)
    .filter((name) => name.endsWith('.deb'))
    .map((name) => join(archives, name));
}

/** An absolute link would lead out of the folder, to this machine's own libraries. */
async function makeLinksRelative(root) {
  const { stdout } = await runTool('find', [root, '-lname', '/*', '-print0']);
  for (const link of stdout.split('\0').filter(Boolean)) {
    const target = relative(dirname(link), join(root, fs.readlinkSync(link)));
    fs.unlinkSync(link);
    fs.symlinkSync(target, link);
  }
}

/** Unpacks `packages` of a `release` and `architecture`, with all they need. Returns the folder. */
async function unpackDebian(name, wanted) {
  const root = join(CACHE, name);
  const stamp = join(root, 'unpacked.json');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === JSON.stringify(wanted))
    return root;
  console.error(`nodencl: unpacking ${wanted.packages.join(', ')} of Debian ${wanted.release}`);
  fs.rmSync(root, { recursive: true, force: true });
  const state = join(root, 'apt');
  const archives = await download(state, wanted);
  await inParallel(archives, (archive) => runTool('dpkg-deb', ['-x', archive, root]));
  fs.rmSync(state, { recursive: true });
  await makeLinksRelative(root);
  fs.writeFileSync(stamp, JSON.stringify(wanted));
  return root;
}

module.exports = { debianMirror, KEYRING, unpackDebian };
