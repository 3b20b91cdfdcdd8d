const { randomNumbers } = require('../../video/support/pictures');

/** Seeded choices. */
function choices(seed) {
  const random = randomNumbers(1 + ((seed * 2654435761) % 2147483646));
  const integer = (low, high) => low + Math.floor(random() * (high - low + 1));
  return { integer, pick: (all) => all[integer(0, all.length - 1)] };
}

module.exports = { choices };
