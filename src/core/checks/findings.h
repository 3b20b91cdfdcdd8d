// The mistakes that checks find. They travel as errors, which lib/native/findings.ts reads.
#pragma once

#include <cstdint>
#include <string>

#include "cl/error.h"

namespace nodencl {

inline cl::Error finding(const char* kind, std::uint64_t subject, std::int64_t offset) {
  return {kind, CL_INVALID_OPERATION, std::to_string(subject) + ' ' + std::to_string(offset)};
}

inline cl::Error outOfBounds(size_t parameterIndex, std::int64_t offset) {
  return finding("out of bounds", parameterIndex, offset);
}

inline cl::Error strayHostWrite(std::uint64_t memorySerial, size_t offset) {
  return finding("stray host write", memorySerial, static_cast<std::int64_t>(offset));
}

}  // namespace nodencl
