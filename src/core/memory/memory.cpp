#include "core/memory/memory.h"

#include <atomic>

#include "core/checks/findings.h"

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
    : device_(std::move(device)),
      serial_(++lastSerial),
      storage_(makeStorage(device_, request)),
      layout_(request.image) {
  if (request.isWatched) watch_.emplace(storage_->host());
  if (layout_ && layout_->height > 0) makeImage(Form::Image);
}

void Memory::makeImage(Form form) {
  View& view = viewFor(form);
  const bool mayShare =
      form == Form::BufferImage ||
      (form == Form::Image && storage_->isUnified() && device_->traits().worksOnHostMemory);
  try {
    if (mayShare) view.image.emplace(*device_, layout_.value(), form, storage_.get());
  } catch (const cl::Error& error) {
    // Rusticl 22 makes no image of a buffer that lies over host memory.
    if (error.status != CL_INVALID_OPERATION) throw;
  }
  view.isShared = view.image.has_value();
  if (!view.image) view.image.emplace(*device_, layout_.value(), form, nullptr);
}

size_t Memory::imageBytes() {
  return layout_ && !viewFor(Form::Image).isShared ? layout_->bytesOfCopy() : 0;
}

Need Memory::takeNeed(Need need) {
  return std::exchange(isDiscarded_, false) ? needFor(formOf(need), Intent::Overwrite) : need;
}

Memory::View& Memory::viewFor(Form form) {
  return views_.at(static_cast<size_t>(form) - static_cast<size_t>(Form::Image));
}

Memory::View* Memory::copyFor(Need need) {
  return onImage(need) && !viewFor(formOf(need)).isShared ? &viewFor(formOf(need)) : nullptr;
}

Cost Memory::cost(Need need) {
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (!lock) return Cost::Blocking;
  if (const View* copy = copyFor(need)) {
    if (!overwrites(need)) return copy->isCurrent ? Cost::Nothing : Cost::Blocking;
    if (!copy->image) return Cost::Blocking;
  }
  return newest_ && !overwrites(need) ? Cost::Blocking : storage_->cost(asStorageNeed(need));
}

void Memory::prepare(Need need, bool exclusive, Submission& submission) {
  const std::lock_guard lock(mutex_);
  refuseStrayWrite();
  if (watch_) watch_->willPrepare(need);
  const size_t stepsBefore = submission.steps().size();
  bringUpToDate(need, submission);
  // Only after a failure is there work left for a shared reader. Other queues do not wait for it.
  if (!exclusive && submission.steps().size() != stepsBefore) submission.complete();
  if (watch_) watch_->didPrepare(need);
}

void Memory::poison(Submission& submission) {
  const std::lock_guard lock(mutex_);
  refuseStrayWrite();
  if (!watch_) return;
  watch_->poison();
  bringUpToDate(Need::HostOverwrite, submission);
}

void Memory::refuseStrayWrite() {
  const std::optional<size_t> offset = watch_ ? watch_->takeStrayWrite() : std::nullopt;
  if (offset) throw strayHostWrite(serial_, *offset);
}

void Memory::bringUpToDate(Need need, Submission& submission) {
  if (onImage(need) && !viewFor(formOf(need)).image) makeImage(formOf(need));
  View* copy = copyFor(need);
  // Kernels may write only part of an image, so it is filled before a write as well.
  if (!overwrites(need)) refresh(copy, submission);
  // An overwrite reaches the storage, so that its old bytes are not uploaded later either.
  if (!copy || overwrites(need)) storage_->prepare(asStorageNeed(need), submission);
  if (!writes(need)) return;
  for (View& view : views_) view.isCurrent = &view == copy;
  newest_ = copy;
}

// Brings the newest bytes to `wanted`, or with null to the storage.
void Memory::refresh(View* wanted, Submission& submission) {
  if (wanted && wanted->isCurrent) return;
  if (newest_) {
    storage_->prepare(Need::DeviceWrite, submission);
    newest_->image.value().copyTo(storage_->buffer(), submission);
    newest_ = nullptr;
  }
  if (!wanted) return;
  storage_->prepare(Need::DeviceRead, submission);
  wanted->image.value().copyFrom(storage_->buffer(), submission);
  wanted->isCurrent = true;
}

void Memory::forbidHostWrites() {
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (lock && watch_) watch_->forbidWrites();
}

std::optional<size_t> Memory::takeStrayWrite() {
  const std::unique_lock lock(mutex_, std::try_to_lock);
  return lock && watch_ ? watch_->takeStrayWrite() : std::nullopt;
}

void Memory::distrustMapping() {
  const std::lock_guard lock(mutex_);
  storage_->distrustMapping();
}

}  // namespace nodencl
