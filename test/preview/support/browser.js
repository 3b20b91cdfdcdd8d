// Starts a preview, and a browser on it. The benchmark uses this too.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');
const { ROOT } = require('../../../scripts/files');

const MAIN = join(ROOT, 'dist', 'cli', 'main.js');
const LAPTOP = { width: 1440, height: 800 };
/** The browser has no business with any host but ours. */
const OFFLINE = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** Resolves once it has printed its address. `stop` resolves to its exit code. */
async function startPreview(args, options, main = MAIN) {
  const child = spawn(process.execPath, [main, 'preview', ...args], options);
  const ended = once(child, 'close').then(([status]) => status);
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const [line] = await Promise.race([
    once(child.stdout, 'data'),
    ended.then((status) => Promise.reject(new Error(`The preview gave ${status}: ${stderr}`))),
  ]);
  const stop = () => (child.kill('SIGINT'), ended);
  return { url: String(line).trim(), pid: child.pid, stop, stderr: () => stderr };
}

function launchBrowser() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const { chromium } = require(process.env.NODENCL_PLAYWRIGHT);
  return chromium.launch({ executablePath: onPath.find(existsSync), args: OFFLINE });
}

const untilStatus = (page, text) => page.locator('#status', { hasText: text }).waitFor();

/** `page.complaints` lists its errors, and its requests to anywhere else. */
async function openPage(browser, url, options) {
  const page = await browser.newPage({ viewport: LAPTOP, ...options });
  page.setDefaultTimeout(60_000);
  page.complaints = [];
  page.on('pageerror', (error) => page.complaints.push(error.message));
  page.on('console', (said) => said.type() === 'error' && page.complaints.push(said.text()));
  page.on('request', (sent) => sent.url().startsWith(url) || page.complaints.push(sent.url()));
  await page.goto(url);
  await untilStatus(page, 'Live');
  return page;
}

module.exports = { launchBrowser, MAIN, openPage, startPreview, untilStatus };
