#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>

#include "core/memory/host_watch.h"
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
  bool isWatched;  // For staged storage only.
};

// A buffer: its storage, its images if it has any, and which of them have the newest bytes.
class Memory {
 public:
  Memory(std::shared_ptr<Device> device, const MemoryRequest& request);

  // Unlike an address or a handle, never used again for other memory.
  [[nodiscard]] std::uint64_t serial() const { return serial_; }
  [[nodiscard]] const Storage& storage() const { return *storage_; }
  // For a form that has been prepared.
  [[nodiscard]] cl_mem image(Form form) { return viewFor(form).image.value().handle(); }
  // What a copy as an image takes on the device, beyond the storage.
  [[nodiscard]] size_t imageBytes();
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

  [[nodiscard]] bool isWatched() const { return watch_.has_value(); }
  // Makes the watch's pattern the newest bytes, if it is watched.
  void poison(Submission& submission);
  // As in HostWatch. Neither blocks: they do nothing while a command is moving the bytes.
  void forbidHostWrites();
  std::optional<size_t> takeStrayWrite();

 private:
  // One form of image. Unless it is the storage's own bytes, it is a copy to be kept in step.
  struct View {
    std::optional<Image> image;
    bool isShared = false;
    bool isCurrent = false;
  };

  [[nodiscard]] View& viewFor(Form form);
  // Null where the need is met by the storage.
  [[nodiscard]] View* copyFor(Need need);
  void makeImage(Form form);
  void refuseStrayWrite();
  void bringUpToDate(Need need, Submission& submission);
  void refresh(View* wanted, Submission& submission);

  std::shared_ptr<Device> device_;
  std::uint64_t serial_;
  std::unique_ptr<Storage> storage_;
  std::optional<ImageLayout> layout_;
  // All but that of Form::Image are made at their first use.
  std::array<View, 4> views_;
  // The copy that has newer bytes than the storage, if any.
  View* newest_ = nullptr;
  std::optional<HostWatch> watch_;
  bool isDiscarded_ = false;
  // Readers on different queues may prepare at the same time.
  std::mutex mutex_;
  Usage usage_;
};

}  // namespace nodencl
