#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/memory/memory.h"
#include "core/program/short_path.h"

namespace nodencl {

struct Timings {
  Micros dataToKernel = 0;
  Micros kernelExec = 0;
  Micros dataFromKernel = 0;
  Micros total = 0;
};

// Called on any thread, with a null error for success. It must not block or call the scheduler.
using Listener = std::function<void(const cl::Error* error, const Timings& timings)>;

// One request to a queue. It owns all that it uses until the device has finished with it.
class Command {
 public:
  struct Use {
    std::shared_ptr<Memory> memory;
    Need need;
    bool exclusive = true;
    // With checks on: it follows a discard, so the device must find a pattern there.
    bool poisons = false;
  };

  virtual ~Command() = default;

  // Turns its needs into overwrites where their memory has been discarded. For the submitting
  // thread.
  void takeDiscards();
  // What issuing would take now. Asked only when every predecessor has finished.
  [[nodiscard]] virtual Cost cost() const;
  // Makes the driver calls. A failure is recorded, not thrown.
  void issue() noexcept;
  // Blocks until the device has finished, and records any failure.
  void wait() noexcept;

  // Host memory is touched as the command is issued, which the queue's own order does not protect.
  [[nodiscard]] virtual bool touchesHostMemory() const { return false; }
  // The caller's own arrays have no Usage, so commands that use any keep their order among them.
  [[nodiscard]] virtual bool usesPlainArrays() const { return false; }
  // Finishes only after all earlier commands of its queue, and takes their late failure.
  [[nodiscard]] virtual bool isBarrier() const { return false; }
  // Neighbours with the same non-null key are issued and awaited together.
  [[nodiscard]] virtual const void* batchKey() const { return nullptr; }
  // Takes on one more run that differs only in these values, if it can.
  virtual bool repeatWith(const std::byte* /*values*/, size_t /*size*/) { return false; }
  // Null where the queue's own record serves.
  [[nodiscard]] virtual ShortPath* shortPath() const { return nullptr; }
  [[nodiscard]] virtual std::string nameOf(const Submission::Step& step) const { return step.name; }

  size_t queue = 0;
  // The caller's promise. Null once called, and where the promise resolved at the call.
  Listener settle;
  bool settleWhenIssued = false;
  // Gets the final timings of a command that settles early.
  Listener observe;

  std::vector<Use> uses;
  Positions after{};
  std::uint64_t position = 0;
  // How many calls it stands for, and the first that is still to be issued.
  size_t calls = 1;
  size_t nextCall = 0;
  Submission submission;
  std::optional<cl::Error> error;
  Micros submitted = now();
  Micros issueBegan = 0;
  // Told how long the command took, if a poll for its end gave up.
  ShortPath* missedPoll = nullptr;
  Timings timings;

 protected:
  void use(std::shared_ptr<Memory> memory, Need need);
  // The command's own work, once its buffers are ready.
  virtual void enqueue() {}
};

class Barrier final : public Command {
 public:
  [[nodiscard]] bool isBarrier() const override { return true; }
};

}  // namespace nodencl
