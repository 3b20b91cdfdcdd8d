// Commands that move bytes without a kernel.
#pragma once

#include <vector>

#include "core/commands/command.h"

namespace nodencl {

struct Region {
  std::shared_ptr<Memory> memory;
  size_t offset = 0;
  size_t size = 0;

  [[nodiscard]] bool isWhole() const { return size == memory->storage().host().size; }
  [[nodiscard]] HostBytes hostBytes() const {
    const auto& whole = memory->storage().host().data;
    return bytesOwnedBy(whole, whole.get() + offset, size);
  }
};

// Hands a buffer to the host or to the device. With `other`, it then copies those bytes into the
// buffer at `offset`, or for a read, out of it.
class AccessCommand final : public Command {
 public:
  // Up to this size, a copy is over sooner than another thread could be woken.
  static constexpr size_t kSmallCopy = size_t{64} << 10;

  AccessCommand(std::shared_ptr<Memory> memory, Need need, HostBytes other, size_t offset);
  // Copies from a buffer of the same context, which may be the target's own.
  AccessCommand(const Region& source, const Region& target);

  [[nodiscard]] Cost cost() const override;
  [[nodiscard]] bool touchesHostMemory() const override { return other_.size > 0; }

 private:
  void enqueue() override;

  HostBytes other_;
  std::byte* own_;
  bool copiesIn_;
};

class FillCommand final : public Command {
 public:
  FillCommand(Region target, std::vector<std::byte> pattern);

  [[nodiscard]] Cost cost() const override { return Cost::Blocking; }

 private:
  void enqueue() override;

  Region target_;
  std::vector<std::byte> pattern_;
};

class CopyCommand final : public Command {
 public:
  CopyCommand(Region source, Region target);

  [[nodiscard]] Cost cost() const override { return Cost::Blocking; }

 private:
  void enqueue() override;

  Region source_;
  Region target_;
};

}  // namespace nodencl
