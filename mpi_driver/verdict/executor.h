// Takes a job to its verdict: prepares the file, runs the solver, checks and keeps the model. Each step is a child of
// its own under limits, and only the solver's is measured.
#pragma once

#include "process/supervisor.h"
#include "verdict/classify.h"
#include "verdict/job.h"
#include "verdict/preparation.h"
#include "verdict/scratch.h"

namespace localsmt::batch {

class Executor {
 public:
  explicit Executor(Supervisor& supervisor) : supervisor_(supervisor) {}

  // Throws Interrupted alone. A command that cannot start, another build or a full disk is Obstacle::kHost.
  Verdict execute(const Job& job);

 private:
  Verdict attempt(const Job& job);
  Verdict solve(const Job& job, const Script& script, const Scratch& scratch);
  CheckedModel check_model(const Job& job, const Script& script, const Answer& answer, const ModelSpool& spool);

  Supervisor& supervisor_;
  ProgramCheck programs_;
  bool swept_ = false;
};

}  // namespace localsmt::batch
