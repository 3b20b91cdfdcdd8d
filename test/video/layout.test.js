const { expect } = require('chai');
const { frameLayout } = require('nodencl/video');
const { FORMATS, noise, pack, planesOf } = require('./support/pictures');

describe('video: frameLayout', function () {
  for (const format of Object.keys(FORMATS)) {
    it(`gives the size of a packed ${format} frame`, function () {
      for (const width of [2, 48, 50, 718]) {
        const frame = pack(format, noise(format, width, 6));
        expect(frameLayout(format, width, 6).bytes).to.equal(frame.length);
      }
    });
  }

  it('rounds chroma up at odd sizes', function () {
    for (const format of Object.keys(FORMATS).filter((name) => name !== 'v210')) {
      expect(frameLayout(format, 65, 3).planes, format).to.eql(planesOf(format, 65, 3));
    }
  });

  it('pads v210 rows to 128 bytes', function () {
    const strideOf = (width) => frameLayout('v210', width, 1).planes[0].stride;
    expect([718, 1280, 1920, 2048, 4096].map(strideOf)).to.eql([1920, 3456, 5120, 5504, 11008]);
  });

  it('lists the planes in order', function () {
    expect(frameLayout('yuv420p10le', 1920, 1080)).to.eql({
      planes: [
        { offset: 0, stride: 3840, rows: 1080, bytes: 4147200 },
        { offset: 4147200, stride: 1920, rows: 540, bytes: 1036800 },
        { offset: 5184000, stride: 1920, rows: 540, bytes: 1036800 },
      ],
      bytes: 6220800,
    });
  });

  for (const [args, message] of [
    [['v211', 2, 2], /format.*one of v210, .*rgbaf32.*v211/],
    [['toString', 2, 2], /format.*toString/],
    [['v210', 719, 2], /width.*even.*719/],
    [['v210', '720', 2], /width.*720/],
    [['v210', 16386, 2], /width.*16384.*16386/],
    [['v210', 2, 0], /height.*from 1.*0/],
    [['v210', 2, 1.5], /height.*integer.*1\.5/],
  ]) {
    it(`refuses ${JSON.stringify(args)}`, function () {
      expect(() => frameLayout(...args)).to.throw(message);
    });
  }
});
