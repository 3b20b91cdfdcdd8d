// Memory that crosses between JavaScript and native code.
#pragma once

#include <napi.h>

#include <memory>

#include "core/memory/host_bytes.h"
#include "napi/channel.h"

namespace nodencl {

struct View {
  std::byte* data;
  size_t size;
  napi_value arrayBuffer;
};

// The bytes of a Uint8Array, valid until JavaScript runs again.
View viewOf(const Napi::Value& bytes);

HostBytes snapshotOf(const View& view);

// Keeps JavaScript's memory valid for other threads.
class Pins {
 public:
  explicit Pins(std::shared_ptr<Channel> channel) : channel_(std::move(channel)) {}

  // A reference keeps an ArrayBuffer from the collector, but not from being transferred, and
  // Node-API offers nothing stronger. V8 does. Returns whether its function was found.
  bool useBackingStores();
  HostBytes pin(Napi::Env env, const View& view);
  [[nodiscard]] bool any() const { return held_.use_count() > 1; }

 private:
  std::shared_ptr<void> hold(Napi::Env env, napi_value arrayBuffer);

  std::shared_ptr<Channel> channel_;
  void* getBackingStore_ = nullptr;
  std::shared_ptr<int> held_ = std::make_shared<int>();
};

void forceCollection(napi_env env);

bool allowsExternalMemory(Napi::Env env);

// An ArrayBuffer over native memory, which stays valid for as long as the object exists.
Napi::Value expose(Napi::Env env, const HostBytes& bytes);

}  // namespace nodencl
