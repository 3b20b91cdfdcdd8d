#include "core/checks/guard_band.h"

#include <algorithm>
#include <array>

namespace nodencl {
namespace {

constexpr size_t kSmallest = size_t{64} << 10;
constexpr size_t kLargest = size_t{8} << 20;
constexpr size_t kPeriod = 4096;

}  // namespace

// A work size that is rounded up in two dimensions overshoots by whole rows.
size_t GuardBand::sizeFor(size_t argumentSize) {
  return std::min(kLargest, (argumentSize / 8 / kSmallest + 1) * kSmallest);
}

// No byte is 0 or 255, which kernels write most, and near seeds differ in every byte. Read as
// floats or doubles, the values are of a size that adding and scaling change.
GuardBand::GuardBand(size_t start, size_t size, size_t seed) : start_(start), expected_(size) {
  constexpr std::array<std::uint8_t, 8> kExponents{0x3f, 0x41, 0xbf, 0xc1, 0x40, 0x42, 0xc0, 0xc2};
  constexpr size_t kMixer = 2654435761;
  for (size_t at = 0; at < kPeriod; ++at) {
    const size_t value = (at * kMixer >> 16) + 37 * seed;
    expected_[at] = (start + at) % 4 == 3 ? kExponents[value % kExponents.size()]
                                          : static_cast<std::uint8_t>(1 + value % 251);
  }
  for (size_t at = kPeriod; at < size; at += kPeriod) {
    std::copy_n(expected_.data(), kPeriod, expected_.data() + at);
  }
}

void GuardBand::lay(cl_mem buffer, Submission& submission) const {
  enqueueForGuard(submission, clEnqueueWriteBuffer, buffer, CL_FALSE, start_, expected_.size(),
                  expected_.data());
}

std::optional<std::int64_t> GuardBand::findWrite(cl_mem buffer, size_t origin,
                                                 Submission& submission) {
  found_.resize(expected_.size());
  enqueueForGuard(submission, clEnqueueReadBuffer, buffer, CL_FALSE, start_, found_.size(),
                  found_.data());
  submission.complete();
  if (found_ == expected_) return std::nullopt;
  const auto nearest =
      start_ < origin
          ? std::mismatch(found_.rbegin(), found_.rend(), expected_.rbegin()).first.base() - 1
          : std::mismatch(found_.begin(), found_.end(), expected_.begin()).first;
  return static_cast<std::int64_t>(start_) - static_cast<std::int64_t>(origin) +
         (nearest - found_.begin());
}

}  // namespace nodencl
