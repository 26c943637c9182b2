// An anytime search for the best model under objectives in lexicographic order, as a layer over solve().
#pragma once

#include <functional>
#include <span>
#include <stop_token>
#include <vector>

#include "strategy/solve.h"
#include "term/objective.h"

namespace localsmt::engine {

// Gets each checked model that is better than all before it, with the objectives' values and no proofs.
using OnBetterModel = std::function<void(const Model&, std::span<const Standing>)>;

struct Optimized {
  // With a model, `reason` says why the search ended before everything was proved.
  SolveResult result;
  std::vector<Standing> standings;  // with a model, one for each objective
};

Optimized optimize(const TermStore& terms, std::span<const TermId> assertions, std::span<const Objective> objectives,
                   const SolveOptions& options, const std::stop_token& stop, const OnBetterModel& on_better);

}  // namespace localsmt::engine
