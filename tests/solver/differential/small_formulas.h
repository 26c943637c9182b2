// Seeded formulas that are hard to tell from unsatisfiable ones, in the shapes that the engine treats specially.
#pragma once

#include <string>

#include "generators/random.h"

namespace localsmt::engine {

inline constexpr int kBoxReach = 2;

struct SmallFormula {
  std::string text;
  // Every integer is asserted to lie within kBoxReach of zero, and nothing is divided by zero.
  bool is_boxed = false;
};

SmallFormula small_formula(generators::Random& random);

}  // namespace localsmt::engine
