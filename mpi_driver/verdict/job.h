// One run, with all that a worker needs to do it, and what came of it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "store/records.h"

namespace localsmt::batch {

// A file as rank 0 saw it. Where a worker finds the same stamp, it need not read the file to know that it is the same.
struct Program {
  std::string path;
  std::string sha256;
  std::uint64_t stamp = 0;
};

struct Job {
  std::vector<std::string> command;  // with its placeholders
  std::vector<Program> programs;     // that the command names
  std::string file;
  std::uint64_t checksum = 0;  // with the stamp, as in Instance
  std::uint64_t stamp = 0;
  std::optional<std::uint64_t> scramble_seed;
  Status expected = Status::kUnknown;
  std::uint64_t seed = 0;
  double cutoff_s = 0;
  double grace_s = 0;
  std::uint64_t memory_bytes = 0;
  std::uint32_t cores = 1;
  std::string checker;  // the localsmt program
  std::uint64_t checker_memory_bytes = 0;
  std::string model_path;  // empty: the model is not kept
  std::string log_path;    // the same
};

// Why a job could not be put to its solver.
enum class Obstacle : std::uint8_t {
  kNone,
  kFile,  // it is not there as rank 0 saw it, which may be the fault of the file or of this host
  kHost,  // this host would spoil every further run
};

struct Verdict {
  Result result = Result::kError;
  ModelCheck model = ModelCheck::kNone;
  double cpu_s = 0;
  double wall_s = 0;
  std::uint64_t peak_bytes = 0;
  std::string reason;
  std::vector<Objective> objectives{};
  std::string strategy{};
  std::string statistics{};
  Obstacle obstacle = Obstacle::kNone;  // with one, only the reason means anything
};

}  // namespace localsmt::batch
