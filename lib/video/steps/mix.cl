// A dissolve. It gives either picture exactly at its own end.

INLINE void $blend(float amount, floatN *own, const floatN *other) {
  floatN share = amount;
  if ($weighsByAlpha) {
    const floatN theirs = amount * other[ALPHA], sum = (1 - amount) * own[ALPHA] + theirs;
    share = sum > 0 ? theirs / sum : share;
  }
  UNROLLED(c, 3) own[c] = (1 - share) * own[c] + share * other[c];
  own[ALPHA] = $hasAlpha ? (1 - amount) * own[ALPHA] + amount * other[ALPHA] : (floatN)1;
}

STAGE($stage) {
  Pairs other[PARTS];
  PULL($input, x, y, span);
  PULL($other, x, y, other);
  UNROLLED(part, PARTS) {
    $blend($amount, span[part].even, other[part].even);
    $blend($amount, span[part].odd, other[part].odd);
  }
}
