// Platforms, devices and contexts. Timed devices are all the first real device, under other ids.
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "driver.h"

namespace {

cl_device_id firstRealDevice() {
  cl_platform_id platform = nullptr;
  cl_device_id first = nullptr;
  REAL(clGetPlatformIDs)(1, &platform, nullptr);
  REAL(clGetDeviceIDs)(platform, CL_DEVICE_TYPE_ALL, 1, &first, nullptr);
  return first;
}

cl_device_id idOf(TimedDevice& device) { return reinterpret_cast<cl_device_id>(&device); }

// For `nodencl doctor`: TEST_DRIVER_BREAK is "crash" or "hang", and applies to the first device.
void breakOnRequest(cl_device_id device) {
  const char* how = std::getenv("TEST_DRIVER_BREAK");
  if (!how || device != firstRealDevice()) return;
  while (std::strcmp(how, "hang") == 0) pause();
  std::abort();
}

cl_int answerFrom(const Answers& answers, cl_uint name, size_t size, void* value, size_t* used) {
  const auto& bytes = answers.at(name);
  return bytes ? answer(*bytes, size, value, used) : CL_INVALID_VALUE;
}

}  // namespace

TimedDevice* timedDevice(cl_device_id id) {
  for (TimedDevice& device : state().devices) {
    if (idOf(device) == id) return &device;
  }
  return nullptr;
}

cl_device_id realDevice(cl_device_id id) { return timedDevice(id) ? firstRealDevice() : id; }

FORWARD(clGetPlatformIDs, (cl_uint room, cl_platform_id* ids, cl_uint* count), room, ids, count)

cl_int clGetPlatformInfo(cl_platform_id platform, INFO) {
  if (const cl_int fault = enter(__func__)) return fault;
  const char* version = std::getenv("TEST_DRIVER_VERSION");
  if (version && name == CL_PLATFORM_VERSION) return answer(text(version), size, value, used);
  const Answers& answers = personality().platform;
  return answers.count(name) > 0 ? answerFrom(answers, name, size, value, used)
                                 : REAL(clGetPlatformInfo)(platform, name, size, value, used);
}

cl_int clGetDeviceIDs(cl_platform_id platform, cl_device_type type, cl_uint room, cl_device_id* ids,
                      cl_uint* count) {
  if (const cl_int fault = enter(__func__)) return fault;
  auto& devices = state().devices;
  if (devices.empty()) return REAL(clGetDeviceIDs)(platform, type, room, ids, count);
  if (count) *count = devices.size();
  for (size_t at = 0; at < room && at < devices.size(); ++at) ids[at] = idOf(devices[at]);
  return CL_SUCCESS;
}

cl_int clGetDeviceInfo(cl_device_id device, INFO) {
  if (const cl_int fault = enter(__func__)) return fault;
  if (const TimedDevice* timed = timedDevice(device); timed && name == CL_DEVICE_NAME) {
    return answer(text("Timed device " + std::to_string(timed - state().devices.data())), size,
                  value, used);
  }
  const Answers& answers = personality().device;
  return answers.count(name) > 0
             ? answerFrom(answers, name, size, value, used)
             : REAL(clGetDeviceInfo)(realDevice(device), name, size, value, used);
}

cl_context clCreateContext(const cl_context_properties* properties, cl_uint,
                           const cl_device_id* devices,
                           void (*notify)(const char*, const void*, size_t, void*), void* data,
                           cl_int* status) {
  breakOnRequest(devices[0]);
  cl_device_id device = realDevice(devices[0]);
  return create(__func__, status, [&] {
    return REAL(clCreateContext)(properties, 1, &device, notify, data, status);
  });
}

RELEASE(cl_context, clReleaseContext)

cl_int clGetSupportedImageFormats(cl_context context, cl_mem_flags flags, cl_uint type,
                                  cl_uint room, cl_image_format* wanted, cl_uint* count) {
  if (const cl_int fault = enter(__func__)) return fault;
  std::vector<cl_image_format> formats(1024);
  cl_uint found = 0;
  const cl_int status = REAL(clGetSupportedImageFormats)(context, flags, type, formats.size(),
                                                         formats.data(), &found);
  // PoCL misreads this one, and a vendor's name would hide from nodencl that it must be refused.
  const auto isMisread = [](const cl_image_format& format) {
    return personality().isVendor() && format.image_channel_order == CL_R &&
           format.image_channel_data_type == CL_HALF_FLOAT;
  };
  found = std::remove_if(formats.begin(), formats.begin() + found, isMisread) - formats.begin();
  if (count) *count = found;
  std::copy_n(formats.begin(), std::min(room, found), wanted);
  return status;
}
