const { planesOf } = require('./pictures');

const FILLER = 0xa5;

/**
 * A frame as decoders give it: rows with `gap` bytes after them, in planes that start at `offset`.
 * With `shared`, the planes are views of one allocation, last first. `memory` is all that they lie in.
 */
function withStrides(
  frame,
  { format, width, height },
  { gap = 0, offset = 0, tail = 0, shared = false },
) {
  const layout = planesOf(format, width, height);
  const strides = layout.map(({ stride }, plane) => stride + gap * (plane + 1));
  const lengths = layout.map(
    ({ stride, rows }, plane) => strides[plane] * (rows - 1) + stride + tail,
  );
  const allocate = (length) => Buffer.alloc(offset + length + 64, FILLER);
  const total = lengths.reduce((sum, length) => sum + length);
  const memory = shared ? [allocate(total)] : lengths.map(allocate);
  let end = offset + total;
  const planes = lengths.map((length, plane) =>
    shared
      ? memory[0].subarray(end - length, (end -= length) + length)
      : memory[plane].subarray(offset, offset + length),
  );
  layout.forEach(({ offset: start, stride, rows }, plane) => {
    for (let row = 0; frame && row < rows; row++) {
      frame.copy(
        planes[plane],
        row * strides[plane],
        start + row * stride,
        start + (row + 1) * stride,
      );
    }
  });
  return { frame: { planes, strides }, memory };
}

module.exports = { withStrides };
