// BT.2100's PQ in float64, for the tables that kernels are given. Light has SDR white at 1.

/** BT.2408. */
export const WHITE_NITS = 203;
export const PQ_NITS = 10000;

const [M1, M2, C1, C2, C3] = [2610 / 16384, 2523 / 32, 3424 / 4096, 2413 / 128, 2392 / 128];

export function toPq(light: number): number {
  const power = ((light * WHITE_NITS) / PQ_NITS) ** M1;
  return ((C1 + C2 * power) / (1 + C3 * power)) ** M2;
}

export function fromPq(signal: number): number {
  const root = signal ** (1 / M2);
  return ((Math.max(root - C1, 0) / (C2 - C3 * root)) ** (1 / M1) * PQ_NITS) / WHITE_NITS;
}
