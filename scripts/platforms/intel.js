// Intel's GPU runtime and compiler, unpacked under .cache/ so that no other test sees the driver.
// With no hardware it checks calls and builds kernels, but executes nothing: results read as zeros.
const fs = require('node:fs');
const { delimiter, join } = require('node:path');
const { unpackDebian } = require('./debian-archive');

const PACKAGES = { release: 'bookworm', architecture: 'amd64', packages: ['intel-opencl-icd'] };

/** What each product needs besides its name. */
const PRODUCTS = {
  tgllp: {},
  dg1: {},
  dg2: { HardwareInfoOverride: '8x4x16', ForceDeviceId: '0x56a0' },
};

/** Node must keep this machine's own C and C++ libraries, and its loader. */
const HOSTS_OWN = /^lib(stdc\+\+|gcc_s|OpenCL)\./;

/** A folder with the runtime's libraries. glibc's are in /lib, and so are left out. */
function linkLibraries(root) {
  const [from, to] = [join(root, 'usr/lib/x86_64-linux-gnu'), join(root, 'libraries')];
  if (fs.existsSync(to)) return to;
  const draft = fs.mkdtempSync(`${to}-`);
  for (const name of fs.readdirSync(from).filter((each) => !HOSTS_OWN.test(each)))
    fs.symlinkSync(join(from, name), join(draft, name));
  fs.renameSync(draft, to);
  return to;
}

/**
 * The variables with which the loader finds that product and no other device, and `ocloc` is on
 * the path.
 */
async function intelEnvironment(product) {
  if (!Object.hasOwn(PRODUCTS, product)) {
    const expected = Object.keys(PRODUCTS).join(', ');
    throw new Error(`Invalid product: expected one of ${expected}, but received ${product}`);
  }
  const root = await unpackDebian('intel', PACKAGES);
  const libraries = linkLibraries(root);
  const icd = join(root, 'intel.icd');
  if (!fs.existsSync(icd))
    fs.writeFileSync(icd, `${join(libraries, 'intel-opencl', 'libigdrcl.so')}\n`);
  return {
    OCL_ICD_VENDORS: icd,
    LD_LIBRARY_PATH: libraries,
    PATH: [process.env.PATH, join(root, 'usr/bin')].join(delimiter),
    NEOReadDebugKeys: '1',
    // Commands go to a file. Other modes connect to a simulator over TCP.
    SetCommandStreamReceiver: '1',
    AUBDumpCaptureFileName: join(root, `${product}.aub`),
    ProductFamilyOverride: product,
    ...PRODUCTS[product],
  };
}

module.exports = { INTEL_PRODUCTS: Object.keys(PRODUCTS), intelEnvironment };
