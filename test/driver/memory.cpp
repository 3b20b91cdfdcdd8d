// Buffers and SVM. In strict mode the host sees device memory only through maps and transfers.
#include <cstdint>
#include <memory>
#include <thread>

#include "driver.h"

namespace {

constexpr char kGarbage = 0x5A;
constexpr size_t kAlignment = 128;

char* makeHostMemory(Block& block) {
  block.ownHost.assign(block.size + kAlignment, kGarbage);
  void* aligned = block.ownHost.data();
  size_t space = block.ownHost.size();
  return block.host = static_cast<char*>(std::align(kAlignment, block.size, aligned, space));
}

void* deviceAddressOf(const void* address) {
  const Lock lock(state().mutex);
  const auto* key = static_cast<const char*>(svmBlockAt(address));
  return static_cast<char*>(state().blocks[key].deviceSvm) +
         (static_cast<const char*>(address) - key);
}

cl_mem track(cl_mem memory, Block block, cl_int* status) {
  if (!memory || (*status = addBlock(memory, std::move(block))) == CL_SUCCESS) return memory;
  REAL(clReleaseMemObject)(memory);
  return nullptr;
}

// What the host sees after a map: the device's bytes, or garbage where it asked for none.
cl_int showToHost(cl_command_queue queue, const void* key, cl_map_flags flags, cl_uint waits,
                  const cl_event* list, cl_event* event) {
  const Block& block = state().blocks[key];
  if (flags == CL_MAP_WRITE_INVALIDATE_REGION) {
    static const char pattern = kGarbage;
    auto* buffer = static_cast<cl_mem>(const_cast<void*>(key));
    if (block.deviceSvm) {
      REAL(clEnqueueSVMMemFill)
      (queue, block.deviceSvm, &pattern, 1, block.size, waits, list, nullptr);
    } else {
      REAL(clEnqueueFillBuffer)(queue, buffer, &pattern, 1, 0, block.size, waits, list, nullptr);
    }
  }
  return block.deviceSvm
             ? REAL(clEnqueueSVMMemcpy)(queue, CL_FALSE, block.host, block.deviceSvm, block.size,
                                        waits, list, event)
             : REAL(clEnqueueReadBuffer)(queue, static_cast<cl_mem>(const_cast<void*>(key)),
                                         CL_FALSE, 0, block.size, block.host, waits, list, event);
}

cl_int showToDevice(cl_command_queue queue, const void* key, cl_uint waits, const cl_event* list,
                    cl_event* event) {
  const Block& block = state().blocks[key];
  if (block.mapped == CL_MAP_READ)
    return REAL(clEnqueueBarrierWithWaitList)(queue, waits, list, event);
  return block.deviceSvm
             ? REAL(clEnqueueSVMMemcpy)(queue, CL_FALSE, block.deviceSvm, block.host, block.size,
                                        waits, list, event)
             : REAL(clEnqueueWriteBuffer)(queue, static_cast<cl_mem>(const_cast<void*>(key)),
                                          CL_FALSE, 0, block.size, block.host, waits, list, event);
}

// Maps with `flags`, or unmaps with none. nodencl maps whole blocks, once at a time.
cl_int changeMapping(const char* name, cl_command_queue queue, const void* key, cl_map_flags flags,
                     cl_event* event, const Enqueue& real) {
  if (const cl_int fault = enter(name)) return fault;
  const Lock lock(state().mutex);
  Block& block = state().blocks[key];
  if ((block.mapped != 0) == (flags != 0)) violation(std::string(name) + " out of turn");
  const Enqueue apart = [&](auto... events) {
    return flags != 0 ? showToHost(queue, key, flags, events...)
                      : showToDevice(queue, key, events...);
  };
  const cl_int status = enqueue(name, queue, event, state().strict ? apart : real, true);
  if (status == CL_SUCCESS) block.mapped = flags;
  return status;
}

}  // namespace

cl_mem clCreateBuffer(cl_context context, cl_mem_flags flags, size_t size, void* host,
                      cl_int* status) {
  return create(__func__, status, [&] {
    Block block;
    block.size = size;
    block.parent = host ? svmBlockAt(host) : nullptr;
    if (block.parent) {
      host = deviceAddressOf(host);
    } else if (state().strict && host) {
      if (personality().sharesOnlyPages &&
          (reinterpret_cast<std::uintptr_t>(host) % 4096 != 0 || size % 64 != 0)) {
        violation("clCreateBuffer would copy the host's memory, and not share it");
      }
      block.host = static_cast<char*>(host);
      flags = CL_MEM_READ_WRITE | CL_MEM_COPY_HOST_PTR;
    } else if (state().strict && (flags & CL_MEM_ALLOC_HOST_PTR) != 0) {
      makeHostMemory(block);
    }
    return track(REAL(clCreateBuffer)(context, flags, size, host, status), std::move(block),
                 status);
  });
}

