#include "core/memory/host_watch.h"

#include <algorithm>
#include <cstdint>
#include <cstring>

namespace nodencl {
namespace {

constexpr size_t kBlock = size_t{16} << 10;

const std::byte* poisonBlock() {
  // Never destroyed, since a queue's thread may outlive the process's exit handlers.
  static const auto* const words = new std::vector<std::uint32_t>(kBlock / 4, 0xDEADBEEF);
  return reinterpret_cast<const std::byte*>(words->data());
}

}  // namespace

std::optional<size_t> HostWatch::takeStrayWrite() {
  if (state_ != State::Remembered && state_ != State::Poisoned) return std::nullopt;
  const std::optional<size_t> offset = findChange();
  if (!offset) return std::nullopt;
  if (state_ == State::Poisoned) {
    poison();
  } else {
    std::memcpy(host_.data.get(), remembered_.data(), host_.size);
  }
  return offset;
}

void HostWatch::willPrepare(Need need) {
  if (onHost(need) && state_ == State::Poisoned) state_ = State::Stale;
}

void HostWatch::didPrepare(Need need) {
  if (onHost(need)) {
    if (writes(need)) state_ = State::Writable;
    if (state_ == State::Stale) remember();
  } else if (writes(need) || state_ == State::Stale) {
    if (state_ != State::Poisoned) poison();
  } else if (state_ == State::Writable) {
    remember();
  }
}

void HostWatch::forbidWrites() {
  if (state_ == State::Writable || state_ == State::Remembered) remember();
}

void HostWatch::remember() {
  remembered_.assign(host_.data.get(), host_.data.get() + host_.size);
  state_ = State::Remembered;
}

void HostWatch::poison() {
  for (size_t at = 0; at < host_.size; at += kBlock) {
    std::memcpy(host_.data.get() + at, poisonBlock(), std::min(kBlock, host_.size - at));
  }
  state_ = State::Poisoned;
}

std::optional<size_t> HostWatch::findChange() const {
  for (size_t at = 0; at < host_.size; at += kBlock) {
    const std::byte* found = host_.data.get() + at;
    const std::byte* expected = state_ == State::Poisoned ? poisonBlock() : &remembered_[at];
    const size_t size = std::min(kBlock, host_.size - at);
    if (std::memcmp(found, expected, size) == 0) continue;
    return at + static_cast<size_t>(std::mismatch(found, found + size, expected).first - found);
  }
  return std::nullopt;
}

}  // namespace nodencl
