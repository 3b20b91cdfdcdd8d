// An OpenCL.dll that forwards to Wine's, and hides a fault of Wine 8: its clGetDeviceInfo writes
// through null when it is asked for the size of CL_DEVICE_EXECUTION_CAPABILITIES.
// With TEST_DRIVER_BREAK set it leaves that fault in, to stand for a driver that crashes.
#include <windows.h>

#include <cstddef>
#include <cstdint>

#define FORWARD(name)  \
  FARPROC wine_##name; \
  __declspec(dllexport) __attribute__((naked)) void name() { asm("jmp *wine_" #name "(%rip)"); }

extern "C" {

FOR_EACH_FORWARDED_FUNCTION(FORWARD)

static FARPROC wine_clGetDeviceInfo;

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

BOOL WINAPI DllMain(HINSTANCE, DWORD reason, void*) {
  if (reason != DLL_PROCESS_ATTACH) return TRUE;
  HMODULE wine = LoadLibraryW(L"C:\\windows\\system32\\opencl.dll");
#define BIND(name) wine_##name = GetProcAddress(wine, #name);
  FOR_EACH_FORWARDED_FUNCTION(BIND)
  BIND(clGetDeviceInfo)
  return wine != nullptr;
}
}
