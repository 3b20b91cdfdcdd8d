#pragma once

#include <memory>
#include <utility>

#include "core/device/device.h"
#include "core/device/submission.h"
#include "core/memory/host_bytes.h"
#include "core/memory/need.h"

namespace nodencl {

// One way to give the host and the device the same bytes, at a host address that never changes.
// New storage is ready for the host to write. Image needs do not reach this level.
class Storage {
 public:
  virtual ~Storage() = default;

  [[nodiscard]] virtual const HostBytes& host() const = 0;
  [[nodiscard]] virtual cl_mem buffer() const = 0;
  [[nodiscard]] virtual bool isSvm() const { return false; }
  // Whether kernels work on the host's bytes themselves.
  [[nodiscard]] virtual bool isUnified() const { return true; }

  [[nodiscard]] virtual Cost cost(Need need) const = 0;
  // Enqueues what it takes to meet the need. The state changes only when a step succeeds.
  virtual void prepare(Need need, Submission& submission) = 0;
  // A map that was enqueued has failed, so the next access must map again.
  virtual void distrustMapping() {}
};

// In both, `host` is memory to use, or has only a size.
std::unique_ptr<Storage> makeUnifiedStorage(const std::shared_ptr<Device>& device, HostBytes host);
std::unique_ptr<Storage> makeStagedStorage(const std::shared_ptr<Device>& device, HostBytes host);
std::unique_ptr<Storage> makeSvmStorage(const std::shared_ptr<Device>& device, size_t size,
                                        bool fineGrained);

}  // namespace nodencl
