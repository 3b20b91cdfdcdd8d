#pragma once

#include <array>

#include "core/device/device.h"
#include "core/device/submission.h"
#include "core/memory/storage.h"

namespace nodencl {

struct ImageLayout {
  cl_image_format format;
  size_t width;
  // Each is 0 where the image has none.
  size_t height;
  size_t depth;
  size_t layers;
  size_t pixelBytes;
  size_t rowPitch;

  [[nodiscard]] size_t rowBytes() const { return width * pixelBytes; }
  // In all slices or layers.
  [[nodiscard]] size_t rows() const;
  // What an Image with memory of its own takes.
  [[nodiscard]] size_t bytesOfCopy() const;
};

// A buffer's bytes as an image.
class Image {
 public:
  // With `shared`, the image is that storage's memory. Otherwise it is a copy to be kept in step.
  Image(const Device& device, const ImageLayout& layout, Form form, const Storage* shared);

  [[nodiscard]] cl_mem handle() const { return image_.get(); }

  // Both block until the copy has succeeded.
  void copyFrom(cl_mem buffer, Submission& submission);
  void copyTo(cl_mem buffer, Submission& submission);

 private:
  void copyRows(cl_mem from, size_t fromPitch, cl_mem to, size_t toPitch, Submission& submission);

  std::array<size_t, 3> pixels_;
  size_t rowBytes_;
  size_t rowPitch_;
  // Copies between buffers and images take no pitch, so padded rows pass through here.
  cl::Mem packedRows_;
  // An image1d_buffer_t that is a copy lies over `packedRows_`.
  bool isPackedRows_;
  cl::Mem image_;
};

}  // namespace nodencl
