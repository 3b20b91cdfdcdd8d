// The work of one of a meter's work-items. Its input makes two spans: the codes', then the light's.

// The sum is in fixed point, so that it does not depend on which work-item ends first.
typedef struct {
  floatN peak, recent;
  ulong sum;
} $Light;

INLINE void $seeLight($Light *light, int x, int left, int right, const Pairs *span) {
  UNROLLED(part, PARTS) UNROLLED(odd, 2) {
    floatN most = 0;
    UNROLLED(c, 3) most = AT_LEAST(odd ? span[part].odd[c] : span[part].even[c], most);
    most = isWithin(columns(x, part) + (odd - left), right - left) ? most : (floatN)0;
    most = AT_MOST(most, (floatN)$highestLight);
    light->peak = AT_LEAST(most, light->peak);
    light->recent += most;
  }
}

INLINE void $settle($Light *light) {
  const floatN recent = light->recent;
  float sum = 0;
  UNROLLED(lane, LANES) sum += ((const float *)&recent)[lane];
  light->sum += (ulong)(sum * $lightScale + 0.5f);
  light->recent = 0;
}

INLINE void $reportLight(const $Light *light, global uint *words) {
  const floatN peaks = light->peak;
  float peak = 0;
  UNROLLED(lane, LANES) peak = AT_LEAST(((const float *)&peaks)[lane], peak);
  atomic_max(words, as_uint(peak));
  const uint low = light->sum;
  const uint carried = atomic_add(words + 1, low) > ~low;
  atomic_add(words + 2, (uint)(light->sum >> 32) + carried);
}

INLINE void $visit(const Arguments *args, Carries *carries, $Light *light, int x, int y, int left,
                   int right) {
  Pairs span[2 * PARTS];
  PULL($input, x, y, span);
  if ($lightWords) $seeLight(light, x, left, right, span + PARTS);
  if ($hasCodes) $countSpan(args, x, y, left, right, span);
}

// The first pixel of a column of the waveform.
INLINE int $startOf(int column) { return (column * $width + $columns - 1) / $columns; }

INLINE void work(const Arguments *args) {
  const int item = get_global_id(0), items = get_global_size(0);
  for (int at = get_local_id(0); at < $localWords; at += get_local_size(0)) $nearby[at] = 0;
  if (LANES == 1) barrier(CLK_LOCAL_MEM_FENCE);
  $Light light = {0};
  Carries carries[1];
#if LANES == 1
  // Neighbouring work-items take neighbouring spans.
  const int spans = ($width + SPAN - 1) / SPAN;
  for (int at = item; at < spans * $height; at += items) {
    forget(carries);
    $visit(args, carries, &light, at % spans * SPAN, at / spans, 0, $width);
    if ($lightWords) $settle(&light);
  }
  barrier(CLK_LOCAL_MEM_FENCE);
#else
  // A band of rows, or for a waveform, a strip of its columns.
  const int left = $waveformWords ? $startOf(item * $columns / items) : 0;
  const int right = $waveformWords ? $startOf((item + 1) * $columns / items) : $width;
  const int bottom = $waveformWords ? $height : (item + 1) * $height / items;
  for (int y = $waveformWords ? 0 : item * $height / items; y < bottom; y++) {
    forget(carries);
    for (int x = left / SPAN * SPAN; x < right; x += SPAN)
      $visit(args, carries, &light, x, y, left, right);
    if ($lightWords) $settle(&light);
  }
#endif
  for (int at = get_local_id(0); at < $localWords; at += get_local_size(0))
    if ($nearby[at]) atomic_add($COUNTS + at, $nearby[at]);
  if ($lightWords) $reportLight(&light, $COUNTS + $lightAt);
}
