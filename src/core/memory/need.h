#pragma once

namespace nodencl {

// Where a command uses a buffer's bytes. A line is an image of one dimension, or an array of those.
// A slice is an image of two dimensions as one of three.
enum class Form { Host, Device, Image, Line, BufferImage, Slice };

// With Overwrite, the old contents are not wanted.
enum class Intent { Read, Write, Overwrite };

// What a command does with a buffer: each form with each intent. lib/native/addon.ts has the same
// numbers.
enum class Need {
  HostRead,
  HostWrite,
  HostOverwrite,
  DeviceRead,
  DeviceWrite,
  DeviceOverwrite,
  ImageRead,
  ImageWrite,
  ImageOverwrite,
  LineRead,
  LineWrite,
  LineOverwrite,
  BufferImageRead,
  BufferImageWrite,
  BufferImageOverwrite,
  SliceRead,
  SliceWrite,
  SliceOverwrite,
};

constexpr int kIntents = 3;

constexpr Need needFor(Form form, Intent intent) {
  return static_cast<Need>(static_cast<int>(form) * kIntents + static_cast<int>(intent));
}
constexpr Form formOf(Need need) { return static_cast<Form>(static_cast<int>(need) / kIntents); }
constexpr Intent intentOf(Need need) {
  return static_cast<Intent>(static_cast<int>(need) % kIntents);
}

constexpr bool onHost(Need need) { return formOf(need) == Form::Host; }
constexpr bool onImage(Need need) { return formOf(need) >= Form::Image; }
constexpr bool writes(Need need) { return intentOf(need) != Intent::Read; }
constexpr bool overwrites(Need need) { return intentOf(need) == Intent::Overwrite; }

// What it takes to issue something, in rising order.
enum class Cost {
  Nothing,
  Enqueue,   // Driver calls that return at once.
  Blocking,  // Transfers, copies, or calls whose duration is unknown.
};

}  // namespace nodencl
