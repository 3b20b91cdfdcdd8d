// v8::ArrayBuffer::GetBackingStore() is looked up, not linked, so that one binary loads in every
// runtime. A napi_value is the `this` that it expects. It returns the host's own std::shared_ptr,
// so each branch first finds a symbol whose name says which C++ library that is.
#include "napi/backing_store.h"

#include <atomic>
#include <cstdint>

#include "cl/library.h"

namespace nodencl {
namespace {

#ifdef _WIN32

// Microsoft's std::shared_ptr, whose layout has been frozen since Visual Studio 2015. It is spelt
// out so that every compiler takes the same path, whatever its own library.
struct Counts {
  struct Methods {
    void (*destroyObject)(Counts*);
    void (*deleteCounts)(Counts*);
  };

  const Methods* methods;
  std::atomic<std::uint32_t> uses;
  std::atomic<std::uint32_t> weaks;
};

struct HostPointer {
  void* object;
  Counts* counts;
};

using GetBackingStore = void (*)(napi_value, HostPointer* result);

GetBackingStore getBackingStore() {
  static void* const found = cl::findHostSymbol(
      "?GetBackingStore@ArrayBuffer@v8@@QEAA?AV?$shared_ptr@VBackingStore@v8@@@std@@XZ");
  return reinterpret_cast<GetBackingStore>(found);
}

void release(Counts* counts) {
  if (!counts || --counts->uses > 0) return;
  counts->methods->destroyObject(counts);
  if (--counts->weaks == 0) counts->methods->deleteCounts(counts);
}

std::shared_ptr<void> hold(napi_value arrayBuffer) {
  HostPointer store{};
  getBackingStore()(arrayBuffer, &store);
  return {store.counts, release};
}

// The name is the same for any version of the library, so the count is tried as well.
bool matchesHost(Napi::Env env) {
  if (!getBackingStore()) return false;
  const Napi::ArrayBuffer probe = Napi::ArrayBuffer::New(env, 1);
  HostPointer store{};
  getBackingStore()(probe, &store);
  if (!store.counts) return false;
  const std::uint32_t before = store.counts->uses;
  getBackingStore()(probe, &store);
  if (before < 2 || store.counts->uses != before + 1) return false;
  store.counts->uses -= 2;
  return true;
}

#else

// A return type is no part of a name here. This is ArrayBuffer::New, which takes the same type.
#if defined(__GLIBCXX__)
constexpr const char* kWitness =
    "_ZN2v811ArrayBuffer3NewEPNS_7IsolateESt10shared_ptrINS_12BackingStoreEE";
#elif defined(_LIBCPP_ABI_VERSION) && _LIBCPP_ABI_VERSION == 1
constexpr const char* kWitness =
    "_ZN2v811ArrayBuffer3NewEPNS_7IsolateENSt3__110shared_ptrINS_12BackingStoreEEE";
#else
constexpr const char* kWitness = "";
#endif

HoldBackingStore getBackingStore() {
  static void* const found = cl::findHostSymbol("_ZN2v811ArrayBuffer15GetBackingStoreEv");
  return reinterpret_cast<HoldBackingStore>(found);
}

std::shared_ptr<void> hold(napi_value arrayBuffer) { return getBackingStore()(arrayBuffer); }

bool matchesHost(Napi::Env /*env*/) { return getBackingStore() && cl::findHostSymbol(kWitness); }

#endif

}  // namespace

HoldBackingStore findHoldBackingStore(Napi::Env env) { return matchesHost(env) ? hold : nullptr; }

}  // namespace nodencl
