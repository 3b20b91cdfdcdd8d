// Faults, and the count of handles and memory.
#include <dlfcn.h>

#include <cstdlib>
#include <sstream>
#include <thread>

#include "driver.h"

void* realEntryPoint(const char* name) {
  static void* const loader = dlopen("libOpenCL.so.1", RTLD_NOW | RTLD_LOCAL);
  return dlsym(loader, name);
}

std::vector<TimedDevice> devicesFromEnvironment() {
  const char* given = std::getenv("TEST_DRIVER_DEVICES");
  std::istringstream list(given ? given : "");
  std::vector<TimedDevice> devices;
  for (std::string entry; std::getline(list, entry, ',');) {
    const size_t slash = entry.find('/');
    devices.push_back(
        {std::stod(entry), slash == std::string::npos ? -1 : std::stoi(entry.substr(slash + 1))});
  }
  return devices;
}

State& state() {
  static State* const instance = [] {
    auto* made = new State;
    made->strict = !personality().device.empty();
    made->devices = devicesFromEnvironment();
    return made;
  }();
  return *instance;
}

cl_int takeFault(Fault& fault, const char* name) {
  const Lock lock(state().mutex);
  if (fault.count == 0 || std::string(name).rfind(fault.prefix, 0) != 0 || fault.skip-- > 0)
    return 0;
  --fault.count;
  state().lastFault = name;
  return fault.status;
}

cl_int enter(const char* name) {
  std::unique_lock lock(state().mutex);
  ++state().calls[name];
  while (state().hangIn == name) {
    lock.unlock();
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    lock.lock();
  }
  return takeFault(state().callFault, name);
}

cl_int answer(const std::string& bytes, size_t size, void* value, size_t* used) {
  if (used) *used = bytes.size();
  if (value && size < bytes.size()) return CL_INVALID_VALUE;
  if (value) bytes.copy(static_cast<char*>(value), bytes.size());
  return CL_SUCCESS;
}

void violation(const std::string& text) {
  const Lock lock(state().mutex);
  state().violations.push_back(text);
}

void noteCreated(const void* handle, const char* call) {
  const Lock lock(state().mutex);
  state().handles[handle] = call;
}

void noteReleased(const void* handle, const char* call) {
  const Lock lock(state().mutex);
  if (state().handles.erase(handle) == 0) violation(std::string(call) + " of an unknown handle");
}

namespace {

cl_int commit(Block& block) {
  if (block.committed || block.parent) return CL_SUCCESS;
  size_t used = block.size;
  for (const auto& [key, other] : state().blocks) used += other.committed ? other.size : 0;
  if (state().memoryLimit > 0 && static_cast<double>(used) > state().memoryLimit) {
    return CL_MEM_OBJECT_ALLOCATION_FAILURE;
  }
  block.committed = true;
  return CL_SUCCESS;
}

}  // namespace

cl_int addBlock(const void* key, Block block) {
  const Lock lock(state().mutex);
  const bool commitsLater = state().commitAtFirstUse || personality().commitsAtFirstUse;
  const cl_int status = commitsLater || block.isPinned() ? CL_SUCCESS : commit(block);
  if (status == CL_SUCCESS) state().blocks[key] = std::move(block);
  return status;
}

cl_int useBlock(const void* key, bool writes, const char* call) {
  const Lock lock(state().mutex);
  const auto found = state().blocks.find(key);
  if (found == state().blocks.end()) {
    violation(std::string(call) + " on memory that is gone");
    return CL_INVALID_MEM_OBJECT;
  }
  Block& block = found->second;
  if (block.parent) return useBlock(block.parent, writes, call);
  if (block.mapped != 0 && (writes || block.mapped != CL_MAP_READ)) {
    violation(std::string(call) + " on mapped memory");
  }
  return commit(block);
}

void removeBlock(const void* key, const char* call) {
  const Lock lock(state().mutex);
  if (state().blocks[key].mapped != 0) violation(std::string(call) + " of mapped memory");
  state().blocks.erase(key);
}

bool isPinned(const void* address) {
  const Lock lock(state().mutex);
  for (const auto& [key, block] : state().blocks) {
    if (block.isPinned() && address >= block.host && address < block.host + block.size) return true;
  }
  return false;
}

const void* svmBlockAt(const void* address) {
  const Lock lock(state().mutex);
  auto found = state().blocks.upper_bound(address);
  if (found == state().blocks.begin()) return nullptr;
  const auto& [key, block] = *--found;
  return block.deviceSvm && address < static_cast<const char*>(key) + block.size ? key : nullptr;
}
