#pragma once

#include <vector>

#include "report/study.h"

namespace localsmt::batch {

// The first step of make_study: every run in its place, as recorded, and a note on each way the campaigns differ.
Study merge_campaigns(const std::vector<Source>& sources, SameSolver same_solver);

}  // namespace localsmt::batch
