#include "core/device/submission.h"

#include <algorithm>

#include "core/threads/nap.h"

namespace nodencl {
namespace {

cl_int queryStatus(cl_event event, cl_int& status) {
  return clGetEventInfo(event, CL_EVENT_COMMAND_EXECUTION_STATUS, sizeof status, &status, nullptr);
}

// Each nap is a small part of the wait so far, which bounds both the delay and the processor time.
// Event callbacks would need no naps, but can come milliseconds late.
void napUntilOver(cl_event event) {
  constexpr Micros kShortestNap = 50;
  constexpr Micros kLongestNap = 1000;
  constexpr double kPartOfWait = 1.0 / 16;
  const Micros began = now();
  cl_int status = CL_COMPLETE;
  while (queryStatus(event, status) == CL_SUCCESS && status > CL_COMPLETE) {
    nap(std::clamp((now() - began) * kPartOfWait, kShortestNap, kLongestNap));
  }
}

}  // namespace

void Submission::flush() {
  if (clFlush(queue_.handle) == CL_SUCCESS) flushed_ = steps_.size();
}

bool Submission::looksFinished() const {
  cl_int status = CL_COMPLETE;
  return !lastEvent_ || (flushed_ == steps_.size() &&
                         queryStatus(lastEvent_, status) == CL_SUCCESS && status == CL_COMPLETE);
}

std::optional<cl::Error> Submission::wait() {
  if (!lastEvent_) return std::nullopt;
  if (flushed_ != steps_.size()) flush();
  cl_event last = std::exchange(lastEvent_, nullptr);
  if (queue_.waitsSpin && flushed_ == steps_.size()) napUntilOver(last);
  // Memory is released after this returns, so a failed flush or wait needs a second way to wait.
  const bool waited = flushed_ == steps_.size() && clWaitForEvents(1, &last) == CL_SUCCESS;
  const cl_int finished = waited ? CL_SUCCESS : clFinish(queue_.handle);

  for (size_t index = std::exchange(checked_, steps_.size()); index < steps_.size(); ++index) {
    const Step& step = steps_[index];
    if (!step.event) continue;
    cl_int status = CL_COMPLETE;
    const cl_int queried = queryStatus(step.event.get(), status);
    if (queried != CL_SUCCESS) return cl::Error(clGetEventInfo.name(), queried);
    if (status < CL_COMPLETE) return cl::Error(step.name, status);
  }
  if (finished != CL_SUCCESS) return cl::Error(clFinish.name(), finished);
  return std::nullopt;
}

void Submission::complete() {
  if (const auto error = wait()) throw cl::Error(*error);
}

}  // namespace nodencl
