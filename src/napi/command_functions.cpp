// Each of these takes a context, a queue, a way to settle and a ticket, then its own arguments,
// and returns a Scheduler::Status.
#include <cstring>
#include <string_view>

#include "core/commands/handover.h"
#include "core/commands/run_command.h"
#include "core/commands/transfer_commands.h"
#include "napi/bindings.h"
#include "napi/environment.h"

namespace nodencl {
namespace {

// lib/native/addon.ts has the same numbers, and the layout of a run's block.
enum class Settle { WhenFinished, WhenIssued, Never };

constexpr size_t kFirstArgument = 4;
constexpr size_t kTimingSlots = 4;
constexpr size_t kTimingBytes = kTimingSlots * sizeof(double);
constexpr size_t kHeaderSlots = 17;
constexpr size_t kSlotsPerArgument = 5;

std::array<double, kTimingSlots> toSlots(const Timings& timings) {
  return {timings.dataToKernel, timings.kernelExec, timings.dataFromKernel, timings.total};
}

// With a plain pointer, which the scheduler keeps valid, a listener needs no allocation.
Listener listenerFor(const std::shared_ptr<Channel>& owned, Id ticket) {
  return [channel = owned.get(), ticket](const cl::Error* error, const Timings& timings) {
    if (error) return channel->reject(ticket, *error);
    channel->resolve(ticket, [timings](Napi::Env env) {
      return toArray(env, toSlots(timings), [&](double value) { return toNumber(env, value); });
    });
  };
}

void address(Command& command, OpenContext& context, size_t queue) {
  context.lastRun.clear();
  command.takeDiscards();
  command.queue = queue;
}

Napi::Value submit(const Napi::CallbackInfo& info, OpenContext& context,
                   std::unique_ptr<Command> command, Timings& timings) {
  const Napi::Env env = info.Env();
  const Settle settle = toEnum(env, toSize(info[2]), Settle::Never);
  const std::shared_ptr<Channel>& channel = Environment::of(env).channel;
  const Listener listener = listenerFor(channel, toSize(info[3]));
  address(*command, context, toSize(info[1]));
  command->settleWhenIssued = settle == Settle::WhenIssued;
  if (settle != Settle::Never) command->settle = listener;

  auto status = context.scheduler->submit(std::move(command), listener, timings);
  // A promise does not overtake those of commands that finished before it.
  if (status == Scheduler::Status::Finished && settle != Settle::Never && channel->hasMessages()) {
    listener(nullptr, timings);
    status = Scheduler::Status::Queued;
  }
  return toNumber(env, static_cast<int>(status));
}

Napi::Value submit(const Napi::CallbackInfo& info, std::unique_ptr<Command> command) {
  Timings unused;
  return submit(info, contextOf(info), std::move(command), unused);
}

Region toRegion(const Napi::CallbackInfo& info, size_t first, const OpenContext& context) {
  Region region{lookUp(info.Env(), context.memories, toSize(info[first])), toSize(info[first + 1]),
                toSize(info[first + 2])};
  requireWithin(info.Env(), region.offset, region.size, region.memory->storage().host().size);
  return region;
}

Region toRegion(const Napi::CallbackInfo& info, size_t first) {
  return toRegion(info, first, contextOf(info));
}

Napi::Value finish(const Napi::CallbackInfo& info) {
  return submit(info, std::make_unique<Barrier>());
}

Napi::Value access(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const auto& memory = lookUp(env, contextOf(info).memories, toSize(info[kFirstArgument]));
  const Need need = toEnum(env, toSize(info[kFirstArgument + 1]), Need::DeviceRead);
  HostBytes other;
  size_t offset = 0;
  if (!info[kFirstArgument + 2].IsUndefined()) {
    const View view = viewOf(info[kFirstArgument + 2]);
    offset = toSize(info[kFirstArgument + 3]);
    requireWithin(env, offset, view.size, memory->storage().host().size);
    const bool isSmallSource = writes(need) && view.size <= AccessCommand::kSmallCopy;
    other = isSmallSource ? snapshotOf(view) : Environment::of(env).pin(view);
  }
  return submit(info, std::make_unique<AccessCommand>(memory, need, std::move(other), offset));
}

Napi::Value copyOnHost(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const Region target = toRegion(info, kFirstArgument);
  OpenContext& other =
      *lookUp(env, Environment::of(env).contexts, toSize(info[kFirstArgument + 3]));
  const Region source = toRegion(info, kFirstArgument + 5, other);
  requireWithin(env, 0, source.size, target.size);
  // As with any small source, the caller may change it once the call has returned.
  if (source.size <= AccessCommand::kSmallCopy && other.scheduler->isOnHost(*source.memory)) {
    const HostBytes bytes = snapshotOf({source.hostBytes().data.get(), source.size, nullptr});
    return submit(info, std::make_unique<AccessCommand>(target.memory, Need::HostWrite, bytes,
                                                        target.offset));
  }
  if (&other == &contextOf(info))
    return submit(info, std::make_unique<AccessCommand>(source, target));

  Handover handover = makeHandover(source, target);
  address(*handover.reader, other, toSize(info[kFirstArgument + 4]));
  Timings unused;
  const auto status = other.scheduler->submit(std::move(handover.reader), nullptr, unused);
  if (status == Scheduler::Status::Full) return toNumber(env, static_cast<int>(status));
  return submit(info, std::move(handover.writer));
}

Napi::Value fill(const Napi::CallbackInfo& info) {
  const View pattern = viewOf(info[kFirstArgument + 3]);
  return submit(info, std::make_unique<FillCommand>(
                          toRegion(info, kFirstArgument),
                          std::vector<std::byte>(pattern.data, pattern.data + pattern.size)));
}

Napi::Value copy(const Napi::CallbackInfo& info) {
  return submit(info, std::make_unique<CopyCommand>(toRegion(info, kFirstArgument),
                                                    toRegion(info, kFirstArgument + 3)));
}

// Reads the doubles of a run's block in order.
class SlotReader {
 public:
  SlotReader(Napi::Env env, const View& block) : env_(env), block_(block) {}

