#include "core/threads/executor.h"

#include <system_error>

#include "core/threads/thread.h"

namespace nodencl {
namespace {

constexpr std::chrono::milliseconds kLinger{250};

}  // namespace

void Executor::post(Task task) {
  if (activity_->hasEnded()) return task();
  std::unique_lock lock(mutex_);
  if (!hasThread_) {
    try {
      startThread("nodencl-task", [self = shared_from_this()] { self->work(); });
    } catch (const std::system_error&) {
      // Out of threads: to block the caller is better than to lose the task.
      lock.unlock();
      return task();
    }
    hasThread_ = true;
  }
  entries_.push_back({activity_->begin(), std::move(task)});
  lock.unlock();
  posted_.notify_one();
}

void Executor::postAfterReleases(Task task) {
  // Each destructor posts those of its members behind us. No chain of owners is longer than this.
  constexpr int kLongestChain = 4;
  for (int round = 0; round < kLongestChain; ++round) {
    task = [self = shared_from_this(), next = std::move(task)] { self->post(next); };
  }
  task();
}

void Executor::work() {
  std::unique_lock lock(mutex_);
  while (posted_.wait_for(lock, kLinger, [this] { return !entries_.empty(); })) {
    {
      const Entry entry = std::move(entries_.front());
      entries_.pop_front();
      lock.unlock();
      entry.task();
    }
    lock.lock();
  }
  hasThread_ = false;
}

}  // namespace nodencl
