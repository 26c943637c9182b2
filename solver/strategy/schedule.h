// Shares the threads among the strategies: short slices first, so that an easy formula is answered at once by
// whichever suits it, then longer ones.
#pragma once

#include <optional>

#include "formula/assignment.h"
#include "strategy/solve.h"

namespace localsmt::engine {

struct TermShapes;

struct Verdict {
  std::optional<Assignment> model;
  GiveUp reason = GiveUp::kNone;
  // The model is one of all the assertions, by the numbers of the terms' variables.
  bool is_of_terms = false;
};

// The formula has nothing unused in it, and `start` is empty or has a value for each variable. Adds to `stats`, whose
// steps count against the options' budget. Throws Interrupted on a stop. Either way, `spent` is left owning the
// searches.
Verdict run_schedule(const Formula& formula, const Assignment& start, const SolveOptions& options,
                     const std::stop_token& stop, SolveStats& stats, std::unique_ptr<SpentSearches>& spent,
                     const TermShapes& shapes);

}  // namespace localsmt::engine
