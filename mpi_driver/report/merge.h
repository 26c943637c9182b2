#pragma once

#include <vector>

#include "report/study.h"

namespace localsmt::batch {

// The first step of make_study: every run in its place, as recorded. A timeout that waits to be run again under a
// raised cutoff stands if it ran for `cutoff_s`.
Study merge_campaigns(const std::vector<Source>& sources, SameSolver same_solver, double cutoff_s);

}  // namespace localsmt::batch
