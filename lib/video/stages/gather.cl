// Reads from a different place in each lane. Many CPUs gather single floats slowly, so each lane
// loads four neighbours at once, and they are transposed.

typedef struct __attribute__((packed, aligned(4))) {
  float4 values;
} Quad;

// out[k] is table[index + k], for k from 0 to 3. `indices` is an array of one for each lane, and
// `space` is the table's address space.
#if LANES == 1
#define GATHER_QUADS(space, table, indices, out) UNROLLED(k, 4) (out)[k] = (table)[(indices)[0] + k]
#elif LANES == 2
#define GATHER_QUADS(space, table, indices, out)                                                  \
  UNROLLED(k, 4) (out)[k] = (float2)((table)[(indices)[0] + k], (table)[(indices)[1] + k])
#else
#define QUADS_4(space, t, i, k) ((space const Quad *)((t) + (uint)(i)[k]))->values
#define QUADS_8(space, t, i, k) QUADS_4(space, t, i, k), QUADS_4(space, t, i, k + 4)
#define QUADS_16(space, t, i, k) QUADS_8(space, t, i, k), QUADS_8(space, t, i, k + 8)
#define GATHER_QUADS(space, table, indices, out)                                                  \
  {                                                                                               \
    UNROLLED(k, 4) (out)[k] = (floatN)(JOIN(QUADS_, LANES)(space, table, indices, k));            \
    transposeQuads(out);                                                                          \
  }

// Transposes each group of four lanes, across four vectors.
INLINE void transposeQuads(floatN *rows) {
  const uintN group = LANE / 4 * 4;
  const uintN single = group + LANE % 4 / 2 + LANE % 2 * LANES;
  const uintN twin = group + LANE % 2 + LANE % 4 / 2 * LANES;
  floatN mixed[4];
  UNROLLED(k, 4) mixed[k] = pickFloats(rows[k / 2 * 2], rows[k / 2 * 2 + 1], single + k % 2 * 2);
  UNROLLED(k, 4) rows[k] = pickFloats(mixed[k / 2], mixed[k / 2 + 2], twin + k % 2 * 2);
}
#endif

INLINE void gatherQuads(global const float *table, intN index, floatN *out) {
  // Through memory, since a CPU takes longer to pull each lane out of a register.
#if LANES == 1
  const int *indices = &index;
#else
  volatile const int *indices = (const int *)&index;
#endif
  GATHER_QUADS(global, table, indices, out);
}
