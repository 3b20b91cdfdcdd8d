// A reference keeps an ArrayBuffer from the collector, but not from being transferred, and
// Node-API offers nothing stronger. V8 does: this file is the addon's one use of it.
#pragma once

#include <napi.h>

#include <memory>

namespace nodencl {

// Gives a share in an ArrayBuffer's memory, which any thread may drop.
using HoldBackingStore = std::shared_ptr<void> (*)(napi_value arrayBuffer);

// Null unless the host is known to have the std::shared_ptr that this build expects.
HoldBackingStore findHoldBackingStore(Napi::Env env);

}  // namespace nodencl
