// How soon the page of `nodencl preview` shows each change, in
// Chromium on the same cores, and the server's memory while a 1080p clip is scrubbed.
/* global document, MutationObserver, requestAnimationFrame, window */
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { ROOT } = require('../../scripts/files');
const { prepareBrowser } = require('../../scripts/platforms/chromium');
const { launchBrowser, openPage, startPreview } = require('../../test/preview/support/browser');
const { quantile } = require('../statistics');
const { atMost, table } = require('./tables');

const LOOK = fs.readFileSync(join(ROOT, 'examples', 'look.cl'), 'utf8');
const FRAMES = 100;
const CLIP = `-v error -f lavfi -i testsrc2=s=1920x1080,noise=alls=6:allf=t -frames:v ${FRAMES} -pix_fmt yuv422p10le -strict -1 clip.y4m`;
const SCRUBS = 90;

/** From just before `act` until the page has been painted with a change to an element. */
async function msUntil(page, id, pattern, act) {
  const listen = ([name, source]) => {
    const watched = document.getElementById(name);
    window.painted = new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (!new RegExp(source).test(watched.textContent)) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(Date.now())));
      });
      observer.observe(watched, { childList: true });
    });
  };
  await page.evaluate(listen, [id, pattern]);
  const start = Date.now();
  await act();
  return (await page.evaluate(() => window.painted)) - start;
}

function slide(page, selector, value) {
  const move = ([name, to]) => {
    const slider = Object.assign(document.querySelector(name), { value: to });
    slider.dispatchEvent(new Event('input'));
  };
  return msUntil(page, 'position', '', () => page.evaluate(move, [selector, value]));
}

async function timeChanges(page, save, residentMb) {
  const samples = { control: [], zoomed: [], typo: [], edit: [], scrub: [] };
  for (let at = 0; at < 30; at++)
    samples.control.push(await slide(page, 'fieldset input', at / 30));
  for (let at = 0; at < 5; at++) {
    // A number that no driver has in its cache.
    const edited = LOOK.replace('0.18', 0.17 + Math.random() / 50);
    const broken = edited.replace('exp2(stops)', 'exp2(stosp)');
    samples.typo.push(await msUntil(page, 'status', 'Error', () => save(broken)));
    samples.edit.push(await msUntil(page, 'status', 'Live', () => save(edited)));
  }
  const resident = [];
  for (let at = 0; at < SCRUBS; at++) {
    samples.scrub.push(await slide(page, '#timeline', (at * 37) % FRAMES));
    resident.push(residentMb());
  }
  await page.keyboard.press('1');
  await page.locator('#after[width="1920"]').waitFor();
  for (let at = 0; at < 10; at++) samples.zoomed.push(await slide(page, 'fieldset input', at / 10));
  const row = (change, key, targetMs) => ({
    change,
    medianMs: quantile(samples[key], 0.5),
    worstMs: quantile(samples[key], 1),
    targetMs,
  });
  const third = (at) => Math.max(...resident.slice((at * SCRUBS) / 3, ((at + 1) * SCRUBS) / 3));
  return {
    changes: [
      row('A moved control', 'control', 150),
      row('A moved control, at one pixel for one', 'zoomed', 150),
      row('A typo', 'typo', 300),
      row('An edit', 'edit', 2000),
      row('A jump to another frame', 'scrub'),
    ],
    peakMbByThirdOfScrubbing: [0, 1, 2].map(third),
  };
}

async function measurePreview() {
  Object.assign(process.env, await prepareBrowser());
  const cwd = fs.mkdtempSync(join(tmpdir(), 'nodencl-bench-'));
  const save = (text) => fs.writeFileSync(join(cwd, 'look.cl'), text);
  let preview, browser;
  try {
    execFileSync('ffmpeg', CLIP.split(' '), { cwd });
    save(LOOK);
    preview = await startPreview(['clip.y4m', '--shade', 'look.cl', '--no-open'], { cwd });
    browser = await launchBrowser();
    const status = () => fs.readFileSync(`/proc/${preview.pid}/status`, 'utf8');
    const residentMb = () => Math.round(/VmRSS:\s*(\d+)/.exec(status())[1] / 1024);
    return await timeChanges(await openPage(browser, preview.url), save, residentMb);
  } finally {
    await Promise.all([browser?.close(), preview?.stop()]);
    fs.rmSync(cwd, { recursive: true });
  }
}

async function measure() {
  const data = await measurePreview();
  const { changes, peakMbByThirdOfScrubbing: peaks } = data;
  const rows = changes.map(({ change, medianMs, worstMs }) => [
    change,
    `${medianMs} ms`,
    `${worstMs} ms`,
  ]);
  const memory = `The server's memory peaks at ${peaks.join(', ')} MB in the three thirds of ${SCRUBS} jumps.`;
  return {
    data,
    tables: { preview: `${table(['Change', 'Median', 'Worst'], rows)}\n\n${memory}` },
    targets: [
      ...changes
        .filter(({ targetMs }) => targetMs)
        .map(({ change, medianMs, targetMs }) => atMost(`${change}: ms`, medianMs, targetMs)),
      atMost('Memory in the last third of scrubbing, over the second', peaks[2] / peaks[1], 1.1),
    ],
  };
}

module.exports = { measure };
