#include "core/threads/activity.h"

#include <cstdio>
#include <cstdlib>
#include <thread>

namespace nodencl {
namespace {

std::atomic<int> runningInProcess{0};

// Exit handlers run newest first, so this one comes before the driver's.
void guardExit() {
#if defined(__GLIBC__)
  on_exit(
      [](int status, void*) {
        if (runningInProcess == 0) return;
        std::fflush(nullptr);
        std::_Exit(status);
      },
      nullptr);
#elif !defined(_WIN32)  // Windows stops every other thread before it unloads anything.
  std::atexit([] {
    for (int tries = 0; runningInProcess > 0 && tries < 1000; ++tries) {
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
  });
#endif
}

}  // namespace

Activity::Token Activity::begin() {
  {
    const std::lock_guard lock(mutex_);
    ++running_;
  }
  ++runningInProcess;
  return {nullptr, [self = shared_from_this()](void*) {
            --runningInProcess;
            const std::lock_guard lock(self->mutex_);
            if (--self->running_ == 0) self->quiet_.notify_all();
          }};
}

void Activity::shutDown(std::chrono::milliseconds grace, bool mustEnd) {
  const bool waitedBefore = shuttingDown_.exchange(true);
  const auto isQuiet = [this] { return running_ == 0; };
  std::unique_lock lock(mutex_);
  if (mustEnd && !hasHung_) {
    quiet_.wait(lock, isQuiet);
  } else if (!waitedBefore) {
    quiet_.wait_for(lock, grace, isQuiet);
  }
  if (isQuiet()) {
    ended_ = true;
  } else {
    guardExit();
  }
}

}  // namespace nodencl
