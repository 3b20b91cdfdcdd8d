#include "core/device/platform.h"

#include <mutex>

#include "cl/api.h"
#include "cl/info.h"
#include "cl/loader.h"
#include "cl/signal_guard.h"

namespace nodencl {
namespace {

// Drivers start up inside these calls, and concurrent first calls have returned nothing.
std::unique_lock<std::mutex> lockDiscovery() {
  static auto* const mutex = new std::mutex;
  return std::unique_lock(*mutex);
}

template <class Id, class List, class... Subject>
std::vector<Id> listIds(const List& list, Subject... subject) {
  const cl::SignalGuard guard;
  cl_uint count = 0;
  // One broken or empty driver must not hide the others.
  if (list(subject..., 0, nullptr, &count) != CL_SUCCESS || count == 0) return {};
  std::vector<Id> ids(count);
  list.check(subject..., count, ids.data(), nullptr);
  return ids;
}

bool loaderHasSvm() {
  return clSVMAlloc.exists() && clSVMFree.exists() && clSetKernelArgSVMPointer.exists() &&
         clEnqueueSVMMap.exists() && clEnqueueSVMUnmap.exists();
}

template <class Query, class Id>
Properties readProperties(const Query& query, Id id, const std::vector<cl_uint>& names) {
  Properties values;
  for (const cl_uint name : names) {
    auto& value = values.emplace_back();
    // A loader of OpenCL 1.2, such as Wine's, passes on a claim that it cannot honour.
    if (name == CL_DEVICE_SVM_CAPABILITIES && !loaderHasSvm()) continue;
    try {
      value = cl::infoBytes(query, id, name);
    } catch (const cl::Error&) {
      // The property is newer than the driver.
    }
  }
  return values;
}

}  // namespace

std::vector<Platform> listPlatforms() {
  const auto lock = lockDiscovery();
  std::vector<Platform> platforms;
  for (cl_platform_id id : listIds<cl_platform_id>(clGetPlatformIDs)) {
    platforms.push_back({id, listIds<cl_device_id>(clGetDeviceIDs, id, CL_DEVICE_TYPE_ALL)});
  }
  return platforms;
}

SystemReport describeSystem(const SystemQuery& query) {
  SystemReport report{cl::openLoader(query.loaderPath), {}};
  if (!report.loaderProblem.empty()) return report;
  const std::vector<Platform> platforms = listPlatforms();
  const auto lock = lockDiscovery();
  for (const Platform& platform : platforms) {
    PlatformReport& entry = report.platforms.emplace_back();
    entry.properties = readProperties(clGetPlatformInfo, platform.id, query.platformProperties);
    for (cl_device_id device : platform.devices) {
      entry.devices.push_back(readProperties(clGetDeviceInfo, device, query.deviceProperties));
    }
  }
  return report;
}

}  // namespace nodencl
