#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "core/device/device.h"
#include "core/memory/usage.h"
#include "core/program/kernel.h"

namespace nodencl {

struct ParameterInfo {
  std::string name;
  std::string typeName;
  cl_uint addressQualifier;
  cl_uint accessQualifier;
  cl_bitfield typeQualifier;
};

struct KernelInfo {
  std::string name;
  std::vector<ParameterInfo> parameters;
  size_t maxGroupSize;
  size_t preferredMultiple;
  std::array<size_t, 3> requiredGroupSize;
  cl_ulong localBytes;
};

struct Source {
  std::string bytes;
  // SPIR-V, and not OpenCL C.
  bool isModule;
};

// Built source and its kernels.
class Program {
 public:
  // Blocks for the build. A failed build throws an error that carries the log.
  Program(std::shared_ptr<Device> device, const Source& source, const std::string& options);

  [[nodiscard]] const Device& device() const { return *device_; }
  [[nodiscard]] const std::string& log() const { return log_; }
  [[nodiscard]] const std::vector<KernelInfo>& kernels() const { return kernels_; }

  // The most bytes, up to `size`, that the driver takes for a parameter passed by value, or else
  // `size`. Rusticl 22 leaves out the padding at the end of a struct.
  [[nodiscard]] size_t acceptedSize(size_t kernelIndex, cl_uint parameter, size_t size) const;

  // Only the queue's current issuer may call these. The first is null until the second has run.
  [[nodiscard]] Kernel* existingKernel(size_t index, size_t queue) const;
  Kernel& kernel(size_t index, size_t queue);

 private:
  void build(const std::string& options);
  void describeKernel(const std::string& name, bool isModule);

  std::shared_ptr<Device> device_;
  cl::Program program_;
  std::string log_;
  std::vector<KernelInfo> kernels_;
  std::vector<std::array<std::unique_ptr<Kernel>, kMaxQueues>> instances_;
};

}  // namespace nodencl
