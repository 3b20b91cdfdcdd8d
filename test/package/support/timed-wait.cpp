// Linked so that dlsym finds nothing, as it would not find pthread_cond_clockwait in glibc 2.28.
#include <pthread.h>

#include <cerrno>
#include <cstdio>
#include <ctime>

static bool lookedUp = false;

extern "C" void* __wrap_dlsym(void*, const char*) {
  lookedUp = true;
  return nullptr;
}

int main() {
  pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
  pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
  timespec deadline{};
  clock_gettime(CLOCK_MONOTONIC, &deadline);
  deadline = {deadline.tv_sec + 1, 999'999'999};
  pthread_mutex_lock(&mutex);
  const int status = pthread_cond_clockwait(&condition, &mutex, CLOCK_MONOTONIC, &deadline);
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  std::printf("looked up %d, timed out %d, waited long enough %d\n", lookedUp, status == ETIMEDOUT,
              now.tv_sec > deadline.tv_sec);
}
