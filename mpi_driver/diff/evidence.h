// What the runs of one instance in two campaigns say. Every choice here treats the two campaigns alike, which is what
// keeps the permutation tests valid.
#pragma once

#include <vector>

#include "diff/permutation.h"
#include "report/study.h"

namespace localsmt::batch {

// A run is clearly slower than another if it takes this factor and this margin longer.
inline constexpr double kSlowerFactor = 1.5;
inline constexpr double kSlowerMarginSeconds = 0.1;

struct Evidence {
  // 1 for a miss, 0 for a solved run. Runs solved near the cutoff are left out.
  PairedScores misses;
  // For each run, how many runs it is clearly slower than, less how many are clearly slower than it. Empty unless both
  // campaigns solve the instance and some run takes the margin or more.
  PairedScores slowness;
  // Geometric means over the runs in `slowness`.
  double base_s = 0;
  double fresh_s = 0;

  bool timed() const { return !slowness.base.empty(); }
};

Evidence weigh(const std::vector<Run>& base, const std::vector<Run>& fresh, double cutoff_s);

}  // namespace localsmt::batch
