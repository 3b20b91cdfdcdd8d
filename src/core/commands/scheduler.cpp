#include "core/commands/scheduler.h"

#include <algorithm>
#include <iterator>
#include <thread>

#include "core/commands/failures.h"
#include "core/threads/thread.h"

namespace nodencl {
namespace {

// Past this many unfinished commands, callers that await are held to the driver's pace.
constexpr size_t kBacklog = 4096;
// Drivers block or grow without limit when their own queue is long.
constexpr size_t kMaxIssued = 1024;
constexpr size_t kMaxBatch = 128;
// The watcher waits for as many commands at a time as finish in about this long.
constexpr Micros kWatchInterval = 500;

// During a burst of runs, to wake the worker for each would cost more than the run. So it looks
// again after this long, and takes all that have come. Merging does not replace this: it needs runs
// with the same buffers that come faster than the worker wakes.
constexpr std::chrono::microseconds kBurstNap{200};

// Nobody waits for `first` alone, so it can share a flush or a wait with the command after it.
bool batches(const Command& first, const Command& second) {
  return !first.settle && first.batchKey() && first.batchKey() == second.batchKey();
}

}  // namespace

Scheduler::Scheduler(std::shared_ptr<Device> device, SchedulerOptions options)
    : device_(std::move(device)), options_(std::move(options)), timeline_(options_.profiling) {
  for (size_t index = 0; index < options_.queueCount; ++index) {
    queues_.emplace_back().handle =
        device_->createQueue(options_.profiling ? CL_QUEUE_PROFILING_ENABLE : 0);
  }
}

Scheduler::~Scheduler() {
  queues_.clear();
  device_.reset();
  if (stopped_) stopped_();
}

void Scheduler::start(Activity& activity) {
  const auto spawn = [&](const char* name, void (Scheduler::*loop)(Queue&), Queue& queue) {
    startThread(name,
                [token = activity.begin(), self = shared_from_this(), loop, &queue]() mutable {
                  ((*self).*loop)(queue);
                  self.reset();  // Before the token: releasing the queues counts as activity.
                });
  };
  for (Queue& queue : queues_) {
    spawn("nodencl-work", &Scheduler::work, queue);
    spawn("nodencl-watch", &Scheduler::watch, queue);
  }
}

void Scheduler::stop(std::function<void()> stopped) {
  // These go now, so that a driver that hangs does not keep their memory too.
  Batch dropped;
  const Lock lock(mutex_);
  stopping_ = true;
  stopped_ = std::move(stopped);
  for (Queue& queue : queues_) {
    std::move(queue.waiting.begin(), queue.waiting.end(), std::back_inserter(dropped));
    queue.waiting.clear();
    queue.wakeWorker.notify_one();
  }
}

Scheduler::Status Scheduler::submit(std::unique_ptr<Command> command, const Listener& fallback,
                                    Timings& timings) {
  Queue& queue = queues_.at(command->queue);
  command->submission.useQueue(device_->refer(queue.handle));
  Lock lock(mutex_);
  // A barrier is always taken: it is how callers recover, and how a context closes.
  if (unfinished_ >= kMaxUnfinished && !command->isBarrier()) return Status::Full;
  if (command->settle || !queue.burst || command->batchKey() != queue.burst) endBursts();
  findPredecessors(*command);
  if (tryAtOnce(command, lock, timings)) return Status::Finished;
  if (!command) return Status::Queued;

  const bool backlogged = !command->settle && unfinished_ >= kBacklog;
  if (backlogged) {
    command->settle = fallback;
    command->settleWhenIssued = true;
  }
  record(*command, ++queue.submitted);
  queue.waiting.push_back(std::move(command));
  const bool wake = !queue.burst && queue.waiting.size() == 1 && canIssueNext(queue);
  lock.unlock();
  if (wake) queue.wakeWorker.notify_one();
  return backlogged ? Status::Backlogged : Status::Queued;
}

bool Scheduler::repeat(size_t queue, const std::byte* values, size_t size) {
  const Lock lock(mutex_);
  const auto& waiting = queues_.at(queue).waiting;
  if (waiting.empty() || unfinished_ >= kBacklog) return false;
  Command& last = *waiting.back();
  if (last.settle || last.calls == kMaxBatch || !last.repeatWith(values, size)) return false;
  ++unfinished_;
  return true;
}

size_t Scheduler::unfinished() {
  const Lock lock(mutex_);
  return unfinished_;
}

void Scheduler::endBursts() {
  for (Queue& queue : queues_) {
    if (std::exchange(queue.burst, nullptr)) queue.wakeWorker.notify_one();
  }
}

void Scheduler::findPredecessors(Command& command) {
  for (Command::Use& use : command.uses) {
    use.exclusive = use.memory->usage().isExclusive(use.need);
    use.memory->usage().addPredecessors(use.need, command.after);
  }
  if (command.usesPlainArrays()) plainArrays_.addPredecessors(Need::HostWrite, command.after);
  if (command.isBarrier()) command.after[command.queue] = queues_[command.queue].submitted;
}

// Position 0 is for a command that finishes without entering its queue.
void Scheduler::record(Command& command, std::uint64_t position) {
  command.position = position;
  if (position > 0) ++unfinished_;
  for (const Command::Use& use : command.uses) {
    use.memory->usage().record(use.need, command.queue, position);
  }
  if (command.usesPlainArrays()) plainArrays_.record(Need::HostWrite, command.queue, position);
}

bool Scheduler::haveFinished(const Positions& positions) const {
  for (size_t index = 0; index < queues_.size(); ++index) {
    if (queues_[index].finished < positions[index]) return false;
  }
  return true;
}

Scheduler::Reclaimed Scheduler::reclaim(Memory& memory) {
  constexpr Need kNeed = Need::HostOverwrite;
  const Lock lock(mutex_);
  Positions users{};
  memory.usage().addPredecessors(kNeed, users);
  if (!haveFinished(users)) return Reclaimed::Busy;
  if (memory.cost(kNeed) != Cost::Nothing) return Reclaimed::NeedsAccess;
  Submission none;
  memory.prepare(kNeed, true, none);
  memory.usage().record(kNeed, 0, 0);
  memory.usage().failure.reset();
  return Reclaimed::Ready;
}

bool Scheduler::isOnHost(Memory& memory) {
  const Lock lock(mutex_);
  Positions users{};
  memory.usage().addPredecessors(Need::HostRead, users);
  return haveFinished(users) && !memory.usage().failure &&
         memory.cost(Need::HostRead) == Cost::Nothing;
}

bool Scheduler::canIssueNext(const Queue& queue) const {
  if (queue.waiting.empty() || queue.issued.size() >= kMaxIssued) return false;
  const Command& next = *queue.waiting.front();
  Positions after = next.after;
  // The device keeps the order within a queue.
  if (!next.touchesHostMemory()) after[next.queue] = 0;
  return haveFinished(after);
}

ShortPath& Scheduler::shortPathOf(const Command& command) {
  ShortPath* own = command.shortPath();
  return own ? *own : queues_[command.queue].shortPath;
}

// The short path. Returns whether the command succeeded here. Otherwise `command` is null if it
// was dealt with, and untouched if it must go to the worker.
bool Scheduler::tryAtOnce(std::unique_ptr<Command>& command, Lock& lock, Timings& timings) {
  Queue& queue = queues_[command->queue];
  // A kernel's records belong to the worker until its queue is idle.
  if (!haveFinished(command->after) || (command->batchKey() && !queue.isIdle())) return false;

  const Cost cost = command->cost();
  bool finished = true;
  if (cost == Cost::Nothing) {
    record(*command, 0);
    command->issue();
  } else {
    const bool awaited = command->settle && !command->settleWhenIssued;
    if (cost != Cost::Enqueue || !awaited || !queue.isIdle() || !options_.mayEnqueueOnCaller ||
        cl::callsAreSerialised() || !shortPathOf(*command).enqueuesQuickly()) {
      return false;
    }
    record(*command, ++queue.submitted);
    lock.unlock();
    finished = issueOnCaller(*command);
    lock.lock();
  }

  if (!finished) {
    queue.issued.push_back(std::move(command));
    lock.unlock();
    queue.wakeWatcher.notify_one();
    return false;
  }
  if (cost == Cost::Nothing) timeline_.measure(*command);
  const bool succeeded = !findFailure(*command, queue.lateFailure);
  if (succeeded) command->settle = command->observe = nullptr;
  timings = command->timings;
  retire(*command);
  lock.unlock();
  command.reset();
  return succeeded;
}

// Returns whether the command has finished.
bool Scheduler::issueOnCaller(Command& command) {
  ShortPath& path = shortPathOf(command);
  command.issue();
  command.submission.flush();
  const Micros issued = now();
  path.noteEnqueue(issued - command.issueBegan);
  if (!options_.mayPoll || !path.takePollTurn()) return false;

  bool finished = false;
  do {
    std::this_thread::yield();
    finished = command.submission.looksFinished();
  } while (!finished && now() - issued < ShortPath::kMaxPoll);
  if (!finished) {
    command.missedPoll = &path;
    return false;
  }
  path.noteHit();
  // A status that reads complete does not synchronise memory; the wait inside this does.
  conclude(command);
  return true;
}

void Scheduler::work(Queue& queue) {
  Batch batch;
  Lock lock(mutex_);
  while (true) {
    if (queue.burst && queue.waiting.size() < kMaxBatch) {
      queue.wakeWorker.wait_for(lock, kBurstNap, [&] { return stopping_ || !queue.burst; });
    }
    if (!canIssueNext(queue)) queue.burst = nullptr;
    queue.wakeWorker.wait(lock, [&] { return stopping_ || canIssueNext(queue); });
    if (stopping_) break;
    const bool nothingAhead = queue.finished + 1 == queue.waiting.front()->position;
    do {
      batch.push_back(std::move(queue.waiting.front()));
      queue.waiting.pop_front();
    } while (batch.size() < kMaxBatch && canIssueNext(queue) &&
             batches(*batch.back(), *queue.waiting.front()));
    const bool continues = !batch.back()->settle &&
                           (queue.waiting.empty() || batches(*batch.back(), *queue.waiting.back()));
    queue.burst = continues ? batch.back()->batchKey() : nullptr;
    lock.unlock();

    issue(batch);
    // With nothing to wait for, a hop to the watcher would only add latency.
    const bool over = nothingAhead && batch.size() == 1 && !batch[0]->submission.isPending();
    if (over) conclude(*batch[0]);

    lock.lock();
    if (over) {
      retire(*batch[0]);
      wakeReadyWorkers();
    } else {
      for (auto& command : batch) queue.issued.push_back(std::move(command));
    }
    lock.unlock();
    if (!over) queue.wakeWatcher.notify_one();
    batch.clear();
    lock.lock();
  }
  queue.workerEnded = true;
  queue.wakeWatcher.notify_one();
}

void Scheduler::issue(const Batch& batch) {
  for (const auto& command : batch) command->issue();
  Command& last = *batch.back();
  if (last.submission.isPending()) {
    last.submission.flush();
    shortPathOf(last).noteEnqueue(now() - last.issueBegan);
    for (const auto& command : batch) command->submission.shareFlushOf(last.submission);
  }
  // Only the last of a batch can have a promise.
  if (last.settle && last.settleWhenIssued && !last.error) {
    const Micros issued = now();
    std::exchange(last.settle, nullptr)(nullptr,
                                        {0, issued - last.issueBegan, 0, issued - last.submitted});
  }
}

void Scheduler::watch(Queue& queue) {
  Batch batch;
  size_t stride = 1;
  Lock lock(mutex_);
  while (true) {
    queue.wakeWatcher.wait(lock, [&] { return queue.workerEnded || !queue.issued.empty(); });
    if (queue.issued.empty()) break;
    do {
      batch.push_back(std::move(queue.issued.front()));
      queue.issued.pop_front();
    } while (batch.size() < stride && !queue.issued.empty() &&
             batches(*batch.back(), *queue.issued.front()));
    lock.unlock();

    const Micros began = now();
    batch.back()->wait();
    stride = now() - began < kWatchInterval ? std::min(2 * stride, kMaxBatch) : 1;
    for (const auto& command : batch) conclude(*command);

    lock.lock();
    for (const auto& command : batch) retire(*command);
    wakeReadyWorkers();
    lock.unlock();
    batch.clear();
    lock.lock();
  }
}

void Scheduler::conclude(Command& command) {
  command.wait();
  timeline_.measure(command);
  if (command.missedPoll) command.missedPoll->noteMiss(command.timings.total);
}

void Scheduler::retire(Command& command) {
  Queue& queue = queues_[command.queue];
  if (command.position > 0) {
    queue.finished = command.position;
    unfinished_ -= command.calls;
  }
  reportOutcome(command, queue.lateFailure);
}

void Scheduler::wakeReadyWorkers() {
  for (Queue& queue : queues_) {
    if (canIssueNext(queue)) queue.wakeWorker.notify_one();
  }
}

}  // namespace nodencl
