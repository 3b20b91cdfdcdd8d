#include "core/memory/copy.h"
#include "napi/bindings.h"
#include "napi/environment.h"

namespace nodencl {
namespace {

ImageLayout toImageLayout(const Napi::Object& image, size_t bufferSize) {
  const auto size = [&](const char* name) { return toSize(image.Get(name)); };
  const ImageLayout layout{
      {static_cast<cl_uint>(size("order")), static_cast<cl_uint>(size("type"))},
      size("width"),
      size("height"),
      size("depth"),
      size("layers"),
      size("pixelBytes"),
      size("rowPitch")};
  requireWithin(image.Env(), 0, layout.rowPitch * layout.rows(), bufferSize);
  return layout;
}

Napi::Value adopt(Napi::Env env, Id contextId, const std::shared_ptr<Memory>& memory,
                  bool exposed) {
  Environment& environment = Environment::of(env);
  const Id id = environment.nextId();
  Napi::Object result = Napi::Object::New(env);
  result["id"] = toNumber(env, id);
  result["serial"] = toNumber(env, memory->serial());
  result["imageBytes"] = toNumber(env, memory->imageBytes());
  if (exposed) result["arrayBuffer"] = expose(env, memory->storage().host());
  lookUp(env, environment.contexts, contextId)->memories.emplace(id, memory);
  return result;
}

void allocate(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  Environment& environment = Environment::of(env);
  const auto options = info[1].As<Napi::Object>();
  const auto pinned = [&](const char* name) {
    const Napi::Value bytes = options.Get(name);
    return bytes.IsUndefined() ? HostBytes() : environment.pin(viewOf(bytes));
  };

  const size_t size = toSize(options.Get("size"));
  MemoryRequest request{toEnum(env, toSize(options.Get("kind")), StorageKind::FineSvm),
                        pinned("host"), std::nullopt, flag(options, "watched")};
  if (request.host.data) requireWithin(env, 0, size, request.host.size);
  request.host.size = size;
  if (options.Get("image").IsObject()) {
    request.image = toImageLayout(options.Get("image").As<Napi::Object>(), size);
  }
  const HostBytes contents = pinned("contents");
  requireWithin(env, 0, contents.size, size);

  const std::shared_ptr<Device>& device = contextOf(info).device;
  environment.runInBackground(
      device->executor(), toSize(info[2]),
      [contextId = toSize(info[0]), device, request, contents, exposed = flag(options, "exposed")] {
        const auto memory = device->executor().make<Memory>(device, request);
        if (contents.size > 0) {
          copyBytes(memory->storage().host().data.get(), contents.data.get(), contents.size);
        }
        return [=](Napi::Env owner) { return adopt(owner, contextId, memory, exposed); };
      });
}

Napi::Value isAligned(const Napi::CallbackInfo& info) {
  const auto address = reinterpret_cast<std::uintptr_t>(viewOf(info[0]).data);
  return Napi::Boolean::New(info.Env(), address % std::max<size_t>(toSize(info[1]), 1) == 0);
}

Memory& memoryOf(const Napi::CallbackInfo& info) {
  return *lookUp(info.Env(), contextOf(info).memories, toSize(info[1]));
}

Napi::Value reclaim(const Napi::CallbackInfo& info) {
  Memory& memory = memoryOf(info);
  memory.forgetDiscard();
  return toNumber(info.Env(), static_cast<int>(contextOf(info).scheduler->reclaim(memory)));
}

void detach(const Napi::CallbackInfo& info) {
  // Fails only for one that a transfer has detached already.
  napi_detach_arraybuffer(info.Env(), info[0]);
}

void discard(const Napi::CallbackInfo& info) {
  memoryOf(info).discard();
  // A run that is merged with the one before would leave the discard to a later command.
  contextOf(info).lastRun.clear();
}

void forbidHostWrites(const Napi::CallbackInfo& info) { memoryOf(info).forbidHostWrites(); }

Napi::Value takeStrayWrite(const Napi::CallbackInfo& info) {
  const std::optional<size_t> offset = memoryOf(info).takeStrayWrite();
  return offset ? toNumber(info.Env(), *offset) : info.Env().Undefined();
}

void collectGarbage(const Napi::CallbackInfo& info) { forceCollection(info.Env()); }

}  // namespace

void exportMemoryFunctions(Napi::Object exports) {
  exportFunction<allocate>(exports, "allocate");
  exportFunction<isAligned>(exports, "isAligned");
  exportFunction<reclaim>(exports, "reclaim");
  exportFunction<detach>(exports, "detach");
  exportFunction<discard>(exports, "discard");
  exportFunction<forbidHostWrites>(exports, "forbidHostWrites");
  exportFunction<takeStrayWrite>(exports, "takeStrayWrite");
  exportFunction<collectGarbage>(exports, "collectGarbage");
}

}  // namespace nodencl
