#include "core/commands/transfer_commands.h"

#include "core/memory/copy.h"

namespace nodencl {
namespace {

Need needToWrite(const Region& target) {
  return target.isWhole() ? Need::DeviceOverwrite : Need::DeviceWrite;
}

}  // namespace

AccessCommand::AccessCommand(std::shared_ptr<Memory> memory, Need need, HostBytes other,
                             size_t offset)
    : other_(std::move(other)),
      own_(memory->storage().host().data.get() + offset),
      copiesIn_(writes(need)) {
  const bool replacesAll = copiesIn_ && other_.size == memory->storage().host().size &&
                           !overlap(other_.data.get(), own_, other_.size);
  use(std::move(memory), replacesAll ? Need::HostOverwrite : need);
}

AccessCommand::AccessCommand(const Region& source, const Region& target)
    : AccessCommand(target.memory, Need::HostWrite, source.hostBytes(), target.offset) {
  if (source.memory != target.memory) use(source.memory, Need::HostRead);
}

Cost AccessCommand::cost() const {
  const Cost handOver = Command::cost();
  if (other_.size == 0) return handOver;
  return handOver == Cost::Nothing && other_.size <= kSmallCopy ? Cost::Nothing : Cost::Blocking;
}

void AccessCommand::enqueue() {
  if (other_.size == 0) return;
  submission.complete();
  const Micros began = now();
  if (copiesIn_) {
    copyBytes(own_, other_.data.get(), other_.size);
  } else {
    copyBytes(other_.data.get(), own_, other_.size);
  }
  submission.noteHostWork("host copy", began);
}

FillCommand::FillCommand(Region target, std::vector<std::byte> pattern)
    : target_(std::move(target)), pattern_(std::move(pattern)) {
  use(target_.memory, needToWrite(target_));
}

void FillCommand::enqueue() {
  submission.enqueue(clEnqueueFillBuffer, target_.memory->storage().buffer(), pattern_.data(),
                     pattern_.size(), target_.offset, target_.size);
}

CopyCommand::CopyCommand(Region source, Region target)
    : source_(std::move(source)), target_(std::move(target)) {
  use(source_.memory, Need::DeviceRead);
  use(target_.memory, needToWrite(target_));
}

void CopyCommand::enqueue() {
  submission.enqueue(clEnqueueCopyBuffer, source_.memory->storage().buffer(),
                     target_.memory->storage().buffer(), source_.offset, target_.offset,
                     source_.size);
}

}  // namespace nodencl
