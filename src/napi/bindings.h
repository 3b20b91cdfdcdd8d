// The functions of the addon, by subject. lib/native/addon.ts types and describes each.
#pragma once

#include <napi.h>

namespace nodencl {

void exportPlatformFunctions(Napi::Object exports);
void exportContextFunctions(Napi::Object exports);
void exportProgramFunctions(Napi::Object exports);
void exportMemoryFunctions(Napi::Object exports);
void exportCommandFunctions(Napi::Object exports);
void exportPipeFunctions(Napi::Object exports);

template <auto function>
void exportFunction(Napi::Object exports, const char* name) {
  const auto guarded = [](const Napi::CallbackInfo& info) -> Napi::Value {
    try {
      if constexpr (std::is_void_v<decltype(function(info))>) {
        function(info);
        return {};
      } else {
        return function(info);
      }
    } catch (const Napi::Error&) {
      throw;
    } catch (const std::exception& error) {
      throw Napi::Error::New(info.Env(), error.what());
    }
  };
  exports[name] = Napi::Function::New(exports.Env(), guarded, name);
}

}  // namespace nodencl
