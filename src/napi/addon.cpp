#include "cl/library.h"
#include "napi/bindings.h"
#include "napi/environment.h"

namespace nodencl {
namespace {

Napi::Value connect(const Napi::CallbackInfo& info) {
  Environment& environment = Environment::of(info.Env());
  environment.channel->open(info[0].As<Napi::Function>());
  environment.runFirstAtTeardown();
  Napi::Object abilities = Napi::Object::New(info.Env());
  abilities["externalMemory"] = allowsExternalMemory(info.Env());
  abilities["backingStores"] = info[1].ToBoolean() && environment.pins.useBackingStores(info.Env());
  return abilities;
}

void keepAlive(const Napi::CallbackInfo& info) {
  Environment::of(info.Env()).channel->keepAlive(info.Env(), info[0].ToBoolean());
}

void shutDown(const Napi::CallbackInfo& info) { Environment::of(info.Env()).shutDown(false); }

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  cl::keepAddonLoaded();
  // A module registry that is reset, as in Jest, loads the addon again with a new napi_env.
  env.SetInstanceData(new Environment(env));
  exportFunction<connect>(exports, "connect");
  exportFunction<keepAlive>(exports, "keepAlive");
  exportFunction<shutDown>(exports, "shutDown");
  exportPlatformFunctions(exports);
  exportContextFunctions(exports);
  exportProgramFunctions(exports);
  exportMemoryFunctions(exports);
  exportCommandFunctions(exports);
  exportPipeFunctions(exports);
  return exports;
}

}  // namespace

NODE_API_MODULE(nodencl, initialise)

}  // namespace nodencl
