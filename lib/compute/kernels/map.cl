kernel void $each(uint length, uint span $PARAMETERS) {
#if $CPU
  const int end = $END;
  for (int i = $FIRST; i < end; i++) $body(i $ARGUMENTS);
#else
  if (get_global_id(0) < length) $body(get_global_id(0) $ARGUMENTS);
#endif
}