cl_mem clCreateSubBuffer(cl_mem parent, cl_mem_flags flags, cl_buffer_create_type type,
                         const void* region, cl_int* status) {
  const size_t offsetBits = 8 * static_cast<const cl_buffer_region*>(region)->origin;
  if (personality().isVendor() &&
      offsetBits % reported<cl_uint>(CL_DEVICE_MEM_BASE_ADDR_ALIGN) != 0) {
    *status = CL_MISALIGNED_SUB_BUFFER_OFFSET;
    return nullptr;
  }
  return create(__func__, status, [&] {
    Block block;
    block.parent = parent;
    return track(REAL(clCreateSubBuffer)(parent, flags, type, region, status), std::move(block),
                 status);
  });
}

cl_mem clCreateImage(cl_context context, cl_mem_flags flags, const cl_image_format* format,
                     const cl_image_desc* description, void* host, cl_int* status) {
  if (state().strict && host) flags = CL_MEM_READ_WRITE | CL_MEM_COPY_HOST_PTR;
  return create(__func__, status, [&] {
    Block block;
    block.parent = description->buffer;
    return track(REAL(clCreateImage)(context, flags, format, description, host, status),
                 std::move(block), status);
  });
}

cl_int clReleaseMemObject(cl_mem memory) {
  removeBlock(memory, __func__);
  noteReleased(memory, __func__);
  REAL(clReleaseMemObject)(memory);
  return enter(__func__);
}

void* clSVMAlloc(cl_context context, cl_svm_mem_flags flags, size_t size, cl_uint alignment) {
  cl_int status = CL_SUCCESS;
  return create(__func__, &status, [&]() -> void* {
    Block block;
    block.size = size;
    void* onDevice = block.deviceSvm = REAL(clSVMAlloc)(context, flags, size, alignment);
    const bool isApart = state().strict && (flags & CL_MEM_SVM_FINE_GRAIN_BUFFER) == 0;
    void* address = isApart ? makeHostMemory(block) : onDevice;
    if (onDevice && addBlock(address, std::move(block)) == CL_SUCCESS) return address;
    REAL(clSVMFree)(context, onDevice);
    return nullptr;
  });
}

void clSVMFree(cl_context context, void* address) {
  std::this_thread::sleep_for(std::chrono::milliseconds(state().svmFreeDelayMs));
  void* onDevice = deviceAddressOf(address);
  noteReleased(address, __func__);
  removeBlock(address, __func__);
  REAL(clSVMFree)(context, onDevice);
}

cl_int clSetKernelArgSVMPointer(cl_kernel kernel, cl_uint index, const void* address) {
  if (const cl_int fault = enter(__func__)) return fault;
  const Lock lock(state().mutex);
  notePointer(kernel, index, {svmBlockAt(address), true});
  return REAL(clSetKernelArgSVMPointer)(kernel, index, deviceAddressOf(address));
}

void* clEnqueueMapBuffer(cl_command_queue queue, cl_mem buffer, cl_bool blocking,
                         cl_map_flags flags, size_t offset, size_t size, cl_uint, const cl_event*,
                         cl_event* event, cl_int* status) {
  const Lock lock(state().mutex);
  void* address = state().blocks[buffer].host;
  *status = changeMapping(__func__, queue, buffer, flags, event, [&](auto... events) {
    cl_int result = CL_SUCCESS;
    address =
        REAL(clEnqueueMapBuffer)(queue, buffer, blocking, flags, offset, size, events..., &result);
    return result;
  });
  return *status == CL_SUCCESS ? address : nullptr;
}

cl_int clEnqueueUnmapMemObject(cl_command_queue queue, cl_mem buffer, void* address, cl_uint,
                               const cl_event*, cl_event* event) {
  return changeMapping(__func__, queue, buffer, 0, event, [&](auto... events) {
    return REAL(clEnqueueUnmapMemObject)(queue, buffer, address, events...);
  });
}

cl_int clEnqueueSVMMap(cl_command_queue queue, cl_bool blocking, cl_map_flags flags, void* address,
                       size_t size, cl_uint, const cl_event*, cl_event* event) {
  return changeMapping(__func__, queue, address, flags, event, [&](auto... events) {
    return REAL(clEnqueueSVMMap)(queue, blocking, flags, address, size, events...);
  });
}

cl_int clEnqueueSVMUnmap(cl_command_queue queue, void* address, cl_uint, const cl_event*,
                         cl_event* event) {
  return changeMapping(__func__, queue, address, 0, event, [&](auto... events) {
    return REAL(clEnqueueSVMUnmap)(queue, address, events...);
  });
}
