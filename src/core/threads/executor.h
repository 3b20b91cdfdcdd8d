#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <utility>

#include "core/threads/activity.h"

namespace nodencl {

// Runs tasks in order on a thread that exists only while there is work. Tasks must not throw.
class Executor : public std::enable_shared_from_this<Executor> {
 public:
  using Task = std::function<void()>;

  explicit Executor(std::shared_ptr<Activity> activity) : activity_(std::move(activity)) {}

  void post(Task task);
  // Runs `task` after the objects dropped so far are destroyed, and those that they held in turn.
  void postAfterReleases(Task task);

  // Makes an object that is destroyed on this executor, whichever thread drops it last.
  // That is why finalizers never block.
  template <class Object, class... Args>
  std::shared_ptr<Object> make(Args&&... args) {
    return {new Object(std::forward<Args>(args)...), [self = shared_from_this()](Object* object) {
              self->post([object] { delete object; });
            }};
  }

 private:
  struct Entry {
    Activity::Token token;
    Task task;
  };

  void work();

  std::shared_ptr<Activity> activity_;
  std::mutex mutex_;
  std::condition_variable posted_;
  std::deque<Entry> entries_;
  bool hasThread_ = false;
};

}  // namespace nodencl
