// The rules of docs/measuring.md, as pure functions.
#pragma once

#include <functional>
#include <string>

#include "process/supervisor.h"
#include "verdict/job.h"
#include "verdict/output_reader.h"

namespace localsmt::batch {

struct CheckedModel {
  ModelCheck model = ModelCheck::kUnchecked;
  std::string reason;
  std::vector<Objective> objectives{};
};

// `check` is called at most once, and only for a `sat` that counts or an `unknown` with a model.
Verdict classify(const Job& job, const Measurement& run, const Answer& answer,
                 const std::function<CheckedModel()>& check);

// How long to wait for a stop signal before believing this end: SLURM may signal the solver before it signals us.
double seconds_of_doubt(const Measurement& run, const Answer& answer);

// "exit code 3", "signal 11 (Segmentation fault)", "out of time", "out of memory".
std::string describe_ending(const Measurement& run);

}  // namespace localsmt::batch
