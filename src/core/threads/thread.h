#pragma once

#include <thread>
#include <utility>

#ifdef __linux__
#include <pthread.h>
#endif

namespace nodencl {

// A thread that nobody joins: `body` must own all that it uses. The name shows in profilers.
template <class Body>
void startThread([[maybe_unused]] const char* name, Body body) {
  std::thread([=, body = std::move(body)]() mutable {
#ifdef __linux__
    pthread_setname_np(pthread_self(), name);
#endif
    body();
  }).detach();
}

}  // namespace nodencl
