#include "core/commands/run_command.h"

#include <algorithm>
#include <cstring>

namespace nodencl {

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
    if (argument.memory) use(argument.memory, argument.need());
    if (argument.kind == ArgumentKind::PlainArray) usesPlainArrays_ = true;
  }
}

Cost RunCommand::cost() const {
  const Kernel* kernel = program_->existingKernel(kernelIndex_, queue);
  const bool warm = kernel && kernel->lastGeometry == geometry_;
  const auto copied = [](const Argument& argument) { return argument.isCopied; };
  if (!warm || usesPlainArrays_ || std::any_of(arguments_.begin(), arguments_.end(), copied))
    return Cost::Blocking;
  return std::max(Cost::Enqueue, Command::cost());
}

bool RunCommand::repeatWith(const std::byte* values, size_t size) {
  const auto isCopiedOrMade = [](const Argument& argument) {
    return argument.isCopied || argument.kind == ArgumentKind::Sampler;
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
  return step.isKernel() ? program_->kernels()[kernelIndex_].name : step.name;
}

void RunCommand::enqueue() {
  launch(program_->kernel(kernelIndex_, queue));
  // A run that fails must not be copied to the caller's arrays.
  if (usesPlainArrays_) submission.complete();
  standIns_.copyBack(submission);
}

// Where another queue's kernel object can change what this one's pointers mean, they are all set
// again, and no other is set until the enqueue.
std::unique_lock<std::mutex> RunCommand::claimArguments(Kernel& kernel) {
  const Device& device = program_->device();
  if (!device.traits().sharesSvmFlags) return {};
  // Copies may block, and the JavaScript thread takes this lock too.
  for (cl_uint index = 0; index < arguments_.size(); ++index) {
    if (arguments_[index].isCopied)
      standIns_.bufferFor(arguments_[index], index, device, submission);
  }
  kernel.forgetArguments();
  return std::unique_lock(device.argumentMutex());
}

void RunCommand::launch(Kernel& kernel) {
  const auto lock = claimArguments(kernel);
  for (cl_uint index = 0; index < arguments_.size(); ++index) bind(kernel, index);
  const size_t* local = geometry_.local[0] > 0 ? geometry_.local.data() : nullptr;
  for (; nextCall < calls; ++nextCall) {
    if (nextCall > 0) bindValues(kernel, values_.data() + nextCall * (values_.size() / calls));
    submission.enqueue(clEnqueueNDRangeKernel, kernel.handle(), geometry_.dimensions,
                       geometry_.offset.data(), geometry_.global.data(), local);
  }
  kernel.lastGeometry = geometry_;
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
    case ArgumentKind::LineImage:
    case ArgumentKind::BufferImage:
    case ArgumentKind::SliceImage:
      return kernel.setMemory(index, argument.memory->serial(), argument.image(), nullptr);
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
  if (!argument.isCopied && argument.size == storage.host().size) {
    kernel.setMemory(index, argument.memory->serial(), storage.buffer(), svm);
  } else if (svm && !argument.isCopied) {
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
  kernel.setHandleAfresh(
      index, standIns_.bufferFor(arguments_[index], index, program_->device(), submission));
}

}  // namespace nodencl
