#pragma once

#include <cstddef>
#include <memory>

#include "core/threads/executor.h"

namespace nodencl {

// Host memory, with a share in whatever keeps it valid.
struct HostBytes {
  std::shared_ptr<std::byte> data;
  size_t size = 0;
};

template <class Owner>
HostBytes bytesOwnedBy(const std::shared_ptr<Owner>& owner, void* data, size_t size) {
  return {{owner, static_cast<std::byte*>(data)}, size};
}

// Zeroed and page-aligned, with room to the end of the last page. Freed on the executor.
HostBytes allocatePages(size_t size, Executor& executor);

// A frame in huge pages takes far fewer page faults and TLB misses.
void preferHugePages(void* data, size_t size);

// Gives the whole pages of a large range back to the system. The addresses stay valid.
void discardPages(void* data, size_t size);

}  // namespace nodencl