  size_t next() {
    double value = 0;
    requireWithin(env_, offset_, sizeof value, block_.size);
    std::memcpy(&value, block_.data + offset_, sizeof value);
    offset_ += sizeof value;
    return toSize(env_, value);
  }

 private:
  Napi::Env env_;
  const View& block_;
  size_t offset_ = kTimingBytes;
};

Geometry readGeometry(SlotReader& slots) {
  Geometry geometry;
  geometry.dimensions = static_cast<cl_uint>(std::min<size_t>(slots.next(), 3));
  for (auto* sizes : {&geometry.global, &geometry.local, &geometry.offset}) {
    for (size_t& size : *sizes) size = slots.next();
  }
  return geometry;
}

Argument readArgument(SlotReader& slots, const OpenContext& context, const Napi::Value& arrays,
                      size_t valueBytes) {
  const Napi::Env env = arrays.Env();
  Argument argument;
  argument.kind = toEnum(env, slots.next(), ArgumentKind::SliceImage);
  argument.writes = slots.next() != 0;
  const size_t source = slots.next();
  argument.offset = slots.next();
  argument.size = slots.next();
  size_t limit = valueBytes;
  if (argument.kind == ArgumentKind::Buffer || argument.isImage()) {
    argument.memory = lookUp(env, context.memories, source);
    limit = argument.memory->storage().host().size;
  } else if (argument.kind == ArgumentKind::PlainArray) {
    const Napi::Value bytes = arrays.As<Napi::Array>().Get(static_cast<std::uint32_t>(source));
    argument.array = Environment::of(env).pin(viewOf(bytes));
    limit = argument.array.size;
    // An array has no offset, and the slot says how it must be aligned to be used in place.
    argument.alignment = std::exchange(argument.offset, 0);
  }
  if (argument.kind != ArgumentKind::Local)
    requireWithin(env, argument.offset, argument.size, limit);
  return argument;
}

Napi::Value run(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  OpenContext& context = contextOf(info);
  const View block = viewOf(info[kFirstArgument]);
  SlotReader slots(env, block);
  const auto& program = lookUp(env, context.programs, slots.next());
  const size_t kernelIndex = slots.next();
  const Id observer = slots.next();
  const size_t count = program->kernels().at(kernelIndex).parameters.size();
  const size_t valuesStart = (kHeaderSlots + kSlotsPerArgument * count) * sizeof(double);
  requireWithin(env, 0, valuesStart, block.size);

  const size_t queue = toSize(info[1]);

  const bool isRepeatable = toSize(info[2]) == static_cast<size_t>(Settle::Never);
  const std::string_view shape(reinterpret_cast<const char*>(block.data) + kTimingBytes,
                               valuesStart - kTimingBytes);
  if (isRepeatable && queue == context.lastRunQueue && shape == context.lastRun &&
      context.scheduler->repeat(queue, block.data + valuesStart, block.size - valuesStart)) {
    return toNumber(env, static_cast<int>(Scheduler::Status::Queued));
  }

  const Geometry geometry = readGeometry(slots);
  std::vector<Argument> arguments(count);
  for (Argument& argument : arguments) {
    argument = readArgument(slots, context, info[kFirstArgument + 1], block.size - valuesStart);
  }
  if (info[kFirstArgument + 3].IsArray()) {
    const auto reaches = info[kFirstArgument + 3].As<Napi::Array>();
    for (std::uint32_t index = 0; index < count; ++index)
      arguments[index].reach = toSize(reaches.Get(index));
  }
  chooseCopies(arguments, context.device->traits(), toSize(info[kFirstArgument + 2]));
  auto command = std::make_unique<RunCommand>(
      program, kernelIndex, geometry, std::move(arguments),
      std::vector<std::byte>(block.data + valuesStart, block.data + block.size));
  if (observer != 0) {
    command->observe = listenerFor(Environment::of(env).channel, observer);
  }

  Timings timings;
  const Napi::Value status = submit(info, context, std::move(command), timings);
  std::memcpy(block.data, toSlots(timings).data(), kTimingBytes);
  if (isRepeatable && toSize(status) == static_cast<size_t>(Scheduler::Status::Queued)) {
    context.lastRunQueue = queue;
    context.lastRun = shape;
  }
  return status;
}

}  // namespace

void exportCommandFunctions(Napi::Object exports) {
  exportFunction<finish>(exports, "finish");
  exportFunction<access>(exports, "access");
  exportFunction<copyOnHost>(exports, "copyOnHost");
  exportFunction<fill>(exports, "fill");
  exportFunction<copy>(exports, "copy");
  exportFunction<run>(exports, "run");
}

}  // namespace nodencl
