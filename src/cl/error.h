#pragma once

#include <exception>
#include <stdexcept>
#include <string>
#include <utility>

#include "cl/abi.h"

namespace nodencl::cl {

// A call that failed. JavaScript turns the status into a name and words the message.
struct Error : std::exception {
  Error(std::string failedCall, cl_int failedStatus, std::string buildLog = {})
      : call(std::move(failedCall)), status(failedStatus), log(std::move(buildLog)) {}

  [[nodiscard]] const char* what() const noexcept override { return call.c_str(); }

  std::string call;
  cl_int status;
  std::string log;
  // It happened to an earlier command, after that command's promise had resolved.
  bool isLate = false;
  // The driver had taken the command's kernel, which may have written before the failure.
  bool mayHaveRun = false;
};

// The exception being handled, as an Error. Call it inside a catch block.
inline Error currentError() {
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return {"allocating host memory", CL_OUT_OF_HOST_MEMORY};
  } catch (const std::exception& error) {
    return {error.what(), CL_OUT_OF_RESOURCES};
  }
}

}  // namespace nodencl::cl
