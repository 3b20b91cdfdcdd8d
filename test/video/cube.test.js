const { expect } = require('chai');
const fc = require('fast-check');
const { OpenCLError } = require('nodencl');
const { parseCube } = require('../../dist/video/steps/cube');

const ROWS = ['0 0 0', '1 0 0', '0 1 0', '1 1 0', '0 0 1', '1 0 1', '0 1 1', '1.5 -0.25 0.125'];
const CLEAN = ['LUT_3D_SIZE 2', ...ROWS, ''].join('\n');
const VALUES = Float32Array.from(ROWS.join(' ').split(' '));
const UNIT = { low: [0, 0, 0], high: [1, 1, 1] };
const TITLED = `TITLE "Été #2"\n# © 2020\n${CLEAN}`;
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('video: reading a .cube file', function () {
  for (const [way, file] of Object.entries({
    'as text': CLEAN,
    'as bytes': new Uint8Array(Buffer.from(CLEAN)),
    'with a title and a comment': Buffer.from(TITLED),
    'in Latin-1': Buffer.from(TITLED, 'latin1'),
    'with a byte-order mark': Buffer.from(`\uFEFF${CLEAN}`),
    'as text with a byte-order mark': `\uFEFF${TITLED}`,
    'in UTF-16': utf16(`\uFEFF${TITLED}`),
    'in big-endian UTF-16': utf16(`\uFEFF${TITLED}`).swap16(),
    'in UTF-16 with no mark': utf16(CLEAN),
    'with CRLF': CLEAN.replaceAll('\n', '\r\n'),
    'with CR': CLEAN.replaceAll('\n', '\r'),
    'with tabs': CLEAN.replaceAll(' ', '\t'),
    'with no-break spaces': CLEAN.replaceAll(' ', '\u00A0'),
    'with indents and blank lines': CLEAN.replaceAll('\n', '  \n\n \t'),
    'with a comment on every line': CLEAN.replaceAll('\n', ' # 1 2 3\n'),
    'with no last newline': CLEAN.trim(),
    "with DOS's end of file": `${CLEAN}\x1A`,
    'in lower case': TITLED.toLowerCase(),
    'with other spellings of numbers': CLEAN.replace('1.5 -0.25 0.125', '+15E-1 -.25 1.25e-001'),
    "with Adobe's domain": `DOMAIN_MIN 0.0 0.0 0.0\nDOMAIN_MAX 1. 1. 1.\n${CLEAN}`,
    "with Resolve's range": `BMD_TITLE x\nLUT_3D_INPUT_RANGE 0.0 1.0\n${CLEAN}`,
    'with both': `LUT_3D_INPUT_RANGE 0 1\nDOMAIN_MAX 1 1 1\n${CLEAN}`,
  })) {
    it(`gives the same table ${way}`, function () {
      expect(parseCube(file)).to.eql({ cube: { size: 2, ...UNIT, values: VALUES } });
    });
  }

  it("takes Adobe's domain for each channel", function () {
    expect(parseCube('LUT_1D_SIZE 2\nDOMAIN_MIN -1 0 1\nDOMAIN_MAX 2 3 4\n1 2 3\n4 5 6')).to.eql({
      shaper: {
        size: 2,
        low: [-1, 0, 1],
        high: [2, 3, 4],
        values: Float32Array.of(1, 2, 3, 4, 5, 6),
      },
    });
  });

  it("takes Resolve's shaper from the first rows, whichever size comes first", function () {
    const header = 'LUT_3D_SIZE 2\nLUT_3D_INPUT_RANGE 0 2\nLUT_1D_SIZE 2\nLUT_1D_INPUT_RANGE -1 4';
    expect(parseCube([header, '1 2 3', '4 5 6', ...ROWS].join('\n'))).to.eql({
      shaper: {
        size: 2,
        low: [-1, -1, -1],
        high: [4, 4, 4],
        values: Float32Array.of(1, 2, 3, 4, 5, 6),
      },
      cube: { size: 2, low: [0, 0, 0], high: [2, 2, 2], values: VALUES },
    });
  });

  it("puts black and white at 64 and 940 for Resolve's video range", function () {
    const rows = [64, 940].map((code) => `${code / 1023} `.repeat(3)).join('\n');
    const { shaper } = parseCube(`LUT_1D_SIZE 2\nLUT_IN_VIDEO_RANGE\nLUT_OUT_VIDEO_RANGE\n${rows}`);
    const placeOf = (signal) => (signal - shaper.low[0]) / (shaper.high[0] - shaper.low[0]);
    expect(1023 * placeOf(0)).to.be.closeTo(64, 1e-9);
    expect(1023 * placeOf(1)).to.be.closeTo(940, 1e-9);
    expect(shaper.values[0]).to.be.closeTo(0, 1e-6);
    expect(shaper.values[5]).to.be.closeTo(1, 1e-6);
  });

  for (const [fault, file, message] of [
    ['nothing', '', /LUT_3D_SIZE or LUT_1D_SIZE at line 1, .*end of the file/],
    ['no size', `# a\n${ROWS.join('\n')}`, /LUT_3D_SIZE or LUT_1D_SIZE at line 2, .*0 0 0/],
    ['a name', 'looks/warm.cube', /text or bytes, not its name/],
    ['a name with spaces', 'C:\\My looks\\warm 2.CUBE', /text or bytes, not its name/],
    ['another format', '<?xml version="1.0"?>', /keyword.*line 1.*xml/],
    ['a size of 1', '\r\nLUT_3D_SIZE 1', /from 2 to 256 at line 2/],
    ['a size of 257', 'LUT_3D_SIZE 257', /from 2 to 256 at line 1.*257/],
    ['a size of 2.5', 'LUT_3D_SIZE 2.5', /from 2 to 256/],
    ['a long shaper', 'LUT_1D_SIZE 65537', /from 2 to 65536/],
    ['two sizes', `LUT_3D_SIZE 3\n${CLEAN}`, /LUT_3D_SIZE of line 1 at line 2/],
    ['a short domain', `DOMAIN_MIN 0 0\n${CLEAN}`, /DOMAIN_MIN and 3 numbers at line 1/],
    ['an empty domain', `DOMAIN_MAX 1 0 1\n${CLEAN}`, /above its minimum at line 1/],
    ['two domains', `LUT_3D_INPUT_RANGE 0 2\nDOMAIN_MAX 1 1 1\n${CLEAN}`, /as line 1.*line 2/],
    ['a missing row', CLEAN.replace('1 0 0\n', ''), /row 8 of 8, at line 8.*end of the file/],
    ['a row too many', `${CLEAN}1 1 1`, /no more rows.*line 10/],
    ['a short row', CLEAN.replace('1 0 0', '1 0'), /row 2 of 8, at line 3.*"1 0"/],
    ['a long row', CLEAN.replace('1 0 0', '1 0 0 1'), /line 3/],
    ['decimal commas', CLEAN.replaceAll('.', ','), /decimal points.*line 9.*1,5/],
    ['NaN', CLEAN.replace('1.5', 'nan'), /line 9.*nan/],
    ['hexadecimal', CLEAN.replace('1.5', '0x1'), /line 9/],
    ['a number past a float', CLEAN.replace('1.5', '1e39'), /line 9/],
    [
      'a very long line',
      `LUT_3D_SIZE 2\n${'1'.repeat(1e6)}`,
      /line 2, but received "1{60}\.\.\."$/,
    ],
    ['a number', 33, /text or bytes.*33/],
    ['too many bytes', new Uint8Array(500e6 + 1), /at most 500 MB/],
  ]) {
    it(`refuses ${fault}`, function () {
      expect(() => parseCube(file))
        .to.throw(OpenCLError, message)
        .with.property('parameter', 'cube');
    });
  }

  it('gives whole, finite tables or names a line, whatever is done to a file', function () {
    const file = `LUT_1D_SIZE 2\nDOMAIN_MIN -1 -1 -1\n${CLEAN}0 0 0\n1 1 1\n`;
    const pieces = fc.oneof(
      fc.constantFrom(...'\n\r\t #-+.e09', '', 'LUT_3D_SIZE 256\n', 'LUT_3D_INPUT_RANGE 1 1\n'),
      fc.string({ unit: 'binary', maxLength: 3 }),
    );
    const edits = fc.array(fc.tuple(fc.nat(file.length), fc.nat(2), pieces), { maxLength: 4 });
    const outcomes = { read: 0, refused: 0 };
    const property = fc.property(edits, fc.constantFrom('utf8', 'utf16le'), (changes, encoding) => {
      const text = changes.reduce(
        (t, [at, cut, add]) => t.slice(0, at) + add + t.slice(at + cut),
        file,
      );
      let tables;
      try {
        tables = parseCube(Buffer.from(text, encoding));
      } catch (error) {
        expect(error).to.be.instanceOf(OpenCLError);
        expect(error.message).to.match(/at line [1-9]/);
        outcomes.refused++;
        return;
      }
      outcomes.read++;
      for (const [key, { size, low, high, values }] of Object.entries(tables)) {
        expect(values.length).to.equal(3 * size ** (key === 'cube' ? 3 : 1));
        expect(values.every(Number.isFinite)).to.equal(true);
        expect(low.every((value, c) => value < high[c])).to.equal(true);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
    expect(Math.min(outcomes.read, outcomes.refused)).to.be.above(300);
  });
});
