// A buffer over host memory, for devices that share it. Maps and unmaps move no bytes.
#include "core/memory/mapping.h"
#include "core/memory/storage.h"

namespace nodencl {
namespace {

class UnifiedStorage final : public Storage {
 public:
  UnifiedStorage(const Device& device, HostBytes host, size_t deviceSize)
      : host_(std::move(host)),
        buffer_(device.createBuffer(deviceSize, CL_MEM_USE_HOST_PTR, host_.data.get())),
        mapping_(device, buffer_.get(), host_.data.get(), host_.size) {}

  [[nodiscard]] const HostBytes& host() const override { return host_; }
  [[nodiscard]] cl_mem buffer() const override { return buffer_.get(); }
  [[nodiscard]] Cost cost(Need need) const override { return mapping_.cost(need); }
  void prepare(Need need, Submission& submission) override { mapping_.prepare(need, submission); }
  void distrustMapping() override { mapping_.distrust(); }

 private:
  HostBytes host_;
  cl::Mem buffer_;
  Mapping mapping_;
};

}  // namespace

std::unique_ptr<Storage> makeUnifiedStorage(const std::shared_ptr<Device>& device, HostBytes host) {
  size_t deviceSize = host.size;
  if (!host.data) {
    const size_t multiple = device->traits().sizeMultiple;
    deviceSize = (host.size + multiple - 1) / multiple * multiple;
    host = allocatePages(host.size, device->executor());
  }
  return std::make_unique<UnifiedStorage>(*device, std::move(host), deviceSize);
}

}  // namespace nodencl
