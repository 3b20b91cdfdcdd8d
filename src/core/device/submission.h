#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "cl/handle.h"
#include "core/threads/clock.h"

namespace nodencl {

// A queue, and how to wait for its commands.
struct QueueRef {
  cl_command_queue handle = nullptr;
  // The driver's own wait keeps a core busy.
  bool waitsSpin = false;
};

// The driver calls that one command has made on its queue, and their events.
class Submission {
 public:
  struct Step {
    const char* name;
    cl::Event event;  // Null for work that the host did.
    Micros began;

    [[nodiscard]] bool isKernel() const { return name == clEnqueueNDRangeKernel.name(); }
  };

  void useQueue(QueueRef queue) { queue_ = queue; }

  // Calls a clEnqueue function with the queue before `args`, and an event after them.
  template <class Entry, class... Args>
  void enqueue(const Entry& entry, Args... args) {
    enqueueWith(entry.name(), [&](cl_command_queue queue, cl_event* event) {
      entry.check(queue, args..., 0, nullptr, event);
    });
  }

  template <class Enqueue>
  void enqueueWith(const char* name, Enqueue&& call) {
    // Once the driver has the command, nothing may keep its event from being recorded.
    if (steps_.size() == steps_.capacity()) steps_.reserve(2 * steps_.size() + 1);
    const Micros began = now();
    cl_event event = nullptr;
    call(queue_.handle, &event);
    steps_.push_back({name, cl::Event(event), began});
    lastEvent_ = event;
  }

  void noteHostWork(const char* name, Micros began) { steps_.push_back({name, {}, began}); }

  // Starts the device on everything enqueued so far.
  void flush();
  // For all but the last of a batch, which one flush serves.
  void shareFlushOf(const Submission& last) {
    if (last.flushed_ == last.steps_.size()) flushed_ = steps_.size();
  }

  [[nodiscard]] bool isPending() const { return lastEvent_ != nullptr; }
  // Does not block.
  [[nodiscard]] bool looksFinished() const;
  // Blocks until the device has finished, and returns the first failure.
  std::optional<cl::Error> wait();
  // The same, but throws the failure.
  void complete();

  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }

 private:
  QueueRef queue_;
  std::vector<Step> steps_;
  cl_event lastEvent_ = nullptr;
  size_t flushed_ = 0;
  size_t checked_ = 0;
};

}  // namespace nodencl
