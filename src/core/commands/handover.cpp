#include "core/commands/handover.h"

#include <future>

#include "core/memory/copy.h"

namespace nodencl {
namespace {

using Outcome = std::optional<cl::Error>;

// Nothing if the other side has gone without a word.
template <class Value>
std::optional<Value> await(std::future<Value>& future) {
  try {
    return future.get();
  } catch (const std::future_error&) {
    return std::nullopt;
  }
}

class Reader final : public Command {
 public:
  Reader(Region source, std::future<HostBytes> target)
      : source_(std::move(source)), target_(std::move(target)) {
    use(source_.memory, Need::HostRead);
  }

  [[nodiscard]] Cost cost() const override { return Cost::Blocking; }
  [[nodiscard]] bool touchesHostMemory() const override { return true; }

 private:
  void enqueue() override {
    submission.complete();
    const std::optional<HostBytes> target = await(target_);
    if (!target) return;
    const Micros began = now();
    copyBytes(target->data.get(), source_.hostBytes().data.get(), source_.size);
    submission.noteHostWork("host copy", began);
  }

  Region source_;
  std::future<HostBytes> target_;
};

class Writer final : public Command {
 public:
  Writer(Region target, std::promise<HostBytes> ready, std::future<Outcome> copied)
      : target_(std::move(target)), ready_(std::move(ready)), copied_(std::move(copied)) {
    use(target_.memory, target_.isWhole() ? Need::HostOverwrite : Need::HostWrite);
  }

  [[nodiscard]] Cost cost() const override { return Cost::Blocking; }
  [[nodiscard]] bool touchesHostMemory() const override { return true; }

 private:
  void enqueue() override {
    submission.complete();
    ready_.set_value(target_.hostBytes());
    const std::optional<Outcome> outcome = await(copied_);
    if (!outcome) throw cl::Error("reading a buffer of another context", CL_INVALID_OPERATION);
    if (const Outcome& failure = *outcome) throw cl::Error(*failure);
  }

  Region target_;
  std::promise<HostBytes> ready_;
  std::future<Outcome> copied_;
};

}  // namespace

Handover makeHandover(const Region& source, const Region& target) {
  std::promise<HostBytes> ready;
  const auto copied = std::make_shared<std::promise<Outcome>>();
  auto reader = std::make_unique<Reader>(source, ready.get_future());
  auto writer = std::make_unique<Writer>(target, std::move(ready), copied->get_future());
  reader->settle = [copied](const cl::Error* error, const Timings& /*timings*/) {
    copied->set_value(error ? Outcome(*error) : std::nullopt);
  };
  return {std::move(reader), std::move(writer)};
}

}  // namespace nodencl
