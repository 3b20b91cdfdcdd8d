#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>

namespace nodencl {

// Counts the background work of one JavaScript thread, so that it can wait before it ends:
// a process that exits under a busy driver destroys the compiler's statics while they are in use.
class Activity : public std::enable_shared_from_this<Activity> {
 public:
  using Token = std::shared_ptr<void>;

  // The work counts until the token is dropped.
  Token begin();

  // Waits for all work. Work that outlasts `grace` is left running, and unless `mustEnd` is set,
  // this returns after arranging that the process exits without tearing the driver down.
  void shutDown(std::chrono::milliseconds grace, bool mustEnd);

  // Some of the work is in a driver that has hung, so not even `mustEnd` can wait for it.
  void expectHang() { hasHung_ = true; }

  [[nodiscard]] bool isShuttingDown() const { return shuttingDown_; }
  // Nothing will wait for a thread that starts from now on.
  [[nodiscard]] bool hasEnded() const { return ended_; }

 private:
  std::mutex mutex_;
  std::condition_variable quiet_;
  int running_ = 0;
  std::atomic<bool> shuttingDown_{false};
  std::atomic<bool> hasHung_{false};
  std::atomic<bool> ended_{false};
};

}  // namespace nodencl
