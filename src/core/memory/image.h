#pragma once

#include <array>

#include "core/device/device.h"
#include "core/device/submission.h"

namespace nodencl {

struct ImageLayout {
  cl_image_format format;
  size_t width;
  size_t height;
  size_t depth;  // 0 for a 2D image.
  size_t pixelBytes;
  size_t rowPitch;
};

// A buffer's bytes as an image.
class Image {
 public:
  // With `sharedHost`, the image is that memory. Otherwise it is a copy to be kept in step.
  Image(const Device& device, const ImageLayout& layout, void* sharedHost);

  [[nodiscard]] cl_mem handle() const { return image_.get(); }
  [[nodiscard]] bool isCopy() const { return isCopy_; }
  [[nodiscard]] size_t ownBytes() const;

  // Both block until the copy has succeeded.
  void copyFrom(cl_mem buffer, Submission& submission);
  void copyTo(cl_mem buffer, Submission& submission);

 private:
  void copyRows(cl_mem from, size_t fromPitch, cl_mem to, size_t toPitch, Submission& submission);

  std::array<size_t, 3> pixels_;
  size_t rowBytes_;
  size_t rowPitch_;
  bool isCopy_;
  cl::Mem image_;
  // Copies between buffers and images take no pitch, so padded rows pass through here.
  cl::Mem packedRows_;
};

}  // namespace nodencl
