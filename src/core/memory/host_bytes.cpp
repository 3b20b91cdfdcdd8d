#include "core/memory/host_bytes.h"

#include <cstdint>
#include <cstring>
#include <new>

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#endif

namespace nodencl {
namespace {

constexpr size_t kPage = 4096;
constexpr size_t kHugePage = size_t{2} << 20;
// From here on, memory comes from the system and goes straight back, which keeps RSS flat.
constexpr size_t kLargeBlock = size_t{256} << 10;

size_t roundUp(size_t value, size_t multiple) {
  return (value + multiple - 1) / multiple * multiple;
}

size_t distanceToAlignment(const void* address, size_t alignment) {
  const auto value = reinterpret_cast<std::uintptr_t>(address);
  return roundUp(value, alignment) - value;
}

class HeapBlock {
 public:
  explicit HeapBlock(size_t size) : data_(operator new (size, std::align_val_t{kPage})) {
    std::memset(data_, 0, size);
  }
  ~HeapBlock() { operator delete (data_, std::align_val_t{kPage}); }
  HeapBlock(const HeapBlock&) = delete;
  HeapBlock& operator=(const HeapBlock&) = delete;

  [[nodiscard]] void* data() const { return data_; }

 private:
  void* data_;
};

class SystemBlock {
 public:
  explicit SystemBlock(size_t size) : size_(size + kHugePage) {
#ifdef _WIN32
    base_ = VirtualAlloc(nullptr, size_, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
    if (!base_) throw std::bad_alloc();
#else
    base_ = mmap(nullptr, size_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (base_ == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
#endif
    preferHugePages(data(), size);
  }
  ~SystemBlock() {
#ifdef _WIN32
    VirtualFree(base_, 0, MEM_RELEASE);
#else
    munmap(base_, size_);
#endif
  }
  SystemBlock(const SystemBlock&) = delete;
  SystemBlock& operator=(const SystemBlock&) = delete;

  [[nodiscard]] void* data() const {
    return static_cast<std::byte*>(base_) + distanceToAlignment(base_, kHugePage);
  }

 private:
  size_t size_;
  void* base_;
};

template <class Block>
HostBytes allocate(size_t size, Executor& executor) {
  const auto block = executor.make<Block>(roundUp(size, kPage));
  return bytesOwnedBy(block, block->data(), size);
}

}  // namespace

HostBytes allocatePages(size_t size, Executor& executor) {
  return size < kLargeBlock ? allocate<HeapBlock>(size, executor)
                            : allocate<SystemBlock>(size, executor);
}

void discardPages(void* data, size_t size) {
  // A multiple of every system's page size.
  constexpr size_t kGranule = size_t{64} << 10;
  if (size < kLargeBlock) return;
  const size_t skipped = distanceToAlignment(data, kGranule);
  void* first = static_cast<std::byte*>(data) + skipped;
  const size_t length = (size - skipped) / kGranule * kGranule;
#ifdef _WIN32
  VirtualAlloc(first, length, MEM_RESET, PAGE_READWRITE);
#else
  madvise(first, length, MADV_DONTNEED);
#endif
}

void preferHugePages([[maybe_unused]] void* data, [[maybe_unused]] size_t size) {
#ifdef MADV_HUGEPAGE
  const size_t skipped = distanceToAlignment(data, kHugePage);
  if (size < skipped + kHugePage) return;
  madvise(static_cast<std::byte*>(data) + skipped, (size - skipped) / kHugePage * kHugePage,
          MADV_HUGEPAGE);
#endif
}

}  // namespace nodencl
