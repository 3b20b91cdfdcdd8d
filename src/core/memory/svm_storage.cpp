// Shared virtual memory. Coarse-grained blocks are mapped; fine-grained ones need nothing.
#include <cstring>
#include <optional>

#include "core/memory/mapping.h"
#include "core/memory/storage.h"

namespace nodencl {
namespace {

struct SvmFree {
  cl_context context;
  void operator()(void* address) const { clSVMFree(context, address); }
};

// The part that JavaScript's view keeps alive.
struct SvmBlock {
  SvmBlock(std::shared_ptr<Device> owner, size_t bytes, bool fineGrained)
      : device(std::move(owner)), size(bytes), address(nullptr, {device->context()}) {
    const cl_bitfield flags = CL_MEM_READ_WRITE | (fineGrained ? CL_MEM_SVM_FINE_GRAIN_BUFFER : 0);
    address.reset(clSVMAlloc(device->context(), flags, size, 0));
    if (!address) throw cl::Error(clSVMAlloc.name(), CL_MEM_OBJECT_ALLOCATION_FAILURE);
    if (!fineGrained) mapping.emplace(*device, nullptr, address.get(), size);
    if (device->traits().isCpu) preferHugePages(address.get(), size);
    std::memset(address.get(), 0, size);
  }

  // A CPU driver frees into malloc's heap, which would keep the pages.
  ~SvmBlock() {
    if (device->traits().isCpu) discardPages(address.get(), size);
  }
  SvmBlock(const SvmBlock&) = delete;
  SvmBlock& operator=(const SvmBlock&) = delete;

  std::shared_ptr<Device> device;
  size_t size;
  std::unique_ptr<void, SvmFree> address;
  std::optional<Mapping> mapping;
};

class SvmStorage final : public Storage {
 public:
  explicit SvmStorage(const std::shared_ptr<SvmBlock>& block)
      : host_(bytesOwnedBy(block, block->address.get(), block->size)),
        block_(*block),
        // A buffer over an SVM pointer is that memory, and lets copies and fills share one path.
        buffer_(block->device->createBuffer(block->size, CL_MEM_USE_HOST_PTR, host_.data.get())) {}

  [[nodiscard]] const HostBytes& host() const override { return host_; }
  [[nodiscard]] cl_mem buffer() const override { return buffer_.get(); }
  [[nodiscard]] bool isSvm() const override { return true; }

  [[nodiscard]] Cost cost(Need need) const override {
    return block_.mapping ? block_.mapping->cost(need) : Cost::Nothing;
  }
  void prepare(Need need, Submission& submission) override {
    if (block_.mapping) block_.mapping->prepare(need, submission);
  }
  void distrustMapping() override {
    if (block_.mapping) block_.mapping->distrust();
  }

 private:
  HostBytes host_;
  SvmBlock& block_;
  cl::Mem buffer_;
};

}  // namespace

std::unique_ptr<Storage> makeSvmStorage(const std::shared_ptr<Device>& device, size_t size,
                                        bool fineGrained) {
  return std::make_unique<SvmStorage>(device->executor().make<SvmBlock>(device, size, fineGrained));
}

}  // namespace nodencl
