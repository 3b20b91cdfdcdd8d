#include "napi/bindings.h"
#include "napi/environment.h"

namespace nodencl {
namespace {

Napi::Object fromParameter(Napi::Env env, const ParameterInfo& parameter) {
  Napi::Object result = Napi::Object::New(env);
  result["name"] = parameter.name;
  result["typeName"] = parameter.typeName;
  result["addressQualifier"] = parameter.addressQualifier;
  result["accessQualifier"] = parameter.accessQualifier;
  result["typeQualifier"] = toNumber(env, parameter.typeQualifier);
  return result;
}

Napi::Object fromKernel(Napi::Env env, const KernelInfo& kernel) {
  Napi::Object result = Napi::Object::New(env);
  result["name"] = kernel.name;
  result["parameters"] = toArray(env, kernel.parameters, [&](const ParameterInfo& parameter) {
    return fromParameter(env, parameter);
  });
  result["maxGroupSize"] = toNumber(env, kernel.maxGroupSize);
  result["preferredMultiple"] = toNumber(env, kernel.preferredMultiple);
  result["requiredGroupSize"] =
      toArray(env, kernel.requiredGroupSize, [&](size_t size) { return toNumber(env, size); });
  result["localBytes"] = toNumber(env, kernel.localBytes);
  return result;
}

Napi::Value adopt(Napi::Env env, Id contextId, const std::shared_ptr<Program>& program) {
  Environment& environment = Environment::of(env);
  const Id id = environment.nextId();
  Napi::Object result = Napi::Object::New(env);
  result["id"] = toNumber(env, id);
  result["log"] = program->log();
  result["kernels"] = toArray(env, program->kernels(),
                              [&](const KernelInfo& kernel) { return fromKernel(env, kernel); });
  lookUp(env, environment.contexts, contextId)->programs.emplace(id, program);
  return result;
}

Source toSource(const Napi::Value& value) {
  if (value.IsString()) return {value.As<Napi::String>().Utf8Value(), false};
  const View view = viewOf(value);
  return {{reinterpret_cast<const char*>(view.data), view.size}, true};
}

void build(const Napi::CallbackInfo& info) {
  OpenContext& context = contextOf(info);
  const auto work = [contextId = toSize(info[0]), device = context.device,
                     source = toSource(info[1]), options = info[2].As<Napi::String>().Utf8Value()] {
    return [contextId, program = device->executor().make<Program>(device, source, options)](
               Napi::Env env) { return adopt(env, contextId, program); };
  };
  Environment::of(info.Env()).runInBackground(*context.builder, toSize(info[3]), work);
}

void acceptedSize(const Napi::CallbackInfo& info) {
  OpenContext& context = contextOf(info);
  const auto work = [program = lookUp(info.Env(), context.programs, toSize(info[1])),
                     kernel = toSize(info[2]), parameter = static_cast<cl_uint>(toSize(info[3])),
                     size = toSize(info[4])] {
    return [accepted = program->acceptedSize(kernel, parameter, size)](Napi::Env env) {
      return toNumber(env, accepted);
    };
  };
  Environment::of(info.Env()).runInBackground(*context.builder, toSize(info[5]), work);
}

}  // namespace

void exportProgramFunctions(Napi::Object exports) {
  exportFunction<build>(exports, "build");
  exportFunction<acceptedSize>(exports, "acceptedSize");
}

}  // namespace nodencl
