// The structure of a formula, as far as it decides which strategies are tried and for how long.
#pragma once

#include "formula/formula.h"

namespace localsmt::engine {

struct Features {
  explicit Features(const Formula& formula);

  std::size_t variables = 0;
  std::size_t booleans = 0;
  // No variable has more than three values.
  bool has_only_tiny_domains = true;
  bool is_bounded = true;
  bool is_conjunction = false;
  // Some atom counts several 0..1 variables.
  bool has_boolean_sums = false;
  std::size_t degree = 1;
  // Every atom is a bound on a variable or on the difference of two.
  bool is_difference_logic = true;
  bool has_equation_to_sieve = false;
  // The assertions say of several terms that they all differ, which the clauses no longer show.
  bool is_puzzle = false;
  // The assertions define most variables from a few.
  bool is_derived = false;
  bool is_program = false;
};

}  // namespace localsmt::engine
