#pragma once

namespace nodencl {

// What a command does with a buffer. lib/native.ts has the same numbers.
enum class Need {
  HostRead,
  HostWrite,
  HostOverwrite,  // The old contents are not wanted.
  DeviceRead,
  DeviceWrite,
  ImageRead,
  ImageWrite,
};

constexpr bool onHost(Need need) { return need <= Need::HostOverwrite; }
constexpr bool onImage(Need need) { return need >= Need::ImageRead; }
constexpr bool writes(Need need) {
  return need != Need::HostRead && need != Need::DeviceRead && need != Need::ImageRead;
}

// What it takes to issue something, in rising order.
enum class Cost {
  Nothing,
  Enqueue,   // Driver calls that return at once.
  Blocking,  // Transfers, copies, or calls whose duration is unknown.
};

}  // namespace nodencl
