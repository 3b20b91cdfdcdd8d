#pragma once

#include <optional>
#include <vector>

#include "core/memory/host_bytes.h"
#include "core/memory/need.h"

namespace nodencl {

// Knows what the host side of a staged buffer must hold while the host may not write it. While the
// device has newer bytes, that is a pattern which no one can take for a result.
class HostWatch {
 public:
  explicit HostWatch(HostBytes host) : host_(std::move(host)) {}

  // The first byte that has changed without leave. The change is undone, so it is found once.
  std::optional<size_t> takeStrayWrite();
  // Around the transfers that meet a need.
  void willPrepare(Need need);
  void didPrepare(Need need);
  // From now on the host may not write, whatever access it had.
  void forbidWrites();
  // Fills the host side with the pattern.
  void poison();

 private:
  // Stale is poisoned memory that a download may have begun to replace.
  enum class State { Writable, Remembered, Poisoned, Stale };

  void remember();
  [[nodiscard]] std::optional<size_t> findChange() const;

  HostBytes host_;
  State state_ = State::Writable;
  std::vector<std::byte> remembered_;
};

}  // namespace nodencl
