// What a vendor's driver reports, and its habits. The kernels still run on PoCL.
#pragma once

#include <cstring>
#include <map>
#include <optional>
#include <string>

#include "opencl.h"

// The bytes of each property. An empty one is a property that the driver does not know.
using Answers = std::map<cl_uint, std::optional<std::string>>;

template <class Value>
std::string bytesOf(const Value& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

inline std::string text(const std::string& value) { return value + '\0'; }

struct Personality {
  Answers platform;
  Answers device;
  // What its compiler calls the source in a log. Empty where the compiler is PoCL's own.
  std::string sourceName;
  size_t groupMultiple = 0;

  // A blocking wait keeps a core busy.
  bool waitsSpin = false;
  // Memory runs out when a buffer is first used, not when it is made.
  bool commitsAtFirstUse = false;
  // A transfer that is asked not to block does so anyway, unless its host memory is pinned.
  bool unpinnedCopiesBlock = false;
  // A kernel with no local memory reports one byte.
  bool reportsOneLocalByte = false;
  // Past OpenCL C 1.2, an array parameter is private and refuses a generic pointer.
  bool refusesArrayParameters = false;
  // All kernel objects of a function share the flag that says an argument is SVM.
  bool sharesSvmFlags = false;
  // The host's memory is used with no copy only in whole pages, and sizes that divide by 64.
  bool sharesOnlyPages = false;
  bool knowsOnlyOpenCl12 = false;
  // Types come as `unsigned int *`, where the specification says `uint*`.
  bool spellsTypesOut = false;
  // Profiling counts ticks of 125/3 ns as nanoseconds.
  bool profilesInTicks = false;

  [[nodiscard]] bool isVendor() const { return !sourceName.empty(); }
};

// The one that TEST_DRIVER_PERSONALITY names, else a plain discrete GPU in strict mode, else none.
const Personality& personality();

// A figure that a vendor's personality reports for its device.
template <class Value>
Value reported(cl_device_info name) {
  Value value{};
  std::memcpy(&value, personality().device.at(name)->data(), sizeof value);
  return value;
}
