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

  it('finds a circle of folders at any depth, though no file is in one', () => {
    expect(
      problemsOf({
        'lib/x/a/one.ts': "import '../b/deep/one';",
        'lib/x/a/two.ts': '',
        'lib/x/b/deep/one.ts': '',
        'lib/x/b/two.ts': "import '../a/two'; import '../types';",
        'lib/x/types.ts': '',
        'lib/x/main.ts': "import './b/two';",
      }),
    ).to.deep.equal([
      'A circle of folders: lib/x/a -> lib/x/b -> lib/x/a ' +
        '(lib/x/a/one.ts -> lib/x/b/deep/one.ts, lib/x/b/two.ts -> lib/x/a/two.ts)',
    ]);
  });

  it('keeps video and compute apart and on the public API, and the language below the core', () => {
    expect(
      problemsOf({
        'lib/base/text.ts': '',
        'lib/compute/map.ts': "import '../index'; import '../base/text'; import '../memory/pool';",
        'lib/language/parse.ts': "import '../base/text'; import '../index';",
        'lib/memory/pool.ts': "import '../language/parse';",
        'lib/video/chain.ts': "import '../language/parse'; import '../compute/map';",
      }),
    ).to.deep.equal([
      'lib/compute may not depend on lib: lib/compute/map.ts -> lib/memory/pool.ts',
      'lib/language may not depend on lib: lib/language/parse.ts -> lib/index.ts',
      'lib/video may not depend on lib/compute: lib/video/chain.ts -> lib/compute/map.ts',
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
