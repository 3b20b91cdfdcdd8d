// The OpenCL functions that the addon calls. Each is looked up at its first call, so those past
// 1.2 are needed only on devices that report the feature.
#pragma once

#include "cl/abi.h"
#include "cl/entry.h"

namespace nodencl {

#define NODENCL_ENTRY(name, ...) \
  inline const cl::Entry<__VA_ARGS__> name { #name }
// Discovery also runs on the JavaScript thread, which must not wait for another thread's kernel.
#define NODENCL_DISCOVERY(name, ...) NODENCL_ENTRY(name, __VA_ARGS__, cl::Locking::Never)
// Parameter lists that many functions end with.
#define NODENCL_INFO cl_uint, size_t, void*, size_t*
#define NODENCL_EVENTS cl_uint, const cl_event*, cl_event*

using ContextCallback = void(NODENCL_CALL*)(const char*, const void*, size_t, void*);
using BuildCallback = void(NODENCL_CALL*)(cl_program, void*);
using Extent = const size_t*;

NODENCL_DISCOVERY(clGetPlatformIDs, cl_int(cl_uint, cl_platform_id*, cl_uint*));
NODENCL_DISCOVERY(clGetPlatformInfo, cl_int(cl_platform_id, NODENCL_INFO));
NODENCL_DISCOVERY(clGetDeviceIDs,
                  cl_int(cl_platform_id, cl_bitfield, cl_uint, cl_device_id*, cl_uint*));
NODENCL_DISCOVERY(clGetDeviceInfo, cl_int(cl_device_id, NODENCL_INFO));

NODENCL_ENTRY(clCreateContext, cl_context(const cl_context_properties*, cl_uint,
                                          const cl_device_id*, ContextCallback, void*, cl_int*));
NODENCL_ENTRY(clReleaseContext, cl_int(cl_context));
NODENCL_ENTRY(clCreateCommandQueue,
              cl_command_queue(cl_context, cl_device_id, cl_bitfield, cl_int*));
NODENCL_ENTRY(clReleaseCommandQueue, cl_int(cl_command_queue));
NODENCL_ENTRY(clFlush, cl_int(cl_command_queue));
NODENCL_ENTRY(clFinish, cl_int(cl_command_queue));

NODENCL_ENTRY(clCreateBuffer, cl_mem(cl_context, cl_bitfield, size_t, void*, cl_int*));
NODENCL_ENTRY(clCreateSubBuffer, cl_mem(cl_mem, cl_bitfield, cl_uint, const void*, cl_int*));
NODENCL_ENTRY(clCreateImage, cl_mem(cl_context, cl_bitfield, const cl_image_format*,
                                    const cl_image_desc*, void*, cl_int*));
NODENCL_ENTRY(clGetSupportedImageFormats,
              cl_int(cl_context, cl_bitfield, cl_uint, cl_uint, cl_image_format*, cl_uint*));
NODENCL_ENTRY(clReleaseMemObject, cl_int(cl_mem));
NODENCL_ENTRY(clCreateSampler, cl_sampler(cl_context, cl_uint, cl_uint, cl_uint, cl_int*));
NODENCL_ENTRY(clReleaseSampler, cl_int(cl_sampler));

NODENCL_ENTRY(clCreateProgramWithSource,
              cl_program(cl_context, cl_uint, const char**, const size_t*, cl_int*));
NODENCL_ENTRY(clBuildProgram,
              cl_int(cl_program, cl_uint, const cl_device_id*, const char*, BuildCallback, void*));
NODENCL_ENTRY(clGetProgramInfo, cl_int(cl_program, NODENCL_INFO));
NODENCL_ENTRY(clGetProgramBuildInfo, cl_int(cl_program, cl_device_id, NODENCL_INFO));
NODENCL_ENTRY(clReleaseProgram, cl_int(cl_program));
NODENCL_ENTRY(clCreateKernel, cl_kernel(cl_program, const char*, cl_int*));
NODENCL_ENTRY(clGetKernelInfo, cl_int(cl_kernel, NODENCL_INFO));
NODENCL_ENTRY(clGetKernelArgInfo, cl_int(cl_kernel, cl_uint, NODENCL_INFO));
NODENCL_ENTRY(clGetKernelWorkGroupInfo, cl_int(cl_kernel, cl_device_id, NODENCL_INFO));
NODENCL_ENTRY(clSetKernelArg, cl_int(cl_kernel, cl_uint, size_t, const void*));
NODENCL_ENTRY(clReleaseKernel, cl_int(cl_kernel));

NODENCL_ENTRY(clWaitForEvents, cl_int(cl_uint, const cl_event*));
NODENCL_ENTRY(clGetEventInfo, cl_int(cl_event, NODENCL_INFO));
NODENCL_ENTRY(clGetEventProfilingInfo, cl_int(cl_event, NODENCL_INFO));
NODENCL_ENTRY(clReleaseEvent, cl_int(cl_event));

NODENCL_ENTRY(clEnqueueNDRangeKernel,
              cl_int(cl_command_queue, cl_kernel, cl_uint, Extent, Extent, Extent, NODENCL_EVENTS));
NODENCL_ENTRY(clEnqueueReadBuffer,
              cl_int(cl_command_queue, cl_mem, cl_uint, size_t, size_t, void*, NODENCL_EVENTS));
NODENCL_ENTRY(clEnqueueWriteBuffer, cl_int(cl_command_queue, cl_mem, cl_uint, size_t, size_t,
                                           const void*, NODENCL_EVENTS));
NODENCL_ENTRY(clEnqueueFillBuffer, cl_int(cl_command_queue, cl_mem, const void*, size_t, size_t,
                                          size_t, NODENCL_EVENTS));
NODENCL_ENTRY(clEnqueueCopyBuffer,
              cl_int(cl_command_queue, cl_mem, cl_mem, size_t, size_t, size_t, NODENCL_EVENTS));
NODENCL_ENTRY(clEnqueueCopyBufferRect,
              cl_int(cl_command_queue, cl_mem, cl_mem, Extent, Extent, Extent, size_t, size_t,
                     size_t, size_t, NODENCL_EVENTS));
NODENCL_ENTRY(clEnqueueCopyBufferToImage,
              cl_int(cl_command_queue, cl_mem, cl_mem, size_t, Extent, Extent, NODENCL_EVENTS));
NODENCL_ENTRY(clEnqueueCopyImageToBuffer,
              cl_int(cl_command_queue, cl_mem, cl_mem, Extent, Extent, size_t, NODENCL_EVENTS));
NODENCL_ENTRY(clEnqueueMapBuffer, void*(cl_command_queue, cl_mem, cl_uint, cl_bitfield, size_t,
                                        size_t, NODENCL_EVENTS, cl_int*));
NODENCL_ENTRY(clEnqueueUnmapMemObject, cl_int(cl_command_queue, cl_mem, void*, NODENCL_EVENTS));

// OpenCL 2.0
NODENCL_ENTRY(clSVMAlloc, void*(cl_context, cl_bitfield, size_t, cl_uint));
NODENCL_ENTRY(clSVMFree, void(cl_context, void*));
NODENCL_ENTRY(clSetKernelArgSVMPointer, cl_int(cl_kernel, cl_uint, const void*));
NODENCL_ENTRY(clEnqueueSVMMap,
              cl_int(cl_command_queue, cl_uint, cl_bitfield, void*, size_t, NODENCL_EVENTS));
NODENCL_ENTRY(clEnqueueSVMUnmap, cl_int(cl_command_queue, void*, NODENCL_EVENTS));

// OpenCL 2.1
NODENCL_ENTRY(clCreateProgramWithIL, cl_program(cl_context, const void*, size_t, cl_int*));

}  // namespace nodencl
