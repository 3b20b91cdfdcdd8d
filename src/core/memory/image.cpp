#include "core/memory/image.h"

#include <algorithm>

namespace nodencl {
namespace {

constexpr std::array<size_t, 3> kOrigin{};

}  // namespace

Image::Image(const Device& device, const ImageLayout& layout, void* sharedHost)
    : pixels_{layout.width, layout.height, std::max<size_t>(layout.depth, 1)},
      rowBytes_(layout.width * layout.pixelBytes),
      rowPitch_(layout.rowPitch),
      isCopy_(sharedHost == nullptr) {
  cl_image_desc description{};
  description.image_type = layout.depth > 0 ? CL_MEM_OBJECT_IMAGE3D : CL_MEM_OBJECT_IMAGE2D;
  description.image_width = layout.width;
  description.image_height = layout.height;
  description.image_depth = layout.depth;
  description.image_row_pitch = isCopy_ ? 0 : rowPitch_;
  const cl_bitfield flags = CL_MEM_READ_WRITE | (isCopy_ ? 0 : CL_MEM_USE_HOST_PTR);
  image_.reset(
      clCreateImage.create(device.context(), flags, &layout.format, &description, sharedHost));
  if (isCopy_ && rowPitch_ != rowBytes_) {
    packedRows_ = device.createBuffer(rowBytes_ * pixels_[1] * pixels_[2]);
  }
}

size_t Image::ownBytes() const {
  return isCopy_ ? rowBytes_ * pixels_[1] * pixels_[2] * (packedRows_ ? 2 : 1) : 0;
}

void Image::copyFrom(cl_mem buffer, Submission& submission) {
  if (packedRows_) copyRows(buffer, rowPitch_, packedRows_.get(), rowBytes_, submission);
  submission.enqueue(clEnqueueCopyBufferToImage, packedRows_ ? packedRows_.get() : buffer, handle(),
                     0U, kOrigin.data(), pixels_.data());
  submission.complete();
}

void Image::copyTo(cl_mem buffer, Submission& submission) {
  submission.enqueue(clEnqueueCopyImageToBuffer, handle(), packedRows_ ? packedRows_.get() : buffer,
                     kOrigin.data(), pixels_.data(), 0U);
  if (packedRows_) copyRows(packedRows_.get(), rowBytes_, buffer, rowPitch_, submission);
  submission.complete();
}

void Image::copyRows(cl_mem from, size_t fromPitch, cl_mem to, size_t toPitch,
                     Submission& submission) {
  const std::array<size_t, 3> region{rowBytes_, pixels_[1] * pixels_[2], 1};
  submission.enqueue(clEnqueueCopyBufferRect, from, to, kOrigin.data(), kOrigin.data(),
                     region.data(), fromPitch, 0U, toPitch, 0U);
}

}  // namespace nodencl
