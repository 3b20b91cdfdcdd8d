// Memory that crosses between JavaScript and native code.
#pragma once

#include <napi.h>

#include <memory>

#include "core/memory/host_bytes.h"
#include "napi/backing_store.h"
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

  // Returns whether pins outlast a transfer from now on. Otherwise they are only references, and
  // lib/memory/bytes.ts gives the addon nothing that the caller could transfer.
  bool useBackingStores(Napi::Env env);
  HostBytes pin(Napi::Env env, const View& view);
  [[nodiscard]] bool any() const { return held_.use_count() > 1; }

 private:
  std::shared_ptr<void> hold(Napi::Env env, napi_value arrayBuffer);

  std::shared_ptr<Channel> channel_;
  HoldBackingStore holdBackingStore_ = nullptr;
  std::shared_ptr<int> held_ = std::make_shared<int>();
};

void forceCollection(napi_env env);

bool allowsExternalMemory(Napi::Env env);

// An ArrayBuffer over native memory, which stays valid for as long as the object exists.
Napi::Value expose(Napi::Env env, const HostBytes& bytes);

}  // namespace nodencl
