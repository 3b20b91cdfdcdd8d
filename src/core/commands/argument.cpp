#include "core/commands/argument.h"

#include <algorithm>
#include <cstdint>

#include "core/checks/guard_band.h"

namespace nodencl {
namespace {

Form formOf(ArgumentKind kind) {
  if (kind == ArgumentKind::Image) return Form::Image;
  if (kind == ArgumentKind::LineImage) return Form::Line;
  if (kind == ArgumentKind::SliceImage) return Form::Slice;
  return kind == ArgumentKind::BufferImage ? Form::BufferImage : Form::Device;
}

// On the host.
std::uintptr_t addressOf(const Argument& argument) {
  const HostBytes& whole = argument.memory ? argument.memory->storage().host() : argument.array;
  return reinterpret_cast<std::uintptr_t>(whole.data.get()) + argument.offset;
}

// Sub-buffers and wide loads need the device's alignment.
bool isUsableInPlace(const Argument& pointer, const DeviceTraits& traits) {
  if (!pointer.memory) {
    const size_t alignment = pointer.alignment > 0 ? pointer.alignment : traits.regionAlignment;
    return traits.usesArraysInPlace && addressOf(pointer) % alignment == 0;
  }
  if (pointer.offset % traits.regionAlignment != 0) return false;
  const Storage& storage = pointer.memory->storage();
  return traits.hasSubBuffers || storage.isSvm() || pointer.size == storage.host().size;
}

// By address, since a plain array may be the memory that a buffer shares.
bool overlapUnlike(const Argument& first, const Argument& second) {
  const auto hasBytes = [](const Argument& argument) {
    return argument.memory || argument.array.data;
  };
  return hasBytes(first) && hasBytes(second) && !first.isTwinOf(second) &&
         addressOf(first) < addressOf(second) + second.size &&
         addressOf(second) < addressOf(first) + first.size;
}

void copyTwinsOf(std::vector<Argument>& arguments, const Argument& chosen) {
  for (Argument& argument : arguments) {
    if (argument.isPointer() && argument.isTwinOf(chosen)) argument.isCopied = true;
  }
}

// A reader sees the bytes from before the run, whichever of the two is copied. OpenCL itself
// leaves it undefined.
void separate(std::vector<Argument>& arguments, const Argument& reader, const Argument& writer) {
  const bool readerIsCheaper =
      reader.isPointer() && (writer.isImage() || reader.size < writer.size);
  copyTwinsOf(arguments, readerIsCheaper ? reader : writer);
}

}  // namespace

bool Argument::isTwinOf(const Argument& other) const {
  return kind == other.kind && memory == other.memory && array.data == other.array.data &&
         offset == other.offset && size == other.size;
}

Need Argument::need() const { return needFor(formOf(kind), writes ? Intent::Write : Intent::Read); }

cl_mem Argument::image() const { return memory->image(formOf(kind)); }

void chooseCopies(std::vector<Argument>& arguments, const DeviceTraits& traits, size_t guardLimit) {
  for (Argument& argument : arguments) {
    if (!argument.isPointer()) continue;
    argument.isGuarded =
        guardLimit > 0 && argument.size + 2 * GuardBand::sizeFor(argument.size) <= guardLimit;
    if (argument.isGuarded) {
      argument.reach = std::min(argument.reach, guardLimit - GuardBand::sizeFor(argument.size));
    }
    argument.isCopied = argument.isGuarded || !isUsableInPlace(argument, traits);
  }
  // Twins are one memory, so they are copied together.
  for (const Argument& argument : arguments) {
    if (argument.kind == ArgumentKind::PlainArray && argument.isCopied)
      copyTwinsOf(arguments, argument);
  }
  for (const Argument& writer : arguments) {
    if (!writer.writes || writer.isCopied) continue;
    for (const Argument& reader : arguments) {
      if (!reader.writes && !reader.isCopied && overlapUnlike(reader, writer)) {
        separate(arguments, reader, writer);
      }
    }
  }
}

}  // namespace nodencl
