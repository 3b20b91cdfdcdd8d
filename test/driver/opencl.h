#pragma once

#define CL_TARGET_OPENCL_VERSION 300
#define CL_USE_DEPRECATED_OPENCL_1_2_APIS
#include <CL/cl.h>

// The function of that name in the system's loader.
void* realEntryPoint(const char* name);

#define REAL(name)                                                                      \
  ([] {                                                                                 \
    static const auto found = reinterpret_cast<decltype(&name)>(realEntryPoint(#name)); \
    return found;                                                                       \
  }())
