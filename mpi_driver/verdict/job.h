// One run, with all that a worker needs to do it, and what came of it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "store/records.h"

namespace localsmt::batch {

struct Job {
  std::vector<std::string> command;  // with its placeholders
  std::string file;
  Status expected = Status::kUnknown;
  std::uint64_t seed = 0;
  double cutoff_s = 0;
  std::uint64_t memory_bytes = 0;
  std::string checker;  // the localsmt program
  std::uint64_t checker_memory_bytes = 0;
  std::string model_path;  // empty: the model is not kept
};

struct Verdict {
  Result result = Result::kError;
  ModelCheck model = ModelCheck::kNone;
  double cpu_s = 0;
  double wall_s = 0;
  std::uint64_t peak_bytes = 0;
  std::string reason;
};

}  // namespace localsmt::batch
