// The types and constants of OpenCL that the addon uses, so that building needs no SDK.
// scripts/check-abi.js compares each with the Khronos headers.
#pragma once

#include <cstddef>
#include <cstdint>

#ifdef _WIN32
#define NODENCL_CALL __stdcall
#else
#define NODENCL_CALL
#endif

// NOLINTBEGIN(bugprone-reserved-identifier): the tags are Khronos's
struct _cl_platform_id;
struct _cl_device_id;
struct _cl_context;
struct _cl_command_queue;
struct _cl_mem;
struct _cl_program;
struct _cl_kernel;
struct _cl_event;
struct _cl_sampler;
// NOLINTEND(bugprone-reserved-identifier)

namespace nodencl {

using std::size_t;

using cl_int = std::int32_t;
using cl_uint = std::uint32_t;
using cl_ulong = std::uint64_t;
using cl_bitfield = std::uint64_t;
using cl_context_properties = std::intptr_t;
using cl_platform_id = _cl_platform_id*;
using cl_device_id = _cl_device_id*;
using cl_context = _cl_context*;
using cl_command_queue = _cl_command_queue*;
using cl_mem = _cl_mem*;
using cl_program = _cl_program*;
using cl_kernel = _cl_kernel*;
using cl_event = _cl_event*;
using cl_sampler = _cl_sampler*;

struct cl_image_format {
  cl_uint image_channel_order;
  cl_uint image_channel_data_type;
};

struct cl_image_desc {
  cl_uint image_type;
  size_t image_width;
  size_t image_height;
  size_t image_depth;
  size_t image_array_size;
  size_t image_row_pitch;
  size_t image_slice_pitch;
  cl_uint num_mip_levels;
  cl_uint num_samples;
  cl_mem buffer;
};

struct cl_buffer_region {
  size_t origin;
  size_t size;
};

constexpr cl_int CL_SUCCESS = 0;
constexpr cl_int CL_DEVICE_NOT_FOUND = -1;
constexpr cl_int CL_MEM_OBJECT_ALLOCATION_FAILURE = -4;
constexpr cl_int CL_OUT_OF_RESOURCES = -5;
constexpr cl_int CL_OUT_OF_HOST_MEMORY = -6;
constexpr cl_int CL_BUILD_PROGRAM_FAILURE = -11;
constexpr cl_int CL_MAP_FAILURE = -12;
constexpr cl_int CL_INVALID_ARG_SIZE = -51;
constexpr cl_int CL_INVALID_OPERATION = -59;
constexpr cl_int CL_COMPLETE = 0;

constexpr cl_uint CL_FALSE = 0;
constexpr cl_uint CL_TRUE = 1;

constexpr cl_bitfield CL_DEVICE_TYPE_ALL = 0xFFFFFFFF;
constexpr cl_bitfield CL_QUEUE_PROFILING_ENABLE = 1 << 1;
constexpr cl_bitfield CL_MEM_READ_WRITE = 1 << 0;
constexpr cl_bitfield CL_MEM_USE_HOST_PTR = 1 << 3;
constexpr cl_bitfield CL_MEM_ALLOC_HOST_PTR = 1 << 4;
constexpr cl_bitfield CL_MEM_SVM_FINE_GRAIN_BUFFER = 1 << 10;
constexpr cl_bitfield CL_MAP_READ = 1 << 0;
constexpr cl_bitfield CL_MAP_WRITE = 1 << 1;
constexpr cl_bitfield CL_MAP_WRITE_INVALIDATE_REGION = 1 << 2;

constexpr cl_uint CL_DEVICE_AVAILABLE = 0x1027;
constexpr cl_uint CL_DEVICE_SVM_CAPABILITIES = 0x1053;
constexpr cl_context_properties CL_CONTEXT_PLATFORM = 0x1084;
constexpr cl_uint CL_MEM_OBJECT_IMAGE2D = 0x10F1;
constexpr cl_uint CL_MEM_OBJECT_IMAGE3D = 0x10F2;
constexpr cl_uint CL_MEM_OBJECT_IMAGE2D_ARRAY = 0x10F3;
constexpr cl_uint CL_MEM_OBJECT_IMAGE1D = 0x10F4;
constexpr cl_uint CL_MEM_OBJECT_IMAGE1D_ARRAY = 0x10F5;
constexpr cl_uint CL_MEM_OBJECT_IMAGE1D_BUFFER = 0x10F6;
constexpr cl_uint CL_PROGRAM_KERNEL_NAMES = 0x1168;
constexpr cl_uint CL_PROGRAM_BUILD_LOG = 0x1183;
constexpr cl_uint CL_KERNEL_NUM_ARGS = 0x1191;
constexpr cl_uint CL_KERNEL_ARG_ADDRESS_QUALIFIER = 0x1196;
constexpr cl_uint CL_KERNEL_ARG_ACCESS_QUALIFIER = 0x1197;
constexpr cl_uint CL_KERNEL_ARG_TYPE_NAME = 0x1198;
constexpr cl_uint CL_KERNEL_ARG_TYPE_QUALIFIER = 0x1199;
constexpr cl_uint CL_KERNEL_ARG_NAME = 0x119A;
constexpr cl_uint CL_KERNEL_WORK_GROUP_SIZE = 0x11B0;
constexpr cl_uint CL_KERNEL_COMPILE_WORK_GROUP_SIZE = 0x11B1;
constexpr cl_uint CL_KERNEL_LOCAL_MEM_SIZE = 0x11B2;
constexpr cl_uint CL_KERNEL_PREFERRED_WORK_GROUP_SIZE_MULTIPLE = 0x11B3;
constexpr cl_uint CL_EVENT_COMMAND_EXECUTION_STATUS = 0x11D3;
constexpr cl_uint CL_BUFFER_CREATE_TYPE_REGION = 0x1220;
constexpr cl_uint CL_PROFILING_COMMAND_QUEUED = 0x1280;
constexpr cl_uint CL_PROFILING_COMMAND_START = 0x1282;
constexpr cl_uint CL_PROFILING_COMMAND_END = 0x1283;

}  // namespace nodencl
