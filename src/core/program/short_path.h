#pragma once

#include <algorithm>

#include "core/threads/clock.h"

namespace nodencl {

// Learns, for one kind of work on one queue, whether the calling thread may enqueue it and
// whether polling for its end has been paying off. The calling thread uses it only while the queue
// is idle.
class ShortPath {
 public:
  static constexpr Micros kMaxEnqueue = 60;
  static constexpr Micros kMaxPoll = 60;

  [[nodiscard]] bool enqueuesQuickly() const { return slowEnqueues_ < kTolerated; }

  // One slow call is usually the scheduler of the operating system, not the driver.
  void noteEnqueue(Micros duration) {
    slowEnqueues_ = duration <= kMaxEnqueue ? 0 : std::min(slowEnqueues_ + 1, kTolerated);
  }

  [[nodiscard]] bool takePollTurn() {
    if (turnsToSkip_ == 0) return true;
    --turnsToSkip_;
    return false;
  }

  void noteHit() { nextPause_ = 0; }

  // Each miss doubles the pause. Brief work misses only while a core is asleep, so it is soon
  // polled again; long work loses next to nothing to a rare poll.
  void noteMiss(Micros workTook) {
    const int limit = workTook < kBriefWork ? kShortPause : kLongPause;
    turnsToSkip_ = std::min(nextPause_, limit);
    nextPause_ = std::min(2 * turnsToSkip_ + 1, limit);
  }

 private:
  static constexpr int kTolerated = 2;
  static constexpr Micros kBriefWork = 300;
  static constexpr int kShortPause = 3;
  static constexpr int kLongPause = 255;

  int slowEnqueues_ = kTolerated;
  int turnsToSkip_ = 0;
  int nextPause_ = 0;
};

}  // namespace nodencl
