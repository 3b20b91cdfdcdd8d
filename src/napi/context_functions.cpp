#include "napi/bindings.h"
#include "napi/environment.h"

namespace nodencl {
namespace {

using Formats = std::vector<cl_image_format>;

struct ContextRequest {
  size_t platformIndex;
  size_t deviceIndex;
  bool hasImages;
  bool serialiseCalls;
  DeviceTraits traits;
  SchedulerOptions options;
};

ContextRequest toRequest(const Napi::Object& request) {
  const auto size = [&](const char* name) { return toSize(request.Get(name)); };
  return {
      size("platformIndex"),
      size("deviceIndex"),
      flag(request, "hasImages"),
      flag(request, "serialiseCalls"),
      {flag(request, "isCpu"), flag(request, "worksOnHostMemory"),
       flag(request, "usesArraysInPlace"), flag(request, "mapsAreQuick"),
       flag(request, "hasSubBuffers"), flag(request, "waitsSpin"), flag(request, "sharesSvmFlags"),
       std::max<size_t>(size("regionAlignment"), 1), std::max<size_t>(size("sizeMultiple"), 1)},
      {std::min(size("queueCount"), kMaxQueues), flag(request, "profiling"),
       flag(request, "enqueueReturnsAtOnce"), flag(request, "polling"),
       Environment::of(request.Env()).channel}};
}

Napi::Array fromFormats(Napi::Env env, const Formats& formats) {
  return toArray(env, formats, [&](const cl_image_format& format) {
    Napi::Object entry = Napi::Object::New(env);
    entry["order"] = format.image_channel_order;
    entry["type"] = format.image_channel_data_type;
    return entry;
  });
}

Channel::MakeValue open(const ContextRequest& request, const std::shared_ptr<Executor>& executor,
                        const std::shared_ptr<Activity>& activity) {
  if (request.serialiseCalls) cl::serialiseCalls();
  const auto device =
      executor->make<Device>(request.platformIndex, request.deviceIndex, request.traits, executor);
  const Formats flat = request.hasImages ? device->imageFormats(CL_MEM_OBJECT_IMAGE2D) : Formats();
  const Formats deep = request.hasImages ? device->imageFormats(CL_MEM_OBJECT_IMAGE3D) : Formats();
  const auto context = std::make_shared<OpenContext>(device, request.options, activity);
  return [context, flat, deep](Napi::Env env) {
    Environment& environment = Environment::of(env);
    const Id id = environment.nextId();
    Napi::Object result = Napi::Object::New(env);
    result["id"] = toNumber(env, id);
    result["formats2d"] = fromFormats(env, flat);
    result["formats3d"] = fromFormats(env, deep);
    environment.contexts.emplace(id, context);
    return result;
  };
}

void openContext(const Napi::CallbackInfo& info) {
  Environment& environment = Environment::of(info.Env());
  const auto executor = environment.newDeviceExecutor();
  environment.runInBackground(
      *executor, toSize(info[1]),
      [request = toRequest(info[0].As<Napi::Object>()), executor, activity = environment.activity] {
        return open(request, executor, activity);
      });
}

Executor::Task resolver(const Environment& environment, Id ticket) {
  return [channel = environment.channel, ticket] {
    channel->resolve(ticket, [](Napi::Env env) { return env.Undefined(); });
  };
}

void awaitReleases(const Napi::CallbackInfo& info) {
  Environment& environment = Environment::of(info.Env());
  environment.afterAllReleases(resolver(environment, toSize(info[0])));
}

void closeContext(const Napi::CallbackInfo& info) {
  Environment& environment = Environment::of(info.Env());
  if (!info[1].IsUndefined()) {
    OpenContext& context = contextOf(info);
    context.closed = [executor = context.device->executor().shared_from_this(),
                      resolve = resolver(environment, toSize(info[1]))] {
      executor->postAfterReleases(resolve);
    };
  }
  environment.contexts.erase(toSize(info[0]));
}

void release(const Napi::CallbackInfo& info) {
  const auto& contexts = Environment::of(info.Env()).contexts;
  const auto found = contexts.find(toSize(info[0]));
  if (found == contexts.end()) return;
  found->second->memories.erase(toSize(info[1]));
  found->second->programs.erase(toSize(info[1]));
}

Napi::Value unfinished(const Napi::CallbackInfo& info) {
  return toNumber(info.Env(), contextOf(info).scheduler->unfinished());
}

Napi::Value isAvailable(const Napi::CallbackInfo& info) {
  return Napi::Boolean::New(info.Env(), contextOf(info).device->isAvailable());
}

void giveUpWaiting(const Napi::CallbackInfo& info) {
  Environment::of(info.Env()).activity->expectHang();
}

Napi::Value spans(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  return toArray(env, contextOf(info).scheduler->timeline().spans(),
                 [&](const Timeline::Span& span) {
                   Napi::Object entry = Napi::Object::New(env);
                   entry["name"] = span.name;
                   entry["queue"] = toNumber(env, span.queue);
                   entry["start"] = span.start;
                   entry["duration"] = span.duration;
                   return entry;
                 });
}

}  // namespace

void exportContextFunctions(Napi::Object exports) {
  exportFunction<openContext>(exports, "openContext");
  exportFunction<closeContext>(exports, "closeContext");
  exportFunction<awaitReleases>(exports, "awaitReleases");
  exportFunction<release>(exports, "release");
  exportFunction<unfinished>(exports, "unfinished");
  exportFunction<isAvailable>(exports, "isAvailable");
  exportFunction<giveUpWaiting>(exports, "giveUpWaiting");
  exportFunction<spans>(exports, "spans");
}

}  // namespace nodencl
