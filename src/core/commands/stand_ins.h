#pragma once

#include <optional>
#include <vector>

#include "core/checks/guard_band.h"
#include "core/commands/argument.h"

namespace nodencl {

// The buffers that stand for arguments during one run: sub-buffers for regions, buffers over plain
// arrays, and copies.
class StandIns {
 public:
  // Enqueues whatever fills it. The argument must outlive this.
  cl_mem bufferFor(const Argument& argument, size_t index, const Device& device,
                   Submission& submission);
  // After the kernel. Throws, and copies nothing, if it has written into a guard band.
  void copyBack(Submission& submission);

 private:
  struct StandIn {
    const Argument* argument = nullptr;
    // The index of an argument through which the kernel may write it.
    std::optional<size_t> writer;
    // A copy lies at `start`. The kernel gets `part` if there is one.
    cl::Mem copy;
    size_t start = 0;
    cl::Mem part;
    std::vector<GuardBand> bands;
  };

  static void makeCopy(StandIn& standIn, size_t index, const Device& device,
                       Submission& submission);
  static void checkBands(StandIn& standIn, size_t writer, Submission& submission);

  std::vector<StandIn> standIns_;
};

}  // namespace nodencl
