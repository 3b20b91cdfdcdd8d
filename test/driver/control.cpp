// The library as a Node addon: configure() replaces every setting, and report() says what happened.
#include <napi.h>

#include "driver.h"

namespace {

double numberOr(const Napi::Object& object, const char* name, double fallback) {
  const Napi::Value value = object.Get(name);
  return value.IsNumber() ? value.As<Napi::Number>().DoubleValue() : fallback;
}

Fault toFault(const Napi::Value& value) {
  if (!value.IsObject()) return {};
  const auto fault = value.As<Napi::Object>();
  const auto integer = [&](const char* name, int fallback) {
    return static_cast<int>(numberOr(fault, name, fallback));
  };
  return {fault.Has("call") ? fault.Get("call").ToString().Utf8Value() : "", integer("skip", 0),
          integer("count", 1), integer("status", CL_OUT_OF_RESOURCES),
          fault.Get("afterRunning").ToBoolean()};
}

// Each entry may have `kernelMs` and `failAfter`. What is left out is as the environment says.
void resetDevices(const Napi::Value& given) {
  const std::vector<TimedDevice> defaults = devicesFromEnvironment();
  for (uint32_t index = 0; index < state().devices.size(); ++index) {
    TimedDevice& device = state().devices[index] = defaults.at(index);
    if (!given.IsArray() || !given.As<Napi::Array>().Get(index).IsObject()) continue;
    const auto entry = given.As<Napi::Array>().Get(index).As<Napi::Object>();
    device.kernelMs = numberOr(entry, "kernelMs", device.kernelMs);
    device.failAfter = static_cast<int>(numberOr(entry, "failAfter", device.failAfter));
  }
}

void configure(const Napi::CallbackInfo& info) {
  const auto settings = info[0].As<Napi::Object>();
  State& driver = state();
  const Lock lock(driver.mutex);
  driver.callFault = toFault(settings.Get("failCall"));
  driver.eventFault = toFault(settings.Get("failEvent"));
  driver.emptyBuildLog = settings.Get("emptyBuildLog").ToBoolean();
  driver.memoryLimit = numberOr(settings, "memoryLimit", 0);
  driver.commitAtFirstUse = settings.Get("commitAtFirstUse").ToBoolean();
  driver.delayMs = static_cast<int>(numberOr(settings, "delayMs", 0));
  driver.svmFreeDelayMs = static_cast<int>(numberOr(settings, "svmFreeDelayMs", 0));
  driver.holdQueues = settings.Get("holdQueues").ToBoolean();
  driver.hangIn = settings.Has("hangIn") ? settings.Get("hangIn").ToString().Utf8Value() : "";
  resetDevices(settings.Get("devices"));
  driver.spunMs = 0;
  driver.lastFault.clear();
  driver.calls.clear();
  driver.violations.clear();
  driver.spans.clear();
}

Napi::Value report(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  State& driver = state();
  const Lock lock(driver.mutex);
  Napi::Object calls = Napi::Object::New(env);
  for (const auto& [name, count] : driver.calls) calls[name] = count;
  Napi::Array handles = Napi::Array::New(env);
  for (const auto& [handle, creator] : driver.handles) handles[handles.Length()] = creator;
  Napi::Array violations = Napi::Array::New(env);
  for (const std::string& text : driver.violations) violations[violations.Length()] = text;
  Napi::Array spans = Napi::Array::New(env);
  for (const Span& span : driver.spans) {
    Napi::Object entry = Napi::Object::New(env);
    entry["call"] = span.call;
    entry["start"] = span.start;
    entry["end"] = span.end;
    spans[spans.Length()] = entry;
  }
  Napi::Array kernels = Napi::Array::New(env);
  for (const TimedDevice& device : driver.devices) kernels[kernels.Length()] = device.kernels;
  Napi::Object result = Napi::Object::New(env);
  result["kernels"] = kernels;
  result["spunMs"] = driver.spunMs;
  result["calls"] = calls;
  result["handles"] = handles;
  result["violations"] = violations;
  result["spans"] = spans;
  result["lastFault"] = driver.lastFault;
  return result;
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  exports["configure"] = Napi::Function::New(env, configure);
  exports["report"] = Napi::Function::New(env, report);
  return exports;
}

}  // namespace

NODE_API_MODULE(test_driver, initialise)
