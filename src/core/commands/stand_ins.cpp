#include "core/commands/stand_ins.h"

#include <algorithm>

#include "core/checks/findings.h"

namespace nodencl {
namespace {

cl::Mem subBuffer(cl_mem parent, size_t offset, size_t size) {
  const cl_buffer_region region{offset, size};
  return cl::Mem(
      clCreateSubBuffer.create(parent, CL_MEM_READ_WRITE, CL_BUFFER_CREATE_TYPE_REGION, &region));
}

template <class... Args>
void copyOnDevice(const Argument& argument, Submission& submission, Args... args) {
  if (argument.isGuarded) return enqueueForGuard(submission, clEnqueueCopyBuffer, args...);
  submission.enqueue(clEnqueueCopyBuffer, args...);
}

}  // namespace

cl_mem StandIns::bufferFor(const Argument& argument, size_t index, const Device& device,
                           Submission& submission) {
  // The same bytes given twice stay the same bytes, so that work in place is right.
  auto standIn = std::find_if(standIns_.begin(), standIns_.end(), [&](const StandIn& other) {
    return other.argument->isTwinOf(argument);
  });
  if (standIn == standIns_.end()) {
    // Kept from the start, since the driver reads its bands even if a later step fails.
    standIns_.emplace_back();
    standIn = std::prev(standIns_.end());
    standIn->argument = &argument;
    if (argument.isCopied) makeCopy(*standIn, index, device, submission);
  }
  if (!argument.isCopied && !standIn->part) {
    standIn->part =
        argument.memory
            ? subBuffer(argument.memory->storage().buffer(), argument.offset, argument.size)
            : device.createBuffer(argument.size, CL_MEM_USE_HOST_PTR, argument.array.data.get());
  }
  if (argument.writes && argument.isCopied) standIn->writer = index;
  return standIn->part ? standIn->part.get() : standIn->copy.get();
}

void StandIns::makeCopy(StandIn& standIn, size_t index, const Device& device,
                        Submission& submission) {
  const Argument& argument = *standIn.argument;
  const size_t band = argument.isGuarded ? GuardBand::sizeFor(argument.size) : 0;
  standIn.start = device.traits().hasSubBuffers ? band : 0;
  const size_t end = standIn.start + argument.size;
  // The memory past the band is never looked at. It keeps a long overrun from ending the process.
  standIn.copy =
      device.createBuffer(std::max(end + band, standIn.start + (band > 0 ? argument.reach : 0)));
  if (standIn.start > 0) {
    standIn.part = subBuffer(standIn.copy.get(), standIn.start, argument.size);
    standIn.bands.emplace_back(0, band, index);
  }
  if (band > 0) standIn.bands.emplace_back(end, band, index);
  for (const GuardBand& each : standIn.bands) each.lay(standIn.copy.get(), submission);

  if (argument.memory) {
    copyOnDevice(argument, submission, argument.memory->storage().buffer(), standIn.copy.get(),
                 argument.offset, standIn.start, argument.size);
  } else {
    submission.enqueue(clEnqueueWriteBuffer, standIn.copy.get(), CL_FALSE, standIn.start,
                       argument.size, argument.array.data.get());
  }
}

void StandIns::checkBands(StandIn& standIn, size_t writer, Submission& submission) {
  for (GuardBand& band : standIn.bands) {
    if (const auto offset = band.findWrite(standIn.copy.get(), standIn.start, submission)) {
      throw outOfBounds(writer, *offset);
    }
  }
}

void StandIns::copyBack(Submission& submission) {
  for (StandIn& standIn : standIns_) {
    if (standIn.writer) checkBands(standIn, *standIn.writer, submission);
  }
  for (const StandIn& standIn : standIns_) {
    if (!standIn.writer) continue;
    const Argument& argument = *standIn.argument;
    if (argument.memory) {
      copyOnDevice(argument, submission, standIn.copy.get(), argument.memory->storage().buffer(),
                   standIn.start, argument.offset, argument.size);
    } else {
      submission.enqueue(clEnqueueReadBuffer, standIn.copy.get(), CL_FALSE, standIn.start,
                         argument.size, argument.array.data.get());
    }
  }
}

}  // namespace nodencl
