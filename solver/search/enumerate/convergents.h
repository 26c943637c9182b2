// The large integer points of a curve lie near an asymptote, so their ratio is close to a root of the terms of highest
// degree, and the closest ratios are the convergents of that root's continued fraction. This reaches the solutions of
// Pell's and Thue's equations in a time that grows with their digits.
#pragma once

#include <vector>

#include "search/roots.h"

namespace localsmt::engine {

class Convergents {
 public:
  // Of each real root of `form` that has a unit interval to itself.
  explicit Convergents(const Univariate& form);

  // Moves every root on to its next convergent, and appends the numerators of the fractions near it: the combinations
  // of the last two convergents with factors up to `reach`. Nothing once all roots have proved rational.
  void advance(std::int64_t reach, std::vector<Integer>& numerators);

 private:
  struct Root {
    // Its root between `floor` and `floor + 1` is what the continued fraction has left to express.
    Univariate rest;
    Integer floor;
    Integer numerator = 1;
    Integer previous = 0;
  };

  std::vector<Root> roots_;
  SignChanges sign_changes_;
};

}  // namespace localsmt::engine
