// The figures are those that clinfo prints for the four devices named here. One thing is left out:
// AMD and Intel have cl_khr_fp16, which PoCL cannot run.
#include "personality.h"

#include <array>
#include <cstdio>
#include <cstdlib>

namespace {

constexpr cl_bitfield kCoarse = CL_DEVICE_SVM_COARSE_GRAIN_BUFFER;
constexpr cl_bitfield kFine = CL_DEVICE_SVM_FINE_GRAIN_BUFFER;

struct Figures {
  const char* platformName;
  const char* platformVersion;
  const char* vendor;
  cl_uint vendorId;
  const char* name;
  const char* version;
  const char* driverVersion;
  const char* language;
  cl_uint computeUnits;
  std::array<size_t, 3> itemSizes;
  size_t groupSize;
  // Of char, short and int. All four prefer single floats.
  std::array<cl_uint, 3> vectorWidths;
  bool hasDouble;
  cl_ulong globalBytes;
  cl_ulong allocationBytes;
  cl_ulong localBytes;
  cl_ulong constantBytes;
  cl_uint constantArguments;
  size_t parameterBytes;
  cl_uint alignmentBits;
  cl_bool isUnified;
  cl_bitfield svm;
  size_t imageBufferPixels;
  size_t imageLayers;
  std::array<size_t, 3> image3d;
  cl_uint readWriteImages;
};

Personality from(const Figures& figures) {
  const std::string extensions =
      "cl_khr_byte_addressable_store cl_khr_3d_image_writes cl_khr_global_int32_base_atomics "
      "cl_khr_global_int32_extended_atomics cl_khr_local_int32_base_atomics "
      "cl_khr_local_int32_extended_atomics";
  Personality made;
  made.platform = {{CL_PLATFORM_NAME, text(figures.platformName)},
                   {CL_PLATFORM_VERSION, text(figures.platformVersion)},
                   {CL_PLATFORM_VENDOR, text(figures.vendor)}};
  made.device = {
      {CL_DEVICE_TYPE, bytesOf<cl_device_type>(CL_DEVICE_TYPE_GPU)},
      {CL_DEVICE_VENDOR, text(figures.vendor)},
      {CL_DEVICE_VENDOR_ID, bytesOf(figures.vendorId)},
      {CL_DEVICE_NAME, text(figures.name)},
      {CL_DEVICE_VERSION, text(figures.version)},
      {CL_DRIVER_VERSION, text(figures.driverVersion)},
      {CL_DEVICE_OPENCL_C_VERSION, text(figures.language)},
      {CL_DEVICE_EXTENSIONS, text(extensions + (figures.hasDouble ? " cl_khr_fp64" : ""))},
      {CL_DEVICE_MAX_COMPUTE_UNITS, bytesOf(figures.computeUnits)},
      {CL_DEVICE_MAX_WORK_ITEM_SIZES, bytesOf(figures.itemSizes)},
      {CL_DEVICE_MAX_WORK_GROUP_SIZE, bytesOf(figures.groupSize)},
      {CL_DEVICE_GLOBAL_MEM_SIZE, bytesOf(figures.globalBytes)},
      {CL_DEVICE_MAX_MEM_ALLOC_SIZE, bytesOf(figures.allocationBytes)},
      {CL_DEVICE_LOCAL_MEM_SIZE, bytesOf(figures.localBytes)},
      {CL_DEVICE_LOCAL_MEM_TYPE, bytesOf<cl_uint>(CL_LOCAL)},
      {CL_DEVICE_MAX_CONSTANT_BUFFER_SIZE, bytesOf(figures.constantBytes)},
      {CL_DEVICE_MAX_CONSTANT_ARGS, bytesOf(figures.constantArguments)},
      {CL_DEVICE_MAX_PARAMETER_SIZE, bytesOf(figures.parameterBytes)},
      {CL_DEVICE_MEM_BASE_ADDR_ALIGN, bytesOf(figures.alignmentBits)},
      {CL_DEVICE_HOST_UNIFIED_MEMORY, bytesOf(figures.isUnified)},
      {CL_DEVICE_SVM_CAPABILITIES, bytesOf(figures.svm)},
      {CL_DEVICE_IMAGE2D_MAX_WIDTH, bytesOf<size_t>(16384)},
      {CL_DEVICE_IMAGE2D_MAX_HEIGHT, bytesOf<size_t>(16384)},
      {CL_DEVICE_IMAGE3D_MAX_WIDTH, bytesOf(figures.image3d[0])},
      {CL_DEVICE_IMAGE3D_MAX_HEIGHT, bytesOf(figures.image3d[1])},
      {CL_DEVICE_IMAGE3D_MAX_DEPTH, bytesOf(figures.image3d[2])},
      {CL_DEVICE_IMAGE_MAX_BUFFER_SIZE, bytesOf(figures.imageBufferPixels)},
      {CL_DEVICE_IMAGE_MAX_ARRAY_SIZE, bytesOf(figures.imageLayers)},
      {CL_DEVICE_MAX_READ_WRITE_IMAGE_ARGS, bytesOf(figures.readWriteImages)}};
  for (const cl_uint first :
       {CL_DEVICE_PREFERRED_VECTOR_WIDTH_CHAR, CL_DEVICE_NATIVE_VECTOR_WIDTH_CHAR}) {
    // In both lists, char is followed by short, int, long, float and double.
    const auto [chars, shorts, ints] = figures.vectorWidths;
    const std::array<cl_uint, 6> widths{chars, shorts, ints, 1, 1, figures.hasDouble};
    for (cl_uint at = 0; at < widths.size(); ++at) made.device[first + at] = bytesOf(widths[at]);
  }
  if (!figures.hasDouble) made.device[CL_DEVICE_DOUBLE_FP_CONFIG] = bytesOf<cl_bitfield>(0);
  return made;
}

void forget(Answers& answers, cl_uint first, cl_uint last) {
  for (cl_uint name = first; name <= last; ++name) answers[name] = std::nullopt;
}

Personality nvidia() {
  Personality made = from({.platformName = "NVIDIA CUDA",
                           .platformVersion = "OpenCL 3.0 CUDA 11.4.264",
                           .vendor = "NVIDIA Corporation",
                           .vendorId = 0x10de,
                           .name = "Tesla K80",
                           .version = "OpenCL 3.0 CUDA",
                           .driverVersion = "470.141.03",
                           .language = "OpenCL C 1.2 ",
                           .computeUnits = 13,
                           .itemSizes = {1024, 1024, 64},
                           .groupSize = 1024,
                           .vectorWidths = {1, 1, 1},
                           .hasDouble = true,
                           .globalBytes = 11997020160,
                           .allocationBytes = 2999255040,
                           .localBytes = 49152,
                           .constantBytes = 65536,
                           .constantArguments = 9,
                           .parameterBytes = 4352,
                           .alignmentBits = 4096,
                           .isUnified = CL_FALSE,
                           .svm = kCoarse,
                           .imageBufferPixels = 134217728,
                           .imageLayers = 2048,
                           .image3d = {4096, 4096, 4096},
                           .readWriteImages = 0});
  made.sourceName = "<kernel>";
  made.groupMultiple = 32;
  made.waitsSpin = made.commitsAtFirstUse = made.unpinnedCopiesBlock = true;
  made.reportsOneLocalByte = made.refusesArrayParameters = true;
  return made;
}

Personality amd() {
  Personality made = from({.platformName = "AMD Accelerated Parallel Processing",
                           .platformVersion = "OpenCL 2.1 AMD-APP (3452.0)",
                           .vendor = "Advanced Micro Devices, Inc.",
                           .vendorId = 0x1002,
                           .name = "gfx1030",
                           .version = "OpenCL 2.0 ",
                           .driverVersion = "3452.0 (HSA1.1,LC)",
                           .language = "OpenCL C 2.0 ",
                           .computeUnits = 36,
                           .itemSizes = {1024, 1024, 1024},
                           .groupSize = 256,
                           .vectorWidths = {4, 2, 1},
                           .hasDouble = true,
                           .globalBytes = 17163091968,
                           .allocationBytes = 14588628168,
                           .localBytes = 65536,
                           .constantBytes = 14588628168,
                           .constantArguments = 8,
                           .parameterBytes = 1024,
                           .alignmentBits = 1024,
                           .isUnified = CL_FALSE,
                           .svm = kCoarse | kFine,
                           .imageBufferPixels = 134217728,
                           .imageLayers = 8192,
                           .image3d = {16384, 16384, 8192},
                           .readWriteImages = 64});
  forget(made.device, CL_DEVICE_NUMERIC_VERSION, CL_DEVICE_LATEST_CONFORMANCE_VERSION_PASSED);
  made.sourceName = "/tmp/comgr-377b28/input/CompileSource";
  made.groupMultiple = 32;
  made.sharesSvmFlags = true;
  return made;
}

Personality intel() {
  Personality made = from({.platformName = "Intel(R) OpenCL Graphics",
                           .platformVersion = "OpenCL 3.0 ",
                           .vendor = "Intel(R) Corporation",
                           .vendorId = 0x8086,
                           .name = "Intel(R) Graphics [0x46d1]",
                           .version = "OpenCL 3.0 NEO ",
                           .driverVersion = "23.17.26241.33",
                           .language = "OpenCL C 1.2 ",
                           .computeUnits = 24,
                           .itemSizes = {512, 512, 512},
                           .groupSize = 512,
                           .vectorWidths = {16, 8, 4},
                           .hasDouble = false,
                           .globalBytes = 3327766528,
                           .allocationBytes = 1073741824,
                           .localBytes = 65536,
                           .constantBytes = 1073741824,
                           .constantArguments = 8,
                           .parameterBytes = 2048,
                           .alignmentBits = 1024,
                           .isUnified = CL_TRUE,
                           .svm = kCoarse,
                           .imageBufferPixels = 67108864,
                           .imageLayers = 2048,
                           .image3d = {2048, 2048, 2048},
                           .readWriteImages = 128});
  made.sourceName = "1";
  made.groupMultiple = 64;
  made.sharesOnlyPages = true;
  return made;
}

Personality apple() {
  Personality made = from({.platformName = "Apple",
                           .platformVersion = "OpenCL 1.2 (Mar  4 2023 12:44:59)",
                           .vendor = "Apple",
                           .vendorId = 0x1027f00,
                           .name = "Apple M1 Max",
                           .version = "OpenCL 1.2 ",
                           .driverVersion = "1.2 1.0",
                           .language = "OpenCL C 1.2 ",
                           .computeUnits = 32,
                           .itemSizes = {256, 256, 256},
                           .groupSize = 256,
                           .vectorWidths = {1, 1, 1},
                           .hasDouble = false,
                           .globalBytes = 51539607552,
                           .allocationBytes = 9663676416,
                           .localBytes = 32768,
                           .constantBytes = 1073741824,
                           .constantArguments = 31,
                           .parameterBytes = 4096,
                           .alignmentBits = 32768,
                           .isUnified = CL_TRUE,
                           .svm = 0,
                           .imageBufferPixels = 268435456,
                           .imageLayers = 2048,
                           .image3d = {2048, 2048, 2048},
                           .readWriteImages = 0});
  forget(made.device, CL_DEVICE_MAX_READ_WRITE_IMAGE_ARGS,
         CL_DEVICE_LATEST_CONFORMANCE_VERSION_PASSED);
  made.platform[CL_PLATFORM_HOST_TIMER_RESOLUTION] = std::nullopt;
  made.sourceName = "<program source>";
  made.groupMultiple = 32;
  made.knowsOnlyOpenCl12 = made.spellsTypesOut = made.profilesInTicks = true;
  return made;
}

Personality discrete() {
  Personality made;
  made.device = {{CL_DEVICE_TYPE, bytesOf<cl_device_type>(CL_DEVICE_TYPE_GPU)},
                 {CL_DEVICE_HOST_UNIFIED_MEMORY, bytesOf<cl_bool>(CL_FALSE)},
                 {CL_DEVICE_SVM_CAPABILITIES, bytesOf(kCoarse)}};
  return made;
}

Personality choose() {
  const char* name = std::getenv("TEST_DRIVER_PERSONALITY");
  if (!name) return std::getenv("TEST_DRIVER_STRICT") ? discrete() : Personality();
  const std::map<std::string, Personality (*)()> makers{
      {"nvidia", nvidia}, {"amd", amd}, {"intel", intel}, {"apple", apple}};
  if (makers.count(name) > 0) return makers.at(name)();
  std::fprintf(stderr, "The test driver has no personality called %s\n", name);
  std::abort();
}

}  // namespace

const Personality& personality() {
  static const auto* const chosen = new Personality(choose());
  return *chosen;
}
