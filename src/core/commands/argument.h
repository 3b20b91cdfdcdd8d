#pragma once

#include <memory>
#include <vector>

#include "core/memory/memory.h"

namespace nodencl {

// lib/native/addon.ts has the same numbers.
enum class ArgumentKind {
  Value,
  Null,
  Local,
  Sampler,
  Buffer,
  Image,
  PlainArray,
  LineImage,
  BufferImage,
  SliceImage,
};

struct Argument {
  ArgumentKind kind = ArgumentKind::Null;
  bool writes = false;
  // The kernel works on a copy that is made for the run, and that may lie between guard bands.
  bool isCopied = false;
  bool isGuarded = false;
  // A range of the values or of the memory, or the size of local memory.
  size_t offset = 0;
  size_t size = 0;
  // What the address of a plain array must divide by for the kernel, or 0 for the device's
  // alignment.
  size_t alignment = 0;
  // For a guarded copy: how far from its start there must be memory, for a kernel that runs on.
  size_t reach = 0;
  std::shared_ptr<Memory> memory;
  HostBytes array;

  [[nodiscard]] bool isImage() const {
    return kind == ArgumentKind::Image || kind == ArgumentKind::LineImage ||
           kind == ArgumentKind::BufferImage || kind == ArgumentKind::SliceImage;
  }
  [[nodiscard]] bool isPointer() const {
    return kind == ArgumentKind::Buffer || kind == ArgumentKind::PlainArray;
  }
  // Whether both are the very same bytes, used in the same way.
  [[nodiscard]] bool isTwinOf(const Argument& other) const;
  // For an argument that has memory.
  [[nodiscard]] Need need() const;
  // For an image, once its memory is prepared.
  [[nodiscard]] cl_mem image() const;
};

// Decides which pointers are copied. Those are guarded that fit `guardLimit` with their bands.
void chooseCopies(std::vector<Argument>& arguments, const DeviceTraits& traits, size_t guardLimit);

}  // namespace nodencl
