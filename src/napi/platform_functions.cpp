#include "core/device/platform.h"
#include "napi/bindings.h"
#include "napi/environment.h"

namespace nodencl {
namespace {

std::vector<cl_uint> toProperties(const Napi::Value& value) {
  const auto names = value.As<Napi::Uint32Array>();
  return {names.Data(), names.Data() + names.ElementLength()};
}

SystemQuery toQuery(const Napi::Value& value) {
  const auto query = value.As<Napi::Object>();
  return {query.Get("loaderPath").As<Napi::String>(), toProperties(query.Get("platformProperties")),
          toProperties(query.Get("deviceProperties"))};
}

Napi::Array fromProperties(Napi::Env env, const Properties& properties) {
  return toArray(env, properties, [&](const std::optional<std::string>& bytes) -> Napi::Value {
    if (!bytes) return env.Undefined();
    return Napi::Buffer<char>::Copy(env, bytes->data(), bytes->size());
  });
}

Napi::Value fromReport(Napi::Env env, const SystemReport& report) {
  Napi::Object result = Napi::Object::New(env);
  result["loaderProblem"] = report.loaderProblem;
  result["platforms"] = toArray(env, report.platforms, [&](const PlatformReport& platform) {
    Napi::Object entry = Napi::Object::New(env);
    entry["properties"] = fromProperties(env, platform.properties);
    entry["devices"] = toArray(env, platform.devices, [&](const Properties& device) {
      return fromProperties(env, device);
    });
    return entry;
  });
  return result;
}

Napi::Value describeSystemNow(const Napi::CallbackInfo& info) {
  const SystemQuery query = toQuery(info[0]);
  try {
    return fromReport(info.Env(), describeSystem(query));
  } catch (const cl::Error& error) {
    return toFailure(info.Env(), error);
  }
}

void describeSystemLater(const Napi::CallbackInfo& info) {
  Environment& environment = Environment::of(info.Env());
  const auto executor = std::make_shared<Executor>(environment.activity);
  environment.runInBackground(*executor, toSize(info[1]), [query = toQuery(info[0])] {
    return [report = describeSystem(query)](Napi::Env env) { return fromReport(env, report); };
  });
}

}  // namespace

void exportPlatformFunctions(Napi::Object exports) {
  exportFunction<describeSystemNow>(exports, "describeSystemNow");
  exportFunction<describeSystemLater>(exports, "describeSystem");
}

}  // namespace nodencl
