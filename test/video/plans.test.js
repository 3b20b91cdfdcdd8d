// Chains as plain data: none of these tests has a device.
const { expect } = require('chai');
const { OpenCLError } = require('nodencl');
const { source } = require('nodencl/video');
const { cubeText } = require('./support/recipes');
const { GAIN, SAME, look } = require('./support/shades');

const HD = { format: 'v210', width: 1920, height: 1080, colour: 'bt709' };
const [a, b, c] = ['a', 'b', 'c'].map((name) => source(name, HD));
const uhd = source('uhd', { ...HD, width: 3840, height: 2160, colour: 'bt2100-pq' });
const logo = source('logo', { format: 'rgba', width: 256, height: 128, colour: 'srgb' });
const cube = cubeText({ cube: { size: 2, at: look } });
const fields = { previous: b, next: c, order: 'tff', field: 0 };

describe('video: the plan of a chain', function () {
  const [UP, DOWN] = [
    ['chroma up to 4:4:4', "Y'CbCr to R'G'B'"],
    ["R'G'B' to Y'CbCr", 'chroma down to 4:2:2'],
  ];

  for (const [title, chain, output, middle] of [
    ['a repack converts nothing', a, { format: 'p210le' }, []],
    ['a scale to the same size is nothing', a.scale({ width: 1920, height: 1080 }), {}, []],
    [
      'a matrix alone needs no light',
      a,
      { colour: { primaries: 1, transfer: 1, matrix: 6 } },
      [...UP, ...DOWN],
    ],
    [
      'two shades share one trip to light',
      a.shade(SAME.text).shade(GAIN.text),
      {},
      [...UP, 'BT.1886 to light', 'shade same', 'shade lift', 'light to BT.1886', ...DOWN],
    ],
    [
      'steps on the signal need no light',
      a.shade(SAME.text, { in: 'signal' }).lut(cube),
      {},
      [...UP, 'shade same', '3D LUT of 2 points', ...DOWN],
    ],
    ['a dissolve keeps its components', a.mix(b, { amount: 't' }), {}, ['read b', 'mix']],
    ['so does a deinterlace', a.deinterlace(fields), {}, ['read b', 'read c', 'deinterlace']],
  ]) {
    it(title, function () {
      expect(chain.plan(output)).to.eql([
        ['read a', ...middle, `write ${output.format ?? 'v210'}`],
      ]);
    });
  }

  it('scales in the components that a picture has', function () {
    const passes = a.scale({ width: 1280, height: 720 }).plan();
    expect(passes.length).to.be.at.most(2);
    expect(passes.join())
      .to.match(/scale/)
      .and.not.match(/chroma|R'G'B'|light/);
  });

  it('needs no further pass for all that follows a scale', function () {
    const scaled = uhd.scale({ width: 1920, height: 1080 });
    const passes = scaled
      .toneMap({ to: 'bt709' })
      .shade(GAIN.text)
      .overlay(logo, { x: 'x', y: 60 })
      .plan({ dither: true });
    expect(passes).to.have.length(scaled.plan().length);
    expect(passes.at(-1).join()).to.match(
      /PQ to light,bt2020 to bt709 primaries,tone map,.*shade lift,light to BT.1886,.*overlay,dither/,
    );
  });

  it('fuses every step that works pixel by pixel', function () {
    const chain = uhd
      .crop({ x: 0, y: 0, width: 1280, height: 720 })
      .toneMap({ to: 'bt709' })
      .lut(cube)
      .pad({ width: 1920, height: 1080, x: 320, y: 180 })
      .mix(b, { amount: 0.5 })
      .overlay(logo, { x: 0, y: 0 })
      .shade(SAME.text);
    expect(chain.plan({ format: 'p010le' })).to.have.length(1);
  });

  it('leaves a chain as it was when a step is added', function () {
    const size = { width: 640, height: 360 };
    const small = a.scale(size);
    const before = small.plan();
    size.width = 2;
    small.shade(SAME.text).crop({ x: 0, y: 0, width: 2, height: 2 });
    expect(small.plan()).to.eql(before);
    expect([a.picture.width, small.picture.width]).to.eql([1920, 640]);
  });

  it('plans a chain that uses each link twice, thirty deep, without doubling each time', function () {
    let chain = a;
    for (let n = 0; n < 30; n++) chain = chain.mix(chain.shade(SAME.text), { amount: 0.5 });
    expect(chain.plan().length).to.be.at.most(60);
  });
});

describe('video: a chain refuses', function () {
  const size = { width: 64, height: 64 };
  for (const [make, message] of [
    [() => source('output', HD), /name.*output/],
    [() => source('', HD), /name/],
    [() => source('a', { ...HD, color: 'bt709' }), /colour.*color/],
    [() => a.scale({ width: 0, height: 2 }), /width.*from 1.*0/],
    [() => a.scale({ width: 640 }), /height.*undefined/],
    [() => a.scale({ ...size, filter: 'nearest' }), /filter.*bilinear, bicubic, lanczos.*nearest/],
    [() => a.scale({ ...size, in: 'linear' }), /in.*light.*linear/],
    [() => a.scale({ width: 63, height: 2 }).plan(), /width.*even.*63/],
    [() => a.crop({ ...size, x: 1900, y: 0 }), /x.*1856.*1900/],
    [() => a.crop({ ...size, x: 0.5, y: 0 }), /x.*integer.*0\.5/],
    [() => a.crop({ x: 0, y: 0, width: 2000, height: 2 }), /width.*1920.*2000/],
    [() => a.pad({ ...size, x: 0, y: 0 }), /width.*1920.*64/],
    [() => a.overlay(HD, { x: 0, y: 0 }), /other.*chain/],
    [() => a.overlay(logo, { x: 0, y: 0, opacity: 80 }), /opacity.*0 to 1.*80/],
    [() => a.overlay(logo, { x: NaN, y: 0 }), /x.*NaN/],
    [() => a.mix(logo, { amount: 0.5 }), /other.*1920.*256/],
    [() => a.mix(b, {}), /amount.*undefined/],
    [() => a.mix(source('a', { ...HD, format: 'p210le' }), { amount: 0 }).plan(), /name.*'a'/],
    [() => a.toneMap({ to: 'bt709' }), /HDR|PQ|smpte2084/],
    [() => uhd.toneMap({ to: 'bt2100-hlg' }), /to.*SDR/],
    [() => uhd.toneMap({ to: 'bt709', peak: 100 }), /peak.*203.*100/],
    [() => a.lut('LUT_3D_SIZE 2\n0 0'), /cube.*line 2/],
    [() => a.deinterlace({ ...fields, order: 'top' }), /order.*tff, bff.*top/],
    [() => a.deinterlace({ ...fields, field: 2 }), /field.*0 to 1.*2/],
    [() => a.deinterlace({ ...fields, next: logo }), /next.*1920.*256/],
    [() => a.shade('float f(float x) { return x; }'), /takes and returns a Pixel/],
    [() => a.shade(SAME.text, { name: 'other' }), /name.*same.*other/],
    [() => a.shade('Pixel f(Pixel p, global float *out) { return p; }'), /1:32.*global const/],
    [() => a.plan({ width: 1280 }), /width.*1920.*1280/],
    [() => a.plan({ dither: 'yes' }), /dither.*true, false.*yes/],
  ]) {
    it(String(make).slice(6), function () {
      expect(make).to.throw(OpenCLError, message);
    });
  }
});
