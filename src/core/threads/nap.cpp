#include "core/threads/nap.h"

#include <thread>

#ifdef _WIN32
#include <windows.h>

#include <memory>
#endif

namespace nodencl {

void nap(Micros duration) {
#ifdef _WIN32
  // CREATE_WAITABLE_TIMER_HIGH_RESOLUTION, which older headers lack and older systems refuse.
  constexpr DWORD kHighResolution = 2;
  const std::unique_ptr<void, decltype(&CloseHandle)> timer(
      CreateWaitableTimerExW(nullptr, nullptr, kHighResolution, TIMER_ALL_ACCESS), CloseHandle);
  // In tenths of a microsecond, and negative for a time from now.
  LARGE_INTEGER due{};
  due.QuadPart = -static_cast<LONGLONG>(duration * 10);
  if (timer && SetWaitableTimer(timer.get(), &due, 0, nullptr, nullptr, FALSE)) {
    WaitForSingleObject(timer.get(), INFINITE);
    return;
  }
#endif
  std::this_thread::sleep_for(std::chrono::duration<Micros, std::micro>(duration));
}

}  // namespace nodencl
