// Solvers compared by the values of their models, exactly and in lexicographic order.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "report/study.h"

namespace localsmt::batch {

struct ObjectiveRow {
  std::size_t instance = 0;
  std::string directions;           // "min", or "max min" for two objectives
  std::vector<std::string> values;  // by solver, of its median seed; empty without a model
  std::vector<bool> best;           // no other solver's value is better
};

struct ObjectiveScore {
  std::size_t valued = 0;
  std::size_t best = 0;
  std::size_t alone_best = 0;  // every other solver has run the instance, and is worse
};

struct ObjectiveScores {
  std::vector<ObjectiveRow> rows;  // the instances on which some run has a value
  std::vector<ObjectiveScore> solvers;
};

ObjectiveScores score_objectives(const Study& study);

// With a space between two.
std::string format_values(const std::vector<Objective>& objectives);

}  // namespace localsmt::batch
