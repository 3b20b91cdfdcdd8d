#include "napi/js_memory.h"

#include <algorithm>
#include <vector>

namespace nodencl {
namespace {

void reportToCollector(napi_env env, std::int64_t change) {
  std::int64_t total = 0;
  napi_adjust_external_memory(env, change, &total);
}

// The bytes that this thread's ArrayBuffers hold, and their lowest since the last forced
// collection.
thread_local std::int64_t exposedBytes = 0;
thread_local std::int64_t lowWater = 0;

// On a busy machine, V8's incremental collections fall gigabytes behind a stream of dropped frames.
void noteExposed(napi_env env, std::int64_t change) {
  constexpr std::int64_t kMaxLag = std::int64_t{384} << 20;
  reportToCollector(env, change);
  exposedBytes += change;
  lowWater = std::min(lowWater, exposedBytes);
  if (exposedBytes - lowWater <= std::max(kMaxLag, lowWater)) return;
  lowWater = exposedBytes;
  forceCollection(env);
}

void dropBytes(napi_env, void*, void* hint) { delete static_cast<HostBytes*>(hint); }

void dropReportedBytes(napi_env env, void* data, void* hint) {
  noteExposed(env, -static_cast<std::int64_t>(static_cast<HostBytes*>(hint)->size));
  dropBytes(env, data, hint);
}

void require(napi_status status, const char* call) {
  if (status != napi_ok) throw cl::Error(call, CL_OUT_OF_HOST_MEMORY);
}

}  // namespace

View viewOf(const Napi::Value& bytes) {
  napi_typedarray_type type{};
  void* data = nullptr;
  View view{};
  const napi_status status = napi_get_typedarray_info(bytes.Env(), bytes, &type, &view.size, &data,
                                                      &view.arrayBuffer, nullptr);
  if (status != napi_ok || type != napi_uint8_array) {
    throw Napi::TypeError::New(bytes.Env(), "not a Uint8Array");
  }
  view.data = static_cast<std::byte*>(data);
  return view;
}

HostBytes snapshotOf(const View& view) {
  const auto copy = std::make_shared<std::vector<std::byte>>(view.data, view.data + view.size);
  return bytesOwnedBy(copy, copy->data(), view.size);
}

bool Pins::useBackingStores(Napi::Env env) {
  holdBackingStore_ = findHoldBackingStore(env);
  return holdBackingStore_ != nullptr;
}

HostBytes Pins::pin(Napi::Env env, const View& view) {
  const auto owner = std::make_shared<std::pair<std::shared_ptr<int>, std::shared_ptr<void>>>(
      held_, hold(env, view.arrayBuffer));
  return bytesOwnedBy(owner, view.data, view.size);
}

std::shared_ptr<void> Pins::hold(Napi::Env env, napi_value arrayBuffer) {
  // A SharedArrayBuffer is no ArrayBuffer here, and cannot be transferred.
  if (holdBackingStore_ && Napi::Value(env, arrayBuffer).IsArrayBuffer()) {
    return holdBackingStore_(arrayBuffer);
  }
  napi_ref reference = nullptr;
  require(napi_create_reference(env, arrayBuffer, 1, &reference), "napi_create_reference");
  return {reference, [channel = channel_](napi_ref held) {
            channel->run([held](Napi::Env owner) {
              napi_delete_reference(owner, held);
              return owner.Undefined();
            });
          }};
}

// V8 answers a steep rise in external memory with a full collection.
void forceCollection(napi_env env) {
  constexpr std::int64_t kSteepRise = std::int64_t{1} << 34;
  reportToCollector(env, kSteepRise);
  reportToCollector(env, -kSteepRise);
}

bool allowsExternalMemory(Napi::Env env) {
  static std::byte probe{};
  napi_value ignored = nullptr;
  return napi_create_external_arraybuffer(env, &probe, 1, nullptr, nullptr, &ignored) == napi_ok;
}

// Two owners hold the memory. The backing store follows ArrayBuffer.prototype.transfer. The object
// outlives a detach, and is all that a pending write to a file or stream holds besides the raw
// address.
Napi::Value expose(Napi::Env env, const HostBytes& bytes) {
  napi_value arrayBuffer = nullptr;
  // Not freed here on failure: Node may already have called the finalizer.
  require(napi_create_external_arraybuffer(env, bytes.data.get(), bytes.size, dropBytes,
                                           new HostBytes(bytes), &arrayBuffer),
          "napi_create_external_arraybuffer");

  auto forObject = std::make_unique<HostBytes>(bytes);
  require(
      napi_add_finalizer(env, arrayBuffer, nullptr, dropReportedBytes, forObject.get(), nullptr),
      "napi_add_finalizer");
  noteExposed(env, static_cast<std::int64_t>(forObject.release()->size));
  return {env, arrayBuffer};
}

}  // namespace nodencl
