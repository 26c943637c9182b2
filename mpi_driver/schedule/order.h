// The order in which runs start.
#pragma once

#include <cstdint>
#include <vector>

#include "store/records.h"

namespace localsmt::batch {

struct PlannedRun {
  std::uint32_t instance = 0;
  std::uint32_t solver = 0;
  std::uint64_t seed = 0;
};

// Instances in a fixed shuffled order, so that a part of a campaign is a fair sample of it and tells the time left.
void order_shuffled(std::vector<PlannedRun>& runs, const Campaign& campaign);

// Longest first, by the wall times in `earlier`: of the same run, else the mean of the same solver, else of all
// solvers. An instance that `earlier` did not run may be long, and comes first. Equals keep their order.
void order_longest_first(std::vector<PlannedRun>& runs, const Campaign& campaign, const Campaign& earlier);

}  // namespace localsmt::batch
