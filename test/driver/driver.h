// An OpenCL library for tests, loaded through NODENCL_LIBRARY. It forwards to the system's loader,
// injects faults and counts handles. The same file is a Node addon, through which a test controls
// it: see control.cpp. These variables are read once:
//
// TEST_DRIVER_STRICT=1          A discrete GPU: its memory is apart, and only a flush starts work.
// TEST_DRIVER_PERSONALITY=name  The same, as nvidia, amd, intel or apple: see personality.h.
// TEST_DRIVER_VERSION=text      The platform's version.
// TEST_DRIVER_DEVICES=10,30/5   Timed devices, whose kernels take 10 and 30 ms. The second is lost
//                               after 5 kernels, and every later command of it fails.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "opencl.h"
#include "personality.h"

// Fails the calls that come after `skip` others, among those whose name starts with `prefix`.
struct Fault {
  std::string prefix;
  int skip = 0;
  int count = 0;
  cl_int status = CL_SUCCESS;
  // For an event: its command does its work, and then fails.
  bool afterRunning = false;
};

// A buffer or an SVM block. In strict mode, `host` is memory apart from the device's.
struct Block {
  size_t size = 0;
  char* host = nullptr;
  std::vector<char> ownHost;
  void* deviceSvm = nullptr;
  const void* parent = nullptr;
  cl_map_flags mapped = 0;
  bool committed = false;

  // Pinned memory is the host's.
  [[nodiscard]] bool isPinned() const { return !ownHost.empty() && !deviceSvm; }
};

struct Span {
  std::string call;
  double start;
  double end;
};

struct TimedDevice {
  // It runs one kernel at a time, each for this long.
  double kernelMs = 0;
  // How many kernels succeed before it is lost, or -1 for all.
  int failAfter = -1;
  int kernels = 0;
  bool isLost = false;
  double busyUntil = 0;
};

struct PointerArgument {
  const void* block;  // Null for a null pointer.
  bool isSvm;
};

struct KernelRecord {
  cl_program program;
  std::string function;
  std::map<cl_uint, PointerArgument> pointers;
};

struct ProgramRecord {
  // The log of a build that the personality refused.
  std::string refusal;
  // For each function and argument, whether the last to be set in any kernel object was SVM.
  std::map<std::pair<std::string, cl_uint>, bool> svmFlags;
};

struct State {
  std::recursive_mutex mutex;
  bool strict = false;

  Fault callFault;
  Fault eventFault;
  std::string lastFault;
  bool emptyBuildLog = false;
  double memoryLimit = 0;
  bool commitAtFirstUse = false;
  int delayMs = 0;
  std::atomic<int> svmFreeDelayMs{0};
  // While set, a flush does not return.
  std::atomic<bool> holdQueues{false};
  // While set, the call of this name does not return.
  std::string hangIn;
  // Their number never changes, since their addresses are their ids.
  std::vector<TimedDevice> devices;

  std::map<std::string, int> calls;
  std::map<const void*, std::string> handles;
  std::vector<std::string> violations;
  std::vector<Span> spans;
  // How long waits have kept a core busy.
  double spunMs = 0;

  std::map<const void*, Block> blocks;
  std::map<cl_program, ProgramRecord> programs;
  std::map<cl_kernel, KernelRecord> kernels;
  std::map<cl_command_queue, TimedDevice*> queueDevices;
  std::map<cl_event, cl_int> failedEvents;
  // Commands wait for their queue's gate, which a flush opens.
  std::map<cl_command_queue, cl_event> gates;
  std::map<cl_event, cl_command_queue> unflushed;
};

State& state();
using Lock = std::lock_guard<std::recursive_mutex>;

// As TEST_DRIVER_DEVICES describes them.
std::vector<TimedDevice> devicesFromEnvironment();
// Null for a real device.
TimedDevice* timedDevice(cl_device_id id);
cl_device_id realDevice(cl_device_id id);

// Counts the call, and returns the status that it must fail with, or 0.
cl_int enter(const char* name);
cl_int takeFault(Fault& fault, const char* name);
void violation(const std::string& text);
void noteCreated(const void* handle, const char* call);
void noteReleased(const void* handle, const char* call);

void notePointer(cl_kernel kernel, cl_uint index, PointerArgument argument);

// Both return 0, or the status for being out of memory.
cl_int addBlock(const void* key, Block block);
cl_int useBlock(const void* key, bool writes, const char* call);
void removeBlock(const void* key, const char* call);
// The key of the SVM block that holds the address, or null.
const void* svmBlockAt(const void* address);

// Whether the address is in memory that was allocated with CL_MEM_ALLOC_HOST_PTR.
bool isPinned(const void* address);

void openGate(cl_command_queue queue);

using Enqueue = std::function<cl_int(cl_uint, const cl_event*, cl_event*)>;
// Enqueues through the gate, with any delay. Unless `always`, a command that is to fail does
// nothing, or as its fault says.
cl_int enqueue(const char* name, cl_command_queue queue, cl_event* event, const Enqueue& real,
               bool always = false);

template <class Create>
auto create(const char* name, cl_int* status, Create&& real) -> decltype(real()) {
  if ((*status = enter(name)) != CL_SUCCESS) return nullptr;
  const auto handle = real();
  if (handle) noteCreated(handle, name);
  return handle;
}

// Ends a clGet...Info call.
cl_int answer(const std::string& bytes, size_t size, void* value, size_t* used);

#define INFO cl_uint name, size_t size, void *value, size_t *used
#define FORWARD(function, parameters, ...)                   \
  cl_int function parameters {                               \
    if (const cl_int fault = enter(#function)) return fault; \
    return REAL(function)(__VA_ARGS__);                      \
  }
#define CREATE(Handle, function, parameters, ...)                                          \
  Handle function parameters {                                                             \
    return create(#function, status, [&] { return REAL(function)(__VA_ARGS__, status); }); \
  }
// A release that is to fail still releases: no caller could do anything about it.
#define RELEASE(Handle, function)    \
  cl_int function(Handle handle) {   \
    noteReleased(handle, #function); \
    REAL(function)(handle);          \
    return enter(#function);         \
  }
