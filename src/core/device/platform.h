#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cl/abi.h"

namespace nodencl {

struct Platform {
  cl_platform_id id;
  std::vector<cl_device_id> devices;
};

// Needs an open loader. The order is the loader's, and platforms with no device keep their place.
std::vector<Platform> listPlatforms();

// The raw value of each property asked for; empty where the driver has none.
using Properties = std::vector<std::optional<std::string>>;

struct PlatformReport {
  Properties properties;
  std::vector<Properties> devices;
};

struct SystemReport {
  std::string loaderProblem;
  std::vector<PlatformReport> platforms;
};

struct SystemQuery {
  std::string loaderPath;
  std::vector<cl_uint> platformProperties;
  std::vector<cl_uint> deviceProperties;
};

SystemReport describeSystem(const SystemQuery& query);

}  // namespace nodencl
