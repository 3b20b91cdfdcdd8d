#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "cl/handle.h"
#include "core/program/short_path.h"

namespace nodencl {

struct Geometry {
  cl_uint dimensions = 1;
  std::array<size_t, 3> global{};
  std::array<size_t, 3> local{};  // Zeros leave the choice to the driver.
  std::array<size_t, 3> offset{};

  bool operator==(const Geometry& other) const {
    return global == other.global && local == other.local && offset == other.offset;
  }
};

// A kernel object and the arguments it holds. Each queue has its own, so none needs a lock.
class Kernel {
 public:
  Kernel(cl_program program, const std::string& name);

  [[nodiscard]] cl_kernel handle() const { return kernel_.get(); }

  // Both skip the driver when the argument is as it was. Memory is known by its serial.
  void setValue(cl_uint index, const void* value, size_t size);
  void setMemory(cl_uint index, std::uint64_t serial, cl_mem buffer, const void* svm);
  void forgetArguments() { held_.clear(); }
  // For arguments that live for one run.
  void setAfresh(cl_uint index, const void* value, size_t size);
  void setHandleAfresh(cl_uint index, const void* handle) {
    setAfresh(index, &handle, sizeof handle);
  }
  void setSvmAfresh(cl_uint index, const void* address);

  // Drivers may compile again for other work sizes, so only these count as warm.
  Geometry lastGeometry;
  ShortPath shortPath;

 private:
  template <class Set>
  void setUnlessHeld(cl_uint index, const void* identity, size_t size, Set&& set);
  std::string& held(cl_uint index);

  cl::Kernel kernel_;
  std::vector<std::string> held_;
};

}  // namespace nodencl
