// Binds Node-API to whichever program has loaded the addon. An import library would name node.exe,
// and fail in Electron or a renamed Node. The compiler calls an imported function through a pointer
// named __imp_<function>, so defining those pointers takes the import library's place.
#include <windows.h>

#include <initializer_list>

#define DEFINE_POINTER(name) FARPROC __imp_##name = nullptr;
extern "C" {
FOR_EACH_NODE_API_FUNCTION(DEFINE_POINTER)
}

namespace {

// Programs that embed Node may have it as a DLL.
HMODULE findHost() {
  for (const wchar_t* name : {static_cast<const wchar_t*>(nullptr), L"libnode.dll", L"node.dll"}) {
    HMODULE module = GetModuleHandleW(name);
    if (module && GetProcAddress(module, "napi_get_version")) return module;
  }
  return nullptr;
}

__attribute__((constructor)) void bindToHost() {
  HMODULE host = findHost();
#define BIND_POINTER(name) __imp_##name = GetProcAddress(host, #name);
  FOR_EACH_NODE_API_FUNCTION(BIND_POINTER)
}

}  // namespace
