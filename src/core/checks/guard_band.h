#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/device/submission.h"

namespace nodencl {

// Like Submission::enqueue, under a name that lib/context/trace.ts leaves out.
template <class Entry, class... Args>
void enqueueForGuard(Submission& submission, const Entry& entry, Args... args) {
  submission.enqueueWith("guarding an argument", [&](cl_command_queue queue, cl_event* event) {
    entry.check(queue, args..., 0, nullptr, event);
  });
}

// Known bytes beside an argument, which show whether a kernel has written there.
class GuardBand {
 public:
  // A multiple of every device's alignment.
  static size_t sizeFor(size_t argumentSize);

  // Each `seed` gives other bytes, so that a kernel which copies one band to another is caught.
  GuardBand(size_t start, size_t size, size_t seed);

  void lay(cl_mem buffer, Submission& submission) const;
  // Blocks. Gives the changed byte that is nearest to `origin`, and counts from there.
  std::optional<std::int64_t> findWrite(cl_mem buffer, size_t origin, Submission& submission);

 private:
  size_t start_;
  std::vector<std::uint8_t> expected_;
  std::vector<std::uint8_t> found_;
};

}  // namespace nodencl
