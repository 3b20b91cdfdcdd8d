// Kernels and transfers. nodencl passes no wait lists, so the gate is all that a command waits for.
#include <array>

#include "driver.h"

namespace {

struct Use {
  const void* block;
  bool writes;
};

template <class Function, class... Args>
cl_int command(const char* name, const std::vector<Use>& uses, cl_event* event, Function real,
               cl_command_queue queue, Args... args) {
  if (const cl_int fault = enter(name)) return fault;
  for (const Use& use : uses) {
    if (const cl_int status = useBlock(use.block, use.writes, name)) return status;
  }
  return enqueue(name, queue, event,
                 [&](auto... events) { return real(queue, args..., events...); });
}

template <class Value>
Value argumentInfo(cl_kernel kernel, cl_uint index, cl_kernel_arg_info name) {
  Value value{};
  REAL(clGetKernelArgInfo)(kernel, index, name, sizeof value, &value, nullptr);
  return value;
}

std::vector<Use> usesOf(cl_kernel kernel) {
  const Lock lock(state().mutex);
  std::vector<Use> uses;
  for (const auto& [index, pointer] : state().kernels[kernel].pointers) {
    const auto qualifier = argumentInfo<cl_bitfield>(kernel, index, CL_KERNEL_ARG_TYPE_QUALIFIER);
    if (pointer.block) uses.push_back({pointer.block, (qualifier & CL_KERNEL_ARG_TYPE_CONST) == 0});
  }
  return uses;
}

// A plain buffer gets its address at the enqueue, unless the shared flag says that it has one.
bool wouldGetNull(cl_kernel kernel) {
  const Lock lock(state().mutex);
  const auto& [program, function, pointers] = state().kernels[kernel];
  for (const auto& [index, pointer] : pointers) {
    if (pointer.block && !pointer.isSvm && state().programs[program].svmFlags[{function, index}]) {
      return true;
    }
  }
  return false;
}

bool exceedsGroupLimits(cl_uint dimensions, const size_t* local) {
  const auto sides = reported<std::array<size_t, 3>>(CL_DEVICE_MAX_WORK_ITEM_SIZES);
  size_t items = 1;
  for (cl_uint at = 0; at < dimensions; ++at) {
    if (local[at] > sides.at(at)) return true;
    items *= local[at];
  }
  return items > reported<size_t>(CL_DEVICE_MAX_WORK_GROUP_SIZE);
}

cl_int blockUnlessPinned(cl_int status, const void* host, cl_command_queue queue, cl_event* event) {
  if (status == CL_SUCCESS && personality().unpinnedCopiesBlock && !isPinned(host)) {
    openGate(queue);
    REAL(clWaitForEvents)(1, event);
  }
  return status;
}

}  // namespace

void notePointer(cl_kernel kernel, cl_uint index, PointerArgument argument) {
  const Lock lock(state().mutex);
  KernelRecord& record = state().kernels[kernel];
  record.pointers[index] = argument;
  state().programs[record.program].svmFlags[{record.function, index}] = argument.isSvm;
}

using Sizes = const size_t*;
#define EVENTS cl_uint, const cl_event*, cl_event* event

cl_int clSetKernelArg(cl_kernel kernel, cl_uint index, size_t size, const void* value) {
  if (const cl_int fault = enter(__func__)) return fault;
  const auto space = argumentInfo<cl_uint>(kernel, index, CL_KERNEL_ARG_ADDRESS_QUALIFIER);
  if (space == CL_KERNEL_ARG_ADDRESS_GLOBAL || space == CL_KERNEL_ARG_ADDRESS_CONSTANT) {
    notePointer(kernel, index, {value ? *static_cast<const cl_mem*>(value) : nullptr, false});
  }
  return REAL(clSetKernelArg)(kernel, index, size, value);
}

// clang-format off
CREATE(cl_sampler, clCreateSampler, (cl_context context, cl_bool normalized, cl_uint addressing,
       cl_uint filter, cl_int* status), context, normalized, addressing, filter)
RELEASE(cl_sampler, clReleaseSampler)
// clang-format on

cl_int clEnqueueNDRangeKernel(cl_command_queue queue, cl_kernel kernel, cl_uint dimensions,
                              Sizes offset, Sizes global, Sizes local, EVENTS) {
  if (personality().sharesSvmFlags && wouldGetNull(kernel)) {
    violation("a kernel would get a null pointer for a plain buffer");
    return CL_INVALID_KERNEL_ARGS;
  }
  if (personality().isVendor() && local && exceedsGroupLimits(dimensions, local)) {
    return CL_INVALID_WORK_GROUP_SIZE;
  }
  return command(__func__, usesOf(kernel), event, REAL(clEnqueueNDRangeKernel), queue, kernel,
                 dimensions, offset, global, local);
}

cl_int clEnqueueReadBuffer(cl_command_queue queue, cl_mem buffer, cl_bool blocking, size_t offset,
                           size_t size, void* host, EVENTS) {
  const cl_int status = command(__func__, {{buffer, false}}, event, REAL(clEnqueueReadBuffer),
                                queue, buffer, blocking, offset, size, host);
  return blockUnlessPinned(status, host, queue, event);
}

cl_int clEnqueueWriteBuffer(cl_command_queue queue, cl_mem buffer, cl_bool blocking, size_t offset,
                            size_t size, const void* host, EVENTS) {
  const cl_int status = command(__func__, {{buffer, true}}, event, REAL(clEnqueueWriteBuffer),
                                queue, buffer, blocking, offset, size, host);
  return blockUnlessPinned(status, host, queue, event);
}

cl_int clEnqueueFillBuffer(cl_command_queue queue, cl_mem buffer, const void* pattern,
                           size_t patternSize, size_t offset, size_t size, EVENTS) {
  return command(__func__, {{buffer, true}}, event, REAL(clEnqueueFillBuffer), queue, buffer,
                 pattern, patternSize, offset, size);
}

cl_int clEnqueueCopyBuffer(cl_command_queue queue, cl_mem from, cl_mem to, size_t fromOffset,
                           size_t toOffset, size_t size, EVENTS) {
  return command(__func__, {{from, false}, {to, true}}, event, REAL(clEnqueueCopyBuffer), queue,
                 from, to, fromOffset, toOffset, size);
}

cl_int clEnqueueCopyBufferRect(cl_command_queue queue, cl_mem from, cl_mem to, Sizes fromOrigin,
                               Sizes toOrigin, Sizes region, size_t fromRow, size_t fromSlice,
                               size_t toRow, size_t toSlice, EVENTS) {
  return command(__func__, {{from, false}, {to, true}}, event, REAL(clEnqueueCopyBufferRect), queue,
                 from, to, fromOrigin, toOrigin, region, fromRow, fromSlice, toRow, toSlice);
}

cl_int clEnqueueCopyBufferToImage(cl_command_queue queue, cl_mem from, cl_mem to, size_t offset,
                                  Sizes origin, Sizes region, EVENTS) {
  return command(__func__, {{from, false}, {to, true}}, event, REAL(clEnqueueCopyBufferToImage),
                 queue, from, to, offset, origin, region);
}

cl_int clEnqueueCopyImageToBuffer(cl_command_queue queue, cl_mem from, cl_mem to, Sizes origin,
                                  Sizes region, size_t offset, EVENTS) {
  return command(__func__, {{from, false}, {to, true}}, event, REAL(clEnqueueCopyImageToBuffer),
                 queue, from, to, origin, region, offset);
}
