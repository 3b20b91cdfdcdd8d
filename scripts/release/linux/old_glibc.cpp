// The C++ library's timed waits call pthread_cond_clockwait, which came with glibc 2.30. The linker
// sends those calls here, so that the binary loads with 2.28 too.
#include <dlfcn.h>
#include <pthread.h>

#include <chrono>
#include <ctime>

namespace {

using std::chrono::nanoseconds;
using std::chrono::seconds;

nanoseconds durationOf(const timespec& time) {
  return seconds(time.tv_sec) + nanoseconds(time.tv_nsec);
}

nanoseconds now(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return durationOf(time);
}

int waitByWallClock(pthread_cond_t* condition, pthread_mutex_t* mutex, clockid_t clock,
                    const timespec* deadline) {
  const nanoseconds end = durationOf(*deadline) - now(clock) + now(CLOCK_REALTIME);
  const timespec wallDeadline{end / seconds(1), (end % seconds(1)).count()};
  return pthread_cond_timedwait(condition, mutex, &wallDeadline);
}

}  // namespace

extern "C" int __wrap_pthread_cond_clockwait(pthread_cond_t* condition, pthread_mutex_t* mutex,
                                             clockid_t clock, const timespec* deadline) {
  static const auto native =
      reinterpret_cast<decltype(&waitByWallClock)>(dlsym(RTLD_DEFAULT, "pthread_cond_clockwait"));
  return (native ? native : waitByWallClock)(condition, mutex, clock, deadline);
}
