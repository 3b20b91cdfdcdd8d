#include "core/memory/memory.h"

#include <atomic>

namespace nodencl {
namespace {

std::atomic<std::uint64_t> lastSerial{0};

std::unique_ptr<Storage> makeStorage(const std::shared_ptr<Device>& device,
                                     const MemoryRequest& request) {
  switch (request.kind) {
    case StorageKind::Unified:
      return makeUnifiedStorage(device, request.host);
    case StorageKind::Staged:
      return makeStagedStorage(device, request.host);
    default:
      return makeSvmStorage(device, request.host.size, request.kind == StorageKind::FineSvm);
  }
}

Need asStorageNeed(Need need) {
  return onImage(need) ? needFor(Form::Device, intentOf(need)) : need;
}

}  // namespace

Memory::Memory(std::shared_ptr<Device> device, const MemoryRequest& request)
    : device_(std::move(device)), serial_(++lastSerial), storage_(makeStorage(device_, request)) {
  if (request.image) {
    const bool shares = storage_->isUnified() && device_->traits().worksOnHostMemory;
    image_.emplace(*device_, *request.image, shares ? storage_->host().data.get() : nullptr);
  }
}

Need Memory::takeNeed(Need need) {
  return std::exchange(isDiscarded_, false) ? needFor(formOf(need), Intent::Overwrite) : need;
}

bool Memory::needsImageCopy(Need need) const {
  return hasImageCopy() && !overwrites(need) &&
         newest_ == (onImage(need) ? Newest::Buffer : Newest::Image);
}

// An overwrite reaches the storage, so that its old bytes are not uploaded later either.
bool Memory::bypassesStorage(Need need) const {
  return hasImageCopy() && onImage(need) && !overwrites(need);
}

Cost Memory::cost(Need need) {
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (!lock || needsImageCopy(need)) return Cost::Blocking;
  return bypassesStorage(need) ? Cost::Nothing : storage_->cost(asStorageNeed(need));
}

void Memory::prepare(Need need, bool exclusive, Submission& submission) {
  const std::lock_guard lock(mutex_);
  const size_t stepsBefore = submission.steps().size();
  bringUpToDate(need, submission);
  // Only after a failure is there work left for a shared reader. Other queues do not wait for it.
  if (!exclusive && submission.steps().size() != stepsBefore) submission.complete();
}

void Memory::bringUpToDate(Need need, Submission& submission) {
  // Kernels may write only part of an image, so it is filled before a write as well.
  if (needsImageCopy(need)) {
    if (onImage(need)) {
      storage_->prepare(Need::DeviceRead, submission);
      image_->copyFrom(storage_->buffer(), submission);
    } else {
      storage_->prepare(Need::DeviceWrite, submission);
      image_->copyTo(storage_->buffer(), submission);
    }
    newest_ = Newest::Both;
  }
  if (!bypassesStorage(need)) storage_->prepare(asStorageNeed(need), submission);
  if (writes(need)) newest_ = onImage(need) ? Newest::Image : Newest::Buffer;
}

void Memory::distrustMapping() {
  const std::lock_guard lock(mutex_);
  storage_->distrustMapping();
}

}  // namespace nodencl
