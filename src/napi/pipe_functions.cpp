// What Node cannot do to a pipe.
#include "napi/bindings.h"

#ifndef _WIN32
#include <fcntl.h>
#endif

namespace nodencl {
namespace {

Napi::Value adoptPipe(const Napi::CallbackInfo& info) {
  int copy = -1;
#ifndef _WIN32
  constexpr int kAfterStandardStreams = 3;
  copy = fcntl(info[0].As<Napi::Number>().Int32Value(), F_DUPFD_CLOEXEC, kAfterStandardStreams);
#endif
#ifdef F_SETPIPE_SZ
  // At the usual 64 KiB, the two ends would take turns 85 times for each HD frame.
  // A socket refuses, and so does a pipe beyond its user's quota; both work as they are.
  constexpr int kPipeBytes = 1 << 20;
  if (fcntl(copy, F_GETPIPE_SZ) < kPipeBytes) fcntl(copy, F_SETPIPE_SZ, kPipeBytes);
#endif
  return Napi::Number::New(info.Env(), copy);
}

}  // namespace

void exportPipeFunctions(Napi::Object exports) { exportFunction<adoptPipe>(exports, "adoptPipe"); }

}  // namespace nodencl
