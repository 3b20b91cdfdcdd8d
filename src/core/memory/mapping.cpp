#include "core/memory/mapping.h"

namespace nodencl {

Mapping::Mapping(const Device& device, cl_mem buffer, void* address, size_t size)
    : device_(device), buffer_(buffer), address_(address), size_(size) {
  if (address && device.traits().worksOnHostMemory) {
    state_ = State::Needless;
    return;
  }
  Submission submission;
  submission.useQueue(device.serviceQueue());
  try {
    map(Need::HostWrite, submission);
    submission.complete();
    if (address && address != address_) throw cl::Error(clEnqueueMapBuffer.name(), CL_MAP_FAILURE);
  } catch (const cl::Error&) {
    unmapAndWait();
    throw;
  }
}

Mapping::~Mapping() { unmapAndWait(); }

bool Mapping::meets(Need need) const {
  switch (state_) {
    case State::Needless:
      return true;
    case State::Unmapped:
      return !onHost(need);
    case State::Readable:  // Kernels may read memory that is mapped for reading.
      return !writes(need);
    case State::Writable:
      return onHost(need);
    default:
      return false;
  }
}

Cost Mapping::cost(Need need) const {
  if (meets(need)) return Cost::Nothing;
  return device_.traits().mapsAreQuick ? Cost::Enqueue : Cost::Blocking;
}

void Mapping::prepare(Need need, Submission& submission) {
  if (meets(need)) return;
  if (isMapped()) unmap(submission);
  if (onHost(need)) map(need, submission);
}

void Mapping::distrust() {
  if (isMapped()) state_ = State::Distrusted;
}

void Mapping::map(Need need, Submission& submission) {
  const cl_bitfield flags = need == Need::HostRead    ? CL_MAP_READ
                            : need == Need::HostWrite ? CL_MAP_READ | CL_MAP_WRITE
                                                      : CL_MAP_WRITE_INVALIDATE_REGION;
  if (buffer_) {
    submission.enqueueWith(clEnqueueMapBuffer.name(), [&](cl_command_queue queue, cl_event* event) {
      address_ =
          clEnqueueMapBuffer.create(queue, buffer_, CL_FALSE, flags, 0U, size_, 0U, nullptr, event);
    });
  } else {
    submission.enqueue(clEnqueueSVMMap, CL_FALSE, flags, address_, size_);
  }
  state_ = writes(need) ? State::Writable : State::Readable;
}

void Mapping::unmap(Submission& submission) {
  if (buffer_) {
    submission.enqueue(clEnqueueUnmapMemObject, buffer_, address_);
  } else {
    submission.enqueue(clEnqueueSVMUnmap, address_);
  }
  state_ = State::Unmapped;
}

void Mapping::unmapAndWait() noexcept {
  if (!isMapped()) return;
  try {
    Submission submission;
    submission.useQueue(device_.serviceQueue());
    unmap(submission);
    submission.complete();
  } catch (const std::exception&) {
    // The memory is on its way out, and its release is all that is left to try.
  }
}

}  // namespace nodencl
