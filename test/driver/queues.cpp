// Queues and events: gates, delays and events that end in an error.
#include <algorithm>
#include <chrono>
#include <cstring>
#include <thread>

#include "driver.h"

namespace {

double milliseconds() {
  const auto now = std::chrono::steady_clock::now().time_since_epoch();
  return std::chrono::duration<double, std::milli>(now).count();
}

cl_event userEvent(cl_command_queue queue) {
  cl_context context = nullptr;
  REAL(clGetCommandQueueInfo)(queue, CL_QUEUE_CONTEXT, sizeof(cl_context), &context, nullptr);
  return REAL(clCreateUserEvent)(context, nullptr);
}

// Keeps the queue busy for a while after the command, with no use of the processor. With a device,
// the time starts when that is free.
void prolong(const char* name, cl_command_queue queue, cl_event* event, double delay,
             TimedDevice* device) {
  cl_event command = *event;
  cl_event over = userEvent(queue);
  REAL(clEnqueueBarrierWithWaitList)(queue, 1, &over, event);
  std::thread([name, command, over, delay, device] {
    REAL(clWaitForEvents)(1, &command);
    double start = milliseconds();
    if (device) {
      const Lock lock(state().mutex);
      start = std::max(start, device->busyUntil);
      device->busyUntil = start + delay;
    }
    std::this_thread::sleep_for(
        std::chrono::duration<double, std::milli>(start + delay - milliseconds()));
    {
      const Lock lock(state().mutex);
      state().spans.push_back({name, start, milliseconds()});
    }
    REAL(clReleaseEvent)(command);
    REAL(clSetUserEventStatus)(over, CL_COMPLETE);
    REAL(clReleaseEvent)(over);
  }).detach();
}

cl_int failureOf(cl_event event) {
  const Lock lock(state().mutex);
  const auto found = state().failedEvents.find(event);
  return found == state().failedEvents.end() ? CL_SUCCESS : found->second;
}

// Counts a kernel, and says whether the device is lost by now.
bool isLost(TimedDevice& device, bool isKernel) {
  if (isKernel && device.kernels == device.failAfter) device.isLost = true;
  if (isKernel && !device.isLost) ++device.kernels;
  return device.isLost;
}

void spinUntilOver(cl_event event) {
  const auto isOver = [event] {
    cl_int status = CL_COMPLETE;
    REAL(clGetEventInfo)(event, CL_EVENT_COMMAND_EXECUTION_STATUS, sizeof status, &status, nullptr);
    return status <= CL_COMPLETE;
  };
  if (isOver()) return;
  const double began = milliseconds();
  while (!isOver()) {
  }
  const Lock lock(state().mutex);
  state().spunMs += milliseconds() - began;
}

}  // namespace

void openGate(cl_command_queue queue) {
  const Lock lock(state().mutex);
  const auto gate = state().gates.extract(queue);
  if (!gate) return;
  for (auto entry = state().unflushed.begin(); entry != state().unflushed.end();) {
    entry = entry->second == queue ? state().unflushed.erase(entry) : std::next(entry);
  }
  REAL(clSetUserEventStatus)(gate.mapped(), CL_COMPLETE);
  REAL(clReleaseEvent)(gate.mapped());
}

cl_int enqueue(const char* name, cl_command_queue queue, cl_event* event, const Enqueue& real,
               bool always) {
  const Lock lock(state().mutex);
  const cl_event* gate = nullptr;
  if (state().strict) {
    if (state().gates.count(queue) == 0) state().gates[queue] = userEvent(queue);
    gate = &state().gates[queue];
  }
  const cl_uint waits = gate ? 1 : 0;
  TimedDevice* device = state().queueDevices[queue];
  const bool isKernel = std::strcmp(name, "clEnqueueNDRangeKernel") == 0;
  const cl_int failure = device && isLost(*device, isKernel) ? CL_DEVICE_NOT_AVAILABLE
                                                             : takeFault(state().eventFault, name);
  const cl_int status = failure != CL_SUCCESS && !always && !state().eventFault.afterRunning
                            ? REAL(clEnqueueBarrierWithWaitList)(queue, waits, gate, event)
                            : real(waits, gate, event);
  if (status != CL_SUCCESS) return status;
  if (device && isKernel && !device->isLost) {
    prolong(name, queue, event, device->kernelMs, device);
  } else if (state().delayMs > 0 && !always) {
    prolong(name, queue, event, state().delayMs, nullptr);
  }
  if (failure != CL_SUCCESS) state().failedEvents[*event] = failure;
  if (gate) state().unflushed[*event] = queue;
  noteCreated(*event, name);
  return CL_SUCCESS;
}

