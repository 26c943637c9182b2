#pragma once

#include <map>
#include <vector>

#include "term/integer.h"

namespace localsmt::engine {

struct Model {
  // By TermStore::variable_number; a Boolean is 0 or 1.
  std::vector<Integer> values;
  // Division by zero is a function of the dividend that the model chooses: dividend to result.
  std::map<Integer, Integer> div_by_zero;
  std::map<Integer, Integer> mod_by_zero;
};

}  // namespace localsmt::engine
