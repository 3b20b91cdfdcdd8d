/* global document, getComputedStyle */
const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { expect } = require('chai');
const { workspace } = require('../command/support');
const { launchBrowser, openPage, startPreview, untilStatus } = require('./support/browser');
const { BARS, barsClip, FRAMES, HEIGHT, WIDTH } = require('./support/clip');

const CLIP = `<img src=x> it's.y4m`;
const shade = (body = '') => `#include "tint.h"
Pixel f(Pixel p, float gain [[range(0, 2)]] = 1, bool mute = false) {
  p.r *= gain * RED; p.g *= gain; p.b *= mute ? 0 : gain;
  ${body}
  return p;
}`;
const cube = (blue) => `LUT_1D_SIZE 2\n0 0 0\n1 1 ${blue}\n`;
/** What a screen is sent for the grey bar, at a gain in light. */
const screenGrey = (gain) => Math.round(255 * (1.055 * 0.75 * gain ** (1 / 2.4) - 0.055));

/** Tries a check until it passes, since the page follows each change in its own time. */
async function eventually(check) {
  for (const end = Date.now() + 60_000; ; await sleep(25)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

describe('the preview, in a browser', () => {
  const space = workspace({
    [CLIP]: barsClip(),
    'f.cl': shade(),
    'tint.h': '#define RED 1\n',
    'a.cube': cube(1),
  });
  const cwd = space.pathOf('');
  const save = (name, text) => fs.writeFileSync(space.pathOf(name), text);
  let browser, preview, page;

  const shows = (id, rgb) =>
    eventually(async () => {
      const read = (canvas) => [...canvas.getContext('2d').getImageData(16, 50, 1, 1).data];
      const pixel = await page.$eval(id, read);
      rgb.forEach((value, c) => expect(pixel[c], `${id} ${pixel}`).to.be.closeTo(value, 1));
    });
  const says = (id, text) =>
    eventually(async () => expect(await page.innerText(id)).to.match(text));
  const [FULL, HALF] = [screenGrey(1), screenGrey(0.5)];

  async function pointAt(x, y) {
    const box = await page.locator('#after').boundingBox();
    const scale = box.width / WIDTH;
    await page.mouse.move(box.x + (x + 0.5) * scale, box.y + (y + 0.5) * scale);
    await says('#place', new RegExp(`^${x}, ${y}$`));
  }

  before(async () => {
    const effect = ['--input-colour', 'bt709', '--lut', 'a.cube', '--shade', 'f.cl'];
    preview = await startPreview([CLIP, '--no-open', ...effect], { cwd });
    browser = await launchBrowser();
    page = await openPage(browser, preview.url);
  });
  afterEach(() => expect(page.complaints).to.deep.equal([]));
  after(() => Promise.all([browser?.close(), preview?.stop()]));

  it('puts each colour bar on its level and in its box', async () => {
    /** The places of the trace's bright pixels, and the middles of the graticule's lines. */
    const seen = (id) =>
      page.$eval(id, (canvas) => {
        const { width, height } = canvas;
        const { data } = canvas.getContext('2d').getImageData(0, 0, width, height);
        const found = { width, height, trace: [], lines: [] };
        for (let at = 0; at < width * height; at++) {
          const [red, , blue, alpha] = data.subarray(4 * at, 4 * at + 4);
          const place = { x: (at % width) + 0.5, y: Math.floor(at / width) + 0.5 };
          if (alpha > 100) found[red - blue > 80 ? 'lines' : 'trace'].push(place);
        }
        return found;
      });
    const near = (places, x, y, reach) =>
      places.filter((place) => Math.abs(place.x - x) <= reach && Math.abs(place.y - y) <= reach);

    const waveform = await seen('#waveform');
    const limits = waveform.lines.filter(({ x }) => x === 100.5).map(({ y }) => y);
    const [white, black] = [Math.min(...limits), Math.max(...limits)];
    const levels = BARS.map(([luma], bar) => {
      const x = 42 + ((waveform.width - 84) * (bar + 0.5)) / 8;
      return near(waveform.trace, x, black + ((white - black) * (luma - 64)) / 876, 2).length > 0;
    });
    expect(levels).to.not.include(false);

    const { width, height, trace, lines } = await seen('#vectorscope');
    const side = Math.min(width, height) - 14;
    for (const [, cb, cr] of BARS.slice(1, 7)) {
      const [x, y] = [
        width / 2 + (side * (cb - 512)) / 1024,
        height / 2 - (side * (cr - 512)) / 1024,
      ];
      expect(near(trace, x, y, 1.5), `dot at ${cb}, ${cr}`).to.not.be.empty;
      expect(near(lines, x, y, 6).length, `box at ${cb}, ${cr}`).to.be.above(12);
    }

    // Yellow is far enough in to stay in view.
    await page.getByRole('button', { name: '2×' }).click();
    const magnified = (await seen('#vectorscope')).trace;
    const [, cb, cr] = BARS[1].map((code) => (2 * side * (code - 512)) / 1024);
    expect(near(magnified, width / 2 + cb, height / 2 - cr, 2)).to.not.be.empty;

    const histogram = await seen('#histogram');
    const tall = histogram.trace.filter(({ y }) => y === 60.5).map(({ x }) => x);
    const codes = tall.map((x) => (1024 * (x - 14)) / (histogram.width - 32));
    const barOf = (code) => BARS.findIndex(([luma]) => Math.abs(luma - code) < 7);
    expect([...new Set(codes.map(barOf))]).to.have.members([0, 1, 2, 3, 4, 5, 6, 7]);
  });

  it('shows a moved control in the pixels, the numbers and the command', async () => {
    const slider = page.getByRole('slider', { name: 'gain' });
    expect([await slider.getAttribute('max'), await slider.inputValue()]).to.eql(['2', '1']);
    await slider.fill('0.5');
    await shows('#after', [HALF, HALF, HALF]);
    await shows('#before', [FULL, FULL, FULL]);
    await pointAt(17, 50);
    const [code, nits] = [64 + 657 * 0.5 ** (1 / 2.4), 203 * 0.75 ** 2.4];
    await says(
      '#pixel',
      new RegExp(`Before\\s721\\s512\\s512\\sAfter\\s${Math.round(code)}\\s512`),
    );
    await says('#pixel', new RegExp(`Before\\s${nits.toFixed(1)}\\s`));
    expect(await page.inputValue('#command')).to.match(/--shade f\.cl --set gain=0\.5$/);
    expect(await page.innerText('#timing')).to.match(/^[\d.]+ ms/);
    await page.getByRole('checkbox', { name: 'mute' }).check();
    await shows('#after', [HALF, HALF, 0]);
    await page.getByRole('checkbox', { name: 'mute' }).uncheck();
  });

  it('keeps the last good picture through an error, and moved controls through the mending', async () => {
    save('f.cl', shade('p.r = gian; // <b>'));
    await untilStatus(page, 'Error');
    await says('#problem-text', /f\.cl:4:9: .*gian[^]*\/\/ <b>/);
    await shows('#after', [HALF, HALF, HALF]);
    await page.getByRole('slider', { name: 'gain' }).fill('0.25');
    await shows('#after', Array(3).fill(screenGrey(0.25)));
    save('f.cl', shade('p.g *= 4;'));
    await shows('#after', [screenGrey(0.25), FULL, screenGrey(0.25)]);
    expect(await page.isVisible('#problem')).to.equal(false);
  });

  it('follows a save by rename, one by removal, a header and a table', async () => {
    await page.click('#reset');
    save('f.new', shade());
    fs.renameSync(space.pathOf('f.new'), space.pathOf('f.cl'));
    await shows('#after', [FULL, FULL, FULL]);
    fs.rmSync(space.pathOf('tint.h'));
    await untilStatus(page, 'Error');
    save('tint.h', '#define RED 0.5\n');
    await shows('#after', [HALF, FULL, FULL]);
    save('a.cube', cube(0));
    await shows('#after', [HALF, FULL, 0]);
  });

  it('works by keyboard', async () => {
    await page.focus('#viewer');
    await pointAt(3, HEIGHT - 1);
    for (const [key, frame] of [
      ['End', FRAMES - 1],
      ['Shift+ArrowLeft', FRAMES - 26],
      ['Home', 0],
      ['ArrowRight', 1],
    ]) {
      await page.keyboard.press(key);
      await says('#position', new RegExp(`^${frame} / ${FRAMES - 1}$`));
      await says('#pixel', new RegExp(`Before\\s${100 + frame}\\s`));
    }
    await page.keyboard.press('Space');
    await says('#position', /^\d\d /);
    await page.keyboard.press('k');
    expect(await page.getAttribute('#play', 'aria-pressed')).to.equal('false');

    for (const key of ['1', '+', '+', '+', '+', 'd', 'w', ']']) await page.keyboard.press(key);
    await says('#place', new RegExp(`^4, ${HEIGHT - 2}$`));
    expect((await page.locator('#after').boundingBox()).width).to.equal(16 * WIDTH);
    const rendering = (canvas) => getComputedStyle(canvas).imageRendering;
    expect(await page.$eval('#after', rendering)).to.equal('pixelated');
    const [before, whole] = await Promise.all(
      ['#before-layer', '#viewer'].map((id) => page.locator(id).boundingBox()),
    );
    expect(before.width / whole.width).to.be.closeTo(0.52, 0.001);
  });

  it("keeps a file's name as text, and fits a small laptop", async () => {
    expect(await page.innerText('#name')).to.equal(CLIP);
    expect(await page.locator('img, b').count()).to.equal(0);
    await page.setViewportSize({ width: 1280, height: 620 });
    const extent = () => [document.body.scrollWidth, document.body.scrollHeight];
    expect(await page.evaluate(extent)).to.deep.equal([1280, 620]);
  });

  it('says that HDR is tone-mapped, and that it has stopped', async () => {
    const hdr = await startPreview([CLIP, '--no-open', '--input-colour', 'bt2100-pq'], { cwd });
    try {
      const other = await openPage(browser, hdr.url);
      expect(await other.innerText('#display')).to.include('tone-mapped from 1000 cd/m²');
      expect(await other.innerText('#unit')).to.include('cd/m²');
      expect(await hdr.stop()).to.equal(0);
      await untilStatus(other, 'Stopped');
    } finally {
      await hdr.stop();
    }
  });

  it('says that a loop which never ends has stalled, and still stops at Ctrl-C', async () => {
    const loop = 'for (float t = 0; t < 1; t += step) p.r = p.r / 2 + t;';
    save('loop.cl', `Pixel f(Pixel p, float step [[range(0, 1)]] = 0.5f) { ${loop} return p; }`);
    const endless = await startPreview([CLIP, '--no-open', '--shade', 'loop.cl'], { cwd });
    try {
      const other = await openPage(browser, endless.url);
      await other.getByRole('slider', { name: 'step' }).fill('0');
      await untilStatus(other, 'Stalled');
      expect(await other.innerText('#problem-text')).to.include('never ends');
      expect(await endless.stop()).to.equal(0);
      await untilStatus(other, 'Stopped');
    } finally {
      await endless.stop();
    }
  });
});
