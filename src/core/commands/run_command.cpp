#include "core/commands/run_command.h"

#include <algorithm>
#include <cstring>

namespace nodencl {
namespace {

bool sameBytes(const Argument& first, const Argument& second) {
  return first.memory == second.memory && first.array.data == second.array.data &&
         first.offset == second.offset && first.size == second.size;
}

Need needOf(const Argument& argument) {
  if (argument.kind == ArgumentKind::Image) {
    return argument.writes ? Need::ImageWrite : Need::ImageRead;
  }
  return argument.writes ? Need::DeviceWrite : Need::DeviceRead;
}

}  // namespace

RunCommand::RunCommand(std::shared_ptr<Program> program, size_t kernelIndex,
                       const Geometry& geometry, std::vector<Argument> arguments,
                       std::vector<std::byte> values)
    : program_(std::move(program)),
      kernelIndex_(kernelIndex),
      geometry_(geometry),
      arguments_(std::move(arguments)),
      values_(std::move(values)) {
  uses.reserve(arguments_.size());
  for (const Argument& argument : arguments_) {
    if (argument.memory) use(argument.memory, needOf(argument));
    if (argument.kind == ArgumentKind::PlainArray) usesPlainArrays_ = true;
  }
}

Cost RunCommand::cost() const {
  const Kernel* kernel = program_->existingKernel(kernelIndex_, queue);
  const bool warm = kernel && kernel->lastGeometry == geometry_;
  const auto copied = [this](const Argument& argument) { return needsCopy(argument); };
  if (!warm || std::any_of(arguments_.begin(), arguments_.end(), copied)) return Cost::Blocking;
  return std::max(Cost::Enqueue, Command::cost());
}

bool RunCommand::repeatWith(const std::byte* values, size_t size) {
  const auto isCopiedOrMade = [this](const Argument& argument) {
    return needsCopy(argument) || argument.kind == ArgumentKind::Sampler;
  };
  if (std::any_of(arguments_.begin(), arguments_.end(), isCopiedOrMade)) return false;
  values_.insert(values_.end(), values, values + size);
  ++calls;
  return true;
}

ShortPath* RunCommand::shortPath() const {
  Kernel* kernel = program_->existingKernel(kernelIndex_, queue);
  return kernel ? &kernel->shortPath : nullptr;
}

std::string RunCommand::nameOf(const Submission::Step& step) const {
  const bool isKernel = step.name == clEnqueueNDRangeKernel.name();
  return isKernel ? program_->kernels()[kernelIndex_].name : step.name;
}

// Sub-buffers and wide loads need the device's alignment.
bool RunCommand::needsCopy(const Argument& argument) const {
  return argument.kind == ArgumentKind::PlainArray ||
         (argument.kind == ArgumentKind::Buffer &&
          argument.offset % program_->device().traits().regionAlignment != 0);
}

void RunCommand::enqueue() {
  Kernel& kernel = program_->kernel(kernelIndex_, queue);
  for (cl_uint index = 0; index < arguments_.size(); ++index) bind(kernel, index);
  const size_t* local = geometry_.local[0] > 0 ? geometry_.local.data() : nullptr;
  for (; nextCall < calls; ++nextCall) {
    if (nextCall > 0) bindValues(kernel, values_.data() + nextCall * (values_.size() / calls));
    submission.enqueue(clEnqueueNDRangeKernel, kernel.handle(), geometry_.dimensions,
                       geometry_.offset.data(), geometry_.global.data(), local);
  }
  kernel.lastGeometry = geometry_;
  // A run that fails must leave the caller's arrays alone.
  if (usesPlainArrays_) submission.complete();
  for (const StandIn& standIn : standIns_) {
    if (standIn.copiesBack) copyBack(standIn);
  }
}

void RunCommand::bind(Kernel& kernel, cl_uint index) {
  const Argument& argument = arguments_[index];
  switch (argument.kind) {
    case ArgumentKind::Value:
      return kernel.setValue(index, values_.data() + argument.offset, argument.size);
    case ArgumentKind::Null:
      return kernel.setMemory(index, 0, nullptr, nullptr);
    case ArgumentKind::Local:
      return kernel.setAfresh(index, nullptr, argument.size);
    case ArgumentKind::Sampler:
      return bindSampler(kernel, index);
    case ArgumentKind::Buffer:
      return bindBuffer(kernel, index);
    case ArgumentKind::Image:
      return kernel.setMemory(index, argument.memory->serial(), argument.memory->image(), nullptr);
    case ArgumentKind::PlainArray:
      return bindStandIn(kernel, index);
  }
}

void RunCommand::bindValues(Kernel& kernel, const std::byte* values) {
  for (cl_uint index = 0; index < arguments_.size(); ++index) {
    const Argument& argument = arguments_[index];
    if (argument.kind == ArgumentKind::Value)
      kernel.setValue(index, values + argument.offset, argument.size);
  }
}

void RunCommand::bindBuffer(Kernel& kernel, cl_uint index) {
  const Argument& argument = arguments_[index];
  const Storage& storage = argument.memory->storage();
  const std::byte* svm = storage.isSvm() ? storage.host().data.get() : nullptr;
  if (argument.size == storage.host().size) {
    kernel.setMemory(index, argument.memory->serial(), storage.buffer(), svm);
  } else if (svm && !needsCopy(argument)) {
    kernel.setSvmAfresh(index, svm + argument.offset);
  } else {
    bindStandIn(kernel, index);
  }
}

void RunCommand::bindSampler(Kernel& kernel, cl_uint index) {
  std::array<cl_uint, 3> settings{};
  const Argument& argument = arguments_[index];
  std::memcpy(settings.data(), values_.data() + argument.offset,
              std::min(argument.size, sizeof settings));
  cl::Sampler sampler(
      clCreateSampler.create(program_->device().context(), settings[0], settings[1], settings[2]));
  kernel.setHandleAfresh(index, samplers_.emplace_back(std::move(sampler)).get());
}

void RunCommand::bindStandIn(Kernel& kernel, cl_uint index) {
  const Argument& argument = arguments_[index];
  // The same bytes given twice stay the same bytes, so that work in place is right.
  auto standIn = std::find_if(standIns_.begin(), standIns_.end(), [&](const StandIn& other) {
    return sameBytes(*other.argument, argument);
  });
  if (standIn == standIns_.end()) {
    standIns_.push_back({&argument, makeStandIn(argument), false});
    standIn = std::prev(standIns_.end());
  }
  if (argument.writes && needsCopy(argument)) standIn->copiesBack = true;
  kernel.setHandleAfresh(index, standIn->buffer.get());
}

cl::Mem RunCommand::makeStandIn(const Argument& argument) {
  if (!needsCopy(argument)) {
    const cl_buffer_region region{argument.offset, argument.size};
    return cl::Mem(clCreateSubBuffer.create(argument.memory->storage().buffer(), CL_MEM_READ_WRITE,
                                            CL_BUFFER_CREATE_TYPE_REGION, &region));
  }
  cl::Mem copy = program_->device().createBuffer(argument.size);
  if (argument.memory) {
    submission.enqueue(clEnqueueCopyBuffer, argument.memory->storage().buffer(), copy.get(),
                       argument.offset, 0U, argument.size);
  } else {
    submission.enqueue(clEnqueueWriteBuffer, copy.get(), CL_FALSE, 0U, argument.size,
                       argument.array.data.get());
  }
  return copy;
}

void RunCommand::copyBack(const StandIn& standIn) {
  const Argument& argument = *standIn.argument;
  if (argument.memory) {
    submission.enqueue(clEnqueueCopyBuffer, standIn.buffer.get(),
                       argument.memory->storage().buffer(), 0U, argument.offset, argument.size);
  } else {
    submission.enqueue(clEnqueueReadBuffer, standIn.buffer.get(), CL_FALSE, 0U, argument.size,
                       argument.array.data.get());
  }
}

}  // namespace nodencl
