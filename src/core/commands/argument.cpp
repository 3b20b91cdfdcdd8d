#include "core/commands/argument.h"

#include "core/checks/guard_band.h"

namespace nodencl {
namespace {

Form formOf(ArgumentKind kind) {
  if (kind == ArgumentKind::Image) return Form::Image;
  if (kind == ArgumentKind::LineImage) return Form::Line;
  return kind == ArgumentKind::BufferImage ? Form::BufferImage : Form::Device;
}

// Sub-buffers and wide loads need the device's alignment.
bool isUsableInPlace(const Argument& pointer, const DeviceTraits& traits) {
  if (!pointer.memory || pointer.offset % traits.regionAlignment != 0) return false;
  const Storage& storage = pointer.memory->storage();
  return traits.hasSubBuffers || storage.isSvm() || pointer.size == storage.host().size;
}

bool overlapUnlike(const Argument& first, const Argument& second) {
  return first.memory && first.memory == second.memory && !first.isTwinOf(second) &&
         first.offset < second.offset + second.size && second.offset < first.offset + first.size;
}

// A reader sees the bytes from before the run, whichever of the two is copied. OpenCL itself
// leaves it undefined.
void separate(std::vector<Argument>& arguments, const Argument& reader, const Argument& writer) {
  const bool readerIsCheaper =
      reader.isPointer() && (writer.isImage() || reader.size < writer.size);
  const Argument& chosen = readerIsCheaper ? reader : writer;
  for (Argument& argument : arguments) {
    if (argument.isPointer() && argument.isTwinOf(chosen)) argument.isCopied = true;
  }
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
    argument.isCopied = argument.isGuarded || !isUsableInPlace(argument, traits);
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
