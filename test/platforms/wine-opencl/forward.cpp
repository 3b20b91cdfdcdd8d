// An OpenCL.dll that forwards to Wine's, and hides two faults of Wine 8.
#include <windows.h>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <regex>
#include <string>

#define FORWARD(name)  \
  FARPROC wine_##name; \
  __declspec(dllexport) __attribute__((naked)) void name() { asm("jmp *wine_" #name "(%rip)"); }

extern "C" {

FOR_EACH_FORWARDED_FUNCTION(FORWARD)

static FARPROC wine_clGetDeviceInfo;
static FARPROC wine_clBuildProgram;

// Wine's writes through null when asked for the size of CL_DEVICE_EXECUTION_CAPABILITIES.
// TEST_DRIVER_BREAK leaves that fault in, to stand for a driver that crashes.
__declspec(dllexport) int clGetDeviceInfo(void* device, unsigned name, std::size_t size,
                                          void* value, std::size_t* sizeFound) {
  constexpr unsigned kExecutionCapabilities = 0x1029;
  std::uint64_t unwanted = 0;
  const auto query = reinterpret_cast<decltype(&clGetDeviceInfo)>(wine_clGetDeviceInfo);
  const bool hidesFault = GetEnvironmentVariableW(L"TEST_DRIVER_BREAK", nullptr, 0) == 0;
  return hidesFault && name == kExecutionCapabilities && !value
             ? query(device, name, sizeof unwanted, &unwanted, sizeFound)
             : query(device, name, size, value, sizeFound);
}

// Wine's gives the paths of Windows to a driver for Linux.
__declspec(dllexport) int clBuildProgram(void* program, unsigned count, void* devices,
                                         const char* options, void* notify, void* data) {
  const std::string windows = options ? options : "";
  const std::string slashed = std::regex_replace(windows, std::regex(R"(\\)"), "/");
  const std::string drive = std::string(std::getenv("WINEPREFIX")) + "/drive_c/";
  const std::string posix = std::regex_replace(slashed, std::regex("C:/"), drive);
  const auto build = reinterpret_cast<decltype(&clBuildProgram)>(wine_clBuildProgram);
  return build(program, count, devices, posix.c_str(), notify, data);
}

BOOL WINAPI DllMain(HINSTANCE, DWORD reason, void*) {
  if (reason != DLL_PROCESS_ATTACH) return TRUE;
  HMODULE wine = LoadLibraryW(L"C:\\windows\\system32\\opencl.dll");
#define BIND(name) wine_##name = GetProcAddress(wine, #name);
  FOR_EACH_FORWARDED_FUNCTION(BIND)
  BIND(clGetDeviceInfo)
  BIND(clBuildProgram)
  return wine != nullptr;
}
}
