#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include "core/commands/command.h"
#include "core/commands/timeline.h"
#include "core/threads/activity.h"

namespace nodencl {

struct SchedulerOptions {
  size_t queueCount;
  bool profiling;
  // Whether the calling thread may enqueue warm work, and poll briefly for its end.
  bool mayEnqueueOnCaller;
  bool mayPoll;
  // Whatever the commands' listeners point to.
  std::shared_ptr<void> listenerTarget;
};

// The queues of a context. Each has a worker that issues commands in the order of the calls, and
// a watcher that waits on their events, so that a long kernel never holds up the next enqueue.
// A command is issued once the commands it depends on in other queues have finished.
class Scheduler : public std::enable_shared_from_this<Scheduler> {
 public:
  static constexpr size_t kMaxUnfinished = 250000;

  // lib/native/addon.ts has the same numbers.
  enum class Status { Finished, Queued, Backlogged, Full };

  Scheduler(std::shared_ptr<Device> device, SchedulerOptions options);
  ~Scheduler();
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;

  void start(Activity& activity);
  // Drops the commands not yet issued. `stopped` is called once the queues are released.
  void stop(std::function<void()> stopped);

  // One thread calls this. With Finished, `timings` is filled in and no listener is called.
  // With Backlogged, a command that had no promise has been given `fallback`, to slow its caller.
  Status submit(std::unique_ptr<Command> command, const Listener& fallback, Timings& timings);

  // Adds a run to the last one submitted, if that still waits. The caller knows that the two differ
  // only in their values, and that nothing came between them.
  bool repeat(size_t queue, const std::byte* values, size_t size);

  // lib/native/addon.ts has the same numbers.
  enum class Reclaimed { Busy, NeedsAccess, Ready };
  // Hands memory to the host for overwriting, if it is idle and that takes no driver call.
  Reclaimed reclaim(Memory& memory);
  // Whether the host side has the newest bytes, with no command before a read of them.
  [[nodiscard]] bool isOnHost(Memory& memory);
  [[nodiscard]] size_t unfinished();
  [[nodiscard]] Timeline& timeline() { return timeline_; }

 private:
  using Lock = std::unique_lock<std::mutex>;
  using Batch = std::vector<std::unique_ptr<Command>>;

  struct Queue {
    cl::Queue handle;
    std::deque<std::unique_ptr<Command>> waiting;
    std::deque<std::unique_ptr<Command>> issued;
    std::uint64_t submitted = 0;
    std::uint64_t finished = 0;
    // The key of the runs for which the worker needs no waking.
    const void* burst = nullptr;
    bool workerEnded = false;
    std::shared_ptr<Failure> lateFailure;
    ShortPath shortPath;
    std::condition_variable wakeWorker;
    std::condition_variable wakeWatcher;

    [[nodiscard]] bool isIdle() const { return finished == submitted; }
  };

  void endBursts();
  void findPredecessors(Command& command);
  void record(Command& command, std::uint64_t position);
  [[nodiscard]] bool haveFinished(const Positions& positions) const;
  [[nodiscard]] bool canIssueNext(const Queue& queue) const;
  [[nodiscard]] ShortPath& shortPathOf(const Command& command);

  bool tryAtOnce(std::unique_ptr<Command>& command, Lock& lock, Timings& timings);
  bool issueOnCaller(Command& command);

  void work(Queue& queue);
  void issue(const Batch& batch);
  void watch(Queue& queue);
  void conclude(Command& command);
  void retire(Command& command);
  void wakeReadyWorkers();

  std::shared_ptr<Device> device_;
  SchedulerOptions options_;
  Timeline timeline_;
  std::mutex mutex_;
  std::deque<Queue> queues_;
  Usage plainArrays_;
  size_t unfinished_ = 0;
  bool stopping_ = false;
  std::function<void()> stopped_;
};

}  // namespace nodencl
