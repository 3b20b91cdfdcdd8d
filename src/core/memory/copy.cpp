#include "core/memory/copy.h"

#include <algorithm>
#include <atomic>
#include <cstring>
#include <functional>
#include <thread>

#include "core/threads/executor.h"

namespace nodencl {
namespace {

// Below this, a second thread would wake too late to be of use.
constexpr size_t kSplitFrom = size_t{2} << 20;
constexpr size_t kPiece = size_t{256} << 10;

// Each thread takes the next piece, so a helper that comes late costs nothing.
class SplitCopy {
 public:
  SplitCopy(std::byte* target, const std::byte* source, size_t size)
      : target_(target), source_(source), size_(size) {}

  void takePieces() {
    for (size_t start = next_.fetch_add(kPiece); start < size_; start = next_.fetch_add(kPiece)) {
      const size_t length = std::min(kPiece, size_ - start);
      std::memcpy(target_ + start, source_ + start, length);
      copied_ += length;
    }
  }

  void awaitLastPiece() const {
    while (copied_ < size_) std::this_thread::yield();
  }

 private:
  std::byte* target_;
  const std::byte* source_;
  size_t size_;
  std::atomic<size_t> next_{0};
  std::atomic<size_t> copied_{0};
};

Executor& helper() {
  // Never destroyed: threads may outlive static destruction.
  static const auto* const executor =
      new std::shared_ptr(std::make_shared<Executor>(std::make_shared<Activity>()));
  return **executor;
}

}  // namespace

bool overlap(const std::byte* first, const std::byte* second, size_t size) {
  return std::less()(first, second + size) && std::less()(second, first + size);
}

void copyBytes(std::byte* target, const std::byte* source, size_t size) {
  if (size < kSplitFrom || overlap(target, source, size)) {
    std::memmove(target, source, size);
    return;
  }
  const auto copy = std::make_shared<SplitCopy>(target, source, size);
  helper().post([copy] { copy->takePieces(); });
  copy->takePieces();
  copy->awaitLastPiece();
}

}  // namespace nodencl
