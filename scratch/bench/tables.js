// What each part makes its tables and its targets from.
const table = (heading, rows) =>
  [heading, heading.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');

const three = (value) => Number(value.toPrecision(3));

const verdict = (work, value, target, met) => ({ work, value: three(value), target, met });
const atLeast = (work, value, least) =>
  verdict(work, value, `at least ${three(least)}`, value >= least);
const atMost = (work, value, most) => verdict(work, value, `at most ${three(most)}`, value <= most);

/** The names that the command line picked, or else all of them. */
function picked(names, all) {
  const unknown = names?.find((name) => !all.includes(name));
  if (unknown) throw new Error(`There is no benchmark ${unknown}. There are: ${all.join(', ')}`);
  return names ?? all;
}

module.exports = { atLeast, atMost, picked, table, three };
