#include "core/commands/command.h"

#include <algorithm>

namespace nodencl {

void Command::use(std::shared_ptr<Memory> memory, Need need) {
  // Reads come first: preparing a write makes the buffer's other form stale.
  uses.insert(writes(need) ? uses.end() : uses.begin(), {std::move(memory), need});
}

void Command::takeDiscards() {
  for (Use& entry : uses) {
    const Need asked = std::exchange(entry.need, entry.memory->takeNeed(entry.need));
    entry.poisons = entry.need != asked && !onHost(asked) && entry.memory->isWatched();
  }
}

Cost Command::cost() const {
  Cost highest = Cost::Nothing;
  for (const Use& entry : uses) {
    highest = std::max(highest, entry.poisons ? Cost::Blocking : entry.memory->cost(entry.need));
  }
  return highest;
}

void Command::issue() noexcept {
  issueBegan = now();
  // A failure ends one call. Those merged after it go ahead, as they would have done alone.
  for (; nextCall < calls; ++nextCall) {
    try {
      for (const Use& entry : uses) {
        if (entry.poisons) entry.memory->poison(submission);
        const Need need = entry.poisons ? needFor(formOf(entry.need), Intent::Write) : entry.need;
        entry.memory->prepare(need, entry.exclusive, submission);
      }
      return enqueue();
    } catch (const std::exception&) {
      if (!error) error = cl::currentError();
    }
  }
}

void Command::wait() noexcept {
  try {
    submission.complete();
  } catch (const std::exception&) {
    if (!error) error = cl::currentError();
  }
  if (!error) return;
  const auto& steps = submission.steps();
  error->mayHaveRun =
      std::any_of(steps.begin(), steps.end(), std::mem_fn(&Submission::Step::isKernel));
  for (const Use& entry : uses) {
    if (onHost(entry.need)) entry.memory->distrustMapping();
  }
}

}  // namespace nodencl
