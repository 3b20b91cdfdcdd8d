#pragma once

#include <deque>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "core/commands/command.h"

namespace nodencl {

// Times finished commands: by the host's clock, or when profiling by the device's events, which it
// also keeps for a trace.
class Timeline {
 public:
  static constexpr size_t kMaxSpans = 20000;

  struct Span {
    std::string name;
    size_t queue;
    Micros start;
    Micros duration;
  };

  explicit Timeline(bool profiling) : profiling_(profiling) {}

  // Fills in the command's timings.
  void measure(Command& command);
  // The newest spans, oldest first.
  [[nodiscard]] std::vector<Span> spans();

 private:
  void keep(Span span);
  std::optional<Span> deviceSpan(const Submission::Step& step);

  bool profiling_;
  std::mutex mutex_;
  std::deque<Span> spans_;
  // Host time minus device time, fixed at the first event so that spans keep the device's order.
  std::optional<Micros> clockOffset_;
};

}  // namespace nodencl
