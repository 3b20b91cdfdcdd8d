#pragma once

#include "core/threads/clock.h"

namespace nodencl {

// Sleeps for about this long, on Windows too, whose usual sleep lasts up to 16 ms.
void nap(Micros duration);

}  // namespace nodencl
