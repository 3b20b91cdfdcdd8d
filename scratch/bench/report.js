// Prints a part's result with its targets, and publishes it as data and as the manual's tables.
const fs = require('node:fs');
const { join } = require('node:path');
const prettier = require('prettier');
const { ROOT } = require('../../scripts/files');
const { rounded } = require('../statistics');
const { machinesText } = require('./machine');
const PARTS = require('./parts');
const { table } = require('./tables');

const [DOCS, RESULTS] = [join(ROOT, 'docs'), join(ROOT, 'results')];

const tidy = (text) =>
  prettier.format(text, { parser: 'markdown', embeddedLanguageFormatting: 'off' });
const dataFileOf = (part) => join(RESULTS, `${part}.json`);

async function print({ tables, targets = [] }) {
  const rows = targets.map(({ work, value, target, met }) => [
    work,
    value,
    target,
    met ? 'met' : 'MISSED',
  ]);
  const verdicts = rows.length > 0 ? [table(['Work', 'Value', 'Target', 'Verdict'], rows)] : [];
  console.log(await tidy([...Object.values(tables), ...verdicts].join('\n\n')));
}

async function writeTable(name, figures) {
  const place = new RegExp(`(?<=<!-- npm run bench: ${name} -->)[^]*?(?=<!-- end -->)`);
  const page = fs
    .readdirSync(DOCS)
    .filter((file) => file.endsWith('.md'))
    .map((file) => join(DOCS, file))
    .find((file) => place.test(fs.readFileSync(file, 'utf8')));
  if (!page) throw new Error(`No page in ${DOCS} has a place for the figures of ${name}`);
  const text = fs.readFileSync(page, 'utf8').replace(place, () => `\n\n${figures}\n\n`);
  fs.writeFileSync(page, await tidy(text));
}

async function publish(part, { data, tables, targets, files = {} }, machine) {
  const short = (_, value) => (typeof value === 'number' ? rounded(value) : value);
  fs.mkdirSync(RESULTS, { recursive: true });
  fs.writeFileSync(dataFileOf(part), `${JSON.stringify({ machine, data, targets }, short, 2)}\n`);
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(join(RESULTS, name), text);
  for (const [name, figures] of Object.entries(tables)) await writeTable(name, figures);
  const measured = Object.keys(PARTS)
    .filter((each) => fs.existsSync(dataFileOf(each)))
    .map((each) => [each, JSON.parse(fs.readFileSync(dataFileOf(each))).machine]);
  await writeTable('machine', machinesText(measured));
}

module.exports = { print, publish };
