STAGE($stage) { PULL($input, x + $left, y + $top, span); }
