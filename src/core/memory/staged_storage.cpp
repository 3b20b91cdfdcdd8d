// A device buffer, a host copy and transfers between them, for devices with their own memory.
#include <cstring>

#include "core/memory/mapping.h"
#include "core/memory/storage.h"

namespace nodencl {
namespace {

// Host memory that the driver can reach by DMA, mapped once for life.
struct PinnedBlock {
  PinnedBlock(std::shared_ptr<Device> owner, size_t size)
      : device(std::move(owner)),
        buffer(device->createBuffer(size, CL_MEM_ALLOC_HOST_PTR)),
        mapping(*device, buffer.get(), nullptr, size) {
    std::memset(mapping.address(), 0, size);
  }

  std::shared_ptr<Device> device;
  cl::Mem buffer;
  Mapping mapping;
};

class StagedStorage final : public Storage {
 public:
  StagedStorage(const Device& device, HostBytes host)
      : host_(std::move(host)), buffer_(device.createBuffer(host_.size)) {}

  [[nodiscard]] const HostBytes& host() const override { return host_; }
  [[nodiscard]] cl_mem buffer() const override { return buffer_.get(); }
  [[nodiscard]] bool isUnified() const override { return false; }

  [[nodiscard]] Cost cost(Need need) const override {
    return needsTransfer(need) ? Cost::Blocking : Cost::Nothing;
  }

  void prepare(Need need, Submission& submission) override {
    if (needsTransfer(need)) {
      if (onHost(need)) {
        submission.enqueue(clEnqueueReadBuffer, buffer(), CL_FALSE, 0U, host_.size,
                           host_.data.get());
      } else {
        submission.enqueue(clEnqueueWriteBuffer, buffer(), CL_FALSE, 0U, host_.size,
                           host_.data.get());
      }
      // A transfer counts once it has succeeded, so that one that fails loses nothing.
      submission.complete();
      newest_ = Side::Both;
    }
    if (writes(need)) newest_ = onHost(need) ? Side::Host : Side::Device;
  }

 private:
  enum class Side { Host, Device, Both };

  [[nodiscard]] bool needsTransfer(Need need) const {
    return !overwrites(need) && newest_ == (onHost(need) ? Side::Device : Side::Host);
  }

  HostBytes host_;
  cl::Mem buffer_;
  Side newest_ = Side::Host;
};

}  // namespace

std::unique_ptr<Storage> makeStagedStorage(const std::shared_ptr<Device>& device, HostBytes host) {
  if (!host.data) {
    const auto block = device->executor().make<PinnedBlock>(device, host.size);
    host = bytesOwnedBy(block, block->mapping.address(), host.size);
  }
  return std::make_unique<StagedStorage>(*device, std::move(host));
}

}  // namespace nodencl
