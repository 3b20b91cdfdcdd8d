// Lint's check of imports must be able to fail.
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { expect } = require('chai');
const { importProblems } = require('../../scripts/check-imports');
const { temporaryFolder } = require('../support');

function problemsOf(files) {
  const root = temporaryFolder();
  for (const [path, text] of Object.entries({ 'lib/index.ts': '', 'src/cl/api.h': '', ...files })) {
    fs.mkdirSync(dirname(join(root, path)), { recursive: true });
    fs.writeFileSync(join(root, path), text);
  }
  return importProblems(root);
}

describe('the check of imports', () => {
  it('finds a circle through every kind of import, and through headers', () => {
    expect(
      problemsOf({
        'lib/a.ts': "import type { B } from './b';",
        'lib/b.ts': "export * from './c';",
        'lib/c/index.ts': "type D = import('../d').D;",
        'lib/d.ts': "const later = () => require('./a');",
        'src/core/x.h': '#include "core/y.h"',
        'src/core/y.h': '#include "x.h"',
      }),
    ).to.deep.equal([
      'A circle: lib/a.ts -> lib/b.ts -> lib/c/index.ts -> lib/d.ts -> lib/a.ts',
      'A circle: src/core/x.h -> src/core/y.h -> src/core/x.h',
    ]);
  });

  it('finds what points the wrong way, and allows the rest', () => {
    expect(
      problemsOf({
        'lib/cli/main.ts': "import '../video/chain';",
        'lib/video/chain.ts': "import '..'; // import '../cli/main';",
        'lib/memory/pool.ts': "import { type Chain } from '../video/chain';",
        'lib/native/addon.ts': "import '../index';",
        'src/napi/addon.h': '#include "cl/api.h"',
        'src/core/device.cpp': '#include "napi/addon.h"',
        'src/other/thing.h': '',
      }),
    ).to.deep.equal([
      'lib may not depend on lib/video: lib/memory/pool.ts -> lib/video/chain.ts',
      'lib/native may not depend on lib: lib/native/addon.ts -> lib/index.ts',
      'src/core may not depend on src/napi: src/core/device.cpp -> src/napi/addon.h',
      'In no layer: src/other/thing.h',
    ]);
  });
});
