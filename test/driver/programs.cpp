// Builds, and what a compiler says about kernels. A vendor's personality hides PoCL's own habits.
#include <algorithm>
#include <regex>
#include <sstream>

#include "driver.h"

namespace {

// PoCL puts this before a name that is also a built-in function's.
const std::string kRenamed = "_cl_";

template <class Query, class... Subject>
std::string realText(Query query, Subject... subject) {
  size_t size = 0;
  query(subject..., 0, nullptr, &size);
  std::string bytes(size, '\0');
  query(subject..., size, bytes.data(), nullptr);
  return bytes.c_str();
}

std::string replaced(const std::string& original, const std::string& pattern,
                     const std::string& with) {
  return std::regex_replace(original, std::regex(pattern), with);
}

// The log of a compiler that refuses every function with an array parameter, or an empty string.
// The real one refuses only those that are given a pointer.
std::string refuseArrayParameters(const std::string& source) {
  static const std::regex parameter(
      R"(^\s*(\w+\s+)+\w+\s*\(([^()]*,)?\s*(const\s+)?\w+\s+\w+\s*\[\w*\]\s*[,)])");
  std::istringstream lines(source);
  size_t number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    if (line.find('[') == std::string::npos || !std::regex_search(line, parameter)) continue;
    return personality().sourceName + ":" + std::to_string(number) +
           ":1: error: passing '__generic T *' to parameter of type 'T *' changes address space "
           "of pointer\n";
  }
  return {};
}

// PoCL puts the severity before the place, and other compilers after it.
std::string asVendorLog(const std::string& log) {
  const std::string named = replaced(log, R"(/\S*/tempfile_\w+\.cl)", personality().sourceName);
  return replaced(named, R"((error|warning): (.+?:\d+:\d+)( <Spelling=.*?>)?: )", "$2: $1: ");
}

}  // namespace

// clang-format off
CREATE(cl_program, clCreateProgramWithSource, (cl_context context, cl_uint count,
       const char** texts, const size_t* lengths, cl_int* status), context, count, texts, lengths)
FORWARD(clGetKernelInfo, (cl_kernel kernel, INFO), kernel, name, size, value, used)
// clang-format on

cl_int clBuildProgram(cl_program program, cl_uint, const cl_device_id* ids, const char* given,
                      void (*done)(cl_program, void*), void* data) {
  if (const cl_int fault = enter(__func__)) return fault;
  std::string options = given;
  if (std::regex_search(options, std::regex("-cl-std=CL[23]"))) {
    if (personality().knowsOnlyOpenCl12) return CL_INVALID_BUILD_OPTIONS;
    if (personality().refusesArrayParameters) {
      const std::string log =
          refuseArrayParameters(realText(REAL(clGetProgramInfo), program, CL_PROGRAM_SOURCE));
      const Lock lock(state().mutex);
      state().programs[program].refusal = log;
      if (!log.empty()) return CL_BUILD_PROGRAM_FAILURE;
    }
    // PoCL has 1.2 and 3.0.
    if (personality().isVendor()) options = replaced(options, "=CL2\\.0", "=CL3.0");
  }
  cl_device_id device = realDevice(ids[0]);
  return REAL(clBuildProgram)(program, 1, &device, options.c_str(), done, data);
}

cl_int clGetProgramBuildInfo(cl_program program, cl_device_id device, INFO) {
  if (const cl_int fault = enter(__func__)) return fault;
  const auto real = REAL(clGetProgramBuildInfo);
  if (name != CL_PROGRAM_BUILD_LOG)
    return real(program, realDevice(device), name, size, value, used);
  const Lock lock(state().mutex);
  std::string log = state().programs[program].refusal;
  if (log.empty()) log = realText(real, program, realDevice(device), name);
  if (personality().isVendor()) log = asVendorLog(log);
  return answer(text(state().emptyBuildLog ? "" : log), size, value, used);
}

cl_int clGetProgramInfo(cl_program program, INFO) {
  if (const cl_int fault = enter(__func__)) return fault;
  if (name != CL_PROGRAM_KERNEL_NAMES || !personality().isVendor()) {
    return REAL(clGetProgramInfo)(program, name, size, value, used);
  }
  const std::string names = realText(REAL(clGetProgramInfo), program, name);
  return answer(text(replaced(names, "\\b" + kRenamed, "")), size, value, used);
}

cl_int clReleaseProgram(cl_program program) {
  {
    const Lock lock(state().mutex);
    state().programs.erase(program);
    noteReleased(program, __func__);
  }
  REAL(clReleaseProgram)(program);
  return enter(__func__);
}

cl_kernel clCreateKernel(cl_program program, const char* name, cl_int* status) {
  return create(__func__, status, [&] {
    cl_kernel kernel = REAL(clCreateKernel)(program, name, status);
    if (!kernel && personality().isVendor()) {
      kernel = REAL(clCreateKernel)(program, (kRenamed + name).c_str(), status);
    }
    const Lock lock(state().mutex);
    if (kernel) state().kernels[kernel] = {program, name, {}};
    return kernel;
  });
}

cl_int clReleaseKernel(cl_kernel kernel) {
  {
    const Lock lock(state().mutex);
    state().kernels.erase(kernel);
    noteReleased(kernel, __func__);
  }
  REAL(clReleaseKernel)(kernel);
  return enter(__func__);
}

cl_int clGetKernelArgInfo(cl_kernel kernel, cl_uint index, INFO) {
  if (const cl_int fault = enter(__func__)) return fault;
  const bool isText = name == CL_KERNEL_ARG_NAME || name == CL_KERNEL_ARG_TYPE_NAME;
  if (!isText || !personality().isVendor()) {
    return REAL(clGetKernelArgInfo)(kernel, index, name, size, value, used);
  }
  std::string word = realText(REAL(clGetKernelArgInfo), kernel, index, name);
  if (word.rfind(kRenamed, 0) == 0) word.erase(0, kRenamed.size());
  if (name == CL_KERNEL_ARG_TYPE_NAME && personality().spellsTypesOut) {
    word = replaced(replaced(word, R"(^u(char|short|int|long)\b)", "unsigned $1"), "\\*$", " *");
  }
  return answer(text(word), size, value, used);
}

cl_int clGetKernelWorkGroupInfo(cl_kernel kernel, cl_device_id device, INFO) {
  if (const cl_int fault = enter(__func__)) return fault;
  const cl_int status =
      REAL(clGetKernelWorkGroupInfo)(kernel, realDevice(device), name, size, value, used);
  if (status != CL_SUCCESS || !value || !personality().isVendor()) return status;
  auto& figure = *static_cast<size_t*>(value);
  if (name == CL_KERNEL_WORK_GROUP_SIZE) figure = reported<size_t>(CL_DEVICE_MAX_WORK_GROUP_SIZE);
  if (name == CL_KERNEL_PREFERRED_WORK_GROUP_SIZE_MULTIPLE) figure = personality().groupMultiple;
  if (name == CL_KERNEL_LOCAL_MEM_SIZE && personality().reportsOneLocalByte) {
    figure = std::max<size_t>(figure, 1);
  }
  return CL_SUCCESS;
}
