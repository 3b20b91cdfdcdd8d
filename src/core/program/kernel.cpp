#include "core/program/kernel.h"

#include <string_view>

namespace nodencl {

Kernel::Kernel(cl_program program, const std::string& name)
    : kernel_(clCreateKernel.create(program, name.c_str())) {}

std::string& Kernel::held(cl_uint index) {
  if (index >= held_.size()) held_.resize(size_t{index} + 1);
  return held_[index];
}

template <class Set>
void Kernel::setUnlessHeld(cl_uint index, const void* identity, size_t size, Set&& set) {
  const std::string_view wanted(static_cast<const char*>(identity), size);
  if (size > 0 && held(index) == wanted) return;
  set();
  held(index) = wanted;
}

void Kernel::setValue(cl_uint index, const void* value, size_t size) {
  setUnlessHeld(index, value, size, [&] { setAfresh(index, value, size); });
}

void Kernel::setMemory(cl_uint index, std::uint64_t serial, cl_mem buffer, const void* svm) {
  setUnlessHeld(index, &serial, sizeof serial, [&] {
    if (svm) {
      setSvmAfresh(index, svm);
    } else {
      setHandleAfresh(index, buffer);
    }
  });
}

void Kernel::setAfresh(cl_uint index, const void* value, size_t size) {
  held(index).clear();
  clSetKernelArg.check(handle(), index, size, value);
}

void Kernel::setSvmAfresh(cl_uint index, const void* address) {
  held(index).clear();
  clSetKernelArgSVMPointer.check(handle(), index, address);
}

}  // namespace nodencl
