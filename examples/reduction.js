// Sums an array, and finds where its largest value is.
const { clContext } = require('nodencl');
const { reduce } = require('nodencl/compute');

async function main() {
  const context = new clContext();
  const input = Uint32Array.from({ length: 1000 }, (_, index) => (index * 7) % 1000);

  const sum = await reduce(context, { type: 'uint', reduce: 'a + b', identity: '0' });
  console.log(await sum.run({ input })); // 499500

  const argmax = await reduce(context, {
    preamble: 'typedef struct { uint value; int index; } Best;',
    parameters: 'const uint* input',
    type: 'Best',
    map: '{ input[i], i }',
    reduce: 'a.index < 0 || b.value > a.value ? b : a',
    identity: '{ 0, -1 }',
  });
  const { value, index } = await argmax.run({ input });
  console.log(`${value} at ${index}`); // 999 at 857
  await context.close();
}

main();
