// Takes a job to its verdict: prepares the file, runs the solver, checks and keeps the model. Each step is a child of
// its own under limits, and only the solver's is measured.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "process/supervisor.h"
#include "verdict/classify.h"
#include "verdict/job.h"
#include "verdict/scratch.h"

namespace localsmt::batch {

class Executor {
 public:
  explicit Executor(Supervisor& supervisor) : supervisor_(supervisor) {}

  // Throws Interrupted, or std::runtime_error for what would spoil every further run: a command that cannot start, a
  // solver that was rebuilt, a full disk.
  Verdict execute(const Job& job);

 private:
  // The path to give to the solver. Throws engine::InputError for a broken file.
  std::string prepare_script(const Job& job);
  Verdict solve(const Job& job, const std::string& script);
  CheckedModel check_model(const Job& job, const Answer& answer, const ModelSpool& spool);
  void require_unchanged(const std::string& program);

  Supervisor& supervisor_;
  Scratch scratch_;
  std::map<std::string, std::filesystem::file_time_type> program_times_;
};

}  // namespace localsmt::batch
