#include "core/program/program.h"

#include <algorithm>
#include <cstddef>

#include "cl/info.h"
#include "cl/signal_guard.h"

namespace nodencl {
namespace {

ParameterInfo describeParameter(cl_kernel kernel, cl_uint index) {
  const auto& query = clGetKernelArgInfo;
  return {cl::infoText(query, kernel, index, CL_KERNEL_ARG_NAME),
          cl::infoText(query, kernel, index, CL_KERNEL_ARG_TYPE_NAME),
          cl::info<cl_uint>(query, kernel, index, CL_KERNEL_ARG_ADDRESS_QUALIFIER),
          cl::info<cl_uint>(query, kernel, index, CL_KERNEL_ARG_ACCESS_QUALIFIER),
          cl::info<cl_bitfield>(query, kernel, index, CL_KERNEL_ARG_TYPE_QUALIFIER)};
}

}  // namespace

Program::Program(std::shared_ptr<Device> device, const Source& source, const std::string& options)
    : device_(std::move(device)) {
  const char* bytes = source.bytes.c_str();
  const size_t length = source.bytes.size();
  program_.reset(source.isModule
                     ? clCreateProgramWithIL.create(device_->context(), bytes, length)
                     : clCreateProgramWithSource.create(device_->context(), 1U, &bytes, &length));
  build(options);

  const std::string names = cl::infoText(clGetProgramInfo, program_.get(), CL_PROGRAM_KERNEL_NAMES);
  for (size_t start = 0; start < names.size();) {
    const size_t end = std::min(names.find(';', start), names.size());
    if (end > start) describeKernel(names.substr(start, end - start), source.isModule);
    start = end + 1;
  }
}

void Program::build(const std::string& options) {
  const cl::SignalGuard guard;
  cl_device_id id = device_->id();
  const cl_int status = clBuildProgram(program_.get(), 1, &id, options.c_str(), nullptr, nullptr);
  try {
    log_ = cl::infoText(clGetProgramBuildInfo, program_.get(), id, CL_PROGRAM_BUILD_LOG);
  } catch (const cl::Error&) {
    // The outcome of the build matters more than a missing log.
  }
  if (status != CL_SUCCESS) throw cl::Error(clBuildProgram.name(), status, log_);
}

void Program::describeKernel(const std::string& name, bool isModule) {
  KernelInfo& info = kernels_.emplace_back();
  info.name = name;
  instances_.emplace_back();
  cl_kernel handle = kernel(kernels_.size() - 1, 0).handle();

  const auto count = cl::info<cl_uint>(clGetKernelInfo, handle, CL_KERNEL_NUM_ARGS);
  for (cl_uint index = 0; index < count; ++index) {
    try {
      info.parameters.push_back(describeParameter(handle, index));
    } catch (const cl::Error&) {
      // A driver need not describe a module's parameters, and lib/ reads them from the module.
      if (!isModule) throw;
      info.parameters.emplace_back();
    }
  }
  const auto read = [&](auto& field, cl_uint property) {
    clGetKernelWorkGroupInfo.check(handle, device_->id(), property, sizeof field, &field, nullptr);
  };
  read(info.maxGroupSize, CL_KERNEL_WORK_GROUP_SIZE);
  read(info.preferredMultiple, CL_KERNEL_PREFERRED_WORK_GROUP_SIZE_MULTIPLE);
  read(info.requiredGroupSize, CL_KERNEL_COMPILE_WORK_GROUP_SIZE);
  read(info.localBytes, CL_KERNEL_LOCAL_MEM_SIZE);
}

size_t Program::acceptedSize(size_t kernelIndex, cl_uint parameter, size_t size) const {
  const Kernel trial(program_.get(), kernels_.at(kernelIndex).name);
  const std::vector<std::byte> zeros(size);
  for (size_t tried = size; tried > 0; --tried) {
    const cl_int status = clSetKernelArg(trial.handle(), parameter, tried, zeros.data());
    if (status == CL_SUCCESS) return tried;
    if (status != CL_INVALID_ARG_SIZE) throw cl::Error(clSetKernelArg.name(), status);
  }
  return size;
}

Kernel* Program::existingKernel(size_t index, size_t queue) const {
  return instances_[index][queue].get();
}

Kernel& Program::kernel(size_t index, size_t queue) {
  auto& instance = instances_[index][queue];
  if (!instance) instance = std::make_unique<Kernel>(program_.get(), kernels_[index].name);
  return *instance;
}

}  // namespace nodencl
