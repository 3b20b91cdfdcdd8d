#pragma once

#include <napi.h>

#include <memory>
#include <unordered_map>
#include <vector>

#include "core/commands/scheduler.h"
#include "core/program/program.h"
#include "napi/channel.h"
#include "napi/js_memory.h"

namespace nodencl {

// A context and all that JavaScript has made in it. JavaScript holds only numbers, which are never
// used twice, so a stale one is an error and not a dangling pointer.
struct OpenContext {
  OpenContext(std::shared_ptr<Device> openDevice, const SchedulerOptions& options,
              const std::shared_ptr<Activity>& activity);
  ~OpenContext();
  OpenContext(const OpenContext&) = delete;
  OpenContext& operator=(const OpenContext&) = delete;

  std::shared_ptr<Device> device;
  std::shared_ptr<Executor> builder;
  std::shared_ptr<Scheduler> scheduler;
  std::unordered_map<Id, std::shared_ptr<Memory>> memories;
  std::unordered_map<Id, std::shared_ptr<Program>> programs;
  std::function<void()> closed;
  // If the last command was a run that nobody awaits: its queue, and its block up to the values.
  size_t lastRunQueue = 0;
  std::string lastRun;
};

// The addon's state for one JavaScript thread.
class Environment {
 public:
  explicit Environment(napi_env env);
  Environment(const Environment&) = delete;
  Environment& operator=(const Environment&) = delete;

  static Environment& of(Napi::Env env) { return *env.GetInstanceData<Environment>(); }

  HostBytes pin(const View& view);
  // Stops every context, and waits for the drivers to fall quiet.
  void shutDown(bool memoryIsGoing);
  // Makes shutDown the first step of this thread's teardown.
  void runFirstAtTeardown();

  // Runs `work` on the executor, and settles the ticket with its failure or with what it returns.
  void runInBackground(Executor& executor, Id ticket, std::function<Channel::MakeValue()> work);

  // An executor for a device's allocations and releases. It outlives its context while any Buffer
  // of that context does.
  std::shared_ptr<Executor> newDeviceExecutor();
  // Runs `task` once every device's executor has released what has been dropped so far.
  void afterAllReleases(Executor::Task task);

  Id nextId() { return ++lastId_; }

  const std::shared_ptr<Activity> activity = std::make_shared<Activity>();
  const std::shared_ptr<Channel> channel = std::make_shared<Channel>();
  Pins pins{channel};
  std::unordered_map<Id, std::shared_ptr<OpenContext>> contexts;

 private:
  static void tearDown(void* self);

  napi_env env_;
  Id lastId_ = 0;
  std::vector<std::weak_ptr<Executor>> deviceExecutors_;
};

template <class Table>
const typename Table::mapped_type& lookUp(Napi::Env env, const Table& table, Id id) {
  const auto found = table.find(id);
  if (found == table.end()) throw Napi::Error::New(env, "the object has been released");
  return found->second;
}

// Every function that works on a context takes its id first.
inline OpenContext& contextOf(const Napi::CallbackInfo& info) {
  return *lookUp(info.Env(), Environment::of(info.Env()).contexts, toSize(info[0]));
}

}  // namespace nodencl
