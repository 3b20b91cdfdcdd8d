#pragma once

#include <mutex>

#include "cl/abi.h"
#include "cl/error.h"

namespace nodencl::cl {

// From now on, lets one thread at a time into OpenCL. For drivers that are not thread-safe.
void serialiseCalls();
bool callsAreSerialised();
// Holds the lock only once calls are serialised.
std::unique_lock<std::mutex> lockDriver();

// The address of an entry point in the loader, or null.
void* findEntryPoint(const char* name);

enum class Locking { Driver, Never };

template <class Signature, Locking locking = Locking::Driver>
class Entry;

// An OpenCL function that knows its name, so that its errors can say which call failed.
template <class Result, class... Params, Locking locking>
class Entry<Result(Params...), locking> {
 public:
  using Function = Result(NODENCL_CALL*)(Params...);

  explicit constexpr Entry(const char* name) : name_(name) {}

  [[nodiscard]] const char* name() const { return name_; }

  // Whether the loader, which must be open, has the function.
  [[nodiscard]] bool exists() const {
    std::call_once(found_,
                   [this] { function_ = reinterpret_cast<Function>(findEntryPoint(name_)); });
    return function_ != nullptr;
  }

  Result operator()(Params... params) const {
    if (!exists()) throw Error(name_, CL_INVALID_OPERATION);
    const auto lock = locking == Locking::Driver ? lockDriver() : std::unique_lock<std::mutex>();
    return function_(params...);
  }

  // For functions that return a status.
  void check(Params... params) const { throwOnFailure((*this)(params...)); }

  // For functions whose last parameter receives the status.
  template <class... Args>
  [[nodiscard]] Result create(Args... args) const {
    cl_int status = CL_SUCCESS;
    Result result = (*this)(args..., &status);
    throwOnFailure(status);
    return result;
  }

 private:
  void throwOnFailure(cl_int status) const {
    if (status != CL_SUCCESS) throw Error(name_, status);
  }

  const char* name_;
  mutable std::once_flag found_;
  mutable Function function_ = nullptr;
};

}  // namespace nodencl::cl
