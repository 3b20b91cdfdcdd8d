// A copy on the host between buffers of two contexts, in the order of each one's commands.
#pragma once

#include <memory>

#include "core/commands/transfer_commands.h"

namespace nodencl {

// Each waits for the other on its queue's worker, so they must go to different schedulers, one
// straight after the other. Pairs then come in one order everywhere, and cannot wait in a circle.
// If either fails or is dropped, the other goes on.
struct Handover {
  // Makes the copy. It has its own listener, and the writer reports its failure.
  std::unique_ptr<Command> reader;
  std::unique_ptr<Command> writer;
};

Handover makeHandover(const Region& source, const Region& target);

}  // namespace nodencl
