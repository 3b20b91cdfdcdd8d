#pragma once

#include <chrono>

namespace nodencl {

// Microseconds on the host's monotonic clock.
using Micros = double;

inline Micros now() {
  const auto sinceEpoch = std::chrono::steady_clock::now().time_since_epoch();
  return std::chrono::duration<Micros, std::micro>(sinceEpoch).count();
}

}  // namespace nodencl
