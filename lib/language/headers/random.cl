// Counter-based random numbers: the same counter and key always give the same four values, and
// any other gives unrelated ones. Put the place and the frame in the counter, and a seed in the key.
#ifndef NODENCL_RANDOM_H
#define NODENCL_RANDOM_H

// Philox4x32-10, of Salmon, Moraes, Dror and Shaw (2011).
uint4 philox(uint4 counter, uint2 key) {
  uint a = counter.x, b = counter.y, c = counter.z, d = counter.w;
  uint key0 = key.x, key1 = key.y;
  for (int turn = 0; turn < 10; turn++) {
    const uint high0 = mul_hi(a, 0xD2511F53u), low0 = a * 0xD2511F53u;
    const uint high1 = mul_hi(c, 0xCD9E8D57u), low1 = c * 0xCD9E8D57u;
    a = high1 ^ b ^ key0;
    b = low1;
    c = high0 ^ d ^ key1;
    d = low0;
    key0 += 0x9E3779B9u;
    key1 += 0xBB67AE85u;
  }
  return (uint4)(a, b, c, d);
}

// Only the 24 bits that a float holds, since more could round up to 1.
float nodencl_random_fraction(uint bits) { return (float)(int)(bits >> 8) * (1.0f / 16777216.0f); }

// From 0 up to, but never, 1.
float4 random_uniform(uint4 counter, uint2 key) {
  const uint4 bits = philox(counter, key);
  return (float4)(nodencl_random_fraction(bits.x), nodencl_random_fraction(bits.y),
                  nodencl_random_fraction(bits.z), nodencl_random_fraction(bits.w));
}

// The transform of Box and Muller. The half keeps the logarithm finite.
float2 nodencl_random_pair(uint radial, uint angular) {
  const float share = ((float)radial + 0.5f) * (1.0f / 4294967296.0f);
  const float radius = sqrt(fmax(-2.0f * log(share), 0.0f));
  const float angle = 6.2831853f * nodencl_random_fraction(angular);
  return (float2)(radius * cos(angle), radius * sin(angle));
}

// With a mean of 0 and a standard deviation of 1.
float4 random_normal(uint4 counter, uint2 key) {
  const uint4 bits = philox(counter, key);
  const float2 first = nodencl_random_pair(bits.x, bits.y);
  const float2 second = nodencl_random_pair(bits.z, bits.w);
  return (float4)(first.x, first.y, second.x, second.y);
}

#endif
