// Small seeded scripts over the whole language, as text, so that the reader is under test too.
#pragma once

#include <string>
#include <vector>

#include "generators/random.h"
#include "term/integer.h"

namespace localsmt::engine {

struct RandomScript {
  static constexpr std::size_t kIntegers = 3;  // declared first
  static constexpr std::size_t kBooleans = 2;

  std::string preamble;  // declarations and definitions
  std::vector<std::string> formulas;
  std::vector<Integer> centres;  // for each integer constant, a value that the formulas' numerals lie near
};

RandomScript random_script(generators::Random& random);

std::string integer_text(const Integer& value);

}  // namespace localsmt::engine
