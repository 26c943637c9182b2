#pragma once

#include <vector>

#include "formula/formula.h"

namespace localsmt::engine {

// For each variable that a clause such as `x = 1 or x = 8 or x = 64` confines to a few values, those values, ascending;
// otherwise none.
Table<VarId, std::vector<Integer>> find_value_sets(const Formula& formula);

}  // namespace localsmt::engine
