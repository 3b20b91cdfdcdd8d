#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>

#include "core/memory/image.h"
#include "core/memory/storage.h"
#include "core/memory/usage.h"

namespace nodencl {

// lib/native.ts has the same numbers.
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
  ~Memory();
  Memory(const Memory&) = delete;
  Memory& operator=(const Memory&) = delete;

  // Unlike an address or a handle, never used again for other memory.
  [[nodiscard]] std::uint64_t serial() const { return serial_; }
  [[nodiscard]] const Storage& storage() const { return *storage_; }
  [[nodiscard]] cl_mem image() const { return image_ ? image_->handle() : nullptr; }
  [[nodiscard]] Usage& usage() { return usage_; }

  // Does not block.
  [[nodiscard]] Cost cost(Need need);
  void prepare(Need need, bool exclusive, Submission& submission);
  void distrustMapping();
  // Nothing but commands will look at the bytes again, so their pages can go with the last of
  // those.
  void markUnwanted() { isUnwanted_ = true; }

 private:
  enum class Newest { Buffer, Image, Both };

  [[nodiscard]] bool hasImageCopy() const { return image_ && image_->isCopy(); }
  [[nodiscard]] bool needsImageCopy(Need need) const;
  void bringUpToDate(Need need, Submission& submission);

  std::shared_ptr<Device> device_;
  std::uint64_t serial_;
  std::unique_ptr<Storage> storage_;
  std::optional<Image> image_;
  Newest newest_ = Newest::Buffer;
  bool isUnwanted_ = false;
  // Readers on different queues may prepare at the same time.
  std::mutex mutex_;
  Usage usage_;
};

}  // namespace nodencl
