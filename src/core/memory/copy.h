#pragma once

#include <cstddef>

namespace nodencl {

// Whether two ranges of one size share a byte.
bool overlap(const std::byte* first, const std::byte* second, size_t size);

// Like memmove, and faster for whole frames.
void copyBytes(std::byte* target, const std::byte* source, size_t size);

}  // namespace nodencl
