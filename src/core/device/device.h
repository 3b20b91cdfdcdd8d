#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "cl/handle.h"
#include "core/device/submission.h"
#include "core/threads/executor.h"

namespace nodencl {

// What lib/device/traits.ts has decided about a device. lib/native/traits.ts explains each.
struct DeviceTraits {
  bool isCpu;
  // Kernels read and write the very bytes given to the driver, so maps and image copies are idle.
  bool worksOnHostMemory;
  bool usesArraysInPlace;
  bool mapsAreQuick;
  bool hasSubBuffers;
  bool waitsSpin;
  bool sharesSvmFlags;
  size_t regionAlignment;
  size_t sizeMultiple;
};

// One device and its OpenCL context. It lives for as long as anything allocated from it.
class Device {
 public:
  Device(size_t platformIndex, size_t deviceIndex, DeviceTraits traits,
         std::shared_ptr<Executor> executor);

  [[nodiscard]] cl_device_id id() const { return id_; }
  [[nodiscard]] cl_context context() const { return context_.get(); }
  [[nodiscard]] const DeviceTraits& traits() const { return traits_; }
  // Does not block.
  [[nodiscard]] bool isAvailable() const;
  // Allocates and frees in one order, so that a free makes room for the next allocation.
  [[nodiscard]] Executor& executor() const { return *executor_; }
  // For the maps and unmaps that allocating and freeing need.
  [[nodiscard]] QueueRef serviceQueue() const { return refer(serviceQueue_); }
  [[nodiscard]] QueueRef refer(const cl::Queue& queue) const {
    return {queue.get(), traits_.waitsSpin};
  }

  // With `sharesSvmFlags`, to be held from setting a kernel's arguments until its enqueue.
  [[nodiscard]] std::mutex& argumentMutex() const { return argumentMutex_; }

  [[nodiscard]] cl::Queue createQueue(cl_bitfield properties) const;
  [[nodiscard]] cl::Mem createBuffer(size_t size, cl_bitfield flags = 0,
                                     void* host = nullptr) const;
  [[nodiscard]] std::vector<cl_image_format> imageFormats(cl_uint imageType) const;

 private:
  DeviceTraits traits_;
  std::shared_ptr<Executor> executor_;
  cl_device_id id_ = nullptr;
  cl::Context context_;
  cl::Queue serviceQueue_;
  mutable std::mutex argumentMutex_;
};

}  // namespace nodencl
