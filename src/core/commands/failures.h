// Where a failure goes. One that happens after its promise resolved waits for the queue's next
// barrier, and until a promise has been rejected with it, it fails whatever reads the bytes that
// the command should have written. So a bad frame never arrives in silence.
// Both functions need the scheduler's lock.
#pragma once

#include <memory>

#include "core/commands/command.h"

namespace nodencl {

// The finished command's own failure, or one that it inherits.
inline std::shared_ptr<Failure> findFailure(const Command& command,
                                            const std::shared_ptr<Failure>& lateFailure) {
  if (command.error) return std::make_shared<Failure>(Failure{*command.error});
  if (command.isBarrier()) return lateFailure;
  for (const Command::Use& use : command.uses) {
    const std::shared_ptr<Failure>& failure = use.memory->usage().failure;
    if (failure && !failure->reported && !overwrites(use.need)) return failure;
  }
  return nullptr;
}

inline void reportOutcome(Command& command, std::shared_ptr<Failure>& lateFailure) {
  const std::shared_ptr<Failure> failure = findFailure(command, lateFailure);
  const cl::Error* error = failure ? &failure->error : nullptr;
  for (const Command::Use& use : command.uses) {
    if (writes(use.need)) use.memory->usage().failure = failure;
  }
  if (command.isBarrier()) lateFailure.reset();
  if (command.observe) command.observe(error, command.timings);
  if (command.settle) {
    if (failure) failure->reported = true;
    command.settle(error, command.timings);
  } else if (failure) {
    failure->error.isLate = true;
    if (!lateFailure) lateFailure = failure;
  }
}

}  // namespace nodencl
