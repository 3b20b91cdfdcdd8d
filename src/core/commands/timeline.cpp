#include "core/commands/timeline.h"

namespace nodencl {
namespace {

// Zero where the driver keeps no time.
Micros deviceTime(cl_event event, cl_uint moment) {
  cl_ulong nanoseconds = 0;
  clGetEventProfilingInfo(event, moment, sizeof nanoseconds, &nanoseconds, nullptr);
  return static_cast<Micros>(nanoseconds) / 1000;
}

}  // namespace

void Timeline::measure(Command& command) {
  const Micros finished = now();
  const auto& steps = command.submission.steps();
  Timings& timings = command.timings;
  timings.total = finished - command.submitted;
  Micros* transfers = &timings.dataToKernel;
  for (auto step = steps.begin(); step != steps.end(); ++step) {
    // By the host's clock, a step lasts until the next begins.
    const Micros ended = step + 1 == steps.end() ? finished : (step + 1)->began;
    Span span{{}, 0, step->began, ended - step->began};
    if (profiling_ && !command.error) {
      if (step->event) span = deviceSpan(*step).value_or(span);
      keep({command.nameOf(*step), command.queue, span.start, span.duration});
    }
    if (step->isKernel()) {
      timings.kernelExec = span.duration;
      transfers = &timings.dataFromKernel;
    } else {
      *transfers += span.duration;
    }
  }
}

void Timeline::keep(Span span) {
  const std::lock_guard lock(mutex_);
  if (spans_.size() == kMaxSpans) spans_.pop_front();
  spans_.push_back(std::move(span));
}

std::optional<Timeline::Span> Timeline::deviceSpan(const Submission::Step& step) {
  const Micros queued = deviceTime(step.event.get(), CL_PROFILING_COMMAND_QUEUED);
  const Micros start = deviceTime(step.event.get(), CL_PROFILING_COMMAND_START);
  const Micros end = deviceTime(step.event.get(), CL_PROFILING_COMMAND_END);
  if (queued <= 0 || start <= 0 || end < start) return std::nullopt;
  const std::lock_guard lock(mutex_);
  if (!clockOffset_) clockOffset_ = step.began - queued;
  return Span{{}, 0, start + *clockOffset_, end - start};
}

std::vector<Timeline::Span> Timeline::spans() {
  const std::lock_guard lock(mutex_);
  return {spans_.begin(), spans_.end()};
}

}  // namespace nodencl
