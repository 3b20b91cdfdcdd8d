#pragma once

#include <memory>

#include "core/device/device.h"
#include "core/device/submission.h"
#include "core/memory/need.h"

namespace nodencl {

// Whether a whole buffer or SVM block is mapped, and the maps and unmaps that change that.
// It starts out mapped for writing, and unmaps when destroyed; both block.
class Mapping {
 public:
  // Maps `buffer`, or where that is null the SVM block at `address`. With a buffer, a non-null
  // address is where it must map.
  Mapping(const Device& device, cl_mem buffer, void* address, size_t size);
  ~Mapping();
  Mapping(const Mapping&) = delete;
  Mapping& operator=(const Mapping&) = delete;

  [[nodiscard]] void* address() const { return address_; }
  [[nodiscard]] Cost cost(Need need) const;
  void prepare(Need need, Submission& submission);
  void distrust();

 private:
  enum class State { Needless, Unmapped, Readable, Writable, Distrusted };

  [[nodiscard]] bool isMapped() const { return state_ > State::Unmapped; }
  [[nodiscard]] bool meets(Need need) const;
  void map(Need need, Submission& submission);
  void unmap(Submission& submission);
  void unmapAndWait() noexcept;

  const Device& device_;
  cl_mem buffer_;
  void* address_;
  size_t size_;
  State state_ = State::Unmapped;
};

}  // namespace nodencl
