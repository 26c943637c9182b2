// Far values of x that may solve an equation in x and y alone, where counting up would never arrive.
#pragma once

#include <vector>

#include "formula/searcher.h"
#include "search/enumerate/convergents.h"

namespace localsmt::engine {

class Curve {
 public:
  Curve(const Formula& formula, Literal equation, VarId x);

  // Guesses, for about `effort` units of work and as much again to try them.
  std::vector<Integer> guess(std::int64_t effort, Budget& budget) const;

 private:
  void add_divisors(std::int64_t effort, Budget& budget, std::vector<Integer>& guesses) const;

  // The terms of highest degree, at y = 1.
  Univariate form_;
  // Where the equation is `(a x + b) y + g(x) = 0`, a x + b divides this.
  Integer multiple_;
  Integer a_;
  Integer b_;
};

}  // namespace localsmt::engine