cl_command_queue clCreateCommandQueue(cl_context context, cl_device_id device,
                                      cl_command_queue_properties properties, cl_int* status) {
  return create(__func__, status, [&] {
    cl_command_queue queue =
        REAL(clCreateCommandQueue)(context, realDevice(device), properties, status);
    const Lock lock(state().mutex);
    state().queueDevices[queue] = timedDevice(device);
    return queue;
  });
}

cl_int clFlush(cl_command_queue queue) {
  if (const cl_int fault = enter(__func__)) return fault;
  while (state().holdQueues) std::this_thread::sleep_for(std::chrono::milliseconds(1));
  openGate(queue);
  return REAL(clFlush)(queue);
}

cl_int clFinish(cl_command_queue queue) {
  if (const cl_int fault = enter(__func__)) return fault;
  // A command enqueued by another thread in the meantime must not wait at a new gate for ever.
  cl_event end = nullptr;
  {
    const Lock lock(state().mutex);
    openGate(queue);
    REAL(clEnqueueMarkerWithWaitList)(queue, 0, nullptr, &end);
  }
  REAL(clWaitForEvents)(1, &end);
  return REAL(clReleaseEvent)(end);
}

cl_int clReleaseCommandQueue(cl_command_queue queue) {
  openGate(queue);
  noteReleased(queue, __func__);
  REAL(clReleaseCommandQueue)(queue);
  return enter(__func__);
}

cl_int clWaitForEvents(cl_uint count, const cl_event* events) {
  if (const cl_int fault = enter(__func__)) return fault;
  bool anyFailed = false;
  for (cl_uint index = 0; index < count; ++index) {
    const Lock lock(state().mutex);
    anyFailed = anyFailed || failureOf(events[index]) != CL_SUCCESS;
    const auto unflushed = state().unflushed.find(events[index]);
    if (unflushed == state().unflushed.end()) continue;
    violation("clWaitForEvents would hang: the queue was not flushed");
    openGate(unflushed->second);
  }
  if (personality().waitsSpin) std::for_each_n(events, count, spinUntilOver);
  const cl_int status = REAL(clWaitForEvents)(count, events);
  return anyFailed ? CL_EXEC_STATUS_ERROR_FOR_EVENTS_IN_WAIT_LIST : status;
}

cl_int clGetEventInfo(cl_event event, cl_event_info name, size_t size, void* value, size_t* used) {
  if (const cl_int fault = enter(__func__)) return fault;
  const cl_int status = REAL(clGetEventInfo)(event, name, size, value, used);
  auto* execution = static_cast<cl_int*>(value);
  if (name == CL_EVENT_COMMAND_EXECUTION_STATUS && execution && *execution == CL_COMPLETE) {
    *execution = failureOf(event);
  }
  return status;
}

cl_int clGetEventProfilingInfo(cl_event event, INFO) {
  if (const cl_int fault = enter(__func__)) return fault;
  const cl_int status = REAL(clGetEventProfilingInfo)(event, name, size, value, used);
  if (status == CL_SUCCESS && value && personality().profilesInTicks) {
    auto& time = *static_cast<cl_ulong*>(value);
    time = time / 125 * 3;
  }
  return status;
}

cl_int clReleaseEvent(cl_event event) {
  {
    const Lock lock(state().mutex);
    state().failedEvents.erase(event);
    state().unflushed.erase(event);
    noteReleased(event, __func__);
  }
  REAL(clReleaseEvent)(event);
  return enter(__func__);
}
