#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>

#include "core/memory/image.h"
#include "core/memory/storage.h"
#include "core/memory/usage.h"

namespace nodencl {

// lib/native/addon.ts has the same numbers.
enum class StorageKind { Unified, Staged, CoarseSvm, FineSvm };

struct MemoryRequest {
  StorageKind kind;
  HostBytes host;  // Memory to use, or only a size.
  std::optional<ImageLayout> image;
};

// A buffer: its storage, its image if it has one, and which of the two has the newest bytes.
class Memory {
 public:
  Memory(std::shared_ptr<Device> device, const MemoryRequest& request);

  // Unlike an address or a handle, never used again for other memory.
  [[nodiscard]] std::uint64_t serial() const { return serial_; }
  [[nodiscard]] const Storage& storage() const { return *storage_; }
  [[nodiscard]] cl_mem image() const { return image_ ? image_->handle() : nullptr; }
  // What the image takes on the device, beyond the storage.
  [[nodiscard]] size_t imageBytes() const { return image_ ? image_->ownBytes() : 0; }
  [[nodiscard]] Usage& usage() { return usage_; }

  // Does not block.
  [[nodiscard]] Cost cost(Need need);
  void prepare(Need need, bool exclusive, Submission& submission);
  void distrustMapping();

  // A discard is no command. It turns the need of the next one into an overwrite, and so takes
  // that command's place in the order. These are for the thread that submits.
  void discard() { isDiscarded_ = true; }
  void forgetDiscard() { isDiscarded_ = false; }
  [[nodiscard]] Need takeNeed(Need need);

 private:
  enum class Newest { Buffer, Image, Both };

  [[nodiscard]] bool hasImageCopy() const { return image_ && image_->isCopy(); }
  [[nodiscard]] bool needsImageCopy(Need need) const;
  [[nodiscard]] bool bypassesStorage(Need need) const;
  void bringUpToDate(Need need, Submission& submission);

  std::shared_ptr<Device> device_;
  std::uint64_t serial_;
  std::unique_ptr<Storage> storage_;
  std::optional<Image> image_;
  Newest newest_ = Newest::Buffer;
  bool isDiscarded_ = false;
  // Readers on different queues may prepare at the same time.
  std::mutex mutex_;
  Usage usage_;
};

}  // namespace nodencl
