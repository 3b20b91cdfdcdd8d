#pragma once

#include <vector>

#include "core/commands/command.h"
#include "core/commands/stand_ins.h"
#include "core/program/program.h"

namespace nodencl {

// One run of a kernel, with its arguments as they were at the call.
class RunCommand final : public Command {
 public:
  RunCommand(std::shared_ptr<Program> program, size_t kernelIndex, const Geometry& geometry,
             std::vector<Argument> arguments, std::vector<std::byte> values);

  [[nodiscard]] Cost cost() const override;
  [[nodiscard]] bool touchesHostMemory() const override { return usesPlainArrays_; }
  [[nodiscard]] bool usesPlainArrays() const override { return usesPlainArrays_; }
  [[nodiscard]] const void* batchKey() const override { return &program_->kernels()[kernelIndex_]; }
  bool repeatWith(const std::byte* values, size_t size) override;
  [[nodiscard]] ShortPath* shortPath() const override;
  [[nodiscard]] std::string nameOf(const Submission::Step& step) const override;

 private:
  void enqueue() override;
  std::unique_lock<std::mutex> claimArguments(Kernel& kernel);
  void launch(Kernel& kernel);
  void bind(Kernel& kernel, cl_uint index);
  void bindValues(Kernel& kernel, const std::byte* values);
  void bindBuffer(Kernel& kernel, cl_uint index);
  void bindSampler(Kernel& kernel, cl_uint index);
  void bindStandIn(Kernel& kernel, cl_uint index);

  std::shared_ptr<Program> program_;
  size_t kernelIndex_;
  Geometry geometry_;
  std::vector<Argument> arguments_;
  // Those of each call, one after another.
  std::vector<std::byte> values_;
  bool usesPlainArrays_ = false;
  StandIns standIns_;
  std::vector<cl::Sampler> samplers_;
};

}  // namespace nodencl
