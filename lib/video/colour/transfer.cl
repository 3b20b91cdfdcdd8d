// Transfer functions between an R'G'B' signal and display light, in which 1 is SDR white. Each
// works in place on a batch, two pixels' R, G and B, none of them negative. Where LOOK_UP is
// defined, tables.cl has faster forms of some.

#define WHITE_NITS 203.0f // BT.2408
#define PQ_PEAK (10000.0f / WHITE_NITS)
#define HLG_PEAK (1000.0f / WHITE_NITS)

#ifndef LOOK_UP
INLINE void gammaExpand(floatN *x, Precision precision) { power(x, 2.4f, precision); }

INLINE void gammaCompress(floatN *x) { power(x, 1 / 2.4f, SIGNAL_PRECISION); }
#endif

// BT.1886, for a display whose black is zero.

INLINE void decode_bt1886(floatN *rgb) { gammaExpand(rgb, LIGHT_PRECISION); }

INLINE void encode_bt1886(floatN *rgb) { gammaCompress(rgb); }

// Plain powers.

INLINE void decode_linear(floatN *rgb) {}

INLINE void encode_linear(floatN *rgb) {}

INLINE void decode_gamma22(floatN *rgb) { power(rgb, 2.2f, LIGHT_PRECISION); }

INLINE void encode_gamma22(floatN *rgb) { power(rgb, 1 / 2.2f, SIGNAL_PRECISION); }

INLINE void decode_gamma28(floatN *rgb) { power(rgb, 2.8f, LIGHT_PRECISION); }

INLINE void encode_gamma28(floatN *rgb) { power(rgb, 1 / 2.8f, SIGNAL_PRECISION); }

// IEC 61966-2-1.

INLINE void decode_srgb(floatN *rgb) {
  floatN curve[BATCH];
  EACH(i) curve[i] = (rgb[i] + 0.055f) * (1 / 1.055f);
  gammaExpand(curve, LIGHT_PRECISION);
  EACH(i) rgb[i] = rgb[i] > 0.04045f ? curve[i] : rgb[i] * (1 / 12.92f);
}

INLINE void encode_srgb(floatN *rgb) {
  floatN curve[BATCH];
  EACH(i) curve[i] = rgb[i];
  gammaCompress(curve);
  EACH(i) rgb[i] = rgb[i] > 0.0031308f ? 1.055f * curve[i] - 0.055f : rgb[i] * 12.92f;
}

// BT.2100 table 4.

#define PQ_M1 (2610.0f / 16384)
#define PQ_M2 (2523.0f / 32)
#define PQ_C1 (3424.0f / 4096)
#define PQ_C2 (2413.0f / 128)
#define PQ_C3 (2392.0f / 128)

INLINE void decode_pq(floatN *rgb) {
  // The signal's m2-th root is so near 1 that the formula as printed cancels most of its digits.
  // Its distance from 1 keeps them. Signals under 2^-21 are black.
  EACH(i) rgb[i] = raiseTo(rgb[i], 0x1p-21f);
  logBase2(rgb, FINE);
  EACH(i) rgb[i] *= 1 / PQ_M2;
  floatN slope[BATCH];
  slopeOfTwoToThe(rgb, FINE, slope);
  EACH(i) rgb[i] *= slope[i];
  EACH(i) rgb[i] = (1 - PQ_C1 + rgb[i]) / (PQ_C2 - PQ_C3 - PQ_C3 * rgb[i]);
  EACH(i) rgb[i] = raiseTo(rgb[i], 0);
  power(rgb, 1 / PQ_M1, FINE);
  EACH(i) rgb[i] *= PQ_PEAK;
}

// This one goes on past the peak.
INLINE void encode_pqUnlimited(floatN *rgb) {
  EACH(i) rgb[i] *= 1 / PQ_PEAK;
  power(rgb, PQ_M1, SIGNAL_PRECISION);
  if (SIGNAL_PRECISION == COARSE) {
    EACH(i) rgb[i] = (PQ_C1 + PQ_C2 * rgb[i]) / (1 + PQ_C3 * rgb[i]);
    power(rgb, PQ_M2, COARSE);
    return;
  }
  // The ratio's distance from 1 keeps the digits that its m2-th power needs.
  EACH(i) rgb[i] = (1 - PQ_C1) * (rgb[i] - 1) / (1 + PQ_C3 * rgb[i]);
  floatN slope[BATCH];
  slopeOfLogBase2(rgb, FINE, slope);
  EACH(i) rgb[i] *= slope[i];
  twoToThe(rgb, PQ_M2, FINE);
}

INLINE void encode_pq(floatN *rgb) {
#ifdef LOOK_UP
  if (SIGNAL_PRECISION == COARSE) pqByTable(rgb);
  else
#endif
    encode_pqUnlimited(rgb);
}

// BT.2100 table 5, for the reference display of 1000 cd/m2 whose black is zero.

#define HLG_A 0.17883277f
#define HLG_B 0.28466892f
#define HLG_C 0.55991073f
#define HLG_GAMMA 1.2f

// Multiplies each pixel by a power of its luminance, as the OOTF and its inverse do.
INLINE void applySystemGamma(floatN *rgb, float gamma, Precision precision) {
  floatN gain[BATCH];
  EACH(i) {
    const floatN *pixel = rgb + i / 3 * 3;
    gain[i] = 0.2627f * pixel[0] + 0.6780f * pixel[1] + 0.0593f * pixel[2];
  }
  power(gain, gamma - 1, precision);
  EACH(i) rgb[i] *= gain[i / 3 * 3];
}

INLINE void decode_hlg(floatN *rgb) {
  floatN upper[BATCH];
  EACH(i) upper[i] = rgb[i] - HLG_C;
  twoToThe(upper, M_LOG2E_F / HLG_A, FINE);
  EACH(i) rgb[i] = rgb[i] > 0.5f ? (upper[i] + HLG_B) * (1 / 12.0f) : rgb[i] * rgb[i] * (1 / 3.0f);
  applySystemGamma(rgb, HLG_GAMMA, FINE);
  EACH(i) rgb[i] *= HLG_PEAK;
}

INLINE void encode_hlg(floatN *rgb) {
  EACH(i) rgb[i] *= 1 / HLG_PEAK;
  applySystemGamma(rgb, 1 / HLG_GAMMA, SIGNAL_PRECISION);
  floatN upper[BATCH];
  EACH(i) upper[i] = 12 * raiseTo(rgb[i], 1 / 12.0f) - HLG_B;
  logBase2(upper, SIGNAL_PRECISION);
  EACH(i) rgb[i] = rgb[i] > 1 / 12.0f ? HLG_A * M_LN2_F * upper[i] + HLG_C : sqrt(3 * rgb[i]);
}
