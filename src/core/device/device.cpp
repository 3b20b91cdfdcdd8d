#include "core/device/device.h"

#include <array>

#include "cl/signal_guard.h"
#include "core/device/platform.h"

namespace nodencl {

Device::Device(size_t platformIndex, size_t deviceIndex, DeviceTraits traits,
               std::shared_ptr<Executor> executor)
    : traits_(traits), executor_(std::move(executor)) {
  const std::vector<Platform> platforms = listPlatforms();
  if (platformIndex >= platforms.size() || deviceIndex >= platforms[platformIndex].devices.size()) {
    throw cl::Error(clGetDeviceIDs.name(), CL_DEVICE_NOT_FOUND);
  }
  const Platform& platform = platforms[platformIndex];
  id_ = platform.devices[deviceIndex];

  const cl::SignalGuard guard;
  const std::array<cl_context_properties, 3> properties{
      CL_CONTEXT_PLATFORM, reinterpret_cast<cl_context_properties>(platform.id), 0};
  context_.reset(clCreateContext.create(properties.data(), 1U, &id_, nullptr, nullptr));
  serviceQueue_ = createQueue(0);
}

bool Device::isAvailable() const {
  cl_uint available = CL_FALSE;
  clGetDeviceInfo(id_, CL_DEVICE_AVAILABLE, sizeof available, &available, nullptr);
  return available != CL_FALSE;
}

cl::Queue Device::createQueue(cl_bitfield properties) const {
  return cl::Queue(clCreateCommandQueue.create(context(), id_, properties));
}

cl::Mem Device::createBuffer(size_t size, cl_bitfield flags, void* host) const {
  // A buffer's direction is only a hint, so kernels may always read and write.
  return cl::Mem(clCreateBuffer.create(context(), CL_MEM_READ_WRITE | flags, size, host));
}

std::vector<cl_image_format> Device::imageFormats(cl_uint imageType) const {
  cl_uint count = 0;
  clGetSupportedImageFormats.check(context(), CL_MEM_READ_WRITE, imageType, 0, nullptr, &count);
  std::vector<cl_image_format> formats(count);
  if (count > 0) {
    clGetSupportedImageFormats.check(context(), CL_MEM_READ_WRITE, imageType, count, formats.data(),
                                     nullptr);
  }
  return formats;
}

}  // namespace nodencl
