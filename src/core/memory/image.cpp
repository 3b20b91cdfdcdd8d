#include "core/memory/image.h"

#include <algorithm>

namespace nodencl {
namespace {

constexpr std::array<size_t, 3> kOrigin{};

bool hasRows(Form form) { return form == Form::Image || form == Form::Slice; }

cl_uint typeOf(const ImageLayout& layout, Form form) {
  if (form == Form::BufferImage) return CL_MEM_OBJECT_IMAGE1D_BUFFER;
  if (form == Form::Line) {
    return layout.layers > 0 ? CL_MEM_OBJECT_IMAGE1D_ARRAY : CL_MEM_OBJECT_IMAGE1D;
  }
  if (layout.layers > 0) return CL_MEM_OBJECT_IMAGE2D_ARRAY;
  return layout.depth > 0 || form == Form::Slice ? CL_MEM_OBJECT_IMAGE3D : CL_MEM_OBJECT_IMAGE2D;
}

// Layers count along the first dimension that the pixels do not use.
std::array<size_t, 3> pixelsOf(const ImageLayout& layout, Form form) {
  if (!hasRows(form)) return {layout.width, layout.rows(), 1};
  return {layout.width, layout.height, layout.rows() / layout.height};
}

}  // namespace

size_t ImageLayout::rows() const {
  return std::max<size_t>(height, 1) * std::max<size_t>({depth, layers, 1});
}

size_t ImageLayout::bytesOfCopy() const {
  return rowBytes() * rows() * (rowPitch == rowBytes() ? 1 : 2);
}

Image::Image(const Device& device, const ImageLayout& layout, Form form, const Storage* shared)
    : pixels_(pixelsOf(layout, form)),
      rowBytes_(layout.rowBytes()),
      rowPitch_(layout.rowPitch),
      isPackedRows_(form == Form::BufferImage) {
  if (!shared && (isPackedRows_ || rowPitch_ != rowBytes_)) {
    packedRows_ = device.createBuffer(rowBytes_ * layout.rows());
  }
  cl_image_desc description{};
  description.image_type = typeOf(layout, form);
  description.image_width = layout.width;
  description.image_height = hasRows(form) ? layout.height : 0;
  description.image_depth = form == Form::Slice ? 1 : layout.depth;
  description.image_array_size = layout.layers;
  void* host = nullptr;
  if (form == Form::BufferImage) {
    description.buffer = shared ? shared->buffer() : packedRows_.get();
  } else if (shared) {
    host = shared->host().data.get();
    description.image_row_pitch = rowPitch_;
  }
  const cl_bitfield flags = CL_MEM_READ_WRITE | (host ? CL_MEM_USE_HOST_PTR : 0);
  image_.reset(clCreateImage.create(device.context(), flags, &layout.format, &description, host));
}

void Image::copyFrom(cl_mem buffer, Submission& submission) {
  if (packedRows_) copyRows(buffer, rowPitch_, packedRows_.get(), rowBytes_, submission);
  if (!isPackedRows_) {
    submission.enqueue(clEnqueueCopyBufferToImage, packedRows_ ? packedRows_.get() : buffer,
                       handle(), 0U, kOrigin.data(), pixels_.data());
  }
  submission.complete();
}

void Image::copyTo(cl_mem buffer, Submission& submission) {
  if (!isPackedRows_) {
    submission.enqueue(clEnqueueCopyImageToBuffer, handle(),
                       packedRows_ ? packedRows_.get() : buffer, kOrigin.data(), pixels_.data(),
                       0U);
  }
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
