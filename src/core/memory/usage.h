#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>

#include "cl/error.h"
#include "core/memory/need.h"

namespace nodencl {

constexpr size_t kMaxQueues = 3;

// For each queue, the number of a command on it. Commands count from 1, so 0 means none.
using Positions = std::array<std::uint64_t, kMaxQueues>;

struct Failure {
  cl::Error error;
  bool reported = false;
};

// A buffer's last writer and its readers, in the order of the calls. The scheduler's lock guards
// it.
class Usage {
 public:
  // A read that follows another kind of use may have to move the bytes, so it counts as a write.
  [[nodiscard]] bool isExclusive(Need need) const { return writes(need) || need != lastNeed_; }

  // Raises `after` to the commands that must finish before this use.
  void addPredecessors(Need need, Positions& after) const {
    const Positions& earlier = isExclusive(need) ? users_ : writers_;
    for (size_t queue = 0; queue < kMaxQueues; ++queue) {
      after[queue] = std::max(after[queue], earlier[queue]);
    }
  }

  void record(Need need, size_t queue, std::uint64_t position) {
    if (position > 0) {
      if (isExclusive(need)) writers_[queue] = position;
      users_[queue] = position;
    }
    lastNeed_ = need;
  }

  // Set while the contents come from a command that failed after its promise had resolved.
  std::shared_ptr<Failure> failure;

 private:
  Positions writers_{};
  Positions users_{};
  Need lastNeed_ = Need::HostWrite;
};

}  // namespace nodencl
