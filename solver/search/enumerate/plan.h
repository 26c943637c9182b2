// The order in which an enumeration gives the variables their values: few are tried, and equations yield the others.
#pragma once

#include <optional>
#include <vector>

#include "formula/formula.h"

namespace localsmt::engine {

struct Stage {
  VarId var{};
  // Where there is one, all its other variables belong to earlier stages.
  std::optional<Literal> equation;
  // Those that this stage decides.
  std::vector<ClauseId> clauses;
};

// A stage for each variable. An equation is completed as early as possible, since it cuts off the most.
std::vector<Stage> plan_stages(const Formula& formula);

}  // namespace localsmt::engine
